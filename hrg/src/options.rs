//! How to read and parse.

use hrg_core::{Limit, Limits};

use crate::engine::Engine;

/// How a [`Session`](crate::Session) reads and parses. Each field is a flag of `hrg parse`.
///
/// ```
/// let mut options = hrg::Options::default();
/// options.limits.time = Some(std::time::Duration::from_millis(16));
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The bounds on the work for one input, and the flag that cancels it.
    pub limits: Limits,
    /// The way to parse.
    pub engine: Engine,
    /// Of a file with several diagrams, the one with this name or number, or `all`. By default,
    /// each of a kind that the grammar is for.
    pub page: Option<String>,
    /// Takes each top-level cluster of a DOT file for a page.
    pub clusters: bool,
    /// Leaves out the derivation and the faults, which saves time and memory.
    pub verdict_only: bool,
    /// Leaves out [`Fault::help`](crate::Fault::help), which takes further parses.
    pub no_help: bool,
    /// Leaves out [`Report::warnings`](crate::Report::warnings), which take further passes.
    pub no_warnings: bool,
    /// Keeps what the picture needs, whatever else is left out. A string's is its forest.
    pub picture: bool,
    /// Shows the [tree](crate::Report::tree) or the pieces whatever the verdict. In JSON they come
    /// with the graph, and in the place of the derivation.
    pub tree: bool,
    /// Makes the tree in the same parse as the verdict. Otherwise its first use takes another.
    pub early_tree: bool,
    /// Records each move of the parser.
    pub trace: bool,
    /// Replays a graph's derivation, whatever the engine.
    pub verify: bool,
    /// Shows the route that a graph took, or measures a general string engine's stack graph.
    pub stats: bool,
    /// Counts the derivations.
    pub count: bool,
    /// Sums the weights of a graph's derivations.
    pub inside: bool,
    /// Finds up to so many derivations of a graph, the heaviest first.
    pub best: Option<usize>,
    /// What only a string grammar can do.
    #[cfg(feature = "strings")]
    pub strings: StringOptions,
    /// For a limit that was reached, how this program's user raises it.
    pub advice: Option<fn(Limit) -> Option<String>>,
}

/// The [`Options`] that only string grammars have.
#[cfg(feature = "strings")]
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct StringOptions {
    /// Reads each character as a token.
    pub chars: bool,
    /// Lists up to so many trees, the smallest first.
    pub trees: Option<usize>,
    /// Lists the pairs of a graph's nodes that a path of valid labels joins.
    pub pairs: bool,
    /// The LR table under glr, tomita and farshi.
    pub table: Option<hrg_cfg::Class>,
    /// Has [`Options::stats`] measure glr on the resolved table.
    pub resolved: bool,
    /// Runs gll on factorised automata in place of minimised ones.
    pub factorised: bool,
}

impl Options {
    /// Whether they ask about weights.
    pub(crate) fn weighs(&self) -> bool {
        self.inside || self.best.is_some()
    }

    /// A limit that was reached, with the [advice](Self::advice) on it.
    pub fn explain(&self, limit: Limit) -> String {
        let advice = self.advice.and_then(|advice| advice(limit));
        advice.map_or_else(|| limit.to_string(), |advice| format!("{limit}; {advice}"))
    }
}
