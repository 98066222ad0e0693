//! Which boxes an edge joins, also where its author never fixed it to them.

use hrg_core::Diagnostic;
use hrg_core::english::{counted, some_of};

use super::cells::{Cell, Cells};
use super::style::Pointing;
use crate::bounds::Bounds;
use crate::element::Heads;
use crate::sheet::Sheet;
use crate::{BoxId, Diagram, Element};

/// How far from a shape, in pixels, an end still looks as if it touched it.
const REACH: f64 = 6.0;

#[derive(Clone, Copy)]
enum End {
    Tail,
    Head,
}

/// A shape that a loose end may lie on.
struct Target {
    id: BoxId,
    bounds: Bounds,
    /// Only its outline counts, since a lane or a frame lies behind everything in it.
    is_hollow: bool,
    is_text: bool,
}

struct Finder<'a> {
    cells: &'a Cells<'a>,
    targets: Vec<Target>,
}

pub(super) fn add_arrows(cells: &Cells<'_>, sheet: &mut Sheet) -> Result<(), Diagnostic> {
    let finder = Finder::new(cells, &sheet.diagram);
    let mut mended = Vec::new();
    for edge in cells.all.iter().filter(|cell| cell.is("edge")) {
        let ends = [finder.end(edge, End::Tail, sheet)?, finder.end(edge, End::Head, sheet)?];
        let [Some(tail), Some(head)] = ends else {
            sheet.warn(left_out(edge, ends, &sheet.diagram));
            continue;
        };
        let pointing = edge.style().pointing();
        let directed = matches!(pointing, Pointing::Forward | Pointing::Backward);
        let is_fixed = |side| cells.at_end(edge, side).is_some_and(|cell| cell.shape.is_some());
        let is_loose = !is_fixed("source") || !is_fixed("target");
        // A loose line that stays on one shape is part of its artwork.
        if is_loose && !directed && tail == head {
            sheet.warn(left_out(edge, ends, &sheet.diagram));
            continue;
        }
        let heads = (pointing == Pointing::Both).then_some(Heads::Two);
        let arrow =
            sheet.add_arrow(Element { heads, ..edge.element.clone() }, &[tail, head], directed)?;
        mended.extend(is_loose.then_some(arrow));
    }
    let diagram = &mut sheet.diagram;
    if let Some(&first) = mended.first() {
        let names = some_of(mended.iter().map(|&arrow| diagram.arrow_name(arrow)));
        let arrows = counted(mended.len(), "loose arrow");
        let note = Diagnostic::new(format!("attached {arrows} to what lies at the end: {names}"));
        diagram.notes.push(note.at(diagram[first].element.span()));
    }
    Ok(())
}

fn left_out(edge: &Cell<'_>, ends: [Option<BoxId>; 2], diagram: &Diagram) -> Diagnostic {
    let name = match (edge.element.text(), edge.element.id()) {
        ("", _) => format!("with the id \"{}\"", edge.element.name()),
        (_, id) => format!("\"{}\" (id \"{}\")", edge.element.name(), crate::text::brief(id)),
    };
    let why = match ends.map(|end| end.map(|end| diagram[end].name())) {
        [Some(both), Some(_)] => format!("it is a loose line on \"{both}\""),
        [Some(tail), _] => format!("it leads from \"{tail}\" to no shape"),
        [_, Some(head)] => format!("it leads to \"{head}\" from no shape"),
        _ => "neither end lies on a shape".to_owned(),
    };
    Diagnostic::new(format!("left out the arrow {name}: {why}"))
        .at(edge.element.span())
        .help("in draw.io, drag each loose end onto its shape")
}

impl<'a> Finder<'a> {
    fn new(cells: &'a Cells<'a>, diagram: &Diagram) -> Self {
        let mut has_children = vec![false; cells.all.len()];
        for parent in cells.all.iter().filter_map(|cell| cell.shape.and(cell.parent)) {
            has_children[parent.index()] = true;
        }
        for (at, cell) in cells.all.iter().enumerate() {
            has_children[cell.owner.index()] |= has_children[at] && !cell.style().is("group");
        }
        let target = |(cell, has_children): (&Cell<'_>, bool)| {
            let (id, style) = (cell.shape?, cell.style());
            let is_upright = (style.number("rotation").rem_euclid(180.0) - 90.0).abs() > 45.0;
            Some(Target {
                id,
                bounds: if is_upright { cell.bounds } else { cell.bounds.turned() },
                is_hollow: has_children || diagram[id].shape() == "group",
                is_text: diagram[id].shape() == "text",
            })
        };
        Self { cells, targets: cells.all.iter().zip(has_children).filter_map(target).collect() }
    }

    /// The box at one end. An arrow that runs into another leads where that one does.
    fn end(
        &self,
        mut edge: &'a Cell<'a>,
        end: End,
        sheet: &mut Sheet,
    ) -> Result<Option<BoxId>, Diagnostic> {
        for _ in &self.cells.all {
            sheet.spend(edge.work())?;
            let (side, point) = match (end, edge.style().pointing() == Pointing::Backward) {
                (End::Tail, false) | (End::Head, true) => ("source", "sourcePoint"),
                _ => ("target", "targetPoint"),
            };
            let cell = self.cells.at_end(edge, side);
            if let Some(shape) = cell.and_then(|cell| cell.shape) {
                return Ok(Some(shape));
            } else if let Some(other) = cell.filter(|cell| cell.is("edge")) {
                edge = other;
            } else {
                sheet.spend(self.targets.len())?;
                let on_page = |[x, y]: [f64; 2]| [edge.bounds.left + x, edge.bounds.top + y];
                return Ok(edge.point(point).and_then(|point| self.shape_at(on_page(point))));
            }
        }
        Ok(None)
    }

    /// The shape under a point. Of several, that is the smallest, and a mere text only at last.
    fn shape_at(&self, point: [f64; 2]) -> Option<BoxId> {
        let is_under = |target: &&Target| match target.bounds.distance(point) {
            distance if target.is_hollow => distance.abs() <= REACH,
            distance => distance <= REACH,
        };
        let key = |target: &Target| (target.is_text, target.bounds.area() as u64);
        let best = self.targets.iter().filter(is_under).min_by_key(|target| key(target))?;
        // A plain rectangle behind other shapes is a frame too.
        let is_frame = self.targets.iter().any(|other| {
            !other.is_text && other.bounds != best.bounds && best.bounds.contains(&other.bounds)
        });
        (!is_frame || best.bounds.distance(point) >= -REACH).then_some(best.id)
    }
}
