//! The elements of one process or subprocess, and what each is to the flow of control.

use hashbrown::HashMap;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use smallvec::SmallVec;

use super::file::{File, Page};
use super::tags::{id, is_set, shape, text};
use crate::text::brief;
use crate::xml::{Tag, local};
use crate::{ArrowId, BoxId};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gate {
    Xor,
    And,
    Or,
    Complex,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sort {
    Start,
    /// One that `stops` ends every path of its process.
    End {
        stops: bool,
    },
    Boundary {
        interrupts: bool,
    },
    Gateway(Gate),
    Step,
}

pub(super) struct Node<'a> {
    pub tag: Tag<'a>,
    pub sort: Sort,
    /// Its first event definition.
    pub definition: Option<Tag<'a>>,
    pub ins: SmallVec<[ArrowId; 2]>,
    pub outs: SmallVec<[ArrowId; 2]>,
    /// The connections to its boundary events.
    pub holds: SmallVec<[ArrowId; 2]>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    Plain,
    Conditional,
    Default,
    /// From the event that throws a link to the one that catches it.
    Link,
    /// From an activity to its boundary event.
    Hold,
}

pub(super) struct Connection<'a> {
    pub tag: Tag<'a>,
    pub ends: [BoxId; 2],
    pub way: Way,
}

/// Its nodes and connections have the ids of the boxes and arrows that they become.
pub(super) struct Scope<'a> {
    pub tag: Tag<'a>,
    pub nodes: Vec<Node<'a>>,
    pub connections: Vec<Connection<'a>>,
    /// The sequence flows with an end outside it, each with the ends that are inside.
    pub loose: Vec<(Tag<'a>, [Option<BoxId>; 2])>,
    /// An element with the id of an earlier node.
    pub double: Option<Tag<'a>>,
    /// What to call the nodes that have no name.
    pub titles: HashMap<BoxId, String>,
    ids: HashMap<&'a str, BoxId>,
}

impl<'a> Scope<'a> {
    pub fn new(file: &File, page: &Page, root: Tag<'a>) -> Self {
        let (nodes, connections, loose, titles, ids) = Default::default();
        let tag = root.other(page.tag);
        let mut this = Self { tag, nodes, connections, loose, double: None, titles, ids };
        let flows = page.flows.iter().map(|&flow| root.other(flow));
        let ends = |flow: Tag<'a>| ["sourceRef", "targetRef"].map(|end| flow.get(end));
        let touched = flows.clone().flat_map(ends).flatten().map(local);
        let touched: hashbrown::HashSet<_> = touched.collect();
        for tag in tag.children().filter(|&tag| tag.name() != "sequenceFlow" && !id(tag).is_empty())
        {
            let is_in_flow = shape(tag.name()).is_some() && !file.is_outside_flow(tag);
            if is_in_flow || touched.contains(local(id(tag))) {
                this.add(tag, file, page);
            }
        }
        for flow in flows {
            match ends(flow).map(|end| this.find(end?)) {
                [Some(tail), Some(head)] => this.connect(flow, [tail, head], this.way(flow, tail)),
                ends => this.loose.push((flow, ends)),
            }
        }
        let catchers: HashMap<_, _> = this.links("intermediateCatchEvent").collect();
        for (name, thrower) in this.links("intermediateThrowEvent").collect::<Vec<_>>() {
            if let Some(&catcher) = catchers.get(name) {
                this.connect(this[thrower].tag, [thrower, catcher], Way::Link);
            }
        }
        for event in this.boxes() {
            if let Some(host) = this[event].tag.get("attachedToRef").and_then(|it| this.find(it)) {
                this.connect(this[event].tag, [host, event], Way::Hold);
            }
        }
        this.titles = this.find_titles();
        this
    }

    fn add(&mut self, tag: Tag<'a>, file: &File, page: &Page) {
        if self.ids.try_insert(id(tag), BoxId::new(self.nodes.len())).is_err() {
            self.double.get_or_insert(tag);
            return;
        }
        let sort = match tag.name() {
            "eventBasedGateway" if tag.get("eventGatewayType") == Some("Parallel") => {
                Sort::Gateway(Gate::And)
            }
            "exclusiveGateway" | "eventBasedGateway" => Sort::Gateway(Gate::Xor),
            "parallelGateway" => Sort::Gateway(Gate::And),
            "inclusiveGateway" => Sort::Gateway(Gate::Or),
            "complexGateway" => Sort::Gateway(Gate::Complex),
            "startEvent" => Sort::Start,
            "endEvent" => {
                Sort::End { stops: file.definitions(tag).any(|it| stops(it, file, page)) }
            }
            "boundaryEvent" => {
                Sort::Boundary { interrupts: is_set(tag, "cancelActivity").unwrap_or(true) }
            }
            _ => Sort::Step,
        };
        let (definition, (ins, outs, holds)) = (file.definitions(tag).next(), Default::default());
        self.nodes.push(Node { tag, sort, definition, ins, outs, holds });
    }

