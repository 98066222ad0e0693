//! A diagram: the boxes and arrows on one page.

use std::sync::Arc;

use hashbrown::HashMap;
use hrg_core::english::some_of;
use hrg_core::{Diagnostic, Graph, NodeId, Span};

use crate::bounds::Bounds;
use crate::directives::Directives;
use crate::element::Heads;
use crate::nesting::Nesting;
use crate::text::brief;
use crate::{Arrow, ArrowId, BoxId, Drawable, Element, Finding, Role, Stroke};

/// What a diagram shows, as far as its notation tells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Plain boxes and arrows: a Mermaid flowchart, or anything in DOT, draw.io or GraphML.
    #[default]
    Flowchart,
    /// A Mermaid state diagram.
    StateMachine,
    /// A BPMN process.
    Bpmn,
    /// A graph in PENMAN notation.
    Penman,
    /// A Mermaid diagram that cannot be read, such as a sequence diagram.
    Other,
}

/// The diagram that a grammar reads in place of another, with the part that each of its own is of.
#[derive(Clone, Debug, Default)]
pub(crate) struct Net {
    pub diagram: Diagram,
    pub boxes: Vec<BoxId>,
    pub arrows: Vec<Drawable>,
}

/// A graph that a file spells out, so that it needs no reading.
#[derive(Clone, Debug)]
pub(crate) struct Ready {
    pub graph: Graph,
    /// The place of each edge.
    pub spans: Vec<Span>,
    /// What its nodes and its edges stand for, if it was once drawn.
    pub origins: Option<[Vec<(Drawable, Role)>; 2]>,
}

/// What a box is to the groups of a diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    Apart,
    /// It lies in a group, so it counts even if no arrow touches it.
    Member,
    /// It stands for a group that holds a box.
    Frame,
}

/// The states and transitions of a machine, as its author wrote them.
#[derive(Clone, Debug)]
pub(crate) struct Nested {
    pub boxes: Vec<Element>,
    pub arrows: Vec<Arrow>,
    pub nesting: Nesting,
    pub initial: Option<BoxId>,
    /// The notes that are true only of the flat form.
    pub flat_notes: Vec<Diagnostic>,
}

/// Where a file draws its arrows and its texts.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    /// For each box, the centre of the text beside it.
    pub captions: Vec<Option<[f64; 2]>>,
    pub routes: Vec<Course>,
}

/// The corners of an arrow, and the centre of its text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Course {
    pub corners: Vec<[f64; 2]>,
    pub caption: Option<[f64; 2]>,
}

/// The boxes and arrows on one page of a file.
#[derive(Clone, Debug, Default)]
pub struct Diagram {
    pub(crate) boxes: Vec<Element>,
    pub(crate) arrows: Vec<Arrow>,
    /// For each box where it lies, if the file is a drawing: from draw.io, yEd or a BPMN tool.
    pub(crate) bounds: Vec<Option<Bounds>>,
    /// Where each box lies, if the file says so and is no drawing. It may be shorter than the list
    /// of boxes. The second number grows downwards.
    pub(crate) positions: Vec<Option<[f64; 2]>>,
    /// Empty, unless the reading asks which box is inside which.
    pub(crate) standings: Vec<Standing>,
    /// A state diagram as it was before its composite states were made flat, if it has any.
    pub(crate) nested: Option<Box<Nested>>,
    /// Whether a port such as `n` or `sw` may be only the side at which an arrow is drawn, as in DOT.
    pub(crate) has_compass: bool,
    /// Whether it is a page of draw.io, on which people also draw what is no graph.
    pub(crate) is_canvas: bool,
    pub(crate) nesting: Nesting,
    /// The rest of the file's layout, if the picture is to keep it.
    pub(crate) plan: Option<Box<Plan>>,
    /// Mermaid's invisible links, which are arrows only to a grammar that asks for them.
    pub(crate) spacers: Vec<Arrow>,
    /// Whether the reading has left the invisible arrows out.
    pub(crate) omits_invisible: bool,
    /// The texts of DOT's records without the fields that are ports.
    pub(crate) record_titles: Vec<(BoxId, Arc<str>)>,
    /// Whether the reading sees ports, so that messages name them.
    pub(crate) shows_ports: bool,
    /// The nodes of the ports that are outputs, in ascending order.
    pub(crate) outputs: Vec<NodeId>,
    /// The start, if the notation marks one.
    pub(crate) initial: Option<BoxId>,
    pub(crate) net: Option<Box<Net>>,
    pub(crate) ready: Option<Box<Ready>>,
    /// What to call a box with no text, where its id would tell nothing: `the task after "Pay"`.
    pub(crate) titles: HashMap<BoxId, String>,
    /// The lines of comments before a PENMAN graph.
    pub(crate) comments: String,
    pub(crate) kind: Kind,
    /// Whether its author has it flow from left to right.
    pub(crate) sideways: bool,
    /// Whether it was written from a hypergraph, as by [`to_dot`](crate::to_dot), so that it needs no reading.
    pub(crate) verbatim: bool,
    pub(crate) pages: Arc<[String]>,
    pub(crate) page: usize,
    pub(crate) directives: Directives,
    pub(crate) findings: Vec<Finding>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) notes: Vec<Diagnostic>,
}

impl Diagram {
    /// What it shows.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Its boxes.
    pub fn boxes(&self) -> impl ExactSizeIterator<Item = BoxId> + Clone + use<> {
        BoxId::first(self.boxes.len())
    }

    /// Its arrows.
    pub fn arrows(&self) -> impl ExactSizeIterator<Item = ArrowId> + Clone + use<> {
        ArrowId::first(self.arrows.len())
    }

