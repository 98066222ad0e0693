//! The plan: every attempt to decide a graph, in order, with its condition, allowance and reason.
//!
//! A fresh parse and an edit both go through it, and so does the cut graph of a contextual grammar.
//! No choice here depends on the clock or on what a cache holds. An allowance counts the units of a
//! [`Budget`], of which some ten million take a second.

use std::cell::OnceCell;
use std::time::Duration;

use hrg_core::{Budget, Derivation, Doubt, Graph, GraphBuilder, Limit, NodeId, Verdict};
use hrg_general::Lease;

use crate::job::{FIRST_PROOFS, Job, WORK_AN_EDGE};
use crate::live::{EditableGraph, Snapshot, Tracker};
use crate::outcome::{Engine, Options, Outcome, Role, Route, Stats};
use crate::parser::{Parser, Scratch};

/// From so many edges on, a PSR parser saves more time than the whole search for one takes.
const MANY_EDGES: usize = 60_000;
/// The same for an editor's graph, which is parsed many times.
const MANY_EDITED_EDGES: usize = 256;
/// Up to so many edges, the chart is done before even a brief search would be.
const FEW_EDGES: usize = 100;
/// The work that is worth spending on something that may not pay: a few tenths of a second.
pub(crate) const PATIENCE: usize = 3_000_000;
/// Up to so many edges a parse is quick, and it words an editor's fault better than the edits do.
const QUICKLY_PARSED: usize = 1000;
/// About what it takes to follow one edge through edits. A fresh parse may need far less.
const BYTES_A_FOLLOWED_EDGE: usize = 400;

