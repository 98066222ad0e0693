//! The general engine, which is exact for every grammar, and what else works for every grammar:
//! forests, weights and learning.

mod contextual;
mod descent;
mod forest;
mod general;
mod incidence;
mod learning;
mod marked;
mod reduction;
mod repair;
mod set;
mod spelling;
mod steps;
mod turns;
mod walk;

pub use contextual::Cutter;
pub use forest::{Best, ChartParser, Forest, Semiring, Weighted};
pub use general::{General, Outlook};
pub use learning::{Estimate, Expectation, Lexicon, Tally};
