//! Which cells are boxes, and which are only a part of one: a port, a row, or a text on a shape.

use hashbrown::{HashMap, HashSet};
use hrg_core::Diagnostic;

use super::atlas::Atlas;
use super::cells::{Cell, CellId, Cells};
use crate::Element;
use crate::nesting::Nesting;
use crate::sheet::Sheet;

/// A shape of more square pixels than these is a frame, and not the owner of what lies on it.
const MOST_AREA: f64 = 1280.0 * 1280.0;

struct Owners<'a, 'b> {
    cells: &'b Cells<'a>,
    /// For each cell, the one that it is a part of, which may be a part itself.
    of: Vec<Option<CellId>>,
    /// The vertices and edges in each cell.
    children: Vec<Vec<CellId>>,
    is_touched: Vec<bool>,
    /// The cells that an edge joins, the lesser first.
    joined: HashSet<[CellId; 2]>,
}

/// Makes a box of each shape, and gives the texts of its parts to it.
pub(super) fn add_boxes(cells: &mut Cells<'_>, sheet: &mut Sheet) -> Result<(), Diagnostic> {
    let mut owners = Owners::new(cells);
    owners.find_parts(sheet)?;
    owners.find_grouped();
    owners.find_texts(sheet)?;
    let roots = owners.roots();
    let mut texts: HashMap<CellId, String> = HashMap::new();
    for (cell, id) in cells.all.iter().zip(cells.ids()) {
        let root = roots[id.index()];
        // A row or a port has a name of its own, which is not that of its box.
        let is_shown = cells[root].is("edge") || !owners.is_fixed_part(id);
        if root != id && is_shown && !cell.element.text.is_empty() {
            let text = texts.entry(root).or_insert_with(|| cells[root].element.text().to_owned());
            text.extend(["\n", cell.element.text()]);
        }
    }
    let is_port = |&id: &CellId| roots[id.index()] != id && owners.is_fixed_part(id);
    let (ports, children): (Vec<_>, _) = (cells.ids().filter(is_port).collect(), owners.children);
    ports.into_iter().for_each(|id| cells.all[id.index()].is_port = true);
    for (id, text) in texts {
        cells.all[id.index()].element.text = text.trim().into();
    }
    for id in cells.ids().filter(|&id| roots[id.index()] == id) {
        let cell = &mut cells.all[id.index()];
        if cell.is("vertex") {
            let element = Element { shape: cell.style().shape().into(), ..cell.element.clone() };
            cell.shape = Some(sheet.add_shape(element, Some(cell.bounds))?);
        }
    }
    cells.ids().for_each(|id| cells.all[id.index()].owner = roots[id.index()]);
    nest(cells, &children, &mut sheet.diagram.nesting);
    Ok(())
}

/// Makes a group of each container, and puts each box in the nearest one around it.
fn nest(cells: &Cells<'_>, children: &[Vec<CellId>], nesting: &mut Nesting) {
    let tops = cells.ids().filter(|&id| cells[id].parent.is_none());
    let mut pending: Vec<_> = tops.map(|id| (id, None)).collect();
    while let Some((id, mut home)) = pending.pop() {
        let (cell, children) = (&cells[id], &children[id.index()]);
        if let Some(shape) = cell.shape {
            nesting.put(shape, home);
            if !children.is_empty() && cell.style().is_container() {
                home = Some(nesting.add(cell.element.clone(), home, Some(shape)));
            }
        }
        pending.extend(children.iter().map(|&child| (child, home)));
    }
}

impl<'a, 'b> Owners<'a, 'b> {
    fn new(cells: &'b Cells<'a>) -> Self {
        let count = cells.all.len();
        let (of, children) = (vec![None; count], vec![Vec::new(); count]);
        let mut this =
            Self { cells, of, children, is_touched: vec![false; count], joined: HashSet::new() };
        for (cell, id) in cells.all.iter().zip(cells.ids()) {
            cell.parent.into_iter().for_each(|parent| this.children[parent.index()].push(id));
            let ends = ["source", "target"].map(|side| cells.named_by(cell, side));
            ends.iter().flatten().for_each(|end| this.is_touched[end.index()] = true);
            if let [Some(a), Some(b)] = ends {
                this.joined.insert([a.min(b), a.max(b)]);
            }
        }
        this
    }

    fn are_joined(&self, a: CellId, b: CellId) -> bool {
        self.joined.contains(&[a.min(b), a.max(b)])
    }

    /// Whether a cell is a port or a row of its parent.
    fn is_fixed_part(&self, id: CellId) -> bool {
        let (cell, style) = (&self.cells[id], self.cells[id].style());
        let parent = cell.parent.map(|parent| &self.cells[parent]);
        let Some(parent) = parent.filter(|parent| parent.is("vertex") && cell.is("vertex")) else {
            return false;
        };
        let outer = parent.style();
        let is_row =
            style.is_text() || style.get("portConstraint") == Some("eastwest") || style.is("line");
        let is_cell = style.is("partialRectangle") || style.is("tableRow");
        let is_port = cell.is_relative()
            && !outer.is("group")
            && (!style.is_text() || self.is_touched[id.index()]);
        is_port
            || style.is_on("part")
            || outer.get("childLayout") == Some("tableLayout")
            || outer.is("tableRow")
            || (is_cell && (outer.is("table") || outer.is("partialRectangle")))
            || ((is_row || is_cell)
                && outer.get("childLayout") == Some("stackLayout")
                && !style.is("swimlane"))
    }

