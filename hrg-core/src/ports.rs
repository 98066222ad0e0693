//! The ports of a grammar whose reading is `Ports`, and the faults at them.
//!
//! A grammar only names its ports. Which of them are inputs, what they take and how many of that,
//! follows from its rules, so a fault at a port proves that a graph is no member.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::reading::split_port;
use crate::{
    Budget, Degree, EdgeId, Fault, Grammar, Graph, GraphBuilder, HANDFUL, Limit, MOST_FAULTS,
    NodeId, Reading, Rejection, SymbolId, Tentacle,
};

/// One of the two ends of an arrow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum End {
    /// Where it leaves a box.
    Tail,
    /// Where it enters one.
    Head,
}

impl End {
    /// In the order of an arrow's nodes.
    pub const BOTH: [Self; 2] = [Self::Tail, Self::Head];

    /// The other end.
    #[must_use]
    pub fn opposite(self) -> Self {
        if self == Self::Tail { Self::Head } else { Self::Tail }
    }
}

/// One node of a box's edge.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Port {
    /// Its name. It is empty for a terminal that has one node, and no entry under `ports`.
    pub name: String,
    /// The terminal that the grammar gives to the arrows that leave it.
    pub gives: Option<SymbolId>,
    sides: [PortSide; 2],
}

/// What the rules allow of the arrows that leave a port, or of those that enter it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PortSide {
    /// The terminals that they can have.
    pub terminals: Vec<SymbolId>,
    /// How many there can be.
    pub degree: Degree,
}

impl Port {
    /// What the rules allow of the arrows that have this end at it.
    pub fn side(&self, end: End) -> &PortSide {
        &self.sides[end as usize]
    }

    /// Whether arrows can enter it, and it is not named as an output.
    pub fn is_input(&self) -> bool {
        self.gives.is_none() && self.side(End::Head).degree.most > 0
    }
}

/// The ports of each terminal that stands for a box.
#[derive(Clone, Debug, Default)]
pub struct Ports {
    by_terminal: Vec<Option<Vec<Port>>>,
    arrows: Vec<SymbolId>,
}

impl Ports {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        if grammar.reading() != Reading::Ports {
            return Self::default();
        }
        let arrows: Vec<_> =
            grammar.terminals().filter(|&it| grammar.is_arrow(it, Reading::Ports)).collect();
        let port = |given: Tentacle, written: &str| {
            let side = |end: End| {
                let degree = |among: &[SymbolId]| {
                    let counted =
                        |it: Tentacle| it.position == end as usize && among.contains(&it.terminal);
                    grammar.degree(Some(given), &counted).unwrap_or_default()
                };
                let terminals = arrows.iter().copied().filter(|&it| degree(&[it]).most > 0);
                PortSide { terminals: terminals.collect(), degree: degree(&arrows) }
            };
            let (name, gives) = split_port(written);
            let gives = gives.and_then(|name| grammar.symbol(name));
            Port { name: name.to_owned(), gives, sides: End::BOTH.map(side) }
        };
        let nameless = vec![String::new()];
        let ports = |terminal: SymbolId| {
            let symbol = Some(&grammar[terminal]).filter(|symbol| symbol.is_terminal())?;
            let written = grammar.labels().ports.get(symbol.name()).unwrap_or(&nameless);
            let written = Some(written).filter(|written| written.len() == symbol.arity())?;
            let at =
                |(position, written): (_, &String)| port(Tentacle { terminal, position }, written);
            Some(written.iter().enumerate().map(at).collect())
        };
        Self { by_terminal: grammar.symbols().map(ports).collect(), arrows }
    }

    /// The ports of a terminal in the order of its nodes, if it stands for a box.
    pub fn of(&self, terminal: SymbolId) -> Option<&[Port]> {
        self.by_terminal.get(terminal.index())?.as_deref()
    }

    /// Each terminal that stands for a box, with its ports.
    pub fn boxes(&self) -> impl Iterator<Item = (SymbolId, &[Port])> + Clone {
        SymbolId::first(self.by_terminal.len()).filter_map(|id| Some((id, self.of(id)?)))
    }

    /// Whether some port gives this terminal to the arrows that leave it.
    pub fn is_given(&self, terminal: SymbolId) -> bool {
        self.boxes().flat_map(|(_, ports)| ports).any(|port| port.gives == Some(terminal))
    }

    /// The terminals that stand for arrows.
    pub fn arrows(&self) -> &[SymbolId] {
        &self.arrows
    }
}

