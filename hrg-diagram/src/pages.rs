//! The diagrams of one file, each of which can be read on its own.

use std::fmt;
use std::sync::Arc;

use hrg_core::english::{counted, some_of};
use hrg_core::{Diagnostic, Limits};

use crate::contents::Contents;
use crate::text::brief;
use crate::{Diagram, Format, Kind, Paging};

/// A file whose pages are listed, and can be read in any order and from any thread.
///
/// A page is known by its place in the file, counted from 0.
///
/// ```
/// use hrg_core::Limits;
/// use hrg_diagram::{Format, Pages, Paging};
///
/// let (text, limits) = ("digraph one { a -> b } digraph two { c }", Limits::default());
/// let pages = Pages::from_text(text.into(), Format::Dot, Paging::Graphs, &limits)?;
/// assert_eq!(pages.select(Some("all"))?.pages, [0, 1]);
/// assert_eq!((pages.name(1), pages.read(1, &limits)?.boxes().len()), ("two", 1));
/// # Ok::<(), hrg_core::Diagnostic>(())
/// ```
pub struct Pages {
    text: Arc<str>,
    contents: Contents,
}

/// The pages that a user has asked for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Selection {
    /// At least one, in the order of the file.
    pub pages: Vec<usize>,
    /// Whether all pages were meant, so that each answer should name its page.
    pub is_all: bool,
    /// What was left out of the file as a whole, such as its other pages.
    pub notes: Vec<Diagnostic>,
}

impl Pages {
    /// Opens a file, in the charset that it declares if it declares one.
    ///
    /// Also returns the decoded text, to which every span refers. Of a PNG picture or a gzipped
    /// file, that is the text inside it.
    pub fn from_bytes(
        bytes: Vec<u8>,
        format: Format,
        paging: Paging,
        limits: &Limits,
    ) -> (Arc<str>, Result<Self, Diagnostic>) {
        let (text, contents) = Contents::from_bytes(bytes, format, paging, limits);
        let text = Arc::<str>::from(text);
        (text.clone(), contents.map(|contents| Self { text, contents }))
    }

    /// Opens a text.
    pub fn from_text(
        text: Arc<str>,
        format: Format,
        paging: Paging,
        limits: &Limits,
    ) -> Result<Self, Diagnostic> {
        Ok(Self { contents: Contents::from_text(&text, format, paging, limits)?, text })
    }

    /// How many pages there are.
    pub fn len(&self) -> usize {
        self.contents.names.len()
    }

    /// Whether the file is sound but holds no diagram, as most Markdown files and pictures are.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The name of a page, which may be empty.
    pub fn name(&self, page: usize) -> &str {
        &self.contents.names[page]
    }

    /// What a page shows, which is known without reading it.
    pub fn kind(&self, page: usize) -> Kind {
        self.contents.kinds[page]
    }

    /// The pages that a user means by a name, by a number from 1, or by `all`.
    ///
    /// The default is all pages of BPMN, of PENMAN and of [`Paging::Clusters`], and otherwise the
    /// first flowchart. "All" passes over pages of [`Kind::Other`], unless there is nothing else.
    pub fn select(&self, wanted: Option<&str>) -> Result<Selection, Diagnostic> {
        let contents = &self.contents;
        let is_all = match wanted {
            Some(wanted) => wanted == "all" && !contents.names.iter().any(|name| name == "all"),
            None => contents.is_all_wanted,
        };
        if !is_all || self.is_empty() {
            let (page, notes) = contents.choose(wanted)?;
            return Ok(Selection { pages: vec![page], is_all, notes });
        }
        self.select_all(|_| true).map(|selection| Selection { is_all, ..selection })
    }

