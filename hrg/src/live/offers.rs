//! What may be added at a box or a port.
//!
//! An arrow is left out only if it would give a node more tentacles than [any member](Grammar::degree)
//! has, or break one of the grammar's [bans](Grammar::bans). Both count only edges that stay when
//! more is added, so nothing is left out that could lead to a valid diagram.

use hashbrown::{HashMap, HashSet};
use hrg_core::{Ban, EdgeId, End, Grammar, Lists, NodeId, Port, Reading, SymbolId, Tentacle};
use hrg_diagram::{BoxId, Diagram, Drawable, DrawnGraph, Role};
use itertools::Itertools;
use serde::Serialize;

use crate::problem::Problem;

/// One kind of arrow that may be added at a box or a port, with all places for its other end.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Offer {
    /// The arrow's terminal.
    pub arrow: String,
    /// Which end of it the box would be.
    pub end: OwnEnd,
    /// The port of the box, if the grammar has ports.
    pub port: Option<String>,
    /// The boxes of the diagram that its other end may go to.
    pub existing: Vec<Spot>,
    /// The kinds of box that may be added for its other end.
    pub new: Vec<NewSpot>,
}

/// An end of an arrow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum OwnEnd {
    /// Where it begins.
    Source,
    /// Where it ends.
    Target,
}

/// A box of a diagram, or a port of one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Spot {
    /// The box's id.
    #[serde(rename = "box")]
    pub id: String,
    /// The port, if the grammar has ports.
    pub port: Option<String>,
}

/// A kind of box, or a port of one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct NewSpot {
    /// Its terminal, unless it is a plain box.
    pub kind: Option<String>,
    /// The port, if the grammar has ports.
    pub port: Option<String>,
}

/// Which tentacles are counted.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Counted {
    Own(Tentacle),
    /// Those of all arrows at this position.
    Arrows(usize),
}

/// What has been worked out about one grammar: the most tentacles that a node has beside another.
#[derive(Default)]
pub(super) struct Maxima(HashMap<(Tentacle, Counted), usize>);

/// A place for an end of an arrow, on a box that is there or on a new one.
struct Socket<'a> {
    port: Option<&'a Port>,
    /// The only end that can be here, as at the entry of a box.
    only: Option<End>,
    /// The tentacles that it has for good, each with their number.
    load: Vec<(Tentacle, usize)>,
}

struct Search<'a> {
    grammar: &'a Grammar,
    drawn: &'a DrawnGraph,
    diagram: &'a Diagram,
    maxima: &'a mut Maxima,
    bans: Vec<Ban>,
    /// The terminals that an arrow can have.
    arrows: Vec<SymbolId>,
    /// Those that `labels` can give to a box or an arrow.
    mapped: HashSet<&'a str>,
    /// For each edge its terminal, unless further boxes and arrows may change the edge.
    lasting: Vec<Option<SymbolId>>,
}

