//! How many edges of each kind the members of a grammar have, in all and at each node.
//!
//! A node gets all its tentacles from the rule that makes it and from the derivations below.

use std::collections::VecDeque;

use crate::{Grammar, RuleId, RuleNode, SymbolId};

use super::{Shapes, TentacleId};

/// The fewest and the most of something, in any member.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count {
    pub least: u8,
    /// [`Count::MANY`] stands for any number.
    pub most: u8,
}

impl Count {
    pub const MANY: u8 = 9;

    pub fn admits(self, count: usize) -> bool {
        usize::from(self.least) <= count
            && (count <= usize::from(self.most) || self.most == Self::MANY)
    }
}

/// A term of a sum: something that may be counted, or an unknown.
#[derive(Clone, Copy, Debug)]
enum Term<T> {
    One(T),
    Unknown(usize),
}

/// Unknowns, each of which is one of several sums.
#[derive(Debug)]
struct Equations<T> {
    /// Each with the unknown that it is a value of.
    sums: Vec<(usize, Vec<Term<T>>)>,
    /// For each unknown, the sums that it stands in.
    users: Vec<Vec<usize>>,
}

impl<T: Copy> Equations<T> {
    fn new(unknowns: usize) -> Self {
        Self { sums: Vec::new(), users: vec![Vec::new(); unknowns] }
    }

    fn add(&mut self, unknown: usize, sum: Vec<Term<T>>) {
        for term in &sum {
            if let Term::Unknown(used) = *term {
                self.users[used].push(self.sums.len());
            }
        }
        self.sums.push((unknown, sum));
    }

    fn size(&self) -> usize {
        self.sums.iter().map(|(_, sum)| 1 + sum.len()).sum()
    }

    /// The range of each unknown, if `counts` tells what is counted.
    fn solve(&self, counts: impl Fn(T) -> bool) -> Vec<Count> {
        let mut values = vec![Count { least: Count::MANY, most: 0 }; self.users.len()];
        // People write grammars from the top down.
        let mut pending: VecDeque<usize> = (0..self.sums.len()).rev().collect();
        let mut is_pending = vec![true; self.sums.len()];
        while let Some(at) = pending.pop_front() {
            is_pending[at] = false;
            let (unknown, ref sum) = self.sums[at];
            let (sum, old) = (add_up(sum, &values, &counts), values[unknown]);
            values[unknown] =
                Count { least: old.least.min(sum.least), most: old.most.max(sum.most) };
            if values[unknown] != old {
                let users = self.users[unknown].iter();
                pending.extend(users.filter(|&&at| !std::mem::replace(&mut is_pending[at], true)));
            }
        }
        values
    }
}

fn add_up<T: Copy>(sum: &[Term<T>], values: &[Count], counts: impl Fn(T) -> bool) -> Count {
    sum.iter().fold(Count { least: 0, most: 0 }, |total, &term| {
        let Count { least, most } = match term {
            Term::One(what) => Count { least: counts(what).into(), most: counts(what).into() },
            Term::Unknown(at) => values[at],
        };
        Count {
            least: (total.least + least).min(Count::MANY),
            most: (total.most + most).min(Count::MANY),
        }
    })
}

/// What is known of a rule's inner node in every member.
#[derive(Clone, Debug)]
pub struct Profile {
    pub rule: RuleId,
    pub node: RuleNode,
    /// For each tentacle.
    pub counts: Vec<Count>,
    pub can_be_isolated: bool,
    sum: Vec<Term<TentacleId>>,
}

impl Profile {
    pub fn can(&self, tentacle: TentacleId) -> bool {
        self.counts[tentacle.index()].most > 0
    }

    pub fn must(&self) -> impl Iterator<Item = TentacleId> + '_ {
        TentacleId::first(self.counts.len())
            .filter(|tentacle| self.counts[tentacle.index()].least > 0)
    }
}

#[derive(Debug)]
pub struct Tentacles {
    /// An unknown for each position of each nonterminal.
    positions: Equations<TentacleId>,
    /// An unknown for each symbol.
    symbols: Equations<SymbolId>,
    /// For each inner node of each rule; none if the grammar is too large, or has context nodes,
    /// which get tentacles from anywhere.
    pub profiles: Vec<Profile>,
}

