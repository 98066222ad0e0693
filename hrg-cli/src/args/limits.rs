//! The flags that set limits.

use std::time::Duration;

use clap::Args;
use hrg::{Limit, Limits, Problem};

const MIB: usize = 1 << 20;

#[derive(Debug, Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitArgs {
    /// The time for one input
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds, default_value = "30")]
    timeout: Duration,
    /// The memory for one parse's charts, stacks and forests
    #[arg(long, global = true, value_name = "MIB", default_value_t = Limits::default().memory / MIB)]
    max_memory: usize,
    /// The size of a file, also once it is decompressed
    #[arg(long, global = true, value_name = "MIB", default_value_t = Limits::default().size / MIB)]
    max_size: usize,
    /// The edges of a graph, or the tokens of a text
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().edges)]
    max_edges: usize,
    /// How deeply a file may be nested
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().depth)]
    max_depth: usize,
    /// The states of an automaton
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().states)]
    max_states: usize,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse::<f64>().ok().filter(|seconds| *seconds >= 0.0);
    seconds
        .map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        .ok_or("expected a number of seconds, such as 0.5".to_owned())
}

impl LimitArgs {
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.time = Some(self.timeout);
        limits.memory = self.max_memory.saturating_mul(MIB);
        limits.size = self.max_size.saturating_mul(MIB);
        // Ids are 32 bits wide.
        limits.edges = self.max_edges.min(1 << 29);
        limits.depth = self.max_depth;
        limits.states = self.max_states;
        limits
    }
}

/// The problem, with the flag that raises its limit.
pub fn advised(problem: Problem) -> Problem {
    match problem.diagnostic().limit.and_then(advice) {
        Some(advice) => problem.help(advice),
        None => problem,
    }
}

/// Which flag raises a limit.
pub fn advice(limit: Limit) -> Option<String> {
    let flag = match limit {
        Limit::Time(_) => "--timeout",
        Limit::Memory(_) => "--max-memory",
        Limit::Size(_) => "--max-size",
        Limit::Edges(_) => "--max-edges",
        Limit::Depth(_) => "--max-depth",
        Limit::States(_) => "--max-states",
        _ => return None,
    };
    Some(format!("raise it with {flag}"))
}
