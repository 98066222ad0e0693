//! The work on one graph.

use hashbrown::HashSet;
use hrg_core::{Budget, Doubt, FlatTree, Mend, NodeId, Rejection, Verdict};
use hrg_engine::{Engine, Outcome, Parser, Scratch};
use itertools::Itertools;

use super::answer::Answer;
use super::review::Review;
use super::trees::Planter;
use super::weighing::Weighing;
use crate::fault::Fault;
use crate::input::Input;
use crate::options::Options;
use crate::problem::Problem;
use crate::tree::Trees;

/// Up to this many edges, a rejected graph is parsed again with each change that may mend it.
const LARGEST_MENDED: usize = 5000;
/// The bytes for each such parse, which keep it short.
const MENDING_MEMORY: usize = 4 << 20;

/// A grammar's engines, and the one that was asked for.
#[derive(Clone, Copy)]
pub(crate) struct Method<'p> {
    pub parser: &'p Parser,
    pub engine: Engine,
}

impl<'p> Method<'p> {
    pub fn choose(parser: &'p Parser, options: &Options, grammar: &str) -> Result<Self, Problem> {
        let engine = options.engine.for_graphs()?;
        if parser.supports(engine, &options.limits)? {
            return Ok(Self { parser, engine });
        }
        if parser.grammar().is_contextual() {
            let why = format!("the {engine} engine cannot handle the context nodes of `{grammar}`");
            return Err(Problem::new(why).help("without --engine, any grammar is parsed"));
        }
        parser.automata().summary(&Budget::new(&options.limits))?;
        Err(Problem::new(format!(
            "the {engine} engine cannot handle `{grammar}`, which is not PSR"
        ))
        .help("`hrg check` shows its conflicts; without --engine, any grammar is parsed"))
    }

    pub fn options(&self, chosen: &Options) -> hrg_engine::Options {
        let mut options = hrg_engine::Options::default();
        (options.engine, options.limits) = (self.engine, chosen.limits.clone());
        options.verdict_only = chosen.verdict_only && !chosen.picture && chosen.best.is_none();
        options.is_terse = options.verdict_only;
        (options.trace, options.verify) = (chosen.trace, chosen.verify);
        options
    }

