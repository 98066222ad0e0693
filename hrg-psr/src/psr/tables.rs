//! A conflict-free automaton, flattened for the parser's loop.

use std::ops::Range;

use hashbrown::HashMap;
use hrg_core::{Grammar, RuleId, SymbolId, id};
use smallvec::SmallVec;

use crate::generator::{
    Action, Automaton, Param, Pseudo, Seen, Source, StateId, Transition, Trigger,
};
use crate::shape::{Shapes, TentacleId};

id! {
    /// A trigger's move. Within a state, the lower id is tried first.
    pub(super) MoveId(u32)
}
id! {
    /// The look-ups that differ only in which parameters they name.
    pub(super) ClassId(u32)
}

/// A transition.
#[derive(Clone, Debug)]
pub(super) struct Goto {
    pub literal: Pseudo,
    pub target: StateId,
    pub sources: SmallVec<[Source; 8]>,
}

#[derive(Clone, Debug)]
pub(super) struct Reduction {
    pub rule: RuleId,
    pub lhs: SymbolId,
    pub arity: usize,
    pub length: usize,
    pub is_root: bool,
    /// For each node of the rule, the parameter that holds it, unless it is still unread.
    pub nodes: SmallVec<[Option<Param>; 8]>,
}

#[derive(Clone, Debug)]
pub(super) enum Move {
    Shift { goto: Goto, is_free: bool },
    Reduce(Reduction),
}

/// The search for an unread edge that matches one pseudo-literal of a trigger's Follow set.
#[derive(Clone, Debug)]
pub(super) struct Lookup {
    pub literal: Pseudo,
    pub announces: MoveId,
    /// The tentacle that leads from the first parameter, if there is one.
    pub tentacle: Option<TentacleId>,
    /// What the other node of a binary edge must be, or `None` for any other arity.
    pub other: Option<Seen>,
    /// Whether a parameter at a `•` cannot announce a later trigger, and so needs no telling apart.
    pub is_lenient: bool,
    pub class: ClassId,
}

/// The look-ups of a state that start from one parameter, sorted by tentacle.
#[derive(Clone, Debug)]
pub(super) struct Anchor {
    pub param: Param,
    pub lookups: Range<usize>,
    /// For each tentacle, where its look-ups begin.
    pub by_tentacle: Box<[u32]>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    pub anchors: Vec<Anchor>,
    pub unanchored: Range<usize>,
    /// The move if no look-up succeeds.
    pub default: Option<MoveId>,
    /// The move if every edge is read.
    pub at_end: Option<MoveId>,
    pub moves: Range<usize>,
    /// The transitions on nonterminals, those with the most parameters first.
    pub gotos: Vec<(SymbolId, Goto)>,
}

#[derive(Clone, Debug)]
pub(super) struct Tables {
    pub rows: Vec<Row>,
    pub moves: Vec<Move>,
    pub lookups: Vec<Lookup>,
    /// For each tentacle, whether some look-up starts from it.
    pub is_indexed: Vec<bool>,
}

