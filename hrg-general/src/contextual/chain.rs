//! Grammars that make the nodes one after another, and join them only through context nodes.
//!
//! Nothing in the cut graph tells the order of such a chain. It is guessed, and written into the
//! graph as links.

use hashbrown::HashSet;
use hrg_core::{EdgeId, Fault, Graph, HANDFUL, NodeId, Rejection};
use itertools::Itertools;

use super::cut_grammar::{CutGrammar, CutRule, Variant};
use super::guess::Guess;
use crate::incidence::Incidence;

pub fn is_chain(cut: &CutGrammar) -> bool {
    let is_local = |rule: &CutRule| {
        rule.inner.len().max(rule.lhs.nodes.len()) <= 1
            && rule.terminals().all(|edge| edge.nodes.iter().all_equal())
    };
    let is_link = |rule: &CutRule| rule.inner.len() + rule.lhs.nodes.len() == 2;
    cut.rules.iter().all(is_local) && cut.rules.iter().any(is_link)
}

/// Whether all steps that make a node or have context nodes lie on one path from the root, and
/// none of them has an edge at another node than the newest. Context nodes are then older than that.
pub fn is_ordered(cut: &CutGrammar) -> bool {
    let fertile = leading_to(cut, |rule| !rule.inner.is_empty());
    let contextual = leading_to(cut, |rule| rule.has_context);
    cut.rules.iter().all(|rule| {
        let (spines, sides): (Vec<_>, Vec<_>) =
            rule.nonterminals().partition(|literal| fertile.contains(&literal.variant));
        match spines[..] {
            [] => {
                rule.inner.is_empty()
                    || !sides
                        .iter()
                        .any(|side| contextual.contains(&side.variant) && side.nodes != rule.inner)
            }
            [spine] => {
                !sides.iter().any(|side| contextual.contains(&side.variant))
                    && (rule.inner.is_empty()
                        || spine.nodes.iter().all(|node| rule.inner.contains(node)))
            }
            _ => false,
        }
    })
}

/// The nonterminals whose derivations can have a rule that passes a test.
fn leading_to(cut: &CutGrammar, test: impl Fn(&CutRule) -> bool) -> HashSet<Variant> {
    let users = cut
        .rules
        .iter()
        .flat_map(|rule| rule.nonterminals().map(|used| (used.variant, rule.lhs.variant)));
    let (users, mut found) = (users.into_group_map(), HashSet::new());
    let mut pending =
        cut.rules.iter().filter(|rule| test(rule)).map(|rule| rule.lhs.variant).collect_vec();
    while let Some(variant) = pending.pop() {
        if found.insert(variant) {
            pending.extend(users.get(&variant).into_iter().flatten());
        }
    }
    found
}

#[derive(Default)]
pub struct Chain {
    pub nodes: Vec<NodeId>,
    /// Whether some node comes before one of its context nodes.
    pub is_cyclic: bool,
}

/// All nodes, each after the context nodes of its edges as far as that can be.
pub fn order(guess: &Guess, graph: &Graph) -> Chain {
    let (mut nodes, waits) = sort(guess, graph, &Incidence::new(graph), |_| true);
    let is_cyclic = nodes.len() < graph.node_count();
    nodes.extend(graph.nodes().filter(|node| waits[node.index()] > 0));
    Chain { nodes, is_cyclic }
}

/// A cycle of edges that can be cut in only one way.
pub fn cycle(guess: &Guess, graph: &Graph) -> Option<Rejection> {
    let (is_forced, incidence) =
        (|edge: EdgeId| guess.choices[edge.index()].is_forced, Incidence::new(graph));
    let (_, waits) = sort(guess, graph, &incidence, is_forced);
    let is_stuck = |node: &NodeId| waits[node.index()] > 0;
    let mut node = graph.nodes().find(is_stuck)?;
    let (mut path, mut is_passed) = (Vec::new(), vec![false; graph.node_count()]);
    while !std::mem::replace(&mut is_passed[node.index()], true) {
        let own = incidence
            .at(node)
            .iter()
            .filter(|&&edge| is_forced(edge) && owner(guess, graph, edge) == Some(node));
        let (edge, before) = own
            .copied()
            .find_map(|edge| Some((edge, guess.nodes(graph, edge, true).find(is_stuck)?)))?;
        path.push((edge, node));
        node = before;
    }
    let cycle = path.into_iter().skip_while(|&(_, passed)| passed != node).collect_vec();
    let (edges, nodes) = cycle.into_iter().rev().take(10 * HANDFUL).unzip();
    Some(Rejection::new(Fault::Cycle, edges, nodes))
}

fn owner(guess: &Guess, graph: &Graph, edge: EdgeId) -> Option<NodeId> {
    guess.nodes(graph, edge, false).next()
}

/// Sorts topologically by the edges that count, and tells what each of the other nodes waits for.
fn sort(
    guess: &Guess,
    graph: &Graph,
    incidence: &Incidence,
    counts: impl Fn(EdgeId) -> bool,
) -> (Vec<NodeId>, Vec<usize>) {
    let mut waits = vec![0; graph.node_count()];
    let owner = |edge| owner(guess, graph, edge).filter(|_| counts(edge));
    for (edge, owner) in graph.edges().filter_map(|edge| Some((edge, owner(edge)?))) {
        waits[owner.index()] += guess.nodes(graph, edge, true).count();
    }
    // A node that only a certain rule makes is most likely the start.
    let mut sorted = guess
        .anchored
        .iter()
        .copied()
        .chain(graph.nodes())
        .filter(|node| waits[node.index()] == 0)
        .unique()
        .collect_vec();
    let mut next = 0;
    while let Some(&node) = sorted.get(next) {
        for (edge, owner) in
            incidence.at(node).iter().dedup().filter_map(|&edge| Some((edge, owner(edge)?)))
        {
            let met = guess.nodes(graph, edge, true).filter(|&other| other == node).count();
            waits[owner.index()] -= met;
            sorted.extend((met > 0 && waits[owner.index()] == 0).then_some(owner));
        }
        next += 1;
    }
    (sorted, waits)
}
