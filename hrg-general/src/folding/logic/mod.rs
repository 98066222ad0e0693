//! Reasoning about graphs of a few dozen edges. Nothing here sees the input.

mod chart;
mod fact;
mod gaps;
mod item;
mod lemmas;
mod occurrence;
mod prover;
mod rules;
mod subject;
mod template;
#[cfg(test)]
mod tests;

pub use crate::set::Set;
pub use chart::Exhausted;
pub use fact::{Fact, Kind, Literal, MOST_TENTACLES, Tentacle, Term};
pub use occurrence::{LARGEST_FORM, Occurrence};
pub use prover::{Finding, MOST_WORK, Prover};
pub use rules::Rules;
pub use subject::Subject;
pub use template::{Part, Template};
