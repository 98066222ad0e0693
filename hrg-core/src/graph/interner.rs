//! Names to dense numbers.
//!
//! On a large graph nearly every look-up misses the cache. So a slot holds a short name itself,
//! which makes that one miss, and a caller can [`Interner::warm`] the slot ahead of time.

use std::hash::BuildHasher;
use std::hint::select_unpredictable;

use hashbrown::DefaultHashBuilder;

use crate::scanner::Name;

/// Strings, end to end.
#[derive(Clone, Debug, Default)]
pub(super) struct Names {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Names {
    pub fn with_capacity(names: usize, bytes: usize) -> Self {
        Self { bytes: Vec::with_capacity(bytes), ends: Vec::with_capacity(names) }
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, index: usize) -> Option<&str> {
        str::from_utf8(self.bytes_of(index)?).ok()
    }

    #[inline]
    fn bytes_of(&self, index: usize) -> Option<&[u8]> {
        let end = *self.ends.get(index)?;
        Some(&self.bytes[index.checked_sub(1).map_or(0, |before| self.ends[before])..end])
    }

    #[inline]
    pub fn push(&mut self, name: &str) {
        self.bytes.extend_from_slice(name.as_bytes());
        self.ends.push(self.bytes.len());
    }

    /// Adds the name that an exact key holds, if it is new, with no branch to mispredict.
    #[inline(always)]
    fn push_short(&mut self, Key(name): Key, is_new: bool) {
        let (count, length) = (usize::from(is_new), 8 - name.leading_zeros() as usize / 8);
        let (names, end) = (self.ends.len() + count, self.bytes.len() + count * length);
        self.bytes.extend_from_slice(&name.to_le_bytes());
        self.bytes.truncate(end);
        self.ends.push(end);
        self.ends.truncate(names);
    }
}

/// A name of up to eight bytes itself, or the hash of a longer one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Key(u64);

impl Key {
    /// No UTF-8 text has the byte 0xFF, so this top byte marks a hash.
    const HASHED: u64 = 0xFF << 56;

    /// The name in the first `length` of these eight bytes, none of which may be zero.
    #[inline]
    fn short(bytes: [u8; 8], length: usize) -> Self {
        Self(u64::from_le_bytes(bytes) & (u64::MAX >> (64 - 8 * length)))
    }

    #[inline]
    pub fn is_exact(self) -> bool {
        self.0 < Self::HASHED
    }
}

/// Makes keys. Its clones make the same ones.
#[derive(Clone, Debug, Default)]
pub(super) struct Keys(DefaultHashBuilder);

impl Keys {
    pub fn of(&self, name: &str) -> Key {
        let length = name.len();
        if (1..=8).contains(&length) && !name.contains('\0') {
            let mut bytes = [0; 8];
            bytes[..length].copy_from_slice(name.as_bytes());
            return Key::short(bytes, length);
        }
        Key(self.0.hash_one(name) | Key::HASHED)
    }

    #[inline(always)]
    pub fn in_text(&self, name: Name, text: &str) -> Key {
        let length = name.end - name.start;
        match text.as_bytes()[name.start..].first_chunk() {
            Some(&bytes) if length <= 8 && !name.is_quoted(text) => Key::short(bytes, length),
            _ => self.of(&name.text(text)),
        }
    }
}

/// The two halves of a key, and the name's number plus one; all zeros if the slot is free.
type Slot = [u32; 3];

#[derive(Debug)]
pub(super) struct Interner {
    slots: Vec<Slot>,
    used: usize,
    pub keys: Keys,
    /// Differs from run to run, so that no file is slow by design.
    seed: u64,
}

impl Interner {
    /// With room for so many names.
    pub fn new(keys: Keys, names: usize) -> Self {
        let slots = vec![[0; 3]; (names + names / 2).max(64)];
        Self { slots, used: 0, seed: keys.0.hash_one(0), keys }
    }

    #[inline]
    fn home(&self, key: Key) -> usize {
        let product = u128::from(key.0 ^ self.seed) * 0x9E37_79B9_7F4A_7C15;
        let hash = ((product >> 64) as u64 ^ product as u64).wrapping_mul(0xD6E8_FEB8_6659_FD93);
        ((u128::from(hash) * self.slots.len() as u128) >> 64) as usize
    }

    /// Starts to load the slot of this key, and the next few, which may lie in another cache line.
    #[inline]
    pub fn warm(&self, key: Key) {
        let home = self.home(key);
        crate::prefetch(&self.slots, home);
        crate::prefetch(&self.slots, home + 4);
    }

    /// The number of the name with this key. A new name is appended to `names`.
    #[inline(always)]
    pub fn intern<S: AsRef<str>>(
        &mut self,
        key: Key,
        name: impl Fn() -> S,
        names: &mut Names,
    ) -> usize {
        let (mut at, halves) = (self.home(key), [key.0 as u32, (key.0 >> 32) as u32]);
        let is_other = |[low, high, number]: Slot| {
            let known = u64::from(low) | u64::from(high) << 32;
            match key.is_exact() {
                // No key is 0, which a free slot has.
                true => known.min(known ^ key.0) != 0,
                false => {
                    let is_it =
                        || names.bytes_of(number as usize - 1) == Some(name().as_ref().as_bytes());
                    number != 0 && !(known == key.0 && is_it())
                }
            }
        };
        while is_other(self.slots[at]) {
            at = self.after(at);
        }
        let is_new = self.slots[at][2] == 0;
        if key.is_exact() {
            names.push_short(key, is_new);
        } else if is_new {
            names.push(name().as_ref());
        }
        let number = select_unpredictable(is_new, names.len() as u32, self.slots[at][2]);
        self.slots[at] = [halves[0], halves[1], number];
        self.used += usize::from(is_new);
        if 4 * self.used > 3 * self.slots.len() {
            self.grow();
        }
        number as usize - 1
    }

    #[inline]
    fn after(&self, at: usize) -> usize {
        if at + 1 == self.slots.len() { 0 } else { at + 1 }
    }

    #[cold]
    fn grow(&mut self) {
        let wider = vec![[0; 3]; 2 * self.slots.len()];
        for slot in
            std::mem::replace(&mut self.slots, wider).into_iter().filter(|slot| slot[2] != 0)
        {
            let mut at = self.home(Key(u64::from(slot[0]) | u64::from(slot[1]) << 32));
            while self.slots[at][2] != 0 {
                at = self.after(at);
            }
            self.slots[at] = slot;
        }
    }
}
