//! Forest nodes for LR reductions, found again by what they derive and where.

use hashbrown::{HashMap, HashSet};

use crate::forest::{Arena, Keep, NodeId};
use crate::grammar::Grammar;
use crate::ids::{ItemId, Position, SymbolId};

/// What a node derives.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Derived {
    Symbol(SymbolId),
    /// The symbols after an item's dot.
    Rest(ItemId),
}

pub(super) struct Spans<'g> {
    grammar: &'g Grammar,
    pub arena: Arena,
    nodes: HashMap<(Derived, Position, Position), NodeId>,
    /// Apart from the others, since a cycle of an automaton also ends where it starts.
    empty: HashMap<(Derived, Position), NodeId>,
    /// Vertices with different states can lead to the same pack.
    packs: HashSet<[NodeId; 3]>,
}

impl<'g> Spans<'g> {
    pub fn new(grammar: &'g Grammar, keep: Keep) -> Self {
        let (nodes, empty, packs) = Default::default();
        Self { grammar, arena: Arena::new(keep), nodes, empty, packs }
    }

    pub fn memory(&self) -> usize {
        let entries = self.nodes.capacity() + self.empty.capacity() + self.packs.capacity();
        self.arena.memory() + 24 * entries
    }

    /// Forgets where the nodes so far are, once a string's parser has moved past their end.
    #[inline]
    pub fn forget(&mut self) {
        if self.nodes.is_empty() && self.empty.is_empty() {
            return;
        }
        // Clearing takes time for the capacity, which one busy level may have left behind.
        self.nodes.shrink_to(4 * self.nodes.len() + 16);
        self.empty.shrink_to(4 * self.empty.len() + 16);
        self.packs.shrink_to(4 * self.packs.len() + 16);
        self.nodes.clear();
        self.empty.clear();
        self.packs.clear();
    }

    /// A new leaf for the token of a string at this index.
    pub fn leaf(&mut self, token: SymbolId, at: usize) -> NodeId {
        self.arena.node(Some(token), Position::new(at), Position::new(at + 1))
    }

    /// The node for the derivations of at least one token.
    #[inline]
    pub fn node(&mut self, part: Derived, start: Position, end: Position) -> NodeId {
        if self.arena.keep == Keep::Nothing {
            return NodeId::NONE;
        }
        *self
            .nodes
            .entry((part, start, end))
            .or_insert_with(|| self.arena.node(part.symbol(), start, end))
    }

    #[inline]
    pub fn pack(&mut self, parent: NodeId, left: NodeId, right: NodeId) {
        if self.arena.keep != Keep::AllTrees || self.packs.insert([parent, left, right]) {
            self.arena.pack(parent, left, right);
        }
    }

    /// The node for the derivations of the empty string. It gives a right-nulled reduction the
    /// children that the stack lacks.
    #[inline]
    pub fn empty(&mut self, part: Derived, at: Position) -> NodeId {
        if self.arena.keep == Keep::Nothing { NodeId::NONE } else { self.build_empty(part, at) }
    }

    fn build_empty(&mut self, part: Derived, at: Position) -> NodeId {
        let (grammar, mut unpacked) = (self.grammar, Vec::new());
        let top = self.find_empty(part, at, &mut unpacked);
        while let Some((part, node)) = unpacked.pop() {
            match part {
                Derived::Rest(item) => {
                    let left =
                        self.find_empty(Derived::Symbol(grammar.rest(item)[0]), at, &mut unpacked);
                    let right = self.find_empty(Derived::Rest(item.next()), at, &mut unpacked);
                    self.arena.pack(node, left, right);
                }
                Derived::Symbol(symbol) => {
                    // A single tree must not take a way that leads back to this node.
                    let shortest = [grammar.shortest_production(symbol)];
                    let all = self.arena.keep == Keep::AllTrees;
                    for &id in if all { grammar.productions_of(symbol) } else { &shortest } {
                        let item = grammar[id].first_item;
                        if grammar.is_rest_nullable(item) && grammar[id].original == id {
                            let children = self.find_empty(Derived::Rest(item), at, &mut unpacked);
                            self.arena.pack(node, children, NodeId::NONE);
                        }
                    }
                }
            }
        }
        top
    }

    fn find_empty(
        &mut self,
        part: Derived,
        at: Position,
        unpacked: &mut Vec<(Derived, NodeId)>,
    ) -> NodeId {
        if matches!(part, Derived::Rest(item) if self.grammar.after_dot(item).is_none()) {
            return NodeId::NONE;
        }
        *self.empty.entry((part, at)).or_insert_with(|| {
            let node = self.arena.node(part.symbol(), at, at);
            unpacked.push((part, node));
            node
        })
    }
}

impl Derived {
    /// What a reduction derives once it has popped back to this item.
    #[inline]
    pub fn popped_to(grammar: &Grammar, item: ItemId) -> Self {
        if grammar.dot(item) == 0 { Self::Symbol(grammar.lhs_of(item)) } else { Self::Rest(item) }
    }

    pub fn symbol(self) -> Option<SymbolId> {
        match self {
            Self::Symbol(symbol) => Some(symbol),
            Self::Rest(_) => None,
        }
    }
}
