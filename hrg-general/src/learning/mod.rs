//! Rules and weights from examples.

mod elimination;
mod estimate;
mod extract;
mod tally;

pub use estimate::{Estimate, Expectation};
pub use extract::Lexicon;
pub use tally::Tally;
