//! Finds a *knot*: a few edges that no member of the language has, however the graph goes on.
//!
//! A knot proves a rejection, and is the fault to show. It is sought in the rewritten graph, where
//! all that is sound has shrunk, so that even a knot with long arms is small.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use hrg_core::{Budget, Limit, NodeId};
use itertools::Itertools;

use super::chart::Subject;
use super::form::{Form, Nodes};
use super::productions::Productions;
use super::template::occurs;
use crate::fuel::Fuel;
use crate::scramble::scramble;

const LARGEST_SUSPECT: usize = 20;
const HUB: usize = 6;
const MOST_SEEDS: usize = 2000;
const MOST_ALIKE: usize = 8;
/// The work for one suspect, and for all.
const FUEL: (usize, usize) = (400_000, 4_000_000);

/// Which forms occur in a member; `None` if it was too costly to tell.
pub(super) type Verdicts = HashMap<Subject, Option<bool>>;

pub(super) struct KnotFinder<'a> {
    productions: &'a Productions,
    subject: &'a Subject,
    verdicts: &'a mut Verdicts,
    /// For each edge its nodes, in either way; for each node its edges.
    ends: Vec<Nodes>,
    incident: Vec<Vec<usize>>,
    fuel: Fuel,
}

impl<'a> KnotFinder<'a> {
    pub fn new(
        productions: &'a Productions,
        subject: &'a Subject,
        verdicts: &'a mut Verdicts,
    ) -> Self {
        let mut ends: Vec<Nodes> =
            subject.form.edges.iter().map(|edge| edge.nodes.clone()).collect();
        subject.other_ways.iter().for_each(|&(at, nodes)| ends[at].extend(nodes));
        let mut incident = vec![Vec::new(); subject.form.node_count];
        for (at, nodes) in ends.iter_mut().enumerate() {
            nodes.sort_unstable();
            nodes.dedup();
            nodes.iter().for_each(|node| incident[node.index()].push(at));
        }
        Self { productions, subject, verdicts, ends, incident, fuel: Fuel::new(FUEL.1) }
    }

    /// The edges of a knot, none of which can be spared.
    pub fn find(&mut self, budget: &mut Budget) -> Result<Option<Vec<usize>>, Limit> {
        let productions = self.productions;
        let widest =
            productions.rules().map(|rule| productions[rule].rhs.boundary).max().unwrap_or(0);
        // What is cut off by as few nodes as a nonterminal has, and yet has not shrunk, comes first.
        let mut suspects = BTreeSet::new();
        for seed in self.seeds() {
            budget.spend(LARGEST_SUSPECT * LARGEST_SUSPECT)?;
            let mut edges = vec![seed];
            loop {
                let boundary = self.boundary(&edges);
                suspects.insert((boundary.len() > widest, edges.len(), edges.clone()));
                match self.grown(&edges, &boundary) {
                    Some(grown) => edges = grown,
                    None => break,
                }
            }
        }
        for (_, _, mut edges) in suspects {
            if self.fuel.left() == 0 {
                break;
            }
            if self.is_knot(&edges, budget)? {
                for at in (0..edges.len()).rev() {
                    let spared = edges.remove(at);
                    if !self.is_knot(&edges, budget)? {
                        edges.insert(at, spared);
                    }
                }
                return Ok(Some(edges));
            }
        }
        Ok(None)
    }

    /// The edges to grow suspects from. A large residue is mostly the sound structures around the
    /// fault, which repeat, so the edges with the rarest surroundings come first.
    fn seeds(&self) -> impl Iterator<Item = usize> + use<> {
        let edges = &self.subject.form.edges;
        let mut colours: Vec<u64> = edges.iter().map(|edge| edge.symbol.index() as u64).collect();
        let mix = |a: u64, b: u64| scramble(a.rotate_left(23) ^ b);
        for _ in 0..3 {
            let mut sums = vec![0u64; self.incident.len()];
            for (edge, &colour) in edges.iter().zip(&colours) {
                for (node, position) in edge.nodes.iter().zip(0..) {
                    sums[node.index()] =
                        sums[node.index()].wrapping_add(mix(mix(colour, position), colour));
                }
            }
            for (edge, colour) in edges.iter().zip(&mut colours) {
                *colour =
                    edge.nodes.iter().fold(*colour, |colour, node| mix(colour, sums[node.index()]));
            }
        }
        let alike = (0..edges.len()).into_group_map_by(|&at| colours[at]).into_values();
        let by_rarity = alike.sorted_by_key(|alike| (alike.len(), alike[0]));
        by_rarity.flat_map(|alike| alike.into_iter().take(MOST_ALIKE)).take(MOST_SEEDS)
    }

    /// The nodes of these edges, which are sorted, that have others too.
    fn boundary(&self, edges: &[usize]) -> Vec<NodeId> {
        let mut boundary = Vec::new();
        for &node in edges.iter().flat_map(|&at| &self.ends[at]) {
            let has_others =
                || self.incident[node.index()].iter().any(|at| edges.binary_search(at).is_err());
            if !boundary.contains(&node) && has_others() {
                boundary.push(node);
            }
        }
        boundary
    }

    /// These edges with more of those at the one boundary node that leaves the smallest boundary:
    /// all of them or, at a hub, one.
    fn grown(&self, edges: &[usize], boundary: &[NodeId]) -> Option<Vec<usize>> {
        let grown = boundary.iter().map(|node| {
            let incident = &self.incident[node.index()];
            let is_hub = incident.len() > HUB;
            let more =
                incident.iter().filter(|at| !edges.contains(at)).take(if is_hub { 1 } else { HUB });
            (is_hub, edges.iter().chain(more).copied().sorted_unstable().collect_vec())
        });
        let small = grown.filter(|(_, grown)| grown.len() <= LARGEST_SUSPECT);
        Some(
            small
                .min_by_key(|(is_hub, grown)| (*is_hub, self.boundary(grown).len(), grown.len()))?
                .1,
        )
    }

    fn is_knot(&mut self, edges: &[usize], budget: &mut Budget) -> Result<bool, Limit> {
        let Subject { form, other_ways } = self.subject;
        let (mut form, mut old) =
            Form::cut(&self.boundary(edges), edges.iter().map(|&at| &form.edges[at]));
        let mut local = |node| {
            let known = old.iter().position(|&other| other == node).map(NodeId::new);
            known.unwrap_or_else(|| (old.push(node), form.add_node()).1)
        };
        let other_way = |(local_edge, at): (usize, &usize)| {
            let (_, nodes) = other_ways[other_ways.binary_search_by_key(at, |way| way.0).ok()?];
            Some((local_edge, nodes.map(&mut local)))
        };
        let other_ways = edges.iter().enumerate().filter_map(other_way).collect();
        let subject = Subject { form, other_ways };
        let before = self.fuel.left();
        let (fuel, productions) = (&self.fuel, self.productions);
        let verdict = match self.verdicts.get(&subject) {
            Some(&known) => known,
            None => {
                let verdict =
                    fuel.share(FUEL.0, |mut fuel| occurs(productions, &subject, &mut fuel)).ok();
                // A search that the overall fuel cut short may end next time.
                if verdict.is_some() || before >= FUEL.0 {
                    self.verdicts.insert(subject, verdict);
                }
                verdict
            }
        };
        budget.spend(edges.len() + before - self.fuel.left())?;
        Ok(verdict == Some(false))
    }
}
