//! A diagram and a plain graph alike as spots and the connectors between them.

use hashbrown::{HashMap, HashSet};
use hrg_core::english::counted;
use hrg_core::{EdgeId, NodeId, Reading};

use super::groups::Groups;
use super::outline::Outline;
use super::placed::{self, Places};
use super::scene::PortPlace;
use super::scene::{Figure, Link, MOST_FIGURES, MOST_LINKS, Scene, Trace};
use super::svg::Canvas;
use super::{Mark, blocks};
use crate::bounds::Bounds;
use crate::layout::VertexId;
use crate::{ArrowId, BoxId, Diagram, Drawable, DrawnGraph, Stroke};

/// The size of a neighbourhood, in spots and connectors, and how far it reaches.
const NEAR_ITEMS: usize = 80;
const NEAR_STEPS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Item {
    /// A box or a node, by its number.
    Spot(usize),
    /// An arrow or an edge, by its number.
    Connector(usize),
}

pub(super) struct View<'a> {
    pub drawn: &'a DrawnGraph,
    diagram: Option<&'a Diagram>,
}

/// A scene of some items of a view.
pub(super) struct Shown {
    pub scene: Scene,
    pub traces: HashMap<Item, Trace>,
    /// For the node of each port, its figure and its place on that.
    ports: HashMap<NodeId, (VertexId, PortPlace)>,
    /// Where each figure lies, if the places are what the diagram is about.
    blocks: Option<Vec<Bounds>>,
    /// The layout of the file, if it is to be kept.
    places: Option<Places>,
}

impl Shown {
    pub fn mark(&mut self, item: Item, mark: Mark) {
        self.traces.get(&item).into_iter().for_each(|trace| self.scene.mark(trace, mark));
    }

    pub fn mark_port(&mut self, node: NodeId, mark: Mark) {
        if let Some(&(figure, PortPlace { is_output, row })) = self.ports.get(&node) {
            self.scene.figures[figure].ports[usize::from(is_output)][row].mark = Some(mark);
        }
    }

    pub fn paint(&self) -> Option<Canvas> {
        match (&self.blocks, &self.places) {
            (Some(places), _) => Some(blocks::paint(&self.scene, places)),
            (_, Some(places)) => Some(placed::paint(&self.scene, places)),
            _ => self.scene.paint(),
        }
    }
}

impl<'a> View<'a> {
    pub fn new(drawn: &'a DrawnGraph) -> Self {
        Self { drawn, diagram: drawn.diagram().filter(|diagram| !diagram.verbatim) }
    }

    pub fn of_node(&self, node: NodeId) -> Item {
        self.of_part(self.drawn.node(node).part()).unwrap_or(Item::Spot(node.index()))
    }

    pub fn of_edge(&self, edge: EdgeId) -> Item {
        self.of_part(self.drawn.edge(edge).part()).unwrap_or(Item::Connector(edge.index()))
    }

    fn of_part(&self, part: Option<Drawable>) -> Option<Item> {
        Some(match self.diagram.and(part)? {
            Drawable::Box(id) => Item::Spot(id.index()),
            Drawable::Arrow(id) => Item::Connector(id.index()),
        })
    }

    fn is_tiled(&self) -> bool {
        self.drawn.reading() == Some(Reading::Corners)
    }

    /// The connectors that the reading kept.
    fn connectors(&self) -> impl Iterator<Item = usize> {
        let count = match self.diagram {
            Some(_) if self.is_tiled() => 0,
            Some(diagram) => diagram.arrows.len(),
            None => self.drawn.graph().edge_count(),
        };
        (0..count).filter(|&at| self.diagram.is_none_or(|it| it.counts(&it.arrows[at])))
    }

    fn ends(&self, connector: usize) -> impl Iterator<Item = Item> + Clone {
        let (boxes, nodes): (&[BoxId], &[NodeId]) = match self.diagram {
            Some(diagram) => (diagram[ArrowId::new(connector)].ends(), &[]),
            None => (&[], self.drawn.graph().attached(EdgeId::new(connector))),
        };
        boxes.iter().map(|id| id.index()).chain(nodes.iter().map(|id| id.index())).map(Item::Spot)
    }

