//! Drops the rules that take part in no derivation (Definition 2.7).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Grammar, Symbol};
use crate::{Diagnostic, RuleId, SymbolId};

impl Grammar {
    /// For each symbol, the number of steps and edges in its smallest derivation and the rule that
    /// starts it; `None` if no derivation of it ends. Knuth's generalisation of Dijkstra's algorithm.
    #[doc(hidden)]
    pub fn smallest_derivations(&self) -> Vec<Option<(u64, Option<RuleId>)>> {
        let mut smallest = vec![None; self.symbols.len()];
        let mut users = vec![Vec::new(); self.symbols.len()];
        let mut waiting: Vec<(usize, u64)> =
            self.rules.iter().map(|rule| (rule.rhs.len(), 1)).collect();
        let mut ready: BinaryHeap<_> =
            self.terminals().map(|symbol| Reverse((1, symbol, None))).collect();
        for id in self.rules() {
            self[id].rhs.iter().for_each(|literal| users[literal.symbol.index()].push(id));
            if self[id].rhs.is_empty() {
                ready.push(Reverse((1, self[id].lhs.symbol, Some(id))));
            }
        }
        while let Some(Reverse((size, symbol, rule))) = ready.pop() {
            if smallest[symbol.index()].is_some() {
                continue;
            }
            smallest[symbol.index()] = Some((size, rule));
            for &user in &users[symbol.index()] {
                let (missing, sum) = &mut waiting[user.index()];
                (*missing, *sum) = (*missing - 1, sum.saturating_add(size));
                if *missing == 0 {
                    ready.push(Reverse((*sum, self[user].lhs.symbol, Some(user))));
                }
            }
        }
        smallest
    }
}

pub(super) fn reduced(mut grammar: Grammar) -> Result<Grammar, Diagnostic> {
    let smallest = grammar.smallest_derivations();
    let endless = |rule: RuleId| {
        grammar[rule]
            .rhs
            .iter()
            .map(|literal| literal.symbol)
            .find(|s| smallest[s.index()].is_none())
    };
    if smallest[grammar.start.index()].is_none() {
        // Walking from one endless symbol to the next ends in the cycle that is to blame.
        let next = |symbol: SymbolId| endless(grammar[symbol].rules[0]).unwrap_or(symbol);
        let culprit =
            grammar[grammar.symbols().fold(grammar.start, |symbol, _| next(symbol))].name();
        let message =
            format!("the grammar derives no graph, since no derivation of `{culprit}` ends");
        return Err(
            Diagnostic::new(message).help(format!("give `{culprit}` a rule that is not recursive"))
        );
    }

    let mut reached = vec![false; grammar.symbols.len()];
    let mut pending = vec![grammar.start];
    while let Some(symbol) = pending.pop() {
        if !std::mem::replace(&mut reached[symbol.index()], true) {
            let rules = grammar[symbol].rules.iter().filter(|&&rule| endless(rule).is_none());
            pending
                .extend(rules.flat_map(|&rule| &grammar[rule].rhs).map(|literal| literal.symbol));
        }
    }

    let (mut rules, mut warnings) = (Vec::new(), Vec::new());
    for id in grammar.rules() {
        let (rule, lhs) = (&grammar[id], grammar[id].lhs.symbol);
        let cause = match endless(id) {
            Some(symbol) => format!("no derivation of `{}` ends", grammar[symbol].name),
            None if !reached[lhs.index()] => {
                format!(
                    "`{}` does not lead to `{}`",
                    grammar[grammar.start].name, grammar[lhs].name
                )
            }
            None => {
                rules.push(rule.clone());
                continue;
            }
        };
        warnings.push(
            Diagnostic::new(format!("rule `{}` is useless: {cause}", rule.name)).at(rule.span()),
        );
    }
    grammar.warnings.extend(warnings);
    grammar.rules = rules;
    keep_symbols(&mut grammar, &reached);
    Ok(grammar)
}

fn keep_symbols(grammar: &mut Grammar, kept: &[bool]) {
    let mut ids = Vec::new();
    for (symbol, &kept) in std::mem::take(&mut grammar.symbols).into_iter().zip(kept) {
        ids.push(SymbolId::new(grammar.symbols.len()));
        grammar.symbols.extend(kept.then_some(Symbol { rules: Vec::new(), ..symbol }));
    }
    grammar.start = ids[grammar.start.index()];
    for (index, rule) in grammar.rules.iter_mut().enumerate() {
        for literal in rule.rhs.iter_mut().chain([&mut rule.lhs]) {
            literal.symbol = ids[literal.symbol.index()];
        }
        grammar.symbols[rule.lhs.symbol.index()].rules.push(RuleId::new(index));
    }
    for rule in &mut grammar.rules {
        rule.rank_literals(|symbol| grammar.symbols[symbol.index()].is_terminal());
    }
}
