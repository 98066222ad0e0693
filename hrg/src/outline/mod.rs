//! A tree as an indented list that stays readable when it is deep.

mod flows;
mod steps;

use std::io::{self, Write};

use hrg_core::{Derivation, FlatTree, Grammar, ItemId};
use hrg_diagram::DrawnGraph;
use itertools::Either;

use crate::input::Input;
use crate::style::{Palette, Tone, visible};
use crate::tree::{Step, Trees};

/// Deeper levels are not indented further, and show their number instead.
const DEEPEST: usize = 20;

/// One line of an outline.
#[derive(Clone, Debug, serde::Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Row {
    /// How far it is indented.
    pub depth: usize,
    /// The title or name of the step's rule, after those of the steps that only lead to it:
    /// `last > while`. In a flow it is empty where the text says enough.
    pub rules: String,
    /// The boxes and arrows that the step makes; in a plain graph, the rule on the input's nodes.
    pub text: String,
    /// The [number](Step::number) of the step that it shows.
    #[serde(skip)]
    pub step: usize,
}

/// A tree, and what it speaks of.
#[derive(Clone, Copy)]
struct Subject<'a> {
    tree: &'a FlatTree,
    grammar: &'a Grammar,
    input: &'a Input,
}

impl<'a> Subject<'a> {
    fn drawn(self) -> &'a DrawnGraph {
        self.input.drawn()
    }

    fn rows(self, top: ItemId) -> impl Iterator<Item = Row> + 'a {
        match flows::rows(self, top) {
            Some(rows) => Either::Left(rows),
            None => Either::Right(steps::rows(self, top)),
        }
    }
}

impl<'a> Step<'a> {
    /// It and the tree below as rows for people to read. Those of a flow read like pseudocode.
    pub fn outline(self) -> impl Iterator<Item = Row> + 'a {
        let Trees { flat, grammar, input, .. } = self.trees();
        Subject { tree: flat, grammar, input }.rows(self.item())
    }
}

/// The outline of a derivation that no report has made a tree of.
pub fn rows(derivation: &Derivation, grammar: &Grammar, input: &Input) -> Vec<Row> {
    let tree = FlatTree::of(derivation, grammar, input.drawn());
    tree.roots().flat_map(|top| Subject { tree: &tree, grammar, input }.rows(top)).collect()
}

/// Writes rows, from this level of indentation on.
pub fn write(
    out: &mut dyn Write,
    rows: impl IntoIterator<Item = Row>,
    palette: Palette,
    indent: usize,
) -> io::Result<()> {
    for Row { depth, rules, text, .. } in rows {
        let level = if depth > DEEPEST { format!("[{depth}] ") } else { String::new() };
        let line = match &*rules {
            "" => format!("{level}{}", visible(&text)),
            _ => format!("{level}{}  {}", palette.paint(Tone::Strong, &rules), visible(&text)),
        };
        writeln!(out, "{:1$}{2}", "", 2 * (indent + depth.min(DEEPEST)), line.trim_end())?;
    }
    Ok(())
}
