//! Strings as chain graphs, on the generator and the runtime that graphs use.

use std::time::Duration;

use hrg_cfg::{Chain, Failure, Grammar, Tokens, Tree};
use hrg_core::{Budget, Diagnostic, Limit, Limits};
use hrg_engine::{Doubt, Engine, Options, Scratch, Summary, Verdict};

use super::setback::Setback;
use super::trace::Move;

/// Where PSR is one class among many, its costly states get only this share of the limit.
const SHARE: usize = 20;
/// The time for finding the token to blame, once the verdict stands.
const PATIENCE: Duration = Duration::from_secs(2);

/// A string grammar as the HR grammar of its chain graphs.
pub struct ChainParser<'g> {
    grammar: &'g Grammar,
    chain: Chain<'g>,
    parser: hrg_engine::Parser,
}

impl<'g> ChainParser<'g> {
    /// Fails if the grammar has no such form.
    pub fn new(grammar: &'g Grammar, limits: &Limits) -> Result<Self, Diagnostic> {
        let chain = Chain::new(grammar)?;
        let parser = hrg_engine::Parser::with_limits(chain.grammar().clone(), limits);
        Ok(Self { grammar, chain, parser })
    }

    /// The parser, with an analysis that gives up within a fraction of a second.
    pub fn brief(grammar: &'g Grammar, limits: &Limits) -> Result<Self, Diagnostic> {
        let mut limits = limits.clone();
        limits.states = limits.states.div_ceil(SHARE);
        Self::new(grammar, &limits)
    }

    /// The parser, if the grammar is small enough to try, and PSR is sure to decide in linear time.
    pub(super) fn if_linear(grammar: &'g Grammar, limits: &Limits) -> Option<Self> {
        const SMALL: usize = 30;
        let is_worth_trying = grammar.rules().len() <= SMALL && !grammar.has_precedence();
        let psr = is_worth_trying.then(|| Self::brief(grammar, limits).ok())??;
        let parser = psr.parser.automata().predictive(&Budget::new(limits)).ok()??;
        (parser.is_complete() && parser.is_linear()).then_some(psr)
    }

    /// Whether it has no conflicts in some order.
    pub fn is_psr(&self, limits: &Limits) -> Result<bool, Limit> {
        self.parser.supports(Engine::Psr, limits)
    }

    /// The automaton that the PSR parser would run on.
    pub fn summary(&self, limits: &Limits) -> Result<Summary, Limit> {
        self.parser.automata().psr_summary(&Budget::new(limits))
    }

    /// The HR grammar as `.ron` text.
    pub fn to_ron(&self) -> String {
        self.chain.grammar().to_ron()
    }

    pub(super) fn recognise(&self, tokens: &Tokens, limits: &Limits) -> Result<(), Setback> {
        self.run(tokens, limits, true).map(drop)
    }

    pub(super) fn parse(&self, tokens: &Tokens, limits: &Limits) -> Result<Tree, Setback> {
        match self.run(tokens, limits, false) {
            Ok(derivation) => Ok(self.chain.tree(&derivation, limits)?),
            Err(Setback::Rejected(message)) => {
                Err(self.locate(tokens, limits).unwrap_or(Setback::Rejected(message)))
            }
            Err(other) => Err(other),
        }
    }

    pub(super) fn trace(&self, tokens: &Tokens, limits: &Limits) -> Vec<Move> {
        let mut options = options(limits, false);
        options.trace = true;
        let outcome =
            self.parser.parse_with(&self.chain.graph(tokens), &options, &mut Scratch::default());
        outcome
            .trace
            .into_iter()
            .map(|step| Move { action: step.action, stack: step.stack, read: None })
            .collect()
    }

    fn run(
        &self,
        tokens: &Tokens,
        limits: &Limits,
        verdict_only: bool,
    ) -> Result<hrg_core::Derivation, Setback> {
        let graph = self.chain.graph(tokens);
        match self
            .parser
            .parse_with(&graph, &options(limits, verdict_only), &mut Scratch::default())
            .verdict
        {
            Verdict::Accepted(derivation) => Ok(derivation),
            Verdict::Rejected(rejection) => Err(Setback::Rejected(format!(
                "in its chain graph, {}",
                rejection.message(self.chain.grammar(), &graph)
            ))),
            Verdict::Undecided(Doubt::Limit(limit)) => Err(limit.into()),
            Verdict::Undecided(doubt) => {
                Err(Setback::Undecided(format!("{doubt}; --engine glr is sure")))
            }
        }
    }

    /// PSR may read from both ends, so it takes another parser to find the first wrong token.
    fn locate(&self, tokens: &Tokens, limits: &Limits) -> Option<Setback> {
        let mut limits = limits.clone();
        limits.time = limits.time.min(Some(PATIENCE)).or(Some(PATIENCE));
        match hrg_cfg::Parser::fastest(self.grammar, &limits).ok()?.recognise(tokens, &limits) {
            Err(Failure::Rejected(error)) => Some(Setback::Syntax(error)),
            _ => None,
        }
    }
}

fn options(limits: &Limits, verdict_only: bool) -> Options {
    let mut options = Options::default();
    (options.engine, options.limits, options.verdict_only) =
        (Engine::Psr, limits.clone(), verdict_only);
    options
}
