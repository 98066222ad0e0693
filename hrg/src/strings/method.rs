//! From the name of an engine to its parser.

use hrg_cfg::{Engine, Forest, Grammar, Parser, PdaParser, Refusal, Tokens, Tree};
use hrg_core::Limits;

use super::chain::ChainParser;
use super::language::Language;
use super::setback::Setback;
use super::trace::{Move, Trace};
use crate::engine::Engine as Choice;
use crate::options::Options;
use crate::problem::Problem;
use crate::source::Source;

/// The parsers that the options ask for.
pub(crate) struct Method<'g> {
    pub grammar: &'g Grammar,
    /// Does whatever `front` does not: forests, and automata as input.
    pub parser: Parser<'g>,
    front: Option<Front<'g>>,
    is_named: bool,
}

/// A parser of texts that `hrg_cfg::Parser` does not have.
enum Front<'g> {
    Psr(Box<ChainParser<'g>>),
    Pushdown(&'g PdaParser),
}

impl<'g> Method<'g> {
    pub fn choose(
        language: &'g Language,
        chosen: &Options,
        source: &Source,
    ) -> Result<Self, Problem> {
        let (grammar, limits, wishes) = (language.grammar(), &chosen.limits, &chosen.strings);
        let name = chosen.engine;
        let mut options = hrg_cfg::Options::default();
        options.table = wishes.table;
        options.unresolved = chosen.stats && !wishes.resolved;
        options.factorised = wishes.factorised;
        let refused = |refusal| refused(refusal, name, source);
        let build =
            |engine| Parser::with_options(grammar, engine, options, limits).map_err(refused);
        let fastest = || Parser::fastest(grammar, limits).map_err(refused);
        let (parser, front) = match (name, language) {
            (Choice::Auto, _) if wishes.factorised => (build(Engine::Gll)?, None),
            (Choice::Auto, _) if chosen.stats || wishes.table.is_some() => {
                (build(Engine::Glr)?, None)
            }
            (Choice::Auto | Choice::Pda, Language::Pushdown(pda)) => {
                (build(Engine::Gll)?, Some(Front::Pushdown(pda)))
            }
            (Choice::Auto, _) => {
                let parser = fastest()?;
                let wants_forest =
                    chosen.count || wishes.trees.is_some() || wishes.pairs || chosen.picture;
                let may_be_slow = !parser.engine().is_deterministic() && !wants_forest;
                let psr = may_be_slow.then(|| ChainParser::if_linear(grammar, limits)).flatten();
                (parser, psr.map(|psr| Front::Psr(Box::new(psr))))
            }
            (Choice::Psr, _) => {
                let psr =
                    ChainParser::new(grammar, limits).map_err(|error| source.error(&error))?;
                if !psr.is_psr(limits)? {
                    return Err(refused(Refusal::Conflicts(psr.summary(limits)?.conflicts.max(1))));
                }
                (build(Engine::Gll)?, Some(Front::Psr(Box::new(psr))))
            }
            _ => (build(name.for_strings()?)?, None),
        };
        Ok(Self { grammar, parser, front, is_named: name != Choice::Auto })
    }

    /// The engine that decides on a text.
    pub fn name(&self) -> &'static str {
        match self.front {
            Some(Front::Psr(_)) => "psr",
            Some(Front::Pushdown(_)) => "pda",
            None => self.parser.engine().name(),
        }
    }

    /// The engine that decides on an automaton, unless another was named.
    pub fn name_for_automata(&self) -> Result<&'static str, Problem> {
        let name = if self.parser.engine() == Engine::Gll { "gll" } else { "glr" };
        if self.is_named && name != self.name() {
            let problem =
                Problem::new(format!("the {} engine cannot parse an automaton", self.name()));
            return Err(problem.help("glr and gll can"));
        }
        Ok(name)
    }

    pub fn is_pushdown(&self) -> bool {
        matches!(self.front, Some(Front::Pushdown(_)))
    }

    /// Whether no input has a second tree.
    pub fn is_deterministic(&self) -> bool {
        self.front.is_none() && self.parser.engine().is_deterministic()
    }

    pub(super) fn recognise(&self, tokens: &Tokens, limits: &Limits) -> Result<(), Setback> {
        match &self.front {
            Some(Front::Psr(psr)) => psr.recognise(tokens, limits),
            Some(Front::Pushdown(pda)) => Ok(pda.recognise(tokens, limits)?),
            None => Ok(self.parser.recognise(tokens, limits)?),
        }
    }

    /// A tree; `None` for a pushdown automaton, which has a run instead.
    pub(super) fn parse(&self, tokens: &Tokens, limits: &Limits) -> Result<Option<Tree>, Setback> {
        match &self.front {
            Some(Front::Psr(psr)) => psr.parse(tokens, limits).map(Some),
            Some(Front::Pushdown(_)) => self.recognise(tokens, limits).map(|()| None),
            None => Ok(Some(self.parser.parse(tokens, limits)?)),
        }
    }

    pub(super) fn forest(&self, tokens: &Tokens, limits: &Limits) -> Result<Forest<'g>, Setback> {
        if self.front.is_some() {
            self.parse(tokens, limits)?;
        }
        Ok(self.parser.forest(tokens, limits)?)
    }

    pub(super) fn trace<'a>(&'a self, tokens: &'a Tokens, limits: &Limits) -> Option<Trace<'a>> {
        Some(match &self.front {
            Some(Front::Psr(psr)) => Box::new(psr.trace(tokens, limits).into_iter()),
            Some(Front::Pushdown(pda)) => Box::new(pda.run(tokens, limits).ok()?.map(Move::from)),
            None => Box::new(self.parser.trace(tokens, limits)?.map(Move::from)),
        })
    }
}

fn refused(refusal: Refusal, engine: Choice, source: &Source) -> Problem {
    let problem =
        Problem::new(format!("the {engine} engine cannot handle `{}`: {refusal}", source.name()));
    match refusal {
        Refusal::Limit(limit) => limit.into(),
        Refusal::Conflicts(_) => problem.help(format!(
            "`hrg check --class {engine}` shows why; without --engine, any grammar is parsed"
        )),
        _ => problem.help("without --engine, any grammar is parsed"),
    }
}