struct Attempt {
    route: Route,
    when: fn(&Job<'_>) -> bool,
    work: fn(&Job<'_>) -> usize,
    /// Whether it has got on so well that it goes again at once.
    again: fn(&Job<'_>) -> bool,
}

const ALL: usize = usize::MAX;

const fn attempt(route: Route, when: fn(&Job<'_>) -> bool, work: fn(&Job<'_>) -> usize) -> Attempt {
    Attempt { route, when, work, again: |_| false }
}

/// Each of these is tried once. For an edit, [`Parser::follow`] has come before them.
const OPENING: [Attempt; 14] = [
    // A broken condition is found in one pass, and says more than a parser that is stuck.
    attempt(
        Route::Conditions,
        |job| job.grammar.has_conditions() && !job.options.rules_only,
        |_| ALL,
    ),
    // The paper's backtracking parsers take exponential time, so they run only by name.
    attempt(Route::Naive, |job| job.options.engine == Engine::Naive, |_| ALL),
    attempt(Route::Assisted, |job| job.options.engine == Engine::Assisted, |_| ALL),
    // The rules for sequences and loops only say which arrows need not be jumps. Without them a
    // grammar is small, and this plan decides by that. The structure is put in afterwards.
    attempt(Route::Skeleton, |job| job.is_flow(), |_| ALL),
    // Nothing is faster. But one that has to search for its start nodes may take a pass for each
    // candidate, so for now it gets only a few.
    attempt(
        Route::Psr,
        |job| job.psr.is_some() || job.options.engine == Engine::Psr,
        |job| match job.is_auto() && job.psr.is_some_and(|psr| !psr.is_linear()) {
            true => 500_000 + 10 * job.edges(),
            false => ALL,
        },
    ),
    // Mending the last derivation keeps the steps that an editor has drawn. It gets about a frame.
    // If none is wanted, the greedy parser is quicker.
    attempt(
        Route::Repair,
        |job| {
            job.earlier.is_some() && job.psr.is_none() && !(job.is_glance() && job.greedy.is_some())
        },
        |job| 200_000 + WORK_AN_EDGE * job.edges(),
    ),
    // Where only shifts conflict, any of them will mostly do. It takes linear time, and only accepts.
    attempt(Route::Greedy, |job| job.greedy.is_some() && !job.is_refuted(), |_| ALL),
    // Counts and degrees reject most faulty graphs in one pass, and word the fault best. All that
    // follows counts on each edge to be one that some rule makes.
    attempt(Route::Facts, |_| true, |_| ALL),
    // A line between boxes that are edges has other nodes in its other way, and then doubles the
    // chart. People mostly write a line in the direction that they mean.
    attempt(Route::Settled, |job| job.has_unsettled_line(), |job| PATIENCE + 10 * job.turn),
    // Without its context nodes a grammar is plain, and this plan then decides the cut graph.
    attempt(Route::Cut, |job| job.grammar.is_contextual(), |_| ALL),
    // The descent tries the rules in the order written and the avoided ones last, so what it finds
    // is mostly what the grammar means.
    attempt(Route::Descent, |job| job.grammar.avoids(), |job| 20 * job.turn),
    // The chart needs no proofs, and it decides most graphs that a person draws. It is left out where
    // it could not end even if it were linear, which takes some 80 units an edge.
    attempt(Route::Chart, |job| 80 * job.edges() < FIRST_PROOFS, |_| FIRST_PROOFS),
    // A graph that is hard on the chart mostly has many derivations, and is easy for the descent.
    attempt(
        Route::Descent,
        |job| job.can_descend && 200 * job.edges() < FIRST_PROOFS,
        |_| FIRST_PROOFS,
    ),
    // What both have found hard takes folding many proofs too, and more for each rule.
    attempt(
        Route::Chart,
        |job| !job.is_chart_full && 200 * job.edges() < FIRST_PROOFS,
        |job| 8 * FIRST_PROOFS + 2000 * job.grammar.rules().len(),
    ),
];

/// A turn in the first of the [`ROUNDS`] has this much work, besides that for each edge. In each
/// later round it has four times as much, so no method takes much longer than the one that succeeds.
const FIRST_TURN: usize = 20_000;

/// Once folding has proven costly, a turn is at least what the chart or the descent takes where it
/// is linear under a hard grammar.
fn long_turn(job: &Job<'_>) -> usize {
    if job.spent > PATIENCE as u64 { job.turn.max(250 * job.edges()) } else { job.turn }
}

/// These take turns until one decides. They share one allowance of memory.
const ROUNDS: [Attempt; 5] = [
    // Folding is linear once it has met the forms that a grammar has, but some have no end of them.
    // It keeps its turn while it folds away one edge for each 15 that it leaves.
    Attempt {
        again: |job| job.can_fold_more && job.progress > job.edges_left / 15,
        ..attempt(Route::Folding, |job| job.can_fold_more, |job| job.turn)
    },
    // Once half is folded away, the chart may cope with the rest. But a folded edge has many
    // facts, so the rest can be harder than the whole, which is tried too.
    attempt(Route::Residue, |job| job.is_half_folded(), |job| job.turn),
    // The chart is exact, and grows faster than the graph. It starts anew in each turn, so it gets
    // all the work once no other method is left.
    attempt(
        Route::Chart,
        |job| !job.is_chart_full,
        |job| if job.has_hope() || job.can_descend || job.owes_psr { long_turn(job) } else { ALL },
    ),
    // The descent soon finds one of many derivations, and only accepts. It keeps its turn while it
    // places a node for each 1,500 units of work. About 300 is usual.
    Attempt {
        again: |job| job.can_descend && job.progress > job.turn / 1500,
        ..attempt(Route::Descent, |job| job.can_descend, long_turn)
    },
    // A graph that is this hard pays for the whole search for a PSR parser, and for all its passes.
    attempt(
        Route::Psr,
        |job| {
            job.owes_psr
                && (job.spent > (PATIENCE + WORK_AN_EDGE * job.edges()) as u64 || job.is_hopeless())
        },
        |_| ALL,
    ),
];

impl Parser {
    /// The verdict on an editor's graph, if the edits since the last call with this `scratch` tell
    /// it. `None` means that it takes [`Self::reparse`]. After a limit it can be called again.
    ///
    /// A member gets an empty derivation. A fault comes with the part of the graph that shows it,
    /// whose nodes `add_node` makes.
    pub fn follow<N, E>(
        &self,
        graph: &EditableGraph<N, E>,
        options: &Options,
        scratch: &mut Scratch,
        add_node: impl Fn(&mut GraphBuilder, &N) -> NodeId,
    ) -> Option<(Outcome, Option<Snapshot>)> {
        self.claim(scratch);
        let (edges, budget) = (graph.edges().len(), &mut Budget::new(&options.limits));
        // The edits tell only what the rules derive, and nothing of conditions.
        (options.is_usual() && !self.grammar().has_conditions()).then_some(())?;
        let kept = scratch.tracker.take();
        (edges <= options.limits.memory / BYTES_A_FOLLOWED_EDGE).then_some(())?;
        let tracker =
            scratch.tracker.insert(kept.unwrap_or_else(|| Tracker::new(self.shaped()).into()));
        let (verdict, part) = match tracker.is_member(&graph.structure, self.shaped(), budget) {
            Ok(Some(true)) => (Verdict::Accepted(Derivation::default()), None),
            Ok(Some(false)) if options.is_terse => (Verdict::unexplained(), None),
            Ok(Some(false)) if edges > QUICKLY_PARSED => {
                let (part, rejection) = graph.nearby_fault(tracker, self.shaped(), add_node);
                (Verdict::Rejected(rejection), Some(part))
            }
            Ok(_) => return None,
            Err(Limit::Memory(_)) => return scratch.tracker.take().and(None),
            Err(limit) => (Verdict::Undecided(Doubt::Limit(limit)), None),
        };
        let stats = Stats::new(Route::Incremental);
        Some((Outcome { verdict, engine: Engine::General, stats, trace: Vec::new() }, part))
    }

    /// Makes the attempts in order, until one gives a verdict. `stats` then tell which.
    pub(crate) fn run_plan(
        &self,
        graph: &Graph,
        options: &Options,
        scratch: &mut Scratch,
        stats: &mut Stats,
        budget: &mut Budget,
    ) -> Result<Verdict, Limit> {
        let (fold_input, mut lease) = (OnceCell::new(), Lease::default());
        let job = &mut Job::new(self, graph, options, scratch, &mut lease, &fold_input, stats);
        job.turn = FIRST_TURN + WORK_AN_EDGE * graph.edge_count();
        find_parsers(job, budget).or_else(|limit| budget.check().and(Err(limit)))?;
        if let Some(verdict) = make(&OPENING, job, budget)? {
            return Ok(verdict);
        }
        loop {
            if let Some(verdict) = make(&ROUNDS, job, budget)? {
                return Ok(verdict);
            } else if job.is_hopeless() {
                return Err(Limit::Memory(budget.limits().memory));
            }
            job.turn = job.turn.saturating_mul(4);
        }
    }
}

/// Makes those attempts that are due, up to the first that gives a verdict.
fn make(
    attempts: &[Attempt],
    job: &mut Job<'_>,
    budget: &mut Budget,
) -> Result<Option<Verdict>, Limit> {
    for attempt in attempts {
        let mut is_due = (attempt.when)(job);
        while is_due {
            if let Some(verdict) = job.attempt(attempt.route, (attempt.work)(job), budget)? {
                return Ok(Some(verdict));
            }
            is_due = (attempt.again)(job);
        }
    }
    Ok(None)
}

/// Gives a job the shift-reduce parsers that are worth their making. All but a large graph gets the PSR
/// parser only if a brief search finds one, and is owed the whole search.
fn find_parsers(job: &mut Job<'_>, budget: &Budget) -> Result<(), Limit> {
    /// A search that is stopped keeps nothing. So that parses under a tight limit are not all
    /// stopped in it, one of them may overrun by this much, and the others have the parser.
    const GRACE: Duration = Duration::from_millis(250);
    budget.check()?;
    if job.is_flow() {
        return Ok(());
    }
    let mut limits = budget.left();
    if limits.time_left().is_some_and(|left| left < GRACE) {
        limits.time = Some(GRACE);
        limits = limits.started();
    }
    let (automata, budget) = (job.parser.automata(), &Budget::new(&limits));
    let many = if job.options.role == Role::Edit { MANY_EDITED_EDGES } else { MANY_EDGES };
    // Under the user's own grammar a PSR parser also words a fault best, and can be traced.
    let is_worth_it = job.is_auto() && (job.edges() > FEW_EDGES || !job.stats.is_derived);
    let has_greedy = job.is_auto() && job.edges() > FEW_EDGES;
    // A derived grammar's rejections are rare, since the conditions come first.
    if has_greedy && job.stats.is_derived && job.options.role != Role::Edit {
        job.greedy = automata.greedy(budget)?;
    }
    let is_large = job.greedy.is_none() && job.edges() > many;
    if job.options.engine == Engine::Psr || is_worth_it && (is_large || job.options.trace) {
        job.psr = automata.predictive(budget)?;
    } else {
        job.psr = if is_worth_it && job.greedy.is_none() { automata.brief(budget)? } else { None };
        job.owes_psr = job.psr.is_none() && job.is_auto() && !job.grammar.is_contextual();
    }
    if has_greedy && job.psr.is_none() {
        job.greedy = automata.greedy(budget)?;
    }
    job.stats.has_psr = job.psr.is_some();
    Ok(())
}
