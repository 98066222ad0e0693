//! What has been done at each position, by dense slots.

use hashbrown::HashMap;

use crate::ids::Position;

pub(super) enum Memo<V> {
    /// In a string only the current position matters, so a look-up is one load and no hash.
    Latest(Vec<(Position, V)>),
    All(HashMap<(usize, Position), V>),
}

const NOWHERE: Position = Position::new(u32::MAX as usize);

impl<V: Copy> Memo<V> {
    pub fn new(is_string: bool) -> Self {
        if is_string { Self::Latest(Vec::new()) } else { Self::All(HashMap::new()) }
    }

    #[inline(always)]
    pub fn get(&self, slot: usize, position: Position) -> Option<V> {
        match self {
            Self::Latest(slots) => slots.get(slot).filter(|s| s.0 == position).map(|s| s.1),
            Self::All(map) => map.get(&(slot, position)).copied(),
        }
    }

    pub fn set(&mut self, slot: usize, position: Position, value: V) {
        match self {
            Self::Latest(slots) => {
                slots.resize(slots.len().max(slot + 1), (NOWHERE, value));
                slots[slot] = (position, value);
            }
            Self::All(map) => _ = map.insert((slot, position), value),
        }
    }

    pub fn memory(&self) -> usize {
        match self {
            Self::Latest(slots) => size_of_val(&slots[..]),
            Self::All(map) => map.capacity() * size_of::<(usize, Position, V)>(),
        }
    }
}
