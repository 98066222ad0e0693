//! The PSR runtime: tables and a graph give an outcome.

mod blame;
mod cursor;
mod fast_path;
mod fast_tables;
mod index;
mod queues;
mod record;
mod rest;
mod run;
mod stack;
mod start;
mod tables;

use std::sync::OnceLock;

use hrg_core::{Budget, Fault, Grammar, HANDFUL, Limit, NodeId, Rejection, side_by_side};
use itertools::Itertools;
pub(crate) use record::{Concrete, Deriver, Layout, Record, layouts};

use crate::generator::{Automaton, StateId};
use blame::no_start;
use fast_tables::FastTables;
use hrg_core::shapes::Input;
use hrg_core::shapes::Shapes;
use rest::Rest;
use run::{End, Run};
pub(crate) use start::Pattern;
use tables::Tables;

/// Once a failure proves nothing, so many choices of start nodes are still tried.
const HOPEFUL_TRIES: usize = 16;

/// A PSR parser.
#[derive(Debug)]
pub(crate) struct Psr {
    tables: Tables,
    /// The fast tables for a verdict alone, and those that make every move. Each is built on first use.
    fast: [OnceLock<Option<FastTables>>; 2],
    symbol_count: usize,
    /// For each start rule, the patterns of its start nodes.
    starts: Vec<Vec<Pattern>>,
    is_free: bool,
    has_conflicts: bool,
}

/// The memory that a parse needs.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    index: index::Index,
    queues: queues::Queues,
    read: rest::Read,
    stack: stack::Memory,
}

/// Where the parser failed.
pub(crate) struct Failure {
    pub rejection: Rejection,
    /// Whether that proves the graph invalid.
    pub is_conclusive: bool,
}

impl Psr {
    /// `automaton` must be exact. In a conflict the first trigger wins, and no failure is a proof.
    pub fn new(
        automaton: &Automaton,
        starts: Vec<Vec<Pattern>>,
        grammar: &Grammar,
        shapes: &Shapes,
    ) -> Self {
        Self {
            tables: Tables::new(automaton, grammar, shapes),
            fast: Default::default(),
            symbol_count: grammar.symbols().len(),
            starts,
            is_free: automaton.guess_count() == 0,
            has_conflicts: automaton.conflict_count() > 0,
        }
    }

    fn fast(&self, at: usize) -> Option<&FastTables> {
        let sizes = [self.starts.len(), self.symbol_count];
        self.fast[at].get_or_init(|| FastTables::new(&self.tables, sizes, at == 0)).as_ref()
    }

    /// Whether it decides every directed graph.
    pub fn is_complete(&self) -> bool {
        self.is_free && !self.has_conflicts
    }

    /// Whether one run, of constant work for each move, is enough for each start rule.
    pub fn is_linear(&self) -> bool {
        self.tables.has_constant_lookups()
            && self.starts.iter().flatten().all(|node| node.is_unique)
    }

    /// Parses, and returns the failure that got furthest, if it fails. After the first failure it
    /// asks `refute` for a plain fault, which spares it the other choices of start nodes. With no
    /// `refute`, no failure is looked into.
    pub fn parse<R: Record>(
        &self,
        input: &Input<'_>,
        scratch: &mut Scratch,
        record: &mut R,
        budget: &mut Budget,
        mut refute: Option<&dyn Fn() -> Option<Rejection>>,
    ) -> Result<Option<Failure>, Limit> {
        let Scratch { index, queues, read, stack } = scratch;
        budget.spend(input.graph.edge_count())?;
        let candidates = |patterns: &[Pattern]| {
            patterns.iter().map(|pattern| pattern.candidates(input)).collect_vec()
        };
        index.reserve(input.graph.node_count());
        let ((), mut first) = side_by_side(
            input.graph.edge_count(),
            || index.build(input, &self.tables.is_indexed),
            || self.starts.first().map(|patterns| candidates(patterns)),
        );
        let rest = Rest { input, tables: &self.tables, index, queues, read };
        let fast = |at: usize| input.is_directed().then(|| self.fast(at)).flatten();
        let (fast, may_wear) = ([fast(R::KEEPS_MOVES.into()), fast(1)], self.is_linear());
        let is_conclusive = input.is_directed() && !self.has_conflicts;
        let mut run = Run { rest, fast, may_wear, record, is_conclusive, isolated: None };
        let blames = refute.is_some();
        let mut plain_fault = || refute.take().and_then(|refute| refute());
        let mut furthest: Option<(usize, Rejection)> = None;
        let mut unstarted = None;

        for (initial, patterns) in StateId::first(self.starts.len()).zip(&self.starts) {
            let candidates = first.take().unwrap_or_else(|| candidates(patterns));
            if let Some(rejection) = start_fault(patterns, &candidates, input) {
                unstarted.get_or_insert(rejection);
                continue;
            }
            let choices =
                candidates.iter().map(|nodes| nodes.iter().copied()).multi_cartesian_product();
            for (tries, nodes) in choices.filter(|nodes| nodes.iter().all_unique()).enumerate() {
                if tries >= HOPEFUL_TRIES && !run.is_conclusive {
                    break;
                }
                budget.spend(1 + input.graph.edge_count() / 64)?;
                let end = run.run((initial, &nodes), stack, budget)?;
                if let End::Accepted = end {
                    return Ok(None);
                }
                if let Some(rejection) = plain_fault() {
                    return Ok(Some(Failure { rejection, is_conclusive: true }));
                }
                let progress = run.rest.read.edge_count;
                if blames && furthest.as_ref().is_none_or(|&(best, _)| progress > best) {
                    budget.spend(input.graph.edge_count())?;
                    furthest = Some((progress, blame::blame(end, &run.rest)));
                }
            }
        }
        Ok(Some(match plain_fault() {
            None if !blames => {
                let rejection = Rejection::new(Fault::NoDerivation, Vec::new(), Vec::new());
                Failure { rejection, is_conclusive: false }
            }
            Some(rejection) => Failure { rejection, is_conclusive: true },
            None => {
                let rejection = furthest.map(|(_, rejection)| rejection).or(unstarted);
                Failure {
                    rejection: rejection.unwrap_or_else(|| no_start(input.graph)),
                    is_conclusive: run.is_conclusive,
                }
            }
        }))
    }
}

fn start_fault(
    patterns: &[Pattern],
    candidates: &[Vec<NodeId>],
    input: &Input<'_>,
) -> Option<Rejection> {
    patterns.iter().zip(candidates).find_map(|(pattern, nodes)| {
        let fault = match nodes.len() {
            0 => return Some(no_start(input.graph)),
            count @ 2.. if pattern.is_unique && input.is_directed() => {
                Fault::SeveralStarts { count }
            }
            _ => return None,
        };
        Some(Rejection::new(fault, Vec::new(), nodes.iter().copied().take(HANDFUL).collect()))
    })
}
