//! What can follow each item of the dCFA, first or ever (section 9 of the paper).
//!
//! The paper defines Follow and Follow* and gives no algorithm. Here pseudo-literals flow forwards
//! through the dCFA, as LALR look-aheads do, and each transition renames them on the way: a
//! parameter that it drops becomes `•`.

use hrg_core::{Grammar, RuleNode};

use super::dcfa::{Dcfa, Source, State, StateId, Transition};
use super::first::{Reach, Relative, Set, Yields};
use super::ncfa::{Item, Param, Pseudo, Seen};
use hrg_core::shapes::Shapes;
use hrg_core::{Budget, Limit};

/// What follows the rule of a kernel item, or the nonterminal of a transition.
#[derive(Clone, Default)]
struct After {
    literals: Set,
    can_end: bool,
}

/// Carries the pseudo-literals of one [`After`] to another.
struct Flow {
    to: usize,
    /// The image of each parameter, unless they stay as they are.
    params: Option<Vec<Seen>>,
    /// The image of each attached node.
    attached: Vec<Relative>,
}

impl Flow {
    fn carry(&self, literal: &Pseudo<Relative>) -> Pseudo<Relative> {
        literal.map(|node| match (node, &self.params) {
            (Relative::Attached(position), _) => self.attached[usize::from(position)],
            (Relative::Seen(Seen::Param(param)), Some(images)) => {
                Relative::Seen(images[param.index()])
            }
            _ => node,
        })
    }
}

pub(super) struct Follow<'a> {
    dcfa: &'a Dcfa,
    yields: Yields<'a>,
    /// For each state, one for each kernel item and then one for each transition.
    after: Vec<After>,
    offsets: Vec<usize>,
}

impl<'a> Follow<'a> {
    pub fn new(
        dcfa: &'a Dcfa,
        grammar: &'a Grammar,
        shapes: &'a Shapes,
        reach: Reach,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let mut offsets = vec![0];
        for (state, at) in dcfa.states.iter().zip(0..) {
            offsets.push(offsets[at] + state.kernel_len() + state.transitions.len());
        }
        let after = vec![After::default(); offsets[dcfa.states.len()]];
        let yields = Yields::new(grammar, shapes, reach, budget)?;
        let mut follow = Self { dcfa, yields, after, offsets };
        let flows = follow.seed(grammar, budget)?;
        follow.spread(&flows, budget)?;
        Ok(follow)
    }

    /// The pseudo-literals that can come once the dot of this item has moved `skip` further, and
    /// whether the input can end there.
    pub fn of(&self, state: StateId, item: usize, skip: usize) -> (Vec<Pseudo>, bool) {
        let after = &self.after[self.place(state, item)];
        let Item { rule, dot, nodes, .. } = &self.dcfa[state].items[item];
        let describe = |node: RuleNode| Relative::Seen(nodes[node.index()]);
        let seen = |node| match node {
            Relative::Seen(seen) => seen,
            Relative::Attached(position) => nodes[usize::from(position)],
        };
        let rest = self.yields.of_rest(*rule, dot + skip, &describe);
        let mut literals: Vec<Pseudo> = rest.map(|literal| literal.map(seen)).collect();
        let reaches_past = self.yields.reaches_past(*rule, dot + skip);
        if reaches_past {
            literals.extend(after.literals.iter().map(|literal| literal.map(seen)));
        }
        (literals, reaches_past && after.can_end)
    }

    fn place(&self, id: StateId, item: usize) -> usize {
        let (state, offset) = (&self.dcfa[id], self.offsets[id.index()]);
        match item.checked_sub(state.kernel_len()) {
            Some(closure_item) => offset + state.kernel_len() + state.predictions[closure_item],
            None => offset + item,
        }
    }

    /// Puts in what each item itself lets follow its next literal, and lays the flows.
    fn seed(&mut self, grammar: &Grammar, budget: &mut Budget) -> Result<Vec<Vec<Flow>>, Limit> {
        let mut flows: Vec<Vec<Flow>> = self.after.iter().map(|_| Vec::new()).collect();
        for (id, state) in StateId::first(self.dcfa.states.len()).zip(&self.dcfa.states) {
            for at in (0..state.kernel_len()).filter(|&at| state.items[at].is_root) {
                let place = self.place(id, at);
                self.after[place].can_end = true;
            }
            for (number, transition) in state.transitions.iter().enumerate() {
                for &(from, to) in &transition.advances {
                    let (item, place) = (&state.items[from], self.place(id, from));
                    let rule = &grammar[item.rule];
                    flows[place].push(self.goto_flow(
                        state,
                        transition,
                        to,
                        rule.lhs().nodes.len(),
                    ));
                    let literal = &rule.rhs()[item.dot];
                    if grammar.is_terminal(literal.symbol) {
                        continue;
                    }
                    let to = self.offsets[id.index()] + state.kernel_len() + number;
                    let describe = |node: RuleNode| {
                        let position = literal.nodes.iter().position(|&other| other == node);
                        match (item.nodes[node.index()], position) {
                            (Seen::Unread, Some(position)) => Relative::Attached(position as u8),
                            (seen, _) => Relative::Seen(seen),
                        }
                    };
                    for literal in self.yields.of_rest(item.rule, item.dot + 1, &describe) {
                        budget.spend(1)?;
                        self.after[to].literals.insert(literal);
                    }
                    if self.yields.reaches_past(item.rule, item.dot + 1) {
                        let attached = rule.lhs().nodes.iter().copied().map(describe).collect();
                        flows[place].push(Flow { to, params: None, attached });
                    }
                }
            }
        }
        Ok(flows)
    }

    fn goto_flow(&self, state: &State, transition: &Transition, to: usize, arity: usize) -> Flow {
        let renamed = |param| {
            let at = transition.sources.iter().position(|&source| source == Source::Param(param));
            at.map_or(Seen::Read, |at| Seen::Param(Param::new(at)))
        };
        let nodes = self.dcfa[transition.target].items[to].nodes[..arity].iter();
        let attached = nodes.zip(0..).map(|(&seen, position)| match seen {
            Seen::Unread => Relative::Attached(position),
            _ => Relative::Seen(seen),
        });
        Flow {
            to: self.place(transition.target, to),
            params: Some(Param::first(state.param_names.len()).map(renamed).collect()),
            attached: attached.collect(),
        }
    }

    fn spread(&mut self, flows: &[Vec<Flow>], budget: &mut Budget) -> Result<(), Limit> {
        let mut ending: Vec<usize> =
            (0..flows.len()).filter(|&at| self.after[at].can_end).collect();
        while let Some(from) = ending.pop() {
            let targets = flows[from].iter().map(|flow| flow.to);
            ending.extend(
                targets.filter(|&to| !std::mem::replace(&mut self.after[to].can_end, true)),
            );
        }
        let mut fresh: Vec<Vec<_>> =
            self.after.iter().map(|after| after.literals.iter().cloned().collect()).collect();
        let mut pending: std::collections::VecDeque<usize> = (0..flows.len()).collect();
        while let Some(from) = pending.pop_front() {
            let literals = std::mem::take(&mut fresh[from]);
            budget.spend(literals.len() * flows[from].len())?;
            for flow in &flows[from] {
                for literal in literals.iter().map(|literal| flow.carry(literal)) {
                    if !self.after[flow.to].literals.contains(&literal) {
                        pending.extend(fresh[flow.to].is_empty().then_some(flow.to));
                        fresh[flow.to].push(literal.clone());
                        self.after[flow.to].literals.insert(literal);
                    }
                }
            }
        }
        Ok(())
    }
}
