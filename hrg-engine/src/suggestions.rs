//! Finds the single edges whose addition would make a graph a member.
//!
//! Each candidate is parsed, so no suggestion is a guess. A candidate is left out only if it would
//! leave some node with tentacles that no rule's node can have, so none is missed.

use hashbrown::HashMap;
use hrg_core::{Budget, EdgeId, Graph, GraphBuilder, Limit, NodeId, SymbolId};
use itertools::Itertools;

use crate::facts::{Degrees, all_degrees, fits};
use crate::{Doubt, Options, Parser, Rejection, Scratch, Verdict};
use hrg_core::shapes::{Input, ShapeId, Way};

/// An edge whose addition makes a graph a member.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Suggestion<N = NodeId> {
    /// Its terminal.
    pub terminal: SymbolId,
    /// Its nodes; `None` is a new one.
    pub nodes: Vec<Option<N>>,
}

/// A node for one position of the edge, with how far it is down the list of suspects.
type Choice = (usize, Option<NodeId>);

impl Parser {
    /// Every edge whose addition makes a rejected graph a member, those nearest to the fault first.
    ///
    /// Each takes one parse or many, so they come lazily. The limits are for all of them together,
    /// and an error is the last item.
    pub fn suggestions<'a>(
        &'a self,
        graph: &'a Graph,
        rejection: &Rejection,
        options: &Options,
    ) -> impl Iterator<Item = Result<Suggestion, Limit>> + use<'a> {
        let (shapes, mut budget) = (self.shaped().shapes(), Budget::new(&options.limits));
        let mut options = Options { is_terse: true, ..options.for_variants() };
        let mut candidates = self.candidates(graph, rejection);
        let (mut scratch, mut is_over) = (Scratch::default(), false);
        std::iter::from_fn(move || {
            while !is_over {
                let Some((shape, nodes)) = candidates.next()? else {
                    let Err(limit) = budget.spend(8) else { continue };
                    is_over = true;
                    return Some(Err(limit));
                };
                let (terminal, pattern) = (shapes[shape].symbol, &shapes[shape].pattern);
                let mut builder = GraphBuilder::from(graph.clone());
                let mut attached =
                    nodes.iter().map(|node| node.unwrap_or_else(|| builder.unnamed_node()));
                let mut added: Vec<NodeId> = Vec::new();
                for &first in pattern {
                    added
                        .extend(added.get(usize::from(first)).copied().or_else(|| attached.next()));
                }
                builder.edge(self.grammar()[terminal].name(), &added);
                options.limits = budget.left();
                let verdict = self.parse_with(&builder.finish(), &options, &mut scratch).verdict;
                let existing = |node: NodeId| (node.index() < graph.node_count()).then_some(node);
                match (verdict, budget.check()) {
                    (Verdict::Accepted(_), _) => {
                        return Some(Ok(Suggestion {
                            terminal,
                            nodes: added.into_iter().map(existing).collect(),
                        }));
                    }
                    (_, Err(limit)) | (Verdict::Undecided(Doubt::Limit(limit)), _) => {
                        is_over = true;
                        return Some(Err(limit));
                    }
                    _ => {}
                }
            }
            None
        })
    }

    /// Shapes, each with a node for each of its different nodes. `None` is a tuple that was passed over.
    pub(crate) fn candidates(
        &self,
        graph: &Graph,
        rejection: &Rejection,
    ) -> impl Iterator<Item = Option<(ShapeId, Vec<Option<NodeId>>)>> + use<> {
        let (shapes, tentacles) = (self.shaped().shapes(), self.shaped().tentacles());
        let degrees = all_degrees(&Input::new(self.grammar(), shapes, graph));
        let is_needy =
            |node: &NodeId| degrees[node.index()].as_ref().is_some_and(|own| !fits(own, tentacles));
        let (needy, others): (Vec<_>, Vec<_>) =
            by_distance(graph, rejection).into_iter().partition(is_needy);

        // For each shape and each way to give the needy nodes places in it, the choices for each place.
        let mut plans: Vec<(ShapeId, Vec<Vec<Choice>>)> = Vec::new();
        for shape in shapes.terminals() {
            let pattern = &shapes[shape].pattern;
            let places = pattern.iter().copied().unique().collect_vec();
            let suits = |place: u8, node: Option<NodeId>| {
                let Some(mut own) =
                    node.map_or(Some(Default::default()), |node| degrees[node.index()].clone())
                else {
                    return true;
                };
                for position in pattern.iter().positions(|&first| first == place) {
                    *own.entry(shapes.tentacle(shape, position)).or_default() += 1;
                }
                fits(&own, tentacles)
            };
            let free = places.iter().map(|&place| {
                let nodes = others.iter().copied().map(Some).zip(1..).chain([(None, 0)]);
                nodes
                    .filter(|&(node, _)| suits(place, node))
                    .map(|(node, rank)| (rank, node))
                    .sorted()
                    .collect_vec()
            });
            let free = free.collect_vec();
            for taken in (0..places.len()).permutations(needy.len()).take(MOST_PLANS) {
                if taken.iter().zip(&needy).all(|(&at, &node)| suits(places[at], Some(node))) {
                    let mut choices = free.clone();
                    taken
                        .iter()
                        .zip(&needy)
                        .for_each(|(&at, &node)| choices[at] = vec![(0, Some(node))]);
                    plans.push((shape, choices));
                }
            }
        }
        (0..=others.len()).flat_map(move |rank| {
            let tuples = plans.iter().map(|(shape, choices)| {
                with_highest_rank(choices, rank).map({
                    let shape = *shape;
                    move |nodes| nodes.iter().flatten().all_unique().then_some((shape, nodes))
                })
            });
            tuples.collect_vec().into_iter().flatten()
        })
    }
}

