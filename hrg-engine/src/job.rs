//! One graph on its way through the plan: what each attempt does, and what it leaves for the next.

use std::cell::OnceCell;

use hrg_core::{
    Budget, Derivation, Doubt, Fault, Grammar, Graph, GraphBuilder, HANDFUL, Limit, Rejection,
    Unbuilt, Verdict, is_shared, side_by_side,
};
use hrg_general::{Descent, FoldInput, Folding, Lease};
use hrg_psr::{Keep, Predictive};
use itertools::Itertools;

use crate::outcome::{Engine, Options, Role, Route, Stats};
use crate::parser::{Parser, Scratch};

/// What folding takes before its first folds are proven, under a small grammar: five to ten
/// milliseconds. Whatever decides a graph with less work than that goes first.
pub(crate) const FIRST_PROOFS: usize = 120_000;
/// The work that the chart takes for an edge where it is linear.
pub(crate) const WORK_AN_EDGE: usize = 30;

pub(crate) struct Job<'a> {
    pub parser: &'a Parser,
    pub grammar: &'a Grammar,
    graph: &'a Graph,
    pub options: &'a Options,
    pub stats: &'a mut Stats,
    /// The shift-reduce parsers at hand, and the last version of an editor's graph that was accepted.
    pub psr: Option<&'a Predictive>,
    pub greedy: Option<&'a Predictive>,
    pub earlier: Option<&'a (Graph, Derivation)>,
    /// Whether the search for a PSR parser was put off, or the parser has run out of its turn.
    pub owes_psr: bool,

    /// The work of a turn in this round, and all the work so far.
    pub turn: usize,
    pub spent: u64,
    /// The edges that the last turn has folded away, or the nodes that it has placed.
    pub progress: usize,
    pub edges_left: usize,
    /// Which methods a longer turn may take further.
    pub can_fold_more: bool,
    can_parse_residue: bool,
    pub can_descend: bool,
    pub is_chart_full: bool,

    /// The first plain fact that the graph breaks, once that is known.
    refutation: OnceCell<Option<Rejection>>,
    folding: Option<Folding<'a>>,
    descent: Option<Descent<'a>>,
    /// What the folding borrows. The lease is here until it has begun.
    fold_input: &'a OnceCell<Result<FoldInput<'a>, Unbuilt>>,
    lease: Option<&'a mut Lease>,
    shift_reduce: &'a mut hrg_psr::Scratch,
    inner: &'a mut Option<Box<Scratch>>,
}

/// A verdict, or `None` if the next attempt is due.
type Found = Result<Option<Verdict>, Limit>;

/// What came of a turn.
enum Turn<T> {
    Done(T),
    OutOfWork,
    OutOfMemory,
}

/// Runs an attempt on an allowance of `work`, while others hold some `bytes`.
fn turn<T>(
    (work, bytes): (usize, usize),
    budget: &mut Budget,
    attempt: impl FnOnce(&mut Budget) -> Result<T, Limit>,
) -> Result<Turn<T>, Limit> {
    match budget.within(work, |budget| budget.beside(bytes, attempt)) {
        Err(Limit::Memory(_)) => Ok(Turn::OutOfMemory),
        result => Ok(result?.map_or(Turn::OutOfWork, Turn::Done)),
    }
}

impl<'a> Job<'a> {
    /// `lease` serves unless the parse is one of a series, which has its own in `scratch`.
    pub fn new(
        parser: &'a Parser,
        graph: &'a Graph,
        options: &'a Options,
        scratch: &'a mut Scratch,
        lease: &'a mut Lease,
        fold_input: &'a OnceCell<Result<FoldInput<'a>, Unbuilt>>,
        stats: &'a mut Stats,
    ) -> Self {
        parser.claim(scratch);
        let may_repair = options.role == Role::Edit && options.is_usual();
        Self {
            parser,
            grammar: parser.grammar(),
            graph,
            options,
            stats,
            psr: None,
            greedy: None,
            earlier: scratch.accepted.as_deref().filter(|_| may_repair),
            owes_psr: false,
            turn: 0,
            spent: 0,
            progress: 0,
            edges_left: 0,
            can_fold_more: true,
            can_parse_residue: false,
            can_descend: true,
            is_chart_full: false,
            refutation: OnceCell::new(),
            folding: None,
            descent: None,
            fold_input,
            lease: Some(if options.role == Role::Alone { lease } else { &mut scratch.lease }),
            shift_reduce: &mut scratch.shift_reduce,
            inner: &mut scratch.inner,
        }
    }

