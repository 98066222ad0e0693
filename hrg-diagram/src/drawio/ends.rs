//! Which boxes an edge joins, also where its author never fixed it to them.

use hashbrown::HashMap;
use hrg_core::Diagnostic;
use hrg_core::english::{counted, some_of};

use super::cells::{Cell, CellId, Cells};
use super::style::Pointing;
use super::targets::Targets;
use crate::element::Heads;
use crate::sheet::Sheet;
use crate::{BoxId, Element, Finding, Stroke};

/// How far from a shape, in pixels, an end still looks as if it touched it.
const REACH: f64 = 6.0;
/// How far from a shape an end still looks as if it were meant for it.
const NEAR: f64 = 30.0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Tail,
    Head,
}

/// Where an end of an edge is.
#[derive(Clone, Copy, Default)]
struct End {
    shape: Option<BoxId>,
    is_fixed: bool,
    /// That of a loose end, if the file gives one.
    point: Option<[f64; 2]>,
}

struct Finder<'a> {
    cells: &'a Cells<'a>,
    targets: Targets,
    /// The ends of the edges that run into other edges.
    known: HashMap<(CellId, Side), End>,
}

pub(super) fn add_arrows(cells: &Cells<'_>, sheet: &mut Sheet) -> Result<(), Diagnostic> {
    let targets = Targets::new(cells, &sheet.diagram);
    let mut finder = Finder { cells, targets, known: HashMap::new() };
    let (mut mended, mut loose, mut ornaments) = (Vec::new(), Vec::new(), Vec::new());
    for id in cells.ids().filter(|&id| cells[id].is("edge")) {
        let edge = &cells[id];
        let ends = [finder.end(id, Side::Tail, sheet)?, finder.end(id, Side::Head, sheet)?];
        match ends.map(|end| end.shape) {
            [Some(tail), Some(head)] if finder.is_divider(edge, ends, [tail, head]) => {
                ornaments.push(edge);
            }
            [Some(tail), Some(head)] => {
                let pointing = edge.style().pointing();
                let heads = (pointing == Pointing::Both).then_some(Heads::Two);
                let directed = matches!(pointing, Pointing::Forward | Pointing::Backward);
                let element = Element { heads, ..edge.element.clone() };
                let arrow = sheet.add_arrow(element, &[tail, head], directed)?;
                let mut ports = ["source", "target"].map(|side| cells.port_at(edge, side));
                if pointing == Pointing::Backward {
                    ports.reverse();
                }
                sheet.name_ports(arrow, ports)?;
                mended.extend(ends.iter().any(|end| !end.is_fixed).then_some(arrow));
            }
            _ => loose.push((edge, ends)),
        }
    }
    let is_touched = sheet.diagram.touched_boxes();
    for (edge, ends) in loose {
        match finder.judge(edge, ends, &is_touched, sheet)? {
            Some(finding) => sheet.report(finding),
            None => ornaments.push(edge),
        }
    }
    let diagram = &mut sheet.diagram;
    if let Some(first) = ornaments.first() {
        let note = format!("left out {} as mere decoration", counted(ornaments.len(), "line"));
        diagram.notes.push(Diagnostic::new(note).at(first.element.span()));
    }
    if let Some(&first) = mended.first() {
        let names = some_of(mended.iter().map(|&arrow| diagram.arrow_name(arrow)));
        let arrows = counted(mended.len(), "loose arrow");
        let note = Diagnostic::new(format!("attached {arrows} to what lies at the end: {names}"));
        diagram.notes.push(note.at(diagram[first].element.span()));
    }
    Ok(())
}

