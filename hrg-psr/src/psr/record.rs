//! What a parse keeps of its moves.

use hrg_core::{Derivation, EdgeId, Grammar, NodeId, RuleId, StepId};

use crate::generator::StateId;

/// A state, and a list that begins with the nodes of its parameters.
pub(crate) type Concrete<'a> = (StateId, &'a [NodeId]);

/// Is told of each move and of the state that it leads to.
pub(crate) trait Record {
    /// If not, it may be told of only some moves, and of only the attached nodes.
    const KEEPS_MOVES: bool = true;

    fn start(&mut self, _state: StateId, _params: &[NodeId]) {}
    fn shift(&mut self, _edge: EdgeId, _to: Concrete<'_>) {}
    /// The reduction of the start rule leads nowhere.
    fn reduce(&mut self, _rule: RuleId, _nodes: &[NodeId], _to: Option<Concrete<'_>>) {}
    fn memory(&self) -> usize {
        0
    }
}

/// Keeps nothing.
impl Record for () {
    const KEEPS_MOVES: bool = false;
}

impl<A: Record, B: Record> Record for (A, B) {
    fn start(&mut self, state: StateId, params: &[NodeId]) {
        self.0.start(state, params);
        self.1.start(state, params);
    }

    fn shift(&mut self, edge: EdgeId, to: Concrete<'_>) {
        self.0.shift(edge, to);
        self.1.shift(edge, to);
    }

    fn reduce(&mut self, rule: RuleId, nodes: &[NodeId], to: Option<Concrete<'_>>) {
        self.0.reduce(rule, nodes, to);
        self.1.reduce(rule, nodes, to);
    }

    fn memory(&self) -> usize {
        self.0.memory() + self.1.memory()
    }
}

/// Where a rule's terminals, and then its nonterminals, stand on the stack, in the order written.
pub(crate) type Layout = Vec<u8>;

/// The layout of each rule, given the written positions of its literals in the order parsed.
pub(crate) fn layouts(grammar: &Grammar, orders: Option<&[Vec<usize>]>) -> Vec<Layout> {
    let layout = |rule: RuleId| {
        let rhs = grammar[rule].rhs();
        let written = |at: u8| orders.map_or(usize::from(at), |o| o[rule.index()][usize::from(at)]);
        let mut layout: Layout = (0..rhs.len() as u8).collect();
        layout.sort_by_key(|&at| (!grammar.is_terminal(rhs[written(at)].symbol), written(at)));
        layout
    };
    grammar.rules().map(layout).collect()
}

/// Builds the derivation.
pub(crate) struct Deriver<'a> {
    pub grammar: &'a Grammar,
    pub layouts: &'a [Layout],
    pub derivation: Derivation,
    /// The index of the edge or the step of each literal on the stack.
    values: Vec<u32>,
}

impl<'a> Deriver<'a> {
    pub fn new(grammar: &'a Grammar, layouts: &'a [Layout]) -> Self {
        Self { grammar, layouts, derivation: Derivation::default(), values: Vec::new() }
    }

    #[inline]
    pub fn push_edge(&mut self, edge: EdgeId) {
        self.values.push(edge.index() as u32);
    }
}

impl Record for Deriver<'_> {
    fn start(&mut self, _: StateId, _: &[NodeId]) {
        self.derivation.truncate(0);
        self.values.clear();
    }

    #[inline]
    fn shift(&mut self, edge: EdgeId, _: Concrete<'_>) {
        self.push_edge(edge);
    }

    #[inline(always)]
    fn reduce(&mut self, rule: RuleId, nodes: &[NodeId], _: Option<Concrete<'_>>) {
        let layout = &self.layouts[rule.index()];
        let base = self.values.len() - layout.len();
        let value = |&at: &u8| self.values[base + usize::from(at)] as usize;
        let (edges, children) = layout.split_at(self.grammar[rule].terminal_count());
        let step = self.derivation.push(
            rule,
            nodes.iter().copied(),
            edges.iter().map(value).map(EdgeId::new),
            children.iter().map(value).map(StepId::new),
        );
        self.values.truncate(base);
        self.values.push(step.index() as u32);
    }

    fn memory(&self) -> usize {
        self.derivation.memory()
    }
}
