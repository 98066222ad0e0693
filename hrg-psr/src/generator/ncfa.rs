//! Items and pseudo-literals, and the nCFA's two kinds of move (sections 6 and 7 of the paper).
//!
//! The nCFA is never stored: its states are dotted rules, and its transitions are
//! [`Item::advanced`] (goto) and [`Item::predicted`] (closure).

use hrg_core::{Grammar, Literal, RuleId, RuleNode, id};
use smallvec::SmallVec;

use hrg_core::shapes::{ShapeId, Shapes};

id! {
    /// A parameter of a dCFA state: a node that the state keeps track of.
    pub(crate) Param(u8)
}

/// A node as a state sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Seen {
    Param(Param),
    /// `•`: read, and no parameter.
    Read,
    /// `-`
    Unread,
}

impl Seen {
    pub fn param(self) -> Option<Param> {
        match self {
            Self::Param(param) => Some(param),
            Self::Read | Self::Unread => None,
        }
    }
}

/// A pseudo-literal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Pseudo<T = Seen> {
    pub shape: ShapeId,
    pub nodes: SmallVec<[T; 8]>,
}

impl<T: Copy> Pseudo<T> {
    pub fn map<U>(&self, image: impl FnMut(T) -> U) -> Pseudo<U> {
        Pseudo { shape: self.shape, nodes: self.nodes.iter().copied().map(image).collect() }
    }
}

/// A dotted rule with its parameter mapping (Definition 7.1).
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Item {
    /// Set for the root of the derivation. This stands in for the paper's rule `Start -> Z`.
    pub is_root: bool,
    pub rule: RuleId,
    pub dot: usize,
    /// For each node of the rule. Only an approximated dCFA has [`Seen::Read`] here.
    pub nodes: SmallVec<[Seen; 8]>,
}

// The derived one would copy the nodes one by one.
impl Clone for Item {
    fn clone(&self) -> Self {
        Self { nodes: SmallVec::from_slice(&self.nodes), ..*self }
    }
}

impl Item {
    /// The initial item of a start rule, in which the start nodes are bound.
    pub fn root(rule: RuleId, start_nodes: &[RuleNode], grammar: &Grammar) -> Self {
        let seen = |node| match start_nodes.iter().position(|&start| start == node) {
            Some(at) => Seen::Param(Param::new(at)),
            None => Seen::Unread,
        };
        Self { is_root: true, rule, dot: 0, nodes: grammar[rule].nodes().map(seen).collect() }
    }

    /// The closure item of `rule` for a state that expects the nonterminal `literal`.
    pub fn predicted(rule: RuleId, literal: &Pseudo, grammar: &Grammar) -> Self {
        let mut nodes = SmallVec::from_slice(&literal.nodes);
        nodes.resize(grammar[rule].nodes().len(), Seen::Unread);
        Self { is_root: false, rule, dot: 0, nodes }
    }

    /// The literal after the dot.
    pub fn next<'a>(&self, grammar: &'a Grammar) -> Option<&'a Literal> {
        grammar[self.rule].rhs().get(self.dot)
    }

    /// The literal after the dot, as the state sees it: the paper's *leave*.
    pub fn leave(&self, grammar: &Grammar, shapes: &Shapes) -> Option<Pseudo> {
        let nodes = self.next(grammar)?.nodes.iter().map(|node| self.nodes[node.index()]);
        Some(Pseudo { nodes: nodes.collect(), shape: shapes.of(self.rule, self.dot) })
    }

    /// The item past its next literal, whose nodes are now seen as `nodes`.
    pub fn advanced(&self, nodes: &[Seen], grammar: &Grammar) -> Self {
        let mut item = Self { dot: self.dot + 1, ..self.clone() };
        for (node, &seen) in grammar[self.rule].rhs()[self.dot].nodes.iter().zip(nodes) {
            item.nodes[node.index()] = seen;
        }
        item
    }

    /// Replaces each parameter.
    pub fn rename(&mut self, image: impl Fn(Param) -> Seen) {
        for node in &mut self.nodes {
            *node = node.param().map_or(*node, &image);
        }
    }
}
