//! Picking one of several diagrams in a file.

use hrg_core::Diagnostic;

use crate::Diagram;
use crate::text::{brief, some_of};

/// The diagrams of a file, and the one to read.
pub(crate) struct Pages {
    names: Vec<String>,
    pub chosen: usize,
    asked: bool,
}

impl Pages {
    /// A name counts before a number, since a page may be called "2".
    pub fn choose(names: Vec<String>, wanted: Option<&str>) -> Result<Self, Diagnostic> {
        let Some(wanted) = wanted else { return Ok(Self { names, chosen: 0, asked: false }) };
        let by_number =
            || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&n| n < names.len());
        let chosen = (names.iter().position(|name| name == wanted))
            .or_else(by_number)
            .or_else(|| names.iter().position(|name| name.eq_ignore_ascii_case(wanted)));
        match chosen {
            Some(chosen) => Ok(Self { names, chosen, asked: true }),
            None => Err(Diagnostic::new(format!("the file has no page \"{}\"", brief(wanted)))
                .help(format!("it has {}", listed(&names)))),
        }
    }

    /// Records the pages in the diagram that was read, with a note if there was a choice.
    pub fn record(self, mut diagram: Diagram) -> Diagram {
        if self.names.len() > 1 && !self.asked {
            let page = shown(self.chosen, &self.names[self.chosen]);
            let note = Diagnostic::new(format!("read page {page} of {}", self.names.len()))
                .help(format!("pick another with --page: the file has {}", listed(&self.names)));
            diagram.notes.insert(0, note);
        }
        Diagram { pages: self.names, page: self.chosen, ..diagram }
    }
}

fn shown(index: usize, name: &str) -> String {
    match name {
        "" => (index + 1).to_string(),
        _ => format!("{} (\"{}\")", index + 1, brief(name)),
    }
}

fn listed(names: &[String]) -> String {
    some_of(names.iter().enumerate().map(|(index, name)| shown(index, name)))
}