pub(super) fn find(
    grammar: &Grammar,
    drawn: &DrawnGraph,
    maxima: &mut Maxima,
    (id, port): (&str, Option<&str>),
) -> Result<Vec<Offer>, Problem> {
    let own =
        drawn.diagram().and_then(|it| Some((it, it.boxes().find(|&own| it[own].id() == id)?)));
    let (diagram, own) =
        own.ok_or_else(|| Problem::new(format!("the diagram has no box {id:?}")))?;
    if !matches!(grammar.reading(), Reading::Arrows | Reading::Boxes | Reading::Ports) {
        return Ok(everything(diagram));
    }
    let mut search = Search::new(grammar, drawn, diagram, maxima);
    let (sockets, new_sockets) = (search.sockets(), search.new_sockets());
    let is_asked =
        |socket: &Socket<'_>| port.is_none_or(|it| socket.port.is_none_or(|own| own.name == it));
    let asked = sockets.iter().filter(|(id, socket)| *id == own && is_asked(socket)).collect_vec();
    if let Some(port) = port.filter(|_| asked.is_empty()) {
        return Err(Problem::new(format!("the box {id:?} has no port {port:?}")));
    }
    let mut offers = Vec::new();
    for ((_, here), end, terminal) in itertools::iproduct!(asked, End::BOTH, search.arrows.clone())
    {
        if !search.takes(here, terminal, end) {
            continue;
        }
        let (is_cut_off, far) = (search.cut_off(own, terminal, end), end.opposite());
        let existing = sockets.iter().filter(|(id, socket)| {
            // The arrow from a group to itself is no loop in the graph.
            let is_loop = grammar.reading() != Reading::Boxes
                && std::ptr::eq(socket, here)
                && diagram[*id].shape() != "group";
            !is_cut_off[id.index()]
                && (!is_loop || search.has_loops(terminal))
                && search.takes(socket, terminal, far)
        });
        let spot = |(id, socket): &(BoxId, Socket<'_>)| Spot {
            id: diagram[*id].id().into(),
            port: socket.name(),
        };
        let existing = existing.map(spot).collect_vec();
        let new = new_sockets.iter().filter(|(_, socket)| search.takes(socket, terminal, far));
        let new =
            new.map(|(kind, socket)| NewSpot { kind: kind.map(String::from), port: socket.name() });
        let (new, arrow) = (new.collect_vec(), grammar[terminal].name().to_owned());
        let end = if end == End::Tail { OwnEnd::Source } else { OwnEnd::Target };
        if !(existing.is_empty() && new.is_empty()) {
            offers.push(Offer { arrow, end, port: here.name(), existing, new });
        }
    }
    Ok(offers)
}

/// Where the edge of a box depends on its arrows, nothing can be ruled out.
fn everything(diagram: &Diagram) -> Vec<Offer> {
    let offer = |end| Offer {
        arrow: "arrow".to_owned(),
        end,
        port: None,
        existing: diagram
            .boxes()
            .map(|id| Spot { id: diagram[id].id().into(), port: None })
            .collect(),
        new: vec![NewSpot { kind: None, port: None }],
    };
    [OwnEnd::Source, OwnEnd::Target].map(offer).into()
}

impl Socket<'_> {
    const FREE: Self = Self { port: None, only: None, load: Vec::new() };

    fn name(&self) -> Option<String> {
        self.port.map(|port| port.name.clone()).filter(|name| !name.is_empty())
    }

    fn count(&self, is_counted: impl Fn(Tentacle) -> bool) -> usize {
        self.load.iter().filter(|(own, _)| is_counted(*own)).map(|(_, count)| count).sum()
    }
}

impl<'a> Search<'a> {
    fn new(
        grammar: &'a Grammar,
        drawn: &'a DrawnGraph,
        diagram: &'a Diagram,
        maxima: &'a mut Maxima,
    ) -> Self {
        let (labels, graph) = (grammar.labels(), drawn.graph());
        let maps = [
            &labels.classes,
            &labels.data,
            &labels.boxes,
            &labels.shapes,
            &labels.texts,
            &labels.styles,
        ];
        let mapped: HashSet<_> = maps
            .into_iter()
            .flat_map(|it| it.values())
            .chain([&labels.arrow])
            .map(|it| &**it)
            .collect();
        let is_arrow = |&it: &SymbolId| {
            let mut either = labels.classes.values().chain(labels.data.values());
            grammar.is_arrow(it, grammar.reading())
                || grammar.reading() == Reading::Boxes
                    && grammar[it].arity() == 2
                    && either.any(|name| name == grammar[it].name())
        };
        let terminals = grammar.terminals_of(graph);
        let is_lasting = |&edge: &EdgeId| match (drawn.edge(edge).part(), drawn.edge(edge).role()) {
            // An arrow to a group leads to whichever boxes are its first.
            (Some(Drawable::Arrow(id)), _) => {
                let ends = graph.attached(edge).iter().map(|&node| box_of(drawn, node));
                graph.other_way(edge).is_none()
                    && ends.eq(diagram[id].ends().iter().copied().map(Some))
            }
            // A box that comes to be a start or an end may lose its mark.
            (_, Role::Mark) => labels.starts.is_off() && labels.ends.is_off(),
            (_, role) => {
                role == Role::Itself
                    && graph.attached(edge).iter().map(|&it| box_of(drawn, it)).all_equal()
            }
        };
        let lasting = |edge| terminals[graph.label(edge).index()].filter(|_| is_lasting(&edge));
        Self {
            grammar,
            drawn,
            diagram,
            maxima,
            bans: grammar.bans(),
            arrows: grammar.terminals().filter(is_arrow).collect(),
            mapped,
            lasting: graph.edges().map(lasting).collect(),
        }
    }

