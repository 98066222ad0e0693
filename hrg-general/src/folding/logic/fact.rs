//! Literals and facts: what a piece of a graph can be in a derivation.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Index, IndexMut};

use hrg_core::{SymbolId, id};

use crate::set::Set;

/// The most tentacles that a literal has room for in 16 bytes.
pub const MOST_TENTACLES: usize = 11;

/// A node of a small graph, or a variable, which stands for any other node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(u8);

impl Term {
    /// How many variables there are.
    pub const VARIABLES: usize = 256 - Set::CAPACITY;

    pub fn node(node: usize) -> Self {
        debug_assert!(node < Set::CAPACITY);
        Self(node as u8)
    }

    pub fn variable(variable: usize) -> Self {
        debug_assert!(variable < Self::VARIABLES);
        Self((Set::CAPACITY + variable) as u8)
    }

    /// A number that no other term has.
    pub fn number(self) -> usize {
        self.0.into()
    }

    pub fn as_node(self) -> Option<usize> {
        Some(usize::from(self.0)).filter(|&node| node < Set::CAPACITY)
    }

    pub fn as_variable(self) -> Option<usize> {
        usize::from(self.0).checked_sub(Set::CAPACITY)
    }

    /// A term of a child, which matches `literal` with its `top`, as the parent sees it. The
    /// child's other variables are moved up by `fresh`.
    pub fn seen_from(self, top: &Literal, literal: &Literal, fresh: usize) -> Self {
        let Some(variable) = self.as_variable() else { return self };
        let at = top.terms().iter().position(|&term| term == self);
        at.map_or_else(|| Self::variable(fresh + variable), |at| literal.terms()[at])
    }

    pub fn is_among(self, variables: Set) -> bool {
        variables.meets(Set::of_any(self.number().wrapping_sub(Set::CAPACITY)))
    }

    pub fn is_in(self, nodes: Set) -> bool {
        nodes.meets(Set::of_any(self.number()))
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_variable() {
            Some(variable) => write!(f, "_{variable}"),
            None => write!(f, "{}", self.0),
        }
    }
}

id! {
    /// A terminal and a position among its tentacles.
    pub Kind(u32)
}

/// Says that a terminal's edge is attached to a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tentacle {
    pub node: u8,
    pub kind: Kind,
}

impl Tentacle {
    /// This tentacle, with node `n` renumbered to `nodes[n]`.
    pub fn on(self, nodes: &[u8]) -> Self {
        Self { node: nodes[usize::from(self.node)], ..self }
    }
}

/// A symbol with a term for each tentacle.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Literal {
    pub symbol: SymbolId,
    arity: u8,
    terms: [Term; MOST_TENTACLES],
}

impl Literal {
    pub fn new(symbol: SymbolId, terms: impl IntoIterator<Item = Term>) -> Self {
        let mut literal = Self { symbol, arity: 0, terms: [Term(0); MOST_TENTACLES] };
        for term in terms {
            literal.terms[usize::from(literal.arity)] = term;
            literal.arity += 1;
        }
        literal
    }

    pub fn terms(&self) -> &[Term] {
        &self.terms[..usize::from(self.arity)]
    }

    pub fn nodes(&self) -> Set {
        self.terms().iter().fold(Set::EMPTY, |all, term| all | Set::of_any(term.number()))
    }

    /// Its variables below [`Set::CAPACITY`], which are all that a rule can have.
    pub fn variables(&self) -> Set {
        let variable = |term: &Term| Set::of_any(term.number().wrapping_sub(Set::CAPACITY));
        self.terms().iter().fold(Set::EMPTY, |all, term| all | variable(term))
    }

    /// The tentacles whose terms pass a test.
    pub fn tentacles(&self, test: impl Fn(Term) -> bool) -> Set {
        Set::below(self.terms().len()).filter(|at| test(self.terms[at]))
    }

    /// The tentacles of a terminal's literal that lie on nodes, and not on variables.
    pub fn attachments(self) -> impl Iterator<Item = Tentacle> {
        (0..self.terms().len()).filter_map(move |at| {
            let kind = Kind::new(self.symbol.index() * MOST_TENTACLES + at);
            Some(Tentacle { node: self.terms[at].as_node()? as u8, kind })
        })
    }

