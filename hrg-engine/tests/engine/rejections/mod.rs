//! No rejection is replayed, nor is the answer to an edit. And the engines cover for each other, so
//! each is held to its word alone.

mod chart;
mod contextual;
mod edits;
mod facts;
mod folds;
mod psr;
mod samples;
