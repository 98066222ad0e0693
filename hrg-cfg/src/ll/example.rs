//! An input after which a predictive parser has a given nonterminal on top.

use std::collections::VecDeque;

use hashbrown::HashMap;

use crate::conflict::spell_out;
use crate::grammar::Grammar;
use crate::ids::{ItemId, SymbolId};

/// The tokens before `symbol` in some derivation, in which `follower` can come after it.
pub(super) fn left_context(
    grammar: &Grammar,
    symbol: SymbolId,
    follower: Option<SymbolId>,
) -> Vec<SymbolId> {
    // Searches down from the start, for a nonterminal and whether the follower can follow it there.
    let start = (grammar.start, follower.is_none_or(|token| token == SymbolId::END));
    let mut parents: HashMap<_, _> = HashMap::from([(start, None)]);
    let mut queue = VecDeque::from([start]);
    while let Some(parent) = queue.pop_front().filter(|&parent| parent != (symbol, true)) {
        for &production in grammar.productions_of(parent.0) {
            let first = grammar[production].first_item.index();
            for (dot, &child) in grammar[production].rhs.iter().enumerate() {
                let rest = ItemId::new(first + dot + 1);
                let can_follow = follower
                    .is_none_or(|t| grammar.first_of_rest(rest).contains(t.index()))
                    || parent.1 && grammar.is_rest_nullable(rest);
                parents.entry((child, can_follow)).or_insert_with(|| {
                    queue.push_back((child, can_follow));
                    Some((parent, production, dot))
                });
            }
        }
    }
    let steps = std::iter::successors(parents[&(symbol, true)], |step| parents[&step.0]);
    let mut symbols: Vec<_> =
        steps.flat_map(|(_, p, dot)| grammar[p].rhs[..dot].iter().rev().copied()).collect();
    symbols.reverse();
    spell_out(grammar, symbols)
}
