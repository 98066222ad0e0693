//! The readings in which each arrow is an edge.

use hrg_core::{Diagnostic, NodeId, compare_names};
use smallvec::SmallVec;

use super::Output;
use super::labels::{Labeller, work};
use super::marking::{is_named, marked};
use crate::{ArrowId, BoxId, Diagram, Drawable, Kind, Role, Stroke};

/// For each box, the nodes at which arrows enter and leave it.
struct Ports(Vec<[NodeId; 2]>);

impl Ports {
    fn new(diagram: &Diagram, boxes: &[BoxId], mut make: impl FnMut(BoxId) -> [NodeId; 2]) -> Self {
        let mut ports = vec![[NodeId::new(0); 2]; diagram.boxes.len()];
        boxes.iter().for_each(|&id| ports[id.index()] = make(id));
        Self(ports)
    }

    /// One node for each box, under the box's id.
    fn single(diagram: &Diagram, boxes: &[BoxId], out: &mut Output) -> Self {
        Self::new(diagram, boxes, |id| [out.node(diagram[id].id(), id, Role::Itself); 2])
    }

    fn entry(&self, id: BoxId) -> NodeId {
        self.0[id.index()][0]
    }

    fn exit(&self, id: BoxId) -> NodeId {
        self.0[id.index()][1]
    }

    /// Marks the starts and the ends, and tells which boxes need no other mark: `start` in a diamond
    /// is no decision.
    fn add_markings(
        &self,
        diagram: &Diagram,
        boxes: &[BoxId],
        labels: &Labeller<'_>,
        out: &mut Output,
    ) -> Vec<bool> {
        let mut is_done = vec![false; diagram.boxes.len()];
        let marked = marked(diagram, boxes, labels);
        for (&(ref marking, role), own) in labels.markings.iter().zip(&marked) {
            let is_told = own.is_guessed && !marking.guessed.is_empty();
            let by_id =
                |a: &&BoxId, b: &&BoxId| compare_names(diagram[**a].id(), diagram[**b].id());
            if let Some(&first) = marked[0].boxes.iter().filter(|_| is_told).min_by(by_id) {
                out.box_edge(&marking.guessed, &[self.entry(first)], first, Role::Start);
            }
            for &id in &own.boxes {
                let node = if role == Role::Start { self.entry(id) } else { self.exit(id) };
                out.box_edge(&marking.label, &[node], id, role);
                is_done[id.index()] |= is_named(diagram, id, marking)
                    || labels.of_box(&diagram[id]) == Some(&marking.label);
            }
        }
        is_done
    }

    fn add_arrow(
        &self,
        diagram: &Diagram,
        id: ArrowId,
        label: &str,
        out: &mut Output,
    ) -> Result<(), Diagnostic> {
        let arrow = &diagram[id];
        out.budget.spend(work(&arrow.element))?;
        let way = |tail, head| [self.exit(tail), self.entry(head)];
        match (arrow.directed, arrow.ends()) {
            (false, &[a, b]) => out.builder.undirected_edge(label, way(a, b), way(b, a)),
            (false, &[a, b, c, d]) => out.builder.undirected_edge(label, way(a, b), way(c, d)),
            (true, &[a, b]) => out.builder.edge(label, &way(a, b)),
            (_, ends) => {
                let tail = ends.first().map(|&tail| self.exit(tail));
                let heads = arrow.heads().iter().map(|&head| self.entry(head));
                let nodes: SmallVec<[_; 4]> = tail.into_iter().chain(heads).collect();
                out.builder.edge(label, &nodes)
            }
        };
        out.edges.push((Drawable::Arrow(id), Role::Itself));
        Ok(())
    }
}

fn text_or_e(diagram: &Diagram, id: ArrowId) -> &str {
    let text = diagram[id].element.text();
    if text.is_empty() && !diagram.verbatim { "e" } else { text }
}

/// `Arrows`: a box is a node, with a unary edge on it if the grammar has a label for it.
pub(super) fn arrows(
    diagram: &Diagram,
    labels: &Labeller<'_>,
    out: &mut Output,
) -> Result<(), Diagnostic> {
    let boxes = diagram.connected_boxes(out);
    let ports = Ports::single(diagram, &boxes, out);
    for (id, arrow) in diagram.counted_arrows() {
        let label =
            labels.of_arrow(&arrow.element).or_else(|| labels.only_terminal(arrow.ends.len()));
        ports.add_arrow(diagram, id, label.unwrap_or_else(|| text_or_e(diagram, id)), out)?;
    }
    let (mut start, is_done) = (labels.start, ports.add_markings(diagram, &boxes, labels, out));
    for &id in boxes.iter().filter(|id| !is_done[id.index()]) {
        out.budget.spend(work(&diagram[id]))?;
        if let Some(label) = labels.of_box(&diagram[id]) {
            out.box_edge(label, &[ports.entry(id)], id, Role::Mark);
        }
    }
    // A mark that the file makes itself, by a class or a hyperedge, is not made twice.
    let graph = out.builder.graph();
    start.take_if(|start| {
        graph.labels().any(|l| graph.label_name(l) == *start && graph.label_arity(l) == 1)
    });
    if let Some((label, id)) = start.and_then(|label| Some((label, diagram.start(&boxes)?))) {
        out.box_edge(label, &[ports.entry(id)], id, Role::Start);
    }
    Ok(())
}