    /// How large it is, in words.
    pub fn extent(&self) -> String {
        let graph = self.drawn.graph();
        let [spots, connectors] = match self.diagram {
            Some(diagram) => [(diagram.boxes.len(), "shape"), (diagram.arrows.len(), "arrow")],
            None => [(graph.node_count(), "node"), (graph.edge_count(), "edge")],
        }
        .map(|(count, noun)| counted(count, noun));
        format!("{spots} and {connectors}")
    }

    /// All that the reading kept, unless that is too much.
    pub fn whole(&self) -> Option<Shown> {
        let graph = self.drawn.graph();
        let nodes = graph.nodes().map(|node| self.of_node(node));
        let edges = graph.edges().map(|edge| self.of_edge(edge));
        let mut items = HashSet::new();
        for item in nodes.chain(edges).chain(self.connectors().flat_map(|at| self.with_ends(at))) {
            if items.insert(item) && items.len() > MOST_FIGURES + MOST_LINKS {
                return None;
            }
        }
        Some(self.show(&items))
    }

    fn with_ends(&self, connector: usize) -> impl Iterator<Item = Item> {
        self.ends(connector).chain([Item::Connector(connector)])
    }

    /// The first of these items and what is a few steps from them, if there are any.
    pub fn near(&self, centres: impl Iterator<Item = Item>) -> Option<Shown> {
        let mut items = HashSet::new();
        for item in centres.take(NEAR_ITEMS / 2) {
            match item {
                Item::Spot(_) => _ = items.insert(item),
                Item::Connector(at) => items.extend(self.with_ends(at).take(NEAR_ITEMS)),
            }
        }
        items.retain(
            |&item| !matches!(item, Item::Connector(at) if self.ends(at).count() >= NEAR_ITEMS),
        );
        for _ in 0..NEAR_STEPS {
            let reached = items.clone();
            for at in self.connectors() {
                if items.len() + self.ends(at).count() < NEAR_ITEMS
                    && self.ends(at).any(|end| reached.contains(&end))
                {
                    items.extend(self.with_ends(at));
                }
            }
        }
        let mut shown = self.show(&items);
        let hidden = self.connectors().filter(|&at| !items.contains(&Item::Connector(at)));
        for end in hidden.flat_map(|at| self.ends(at)) {
            if let Some(id) = shown.traces.get(&end).and_then(|trace| trace.figure) {
                shown.scene.figures[id].stroke = Stroke::Dashed;
            }
        }
        (!items.is_empty()).then_some(shown)
    }

    fn show(&self, items: &HashSet<Item>) -> Shown {
        let mut scene = Scene::new(self.diagram.is_some_and(|it| it.sideways || it.shows_ports));
        let mut traces: HashMap<Item, Trace> = HashMap::new();
        let mut blocks = self.is_tiled().then(Vec::new);
        let mut items: Vec<_> = items.iter().copied().collect();
        items.sort_unstable();
        let plan = self.diagram.filter(|it| !it.shows_ports && it.standings.is_empty());
        let plan = plan.and_then(|diagram| Some((diagram, diagram.plan.as_ref()?)));
        let places = plan.map(|(diagram, plan)| {
            let mut places = Places::default();
            items.iter().for_each(|&item| match item {
                Item::Spot(at) => {
                    places.figures.push(diagram.bounds[at].unwrap_or_default());
                    places.captions.push(plan.captions[at]);
                }
                Item::Connector(at) => places.links.push(plan.routes[at].clone()),
            });
            places
        });
        let graph = self.drawn.graph();
        let names_arrows =
            graph.labels().filter(|&label| graph.label_arity(label) == 2).count() > 1;
        let nested = self.diagram.filter(|it| !it.standings.is_empty() && !self.is_tiled());
        let boxes = items
            .iter()
            .filter_map(|&it| if let Item::Spot(at) = it { Some(BoxId::new(at)) } else { None });
        let groups = nested.map(|it| Groups::new(it, boxes, &mut scene)).unwrap_or_default();
        for item in items {
            let trace = match item {
                Item::Spot(at) if let Some(region) = groups.in_place_of(BoxId::new(at)) => {
                    Trace { region: Some(region), ..Trace::default() }
                }
                Item::Spot(at) => {
                    if let Some((blocks, diagram)) = blocks.as_mut().zip(self.diagram) {
                        blocks.push(diagram.bounds[at].unwrap_or_default());
                    }
                    let figure = Figure {
                        region: nested.and_then(|it| groups.region_for(BoxId::new(at), it)),
                        is_shaded: groups.is_heading(BoxId::new(at)),
                        ..self.figure(at)
                    };
                    Trace { figure: Some(scene.add_figure(figure)), ..Trace::default() }
                }
                Item::Connector(at) => {
                    let ends: Vec<_> =
                        self.ends(at).filter_map(|end| traces[&end].figure).collect();
                    self.connect(at, &ends, names_arrows, &mut scene)
                }
            };
            traces.insert(item, trace);
        }
        let ports = self.add_ports(&traces, &mut scene);
        Shown { scene, traces, ports, blocks, places }
    }

