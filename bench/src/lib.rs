//! The inputs of the benchmarks.

pub mod graphs;