/// PENMAN, which is a graph already: its concepts, constants and roles are the labels, unless the
/// grammar has one `arrow` for any label.
pub(super) fn penman(
    diagram: &Diagram,
    labels: &Labeller<'_>,
    out: &mut Output,
) -> Result<(), Diagnostic> {
    if labels.arrow.is_some() {
        return arrows(diagram, labels, out);
    }
    let boxes: Vec<_> = diagram.boxes().collect();
    let ports = Ports::single(diagram, &boxes, out);
    if let Some((label, &top)) = labels.start.zip(boxes.first()) {
        out.box_edge(label, &[ports.entry(top)], top, Role::Start);
    }
    for id in boxes.into_iter().filter(|&id| !diagram[id].text.is_empty()) {
        out.box_edge(diagram[id].text(), &[ports.entry(id)], id, Role::Mark);
    }
    diagram.arrows().try_for_each(|id| ports.add_arrow(diagram, id, text_or_e(diagram, id), out))
}

/// `Boxes`: a box is an edge from its entry to its exit.
pub(super) fn boxes(
    diagram: &Diagram,
    labels: &Labeller<'_>,
    out: &mut Output,
) -> Result<(), Diagnostic> {
    let boxes = diagram.connected_boxes(out);
    let ports = Ports::new(diagram, &boxes, |id| out.entry_and_exit(&diagram[id], id));
    ports.add_markings(diagram, &boxes, labels, out);
    if let Some(id) = diagram.start(&boxes).filter(|_| labels.markings[0].0.is_off()) {
        out.box_edge(labels.start.unwrap_or("start"), &[ports.entry(id)], id, Role::Start);
    }
    for id in boxes {
        out.budget.spend(work(&diagram[id]))?;
        let label = labels.of_box(&diagram[id]).unwrap_or("box");
        out.box_edge(label, &ports.0[id.index()], id, Role::Itself);
    }
    diagram.counted_arrows().try_for_each(|(id, arrow)| {
        ports.add_arrow(diagram, id, labels.of_arrow(&arrow.element).unwrap_or("arrow"), out)
    })
}

/// A finite automaton, as textbooks draw one.
pub(super) fn automaton(diagram: &Diagram, out: &mut Output) -> Result<(), Diagnostic> {
    let has_class = |id: BoxId, name| diagram[id].classes().any(|class| class == name);
    // The arrow that points out a start state comes from a box that is no state.
    let is_faint = |id: BoxId| {
        let element = &diagram[id];
        matches!(element.shape(), "point" | "text") || element.stroke == Stroke::Invisible
    };
    let mut is_pointer: Vec<bool> = diagram.boxes().map(is_faint).collect();
    for (_, arrow) in diagram.counted_arrows() {
        let states = if arrow.element.text.is_empty() { arrow.heads() } else { arrow.ends() };
        states.iter().for_each(|state| is_pointer[state.index()] = false);
    }
    // A state diagram points out a final state in the same way.
    let mut is_final: Vec<_> = diagram.boxes().map(|id| has_class(id, "final")).collect();
    if diagram.kind == Kind::StateMachine {
        diagram.boxes().for_each(|id| is_pointer[id.index()] |= is_final[id.index()]);
        for arrow in diagram.arrows.iter().filter(|arrow| !arrow.element.text.is_empty()) {
            is_pointer[arrow.ends[1].index()] = false;
        }
    }
    let mut states = diagram.connected_boxes(out);
    states.retain(|id| !is_pointer[id.index()]);
    let ports = Ports::single(diagram, &states, out);

    let mut starts: Vec<_> = states.iter().copied().filter(|&id| has_class(id, "start")).collect();
    for (id, arrow) in diagram.counted_arrows() {
        match arrow.ends() {
            [tail, heads @ ..] if is_pointer[tail.index()] => starts.extend(heads),
            [tail, head] if is_pointer[head.index()] => is_final[tail.index()] = true,
            _ => ports.add_arrow(diagram, id, text_or_e(diagram, id), out)?,
        }
    }
    if let Some(&first) = states.first().filter(|_| starts.is_empty()) {
        let first = diagram.start(&states).unwrap_or(first);
        let message = format!("took \"{}\" as the start state", diagram[first].name());
        let help = "give the start state the class `start`, or an arrow from a point";
        out.notes.push(Diagnostic::new(message).at(diagram[first].span()).help(help));
        starts.push(first);
    }
    starts.into_iter().for_each(|id| out.box_edge("start", &[ports.entry(id)], id, Role::Start));
    for id in states {
        let is_ringed =
            diagram[id].shape() == "double-circle" && diagram.kind != Kind::StateMachine;
        if is_ringed || is_final[id.index()] {
            out.box_edge("final", &[ports.entry(id)], id, Role::Mark);
        }
    }
    Ok(())
}
