//! Says what a knot looks like: loops with several ways in or out, paths that cross.
//!
//! This only describes. That the knot is in no member is proven elsewhere.

use itertools::Itertools;
use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;

use crate::english::listed;
use crate::{Link, Names, NodeId, Reading};

type Arc = (NodeId, NodeId);

/// `None` if its edges cannot be read as arrows, or make none of the usual figures.
pub(super) fn describe(outline: &[Link], names: &dyn Names) -> Option<String> {
    let is_flow =
        |link: &Link| link.nodes.len() <= 2 || names.reading() == Some(Reading::Successors);
    outline.iter().all(|link| is_flow(link) && link.is_directed).then_some(())?;
    let knot = outline.iter().filter(|link| link.is_in_knot).flat_map(|link| &link.nodes);
    let nodes = knot.copied().unique().collect_vec();
    let arcs =
        outline.iter().flat_map(|link| link.nodes.iter().skip(1).map(|&to| (link.nodes[0], to)));
    let size = outline.iter().filter(|link| link.is_in_knot).count();
    let marked =
        outline.iter().filter(|link| link.nodes.len() == 1).map(|link| link.nodes[0]).collect();
    let tangle = Tangle { nodes, size, arcs: arcs.collect(), marked, names };
    tangle.looping().or_else(|| tangle.entered_loop()).or_else(|| tangle.branching())
}

struct Tangle<'a> {
    nodes: Vec<NodeId>,
    /// How many edges the knot has.
    size: usize,
    /// The nodes that are marked as a start or an end.
    marked: Vec<NodeId>,
    /// Those within the knot, and those that enter or leave it.
    arcs: Vec<Arc>,
    names: &'a dyn Names,
}

impl Tangle<'_> {
    fn list(&self, nodes: &[NodeId]) -> String {
        listed(nodes.iter().map(|&node| self.names.node_phrase(node)), "and")
    }

    fn within<'b>(&'b self, nodes: &'b [NodeId]) -> impl Iterator<Item = Arc> + 'b {
        self.arcs.iter().copied().filter(|(from, to)| nodes.contains(from) && nodes.contains(to))
    }

    /// The largest set of these nodes that all lead to each other, if the knot has two of them.
    fn cycle_among(&self, nodes: &[NodeId]) -> Option<Vec<NodeId>> {
        let at = |node| nodes.iter().position(|&other| other == node).unwrap_or_default() as u32;
        let graph =
            DiGraph::<(), ()>::from_edges(self.within(nodes).map(|(from, to)| (at(from), at(to))));
        let cycles = tarjan_scc(&graph)
            .into_iter()
            .map(|cycle| cycle.iter().sorted().map(|node| nodes[node.index()]).collect_vec());
        cycles
            .filter(|cycle| cycle.iter().filter(|node| self.nodes.contains(node)).count() > 1)
            .max_by_key(Vec::len)
    }

    /// The nodes of a cycle at which arcs cross its border. `inside` puts that end first.
    fn crossings(&self, cycle: &[NodeId], inside: fn(&Arc) -> Arc) -> Vec<NodeId> {
        let arcs = self
            .arcs
            .iter()
            .map(inside)
            .filter(|(own, other)| cycle.contains(own) && !cycle.contains(other));
        arcs.map(|(own, _)| own).collect()
    }

    /// A loop that reaches beyond the knot, and has two ways in within it.
    fn entered_loop(&self) -> Option<String> {
        let all = self.arcs.iter().flat_map(|&(from, to)| [from, to]).unique().collect_vec();
        let entries = self.crossings(&self.cycle_among(&all)?, |&(from, to)| (to, from));
        let entries =
            entries.into_iter().filter(|node| self.nodes.contains(node)).unique().collect_vec();
        (entries.len() > 1).then(|| self.several_entries(&entries))
    }

    fn several_entries(&self, entries: &[NodeId]) -> String {
        format!("a loop can be entered at more than one place, {}", self.list(entries))
    }

    fn looping(&self) -> Option<String> {
        let cycle = self.cycle_among(&self.nodes)?;
        let (exits, entries) =
            (self.crossings(&cycle, |&arc| arc), self.crossings(&cycle, |&(from, to)| (to, from)));
        let through = self.list(&cycle);
        let several = |nodes: &[NodeId]| nodes.iter().unique().count() > 1;
        // If the knot has no more edges than its loop, the ways in and out are not to blame.
        Some(if self.size <= cycle.len() && self.nodes.len() == cycle.len() {
            format!("there is a loop through {through}")
        } else if several(&entries) {
            self.several_entries(&entries)
        } else if several(&exits) {
            format!("a loop can be left at more than one place, {}", self.list(&exits))
        } else if self.within(&cycle).count() > cycle.len() {
            format!("the loops through {through} overlap")
        } else if exits.len() > 1 {
            format!(
                "the loop through {through} has {} ways out that do not meet again",
                exits.len()
            )
        } else {
            format!("there is a loop through {through}")
        })
    }

    fn branching(&self) -> Option<String> {
        let repeated = |end: fn(Arc) -> NodeId| {
            self.within(&self.nodes).map(end).duplicates().sorted().collect_vec()
        };
        let (forks, joins) = (repeated(|(from, _)| from), repeated(|(_, to)| to));
        let is_end = |node: &&NodeId| {
            !self.marked.contains(node) && self.arcs.iter().all(|(from, _)| from != *node)
        };
        let ends = self.nodes.iter().filter(is_end).copied().collect_vec();
        let (split, meet) = (self.list(&forks), self.list(&joins));
        Some(match (forks.len(), joins.len()) {
            (0, 0) => {
                let is_entered = |node: &NodeId| {
                    self.marked.contains(node) || self.arcs.iter().any(|(_, to)| to == node)
                };
                format!(
                    "no path from the start leads to {}",
                    self.list(&[*self.nodes.iter().find(|node| !is_entered(node))?])
                )
            }
            (0, _) => format!("separate paths meet at {meet}"),
            (_, 0) if ends.is_empty() => {
                format!("the paths that split at {split} do not meet again")
            }
            (_, 0) => format!(
                "of the paths that split at {split}, one ends at {} while another goes on",
                self.list(&ends[..1])
            ),
            (1, 1) => format!(
                "of the paths that split at {split}, some meet again at {meet} while others go elsewhere"
            ),
            _ => format!("the paths that split at {split} cross on their way to {meet}"),
        })
    }
}
