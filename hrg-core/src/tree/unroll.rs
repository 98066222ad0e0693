//! Undoes the lowering of groups: the plain steps for one use of a written rule become one
//! right-hand side again, with the uses of each repetition in order.

use std::ops::Range;

use super::Order;
use crate::grammar::{GroupId, LiteralId, Stands};
use crate::{Derivation, EdgeId, Grammar, NodeId, Step, StepId};

#[derive(Clone, Copy)]
pub(super) enum Value {
    Edge(EdgeId),
    Step(StepId),
}

/// A literal of the written rule, with what the derivation has there.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub literal: LiteralId,
    pub value: Value,
    /// The outermost repetition of which a new use begins here.
    pub begins: Option<GroupId>,
}

/// The ranks of the first new node and of the first edge in a part, by which it is sorted.
type Lead = [u32; 2];
const NONE: u32 = u32::MAX;

pub(super) struct Unroller<'a> {
    derivation: &'a Derivation,
    grammar: &'a Grammar,
    order: &'a Order,
    /// For each plain step.
    leads: Vec<Lead>,
    pub entries: Vec<Entry>,
    /// The plain steps that the entries come from.
    pub steps: Vec<Step<'a>>,
}

impl<'a> Unroller<'a> {
    pub fn new(derivation: &'a Derivation, grammar: &'a Grammar, order: &'a Order) -> Self {
        let mut leads: Vec<Lead> = Vec::new();
        let has_lists = grammar.rules().any(|rule| !grammar[rule].is_main());
        for step in derivation.steps().filter(|_| has_lists).map(|id| derivation.step(id, grammar))
        {
            let rule = &grammar[step.rule()];
            let head = rule.terminals().find_map(|literal| literal.nodes.get(1..)?.last().copied());
            let node = rule.inner_nodes().next().or(head).map(|node| step.node(node));
            let mut lead = [
                node.map_or(NONE, |node| order.nodes[node.index()]),
                (step.edges().map(|edge| order.edges[edge.index()]))
                    .find(|&rank| rank != NONE)
                    .unwrap_or(NONE),
            ];
            step.children().for_each(|child| lead = either(lead, leads[child.index()]));
            leads.push(lead);
        }
        Self { derivation, grammar, order, leads, entries: Vec::new(), steps: Vec::new() }
    }

    fn step(&self, id: StepId) -> Step<'a> {
        self.derivation.step(id, self.grammar)
    }

    /// The step before this one in a repetition, which is left recursive, and that repetition.
    fn earlier(&self, step: Step<'a>) -> Option<(GroupId, Step<'a>)> {
        let group = self.grammar[step.rule()].repeats?;
        Some((group, self.step(step.children().next()?)))
    }

    /// Sets the entries and the steps to those of the use that begins with `top`, and gives the step
    /// that counts as it.
    pub fn unroll(&mut self, top: StepId) -> Step<'a> {
        self.entries.clear();
        self.steps.clear();
        let top = self.step(top);
        let Some((group, _)) = self.earlier(top) else {
            self.gather(top);
            return top;
        };
        // The rule's own nonterminal repeats the group, whose first use stands among the other items.
        let (main, mut uses) = self.gather_later_uses(top);
        let start = self.entries.len();
        self.gather(main);
        let literals = &self.grammar[main.rule()].shape().groups[group.index()].literals;
        let [from, to] = [literals.start, literals.end].map(|literal| {
            start + self.entries[start..].partition_point(|it| it.literal.index() < literal)
        });
        uses.push((self.lead(main, from..to), from..to));
        self.arrange(0, start..from, uses, to..self.entries.len(), group);
        main
    }

    /// Adds the entries of a step, but for the earlier uses of the repetition that it adds one to.
    /// This recurses only as deep as the rule's groups nest.
    fn gather(&mut self, step: Step<'a>) {
        self.steps.push(step);
        let rule = &self.grammar[step.rule()];
        for position in usize::from(rule.repeats.is_some())..rule.rhs().len() {
            let rank = rule.rank(position);
            let value = match self.grammar.is_terminal(rule.rhs()[position].symbol) {
                true => step.edges().nth(rank).map(Value::Edge),
                false => step.children().nth(rank).map(Value::Step),
            };
            match (rule.stands[position], value) {
                (Stands::Literal(literal), Some(value)) => {
                    self.entries.push(Entry { literal, value, begins: None });
                }
                (Stands::Group(group), Some(Value::Step(child))) => {
                    let start = self.entries.len();
                    let (first, mut uses) = self.gather_later_uses(self.step(child));
                    uses.push(self.gather_use(first));
                    if rule.shape().groups[group.index()].is_repeated {
                        self.arrange(start, 0..0, uses, 0..0, group);
                    }
                }
                _ => {}
            }
        }
    }

    /// Adds the entries of all uses of a repetition but the first, whose step it gives.
    fn gather_later_uses(&mut self, mut step: Step<'a>) -> (Step<'a>, Vec<(Lead, Range<usize>)>) {
        let mut uses = Vec::new();
        while let Some((_, earlier)) = self.earlier(step) {
            uses.push(self.gather_use(step));
            step = earlier;
        }
        (step, uses)
    }

    fn gather_use(&mut self, step: Step<'a>) -> (Lead, Range<usize>) {
        let start = self.entries.len();
        self.gather(step);
        (self.lead(step, start..self.entries.len()), start..self.entries.len())
    }

    fn lead(&self, step: Step<'a>, entries: Range<usize>) -> Lead {
        let rule = &self.grammar[step.rule()];
        let own = rule.shape().repeated.iter().find_map(|&node| rule.image(node));
        let rank = |node: NodeId| self.order.nodes[node.index()];
        let mut lead = [own.map_or(NONE, |node| rank(step.node(node))), NONE];
        // The use's own edges count before those further down.
        let mut below = [NONE; 2];
        for entry in &self.entries[entries] {
            match entry.value {
                Value::Edge(edge) => lead = either(lead, [NONE, self.order.edges[edge.index()]]),
                Value::Step(child) => below = either(below, self.leads[child.index()]),
            }
        }
        either(lead, below)
    }

    /// Replaces the entries from `start` on by those `before`, the sorted uses, and those `after`.
    fn arrange(
        &mut self,
        start: usize,
        before: Range<usize>,
        mut uses: Vec<(Lead, Range<usize>)>,
        after: Range<usize>,
        group: GroupId,
    ) {
        let goes_by_edges = self.order.goes_by_edges;
        uses.sort_by_key(
            |&([node, edge], _)| if goes_by_edges { [edge, node] } else { [node, edge] },
        );
        let end = self.entries.len();
        self.entries.extend_from_within(before);
        for (_, range) in uses.into_iter().filter(|(_, range)| !range.is_empty()) {
            self.entries[range.start].begins = Some(group);
            self.entries.extend_from_within(range);
        }
        self.entries.extend_from_within(after);
        self.entries.drain(start..end);
    }
}

/// What `first` has, and else what `second` has.
fn either(first: Lead, second: Lead) -> Lead {
    [0, 1].map(|at| if first[at] == NONE { second[at] } else { first[at] })
}
