//! Lines of JSON.

use std::io::Write;

pub use hrg_report::json::{derivation, graph, report};
use serde::Serialize;

use crate::problem::Problem;

pub fn write_line(out: &mut dyn Write, value: &impl Serialize) -> Result<(), Problem> {
    let mut buffered = std::io::BufWriter::new(out);
    serde_json::to_writer(&mut buffered, value)?;
    writeln!(buffered)?;
    Ok(buffered.flush()?)
}
