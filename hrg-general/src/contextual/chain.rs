//! Grammars that make the nodes one after another, and join them only through context nodes.
//!
//! Nothing in the cut graph tells the order of such a chain. It is guessed, and written into the
//! graph as links.

use hashbrown::HashSet;
use hrg_core::{EdgeId, Fault, Graph, HANDFUL, NodeId, Rejection};
use itertools::Itertools;

use super::cut_grammar::{CutGrammar, CutRule, Variant};
use super::guess::Guess;
use super::waits::walk_back;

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
    let contextual = leading_to(cut, |rule| rule.context > 0);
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
    let (mut nodes, waits) = sort(guess, graph, |_| true);
    let is_cyclic = nodes.len() < graph.node_count();
    nodes.extend(graph.nodes().filter(|node| waits[node.index()] > 0));
    Chain { nodes, is_cyclic }
}

/// A cycle of edges that can be cut in only one way.
pub fn cycle(guess: &Guess, graph: &Graph) -> Option<Rejection> {
    let is_forced = |edge: EdgeId| guess.choices[edge.index()].is_forced;
    let (_, waits) = sort(guess, graph, is_forced);
    let is_stuck = |node: &NodeId| waits[node.index()] > 0;
    let awaited = |node: NodeId| {
        let is_own = |&edge: &EdgeId| is_forced(edge) && owner(guess, graph, edge) == Some(node);
        let mut own = guess.incidence.get(node.index()).iter().copied().filter(is_own);
        own.find_map(|edge| Some((edge, guess.nodes(graph, edge, true).find(is_stuck)?)))
    };
    let cycle = walk_back(graph, graph.nodes().find(is_stuck)?, awaited).ok()?;
    let (edges, nodes) = cycle.into_iter().take(10 * HANDFUL).unzip();
    Some(Rejection::new(Fault::Cycle, edges, nodes))
}

fn owner(guess: &Guess, graph: &Graph, edge: EdgeId) -> Option<NodeId> {
    guess.nodes(graph, edge, false).next()
}

/// Sorts topologically by the edges that count, and tells what each of the other nodes waits for.
fn sort(
    guess: &Guess,
    graph: &Graph,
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
        for (edge, owner) in guess
            .incidence
            .get(node.index())
            .iter()
            .dedup()
            .filter_map(|&edge| Some((edge, owner(edge)?)))
        {
            let met = guess.nodes(graph, edge, true).filter(|&other| other == node).count();
            waits[owner.index()] -= met;
            sorted.extend((met > 0 && waits[owner.index()] == 0).then_some(owner));
        }
        next += 1;
    }
    (sorted, waits)
}