    pub fn edges(&self) -> usize {
        self.graph.edge_count()
    }

    pub fn is_auto(&self) -> bool {
        self.options.engine == Engine::Auto
    }

    pub fn is_flow(&self) -> bool {
        self.grammar.flow_symbol().is_some() && self.options.engine != Engine::Psr
    }

    pub fn has_unsettled_line(&self) -> bool {
        self.graph.undirected().iter().any(|&(edge, _)| self.graph.is_unsettled(edge))
    }

    /// Whether an editor asks, and wants no derivation.
    pub fn is_glance(&self) -> bool {
        self.options.role == Role::Edit && self.options.verdict_only && self.options.is_usual()
    }

    /// Whether an attempt has found that the graph breaks a plain fact.
    pub fn is_refuted(&self) -> bool {
        matches!(self.refutation.get(), Some(Some(_)))
    }

    pub fn is_half_folded(&self) -> bool {
        self.folding.as_ref().is_some_and(|folding| 2 * self.edges_left <= folding.edge_count())
    }

    /// Whether folding may yet lead to a verdict.
    pub fn has_hope(&self) -> bool {
        self.can_fold_more || self.can_parse_residue
    }

    /// Whether the memory is too little for every method that can reject.
    pub fn is_hopeless(&self) -> bool {
        self.is_chart_full && !self.has_hope()
    }

    pub fn attempt(&mut self, route: Route, work: usize, budget: &mut Budget) -> Found {
        self.stats.enter(route, budget);
        self.progress = 0;
        let start = budget.spent();
        let found = match route {
            Route::Conditions => {
                let broken = self.grammar.explained_conditions(self.graph, budget)?;
                Rejection::of_all(broken).map(Verdict::Rejected)
            }
            Route::Naive | Route::Assisted => Some(self.backtrack(route, budget)?),
            Route::Skeleton => self.skeleton(budget)?,
            Route::Psr => self.predict(work, budget)?,
            Route::Repair => self.repair(work, budget)?,
            Route::Greedy => self.guess_shifts(work, budget)?,
            Route::Facts => self.refute_while_ordering(budget)?,
            Route::Settled => self.settled(work, budget)?,
            Route::Cut => self.cut(budget)?,
            Route::Chart => self.chart(work, budget)?,
            Route::Folding => self.fold(work, budget)?,
            Route::Residue => self.residue(work, budget)?,
            Route::Descent => self.descend(work, budget)?,
            Route::Incremental => None,
        };
        self.spent += budget.spent() - start;
        // A shift-reduce parser asks the facts once it has failed.
        if found.is_some() && self.is_refuted() {
            self.stats.enter(Route::Facts, budget);
        }
        Ok(found)
    }

    fn refute(&self) -> Option<Rejection> {
        self.refutation.get_or_init(|| self.parser.facts().refute(self.graph)).clone()
    }

    /// On a large graph, the other core meanwhile prepares for folding.
    fn refute_while_ordering(&mut self, budget: &mut Budget) -> Found {
        budget.spend(self.edges())?;
        let Self { parser, grammar, graph, .. } = *self;
        if self.refutation.get().is_none() && is_shared(self.edges()) && !grammar.is_contextual() {
            let refute = || parser.facts().refute(graph);
            self.refutation = side_by_side(self.edges(), || _ = self.fold_input(), refute).1.into();
        }
        Ok(self.refute().map(Verdict::Rejected))
    }

