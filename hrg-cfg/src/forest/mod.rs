//! The shared packed parse forest that every general parser builds.

mod ambiguity;
mod arena;
mod count;
mod picture;
mod strings;
mod trees;

pub use ambiguity::Ambiguity;
pub(crate) use arena::{Arena, Keep, NodeId};
pub use hrg_core::Count;
use hrg_core::{Budget, Limit};
pub use picture::{Shape, ShapeKind};

use crate::grammar::Grammar;
use crate::ids::{Position, SymbolId};

/// All the trees of a string, or of all the valid strings of an automaton, with their common parts
/// shared. It is finite even where they are not.
///
/// ```
/// use hrg_cfg::{Engine, Grammar, Parser, Split};
///
/// let limits = Default::default();
/// let grammar = Grammar::from_ebnf("S ::= S S | b ;")?;
/// let tokens = grammar.tokens("b b b b", Split::Words, &limits)?;
/// let forest = Parser::new(&grammar, Engine::Glr, &limits)?.forest(&tokens, &limits)?;
/// assert_eq!(forest.count(&limits)?.to_string(), "5");
/// assert!(forest.trees(&limits).all(|tree| tree.is_ok_and(|t| t.derives(&grammar, &tokens))));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Forest<'g> {
    grammar: &'g Grammar,
    arena: Arena,
    root: NodeId,
    /// The nodes below the root, each after its children unless they form a cycle.
    postorder: Vec<NodeId>,
    is_cyclic: bool,
}

impl<'g> Forest<'g> {
    pub(crate) fn new(
        grammar: &'g Grammar,
        arena: Arena,
        root: NodeId,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        #[derive(Clone, Copy, PartialEq)]
        enum Visit {
            Not,
            Open,
            Done,
        }
        let (mut postorder, mut is_cyclic) = (Vec::new(), false);
        let mut visits = vec![Visit::Not; arena.len()];
        visits[root.index()] = Visit::Open;
        let mut path = vec![(root, arena.packs(root))];
        while let Some((node, packs)) = path.last_mut() {
            budget.spend(1)?;
            let Some(pack) = packs.clone().next() else {
                visits[node.index()] = Visit::Done;
                postorder.push(*node);
                path.pop();
                continue;
            };
            is_cyclic |= pack.children().any(|child| visits[child.index()] == Visit::Open);
            match pack.children().find(|child| visits[child.index()] == Visit::Not) {
                Some(child) => {
                    visits[child.index()] = Visit::Open;
                    path.push((child, arena.packs(child)));
                }
                None => _ = packs.next(),
            }
        }
        drop(path);
        Ok(Self { grammar, arena, root, postorder, is_cyclic })
    }

    /// How many nodes it has, without the packed ones that hold a node's alternatives.
    pub fn node_count(&self) -> usize {
        self.postorder.len()
    }

    /// The symbol that a tree shows for a node. Otherwise it shows the node's children in its place.
    fn symbol(&self, node: NodeId) -> Option<SymbolId> {
        self.arena[node].symbol().filter(|&symbol| !self.grammar.is_auxiliary(symbol))
    }

    /// The token of a leaf.
    fn token(&self, node: NodeId) -> Option<SymbolId> {
        self.arena[node].symbol().filter(|&symbol| self.grammar.is_terminal(symbol))
    }

    /// The leaves, each as where it starts, its token, and where it ends.
    pub(crate) fn leaves(&self) -> impl Iterator<Item = (Position, SymbolId, Position)> {
        self.postorder.iter().filter_map(|&node| {
            Some((self.arena[node].start, self.token(node)?, self.arena[node].end))
        })
    }

    /// Updates every node from its children, until `update` says of none that it changed.
    fn settle(&self, mut update: impl FnMut(NodeId) -> Result<bool, Limit>) -> Result<(), Limit> {
        loop {
            let mut has_changed = false;
            for &node in &self.postorder {
                has_changed |= update(node)?;
            }
            if !(has_changed && self.is_cyclic) {
                return Ok(());
            }
        }
    }
}