    /// Those of the diagram's boxes, in their order.
    fn sockets(&self) -> Vec<(BoxId, Socket<'a>)> {
        let (drawn, graph, labels) = (self.drawn, self.drawn.graph(), self.grammar.labels());
        let mut at_nodes: Vec<_> = graph.nodes().map(|_| Socket::FREE).collect();
        for (edge, terminal) in
            graph.edges().zip(&self.lasting).filter_map(|(edge, &it)| Some((edge, it?)))
        {
            for (position, node) in graph.attached(edge).iter().enumerate() {
                let (socket, own) = (&mut at_nodes[node.index()], Tentacle { terminal, position });
                match socket.load.iter_mut().find(|(known, _)| *known == own) {
                    Some((_, count)) => *count += 1,
                    None => socket.load.push((own, 1)),
                }
                socket.port =
                    socket.port.or(self.grammar.ports().of(terminal).map(|it| &it[position]));
            }
        }
        // The arrows at a group may come to lead to the boxes in it.
        let is_fixed =
            |id: &BoxId| self.diagram[*id].shape() != "group" || !labels.inside.is_empty();
        let has_ports = self.grammar.reading() == Reading::Ports;
        let placed = graph.nodes().zip(at_nodes).filter_map(|(node, socket)| {
            let only = match drawn.node(node).role() {
                Role::Entry => Some(End::Head),
                Role::Exit => Some(End::Tail),
                _ => None,
            };
            let id = box_of(drawn, node)
                .filter(|id| if has_ports { socket.port.is_some() } else { is_fixed(id) })?;
            Some((id, Socket { only, ..socket }))
        });
        let mut sockets = placed.collect_vec();
        if !has_ports {
            let known: HashSet<_> = sockets.iter().map(|&(id, _)| id).collect();
            sockets.extend(
                self.diagram.boxes().filter(|id| !known.contains(id)).map(|id| (id, Socket::FREE)),
            );
        }
        sockets.sort_by_key(|&(id, _)| id);
        sockets
    }

    /// Those of each kind of box that can be drawn.
    fn new_sockets(&self) -> Vec<(Option<&'a str>, Socket<'a>)> {
        let (grammar, reading) = (self.grammar, self.grammar.reading());
        let mut sockets =
            Vec::from_iter((reading == Reading::Arrows).then_some((None, Socket::FREE)));
        for terminal in grammar.terminals() {
            let (name, arity) = (grammar[terminal].name(), grammar[terminal].arity());
            let ports = grammar.ports().of(terminal);
            let is_box = match reading {
                Reading::Arrows => arity == 1 && self.mapped.contains(name),
                Reading::Boxes => {
                    arity == 2
                        && (name == "box" || self.mapped.contains(name))
                        && !grammar.is_arrow(terminal, reading)
                }
                _ => ports.is_some(),
            };
            for position in (0..arity).filter(|_| is_box) {
                let only = (reading == Reading::Boxes).then(|| [End::Head, End::Tail][position]);
                let (port, load) =
                    (ports.map(|it| &it[position]), vec![(Tentacle { terminal, position }, 1)]);
                sockets.push((Some(name), Socket { port, only, load }));
            }
        }
        sockets
    }

