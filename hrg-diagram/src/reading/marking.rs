//! Which boxes are the starts of a diagram, and which its ends.

use hrg_core::Marking;
use itertools::Itertools;

use super::labels::{Labeller, folded, spelled};
use crate::{BoxId, Diagram, Role};

/// The arrows at a box.
#[derive(Clone, Copy, Default)]
struct Around {
    is_entered: bool,
    is_left: bool,
    has_loop: bool,
    /// Whether it has an edge that is no arrow of the flow, such as the line to a note.
    has_other: bool,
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

fn all_around(diagram: &Diagram, labels: &Labeller<'_>, lines: Lines) -> Vec<Around> {
    let mut all = vec![Around::default(); diagram.boxes.len()];
    let [(start, _), (end, _)] = &labels.markings;
    for (_, arrow) in diagram.counted_arrows() {
        let is_other = labels.arrow.is_some() && labels.of_arrow(&arrow.element) != labels.arrow
            || !arrow.directed && lines == Lines::Others;
        let is_loop = matches!(arrow.ends(), [tail, head] if tail == head);
        // A line counts as it is written, unless that is into a start or out of an end.
        let is_reversed = !arrow.directed
            && matches!(*arrow.ends(), [tail, head] if is_named(diagram, head, start) || is_named(diagram, tail, end));
        let ends = arrow.ends().iter().take(if arrow.directed { usize::MAX } else { 2 });
        for (position, end) in ends.enumerate() {
            let around = &mut all[end.index()];
            around.has_other |= is_other;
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

/// Whether a box calls itself a start, or an end.
pub(super) fn is_named(diagram: &Diagram, id: BoxId, marking: &Marking) -> bool {
    is_among(&marking.texts, diagram[id].text())
}

/// Whether a box that no arrow touches would come to be marked by its shape if one did.
pub(crate) fn awaits_arrow(diagram: &Diagram, id: BoxId, marking: &Marking) -> bool {
    let marking = &spelled(marking);
    marking.shapes.iter().any(|name| name == diagram[id].shape())
        && !is_named(diagram, id, marking)
        && !diagram.touched_boxes()[id.index()]
}

/// The starts among `boxes`, and the ends.
pub(super) fn marked(diagram: &Diagram, boxes: &[BoxId], labels: &Labeller<'_>) -> [Vec<BoxId>; 2] {
    if labels.markings.iter().all(|(marking, _)| marking.is_off()) {
        return Default::default();
    }
    let with_lines = all_around(diagram, labels, Lines::Arrows);
    labels
        .markings
        .each_ref()
        .map(|marking| marked_as(marking, diagram, (boxes, &with_lines), labels))
}

fn marked_as(
    &(ref marking, role): &(Marking, Role),
    diagram: &Diagram,
    (boxes, with_lines): (&[BoxId], &[Around]),
    labels: &Labeller<'_>,
) -> Vec<BoxId> {
    if marking.is_off() {
        return Vec::new();
    }
    if let Some(initial) = diagram.initial.filter(|_| role == Role::Start) {
        return vec![initial];
    }
    let around = |id: BoxId| with_lines[id.index()];
    let is_named_start = |id| is_named(diagram, id, &labels.markings[0].0);
    let mut shapes = marking.shapes.clone();
    let has = |shapes: &[String], id: BoxId| shapes.iter().any(|name| name == diagram[id].shape());

    // A shape that steps have too marks nothing. But a loop may return to the start.
    let is_step = |&id: &BoxId| has(&shapes, id) && around(id).is_inner() && !is_named_start(id);
    let steps = boxes.iter().copied().filter(is_step).counts_by(|id| diagram[id].shape());
    let has_source = boxes.iter().any(|&id| around(id).is_outer(Role::Start));
    shapes.retain(|name| steps.get(&**name).is_none_or(|&count| count == 1 && !has_source));

    let is_marked = |id: BoxId| {
        let is_meant = || around(id).is_joined(role) || is_named(diagram, id, marking);
        let is_in_place = || around(id).is_outer(role) && is_meant();
        let has_class = || diagram[id].classes().any(|class| is_among(&marking.classes, class));
        !marking.classes.is_empty() && has_class()
            || has(&shapes, id) && (is_in_place() || role == Role::Start && is_named_start(id))
    };
    let is_likely_start = |id: BoxId| {
        role == Role::Start
            && around(id).is_joined(role)
            && (has(&shapes, id) || is_named_start(id))
    };
    let all = |test: &dyn Fn(BoxId) -> bool| {
        let found = boxes.iter().copied().filter(|&id| test(id)).collect_vec();
        Some(found).filter(|found| !found.is_empty())
    };
    (all(&is_marked).or_else(|| all(&|id| around(id).is_outer(role))))
        .or_else(|| all(&is_likely_start).filter(|found| found.len() == 1))
        .or_else(|| {
            let without_lines = all_around(diagram, labels, Lines::Others);
            all(&|id| without_lines[id.index()].is_outer(role))
        })
        .unwrap_or_default()
}
