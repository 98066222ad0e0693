//! Files that were come across, and may hold any number of diagrams of any kind.

use std::path::Path;

use hrg_diagram::{Diagram, Format, Kind};

use crate::input::Input;
use crate::options::Options;
use crate::parser::Parser;
use crate::problem::Problem;
use crate::{files, read};

/// What a file holds for some grammars.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Found {
    /// Each diagram of a kind that one of the grammars is for. There may be none.
    pub pages: Vec<Result<Input, Problem>>,
    /// For each of those, the position of its grammar.
    pub parsers: Vec<usize>,
    /// How many diagrams of other kinds it has.
    pub passed_over: usize,
}

impl Parser {
    /// Reads the diagrams in a file that a graph grammar is for, by its `kinds` under `labels:`.
    pub fn read_found(&self, path: impl AsRef<Path>, options: &Options) -> Found {
        Found::read(path, &[self], options)
    }
}

impl Found {
    /// Reads each diagram in a file as the first of these graph grammars that is for its kind does.
    /// A file that is no diagram goes to the first.
    pub fn read(path: impl AsRef<Path>, parsers: &[&Parser], options: &Options) -> Self {
        let name = path.as_ref().to_string_lossy();
        let bytes = files::read(path.as_ref(), &options.limits);
        let found = bytes.and_then(|bytes| Self::from_bytes(&name, bytes, parsers, options));
        found.unwrap_or_else(|problem| Self::for_first(vec![Err(problem)]))
    }

    /// Reads the text that an editor holds for a file with this name, as [`Self::read`] does.
    pub fn in_text(name: &str, text: &str, parsers: &[&Parser], options: &Options) -> Self {
        let found = Self::from_bytes(name, files::marked(text), parsers, options);
        found.unwrap_or_else(|problem| Self::for_first(vec![Err(problem)]))
    }

    fn for_first(pages: Vec<Result<Input, Problem>>) -> Self {
        Self { parsers: vec![0; pages.len()], pages, passed_over: 0 }
    }

    fn from_bytes(
        name: &str,
        bytes: Vec<u8>,
        parsers: &[&Parser],
        options: &Options,
    ) -> Result<Self, Problem> {
        let grammars = parsers.iter().map(|it| it.grammar()).collect::<Result<Vec<_>, _>>()?;
        let choose = |kind| grammars.iter().position(|grammar| read::is_for(grammar, kind));
        let Some(format) = Format::detect(Some(name), &bytes) else {
            let pages = parsers.first().map(|first| first.read_bytes(name, bytes, options));
            return Ok(Self::for_first(pages.unwrap_or_default()));
        };
        let only_kind = match format {
            Format::Bpmn => Some(Kind::Bpmn),
            Format::Penman => Some(Kind::Penman),
            _ => None,
        };
        let file = match read::File::open(name, bytes, format, options) {
            Err(_) if only_kind.is_some_and(|kind| choose(kind).is_none()) => {
                return Ok(Self { passed_over: 1, ..Self::default() });
            }
            file => file?,
        };
        let count = file.pages.len();
        let (chosen, mut parsers): (Vec<_>, Vec<_>) =
            (0..count).filter_map(|at| Some((at, choose(file.pages.kind(at))?))).unzip();
        let reading = |diagram: Diagram| {
            let grammar = choose(diagram.kind()).map(|at| grammars[at]);
            diagram.into_graph(grammar, &options.limits)
        };
        let pages = file.read(&chosen, count > 1 || only_kind.is_some(), &[], options, reading);
        parsers.truncate(pages.len());
        Ok(Self { pages, parsers, passed_over: count - chosen.len() })
    }
}
