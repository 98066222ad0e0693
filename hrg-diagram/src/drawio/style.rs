//! A cell's `style`: names and `key=value` pairs, with semicolons between them.

use crate::{Stroke, shape};

#[derive(Clone, Copy)]
pub(super) struct Style<'a>(pub &'a str);

/// Which way an edge points, as it is drawn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pointing {
    Forward,
    Backward,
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

    pub fn shape(self) -> String {
        let named = || self.0.split(';').find(|entry| !entry.is_empty() && !entry.contains('='));
        match self.get("shape").or_else(named) {
            None if self.is_on("rounded") => "rounded".into(),
            None => "rectangle".into(),
            // Mermaid means a plain box by this name.
            Some("process") => "subroutine".into(),
            Some(name) if name.starts_with("stencil(") => "stencil".into(),
            Some(name) => shape::common_name(name.trim_start_matches("mxgraph.flowchart.")),
        }
    }

    pub fn stroke(self) -> Stroke {
        match self.get("dashPattern") {
            _ if self.get("strokeColor") == Some("none") => Stroke::Invisible,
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
        match weight("endArrow", "classic").cmp(&weight("startArrow", "none")) {
            std::cmp::Ordering::Greater => Pointing::Forward,
            std::cmp::Ordering::Less => Pointing::Backward,
            std::cmp::Ordering::Equal => Pointing::Neither,
        }
    }
}
