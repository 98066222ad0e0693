//! What is left of a graph when no rewrite applies.

use hrg_core::{EdgeId, NodeId};
use itertools::Itertools;

use super::chart::Subject;
use super::form::{Edge, Form};
use super::reducer::Reducer;
use super::system::System;
use crate::Input;
use hrg_core::{Fault, HANDFUL, Link, Rejection};

pub(super) struct Residue {
    pub subject: Subject,
    /// The id in the store of each node and edge of the subject.
    pub nodes: Vec<NodeId>,
    pub edges: Vec<EdgeId>,
}

impl Residue {
    pub fn new(reducer: &Reducer, input: &Input<'_>, system: &System) -> Self {
        let (store, graph) = (&reducer.store, input.graph);
        let nodes =
            graph.nodes().filter(|node| !store.nodes[node.index()].is_removed).collect_vec();
        let edges = EdgeId::first(store.edges.len())
            .filter(|edge| !store.edges[edge.index()].is_removed)
            .collect_vec();
        let local = |&node: &NodeId| NodeId::new(nodes.partition_point(|&other| other < node));
        let terminals = input.grammar.terminals_of(graph);
        let mut subject = Subject::from(Form { node_count: nodes.len(), ..Form::default() });
        for (at, &edge) in edges.iter().enumerate() {
            let mut symbol = store.edges[edge.index()].symbol;
            if let (true, Some([from, to])) =
                (symbol == system.productions.spare, graph.other_way(edge))
            {
                symbol = terminals[graph.label(edge).index()].unwrap_or(symbol);
                subject.other_ways.push((at, [local(from), local(to)]));
            }
            subject
                .form
                .edges
                .push(Edge { symbol, nodes: store.attached(edge).iter().map(local).collect() });
        }
        Self { subject, nodes, edges }
    }

    /// Blames the input edges that lie where the knot's edges meet, or a few if there is no knot.
    pub fn rejection(
        &self,
        knot: Option<Vec<usize>>,
        reducer: &Reducer,
        input: &Input<'_>,
        system: &System,
    ) -> Rejection {
        let (Reducer { store, log, .. }, form) = (reducer, &self.subject.form);
        let fault = if knot.is_some() { Fault::Knot } else { Fault::NoDerivation };
        let blamed = knot.unwrap_or_else(|| (0..self.edges.len().min(HANDFUL)).collect());
        let degrees = blamed.iter().flat_map(|&at| &form.edges[at].nodes).counts();
        let origin = |&at: &usize| {
            let busiest = form.edges[at].nodes.iter().rev().max_by_key(|node| degrees[node]);
            log.origin(
                self.edges[at],
                busiest.map(|node| self.nodes[node.index()]),
                store,
                &system.rewrites,
            )
        };
        let is_near =
            |(_, edge): &(usize, &Edge)| edge.nodes.iter().any(|node| degrees.contains_key(node));
        let link = |(at, edge): (usize, &Edge)| Link {
            nodes: edge.nodes.iter().map(|node| self.nodes[node.index()]).collect(),
            is_directed: store.edges[self.edges[at].index()].symbol < system.productions.spare,
            is_in_knot: blamed.contains(&at),
        };
        let near = form.edges.iter().enumerate().filter(is_near).map(link);
        let outline = near.sorted_by_key(|link| !link.is_in_knot).take(10 * HANDFUL).collect();
        let mut rejection =
            Rejection::on_edges(fault, blamed.iter().map(origin).collect(), input.graph);
        rejection.outline = outline;
        rejection
    }
}
