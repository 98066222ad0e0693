//! Made-up graphs of sentences, shaped like those of Abstract Meaning Representation: trees of
//! concepts from a long-tailed vocabulary, in which some roles lead back to an earlier node.

use std::fmt::Write;

use fastrand::Rng;

const ROLES: [&str; 14] = [
    "ARG1", "ARG0", "mod", "ARG2", "time", "op1", "op2", "ARG1-of", "poss", "degree", "location",
    "ARG0-of", "manner", "domain",
];
const CONSTANTS: [&str; 5] =
    [":polarity -", ":quant 1", ":mode imperative", ":quant 2", ":wiki \"Name\""];
const CONCEPTS: usize = 2500;
/// Out of 100 roles, so many lead to a constant, and so many to an earlier node.
const TO_CONSTANTS: u32 = 7;
const BACK: u32 = 12;

/// So many sentences in PENMAN, one to a line. They are the same on every run and platform.
pub fn corpus(sentences: usize) -> String {
    let mut writer = Writer { rng: Rng::with_seed(1), text: String::new(), nodes: 0 };
    for _ in 0..sentences {
        let size = 1 + writer.skewed(16) + writer.skewed(12);
        writer.nodes = 0;
        writer.node(size);
        writer.text += "\n";
    }
    writer.text
}

struct Writer {
    rng: Rng,
    text: String,
    /// Those of the sentence so far.
    nodes: usize,
}

impl Writer {
    fn below(&mut self, bound: usize) -> usize {
        self.rng.u32(..bound as u32) as usize
    }

    /// A number below `bound`, with a chance of about one over it, as in Zipf's law.
    fn skewed(&mut self, bound: usize) -> usize {
        loop {
            let low = 1 << self.below(bound.ilog2() as usize + 1);
            let rank = low + self.below(low);
            if rank <= bound {
                return rank - 1;
            }
        }
    }

    /// Writes a node with `size` nodes at or below it.
    fn node(&mut self, size: usize) {
        let (own, concept) = (self.nodes, self.skewed(CONCEPTS));
        self.nodes += 1;
        _ = write!(self.text, "(v{own} / c{concept}");
        let mut left = size - 1;
        while left > 0 {
            let role = ROLES[self.skewed(ROLES.len())];
            match self.rng.u32(..100) {
                lot if lot < TO_CONSTANTS => {
                    let constant = CONSTANTS[self.skewed(CONSTANTS.len())];
                    _ = write!(self.text, " {constant}");
                }
                lot if lot < TO_CONSTANTS + BACK && own > 0 => {
                    let earlier = own - 1 - self.skewed(own);
                    _ = write!(self.text, " :{role} v{earlier}");
                }
                _ => {
                    let part = 1 + self.below(left);
                    _ = write!(self.text, " :{role} ");
                    self.node(part);
                    left -= part;
                }
            }
        }
        self.text += ")";
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_stored_corpus_is_the_generated_one() {
        let (path, text) =
            (concat!(env!("CARGO_MANIFEST_DIR"), "/sentences.amr"), super::corpus(1500));
        if std::env::var_os("HRG_BLESS").is_some() {
            std::fs::write(path, &text).unwrap();
        }
        assert!(std::fs::read_to_string(path).unwrap().lines().eq(text.lines()));
    }
}
