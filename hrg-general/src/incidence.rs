//! The edges at each node of a graph.

use hrg_core::{EdgeId, Graph, NodeId, prefetch};

/// An edge is listed for each of its tentacles, and at the further nodes of its other way.
pub struct Incidence {
    ends: Vec<u32>,
    edges: Vec<EdgeId>,
}

impl Incidence {
    pub fn new(graph: &Graph) -> Self {
        let mut ends = vec![0; graph.node_count() + 1];
        each_tentacle(graph, |_, node| ends[node.index() + 1] += 1);
        (1..ends.len()).for_each(|at| ends[at] += ends[at - 1]);
        let mut edges = vec![EdgeId::new(0); ends[graph.node_count()] as usize];
        each_tentacle(graph, |edge, node| {
            edges[ends[node.index()] as usize] = edge;
            ends[node.index()] += 1;
        });
        Self { ends, edges }
    }

    /// How many tentacles it lists.
    pub fn len(&self) -> usize {
        self.edges.len()
    }

    /// Hints that this node will be asked for.
    #[inline]
    pub fn expect(&self, node: NodeId) {
        prefetch(&self.ends, node.index());
    }

    /// Starts to load the edges of these nodes.
    #[inline]
    pub fn warm(&self, nodes: &[NodeId]) {
        nodes.iter().for_each(|&node| prefetch(self.at(node), 0));
    }

    #[inline]
    pub fn at(&self, node: NodeId) -> &[EdgeId] {
        let start = node.index().checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.edges[start as usize..self.ends[node.index()] as usize]
    }
}

/// Whether the two ways of an undirected edge have different nodes, as between two boxes.
pub fn is_unsettled(graph: &Graph, edge: EdgeId) -> bool {
    graph.other_way(edge).is_some_and(|other| !other.iter().rev().eq(graph.attached(edge)))
}

fn each_tentacle(graph: &Graph, mut visit: impl FnMut(EdgeId, NodeId)) {
    for (edge, _, attached) in graph.labelled_edges() {
        attached.iter().for_each(|&node| visit(edge, node));
    }
    for &(edge, other_way) in graph.undirected() {
        other_way
            .into_iter()
            .filter(|node| !graph.attached(edge).contains(node))
            .for_each(|node| visit(edge, node));
    }
}
