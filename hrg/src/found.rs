//! Files that were come across, and may hold any number of diagrams of any kind.

use std::path::Path;

use hrg_core::Grammar;
use hrg_diagram::{Diagram, Format, Kind};

use crate::input::Input;
use crate::options::Options;
use crate::parser::Parser;
use crate::problem::Problem;
use crate::{files, read};

/// What a file holds for a grammar.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Found {
    /// Each diagram of a kind that the grammar is for. There may be none.
    pub pages: Vec<Result<Input, Problem>>,
    /// How many diagrams of other kinds it has.
    pub passed_over: usize,
}

impl Parser {
    /// Reads the diagrams in a file that a graph grammar is for, by its `kinds` under `labels:`.
    pub fn read_found(&self, path: impl AsRef<Path>, options: &Options) -> Found {
        let found = self.try_read_found(path.as_ref(), options);
        found.unwrap_or_else(|problem| Found { pages: vec![Err(problem)], passed_over: 0 })
    }

    fn try_read_found(&self, path: &Path, options: &Options) -> Result<Found, Problem> {
        let (grammar, name) = (self.grammar()?, path.to_string_lossy());
        let bytes = files::read(path, &options.limits)?;
        let Some(format) = Format::detect(Some(&name), &bytes) else {
            return Ok(Found { pages: self.read_bytes(&name, bytes, options), passed_over: 0 });
        };
        let only_kind = match format {
            Format::Bpmn => Some(Kind::Bpmn),
            Format::Penman => Some(Kind::Penman),
            _ => None,
        };
        let file = match read::File::open(&name, bytes, format, options) {
            Err(_) if only_kind.is_some_and(|kind| !is_for(grammar, kind)) => {
                return Ok(Found { pages: Vec::new(), passed_over: 1 });
            }
            file => file?,
        };
        let count = file.pages.len();
        let chosen: Vec<_> =
            (0..count).filter(|&at| is_for(grammar, file.pages.kind(at))).collect();
        let reading = |diagram: Diagram| diagram.into_graph(Some(grammar), &options.limits);
        let pages = file.read(&chosen, count > 1 || only_kind.is_some(), &[], options, reading);
        Ok(Found { pages, passed_over: count - chosen.len() })
    }
}

fn is_for(grammar: &Grammar, kind: Kind) -> bool {
    use hrg_core::Notation;
    let notation = match kind {
        Kind::Flowchart => Notation::Flowchart,
        Kind::StateMachine => Notation::States,
        Kind::Bpmn => Notation::Bpmn,
        Kind::Penman => Notation::Penman,
        _ => return false,
    };
    match &grammar.labels().kinds[..] {
        [] => notation == Notation::Flowchart,
        kinds => kinds.contains(&notation),
    }
}
