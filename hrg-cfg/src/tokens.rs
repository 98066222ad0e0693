//! From the text of an input to its tokens.

use hrg_core::{Limit, Limits, Span};

use crate::grammar::Grammar;
use crate::grammar::lexicon::{SKIPPED, is_blank};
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