    pub fn study(&self, input: &'p Input, options: &Options, scratch: &mut Scratch) -> Answer<'p> {
        let mut budget = Budget::new(&options.limits);
        let mut answer = self.decide(input, options, scratch);
        if options.count || options.weighs() {
            self.weigh(&mut answer, options, &mut budget);
        }
        answer
    }

    /// The verdict, with one derivation or the faults.
    pub fn decide(&self, input: &'p Input, options: &Options, scratch: &mut Scratch) -> Answer<'p> {
        let budget = Budget::new(&options.limits);
        let (grammar, mut rest) = (self.parser.grammar(), self.options(options));
        let has_tree = options.tree || options.early_tree || options.picture || grammar.avoids();
        if has_tree && !rest.verdict_only && !rest.trace {
            let planter = Planter { parser: self.parser, options: rest.clone() };
            // The faults are found in the file's own order, in which the later edge is the slip.
            let (outcome, trees) = planter.parse(input, scratch);
            if outcome.rejection().is_none() {
                let answer = self.explain(outcome, input, options, &budget);
                return Answer { trees: trees.map(Box::new).into(), ..answer };
            }
            rest.limits = budget.left();
        }
        let outcome = self.parser.parse_with(input.graph(), &rest, scratch);
        let is_allowed = |fault: &Rejection| {
            matches!(fault.fault, hrg_core::Fault::Condition { .. })
                && input.allows(Fault::name_of(fault, grammar))
        };
        let Some(first) = outcome.rejection().filter(|it| it.faults().any(is_allowed)) else {
            return self.explain(outcome, input, options, &budget);
        };
        // An acceptance needs a derivation, and the conditions kept the rules from being tried.
        let lenient =
            Parser::with_limits(grammar.waiving(|name| input.allows(name)), &options.limits);
        rest.limits = budget.left();
        let second = lenient.parse_with(input.graph(), &rest, &mut Scratch::default());
        self.answer(&lenient, second, blamed(Some(first)), (input, options), &budget)
    }

    /// Adds what is asked about all derivations. Without that the answer is undecided.
    fn weigh(&self, answer: &mut Answer<'_>, options: &Options, budget: &mut Budget) {
        let graph = answer.input.graph();
        let known = match &answer.outcome.verdict {
            _ if answer.is_flawed => return answer.weighing = Weighing::none(options),
            Verdict::Accepted(known) => known,
            Verdict::Rejected(_) => return answer.weighing = Weighing::none(options),
            Verdict::Undecided(_) => return,
        };
        match Weighing::of(self.parser, graph, known, options, budget) {
            Ok(weighing) => {
                answer.notes.extend(weighing.warnings(&answer.input.title()));
                if let Some(best) = weighing.best().first() {
                    let (grammar, input) = (answer.grammar, answer.input);
                    let flat = FlatTree::of(&best.derivation, grammar, input.drawn());
                    answer.trees = Some(Box::new(Trees::new(flat, grammar, input, true))).into();
                    answer.outcome.verdict = Verdict::Accepted(best.derivation.clone());
                }
                answer.weighing = weighing;
            }
            Err(doubt) => {
                let mut reason = doubtful(&doubt, options);
                reason
                    .message
                    .insert_str(0, "it is a member, but in the search for all its derivations ");
                (answer.outcome.verdict, answer.reasons) =
                    (Verdict::Undecided(*doubt), vec![reason]);
            }
        }
    }

    /// Puts an outcome into words, within what is left of `budget`.
    pub fn explain(
        &self,
        outcome: Outcome,
        input: &'p Input,
        options: &Options,
        budget: &Budget,
    ) -> Answer<'p> {
        let blamed = blamed(outcome.rejection());
        self.answer(self.parser, outcome, blamed, (input, options), budget)
    }

    /// `decider` gave the outcome. The nodes that are `blamed` get no warning.
    fn answer(
        &self,
        decider: &Parser,
        mut outcome: Outcome,
        blamed: HashSet<NodeId>,
        (input, options): (&'p Input, &Options),
        budget: &Budget,
    ) -> Answer<'p> {
        let (grammar, is_brief) = (self.parser.grammar(), self.options(options).verdict_only);
        let warns = !is_brief && !options.no_warnings;
        let review = Review::of(input, grammar, blamed, warns, &mut budget.clone());
        let Review { faults, warnings } = review.unwrap_or_else(|limit| {
            if outcome.derivation().is_some() {
                outcome.verdict = Verdict::Undecided(Doubt::Limit(limit));
            }
            Review::default()
        });
        let is_flawed = !faults.is_empty();
        let own = match &outcome.verdict {
            Verdict::Rejected(rejection) if !is_brief => {
                // No change to the graph mends a fault of the drawing.
                let helps = (!options.no_help && !is_flawed)
                    .then(|| helps(decider, rejection, input, budget));
                let mut helps = helps.flatten().into_iter().flatten();
                let fault = |rejection| Fault {
                    help: helps.next(),
                    ..Fault::of(rejection, grammar, input)
                };
                rejection
                    .faults()
                    .map(fault)
                    .filter(|it| !it.follows_from(&faults, input))
                    .collect()
            }
            Verdict::Undecided(doubt) if !is_flawed => vec![doubtful(doubt, options)],
            _ => Vec::new(),
        };
        let reasons = faults.into_iter().filter(|_| !is_brief).chain(own).collect();
        let mut notes = Vec::new();
        if options.trace && outcome.engine == Engine::General {
            let note = "the general engine makes no moves to trace; `--engine assisted` does";
            notes.push(Problem::note(note));
        }
        Answer {
            grammar,
            input,
            outcome,
            is_brief,
            shows_stats: options.stats,
            is_flawed,
            reasons,
            warnings,
            notes,
            weighing: Weighing::default(),
            planter: Planter { parser: self.parser, options: self.options(options) },
            trees: Default::default(),
            best_trees: Default::default(),
            shows_trees: options.tree && !is_brief,
        }
    }
}

fn blamed(rejection: Option<&Rejection>) -> HashSet<NodeId> {
    rejection.iter().flat_map(|it| it.faults()).flat_map(|fault| &fault.nodes).copied().collect()
}

/// A sentence for each fault, or none.
fn helps(
    parser: &Parser,
    rejection: &Rejection,
    input: &Input,
    budget: &Budget,
) -> Option<Vec<String>> {
    (input.graph().edge_count() <= LARGEST_MENDED).then_some(())?;
    let mut brief = hrg_engine::Options::default();
    brief.limits = budget.left();
    brief.limits.memory = brief.limits.memory.min(MENDING_MEMORY);
    let mends = parser.mends(input.drawn(), rejection, &brief)?;
    let others = if mends.iter().all_equal() { "" } else { ", and with the other mends," };
    let help = |mend: &Mend| {
        let mend = mend.describe(parser.grammar(), input.drawn());
        let mend = if others.is_empty() { &mend } else { mend.trim_end_matches(',') };
        format!("{mend}{others} it would be accepted")
    };
    Some(mends.iter().map(help).collect())
}

fn doubtful(doubt: &Doubt, options: &Options) -> Fault {
    let fault = |message| Fault::new("undecided", message);
    match *doubt {
        Doubt::Limit(limit) => Fault { limit: Some(limit), ..fault(options.explain(limit)) },
        Doubt::Guessed(_) | Doubt::Unsupported => {
            fault(format!("{doubt}; with no engine named, the general one takes over"))
        }
        _ => fault(doubt.to_string()),
    }
}
