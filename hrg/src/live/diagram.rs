//! A diagram that is edited by the ids of its boxes and arrows.

use std::any::Any;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use hashbrown::{HashMap, HashSet};
use hrg_core::{Grammar, Limit, Limits, NodeId, Rejection};
use hrg_diagram::{ArrowDraft, BoxDraft, BoxId, Diagram, DiagramBuilder, Drawable, Role};
use hrg_engine::live::Snapshot;
use hrg_engine::{Options, Outcome, Parser, Scratch, Verdict};
use itertools::Itertools;

use super::diagram_to_graph::{DiagramToGraph, Origin, Serial, set};
use super::model::Model;
use crate::input::{Input, OwnId, Payloads};
use crate::problem::Problem;

/// A batch of changes to a [`LiveDiagram`](crate::LiveDiagram). Removals come first.
#[derive(Clone, Debug, Default)]
pub struct DiagramEdit {
    removed_boxes: Vec<String>,
    removed_arrows: Vec<String>,
    put: DiagramBuilder,
    payloads: Payloads,
}

impl DiagramEdit {
    /// An edit that changes nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// The edit that puts each of these boxes and arrows.
    pub fn putting(diagram: DiagramBuilder) -> Self {
        Self { put: diagram, ..Self::default() }
    }

    /// Adds a box, or replaces the one with this id. That keeps its arrows and its place in the order.
    pub fn put_box(&mut self, id: &str) -> &mut BoxDraft {
        self.put.add_box(id)
    }

    /// Adds an arrow, or replaces the one with this id.
    pub fn put_arrow(&mut self, id: &str, from: &str, to: &str) -> &mut ArrowDraft {
        self.put.add_arrow(from, to).id(id)
    }

    /// Puts a box with a value of yours, which it keeps until it gets another or is removed. The
    /// tree hands that back as its [payload](crate::tree::Node::payload).
    pub fn put_box_with(&mut self, id: &str, payload: impl Any + Send + Sync) -> &mut BoxDraft {
        self.payloads.nodes.insert(id.to_owned(), Arc::new(payload));
        self.put_box(id)
    }

    /// Puts an arrow with a value of yours, which it keeps until it gets another or is removed. The
    /// tree hands that back as its [payload](crate::tree::Edge::payload).
    pub fn put_arrow_with(
        &mut self,
        id: &str,
        from: &str,
        to: &str,
        payload: impl Any + Send + Sync,
    ) -> &mut ArrowDraft {
        self.payloads.edges.insert(OwnId::Arrow { id: id.to_owned() }, Arc::new(payload));
        self.put_arrow(id, from, to)
    }

    /// Removes a box with its arrows. The boxes in it come to lie beside it.
    pub fn remove_box(&mut self, id: &str) -> &mut Self {
        self.removed_boxes.push(id.to_owned());
        self
    }

    /// Removes an arrow.
    pub fn remove_arrow(&mut self, id: &str) -> &mut Self {
        self.removed_arrows.push(id.to_owned());
        self
    }
}

/// The [`Model`] of a [`LiveDiagram`](crate::LiveDiagram).
#[derive(Debug, Default)]
pub struct KeptDiagram {
    boxes: BTreeMap<Serial, BoxDraft>,
    arrows: BTreeMap<Serial, KeptArrow>,
    box_ids: HashMap<String, Serial>,
    arrow_ids: HashMap<String, Serial>,
    /// Each box with each of its arrows.
    incidence: BTreeSet<(Serial, Serial)>,
    /// The boxes that lie in others.
    children: BTreeSet<Serial>,
    next: Serial,
    /// `None` if the grammar's reading looks at more than one box or arrow at a time.
    to_graph: Option<DiagramToGraph>,
    payloads: Arc<Payloads>,
}

#[derive(Debug)]
struct KeptArrow {
    draft: ArrowDraft,
    ends: [Serial; 2],
    /// Those of its ends in the last whole diagram. Few edits change them.
    numbers: [BoxId; 2],
}

impl KeptDiagram {
    pub(super) fn new(grammar: &Grammar) -> Self {
        Self { to_graph: DiagramToGraph::new(grammar), ..Self::default() }
    }