    fn backtrack(&mut self, route: Route, budget: &mut Budget) -> Result<Verdict, Limit> {
        if !self.parser.supports(self.options.engine, budget.limits())? {
            return Ok(Verdict::Undecided(Doubt::Unsupported));
        }
        let (automata, refuted) = (self.parser.automata(), self.refute());
        let trace = self.options.trace.then_some(&mut self.shift_reduce.trace);
        Ok(
            match automata.backtrack(
                route == Route::Assisted,
                self.graph,
                refuted,
                trace,
                budget,
            )? {
                Verdict::Rejected(_) if !self.is_refuted() => self.blame(&[], budget),
                verdict => verdict,
            },
        )
    }

    fn predict(&mut self, work: usize, budget: &mut Budget) -> Found {
        let (Self { parser, graph, options, .. }, is_auto) = (&*self, self.is_auto());
        let (automata, facts, graph) = (parser.automata(), || parser.facts(), *graph);
        let at_hand = self.psr.filter(|_| !self.owes_psr);
        let Some(psr) = at_hand.map_or_else(|| automata.predictive(budget), |it| Ok(Some(it)))?
        else {
            self.owes_psr = false;
            return Ok((!is_auto).then_some(Verdict::Undecided(Doubt::Unsupported)));
        };
        let keep = match options {
            Options { trace: true, .. } => Keep::Trace,
            Options { verdict_only: true, verify: false, .. } => Keep::Nothing,
            _ => Keep::Derivation,
        };
        let refute = || self.refutation.get_or_init(|| facts().refute(graph)).clone();
        let ended = turn((work, self.held()), budget, |budget| {
            automata.predict(psr, graph, keep, Some(&refute), self.shift_reduce, budget)
        })?;
        (self.owes_psr, self.stats.has_psr) = (work < usize::MAX, true);
        match ended {
            Turn::Done(Verdict::Undecided(Doubt::Guessed(_))) if is_auto => self.owes_psr = false,
            Turn::Done(verdict) => return Ok(Some(verdict)),
            Turn::OutOfMemory if !self.owes_psr => {
                return Err(Limit::Memory(budget.limits().memory));
            }
            Turn::OutOfMemory | Turn::OutOfWork => {}
        }
        Ok(None)
    }

    fn guess_shifts(&mut self, work: usize, budget: &mut Budget) -> Found {
        let Some(greedy) = self.greedy else { return Ok(None) };
        let keep = if self.is_glance() { Keep::Nothing } else { Keep::Derivation };
        let ended = turn((work, 0), budget, |budget| {
            self.parser.automata().predict(
                greedy,
                self.graph,
                keep,
                None,
                self.shift_reduce,
                budget,
            )
        })?;
        Ok(if let Turn::Done(accepted @ Verdict::Accepted(_)) = ended {
            Some(accepted)
        } else {
            None
        })
    }

    /// A repair takes longest where it fails, so it is not tried on a graph that breaks a plain fact.
    fn repair(&mut self, work: usize, budget: &mut Budget) -> Found {
        let (Some((old, derivation)), None) = (self.earlier, self.refute()) else {
            return Ok(None);
        };
        let repairer = match self.parser.repairer() {
            Ok(repairer) => repairer,
            Err(bug) => return Ok(Some(bug.into())),
        };
        let repair =
            |it: &mut Budget| repairer.repair(self.grammar, (old, derivation), self.graph, it);
        Ok(match turn((work, 0), budget, repair)? {
            Turn::Done(found) => found.map(Verdict::Accepted),
            Turn::OutOfWork | Turn::OutOfMemory => None,
        })
    }

