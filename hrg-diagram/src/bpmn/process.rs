//! One process as its author drew it.

use hrg_core::{Diagnostic, Limits};

use super::drawings::Drawings;
use super::scope::{Connection, Scope, Way, id, shape, text};
use super::{findings, net, side_paths};
use crate::sheet::Sheet;
use crate::text::brief;
use crate::xml::Tag;
use crate::{Diagram, Element, Finding, Stroke};

fn element(tag: Tag<'_>) -> Element {
    Element { id: id(tag).into(), text: text(tag).into(), span: tag.span(), ..Element::default() }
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
        }
        sheet.add_arrow(element, &ends, true)?;
    }
    let (mut diagram, side_paths) = (sheet.finish(), side_paths::of(scope));
    (diagram.sideways, diagram.titles) = (true, scope.titles.clone());
    diagram.directives = scope.tag.directives();
    diagram.findings = findings::of(scope, &side_paths, waits);
    drawings.place(&mut diagram, scope.tag);
    diagram.net = Some(Box::new(net::of(&diagram, scope, &side_paths)));
    Ok(diagram)
}
