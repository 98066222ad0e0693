//! From the text of an input to its tokens.

use hashbrown::HashMap;
use hrg_core::{Limit, Limits, Span};

use crate::grammar::{Grammar, Symbol};
use crate::ids::SymbolId;

/// How a text is cut into tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Split {
    /// At white space.
    #[default]
    Words,
    /// Into characters. White space is skipped, unless the grammar has it as a terminal.
    Chars,
}

/// A string of one grammar's terminals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tokens {
    /// Their indices, and then that of [`SymbolId::END`].
    pub(crate) with_end: Vec<u16>,
}

impl Tokens {
    /// How many there are.
    pub fn len(&self) -> usize {
        self.with_end.len() - 1
    }

    /// Whether this is the empty string.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The token at this index, or [`SymbolId::END`] past the last.
    #[inline]
    pub fn get(&self, index: usize) -> SymbolId {
        self.with_end.get(index).map_or(SymbolId::END, |&token| SymbolId::new(token.into()))
    }

    /// The tokens, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = SymbolId> + Clone + '_ {
        self.with_end[..self.len()].iter().map(|&token| SymbolId::new(token.into()))
    }
}

/// The terminal for each spelling.
#[derive(Clone, Debug)]
pub(crate) struct Lexicon {
    words: HashMap<String, u16>,
    /// Under [`Split::Chars`], the token for each ASCII character.
    ascii: [u16; 128],
}

const UNKNOWN: u16 = SymbolId::UNKNOWN.index() as u16;
const SKIPPED: u16 = u16::MAX;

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

    fn word(&self, word: &str) -> u16 {
        match *word.as_bytes() {
            [byte] if !byte.is_ascii_whitespace() => self.ascii[usize::from(byte)],
            _ => self.words.get(word).copied().unwrap_or(UNKNOWN),
        }
    }

    #[inline]
    fn char(&self, c: char) -> u16 {
        self.ascii.get(c as usize).copied().unwrap_or_else(|| {
            let token = self.words.get(&*c.encode_utf8(&mut [0; 4]));
            token.copied().unwrap_or(if is_blank(c) { SKIPPED } else { UNKNOWN })
        })
    }
}

/// A byte-order mark is left in the middle of files that were joined.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_blank).filter(|word| !word.is_empty())
}

impl Grammar {
    /// The terminal that an input spells this way.
    pub fn terminal(&self, spelling: &str) -> Option<SymbolId> {
        self.lexicon.words.get(spelling).map(|&token| SymbolId::new(token.into()))
    }

    /// Cuts a text into tokens. One that the grammar lacks becomes [`SymbolId::UNKNOWN`].
    pub fn tokens(&self, text: &str, split: Split, limits: &Limits) -> Result<Tokens, Limit> {
        let lexicon = &self.lexicon;
        // Positions are held in 32 bits.
        let most = limits.edges.min(u32::MAX as usize / 2);
        let mut with_end = Vec::new();
        match split {
            Split::Words => with_end.extend(words(text).map(|w| lexicon.word(w)).take(most + 1)),
            Split::Chars if text.len() <= most && text.is_ascii() => {
                // Blanks come at random, so each is written and then overwritten, with no branch.
                with_end = vec![0; text.len() + 1];
                let mut kept = 0;
                for byte in text.bytes() {
                    let token = lexicon.ascii[usize::from(byte & 127)];
                    with_end[kept] = token;
                    kept += usize::from(token != SKIPPED);
                }
                with_end.truncate(kept);
            }
            Split::Chars => {
                let tokens = text.chars().map(|c| lexicon.char(c));
                with_end.extend(tokens.filter(|&token| token != SKIPPED).take(most + 1));
            }
        }
        if with_end.len() > most {
            return Err(Limit::Edges(most));
        }
        with_end.push(SymbolId::END.index() as u16);
        Ok(Tokens { with_end })
    }

    /// Where each of the [tokens](Self::tokens) of a text stands in it.
    pub fn token_spans<'a>(
        &'a self,
        text: &'a str,
        split: Split,
    ) -> Box<dyn Iterator<Item = Span> + 'a> {
        match split {
            Split::Words => Box::new(words(text).map(|word| {
                let start = word.as_ptr().addr() - text.as_ptr().addr();
                start..start + word.len()
            })),
            Split::Chars => {
                let kept = text.char_indices().filter(|&(_, c)| self.lexicon.char(c) != SKIPPED);
                Box::new(kept.map(|(at, c)| at..at + c.len_utf8()))
            }
        }
    }
}
