//! A diagram that an editor builds in memory.

use std::sync::Arc;

use hashbrown::HashMap;
use hrg_core::{Diagnostic, Limits, Span};

use crate::element::PortNames;
use crate::nesting::{Group, GroupId};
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
pub struct BoxDraft {
    element: Element,
    /// The id of the box around it, or nothing.
    parent: Arc<str>,
    position: Option<[f64; 2]>,
}

/// An arrow in a [`DiagramBuilder`].
#[derive(Clone, Debug)]
pub struct ArrowDraft {
    element: Element,
    ends: [Box<str>; 2],
    is_directed: bool,
    ports: PortNames,
}

impl DiagramBuilder {
    /// An empty diagram.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a rectangle. Until it has a text, messages call it by its id.
    pub fn add_box(&mut self, id: &str) -> &mut BoxDraft {
        let element = Element { id: id.into(), shape: "rectangle".into(), ..Element::default() };
        self.boxes.push_mut(BoxDraft { element, parent: Arc::default(), position: None })
    }

    /// Adds an arrow between the boxes with these ids, which may be added later.
    pub fn add_arrow(&mut self, from: &str, to: &str) -> &mut ArrowDraft {
        let (element, ends) = (Element::default(), [from.into(), to.into()]);
        self.arrows.push_mut(ArrowDraft {
            element,
            ends,
            is_directed: true,
            ports: PortNames::default(),
        })
    }

    /// The box with this id, to be changed.
    pub fn box_mut(&mut self, id: &str) -> Option<&mut BoxDraft> {
        self.boxes.iter_mut().find(|draft| draft.element.id() == id)
    }

    /// The arrow with this id, to be changed.
    pub fn arrow_mut(&mut self, id: &str) -> Option<&mut ArrowDraft> {
        self.arrows.iter_mut().find(|draft| draft.element.id() == id)
    }