impl Tentacles {
    /// Past this many terms times tentacles, no profiles are made.
    const MOST_WORK: usize = 10_000_000;

    pub fn new(grammar: &Grammar, shapes: &Shapes) -> Self {
        let mut firsts = vec![0];
        grammar
            .symbols()
            .for_each(|symbol| firsts.push(firsts[symbol.index()] + grammar[symbol].arity()));
        let mut positions = Equations::new(firsts[grammar.symbols().len()]);
        let mut symbols = Equations::new(grammar.symbols().len());
        let mut profiles = Vec::new();
        for (id, rule) in grammar.rules().map(|id| (id, &grammar[id])) {
            let (mut sums, mut edges) = (vec![Vec::new(); rule.nodes().len()], Vec::new());
            for (at, literal) in rule.rhs().iter().enumerate() {
                let (symbol, is_terminal) = (literal.symbol, grammar.is_terminal(literal.symbol));
                edges.push(if is_terminal {
                    Term::One(symbol)
                } else {
                    Term::Unknown(symbol.index())
                });
                for (position, node) in literal.nodes.iter().enumerate() {
                    sums[node.index()].push(match is_terminal {
                        true => Term::One(shapes.tentacle(shapes.of(id, at), position)),
                        false => Term::Unknown(firsts[symbol.index()] + position),
                    });
                }
            }
            symbols.add(rule.lhs().symbol.index(), edges);
            for (node, sum) in rule.nodes().zip(sums) {
                match node.index() < rule.lhs().nodes.len() {
                    true => positions.add(firsts[rule.lhs().symbol.index()] + node.index(), sum),
                    false => profiles.push(Profile {
                        rule: id,
                        node,
                        counts: Vec::new(),
                        can_be_isolated: true,
                        sum,
                    }),
                }
            }
        }
        if grammar.is_contextual() {
            profiles.clear();
        }
        let mut tentacles = Self { positions, symbols, profiles };
        tentacles.count(shapes.tentacle_count());
        tentacles
    }

    fn count(&mut self, tentacle_count: usize) {
        if tentacle_count.saturating_mul(self.positions.size() + self.profiles.len())
            > Self::MOST_WORK
        {
            self.profiles.clear();
            return;
        }
        for tentacle in TentacleId::first(tentacle_count) {
            let values = self.positions.solve(|other| other == tentacle);
            for profile in &mut self.profiles {
                profile.counts.push(add_up(&profile.sum, &values, |other| other == tentacle));
            }
        }
        let values = self.positions.solve(|_| true);
        for profile in &mut self.profiles {
            profile.can_be_isolated = add_up(&profile.sum, &values, |_| true).least == 0;
        }
    }

    /// How many edges with this terminal a derivation of `symbol` has.
    pub fn edge_count(&self, symbol: SymbolId, terminal: SymbolId) -> Count {
        self.symbols.solve(|other| other == terminal)[symbol.index()]
    }

    pub fn profile(&self, rule: RuleId, node: RuleNode) -> Option<&Profile> {
        let at = self.profiles.binary_search_by_key(&(rule, node), |own| (own.rule, own.node));
        Some(&self.profiles[at.ok()?])
    }

    /// Whether no other node, of those made by the rules that `is_rival` admits, can do with the
    /// tentacles that this one can have and have those that it must.
    pub fn is_unique(&self, profile: &Profile, is_rival: impl Fn(RuleId) -> bool) -> bool {
        let is_foreign = |tentacle| !profile.can(tentacle);
        let values = self.positions.solve(is_foreign);
        let fits = |other: &Profile| {
            let shares = |tentacle| profile.can(tentacle) && other.can(tentacle);
            add_up(&other.sum, &values, is_foreign).least == 0
                && profile.must().all(|tentacle| other.can(tentacle))
                && (profile.can_be_isolated || TentacleId::first(other.counts.len()).any(shares))
        };
        !self
            .profiles
            .iter()
            .any(|other| !std::ptr::eq(other, profile) && is_rival(other.rule) && fits(other))
    }
}