impl Finder<'_> {
    /// An arrow that runs into another leads where that one does.
    fn end(&mut self, mut id: CellId, side: Side, sheet: &mut Sheet) -> Result<End, Diagnostic> {
        let mut passed = Vec::new();
        let mut end = loop {
            let edge = &self.cells[id];
            sheet.spend(edge.work())?;
            if let Some(&known) = self.known.get(&(id, side)) {
                break known;
            }
            let (name, point) = match (side, edge.style().pointing() == Pointing::Backward) {
                (Side::Tail, false) | (Side::Head, true) => ("source", "sourcePoint"),
                _ => ("target", "targetPoint"),
            };
            match self.cells.at_end(edge, name).map(|at| (at, &self.cells[at])) {
                Some((_, &Cell { shape: shape @ Some(_), .. })) => {
                    break End { shape, is_fixed: true, point: None };
                }
                Some((other, cell)) if cell.is("edge") => {
                    // Edges that run into each other in a ring lead nowhere.
                    self.known.insert((id, side), End::default());
                    passed.push(std::mem::replace(&mut id, other));
                }
                _ => {
                    let on_page = |[x, y]: [f64; 2]| [edge.bounds.left + x, edge.bounds.top + y];
                    let Some(point) = edge.point(point).map(on_page) else { break End::default() };
                    let shape = self.targets.at(point, REACH, None, sheet)?;
                    break End { shape, is_fixed: false, point: Some(point) };
                }
            }
        };
        end.is_fixed &= passed.is_empty();
        self.known.extend(passed.into_iter().map(|id| ((id, side), end)));
        Ok(end)
    }

    /// Whether an edge with both ends on shapes is only a part of their artwork.
    fn is_divider(&self, edge: &Cell<'_>, ends: [End; 2], [tail, head]: [BoxId; 2]) -> bool {
        let (style, is_frame) = (edge.style(), |id| self.targets.is_frame(id));
        let is_line = style.pointing() == Pointing::Neither;
        let fixed = ends.iter().filter(|end| end.is_fixed).count();
        let has_bends = || {
            edge.tag
                .descendants()
                .any(|tag| tag.name() == "Array" && tag.children().next().is_some())
        };
        let is_across = || style.get("exitX").and(style.get("entryX")).is_some() && !has_bends();
        match (tail == head, is_line) {
            (true, true) => fixed < 2 || is_across() || is_frame(tail),
            (true, false) => fixed < 2 && is_frame(tail) || fixed == 0 && !has_bends(),
            (false, true) => fixed == 0 && is_frame(tail) && is_frame(head),
            (false, false) => false,
        }
    }

    /// What to say of an edge with an end on nothing, unless it is a legend's or an ornament.
    fn judge(
        &self,
        edge: &Cell<'_>,
        ends: [End; 2],
        is_touched: &[bool],
        sheet: &mut Sheet,
    ) -> Result<Option<Finding>, Diagnostic> {
        let mut near = [None; 2];
        for at in [0, 1].into_iter().filter(|&at| ends[at].shape.is_none()) {
            let Some(point) = ends[at].point else { continue };
            near[at] = self.targets.at(point, NEAR, ends[1 - at].shape.or(near[1 - at]), sheet)?;
        }
        let diagram = &sheet.diagram;
        let is_step = |id: &BoxId| !diagram[*id].has_note_shape() && !self.targets.is_frame(*id);
        let near = near.map(|near| near.filter(is_step));
        let held = ends.map(|end| {
            let is_meant = |id: &BoxId| end.is_fixed || is_touched[id.index()];
            end.shape.filter(|id| is_meant(id) && is_step(id))
        });
        let is_arrow = edge.style().pointing() != Pointing::Neither;
        let is_in_flow = |id: BoxId| is_touched[id.index()];
        let is_fault = match (held, near) {
            _ if edge.element.stroke == Stroke::Invisible => return Ok(None),
            ([Some(_), _], [_, Some(_)]) | ([_, Some(_)], [Some(_), _]) => is_arrow,
            _ if !is_arrow => return Ok(None),
            // An arrow with a text may be an output, and one from nowhere an input or the start.
            ([Some(tail), _], _) => {
                is_in_flow(tail)
                    && (edge.element.text.is_empty() || diagram[tail].shape() == "diamond")
            }
            ([_, Some(_)], _) => false,
            (_, [Some(tail), Some(head)]) if is_in_flow(tail) || is_in_flow(head) => false,
            _ => return Ok(None),
        };
        let noun = if is_arrow { "arrow" } else { "line" };
        let name = match edge.element.text() {
            "" => format!("this {noun}"),
            _ => format!("the {noun} {}", edge.element.quoted()),
        };
        let message = match held.map(|end| end.map(|id| diagram[id].quoted())) {
            [Some(tail), _] => format!("{name} leads from {tail} to nothing"),
            [_, Some(head)] => format!("{name} leads to {head} from nothing"),
            _ => format!("neither end of {name} lies on a shape"),
        };
        let help = match near[1].or(near[0]) {
            Some(id) => {
                format!("it stops short of {}: drag its end onto that", diagram[id].quoted())
            }
            None => "drag its loose end onto a shape, or delete it".to_owned(),
        };
        let report = if is_fault { Finding::fault } else { Finding::warning };
        let finding =
            report("loose-arrow", Diagnostic::new(message).at(edge.element.span()).help(help));
        let boxes = held.into_iter().chain(near).flatten();
        Ok(Some(boxes.fold(finding, |finding, id| finding.about(diagram[id].id.clone()))))
    }
}
