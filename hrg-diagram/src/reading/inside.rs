//! `inside`: an edge from each box to the group directly around it.

use hashbrown::HashSet;
use hrg_core::{NodeId, Reading};

use super::Output;
use super::labels::Labeller;
use crate::diagram::{Nested, Standing};
use crate::{BoxId, Diagram, Drawable, Element, Role};

impl Diagram {
    /// Gives each group a box that stands for it, and makes the arrows to its outline end there.
    pub(super) fn frame_groups(&mut self) {
        if let Some(nested) = self.nested.take() {
            let Nested { boxes, arrows, nesting, initial, flat_notes } = *nested;
            (self.boxes, self.arrows, self.nesting, self.initial) =
                (boxes, arrows, nesting, initial);
            self.notes.retain(|note| !flat_notes.contains(note));
        }
        let mut ids: HashSet<_> = self.boxes.iter().map(|element| element.id.clone()).collect();
        for at in 0..self.nesting.groups.len() {
            let group = &mut self.nesting.groups[at];
            if group.frame.is_none() {
                // In DOT a cluster may have the name of a node, or of a cluster elsewhere.
                let mut id = group.element.id.clone();
                while id.is_empty() || !ids.insert(id.clone()) {
                    id = format!("{id}#{}", at + 1).into();
                }
                self.boxes.push(Element { id, shape: "group".into(), ..group.element.clone() });
                let (frame, parent) = (BoxId::new(self.boxes.len() - 1), group.parent);
                group.frame = Some(frame);
                self.nesting.put(frame, parent);
            }
        }
        if !self.bounds.is_empty() {
            self.bounds.resize(self.boxes.len(), None);
        }
        for (arrow, groups) in std::mem::take(&mut self.nesting.clipped) {
            for (end, group) in self.arrows[arrow.index()].ends.iter_mut().zip(groups) {
                *end = group.and_then(|it| self.nesting.groups[it.index()].frame).unwrap_or(*end);
            }
        }
        let is_member = |id| self.parent(id).is_some() && !self[id].has_note_shape();
        let standing = |id| if is_member(id) { Standing::Member } else { Standing::Apart };
        let mut standings: Vec<_> = self.boxes().map(standing).collect();
        for frame in self.boxes().filter_map(|id| self.parent(id)) {
            standings[frame.index()] = Standing::Frame;
        }
        self.standings = standings;
    }

    /// The box that stands for the group directly around a box.
    pub fn parent(&self, id: BoxId) -> Option<BoxId> {
        self.nesting.groups[self.nesting.home(id)?.index()].frame
    }
}

/// Adds the edges, and the groups that the reading has left out since no arrow touches them.
pub(super) fn add(diagram: &Diagram, reading: Reading, labels: &Labeller<'_>, out: &mut Output) {
    let Some(inside) = labels.inside else { return };
    // A box's node is the one that has its name, or else its first.
    let mut nodes = vec![None; diagram.boxes.len()];
    for (&(part, _), node) in out.nodes.iter().zip(NodeId::first(out.nodes.len())) {
        let Drawable::Box(id) = part else { continue };
        if nodes[id.index()].is_none() || out.builder.graph().node_name(node) == diagram[id].id() {
            nodes[id.index()] = Some(node);
        }
    }
    for id in diagram.boxes().filter(|&id| diagram.standing(id) == Standing::Frame) {
        nodes[id.index()].get_or_insert_with(|| add_group(&diagram[id], id, reading, labels, out));
    }
    for id in diagram.boxes() {
        let around = diagram.parent(id).and_then(|parent| nodes[parent.index()]);
        if let Some((node, around)) = nodes[id.index()].zip(around) {
            out.box_edge(inside, &[node, around], id, Role::Inside);
        }
    }
}

fn add_group(
    group: &Element,
    id: BoxId,
    reading: Reading,
    labels: &Labeller<'_>,
    out: &mut Output,
) -> NodeId {
    if reading == Reading::Boxes {
        let nodes = out.entry_and_exit(group, id);
        out.box_edge(labels.of_box(group).unwrap_or("box"), &nodes, id, Role::Itself);
        return nodes[0];
    }
    let node = out.node(group.id(), id, Role::Itself);
    labels.of_box(group).into_iter().for_each(|label| out.box_edge(label, &[node], id, Role::Mark));
    node
}
