//! From a file in any format to the reader of that format.

use hrg_core::{Diagnostic, Limit, Limits};

use crate::contents::Contents;
use crate::{Format, Paging, bpmn, dot, drawio, graphml, json, mermaid, penman, unpack, xml};

impl Contents {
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
            Format::Mermaid | Format::Markdown | Format::Penman | Format::Json => None,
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
            Format::Json => json::open(text, limits),
            Format::Penman => penman::open(text, limits),
        }
    }
}