    fn find_parts(&mut self, sheet: &mut Sheet) -> Result<(), Diagnostic> {
        for (cell, id) in self.cells.all.iter().zip(self.cells.ids()) {
            let Some(parent) = cell.parent.filter(|_| cell.is("vertex")) else { continue };
            sheet.spend(self.cells[parent].work())?;
            let is_caption = cell.is_relative()
                && cell.style().is_text()
                && self.cells[parent].is("vertex")
                && !self.cells[parent].style().is("group");
            if self.cells[parent].is("edge") || is_caption || self.is_fixed_part(id) {
                self.of[id.index()] = Some(parent);
                self.is_touched[parent.index()] |= self.is_touched[id.index()];
            }
        }
        Ok(())
    }

    /// The one member of a group that is no text, or else the shape on which all its others lie.
    fn main_member(&self, group: CellId) -> Option<CellId> {
        let members = self.children[group.index()].iter().copied();
        let drawn = members.filter(|&member| !is_text(&self.cells[member]));
        let main = drawn.clone().max_by_key(|&member| self.cells[member].bounds.area() as u64)?;
        let is_ornament = |member: CellId| {
            let cell = &self.cells[member];
            cell.is("vertex")
                && !self.is_touched[member.index()]
                && self.children[member.index()].is_empty()
                && self.cells[main].bounds.distance(cell.bounds.centre()) <= 0.0
        };
        let is_figure = self.is_touched[group.index()];
        drawn.into_iter().all(|it| it == main || (is_figure && is_ornament(it))).then_some(main)
    }

    /// A group of one shape or edge, with its texts and ornaments, is that shape or edge.
    fn find_grouped(&mut self) {
        for id in self.cells.ids().filter(|&id| self.cells[id].style().is("group")) {
            let members = &self.children[id.index()];
            let Some(only) = self.main_member(id) else { continue };
            let parts = members.iter().copied().chain([id]).filter(|&part| part != only);
            if self.of[id.index()].is_none()
                && !self.cells[only].style().is("group")
                && parts.clone().all(|part| !self.are_joined(part, only))
                && parts.clone().filter(|part| self.is_touched[part.index()] && *part != id).count()
                    <= usize::from(self.cells[only].is("vertex"))
            {
                for part in parts {
                    self.of[part.index()] = Some(only);
                    self.is_touched[only.index()] |= self.is_touched[part.index()];
                }
            }
        }
    }

    /// A text belongs to the smallest shape under its centre, unless that is a frame.
    fn find_texts(&mut self, sheet: &mut Sheet) -> Result<(), Diagnostic> {
        let cells = self.cells;
        let free =
            cells.ids().filter(|id| cells[*id].is("vertex") && self.of[id.index()].is_none());
        let (texts, shapes): (Vec<_>, Vec<_>) = free.partition(|&id| is_text(&cells[id]));
        if texts.is_empty() {
            return Ok(());
        }
        let can_own = |id: &&CellId| {
            !cells[**id].style().is_container() && cells[**id].bounds.area() <= MOST_AREA
        };
        let atlas = Atlas::new(shapes.iter().filter(can_own).map(|&id| (cells[id].bounds, id)));
        let mut under = |id: CellId| {
            let centre = cells[id].bounds.centre();
            let near: Vec<_> = atlas.near(centre, 0.0).collect();
            let covers =
                move |&other: &CellId| other != id && cells[other].bounds.distance(centre) < 0.0;
            sheet.spend(near.len()).map(|()| near.into_iter().filter(covers))
        };
        let area = |id: CellId| cells[id].bounds.area() as u64;
        let mut is_frame = vec![false; cells.all.len()];
        for &id in shapes.iter().filter(|id| self.is_touched[id.index()]) {
            under(id)?.for_each(|other| is_frame[other.index()] |= area(other) > area(id));
        }
        let mut found = Vec::new();
        let mut has_end = vec![false; cells.all.len()];
        for text in texts {
            let Some(shape) = under(text)?.min_by_key(|&shape| (area(shape), shape)) else {
                continue;
            };
            // Texts that arrows join are boxes themselves, on a background or in a titled frame.
            if self.is_touched[text.index()] {
                let is_second = std::mem::replace(&mut has_end[shape.index()], true);
                let is_titled =
                    !cells[shape].element.text.is_empty() && !self.is_touched[shape.index()];
                is_frame[shape.index()] |= is_second || is_titled || self.are_joined(text, shape);
            }
            found.push((text, shape));
        }
        for (text, shape) in found.into_iter().filter(|(_, shape)| !is_frame[shape.index()]) {
            self.of[text.index()] = Some(shape);
        }
        Ok(())
    }

    /// For each cell, the one that it belongs to in the end.
    fn roots(&self) -> Vec<CellId> {
        let mut roots: Vec<Option<CellId>> = vec![None; self.of.len()];
        for first in self.cells.ids() {
            let (mut line, mut at) = (Vec::new(), first);
            while roots[at.index()].is_none() {
                roots[at.index()] = Some(at);
                line.push(at);
                at = self.of[at.index()].unwrap_or(at);
            }
            let root = roots[at.index()];
            line.into_iter().for_each(|part| roots[part.index()] = root);
        }
        roots.into_iter().flatten().collect()
    }
}

fn is_text(cell: &Cell<'_>) -> bool {
    cell.is("vertex") && cell.style().is_text()
}
