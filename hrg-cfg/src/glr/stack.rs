//! The graph-structured stack of a string. The report's symbol nodes are the labels of its edges.

use hrg_core::id;

use crate::forest::NodeId;
use crate::ids::{Position, StateId, SymbolId};
use crate::lr::{Actions, Cell};
use crate::stats::Stats;

id! {
    /// A state node.
    pub(super) VertexId(u32)
}
id! {
    pub(super) EdgeId(u32)
}

impl EdgeId {
    const NONE: Self = Self::new(u32::MAX as usize);
}

/// From this vertex into this state.
pub(super) type Shift = (VertexId, StateId);

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub state: StateId,
    pub level: Position,
    pub last_edge: EdgeId,
}

/// An edge towards the bottom of the stack.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub below: VertexId,
    pub label: NodeId,
    pub previous: EdgeId,
}

pub(super) struct Stack {
    vertices: Vec<Vertex>,
    edges: Vec<Edge>,
    pub level: Position,
    /// How many vertices and edges the earlier levels have.
    earlier: (usize, usize),
    /// For each state, the last vertex that had it.
    by_state: Vec<VertexId>,
    /// How many vertices, and how many edges, were made by shifts.
    shifted: (usize, usize),
}

impl Stack {
    pub fn new(states: usize) -> Self {
        Self {
            vertices: Vec::new(),
            edges: Vec::new(),
            level: Position::START,
            earlier: (0, 0),
            by_state: vec![VertexId::new(0); states],
            shifted: (0, 0),
        }
    }

    pub fn len(&self) -> usize {
        self.vertices.len()
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.vertices[..]) + size_of_val(&self.edges[..])
    }

    /// Starts a level with what `shifts` lead to, or the first with the start state.
    pub fn open_level(&mut self, level: usize, shifts: &[Shift], leaf: NodeId) {
        (self.level, self.earlier) = (Position::new(level), (self.len(), self.edges.len()));
        if shifts.is_empty() {
            self.vertex(StateId::START);
        }
        for &(below, state) in shifts {
            let (vertex, is_new) = self.vertex(state);
            self.link(vertex, below, leaf);
            self.shifted = (self.shifted.0 + usize::from(is_new), self.shifted.1 + 1);
        }
    }

    /// Removes the current level. No edge of an earlier one leads into it.
    pub fn drop_level(&mut self) {
        self.vertices.truncate(self.earlier.0);
        self.edges.truncate(self.earlier.1);
    }

    /// The vertices of the current level.
    pub fn frontier(&self) -> impl Iterator<Item = VertexId> + use<> {
        (self.earlier.0..self.len()).map(VertexId::new)
    }

    /// The vertex of the current level with this state, and whether it is new.
    #[inline]
    pub fn vertex(&mut self, state: StateId) -> (VertexId, bool) {
        let last = self.by_state[state.index()];
        if (self.earlier.0..self.len()).contains(&last.index()) && self[last].state == state {
            return (last, false);
        }
        self.by_state[state.index()] = self.add_vertex(state, self.level);
        (self.by_state[state.index()], true)
    }

    #[inline]
    pub fn add_vertex(&mut self, state: StateId, level: Position) -> VertexId {
        self.vertices.push(Vertex { state, level, last_edge: EdgeId::NONE });
        VertexId::new(self.len() - 1)
    }

    #[inline]
    pub fn link(&mut self, above: VertexId, below: VertexId, label: NodeId) {
        let id = EdgeId::new(self.edges.len());
        let previous = std::mem::replace(&mut self.vertices[above.index()].last_edge, id);
        self.edges.push(Edge { below, label, previous });
    }

    /// An edge; `None` past the first of a vertex.
    #[inline]
    pub fn edge(&self, id: EdgeId) -> Option<Edge> {
        self.edges.get(id.index()).copied()
    }

    pub fn edges(&self, vertex: VertexId) -> impl Iterator<Item = Edge> {
        std::iter::successors(self.edge(self[vertex].last_edge), |last| self.edge(last.previous))
    }

    pub fn shifts(&self, actions: &Actions, token: SymbolId) -> impl Iterator<Item = Shift> {
        self.frontier().filter_map(move |vertex| {
            let cell = actions.all(self[vertex].state, token).first()?;
            cell.is_shift().then(|| (vertex, cell.state()))
        })
    }

    /// The label of the start symbol, if the current level accepts.
    pub fn accepted(&self, actions: &Actions, token: SymbolId) -> Option<NodeId> {
        let accepts =
            |&vertex: &VertexId| actions.all(self[vertex].state, token).contains(&Cell::ACCEPT);
        let vertex = (token == SymbolId::END).then(|| self.frontier().find(accepts))??;
        Some(self.edges(vertex).next()?.label)
    }

    /// Counts as the report does: the shifts into a state share one symbol node, and each
    /// reduction's edge has its own.
    pub fn stats(&self, levels: usize) -> Stats {
        let (shift_nodes, shifts) = self.shifted;
        let reduce_nodes = self.edges.len() - shifts;
        let edges = shift_nodes + shifts + 2 * reduce_nodes;
        Stats::Glr { levels, state_nodes: self.len(), shift_nodes, reduce_nodes, edges }
    }
}

impl std::ops::Index<VertexId> for Stack {
    type Output = Vertex;

    #[inline]
    fn index(&self, vertex: VertexId) -> &Vertex {
        &self.vertices[vertex.index()]
    }
}