    /// Gives the figures their ports, and tells the links which are theirs.
    fn add_ports(
        &self,
        traces: &HashMap<Item, Trace>,
        scene: &mut Scene,
    ) -> HashMap<NodeId, (VertexId, PortPlace)> {
        let (graph, mut ports) = (self.drawn.graph(), HashMap::new());
        let Some(diagram) = self.diagram.filter(|it| it.shows_ports) else { return ports };
        for node in graph.nodes() {
            let figure = traces.get(&self.of_node(node)).and_then(|trace| trace.figure);
            if let Some((figure, name)) = figure.and_then(|it| Some((it, self.drawn.port(node)?))) {
                let is_output = diagram.outputs.binary_search(&node).is_ok();
                scene.figures[figure].outline = Outline::Rounded;
                ports.insert(node, (figure, scene.figures[figure].add_port(&name, is_output)));
            }
        }
        for (edge, _, nodes) in graph.labelled_edges() {
            let trace = traces.get(&self.of_edge(edge)).filter(|trace| trace.links.len() == 1);
            if let (Some(trace), &[tail, head]) = (trace, nodes) {
                scene.links[trace.links.start].ports =
                    [tail, head].map(|it| Some(ports.get(&it)?.1));
            }
        }
        ports
    }

    fn figure(&self, spot: usize) -> Figure {
        match self.diagram.map(|diagram| &diagram[BoxId::new(spot)]) {
            Some(element) => {
                let sign = match element.classes().next().unwrap_or_default() {
                    "exclusiveGateway" | "eventBasedGateway" => "×",
                    "parallelGateway" => "+",
                    "inclusiveGateway" => "○",
                    "complexGateway" => "*",
                    _ => "",
                };
                let is_placed = self.diagram.is_some_and(|diagram| diagram.plan.is_some());
                let text =
                    if element.text().is_empty() && !is_placed { sign } else { element.text() };
                let has_ports = self.diagram.is_some_and(|diagram| diagram.shows_ports);
                let text = if text.is_empty() && has_ports { element.id() } else { text };
                let id = Some(element.id().to_owned());
                Figure { sign, id, ..Figure::new(text, Outline::of(element.shape())) }
            }
            None => {
                let name = self.drawn.graph().node_name(NodeId::new(spot));
                Figure { id: Some(name.to_string()), ..Figure::new(&name, Outline::Node) }
            }
        }
    }

    fn connect(
        &self,
        at: usize,
        ends: &[VertexId],
        names_arrows: bool,
        scene: &mut Scene,
    ) -> Trace {
        let (graph, edge) = (self.drawn.graph(), EdgeId::new(at));
        let (text, has_head, stroke) = match self.diagram.map(|diagram| &diagram[ArrowId::new(at)])
        {
            Some(arrow) => (arrow.element.text(), arrow.directed, arrow.element.stroke),
            None => {
                let is_named = names_arrows || ends.len() != 2;
                let text = if is_named { graph.label_name(graph.label(edge)) } else { "" };
                (text, graph.other_way(edge).is_none(), Stroke::Solid)
            }
        };
        match *ends {
            [tail, head] => {
                scene.add_link(Link { stroke, ..Link::new([tail, head], text, has_head) })
            }
            _ => scene.add_hyperedge(text, ends),
        }
    }
}
