//! The inputs, baselines and instruments of the benchmarks.

pub mod baseline;
pub mod edits;
pub mod graphs;
pub mod process;
pub mod sentences;
pub mod strings;
