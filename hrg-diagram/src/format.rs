//! Telling the format of a file.

use hrg_core::Graph;

use crate::{dot, json, mermaid, penman, unpack, xml};

/// A file format for diagrams.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Graphviz's language.
    Dot,
    /// A Mermaid flowchart or state diagram.
    Mermaid,
    /// Mermaid diagrams in the fenced blocks of a Markdown page.
    Markdown,
    /// A draw.io file, plain or compressed, or an SVG, PNG or HTML export that holds one.
    Drawio,
    /// GraphML, plain or as yEd writes it.
    Graphml,
    /// BPMN 2.0 XML.
    Bpmn,
    /// PENMAN, the notation of Abstract Meaning Representation.
    Penman,
    /// JSON: hrg's own graphs or boxes and arrows, a React Flow, or networkx's node-link data.
    Json,
}

impl Format {
    /// The format of a file, by the extension of its `name` in any case, or else by its content.
    ///
    /// A file of any format may be gzipped. `None` means that it is no diagram, and may be a
    /// `.graph` file.
    pub fn detect(name: Option<&str>, bytes: &[u8]) -> Option<Self> {
        let name = name.unwrap_or_default().to_ascii_lowercase();
        let (stem, extension) = name.trim_end_matches(".gz").rsplit_once('.').unwrap_or_default();
        let is_export = stem.ends_with(".drawio") || stem.ends_with(".dio");
        match extension {
            "graph" => None,
            "dot" | "gv" => Some(Self::Dot),
            "mmd" | "mermaid" => Some(Self::Mermaid),
            "md" | "markdown" | "mdx" => Some(Self::Markdown),
            "drawio" | "dio" => Some(Self::Drawio),
            "graphml" | "graphmlz" => Some(Self::Graphml),
            "bpmn" | "bpmn2" => Some(Self::Bpmn),
            "amr" | "penman" => Some(Self::Penman),
            "json" => Some(Self::Json),
            "png" | "svg" | "html" | "xml" if is_export => Some(Self::Drawio),
            _ if bytes.starts_with(unpack::PNG) => Some(Self::Drawio),
            _ => Self::of_content(&opening(bytes)),
        }
    }

    fn of_content(text: &str) -> Option<Self> {
        if dot::opens(text) {
            Some(Self::Dot)
        } else if json::opens(text) {
            Some(Self::Json)
        } else if penman::opens(text) {
            Some(Self::Penman)
        } else if mermaid::is_fenced(text) {
            Some(Self::Markdown)
        } else if text.trim_start().starts_with('<') {
            Some(match xml::root_name(text) {
                Some("graphml") => Self::Graphml,
                Some("definitions") => Self::Bpmn,
                // Its reader says what is wrong with XML of another kind.
                _ => Self::Drawio,
            })
        } else {
            let is_graph = || text.parse::<Graph>().is_ok();
            mermaid::opens(text, is_graph).then_some(Self::Mermaid)
        }
    }
}

/// Enough of the text to get past any preamble, however it is encoded.
fn opening(bytes: &[u8]) -> String {
    hrg_core::decode(unpack::head(bytes, 1 << 18), None).unwrap_or_else(|cut| cut.0)
}