    fn way(&self, flow: Tag<'_>, tail: BoxId) -> Way {
        // The condition of a default flow is ignored.
        match self[tail].tag.get("default") {
            Some(default) if !default.is_empty() && local(default) == local(id(flow)) => {
                Way::Default
            }
            _ if flow.child("conditionExpression").is_some() => Way::Conditional,
            _ => Way::Plain,
        }
    }

    fn connect(&mut self, tag: Tag<'a>, ends @ [tail, head]: [BoxId; 2], way: Way) {
        let (id, tail) = (ArrowId::new(self.connections.len()), &mut self.nodes[tail.index()]);
        if way == Way::Hold { &mut tail.holds } else { &mut tail.outs }.push(id);
        self.nodes[head.index()].ins.push(id);
        self.connections.push(Connection { tag, ends, way });
    }

    pub fn find(&self, reference: &str) -> Option<BoxId> {
        self.ids.get(reference.trim()).or_else(|| self.ids.get(local(reference))).copied()
    }

    pub fn boxes(&self) -> impl Iterator<Item = BoxId> + Clone + use<> {
        BoxId::first(self.nodes.len())
    }

    pub fn head(&self, connection: ArrowId) -> BoxId {
        self[connection].ends[1]
    }

    /// The link events of one kind, each with its link's name.
    pub fn links(&self, kind: &str) -> impl Iterator<Item = (&'a str, BoxId)> {
        let events = self.boxes().filter(move |&id| self[id].tag.name() == kind);
        events.filter_map(|id| {
            let link = self[id].definition.filter(|_| self[id].trigger() == "link")?;
            let name = link.get("name").filter(|name| !name.is_empty());
            Some((name.or(self[id].tag.get("name")).unwrap_or_default(), id))
        })
    }

    /// Where it begins: at one of its start events, or with none at all nodes that no flow enters.
    pub fn starts(&self) -> (Vec<BoxId>, Gate) {
        let begins = |&id: &BoxId| {
            let node = &self[id];
            node.sort == Sort::Start
                || (node.ins.is_empty() && is_set(node.tag, "instantiate") == Some(true))
        };
        let is_source = |&id: &BoxId| {
            let node = &self[id];
            node.ins.is_empty()
                && !matches!(node.sort, Sort::Boundary { .. })
                && node.trigger() != "link"
        };
        match self.boxes().filter(begins).collect::<Vec<_>>() {
            events if events.is_empty() => (self.boxes().filter(is_source).collect(), Gate::And),
            events => (events, Gate::Xor),
        }
    }

    /// For each node that lies on a loop, a number that it shares with the others on its loops.
    pub fn loops(&self) -> Vec<Option<usize>> {
        let arcs = self.connections.iter().map(|it| it.ends.map(|end| end.index() as u32).into());
        let graph = DiGraph::<(), ()>::from_edges::<Vec<(u32, u32)>>(arcs.collect());
        let mut loops = vec![None; self.nodes.len()];
        for (number, nodes) in kosaraju_scc(&graph).into_iter().enumerate() {
            if nodes.len() > 1 || graph.contains_edge(nodes[0], nodes[0]) {
                nodes.iter().for_each(|node| loops[node.index()] = Some(number));
            }
        }
        loops
    }

    /// What a sentence calls a node.
    pub fn title(&self, node: BoxId) -> String {
        self.titles.get(&node).cloned().unwrap_or_else(|| {
            let (text, id) = (text(self[node].tag), id(self[node].tag));
            format!("\"{}\"", brief(if text.is_empty() { id } else { &text }))
        })
    }
}

/// Whether an end event with this definition ends every path. An escalation does if it is caught by
/// an event that interrupts the subprocess.
fn stops(thrown: Tag<'_>, file: &File, page: &Page) -> bool {
    let catches = |caught: Tag<'_>| {
        let code = caught.get("escalationRef");
        caught.name() == thrown.name() && (code.is_none() || code == thrown.get("escalationRef"))
    };
    let mut caught = page.interruptions.iter().flat_map(|&it| file.definitions(thrown.other(it)));
    match thrown.name() {
        "terminateEventDefinition" | "errorEventDefinition" | "cancelEventDefinition" => true,
        "escalationEventDefinition" => caught.any(catches),
        _ => false,
    }
}

impl<'a> Node<'a> {
    /// The kind of its event, such as `timer`, or nothing.
    pub fn trigger(&self) -> &'a str {
        self.definition.map_or("", |it| it.name().trim_end_matches("EventDefinition"))
    }

    /// How many tokens it takes or gives at once, by the attribute that says so.
    pub fn quantity(&self, attribute: &str) -> usize {
        self.tag.get(attribute).and_then(|it| it.trim().parse().ok()).unwrap_or(1)
    }
}

impl<'a> std::ops::Index<BoxId> for Scope<'a> {
    type Output = Node<'a>;

    fn index(&self, id: BoxId) -> &Node<'a> {
        &self.nodes[id.index()]
    }
}

impl<'a> std::ops::Index<ArrowId> for Scope<'a> {
    type Output = Connection<'a>;

    fn index(&self, id: ArrowId) -> &Connection<'a> {
        &self.connections[id.index()]
    }
}