    fn skeleton(&mut self, budget: &mut Budget) -> Found {
        let Some(flows) = self.parser.flows() else { return Ok(None) };
        self.stats.is_derived = true;
        let needs_derivation = !self.options.verdict_only || self.options.verify;
        let found = flows.decide(
            self.grammar,
            self.graph,
            needs_derivation,
            |parser, graph, is_brief| {
                let options =
                    Options { verdict_only: is_brief, trace: false, ..self.options.clone() };
                parser.derive(
                    graph,
                    &options,
                    self.inner.get_or_insert_default(),
                    self.stats,
                    budget,
                )
            },
        )?;
        self.stats.is_cut &= found.is_some();
        (self.stats.has_psr, self.stats.is_replayed) = (false, found.is_some());
        Ok(found)
    }

    fn settled(&mut self, work: usize, budget: &mut Budget) -> Found {
        let (graph, mut settled) = (self.graph, GraphBuilder::new());
        graph.nodes().for_each(|_| _ = settled.unnamed_node());
        for (edge, label, nodes) in graph.labelled_edges() {
            match graph.is_unsettled(edge) {
                true => settled.edge(graph.label_name(label), nodes),
                false => settled.copy_edge(graph.label_name(label), (graph, edge), |node| node),
            };
        }
        let options =
            Options { is_terse: true, trace: false, role: Role::Alone, ..self.options.clone() };
        let (settled, scratch) = (&settled.finish(), &mut Scratch::default());
        let ended = turn((work, 0), budget, |it| {
            self.parser.run_plan(settled, &options, scratch, self.stats, it)
        })?;
        if let Turn::Done(accepted @ Verdict::Accepted(_)) = ended {
            return Ok(Some(accepted));
        }
        (self.stats.is_cut, self.stats.is_replayed) = (false, false);
        Ok(None)
    }

    fn cut(&mut self, budget: &mut Budget) -> Found {
        let (cutter, plain) = match self.parser.cut() {
            Some(Ok(cut)) => cut,
            Some(Err(bug)) => return Ok(Some((*bug).into())),
            None => return Ok(None),
        };
        let verdict_only = self.is_glance() && cutter.needs_no_derivation();
        let options = Options { verdict_only, trace: false, ..self.options.clone() };
        let verdict = cutter.decide((self.grammar, plain.grammar()), self.graph, |cut| {
            (self.stats.is_cut, self.stats.is_derived) = (true, true);
            let scratch = self.inner.get_or_insert_default();
            let verdict = plain.run_plan(cut, &options, scratch, self.stats, budget);
            verdict.unwrap_or_else(|limit| Verdict::Undecided(Doubt::Limit(limit)))
        });
        self.stats.is_cut &= verdict.is_some();
        (self.stats.has_psr, self.stats.is_replayed) = (false, verdict.is_some());
        if let Some(Verdict::Undecided(Doubt::Limit(limit))) = verdict {
            Err(limit)
        } else {
            Ok(verdict)
        }
    }

    fn chart(&mut self, work: usize, budget: &mut Budget) -> Found {
        let derive = |it: &mut Budget| self.parser.chart().attempt(self.grammar, self.graph, it);
        match turn((work, self.held()), budget, derive)? {
            Turn::Done(Ok(derivation)) => return Ok(Some(Verdict::Accepted(derivation))),
            Turn::Done(Err(reaches)) => return Ok(Some(self.blame(&reaches, budget))),
            Turn::OutOfMemory => self.is_chart_full = true,
            Turn::OutOfWork => {}
        }
        Ok(None)
    }

    fn fold_input(&self) -> &'a Result<FoldInput<'a>, Unbuilt> {
        self.fold_input.get_or_init(|| self.parser.folds().input(self.grammar, self.graph))
    }

