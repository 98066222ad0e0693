//! The files that a command loads and writes.

use std::fs;
use std::path::Path;

use hrg::{Limits, Parser, Problem};

use crate::console::warn;
use crate::watchdog::watched;

/// Reads a grammar, and prints its warnings.
pub fn grammar(path: &Path, limits: &Limits) -> Result<Parser, Problem> {
    let load = || Parser::load_with(path, limits);
    // Somebody may be typing it.
    let parser = if path.is_file() { watched("reading the grammar", limits, load) } else { load() };
    parser.inspect(|parser| warn(parser.remarks()))
}

/// Writes a file whole or not at all.
pub fn write(path: &Path, content: &str) -> Result<(), Problem> {
    // A link is followed, and a device or a pipe cannot be replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let written = if target.exists() && !target.is_file() {
        fs::write(path, content)
    } else {
        let draft = target.with_file_name(format!(".hrg-{}.tmp", std::process::id()));
        let moved = fs::write(&draft, content).and_then(|()| fs::rename(&draft, &target));
        moved.inspect_err(|_| drop(fs::remove_file(&draft)))
    };
    written.map_err(|error| Problem::of_file("write", path, &error))
}
