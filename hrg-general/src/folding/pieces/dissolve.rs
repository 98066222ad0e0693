//! Undoes the joins that an edit touches: those on one path to the root of the decomposition.

use hrg_core::NodeId;

use super::{Node, PieceId, Pieces, Status};

impl Pieces {
    pub fn make_room(&mut self, nodes: usize) {
        self.nodes.resize(nodes.max(self.nodes.len()), Node::default());
    }

    /// Opens a node, if it is closed, given the piece of one of its edges.
    pub fn reopen(&mut self, node: NodeId, mut piece: PieceId) {
        if self.nodes[node.index()].degree > 0 {
            return;
        }
        while let Some(whole) = self.whole_of(piece) {
            if !self.open_nodes(whole).contains(&node) {
                break;
            }
            piece = whole;
        }
        self.expose(piece);
    }

    /// Takes the piece of an edge away.
    pub fn remove(&mut self, piece: PieceId) {
        self.expose(piece);
        self.dissolve(piece);
    }

    /// After an edge at a node has gone, given the piece of another there. Folds count on an open
    /// node to have an edge outside, so the node must be closed where its edges first meet.
    pub fn release(&mut self, node: NodeId, piece: PieceId) {
        let mut path = self.path(piece);
        while self.nodes[node.index()].degree == 1
            && let Some(whole) = path.pop()
        {
            self.dissolve(whole);
        }
        self.schedule.touch(node, &mut self.nodes[node.index()]);
    }

    /// The pieces that this one is part of, the outermost last.
    fn path(&self, piece: PieceId) -> Vec<PieceId> {
        std::iter::successors(self.whole_of(piece), |&part| self.whole_of(part)).collect()
    }

    fn whole_of(&self, part: PieceId) -> Option<PieceId> {
        (self[part].status == Status::Joined).then_some(self[part].whole)
    }

    /// Dissolves all that a piece is part of.
    fn expose(&mut self, piece: PieceId) {
        self.path(piece).into_iter().rev().for_each(|whole| self.dissolve(whole));
    }

    /// Puts the parts of an outermost piece in its place.
    fn dissolve(&mut self, id: PieceId) {
        if self[id].status == Status::Knot {
            self.knots.retain(|&knot| knot != id);
        }
        self.withdraw(id, Status::Dissolved);
        for at in 0..self.parts(id).len() {
            let part = self.parts(id)[at];
            self.pieces[part.index()].status = Status::New;
            self.outermost += 1;
            self.schedule.push_piece(part, self[part].height);
            for open in self.pieces[part.index()].open_nodes(&self.apart) {
                let node = &mut self.nodes[open.index()];
                node.degree += 1;
                node.priority = None;
                node.pieces.retain(|listed| *listed != part);
            }
        }
    }
}
