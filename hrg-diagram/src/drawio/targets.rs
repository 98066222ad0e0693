//! The shapes of a page, found by position.

use std::cell::OnceCell;

use hrg_core::Diagnostic;

use super::atlas::Atlas;
use super::cells::{Cell, Cells};
use crate::bounds::Bounds;
use crate::sheet::Sheet;
use crate::{BoxId, Diagram};

/// A shape that a loose end may lie on.
struct Target {
    bounds: Bounds,
    is_container: bool,
    is_text: bool,
    holds_others: OnceCell<bool>,
}

/// One for each box.
pub(super) struct Targets {
    all: Vec<Target>,
    /// Most pages have no loose end, and need none.
    atlas: OnceCell<Atlas<BoxId>>,
}

impl Targets {
    pub fn new(cells: &Cells<'_>, diagram: &Diagram) -> Self {
        let mut has_children = vec![false; cells.all.len()];
        for parent in cells.all.iter().filter_map(|cell| cell.shape.and(cell.parent)) {
            has_children[parent.index()] = true;
        }
        for (at, cell) in cells.all.iter().enumerate() {
            has_children[cell.owner.index()] |= has_children[at] && !cell.style().is("group");
        }
        let target = |(cell, has_children): (&Cell<'_>, bool)| {
            let shape = diagram[cell.shape?].shape();
            let is_upright =
                (cell.style().number("rotation").rem_euclid(180.0) - 90.0).abs() > 45.0;
            Some(Target {
                bounds: if is_upright { cell.bounds } else { cell.bounds.turned() },
                is_container: has_children || shape == "group",
                is_text: shape == "text",
                holds_others: OnceCell::new(),
            })
        };
        let all = cells.all.iter().zip(has_children).filter_map(target).collect();
        Self { all, atlas: OnceCell::new() }
    }

    fn atlas(&self) -> &Atlas<BoxId> {
        let ids = BoxId::first(self.all.len());
        self.atlas.get_or_init(|| Atlas::new(self.all.iter().map(|it| it.bounds).zip(ids)))
    }

    /// Whether it is a lane, a container, or a plain shape behind others.
    pub fn is_frame(&self, id: BoxId) -> bool {
        let own = &self.all[id.index()];
        let is_held = |other: &Target| !other.is_text && other.bounds != own.bounds;
        let holds = || self.atlas().within(own.bounds).any(|it| is_held(&self.all[it.index()]));
        own.is_container || *own.holds_others.get_or_init(holds)
    }

    /// The shape within `reach` of a point. Of several, that is the smallest, and a mere text only
    /// at last. Of a frame only the outline counts, since it lies behind everything in it.
    pub fn at(
        &self,
        point: [f64; 2],
        reach: f64,
        but: Option<BoxId>,
        sheet: &mut Sheet,
    ) -> Result<Option<BoxId>, Diagnostic> {
        let mut near: Vec<_> = self.atlas().near(point, reach).collect();
        sheet.spend(1 + near.len())?;
        near.sort_by_key(|id| {
            let target = &self.all[id.index()];
            (target.is_text, target.bounds.area() as u64, *id)
        });
        Ok(near.into_iter().find(|&id| {
            let is_deep = self.all[id.index()].bounds.distance(point) < -reach;
            Some(id) != but && !(is_deep && self.is_frame(id))
        }))
    }
}
