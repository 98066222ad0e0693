//! Which boxes are the starts of a diagram, and which its ends.
//!
//! If the author has shown which they are, only those are marked, and a grammar may blame any other
//! source or sink. Otherwise they are guessed so generously that the guess causes no fault.

use hrg_core::{Marking, NodeId, compare_names, roots};
use itertools::Itertools;

use super::labels::{Labeller, folded, spelled};
use crate::{Arrow, BoxId, Diagram, Role, Stroke};

/// The arrows at a box.
#[derive(Clone, Copy, Default)]
struct Around {
    is_entered: bool,
    is_left: bool,
    has_loop: bool,
    /// Whether it has an edge that is no arrow of the flow, such as the line to a note.
    has_other: bool,
    /// Whether one of its arrows is neither dashed nor dotted.
    has_solid: bool,
}

impl Around {
    /// Whether something leads from a start into the diagram, or from the diagram to an end.
    fn is_joined(self, role: Role) -> bool {
        if role == Role::Start { self.is_left } else { self.is_entered }
    }

    /// Whether it is a source, or a sink. A first step may repeat, while a last that does never ends.
    fn is_outer(self, role: Role) -> bool {
        let is_passed =
            if role == Role::Start { self.is_entered } else { self.is_left || self.has_loop };
        !is_passed && (self.is_joined(role) || !self.has_other)
    }

    /// Whether it hangs only on edges that are no arrows of the flow, as a note does.
    fn is_apart(self) -> bool {
        self.has_other && !(self.is_entered || self.is_left || self.has_loop)
    }

    fn is_inner(self) -> bool {
        self.is_joined(Role::Start) && self.is_joined(Role::End)
    }
}

/// What a line with no direction counts as.
#[derive(Clone, Copy, PartialEq)]
enum Lines {
    Arrows,
    Others,
}

fn is_of_flow(arrow: &Arrow, labels: &Labeller<'_>) -> bool {
    labels.arrow.is_none() || labels.of_arrow(&arrow.element) == labels.arrow
}

fn all_around(diagram: &Diagram, labels: &Labeller<'_>, lines: Lines) -> Vec<Around> {
    let mut all = vec![Around::default(); diagram.boxes.len()];
    let [(start, _), (end, _)] = &labels.markings;
    for (_, arrow) in diagram.counted_arrows() {
        let is_other = !is_of_flow(arrow, labels) || !arrow.directed && lines == Lines::Others;
        let is_loop = matches!(arrow.ends(), [tail, head] if tail == head);
        // A line counts as it is written, unless that is into a start or out of an end.
        let is_reversed = !arrow.directed
            && matches!(*arrow.ends(), [tail, head] if is_named(diagram, head, start) || is_named(diagram, tail, end));
        let ends = arrow.ends().iter().take(if arrow.directed { usize::MAX } else { 2 });
        for (position, end) in ends.enumerate() {
            let around = &mut all[end.index()];
            around.has_other |= is_other;
            around.has_solid |= !matches!(arrow.element.stroke, Stroke::Dashed | Stroke::Dotted);
            around.has_loop |= !is_other && is_loop;
            if !is_other && !is_loop {
                let is_tail = position == usize::from(is_reversed);
                *if is_tail { &mut around.is_left } else { &mut around.is_entered } = true;
            }
        }
    }
    all
}

fn is_among(names: &[String], name: &str) -> bool {
    !names.is_empty() && names.iter().map(String::as_str).contains(&*folded(name))
}

/// A text without the icons and the punctuation around it.
fn bare(text: &str) -> &str {
    text.trim_matches(|c: char| !c.is_alphanumeric() && c != '?')
}

/// Whether a box calls itself a start, or an end.
pub(super) fn is_named(diagram: &Diagram, id: BoxId, marking: &Marking) -> bool {
    let text = diagram[id].text();
    is_among(&marking.texts, text) || bare(text) != text && is_among(&marking.texts, bare(text))
}

/// Whether a box that no arrow touches would come to be marked by its shape if one did.
pub(crate) fn awaits_arrow(diagram: &Diagram, id: BoxId, marking: &Marking) -> bool {
    let marking = &spelled(marking);
    marking.shapes.iter().any(|name| name == diagram[id].shape())
        && !is_named(diagram, id, marking)
        && !diagram.touched_boxes()[id.index()]
}

/// The starts of a diagram, or its ends.
#[derive(Default)]
pub(super) struct Marked {
    pub boxes: Vec<BoxId>,
    pub is_guessed: bool,
}

/// The starts among `boxes`, and the ends.
pub(super) fn marked(diagram: &Diagram, boxes: &[BoxId], labels: &Labeller<'_>) -> [Marked; 2] {
    if labels.markings.iter().all(|(marking, _)| marking.is_off()) {
        return Default::default();
    }
    let around = &all_around(diagram, labels, Lines::Arrows);
    let [starts, ends] = labels.markings.each_ref().map(|(marking, role)| {
        let shapes = telling_shapes(diagram, boxes, around, marking, labels);
        Signs { diagram, boxes, around, marking, role: *role, shapes }
    });
    let shown_ends = ends.shown(true);
    let shown_starts = starts.shown(shown_ends.is_some()).filter(|_| !labels.guesses_starts);
    let marked = |signs: &Signs<'_>, shown: Option<_>| match shown {
        _ if signs.marking.is_off() => Marked::default(),
        Some(boxes) => Marked { boxes, is_guessed: false },
        None => Marked { boxes: signs.guess(labels), is_guessed: true },
    };
    [marked(&starts, shown_starts), marked(&ends, shown_ends)]
}

