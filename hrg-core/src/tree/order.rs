//! One order of a graph's nodes and edges, however its file has them.

use std::cmp::Ordering;

use crate::{Derivation, EdgeId, Grammar, Graph, GraphBuilder, Names, NodeId};

/// A rank for each node and each edge, by which the lists of a tree are sorted.
#[derive(Clone, Debug, Default)]
pub struct Order {
    pub(super) nodes: Vec<u32>,
    pub(super) edges: Vec<u32>,
}

/// A graph with its nodes in the order of their names, and its edges in that of their nodes.
/// Since the engines are deterministic, the order of a file's lines cannot reach its derivation.
#[derive(Debug)]
pub struct Canonical {
    /// Its nodes have no names.
    pub graph: Graph,
    /// For each of its nodes, and each of its edges, the original's.
    nodes: Vec<NodeId>,
    edges: Vec<EdgeId>,
}

/// Compares names as people sort them, with `n2` before `n10`.
pub fn compare_names(a: &str, b: &str) -> Ordering {
    let same = a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count();
    let digits = |name: &str| name.bytes().skip(same).take_while(u8::is_ascii_digit).count();
    let is_in_number = same > 0 && a.as_bytes()[same - 1].is_ascii_digit();
    let lengths = match (digits(a), digits(b)) {
        (0, _) | (_, 0) if !is_in_number => Ordering::Equal,
        (ours, theirs) => ours.cmp(&theirs),
    };
    lengths.then_with(|| a.as_bytes()[same..].cmp(&b.as_bytes()[same..]))
}

fn ranks(sorted: impl ExactSizeIterator<Item = usize>) -> Vec<u32> {
    let mut ranks = vec![0; sorted.len()];
    sorted.zip(0..).for_each(|(at, rank)| ranks[at] = rank);
    ranks
}

impl Canonical {
    /// That of a graph, or of a diagram's. Arrows that differ in nothing else go by their texts.
    pub fn of(input: &dyn Names) -> Self {
        let graph = input.graph();
        let mut named: Vec<_> = graph.nodes().map(|node| (graph.node_name(node), node)).collect();
        named.sort_unstable_by(|a, b| compare_names(&a.0, &b.0).then(a.1.cmp(&b.1)));
        let nodes: Vec<NodeId> = named.into_iter().map(|(_, node)| node).collect();
        let node_ranks = ranks(nodes.iter().map(|node| node.index()));
        let moved = |node: &NodeId| NodeId::new(node_ranks[node.index()] as usize);

        // The first two nodes settle nearly all comparisons, with no look at the graph.
        let head = |nodes: &[NodeId]| [0, 1].map(|at| nodes.get(at).map(moved));
        let mut keyed: Vec<_> = graph.edges().map(|it| (head(graph.attached(it)), it)).collect();
        let nodes_of = |edge| graph.ways(edge).flatten().map(moved);
        let label = |edge| graph.label_name(graph.label(edge));
        let look = |edge| input.edge_look(edge).map(|look| (look.text, look.id));
        keyed.sort_unstable_by(|&(ours, a), &(theirs, b)| {
            ours.cmp(&theirs).then_with(|| {
                (nodes_of(a).cmp(nodes_of(b)))
                    .then_with(|| (label(a), look(a), a).cmp(&(label(b), look(b), b)))
            })
        });
        let edges: Vec<EdgeId> = keyed.into_iter().map(|(_, edge)| edge).collect();

        let mut builder = GraphBuilder::with_capacity(0, edges.len());
        nodes.iter().for_each(|_| _ = builder.unnamed_node());
        edges.iter().for_each(|&edge| {
            _ = builder.copy_edge(label(edge), (graph, edge), |node| moved(&node))
        });
        Self { graph: builder.finish(), nodes, edges }
    }

    /// The order that it gives the original's nodes and edges.
    pub fn order(&self) -> Order {
        Order {
            nodes: ranks(self.nodes.iter().map(|node| node.index())),
            edges: ranks(self.edges.iter().map(|edge| edge.index())),
        }
    }

    /// The original's derivation, from that of [`Self::graph`].
    pub fn restore(&self, derivation: &Derivation, grammar: &Grammar) -> Derivation {
        let mut restored = Derivation::default();
        restored.reserve(self.edges.len());
        for step in derivation.steps().map(|id| derivation.step(id, grammar)) {
            let nodes = step.nodes().map(|node| self.nodes[node.index()]);
            let edges = step.edges().map(|edge| self.edges[edge.index()]);
            restored.push(step.rule(), nodes, edges, step.children());
        }
        restored
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_in_names_go_by_their_value() {
        let sorted =
            ["", "2", "10", "B", "a", "a-1", "a1", "a1b", "a2", "a10", "a10b", "a11", "ab"];
        for (at, a) in sorted.iter().enumerate() {
            for (other, b) in sorted.iter().enumerate() {
                assert_eq!(compare_names(a, b), at.cmp(&other), "{a} and {b}");
            }
        }
    }
}
