//! The graph that a grammar reads in a diagram, kept up to date box by box and arrow by arrow.
//!
//! Each new box or arrow goes through the real reading, in a small diagram of its own kind. Only the
//! start mark depends on the whole, and is worked out here.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::HashMap;
use hrg_core::{Diagnostic, Grammar, Limits, Reading};
use hrg_diagram::{ArrowDraft, BoxDraft, DiagramBuilder, Drawable, DrawnGraph, Role};
use hrg_engine::live::{EdgeKey, EditableGraph, NodeKey};

/// Tells a box or an arrow, and when it was added.
pub(super) type Serial = u64;

/// What a node or an edge stands for.
pub(super) type Origin = (Serial, Role);

/// What the reading makes of a box.
#[derive(Clone, Debug, Default)]
pub(super) struct BoxImage {
    /// False for a frame or a note: whether it counts depends on the arrows at it.
    always_counts: bool,
    label: Option<String>,
}

/// What the reading makes of an arrow that it does not leave out.
#[derive(Clone, Debug)]
pub(super) struct ArrowImage {
    label: String,
    is_directed: bool,
}

type Images = (Vec<BoxImage>, Vec<Option<ArrowImage>>);

#[derive(Debug)]
struct BoxInGraph {
    /// Where arrows enter it, and where they leave it.
    ports: [NodeKey; 2],
    edge: Option<EdgeKey>,
    /// The arrows that enter it, and the lines that may.
    entering: usize,
}

#[derive(Debug, Default)]
pub(super) struct DiagramToGraph {
    graph: EditableGraph<Origin, Origin>,
    /// Whether a box is an edge, and not a node.
    has_two_ports: bool,
    start_label: Option<String>,
    boxes: BTreeMap<Serial, BoxInGraph>,
    arrows: HashMap<Serial, (EdgeKey, bool)>,
    /// The boxes that nothing can enter.
    sources: BTreeSet<Serial>,
    /// The boxes whose own mark is the start's.
    marked: BTreeSet<Serial>,
    frames: BTreeSet<Serial>,
    lines: usize,
    start: Option<(Serial, EdgeKey)>,
}

impl DiagramToGraph {
    pub fn new(grammar: &Grammar) -> Option<Self> {
        // One edit can change which boxes are the starts and the ends, anywhere in the diagram.
        if !(grammar.labels().starts.is_off() && grammar.labels().ends.is_off()) {
            return None;
        }
        // The graph alone cannot tell what these conditions ask.
        if grammar.has_conditions_on_drawings() {
            return None;
        }
        let start = Some(&*grammar.labels().start).filter(|label| !label.is_empty());
        let (has_two_ports, start) = match grammar.reading() {
            Reading::Arrows => (false, start),
            Reading::Boxes => (true, start.or(Some("start"))),
            _ => return None,
        };
        Some(Self { has_two_ports, start_label: start.map(str::to_owned), ..Self::default() })
    }

    /// The graph, unless the diagram is one of the few whose reading takes all of it.
    pub fn graph(&self) -> Option<&EditableGraph<Origin, Origin>> {
        let is_start_known = !self.needs_start() || self.lines == 0 || !self.sources.is_empty();
        (self.frames.is_empty() && is_start_known).then_some(&self.graph)
    }

    pub fn read(
        boxes: &[BoxDraft],
        arrows: &[ArrowDraft],
        grammar: &Grammar,
        limits: &Limits,
    ) -> Result<Images, Diagnostic> {
        let read =
            |diagram: DiagramBuilder| diagram.build(limits)?.into_graph(Some(grammar), limits);
        let label = |drawn: &DrawnGraph, edge| {
            drawn.graph().label_name(drawn.graph().label(edge)).to_owned()
        };
        let mut images = (vec![BoxImage::default(); boxes.len()], vec![None; arrows.len()]);
        if !boxes.is_empty() {
            let mut apart = boxes.to_vec();
            apart.iter_mut().for_each(|draft| _ = draft.parent(""));
            let drawn = read(DiagramBuilder::from_drafts(apart, Vec::new()))?;
            for node in drawn.graph().nodes() {
                if let Some(Drawable::Box(id)) = drawn.node(node).part() {
                    images.0[id.index()].always_counts =
                        !boxes[id.index()].element().has_note_shape();
                }
            }
            for edge in drawn.graph().edges().filter(|&edge| drawn.edge(edge).role() != Role::Start)
            {
                if let Some(Drawable::Box(id)) = drawn.edge(edge).part() {
                    images.0[id.index()].label = Some(label(&drawn, edge));
                }
            }
        }
        if !arrows.is_empty() {
            let moved = arrows.iter().map(|draft| draft.clone().ends("from", "to").clone());
            let mut diagram = DiagramBuilder::from_drafts(Vec::new(), moved.collect());
            ["from", "to"].into_iter().for_each(|id| _ = diagram.add_box(id));
            let drawn = read(diagram)?;
            for edge in drawn.graph().edges() {
                if let Some(Drawable::Arrow(id)) = drawn.edge(edge).part() {
                    let is_directed = drawn.graph().other_way(edge).is_none();
                    images.1[id.index()] =
                        Some(ArrowImage { label: label(&drawn, edge), is_directed });
                }
            }
        }
        Ok(images)
    }

