//! What an engine answers, and the seam that every engine implements.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Budget, Derivation, EdgeId, Grammar, Graph, Limit, NodeId, Rejection, SymbolId};

/// An engine, holding what it has worked out from one grammar.
pub trait Strategy {
    /// The memory of a parse, to be reused by the next with the same grammar.
    type Scratch: Default;

    /// Decides whether `graph` is in the language of `grammar`, which is the same in every call.
    fn decide(
        &self,
        grammar: &Grammar,
        graph: &Graph,
        scratch: &mut Self::Scratch,
        budget: &mut Budget,
    ) -> Result<Verdict, Limit>;

    /// Starts to follow an empty graph, if the engine can do that for `grammar`.
    fn incremental(
        &self,
        _grammar: &Grammar,
        _budget: &mut Budget,
    ) -> Result<Option<Box<dyn Incremental>>, Limit> {
        Ok(None)
    }
}

/// An engine that follows one graph through its edits, and looks only at what they change.
///
/// The caller chooses the ids. They are dense, and that of something removed is used again. Each
/// edge is directed, and is one that some rule can make.
pub trait Incremental: fmt::Debug + Send + Sync {
    /// Adds a node.
    fn add_node(&mut self, node: NodeId);
    /// Removes a node that has no edge.
    fn remove_node(&mut self, node: NodeId);
    /// Adds an edge.
    fn add_edge(&mut self, edge: EdgeId, terminal: SymbolId, nodes: &[NodeId]);
    /// Removes an edge.
    fn remove_edge(&mut self, edge: EdgeId);

    /// Whether the rules derive the graph as it is now, or `None` if that takes a fresh parse.
    /// After a failure it can be edited and asked again.
    fn is_member(&mut self, budget: &mut Budget) -> Result<Option<bool>, Limit>;

    /// After the answer `false`, a few edges that do not parse.
    fn suspects(&self) -> Vec<EdgeId> {
        Vec::new()
    }
}

/// Whether a graph is in the language.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    /// It is, by this derivation in the rules as they were written.
    Accepted(Derivation),
    /// It is proven not to be.
    Rejected(Rejection),
    /// The engine cannot tell.
    Undecided(Doubt),
}

/// Why there is no verdict.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Doubt {
    /// A limit was reached.
    Limit(Limit),
    /// The PSR parser failed here, after a choice that was neither forced nor proven free.
    Guessed(Rejection),
    /// The engine cannot handle the grammar.
    Unsupported,
    /// The engine gave a derivation that does not replay, for this reason.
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
            Self::Bug(why) => write!(
                f,
                "the derivation that was found does not replay ({why}); this is a bug in hrg, please report it"
            ),
        }
    }
}

impl std::error::Error for Doubt {}

/// Edges that the rules put together.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fragment<E = EdgeId> {
    /// The nonterminal of the last step that did so.
    pub symbol: SymbolId,
    /// The edges.
    pub edges: Vec<E>,
}

impl<E> Fragment<E> {
    /// These edges, put together as `symbol`.
    pub fn new(symbol: SymbolId, edges: Vec<E>) -> Self {
        Self { symbol, edges }
    }
}
