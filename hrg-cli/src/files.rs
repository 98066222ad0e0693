//! Reading and writing whole files.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use hrg_core::{Limit, Limits};

use crate::problem::Problem;
use crate::source::Source;

/// The bytes of a file, or of standard input for `-`.
pub fn read(path: &Path, limits: &Limits) -> Result<Vec<u8>, Problem> {
    let within_limit = || -> io::Result<Option<Vec<u8>>> {
        let (reader, size): (Box<dyn Read>, u64) = match path.to_str() {
            Some("-") => (Box::new(io::stdin()), 0),
            _ => (Box::new(File::open(path)?), fs::metadata(path)?.len()),
        };
        if size > limits.size as u64 {
            return Ok(None);
        }
        let mut bytes = Vec::with_capacity(size as usize + 1);
        reader.take((limits.size as u64).saturating_add(1)).read_to_end(&mut bytes)?;
        Ok((bytes.len() <= limits.size).then_some(bytes))
    };
    let too_large = || {
        Source::new(path.to_string_lossy(), String::new()).error(&Limit::Size(limits.size).into())
    };
    within_limit().map_err(|error| failure("read", path, &error))?.ok_or_else(too_large)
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
    written.map_err(|error| failure("write", path, &error))
}

fn failure(verb: &str, path: &Path, error: &io::Error) -> Problem {
    let cause = error.to_string();
    let cause = cause.split(" (os error").next().unwrap_or_default().to_lowercase();
    Problem::new(format!("cannot {verb} `{}`: {cause}", path.display()))
}
