//! The BNF form, which tables are built from.
//!
//! Plain rules stay as they are. A nonterminal that uses `*`, `+`, `?` or a group becomes the
//! right-linear grammar of its minimal automaton. That adds no ambiguity, so trees count the same in
//! both forms. It also decides nothing before the end of the rule, so it is LR(1) if any rewriting
//! is (Heilbrunner, *On the Definition of ELR(k) and ELL(k) Grammars*, 1979).

use hashbrown::{HashMap, HashSet};
use hrg_core::Diagnostic;

use super::{Draft, Grammar, Production, Symbol};
use crate::ids::{ItemId, Position, ProductionId, RuleId, SymbolId};

impl Grammar {
    pub(super) fn add_productions(&mut self) -> Result<(), Diagnostic> {
        let added_start = self.add_auxiliary(format!("{}'", self.name(self.start)));
        self.add_production(added_start, vec![self.start], RuleId::new(0));

        let regular = self.rules.iter().filter(|r| r.body.iter().any(|p| p.symbol().is_none()));
        let regular: HashSet<_> = regular.map(|rule| rule.lhs).collect();
        let mut originals = HashMap::new();
        for id in self.rules() {
            let rule = &self.rules[id.index()];
            let lhs = rule.lhs;
            if !regular.contains(&lhs) {
                let rhs: Vec<_> = rule.body.iter().filter_map(|part| part.symbol()).collect();
                let added = self.add_production(lhs, rhs.clone(), id);
                self.productions[added.index()].original =
                    *originals.entry((lhs, rhs)).or_insert(added);
            } else if self.productions_of(lhs).is_empty() {
                self.add_right_linear(lhs, id);
            }
        }
        Draft::check_size(self.items.len())
    }

    fn add_right_linear(&mut self, lhs: SymbolId, rule: RuleId) {
        let dfa = self.factorised[lhs.index() - self.terminal_count].minimised();
        let into = dfa.reversed();
        let is_forced =
            |state: Position| dfa[state].accepts.is_none() && dfa[state].arcs.len() == 1;
        // A state with no choice needs no symbol, unless it starts a long run that many share.
        let is_inlined = |state: Position| {
            is_forced(state) && (into[state.index()].len() == 1 || !is_forced(dfa[state].arcs[0].1))
        };
        let mut symbols = vec![None; dfa.len()];
        let mut heads = vec![(lhs, Position::START)];
        let mut done = 0;
        while let Some(&(head, state)) = heads.get(done) {
            done += 1;
            for &(first, mut to) in &dfa[state].arcs {
                let mut rhs = vec![first];
                while is_inlined(to) {
                    rhs.push(dfa[to].arcs[0].0);
                    to = dfa[to].arcs[0].1;
                }
                if !dfa[to].arcs.is_empty() {
                    rhs.push(*symbols[to.index()].get_or_insert_with(|| {
                        let tail =
                            self.add_auxiliary(format!("{}.{}", self.name(lhs), heads.len()));
                        heads.push((tail, to));
                        tail
                    }));
                }
                self.add_production(head, rhs, rule);
            }
            if dfa[state].accepts.is_some() {
                self.add_production(head, Vec::new(), rule);
            }
        }
    }

    fn add_auxiliary(&mut self, name: String) -> SymbolId {
        self.symbols.push(Symbol { name, ..Symbol::default() });
        SymbolId::new(self.symbols.len() - 1)
    }

    fn add_production(&mut self, lhs: SymbolId, rhs: Vec<SymbolId>, rule: RuleId) -> ProductionId {
        let (id, first_item) = (self.productions.len(), ItemId::new(self.items.len()));
        let id = ProductionId::new(id);
        self.items.extend(rhs.iter().copied().map(Some).chain([None]).map(|next| (id, next)));
        self.symbols[lhs.index()].productions.push(id);
        let precedence = self.rules[rule.index()].precedence.filter(|_| id != ProductionId::START);
        self.productions.push(Production { lhs, rhs, first_item, precedence, rule, original: id });
        id
    }
}

impl std::ops::Index<ProductionId> for Grammar {
    type Output = Production;

    #[inline]
    fn index(&self, production: ProductionId) -> &Production {
        &self.productions[production.index()]
    }
}
