//! Graphs, derivations and reports in the forms that hrg's command line and web package share.
//!
//! ```
//! let parser = hrg_psr::Parser::from_ron(r#"Grammar(start: "Z", rules: {
//!     "edge": "Z() -> e(x, y)",
//! })"#)?;
//! let graph = "e(a, b)".parse()?;
//! let outcome = parser.parse(&graph);
//! let steps = hrg_report::json::derivation(outcome.derivation().unwrap(), parser.grammar(), &graph);
//! assert_eq!(
//!     serde_json::to_string(&steps)?,
//!     r#"[{"rule":"edge","nodes":{"x":"a","y":"b"},"edges":[0],"children":[]}]"#,
//! );
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod json;
pub mod outline;

use hrg_core::Graph;
use hrg_psr::Report;
use itertools::Itertools;

/// The numbers of items and of transitions in a report's automaton.
pub fn sizes(report: &Report) -> (usize, usize) {
    let states = report.states.iter();
    states.fold((0, 0), |(items, transitions), state| {
        (items + state.items.len(), transitions + state.transitions.len())
    })
}

/// A graph's `.graph` text on one line.
pub fn one_line(graph: &Graph) -> String {
    graph.to_string().lines().join(" ")
}