    pub(super) fn apply(
        &mut self,
        edit: DiagramEdit,
        grammar: &Grammar,
        limits: &Limits,
    ) -> Result<Vec<String>, Problem> {
        let mut gone_arrows = find_all(&edit.removed_arrows, &self.arrow_ids, "arrow")?;
        let gone_boxes = find_all(&edit.removed_boxes, &self.box_ids, "box")?;
        let (boxes, arrows) = edit.put.into_drafts();
        self.check(&boxes, &arrows, &gone_boxes, limits)?;
        self.check_parents(&boxes, &gone_boxes, limits)?;
        let read = |_| DiagramToGraph::read(&boxes, &arrows, grammar, limits);
        let (box_images, arrow_images) =
            self.to_graph.as_ref().map(read).transpose()?.unwrap_or_default();

        let arrows_of = |&serial: &Serial| self.incidence.range((serial, 0)..(serial + 1, 0));
        gone_arrows.extend(gone_boxes.iter().flat_map(arrows_of).map(|&(_, arrow)| arrow));
        let gone = gone_arrows.into_iter().filter_map(|arrow| self.remove_arrow(arrow)).collect();
        self.lift_children(&gone_boxes);
        gone_boxes.into_iter().for_each(|serial| self.remove_box(serial));
        for (at, draft) in boxes.into_iter().enumerate() {
            let serial = serial_of(draft.element().id(), &mut self.box_ids, &mut self.next);
            set(&mut self.children, serial, draft.parent_id().is_some());
            self.boxes.insert(serial, draft);
            self.to_graph.iter_mut().for_each(|to_graph| to_graph.put_box(serial, &box_images[at]));
        }
        for (at, draft) in arrows.into_iter().enumerate() {
            let serial = serial_of(draft.element().id(), &mut self.arrow_ids, &mut self.next);
            // Each arrow with no id is a new one.
            self.arrow_ids.remove("");
            let ends = draft.between().map(|id| self.box_ids[id]);
            self.detach(serial);
            self.incidence.extend(ends.map(|end| (end, serial)));
            self.arrows.insert(serial, KeptArrow { draft, ends, numbers: [BoxId::new(0); 2] });
            if let Some(to_graph) = &mut self.to_graph {
                to_graph.add_arrow(serial, ends, arrow_images[at].as_ref());
            }
        }
        self.to_graph.iter_mut().for_each(DiagramToGraph::mark_start);
        let Payloads { nodes, edges } = Arc::make_mut(&mut self.payloads);
        nodes.extend(edit.payloads.nodes);
        edges.extend(edit.payloads.edges);
        Ok(gone)
    }

    /// Fails unless the boxes and arrows can be put, once those that are `gone` are.
    fn check(
        &self,
        boxes: &[BoxDraft],
        arrows: &[ArrowDraft],
        gone: &BTreeSet<Serial>,
        limits: &Limits,
    ) -> Result<(), Problem> {
        let box_ids = boxes.iter().map(|draft| draft.element().id());
        let arrow_ids = arrows.iter().map(|draft| draft.element().id()).filter(|id| !id.is_empty());
        if let Some(id) = box_ids.clone().duplicates().chain(arrow_ids.duplicates()).next() {
            return Err(Problem::new(format!("the id {id:?} is put twice")));
        }
        let put: HashSet<&str> = box_ids.collect();
        let stays = |id: &str| self.box_ids.get(id).is_some_and(|serial| !gone.contains(serial));
        if let Some(id) =
            arrows.iter().flat_map(ArrowDraft::between).find(|id| !put.contains(id) && !stays(id))
        {
            return Err(Problem::new(format!("an arrow ends at {id:?}, which is no box's id")));
        }
        let grows = |had: usize, put: usize| put > 0 && had + put > limits.edges;
        match grows(self.boxes.len(), boxes.len()) || grows(self.arrows.len(), arrows.len()) {
            true => Err(Limit::Edges(limits.edges).into()),
            false => Ok(()),
        }
    }

    fn parent(&self, draft: &BoxDraft) -> Option<Serial> {
        self.box_ids.get(draft.parent_id()?).copied()
    }

    /// The boxes around one, from the inside out.
    fn around(&self, draft: &BoxDraft) -> impl Iterator<Item = Serial> {
        std::iter::successors(self.parent(draft), |serial| self.parent(&self.boxes[serial]))
    }