impl Parser {
    /// The edges without which each node has tentacles that some rule's node can have.
    pub(crate) fn dispensable(&self, graph: &Graph) -> Vec<EdgeId> {
        let (input, tentacles) = (self.shaped().input(graph), self.shaped().tentacles());
        let degrees = all_degrees(&input);
        let mut verdicts = HashMap::new();
        let mut suits =
            |own: Degrees| *verdicts.entry(own).or_insert_with_key(|it| fits(it, tentacles));
        let is_crowded = |node: &NodeId| degrees[node.index()].clone().is_some_and(|it| !suits(it));
        let crowded = graph.nodes().filter(is_crowded).collect_vec();
        let ways = input.ways().dedup_by(|a, b| a.edge == b.edge);
        let ways = ways.filter(|way| crowded.iter().all(|node| way.nodes.contains(node)));
        let can_go = |way: &Way<'_>| {
            way.nodes.iter().all(|node| {
                let Some(mut own) = degrees[node.index()].clone() else { return true };
                for position in way.nodes.iter().positions(|other| other == node) {
                    own.entry(input.shapes.tentacle(way.shape, position)).and_modify(|it| *it -= 1);
                }
                suits(own)
            })
        };
        ways.filter(can_go).map(|way| way.edge).collect()
    }
}

/// Enough for every way to place the nodes of an edge that has eight.
const MOST_PLANS: usize = 40_320;

/// The tuples whose furthest node has this rank, by the first place at which it stands.
fn with_highest_rank(
    choices: &[Vec<Choice>],
    rank: usize,
) -> impl Iterator<Item = Vec<Option<NodeId>>> + use<> {
    let ranked = |place: usize, from: usize, to: usize| {
        let at = |rank| choices[place].partition_point(|choice| choice.0 < rank);
        choices[place][at(from)..at(to)].iter().map(|choice| choice.1).collect_vec()
    };
    let firsts = (0..choices.len().max(usize::from(rank == 0)))
        .filter(|&first| choices.is_empty() || !ranked(first, rank, rank + 1).is_empty());
    let products = firsts.map(|first| {
        let places = (0..choices.len()).map(|place| {
            ranked(place, if place == first { rank } else { 0 }, rank + usize::from(place >= first))
        });
        places.collect_vec().into_iter().multi_cartesian_product()
    });
    products.collect_vec().into_iter().flatten()
}

/// All nodes, breadth first from the blamed ones.
pub(crate) fn by_distance(graph: &Graph, rejection: &Rejection) -> Vec<NodeId> {
    let incidence = graph.incidence();
    let mut is_seen = vec![false; graph.node_count()];
    let mut is_new = |node: &NodeId| {
        is_seen.get_mut(node.index()).is_some_and(|seen| !std::mem::replace(seen, true))
    };
    let mut order = rejection.nodes.iter().copied().filter(&mut is_new).collect_vec();
    let mut next = 0;
    while let Some(node) = order.get(next) {
        order.extend(
            incidence
                .get(node.index())
                .iter()
                .flat_map(|&edge| graph.attached(edge))
                .copied()
                .filter(&mut is_new),
        );
        next += 1;
    }
    order.extend(graph.nodes().filter(is_new));
    order
}
