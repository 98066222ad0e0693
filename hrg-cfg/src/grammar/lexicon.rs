//! How an input spells the terminals.

use hashbrown::HashMap;

use super::Symbol;
use crate::ids::SymbolId;

/// The terminal for each spelling.
#[derive(Clone, Debug)]
pub(crate) struct Lexicon {
    pub words: HashMap<String, u16>,
    /// Under [`Split::Chars`], the token for each ASCII character.
    pub ascii: [u16; 128],
}

const UNKNOWN: u16 = SymbolId::UNKNOWN.index() as u16;
pub(crate) const SKIPPED: u16 = u16::MAX;

impl Lexicon {
    /// Leaves each terminal the spellings that mean it. A name as written beats any other spelling.
    pub fn new(terminals: &mut [Symbol]) -> Self {
        let mut words = HashMap::new();
        for only_names in [true, false] {
            for (index, terminal) in terminals.iter().enumerate() {
                for spelling in &terminal.spellings {
                    if !only_names || *spelling == terminal.name {
                        words.entry_ref(spelling).or_insert(index as u16);
                    }
                }
            }
        }
        for (index, terminal) in terminals.iter_mut().enumerate() {
            terminal.spellings.retain(|spelling| usize::from(words[spelling]) == index);
        }
        let ascii = std::array::from_fn(|byte| {
            let c = char::from(byte as u8);
            let escaped = c.is_whitespace().then(|| c.escape_default().to_string());
            let token = words.get(&c.to_string()).or_else(|| words.get(&escaped?));
            token.copied().unwrap_or(if c.is_whitespace() { SKIPPED } else { UNKNOWN })
        });
        Self { words, ascii }
    }

    pub fn word(&self, word: &str) -> u16 {
        match *word.as_bytes() {
            [byte] if !byte.is_ascii_whitespace() => self.ascii[usize::from(byte)],
            _ => self.words.get(word).copied().unwrap_or(UNKNOWN),
        }
    }

    #[inline]
    pub fn char(&self, c: char) -> u16 {
        self.ascii.get(c as usize).copied().unwrap_or_else(|| {
            let token = self.words.get(&*c.encode_utf8(&mut [0; 4]));
            token.copied().unwrap_or(if is_blank(c) { SKIPPED } else { UNKNOWN })
        })
    }
}

/// A byte-order mark is left in the middle of files that were joined.
pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}
