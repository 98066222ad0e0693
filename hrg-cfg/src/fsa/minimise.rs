//! Hopcroft, *An n log n Algorithm for Minimizing States in a Finite Automaton* (1971).
//!
//! No dead state is added to make the automaton total. Instead both first blocks start as
//! splitters.

use std::ops::Range;

use super::{Fsa, State};
use crate::ids::Position;

/// Blocks of states, each a range of `order` with its marked states in front.
struct Partition {
    order: Vec<Position>,
    place: Vec<usize>,
    block: Vec<usize>,
    ranges: Vec<Range<usize>>,
    marked: Vec<usize>,
}

impl Partition {
    fn new(size: usize) -> Self {
        Self {
            order: Position::first(size).collect(),
            place: (0..size).collect(),
            block: vec![0; size],
            ranges: std::iter::once(0..size).collect(),
            marked: vec![0],
        }
    }

    /// Splits each block by these distinct states. The smaller part becomes a new block.
    fn split(&mut self, states: impl Iterator<Item = Position>) {
        let mut touched = Vec::new();
        for state in states {
            let (block, place) = (self.block[state.index()], self.place[state.index()]);
            if self.marked[block] == 0 {
                touched.push(block);
            }
            let front = self.ranges[block].start + self.marked[block];
            self.order.swap(place, front);
            self.place[self.order[place].index()] = place;
            self.place[state.index()] = front;
            self.marked[block] += 1;
        }
        for block in touched {
            let Range { start, end } = self.ranges[block];
            let middle = start + std::mem::take(&mut self.marked[block]);
            let mut parts = [start..middle, middle..end];
            parts.sort_by_key(Range::len);
            let [smaller, larger] = parts;
            if !smaller.is_empty() {
                for state in &self.order[smaller.clone()] {
                    self.block[state.index()] = self.ranges.len();
                }
                self.ranges[block] = larger;
                self.ranges.push(smaller);
                self.marked.push(0);
            }
        }
    }
}

impl Fsa {
    /// The smallest automaton for the language of this deterministic, trimmed one.
    pub fn minimised(&self) -> Self {
        let into = self.reversed();
        let mut partition = Partition::new(self.len());
        partition.split(self.positions().filter(|&state| self[state].accepts.is_some()));
        let mut splitter = 0;
        while let Some(range) = partition.ranges.get(splitter).cloned() {
            let members = partition.order[range].iter();
            let mut arcs: Vec<_> = members.flat_map(|state| &into[state.index()]).collect();
            arcs.sort_unstable();
            for group in arcs.chunk_by(|a, b| a.0 == b.0) {
                partition.split(group.iter().map(|arc| arc.1));
            }
            splitter += 1;
        }

        // Blocks are numbered by their first states, which keeps the start in front.
        let mut numbers = vec![None; partition.ranges.len()];
        let mut firsts = Vec::new();
        let mut number_of = |state: Position| {
            *numbers[partition.block[state.index()]].get_or_insert_with(|| {
                firsts.push(state);
                Position::new(firsts.len() - 1)
            })
        };
        let merged: Vec<_> = self.positions().map(&mut number_of).collect();
        let states = firsts.iter().map(|&first| State {
            arcs: self[first].arcs.iter().map(|&(on, to)| (on, merged[to.index()])).collect(),
            accepts: self[first].accepts,
        });
        Self { states: states.collect() }
    }
}
