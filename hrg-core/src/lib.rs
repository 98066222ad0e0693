//! Hypergraphs, hyperedge replacement (HR) grammars and their derivations.
//!
//! The words are those of Drewes, Hoffmann and Minas, *Formalization and Correctness of
//! Predictive Shift-Reduce Parsers for Graph Grammars based on Hyperedge Replacement*:
//!
//! - A [`Graph`] has *nodes* and labelled *edges*. An edge is attached to any number of nodes, to
//!   each by a *tentacle*.
//! - A [`Literal`] is an edge in a rule: a *symbol* and some of the rule's nodes.
//! - A [`Rule`] replaces one *nonterminal* literal by a sequence of literals.
//! - A [`Renaming`] maps a rule's nodes, one to one, to other nodes.
//! - A [`Derivation`] is a tree of *steps*, each a rule under a renaming.
//!
//! ```
//! use hrg_core::{Grammar, Graph};
//!
//! let grammar = Grammar::from_ron(r#"Grammar(start: "Z", rules: {
//!     "tree": "Z() -> T(x)",
//!     "child": "T(y) -> T(y) e(y, z) T(z)",
//!     "leaf": "T(y) ->",
//! })"#)?;
//! let graph: Graph = "e(1, 2) e(1, 3)".parse()?;
//! assert_eq!((grammar.rules().len(), graph.node_count()), (3, 3));
//! # Ok::<(), hrg_core::Diagnostic>(())
//! ```

mod bits;
pub mod colours;
mod conditions;
mod cores;
mod count;
mod degrees;
mod derivation;
mod diagnostic;
#[doc(hidden)]
pub mod english;
mod fault;
mod grammar;
mod graph;
mod ids;
mod limits;
mod lists;
mod mend;
mod names;
mod ports;
mod prefetch;
mod reading;
mod renaming;
mod ron_text;
mod scanner;
pub mod shapes;
mod source;
mod tree;
mod verdict;
mod verify;
mod wording;

pub use bits::Bits;
pub use colours::scramble;
pub use conditions::{Ban, ConditionId, Review, roots};
#[doc(hidden)]
pub use cores::{is_shared, pipeline, side_by_side};
pub use count::Count;
pub use degrees::{Degree, Tentacle};
pub use derivation::{Derivation, Step};
pub use diagnostic::{Diagnostic, Span};
pub use fault::{Expected, Fault, HANDFUL, Link, MOST_FAULTS, Place, Rejection};
pub use grammar::{
    Base, FlowRole, Grammar, GrammarBuilder, Literal, PlainBuilder, PlainLiteral, Rule, Shape,
    Skeleton, Slot, SlotId, Subgrammar, Symbol, Unbuilt, Word, WordKind, with_comments_of,
    with_order, with_weights, words,
};
#[doc(hidden)]
pub use graph::repeats;
pub use graph::{Graph, GraphBuilder};
pub use ids::{EdgeId, LabelId, NodeId, RuleId, RuleNode, StepId, SymbolId};
pub use limits::{Budget, Cancel, Limit, Limits, Progress};
pub use lists::Lists;
pub use mend::Mend;
pub use names::{Look, Names};
pub use ports::{End, Port, PortSide, Ports};
#[doc(hidden)]
pub use prefetch::prefetch;
pub use reading::{Labels, Marking, Notation, Reading, Sorting};
pub use renaming::Renaming;
#[doc(hidden)]
pub use ron_text::read_ron;
pub use scanner::Quoted;
pub use source::decode;
#[doc(hidden)]
pub use source::decode_with_note;
pub use tree::{Canonical, FlatTree, FlowBox, ItemId, ItemKind, Order, compare_names};
pub use verdict::{Doubt, Pieces, Verdict};
pub use verify::InvalidDerivation;