    /// Where a box lies, if the file tells: to the right, and downwards.
    pub fn position(&self, id: BoxId) -> Option<[f64; 2]> {
        let drawn = self.bounds.get(id.index()).copied().flatten();
        drawn.map(|bounds| bounds.centre()).or_else(|| *self.positions.get(id.index())?)
    }

    /// A position that is no finite number is none.
    pub(crate) fn place(&mut self, id: BoxId, position: Option<[f64; 2]>) {
        if let Some(position) = position.filter(|it| it.iter().all(|number| number.is_finite())) {
            self.positions.resize(self.positions.len().max(id.index() + 1), None);
            self.positions[id.index()] = Some(position);
        }
    }

    pub(crate) fn standing(&self, id: BoxId) -> Standing {
        self.standings.get(id.index()).copied().unwrap_or(Standing::Apart)
    }

    /// The name of each diagram in the file; empty for one that has no name.
    pub fn pages(&self) -> &[String] {
        &self.pages
    }

    /// Which of [`Self::pages`] this is, counted from 0.
    pub fn page(&self) -> usize {
        self.page
    }

    /// Whether a comment in it says `hrg: skip`. If it is Mermaid and cannot be read, it is empty.
    pub fn is_skipped(&self) -> bool {
        self.directives.is_skipped
    }

    /// The names that its comments `hrg: allow NAME...` give, each with its place.
    pub fn allowed(&self) -> &[(String, Span)] {
        &self.directives.allowed
    }

    /// Whether a comment in it says `hrg: allow` with this name.
    pub fn allows(&self, name: &str) -> bool {
        self.allowed().iter().any(|(allowed, _)| allowed == name)
    }

    /// Whether it allows boxes that no start leads to. Since rules begin at a start, such boxes
    /// then get one.
    pub fn allows_unreached(&self, grammar: &hrg_core::Grammar) -> bool {
        grammar.demands_paths_from_starts(|name| self.allows(name))
    }

    /// What is wrong with its flow, such as an arrow that ends on nothing.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// What is probably a mistake in how the file is written.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// What was chosen or left out, such as the other pages.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }

    /// Whether an arrow is more than layout.
    pub(crate) fn counts(&self, arrow: &Arrow) -> bool {
        !self.omits_invisible || arrow.element.stroke != Stroke::Invisible
    }

    /// Whether a box counts though no arrow touches it. In a drawing, it is a title or a legend.
    pub(crate) fn counts_alone(&self, id: BoxId, omits_groups: bool) -> bool {
        let is_frame = omits_groups && self[id].shape() == "group";
        let is_spacer = self.omits_invisible && self[id].stroke == Stroke::Invisible;
        match self.standing(id) {
            Standing::Apart => self.bounds.is_empty() && !is_frame && !is_spacer,
            Standing::Member => !is_spacer,
            Standing::Frame => false,
        }
    }

    /// The arrows that are more than layout.
    pub(crate) fn counted_arrows(&self) -> impl Iterator<Item = (ArrowId, &Arrow)> + Clone {
        self.arrows().zip(&self.arrows).filter(|(_, arrow)| self.counts(arrow))
    }

    /// For each box, whether an arrow touches it.
    pub(crate) fn touched_boxes(&self) -> Vec<bool> {
        let mut is_touched = vec![false; self.boxes.len()];
        for end in self.counted_arrows().flat_map(|(_, arrow)| &arrow.ends) {
            is_touched[end.index()] = true;
        }
        is_touched
    }

    /// Drops the boxes that are not kept, which no arrow may touch.
    pub(crate) fn retain_boxes(&mut self, is_kept: &[bool]) {
        let mut ids = Vec::with_capacity(is_kept.len());
        for (element, &is_kept) in std::mem::take(&mut self.boxes).into_iter().zip(is_kept) {
            ids.push(BoxId::new(self.boxes.len()));
            self.boxes.extend(is_kept.then_some(element));
        }
        for end in self.arrows.iter_mut().flat_map(|arrow| &mut arrow.ends) {
            *end = ids[end.index()];
        }
        self.positions.clear();
        self.record_titles.clear();
        self.initial = self.initial.map(|id| ids[id.index()]);
    }

    /// A box by its text in quotes, or else by its neighbours or its id.
    pub(crate) fn box_name(&self, id: BoxId) -> String {
        self.titles.get(&id).cloned().unwrap_or_else(|| self[id].quoted())
    }

    /// An arrow by its boxes and its text: `"Odd?" -> "Halve" ("no")`.
    pub(crate) fn arrow_name(&self, id: ArrowId) -> String {
        let arrow = &self[id];
        let ports = arrow.ports();
        let ends = arrow.ends.iter().enumerate().map(|(at, &end)| {
            let port = ports.get(at).copied().flatten().filter(|_| self.shows_ports);
            self.box_name(end) + &port.map(|port| format!(":{}", brief(port))).unwrap_or_default()
        });
        let ends = match ends.len() {
            2 if arrow.heads_drawn() == Heads::Two => ends.collect::<Vec<_>>().join(" <-> "),
            2 => ends.collect::<Vec<_>>().join(if arrow.directed { " -> " } else { " -- " }),
            _ => format!("on {}", some_of(ends)),
        };
        match arrow.element.text() {
            "" => ends,
            _ => format!("{ends} ({})", arrow.element.quoted()),
        }
    }
}

impl std::ops::Index<BoxId> for Diagram {
    type Output = Element;

    fn index(&self, id: BoxId) -> &Element {
        &self.boxes[id.index()]
    }
}

impl std::ops::Index<ArrowId> for Diagram {
    type Output = Arrow;

    fn index(&self, id: ArrowId) -> &Arrow {
        &self.arrows[id.index()]
    }
}
