//! The reducer of the reduction-modified parser (section 6.3 of the report).
//!
//! The report searches all paths for each reduction. Here a reduction pops one edge at a time, and
//! goes on from a vertex only once for each item. The stack is the same, and the worst case cubic
//! (as in Scott, Johnstone and Economopoulos, *BRNGLR*, 2007).

use hrg_core::{Budget, Limit};

use super::spans::Derived;
use super::stack::VertexId;
use super::{Reducer, Run};
use crate::forest::{Keep, NodeId};
use crate::ids::{ItemId, StateId, SymbolId};

enum Task {
    /// Make the empty reductions of a new vertex.
    Vertex(VertexId),
    /// Start the other reductions of a state down a new edge.
    Edge { state: StateId, below: VertexId, label: NodeId },
    /// Pop the symbol before the item's dot. `rest` derives those after it.
    Pop { vertex: VertexId, item: ItemId, rest: NodeId },
}

/// Says that a reduction of this level has come down to a vertex with this part derived.
struct Mark {
    vertex: VertexId,
    part: Derived,
    node: NodeId,
    /// The vertex's mark before this one.
    previous: u32,
}

const NO_MARK: u32 = u32::MAX;

#[derive(Default)]
pub(crate) struct RightNulled {
    tasks: Vec<Task>,
    marks: Vec<Mark>,
    /// For each vertex, its last mark.
    last_marks: Vec<u32>,
}

impl Reducer for RightNulled {
    fn close(
        &mut self,
        run: &mut Run<'_>,
        token: SymbolId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        self.last_marks.resize(run.stack.len(), NO_MARK);
        for vertex in run.stack.frontier() {
            let state = run.stack[vertex].state;
            self.tasks.push(Task::Vertex(vertex));
            let edges = run.stack.edges(vertex);
            self.tasks.extend(edges.map(|e| Task::Edge { state, below: e.below, label: e.label }));
        }
        while let Some(task) = self.tasks.pop() {
            budget.spend(self.perform(task, run, token))?;
            budget.hold(run.memory() + 4 * self.last_marks.len() + 40 * self.marks.len())?;
        }
        self.marks.drain(..).for_each(|mark| self.last_marks[mark.vertex.index()] = NO_MARK);
        Ok(())
    }
}

impl RightNulled {
    /// Returns how much work it was.
    fn perform(&mut self, task: Task, run: &mut Run<'_>, token: SymbolId) -> usize {
        let (grammar, actions, level) = (run.grammar, run.actions, run.stack.level);
        let reductions = |state| actions.all(state, token).iter().filter(|cell| cell.is_reduce());
        let mut work = 1;
        match task {
            Task::Vertex(vertex) => {
                for cell in reductions(run.stack[vertex].state).filter(|cell| cell.length() == 0) {
                    let part = Derived::Symbol(cell.lhs());
                    if self.marked(vertex, part).is_none() {
                        let node = run.spans.empty(part, level);
                        self.mark(vertex, part, node);
                        // What an empty edge would start, the vertex below has already started.
                        self.goto(run, vertex, cell.lhs(), node);
                    }
                }
            }
            Task::Edge { state, below, label } => {
                for cell in reductions(state).filter(|cell| cell.length() > 0) {
                    let rest = run.spans.empty(Derived::Rest(cell.item()), level);
                    let part = Derived::popped_to(grammar, cell.item().previous());
                    self.arrive(run, below, part, label, rest);
                }
            }
            Task::Pop { vertex, item, rest } => {
                let part = Derived::popped_to(grammar, item.previous());
                let mut next = run.stack[vertex].last_edge;
                while let Some(edge) = run.stack.edge(next) {
                    self.arrive(run, edge.below, part, edge.label, rest);
                    (next, work) = (edge.previous, work + 1);
                }
            }
        }
        work
    }

    /// A reduction has come down to `vertex`, with `part` derived as `left` and then `right`.
    #[inline(always)]
    fn arrive(
        &mut self,
        run: &mut Run<'_>,
        vertex: VertexId,
        part: Derived,
        left: NodeId,
        right: NodeId,
    ) {
        match self.marked(vertex, part) {
            Some(node) if run.spans.arena.keep == Keep::AllTrees => {
                run.spans.pack(node, left, right)
            }
            Some(_) => {}
            None => self.arrive_first(run, vertex, part, left, right),
        }
    }

    fn arrive_first(
        &mut self,
        run: &mut Run<'_>,
        vertex: VertexId,
        part: Derived,
        left: NodeId,
        right: NodeId,
    ) {
        let node = run.spans.node(part, run.stack[vertex].level, run.stack.level);
        run.spans.pack(node, left, right);
        self.mark(vertex, part, node);
        let task = match part {
            Derived::Rest(item) => Task::Pop { vertex, item, rest: node },
            Derived::Symbol(lhs) => {
                Task::Edge { state: self.goto(run, vertex, lhs, node), below: vertex, label: node }
            }
        };
        self.tasks.push(task);
    }

    fn goto(
        &mut self,
        run: &mut Run<'_>,
        below: VertexId,
        lhs: SymbolId,
        label: NodeId,
    ) -> StateId {
        let state = run.actions.goto(run.stack[below].state, lhs);
        let (vertex, is_new) = run.stack.vertex(state);
        run.stack.link(vertex, below, label);
        if is_new {
            self.last_marks.push(NO_MARK);
            self.tasks.push(Task::Vertex(vertex));
        }
        state
    }

    #[inline]
    fn marked(&self, vertex: VertexId, part: Derived) -> Option<NodeId> {
        let mut mark = self.marks.get(self.last_marks[vertex.index()] as usize)?;
        while mark.part != part {
            mark = self.marks.get(mark.previous as usize)?;
        }
        Some(mark.node)
    }

    fn mark(&mut self, vertex: VertexId, part: Derived, node: NodeId) {
        let previous =
            std::mem::replace(&mut self.last_marks[vertex.index()], self.marks.len() as u32);
        self.marks.push(Mark { vertex, part, node, previous });
    }
}
