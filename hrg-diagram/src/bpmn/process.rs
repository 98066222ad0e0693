//! One process as its author drew it.

use std::collections::VecDeque;

use hrg_core::{Diagnostic, Limits};

use super::drawings::Drawings;
use super::scope::{Connection, Scope, Way};
use super::tags::{id, shape, text};
use super::{findings, net, side_paths};
use crate::data::Data;
use crate::nesting::Nesting;
use crate::sheet::Sheet;
use crate::text::brief;
use crate::xml::Tag;
use crate::{Diagram, Element, Finding, Stroke};

/// The attributes that the diagram shows in other ways. All others are data.
const OWN_ATTRIBUTES: [&str; 6] =
    ["id", "name", "sourceRef", "targetRef", "attachedToRef", "default"];

fn element(tag: Tag<'_>) -> Element {
    let is_own = |name: &str| OWN_ATTRIBUTES.contains(&name) || name.starts_with("xmlns");
    let texts = ["documentation", "conditionExpression"];
    let texts = texts.into_iter().filter_map(|name| Some((name, tag.child(name)?.text().trim())));
    let data = tag.attributes().filter(|(name, _)| !is_own(name)).chain(texts).collect();
    let (id, text, span) = (id(tag).into(), text(tag).into(), tag.span());
    Element { id, text, data, span, ..Element::default() }
}

/// Makes a group of each lane. An element lies in the innermost that lists it.
fn lanes(scope: &Scope<'_>) -> Nesting {
    let mut nesting = Nesting::default();
    let mut pending: VecDeque<_> = scope.tag.all("laneSet").map(|set| (set, None)).collect();
    while let Some((set, parent)) = pending.pop_front() {
        for lane in set.all("lane") {
            let group =
                nesting.add(Element { classes: "lane".into(), ..element(lane) }, parent, None);
            let members = lane.all("flowNodeRef").filter_map(|member| scope.find(member.text()));
            members.for_each(|id| nesting.put(id, Some(group)));
            pending.extend(lane.all("childLaneSet").map(|set| (set, Some(group))));
        }
    }
    nesting
}

/// `waits` is what the file's message flows show of it.
pub(super) fn read(
    scope: &Scope<'_>,
    waits: &[Finding],
    drawings: &Drawings,
    limits: &Limits,
) -> Result<Diagram, Diagnostic> {
    if let Some(double) = scope.double {
        let message = format!("a second element has the id \"{}\"", brief(id(double)));
        return Err(Diagnostic::new(message).at(double.span()));
    }
    let mut sheet = Sheet::new(limits);
    for node in &scope.nodes {
        let (name, element) = (node.tag.name(), element(node.tag));
        let shape = shape(name).unwrap_or("rectangle").into();
        sheet.hold(element.text.len(), &element.span)?;
        sheet.add_box(Element { shape, classes: name.into(), ..element })?;
    }
    for &Connection { tag, ends, way } in &scope.connections {
        let class = match way {
            Way::Plain => "",
            Way::Conditional => "conditional",
            Way::Default => "default",
            Way::Link => "link",
            Way::Hold => "boundary",
        };
        let mut element = Element { classes: class.into(), ..element(tag) };
        if matches!(way, Way::Link | Way::Hold) {
            (element.id, element.text, element.stroke) = ("".into(), "".into(), Stroke::Dashed);
            element.data = Data::default();
        }
        sheet.add_arrow(element, &ends, true)?;
    }
    let (mut diagram, side_paths) = (sheet.finish(), side_paths::of(scope));
    (diagram.sideways, diagram.titles) = (true, scope.titles.clone());
    diagram.nesting = lanes(scope);
    diagram.directives = scope.tag.directives();
    diagram.findings = findings::of(scope, &side_paths, waits);
    drawings.place(&mut diagram, scope.tag);
    diagram.net = Some(Box::new(net::of(&diagram, scope, &side_paths)));
    Ok(diagram)
}
