//! The methods that need no PSR parser, and what else works for every grammar: forests, weights and
//! learning. Which of them runs, and for how long, is up to `hrg-engine`.
//!
//! | Method | What it does | It can |
//! |---|---|---|
//! | [`Folding`] | Replaces pieces of the graph by single edges, where a proof shows that safe | accept and reject |
//! | [`LiveFolding`] | Folds a graph again after an edit | accept and reject |
//! | [`ChartParser`] | Finds every derivation from the bottom up | decide any graph, given time |
//! | [`Descent`] | Looks for one derivation from the top down | accept |
//! | [`Repairer`] | Mends the derivation of an earlier version | accept |
//! | [`Cutter`] | Leaves a contextual grammar's work to a plain one | accept, and often reject |
//! | [`flows`] | Puts loops and branches into the derivation of a flow | accept |

mod contextual;
mod derived;
mod descent;
pub mod flows;
mod folding;
mod forest;
mod learning;
mod repair;
mod set;
mod steps;
mod walk;

pub use contextual::Cutter;
pub use descent::Descent;
pub use folding::{FoldCache, FoldInput, Folding, Lease, LiveFolding};
pub use forest::{Best, ChartParser, Forest, Semiring, Way, Weighted};
pub use learning::{Estimate, Expectation, Lexicon, RuleCounts, Typing};
pub use repair::{Completer, Repairer};
