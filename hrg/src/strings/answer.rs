//! The part of a report that only a string or an automaton has, as data.

use std::sync::Arc;

use hrg_cfg::{Ambiguity, Count, Engine, Forest, Grammar, Stats, SymbolId, Tree};
use hrg_core::{EdgeId, NodeId};

use super::input::StringInput;
use super::method::Method;
use super::setback::Setback;
use super::trace::Trace;
use crate::fault::Fault;
use crate::options::Options;
use crate::problem::Problem;
use crate::verdict::Verdict;

pub(crate) struct Answer<'a> {
    pub grammar: &'a Grammar,
    pub(super) input: StringInput<'a>,
    pub method: Arc<Method<'a>>,
    pub options: Options,
    pub engine: &'static str,
    /// `None` if the input is accepted.
    pub(super) setback: Option<Setback>,
    /// The tree to show, or those that were asked for.
    pub trees: Vec<Tree>,
    pub forest: Option<Forest<'a>>,
    pub count: Option<Count>,
    pub ambiguities: Vec<Ambiguity>,
    /// An automaton's shortest valid strings.
    pub strings: Vec<Vec<SymbolId>>,
    /// Its transitions that lie on no valid string.
    pub dead: Vec<EdgeId>,
    pub pairs: Option<Vec<(NodeId, NodeId)>>,
    pub stats: Option<Stats>,
}

impl Answer<'_> {
    pub fn verdict(&self) -> Verdict {
        self.setback.as_ref().map_or(Verdict::Accepted, Setback::verdict)
    }

    pub fn reason(&self) -> Option<Fault> {
        let is_brief = self.options.verdict_only && !self.options.picture;
        let setback = self.setback.as_ref();
        let setback = setback.filter(|_| !is_brief || self.verdict() == Verdict::Undecided)?;
        Some(setback.explain(self.grammar, self.input, &self.options))
    }

    /// The moves on a text that is decided, if the engine has one stack.
    pub(super) fn trace(&self) -> Option<Trace<'_>> {
        match self.input {
            StringInput::Text(text) if self.verdict() != Verdict::Undecided => {
                self.method.trace(text.tokens, &self.options.limits)
            }
            _ => None,
        }
    }

    /// What was asked for, or declared, and has no effect here.
    pub fn notes(&self) -> Vec<Problem> {
        let (options, engine) = (&self.options, self.engine);
        let is_text = matches!(self.input, StringInput::Text(_));
        let heeds = is_text && Engine::named(engine).is_some_and(|e| e.heeds_precedence());
        let is_decided = self.verdict() != Verdict::Undecided;
        let mut notes = Vec::new();
        if self.grammar.has_precedence() && !heeds {
            notes.push(match is_text {
                true => format!("the {engine} engine ignores precedence; lalr and glr heed it"),
                false => "precedence is ignored when the input is an automaton".to_owned(),
            });
        }
        if options.trace
            && is_decided
            && !["pda", "psr"].contains(&engine)
            && self.trace().is_none()
        {
            notes.push(format!(
                "the {engine} engine has no single stack to trace; --stats measures its stack graph"
            ));
        }
        if options.stats && self.stats.is_none() && is_decided {
            notes.push(format!(
                "the {engine} engine has no stack graph to measure; --trace shows its stack"
            ));
        }
        notes.into_iter().map(Problem::note).collect()
    }
}
