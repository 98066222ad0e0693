//! The edges at each node of a graph.

use hrg_core::{EdgeId, Graph, NodeId};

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

    pub fn at(&self, node: NodeId) -> &[EdgeId] {
        let start = node.index().checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.edges[start as usize..self.ends[node.index()] as usize]
    }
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

/// The edges in breadth-first order, and for each node its number in that order. Work that follows
/// the edges then finds its memory in the cache, however the input was shuffled.
pub fn breadth_first(graph: &Graph) -> (Vec<EdgeId>, Vec<NodeId>) {
    const UNSEEN: NodeId = NodeId::new(u32::MAX as usize);
    let (incidence, mut numbers) = (Incidence::new(graph), vec![UNSEEN; graph.node_count()]);
    let (mut edges, mut is_seen) =
        (Vec::with_capacity(graph.edge_count()), vec![false; graph.edge_count()]);
    let (mut nodes, mut roots) = (Vec::with_capacity(graph.node_count()), graph.nodes());
    let (mut next_node, mut next_edge) = (0, 0);
    while let Some(root) = roots.find(|root| numbers[root.index()] == UNSEEN) {
        numbers[root.index()] = NodeId::new(nodes.len());
        nodes.push(root);
        // A level at a time, so that the processor can wait for many places in memory at once.
        while next_node < nodes.len() {
            for &edge in nodes[next_node..].iter().flat_map(|&node| incidence.at(node)) {
                if !std::mem::replace(&mut is_seen[edge.index()], true) {
                    edges.push(edge);
                }
            }
            next_node = nodes.len();
            for &node in edges[next_edge..].iter().flat_map(|&edge| graph.attached(edge)) {
                if numbers[node.index()] == UNSEEN {
                    numbers[node.index()] = NodeId::new(nodes.len());
                    nodes.push(node);
                }
            }
            next_edge = edges.len();
        }
    }
    edges.extend(graph.edges().filter(|edge| !is_seen[edge.index()]));
    (edges, numbers)
}
