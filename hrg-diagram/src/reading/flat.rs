//! A diagram made flat: plain boxes, and arrows that lead one way.
//!
//! Notes go, and an arrow with two heads becomes two. An arrow into a group leads to the group's
//! first boxes, and one out of it leaves its last, so that a path passes through every box in it.
//! Where there are several, the arrows meet at a *gate*, which keeps the size linear.

use std::cmp::Reverse;
use std::ops::Range;

use hashbrown::HashMap;
use hrg_core::{Budget, Diagnostic, NodeId};

use super::labels::Labeller;
use super::{Output, notes};
use crate::diagram::Net;
use crate::element::Heads;
use crate::nesting::GroupId;
use crate::{Arrow, ArrowId, BoxId, Diagram, Drawable, Element, Kind, Stroke};

/// The index of a group's way in, and of the arrows that lead on from a box.
const IN: usize = 0;
/// The index of a group's way out, and of the arrows that lead back from a box.
const OUT: usize = 1;

/// A box of the diagram, or a gate. Gates are numbered after the boxes.
struct Vertex {
    /// The box that messages speak of.
    of: BoxId,
    /// The innermost group that it lies in.
    home: Option<GroupId>,
    is_kept: bool,
    has_arrow: bool,
    /// The one box behind a gate, which takes the gate's arrows.
    alias: Option<BoxId>,
}

struct Flattener<'a> {
    diagram: &'a Diagram,
    vertices: Vec<Vertex>,
    /// Each arrow of the flat diagram. One that comes from a box is implied by that box's group.
    arrows: Vec<(Drawable, Arrow)>,
    /// See [`Nesting::preorder`](crate::nesting::Nesting::preorder).
    places: Vec<Range<usize>>,
    gates: Vec<[Option<BoxId>; 2]>,
}

/// The flat form, unless the diagram is flat already.
pub(super) fn net(
    diagram: &Diagram,
    labels: &Labeller<'_>,
    out: &mut Output,
) -> Result<Option<Net>, Diagnostic> {
    if diagram.kind != Kind::Flowchart || diagram.verbatim {
        return Ok(None);
    }
    let notes = notes::find(diagram, labels);
    let nesting = &diagram.nesting;
    let has_frames = nesting.groups.iter().any(|group| group.frame.is_some());
    let is_two_way = |arrow: &Arrow| arrow.heads_drawn() == Heads::Two;
    if notes.is_empty()
        && !has_frames
        && nesting.clipped.is_empty()
        && !diagram.arrows.iter().any(is_two_way)
    {
        return Ok(None);
    }
    let (order, places) = nesting.preorder();
    let vertex =
        |of| Vertex { of, home: nesting.home(of), is_kept: true, has_arrow: false, alias: None };
    let (vertices, gates) = (diagram.boxes().map(vertex).collect(), vec![[None; 2]; order.len()]);
    let mut flat = Flattener { diagram, vertices, arrows: Vec::new(), places, gates };
    notes.iter().for_each(|id| flat.vertices[id.index()].is_kept = false);
    out.leave_out(diagram, notes, "as mere commentary");
    let (members, is_open) = flat.members(&order, labels);
    flat.add_drawn_arrows(&is_open);
    flat.join_gates(&order, members, &mut out.budget)?;
    Ok(Some(flat.finish()))
}

