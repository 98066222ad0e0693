//! The order in which entries are joined. It decides how soon a derivation is found, never whether.
//!
//! A hub with `n` arms can have a span for each of `2^n` sets of arms, of which one derivation
//! needs few. So the largest span goes first, and one is put off if a span with the same symbol and
//! nodes, in the same *cell*, covers more. The cells take turns with the spans that were put off,
//! and those at busy nodes wait longer, since each of their spans leads to many more.
//!
//! Size counts only among spans with as many nodes. Those with fewer go first, since there are far
//! fewer of them. So do those that reach across no bridge: most pairs of a molecule's atoms bound a
//! piece, but only those on a ring are needed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use hrg_core::Graph;
use itertools::Itertools;
use smallvec::SmallVec;

use super::cover::is_subset;
use super::islands::Islands;
use super::table::{EntryId, FREE, Table};
use super::tokens::Tokens;

#[derive(Default)]
pub(super) struct Agenda {
    at_once: Vec<EntryId>,
    by_size: BinaryHeap<Reverse<Rank>>,
    /// Found when a span first has two nodes.
    islands: Option<Islands>,
    put_off: BinaryHeap<Reverse<(u32, EntryId)>>,
    cells: HashTable<Cell>,
    hasher: DefaultHashBuilder,
}

/// The least goes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    nodes: u16,
    is_bridging: bool,
    edges: Reverse<u32>,
    span: EntryId,
}

struct Cell {
    /// The spans that no other covers more than. There is at least one.
    maximal: SmallVec<[EntryId; 2]>,
    put_off: u32,
}

/// A cell has at most so many maximal spans, so that a look at them costs no more than a join.
const RIVALS: usize = 16;

impl Agenda {
    pub fn push(&mut self, entry: EntryId) {
        self.at_once.push(entry);
    }

    pub fn push_by_size(&mut self, span: EntryId, table: &Table, graph: &Graph) {
        let bound = || table.nodes(span).iter().filter(|&&node| node != FREE);
        let nodes = bound().count() as u16;
        let is_bridging = nodes > 1 && {
            let islands = self.islands.get_or_insert_with(|| Islands::new(graph));
            !bound().map(|&node| islands.of(node)).all_equal()
        };
        self.by_size.push(Reverse(Rank {
            nodes,
            is_bridging,
            edges: Reverse(table.edges(span)),
            span,
        }));
    }

    pub fn pop(&mut self, table: &Table, tokens: &Tokens) -> Option<EntryId> {
        if let Some(entry) = self.at_once.pop() {
            return Some(entry);
        }
        while let Some(Reverse(Rank { span, .. })) = self.by_size.pop() {
            let turn = self.turn(span, table);
            if turn == 0 {
                return Some(span);
            }
            let bound = table.nodes(span).iter().filter(|&&node| node != FREE);
            let degree: u32 = bound.map(|&node| tokens.degree(node)).sum();
            self.put_off.push(Reverse((turn.saturating_mul(degree.saturating_pow(2)), span)));
        }
        self.put_off.pop().map(|Reverse((_, span))| span)
    }

    /// Enters a span in its cell, and tells in which turn to take it up.
    fn turn(&mut self, span: EntryId, table: &Table) -> u32 {
        let place = |span| (table.head(span), table.nodes(span));
        let hash = |span| self.hasher.hash_one(place(span));
        let is_its = |cell: &Cell| place(cell.maximal[0]) == place(span);
        let entry = self.cells.entry(hash(span), is_its, |cell| hash(cell.maximal[0]));
        let cell = entry.or_insert(Cell { maximal: SmallVec::new(), put_off: 0 }).into_mut();
        let cover = |span| table.key(span).cover;
        if !cell.maximal.iter().any(|&other| is_subset(cover(span), cover(other))) {
            cell.maximal.retain(|&mut other| !is_subset(cover(other), cover(span)));
            if cell.maximal.len() < RIVALS {
                cell.maximal.push(span);
                return 0;
            }
        }
        cell.put_off += 1;
        cell.put_off
    }

    pub fn memory(&self) -> usize {
        let waiting = self.at_once.len() + self.by_size.len() + self.put_off.len();
        waiting * size_of::<Rank>() + self.cells.allocation_size()
    }
}
