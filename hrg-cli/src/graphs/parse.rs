//! `hrg parse`

use std::io::Write;
use std::path::Path;

use hrg_core::{EdgeId, Grammar, Limits, Names, NodeId};
use hrg_diagram::{Part, picture};
use hrg_psr::{Doubt, Engine, Move, Options, Outcome, Parser, Rejection, Scratch, Verdict};
use serde::Serialize;
use serde_json::{Value, json};

use super::input::Input;
use super::tree::write_tree;
use super::{json, read_grammar};
use crate::args::{ParseArgs, explain};
use crate::batch::{self, Channels};
use crate::files;
use crate::problem::{Problem, Status};
use crate::progress::with_bar;
use crate::source::Source;
use crate::style::{Palette, Tone, visible};

pub const ENGINES: [Engine; 5] =
    [Engine::Auto, Engine::Psr, Engine::General, Engine::Naive, Engine::Assisted];

/// Up to this many edges, a rejected graph is parsed again without each blamed one.
const LARGEST_MENDED: usize = 5000;

pub fn parse(
    args: &ParseArgs,
    source: &Source,
    limits: &Limits,
    out: &mut dyn Write,
) -> Result<Status, Problem> {
    let parser = Parser::with_limits(read_grammar(source)?, limits);
    let mut options = Options::default();
    options.engine = engine(&args.engine, &parser, source)?;
    options.verdict_only = args.quiet && args.svg.is_none();
    options.trace = args.trace;
    let mut brief = Options::default();
    brief.limits.memory = limits.memory.min(4 << 20);
    let (grammar, is_alone) = (parser.grammar(), args.inputs.len() == 1);

    batch::run(args, out, |path: &Path, scratch: &mut Scratch, channels: &mut Channels<'_>| {
        let input = with_bar(is_alone && path != "-", "reading", limits, |limits| {
            Input::read(path, args.page.as_deref(), limits, |diagram| {
                diagram.into_graph(Some(grammar), limits)
            })
        })?;
        (channels.warn)(&input.remarks());
        let outcome = with_bar(is_alone, "parsing", limits, |limits| {
            let mut options = options.clone();
            options.limits = limits.clone();
            parser.parse_with(input.graph(), &options, scratch)
        });
        let is_mendable = !options.verdict_only && input.graph().edge_count() <= LARGEST_MENDED;
        let surplus = outcome
            .rejection()
            .filter(|_| is_mendable)
            .and_then(|rejection| parser.surplus_edge(input.graph(), rejection, &brief));
        let answer = Answer { input: &input, grammar, outcome: &outcome, surplus };
        if args.trace && outcome.engine == Engine::General {
            (channels.warn)(
                "note: the general engine makes no moves to trace; `--engine assisted` does\n",
            );
        }
        if let Some(path) = &args.svg {
            answer.draw(path, channels)?;
        }
        match &outcome.verdict {
            _ if args.json => answer.write_json(channels.out)?,
            Verdict::Undecided(doubt) if args.quiet => {
                (channels.warn)(&format!(
                    "{}: undecided: {}\n",
                    visible(&input.source.name),
                    answer.doubt(doubt)
                ));
            }
            _ if args.quiet => write_trace(&outcome.trace, channels.out)?,
            _ => answer.write_text(channels.out)?,
        }
        Ok(answer.verdict().1)
    })
}

fn engine(name: &str, parser: &Parser, source: &Source) -> Result<Engine, Problem> {
    let Some(engine) = ENGINES.into_iter().find(|engine| engine.to_string() == name) else {
        let problem = Problem::new(format!("there is no engine `{name}` for a graph grammar"));
        return Err(problem.help(format!(
            "the engines are {}",
            ENGINES.map(|engine| engine.to_string()).join(", ")
        )));
    };
    match parser.supports(engine) {
        true => Ok(engine),
        false => Err(match parser.summary() {
            Err(limit) => limit.into(),
            Ok(_) => Problem::new(format!(
                "the {engine} engine cannot handle `{}`, which is not PSR",
                source.name
            ))
            .help("`hrg check` shows its conflicts; without --engine, any grammar is parsed"),
        }),
    }
}

struct Answer<'a> {
    input: &'a Input,
    grammar: &'a Grammar,
    outcome: &'a Outcome,
    /// An edge without which a rejected graph is accepted.
    surplus: Option<EdgeId>,
}

