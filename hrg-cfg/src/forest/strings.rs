//! The shortest distinct strings of a forest.
//!
//! A node's shortest strings are joined from its children's shortest, so each node keeps only as
//! many as are asked for. They are ropes, told apart by their length and a polynomial hash: a
//! collision could hide a string, but never invent one.

use hrg_core::{Budget, Limit, Limits};

use super::{Forest, NodeId};
use crate::ids::SymbolId;

const PRIME: u128 = (1 << 61) - 1;
const BASE: u64 = 0x0123_4567_89ab_cdef;

#[derive(Clone, Copy)]
enum Parts {
    Empty,
    Token(SymbolId),
    /// Two ropes, neither of them empty.
    Joined(usize, usize),
}

#[derive(Clone, Copy)]
struct Rope {
    length: u64,
    hash: u64,
    /// `BASE` to the power of the length.
    shift: u64,
    parts: Parts,
}

/// The index of the empty rope.
const EMPTY: usize = 0;

struct Ropes(Vec<Rope>);

impl Ropes {
    fn join(&self, left: usize, right: usize) -> Rope {
        let (a, b) = (self.0[left], self.0[right]);
        let times_shift = |x: u64| u128::from(x) * u128::from(b.shift);
        match (a.length, b.length) {
            (0, _) => b,
            (_, 0) => a,
            _ => Rope {
                length: a.length.saturating_add(b.length),
                hash: ((times_shift(a.hash) + u128::from(b.hash)) % PRIME) as u64,
                shift: (times_shift(a.shift) % PRIME) as u64,
                parts: Parts::Joined(left, right),
            },
        }
    }

    /// Puts a rope in a list of at most `most`, sorted by length, and tells whether it belongs there.
    fn offer(&mut self, list: &mut Vec<usize>, rope: Rope, most: usize) -> bool {
        let place = list.partition_point(|&other| self.0[other].length <= rope.length);
        let is_same =
            |&other: &usize| (self.0[other].length, self.0[other].hash) == (rope.length, rope.hash);
        let belongs = place < most && !list.iter().any(is_same);
        if belongs {
            list.insert(place, self.0.len());
            list.truncate(most);
            self.0.push(rope);
        }
        belongs
    }

    fn spell(&self, rope: usize) -> Vec<SymbolId> {
        let (mut tokens, mut pending) = (Vec::new(), vec![rope]);
        while let Some(rope) = pending.pop() {
            match self.0[rope].parts {
                Parts::Empty => {}
                Parts::Token(token) => tokens.push(token),
                Parts::Joined(left, right) => pending.extend([right, left]),
            }
        }
        tokens
    }
}

impl Forest<'_> {
    /// Up to `most` of the strings that its trees derive, the shortest first.
    pub fn shortest_strings(
        &self,
        most: usize,
        limits: &Limits,
    ) -> Result<Vec<Vec<SymbolId>>, Limit> {
        let mut budget = Budget::new(limits);
        let mut ropes = Ropes(vec![Rope { length: 0, hash: 0, shift: 1, parts: Parts::Empty }]);
        let mut lists: Vec<Vec<usize>> = vec![Vec::new(); self.arena.len()];
        self.settle(|node| {
            let (mut list, mut has_changed) = (lists[node.index()].clone(), false);
            if let Some(token) = self.token(node) {
                let (hash, parts) = (token.index() as u64, Parts::Token(token));
                has_changed =
                    ropes.offer(&mut list, Rope { length: 1, hash, shift: BASE, parts }, most);
            }
            let of = |child: NodeId| lists.get(child.index()).map_or(&[EMPTY][..], |list| list);
            for pack in self.arena.packs(node) {
                for (rank, &left) in of(pack.left).iter().enumerate() {
                    // As many distinct strings as the two ranks add up to are no longer than this one.
                    for &right in of(pack.right).iter().take(most.saturating_sub(rank)) {
                        budget.spend(most)?;
                        has_changed |= ropes.offer(&mut list, ropes.join(left, right), most);
                    }
                }
            }
            lists[node.index()] = list;
            budget.hold(self.arena.memory() + 48 * (ropes.0.len() + lists.len()))?;
            Ok(has_changed)
        })?;
        let shortest = &lists[self.root.index()];
        let length =
            shortest.iter().fold(0u64, |sum, &rope| sum.saturating_add(ropes.0[rope].length));
        budget.hold(
            usize::try_from(length).unwrap_or(usize::MAX).saturating_mul(size_of::<SymbolId>()),
        )?;
        let mut strings: Vec<_> = shortest.iter().map(|&rope| ropes.spell(rope)).collect();
        strings.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        Ok(strings)
    }
}
