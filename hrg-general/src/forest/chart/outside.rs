//! Drops a span that leaves a tentacle uncovered which nothing around it could have.
//!
//! Under `Z() -> P(x, y)` and `P(x, y) -> e(x, z) P(z, y)`, every stretch of a path is a `P`. But
//! no rule attaches anything to `y` from outside, so only those that reach the end are of use.

use hrg_core::{Grammar, Lists, Literal, RuleId, RuleNode, SymbolId};

/// A symbol, and a position among its nodes.
type Tentacle = (SymbolId, usize);

/// A set of terminals' tentacles. Several share a bit, which only spares some spans.
pub(super) type Kinds = u64;

pub(super) fn kind((terminal, position): Tentacle) -> Kinds {
    1 << ((3 * terminal.index() + position) % Kinds::BITS as usize)
}

/// Numbers the tentacles of the nonterminals.
#[derive(Debug)]
pub(super) struct Numbering {
    firsts: Vec<u32>,
    count: usize,
}

impl Numbering {
    pub fn new(grammar: &Grammar) -> Self {
        let (mut firsts, mut count) = (Vec::new(), 0);
        for symbol in grammar.symbols() {
            firsts.push(count as u32);
            count += if grammar.is_terminal(symbol) { 0 } else { grammar[symbol].arity() };
        }
        Self { firsts, count }
    }

    #[inline]
    fn of(&self, (nonterminal, position): Tentacle) -> usize {
        self.firsts[nonterminal.index()] as usize + position
    }
}

/// For each tentacle of a nonterminal, what the rest of a member can have at its node.
pub(super) struct Outside<'a> {
    numbering: &'a Numbering,
    sets: Vec<Kinds>,
}

impl<'a> Outside<'a> {
    pub fn new(grammar: &Grammar, numbering: &'a Numbering, usable: &[RuleId]) -> Self {
        let rules = || usable.iter().map(|&rule| &grammar[rule]);
        let (mut inside, mut outside) = (vec![0; numbering.count], vec![0; numbering.count]);
        // The tentacle of a left-hand side, and that of a nonterminal on the same node.
        let mut links = Vec::new();
        for rule in rules() {
            let outer = |&(_, node): &(Tentacle, RuleNode)| node.index() < rule.lhs().nodes.len();
            for (below, node) in rule.rhs().iter().flat_map(tentacles).filter(outer) {
                let above = numbering.of((rule.lhs().symbol, node.index()));
                if grammar.is_terminal(below.0) {
                    inside[above] |= kind(below);
                } else {
                    links.push((above, numbering.of(below)));
                }
            }
        }
        spread(&mut inside, || links.iter().map(|&(above, below)| (below, above)));
        let brings = |tentacle: Tentacle| match grammar.is_terminal(tentacle.0) {
            true => kind(tentacle),
            false => inside[numbering.of(tentacle)],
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
                outside[numbering.of(tentacle)] |= twice | once & !brings(tentacle);
            }
        }
        spread(&mut outside, || links.iter().copied());
        Self { numbering, sets: outside }
    }

    #[inline]
    pub fn at(&self, tentacle: Tentacle) -> Kinds {
        self.sets[self.numbering.of(tentacle)]
    }
}

fn tentacles(literal: &Literal) -> impl Iterator<Item = (Tentacle, RuleNode)> {
    literal.nodes.iter().enumerate().map(|(position, &node)| ((literal.symbol, position), node))
}

/// Adds to each set all of those that link to it.
fn spread<I: Iterator<Item = (usize, usize)>>(sets: &mut [Kinds], links: impl Fn() -> I) {
    let links = Lists::new(sets.len(), links);
    let mut grown = Vec::from_iter((0..sets.len()).filter(|&at| sets[at] != 0));
    while let Some(from) = grown.pop() {
        for &to in links.get(from) {
            if sets[from] & !sets[to] != 0 {
                sets[to] |= sets[from];
                grown.push(to);
            }
        }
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
        let numbering = Numbering::new(&grammar);
        let outside = Outside::new(&grammar, &numbering, &Vec::from_iter(grammar.rules()));
        assert_eq!([outside.at((p, 0)), outside.at((p, 1))], [kind((e, 1)), kind((end, 0))]);
    }
}
