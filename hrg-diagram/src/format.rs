//! Telling the format of a file.

use hrg_core::Graph;

use crate::{dot, mermaid, xml};

/// A file format for diagrams.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Graphviz's language.
    Dot,
    /// A Mermaid flowchart.
    Mermaid,
    /// Mermaid flowcharts in the fenced blocks of a Markdown page.
    Markdown,
    /// A draw.io file, plain or compressed, or an SVG picture that holds one.
    Drawio,
    /// GraphML, plain or as yEd writes it.
    Graphml,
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
            "mmd" | "mermaid" => Some(Self::Mermaid),
            "md" | "markdown" | "mdx" => Some(Self::Markdown),
            "drawio" | "dio" => Some(Self::Drawio),
            "graphml" => Some(Self::Graphml),
            _ => Self::of_content(&opening(bytes)),
        }
    }

    fn of_content(text: &str) -> Option<Self> {
        if dot::opens(text) {
            Some(Self::Dot)
        } else if mermaid::is_fenced(text) {
            Some(Self::Markdown)
        } else if text.trim_start().starts_with('<') {
            // Either reader says what is wrong with XML of a third kind.
            Some(if xml::root_name(text) == Some("graphml") { Self::Graphml } else { Self::Drawio })
        } else {
            let is_graph = || text.parse::<Graph>().is_ok();
            mermaid::opens(text, is_graph).then_some(Self::Mermaid)
        }
    }
}

/// Enough of the text to get past any preamble, however it is encoded.
fn opening(bytes: &[u8]) -> String {
    let head = bytes[..bytes.len().min(1 << 18)].to_vec();
    hrg_core::decode(head, None).unwrap_or_else(|cut| cut.0)
}
