//! `hrg parse`

use std::io::Write;
use std::path::Path;
use std::time::{Duration, Instant};

use hrg_cfg::{Engine, Forest, Grammar, Tokens, Tree};
use hrg_core::{Budget, Limit, Limits};

use super::answer::{Answer, Setback, verdict};
use super::args::split;
use super::input::{Reader, StringInput};
use super::method::Method;
use super::{Language, json, svg, text};
use crate::args::ParseArgs;
use crate::batch::{self, Channels};
use crate::files;
use crate::problem::{Problem, Status};
use crate::progress::with_bar;
use crate::source::Source;
use crate::style::visible;

pub fn parse(
    args: &ParseArgs,
    source: &Source,
    limits: &Limits,
    out: &mut dyn Write,
) -> Result<Status, Problem> {
    let language = Language::read(source, limits)?;
    let method = Method::choose(&language, args, source, limits)?;
    batch::run(args, out, |path: &Path, (): &mut (), channels: &mut Channels<'_>| {
        let (grammar, start) = (language.grammar(), Instant::now());
        Job { args, grammar, method: &method, limits, start }.report(path, channels)
    })
}

/// The work on one input.
pub struct Job<'a, 'g> {
    pub args: &'a ParseArgs,
    pub grammar: &'g Grammar,
    pub method: &'a Method<'g>,
    limits: &'a Limits,
    start: Instant,
}

