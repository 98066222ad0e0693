//! Generalised LR parsing, after Scott, Johnstone and Hussain, *Tomita-Style Generalised LR
//! Parsers* (2000).
//!
//! A string is read level by level into a graph-structured stack. The three algorithms differ only
//! in how they close a level under reductions. While there is just one stack, the right-nulled
//! parser leaves the work to the plain LR driver, as in McPeak's Elkhound.

mod parser;
mod relaxed;
mod right_nulled;
mod run;
mod shortcut;
mod spans;
mod stack;
mod tomita;

use hrg_core::{Budget, Limit};
pub(crate) use parser::{Glr, table_for_general};
pub(crate) use relaxed::relaxed;
pub(crate) use right_nulled::RightNulled;
pub(crate) use run::Run;
use shortcut::Shortcut;
use spans::Spans;
pub(crate) use tomita::{Recogniser, Variant};

use crate::failure::Failure;
use crate::forest::{Keep, NodeId};
use crate::ids::SymbolId;
use crate::tokens::Tokens;

/// A way to make all the reductions of a level.
pub(crate) trait Reducer {
    fn close(
        &mut self,
        run: &mut Run<'_>,
        token: SymbolId,
        budget: &mut Budget,
    ) -> Result<(), Limit>;
}

impl Run<'_> {
    /// Returns the root of the forest, or `None` at a token that no stack can take.
    pub fn parse(
        &mut self,
        reducer: &mut impl Reducer,
        tokens: &Tokens,
        with_shortcut: bool,
        budget: &mut Budget,
    ) -> Result<Option<NodeId>, Limit> {
        // The driver cannot see that it is going round in a circle.
        let with_shortcut = with_shortcut && !self.grammar.analysis.can_loop;
        let mut shortcut = with_shortcut.then(|| Shortcut::new(self.actions));
        let mut next = Vec::new();
        loop {
            if let Some(shortcut) = &mut shortcut
                && self.shifts.len() <= 1
                && let Some(root) = shortcut.take(self, tokens, budget)?
            {
                return Ok(Some(root));
            }
            let token = tokens.get(self.at);
            self.spans.forget();
            let leaf = self.last_leaf(tokens);
            self.stack.open_level(self.at, &self.shifts, leaf);
            reducer.close(self, token, budget)?;
            if let Some(root) = self.stack.accepted(self.actions, token) {
                return Ok(Some(root));
            }
            next.extend(self.stack.shifts(self.actions, token));
            if next.is_empty() {
                return Ok(None);
            }
            std::mem::swap(&mut self.shifts, &mut next);
            next.clear();
            self.at += 1;
            budget.spend_at(1, self.at, tokens.len())?;
        }
    }

    /// After a failed parse, tries each token in place of the one that failed.
    pub fn rejection(&mut self, reducer: &mut impl Reducer, budget: &mut Budget) -> Failure {
        self.spans = Spans::new(self.grammar, Keep::Nothing);
        Failure::rejected(self.grammar, self.at, |token| {
            self.stack.drop_level();
            self.stack.open_level(self.at, &self.shifts, NodeId::NONE);
            reducer.close(self, token, budget)?;
            Ok(self.stack.accepted(self.actions, token).is_some()
                || self.stack.shifts(self.actions, token).next().is_some())
        })
    }
}
