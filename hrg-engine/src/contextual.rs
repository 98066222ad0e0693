//! Parses by a contextual grammar with a parser for its cut grammar, which is often a PSR parser.

use hrg_core::{Budget, Grammar, Graph, Limit, Verdict};
use hrg_general::{Cutter, Outlook};

use crate::{Engine, Options, Parser, Scratch};

#[derive(Debug)]
pub(crate) struct Contextual {
    cutter: Cutter,
    plain: Parser,
}

impl Contextual {
    /// `None` if the grammar is plain, or its cut grammar too large.
    pub fn new(grammar: &Grammar, states: usize) -> Option<Self> {
        let (cutter, plain) = grammar.is_contextual().then(|| Cutter::new(grammar))??;
        Some(Self { cutter, plain: Parser::with_states(plain, states) })
    }

    /// `None` if it takes the chart parser to tell.
    pub fn decide(
        &self,
        grammar: &Grammar,
        graph: &Graph,
        engine: Engine,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Option<Verdict> {
        let options = Options { engine, limits: budget.left(), ..Options::default() };
        self.plain.claim(scratch);
        let parse = |cut: &Graph| self.plain.choose(cut, &options, scratch, budget).0;
        self.cutter.decide((grammar, self.plain.grammar()), graph, parse)
    }

    /// See [`Parser::soon_accepts`].
    pub fn soon_accepts(
        &self,
        grammar: &Grammar,
        graph: &Graph,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let Some(cut) = self.cutter.witness(grammar, graph) else { return Ok(false) };
        Ok(self.plain.soon_accepts(&cut, scratch, budget)?
            || self.plain.folds_accept(&cut, budget)?)
    }

    pub fn outlook(&self) -> Outlook {
        let plain = self.plain.forecast();
        let is_complete = self.cutter.is_decisive() && (plain.linear || plain.complete);
        Outlook { rewrites: plain.rewrites, is_complete }
    }
}
