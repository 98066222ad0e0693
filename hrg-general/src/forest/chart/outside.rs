//! Drops a span that leaves a tentacle uncovered which nothing around it could have.
//!
//! Under `Z() -> P(x, y)` and `P(x, y) -> e(x, z) P(z, y)`, every stretch of a path is a `P`. But
//! no rule attaches anything to `y` from outside, so only those that reach the end are of use.

use hashbrown::HashMap;
use hrg_core::{Grammar, Literal, RuleId, RuleNode, SymbolId};

/// A symbol, and a position among its nodes.
type Tentacle = (SymbolId, usize);

/// A set of terminals' tentacles. Several share a bit, which only spares some spans.
pub(super) type Kinds = u64;

pub(super) fn kind((terminal, position): Tentacle) -> Kinds {
    1 << ((3 * terminal.index() + position) % Kinds::BITS as usize)
}

/// For each tentacle of a nonterminal, what the rest of a member can have at its node.
pub(super) struct Outside(HashMap<Tentacle, Kinds>);

impl Outside {
    pub fn new(grammar: &Grammar, usable: &[RuleId]) -> Self {
        let rules = || usable.iter().map(|&rule| &grammar[rule]);
        let (mut inside, mut outside) = (Flow::default(), Flow::default());
        for rule in rules() {
            let outer = |&(_, node): &(Tentacle, RuleNode)| node.index() < rule.lhs().nodes.len();
            for (below, node) in rule.rhs().iter().flat_map(tentacles).filter(outer) {
                let above = (rule.lhs().symbol, node.index());
                if grammar.is_terminal(below.0) {
                    inside.add(above, kind(below));
                } else {
                    inside.link(below, above);
                    outside.link(above, below);
                }
            }
        }
        let inside = inside.settle();
        let brings = |tentacle: Tentacle| match grammar.is_terminal(tentacle.0) {
            true => kind(tentacle),
            false => inside.get(&tentacle).copied().unwrap_or(0),
        };
        // At each node of a rule, what one tentacle brings and what two do.
        let mut brought: Vec<[Kinds; 2]> = Vec::new();
        for rule in rules() {
            brought.clear();
            brought.resize(rule.nodes().len(), [0; 2]);
            rule.context_nodes().for_each(|node| brought[node.index()] = [Kinds::MAX; 2]);
            let all = || rule.rhs().iter().flat_map(tentacles);
            for (tentacle, node) in all() {
                let ([once, twice], own) = (brought[node.index()], brings(tentacle));
                brought[node.index()] = [once | own, twice | once & own];
            }
            for (tentacle, node) in all().filter(|&((symbol, _), _)| !grammar.is_terminal(symbol)) {
                let [once, twice] = brought[node.index()];
                outside.add(tentacle, twice | once & !brings(tentacle));
            }
        }
        Self(outside.settle())
    }

    #[inline]
    pub fn at(&self, tentacle: Tentacle) -> Kinds {
        self.0.get(&tentacle).copied().unwrap_or(0)
    }
}

fn tentacles(literal: &Literal) -> impl Iterator<Item = (Tentacle, RuleNode)> {
    literal.nodes.iter().enumerate().map(|(position, &node)| ((literal.symbol, position), node))
}

/// The least sets that have what is added to them, and all of those that link to them.
#[derive(Default)]
struct Flow {
    sets: HashMap<Tentacle, Kinds>,
    links: HashMap<Tentacle, Vec<Tentacle>>,
}

impl Flow {
    fn add(&mut self, to: Tentacle, kinds: Kinds) {
        *self.sets.entry(to).or_default() |= kinds;
    }

    fn link(&mut self, from: Tentacle, to: Tentacle) {
        self.links.entry(from).or_default().push(to);
    }

    fn settle(mut self) -> HashMap<Tentacle, Kinds> {
        let mut grown = Vec::from_iter(self.sets.keys().copied());
        while let Some(from) = grown.pop() {
            let kinds = self.sets[&from];
            for &to in self.links.get(&from).into_iter().flatten() {
                let set = self.sets.entry(to).or_default();
                if kinds & !*set != 0 {
                    *set |= kinds;
                    grown.push(to);
                }
            }
        }
        self.sets
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_end_of_a_list_has_only_what_the_start_rule_puts_there() {
        let grammar = Grammar::from_ron(
            r#"Grammar(start: "Z", rules: {
                "all": "Z() -> P(x, y) end(y)",
                "more": "P(x, y) -> e(x, z) P(z, y)", "last": "P(x, y) -> e(x, y)",
            })"#,
        )
        .unwrap();
        let [p, e, end] = ["P", "e", "end"].map(|name| grammar.symbol(name).unwrap());
        let outside = Outside::new(&grammar, &Vec::from_iter(grammar.rules()));
        assert_eq!([outside.at((p, 0)), outside.at((p, 1))], [kind((e, 1)), kind((end, 0))]);
    }
}
