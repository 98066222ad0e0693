//! What yEd, yEd Live and yFiles say of how a node or an edge is drawn.

use hashbrown::HashMap;

use crate::Stroke;
use crate::bounds::Bounds;
use crate::element::Heads;
use crate::xml::Tag;

/// The elements inside the data of a node or an edge.
pub(super) struct Graphics<'a>(Vec<Tag<'a>>);

/// The styles that a file keeps in one place, by their keys.
pub(super) type Shared<'a> = HashMap<&'a str, Tag<'a>>;

pub(super) fn shared(root: Tag<'_>) -> Shared<'_> {
    let parts = root.all("data").flat_map(Tag::descendants);
    parts.filter_map(|part| Some((part.get("x:Key")?, part))).collect()
}

/// The shape of one of yEd's configurations, which networkx keeps too; any other name as it is.
pub(super) fn configured(name: &str) -> &str {
    let Some(own) = name.trim().strip_prefix("com.yworks.") else {
        return if name.starts_with("BevelNode") || name.starts_with("ShinyPlateNode") {
            "rectangle"
        } else {
            name
        };
    };
    match own.trim_end_matches(".withShadow") {
        "bpmn.Gateway" | "entityRelationship.relationship" => "diamond",
        "bpmn.Event" => "circle",
        "bpmn.Activity" => "rounded",
        "bpmn.Conversation" => "hexagon",
        "entityRelationship.attribute" => "ellipse",
        other => other.strip_prefix("flowchart.").unwrap_or("rectangle"),
    }
}

impl<'a> Graphics<'a> {
    pub fn of(tag: Tag<'a>, shared: &Shared<'a>) -> Self {
        let parts = tag.all("data").flat_map(Tag::descendants);
        Self(
            parts
                .map(|it| {
                    it.get("ResourceKey").and_then(|key| shared.get(key).copied()).unwrap_or(it)
                })
                .collect(),
        )
    }

    fn named(&self, name: &str) -> Option<Tag<'a>> {
        self.0.iter().copied().find(|part| part.name() == name)
    }

    pub fn texts(&self) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter_map(|part| match part.name() {
            "NodeLabel" | "EdgeLabel" | "Label.Text" => Some(part.text()),
            "Label" => part.get("Text"),
            _ => None,
        })
    }

    pub fn shape(&self) -> Option<&'a str> {
        let is_end = self.0.iter().any(|part| {
            part.get("value") == Some("EVENT_CHARACTERISTIC_END")
                || part.get("characteristic").is_some_and(|it| it.eq_ignore_ascii_case("end"))
        });
        self.0.iter().find_map(|part| match part.name() {
            _ if is_end => Some("double-circle"),
            "Shape" | "FlowchartNodeStyle" => part.get("type"),
            "GenericNode" => {
                part.get("configuration").filter(|it| it.starts_with("com.yworks.")).map(configured)
            }
            "ShapeNodeStyle" => part.get("shape"),
            "GatewayNodeStyle" => Some("diamond"),
            "EventNodeStyle" => Some("circle"),
            "ActivityNodeStyle" => Some("rounded"),
            _ => None,
        })
    }

    pub fn bounds(&self) -> Option<Bounds> {
        self.0.iter().find_map(|part| match part.name() {
            "Geometry" => Some(Bounds::new(part.pair(["x", "y"]), part.pair(["width", "height"]))),
            "RectD" => Some(Bounds::new(part.pair(["X", "Y"]), part.pair(["Width", "Height"]))),
            _ => None,
        })
    }

    pub fn stroke(&self) -> Option<Stroke> {
        if self.named("LineStyle").is_some_and(|line| line.get("hasColor") == Some("false")) {
            return Some(Stroke::Invisible);
        }
        let line = self.named("LineStyle").or_else(|| self.named("BorderStyle"))?;
        Some(Stroke::named(line.get("type")?.trim()).unwrap_or_default())
    }

    /// How many heads an edge has, unless that is one or unknown.
    pub fn heads(&self) -> Option<Heads> {
        match ["source", "target"].map(|end| self.named("Arrows")?.get(end)) {
            [Some("none"), Some("none")] => Some(Heads::None),
            [source, target] => (is_pointed(source) && is_pointed(target)).then_some(Heads::Two),
        }
    }

    /// Whether an edge's only head is at its source.
    pub fn points_back(&self) -> bool {
        let heads = self.named("Arrows");
        heads.is_some_and(|it| it.get("target") == Some("none") && is_pointed(it.get("source")))
    }
}

fn is_pointed(head: Option<&str>) -> bool {
    matches!(head, Some("standard" | "delta" | "plain" | "short"))
}