    pub fn map(mut self, mut rename: impl FnMut(Term) -> Term) -> Self {
        self.terms[..usize::from(self.arity)].iter_mut().for_each(|term| *term = rename(*term));
        self
    }
}

impl Hash for Literal {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let mut bytes = [0; 16];
        bytes[..4].copy_from_slice(&(self.symbol.index() as u32).to_le_bytes());
        bytes[4..15].copy_from_slice(&self.terms.map(|term| term.0));
        state.write_u128(u128::from_le_bytes(bytes));
    }
}

impl fmt::Debug for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "s{}{:?}", self.symbol.index(), self.terms())
    }
}

/// Says of a piece that `top` derives it or, with a hole, that `top` derives it and the `hole`.
///
/// A variable is a node outside the piece, unless it is hidden.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fact {
    pub hole: Option<Literal>,
    /// The tentacles of the hole that lie on a closed node of the piece. The piece has all edges of
    /// such a node, so whatever fills the hole must have none there.
    pub hidden: Set,
    pub top: Literal,
}

impl From<Literal> for Fact {
    fn from(top: Literal) -> Self {
        Self::new(top, None)
    }
}

impl Fact {
    pub fn new(top: Literal, hole: Option<Literal>) -> Self {
        Self { top, hole, hidden: Set::EMPTY }
    }

    /// The variables that stand for closed nodes of the piece.
    pub fn hidden_variables(&self) -> Set {
        self.hidden.iter().filter_map(|at| self.hole?.terms()[at].as_variable()).collect()
    }

    /// The terms of the top, and then those of the hole.
    pub fn terms(&self) -> impl Iterator<Item = Term> + Clone + '_ {
        self.top.terms().iter().chain(self.hole.iter().flat_map(Literal::terms)).copied()
    }

    pub fn nodes(&self) -> Set {
        self.top.nodes() | self.hole.map_or(Set::EMPTY, |hole| hole.nodes())
    }

    pub fn map(self, mut rename: impl FnMut(Term) -> Term) -> Self {
        let top = self.top.map(&mut rename);
        Self { top, hole: self.hole.map(|hole| hole.map(rename)), ..self }
    }

    /// This fact, with its nodes renumbered.
    pub fn on(self, node: impl Fn(usize) -> usize) -> Self {
        self.map(|term| term.as_node().map_or(term, |old| Term::node(node(old))))
    }

    /// This fact with a variable for each term that `keep` drops, numbered as they turn up.
    pub fn keeping(self, mut keep: impl FnMut(Term) -> Option<Term>) -> Self {
        let mut numbering = Numbering::default();
        self.map(|term| keep(term).unwrap_or_else(|| Term::variable(numbering.of(term))))
    }
}

impl fmt::Debug for Fact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.hole {
            Some(hole) => {
                write!(f, "{:?}/{hole:?}{:?}", self.top, self.hidden.iter().collect::<Vec<_>>())
            }
            None => self.top.fmt(f),
        }
    }
}

/// A new term for each variable, in a table. Applying it takes no loop that could mispredict.
pub struct Renaming([Term; 256]);

impl Renaming {
    pub fn of_all_variables(image: Term) -> Self {
        Self(std::array::from_fn(|at| if at < Set::CAPACITY { Term::node(at) } else { image }))
    }

    /// The unused terms of a literal are nodes, and so stay as they are.
    #[inline]
    pub fn apply(&self, fact: Fact) -> Fact {
        let literal = |it: Literal| Literal { terms: it.terms.map(|term| self[term]), ..it };
        Fact { top: literal(fact.top), hole: fact.hole.map(literal), ..fact }
    }
}

impl Index<Term> for Renaming {
    type Output = Term;
    fn index(&self, term: Term) -> &Term {
        &self.0[term.number()]
    }
}

impl IndexMut<Term> for Renaming {
    fn index_mut(&mut self, term: Term) -> &mut Term {
        &mut self.0[term.number()]
    }
}

/// Numbers terms in the order in which they turn up.
#[derive(Default)]
pub struct Numbering(smallvec::SmallVec<[Term; 24]>);

impl Numbering {
    pub fn of(&mut self, term: Term) -> usize {
        self.find(term).unwrap_or_else(|| {
            self.0.push(term);
            self.0.len() - 1
        })
    }

    pub fn find(&self, term: Term) -> Option<usize> {
        self.0.iter().position(|&known| known == term)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}
