//! Parsers for hyperedge replacement (HR) grammars.
//!
//! A [`Parser`] decides whether a [`Graph`] is in the language of a [`Grammar`]. Its [`Verdict`]
//! is a [`Derivation`], a proven [`Rejection`] that points at the fault, or a [`Doubt`].
//!
//! ```
//! use hrg_psr::{Graph, Parser, Verdict};
//!
//! let parser = Parser::from_ron(r#"Grammar(start: "Z", rules: {
//!     "tree": "Z() -> T(x)",
//!     "child": "T(y) -> T(y) e(y, z) T(z)",
//!     "leaf": "T(y) ->",
//! })"#)?;
//! let graph: Graph = "e(1, 2) e(1, 3) e(2, 4)".parse()?;
//! let Verdict::Accepted(derivation) = parser.parse(&graph).verdict else { panic!() };
//! assert!(derivation.verify(parser.grammar(), &graph).is_ok());
//! # Ok::<(), hrg_psr::Diagnostic>(())
//! ```
//!
//! Where the grammar allows it, that is the work of a *predictive shift-reduce* (PSR) parser, in
//! linear time. Any other grammar goes to the *general* engine. [`Parser::check`] tells which, and
//! explains each *conflict* that stands in the way of PSR.

mod backtrack;
mod bits;
mod check;
mod choice;
mod contextual;
pub mod editor;
mod engines;
mod facts;
mod fuel;
mod generator;
mod input;
mod live;
mod mend;
mod outcome;
mod parser;
mod prepared;
mod psr;
mod shape;
mod suggestions;
mod tentacles;
mod trace;
mod versions;

pub use check::{
    CheckError, Clash, Conflict, Example, Forecast, ItemInfo, Report, StateInfo, Summary,
    TransitionInfo, TriggerInfo,
};
pub use generator::StateId;
#[doc(no_inline)]
pub use hrg_core::{
    Cancel, Derivation, Diagnostic, Doubt, EdgeId, Expected, Fault, Fragment, Fragment as Part,
    Grammar, GrammarBuilder, Graph, GraphBuilder, Limit, Limits, Mend, Names, NodeId, Place,
    Rejection, RuleId, Step, StepId, SymbolId, Verdict,
};
pub use outcome::{Engine, Options, Outcome};
pub use parser::{Parser, Scratch};
pub use suggestions::Suggestion;
pub use trace::Move;