    pub fn put_box(&mut self, serial: Serial, image: &BoxImage) {
        let graph = &mut self.graph;
        let in_graph = self.boxes.entry(serial).or_insert_with(|| {
            let ports = match self.has_two_ports {
                true => [Role::Entry, Role::Exit].map(|role| graph.add_node((serial, role))),
                false => [graph.add_node((serial, Role::Itself)); 2],
            };
            self.sources.insert(serial);
            BoxInGraph { ports, edge: None, entering: 0 }
        });
        let role = if self.has_two_ports { Role::Itself } else { Role::Mark };
        let nodes = &in_graph.ports[..1 + usize::from(self.has_two_ports)];
        if in_graph.edge.and_then(|edge| graph.label(edge)) != image.label.as_deref() {
            in_graph.edge.and_then(|edge| graph.remove_edge(edge));
            in_graph.edge = image
                .label
                .as_ref()
                .and_then(|label| graph.add_edge(label, nodes, (serial, role)).ok());
        }
        let is_start =
            !self.has_two_ports && image.label.is_some() && image.label == self.start_label;
        set(&mut self.marked, serial, is_start);
        set(&mut self.frames, serial, !image.always_counts);
    }

    /// Its arrows are gone.
    pub fn remove_box(&mut self, serial: Serial) {
        let ports = self.boxes.remove(&serial).into_iter().flat_map(|in_graph| in_graph.ports);
        ports.for_each(|node| _ = self.graph.remove_node(node));
        for boxes in [&mut self.sources, &mut self.marked, &mut self.frames] {
            boxes.remove(&serial);
        }
    }

    pub fn add_arrow(&mut self, serial: Serial, ends: [Serial; 2], image: Option<&ArrowImage>) {
        let Some(ArrowImage { label, is_directed }) = image else { return };
        let [from, to] = ends.map(|end| self.boxes[&end].ports);
        let way = [from[1], to[0]];
        let other = if *is_directed { way } else { [to[1], from[0]] };
        if let Ok(edge) =
            self.graph.add_undirected_edge(label, [way, other], (serial, Role::Itself))
        {
            self.arrows.insert(serial, (edge, *is_directed));
            self.count(ends, *is_directed, 1);
        }
    }

    pub fn remove_arrow(&mut self, serial: Serial, ends: [Serial; 2]) {
        if let Some((edge, is_directed)) = self.arrows.remove(&serial) {
            self.graph.remove_edge(edge);
            self.count(ends, is_directed, -1);
        }
    }

    fn count(&mut self, ends: [Serial; 2], is_directed: bool, change: isize) {
        self.lines = self.lines.strict_add_signed(if is_directed { 0 } else { change });
        for &end in &ends[usize::from(is_directed)..] {
            if let Some(BoxInGraph { entering, .. }) = self.boxes.get_mut(&end) {
                *entering = entering.strict_add_signed(change);
                set(&mut self.sources, end, *entering == 0);
            }
        }
    }

    /// The box that has the start mark.
    pub fn start(&self) -> Option<Serial> {
        self.start.map(|(serial, _)| serial)
    }

    fn needs_start(&self) -> bool {
        self.start_label.is_some() && self.marked.is_empty()
    }

    /// Moves the start mark to the first box that no arrow enters, or else to the first box.
    pub fn mark_start(&mut self) {
        let first = self.sources.first().or(self.boxes.keys().next()).copied();
        let first = first.filter(|_| self.needs_start());
        if first != self.start() {
            self.start.and_then(|(_, edge)| self.graph.remove_edge(edge));
            self.start = first.zip(self.start_label.as_ref()).and_then(|(serial, label)| {
                let entry = self.boxes[&serial].ports[0];
                Some((serial, self.graph.add_edge(label, &[entry], (serial, Role::Start)).ok()?))
            });
        }
    }
}

pub(super) fn set(members: &mut BTreeSet<Serial>, serial: Serial, is_member: bool) {
    _ = if is_member { members.insert(serial) } else { members.remove(&serial) };
}
