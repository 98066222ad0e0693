//! The grammars that are built into the binary.

use std::io::Write;

use hrg::{Parser, Problem, Shipped};

use crate::status::Status;

/// `hrg grammars`
pub fn run(name: Option<&str>, out: &mut dyn Write) -> Result<Status, Problem> {
    match name {
        Some(name) => write!(out, "{}", Parser::shipped_source(name)?.text())?,
        None => {
            let width =
                Shipped::all().iter().map(|shipped| shipped.name().len()).max().unwrap_or(0);
            for shipped in Shipped::all() {
                writeln!(out, "{:width$}  {}", shipped.name(), shipped.summary())?;
            }
        }
    }
    Ok(Status::Success)
}