    /// Removes a box with its arrows, and tells whether it was there. The boxes in it stay.
    pub fn remove_box(&mut self, id: &str) -> bool {
        self.arrows.retain(|arrow| arrow.ends.iter().all(|end| **end != *id));
        let gone: Vec<_> = self.boxes.extract_if(.., |draft| draft.element.id() == id).collect();
        gone.iter().for_each(|gone| self.boxes.iter_mut().for_each(|draft| draft.leave(gone)));
        !gone.is_empty()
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
    /// It fails if two boxes have one id, if an arrow's end or a box's parent is no box, or if a
    /// box lies in itself.
    pub fn build(&self, limits: &Limits) -> Result<Diagram, Diagnostic> {
        let mut ids = HashMap::with_capacity(self.boxes.len());
        for (BoxDraft { element, .. }, id) in self.boxes.iter().zip(BoxId::first(self.boxes.len()))
        {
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
        let mut children = Vec::new();
        for BoxDraft { element, parent, position } in boxes {
            let id = sheet.add_unlisted_box(element.clone())?;
            sheet.diagram.place(id, *position);
            children.extend((!parent.is_empty()).then_some((id, &**parent)));
        }
        for (ArrowDraft { element, is_directed, ports, .. }, ends) in arrows {
            let id = sheet.add_arrow(element.clone(), &ends, *is_directed)?;
            sheet.diagram.arrows[id.index()].ports = ports.clone();
        }
        if !children.is_empty() {
            nest(&mut sheet, &children)?;
        }
        Ok(sheet.finish())
    }
}

/// Puts each of these boxes into the one with that id, and moves it to its place on the page.
fn nest(sheet: &mut Sheet, children: &[(BoxId, &str)]) -> Result<(), Diagnostic> {
    let diagram = &mut sheet.diagram;
    let ids: HashMap<_, _> = diagram.boxes().map(|id| (diagram[id].id.clone(), id)).collect();
    let mut groups = HashMap::new();
    for &(child, parent) in children {
        let Some(&frame) = ids.get(parent) else {
            let (id, parent) = (brief(diagram[child].id()), brief(parent));
            let message = format!("the box \"{id}\" lies in \"{parent}\", which is no box's id");
            return Err(Diagnostic::new(message).at(diagram[child].place_in_text()));
        };
        let group = *groups.entry(frame).or_insert_with(|| {
            let element = &mut diagram.boxes[frame.index()];
            if element.shape() == "rectangle" {
                element.shape = "group".into();
            }
            diagram.nesting.add(element.clone(), None, Some(frame))
        });
        diagram.nesting.put(child, Some(group));
    }
    for (frame, group) in groups {
        diagram.nesting.groups[group.index()].parent = diagram.nesting.home(frame);
    }
    // A group that lies in itself is not reached from the outermost ones.
    let (order, places) = diagram.nesting.preorder();
    if let Some(lost) = places.iter().position(|place| place.is_empty()) {
        let outwards = diagram.nesting.outwards(Some(GroupId::new(lost)));
        let looped = outwards.take(places.len() + 1).last().map_or(lost, GroupId::index);
        let element = &diagram.nesting.groups[looped].element;
        let message = format!("the box \"{}\" lies in itself", brief(element.id()));
        return Err(Diagnostic::new(message).at(element.place_in_text()));
    }
    // For each group, its depth and where its coordinates count from.
    let mut origins = vec![(0, [0.0; 2]); order.len()];
    let moved = |[x, y]: [f64; 2], [right, down]: [f64; 2]| [x + right, y + down];
    for group in order {
        let Group { element, parent, frame } = &sheet.diagram.nesting.groups[group.index()];
        let (depth, origin) = parent.map(|parent| origins[parent.index()]).unwrap_or_default();
        sheet.check_depth(depth + 1, &element.span)?;
        let own = frame.and_then(|frame| sheet.diagram.position(frame)).unwrap_or_default();
        origins[group.index()] = (depth + 1, moved(origin, own));
    }
    let diagram = &mut sheet.diagram;
    for &(child, _) in children {
        let own = diagram.position(child).zip(diagram.nesting.home(child));
        diagram.place(child, own.map(|(own, home)| moved(origins[home.index()].1, own)));
    }
    Ok(())
}

impl BoxDraft {
    /// What is set so far.
    pub fn element(&self) -> &Element {
        &self.element
    }

    /// Sets the text that it shows. It is never taken for markup.
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.element.text = tidy(text).into();
        self
    }

    /// Sets its shape, such as `diamond`, by its name in any of the formats.
    pub fn shape(&mut self, shape: &str) -> &mut Self {
        self.element.shape = shape::common_name(shape).into();
        self
    }

    /// Sets its classes, which spaces separate.
    pub fn class(&mut self, classes: &str) -> &mut Self {
        self.element.classes = classes.trim().into();
        self
    }

    /// Sets these keys of its data. An empty value removes its key.
    pub fn data<K: AsRef<str>, V: AsRef<str>>(
        &mut self,
        entries: impl IntoIterator<Item = (K, V)>,
    ) -> &mut Self {
        self.element.set_data(entries);
        self
    }

    /// Puts it into the box with this id, which may be added later. An empty id takes it out.
    pub fn parent(&mut self, id: &str) -> &mut Self {
        self.parent = id.into();
        self
    }

    /// The id of the box that it lies in.
    pub fn parent_id(&self) -> Option<&str> {
        Some(&*self.parent).filter(|id| !id.is_empty())
    }

    /// Sets how far it lies to the right of its parent's position, and below it.
    pub fn position(&mut self, x: f64, y: f64) -> &mut Self {
        self.position = Some([x, y]);
        self
    }

    /// If it lies in `parent`, it comes to lie beside that, at the same place on the page.
    pub fn leave(&mut self, parent: &Self) {
        if self.parent_id() == Some(parent.element.id()) {
            let [right, down] = parent.position.unwrap_or_default();
            self.position = self.position.map(|[x, y]| [x + right, y + down]);
            self.parent = parent.parent.clone();
        }
    }

    pub(crate) fn like(&mut self, element: &Element) -> &mut Self {
        self.element = Element { span: 0..0, ..element.clone() };
        self
    }

    pub(crate) fn written_at(&mut self, span: Span) -> &mut Self {
        self.element.span = span;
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

    /// Names its ports at its two boxes. With an empty name it takes the only port that can be meant.
    pub fn ports(&mut self, from: &str, to: &str) -> &mut Self {
        self.ports = PortNames::new([from, to]);
        self
    }

    /// Sets these keys of its data. An empty value removes its key.
    pub fn data<K: AsRef<str>, V: AsRef<str>>(
        &mut self,
        entries: impl IntoIterator<Item = (K, V)>,
    ) -> &mut Self {
        self.element.set_data(entries);
        self
    }

    pub(crate) fn like(&mut self, element: &Element) -> &mut Self {
        self.element = Element { span: 0..0, ..element.clone() };
        self
    }

    pub(crate) fn written_at(&mut self, span: Span) -> &mut Self {
        self.element.span = span;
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
