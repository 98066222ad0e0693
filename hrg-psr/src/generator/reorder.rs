//! Searches for an order of the right-hand sides that has no conflicts.
//!
//! The order does not change the language. The search starts from the order as written and from
//! one in which each literal hangs on nodes that are already read, and then changes one rule at a
//! time, best automaton first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::HashSet;
use hrg_core::{Grammar, Rule, RuleId};
use itertools::Itertools;

use super::{Automaton, Generator, Start, StartNodes};
use hrg_core::shapes::Shapes;
use hrg_core::{Budget, Limit};

/// For each rule, the written positions of its literals in their new order.
type Orders = Vec<Vec<usize>>;

#[derive(Debug)]
pub(crate) struct Reordering {
    pub orders: Orders,
    pub grammar: Grammar,
    pub automaton: Automaton,
}

/// A conflict-free order that guesses as little as can be found. `written` is the automaton of the
/// order as written.
pub(crate) fn reorder(
    generator: &Generator<'_>,
    start_nodes: &StartNodes,
    written: Option<&Automaton>,
    budget: &mut Budget,
) -> Option<Reordering> {
    let grammar = generator.grammar;
    let identity: Orders =
        grammar.rules().map(|rule| (0..grammar[rule].rhs().len()).collect()).collect();
    let mut search = Search {
        generator,
        start_nodes,
        budget,
        seen: HashSet::from_iter([identity.clone()]),
        open: BinaryHeap::from([Reverse((written.map_or(usize::MAX, badness), 0, identity))]),
        best: None,
        failures: usize::from(written.is_none()),
    };
    _ = search.run();
    search.best
}

struct Search<'a> {
    generator: &'a Generator<'a>,
    start_nodes: &'a StartNodes,
    budget: &'a mut Budget,
    seen: HashSet<Orders>,
    /// By badness, and then by age.
    open: BinaryHeap<Reverse<(usize, usize, Orders)>>,
    best: Option<Reordering>,
    /// How many orders have had no automaton.
    failures: usize,
}

impl Search<'_> {
    fn run(&mut self) -> Result<(), Limit> {
        let grammar = self.generator.grammar;
        self.visit(anchored_orders(grammar, &self.start_nodes.unique))?;
        while let Some(Reverse((_, _, orders))) = self.open.pop() {
            for (rule, order) in orders.iter().enumerate() {
                for order in neighbours(order) {
                    if self.is_over() {
                        return Ok(());
                    }
                    let mut changed = orders.clone();
                    changed[rule] = order;
                    self.visit(changed)?;
                }
            }
        }
        Ok(())
    }

    /// A hasty search takes any order with no conflicts, and soon gives up among orders that have no
    /// automaton to compare.
    fn is_over(&self) -> bool {
        match &self.best {
            Some(best) => self.generator.is_hasty || best.automaton.guess_count() == 0,
            None => self.generator.is_hasty && self.failures > 1,
        }
    }

    fn visit(&mut self, orders: Orders) -> Result<(), Limit> {
        self.budget.spend(orders.len())?;
        if !self.seen.insert(orders.clone()) {
            return Ok(());
        }
        self.budget.spend(orders.iter().map(|order| 10 + 4 * order.len()).sum())?;
        let grammar = self.generator.grammar.reordered(|rule| &orders[rule.index()]);
        let shapes = Shapes::new(&grammar);
        let generator = Generator { grammar: &grammar, shapes: &shapes, ..*self.generator };
        let starts = &self.start_nodes.unique;
        let automaton = self
            .budget
            .share(self.budget.work_left() / 4, |budget| generator.exact(starts, budget))
            .ok();
        self.failures += usize::from(automaton.is_none());
        let rank = automaton.as_ref().map_or(usize::MAX, badness);
        self.open.push(Reverse((rank, self.seen.len(), orders.clone())));
        if let Some(automaton) = automaton.filter(Automaton::is_predictive)
            && self
                .best
                .as_ref()
                .is_none_or(|best| automaton.guess_count() < best.automaton.guess_count())
        {
            let smallest = self.start_nodes.choose(&generator, self.budget).ok();
            let automaton = smallest.filter(Automaton::is_predictive).unwrap_or(automaton);
            self.best = Some(Reordering { orders, grammar, automaton });
        }
        Ok(())
    }
}

/// How many triggers are in conflict.
fn badness(automaton: &Automaton) -> usize {
    automaton.decisions.iter().flat_map(|decision| &decision.conflicts).map(|run| run.len()).sum()
}

/// The orders that differ from this one in the place of one literal.
fn neighbours(order: &[usize]) -> impl Iterator<Item = Vec<usize>> + '_ {
    let places = (0..order.len()).cartesian_product(0..order.len());
    places.filter(|&(from, to)| to != from && to + 1 != from).map(|(from, to)| {
        let mut order = order.to_vec();
        let moved = order.remove(from);
        order.insert(to, moved);
        order
    })
}

/// Orders every rule from the top down, given which of its nodes are read when it is predicted.
fn anchored_orders(grammar: &Grammar, starts: &[Start]) -> Orders {
    let mut orders: Vec<Option<Vec<usize>>> = vec![None; grammar.rules().len()];
    let read_at_start = |start: &Start| {
        (start.rule, grammar[start.rule].nodes().map(|node| start.nodes.contains(&node)).collect())
    };
    let mut pending: std::collections::VecDeque<(RuleId, Vec<bool>)> =
        starts.iter().map(read_at_start).collect();
    let mut is_predicted = vec![false; grammar.symbols().len()];
    while let Some((id, mut read)) = pending.pop_front() {
        if orders[id.index()].is_some() {
            continue;
        }
        let (rule, mut order) = (&grammar[id], Vec::new());
        read.resize(rule.nodes().len(), false);
        while let Some(at) = best_next(grammar, rule, &order, &read) {
            let literal = &rule.rhs()[at];
            let attached: Vec<bool> = literal.nodes.iter().map(|node| read[node.index()]).collect();
            if !std::mem::replace(&mut is_predicted[literal.symbol.index()], true) {
                let below = grammar[literal.symbol].rules().iter();
                pending.extend(below.map(|&rule| (rule, attached.clone())));
            }
            literal.nodes.iter().for_each(|node| read[node.index()] = true);
            order.push(at);
        }
        orders[id.index()] = Some(order);
    }
    orders.into_iter().flatten().collect()
}

/// Prefers a literal that hangs on a read node, then a terminal, then the most read nodes.
fn best_next(grammar: &Grammar, rule: &Rule, placed: &[usize], read: &[bool]) -> Option<usize> {
    (0..rule.rhs().len()).filter(|at| !placed.contains(at)).min_by_key(|&at| {
        let literal = &rule.rhs()[at];
        let anchors = literal.nodes.iter().filter(|node| read[node.index()]).count();
        (anchors == 0, !grammar.is_terminal(literal.symbol), Reverse(anchors))
    })
}
