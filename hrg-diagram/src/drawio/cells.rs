//! The cells of one page: vertices, edges, and the labels on edges.

use hashbrown::HashMap;
use hrg_core::Diagnostic;

use super::ends;
use super::style::Style;
use crate::bounds::Bounds;
use crate::sheet::Sheet;
use crate::text::{brief, from_html, tidy};
use crate::xml::Tag;
use crate::{BoxId, Diagram, Element};

hrg_core::id! {
    /// A cell of a page.
    pub(super) CellId(u32)
}

pub(super) struct Cell<'a> {
    pub tag: Tag<'a>,
    pub element: Element,
    pub parent: Option<CellId>,
    /// The box that it became, if it is a shape.
    pub shape: Option<BoxId>,
    /// Where it lies on the page. Its children's coordinates count from its top left corner.
    pub bounds: Bounds,
}

pub(super) struct Cells<'a> {
    pub all: Vec<Cell<'a>>,
    ids: HashMap<&'a str, CellId>,
}

pub(super) fn read(model: Tag<'_>, mut sheet: Sheet) -> Result<Diagram, Diagnostic> {
    let mut cells = Cells::collect(model, &mut sheet)?;
    cells.place()?;
    for at in 0..cells.all.len() {
        let cell = &cells.all[at];
        if !cell.is("vertex") {
            continue;
        }
        if let Some(edge) = cell.parent.filter(|&parent| cells[parent].is("edge")) {
            let text = [cells[edge].element.text(), cell.element.text()].join("\n");
            sheet.spend(text.len() / 16)?;
            cells.all[edge.index()].element.text = text.trim().into();
        } else {
            let element = Element { shape: cell.style().shape().into(), ..cell.element.clone() };
            cells.all[at].shape = Some(sheet.add_shape(element, Some(cell.bounds))?);
        }
    }
    ends::add_arrows(&cells, &mut sheet)?;
    Ok(sheet.finish())
}

impl<'a> Cell<'a> {
    /// `outer` is the cell itself, or the object that wraps it to give it data of the user's.
    fn new(outer: Tag<'a>, tag: Tag<'a>) -> Self {
        let style = Style(tag.get("style").unwrap_or_default());
        let text = outer.get("label").or(tag.get("value")).unwrap_or_default();
        let element = Element {
            id: outer.get("id").or(tag.get("id")).unwrap_or_default().into(),
            text: if style.is_on("html") { from_html(text) } else { tidy(text) }.into(),
            classes: outer.get("class").or(outer.get("tags")).unwrap_or_default().into(),
            stroke: style.stroke(),
            span: outer.span(),
            ..Element::default()
        };
        Self { tag, element, parent: None, shape: None, bounds: Bounds::default() }
    }

    pub fn is(&self, kind: &str) -> bool {
        matches!(self.tag.get(kind), Some("1" | "true"))
    }

    pub fn style(&self) -> Style<'a> {
        Style(self.tag.get("style").unwrap_or_default())
    }

    /// A point of its geometry, such as `sourcePoint`.
    pub fn point(&self, name: &str) -> Option<[f64; 2]> {
        let mut points = self.tag.child("mxGeometry")?.all("mxPoint");
        Some(points.find(|point| point.get("as") == Some(name))?.pair(["x", "y"]))
    }

    fn bounds_in(&self, parent: Bounds) -> Bounds {
        let Some(geometry) = self.tag.child("mxGeometry").filter(|_| self.is("vertex")) else {
            return Bounds::new([parent.left, parent.top], [0.0; 2]);
        };
        let [mut x, mut y] = geometry.pair(["x", "y"]);
        if geometry.get("relative") == Some("1") {
            let [right, down] = self.point("offset").unwrap_or_default();
            (x, y) = (x * parent.width() + right, y * parent.height() + down);
        }
        Bounds::new([parent.left + x, parent.top + y], geometry.pair(["width", "height"]))
    }
}

impl<'a> Cells<'a> {
    fn collect(model: Tag<'a>, sheet: &mut Sheet) -> Result<Self, Diagnostic> {
        let mut this = Self { all: Vec::new(), ids: HashMap::new() };
        for outer in model.all("root").flat_map(Tag::children) {
            let inner = if outer.name() == "mxCell" { Some(outer) } else { outer.child("mxCell") };
            let Some(tag) = inner else { continue };
            let cell = Cell::new(outer, tag);
            sheet.hold(2 * size_of::<Cell<'_>>() + cell.element.text.len(), &outer.span())?;
            match outer.get("id").or(tag.get("id")) {
                Some(id) if this.ids.insert(id, CellId::new(this.all.len())).is_some() => {
                    let message = format!("a second cell has the id \"{}\"", brief(id));
                    return Err(Diagnostic::new(message).at(outer.span()));
                }
                None if cell.is("vertex") => _ = outer.require("id")?,
                _ => {}
            }
            this.all.push(cell);
        }
        for at in 0..this.all.len() {
            this.all[at].parent = this.named_by(&this.all[at], "parent");
        }
        Ok(this)
    }

    /// The cell that an attribute of `cell` names.
    pub fn named_by(&self, cell: &Cell<'_>, attribute: &str) -> Option<CellId> {
        self.ids.get(cell.tag.get(attribute)?).copied()
    }

    /// Works out each cell's bounds, after those of its parent.
    fn place(&mut self) -> Result<(), Diagnostic> {
        let mut placed = vec![false; self.all.len()];
        for first in CellId::first(self.all.len()) {
            let line = std::iter::successors(Some(first), |&id| self[id].parent);
            let unplaced = line.take_while(|id| !placed[id.index()]);
            let unplaced: Vec<_> = unplaced.take(self.all.len() + 1).collect();
            if let Some(&looped) = unplaced.get(self.all.len()) {
                let fault = Diagnostic::new("this cell is its own parent, or an ancestor of it");
                return Err(fault.at(self[looped].element.span()));
            }
            for id in unplaced.into_iter().rev() {
                let parent = self[id].parent.map(|parent| self[parent].bounds);
                self.all[id.index()].bounds = self[id].bounds_in(parent.unwrap_or_default());
                placed[id.index()] = true;
            }
        }
        Ok(())
    }
}

impl<'a> std::ops::Index<CellId> for Cells<'a> {
    type Output = Cell<'a>;

    fn index(&self, id: CellId) -> &Cell<'a> {
        &self.all[id.index()]
    }
}
