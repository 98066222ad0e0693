//! From a diagram to a graph.

mod arrows;
mod corners;
mod flat;
mod inside;
mod labels;
mod marking;
mod notes;
mod ports;
mod successors;
pub mod vocabulary;

use hrg_core::english::{counted, some_of};
use hrg_core::{Budget, Diagnostic, Grammar, GraphBuilder, Labels, Limits, NodeId, Reading};
use labels::Labeller;
pub(crate) use marking::awaits_arrow;

use crate::diagram::{Ready, Standing};
use crate::drawn::Source;
use crate::{Arrow, BoxId, Diagram, Drawable, DrawnGraph, Element, Finding, Kind, Role};
use hashbrown::HashMap;

impl Diagram {
    /// The graph that `grammar` sees in it, by its `diagram:` and `labels:` fields.
    ///
    /// With no grammar the reading is `Arrows`, and each arrow is labelled with its text or `e`.
    pub fn into_graph(
        mut self,
        grammar: Option<&Grammar>,
        limits: &Limits,
    ) -> Result<DrawnGraph, Diagnostic> {
        if let Some(ready) = self.ready.take() {
            return self.with_ready(*ready, grammar, limits);
        }
        let grammar = grammar.filter(|_| !self.verbatim);
        let reading = match grammar.map_or(Reading::Arrows, Grammar::reading) {
            _ if self.kind == Kind::Penman => Reading::Arrows,
            // A file that places nothing can still spell the blocks out, as hyperedges.
            Reading::Corners if self.bounds.is_empty() || self.net.is_some() => Reading::Arrows,
            reading => reading,
        };
        let none = Labels::default();
        let mut labeller = Labeller::new(grammar.map_or(&none, Grammar::labels), grammar);
        labeller.guesses_starts = grammar.is_some_and(|it| self.allows_unreached(it));
        if labeller.sees_invisible() {
            self.arrows.append(&mut self.spacers);
        }
        self.omits_invisible = grammar.is_some() && !labeller.sees_invisible();
        self.net.take_if(|_| grammar.is_none() || reading == Reading::Ports);
        if labeller.inside.is_some() {
            self.frame_groups();
        }
        self.nested = None;
        if reading == Reading::Ports {
            self.shows_ports = true;
            for (id, title) in std::mem::take(&mut self.record_titles) {
                self.boxes[id.index()].text = title;
            }
        }
        let flattens = grammar.is_some() && !matches!(reading, Reading::Corners | Reading::Ports);
        self.translate(reading, (&labeller, flattens), limits, |diagram, out| {
            out.omits_groups = grammar.is_some();
            out.warnings.extend(labeller.warnings.iter().cloned());
            match reading {
                _ if diagram.kind == Kind::Penman => arrows::penman(diagram, &labeller, out),
                Reading::Arrows => arrows::arrows(diagram, &labeller, out),
                Reading::Boxes => arrows::boxes(diagram, &labeller, out),
                Reading::Successors => successors::read(diagram, &labeller, out),
                Reading::Corners => corners::read(diagram, &labeller, out),
                Reading::Ports if let Some(grammar) = grammar => {
                    ports::read(diagram, grammar, &labeller, out)
                }
                _ => Err(Diagnostic::new(format!("the reading {reading:?} is not known here"))),
            }
        })
    }

    fn with_ready(
        self,
        Ready { graph, spans, origins }: Ready,
        grammar: Option<&Grammar>,
        limits: &Limits,
    ) -> Result<DrawnGraph, Diagnostic> {
        if let Some([nodes, edges]) = origins {
            // The file does not tell where the blocks lie.
            let reading = grammar.map(Grammar::reading).filter(|&it| it != Reading::Corners);
            let source =
                Source { diagram: self, reading: reading.unwrap_or_default(), nodes, edges };
            return Ok(DrawnGraph { source: Some(Box::new(source)), ..graph.into() });
        }
        let plain = DrawnGraph { spans, ..graph.into() };
        match grammar.map(|it| Self::of_any_labels(&plain, "", it, limits)).transpose()?.flatten() {
            Some(diagram) => diagram.into_graph(grammar, limits),
            None => Ok(plain),
        }
    }

    /// The finite automaton that it shows, as the input of a string grammar.
    ///
    /// An arrow is a transition on its text. A double circle, or a box of class `final`, is
    /// `final(q)`. `start(q)` marks each box of class `start`, and each box that an arrow with no
    /// text enters from a point or an unseen box; if there are none, the first box that
    /// no arrow enters, or else the first box.
    pub fn into_automaton(mut self, limits: &Limits) -> Result<DrawnGraph, Diagnostic> {
        if self.verbatim || self.kind == Kind::Penman {
            return self.into_graph(None, limits);
        }
        (self.omits_invisible, self.net) = (true, None);
        let none = Labels::default();
        let labeller = Labeller::new(&none, None);
        self.translate(Reading::Arrows, (&labeller, true), limits, arrows::automaton)
    }

