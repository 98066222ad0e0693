//! Members of the language whose parse passes a given item of the dCFA.
//!
//! A path of goto and closure moves from an initial item is the spine of a derivation. All
//! nonterminals beside the spine are derived as briefly as can be, or after a few random steps.

use fastrand::Rng;
use hrg_core::{Grammar, Graph, GraphBuilder, NodeId, RuleId};

use crate::backtrack::{Nodes, Step};
use crate::generator::{Automaton, StateId};

/// A member larger than this shows nothing.
const MOST_MOVES: usize = 4000;

/// So many ways to one item are enough to choose from.
const MOST_SOURCES: usize = 64;

/// A state, and the index of one of its items.
pub(super) type Place = (StateId, usize);

pub(super) struct Sample {
    pub graph: Graph,
    pub initial: StateId,
    pub start_nodes: Nodes,
    /// A successful parse.
    pub steps: Vec<Step>,
    /// How many of its moves lead to the item.
    pub prefix: usize,
}

pub(super) struct Sampler<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    /// For each item of each state, the items that lead to it; the first is on a shortest path.
    sources: Vec<Vec<Vec<Place>>>,
    /// For each nonterminal, the rule of its smallest derivation.
    briefest: Vec<Option<RuleId>>,
    rng: Rng,
}

impl<'a> Sampler<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let states = &automaton.dcfa.states;
        let mut sources: Vec<Vec<Vec<Place>>> =
            states.iter().map(|state| vec![Vec::new(); state.items.len()]).collect();
        let mut leaving: Vec<Vec<Option<(usize, usize)>>> =
            states.iter().map(|state| vec![None; state.items.len()]).collect();
        for (state, leaving) in states.iter().zip(&mut leaving) {
            for (at, transition) in state.transitions.iter().enumerate() {
                transition.advances.iter().for_each(|&(from, to)| leaving[from] = Some((at, to)));
            }
        }
        let mut queue: std::collections::VecDeque<Place> =
            StateId::first(automaton.starts.len()).map(|id| (id, 0)).collect();
        while let Some((id, item)) = queue.pop_front() {
            let (state, Some((transition, advanced))) =
                (&automaton.dcfa[id], leaving[id.index()][item])
            else {
                continue;
            };
            let predicted = state
                .predictions
                .iter()
                .zip(state.kernel_len()..)
                .filter(|(by, _)| **by == transition);
            for (state, next) in predicted
                .map(|(_, at)| (id, at))
                .chain([(state.transitions[transition].target, advanced)])
            {
                let known = &mut sources[state.index()][next];
                queue.extend(known.is_empty().then_some((state, next)));
                known.extend((known.len() < MOST_SOURCES).then_some((id, item)));
            }
        }
        let briefest =
            grammar.smallest_derivations().into_iter().map(|smallest| smallest?.1).collect();
        Self { grammar, automaton, sources, briefest, rng: Rng::with_seed(0) }
    }

    /// A member with up to `whim` random choices in its spine, and as many beside it.
    pub fn sample(&mut self, place: Place, whim: usize) -> Option<Sample> {
        let (initial, mut spine) = self.spine(place, whim);
        let grammar = self.grammar;
        let (mut builder, mut steps, mut whim) = (GraphBuilder::new(), Vec::new(), whim);
        let with_inner_nodes = |builder: &mut GraphBuilder, rule: RuleId, mut nodes: Nodes| {
            for _ in grammar[rule].inner_nodes() {
                nodes.push(builder.node(&(builder.graph().node_count() + 1).to_string()));
            }
            nodes
        };
        let (root, dot) = spine.pop()?;
        let nodes = with_inner_nodes(&mut builder, root, Nodes::new());
        let start_nodes = self.automaton.starts[initial.index()]
            .nodes
            .iter()
            .map(|node| nodes[node.index()])
            .collect();
        // Each open rule with its nodes, its next literal and, on the spine, the place of its dot.
        let (mut open, mut prefix) = (vec![(root, nodes, 0, Some(dot))], 0);
        while let Some((rule, nodes, at, dot)) = open.pop() {
            let below = if dot == Some(at) { spine.pop() } else { None };
            if dot == Some(at) && below.is_none() {
                prefix = steps.len();
            }
            let Some(literal) = grammar[rule].rhs().get(at) else {
                steps.push(Step::Reduce { rule, nodes });
                continue;
            };
            let attached: Nodes = literal
                .nodes
                .iter()
                .map(|node| nodes[node.index()])
                .collect::<Vec<NodeId>>()
                .into();
            open.push((rule, nodes, at + 1, dot));
            let symbol = &grammar[literal.symbol];
            let chosen = match below {
                Some((rule, _)) => Some(rule),
                None if whim > 0 && !symbol.is_terminal() && self.rng.bool() => {
                    whim -= 1;
                    self.rng.choice(symbol.rules()).copied()
                }
                None => self.briefest[literal.symbol.index()],
            };
            match chosen {
                Some(rule) => open.push((
                    rule,
                    with_inner_nodes(&mut builder, rule, attached),
                    0,
                    below.map(|(_, dot)| dot),
                )),
                None => steps.push(Step::Shift {
                    edge: builder.edge(symbol.name(), &attached),
                    nodes: attached,
                }),
            }
            (steps.len() + open.len() < MOST_MOVES).then_some(())?;
        }
        Some(Sample { graph: builder.finish(), initial, start_nodes, steps, prefix })
    }

    /// The initial state, and the rules from the item up to the root, each with its dot.
    fn spine(&mut self, mut place: Place, mut whim: usize) -> (StateId, Vec<(RuleId, usize)>) {
        let item = |(state, at): Place| &self.automaton.dcfa[state].items[at];
        let mut spine = vec![(item(place).rule, item(place).dot)];
        while let sources @ [first, ..] = &self.sources[place.0.index()][place.1][..] {
            let is_random = whim > 0 && sources.len() > 1;
            whim -= usize::from(is_random);
            let source = if is_random { sources[self.rng.usize(..sources.len())] } else { *first };
            spine.extend((item(place).dot == 0).then_some((item(source).rule, item(source).dot)));
            place = source;
        }
        (place.0, spine)
    }
}
