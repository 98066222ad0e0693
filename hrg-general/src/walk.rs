//! Puts edges that are near each other in the graph near each other in memory, however the input
//! was shuffled.

use std::mem::replace;

use hrg_core::{EdgeId, Graph, GraphBuilder, NodeId};

use crate::incidence::Incidence;

/// So many nodes are visited at once, so that their cache misses overlap.
const ABREAST: usize = 32;
const UNSEEN: NodeId = NodeId::new(u32::MAX as usize);

/// A graph in about depth-first order.
pub struct Walk {
    pub edges: Vec<EdgeId>,
    /// The new number of each node.
    pub numbers: Vec<NodeId>,
    /// The nodes of each edge in turn, by those numbers.
    pub attached: Vec<NodeId>,
}

impl Walk {
    pub fn new(graph: &Graph) -> Self {
        let (incidence, mut numbers) = (Incidence::new(graph), vec![UNSEEN; graph.node_count()]);
        let (mut edges, mut attached) = (Vec::with_capacity(graph.edge_count()), Vec::new());
        let mut is_seen = vec![false; graph.edge_count()];
        let (mut pending, mut roots, mut fresh) = (Vec::new(), graph.nodes(), graph.nodes());
        while let Some((root, number)) =
            roots.find(|root| numbers[root.index()] == UNSEEN).zip(fresh.next())
        {
            numbers[root.index()] = number;
            pending.push(root);
            while !pending.is_empty() {
                let (first_edge, first_tentacle) = (edges.len(), attached.len());
                let nodes = pending.drain(pending.len().saturating_sub(ABREAST)..);
                let near = nodes.flat_map(|node| incidence.at(node));
                edges.extend(near.filter(|edge| !replace(&mut is_seen[edge.index()], true)));
                edges[first_edge..].iter().for_each(|&edge| attached.extend(graph.attached(edge)));
                for node in &mut attached[first_tentacle..] {
                    let number = &mut numbers[NodeId::index(*node)];
                    if *number == UNSEEN {
                        *number = fresh.next().unwrap_or(UNSEEN);
                        pending.push(*node);
                    }
                    *node = *number;
                }
            }
        }
        edges.extend(graph.edges().filter(|edge| !is_seen[edge.index()]));
        Self { edges, numbers, attached }
    }

    /// The graph with its nodes and edges in this order, and with no names.
    pub fn copy(&self, graph: &Graph) -> Graph {
        let mut copy = GraphBuilder::with_capacity(graph.node_count(), graph.edge_count());
        graph.nodes().for_each(|_| _ = copy.unnamed_node());
        let mut rest = &self.attached[..];
        for &edge in &self.edges {
            let label = graph.label_name(graph.label(edge));
            let nodes = rest.split_off(..graph.attached(edge).len()).unwrap_or_default();
            match (nodes, graph.other_way(edge)) {
                (&[a, b], Some(&[c, d])) => {
                    copy.undirected_edge(label, [a, b], [c, d].map(|it| self.numbers[it.index()]))
                }
                _ => copy.edge(label, nodes),
            };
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
        let Walk { edges, numbers, attached } = Walk::new(&graph);
        assert_eq!(edges, [0, 4, 3, 1, 2].map(EdgeId::new));
        assert_eq!(numbers, [0, 1, 4, 5, 2, 3, 6].map(NodeId::new));
        assert_eq!(attached, [0, 1, 1, 2, 2, 3, 4, 5].map(NodeId::new));
    }
}
