//! Puts edges that are near each other in the graph near each other in memory, however the input
//! was shuffled.

use std::mem::replace;
use std::ops::Range;

use hrg_core::{EdgeId, Graph, GraphBuilder, LabelId, NodeId, prefetch};

/// So many nodes are visited at once, so that their cache misses overlap.
const ABREAST: usize = 64;
const UNSEEN: NodeId = NodeId::new(u32::MAX as usize);

/// A graph in about depth-first order.
pub struct Walk {
    pub edges: Vec<EdgeId>,
    pub labels: Vec<LabelId>,
    /// Where the nodes of each edge begin, and the last ends.
    starts: Vec<u32>,
    attached: Vec<NodeId>,
    /// The nodes of `attached`, by their new numbers.
    renumbered: Vec<NodeId>,
    /// The new number of each node.
    pub numbers: Vec<NodeId>,
    /// Whether some node may have no edge.
    pub has_bare_node: bool,
}

impl Walk {
    pub fn new(graph: &Graph) -> Self {
        let (incidence, count) = (graph.incidence(), graph.edge_count());
        let mut walk = Self {
            edges: Vec::with_capacity(count),
            labels: Vec::with_capacity(count),
            starts: Vec::with_capacity(count + 1),
            attached: Vec::with_capacity(incidence.items.len()),
            renumbered: Vec::with_capacity(incidence.items.len()),
            numbers: vec![UNSEEN; graph.node_count()],
            has_bare_node: !graph.undirected().is_empty(),
        };
        walk.starts.push(0);
        let mut is_seen = vec![false; count];
        let (mut pending, mut roots, mut fresh) = (Vec::new(), graph.nodes(), graph.nodes());
        while let Some((root, number)) =
            roots.find(|root| walk.numbers[root.index()] == UNSEEN).zip(fresh.next())
        {
            walk.numbers[root.index()] = number;
            walk.has_bare_node |= incidence.get(root.index()).is_empty();
            pending.push(root);
            while !pending.is_empty() {
                let first = pending.len().saturating_sub(ABREAST);
                pending[first..].iter().for_each(|node| prefetch(incidence.get(node.index()), 0));
                for node in pending.drain(first..) {
                    for &edge in incidence.get(node.index()) {
                        if !replace(&mut is_seen[edge.index()], true) {
                            walk.edges.push(edge);
                        }
                    }
                }
                walk.fetch(graph);
                for &node in &walk.attached[walk.renumbered.len()..] {
                    let number = &mut walk.numbers[node.index()];
                    if *number == UNSEEN {
                        *number = fresh.next().unwrap_or(UNSEEN);
                        incidence.expect(node.index());
                        pending.push(node);
                    }
                    walk.renumbered.push(*number);
                }
            }
        }
        walk.edges.extend(graph.edges().filter(|edge| !is_seen[edge.index()]));
        walk.fetch(graph);
        walk
    }

    /// Copies the labels and nodes of the edges that have come since the last call.
    fn fetch(&mut self, graph: &Graph) {
        let new = &self.edges[self.labels.len()..];
        graph.warm(new.iter().copied());
        for &edge in new {
            for &node in graph.attached(edge) {
                prefetch(&self.numbers, node.index());
                self.attached.push(node);
            }
            self.starts.push(self.attached.len() as u32);
            self.labels.push(graph.label(edge));
        }
    }

    /// The nodes of the edge at this position.
    #[inline]
    pub fn attached(&self, at: usize) -> &[NodeId] {
        &self.attached[self.starts[at] as usize..self.starts[at + 1] as usize]
    }

    /// The nodes of the edge at this position, by their new numbers.
    #[inline]
    pub fn renumbered(&self, at: usize) -> &[NodeId] {
        self.renumbered_all(at..at + 1)
    }

    /// The nodes of several edges in turn, by their new numbers.
    #[inline]
    pub fn renumbered_all(&self, edges: Range<usize>) -> &[NodeId] {
        &self.renumbered[self.starts[edges.start] as usize..self.starts[edges.end] as usize]
    }

    /// The graph with its nodes and edges in this order, and with no names.
    pub fn copy(&self, graph: &Graph) -> Graph {
        let mut copy = GraphBuilder::with_capacity(0, graph.edge_count());
        graph.nodes().for_each(|_| _ = copy.unnamed_node());
        for (&edge, &label) in self.edges.iter().zip(&self.labels) {
            copy.copy_edge(graph.label_name(label), (graph, edge), |it| self.numbers[it.index()]);
        }
        copy.finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_edge_comes_once_and_next_to_its_neighbours() {
        let graph: Graph = "e(a, b) e(x, y) z() e(c, d) e(b, c) lonely".parse().unwrap();
        let Walk { edges, numbers, renumbered, .. } = Walk::new(&graph);
        assert_eq!(edges, [0, 4, 3, 1, 2].map(EdgeId::new));
        assert_eq!(numbers, [0, 1, 4, 5, 2, 3, 6].map(NodeId::new));
        assert_eq!(renumbered, [0, 1, 1, 2, 2, 3, 4, 5].map(NodeId::new));
    }
}
