//! Grammars and weights from examples. The work is done on all cores, and the result does not
//! depend on their number.
//!
//! ```
//! use hrg::learning::{Learner, Trainer};
//! use hrg::{Limits, Parser};
//!
//! let (learner, limits) = (Learner::new(), Limits::default());
//! let corpus = ["e(a, b) e(a, c) e(c, d)", "e(a, b) e(b, c)"];
//! let corpus = corpus.map(|text| learner.reader().read_text(text).unwrap());
//! let parser = Parser::from_text(&learner.learn(&corpus, &limits)?.grammar.to_ron())?;
//!
//! let mut trainer = Trainer::new(&parser, &corpus, &limits)?;
//! let before = trainer.log_likelihood();
//! trainer.round()?;
//! assert!(trainer.log_likelihood() >= before);
//! println!("{}", trainer.text()?);
//! # Ok::<(), hrg::Problem>(())
//! ```

mod learner;
mod trainer;

use hrg_core::Diagnostic;
pub use hrg_general::{Lexicon, Typing};
pub use learner::{Learned, Learner};
pub use trainer::Trainer;

use crate::{Input, Problem};

/// A problem with one graph of a corpus.
fn about(input: &Input, diagnostic: impl Into<Diagnostic>) -> Problem {
    Problem::from(diagnostic.into()).about(&input.title())
}
