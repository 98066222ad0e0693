//! The files that a command loads and writes.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use hrg::{Limits, Parser, Problem};
use same_file::{Handle, is_same_file};

use crate::console::warn;
use crate::watchdog::watched;

/// Reads a grammar, and prints its warnings.
pub fn grammar(path: &Path, limits: &Limits) -> Result<Parser, Problem> {
    grammar_quietly(path, limits).inspect(|parser| warn(parser.remarks()))
}

/// Reads a grammar, and leaves its warnings to the caller.
pub fn grammar_quietly(path: &Path, limits: &Limits) -> Result<Parser, Problem> {
    let load = || Parser::load_with(path, limits);
    // Somebody may be typing it.
    if path.is_file() { watched("reading the grammar", limits, load) } else { load() }
}

/// Fails if one of the `outputs` is one of the `inputs`, or another output, under any name.
pub fn keep_apart<'a>(
    outputs: impl Iterator<Item = &'a Path> + Clone,
    inputs: impl Iterator<Item = &'a Path> + Clone,
) -> Result<(), Problem> {
    for (at, output) in outputs.clone().enumerate().filter(|(_, it)| it.is_file() || !it.exists()) {
        let is_same = |other: &Path| match other.to_str() {
            Some("-") => {
                Handle::stdin().ok().is_some_and(|it| Handle::from_path(output).ok() == Some(it))
            }
            // Opening a pipe would wait for its writer.
            _ => other.is_file() && is_same_file(other, output).unwrap_or(false),
        };
        let role = match inputs.clone().any(is_same) {
            true => "an input",
            false if outputs.clone().take(at).any(|it| it == output || is_same(it)) => {
                "another output"
            }
            false => continue,
        };
        let problem =
            Problem::new(format!("`{}` is {role} too, and would be lost", output.display()));
        return Err(problem.help("write to another file"));
    }
    Ok(())
}

/// Writes a file whole or not at all. One that is replaced keeps its mode.
pub fn write(path: &Path, content: &str) -> Result<(), Problem> {
    // A link is followed, and a device or a pipe cannot be replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let written = if target.exists() && !target.is_file() {
        fs::write(path, content)
    } else {
        let draft = target.with_file_name(format!(".hrg-{}.tmp", std::process::id()));
        let moved = File::create(&draft).and_then(|mut file| {
            // The mode comes first, so that what was private is never readable.
            if let Ok(old) = fs::metadata(&target) {
                file.set_permissions(old.permissions())?;
            }
            file.write_all(content.as_bytes())?;
            fs::rename(&draft, &target)
        });
        moved.inspect_err(|_| drop(fs::remove_file(&draft)))
    };
    written.map_err(|error| Problem::of_file("write", path, &error))
}
