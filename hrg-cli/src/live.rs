//! `hrg live`

use std::io::{self, BufRead, Read, Write};

use hrg::{
    Changes, DiagramBuilder, DiagramEdit, Graph, GraphEdit, Input, Limit, Limits, Live,
    LiveDiagram, LiveGraph, Model, Offer, Options, Parser, Problem, Reading, Report, Verdict, json,
};
use itertools::Itertools;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use crate::args::{LiveArgs, advice};
use crate::console::{is_closed, warn};
use crate::files;
use crate::status::Status;

/// One line of standard input.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
struct Request {
    remove: String,
    add: String,
    /// These two are read as in a `.json` file.
    boxes: Option<IgnoredAny>,
    arrows: Option<IgnoredAny>,
    remove_boxes: Option<Vec<Id>>,
    remove_arrows: Option<Vec<Id>>,
    offers: Option<Question>,
    derivation: bool,
    tree: bool,
    faults: bool,
    changes: bool,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "an id is a string or a number")]
enum Id {
    Text(String),
    Number(serde_json::Number),
}

/// Where something is to be added.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Question {
    #[serde(rename = "box")]
    id: Id,
    port: Option<String>,
}

#[derive(Serialize)]
struct Reply<'a> {
    #[serde(flatten)]
    report: Report<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    changes: Option<Changes>,
    #[serde(skip_serializing_if = "Option::is_none")]
    offers: Option<Vec<Offer>>,
}

/// What is edited. The first edit decides whether it is a graph or a diagram.
enum Subject {
    /// With the input that it began as, until it is edited.
    Graph(Box<LiveGraph>, Option<Box<Input>>),
    Diagram(Box<LiveDiagram>),
}

impl Id {
    fn name(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Number(number) => number.to_string(),
        }
    }
}

impl Request {
    fn is_for_graph(&self) -> bool {
        !(self.remove.is_empty() && self.add.is_empty())
    }

    fn is_for_diagram(&self) -> bool {
        self.boxes.or(self.arrows).is_some()
            || self.remove_boxes.as_ref().or(self.remove_arrows.as_ref()).is_some()
            || self.offers.is_some()
    }

    /// `line` is what it was read from.
    fn diagram_edit(&self, line: &str, limits: &Limits) -> Result<DiagramEdit, Problem> {
        let mut edit = DiagramEdit::putting(DiagramBuilder::from_json(line, limits)?);
        self.remove_boxes.iter().flatten().for_each(|id| _ = edit.remove_box(&id.name()));
        self.remove_arrows.iter().flatten().for_each(|id| _ = edit.remove_arrow(&id.name()));
        Ok(edit)
    }
}

pub fn live(args: &LiveArgs, limits: &Limits, out: &mut dyn Write) -> Result<Status, Problem> {
    let (parser, options) = (files::grammar(&args.grammar, limits)?, args.pages.options(limits));
    let mut subject = Subject::new(first_input(args, &parser, &options)?, &parser, &options)?;
    let (mut stdin, mut line) = (io::stdin().lock(), Vec::new());
    let failure = |error| Problem::of_file("read", "-".as_ref(), &error);
    while !is_closed()
        && let Some(is_whole) = next_line(&mut stdin, &mut line, limits.size).map_err(failure)?
    {
        let request = if is_whole { request(&line) } else { Err(Limit::Size(limits.size).into()) };
        let mut options = options.clone();
        options.limits = limits.started();
        let edited = request.and_then(|(request, line)| {
            options.tree = request.tree;
            subject.edit(&request, line, &parser, options).map(|()| request)
        });
        match edited.map_err(refusal).and_then(|request| subject.reply(&request)) {
            Ok(reply) => json::write_line(out, &reply)?,
            Err(problem) => json::write_line(out, &problem.to_json("-"))?,
        }
    }
    Ok(Status::Success)
}

fn first_input(args: &LiveArgs, parser: &Parser, options: &Options) -> Result<Input, Problem> {
    parser.grammar()?;
    let Some(path) = &args.input else { return Ok(Graph::default().into()) };
    if path == "-" {
        return Err(Problem::new("standard input has the edits, so the graph must be in a file"));
    }
    let mut pages = parser.read_pages(path, options);
    let input = pages.swap_remove(0)?;
    if !pages.is_empty() {
        warn(&[Problem::note(format!("took {}", input.title())).help("pick another with --page")]);
    }
    warn(&input.remarks());
    Ok(input)
}

