//! The text of a `.ron` grammar as an editor sees it: with its comments, and perhaps half written.

mod reorder;
mod slips;
mod tokens;
mod words;

pub use reorder::{with_comments_of, with_order};
pub(super) use slips::read_past_slips;
pub use words::{Word, WordKind, words};
