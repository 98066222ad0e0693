//! From a path or from bytes to a text.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use hrg_core::{Limit, Limits};

use crate::problem::{Problem, Severity};
use crate::source::Source;

/// A pipe gets at least this long, so that a tight limit does not end a read that is not blocked.
const GRACE: Duration = Duration::from_millis(400);

/// The bytes of a file, or of standard input for `-`.
pub(crate) fn read(path: &Path, limits: &Limits) -> Result<Vec<u8>, Problem> {
    let past = |limit: Limit| Source::new(path.to_string_lossy(), "").error(&limit.into());
    // Somebody who types gets all the time that they need.
    let may_block = if path == "-" { !io::stdin().is_terminal() } else { !path.is_file() };
    let read = match limits.time.zip(limits.time_left()).filter(|_| may_block) {
        Some((time, left)) => {
            // A read cannot be broken off, so one that never ends is left to its thread.
            let ((sender, result), own, most) = (mpsc::channel(), path.to_owned(), limits.size);
            match thread::Builder::new().spawn(move || sender.send(at_most(&own, most))) {
                Ok(_) => {
                    result.recv_timeout(left.max(GRACE)).map_err(|_| past(Limit::Time(time)))?
                }
                Err(_) => at_most(path, limits.size),
            }
        }
        None => at_most(path, limits.size),
    };
    let bytes = read.map_err(|error| Problem::of_file("read", path, &error))?;
    bytes.ok_or_else(|| past(Limit::Size(limits.size)))
}

/// `None` if it has more bytes than that.
fn at_most(path: &Path, most: usize) -> io::Result<Option<Vec<u8>>> {
    let (reader, size): (Box<dyn Read>, u64) = match path.to_str() {
        Some("-") => (Box::new(io::stdin()), 0),
        _ => (Box::new(File::open(path)?), fs::metadata(path)?.len()),
    };
    if size > most as u64 {
        return Ok(None);
    }
    let mut bytes = Vec::with_capacity(size as usize + 1);
    reader.take((most as u64).saturating_add(1)).read_to_end(&mut bytes)?;
    Ok((bytes.len() <= most).then_some(bytes))
}

/// The text of a file in any common encoding, with a note if that was a doubtful guess.
pub(crate) fn decode(name: &str, bytes: Vec<u8>) -> Result<(Source, Option<Problem>), Problem> {
    match hrg_core::decode_with_note(bytes, None) {
        Ok((text, note)) => {
            let source = Source::new(name, text);
            let note = note.map(|note| source.error(&note).with_severity(Severity::Note));
            Ok((source, note))
        }
        Err(fault) => Err(Source::new(name, fault.0).error(&fault.1)),
    }
}

/// A text that is decoded already, with a byte-order mark to overrule a charset that it declares.
pub(crate) fn marked(text: &str) -> Vec<u8> {
    format!("\u{feff}{}", text.trim_start_matches('\u{feff}')).into()
}

/// In lower case.
#[cfg(feature = "strings")]
pub(crate) fn extension(name: impl AsRef<Path>) -> String {
    name.as_ref().extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

impl Source {
    /// The text of a file in any common encoding.
    pub fn read(path: &Path, limits: &Limits) -> Result<Self, Problem> {
        Ok(decode(&path.to_string_lossy(), read(path, limits)?)?.0)
    }
}

impl Problem {
    /// A failure to do what `verb` says to a file.
    pub fn of_file(verb: &str, path: &Path, error: &io::Error) -> Self {
        let cause = error.to_string();
        let cause = cause.split(" (os error").next().unwrap_or_default().to_lowercase();
        Self::new(format!("cannot {verb} `{}`: {cause}", path.display()))
    }
}