impl Subject {
    fn new(input: Input, parser: &Parser, options: &Options) -> Result<Self, Problem> {
        // A graph would lose the faults at ports that cannot be told.
        if input.drawn().reading() == Some(Reading::Ports)
            && input.drawn().diagram().is_some_and(|it| !it.findings().is_empty())
        {
            return Ok(Self::Diagram(Box::new(as_diagram(&input, parser, options)?)));
        }
        let live = parser.live_graph(input.graph().clone(), options.clone())?;
        Ok(Self::Graph(Box::new(live), Some(Box::new(input))))
    }

    fn edit(
        &mut self,
        request: &Request,
        line: &str,
        parser: &Parser,
        options: Options,
    ) -> Result<(), Problem> {
        let limits = &options.limits.clone();
        match (&mut *self, request.is_for_graph(), request.is_for_diagram()) {
            (Self::Graph(live, first), is_edit, false) => {
                *live.options_mut() = options;
                live.apply(GraphEdit::from_text(&request.remove, &request.add, limits)?)?;
                first.take_if(|_| is_edit);
            }
            (Self::Graph(_, Some(first)), false, true) => {
                let mut live = as_diagram(first, parser, &options)?;
                live.apply(request.diagram_edit(line, limits)?)?;
                *self = Self::Diagram(Box::new(live));
            }
            (Self::Diagram(live), false, _) => {
                *live.options_mut() = options;
                live.apply(request.diagram_edit(line, limits)?)?;
            }
            _ => {
                let help = "keep to `add` and `remove`, or to `boxes` and `arrows`, from the first edit on";
                return Err(Problem::new("edits of edges and edits of boxes do not mix").help(help));
            }
        }
        Ok(())
    }

    fn reply(&mut self, request: &Request) -> Result<Reply<'_>, Problem> {
        match self {
            Self::Graph(live, _) => reply(request, live),
            Self::Diagram(live) => {
                let ask = |it: &Question| live.offers(&it.id.name(), it.port.as_deref());
                let offers = request.offers.as_ref().map(ask).transpose()?;
                Ok(Reply { offers, ..reply(request, live)? })
            }
        }
    }
}

/// The boxes and arrows of an input, unless they alone give another graph.
fn as_diagram(input: &Input, parser: &Parser, options: &Options) -> Result<LiveDiagram, Problem> {
    let edges = |graph: &Graph| {
        graph.edges().map(|it| graph.show_edge(it).to_string()).sorted().collect_vec()
    };
    let is_empty = input.graph().node_count() + input.graph().edge_count() == 0;
    if let Some(builder) = input.drawn().to_builder().or(is_empty.then(DiagramBuilder::new)) {
        let mut live = parser.live_diagram(builder, options.clone())?;
        if edges(live.snapshot()?.graph()) == edges(input.graph()) {
            return Ok(live);
        }
    }
    let message = format!("{} has more to it than boxes and arrows can say", input.title());
    Err(Problem::new(message).help("edit its graph, with `add` and `remove`"))
}

/// Reads up to `most` bytes of the next line, passes over the rest, and tells whether that was all.
fn next_line(
    input: &mut impl BufRead,
    line: &mut Vec<u8>,
    most: usize,
) -> io::Result<Option<bool>> {
    line.clear();
    line.shrink_to(1 << 16);
    if input.take((most as u64).saturating_add(1)).read_until(b'\n', line)? == 0 {
        return Ok(None);
    }
    let is_whole = line.ends_with(b"\n") || line.len() <= most;
    if !is_whole {
        input.skip_until(b'\n')?;
    }
    Ok(Some(is_whole))
}

/// The request, and its text.
fn request(line: &[u8]) -> Result<(Request, &str), Problem> {
    let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).trim_ascii();
    let request = match str::from_utf8(line) {
        Ok(line) if line.starts_with('{') => {
            serde_json::from_str(line).map(|it| (it, line)).map_err(|error| error.to_string())
        }
        Ok(_) => Err("it is no JSON object".to_owned()),
        Err(error) => Err(error.to_string()),
    };
    request.map_err(|why| {
        Problem::new(format!("the line is no edit: {why}"))
            .help(r#"an edit looks like {"remove": "e(a, c) c", "add": "e(a, b)"}"#)
    })
}

/// An edit that is not made is an error, even at a limit: `undecided` would say that it was made.
fn refusal(problem: Problem) -> Problem {
    match problem.diagnostic().limit.and_then(advice) {
        Some(advice) => Problem::new(problem.diagnostic().message.clone()).help(advice),
        None => problem,
    }
}

fn reply<'a, M: Model>(request: &Request, live: &'a mut Live<M>) -> Result<Reply<'a>, Problem> {
    let changes = if request.changes { live.changes()? } else { None };
    let wants_all =
        request.derivation || request.tree || request.faults && live.verdict() == Verdict::Rejected;
    Ok(Reply {
        report: if wants_all { live.report() } else { live.glance() }?,
        changes,
        offers: None,
    })
}