    /// The pages of the kinds that are wanted or, if there is none, all that can be read.
    pub fn select_all(&self, is_wanted: impl Fn(Kind) -> bool) -> Result<Selection, Diagnostic> {
        let contents = &self.contents;
        if self.is_empty() {
            return self.select(None);
        }
        let rank = |&page: &usize| (self.kind(page) == Kind::Other, !is_wanted(self.kind(page)));
        let best = (0..self.len()).map(|page| rank(&page)).min();
        let (pages, others): (Vec<_>, Vec<_>) =
            (0..self.len()).partition(|page| Some(rank(page)) == best);
        let is_all = self.len() > 1 || contents.is_all_wanted;
        let mut notes = contents.notes.clone();
        if !others.is_empty() {
            let count = counted(others.len(), "diagram");
            let names = some_of(others.iter().map(|&page| contents.shown(page)));
            notes.push(Diagnostic::new(format!("passed over {count} of another kind: {names}")));
        }
        Ok(Selection { pages, is_all, notes })
    }

    /// Reads a page. A fault in one page leaves the others readable.
    ///
    /// # Panics
    /// If there is no such page.
    pub fn read(&self, page: usize, limits: &Limits) -> Result<Diagram, Diagnostic> {
        self.contents.read(&self.text, page, limits)
    }
}

impl fmt::Debug for Pages {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.contents.names.iter()).finish()
    }
}

impl Diagram {
    /// Reads a file, in the charset that it declares if it declares one.
    ///
    /// Also returns the decoded text, to which every span refers.
    pub fn from_bytes(
        bytes: Vec<u8>,
        format: Format,
        page: Option<&str>,
        limits: &Limits,
    ) -> (String, Result<Self, Diagnostic>) {
        let (text, contents) = Contents::from_bytes(bytes, format, Paging::Graphs, limits);
        let diagram = contents.and_then(|contents| contents.read_one(&text, page, limits));
        (text, diagram)
    }

    /// Reads a text. Of several diagrams in it, `page` picks one by its name or by its number,
    /// counted from 1; the default is the first. [`Pages`] reads them all.
    pub fn from_text(
        text: &str,
        format: Format,
        page: Option<&str>,
        limits: &Limits,
    ) -> Result<Self, Diagnostic> {
        Contents::from_text(text, format, Paging::Graphs, limits)?.read_one(text, page, limits)
    }
}

impl Contents {
    fn read_one(
        &self,
        text: &str,
        wanted: Option<&str>,
        limits: &Limits,
    ) -> Result<Diagram, Diagnostic> {
        let (page, notes) = self.choose(wanted)?;
        let mut diagram = self.read(text, page, limits)?;
        diagram.notes.splice(..0, notes);
        Ok(diagram)
    }

    /// One page, and the notes on the file. A name counts first, since a page may be called "2".
    fn choose(&self, wanted: Option<&str>) -> Result<(usize, Vec<Diagnostic>), Diagnostic> {
        if let Some(lack) = &self.lack {
            return Err(lack.clone());
        }
        let (names, mut notes) = (&self.names, self.notes.clone());
        let listed = || some_of((0..names.len()).map(|page| self.shown(page)));
        let Some(wanted) = wanted else {
            if names.len() > 1 {
                let note = format!("read page {} of {}", self.shown(self.first), names.len());
                let help = format!("pick another with --page, or `all`: the file has {}", listed());
                notes.insert(0, Diagnostic::new(note).help(help));
            }
            return Ok((self.first, notes));
        };
        let by_number =
            || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&n| n < names.len());
        let page = (names.iter().position(|name| name == wanted))
            .or_else(by_number)
            .or_else(|| names.iter().position(|name| name.eq_ignore_ascii_case(wanted)));
        page.map(|page| (page, notes)).ok_or_else(|| {
            Diagnostic::new(format!("the file has no page \"{}\"", brief(wanted)))
                .help(format!("it has {}", listed()))
        })
    }

    fn shown(&self, page: usize) -> String {
        match &*self.names[page] {
            "" => (page + 1).to_string(),
            name => format!("{} (\"{}\")", page + 1, brief(name)),
        }
    }
}
