//! A cell's `style`: names and `key=value` pairs, with semicolons between them.

use crate::{Stroke, shape};

const COLOURS: [&str; 10] =
    ["gray", "blue", "green", "turquoise", "yellow", "orange", "red", "pink", "purple", "fancy"];

#[derive(Clone, Copy)]
pub(super) struct Style<'a>(pub &'a str);

/// Which way an edge points, as it is drawn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pointing {
    Forward,
    Backward,
    Both,
    Neither,
}

impl<'a> Style<'a> {
    pub fn get(self, key: &str) -> Option<&'a str> {
        let mut pairs = self.0.rsplit(';').filter_map(|entry| entry.split_once('='));
        pairs.find(|(known, _)| known.trim() == key).map(|(_, value)| value.trim())
    }

    pub fn is_on(self, key: &str) -> bool {
        self.get(key) == Some("1")
    }

    pub fn number(self, key: &str) -> f64 {
        self.get(key).and_then(|value| value.parse().ok()).unwrap_or_default()
    }

    /// The named styles that it builds on, the one that counts most first.
    fn names(self) -> impl Iterator<Item = &'a str> {
        self.0.rsplit(';').map(str::trim).filter(|entry| !entry.is_empty() && !entry.contains('='))
    }

    /// Whether it has this shape, or builds on the style of this name.
    pub fn is(self, name: &str) -> bool {
        self.get("shape") == Some(name) || self.names().any(|known| known == name)
    }

    fn has_no(self, colour: &str) -> bool {
        self.get(colour) == Some("none")
    }

    /// Whether it shows nothing but a text.
    pub fn is_text(self) -> bool {
        let is_plain = self.get("shape").is_none() && self.names().next().is_none();
        self.is("text")
            || self.is("edgeLabel")
            || (is_plain && self.has_no("strokeColor") && self.has_no("fillColor"))
    }

    pub fn is_container(self) -> bool {
        self.is_on("container") || ["group", "swimlane", "table"].iter().any(|name| self.is(name))
    }

    pub fn shape(self) -> String {
        // Some named styles give only a colour.
        let is_shape = |name: &&str| !name.starts_with("plain-") && !COLOURS.contains(name);
        let name = self.get("shape").or_else(|| self.names().filter(is_shape).last());
        let common = match name.unwrap_or("rectangle") {
            name if name.starts_with("mxgraph.bpmn.") => self.bpmn_shape(&name[13..]),
            // Mermaid means a plain box by this name.
            "process" | "process2" => "subroutine",
            "ext" if self.is_on("double") => "subroutine",
            "ext" => "rectangle",
            "ellipse" if self.is_on("double") => "double-circle",
            name if name.starts_with("stencil(") => "stencil",
            name => name.trim_start_matches("mxgraph.flowchart."),
        };
        match shape::common_name(common) {
            name if name == "rectangle"
                && self.is_on("rounded")
                && !common.starts_with("process") =>
            {
                "rounded".into()
            }
            name => name,
        }
    }

    fn bpmn_shape(self, name: &'a str) -> &'a str {
        let is_gateway = self.get("background") == Some("gateway");
        match name {
            _ if is_gateway || name.starts_with("gateway") => "diamond",
            "shape" | "event" if self.get("outline") == Some("end") => "double-circle",
            "shape" | "event" => "circle",
            "task" | "task2" => "rounded",
            "conversation" | "conversation2" => "hexagon",
            "data" | "data2" => "note",
            "swimlane" => "group",
            // The first stencils had a name for each event, such as `timer_start`.
            _ if name.ends_with("_end") || name == "terminate" => "double-circle",
            _ if name.ends_with("_start") || name.ends_with("_intermediate") => "circle",
            _ => name,
        }
    }

    pub fn stroke(self) -> Stroke {
        // A broad arrow shows by its fill.
        let is_filled = self.get("fillColor").is_some_and(|colour| colour != "none")
            && ["flexArrow", "arrow", "filledEdge", "pipe", "wire"]
                .iter()
                .any(|name| self.is(name))
            || self.get("shape").is_some_and(|shape| shape.starts_with("mxgraph.arrows"));
        match self.get("dashPattern") {
            _ if self.has_no("strokeColor") && !is_filled => Stroke::Invisible,
            _ if self.get("opacity") == Some("0") => Stroke::Invisible,
            Some(pattern) if self.is_on("dashed") && pattern.starts_with("1 ") => Stroke::Dotted,
            _ if self.is_on("dashed") => Stroke::Dashed,
            _ if self.number("strokeWidth") >= 3.0 => Stroke::Bold,
            _ => Stroke::Solid,
        }
    }

    pub fn pointing(self) -> Pointing {
        // A dot or a diamond is a head only if the other end has no real one.
        let weight = |key, default| match self.get(key).unwrap_or(default) {
            _ if self.get("shape") == Some("link") => 0,
            "none" | "" => 0,
            "oval" | "circle" | "diamond" | "diamondThin" | "dash" | "box" => 1,
            _ => 2,
        };
        // A crow's foot tells how many, and not which way.
        let is_relation = self.get("endArrow").is_some_and(|head| head.starts_with("ER"));
        match (weight("startArrow", "none"), weight("endArrow", "classic")) {
            (start, end) if start < end => Pointing::Forward,
            (start, end) if start > end => Pointing::Backward,
            (2, _) if !is_relation => Pointing::Both,
            _ => Pointing::Neither,
        }
    }
}
