//! Parsing by a graph grammar.

mod answer;
mod outline;
mod study;

pub(crate) use answer::Answer;
pub use outline::write_outline;
pub(crate) use study::Method;