impl<'g> Job<'_, 'g> {
    fn report(&self, path: &Path, channels: &mut Channels<'_>) -> Result<Status, Problem> {
        let Self { args, grammar, method, limits, .. } = *self;
        let reader = Reader {
            grammar,
            split: split(args.strings.chars),
            page: args.page.as_deref(),
            limits,
        };
        let input = if args.strings.pairs { reader.read_paths(path) } else { reader.read(path) }?;
        if let StringInput::Automaton(drawn, _) = &input {
            (channels.warn)(&drawn.remarks());
        }
        let answer = with_bar(args.inputs.len() == 1, "parsing", limits, |limits| {
            Job { limits, ..*self }.study(&input)
        })?;
        let status = verdict(answer.setback.as_ref()).1;
        // The run is a pushdown automaton's derivation.
        let wants_trace = args.trace || args.json && method.is_pushdown();
        let trace = match &input {
            StringInput::Text(text) if wants_trace && status != Status::Undecided => {
                method.trace(&text.tokens, limits)
            }
            _ => None,
        };
        for note in self.notes(&input, &answer, trace.is_some()) {
            (channels.warn)(&format!("note: {note}\n"));
        }
        if let Some(path) = &args.svg {
            let picture = svg::picture(&answer, grammar, &input);
            picture
                .omission()
                .into_iter()
                .for_each(|omission| (channels.warn)(&format!("note: {omission}\n")));
            files::write(path, &picture.to_string())?;
        }
        let mut writer = text::Writer { out: channels.out, grammar, input: &input };
        match &answer.setback {
            _ if args.json => json::write_answer(channels.out, &answer, trace, self, &input)?,
            Some(setback) if args.quiet && status == Status::Undecided => {
                let (name, message) = (&input.source().name, setback.explain(grammar, &input).0);
                (channels.warn)(&format!(
                    "{}\n",
                    visible(&format!("{name}: undecided: {message}"))
                ));
            }
            _ if args.quiet => writer.trace(trace).and_then(|()| writer.figures(&answer))?,
            _ => writer.trace(trace).and_then(|()| writer.answer(&answer))?,
        }
        Ok(status)
    }

    /// The limits, with the time that the earlier steps have left.
    pub fn left(&self) -> Limits {
        let mut limits = self.limits.clone();
        limits.time = limits.time.map(|time| time.saturating_sub(self.start.elapsed()));
        limits
    }

    fn study(&self, input: &StringInput) -> Result<Answer<'g>, Problem> {
        let mut answer = Answer::default();
        let outcome = match input {
            StringInput::Text(text) => {
                answer.engine = self.method.name();
                self.study_text(&text.tokens, &mut answer)
                    .map_err(|setback| self.settle(setback, &text.tokens))
            }
            StringInput::Automaton(_, automaton) => {
                answer.engine = self.method.name_for_automata()?;
                self.study_automaton(automaton, &mut answer)
            }
        };
        answer.setback = match (outcome.err(), self.limits.time) {
            (Some(Setback::Limit(Limit::Time(_))), Some(whole)) => Some(Limit::Time(whole).into()),
            (setback, _) => setback,
        };
        if self.args.strings.count && verdict(answer.setback.as_ref()).1 == Status::Failure {
            answer.count = Some(0.into());
        }
        Ok(answer)
    }

    fn study_text(&self, tokens: &Tokens, answer: &mut Answer<'g>) -> Result<(), Setback> {
        let Self { args, method, .. } = *self;
        if args.strings.stats {
            answer.stats = method.parser.stats(tokens, &self.left())?;
        }
        if args.svg.is_some() || self.wants_all_trees() && !method.is_deterministic() {
            let forest = answer.forest.insert(method.forest(tokens, &self.left())?);
            answer.count = args.strings.count.then(|| forest.count(&self.left())).transpose()?;
            if !method.is_pushdown() {
                answer.ambiguities = forest.ambiguities(&self.left())?;
                answer.trees = self.trees(forest)?;
            }
            return Ok(());
        }
        if args.quiet {
            method.recognise(tokens, &self.left())?;
        } else {
            answer.trees.extend(method.parse(tokens, &self.left())?);
        }
        answer.count = args.strings.count.then(|| 1.into());
        Ok(())
    }

    /// Trees can fill the memory before the parser comes to an error that needs none of them.
    fn settle(&self, setback: Setback, tokens: &Tokens) -> Setback {
        let is_full = matches!(setback, Setback::Limit(Limit::Memory(_)));
        let mut limits = self.left();
        // A refusal should still come soon.
        limits.time = limits.time.min(Some(Duration::from_secs(2)));
        match is_full.then(|| self.method.recognise(tokens, &limits)) {
            Some(Err(rejection @ (Setback::Syntax(_) | Setback::Rejected(_)))) => rejection,
            _ => setback,
        }
    }

    fn wants_all_trees(&self) -> bool {
        self.args.strings.count || self.args.strings.trees.is_some()
    }

    /// The trees to show.
    pub fn trees(&self, forest: &Forest<'_>) -> Result<Vec<Tree>, Setback> {
        /// About what a tree takes for each node.
        const NODE_BYTES: usize = 24;
        let most = if self.args.quiet { 0 } else { self.args.strings.trees.unwrap_or(1) };
        let (mut budget, mut bytes) = (Budget::new(self.limits), 0);
        let trees = forest.trees(&self.left()).take(most).map(|tree| {
            let tree = tree?;
            bytes += NODE_BYTES * (tree.nodes().len() + 8);
            budget.spend(1).and(budget.hold(bytes)).map(|()| tree)
        });
        Ok(trees.collect::<Result<_, _>>()?)
    }

    /// What was asked for, or declared, and has no effect here.
    fn notes(&self, input: &StringInput, answer: &Answer<'_>, has_trace: bool) -> Vec<String> {
        let (args, engine) = (self.args, answer.engine);
        let is_text = matches!(input, StringInput::Text(_));
        let heeds = is_text && Engine::named(engine).is_some_and(|e| e.heeds_precedence());
        let is_decided = verdict(answer.setback.as_ref()).1 != Status::Undecided;
        let mut notes = Vec::new();
        if self.grammar.has_precedence() && !heeds {
            notes.push(match is_text {
                true => format!("the {engine} engine ignores precedence; lalr and glr heed it"),
                false => "precedence is ignored when the input is an automaton".to_owned(),
            });
        }
        if args.trace && !has_trace && is_decided && engine != "pda" {
            notes.push(format!(
                "the {engine} engine has no single stack to trace; --stats measures its stack graph"
            ));
        }
        if args.strings.stats && answer.stats.is_none() && is_decided {
            notes.push(format!(
                "the {engine} engine has no stack graph to measure; --trace shows its stack"
            ));
        }
        notes
    }
}
