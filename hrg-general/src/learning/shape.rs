//! The rules of a learned grammar, before their nonterminals have names.

use std::sync::Arc;

use itertools::Itertools;

/// How an edge touches a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Tentacle<'g> {
    /// An edge with this label has the node at this position.
    Edge(&'g str, usize),
    /// An undirected edge with this label has it at either end.
    Line(&'g str),
    /// Some [concept](Symbol::Concept) is on it.
    Concept,
}

/// The tentacles that a piece has at one of its nodes, in order and each with its number.
pub(super) type Type<'g> = Vec<(Tentacle<'g>, usize)>;

/// How many whole thirds of its graph's nodes a piece has.
///
/// Weights that are blind to this give the corpus's size only on average: most derivations end
/// within a few steps, and a few grow huge. With it, a derivation has a trunk that lasts, and side
/// branches that end soon.
pub(super) type Stage = usize;
pub(super) const STAGES: usize = 3;

/// A symbol of a learned grammar.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Symbol<'g> {
    Terminal(&'g str),
    /// The label of an undirected edge. In a rule it is a terminal, from the lower node to the higher.
    Line(&'g str),
    /// The nonterminal for any piece with so many nodes, of these types, and so large.
    Piece(usize, Arc<[Type<'g>]>, Stage),
    /// The nonterminal for any edge with one node.
    Concept,
}

impl<'g> Symbol<'g> {
    pub fn piece(types: Vec<Type<'g>>, stage: Stage) -> Self {
        Self::Piece(types.len(), types.into(), stage)
    }

    pub fn stage(&self) -> Stage {
        if let Self::Piece(.., stage) = *self { stage } else { 0 }
    }

    /// The same symbol at another stage, if it has stages.
    pub fn at(&self, stage: Stage) -> Self {
        match self {
            Self::Piece(arity, types, _) => Self::Piece(*arity, types.clone(), stage),
            other => other.clone(),
        }
    }

    pub fn is_line(&self) -> bool {
        matches!(self, Self::Line(_))
    }

    /// How many nodes a nonterminal has.
    pub fn arity(&self) -> usize {
        if let Self::Piece(arity, ..) = *self { arity } else { 1 }
    }
}

pub(super) type Literal<'g, Node> = (Symbol<'g>, Vec<Node>);

/// A rule, whose nodes are numbered from those of its left-hand side on.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Shape<'g> {
    pub lhs: Symbol<'g>,
    pub rhs: Vec<Literal<'g, usize>>,
    pub has_inner: bool,
}

impl<'g> Shape<'g> {
    pub fn arity(&self) -> usize {
        self.lhs.arity()
    }

    /// The same rule with all its symbols at stage 0.
    pub fn plain(&self) -> Self {
        let rhs = self.rhs.iter().map(|(symbol, nodes)| (symbol.at(0), nodes.clone()));
        Self { lhs: self.lhs.at(0), rhs: rhs.sorted().collect(), has_inner: self.has_inner }
    }

    /// The rule that takes a nonterminal to stage 0.
    pub fn fallback(lhs: &Symbol<'g>) -> Self {
        let rhs = vec![(lhs.at(0), (0..lhs.arity()).collect())];
        Self { lhs: lhs.clone(), rhs, has_inner: false }
    }
}
