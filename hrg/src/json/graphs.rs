//! Graphs and derivations. Large lists are written as they are produced.

use std::borrow::Cow;

use hrg_core::{Derivation, EdgeId, Grammar, Graph, Names, NodeId};
use hrg_diagram::{Element, Role};
use itertools::Itertools;
use serde::{Serialize, Serializer};

use crate::input::Input;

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

/// An input's graph, as `hrg convert --to json` writes it.
pub fn graph(input: &Input) -> impl Serialize + '_ {
    #[derive(Serialize)]
    struct Whole<Nodes, Edges, Boxes> {
        nodes: Nodes,
        edges: Edges,
        #[serde(skip_serializing_if = "Option::is_none")]
        boxes: Option<Boxes>,
    }
    #[derive(Serialize)]
    struct Edge<'a, Data> {
        label: &'a str,
        nodes: Vec<Cow<'a, str>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        other_way: Option<Vec<Cow<'a, str>>>,
        #[serde(flatten)]
        drawn: Option<Drawn<'a, Data>>,
    }
    #[derive(Serialize)]
    struct Drawn<'a, Data> {
        #[serde(skip_serializing_if = "Option::is_none")]
        id: Option<&'a str>,
        text: &'a str,
        #[serde(skip_serializing_if = "Option::is_none")]
        shape: Option<&'a str>,
        #[serde(skip_serializing_if = "Option::is_none")]
        classes: Option<Vec<&'a str>>,
        data: Data,
        #[serde(skip_serializing_if = "Option::is_none")]
        line: Option<usize>,
        #[serde(skip_serializing_if = "Option::is_none")]
        position: Option<Position>,
    }
    #[derive(Serialize)]
    struct Position {
        x: f64,
        y: f64,
    }
    fn shown<'a>(
        it: &'a Element,
        key: Option<&str>,
        input: &Input,
    ) -> Drawn<'a, impl Serialize + use<'a>> {
        Drawn {
            id: Some(it.id()).filter(|&id| Some(id) != key),
            text: it.text(),
            shape: key.map(|_| it.shape()),
            classes: key.map(|_| it.classes().collect()),
            data: Object(|| it.data()),
            line: input.source().map(|source| source.line(it.span().start)),
            position: None,
        }
    }
    let (graph, drawn) = (input.graph(), input.drawn());
    let edge = move |edge: EdgeId| {
        let names = |nodes: &[_]| nodes.iter().map(|&node| graph.node_name(node)).collect();
        let element =
            drawn.edge(edge).element().filter(|_| drawn.edge(edge).role() == Role::Itself);
        Edge {
            label: graph.label_name(graph.label(edge)),
            nodes: names(graph.attached(edge)),
            other_way: graph.other_way(edge).map(names),
            drawn: element.map(|it| shown(it, None, input)),
        }
    };
    // A box that is a node goes by the node's name, so that a tree's nodes can be looked up.
    let boxes = move || {
        let of_nodes = graph.nodes().filter_map(move |node| {
            let it = drawn.node(node).element()?;
            let is_itself = drawn.node(node).role() == Role::Itself;
            let key = if is_itself { graph.node_name(node) } else { it.id().into() };
            Some((key, it, drawn.position(node)))
        });
        let of_edges = graph.edges().filter(|&it| drawn.edge_look(it).is_some_and(|it| it.is_box));
        let of_edges = of_edges.filter_map(|it| drawn.edge(it).element());
        let all = of_nodes.chain(of_edges.map(|it| (it.id().into(), it, None)));
        all.unique_by(|(key, ..)| key.clone()).map(move |(key, it, position)| {
            let position = position.map(|[x, y]| Position { x, y });
            (key.clone(), Drawn { position, ..shown(it, Some(&key), input) })
        })
    };
    Whole {
        nodes: List(|| graph.nodes().map(|node| graph.node_name(node))),
        edges: List(move || graph.edges().map(edge)),
        boxes: drawn.diagram().map(|_| Object(boxes)),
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
