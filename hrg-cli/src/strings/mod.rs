//! `hrg check`, for string grammars and pushdown automata.

mod check;
mod classes;

pub use check::check;
pub use classes::Analysis;
