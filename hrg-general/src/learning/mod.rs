//! Rules and weights from examples.

mod elimination;
mod estimate;
mod extract;
mod rule_counts;

pub use estimate::{Estimate, Expectation};
pub use extract::Lexicon;
pub use rule_counts::RuleCounts;
