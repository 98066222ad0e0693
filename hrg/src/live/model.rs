//! What a live graph and a live diagram have alike.

use hrg_core::{Grammar, Limits};
use hrg_engine::{Options, Outcome, Parser, Scratch};

use crate::input::Input;
use crate::problem::Problem;

/// What a [`Live`](crate::Live) keeps: a graph or a diagram. It is public only as a bound.
pub trait Model {
    /// About how many edges it has.
    #[doc(hidden)]
    fn size(&self) -> usize;

    /// All of it, for a fresh parse.
    #[doc(hidden)]
    fn input(&mut self, grammar: &Grammar, limits: &Limits) -> Result<Input, Problem>;

    /// The outcome, if the edits tell it. A fault comes with the part that shows it.
    #[doc(hidden)]
    fn follow(
        &self,
        parser: &Parser,
        options: &Options,
        scratch: &mut Scratch,
    ) -> Option<(Outcome, Option<Input>)>;
}
