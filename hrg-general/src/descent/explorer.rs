//! Finds components, and the nodes that split them.

use std::rc::Rc;

use hashbrown::HashMap;
use hrg_core::{EdgeId, Graph, Lists, NodeId};
use itertools::Itertools;

use super::component::{Anchor, Component, Tentacle};
use super::kinds::{Kinds, colours};
use super::searches::Searches;

/// The work of making a few components, in edges and nodes walked.
const OVERHEAD: usize = 60;

/// A graph, with the room for searching it.
pub struct Explorer {
    pub graph: Graph,
    pub kinds: Kinds,
    pub colours: Vec<u64>,
    /// What is yet to be paid for, at a moment from which the descent can be taken up again.
    pub work: usize,
    incidence: Lists<EdgeId>,
    searches: Searches,
}

impl Explorer {
    pub fn new(graph: Graph, kinds: Kinds) -> Self {
        let (incidence, searches) = (graph.incidence(), Searches::new(&graph));
        Self { colours: colours(&graph), graph, kinds, work: 0, incidence, searches }
    }

    pub fn tentacles(&self, node: NodeId) -> impl Iterator<Item = Tentacle> {
        self.incidence.get(node.index()).iter().dedup().flat_map(move |&edge| {
            self.graph.attached(edge).iter().positions(move |&at| at == node).map(move |position| {
                Tentacle { node, edge, kind: self.kinds.of_edge(&self.graph, edge, position) as u8 }
            })
        })
    }

    /// The connected components of the graph.
    pub fn whole(&mut self) -> Vec<Rc<Component>> {
        self.searches.begin([]);
        self.graph.edges().for_each(|edge| self.searches.flood(edge, &self.graph, &self.incidence));
        let mut parts = self.finished().into_iter().flatten().collect_vec();
        for node in self.graph.nodes().filter(|&node| self.incidence.get(node.index()).is_empty()) {
            let mut bare = self.empty(Anchor::Node(node));
            bare.counts[0] = 1;
            parts.push(bare);
        }
        parts.into_iter().map(Rc::new).collect()
    }

    /// Those far from its border come first, since a wrong guess there has little beyond it. The
    /// distance is from the open node with the fewest edges: all is near to a hub.
    pub fn closed_nodes(&mut self, component: &Component) -> Vec<NodeId> {
        self.work += component.size();
        let thinnest = component.border.chunk_by(|a, b| a.node == b.node).min_by_key(|it| it.len());
        let edge = match component.anchor {
            Anchor::Node(node) => return vec![node],
            Anchor::Edge(edge) => thinnest.map_or(edge, |tentacles| tentacles[0].edge),
        };
        self.searches.begin(component.open_nodes());
        self.searches.flood(edge, &self.graph, &self.incidence);
        let mut nodes = self.searches.nodes.clone();
        if thinnest.is_some() {
            nodes.reverse();
        }
        nodes
    }

    /// What a component falls into when one of its closed nodes is opened.
    ///
    /// A search starts at each edge of the node, and they take turns until only one goes on. Its
    /// part is what the others leave, so the largest part is seldom walked.
    pub fn open(&mut self, component: &Component, node: NodeId) -> Vec<Rc<Component>> {
        let own = self.tentacles(node).collect_vec();
        let Self { searches, graph, incidence, .. } = self;
        searches.begin(component.open_nodes().chain([node]));
        let mut running =
            incidence.get(node.index()).iter().dedup().map(|&it| searches.start(it)).collect_vec();
        while running.len() > 1 {
            running.iter().for_each(|&search| searches.step(search, graph, incidence));
            running.retain(|&search| searches.is_running(search));
        }
        self.work +=
            OVERHEAD + searches.edges.len() + searches.nodes.len() + component.border.len();

        let mut parts = self.finished();
        if let Some(last) = running.first() {
            let mut rest = self.empty(component.anchor);
            (rest.colour, rest.counts) = (component.colour, component.counts.clone());
            rest.counts[0] -= 1;
            for part in parts.iter().flatten() {
                rest.colour = rest.colour.wrapping_sub(part.colour);
                rest.counts.iter_mut().zip(&part.counts).for_each(|(rest, part)| *rest -= part);
            }
            parts[last.index()] = Some(rest);
        }
        for &tentacle in component.border.iter().chain(&own) {
            let search = self.searches.at_edge(tentacle.edge).unwrap_or_else(|| running[0]);
            let part = parts[search.index()].as_mut().expect("each leader has a part");
            let anchor = Anchor::Edge(tentacle.edge);
            part.anchor = if part.border.is_empty() { anchor } else { anchor.min(part.anchor) };
            part.border.push(tentacle);
        }
        parts.into_iter().flatten().map(Rc::new).collect()
    }

