//! The dCFA, by Algorithm 1 of the paper.
//!
//! It departs from the paper in two ways. Each start rule has an initial state of its own, with
//! its start nodes bound. And where the algorithm would diverge, a state may *forget* parameters:
//! their nodes become `•`. That approves a superset of the viable prefixes, in finitely many states.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;
use hrg_core::colours::{self, mix};
use hrg_core::{Grammar, RuleId, RuleNode, id};
use itertools::Itertools;
use smallvec::SmallVec;

use super::ncfa::{Item, Param, Pseudo, Seen};
use hrg_core::shapes::Shapes;
use hrg_core::{Budget, Limit};

id! {
    /// A state of the dCFA.
    #[derive(serde::Serialize)]
    pub StateId(u32)
}

/// What a parameter is called, in a report.
pub(crate) type Name = Arc<str>;

/// A start rule and its start nodes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Start {
    pub rule: RuleId,
    pub nodes: Vec<RuleNode>,
}

/// Where a transition takes a parameter of its target from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Param(Param),
    /// The literal's node at this position.
    Position(u8),
}

#[derive(Clone, Debug)]
pub(crate) struct Transition {
    pub literal: Pseudo,
    pub target: StateId,
    pub sources: Vec<Source>,
    /// The items that take it, each with the item of the target that it becomes.
    pub advances: Vec<(usize, usize)>,
}

#[derive(Clone, Debug)]
pub(crate) struct State {
    /// The kernel, then the closure items.
    pub items: Vec<Item>,
    /// For each closure item, the transition on the nonterminal that predicts it.
    pub predictions: Vec<usize>,
    pub param_names: Vec<Name>,
    pub transitions: Vec<Transition>,
}

impl State {
    pub fn kernel_len(&self) -> usize {
        self.items.len() - self.predictions.len()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Dcfa {
    /// The first ones are the initial states, in the order of the starts.
    pub states: Vec<State>,
    /// Whether no state forgot a parameter.
    pub is_exact: bool,
}

/// What to do with a state that has more parameters than this.
#[derive(Clone, Copy, Debug)]
pub(super) enum Params {
    Diverge(usize),
    Forget(usize),
}

impl std::ops::Index<StateId> for Dcfa {
    type Output = State;

    fn index(&self, state: StateId) -> &State {
        &self.states[state.index()]
    }
}

pub(super) struct Builder<'a> {
    pub grammar: &'a Grammar,
    pub shapes: &'a Shapes,
    pub params: Params,
    pub max_states: usize,
}

/// The items that leave a state by one literal.
type Leaving = BTreeMap<Pseudo, Vec<usize>>;

/// By its canonical kernel, each state and the canonical number of each of its parameters.
type ByKernel = HashMap<Vec<Item>, (StateId, Vec<Param>)>;

impl Builder<'_> {
    pub fn build(&self, starts: &[Start], budget: &mut Budget) -> Result<Dcfa, Limit> {
        let mut dcfa = Dcfa { states: Vec::new(), is_exact: true };
        let mut by_kernel = HashMap::new();
        for Start { rule, nodes } in starts {
            let names = nodes.iter().map(|&node| self.grammar[*rule].node_name(node).into());
            let kernel = vec![Item::root(*rule, nodes, self.grammar)];
            dcfa.states.push(unexplored(kernel, names.collect()));
        }
        let mut next = 0;
        while let Some(state) = dcfa.states.get_mut(next) {
            for (literal, items) in self.close(state, budget)? {
                let transition =
                    self.goto(&mut dcfa, &mut by_kernel, next, (literal, &items), budget)?;
                dcfa.states[next].transitions.push(transition);
            }
            next += 1;
        }
        Ok(dcfa)
    }

    /// Adds the closure items (Definition 7.2), and groups all items by how they leave the state.
    fn close(&self, state: &mut State, budget: &mut Budget) -> Result<Leaving, Limit> {
        let (mut leaving, mut predicted_by) = (Leaving::new(), Vec::new());
        let mut at = 0;
        while let Some(item) = state.items.get(at) {
            budget.spend(4 + item.nodes.len() / 4)?;
            if let Some(literal) = item.leave(self.grammar, self.shapes) {
                if !leaving.contains_key(&literal) {
                    for &rule in self.grammar[self.shapes[literal.shape].symbol].rules() {
                        state.items.push(Item::predicted(rule, &literal, self.grammar));
                        predicted_by.push(literal.clone());
                    }
                }
                leaving.entry(literal).or_default().push(at);
            }
            at += 1;
        }
        let literals: Vec<&Pseudo> = leaving.keys().collect();
        let transition = |literal| literals.partition_point(|&other| other < literal);
        state.predictions = predicted_by.iter().map(transition).collect();
        Ok(leaving)
    }

