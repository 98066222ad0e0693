//! What each reader makes of a file: a list of its pages, and a way to read one.

use std::sync::Arc;

use hrg_core::{Diagnostic, Limit, Limits};

use crate::{Diagram, Format, Kind, Paging, bpmn, dot, drawio, graphml, mermaid, penman};
use crate::{unpack, xml};

/// Reads a page, given the file's text again.
type Read = dyn Fn(&str, usize, &Limits) -> Result<Diagram, Diagnostic> + Send + Sync;

pub(crate) struct Contents {
    pub names: Arc<[String]>,
    pub kinds: Vec<Kind>,
    /// The page to read if only one is, and none is named.
    pub first: usize,
    /// Whether all pages are read if none is named.
    pub is_all_wanted: bool,
    /// Notes on the file as a whole.
    pub notes: Vec<Diagnostic>,
    /// Why there is no page, if there is none.
    pub lack: Option<Diagnostic>,
    read: Box<Read>,
}

impl Contents {
    /// One or more pages of one kind.
    pub fn new(
        names: Vec<String>,
        kind: Kind,
        read: impl Fn(&str, usize, &Limits) -> Result<Diagram, Diagnostic> + Send + Sync + 'static,
    ) -> Self {
        Self {
            kinds: vec![kind; names.len()],
            names: names.into(),
            first: 0,
            is_all_wanted: matches!(kind, Kind::Bpmn | Kind::Penman),
            notes: Vec::new(),
            lack: None,
            read: Box::new(read),
        }
    }

    /// A sound file with no diagram in it.
    pub fn none(lack: Diagnostic) -> Self {
        let unused = |_: &str, _, _: &Limits| Ok(Diagram::default());
        Self { lack: Some(lack), ..Self::new(Vec::new(), Kind::Other, unused) }
    }

    pub fn from_bytes(
        bytes: Vec<u8>,
        format: Format,
        paging: Paging,
        limits: &Limits,
    ) -> (String, Result<Self, Diagnostic>) {
        let bytes = match unpack::file(bytes, limits) {
            Ok(Some(bytes)) => bytes,
            Ok(None) => return (String::new(), Ok(Self::none(drawio::mere_picture()))),
            Err(error) => return (String::new(), Err(error)),
        };
        let charset = match format {
            Format::Dot => dot::charset(&bytes),
            Format::Drawio | Format::Graphml | Format::Bpmn => xml::charset(&bytes),
            Format::Mermaid | Format::Markdown | Format::Penman => None,
        };
        match hrg_core::decode_with_note(bytes, charset.as_deref()) {
            Ok((text, note)) => {
                let mut contents = Self::from_text(&text, format, paging, limits);
                contents.iter_mut().for_each(|contents| contents.notes.extend(note.clone()));
                (text, contents)
            }
            Err(fault) => (fault.0, Err(fault.1)),
        }
    }

    pub fn from_text(
        text: &str,
        format: Format,
        paging: Paging,
        limits: &Limits,
    ) -> Result<Self, Diagnostic> {
        if text.len() > limits.size {
            return Err(Limit::Size(limits.size).into());
        }
        match format {
            Format::Dot => dot::open(text, paging, limits),
            Format::Mermaid => mermaid::open(text, limits),
            Format::Markdown => mermaid::open_markdown(text, limits),
            Format::Drawio => drawio::open(text, limits),
            Format::Graphml => graphml::open(text, limits),
            Format::Bpmn => bpmn::open(text, limits),
            Format::Penman => penman::open(text, limits),
        }
    }

    pub fn read(&self, text: &str, page: usize, limits: &Limits) -> Result<Diagram, Diagnostic> {
        let kind = self.kinds[page];
        Ok(Diagram { pages: self.names.clone(), page, kind, ..(self.read)(text, page, limits)? })
    }
}
