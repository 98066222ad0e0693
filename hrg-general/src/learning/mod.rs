//! Rules and weights from examples.

mod elimination;
mod estimate;
mod extract;
mod rule_counts;
mod shape;

pub use estimate::{Estimate, Expectation};
pub use extract::{Lexicon, Typing};
pub use rule_counts::RuleCounts;
