//! The order in which a rule is matched, one literal at a time.

use std::cmp::Reverse;

use hrg_core::{Grammar, Rule, RuleNode};

/// One stage in matching a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::forest) enum Move {
    /// Joins a span for the literal at this position.
    Match(u8),
    /// Tries each input node for a node that is still free.
    Bind(RuleNode),
    /// Makes an inner node, whose tentacles must all be covered by now, and forgets it.
    Make(RuleNode),
    /// Turns the item into a span.
    Finish,
}

/// Starts at the terminal that has the fewest `uses` in the grammar, and keeps to literals that
/// touch what is matched, terminals first. A node is made as soon as no later literal has it.
pub(super) fn plan(rule: &Rule, grammar: &Grammar, uses: &[usize]) -> Vec<Move> {
    let mut left: Vec<usize> = (0..rule.rhs().len()).collect();
    let mut unmade: Vec<RuleNode> = rule.inner_nodes().collect();
    let mut is_seen = vec![false; rule.nodes().len()];
    let mut moves = Vec::new();
    let mentions = |left: &[usize], node: RuleNode| {
        left.iter().filter(|&&at| rule.rhs()[at].nodes.contains(&node)).count()
    };
    let make = |node| [Move::Bind(node), Move::Make(node)];
    while let Some(next) = left.iter().copied().min_by_key(|&at| {
        let literal = &rule.rhs()[at];
        let nodes = || literal.nodes.iter().copied();
        let is_apart = !nodes().any(|node| is_seen[node.index()]);
        let is_terminal = grammar.is_terminal(literal.symbol);
        let rarity = if is_apart && is_terminal { uses[literal.symbol.index()] } else { 0 };
        let made = nodes().filter(|&node| unmade.contains(&node) && mentions(&left, node) == 1);
        let new = nodes().filter(|node| !is_seen[node.index()]);
        (is_apart, !is_terminal, rarity, Reverse(made.count()), new.count())
    }) {
        left.retain(|&at| at != next);
        moves.push(Move::Match(next as u8));
        rule.rhs()[next].nodes.iter().for_each(|node| is_seen[node.index()] = true);
        let is_done = |node: &mut RuleNode| is_seen[node.index()] && mentions(&left, *node) == 0;
        moves.extend(unmade.extract_if(.., is_done).flat_map(make));
    }
    moves.extend(unmade.into_iter().flat_map(make));
    // A context node differs from the rule's other nodes, which shows only once all are known.
    if rule.context_nodes().len() > 0 {
        moves.extend(rule.lhs().nodes.iter().copied().chain(rule.context_nodes()).map(Move::Bind));
    }
    moves.push(Move::Finish);
    moves
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_terminal_comes_first_and_then_what_ends_a_node() {
        let grammar = Grammar::from_ron(
            r#"Grammar(start: "Z", rules: {
                "child": "T(y) -> T(y) e(y, z) T(z)", "leaf": "T(y) ->", "tree": "Z() -> T(x)",
            })"#,
        )
        .unwrap();
        let (rule, z) = (&grammar[grammar.rule("child").unwrap()], RuleNode::new(1));
        use Move::{Bind, Finish, Make, Match};
        assert_eq!(
            plan(rule, &grammar, &[1; 3]),
            [Match(1), Match(2), Bind(z), Make(z), Match(0), Finish]
        );
    }
}