impl Flattener<'_> {
    /// The arrows that count, without the lines to notes.
    fn drawn_arrows(&self) -> impl Iterator<Item = (ArrowId, &Arrow)> {
        let is_kept = |end: &BoxId| self.vertices[end.index()].is_kept;
        self.diagram.counted_arrows().filter(move |(_, arrow)| arrow.ends().iter().all(is_kept))
    }

    /// The boxes that the flow may pass inside groups, and for each group whether arrows enter it.
    /// They do not if it holds no such box, or if the grammar sees it, by a label or by `inside`.
    fn members(&self, order: &[GroupId], labels: &Labeller<'_>) -> (Vec<BoxId>, Vec<bool>) {
        let (diagram, groups) = (self.diagram, &self.diagram.nesting.groups);
        let mut is_touched = vec![false; diagram.boxes.len()];
        for end in self.drawn_arrows().flat_map(|(_, arrow)| arrow.ends()) {
            is_touched[end.index()] = true;
        }
        // The box that `lhead` needs an arrow to name is often an unseen one.
        for &(arrow, clusters) in &diagram.nesting.clipped {
            for (end, _) in diagram[arrow].ends().iter().zip(clusters).filter(|it| it.1.is_some()) {
                is_touched[end.index()] &= diagram[*end].stroke != Stroke::Invisible;
            }
        }
        let is_member = |id: &BoxId| {
            let Vertex { home, is_kept, .. } = self.vertices[id.index()];
            home.is_some() && is_kept && (is_touched[id.index()] || diagram.counts_alone(*id, true))
        };
        let mut members: Vec<_> = diagram.boxes().filter(is_member).collect();
        let mut is_filled = vec![false; groups.len()];
        for home in members.iter().filter_map(|id| self.vertices[id.index()].home) {
            is_filled[home.index()] = true;
        }
        let (mut is_open, mut is_dissolved) = (is_filled.clone(), vec![false; is_touched.len()]);
        for id in order.iter().rev() {
            let (group, has_members) = (&groups[id.index()], is_filled[id.index()]);
            group.parent.iter().for_each(|parent| is_filled[parent.index()] |= has_members);
            let is_labelled = group.frame.is_some_and(|it| labels.of_box(&diagram[it]).is_some());
            is_open[id.index()] = has_members && !is_labelled && labels.inside.is_none();
            group.frame.iter().for_each(|it| is_dissolved[it.index()] = is_open[id.index()]);
        }
        members.retain(|id| !is_dissolved[id.index()]);
        (members, is_open)
    }

    fn holds(&self, group: GroupId, id: BoxId) -> bool {
        let place = |home: GroupId| self.places[home.index()].start;
        let home = self.vertices[id.index()].home;
        home.is_some_and(|home| self.places[group.index()].contains(&place(home)))
    }

    /// A group's gate, which is made when the first arrow needs it.
    fn gate(&mut self, group: GroupId, side: usize, of: BoxId) -> BoxId {
        *self.gates[group.index()][side].get_or_insert_with(|| {
            let home = Some(group);
            self.vertices.push(Vertex { of, home, is_kept: true, has_arrow: false, alias: None });
            BoxId::new(self.vertices.len() - 1)
        })
    }

    fn add_drawn_arrows(&mut self, is_open: &[bool]) {
        let (diagram, nesting) = (self.diagram, &self.diagram.nesting);
        let frames = nesting.groups.iter().zip(GroupId::first(is_open.len()));
        let frames: HashMap<_, _> = frames.filter_map(|(it, id)| Some((it.frame?, id))).collect();
        let clipped: HashMap<_, _> = nesting.clipped.iter().copied().collect();
        for id in self.drawn_arrows().map(|(id, _)| id).collect::<Vec<_>>() {
            let arrow = &diagram[id];
            let &[tail, head] = arrow.ends() else {
                self.arrows.push((Drawable::Arrow(id), arrow.clone()));
                continue;
            };
            let framed = || [tail, head].map(|end| frames.get(&end).copied());
            let groups = clipped.get(&id).copied().unwrap_or_else(framed);
            let [from, to] = groups.map(|group| group.filter(|it| is_open[it.index()]));
            let is_two_way = arrow.heads_drawn() == Heads::Two;
            let ways = [[(tail, from), (head, to)], [(head, to), (tail, from)]];
            for way in &ways[..1 + usize::from(is_two_way && tail != head)] {
                // Between a group and a box in it, an arrow says where the group begins or ends.
                let ends = [(0, OUT, IN), (1, IN, OUT)].map(|(at, outer, inner)| match way[at] {
                    (end, Some(group)) => {
                        let is_inner = self.holds(group, way[1 - at].0);
                        self.gate(group, if is_inner { inner } else { outer }, end)
                    }
                    (end, None) => end,
                });
                let (ends, directed) = (ends[..].into(), arrow.directed || is_two_way);
                self.arrows.push((Drawable::Arrow(id), Arrow { ends, directed, ..arrow.clone() }));
            }
        }
        for (frame, group) in frames {
            self.vertices[frame.index()].is_kept &= self.gates[group.index()] == [None; 2];
        }
        for (_, arrow) in &self.arrows {
            for end in arrow.ends() {
                self.vertices[end.index()].is_kept = true;
                self.vertices[end.index()].has_arrow |= arrow.directed;
            }
        }
    }

    /// Joins each gate to the first or the last boxes of its group, inner groups first.
    fn join_gates(
        &mut self,
        order: &[GroupId],
        mut members: Vec<BoxId>,
        budget: &mut Budget,
    ) -> Result<(), Diagnostic> {
        let mut next = [(); 2].map(|()| vec![Vec::new(); self.vertices.len()]);
        for (_, arrow) in &self.arrows {
            for (tail, &head) in arrow.heads().iter().map(|head| (arrow.ends[0], head)) {
                link(&mut next, [tail, head]);
                if !arrow.directed {
                    link(&mut next, [head, tail]);
                }
            }
        }
        members.extend(self.gates.iter().flatten().flatten());
        let place =
            |id: &BoxId| self.vertices[id.index()].home.map(|it| self.places[it.index()].start);
        members.sort_by_key(place);
        let places: Vec<_> = members.iter().filter_map(place).collect();
        for (&group, side) in order.iter().rev().flat_map(|group| [(group, IN), (group, OUT)]) {
            let gates = self.gates[group.index()];
            let Some(gate) = gates[side] else { continue };
            let Range { start, end } = self.places[group.index()];
            let [start, end] = [start, end].map(|it| places.partition_point(|&place| place < it));
            let mut inside = members[start..end].to_vec();
            inside.retain(|&id| Some(id) != gates[1 - side]);
            budget.spend(inside.iter().map(|id| 1 + next[side][id.index()].len()).sum())?;
            // A loop is entered at its first box, and left at its last decision or else its last box.
            inside.sort_by_key(|&id| {
                let Vertex { of, has_arrow, .. } = self.vertices[id.index()];
                let is_exit = side == OUT && self.diagram[of].shape() == "diamond";
                (id != gate, !is_exit, !has_arrow, Reverse((side == OUT).then_some(id)), id)
            });
            let mut outer = roots(&inside, &next[side]);
            outer.retain(|&id| id != gate);
            outer.sort_unstable();
            let has_own = next[side][gate.index()]
                .iter()
                .any(|&it| Some(it) != gates[1 - side] && self.holds(group, it));
            let is_alias = outer.len() == 1 && !has_own;
            for id in outer {
                let ends = if side == IN { [gate, id] } else { [id, gate] };
                link(&mut next, ends);
                if is_alias {
                    self.vertices[gate.index()].alias =
                        self.vertices[id.index()].alias.or(Some(id));
                    continue;
                }
                let of = self.vertices[gate.index()].of;
                let (classes, span) = ("implied".into(), self.diagram[of].span());
                let element = Element { classes, span, ..Element::default() };
                self.arrows.push((Drawable::Box(of), Arrow::new(element, &ends, true)));
            }
        }
        Ok(())
    }

    fn finish(self) -> Net {
        let Self { diagram, vertices, arrows, gates, .. } = self;
        let mut net = Net::default();
        (net.diagram.kind, net.diagram.omits_invisible) = (diagram.kind, diagram.omits_invisible);
        let mut ids = Vec::with_capacity(vertices.len());
        for (vertex, id) in vertices.iter().zip(BoxId::first(vertices.len())) {
            ids.push(BoxId::new(net.boxes.len()));
            if !vertex.is_kept || vertex.alias.is_some() {
                continue;
            }
            net.boxes.push(vertex.of);
            net.diagram.standings.extend(diagram.standings.get(vertex.of.index()));
            net.diagram.bounds.extend(diagram.bounds.get(vertex.of.index()));
            net.diagram.boxes.push(match vertex.home.filter(|_| id != vertex.of) {
                Some(group) => {
                    let side = if gates[group.index()][IN] == Some(id) { "#in" } else { "#out" };
                    let id =
                        [diagram.nesting.groups[group.index()].element.id(), side].concat().into();
                    let (shape, span) = ("group".into(), diagram[vertex.of].span());
                    Element { id, shape, span, ..Element::default() }
                }
                None => diagram[id].clone(),
            });
        }
        for (of, mut arrow) in arrows {
            for end in &mut arrow.ends {
                *end = ids[vertices[end.index()].alias.unwrap_or(*end).index()];
            }
            net.diagram.arrows.push(arrow);
            net.arrows.push(of);
        }
        net
    }
}

fn link(next: &mut [Vec<Vec<BoxId>>; 2], [tail, head]: [BoxId; 2]) {
    next[IN][tail.index()].push(head);
    next[OUT][head.index()].push(tail);
}

/// The fewest of `boxes` from which paths among them lead to all, the earliest where several would do.
fn roots(boxes: &[BoxId], next: &[Vec<BoxId>]) -> Vec<BoxId> {
    let order: Vec<_> = NodeId::first(boxes.len()).collect();
    let nodes: &HashMap<_, _> = &boxes.iter().zip(order.iter().copied()).collect();
    let arrows = boxes.iter().zip(&order).flat_map(|(id, &tail)| {
        next[id.index()].iter().filter_map(move |head| Some([tail, *nodes.get(head)?]))
    });
    hrg_core::roots(boxes.len(), arrows, &order).iter().map(|node| boxes[node.index()]).collect()
}