    /// Fails unless each box that is put would lie in boxes that are there, and not in itself.
    fn check_parents(
        &self,
        boxes: &[BoxDraft],
        gone: &BTreeSet<Serial>,
        limits: &Limits,
    ) -> Result<(), Problem> {
        let mut children = boxes.iter().filter(|draft| draft.parent_id().is_some()).peekable();
        if children.peek().is_none() {
            return Ok(());
        }
        let put: HashMap<_, _> =
            boxes.iter().map(|it| (it.element().id(), it.parent_id())).collect();
        // `None` if there would be no such box.
        let parent_of = |id: &str| {
            put.get(id).copied().or_else(|| {
                let draft = &self.boxes[self.box_ids.get(id).filter(|it| !gone.contains(it))?];
                let parent = self.around(draft).find(|it| !gone.contains(it));
                Some(parent.map(|it| self.boxes[&it].element().id()))
            })
        };
        for id in children.map(|draft| draft.element().id()) {
            let around =
                std::iter::successors(parent_of(id).flatten(), |id| parent_of(id).flatten());
            for (depth, outer) in around.enumerate() {
                let why = match parent_of(outer) {
                    None => format!("the box {id:?} lies in {outer:?}, which is no box's id"),
                    _ if outer == id => format!("the box {id:?} would lie in itself"),
                    // The walk has run into a circle that another box of this edit closes.
                    _ if depth > put.len() + self.children.len() => break,
                    _ if depth == limits.depth => return Err(Limit::Depth(limits.depth).into()),
                    _ => continue,
                };
                return Err(Problem::new(why));
            }
        }
        Ok(())
    }

    /// Takes the boxes that stay out of those that are `gone`.
    fn lift_children(&mut self, gone: &BTreeSet<Serial>) {
        let staying = self.children.difference(gone).take_while(|_| !gone.is_empty());
        for child in staying.copied().collect_vec() {
            while let Some(parent) = self.parent(&self.boxes[&child]).filter(|it| gone.contains(it))
            {
                let parent = self.boxes[&parent].clone();
                self.boxes.entry(child).and_modify(|draft| draft.leave(&parent));
            }
            set(&mut self.children, child, self.boxes[&child].parent_id().is_some());
        }
    }

    /// All of it, and perhaps one more arrow.
    pub(super) fn input_with(
        &mut self,
        extra: Option<&ArrowDraft>,
        grammar: &Grammar,
        limits: &Limits,
    ) -> Result<Input, Problem> {
        let serials = self.boxes.keys().copied().collect_vec();
        let number = |serial: Serial| BoxId::new(serials.partition_point(|&other| other < serial));
        let find = |id: &str| self.box_ids.get(id).copied().map(number);
        let extra = extra.map(|draft| draft.find_ends(find).map(|ends| (draft, ends)));
        let arrows = self.arrows.values_mut().map(|KeptArrow { draft, ends, numbers }| {
            let is_right = |at: usize| serials.get(numbers[at].index()) == Some(&ends[at]);
            if !(is_right(0) && is_right(1)) {
                *numbers = ends.map(number);
            }
            (&*draft, *numbers)
        });
        let arrows = &mut arrows.chain(extra.transpose()?);
        let diagram = DiagramBuilder::assemble(&mut self.boxes.values(), arrows, limits)?;
        self.read(diagram, grammar, limits)
    }

    fn read(&self, diagram: Diagram, grammar: &Grammar, limits: &Limits) -> Result<Input, Problem> {
        let payloads = Some(self.payloads.clone());
        Ok(Input { payloads, ..Input::drawn_in_memory(diagram, grammar, limits)? })
    }

    fn detach(&mut self, arrow: Serial) -> Option<ArrowDraft> {
        let KeptArrow { draft, ends, .. } = self.arrows.remove(&arrow)?;
        ends.into_iter().for_each(|end| _ = self.incidence.remove(&(end, arrow)));
        self.to_graph.iter_mut().for_each(|to_graph| to_graph.remove_arrow(arrow, ends));
        Some(draft)
    }

    /// Gives its id.
    fn remove_arrow(&mut self, arrow: Serial) -> Option<String> {
        let draft = self.detach(arrow)?;
        let (id, _) = self.arrow_ids.remove_entry(draft.element().id())?;
        Arc::make_mut(&mut self.payloads).edges.remove(&OwnId::Arrow { id: id.clone() });
        Some(id)
    }