    /// The folding, which begins on first use. `None` if the graph does not fold.
    fn folding(&mut self) -> Result<Option<&mut Folding<'a>>, Unbuilt> {
        if let Some(lease) = self.lease.take() {
            self.folding = Folding::new(self.fold_input().as_ref().map_err(|bug| *bug)?, lease);
            self.edges_left = self.folding.as_ref().map_or(0, Folding::edge_count);
        }
        Ok(self.folding.as_mut())
    }

    /// Here `work` is for proofs. A join that has been proven before comes free.
    fn fold(&mut self, work: usize, budget: &mut Budget) -> Found {
        // An uncut graph's derivation is kept for the next repair, so it is worth having.
        let needs_no_derivation = self.is_glance() && self.stats.is_cut;
        self.can_fold_more = false;
        let folding = match self.folding() {
            Ok(Some(folding)) => folding,
            other => return Ok(other.err().map(Verdict::from)),
        };
        let is_over = match folding.advance(work, budget) {
            Err(Limit::Memory(_)) if self.owes_psr => return Ok(self.folding.take().and(None)),
            result => result?,
        };
        let Some(folding) = &mut self.folding else { return Ok(None) };
        if needs_no_derivation && folding.is_accepting() == Some(true) {
            return Ok(Some(Verdict::Accepted(Derivation::default())));
        } else if let Some(verdict) = folding.verdict(budget)? {
            return Ok(Some(verdict));
        }
        let before = std::mem::replace(&mut self.edges_left, folding.edges_left());
        (self.can_fold_more, self.progress) = (!is_over, before.saturating_sub(self.edges_left));
        Ok(None)
    }

    fn residue(&mut self, work: usize, budget: &mut Budget) -> Found {
        let allowance = (work, self.held());
        let Some(folding) = &mut self.folding else { return Ok(None) };
        let ended = turn(allowance, budget, |it| folding.verdict_by_chart(it))?;
        self.can_parse_residue = matches!(ended, Turn::OutOfWork);
        Ok(if let Turn::Done(verdict) = ended { Some(verdict) } else { None })
    }

    fn descend(&mut self, work: usize, budget: &mut Budget) -> Found {
        let placed =
            |descent: &Option<Descent<'_>>| descent.as_ref().map_or(0, Descent::nodes_made);
        let (before, folded) =
            (placed(&self.descent), self.folding.as_ref().map_or(0, Folding::memory));
        let had_begun = self.descent.is_some();
        let ended = turn((work, folded), budget, |budget| {
            if !had_begun {
                self.descent = Descent::new(self.grammar, self.graph, budget)?;
            }
            self.descent.as_mut().map_or(Ok(None), |descent| descent.derive(budget))
        })?;
        match ended {
            Turn::Done(Some(derivation)) => return Ok(Some(Verdict::Accepted(derivation))),
            Turn::OutOfWork => self.progress = placed(&self.descent) - before,
            // The chart may fit into what the descent frees.
            Turn::Done(None) | Turn::OutOfMemory => {
                (self.descent, self.can_descend) = (None, false);
                self.is_chart_full &= !had_begun;
            }
        }
        Ok(None)
    }

    /// The chart and the backtracking parsers can tell that there is no derivation, and not why.
    /// Folding can, if it soon comes to a knot. Otherwise the blame goes to the edges whose
    /// `reaches`, the sizes of their largest spans, are least.
    fn blame(&mut self, reaches: &[u32], budget: &mut Budget) -> Verdict {
        let work = FIRST_PROOFS + WORK_AN_EDGE * self.edges();
        if let Some(lease) = self.lease.as_mut().filter(|_| self.options.role == Role::Alone) {
            lease.hurry(work);
        }
        if !self.options.is_terse
            && let Ok(Some(folding)) = self.folding()
        {
            // The verdict stands even if a limit ends this.
            let is_over = folding.advance(work, budget) == Ok(true);
            match folding.rejection() {
                Verdict::Rejected(vague) if vague.fault == Fault::NoDerivation && !is_over => {}
                found => return found,
            }
        }
        let some =
            self.graph.edges().k_smallest_by_key(HANDFUL, |&it| (reaches.get(it.index()), it));
        Verdict::Rejected(Rejection::on_edges(Fault::NoDerivation, some.collect(), self.graph))
    }

    /// The bytes of the methods that keep their state from turn to turn.
    fn held(&self) -> usize {
        self.folding.as_ref().map_or(0, Folding::memory)
            + self.descent.as_ref().map_or(0, Descent::memory)
    }
}
