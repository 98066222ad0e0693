//! Parsers for hyperedge replacement (HR) grammars.
//!
//! A [`Parser`] decides whether a [`Graph`] is in the language of a [`Grammar`]. Its [`Verdict`]
//! is a [`Derivation`], a proven [`Rejection`] that points at the fault, or a [`Doubt`].
//!
//! ```
//! use hrg_engine::{Graph, Parser, Verdict};
//!
//! let parser = Parser::from_ron(r#"Grammar(start: "Z", rules: {
//!     "tree": "Z() -> T(x)",
//!     "child": "T(y) -> T(y) e(y, z) T(z)",
//!     "leaf": "T(y) ->",
//! })"#)?;
//! let graph: Graph = "e(1, 2) e(1, 3) e(2, 4)".parse()?;
//! let Verdict::Accepted(derivation) = parser.parse(&graph).verdict else { panic!() };
//! assert!(derivation.verify(parser.grammar(), &graph).is_ok());
//! # Ok::<(), hrg_engine::Diagnostic>(())
//! ```
//!
//! Where the grammar allows it, that is the work of a *predictive shift-reduce* (PSR) parser, in
//! linear time. Any other grammar goes to the *general* engine. [`Parser::check`] tells which, and
//! explains each *conflict* that stands in the way of PSR.

mod avoid;
mod check;
mod excerpt;
mod facts;
mod flows;
mod job;
pub mod live;
mod mend;
mod outcome;
mod parser;
mod pieces;
mod plan;
mod suggestions;

pub use check::{Checked, Forecast};
#[doc(no_inline)]
pub use hrg_core::{
    Cancel, Derivation, Diagnostic, Doubt, EdgeId, Expected, Fault, Grammar, GrammarBuilder, Graph,
    GraphBuilder, Limit, Limits, Mend, Names, NodeId, Pieces, Place, Rejection, RuleId, Step,
    StepId, SymbolId, Verdict,
};
pub use hrg_psr::{
    AutomatonInfo, CheckError, Clash, Conflict, Example, ItemInfo, Move, StateId, StateInfo,
    Summary, TransitionInfo, TriggerInfo,
};
pub use outcome::{Engine, Options, Outcome, Route, Stats};
pub use parser::{Parser, Scratch};
pub use suggestions::Suggestion;