impl Tables {
    pub fn new(automaton: &Automaton, grammar: &Grammar, shapes: &Shapes) -> Self {
        let is_indexed = vec![false; shapes.tentacle_count()];
        let mut tables =
            Self { rows: Vec::new(), moves: Vec::new(), lookups: Vec::new(), is_indexed };
        let mut classes = HashMap::new();
        for (state, decision) in automaton.dcfa.states.iter().zip(&automaton.decisions) {
            let (mut row, mut lookups) = (Row::default(), Vec::new());
            for (at, trigger) in decision.triggers.iter().enumerate() {
                let id = MoveId::new(tables.moves.len());
                let later = &decision.triggers[at + 1..];
                tables.moves.push(match trigger.action {
                    Action::Shift(at) => {
                        Move::Shift { goto: goto(&state.transitions[at]), is_free: trigger.is_free }
                    }
                    Action::Reduce(at) => {
                        let (item, rule) = (&state.items[at], &grammar[state.items[at].rule]);
                        Move::Reduce(Reduction {
                            rule: item.rule,
                            lhs: rule.lhs().symbol,
                            arity: rule.lhs().nodes.len(),
                            length: item.dot,
                            is_root: item.is_root,
                            nodes: item.nodes.iter().map(|node| node.param()).collect(),
                        })
                    }
                });
                row.at_end = row.at_end.or(trigger.can_end.then_some(id));
                if later.is_empty() && matches!(trigger.action, Action::Reduce(_)) {
                    row.default = Some(id);
                    continue;
                }
                let lookup = |literal| Lookup::new(literal, id, later, shapes, &mut classes);
                lookups.extend(trigger.follow.iter().map(lookup));
            }
            row.moves = tables.moves.len() - decision.triggers.len()..tables.moves.len();
            tables.add_lookups(&mut row, lookups);
            let on_nonterminal = |transition: &Transition| {
                let shape = &shapes[transition.literal.shape];
                (!shape.is_terminal).then(|| (shape.symbol, goto(transition)))
            };
            row.gotos = state.transitions.iter().filter_map(on_nonterminal).collect();
            row.gotos.sort_by_key(|(symbol, goto)| {
                (*symbol, goto.literal.nodes.iter().filter(|&&node| node == Seen::Unread).count())
            });
            tables.rows.push(row);
        }
        tables
    }

    fn add_lookups(&mut self, row: &mut Row, mut lookups: Vec<Lookup>) {
        lookups.sort_by_key(|lookup| (lookup.anchor(), lookup.tentacle, lookup.announces));
        for group in lookups.chunk_by(|a, b| a.anchor() == b.anchor()) {
            let range = self.lookups.len()..self.lookups.len() + group.len();
            self.lookups.extend_from_slice(group);
            let Some(param) = group[0].anchor() else {
                row.unanchored = range;
                continue;
            };
            let begins = |tentacle| {
                (range.start + group.partition_point(|lookup| lookup.tentacle < Some(tentacle)))
                    as u32
            };
            let by_tentacle = TentacleId::first(self.is_indexed.len() + 1).map(begins).collect();
            for tentacle in group.iter().filter_map(|lookup| lookup.tentacle) {
                self.is_indexed[tentacle.index()] = true;
            }
            row.anchors.push(Anchor { param, lookups: range, by_tentacle });
        }
    }

    /// Whether each look-up takes amortised constant time. One that is not lenient may have to step
    /// over the edges of a parameter again and again.
    pub fn has_constant_lookups(&self) -> bool {
        self.lookups.iter().all(|lookup| lookup.is_lenient)
    }
}

impl Lookup {
    fn new(
        literal: &Pseudo,
        announces: MoveId,
        later: &[Trigger],
        shapes: &Shapes,
        classes: &mut HashMap<Pseudo, ClassId>,
    ) -> Self {
        let anchor = literal.nodes.iter().position(|node| node.param().is_some());
        let widens_to = |other: &Pseudo| {
            let covers =
                |(&a, &b): (&Seen, &Seen)| a == b || (a == Seen::Read && b != Seen::Unread);
            other.shape == literal.shape && literal.nodes.iter().zip(&other.nodes).all(covers)
        };
        let is_lenient = !literal.nodes.contains(&Seen::Read)
            || !later.iter().flat_map(|trigger| &trigger.follow_star).any(widens_to);
        let class = literal.map(|node| node.param().map_or(node, |_| Seen::Param(Param::new(0))));
        let unused = ClassId::new(classes.len());
        Self {
            literal: literal.clone(),
            announces,
            tentacle: anchor.map(|at| shapes.tentacle(literal.shape, at)),
            other: (literal.nodes.len() == 2).then(|| literal.nodes[1 - anchor.unwrap_or(0)]),
            is_lenient,
            class: *classes.entry(class).or_insert(unused),
        }
    }

    fn anchor(&self) -> Option<Param> {
        self.literal.nodes.iter().find_map(|node| node.param())
    }
}

fn goto(transition: &Transition) -> Goto {
    let sources = transition.sources.iter().copied().collect();
    Goto { literal: transition.literal.clone(), target: transition.target, sources }
}
