//! Proves that it does not matter which edge is taken to make a node, and which are cut.
//!
//! Call a tentacle *optional* if it may be cut or not. Suppose that, uncut, it always makes its
//! node and hands it to the same unary nonterminals, and that each rule has a twin with the other
//! choice. Then the subtrees of a node can be moved from the edge that makes it to any other edge
//! that is made earlier. So if one guess gives a member of the cut grammar, each does.

use hashbrown::HashSet;
use hrg_core::RuleNode;
use itertools::Itertools;

use super::cut_grammar::{CutGrammar, CutLiteral, CutRule, Pattern, Variant};
use crate::set::Set;

/// A rule with all optional tentacles cut, with its nodes numbered as they turn up.
type Stem = Vec<(Variant, Vec<usize>)>;

/// A rule, as a stem and a choice.
struct Split {
    stem: Stem,
    /// For each optional tentacle, whether it is cut.
    choice: Vec<bool>,
    /// For each node that such a tentacle makes, the nonterminals that it is handed to.
    subtrees: Vec<Vec<Variant>>,
}

pub fn is_exchangeable(cut: &CutGrammar) -> bool {
    let Some(splits) = cut.rules.iter().map(|rule| split(cut, rule)).collect::<Option<Vec<_>>>()
    else {
        return false;
    };
    let Ok(subtrees) = splits.iter().flat_map(|split| &split.subtrees).all_equal_value() else {
        return false;
    };
    let twins = splits.iter().map(|split| (&split.stem, &split.choice)).unique().into_group_map();
    let has_all = |choices: &Vec<&Vec<bool>>| choices.len().ilog2() as usize == choices[0].len();
    twins.values().all(has_all) && hangs_together(cut, subtrees)
}

/// `None` if some node of the rule is made in a way that a guess may miss.
fn split(cut: &CutGrammar, rule: &CutRule) -> Option<Split> {
    let (mut literals, mut choice, mut moved, mut anchored) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for edge in rule.terminals().sorted_by_key(|edge| edge.variant.symbol) {
        let Variant { symbol, cut: own } = edge.variant;
        let rivals = cut.fitting(symbol, &edge.firsts).iter();
        let always =
            |tentacles: fn(&Pattern) -> Set| rivals.clone().map(tentacles).reduce(|a, b| a & b);
        let ever_cut = rivals.clone().fold(Set::EMPTY, |all, pattern| all | pattern.cut);
        let (optional, always_new) =
            (ever_cut - always(|pattern| pattern.cut)?, always(|pattern| pattern.new)?);
        choice.extend(optional.iter().map(|at| own.has(at)));
        let mut nodes = Vec::new();
        for (at, &node) in (Set::below(edge.firsts.len()) - own).iter().zip(&edge.nodes) {
            if optional.has(at) { &mut moved } else { &mut nodes }.push(node);
            anchored.extend(always_new.has(at).then_some(node));
        }
        literals.push((Variant { symbol, cut: ever_cut }, nodes));
    }
    let is_moved = |literal: &CutLiteral| literal.nodes.iter().any(|node| moved.contains(node));
    let (hung, kept): (Vec<_>, Vec<_>) = rule.nonterminals().sorted().partition(|it| is_moved(it));
    let is_sound = moved.iter().all_unique()
        && moved.iter().all(|node| {
            rule.inner.contains(node) && literals.iter().all(|(_, nodes)| !nodes.contains(node))
        })
        && rule.inner.iter().all(|node| moved.contains(node) || anchored.contains(node))
        && hung.iter().all(|literal| literal.nodes.len() == 1);
    is_sound.then_some(())?;

    let subtrees = |&node: &RuleNode| {
        hung.iter().filter(|it| it.nodes == [node]).map(|it| it.variant).collect()
    };
    let others = kept.into_iter().map(|literal| (literal.variant, literal.nodes.clone()));
    let all = [(rule.lhs.variant, rule.lhs.nodes.clone())]
        .into_iter()
        .chain(literals)
        .chain(others)
        .collect_vec();
    let order = all.iter().flat_map(|(_, nodes)| nodes).unique().collect_vec();
    let number = |node| order.iter().position(|&other| other == node);
    let stem =
        all.iter().map(|(variant, nodes)| (*variant, nodes.iter().flat_map(number).collect()));
    Some(Split { stem: stem.collect(), choice, subtrees: moved.iter().map(subtrees).collect() })
}

/// Whether, in the subtrees that are moved, each edge that can make a node has an older one too.
/// The search for makers then meets the subtree's own node before any that is made within it.
fn hangs_together(cut: &CutGrammar, subtrees: &[Variant]) -> bool {
    let rules = cut.rules.iter().into_group_map_by(|rule| rule.lhs.variant);
    let (mut pending, mut known) = (subtrees.to_vec(), HashSet::new());
    while let Some(variant) = pending.pop() {
        for rule in rules.get(&variant).filter(|_| known.insert(variant)).into_iter().flatten() {
            let is_rooted = |edge: &CutLiteral| {
                let rivals = cut.fitting(edge.variant.symbol, &edge.firsts).iter();
                let (new, gone) = rivals.fold((Set::EMPTY, Set::EMPTY), |(new, gone), it| {
                    (new | it.new, gone | it.cut)
                });
                new.is_empty() || (new | gone).len() < edge.firsts.len()
            };
            if !rule.terminals().all(is_rooted) {
                return false;
            }
            pending.extend(rule.nonterminals().map(|literal| literal.variant));
        }
    }
    true
}
