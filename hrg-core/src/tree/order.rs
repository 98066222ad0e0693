//! One order of a graph's nodes and edges, however its file has them.

use std::cmp::Ordering;

use crate::{Derivation, EdgeId, Grammar, Graph, GraphBuilder, Names, NodeId, Sorting};

/// A rank for each node and each edge, by which the lists of a tree are sorted.
#[derive(Clone, Debug, Default)]
pub struct Order {
    pub(super) nodes: Vec<u32>,
    pub(super) edges: Vec<u32>,
    /// Whether an item's first edge counts before its first node.
    pub(super) goes_by_edges: bool,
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

/// Numbers by their value, then other texts as names, and last the empty text.
fn compare_texts(a: &str, b: &str) -> Ordering {
    let value =
        |text: &str| text.parse().ok().filter(|it: &f64| it.is_finite()).unwrap_or(f64::MAX);
    (value(a).total_cmp(&value(b)))
        .then_with(|| a.is_empty().cmp(&b.is_empty()))
        .then_with(|| compare_names(a, b))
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

    /// The order that a grammar asks for among the nodes and edges of the original, `input`. Ties
    /// keep the canonical order.
    pub fn order(&self, grammar: &Grammar, input: &dyn Names) -> Order {
        let (graph, mut nodes, mut edges) = (input.graph(), self.nodes.clone(), self.edges.clone());
        let is_placed = || graph.nodes().any(|node| input.position(node).is_some());
        let sorting = match grammar.sorting() {
            Sorting::LeftToRight | Sorting::TopToBottom if !is_placed() => Sorting::File,
            sorting => sorting,
        };
        match sorting {
            Sorting::Ids => {}
            Sorting::File => {
                nodes.sort_unstable();
                edges.sort_unstable();
            }
            Sorting::Texts => {
                let label = |edge| graph.label_name(graph.label(edge));
                let text = |edge| input.edge_look(edge).map_or_else(|| label(edge), |it| it.text);
                edges.sort_by(|&a, &b| compare_texts(text(a), text(b)));
            }
            Sorting::LeftToRight | Sorting::TopToBottom => {
                let axis = usize::from(sorting == Sorting::TopToBottom);
                let at = |&node: &NodeId| input.position(node).map_or(f64::MAX, |it| it[axis]);
                let middle = |edge| {
                    let nodes = graph.attached(edge);
                    nodes.iter().map(|node| at(node) / nodes.len() as f64).sum::<f64>()
                };
                nodes.sort_by(|a, b| at(a).total_cmp(&at(b)));
                edges.sort_by(|&a, &b| middle(a).total_cmp(&middle(b)));
            }
        }
        let mut order = Order {
            nodes: ranks(nodes.iter().map(|node| node.index())),
            edges: ranks(edges.iter().map(|edge| edge.index())),
            goes_by_edges: matches!(sorting, Sorting::File | Sorting::Texts),
        };
        if order.goes_by_edges {
            // A mark only tells the kind of a box, so the arrow beside it counts.
            let marks = graph
                .labelled_edges()
                .filter(|&(edge, _, nodes)| nodes.len() < 2 && input.edge_look(edge).is_none());
            marks.for_each(|(edge, ..)| order.edges[edge.index()] = u32::MAX);
        }
        order
    }

    /// The original's derivation, from that of [`Self::graph`].
    pub fn restore(&self, derivation: &Derivation, grammar: &Grammar) -> Derivation {
        derivation.renamed(
            grammar,
            |node| self.nodes[node.index()],
            |edge| self.edges[edge.index()],
        )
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
