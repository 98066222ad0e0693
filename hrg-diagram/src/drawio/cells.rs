//! The cells of one page, each with its text and its place.

use hashbrown::HashMap;
use hrg_core::Diagnostic;

use super::placeholders::{self, Globals};
use super::style::Style;
use crate::bounds::Bounds;
use crate::markup::from_html;
use crate::sheet::Sheet;
use crate::text::{brief, tidy};
use crate::xml::Tag;
use crate::{BoxId, Element, Finding};

/// The attributes of an object that are no data of the user's.
const OWN_ATTRIBUTES: [&str; 6] = ["id", "label", "class", "tags", "placeholder", "placeholders"];

hrg_core::id! {
    /// A cell of a page.
    pub(super) CellId(u32)
}

pub(super) struct Cell<'a> {
    /// The cell itself, or the object that wraps it to give it data of the user's.
    outer: Tag<'a>,
    pub tag: Tag<'a>,
    pub element: Element,
    pub parent: Option<CellId>,
    /// The cell that it is a part of, or else itself.
    pub owner: CellId,
    /// The box that it became, if it is a shape.
    pub shape: Option<BoxId>,
    /// Where it lies on the page. Its children's coordinates count from its top left corner.
    pub bounds: Bounds,
    /// Whether it is a port or a row of its parent.
    pub is_port: bool,
    /// Whether it or a cell around it is not shown.
    is_hidden: bool,
}

pub(super) struct Cells<'a> {
    pub all: Vec<Cell<'a>>,
    ids: HashMap<&'a str, CellId>,
}

impl<'a> Cell<'a> {
    fn new(outer: Tag<'a>, tag: Tag<'a>, id: CellId) -> Self {
        let is_datum = |(name, _): &(&str, &str)| !OWN_ATTRIBUTES.contains(name);
        let data = outer.attributes().take_while(|_| outer.name() != "mxCell").filter(is_datum);
        let element = Element {
            data: data.collect(),
            id: outer.get("id").or(tag.get("id")).unwrap_or_default().into(),
            classes: outer.get("class").or(outer.get("tags")).unwrap_or_default().into(),
            stroke: Style(tag.get("style").unwrap_or_default()).stroke(),
            span: outer.span(),
            ..Element::default()
        };
        Self {
            outer,
            tag,
            element,
            parent: None,
            owner: id,
            shape: None,
            is_port: false,
            bounds: Bounds::default(),
            is_hidden: tag.get("visible") == Some("0"),
        }
    }

    /// Whether its place is given as a share of its parent's size.
    pub fn is_relative(&self) -> bool {
        self.tag.child("mxGeometry").is_some_and(|geometry| geometry.get("relative") == Some("1"))
    }

    pub fn is(&self, kind: &str) -> bool {
        matches!(self.tag.get(kind), Some("1" | "true"))
    }

    pub fn style(&self) -> Style<'a> {
        Style(self.tag.get("style").unwrap_or_default())
    }

    /// The work of looking something up in its attributes or its style, which may hold an image.
    pub fn work(&self) -> usize {
        1 + self.tag.span().len() / 16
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
        if self.is_relative() {
            let [right, down] = self.point("offset").unwrap_or_default();
            (x, y) = (x * parent.width() + right, y * parent.height() + down);
        }
        Bounds::new([parent.left + x, parent.top + y], geometry.pair(["width", "height"]))
    }
}

impl<'a> Cells<'a> {
    pub fn read(
        model: Tag<'a>,
        globals: &Globals<'_>,
        sheet: &mut Sheet,
    ) -> Result<Self, Diagnostic> {
        let mut this = Self::collect(model, sheet)?;
        this.place()?;
        for id in this.ids() {
            let label = this.label(id, globals, sheet)?;
            let cell = &mut this.all[id.index()];
            sheet.hold(label.len(), &cell.element.span)?;
            cell.element.text =
                if cell.style().is_on("html") { from_html(&label) } else { tidy(&label) }.into();
        }
        if let Some(hidden) = this.all.iter().find(|cell| cell.is_hidden && cell.is("edge")) {
            let warning =
                Diagnostic::new("this arrow is hidden, or on a hidden layer, and counts too");
            let warning =
                warning.at(hidden.element.span()).help("delete it, or move it to another page");
            sheet.report(Finding::warning("hidden-arrow", warning));
        }
        Ok(this)
    }

    pub fn ids(&self) -> impl Iterator<Item = CellId> + Clone + use<> {
        CellId::first(self.all.len())
    }

    fn label(
        &self,
        id: CellId,
        globals: &Globals<'_>,
        sheet: &mut Sheet,
    ) -> Result<String, Diagnostic> {
        let Cell { outer, tag, element, .. } = &self[id];
        let label = outer.get("label").or(tag.get("value")).unwrap_or_default();
        if outer.get("placeholders") != Some("1") {
            return Ok(label.to_owned());
        }
        let mut lookup = |name: &str| {
            let mut value = None;
            for around in std::iter::successors(Some(id), |&id| self[id].parent) {
                sheet.spend(1 + self[around].outer.span().len() / 16)?;
                let object = Some(self[around].outer).filter(|outer| outer.name() != "mxCell");
                value = object.and_then(|object| object.get(name));
                if value.is_some() {
                    break;
                }
            }
            let value = value.map(String::from).or_else(|| globals.get(name));
            sheet.hold(value.as_ref().map_or(0, String::len), &element.span)?;
            Ok(value)
        };
        match outer.get("placeholder") {
            Some(name) => Ok(lookup(name)?.unwrap_or_default()),
            None => placeholders::fill(label, lookup),
        }
    }

    /// The cell that an end of an edge is fixed to, or the one that this is a part of.
    pub fn at_end(&self, edge: &Cell<'_>, side: &str) -> Option<CellId> {
        self.named_by(edge, side).map(|id| self[id].owner)
    }

    /// The name of the port or the row that an end of an edge is fixed to: its datum `port`, or
    /// else its text. An edge may also be fixed to a shape, and name the port's cell in its style.
    pub fn port_at(&self, edge: &Cell<'_>, side: &str) -> &str {
        let styled = edge.style().get(if side == "source" { "sourcePort" } else { "targetPort" });
        let styled = styled.and_then(|id| self.ids.get(id)).copied();
        let port = styled.or_else(|| self.named_by(edge, side)).map(|id| &self[id]);
        let element = port.filter(|cell| cell.is_port).map(|cell| &cell.element);
        element.map_or("", |it| it.datum("port").unwrap_or(it.text()))
    }

    fn collect(model: Tag<'a>, sheet: &mut Sheet) -> Result<Self, Diagnostic> {
        let mut this = Self { all: Vec::new(), ids: HashMap::new() };
        for outer in model.all("root").flat_map(Tag::children) {
            let inner = if outer.name() == "mxCell" { Some(outer) } else { outer.child("mxCell") };
            let Some(tag) = inner else { continue };
            let cell = Cell::new(outer, tag, CellId::new(this.all.len()));
            sheet.hold(2 * size_of::<Cell<'_>>(), &outer.span())?;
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

    /// Works out each cell's bounds and whether it is hidden, after its parent's.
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
                self.all[id.index()].is_hidden |=
                    self[id].parent.is_some_and(|it| self[it].is_hidden);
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
