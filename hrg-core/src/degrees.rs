//! How many tentacles of some kinds a node of a member can have, given that it has another.
//!
//! All tentacles at a node come from the step that makes it and from the steps below that, or else
//! from steps that have it as a context node. So it is enough to know what each tentacle of each
//! nonterminal can come to stand for. That is a least fixed point over intervals.

use crate::{Grammar, Rule, RuleNode, SymbolId};

/// One of the nodes of a terminal's edges, such as the head of an arrow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Tentacle {
    /// The terminal.
    pub terminal: SymbolId,
    /// Which of its nodes, counted from 0.
    pub position: usize,
}

/// Bounds that every node of every member keeps. They need not be reached.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Degree {
    /// The fewest.
    pub least: usize,
    /// The most, or `usize::MAX`.
    pub most: usize,
}

impl Degree {
    /// A greater count is taken for any number, so that the search for the fixed point ends.
    const MOST_COUNTED: usize = 8;

    fn plus(self, other: Self) -> Self {
        let most = self.most.saturating_add(other.most);
        Self {
            least: Self::MOST_COUNTED.min(self.least + other.least),
            most: if most > Self::MOST_COUNTED { usize::MAX } else { most },
        }
    }

    fn or(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), most: self.most.max(other.most) }
    }
}

/// What some derivations can attach to one node: without the given tentacle, and with it.
#[derive(Clone, Copy, Default, PartialEq)]
struct Load([Option<Degree>; 2]);

impl Load {
    const NOTHING: Self = Self::one(false, 0);

    const fn one(is_given: bool, count: usize) -> Self {
        let degree = Some(Degree { least: count, most: count });
        Self(if is_given { [None, degree] } else { [degree, None] })
    }

    fn or(self, other: Self) -> Self {
        Self([0, 1].map(|at| self.0[at].into_iter().chain(other.0[at]).reduce(Degree::or)))
    }

    fn plus(self, other: Self) -> Self {
        let sum = |(ours, theirs): (usize, usize)| Some(self.0[ours]?.plus(other.0[theirs]?));
        let with = [(0, 1), (1, 0), (1, 1)].into_iter().filter_map(sum).reduce(Degree::or);
        Self([sum((0, 0)), with])
    }

    /// Any number of it, or none.
    fn repeated(self) -> Self {
        let mut all = Self::NOTHING;
        loop {
            match all.or(all.plus(self)) {
                more if more == all => return all,
                more => all = more,
            }
        }
    }
}

impl Grammar {
    /// How many `counted` tentacles a node has in a member, if it has the `given` one. `None` if
    /// no node has that.
    pub fn degree(
        &self,
        given: Option<Tentacle>,
        counted: &dyn Fn(Tentacle) -> bool,
    ) -> Option<Degree> {
        let first = |terminal, position| {
            let own = Some(Tentacle { terminal, position }).filter(|_| self.is_terminal(terminal));
            own.map_or_else(Load::default, |it| Load::one(own == given, counted(it).into()))
        };
        let mut loads: Vec<Vec<Load>> = (self.symbols())
            .map(|symbol| (0..self[symbol].arity()).map(|at| first(symbol, at)).collect())
            .collect();
        let mut is_growing = true;
        while std::mem::take(&mut is_growing) {
            for rule in self.rules().rev().map(|id| &self[id]) {
                for (position, &node) in rule.lhs().nodes.iter().enumerate() {
                    let more = load(rule, node, &loads);
                    let known = &mut loads[rule.lhs().symbol.index()][position];
                    is_growing |= std::mem::replace(known, known.or(more)) != *known;
                }
            }
        }
        let (mut made, mut lent) = (Load::default(), Load::default());
        for rule in self.rules().map(|id| &self[id]) {
            made = rule.inner_nodes().map(|node| load(rule, node, &loads)).fold(made, Load::or);
            lent = rule.context_nodes().map(|node| load(rule, node, &loads)).fold(lent, Load::or);
        }
        made.plus(lent.repeated()).0[usize::from(given.is_some())]
    }
}

/// What a rule and the derivations below it attach to one of its nodes.
fn load(rule: &Rule, node: RuleNode, loads: &[Vec<Load>]) -> Load {
    let tentacles = rule.rhs().iter().flat_map(|it| it.nodes.iter().zip(&loads[it.symbol.index()]));
    tentacles.filter(|(own, _)| **own == node).fold(Load::NOTHING, |sum, (_, &load)| sum.plus(load))
}
