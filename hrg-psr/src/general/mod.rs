//! The general engine, which is exact for every grammar.
//!
//! 1. A [`System`] of rewrites, each proven never to change a verdict, shrinks the input to its
//!    *residue*, in linear time.
//! 2. If the system is complete, a large residue is a rejection. Otherwise a chart decides it.
//! 3. The residue's derivation is lifted to the input, or a knot in the residue is blamed.

mod chart;
mod form;
mod knot;
mod lemmas;
mod lift;
mod productions;
mod prover;
mod reducer;
mod rewrite;
mod store;
mod system;
mod template;
mod tree;

use std::sync::OnceLock;

use hrg_core::{Budget, Derivation, EdgeId, Grammar, Limit, NodeId};

use crate::fault::{Fault, HANDFUL, Rejection};
use crate::fuel::Fuel;
use crate::input::Input;
use chart::Subject;
use form::{Edge, Form};
use knot::KnotFinder;
use productions::Productions;
use reducer::Reducer;
use system::System;
use template::derive;

/// The work for finding the rewrites: about a quarter of a second.
const ANALYSIS_FUEL: usize = 8_000_000;
/// The work for deciding a small graph by the chart alone, which spares finding them.
const TRIAL_FUEL: usize = 20_000;
/// The chart decides a residue up to this size before a knot is sought.
const SMALL_RESIDUE: usize = 16;

#[derive(Debug)]
pub(crate) struct General {
    bare: System,
    system: OnceLock<System>,
}

/// The memory that a parse needs, and what earlier ones with the same grammar have found out.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    reducer: Reducer,
    lifter: lift::Lifter,
    verdicts: knot::Verdicts,
}

impl Scratch {
    /// Forgets what holds for one grammar only.
    pub fn forget(&mut self) {
        self.lifter.templates.clear();
        self.verdicts.clear();
    }
}

/// What is left of the input, with the id in the store of each node and edge.
struct Residue {
    subject: Subject,
    nodes: Vec<NodeId>,
    edges: Vec<EdgeId>,
}

impl General {
    pub fn new(grammar: &Grammar) -> Self {
        Self { bare: System::bare(Productions::new(grammar)), system: OnceLock::new() }
    }

    fn system(&self) -> &System {
        self.system
            .get_or_init(|| System::new(self.bare.productions.clone(), &Fuel::new(ANALYSIS_FUEL)))
    }

    /// How many rewrites there are, and whether they alone decide every directed graph.
    pub fn rewrites(&self) -> (usize, bool) {
        let system = self.system();
        (system.rewrites.all.len(), system.largest_residue.is_some())
    }

    /// Every edge of `input` must have a shape.
    pub fn parse(
        &self,
        input: &Input<'_>,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Result<Derivation, Rejection>, Limit> {
        if input.graph.edge_count() <= SMALL_RESIDUE {
            let residue = scratch.reduce(input, &self.bare, budget)?;
            let (productions, fuel) = (&self.bare.productions, Fuel::new(TRIAL_FUEL));
            if let Ok(Some(template)) =
                derive(productions, productions.start, &residue.subject, &mut &fuel)
                && let Some(derivation) = scratch.lift(&self.bare, &residue, &template, budget)?
            {
                return Ok(Ok(derivation));
            }
        }
        // With no rewrites there is nothing to undo, so the second try always has a verdict.
        match scratch.decide(input, self.system(), budget)? {
            Some(verdict) => Ok(verdict),
            None => scratch
                .decide(input, &self.bare, budget)?
                .ok_or(Limit::Memory(budget.limits().memory)),
        }
    }
}

impl Scratch {
    /// The verdict, unless a derivation of the residue could not be lifted.
    fn decide(
        &mut self,
        input: &Input<'_>,
        system: &System,
        budget: &mut Budget,
    ) -> Result<Option<Result<Derivation, Rejection>>, Limit> {
        let residue = self.reduce(input, system, budget)?;
        let (productions, size) = (&system.productions, residue.edges.len());
        let is_too_large =
            input.is_directed() && system.largest_residue.is_some_and(|most| size > most);
        let seeks_first = !is_too_large && size > SMALL_RESIDUE;
        let mut find_knot = |budget: &mut Budget| {
            KnotFinder::new(productions, &residue.subject, &mut self.verdicts).find(budget)
        };
        let mut knot = if seeks_first { find_knot(budget)? } else { None };
        if !is_too_large
            && knot.is_none()
            && let Some(template) =
                derive(productions, productions.start, &residue.subject, budget)?
        {
            return Ok(self.lift(system, &residue, &template, budget)?.map(Ok));
        }
        if !seeks_first {
            // The verdict stands even if there is no time left to explain it.
            knot = find_knot(budget).unwrap_or_default();
        }
        let (fault, blamed) = match knot {
            Some(knot) => (Fault::Knot, knot),
            None => (Fault::NoDerivation, (0..size.min(HANDFUL)).collect()),
        };
        let origin = |at: usize| self.reducer.store.edges[residue.edges[at].index()].origin;
        Ok(Some(Err(Rejection::on_edges(
            fault,
            blamed.into_iter().map(origin).collect(),
            input.graph,
        ))))
    }

    fn reduce(
        &mut self,
        input: &Input<'_>,
        system: &System,
        budget: &mut Budget,
    ) -> Result<Residue, Limit> {
        self.reducer.reduce(input, &system.rewrites, system.productions.spare, budget)?;
        let (store, graph) = (&self.reducer.store, input.graph);
        let nodes: Vec<NodeId> =
            graph.nodes().filter(|node| !store.nodes[node.index()].is_removed).collect();
        let edges =
            EdgeId::first(store.edges.len()).filter(|edge| !store.edges[edge.index()].is_removed);
        let edges: Vec<EdgeId> = edges.collect();
        budget.hold(store.memory() + edges.len() * size_of::<Edge>())?;
        let local = |&node: &NodeId| NodeId::new(nodes.partition_point(|&other| other < node));
        let terminals = input.grammar.terminals_of(graph);
        let mut subject = Subject::from(Form { node_count: nodes.len(), ..Form::default() });
        for (at, &edge) in edges.iter().enumerate() {
            let mut symbol = store.edges[edge.index()].symbol;
            if let Some([from, to]) = graph.other_way(edge) {
                symbol = terminals[graph.label(edge).index()].unwrap_or(symbol);
                subject.other_ways.push((at, [local(from), local(to)]));
            }
            subject
                .form
                .edges
                .push(Edge { symbol, nodes: store.attached(edge).iter().map(local).collect() });
        }
        Ok(Residue { subject, nodes, edges })
    }

    fn lift(
        &mut self,
        system: &System,
        residue: &Residue,
        template: &template::Template,
        budget: &mut Budget,
    ) -> Result<Option<Derivation>, Limit> {
        let Reducer { store, log, .. } = &self.reducer;
        let leaves: Vec<u32> = residue.edges.iter().map(|edge| edge.index() as u32).collect();
        self.lifter.tree.reset(&system.productions, store.nodes.len(), store.edges.len());
        self.lifter.tree.graft(None, template, (&residue.nodes, &leaves), &system.productions);
        self.lifter.lift(system, log, store.edges.len(), budget)
    }
}