    /// The closed nodes that lie on every path between two open nodes of a component, in order.
    pub fn separators(&mut self, component: &Component, [from, to]: [NodeId; 2]) -> Vec<NodeId> {
        let path = self.path(component, [from, to]);
        let Self { searches, graph, incidence, .. } = self;
        searches.begin(component.open_nodes().chain(path.iter().copied()));
        let places: HashMap<_, _> = path.iter().copied().chain([to]).zip(0..).collect();
        // A node of one path separates, unless what hangs on an earlier one reaches a later one.
        let mut hanging = component.edges_at(from).collect_vec();
        let (mut reach, mut separators) = (0, Vec::new());
        for (place, &node) in path.iter().enumerate() {
            let walked = searches.edges.len();
            hanging.drain(..).for_each(|edge| searches.flood(edge, graph, incidence));
            let nodes = searches.edges[walked..].iter().flat_map(|&edge| graph.attached(edge));
            let walls = nodes.filter(|&&node| searches.is_wall(node));
            reach = walls.filter_map(|node| places.get(node).copied()).fold(reach, usize::max);
            if reach == path.len() {
                break;
            }
            separators.extend((reach <= place).then_some(node));
            hanging.extend(incidence.get(node.index()));
        }
        self.work += OVERHEAD + searches.edges.len() + searches.nodes.len();
        separators
    }

    /// The closed nodes on a shortest path between two open nodes of a component.
    pub fn path(&mut self, component: &Component, [from, to]: [NodeId; 2]) -> Vec<NodeId> {
        self.searches.begin(component.open_nodes());
        // Each edge with the node by which it was reached, and the index of the edge before that.
        let mut queue = component.edges_at(from).map(|edge| (edge, None)).collect_vec();
        let mut at = 0;
        while !self.graph.attached(queue[at].0).contains(&to) {
            let edge = queue[at].0;
            for &node in self.graph.attached(edge).iter().filter(|&&it| self.searches.wall(it)) {
                let others = self.incidence.get(node.index()).iter().filter(|&&next| next != edge);
                queue.extend(others.map(|&next| (next, Some((node, at)))));
            }
            at += 1;
        }
        self.work += queue.len();
        let back = std::iter::successors(queue[at].1, |&(_, before)| queue[before].1);
        back.map(|(node, _)| node).collect_vec().into_iter().rev().collect()
    }

    fn empty(&self, anchor: Anchor) -> Component {
        Component { anchor, border: Vec::new(), counts: vec![0; self.kinds.count()], colour: 0 }
    }

    /// For each search that leads and has come to its end, its component with no border.
    fn finished(&mut self) -> Vec<Option<Component>> {
        let mut parts = (0..self.searches.len()).map(|_| None).collect_vec();
        for at in 0..self.searches.edges.len() {
            let edge = self.searches.edges[at];
            let search = self.searches.at_edge(edge).filter(|&it| !self.searches.is_running(it));
            if let Some(search) = search {
                let part =
                    parts[search.index()].get_or_insert_with(|| self.empty(Anchor::Edge(edge)));
                part.counts[self.kinds.of_edge(&self.graph, edge, 0)] += 1;
                part.colour = part.colour.wrapping_add(self.colours[edge.index()]);
            }
        }
        for at in 0..self.searches.nodes.len() {
            let search = self.searches.at_node(self.searches.nodes[at]);
            if let Some(part) = search.and_then(|search| parts[search.index()].as_mut()) {
                part.counts[0] += 1;
            }
        }
        parts
    }
}

#[cfg(test)]
mod tests {
    use hrg_core::Grammar;

    use super::*;

    /// The nodes are numbered as they first occur.
    fn explorer(graph: &str) -> Explorer {
        let grammar = r#"Grammar(start: "Z", rules: { "edge": "Z() -> e(x, y)" })"#;
        let graph = graph.parse().unwrap();
        let kinds = Kinds::new(&Grammar::from_ron(grammar).unwrap(), &graph).unwrap();
        Explorer::new(graph, kinds)
    }

    #[test]
    fn the_part_that_is_not_walked_is_what_the_others_leave() {
        let tail = (3..500).map(|at| format!("e(n{}, n{at})", at - 1)).join(" ");
        let mut explorer = explorer(&format!("e(a, b) e(b, a) e(a, a) e(a, n2) {tail}"));
        let whole = explorer.whole().remove(0);
        let parts = explorer.open(&whole, NodeId::new(0));
        let shapes = parts.iter().map(|it| (it.counts[0], it.counts[1], it.border.len())).sorted();
        assert_eq!(shapes.collect_vec(), [(0, 1, 2), (1, 2, 2), (498, 498, 1)]);
        assert!(explorer.work < 2 * OVERHEAD, "{}", explorer.work);
    }

    #[test]
    fn a_node_with_a_way_around_it_does_not_separate() {
        let mut explorer = explorer(
            "e(x, a) e(a, b) e(b, c) e(c, y) e(a, long) e(long, way) e(way, c) e(b, leaf)",
        );
        let [x, a, c, y] = [0, 1, 3, 4].map(NodeId::new);
        let mut component = explorer.whole().remove(0);
        for end in [x, y] {
            component = explorer.open(&component, end).remove(0);
        }
        assert_eq!(explorer.separators(&component, [x, y]), [a, c]);
    }
}
