//! The commands, for graph grammars.

mod check;
mod convert;
mod html;
mod input;
mod json;
mod parse;
mod tree;

pub use check::{check, counted};
pub use convert::{convert, write_graph};
use hrg_core::Grammar;
pub use input::Input;
pub use json::write_line;
pub use parse::parse;

use crate::console::say;
use crate::problem::Problem;
use crate::source::Source;

/// Reads a `.ron` grammar, and prints its warnings.
pub fn read_grammar(source: &Source) -> Result<Grammar, Problem> {
    let grammar = Grammar::from_ron(&source.text).map_err(|error| source.error(&error))?;
    say(&source.remarks("warning", grammar.warnings()));
    Ok(grammar)
}
