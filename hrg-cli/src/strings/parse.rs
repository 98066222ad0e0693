//! `hrg parse`

use std::io::Write;
use std::path::Path;

use hrg_cfg::{Forest, Grammar, Tokens};
use hrg_core::Limits;

use super::answer::{Answer, Setback, verdict};
use super::args::split;
use super::input::{Reader, StringInput};
use super::method::Method;
use super::{Language, json, svg, text};
use crate::args::ParseArgs;
use crate::batch::{self, Channels};
use crate::files;
use crate::problem::{Problem, Status};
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
    let job = Job { args, grammar: language.grammar(), method: &method, limits };
    batch::run(args, out, |path: &Path, (): &mut (), channels: &mut Channels<'_>| {
        job.report(path, channels)
    })
}

/// What stays the same from one input to the next.
pub struct Job<'a, 'g> {
    pub args: &'a ParseArgs,
    pub grammar: &'g Grammar,
    pub method: &'a Method<'g>,
    pub limits: &'a Limits,
}

impl<'g> Job<'_, 'g> {
    fn report(&self, path: &Path, channels: &mut Channels<'_>) -> Result<Status, Problem> {
        let Self { args, grammar, method, limits } = *self;
        let reader = Reader {
            grammar,
            split: split(args.strings.chars),
            page: args.page.as_deref(),
            limits,
        };
        let input = if args.strings.pairs { reader.read_paths(path) } else { reader.read(path) }?;
        let (mut answer, mut trace) = (Answer::default(), None);
        let outcome = match &input {
            StringInput::Text(text) => {
                answer.engine = method.name();
                // The run is a pushdown automaton's derivation.
                let wants_trace = args.trace || args.json && method.is_pushdown();
                trace = wants_trace.then(|| method.trace(&text.tokens, limits)).flatten();
                self.study_text(&text.tokens, &mut answer)
            }
            StringInput::Automaton(drawn, automaton) => {
                (channels.warn)(&drawn.remarks());
                answer.engine = method.name_for_automata()?;
                self.study_automaton(automaton, &mut answer)
            }
        };
        answer.setback = outcome.err();
        let status = verdict(answer.setback.as_ref()).1;
        if args.strings.count && status == Status::Failure {
            answer.count = Some(0.into());
        }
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

    fn study_text(&self, tokens: &Tokens, answer: &mut Answer<'g>) -> Result<(), Setback> {
        let Self { args, method, limits, .. } = *self;
        if args.strings.stats {
            answer.stats = method.parser.stats(tokens, limits)?;
        }
        if args.svg.is_some() || self.wants_all_trees() && !method.is_deterministic() {
            let forest = answer.forest.insert(method.forest(tokens, limits)?);
            answer.count = args.strings.count.then(|| forest.count(limits)).transpose()?;
            if !method.is_pushdown() {
                (answer.trees, answer.ambiguities) =
                    (self.trees(forest)?, forest.ambiguities(limits)?);
            }
            return Ok(());
        }
        if args.quiet {
            method.recognise(tokens, limits)?;
        } else {
            answer.trees.extend(method.parse(tokens, limits)?);
        }
        answer.count = args.strings.count.then(|| 1.into());
        Ok(())
    }

    pub fn wants_all_trees(&self) -> bool {
        self.args.strings.count || self.args.strings.trees.is_some()
    }

    /// The trees to show.
    pub fn trees(&self, forest: &Forest<'_>) -> Result<Vec<hrg_cfg::Tree>, Setback> {
        /// About what a tree takes for each node.
        const NODE_BYTES: usize = 24;
        let most = if self.args.quiet { 0 } else { self.args.strings.trees.unwrap_or(1) };
        let (mut budget, mut bytes) = (hrg_core::Budget::new(self.limits), 0);
        let trees = forest.trees(self.limits).take(most).map(|tree| {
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
        let heeds = is_text && hrg_cfg::Engine::named(engine).is_some_and(|e| e.heeds_precedence());
        let mut notes = Vec::new();
        if self.grammar.has_precedence() && !heeds {
            notes.push(match is_text {
                true => format!("the {engine} engine ignores precedence; lalr and glr heed it"),
                false => "precedence is ignored when the input is an automaton".to_owned(),
            });
        }
        if args.trace && !has_trace && engine != "pda" {
            notes.push(format!(
                "the {engine} engine has no single stack to trace; --stats measures its stack graph"
            ));
        }
        if args.strings.stats
            && answer.stats.is_none()
            && verdict(answer.setback.as_ref()).1 != Status::Undecided
        {
            notes.push(format!(
                "the {engine} engine has no stack graph to measure; --trace shows its stack"
            ));
        }
        notes
    }
}