impl Answer<'_> {
    fn verdict(&self) -> (&'static str, Status, Tone) {
        match self.outcome.verdict {
            Verdict::Accepted(_) => ("accepted", Status::Success, Tone::Good),
            Verdict::Rejected(_) => ("rejected", Status::Failure, Tone::Bad),
            Verdict::Undecided(_) => ("undecided", Status::Undecided, Tone::Doubtful),
        }
    }

    fn doubt(&self, doubt: &Doubt) -> String {
        match doubt {
            Doubt::Limit(limit) => explain(*limit),
            _ => format!("{doubt}; without --engine, the general engine takes over"),
        }
    }

    /// The message, and what is blamed, unless it is accepted.
    fn reason(&self) -> Option<(String, Option<&Rejection>)> {
        match &self.outcome.verdict {
            Verdict::Accepted(_) => None,
            Verdict::Rejected(rejection) => {
                Some((rejection.message(self.grammar, &self.input.drawn), Some(rejection)))
            }
            Verdict::Undecided(doubt) => Some((self.doubt(doubt), None)),
        }
    }

    fn help(&self) -> Option<String> {
        Some(format!(
            "without {} it would be accepted",
            self.input.drawn.edge_phrase(self.surplus?)
        ))
    }

    fn write_text(&self, out: &mut dyn Write) -> Result<(), Problem> {
        let (palette, (verdict, _, tone), source) =
            (Palette::stdout(), self.verdict(), &self.input.source);
        write_trace(&self.outcome.trace, out)?;
        writeln!(
            out,
            "{}: {} ({})",
            visible(&source.name),
            palette.paint(tone, verdict),
            self.outcome.engine
        )?;
        if let Some(derivation) = self.outcome.derivation() {
            write_tree(
                out,
                derivation,
                self.grammar,
                &self.input.drawn,
                Some(source),
                (palette, 1),
            )?;
        }
        let Some((message, rejection)) = self.reason() else { return Ok(()) };
        writeln!(out, "  {}", palette.paint(Tone::Strong, &message))?;
        let Some(Rejection { edges, nodes, .. }) = rejection else { return Ok(()) };
        self.write_places(edges, nodes, out)?;
        if let Some(help) = self.help() {
            writeln!(out, "  help: {}", visible(&help))?;
        }
        Ok(())
    }

    /// The source lines of what is blamed.
    fn write_places(
        &self,
        edges: &[EdgeId],
        nodes: &[NodeId],
        out: &mut dyn Write,
    ) -> Result<(), Problem> {
        let Input { source, drawn } = self.input;
        // An arrow's name tells its boxes.
        let is_arrow = |&edge: &EdgeId| matches!(drawn.edge(edge).part(), Some(Part::Arrow(_)));
        let arrows: Vec<EdgeId> = edges.iter().copied().filter(is_arrow).collect();
        let edges = if arrows.is_empty() { edges } else { &arrows };
        let mut places = self.input.places(edges, if edges.is_empty() { nodes } else { &[] });
        let Some(first) = places.iter().map(|(span, _)| span.clone()).min_by_key(|span| span.start)
        else {
            return Ok(());
        };
        writeln!(out, "  --> {}", visible(&source.place(Some(&first))))?;
        if places.len() > 1 && places.iter().all(|(span, _)| *span == first) {
            // All of a compressed page has one place, where there is nothing to see.
            return Ok(places
                .iter()
                .try_for_each(|(_, name)| writeln!(out, "    {}", visible(name)))?);
        } else if drawn.diagram().is_none() {
            places.iter_mut().for_each(|(_, name)| name.clear());
        }
        Ok(write!(out, "{}", source.excerpt(places))?)
    }

    fn write_json(&self, out: &mut dyn Write) -> Result<(), Problem> {
        #[derive(Serialize)]
        struct Line<'a, Steps> {
            input: &'a str,
            verdict: &'a str,
            engine: Engine,
            #[serde(skip_serializing_if = "Option::is_none")]
            derivation: Option<Steps>,
            #[serde(skip_serializing_if = "Option::is_none")]
            reason: Option<Value>,
            #[serde(skip_serializing_if = "<[_]>::is_empty")]
            trace: &'a [Move],
        }
        let (Input { source, drawn }, graph) = (self.input, self.input.graph());
        let reason = |(message, rejection): (String, Option<&Rejection>)| {
            let (edges, nodes, expected) = rejection
                .map_or_else(Default::default, |r| (&r.edges[..], &r.nodes[..], &r.expected[..]));
            let place = |(span, name)| {
                let (line, column) = source.position(&span);
                json!({"name": name, "line": line, "column": column})
            };
            json!({
                "message": message,
                "edges": edges,
                "nodes": nodes.iter().map(|&node| graph.node_name(node)).collect::<Vec<_>>(),
                "expected": expected.iter().map(|edge| edge.describe(self.grammar, drawn)).collect::<Vec<_>>(),
                "help": self.help(),
                "places": self.input.places(edges, nodes).into_iter().map(place).collect::<Vec<_>>(),
            })
        };
        json::write_line(
            out,
            &Line {
                input: &source.name,
                verdict: self.verdict().0,
                engine: self.outcome.engine,
                derivation: self
                    .outcome
                    .derivation()
                    .map(|steps| json::derivation(steps, self.grammar, graph)),
                reason: self.reason().map(reason),
                trace: &self.outcome.trace,
            },
        )
    }

    fn draw(&self, path: &Path, channels: &mut Channels<'_>) -> Result<(), Problem> {
        let drawn = &self.input.drawn;
        let picture = match (self.outcome.derivation(), self.reason()) {
            (Some(derivation), _) => picture::derivation(drawn, self.grammar, derivation),
            (_, Some((message, Some(rejection)))) => {
                picture::fault(drawn, &rejection.edges, &rejection.nodes, &message)
            }
            (_, reason) => picture::fault(
                drawn,
                &[],
                &[],
                &format!("undecided: {}", reason.unwrap_or_default().0),
            ),
        };
        picture
            .omission()
            .into_iter()
            .for_each(|omission| (channels.warn)(&format!("note: {omission}\n")));
        files::write(path, &picture.to_string())
    }
}

fn write_trace(trace: &[Move], out: &mut dyn Write) -> Result<(), Problem> {
    let width = trace.iter().map(|step| step.action.chars().count()).max().unwrap_or(0).min(40);
    for Move { action, stack, .. } in trace {
        writeln!(out, "{}", format!("{:width$}  {}", visible(action), visible(stack)).trim_end())?;
    }
    Ok(())
}
