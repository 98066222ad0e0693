//! What all graphs of a nonterminal have in common, by which most goals are dropped untried.

use hashbrown::HashSet;
use hrg_core::{Budget, Grammar, Limit, Literal, Rule, RuleId, RuleNode, SymbolId};
use itertools::Itertools;

use super::kinds::Kinds;
use crate::set::Set;

/// A greatest count of this or more stands for any.
const MANY: u32 = 12;

/// Counts, in rows with a column for each kind. Row 0 has the closed nodes and then the edges.
/// Each further row is for one open node, and has its degree and then its tentacles.
pub type Counts = Vec<u32>;

/// The least and the greatest [`Counts`].
#[derive(Clone, PartialEq)]
pub struct Range {
    least: Counts,
    most: Counts,
}

impl Range {
    pub fn has(&self, counts: &[u32]) -> bool {
        self.has_from(0, counts)
    }

    /// Whether it has these counts in the cells from `first` on.
    pub fn has_from(&self, first: usize, counts: &[u32]) -> bool {
        (first..).zip(counts).all(|(at, &it)| self.least[at] <= it && self.allows(at, it))
    }

    pub fn allows(&self, cell: usize, count: u32) -> bool {
        count <= self.most[cell] || self.most[cell] == MANY
    }
}

pub struct Bounds {
    width: usize,
    /// With a row for each node of the rule. `None` if it needs a label that the graph lacks.
    rules: Vec<Option<Range>>,
    symbols: Vec<Option<Range>>,
    /// For each nonterminal, the sets of positions that one component of its graphs may be open at.
    borders: Vec<Vec<Set>>,
}

impl Bounds {
    /// No rule has more nodes than a [`Set`] holds.
    pub fn new(grammar: &Grammar, kinds: &Kinds, budget: &mut Budget) -> Result<Self, Limit> {
        let mut bounds = Self {
            width: kinds.count(),
            rules: vec![None; grammar.rules().len()],
            symbols: vec![None; grammar.symbols().len()],
            borders: vec![Vec::new(); grammar.symbols().len()],
        };
        while bounds.widen_ranges(grammar, kinds, budget)? {}
        while bounds.add_borders(grammar, budget)? {}
        Ok(bounds)
    }

    /// The cell of row 0 if there is no position.
    pub fn cell(&self, position: Option<usize>, kind: usize) -> usize {
        position.map_or(0, |position| position + 1) * self.width + kind
    }

    /// Zeros for this many open nodes.
    pub fn zeros(&self, nodes: usize) -> Counts {
        vec![0; (nodes + 1) * self.width]
    }

    pub fn of_rule(&self, rule: RuleId) -> Option<&Range> {
        self.rules[rule.index()].as_ref()
    }

    pub fn of_symbol(&self, symbol: SymbolId) -> Option<&Range> {
        self.symbols[symbol.index()].as_ref()
    }

    pub fn has_border(&self, symbol: SymbolId, positions: Set) -> bool {
        self.borders[symbol.index()].binary_search(&positions).is_ok()
    }

    /// One pass over the rules. Tells whether it changed anything.
    fn widen_ranges(
        &mut self,
        grammar: &Grammar,
        kinds: &Kinds,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let mut has_changed = false;
        for id in grammar.rules() {
            let rule = &grammar[id];
            budget.spend(1 + rule.rhs().len() * self.width / 4)?;
            let Some(own) = self.sum(rule, grammar, kinds) else { continue };
            let cells = self.cell(Some(rule.lhs().nodes.len()), 0);
            let mut range =
                Range { least: own.least[..cells].to_vec(), most: own.most[..cells].to_vec() };
            let known = &mut self.symbols[rule.lhs().symbol.index()];
            if let Some(known) = known {
                range.least.iter_mut().zip(&known.least).for_each(|(a, b)| *a = *b.min(a));
                range.most.iter_mut().zip(&known.most).for_each(|(a, b)| *a = *b.max(a));
            }
            has_changed |= known.as_ref() != Some(&range);
            (*known, self.rules[id.index()]) = (Some(range), Some(own));
        }
        Ok(has_changed)
    }

