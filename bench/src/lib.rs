//! The inputs of the benchmarks.

pub mod graphs;
pub mod strings;
