//! The terminal literals that a nonterminal yields first, or ever: the paper's *First* and *Any*.

use hashbrown::HashSet;
use hrg_core::{Grammar, RuleId, RuleNode};

use super::ncfa::{Pseudo, Seen};
use hrg_core::shapes::Shapes;
use hrg_core::{Budget, Limit};

/// Whether a set holds the literals that can come first, or all that can come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reach {
    First,
    Any,
}

/// A node in a set that belongs to a nonterminal literal or to the rule that replaces it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Relative {
    Seen(Seen),
    /// The nonterminal's node at this position.
    Attached(u8),
}

pub(super) type Set = HashSet<Pseudo<Relative>>;

pub(super) struct Yields<'a> {
    grammar: &'a Grammar,
    shapes: &'a Shapes,
    reach: Reach,
    /// For each symbol.
    sets: Vec<Set>,
    nullable: Vec<bool>,
}

impl<'a> Yields<'a> {
    pub fn new(
        grammar: &'a Grammar,
        shapes: &'a Shapes,
        reach: Reach,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let count = grammar.symbols().len();
        let (sets, nullable) = (vec![Set::new(); count], vec![false; count]);
        let mut yields = Self { grammar, shapes, reach, sets, nullable };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            // People write grammars from the top down.
            for rule in grammar.rules().rev() {
                let (lhs, arity) = (grammar[rule].lhs().symbol, grammar[rule].lhs().nodes.len());
                let relative = |node: RuleNode| match node.index() {
                    position if position < arity => Relative::Attached(position as u8),
                    _ => Relative::Seen(Seen::Unread),
                };
                let found: Vec<_> = yields.of_rest(rule, 0, &relative).collect();
                budget.spend(1 + found.len())?;
                let nullable = yields.nullable[lhs.index()] || yields.is_nullable(rule, 0);
                changed |=
                    std::mem::replace(&mut yields.nullable[lhs.index()], nullable) != nullable;
                for literal in found {
                    changed |= yields.sets[lhs.index()].insert(literal);
                }
            }
        }
        Ok(yields)
    }

    fn is_nullable(&self, rule: RuleId, from: usize) -> bool {
        self.grammar[rule].rhs()[from..].iter().all(|literal| self.nullable[literal.symbol.index()])
    }

    /// Whether what follows the rule is within reach from this position.
    pub fn reaches_past(&self, rule: RuleId, from: usize) -> bool {
        self.reach == Reach::Any || self.is_nullable(rule, from)
    }

    /// What the rule yields from this position on, with its nodes described by `describe`.
    pub fn of_rest<'b>(
        &'b self,
        rule: RuleId,
        from: usize,
        describe: &'b impl Fn(RuleNode) -> Relative,
    ) -> impl Iterator<Item = Pseudo<Relative>> + 'b {
        let rhs = self.grammar[rule].rhs();
        let is_last =
            |&at: &usize| self.reach == Reach::First && !self.nullable[rhs[at].symbol.index()];
        let end = (from..rhs.len()).find(is_last).map_or(rhs.len(), |at| at + 1);
        (from..end).flat_map(move |at| {
            let literal = &rhs[at];
            let itself = self.grammar.is_terminal(literal.symbol).then(|| {
                Pseudo { shape: self.shapes.of(rule, at), nodes: literal.nodes.clone() }
                    .map(describe)
            });
            let below = self.sets[literal.symbol.index()].iter().map(move |pseudo| {
                pseudo.map(|node| match node {
                    Relative::Attached(position) => describe(literal.nodes[usize::from(position)]),
                    seen => seen,
                })
            });
            itself.into_iter().chain(below)
        })
    }
}
