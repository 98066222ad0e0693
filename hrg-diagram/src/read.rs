//! From a file to a diagram, by the reader of its format.

use hrg_core::{Diagnostic, Limit, Limits};

use crate::{Diagram, Format, dot, drawio, graphml, mermaid, xml};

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
        if bytes.len() > limits.size {
            return (String::new(), Err(Limit::Size(limits.size).into()));
        }
        let charset = match format {
            Format::Dot => dot::charset(&bytes),
            Format::Drawio | Format::Graphml => xml::charset(&bytes),
            Format::Mermaid | Format::Markdown => None,
        };
        match hrg_core::decode_with_note(bytes, charset.as_deref()) {
            Ok((text, note)) => {
                let mut diagram = Self::from_text(&text, format, page, limits);
                if let Ok(diagram) = &mut diagram {
                    diagram.notes.extend(note);
                }
                (text, diagram)
            }
            Err(fault) => (fault.0, Err(fault.1)),
        }
    }

    /// Reads a text. Of several diagrams in it, `page` picks one by its name or by its number,
    /// counted from 1; the default is the first.
    pub fn from_text(
        text: &str,
        format: Format,
        page: Option<&str>,
        limits: &Limits,
    ) -> Result<Self, Diagnostic> {
        if text.len() > limits.size {
            return Err(Limit::Size(limits.size).into());
        }
        match format {
            Format::Dot => dot::read(text, page, limits),
            Format::Mermaid => mermaid::read(text, page, limits),
            Format::Markdown => mermaid::read_markdown(text, page, limits),
            Format::Drawio => drawio::read(text, page, limits),
            Format::Graphml => graphml::read(text, page, limits),
        }
    }
}
