//! The grammars that are built into the binary.

use std::io::Write;

pub use hrg_grammars::Shipped;

use crate::problem::{Problem, Status};

pub fn advice(name: &str) -> String {
    match Shipped::closest(name) {
        Some(known) => format!("did you mean the shipped grammar `{}`?", known.name()),
        None => "`hrg grammars` lists the shipped grammars".to_owned(),
    }
}

/// `hrg grammars`
pub fn run(name: Option<&str>, out: &mut dyn Write) -> Result<Status, Problem> {
    match name {
        Some(name) => {
            let unknown =
                || Problem::new(format!("no shipped grammar is named `{name}`")).help(advice(name));
            write!(out, "{}", Shipped::find(name).ok_or_else(unknown)?.text)?;
        }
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
