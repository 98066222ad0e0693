//! A diagram that an editor builds in memory.

use hashbrown::HashMap;
use hrg_core::{Diagnostic, Limits};

use crate::sheet::Sheet;
use crate::text::{brief, tidy};
use crate::{BoxId, Diagram, Element, Stroke, shape};

/// Boxes and arrows with an editor's own ids. It can be edited, and built again after each edit.
///
/// ```
/// let mut chart = hrg_diagram::DiagramBuilder::new();
/// chart.add_box("a").text("Odd?").shape("diamond");
/// chart.add_box("b");
/// chart.add_arrow("a", "b").id("a-b").text("no");
/// assert_eq!(chart.build(&Default::default())?.arrows().len(), 1);
/// chart.remove_box("b");
/// assert_eq!(chart.build(&Default::default())?.arrows().len(), 0);
/// # Ok::<(), hrg_core::Diagnostic>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct DiagramBuilder {
    boxes: Vec<BoxDraft>,
    arrows: Vec<ArrowDraft>,
}

/// A box in a [`DiagramBuilder`].
#[derive(Clone, Debug)]
pub struct BoxDraft(Element);

/// An arrow in a [`DiagramBuilder`].
#[derive(Clone, Debug)]
pub struct ArrowDraft {
    element: Element,
    ends: [Box<str>; 2],
    is_directed: bool,
}

impl DiagramBuilder {
    /// An empty diagram.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a rectangle. Until it has a text, messages call it by its id.
    pub fn add_box(&mut self, id: &str) -> &mut BoxDraft {
        let element = Element { id: id.into(), shape: "rectangle".into(), ..Element::default() };
        self.boxes.push_mut(BoxDraft(element))
    }

    /// Adds an arrow between the boxes with these ids, which may be added later.
    pub fn add_arrow(&mut self, from: &str, to: &str) -> &mut ArrowDraft {
        let (element, ends) = (Element::default(), [from.into(), to.into()]);
        self.arrows.push_mut(ArrowDraft { element, ends, is_directed: true })
    }

    /// The box with this id, to be changed.
    pub fn box_mut(&mut self, id: &str) -> Option<&mut BoxDraft> {
        self.boxes.iter_mut().find(|draft| draft.0.id() == id)
    }

    /// The arrow with this id, to be changed.
    pub fn arrow_mut(&mut self, id: &str) -> Option<&mut ArrowDraft> {
        self.arrows.iter_mut().find(|draft| draft.element.id() == id)
    }

    /// Removes a box with its arrows, and tells whether it was there.
    pub fn remove_box(&mut self, id: &str) -> bool {
        self.arrows.retain(|arrow| arrow.ends.iter().all(|end| **end != *id));
        self.boxes.extract_if(.., |draft| draft.0.id() == id).count() > 0
    }

    /// Removes the arrow with this id, and tells whether it was there.
    pub fn remove_arrow(&mut self, id: &str) -> bool {
        let at = self.arrows.iter().position(|draft| draft.element.id() == id);
        at.map(|at| self.arrows.remove(at)).is_some()
    }

    /// Its boxes and its arrows, in the order in which they were added.
    pub fn into_drafts(self) -> (Vec<BoxDraft>, Vec<ArrowDraft>) {
        (self.boxes, self.arrows)
    }

    /// The diagram with these boxes and arrows.
    pub fn from_drafts(boxes: Vec<BoxDraft>, arrows: Vec<ArrowDraft>) -> Self {
        Self { boxes, arrows }
    }

    /// The diagram as it is now, with its boxes and arrows in the order in which they were added.
    ///
    /// It fails if two boxes have one id, or an arrow ends at an id that no box has.
    pub fn build(&self, limits: &Limits) -> Result<Diagram, Diagnostic> {
        let mut ids = HashMap::with_capacity(self.boxes.len());
        for (BoxDraft(element), id) in self.boxes.iter().zip(BoxId::first(self.boxes.len())) {
            if ids.insert(element.id(), id).is_some() {
                let id = brief(element.id());
                return Err(Diagnostic::new(format!("two boxes have the id \"{id}\"")));
            }
        }
        let ends = self.arrows.iter().map(|arrow| arrow.find_ends(|id| ids.get(id).copied()));
        let ends = ends.collect::<Result<Vec<_>, _>>()?;
        Self::assemble(&mut self.boxes.iter(), &mut self.arrows.iter().zip(ends), limits)
    }

    /// The same from drafts that are kept elsewhere, and whose ids are known to fit. For the hrg
    /// crates only.
    #[doc(hidden)]
    pub fn assemble(
        boxes: &mut dyn Iterator<Item = &BoxDraft>,
        arrows: &mut dyn Iterator<Item = (&ArrowDraft, [BoxId; 2])>,
        limits: &Limits,
    ) -> Result<Diagram, Diagnostic> {
        let mut sheet = Sheet::new(limits);
        sheet.diagram.boxes.reserve(boxes.size_hint().0);
        sheet.diagram.arrows.reserve(arrows.size_hint().0);
        for BoxDraft(element) in boxes {
            sheet.add_unlisted_box(element.clone())?;
        }
        for (ArrowDraft { element, is_directed, .. }, ends) in arrows {
            sheet.add_arrow(element.clone(), &ends, *is_directed)?;
        }
        Ok(sheet.finish())
    }
}

impl BoxDraft {
    /// What is set so far.
    pub fn element(&self) -> &Element {
        &self.0
    }

    /// Sets the text that it shows. It is never taken for markup.
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.0.text = tidy(text).into();
        self
    }

    /// Sets its shape, such as `diamond`, by its name in any of the formats.
    pub fn shape(&mut self, shape: &str) -> &mut Self {
        self.0.shape = shape::common_name(shape).into();
        self
    }

    /// Sets its classes, which spaces separate.
    pub fn class(&mut self, classes: &str) -> &mut Self {
        self.0.classes = classes.trim().into();
        self
    }
}

impl ArrowDraft {
    /// What is set so far.
    pub fn element(&self) -> &Element {
        &self.element
    }

    /// The ids of its two boxes.
    pub fn between(&self) -> [&str; 2] {
        self.ends.each_ref().map(|id| &**id)
    }

    /// Its two boxes, unless `find` does not know one. For the hrg crates only.
    #[doc(hidden)]
    pub fn find_ends(
        &self,
        find: impl Fn(&str) -> Option<BoxId>,
    ) -> Result<[BoxId; 2], Diagnostic> {
        let [from, to] = self.between().map(|id| {
            let unknown = || format!("an arrow ends at \"{}\", which is no box's id", brief(id));
            find(id).ok_or_else(|| Diagnostic::new(unknown()))
        });
        Ok([from?, to?])
    }

    /// Gives it an id, by which it can be found again.
    pub fn id(&mut self, id: &str) -> &mut Self {
        self.element.id = id.into();
        self
    }

    /// Attaches it to other boxes.
    pub fn ends(&mut self, from: &str, to: &str) -> &mut Self {
        self.ends = [from.into(), to.into()];
        self
    }

    /// Sets the text that it shows. It is never taken for markup.
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.element.text = tidy(text).into();
        self
    }

    /// Sets its classes, which spaces separate.
    pub fn class(&mut self, classes: &str) -> &mut Self {
        self.element.classes = classes.trim().into();
        self
    }

    /// Sets how its line is drawn.
    pub fn stroke(&mut self, stroke: Stroke) -> &mut Self {
        self.element.stroke = stroke;
        self
    }

    /// With `false` it is a line, which matches in either direction.
    pub fn directed(&mut self, is_directed: bool) -> &mut Self {
        self.is_directed = is_directed;
        self
    }
}
