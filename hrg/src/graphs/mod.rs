//! Parsing by a graph grammar.

mod answer;
mod outline;
mod review;
mod study;
mod weighing;

pub(crate) use answer::Answer;
#[cfg(feature = "typescript")]
pub(crate) use answer::Derived;
pub use outline::write_outline;
pub(crate) use study::{Method, named_engine};