    /// Lines 7 to 18 of Algorithm 1.
    fn goto(
        &self,
        dcfa: &mut Dcfa,
        by_kernel: &mut ByKernel,
        from: usize,
        (literal, items): (Pseudo, &[usize]),
        budget: &mut Budget,
    ) -> Result<Transition, Limit> {
        let state = &dcfa.states[from];
        let old = state.param_names.len();
        let count = old + literal.nodes.len();
        budget.spend(8 + items.len() * (2 + count))?;
        if count > usize::from(u8::MAX) {
            return Err(Limit::States(self.max_states));
        }
        // For now, the unread node at position i is parameter `old + i`.
        let firsts = &self.shapes[literal.shape].pattern;
        let nodes = literal.nodes.iter().zip(firsts).map(|(&seen, &first)| match seen {
            Seen::Unread => Seen::Param(Param::new(old + usize::from(first))),
            _ => seen,
        });
        let nodes: SmallVec<[Seen; 8]> = nodes.collect();
        let mut advanced: Vec<Item> =
            items.iter().map(|&at| state.items[at].advanced(&nodes, self.grammar)).collect();

        let mut order = canonical_order(&advanced);
        match self.params {
            Params::Diverge(most) if order.len() > most => {
                return Err(Limit::States(self.max_states));
            }
            Params::Forget(most) if order.len() > most => {
                dcfa.is_exact = false;
                forget(&mut advanced, order, &nodes, most);
                order = canonical_order(&advanced);
            }
            _ => {}
        }
        let renumbered = |mut items: Vec<Item>, order: &[Param]| {
            let place = |param| order.iter().position(|&other| other == param).unwrap_or_default();
            items.iter_mut().for_each(|item| item.rename(|p| Seen::Param(Param::new(place(p)))));
            items
        };
        let canonical = renumbered(advanced, &order);
        let mut key = canonical.clone();
        key.sort_unstable();
        key.dedup();
        let places = canonical.iter().map(|item| key.partition_point(|other| other < item));
        let advances = items.iter().copied().zip(places).collect();
        let sources = |numbering: &[Param]| -> Vec<Source> {
            let source = |param: Param| match param.index().checked_sub(old) {
                Some(position) => Source::Position(position as u8),
                None => Source::Param(param),
            };
            numbering.iter().map(|canonical| source(order[canonical.index()])).collect()
        };
        let (target, numbering) = match by_kernel.entry(key) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(_) if dcfa.states.len() >= self.max_states => {
                return Err(Limit::States(self.max_states));
            }
            Entry::Vacant(unknown) => {
                // The new state lists its parameters from the oldest to the newest.
                let by_age = Param::first(order.len()).sorted_by_key(|at| order[at.index()]);
                let numbering: Vec<Param> = by_age.collect();
                let kernel = renumbered(unknown.key().clone(), &numbering);
                let names = self.param_names(&dcfa.states[from], &sources(&numbering), &kernel);
                dcfa.states.push(unexplored(kernel, names));
                unknown.insert((StateId::new(dcfa.states.len() - 1), numbering))
            }
        };
        Ok(Transition { literal, target: *target, sources: sources(numbering), advances })
    }

    /// As in the paper, a parameter keeps its name, and a new one gets the first free letter.
    fn param_names(&self, from: &State, sources: &[Source], kernel: &[Item]) -> Vec<Name> {
        const LETTERS: &str = "abcdefghijklmnopqrstuvwxyz";
        let kept = |source: &Source| match source {
            Source::Param(param) => from.param_names[param.index()].clone(),
            Source::Position(_) => Name::default(),
        };
        let mut names: Vec<Name> = sources.iter().map(kept).collect();
        let is_new = |param: &Param| matches!(sources[param.index()], Source::Position(_));
        for param in Param::first(names.len()).filter(is_new) {
            let in_root = kernel.iter().filter(|item| item.is_root).filter_map(|item| {
                let node = item.nodes.iter().position(|&node| node == Seen::Param(param))?;
                Some(self.grammar[item.rule].node_name(RuleNode::new(node)))
            });
            let letters = (0..LETTERS.len()).map(|at| &LETTERS[at..=at]);
            let numbered = (1..).map(|number| Cow::from(format!("p{number}")));
            let mut all = in_root.chain(letters).map(Cow::from).chain(numbered);
            let free = all.find(|name| names.iter().all(|taken| **taken != **name));
            names[param.index()] = free.unwrap_or_default().into();
        }
        names
    }
}

fn unexplored(kernel: Vec<Item>, param_names: Vec<Name>) -> State {
    State { items: kernel, predictions: Vec::new(), param_names, transitions: Vec::new() }
}

/// Keeps the `most` parameters that matter most: those just read, then those of the most items.
fn forget(kernel: &mut [Item], mut params: Vec<Param>, just_read: &[Seen], most: usize) {
    params.sort_by_cached_key(|&param| {
        let uses = kernel.iter().filter(|item| item.nodes.contains(&Seen::Param(param))).count();
        Reverse((just_read.contains(&Seen::Param(param)), uses))
    });
    let seen =
        |param| if params[..most].contains(&param) { Seen::Param(param) } else { Seen::Read };
    kernel.iter_mut().for_each(|item| item.rename(seen));
}

/// The parameters that occur in a kernel, in an order that their numbers do not affect, so that
/// states which are equal up to renaming become equal.
fn canonical_order(kernel: &[Item]) -> Vec<Param> {
    if let [item] = kernel {
        return item.nodes.iter().filter_map(|node| node.param()).collect();
    }
    let mut params = SmallVec::<[Param; 16]>::new();
    let as_edge = |item: &Item| {
        let mut colour =
            mix(item.rule.index() as u64, 2 * item.dot as u64 + u64::from(item.is_root));
        let mut nodes = SmallVec::<[u8; 8]>::new();
        for (param, at) in item.nodes.iter().zip(0..).filter_map(|(it, at)| Some((it.param()?, at)))
        {
            let number = params.iter().position(|&known| known == param).unwrap_or(params.len());
            params.extend((number == params.len()).then_some(param));
            nodes.push(number as u8);
            colour = mix(colour, at);
        }
        (colour, nodes)
    };
    let edges: SmallVec<[_; 8]> = kernel.iter().map(as_edge).collect();
    let order = colours::canonical_order(smallvec::smallvec![0; params.len()], &edges);
    order.into_iter().map(|at| params[usize::from(at)]).collect()
}
