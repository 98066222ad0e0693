//! Checks diagrams, graphs and strings against grammars, and says what is wrong and where.
//!
//! ```
//! # #[cfg(feature = "diagrams")] {
//! let parser = hrg::Parser::load("bare-trees")?;
//! let input = parser.read_text("digraph { boss -> ann -> bob; boss -> bob }")?;
//! let report = parser.parse(&input)?;
//! assert_eq!(report.verdict(), hrg::Verdict::Rejected);
//! println!("{report}");
//! # }
//! # Ok::<(), hrg::Problem>(())
//! ```
//!
//! - A [`Parser`] holds a grammar: a shipped one, a file, or a text.
//! - An [`Input`] is one graph, diagram or string, read from a file or built in memory.
//! - A [`Report`] has the [`Verdict`], with the derivation or the [`Fault`]s. The text, the JSON and
//!   the picture are all made from it.
//! - A [`Session`] reads and parses under [`Options`], and keeps its memory for the next input.
//! - A [`LiveDiagram`] or a [`LiveGraph`] is kept from edit to edit, and parses only what changes.
//! - [`Parser::check`] gives the [`Analysis`](check::Analysis) of a grammar.
//! - A [`Problem`] is what keeps a grammar or an input from being read, or a remark on one.
//!
//! # Features
//!
//! All are on by default: `diagrams` reads other tools' files, `pictures` draws SVG, `strings`
//! parses by string grammars, and `workbench` serves those who write grammars.
//!
//! # Calls that may be slow
//!
//! Reading is about linear in the file. A grammar is analysed by its first parse, or earlier by
//! [`Parser::prepare`]. That, [`Session::parse`] and [`Session::suggestions`] can take long on a
//! hard grammar, so each stops at [`Limits::time`] and when [`Limits::cancel`] is raised.

mod bases;
pub mod check;
#[cfg(feature = "diagrams")]
mod contents;
#[cfg(feature = "workbench")]
pub mod draft;
mod engine;
mod exchange;
mod fault;
mod files;
#[cfg(feature = "diagrams")]
mod found;
mod graphs;
mod input;
pub mod json;
pub mod learning;
mod live;
mod options;
pub mod outline;
#[doc(hidden)]
pub mod parallel;
mod parser;
mod payload;
mod problem;
mod read;
mod report;
mod session;
mod source;
#[cfg(feature = "strings")]
pub mod strings;
mod style;
#[cfg(feature = "workbench")]
pub mod testing;
pub mod tree;
#[cfg(feature = "workbench")]
mod types;
#[cfg(feature = "typescript")]
mod typescript;
mod verdict;

#[cfg(feature = "diagrams")]
pub use contents::{Contents, Page};
pub use engine::Engine;
pub use exchange::{Link, Vertex};
pub use fault::{Fault, Place};
#[cfg(feature = "diagrams")]
pub use found::Found;
#[doc(no_inline)]
pub use hrg_core::{
    Cancel, Count, Derivation, Diagnostic, EdgeId, Grammar, Graph, GraphBuilder, Labels, Limit,
    Limits, Mend, NodeId, Port, Ports, Progress, Reading, Rejection, Rule, RuleId, Sorting, Span,
    Symbol, SymbolId,
};
#[doc(no_inline)]
pub use hrg_diagram::{
    Arrow, ArrowDraft, BoxDraft, Diagram, DiagramBuilder, Drawable, DrawnGraph, Element,
    Kind as DiagramKind, Stroke,
};
#[cfg(feature = "diagrams")]
#[doc(no_inline)]
pub use hrg_diagram::{Format, to_dot, to_penman};
#[doc(no_inline)]
pub use hrg_engine::{Route, Scratch, Stats, Suggestion};
#[doc(no_inline)]
pub use hrg_general::{Forest, Semiring, Way, Weighted};
#[doc(no_inline)]
pub use hrg_grammars::Shipped;
pub use input::{Input, OwnId};
pub use live::{
    Changes, DiagramEdit, GraphEdit, Live, LiveDiagram, LiveGraph, LiveStep, Model, NewSpot, Offer,
    OwnEnd, Prospect, Spot, StepKey,
};
pub use options::Options;
pub use parser::Parser;
pub use problem::{Problem, Severity};
pub use report::Report;
pub use session::Session;
pub use source::{Range, Source};
#[cfg(feature = "typescript")]
pub use typescript::{declaration, typescript};
pub use verdict::Verdict;

/// The pieces of a report's text, for a front end that prints more.
pub mod text {
    pub use hrg_core::english::counted;

    pub use crate::problem::remarks;
    pub use crate::style::{Palette, Tone, visible};
}

/// Pictures of graphs and rules, as SVG. That of a parse is [`Report::picture`].
#[cfg(feature = "pictures")]
pub mod picture {
    pub use hrg_diagram::picture::{Digraph, DigraphNode, Mark, Picture, escaped, graph, rule};
}