    /// If it `flattens`, it is the [flat](flat) form of the diagram that is read.
    fn translate(
        mut self,
        reading: Reading,
        (labels, flattens): (&Labeller<'_>, bool),
        limits: &Limits,
        read: impl FnOnce(&Self, &mut Output) -> Result<(), Diagnostic>,
    ) -> Result<DrawnGraph, Diagnostic> {
        let (boxes, parts) = (self.boxes.len(), self.boxes.len() + self.arrows.len());
        let (nodes, edges) = (Vec::with_capacity(boxes), Vec::with_capacity(parts));
        let (builder, warnings, notes) =
            (GraphBuilder::with_capacity(boxes, parts), vec![], vec![]);
        let mut out = Output {
            builder,
            nodes,
            edges,
            warnings,
            notes,
            findings: Vec::new(),
            outputs: Vec::new(),
            budget: Budget::new(limits),
            omits_groups: true,
        };
        let unseen = self.arrows.iter().filter(|arrow| !self.counts(arrow)).chain(&self.spacers);
        if let Some(first) = unseen.clone().next() {
            let message = format!("left out {}", counted(unseen.count(), "invisible arrow"));
            out.notes.push(Diagnostic::new(message).at(first.element.span()));
        }
        let net = match (self.net.take(), flattens) {
            (None, true) => flat::net(&self, labels, &mut out)?,
            (net, _) => net.map(|net| *net),
        };
        match net {
            Some(net) => {
                read(&net.diagram, &mut out)?;
                for (part, _) in out.nodes.iter_mut().chain(&mut out.edges) {
                    *part = match *part {
                        Drawable::Box(id) => Drawable::Box(net.boxes[id.index()]),
                        Drawable::Arrow(id) => net.arrows[id.index()],
                    };
                }
            }
            None => read(&self, &mut out)?,
        }
        inside::add(&self, reading, labels, &mut out);
        self.outputs = out.outputs;
        self.findings.append(&mut out.findings);
        self.warnings.append(&mut out.warnings);
        self.notes.append(&mut out.notes);
        let source = Source { diagram: self, reading, nodes: out.nodes, edges: out.edges };
        Ok(DrawnGraph { source: Some(Box::new(source)), ..out.builder.finish().into() })
    }

    /// The boxes that count. In a drawing, a shape that no arrow touches is a title or a legend.
    fn connected_boxes(&self, out: &mut Output) -> Vec<BoxId> {
        let is_touched = self.touched_boxes();
        let counts =
            |id: &BoxId| is_touched[id.index()] || self.counts_alone(*id, out.omits_groups);
        let (kept, mut left_out): (Vec<_>, Vec<_>) = self.boxes().partition(counts);
        // These come with the edges to them, so that none is taken for a start or an end.
        left_out.retain(|&id| self.standing(id) != Standing::Frame);
        out.leave_out(self, left_out, "that no arrow touches");
        kept
    }

    /// The initial state, or else the first box that no arrow enters, or else the first box.
    ///
    /// A line may or may not enter a box. So a box that nothing can enter comes first, and one
    /// that lines join to the head of an arrow comes after the other boxes with lines.
    fn start(&self, boxes: &[BoxId]) -> Option<BoxId> {
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        enum Entered {
            Never,
            Perhaps,
            Likely,
            Surely,
        }
        if self.initial.is_some() {
            return self.initial;
        }
        let counted = self.counted_arrows().map(|(_, arrow)| arrow);
        let mut entered = vec![Entered::Never; self.boxes.len()];
        let mut lines: HashMap<BoxId, Vec<BoxId>> = HashMap::new();
        for line in counted.clone().filter(|arrow| !arrow.directed) {
            for &end in line.ends() {
                entered[end.index()] = Entered::Perhaps;
                lines.entry(end).or_default().extend(line.ends());
            }
        }
        let arrows = counted.filter(|arrow| arrow.directed);
        let mut pending: Vec<_> = arrows.flat_map(Arrow::heads).copied().collect();
        pending.iter().for_each(|head| entered[head.index()] = Entered::Surely);
        while let Some(id) = pending.pop() {
            entered[id.index()] = entered[id.index()].max(Entered::Likely);
            pending.extend(lines.remove(&id).unwrap_or_default());
        }
        boxes.iter().copied().min_by_key(|id| entered[id.index()])
    }
}

/// The graph so far, with the origin of everything in it.
struct Output {
    builder: GraphBuilder,
    nodes: Vec<(Drawable, Role)>,
    edges: Vec<(Drawable, Role)>,
    warnings: Vec<Diagnostic>,
    notes: Vec<Diagnostic>,
    findings: Vec<Finding>,
    /// The ports that are outputs.
    outputs: Vec<NodeId>,
    budget: Budget,
    /// Whether a group that no arrow touches is left out, as it is for every grammar.
    omits_groups: bool,
}

impl Output {
    fn node(&mut self, name: &str, of: BoxId, role: Role) -> NodeId {
        let node = self.builder.node(name);
        if node.index() == self.nodes.len() {
            self.nodes.push((Drawable::Box(of), role));
        }
        node
    }

    fn entry_and_exit(&mut self, element: &Element, of: BoxId) -> [NodeId; 2] {
        [(".in", Role::Entry), (".out", Role::Exit)]
            .map(|(suffix, role)| self.node(&[element.id(), suffix].concat(), of, role))
    }

    /// A new node for a port of a box. With no name it is the box itself.
    fn port(&mut self, element: &Element, name: &str, of: BoxId) -> NodeId {
        let (dot, role) = if name.is_empty() { ("", Role::Itself) } else { (".", Role::Port) };
        let mut name = [element.id(), dot, name].concat();
        // The box `a.b` and the port `b` of the box `a` are two nodes.
        let new = NodeId::new(self.nodes.len());
        while self.node(&name, of, role) != new {
            name.push('\'');
        }
        new
    }

    fn box_edge(&mut self, label: &str, nodes: &[NodeId], of: BoxId, role: Role) {
        self.builder.edge(label, nodes);
        self.edges.push((Drawable::Box(of), role));
    }

    fn leave_out(&mut self, diagram: &Diagram, mut boxes: Vec<BoxId>, why: &str) {
        boxes.sort_by_key(|&id| diagram[id].text.is_empty());
        if let Some(&first) = boxes.first() {
            let names = some_of(boxes.iter().map(|&id| diagram[id].quoted()));
            let message = format!("left out {} {why}: {names}", counted(boxes.len(), "shape"));
            self.notes.push(Diagnostic::new(message).at(diagram[first].span()));
        }
    }
}