    /// Its arrows are gone.
    fn remove_box(&mut self, serial: Serial) {
        self.children.remove(&serial);
        if let Some(draft) = self.boxes.remove(&serial) {
            self.box_ids.remove(draft.element().id());
            Arc::make_mut(&mut self.payloads).nodes.remove(draft.element().id());
        }
        self.to_graph.iter_mut().for_each(|to_graph| to_graph.remove_box(serial));
    }
}

fn find_all(
    ids: &[String],
    known: &HashMap<String, Serial>,
    noun: &str,
) -> Result<BTreeSet<Serial>, Problem> {
    let unknown = |id| Problem::new(format!("the diagram has no {noun} {id:?} to remove"));
    ids.iter().map(|id| known.get(id).copied().ok_or_else(|| unknown(id))).collect()
}

fn serial_of(id: &str, known: &mut HashMap<String, Serial>, next: &mut Serial) -> Serial {
    *next += 1;
    *known.entry_ref(id).or_insert(*next)
}

impl Model for KeptDiagram {
    fn size(&self) -> usize {
        self.boxes.len().max(self.arrows.len())
    }

    fn input(&mut self, grammar: &Grammar, limits: &Limits) -> Result<Input, Problem> {
        self.input_with(None, grammar, limits)
    }

    fn follow(
        &self,
        parser: &Parser,
        options: &Options,
        scratch: &mut Scratch,
    ) -> Option<(Outcome, Option<Input>)> {
        // What a group makes of its arrows depends on all that is in it.
        let graph = self.to_graph.as_ref().filter(|_| self.children.is_empty())?.graph()?;
        let (mut outcome, part) =
            parser.follow(graph, options, scratch, |it, _| it.unnamed_node())?;
        let (Verdict::Rejected(fault), Some(part)) = (&mut outcome.verdict, part) else {
            return Some((outcome, None));
        };
        let input;
        (input, *fault) = self.drawn_part(&part, fault, parser.grammar())?;
        Some((outcome, Some(input)))
    }
}

impl KeptDiagram {
    /// A diagram of the start and of what is blamed, read as any other, and the fault in that.
    fn drawn_part(
        &self,
        excerpt: &Snapshot,
        fault: &Rejection,
        grammar: &Grammar,
    ) -> Option<(Input, Rejection)> {
        let (to_graph, graph) = self.to_graph.as_ref().and_then(|it| Some((it, it.graph()?)))?;
        let nodes: Vec<Origin> =
            excerpt.nodes.iter().filter_map(|&key| graph.node(key)).copied().collect();
        let edges = fault.edges.iter().filter_map(|edge| graph.edge(excerpt.edges[edge.index()]));
        let edges = edges.copied().collect_vec();
        let boxes = to_graph
            .start()
            .into_iter()
            .chain(nodes.iter().map(|node| node.0))
            .unique()
            .collect_vec();
        let arrows =
            edges.iter().map(|edge| edge.0).filter(|at| self.arrows.contains_key(at)).collect_vec();
        let part = DiagramBuilder::from_drafts(
            boxes.iter().map(|serial| self.boxes[serial].clone()).collect(),
            arrows.iter().map(|serial| self.arrows[serial].draft.clone()).collect(),
        );
        let limits = &Limits::default();
        let input = self.read(part.build(limits).ok()?, grammar, limits).ok()?;

        let (drawn, graph) = (input.drawn(), input.graph());
        let origin = |origin: hrg_diagram::Origin<'_>| match origin.part()? {
            Drawable::Box(id) => Some((boxes[id.index()], origin.role())),
            Drawable::Arrow(id) => Some((arrows[id.index()], origin.role())),
        };
        let edge = |wanted| graph.edges().find(|&edge| origin(drawn.edge(edge)) == Some(wanted));
        let node = |wanted| graph.nodes().find(|&node| origin(drawn.node(node)) == Some(wanted));
        // A message may name the start, so it has to be the true one.
        to_graph.start().map_or(Some(()), |start| edge((start, Role::Start)).map(drop))?;
        let nodes: Vec<_> = nodes.into_iter().map(node).collect::<Option<_>>()?;
        let edges = edges.into_iter().map(edge).collect::<Option<_>>()?;
        let moved = |node: NodeId| nodes[node.index()];
        let rejection =
            Rejection::new(fault.fault, edges, fault.nodes.iter().copied().map(moved).collect());
        let rejection = rejection.expecting(fault.expected.iter().map(|edge| edge.renamed(moved)));
        Some((input, rejection))
    }
}
