//! Follows a graph through its edits, with a balanced decomposition of which an edit redoes one path.

use hrg_core::{Budget, EdgeId, Grammar, Limit, NodeId, SymbolId};
use smallvec::SmallVec;

use super::automaton::{Access, Automaton};
use super::distinct;
use super::pieces::{Order, Origin, PieceId, Pieces};

/// What the automaton may do in all, at least and at most, before a fresh parse is the better way.
const WORK: (usize, usize) = (300_000, 30_000_000);
/// Between those, for each edge. A larger graph has more forms, and takes longer to parse afresh.
const WORK_AN_EDGE: usize = 500;

#[derive(Clone, Debug)]
struct Edge {
    terminal: SymbolId,
    nodes: SmallVec<[NodeId; 4]>,
    /// For each distinct node, the place of this edge among that node's.
    places: SmallVec<[u32; 4]>,
    piece: PieceId,
}

/// Folds one graph through its edits, and looks only at what they change.
///
/// The caller chooses the ids. They are dense, and that of something removed is used again. Each
/// edge is directed, and is one that some rule can make.
#[derive(Debug)]
pub struct LiveFolding {
    grammar: Grammar,
    /// All that the graph has had.
    terminals: Vec<SymbolId>,
    edges: Vec<Option<Edge>>,
    edge_count: usize,
    /// The edges of each node.
    incident: Vec<SmallVec<[EdgeId; 4]>>,
    bare_nodes: usize,
    /// Each is made anew when an answer needs it.
    automaton: Option<Automaton>,
    pieces: Option<Pieces>,
}

impl LiveFolding {
    /// Starts from the empty graph.
    pub fn new(grammar: &Grammar) -> Self {
        let (terminals, edges, incident) = Default::default();
        let grammar = grammar.clone();
        Self {
            grammar,
            terminals,
            edges,
            edge_count: 0,
            incident,
            bare_nodes: 0,
            automaton: None,
            pieces: None,
        }
    }

    /// The piece of some edge at a node.
    fn piece_at(&self, node: NodeId) -> Option<PieceId> {
        Some(self.edges[self.incident[node.index()].first()?.index()].as_ref()?.piece)
    }

    /// One piece for each edge.
    fn start_over(&mut self) -> Option<Pieces> {
        if self.automaton.is_none() {
            self.automaton = Automaton::new(&self.grammar, &self.terminals);
        }
        let automaton = self.automaton.as_mut()?;
        // A path can be balanced only if a piece may be open at both ends.
        let order = Order::Lowest { width: automaton.rules().widest.max(2) };
        let mut pieces = Pieces::new(order, automaton, self.incident.len(), self.edge_count);
        for (id, edge) in EdgeId::first(self.edges.len()).zip(&mut self.edges) {
            if let Some(edge) = edge {
                let state = automaton.single(edge.terminal, &edge.nodes, false)?;
                edge.piece = pieces.push_edge(id, state, &distinct(&edge.nodes));
            }
        }
        Some(pieces)
    }

    /// Gives up the pieces once most of them are dissolved. Making them anew costs no more than
    /// the edits that it took to get there.
    fn collect_garbage(&mut self) {
        self.pieces.take_if(|pieces| pieces.len() > 4 * self.edge_count + 1000);
    }

    /// Adds a node.
    pub fn add_node(&mut self, node: NodeId) {
        self.incident.resize(self.incident.len().max(node.index() + 1), SmallVec::new());
        self.pieces.iter_mut().for_each(|pieces| pieces.make_room(node.index() + 1));
        self.bare_nodes += 1;
    }

    /// Removes a node that has no edge.
    pub fn remove_node(&mut self) {
        self.bare_nodes -= 1;
    }

    /// Adds an edge.
    pub fn add_edge(&mut self, id: EdgeId, terminal: SymbolId, nodes: &[NodeId]) {
        if let Err(at) = self.terminals.binary_search(&terminal) {
            self.terminals.insert(at, terminal);
            (self.automaton, self.pieces) = (None, None);
        }
        let (mut piece, mut places, ends) = (PieceId::new(0), SmallVec::new(), distinct(nodes));
        let state = self.automaton.as_mut().and_then(|it| it.single(terminal, nodes, false));
        if let Some((mut pieces, state)) = self.pieces.take().zip(state) {
            for &node in &*ends {
                self.piece_at(node).into_iter().for_each(|piece| pieces.reopen(node, piece));
            }
            piece = pieces.push_edge(id, state, &ends);
            self.pieces = Some(pieces);
        }
        for &node in &*ends {
            let incident = &mut self.incident[node.index()];
            self.bare_nodes -= usize::from(incident.is_empty());
            places.push(incident.len() as u32);
            incident.push(id);
        }
        self.edges.resize(self.edges.len().max(id.index() + 1), None);
        self.edges[id.index()] = Some(Edge { terminal, nodes: nodes.into(), places, piece });
        self.edge_count += 1;
        self.collect_garbage();
    }

    /// Removes an edge.
    pub fn remove_edge(&mut self, id: EdgeId) {
        let Some(edge) = self.edges[id.index()].take() else { return };
        self.edge_count -= 1;
        let ends = distinct(&edge.nodes);
        for (&node, &place) in ends.iter().zip(&edge.places) {
            let incident = &mut self.incident[node.index()];
            incident.swap_remove(place as usize);
            self.bare_nodes += usize::from(incident.is_empty());
            let moved = incident.get(place as usize).and_then(|id| self.edges[id.index()].as_mut());
            if let Some(moved) = moved {
                let at = distinct(&moved.nodes).iter().position(|&other| other == node);
                at.into_iter().for_each(|at| moved.places[at] = place);
            }
        }
        if let Some(mut pieces) = self.pieces.take() {
            pieces.remove(edge.piece);
            for &node in &*ends {
                self.piece_at(node).into_iter().for_each(|piece| pieces.release(node, piece));
            }
            self.pieces = Some(pieces);
        }
        self.collect_garbage();
    }

    /// Whether the rules derive the graph as it is now, or `None` if that takes a fresh parse.
    /// After a failure it can be edited and asked again.
    pub fn is_member(&mut self, budget: &mut Budget) -> Result<Option<bool>, Limit> {
        let allowed = (WORK.0 + WORK_AN_EDGE * self.edge_count).min(WORK.1);
        let work = allowed.saturating_sub(self.automaton.as_ref().map_or(0, Automaton::work));
        if self.bare_nodes > 0 || work == 0 {
            return Ok(None);
        }
        if self.pieces.is_none() {
            self.pieces = self.start_over();
        }
        let (Some(pieces), Some(automaton)) = (&mut self.pieces, &mut self.automaton) else {
            return Ok(None);
        };
        pieces.reduce(&mut Access::Learning(automaton), work, budget)?;
        budget.hold(pieces.memory() + automaton.memory())?;
        if !pieces.knots().is_empty() {
            return Ok(Some(false));
        }
        let whole = pieces.whole().map(|piece| automaton.is_accepting(pieces[piece].state));
        Ok(whole.flatten())
    }

    /// After the answer `false`, a few edges that do not parse.
    pub fn suspects(&self) -> Vec<EdgeId> {
        let Some(pieces) = &self.pieces else { return Vec::new() };
        let lowest = |mut piece: PieceId| loop {
            match pieces[piece].origin() {
                Origin::Edge(edge) => break edge,
                Origin::Join(_) => piece = pieces.lowest_part(piece),
            }
        };
        let parts =
            pieces.knots().iter().take(hrg_core::HANDFUL).flat_map(|&knot| pieces.parts(knot));
        parts.copied().map(lowest).collect()
    }
}