    fn most(&mut self, given: Tentacle, counted: Counted) -> usize {
        let is_counted = |it: Tentacle| match counted {
            Counted::Own(own) => it == own,
            Counted::Arrows(position) => {
                it.position == position && self.arrows.contains(&it.terminal)
            }
        };
        let degree = || self.grammar.degree(Some(given), &is_counted).unwrap_or_default();
        *self.maxima.0.entry((given, counted)).or_insert_with(|| degree().most)
    }

    /// Whether an end of one more arrow can be at a socket.
    fn takes(&mut self, socket: &Socket<'_>, terminal: SymbolId, end: End) -> bool {
        let new = Tentacle { terminal, position: end as usize };
        let is_drawable = match socket.port.filter(|_| end == End::Tail).map(|port| port.gives) {
            Some(Some(given)) => given == terminal,
            Some(None) => {
                self.mapped.contains(self.grammar[terminal].name())
                    || !self.grammar.ports().is_given(terminal)
            }
            None => socket.only.is_none_or(|only| only == end),
        };
        let beside = |along: &[SymbolId]| {
            socket.count(|it| it.position == new.position && along.contains(&it.terminal))
        };
        let is_banned = |ban: &Ban| {
            let Ban::Crowd { at, along, end: own, most } = ban else { return false };
            let is_marked = |marks: &Vec<_>| {
                socket.count(|it| it.position == 0 && marks.contains(&it.terminal)) > 0
            };
            *own == end
                && along.contains(&terminal)
                && at.as_ref().is_none_or(is_marked)
                && beside(along) >= *most
        };
        let is_node = self.grammar.reading() == Reading::Arrows;
        let (alike, all) = (beside(&[terminal]), beside(&self.arrows));
        is_drawable
            && !(is_node && self.bans.iter().any(is_banned))
            && socket.load.iter().all(|&(own, count)| count <= self.most(new, Counted::Own(own)))
            && socket.load.iter().map(|&(own, _)| own).chain([new]).all(|given| {
                alike < self.most(given, Counted::Own(new))
                    && all < self.most(given, Counted::Arrows(new.position))
            })
    }

    fn has_loops(&self, terminal: SymbolId) -> bool {
        let mut literals = self.grammar.rules().flat_map(|rule| self.grammar[rule].terminals());
        literals.any(|it| it.symbol == terminal && it.nodes[0] == it.nodes[1])
    }

    /// For each box, whether an arrow between it and `own` would close a cycle that is banned.
    fn cut_off(&self, own: BoxId, terminal: SymbolId, end: End) -> Vec<bool> {
        let (drawn, graph) = (self.drawn, self.drawn.graph());
        let mut is_cut_off = vec![false; self.diagram.boxes().len()];
        for ban in &self.bans {
            let Ban::Cycle(along) = ban else { continue };
            // Where a box is an edge, a cycle has to pass that too.
            let passes_boxes = self.grammar.reading() != Reading::Boxes
                || along.len() == self.grammar.terminals().count();
            if !along.contains(&terminal) || !passes_boxes {
                continue;
            }
            let arcs = graph.edges().zip(&self.lasting).filter_map(|(edge, terminal)| {
                let Some(Drawable::Arrow(id)) = drawn.edge(edge).part() else { return None };
                let ends = self.diagram[id].ends();
                along
                    .contains(&(*terminal)?)
                    .then(|| (ends[end.opposite() as usize].index(), ends[end as usize]))
            });
            let arcs = arcs.collect_vec();
            let next = Lists::new(is_cut_off.len(), || arcs.iter().copied());
            let (mut is_seen, mut pending) = (vec![false; is_cut_off.len()], vec![own]);
            while let Some(id) = pending.pop() {
                if !std::mem::replace(&mut is_seen[id.index()], true) {
                    is_cut_off[id.index()] = id != own || self.diagram[id].shape() != "group";
                    pending.extend(next.get(id.index()));
                }
            }
        }
        is_cut_off
    }
}

fn box_of(drawn: &DrawnGraph, node: NodeId) -> Option<BoxId> {
    let Drawable::Box(id) = drawn.node(node).part()? else { return None };
    Some(id)
}
