//! What a live graph and a live diagram have alike.

use hrg_core::{Grammar, Limit, Limits, Rejection};
use hrg_engine::{Parser, Scratch};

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

    /// Whether it is a member, if the edits tell.
    #[doc(hidden)]
    fn quick_verdict(
        &self,
        parser: &Parser,
        limits: &Limits,
        scratch: &mut Scratch,
    ) -> Result<Option<bool>, Limit>;

    /// After the answer `false`, a fault with the part that shows it, if that takes no parse.
    #[doc(hidden)]
    fn nearby_fault(&self, parser: &Parser, scratch: &Scratch) -> Option<(Input, Rejection)>;
}
