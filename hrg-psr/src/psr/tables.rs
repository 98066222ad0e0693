//! An automaton, flattened for the parser's loop.

use std::ops::Range;

use hashbrown::HashMap;
use hrg_core::{Grammar, RuleId, RuleNode, SymbolId, id};
use itertools::Itertools;

use super::stack::{Gather, width};

use crate::generator::{
    Action, Automaton, Item, Param, Pseudo, Seen, Source, StateId, Transition, Trigger,
};
use hrg_core::shapes::{Shapes, TentacleId};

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
    pub sources: Gather<Source>,
}

#[derive(Clone, Debug)]
pub(super) struct Shift {
    pub goto: Goto,
    /// The positions of the nodes that it reads.
    pub unread: Box<[u8]>,
    pub is_binary: bool,
    pub is_free: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Reduction {
    pub rule: RuleId,
    pub lhs: SymbolId,
    pub length: usize,
    pub node_count: usize,
    pub is_root: bool,
    /// The parameters that hold the rule's nodes, and those of its left-hand side alone.
    pub nodes: Gather<Param>,
    pub attached: Gather<Param>,
    /// The nodes that no parameter holds, each with whether it is on the left-hand side.
    pub unread: Box<[(RuleNode, bool)]>,
}

#[derive(Clone, Debug)]
pub(super) enum Move {
    Shift(Shift),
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
    /// Whether its first node is a parameter.
    pub leads: bool,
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
    pub param_count: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Tables {
    pub rows: Vec<Row>,
    pub moves: Vec<Move>,
    pub lookups: Vec<Lookup>,
    /// For each tentacle, whether some look-up starts from it.
    pub is_indexed: Vec<bool>,
    /// The width of a frame of the stack.
    pub width: usize,
    /// The transitions on nonterminals by state and symbol, those with the most parameters first.
    gotos: Vec<Goto>,
    /// For each state and symbol, where its transitions begin.
    goto_starts: Vec<u32>,
    symbol_count: usize,
}

impl Tables {
    pub fn new(automaton: &Automaton, grammar: &Grammar, shapes: &Shapes) -> Self {
        let states = &automaton.dcfa.states;
        let mut tables = Self {
            rows: Vec::new(),
            moves: Vec::new(),
            lookups: Vec::new(),
            is_indexed: vec![false; shapes.tentacle_count()],
            width: width(states.iter().map(|state| state.param_names.len()).max().unwrap_or(0)),
            gotos: Vec::new(),
            goto_starts: vec![0],
            symbol_count: grammar.symbols().len(),
        };
        let mut classes = HashMap::new();
        for (state, decision) in states.iter().zip(&automaton.decisions) {
            let moves = tables.moves.len()..tables.moves.len() + decision.triggers.len();
            let mut row = Row { moves, param_count: state.param_names.len(), ..Row::default() };
            let mut lookups = Vec::new();
            for (at, trigger) in decision.triggers.iter().enumerate() {
                let (id, later) = (MoveId::new(tables.moves.len()), &decision.triggers[at + 1..]);
                tables.moves.push(match trigger.action {
                    Action::Shift(at) => Move::Shift(Shift::new(&state.transitions[at], trigger)),
                    Action::Reduce(at) => Move::Reduce(Reduction::new(&state.items[at], grammar)),
                });
                row.at_end = row.at_end.or(trigger.can_end.then_some(id));
                if later.is_empty() && matches!(trigger.action, Action::Reduce(_)) {
                    row.default = Some(id);
                } else {
                    let lookup = |literal| Lookup::new(literal, id, later, shapes, &mut classes);
                    lookups.extend(trigger.follow.iter().map(lookup));
                }
            }
            tables.add_lookups(&mut row, lookups);
            tables.add_gotos(&state.transitions, shapes);
            tables.rows.push(row);
        }
        tables
    }

    #[inline(always)]
    pub fn gotos(&self, state: StateId, nonterminal: SymbolId) -> &[Goto] {
        let at = state.index() * self.symbol_count + nonterminal.index();
        &self.gotos[self.goto_starts[at] as usize..self.goto_starts[at + 1] as usize]
    }

    fn add_gotos(&mut self, transitions: &[Transition], shapes: &Shapes) {
        let shape = |transition: &Transition| &shapes[transition.literal.shape];
        let unread =
            |literal: &Pseudo| literal.nodes.iter().filter(|&&node| node == Seen::Unread).count();
        let sorted = transitions.iter().filter(|transition| !shape(transition).is_terminal);
        let mut sorted = sorted.sorted_by_key(|t| (shape(t).symbol, unread(&t.literal))).peekable();
        for symbol in SymbolId::first(self.symbol_count) {
            self.gotos
                .extend(sorted.peeking_take_while(|t| shape(t).symbol == symbol).map(Goto::new));
            self.goto_starts.push(self.gotos.len() as u32);
        }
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

impl Row {
    /// Whether it has no look-up.
    #[inline]
    pub fn is_blind(&self) -> bool {
        self.anchors.is_empty() && self.unanchored.is_empty()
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
            leads: anchor == Some(0),
            class: *classes.entry(class).or_insert(unused),
        }
    }

    fn anchor(&self) -> Option<Param> {
        self.literal.nodes.iter().find_map(|node| node.param())
    }
}

impl Goto {
    fn new(transition: &Transition) -> Self {
        let sources = Gather::new(transition.sources.iter().copied(), Source::Position(0));
        Self { literal: transition.literal.clone(), target: transition.target, sources }
    }
}

impl Shift {
    fn new(transition: &Transition, trigger: &Trigger) -> Self {
        let unread = transition.literal.nodes.iter().positions(|&node| node == Seen::Unread);
        Self {
            goto: Goto::new(transition),
            unread: unread.map(|at| at as u8).collect(),
            is_binary: transition.literal.nodes.len() == 2,
            is_free: trigger.is_free,
        }
    }
}

impl Reduction {
    fn new(item: &Item, grammar: &Grammar) -> Self {
        let (rule, lhs) = (&grammar[item.rule], grammar[item.rule].lhs());
        let any = Param::new(0);
        let params = item.nodes.iter().map(|node| node.param().unwrap_or(any));
        let unread = rule.nodes().filter(|node| item.nodes[node.index()] == Seen::Unread);
        Self {
            rule: item.rule,
            lhs: lhs.symbol,
            length: item.dot,
            node_count: item.nodes.len(),
            is_root: item.is_root,
            nodes: Gather::new(params.clone(), any),
            attached: Gather::new(params.take(lhs.nodes.len()), any),
            unread: unread.map(|node| (node, lhs.nodes.contains(&node))).collect(),
        }
    }
}
