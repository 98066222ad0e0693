//! A diagram.

use hrg_core::Diagnostic;

use crate::bounds::Bounds;
use crate::text::some_of;
use crate::{Arrow, ArrowId, BoxId, Element};

/// The boxes and arrows on one page of a file.
#[derive(Clone, Debug, Default)]
pub struct Diagram {
    pub(crate) boxes: Vec<Element>,
    pub(crate) arrows: Vec<Arrow>,
    /// For each box where it lies, if the file is a drawing: one from draw.io or yEd. Else empty.
    pub(crate) bounds: Vec<Option<Bounds>>,
    /// Whether its author has it flow from left to right.
    pub(crate) sideways: bool,
    /// Whether [`to_dot`](crate::to_dot) wrote it from a hypergraph, so that it needs no reading.
    pub(crate) verbatim: bool,
    pub(crate) pages: Vec<String>,
    pub(crate) page: usize,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) notes: Vec<Diagnostic>,
}

impl Diagram {
    /// Its boxes.
    pub fn boxes(&self) -> impl ExactSizeIterator<Item = BoxId> + Clone + use<> {
        BoxId::first(self.boxes.len())
    }

    /// Its arrows.
    pub fn arrows(&self) -> impl ExactSizeIterator<Item = ArrowId> + Clone + use<> {
        ArrowId::first(self.arrows.len())
    }

    /// The name of each diagram in the file; empty for one that has no name.
    pub fn pages(&self) -> &[String] {
        &self.pages
    }

    /// Which of [`Self::pages`] this is, counted from 0.
    pub fn page(&self) -> usize {
        self.page
    }

    /// What is probably a mistake in the file, such as an arrow that ends nowhere.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// What was chosen or left out, such as the other pages.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }

    /// For each box, whether an arrow touches it.
    pub(crate) fn touched_boxes(&self) -> Vec<bool> {
        let mut is_touched = vec![false; self.boxes.len()];
        for end in self.arrows.iter().flat_map(|arrow| &arrow.ends) {
            is_touched[end.index()] = true;
        }
        is_touched
    }

    /// Drops the boxes that are not kept, which no arrow may touch.
    pub(crate) fn retain_boxes(&mut self, is_kept: &[bool]) {
        let mut ids = Vec::with_capacity(is_kept.len());
        for (element, &is_kept) in std::mem::take(&mut self.boxes).into_iter().zip(is_kept) {
            ids.push(BoxId::new(self.boxes.len()));
            self.boxes.extend(is_kept.then_some(element));
        }
        for end in self.arrows.iter_mut().flat_map(|arrow| &mut arrow.ends) {
            *end = ids[end.index()];
        }
    }

    /// An arrow by its boxes and its text: `"Odd?" -> "Halve" ("no")`.
    pub(crate) fn arrow_name(&self, id: ArrowId) -> String {
        let arrow = &self[id];
        let ends = arrow.ends.iter().map(|&end| self[end].quoted());
        let ends = match ends.len() {
            2 => ends.collect::<Vec<_>>().join(if arrow.directed { " -> " } else { " -- " }),
            _ => format!("on {}", some_of(ends)),
        };
        match arrow.element.text() {
            "" => ends,
            _ => format!("{ends} ({})", arrow.element.quoted()),
        }
    }
}

impl std::ops::Index<BoxId> for Diagram {
    type Output = Element;

    fn index(&self, id: BoxId) -> &Element {
        &self.boxes[id.index()]
    }
}

impl std::ops::Index<ArrowId> for Diagram {
    type Output = Arrow;

    fn index(&self, id: ArrowId) -> &Arrow {
        &self.arrows[id.index()]
    }
}
