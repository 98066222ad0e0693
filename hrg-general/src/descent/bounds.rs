//! What all graphs of a nonterminal have in common, by which most goals are dropped untried.

use hashbrown::HashSet;
use hrg_core::shapes::{Interval, Ranges};
use hrg_core::{Budget, Grammar, Limit, Literal, Rule, RuleId, RuleNode, SymbolId};
use itertools::Itertools;

use super::kinds::Kinds;
use crate::set::Set;

/// Counts, in rows with a column for each kind. Row 0 has the closed nodes and then the edges.
/// Each further row is for one open node, and has its degree and then its tentacles.
pub type Counts = Vec<u32>;

/// Whether these counts lie within the first cells of a table.
pub fn admits(table: &[Interval], counts: &[u32]) -> bool {
    table.iter().zip(counts).all(|(interval, &count)| interval.admits(count as usize))
}

pub struct Bounds {
    width: usize,
    /// The rules that need a label which the graph lacks are left out.
    pub ranges: Ranges,
    /// For each nonterminal, the sets of positions that one component of its graphs may be open at.
    borders: Vec<Vec<Set>>,
    /// Whether all of those are found. Until then any set will do.
    pub has_borders: bool,
}

impl Bounds {
    /// No rule has more nodes than a [`Set`] holds.
    pub fn new(grammar: &Grammar, kinds: &Kinds, budget: &mut Budget) -> Result<Self, Limit> {
        let column = |rule: RuleId, at: usize, position: Option<usize>| {
            kinds.of(grammar[rule].rhs()[at].symbol, position.unwrap_or(0))
        };
        let (width, borders) = (kinds.count(), vec![Vec::new(); grammar.symbols().len()]);
        let ranges = Ranges::new(grammar, width, column, budget)?;
        Ok(Self { width, ranges, borders, has_borders: false })
    }

    /// It can be called again after a limit.
    pub fn find_borders(&mut self, grammar: &Grammar, budget: &mut Budget) -> Result<(), Limit> {
        while self.add_borders(grammar, budget)? {}
        self.has_borders = true;
        Ok(())
    }

    /// The cell of row 0 if there is no position.
    pub fn cell(&self, position: Option<usize>, kind: usize) -> usize {
        position.map_or(0, |position| position + 1) * self.width + kind
    }

    /// Zeros for this many open nodes.
    pub fn zeros(&self, nodes: usize) -> Counts {
        vec![0; (nodes + 1) * self.width]
    }

    pub fn has_border(&self, symbol: SymbolId, positions: Set) -> bool {
        !self.has_borders || self.borders[symbol.index()].binary_search(&positions).is_ok()
    }

    /// One pass over the rules. Tells whether it changed anything.
    fn add_borders(&mut self, grammar: &Grammar, budget: &mut Budget) -> Result<bool, Limit> {
        let mut has_changed = false;
        for id in grammar.rules().rev().filter(|&id| self.ranges.of_rule(id).is_some()) {
            let lhs = grammar[id].lhs();
            for nodes in self.components(&grammar[id], budget)? {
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
    fn components(&self, rule: &Rule, budget: &mut Budget) -> Result<Vec<Set>, Limit> {
        let inner: Set = rule.inner_nodes().map(RuleNode::index).collect();
        // For each literal the nodes at which it surely has an edge, and those of its components.
        let literals = rule.rhs().iter().map(|Literal { symbol, nodes, .. }| {
            let image = |positions: Set| positions.iter().map(|at| nodes[at].index()).collect();
            let all: Set = nodes.iter().map(|node| node.index()).collect();
            let Some(range) = self.ranges.of_symbol(*symbol) else {
                return (all, vec![all]);
            };
            let sure = Set::below(nodes.len()).filter(|at| range[self.cell(Some(at), 0)].least > 0);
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
            budget.hold(2 * size_of::<Set>() * seen.len() + size_of_val(&pending[..]))?;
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
