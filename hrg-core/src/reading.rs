//! How a grammar wants a drawn diagram to become a graph.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// A grammar's `diagram:` field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Reading {
    /// A box is a node, and an arrow is a binary edge.
    #[default]
    Arrows,
    /// A box is an edge `box(entry, exit)`, and an arrow is an edge `arrow(exit, entry)`.
    Boxes,
    /// A box is an edge on its own node and its successors', labelled by its role.
    Successors,
    /// A block is an edge on its corners, which it shares with the blocks that it touches.
    Corners,
    /// A box is an edge on its ports, and an arrow is an edge from a port to a port.
    Ports,
}

/// A grammar's `order:` field: how the lists of a tree are sorted. Ties go by the ids.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Sorting {
    /// By the ids of the boxes, or the names of the nodes, with `n2` before `n10`.
    #[default]
    Ids,
    /// As the arrows stand in the file, or else the boxes.
    File,
    /// By the texts of the arrows, and numbers by their value.
    Texts,
    /// By where the boxes lie. If the file does not tell, as `File`.
    LeftToRight,
    /// By how far down the boxes lie. If the file does not tell, as `File`.
    TopToBottom,
}

/// A kind of diagram, as far as its file tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Notation {
    /// Plain boxes and arrows: a Mermaid flowchart, or anything in DOT, draw.io or GraphML.
    Flowchart,
    /// A Mermaid state diagram.
    States,
    /// A BPMN process.
    Bpmn,
    /// A graph in PENMAN notation.
    Penman,
}

/// A grammar's `labels:` field: which terminal a box or an arrow stands for.
///
/// A class counts first, then a datum, then a text, then a shape or a style. Keys match in any case.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Labels {
    /// By a class of a box or an arrow.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub classes: BTreeMap<String, String>,
    /// By a datum of a box or an arrow: `"type=mix"`, or `"ohms"` for any value.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub data: BTreeMap<String, String>,
    /// By the text of a box.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub boxes: BTreeMap<String, String>,
    /// By the shape of a box.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub shapes: BTreeMap<String, String>,
    /// By the text of an arrow.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub texts: BTreeMap<String, String>,
    /// By the line style of an arrow.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub styles: BTreeMap<String, String>,
    /// Unless empty, the terminal that marks the first box that no arrow enters.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub start: String,
    /// The kinds of diagram that are looked for in a folder. By default, flowcharts.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub kinds: Vec<Notation>,
    /// Unless empty, the terminal of each arrow that nothing else matches.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub arrow: String,
    /// Marks all the boxes at which the diagram starts.
    #[serde(skip_serializing_if = "Marking::is_off")]
    pub starts: Marking,
    /// Marks all the boxes at which it ends.
    #[serde(skip_serializing_if = "Marking::is_off")]
    pub ends: Marking,
    /// Unless empty, the terminal of an edge from each box to the group directly around it.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub inside: String,
    /// For the terminal of a box, a name for each of its nodes. With `"out: number"`, the arrows
    /// that leave the port `out` have the terminal `number`.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub ports: BTreeMap<String, Vec<String>>,
}

/// The name of a port as it is written under `ports`, and the terminal of the arrows that leave it.
pub(crate) fn split_port(written: &str) -> (&str, Option<&str>) {
    match written.split_once(':') {
        Some((name, terminal)) => (name.trim(), Some(terminal.trim())),
        None => (written.trim(), None),
    }
}

/// Which boxes are a diagram's starts: those that its author shows to be, or else, as a guess, enough
/// to reach all others. For its ends the guess is every box that no arrow leaves.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Marking {
    /// Unless empty, the terminal that is put on each.
    pub label: String,
    /// The shapes by which authors mark them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub shapes: Vec<String>,
    /// The classes by which they do. A box with one of these need not be a source or a sink.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub classes: Vec<String>,
    /// The texts by which such a box calls itself one. It then gets no mark for its shape.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub texts: Vec<String>,
    /// A box whose text begins with one of these words is one too. That alone shows no intent.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub words: Vec<String>,
    /// Unless empty, the terminal that is put on the first start if these boxes had to be guessed.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub guessed: String,
}

impl Marking {
    /// Whether it marks nothing.
    pub fn is_off(&self) -> bool {
        self.label.is_empty()
    }
}
