//! What can be said of a grammar whose automaton is too large: the conflicts among a few rules.

use std::collections::VecDeque;

use hashbrown::HashSet;
use hrg_core::{Grammar, Limits, RuleId, SymbolId};
use itertools::Itertools;

use hrg_psr::Example;

use crate::check::Checked;
use crate::parser::Parser;

/// The automaton of so many rules takes well under a second.
const RULES: usize = 32;

impl Parser {
    /// For a large grammar, a grammar of its heaviest rules and the report on that, if it shows an
    /// ambiguity. The whole then has that conflict too. The forecast is the whole grammar's.
    pub fn check_excerpt(&self, limits: &Limits) -> Option<(Grammar, Checked)> {
        let grammar = self.grammar();
        let rules = heaviest(grammar).filter(|rules| rules.len() < grammar.rules().len())?;
        let names: HashSet<&str> = rules.into_iter().map(|rule| grammar[rule].name()).collect();
        let excerpt = Self::new(grammar.only(|rule| names.contains(rule.name()))?.grammar);
        let mut report = excerpt.check(None, limits).ok()?;
        let mut examples = report.conflicts.iter().flat_map(|conflict| &conflict.example);
        examples.any(Example::is_ambiguous).then_some(())?;
        (report.automaton.reordered, report.forecast) = (None, self.forecast(limits).ok()?);
        Some((excerpt.grammar().clone(), report))
    }
}

/// The nonterminals take turns to give their heaviest rule, from the start symbol down. Each also
/// gives the rule that ends it soonest, so that all of them are of use.
fn heaviest(grammar: &Grammar) -> Option<HashSet<RuleId>> {
    let smallest = grammar.smallest_derivations();
    let by_weight = |symbol: SymbolId| {
        let rules = grammar[symbol].rules().iter().copied();
        rules.sorted_by(|&a, &b| grammar[b].weight().total_cmp(&grammar[a].weight()))
    };
    let (mut chosen, mut seen) = (HashSet::new(), HashSet::new());
    let (mut turns, mut reached) = (VecDeque::new(), vec![grammar.start()]);
    while chosen.len() < 2 * RULES {
        let rule = if let Some(symbol) = reached.pop() {
            if grammar.is_terminal(symbol) || !seen.insert(symbol) {
                continue;
            }
            turns.push_back(by_weight(symbol));
            smallest[symbol.index()]?.1?
        } else {
            let Some(mut rules) = turns.pop_front().filter(|_| chosen.len() < RULES) else {
                return Some(chosen);
            };
            let Some(rule) = rules.next() else { continue };
            turns.push_back(rules);
            rule
        };
        chosen.insert(rule);
        reached.extend(grammar[rule].rhs().iter().map(|literal| literal.symbol));
    }
    None
}
