//! What there is to say about one input. The text, the JSON and the picture are all made from it.

use std::fmt;
use std::io::{self, Write};

use hrg_core::{Count, Derivation, Rejection};
#[cfg(feature = "pictures")]
use hrg_diagram::picture::Picture;
use hrg_engine::{Route, Stats};
use hrg_general::Weighted;
use serde::Serialize;

use crate::fault::Fault;
use crate::graphs;
use crate::input::Input;
use crate::json::{Decision, Naming, Remark};
use crate::problem::{Problem, Severity};
#[cfg(feature = "strings")]
use crate::strings;
use crate::style::{Palette, visible};
use crate::tree::Step;
use crate::verdict::Verdict;

/// The verdict on an input, with its derivation or its faults.
///
/// It displays as `hrg parse` prints it, and serialises as `hrg parse --json` does.
pub struct Report<'a> {
    input: &'a Input,
    verdict: Verdict,
    engine: String,
    reasons: Vec<Fault>,
    notes: Vec<Problem>,
    details: Details<'a>,
}

enum Details<'a> {
    Graph(Box<graphs::Answer<'a>>),
    #[cfg(feature = "strings")]
    String(Box<strings::Answer<'a>>),
}

impl<'a> Report<'a> {
    pub(crate) fn of_graph(answer: graphs::Answer<'a>, input: &'a Input) -> Self {
        Self {
            input,
            verdict: if answer.is_flawed {
                Verdict::Rejected
            } else {
                (&answer.outcome.verdict).into()
            },
            engine: match answer.outcome.stats.route {
                Route::Incremental => Route::Incremental.to_string(),
                _ => answer.outcome.engine.to_string(),
            },
            reasons: answer.reasons.clone(),
            notes: answer.notes.clone(),
            details: Details::Graph(answer.into()),
        }
    }

    pub(crate) fn without_derivation(mut self) -> Self {
        match &mut self.details {
            Details::Graph(answer) => answer.is_brief = true,
            #[cfg(feature = "strings")]
            Details::String(answer) => answer.trees.clear(),
        }
        self
    }

    #[cfg(feature = "strings")]
    pub(crate) fn of_string(answer: strings::Answer<'a>, input: &'a Input) -> Self {
        Self {
            input,
            verdict: answer.verdict(),
            engine: answer.engine.to_owned(),
            reasons: answer.reason().into_iter().collect(),
            notes: answer.notes(),
            details: Details::String(answer.into()),
        }
    }

    /// What it is about.
    pub fn input(&self) -> &'a Input {
        self.input
    }

    /// Accepted, rejected or undecided.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The name of the engine that gave the verdict.
    pub fn engine(&self) -> &str {
        &self.engine
    }

    /// The route that a graph's parse took, and the work of each attempt.
    pub fn stats(&self) -> Option<&Stats> {
        Some(&self.graph()?.outcome.stats)
    }

    /// The independent faults of a rejected input.
    pub fn faults(&self) -> &[Fault] {
        if self.verdict == Verdict::Rejected { &self.reasons } else { &[] }
    }

    /// What is probably a mistake in the flow, and does not change the verdict.
    pub fn warnings(&self) -> &[Fault] {
        self.graph().map_or(&[], |answer| &answer.warnings)
    }

    /// The warnings and notes on how the file is written, and then [`Self::notes`].
    pub fn remarks(&self) -> Vec<Problem> {
        self.input.remarks_on_file().into_iter().chain(self.notes.iter().cloned()).collect()
    }

    /// Its `warnings` and its `notes`, as JSON has them.
    pub fn json_remarks(&self) -> [Vec<Remark>; 2] {
        let (warnings, notes): (Vec<_>, Vec<_>) =
            self.remarks().into_iter().partition(|it| it.severity() == Severity::Warning);
        let warnings =
            self.warnings().iter().map(Remark::from).chain(warnings.iter().map(Remark::from));
        [warnings.collect(), notes.iter().map(Remark::from).collect()]
    }

    /// The first fault, or why the input is undecided.
    pub fn reason(&self) -> Option<&Fault> {
        self.reasons.first()
    }

    /// What was asked for and could not be given.
    pub fn notes(&self) -> &[Problem] {
        &self.notes
    }

    fn graph(&self) -> Option<&graphs::Answer<'a>> {
        match &self.details {
            Details::Graph(answer) => Some(answer),
            #[cfg(feature = "strings")]
            Details::String(_) => None,
        }
    }

    /// The derivation of an accepted graph.
    pub fn derivation(&self) -> Option<&Derivation> {
        self.graph()?.derivation()
    }

    /// What the input means, in the grammar's own terms. A graph that only conditions reject has
    /// a tree too. It does not depend on the order of the file's lines.
    ///
    /// Unless it was made [early](crate::Options::early_tree), the first call may take a parse. If
    /// that ends at a limit, there is none.
    pub fn tree(&self) -> Option<Step<'_>> {
        self.graph()?.trees().filter(|trees| trees.is_whole)?.roots().next()
    }

    /// If the rules do not derive the graph, the trees of the largest parts that they do.
    pub fn pieces(&self) -> Vec<Step<'_>> {
        let trees = self.graph().and_then(graphs::Answer::trees).filter(|trees| !trees.is_whole);
        trees.into_iter().flat_map(|trees| trees.roots()).collect()
    }

    /// The step that [stands for](Step::find) a box, in the tree or in any of the pieces.
    pub fn find(&self, id: &str) -> Option<Step<'_>> {
        self.graph()?.trees()?.find(id)
    }

    /// How many derivations or trees there are, if that was [asked](crate::Options::count).
    pub fn count(&self) -> Option<&Count> {
        match &self.details {
            Details::Graph(answer) => answer.weighing.count.as_ref(),
            #[cfg(feature = "strings")]
            Details::String(answer) => answer.count.as_ref(),
        }
    }

    /// The natural logarithm of the sum of their weights, which may be infinite, if that was
    /// [asked](crate::Options::inside).
    pub fn log_inside(&self) -> Option<f64> {
        Some(self.graph()?.weighing.log_inside?.unwrap_or(f64::INFINITY))
    }

    /// The heaviest derivations that were [asked](crate::Options::best) for.
    pub fn best(&self) -> &[Weighted] {
        self.graph().map_or(&[], |answer| answer.weighing.best())
    }

    /// The tree of each of the [heaviest](Self::best) derivations.
    pub fn best_trees(&self) -> Vec<Step<'_>> {
        let all = self.graph().into_iter().flat_map(graphs::Answer::best_trees);
        all.flat_map(|trees| trees.roots()).collect()
    }

    /// The faults of a rejected graph, as data.
    pub fn rejection(&self) -> Option<&Rejection> {
        self.graph()?.outcome.rejection()
    }

    /// The tree of an accepted string, or as many as were asked for.
    #[cfg(feature = "strings")]
    pub fn trees(&self) -> &[hrg_cfg::Tree] {
        if let Details::String(answer) = &self.details { &answer.trees } else { &[] }
    }

    /// Writes all of it for people to read.
    pub fn write_text(&self, out: &mut dyn Write, palette: Palette) -> io::Result<()> {
        self.write_trace(out)?;
        self.write_verdict(out, palette)?;
        self.write_details(out, palette)
    }

    /// Writes what follows the verdict, the faults and the warnings.
    pub(crate) fn write_details(&self, out: &mut dyn Write, palette: Palette) -> io::Result<()> {
        match &self.details {
            Details::Graph(answer) => answer.write_text(out, palette),
            #[cfg(feature = "strings")]
            Details::String(answer) => answer.write_text(out, palette),
        }
    }

    /// Writes only the verdict, the faults and the warnings.
    pub fn write_verdict(&self, out: &mut dyn Write, palette: Palette) -> io::Result<()> {
        let verdict = palette.paint(self.verdict.tone(), &self.verdict.to_string());
        writeln!(out, "{}: {verdict} ({})", visible(&self.input.title()), self.engine)?;
        self.reasons.iter().try_for_each(|fault| fault.write(self.input, palette, out))?;
        self.warnings().iter().try_for_each(|it| it.write_warning(self.input, palette, out))
    }

    /// Writes only the trace and the figures that options asked for.
    pub fn write_figures(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_trace(out)?;
        match &self.details {
            Details::Graph(answer) => answer.write_figures(out),
            #[cfg(feature = "strings")]
            Details::String(answer) => answer.write_figures(out),
        }
    }

    fn write_trace(&self, out: &mut dyn Write) -> io::Result<()> {
        match &self.details {
            Details::Graph(answer) => answer.write_trace(out),
            #[cfg(feature = "strings")]
            Details::String(answer) => answer.write_trace(out),
        }
    }

    /// The input with its derivation or its faults, and with their message if `has_caption`.
    #[cfg(feature = "pictures")]
    pub fn picture(&self, has_caption: bool) -> Picture {
        let prefix = if self.verdict == Verdict::Undecided { "undecided: " } else { "" };
        let caption = self.reason().filter(|_| has_caption).map(|fault| &*fault.message);
        let caption = caption.map(|message| format!("{prefix}{message}")).unwrap_or_default();
        match &self.details {
            Details::Graph(answer) => answer.picture(&caption),
            #[cfg(feature = "strings")]
            Details::String(answer) => answer.picture(&caption),
        }
    }

    /// Its JSON without the input's name, with the caller's own names for nodes and edges.
    pub fn to_json_with<'s, T: Naming>(&'s self, names: &'s T) -> impl Serialize + 's {
        #[derive(Serialize)]
        struct Answer<'a, N, E, Graph, String> {
            #[serde(flatten)]
            decision: Decision<'a, N, E>,
            #[serde(flatten)]
            graph: Option<Graph>,
            #[serde(flatten)]
            string: Option<String>,
        }
        let grammar = self.graph().map(|answer| answer.grammar);
        let string = match &self.details {
            #[cfg(feature = "strings")]
            Details::String(answer) => Some(answer.to_json()),
            _ => None,
        };
        #[cfg(not(feature = "strings"))]
        let string: Option<()> = string;
        let faults = self.faults().iter().map(|fault| fault.to_json(grammar, names));
        let decision = Decision {
            page: self.input.page(),
            verdict: self.verdict,
            engine: &self.engine,
            reason: self.reason().map(|fault| fault.to_json(grammar, names)),
            faults: (faults.len() > 0).then(|| faults.collect()),
        };
        Answer { decision, graph: self.graph().map(|answer| answer.to_json(names)), string }
    }
}

impl Serialize for Report<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Line<'a, Answer> {
            input: &'a str,
            #[serde(flatten)]
            answer: Answer,
            #[serde(skip_serializing_if = "Vec::is_empty")]
            warnings: Vec<Remark>,
            #[serde(skip_serializing_if = "Vec::is_empty")]
            notes: Vec<Remark>,
        }
        let [warnings, notes] = self.json_remarks();
        let answer = self.to_json_with(&self.input);
        Line { input: self.input.name(), answer, warnings, notes }.serialize(serializer)
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        self.write_text(&mut text, Palette::PLAIN).map_err(|_| fmt::Error)?;
        f.write_str(&String::from_utf8_lossy(&text))
    }
}

impl fmt::Debug for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Report");
        fields.field("verdict", &self.verdict).field("reasons", &self.reasons);
        fields.finish_non_exhaustive()
    }
}
