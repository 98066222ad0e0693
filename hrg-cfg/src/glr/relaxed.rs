//! The right-nulled parser on a finite automaton: Verbitskaia, Grigorev and Avdyukhin, *Relaxed
//! Parsing of Regular Approximations of String-Embedded Languages*.
//!
//! A cycle can give any vertex a new edge at any time, so each keeps the reductions that have
//! passed through it. Unlike in the paper, they pass one edge at a time, and an edge that derives
//! the empty string stays apart from one that goes round a cycle.

use hashbrown::{HashMap, HashSet};
use hrg_core::{Budget, Limit};

use super::spans::{Derived, Spans};
use super::stack::VertexId;
use crate::automaton::{Automaton, Matches};
use crate::forest::{Keep, NodeId};
use crate::grammar::Grammar;
use crate::ids::{ItemId, Position, ProductionId, StateId, SymbolId};
use crate::lr::{Actions, Cell};
use crate::stats::Stats;

struct Vertex {
    state: StateId,
    level: Position,
    /// Its reductions on any token that can come next.
    reductions: Vec<Cell>,
    edges: Vec<Edge>,
    passing: Vec<Passing>,
}

#[derive(Clone, Copy)]
struct Edge {
    below: VertexId,
    label: NodeId,
}

/// A reduction that began at `end`, and has yet to pop what is before the item's dot.
#[derive(Clone, Copy)]
struct Passing {
    item: ItemId,
    end: Position,
    rest: NodeId,
}

enum Task {
    Vertex(VertexId),
    Edge { above: VertexId, edge: Edge, is_empty: bool },
    Pass(VertexId, Passing),
}

struct Relaxed<'a> {
    grammar: &'a Grammar,
    actions: &'a Actions,
    input: &'a Automaton,
    spans: Spans<'a>,
    vertices: Vec<Vertex>,
    by_place: HashMap<(Position, StateId), VertexId>,
    /// The node of each part that reductions have derived from a vertex to a position.
    arrived: HashMap<(VertexId, Derived, Position), NodeId>,
    tasks: Vec<Task>,
    edge_count: usize,
}

pub(crate) fn relaxed(
    grammar: &Grammar,
    actions: &Actions,
    input: &Automaton,
    keep: Keep,
    budget: &mut Budget,
) -> Result<Matches, Limit> {
    let spans = Spans::new(grammar, keep);
    let (vertices, by_place, arrived, tasks, edge_count) = Default::default();
    let mut parser =
        Relaxed { grammar, actions, input, spans, vertices, by_place, arrived, tasks, edge_count };
    input.starts.iter().for_each(|&start| _ = parser.vertex(start, StateId::START));
    while let Some(task) = parser.tasks.pop() {
        budget.spend(parser.perform(task))?;
        let entries = 6 * parser.vertices.len()
            + parser.arrived.capacity()
            + parser.edge_count
            + parser.tasks.len();
        budget.hold(parser.spans.memory() + 28 * entries)?;
    }
    let accepting = actions.goto(StateId::START, grammar[ProductionId::START].rhs[0]);
    let ends = parser.vertices.iter().filter(|v| v.state == accepting && input.is_final(v.level));
    let found = ends.flat_map(|end| {
        end.edges
            .iter()
            .map(|edge| (parser.vertices[edge.below.index()].level, end.level, edge.label))
    });
    let stats = Stats::Relaxed { state_nodes: parser.vertices.len(), edges: parser.edge_count };
    Ok(Matches { found: found.collect(), arena: parser.spans.arena, stats })
}

impl Relaxed<'_> {
    /// Returns how much work it was. An edge and a reduction meet when the later of them is added.
    fn perform(&mut self, task: Task) -> usize {
        match task {
            Task::Vertex(id) => self.start(id),
            Task::Edge { above, edge, is_empty } => {
                let (vertex, mut work) = (above.index(), 1);
                self.vertices[vertex].edges.push(edge);
                for at in 0..self.vertices[vertex].passing.len() {
                    self.pop(self.vertices[vertex].passing[at], edge);
                    work += 1;
                }
                for at in (0..self.vertices[vertex].reductions.len()).filter(|_| !is_empty) {
                    let (cell, end) =
                        (self.vertices[vertex].reductions[at], self.vertices[vertex].level);
                    let rest = self.spans.empty(Derived::Rest(cell.item()), end);
                    self.pop(Passing { item: cell.item(), end, rest }, edge);
                }
                work
            }
            Task::Pass(id, passing) => {
                self.vertices[id.index()].passing.push(passing);
                let count = self.vertices[id.index()].edges.len();
                (0..count).for_each(|at| self.pop(passing, self.vertices[id.index()].edges[at]));
                count
            }
        }
    }

    /// Makes the shifts and the empty reductions of a new vertex.
    fn start(&mut self, id: VertexId) -> usize {
        let (state, level) = (self.vertices[id.index()].state, self.vertices[id.index()].level);
        let arcs = &self.input.fsa[level].arcs;
        for &(token, end) in arcs {
            if self.actions.all(state, token).first().is_some_and(|cell| cell.is_shift()) {
                let leaf = self.spans.node(Derived::Symbol(token), level, end);
                self.push(id, token, end, leaf, false);
            }
        }
        let mut emptied = HashSet::new();
        for cell in self.reductions(state, level) {
            if cell.length() == 0 && emptied.insert(cell.lhs()) {
                let node = self.spans.empty(Derived::Symbol(cell.lhs()), level);
                self.push(id, cell.lhs(), level, node, true);
            }
        }
        arcs.len()
    }

    fn pop(&mut self, Passing { item, end, rest }: Passing, Edge { below, label }: Edge) {
        let part = Derived::popped_to(self.grammar, item.previous());
        let (start, known) = (self.vertices[below.index()].level, self.arrived.len());
        let node = *self
            .arrived
            .entry((below, part, end))
            .or_insert_with(|| self.spans.node(part, start, end));
        self.spans.pack(node, label, rest);
        match part {
            _ if self.arrived.len() == known => {}
            Derived::Rest(item) => {
                self.tasks.push(Task::Pass(below, Passing { item, end, rest: node }))
            }
            Derived::Symbol(lhs) => self.push(below, lhs, end, node, false),
        }
    }

    fn push(
        &mut self,
        below: VertexId,
        symbol: SymbolId,
        end: Position,
        label: NodeId,
        is_empty: bool,
    ) {
        let state = self.actions.all(self.vertices[below.index()].state, symbol)[0].state();
        let above = self.vertex(end, state);
        self.tasks.push(Task::Edge { above, edge: Edge { below, label }, is_empty });
        self.edge_count += 1;
    }

    fn vertex(&mut self, level: Position, state: StateId) -> VertexId {
        let next = VertexId::new(self.vertices.len());
        let id = *self.by_place.entry((level, state)).or_insert(next);
        if id == next {
            let mut reductions = self.reductions(state, level);
            reductions.retain(|cell| cell.length() > 0);
            self.vertices.push(Vertex {
                state,
                level,
                reductions,
                edges: Vec::new(),
                passing: Vec::new(),
            });
            self.tasks.push(Task::Vertex(id));
        }
        id
    }

    fn reductions(&self, state: StateId, level: Position) -> Vec<Cell> {
        let cells =
            self.input.lookaheads(level).iter().flat_map(|&token| self.actions.all(state, token));
        let mut cells: Vec<_> = cells.copied().filter(|cell| cell.is_reduce()).collect();
        cells.sort_unstable();
        cells.dedup();
        cells
    }
}