impl Grammar {
    /// Each port of a graph that has too few arrows, too many, or one of the wrong kind.
    pub(crate) fn port_faults(
        &self,
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<Vec<Rejection>, Limit> {
        if self.reading() != Reading::Ports {
            return Ok(Vec::new());
        }
        budget.spend(graph.node_count() + graph.edge_count())?;
        let (ports, terminals, incidence) =
            (self.ports(), self.terminals_of(graph), graph.incidence());
        let terminal_of = |edge| terminals[graph.label(edge).index()];
        // An arrow whose label is unknown has a fault of its own, and does not leave its port open.
        let is_arrow = |&edge: &EdgeId| {
            graph.attached(edge).len() == 2
                && terminal_of(edge).is_none_or(|it| ports.arrows.contains(&it))
        };
        let mut faults = Vec::new();
        for (edge, _, nodes) in graph.labelled_edges() {
            let Some((terminal, own)) = terminal_of(edge).and_then(|it| Some((it, ports.of(it)?)))
            else {
                continue;
            };
            for (position, (port, &node)) in own.iter().zip(nodes).enumerate() {
                budget.spend(incidence.get(node.index()).len())?;
                for end in End::BOTH {
                    let PortSide { terminals, degree } = port.side(end);
                    let is_here =
                        |&it: &EdgeId| graph.ways(it).any(|way| way[end as usize] == node);
                    let at_node = incidence.get(node.index()).iter().copied().dedup();
                    let possible = at_node.filter(is_arrow).filter(is_here);
                    // A line counts in whichever way helps.
                    let certain = possible.clone().filter(|&it| graph.other_way(it).is_none());
                    let is_wrong =
                        |&it: &EdgeId| terminal_of(it).is_some_and(|it| !terminals.contains(&it));
                    let mut blame = |fault, arrows: &mut dyn Iterator<Item = EdgeId>| {
                        let edges = std::iter::once(edge).chain(arrows.take(HANDFUL)).collect();
                        faults.push(Rejection::new(fault, edges, vec![node]));
                    };
                    if let Some(wrong) = certain.clone().find(is_wrong) {
                        blame(
                            Fault::WrongWire { terminal, position, end },
                            &mut [wrong].into_iter(),
                        );
                    } else if let found = certain.clone().count()
                        && found > degree.most
                        && degree.most > 0
                    {
                        blame(Fault::CrowdedPort { terminal, position, end, found }, &mut {
                            certain
                        });
                    } else if let found = possible.clone().count()
                        && found < degree.least
                    {
                        blame(Fault::OpenPort { terminal, position, end, found }, &mut {
                            possible
                        });
                    }
                }
            }
            if faults.len() >= MOST_FAULTS {
                break;
            }
        }
        Ok(faults)
    }

    /// The graph in which each box is its first node, so that conditions speak of boxes and not of
    /// ports. Every id stays as it is. The other ports hang on further edges, and are passed over.
    ///
    /// `original` tells which edge an edge repeats, as one for a trait does.
    pub(crate) fn without_ports(
        &self,
        graph: &Graph,
        original: &dyn Fn(EdgeId) -> Option<EdgeId>,
    ) -> Option<Graph> {
        (self.reading() == Reading::Ports).then_some(())?;
        let terminals = self.terminals_of(graph);
        let is_box = |edge| {
            let terminal = original(edge).and_then(|it| terminals[graph.label(it).index()]);
            terminal.is_some_and(|it| self.ports().of(it).is_some())
        };
        let mut firsts: Vec<NodeId> = graph.nodes().collect();
        for (.., nodes) in graph.labelled_edges().filter(|&(edge, ..)| is_box(edge)) {
            nodes.iter().for_each(|node| firsts[node.index()] = nodes[0]);
        }
        let mut builder = GraphBuilder::with_capacity(0, graph.edge_count() + graph.node_count());
        graph.nodes().for_each(|_| _ = builder.unnamed_node());
        for (edge, label, nodes) in graph.labelled_edges() {
            match (graph.label_name(label), nodes) {
                (name, &[first, ..]) if is_box(edge) => builder.edge(name, &[first]),
                (name, _) => builder.copy_edge(name, (graph, edge), |node| firsts[node.index()]),
            };
        }
        let others = graph.nodes().filter(|&node| firsts[node.index()] != node);
        others.for_each(|node| _ = builder.edge("", &[node, node]));
        Some(builder.finish())
    }
}
