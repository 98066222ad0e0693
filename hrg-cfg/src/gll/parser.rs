//! Descriptors, and the graph of calls.

use hrg_core::{Budget, Limit, id};
use smallvec::SmallVec;

use super::RecursiveAutomaton;
use super::input::Input;
use super::memo::Memo;
use crate::automaton::Matches;
use crate::forest::{Arena, Keep, NodeId};
use crate::grammar::TerminalSet;
use crate::ids::{Position, SymbolId};
use crate::stats::Stats;

id! {
    CallId(u32)
}

/// A node of the stack: a nonterminal that is parsed from a position.
struct Call {
    symbol: SymbolId,
    start: Position,
    /// Its slot in the memo for having returned. Those for its states follow.
    base: u32,
    callers: SmallVec<[Point; 1]>,
    returns: SmallVec<[(Position, NodeId); 1]>,
}

/// A state in a call, with the forest node of the children so far.
#[derive(Clone, Copy)]
struct Point {
    call: CallId,
    slot: u32,
    node: NodeId,
}

#[derive(Clone, Copy)]
struct Known {
    node: NodeId,
    /// The paper does not count a descriptor that only a token leads to.
    is_counted: bool,
}

pub(super) struct Gll<'a, I> {
    automaton: &'a RecursiveAutomaton<'a>,
    input: &'a I,
    arena: Arena,
    calls: Vec<Call>,
    called: Memo<CallId>,
    known: Memo<Known>,
    slots: usize,
    descriptors: Vec<(Point, Position)>,
    /// Where tokens lead. They wait for the next round, so a string is read from left to right.
    scans: Vec<(Point, Position, NodeId)>,
    /// The descriptors of the last round.
    round: Vec<Point>,
    /// How many rounds came before it.
    pub rounds: usize,
    /// How many of the calls are those of the start symbol at the starts.
    roots: usize,
    counted: usize,
    links: usize,
}

impl<'a, I: Input> Gll<'a, I> {
    pub fn run(
        automaton: &'a RecursiveAutomaton<'a>,
        input: &'a I,
        starts: &[Position],
        keep: Keep,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let mut parser = Self {
            automaton,
            input,
            arena: Arena::new(keep),
            calls: Vec::new(),
            called: Memo::new(I::IS_STRING),
            known: Memo::new(I::IS_STRING),
            slots: 0,
            descriptors: Vec::new(),
            scans: Vec::new(),
            round: Vec::new(),
            rounds: 0,
            roots: starts.len(),
            counted: 0,
            links: 0,
        };
        starts.iter().for_each(|&start| _ = parser.call(automaton.grammar.start, start));
        loop {
            while let Some((point, position)) = parser.descriptors.pop() {
                budget.spend(parser.process(point, position))?;
                budget.hold(parser.memory())?;
            }
            if parser.scans.is_empty() {
                return Ok(parser);
            }
            parser.round.clear();
            parser.rounds += 1;
            while let Some((point, position, leaf)) = parser.scans.pop() {
                parser.add(point, position, leaf, false);
            }
        }
    }

    /// Returns how much work it was.
    fn process(&mut self, point: Point, position: Position) -> usize {
        let (grammar, input) = (self.automaton.grammar, self.input);
        let (state, mut work) = (self.state(point), 1);
        let Call { symbol, base, .. } = self.calls[point.call.index()];
        let moved = |to: Position| Point { slot: base + 1 + to.index() as u32, ..point };
        self.round.push(point);
        for (token, end) in input.arcs(position) {
            work += 1;
            for to in state.arcs_on(token) {
                self.scans.push((moved(to), end, self.arena.node(Some(token), position, end)));
            }
        }
        for &(callee, to) in state.arcs.iter().rev().take_while(|arc| !grammar.is_terminal(arc.0)) {
            if grammar.is_nullable(callee)
                || input.goes_on_with(position, &grammar.analysis.first[callee.index()])
            {
                let callee = self.call(callee, position).index();
                self.calls[callee].callers.push(moved(to));
                self.links += 1;
                for at in 0..self.calls[callee].returns.len() {
                    let (end, child) = self.calls[callee].returns[at];
                    self.add(moved(to), end, child, true);
                    work += 1;
                }
            }
        }
        if state.accepts.is_some()
            && input.goes_on_with(position, &grammar.analysis.follow[symbol.index()])
        {
            work += self.finish(point, position);
        }
        work
    }