    fn sum(&self, rule: &Rule, grammar: &Grammar, kinds: &Kinds) -> Option<Range> {
        let zeros = self.zeros(rule.nodes().len());
        let mut sum = Range { least: zeros.clone(), most: zeros };
        let mut add = |cell: usize, least: u32, most: u32| {
            sum.least[cell] = MANY.min(sum.least[cell] + least);
            sum.most[cell] = MANY.min(sum.most[cell] + most);
        };
        rule.inner_nodes().for_each(|_| add(0, 1, 1));
        for Literal { symbol, nodes, .. } in rule.rhs() {
            let rows = nodes.iter().map(|node| self.cell(Some(node.index()), 0));
            if grammar.is_terminal(*symbol) {
                add(kinds.of(*symbol, 0)?, 1, 1);
                for (position, row) in rows.enumerate() {
                    add(row, 1, 1);
                    add(row + kinds.of(*symbol, position)?, 1, 1);
                }
            } else {
                let Range { least, most } = self.of_symbol(*symbol)?;
                let cells = [0].into_iter().chain(rows).flat_map(|row| row..row + self.width);
                cells.enumerate().for_each(|(at, cell)| add(cell, least[at], most[at]));
            }
        }
        Some(sum)
    }

    /// One pass over the rules. Tells whether it changed anything.
    fn add_borders(&mut self, grammar: &Grammar, budget: &mut Budget) -> Result<bool, Limit> {
        let mut has_changed = false;
        for id in grammar.rules().filter(|&id| self.rules[id.index()].is_some()) {
            let lhs = grammar[id].lhs();
            for nodes in self.components(&grammar[id], grammar, budget)? {
                let border = nodes & Set::below(lhs.nodes.len());
                if let Err(at) = self.borders[lhs.symbol.index()].binary_search(&border) {
                    self.borders[lhs.symbol.index()].insert(at, border);
                    has_changed = true;
                }
            }
        }
        Ok(has_changed)
    }

    /// The sets of a rule's nodes that one component may have, as its inner nodes join those below.
    fn components(
        &self,
        rule: &Rule,
        grammar: &Grammar,
        budget: &mut Budget,
    ) -> Result<Vec<Set>, Limit> {
        let inner: Set = rule.inner_nodes().map(RuleNode::index).collect();
        // For each literal the nodes at which it surely has an edge, and those of its components.
        let literals = rule.rhs().iter().map(|Literal { symbol, nodes, .. }| {
            let image = |positions: Set| positions.iter().map(|at| nodes[at].index()).collect();
            let all: Set = nodes.iter().map(|node| node.index()).collect();
            let Some(range) = self.of_symbol(*symbol).filter(|_| !grammar.is_terminal(*symbol))
            else {
                return (all, vec![all]);
            };
            let sure = Set::below(nodes.len()).filter(|at| range.least[self.cell(Some(at), 0)] > 0);
            (image(sure), self.borders[symbol.index()].iter().copied().map(image).collect())
        });
        let literals: Vec<(Set, Vec<Set>)> = literals.collect();
        let parts = literals.iter().flat_map(|(_, parts)| parts).copied().unique().collect_vec();
        let mut pending = parts.iter().copied().chain(inner.iter().map(Set::of)).collect_vec();
        let (mut seen, mut whole) = (HashSet::new(), Vec::new());
        while let Some(nodes) = pending.pop() {
            if !seen.insert(nodes) {
                continue;
            }
            budget.spend(parts.len())?;
            budget.hold(seen.allocation_size() + size_of_val(&pending[..]))?;
            let closed = nodes & inner;
            pending.extend(parts.iter().filter(|it| it.meets(closed)).map(|&it| it | nodes));
            let is_complete = literals.iter().all(|(sure, parts)| {
                let within = parts.iter().filter(|part| part.is_within(nodes));
                (*sure & closed).is_within(within.fold(Set::EMPTY, |all, &part| all | part))
            });
            whole.extend(is_complete.then_some(nodes));
        }
        Ok(whole)
    }
}
