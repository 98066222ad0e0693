//! What must hold for any bytes. Each function panics if it does not.

pub mod diagrams;
pub mod generator;
pub mod graphs;
pub mod strings;

use std::time::Duration;

use hrg_core::{Diagnostic, Limits};

/// Tight, so that a run is short and the limits are reached too.
fn limits() -> Limits {
    let mut limits = Limits::default();
    limits.time = Some(Duration::from_millis(50));
    (limits.memory, limits.size) = (32 << 20, 1 << 20);
    (limits.edges, limits.depth, limits.states) = (2000, 100, 200);
    limits
}

fn assert_points_into(text: &str, diagnostic: &Diagnostic) {
    let is_inside = diagnostic.span.clone().is_none_or(|span| text.get(span).is_some());
    assert!(is_inside && !diagnostic.message.is_empty(), "{diagnostic:?}");
}

/// Decodes and reads a file. An error has to point into its text.
fn read<T>(bytes: &[u8], reader: impl FnOnce(&str) -> Result<T, Diagnostic>) -> Option<T> {
    let (text, result) = match hrg_core::decode(bytes.to_vec(), None) {
        Ok(text) => {
            let result = reader(&text);
            (text, result)
        }
        Err(fault) => (fault.0, Err(fault.1)),
    };
    result.inspect_err(|error| assert_points_into(&text, error)).ok()
}