    fn call(&mut self, symbol: SymbolId, start: Position) -> CallId {
        self.called.get(symbol.index(), start).unwrap_or_else(|| {
            let (call, base) = (CallId::new(self.calls.len()), self.slots as u32);
            self.calls.push(Call {
                symbol,
                start,
                base,
                callers: SmallVec::new(),
                returns: SmallVec::new(),
            });
            self.called.set(symbol.index(), start, call);
            self.slots += 1 + self.automaton.of(symbol).len();
            self.add(Point { call, slot: base + 1, node: NodeId::NONE }, start, NodeId::NONE, true);
            call
        })
    }

    /// Returns from a call to all its callers, and tells how many they are.
    fn finish(&mut self, point: Point, end: Position) -> usize {
        let call = &mut self.calls[point.call.index()];
        if let Some(known) = self.known.get(call.base as usize, end) {
            self.arena.pack(known.node, point.node, NodeId::NONE);
            return 0;
        }
        let node = self.arena.node(Some(call.symbol), call.start, end);
        self.arena.pack(node, point.node, NodeId::NONE);
        self.known.set(call.base as usize, end, Known { node, is_counted: false });
        if I::IS_STRING {
            call.returns.clear();
        } else {
            self.links += 1;
        }
        call.returns.push((end, node));
        let callers = std::mem::take(&mut call.callers);
        callers.iter().for_each(|&caller| self.add(caller, end, node, true));
        let count = callers.len();
        self.calls[point.call.index()].callers = callers;
        count
    }

    /// Comes to a point at a position, with `child` after the point's own children.
    #[inline(always)]
    fn add(&mut self, point: Point, position: Position, child: NodeId, counts: bool) {
        match self.known.get(point.slot as usize, position) {
            Some(known) if known.is_counted && self.arena.keep != Keep::AllTrees => {}
            known => self.record(point, position, child, known, counts),
        }
    }

    fn record(
        &mut self,
        point: Point,
        position: Position,
        child: NodeId,
        known: Option<Known>,
        counts: bool,
    ) {
        let Known { node, is_counted } = known.unwrap_or_else(|| {
            let node = self.arena.node(None, self.calls[point.call.index()].start, position);
            self.descriptors.push((Point { node, ..point }, position));
            Known { node, is_counted: false }
        });
        self.arena.pack(node, point.node, child);
        if !is_counted {
            self.known.set(point.slot as usize, position, Known { node, is_counted: counts });
            self.counted += usize::from(counts);
        }
    }

    fn state(&self, point: Point) -> &'a crate::fsa::State {
        let call = &self.calls[point.call.index()];
        &self.automaton.of(call.symbol).states[(point.slot - call.base - 1) as usize]
    }

    fn memory(&self) -> usize {
        let waiting = self.descriptors.len() + self.scans.len() + self.round.len();
        let stack = size_of_val(&self.calls[..]) + 20 * (self.links + waiting) + self.slots;
        self.arena.memory() + self.called.memory() + self.known.memory() + stack
    }

    fn found(&self) -> impl Iterator<Item = (Position, Position, NodeId)> {
        let roots = self.calls[..self.roots].iter();
        let returns =
            roots.flat_map(|call| call.returns.iter().map(|&(end, node)| (call.start, end, node)));
        returns.filter(|found| self.input.is_final(found.1))
    }

    /// The tokens that the last round could read, and the end if it could stop.
    pub fn expected(&self) -> TerminalSet {
        let grammar = self.automaton.grammar;
        let mut tokens = grammar.no_terminals();
        let symbols = self.round.iter().flat_map(|&point| &self.state(point).arcs).map(|arc| arc.0);
        tokens.extend(symbols.filter(|&symbol| grammar.is_terminal(symbol)).map(SymbolId::index));
        tokens.set(SymbolId::END.index(), self.found().next().is_some());
        tokens
    }

    pub fn into_matches(mut self) -> Matches {
        // Callers that differ only in their children are one edge.
        let edges = self.calls.iter_mut().map(|call| {
            call.callers.sort_unstable_by_key(|caller| caller.slot);
            call.callers.chunk_by(|a, b| a.slot == b.slot).count()
        });
        let stats = Stats::Gll {
            stack_edges: edges.sum(),
            descriptors: self.counted,
            stack_nodes: self.calls.len(),
        };
        Matches { found: self.found().collect(), arena: self.arena, stats }
    }
}
