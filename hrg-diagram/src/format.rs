//! Telling the format of a file.

use crate::dot;

/// A file format for diagrams.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Graphviz's language.
    Dot,
}

impl Format {
    /// The format of a file, by the extension of its `name` in any case, or else by its content.
    ///
    /// `None` means that it is no diagram, and may be a `.graph` file.
    pub fn detect(name: Option<&str>, bytes: &[u8]) -> Option<Self> {
        let extension = name.and_then(|name| name.rsplit_once('.')).map(|(_, end)| end);
        match &*extension.unwrap_or_default().to_ascii_lowercase() {
            "graph" => None,
            "dot" | "gv" => Some(Self::Dot),
            _ => Self::of_content(&opening(bytes)),
        }
    }

    fn of_content(text: &str) -> Option<Self> {
        dot::opens(text).then_some(Self::Dot)
    }
}

/// Enough of the text to get past any preamble, however it is encoded.
fn opening(bytes: &[u8]) -> String {
    let head = bytes[..bytes.len().min(1 << 18)].to_vec();
    hrg_core::decode(head, None).unwrap_or_else(|cut| cut.0)
}
