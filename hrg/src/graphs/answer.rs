//! The part of a report that only a graph has, as text, JSON and a picture.

use std::io::{self, Write};
use std::sync::OnceLock;

use hrg_core::{Derivation, FlatTree, Grammar};
#[cfg(feature = "pictures")]
use hrg_diagram::picture::{self, Picture};
use hrg_engine::{Move, Outcome, Stats};
use itertools::Itertools;
use serde::Serialize;
use serde_json::{Map, Value, json};

use super::trees::Planter;
use super::weighing::{self, Weighing};
use crate::fault::Fault;
use crate::input::Input;
use crate::json::{self, Naming};
use crate::outline;
use crate::problem::Problem;
use crate::style::{Palette, visible};
use crate::tree::{Step, Trees};

/// What the report on an accepted graph has.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub(crate) struct Derived<Steps> {
    /// Step 0 is the root, and each step comes before its children.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    derivation: Option<Steps>,
}

pub(crate) struct Answer<'a> {
    pub grammar: &'a Grammar,
    pub input: &'a Input,
    pub outcome: Outcome,
    /// Whether the derivation was not asked for, and may be empty.
    pub is_brief: bool,
    pub shows_stats: bool,
    /// Whether its drawing has a fault, which rejects it whatever the outcome for its graph.
    pub is_flawed: bool,
    /// The faults, or why there is no verdict.
    pub reasons: Vec<Fault>,
    pub warnings: Vec<Fault>,
    pub notes: Vec<Problem>,
    pub weighing: Weighing,
    /// Makes the trees on first use, unless the parse has.
    pub planter: Planter<'a>,
    pub trees: OnceLock<Option<Box<Trees<'a>>>>,
    /// Those of the heaviest derivations.
    pub best_trees: OnceLock<Vec<Trees<'a>>>,
    /// Whether the trees were asked for, so that they are printed whatever the verdict.
    pub shows_trees: bool,
}

impl<'a> Answer<'a> {
    pub fn trees(&self) -> Option<&Trees<'a>> {
        let plant = || self.planter.plant(self.input, &self.outcome).map(Box::new);
        self.trees.get_or_init(|| (!self.is_brief).then(plant).flatten()).as_deref()
    }

    pub fn best_trees(&self) -> &[Trees<'a>] {
        let (grammar, input) = (self.grammar, self.input);
        let flat = self
            .weighing
            .best()
            .iter()
            .map(|it| FlatTree::of(&it.derivation, grammar, input.drawn()));
        self.best_trees
            .get_or_init(|| flat.map(|it| Trees::new(it, grammar, input, true)).collect())
    }

    pub fn derivation(&self) -> Option<&Derivation> {
        self.outcome.derivation().filter(|_| !self.is_brief && !self.is_flawed)
    }

    pub fn write_trace(&self, out: &mut dyn Write) -> io::Result<()> {
        let trace = &self.outcome.trace;
        let width = trace.iter().map(|step| step.action.chars().count()).max().unwrap_or(0).min(40);
        trace.iter().try_for_each(|Move { action, stack, .. }| {
            let line = format!("{:width$}  {}", visible(action), visible(stack));
            writeln!(out, "{}", line.trim_end())
        })
    }

    /// Writes the figures that options asked for, each on a line.
    pub fn write_figures(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.shows_stats {
            let stats = &self.outcome.stats;
            let work = stats.work.iter().map(|(route, work)| format!("{route} {work}")).join(", ");
            writeln!(out, "  route: {stats}\n  work: {work}")?;
        }
        self.weighing.write(out)
    }

    pub fn write_text(&self, out: &mut dyn Write, palette: Palette) -> io::Result<()> {
        self.write_figures(out)?;
        for (best, rank) in self.weighing.best().iter().zip(1..) {
            writeln!(out, "  derivation {rank}: log weight {:.6}", best.log_weight)?;
            outline::write(
                out,
                outline::rows(&best.derivation, self.grammar, self.input),
                palette,
                2,
            )?;
        }
        let is_accepted = self.derivation().is_some();
        if self.weighing.best().is_empty() && (is_accepted || self.shows_trees) {
            for root in self.trees().into_iter().flat_map(Trees::roots) {
                outline::write(out, root.outline(), palette, 1)?;
            }
        }
        Ok(())
    }

    pub fn to_json<'s>(&'s self, names: &'s impl Naming) -> impl Serialize + 's {
        #[derive(Serialize)]
        struct Fields<'a, Steps, Whole> {
            #[serde(flatten)]
            derived: Derived<Steps>,
            #[serde(skip_serializing_if = "Option::is_none")]
            tree: Option<Step<'a>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            pieces: Option<Vec<Step<'a>>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            graph: Option<Whole>,
            #[serde(flatten)]
            weighing: weighing::Fields<Steps>,
            #[serde(skip_serializing_if = "<[_]>::is_empty")]
            trace: &'a [Move],
            #[serde(skip_serializing_if = "Option::is_none")]
            stats: Option<Value>,
        }
        let (node, edge) = (|node| names.node(node), |edge| names.edge(edge));
        let steps = |derivation| json::derivation_with(derivation, self.grammar, node, edge);
        let trees = self.shows_trees.then(|| self.trees()).flatten();
        Fields {
            derived: Derived {
                derivation: self.derivation().filter(|_| !self.shows_trees).map(steps),
            },
            tree: trees.filter(|it| it.is_whole).and_then(|it| it.roots().next()),
            pieces: trees.filter(|it| !it.is_whole).map(|it| it.roots().collect()),
            graph: self.shows_trees.then(|| json::graph(self.input)),
            weighing: self.weighing.to_json(steps),
            trace: &self.outcome.trace,
            stats: self.shows_stats.then(|| {
                let Stats { route, is_cut, work, .. } = &self.outcome.stats;
                let work = Map::from_iter(
                    work.iter().map(|&(route, work)| (route.to_string(), work.into())),
                );
                json!({"route": route, "cut": is_cut, "work": work})
            }),
        }
    }

    #[cfg(feature = "pictures")]
    pub fn picture(&self, caption: &str) -> Picture {
        let (drawn, faults) = (self.input.drawn(), self.reasons.iter());
        if let Some(trees) = self.derivation().and_then(|_| self.trees()) {
            return picture::tree(drawn, self.grammar, &trees.flat);
        }
        let edges: Vec<_> = faults.clone().flat_map(|fault| &fault.edges).copied().collect();
        let nodes: Vec<_> = faults.flat_map(|fault| &fault.nodes).copied().collect();
        picture::fault(drawn, &edges, &nodes, caption)
    }
}
