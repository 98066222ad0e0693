//! Which boxes only remark on the others.

use hashbrown::HashSet;

use super::labels::Labeller;
use crate::element::Heads;
use crate::{Arrow, BoxId, Diagram};

/// The boxes of a note's shape that hang only on lines, or on nothing.
///
/// A grammar that has a label for such a box, or one of its own for the line, asks to see it.
pub(super) fn find(diagram: &Diagram, labels: &Labeller<'_>) -> Vec<BoxId> {
    let is_candidate = |id: BoxId| diagram[id].has_note_shape();
    if !diagram.boxes().any(is_candidate) {
        return Vec::new();
    }
    let arrows = diagram.counted_arrows().map(|(_, arrow)| arrow);
    let is_line = |arrow: &Arrow| arrow.heads_drawn() == Heads::None;
    let (mut is_needed, mut hangs) =
        (vec![false; diagram.boxes.len()], vec![false; diagram.boxes.len()]);
    let mut shapes_of_steps = HashSet::new();
    for arrow in arrows.clone() {
        let is_remark = is_line(arrow)
            && labels.of_arrow(&arrow.element) == labels.arrow
            && !arrow.ends().iter().all(|&end| is_candidate(end));
        for &end in arrow.ends().iter().filter(|&&end| is_candidate(end)) {
            (if is_remark { &mut hangs } else { &mut is_needed })[end.index()] = true;
            shapes_of_steps.extend((!is_remark).then(|| diagram[end].shape()));
        }
    }
    // Where nothing has a head, as in a syntax tree, bare texts on lines are the substance.
    let has_flow = !arrows.clone().all(is_line);
    let is_note = |&id: &BoxId| {
        let element = &diagram[id];
        is_candidate(id)
            && !is_needed[id.index()]
            && labels.of_box(element).is_none()
            && (has_flow || element.shape() != "text")
            // A drawing's lone shapes are left out anyway.
            && (hangs[id.index()]
                || has_flow && diagram.bounds.is_empty() && !shapes_of_steps.contains(element.shape()))
    };
    diagram.boxes().filter(is_note).collect()
}
