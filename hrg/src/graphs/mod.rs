//! Parsing by a graph grammar.

mod answer;
mod review;
mod study;
mod trees;
mod weighing;

pub(crate) use answer::Answer;
#[cfg(feature = "typescript")]
pub(crate) use answer::Derived;
pub(crate) use study::Method;
pub(crate) use trees::Planter;
