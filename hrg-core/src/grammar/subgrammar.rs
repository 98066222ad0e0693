//! Some of a grammar's rules, as a grammar of their own.

use super::{Grammar, Literal, Rule, Symbol};
use crate::{Derivation, RuleId, SymbolId};

/// A grammar of some of another's rules, with no conditions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Subgrammar {
    /// It may have gained symbols and rules of its own, which come last.
    pub grammar: Grammar,
    /// For each of its symbols, the whole grammar's.
    pub symbols: Vec<SymbolId>,
    /// For each of its rules, the whole grammar's.
    pub rules: Vec<RuleId>,
}

impl Subgrammar {
    /// Whether the whole grammar has each of its rules, and so derives all that it does.
    pub fn is_subset(&self) -> bool {
        self.rules.len() == self.grammar.rules.len()
    }

    /// A derivation in the whole grammar's rules, unless it has a step that this one has gained.
    pub fn lift(&self, derivation: &Derivation) -> Option<Derivation> {
        let mut lifted = Derivation::default();
        for step in derivation.steps().map(|id| derivation.step(id, &self.grammar)) {
            let rule = *self.rules.get(step.rule().index())?;
            lifted.push(rule, step.nodes(), step.edges(), step.children());
        }
        Some(lifted)
    }

    pub(super) fn symbol(&self, whole: SymbolId) -> Option<SymbolId> {
        self.symbols.binary_search(&whole).ok().map(SymbolId::new)
    }
}

impl Grammar {
    /// The kept rules that are of use without the others. `None` if they derive nothing.
    pub fn only(&self, is_kept: impl Fn(&Rule) -> bool) -> Option<Subgrammar> {
        let rules = self.useful(is_kept);
        let literals = rules.iter().flat_map(|&id| self[id].rhs.iter().chain([&self[id].lhs]));
        let mut symbols: Vec<SymbolId> = literals.map(|it| it.symbol).collect();
        symbols.sort_unstable();
        symbols.dedup();
        let new = |old: SymbolId| symbols.binary_search(&old).ok().map(SymbolId::new);
        let bare = |&old: &SymbolId| Symbol { rules: Vec::new(), ..self[old].clone() };
        let mut grammar =
            Self::of(symbols.iter().map(bare).collect(), Vec::new(), new(self.start)?);
        for mut rule in rules.iter().map(|&id| self[id].clone()) {
            for literal in rule.rhs.iter_mut().chain([&mut rule.lhs]) {
                literal.symbol = new(literal.symbol)?;
            }
            grammar.push(rule);
        }
        Some(Subgrammar { grammar, symbols, rules })
    }

    /// Those of the kept rules that take part in a derivation by kept rules.
    fn useful(&self, is_kept: impl Fn(&Rule) -> bool) -> Vec<RuleId> {
        let mut ids: Vec<RuleId> = self.rules().filter(|&id| is_kept(&self[id])).collect();
        let keep_reached = |ids: &mut Vec<RuleId>| {
            let rules: Vec<&Rule> = ids.iter().map(|&id| &self[id]).collect();
            let is_reached = self.reached(self.start, &rules);
            ids.retain(|&id| is_reached[self[id].lhs.symbol.index()]);
        };
        keep_reached(&mut ids);
        let mut ends: Vec<bool> = self.symbols.iter().map(Symbol::is_terminal).collect();
        let can_end =
            |id: RuleId, ends: &[bool]| self[id].rhs.iter().all(|it| ends[it.symbol.index()]);
        let mut spreads = |&&id: &&RuleId| can_end(id, &ends) && mark(&mut ends, &self[id].lhs);
        while ids.iter().filter(&mut spreads).count() > 0 {}
        ids.retain(|&id| can_end(id, &ends));
        keep_reached(&mut ids);
        ids
    }

    /// For each symbol, whether these rules lead to it.
    pub(super) fn reached(&self, from: SymbolId, rules: &[&Rule]) -> Vec<bool> {
        let mut is_reached: Vec<bool> = self.symbols().map(|it| it == from).collect();
        let mut spreads = |rule: &&&Rule| {
            is_reached[rule.lhs.symbol.index()]
                && rule.rhs.iter().filter(|it| mark(&mut is_reached, it)).count() > 0
        };
        while rules.iter().filter(&mut spreads).count() > 0 {}
        is_reached
    }

    pub(super) fn push(&mut self, rule: Rule) {
        self.symbols[rule.lhs.symbol.index()].rules.push(RuleId::new(self.rules.len()));
        self.rules.push(rule);
    }
}

/// Marks a literal's symbol, and tells whether that is new.
fn mark(flags: &mut [bool], literal: &Literal) -> bool {
    !std::mem::replace(&mut flags[literal.symbol.index()], true)
}
