//! One process as its author drew it.

use hashbrown::HashMap;
use hrg_core::english::{counted, some_of};
use hrg_core::{Diagnostic, Limits};

use super::drawings::Drawings;
use super::net::{self, Gate, Node};
use crate::sheet::Sheet;
use crate::text::{brief, tidy};
use crate::xml::Tag;
use crate::xml::local;
use crate::{BoxId, Diagram, Element, Stroke};

pub(super) fn is_subprocess(name: &str) -> bool {
    matches!(name, "subProcess" | "transaction" | "adHocSubProcess")
}

/// The shape of a flow node, or `None` for an element of another kind.
fn shape(name: &str) -> Option<&'static str> {
    Some(match name {
        "endEvent" => "double-circle",
        _ if name.ends_with("Event") => "circle",
        _ if name.ends_with("Gateway") => "diamond",
        _ if name == "callActivity" || is_subprocess(name) => "subroutine",
        _ if name == "task" || name.ends_with("Task") => "rounded",
        _ => return None,
    })
}

fn is_true(value: &str) -> bool {
    matches!(value.trim(), "true" | "1")
}

/// The elements of a process that have an id.
struct Members<'a> {
    tags: Vec<Tag<'a>>,
    places: HashMap<&'a str, usize>,
    /// Each element whose id an earlier one has.
    doubles: Vec<Tag<'a>>,
}

/// A sequence flow, the jump of a link, or the hold of an activity on its boundary event.
struct Connection<'a> {
    tag: Tag<'a>,
    ends: [usize; 2],
    class: &'static str,
}

impl<'a> Members<'a> {
    fn new(scope: Tag<'a>) -> Self {
        let mut this = Self { tags: Vec::new(), places: HashMap::new(), doubles: Vec::new() };
        for tag in scope.children().filter(|tag| tag.name() != "sequenceFlow") {
            let Some(id) = tag.get("id").map(str::trim).filter(|id| !id.is_empty()) else {
                continue;
            };
            match this.places.try_insert(id, this.tags.len()) {
                Ok(_) => this.tags.push(tag),
                Err(_) => this.doubles.push(tag),
            }
        }
        this
    }

    fn named_by(&self, tag: Tag<'a>, attribute: &str) -> Option<usize> {
        let id = tag.get(attribute)?.trim();
        self.places.get(id).or_else(|| self.places.get(local(id))).copied()
    }

    fn ends(&self, flow: Tag<'a>) -> Option<[usize; 2]> {
        Some([self.named_by(flow, "sourceRef")?, self.named_by(flow, "targetRef")?])
    }

    /// The link events of one kind, each with its link's name.
    fn links(&self, kind: &str) -> impl Iterator<Item = (&'a str, usize)> {
        let events = self.tags.iter().enumerate().filter(move |(_, tag)| tag.name() == kind);
        events.filter_map(|(at, tag)| {
            let name = tag.child("linkEventDefinition")?.get("name").filter(|n| !n.is_empty());
            Some((name.or(tag.get("name")).unwrap_or_default(), at))
        })
    }

