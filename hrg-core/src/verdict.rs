//! What an engine answers.

use std::fmt;

use crate::{Derivation, Grammar, Graph, Limit, Rejection, StepId};

/// Whether a graph is in the language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It is, by this derivation in the rules as they were written.
    Accepted(Derivation),
    /// It is proven not to be.
    Rejected(Rejection),
    /// The engine cannot tell.
    Undecided(Doubt),
}

impl Verdict {
    /// A rejection with no place.
    pub fn unexplained() -> Self {
        Self::Rejected(Rejection::new(crate::Fault::NoDerivation, Vec::new(), Vec::new()))
    }
}

/// Why there is no verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// A limit was reached.
    Limit(Limit),
    /// The PSR parser failed here, after a choice that was neither forced nor proven free.
    Guessed(Rejection),
    /// The engine cannot handle the grammar.
    Unsupported,
    /// Something went wrong that never should, as told here.
    Bug(String),
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Limit(limit) => limit.fmt(f),
            Self::Guessed(_) => f.write_str(
                "the PSR parser failed after a choice that was neither forced nor proven free",
            ),
            Self::Unsupported => f.write_str("the engine cannot handle this grammar"),
            Self::Bug(why) => write!(f, "{why}; this is a bug in hrg, please report it"),
        }
    }
}

impl std::error::Error for Doubt {}

/// Derivations of some parts of a graph, which have no edge in common.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pieces {
    /// The steps of all of them.
    pub steps: Derivation,
    /// The step at the top of each.
    pub tops: Vec<StepId>,
}

impl Pieces {
    /// Adds one, unless a node of its top is in no edge of it, and so is not known.
    pub fn push(&mut self, piece: &Derivation, grammar: &Grammar, graph: &Graph) {
        if piece.step(piece.root(), grammar).nodes().any(|it| it.index() >= graph.node_count()) {
            return;
        }
        let first = self.steps.steps().len();
        for step in piece.steps().map(|id| piece.step(id, grammar)) {
            let children = step.children().map(|child| StepId::new(first + child.index()));
            self.steps.push(step.rule(), step.nodes(), step.edges(), children);
        }
        self.tops.push(self.steps.root());
    }

    /// How many edges they have in all.
    pub fn edge_count(&self, grammar: &Grammar) -> usize {
        self.steps.steps().map(|id| self.steps.step(id, grammar).edges().len()).sum()
    }
}
