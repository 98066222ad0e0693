//! Graphs and derivations. Large lists are written as they are produced.

use std::borrow::Cow;

use hrg_core::{Derivation, EdgeId, Grammar, Graph, NodeId};
use serde::{Serialize, Serializer};

/// A list that a function produces.
struct List<F>(F);

impl<F: Fn() -> I, I: Iterator<Item: Serialize>> Serialize for List<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

/// An object that a function produces.
struct Object<F>(F);

impl<F: Fn() -> I, I: Iterator<Item = (K, V)>, K: Serialize, V: Serialize> Serialize for Object<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0())
    }
}

/// A graph, as `hrg convert --to json` writes it.
pub fn graph(graph: &Graph) -> impl Serialize + '_ {
    #[derive(Serialize)]
    struct Whole<Nodes, Edges> {
        nodes: Nodes,
        edges: Edges,
    }
    #[derive(Serialize)]
    struct Edge<'a> {
        label: &'a str,
        nodes: Vec<Cow<'a, str>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        other_way: Option<Vec<Cow<'a, str>>>,
    }
    let edge = |edge: EdgeId| {
        let names = |nodes: &[_]| nodes.iter().map(|&node| graph.node_name(node)).collect();
        Edge {
            label: graph.label_name(graph.label(edge)),
            nodes: names(graph.attached(edge)),
            other_way: graph.other_way(edge).map(names),
        }
    };
    Whole {
        nodes: List(|| graph.nodes().map(|node| graph.node_name(node))),
        edges: List(move || graph.edges().map(edge)),
    }
}

/// One use of a rule.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(bound = "N: ts_rs::TS, E: ts_rs::TS"))]
pub(crate) struct Step<'a, N = String, E = usize> {
    /// The name of the rule.
    rule: &'a str,
    /// The name of the rule as it was written, if shorthand has made this one of it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    source: Option<&'a str>,
    /// The input node for each node of the rule.
    #[cfg_attr(feature = "typescript", ts(type = "Record<string, N>"))]
    nodes: N,
    /// The input edge for each terminal, in the rule's order.
    #[cfg_attr(feature = "typescript", ts(type = "E[]"))]
    edges: E,
    /// The index of the step for each nonterminal, in the rule's order.
    children: Vec<u32>,
}

/// The steps from the root down, which is step 0.
pub fn derivation<'a>(
    derivation: &'a Derivation,
    grammar: &'a Grammar,
    graph: &'a Graph,
) -> impl Serialize + 'a {
    derivation_with(derivation, grammar, |node| graph.node_name(node), |edge| edge)
}

/// A [`derivation`] that calls the nodes and edges by the caller's own ids.
pub fn derivation_with<'a, N: Serialize, E: Serialize>(
    derivation: &'a Derivation,
    grammar: &'a Grammar,
    node_id: impl Fn(NodeId) -> N + Copy + 'a,
    edge_id: impl Fn(EdgeId) -> E + Copy + 'a,
) -> impl Serialize + 'a {
    List(move || {
        let mut numbers = vec![0; derivation.steps().len()];
        derivation
            .preorder(derivation.root(), grammar)
            .zip(0..)
            .for_each(|((id, _), number)| numbers[id.index()] = number);
        derivation.preorder(derivation.root(), grammar).map(move |(id, _)| {
            let step = derivation.step(id, grammar);
            let rule = &grammar[step.rule()];
            Step {
                rule: rule.name(),
                source: Some(rule.source()).filter(|&source| source != rule.name()),
                nodes: Object(move || {
                    rule.nodes().map(move |node| (rule.node_name(node), node_id(step.node(node))))
                }),
                edges: List(move || step.edges().map(edge_id)),
                children: step.children().map(|child| numbers[child.index()]).collect(),
            }
        })
    })
}