    fn connections(&self, scope: Tag<'a>, sheet: &mut Sheet) -> Vec<Connection<'a>> {
        let mut all = Vec::new();
        for tag in scope.all("sequenceFlow") {
            let is_conditional = tag.child("conditionExpression").is_some();
            let class = if is_conditional { net::CONDITIONAL } else { "" };
            match self.ends(tag) {
                Some(ends) => all.push(Connection { tag, ends, class }),
                None => {
                    let message = "left out this sequence flow: an end of it is not in its process";
                    sheet.warn(Diagnostic::new(message).at(tag.span()));
                }
            }
        }
        let catchers: HashMap<_, _> = self.links("intermediateCatchEvent").collect();
        for (name, at) in self.links("intermediateThrowEvent") {
            let tag = self.tags[at];
            match catchers.get(name) {
                Some(&catcher) => all.push(Connection { tag, ends: [at, catcher], class: "link" }),
                None => {
                    let message = format!("no event catches the link \"{}\"", brief(name));
                    sheet.warn(Diagnostic::new(message).at(tag.span()));
                }
            }
        }
        let is_used = self.touched_by(&all);
        for (at, &tag) in self.tags.iter().enumerate() {
            if is_used[at] && tag.name() == "boundaryEvent" {
                let host = self.named_by(tag, "attachedToRef");
                let class = net::BOUNDARY;
                all.extend(host.map(|host| Connection { tag, ends: [host, at], class }));
                if host.is_none() {
                    let message = "this boundary event is attached to no activity of its process";
                    sheet.warn(Diagnostic::new(message).at(tag.span()));
                }
            }
        }
        all
    }

    fn touched_by(&self, connections: &[Connection<'_>]) -> Vec<bool> {
        let mut is_touched = vec![false; self.tags.len()];
        connections.iter().flat_map(|it| it.ends).for_each(|end| is_touched[end] = true);
        is_touched
    }
}

pub(super) fn has_flow(scope: Tag<'_>) -> bool {
    let members = Members::new(scope);
    scope.all("sequenceFlow").any(|flow| members.ends(flow).is_some())
}

fn element(tag: Tag<'_>) -> Element {
    Element {
        id: tag.get("id").unwrap_or_default().trim().into(),
        text: tidy(tag.get("name").unwrap_or_default()).into(),
        span: tag.span(),
        ..Element::default()
    }
}

pub(super) fn read(
    scope: Tag<'_>,
    drawings: &Drawings,
    limits: &Limits,
) -> Result<Diagram, Diagnostic> {
    let (mut sheet, members) = (Sheet::new(limits), Members::new(scope));
    sheet.diagram.sideways = true;
    let connections = members.connections(scope, &mut sheet);
    let is_touched = members.touched_by(&connections);
    for &double in &members.doubles {
        if members.named_by(double, "id").is_some_and(|first| is_touched[first]) {
            let message = format!("a second element has the id \"{}\"", brief(&element(double).id));
            return Err(Diagnostic::new(message).at(double.span()));
        }
    }
    let (mut ids, mut nodes, mut unused) = (Vec::new(), Vec::new(), Vec::new());
    for (&tag, is_touched) in members.tags.iter().zip(is_touched) {
        ids.push(BoxId::new(nodes.len()));
        let (name, element) = (tag.name(), element(tag));
        if is_touched {
            let shape = shape(name).unwrap_or("rectangle").into();
            sheet.hold(element.text.len(), &element.span)?;
            sheet.add_box(Element { shape, classes: name.into(), ..element })?;
            nodes.push(node(tag));
        } else if shape(name).is_some() && !tag.get("triggeredByEvent").is_some_and(is_true) {
            unused.push(element);
        }
    }
    for Connection { tag, ends, class } in connections {
        let mut element = Element { classes: class.into(), ..element(tag) };
        if tag.name() != "sequenceFlow" {
            (element.id, element.text, element.stroke) = ("".into(), "".into(), Stroke::Dashed);
        }
        sheet.add_arrow(element, &ends.map(|end| ids[end]), true)?;
    }
    let mut diagram = sheet.finish();
    if let Some(first) = unused.first() {
        let count = counted(unused.len(), "element");
        let names = some_of(unused.iter().map(Element::quoted));
        let message = format!("left out {count} that no sequence flow touches: {names}");
        diagram.notes.push(Diagnostic::new(message).at(first.span()));
    }
    drawings.place(&mut diagram, scope);
    diagram.net = Some(Box::new(net::of(&diagram, &nodes)));
    Ok(diagram)
}

fn node(tag: Tag<'_>) -> Node {
    match tag.name() {
        "exclusiveGateway" | "eventBasedGateway" => Node::Gateway(Gate::Xor),
        "parallelGateway" => Node::Gateway(Gate::And),
        "inclusiveGateway" => Node::Gateway(Gate::Or),
        "complexGateway" => Node::Gateway(Gate::Complex),
        "startEvent" => Node::Start,
        "boundaryEvent" => {
            Node::Boundary { interrupts: tag.get("cancelActivity").is_none_or(is_true) }
        }
        _ => Node::Step,
    }
}