/// A shape that steps have too marks nothing. But a loop may return to the start.
fn telling_shapes<'a>(
    diagram: &Diagram,
    boxes: &[BoxId],
    around: &[Around],
    marking: &'a Marking,
    labels: &Labeller<'_>,
) -> Vec<&'a str> {
    let mut shapes = marking.shapes.iter().map(String::as_str).collect_vec();
    let is_step = |&id: &BoxId| {
        around[id.index()].is_inner()
            && shapes.contains(&diagram[id].shape())
            && !is_named(diagram, id, &labels.markings[0].0)
    };
    let steps = boxes.iter().copied().filter(is_step).counts_by(|id| diagram[id].shape());
    let has_source = boxes.iter().any(|id| around[id.index()].is_outer(Role::Start));
    shapes.retain(|name| steps.get(name).is_none_or(|&count| count == 1 && !has_source));
    shapes
}

/// What speaks for boxes being starts, or for their being ends.
struct Signs<'a> {
    diagram: &'a Diagram,
    boxes: &'a [BoxId],
    around: &'a [Around],
    marking: &'a Marking,
    role: Role,
    shapes: Vec<&'a str>,
}

impl Signs<'_> {
    fn has_class(&self, id: BoxId) -> bool {
        let classes = &self.marking.classes;
        !classes.is_empty() && self.diagram[id].classes().any(|class| is_among(classes, class))
    }

    fn has_shape(&self, id: BoxId) -> bool {
        self.shapes.contains(&self.diagram[id].shape())
    }

    fn has_name(&self, id: BoxId) -> bool {
        is_named(self.diagram, id, self.marking)
    }

    /// Whether it stands where a start does, or an end. A loop may return to a start with a name.
    fn is_in_place(&self, id: BoxId) -> bool {
        let around = self.around[id.index()];
        match around.is_outer(self.role) {
            true => around.is_joined(self.role) || self.has_name(id),
            false => self.role == Role::Start && around.is_left && self.has_name(id),
        }
    }

    /// The boxes, if the author has shown one. A shape or a name alone shows little: the leaves of a
    /// tree are round too, and a state may be called "Start". So it takes both, or a `partner`.
    fn shown(&self, has_partner: bool) -> Option<Vec<BoxId>> {
        let Self { diagram, marking, role, .. } = *self;
        if let Some(initial) = diagram.initial.filter(|_| role == Role::Start) {
            return (diagram[initial].shape() == "point").then(|| vec![initial]);
        }
        let is_candidate = |&id: &BoxId| self.has_class(id) || self.is_in_place(id);
        let candidates = self.boxes.iter().copied().filter(is_candidate).collect_vec();
        let knows_names = !(marking.texts.is_empty() && marking.words.is_empty());
        let shows = |&id: &BoxId| {
            let is_worded = || is_among(&marking.words, bare(diagram[id].text()));
            self.has_class(id)
                || self.has_name(id) && (has_partner || self.has_shape(id))
                || self.has_shape(id)
                    && (!knows_names || is_worded() || has_partner && role == Role::Start)
        };
        let is_one = |&id: &BoxId| {
            let mut words = bare(diagram[id].text()).split(|c: char| !c.is_alphanumeric());
            let first = words.next().unwrap_or_default();
            self.has_class(id)
                || self.has_name(id)
                || self.has_shape(id)
                || is_among(&marking.texts, first)
                || is_among(&marking.words, first)
                // What only dashed arrows touch is an aside, such as a remark or a log.
                || knows_names && !self.around[id.index()].has_solid
        };
        candidates.iter().any(shows).then(|| candidates.into_iter().filter(is_one).collect())
    }

    fn guess(&self, labels: &Labeller<'_>) -> Vec<BoxId> {
        let sinks = |around: &[Around]| {
            let is_sink = |id: &BoxId| around[id.index()].is_outer(Role::End);
            Some(self.boxes.iter().copied().filter(is_sink).collect_vec())
                .filter(|it| !it.is_empty())
        };
        if self.role == Role::End {
            let without_lines = || sinks(&all_around(self.diagram, labels, Lines::Others));
            return sinks(self.around).or_else(without_lines).unwrap_or_default();
        }
        let node = |id: &BoxId| NodeId::new(id.index());
        let arrows = self.diagram.counted_arrows().filter(|(_, arrow)| is_of_flow(arrow, labels));
        let arcs = arrows.flat_map(|(_, arrow)| {
            let arcs = arrow.heads().iter().map(move |head| [node(&arrow.ends[0]), node(head)]);
            arcs.clone().chain(arcs.filter(|_| !arrow.directed).map(|[tail, head]| [head, tail]))
        });
        let own = self.boxes.iter().filter(|id| !self.around[id.index()].is_apart());
        // Within a loop, or among boxes that lines join, this order decides. The order of the file
        // plays no part in it, so that moving a line changes no verdict and no tree.
        let keyed = own.map(|&id| {
            let is_step = labels.of_box(&self.diagram[id]).is_none();
            let signs = [
                self.has_name(id),
                !self.around[id.index()].is_entered,
                self.has_shape(id),
                is_step,
            ];
            (signs.map(|sign| !sign), id)
        });
        let by_id = |a: BoxId, b: BoxId| compare_names(self.diagram[a].id(), self.diagram[b].id());
        let order = keyed.sorted_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| by_id(a.1, b.1)));
        let roots = roots(self.around.len(), arcs, &order.map(|(_, id)| node(&id)).collect_vec());
        roots.into_iter().map(|root| BoxId::new(root.index())).sorted().collect()
    }
}
