//! What a file holds, before any grammar reads it.

use hrg_diagram::{Format, Kind};

use crate::options::Options;
use crate::parser::Parser;
use crate::problem::Problem;
use crate::source::Source;
use crate::{files, read};

/// The text of a file, and its pages.
#[derive(Debug)]
#[non_exhaustive]
pub struct Contents {
    /// Of a gzipped file or a picture, the text inside it.
    pub source: Source,
    /// A `.graph` file has none, and neither has a text with an error that hides them.
    pub pages: Vec<Page>,
}

/// One diagram of a file.
#[derive(Debug)]
#[non_exhaustive]
pub struct Page {
    /// It may be empty.
    pub name: String,
    kind: Kind,
}

impl Contents {
    /// Opens the content of a file with this name. It fails only if that holds no text.
    pub fn open(name: &str, bytes: Vec<u8>, options: &Options) -> Result<Self, Problem> {
        let Some(format) = Format::detect(Some(name), &bytes) else {
            return Ok(Self { source: files::decode(name, bytes)?.0, pages: Vec::new() });
        };
        match read::File::open(name, bytes, format, options) {
            Ok(read::File { source, pages }) => {
                let page = |at| Page { name: pages.name(at).to_owned(), kind: pages.kind(at) };
                Ok(Self { source, pages: (0..pages.len()).map(page).collect() })
            }
            Err(problem) => match problem.file().filter(|source| !source.text().is_empty()) {
                Some(source) => Ok(Self { source: source.clone(), pages: Vec::new() }),
                None => Err(problem),
            },
        }
    }
}

impl Page {
    /// Whether a grammar is for diagrams of its kind, by its `kinds` under `labels:`.
    pub fn suits(&self, parser: &Parser) -> bool {
        parser.grammar().is_ok_and(|grammar| read::is_for(grammar, self.kind))
    }
}
