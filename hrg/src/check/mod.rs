//! What there is to say about a graph grammar, as `hrg check` says it.
//!
//! ```
//! let parser = hrg::Parser::shipped("series-parallel")?;
//! let analysis = parser.check(None, &hrg::Limits::default())?;
//! assert_eq!(analysis.conflicts.len(), 3);
//! # Ok::<(), hrg::Problem>(())
//! ```

use hrg_core::{Budget, Grammar, Limit, Limits};
use hrg_engine::CheckError;
#[doc(no_inline)]
pub use hrg_engine::{
    AutomatonInfo, Clash, Conflict, Example, Forecast, ItemInfo, StateId, StateInfo, Summary,
    TransitionInfo, TriggerInfo,
};

use crate::engine::Engine;
use crate::parser::Parser;
use crate::problem::Problem;

/// A grammar's automaton with its conflicts, and what to expect of its parser.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analysis<'p> {
    parser: &'p Parser,
    whole: &'p Grammar,
    excerpt: Option<Grammar>,
    automaton: AutomatonInfo,
    /// Which engine will run, and how fast.
    pub forecast: Forecast,
    /// Whether an editor gets its verdicts from the edits alone.
    pub is_incremental: bool,
}

impl Parser {
    /// Analyses a graph grammar, with these start nodes or with those that the generator chooses.
    pub fn check(
        &self,
        start_nodes: Option<&[&str]>,
        limits: &Limits,
    ) -> Result<Analysis<'_>, Problem> {
        let (engines, limits) = (self.graphs()?, &Budget::new(limits).left());
        let (excerpt, found) = match engines.check(start_nodes, limits) {
            Ok(found) => (None, found),
            Err(error @ CheckError::Limit(Limit::Time(_) | Limit::Cancelled)) => {
                return Err(error.into());
            }
            Err(error @ CheckError::Limit(_)) if start_nodes.is_none() => {
                let (excerpt, found) = engines.check_excerpt(limits).ok_or(error)?;
                (Some(excerpt), found)
            }
            Err(error) => return Err(error.into()),
        };
        Ok(Analysis {
            parser: self,
            whole: engines.grammar(),
            excerpt,
            automaton: found.automaton,
            forecast: found.forecast,
            is_incremental: found.is_incremental,
        })
    }

    /// The size of the automaton that an engine for graphs runs on, if it has one within the
    /// limits. It also does all analysis that a first parse would otherwise wait for.
    pub fn automaton_size(&self, engine: Engine, limits: &Limits) -> Option<Summary> {
        let (engines, budget) = (self.graphs().ok()?, &Budget::new(limits));
        _ = engines.forecast(limits);
        match engine {
            Engine::Psr => engines.automata().psr_summary(budget).ok(),
            Engine::Assisted => engines.automata().summary(budget).ok(),
            _ => None,
        }
    }
}

impl<'p> Analysis<'p> {
    /// The parser of the grammar.
    pub fn parser(&self) -> &'p Parser {
        self.parser
    }

    /// The grammar that the automaton and its examples are of.
    pub fn grammar(&self) -> &Grammar {
        self.excerpt.as_ref().unwrap_or(self.whole)
    }

    /// Whether the automaton was too large, so that [`Self::grammar`] has only the heaviest rules.
    /// Those are ambiguous, and so the whole is too.
    pub fn is_excerpt(&self) -> bool {
        self.excerpt.is_some()
    }
}

impl std::ops::Deref for Analysis<'_> {
    type Target = AutomatonInfo;

    fn deref(&self) -> &AutomatonInfo {
        &self.automaton
    }
}
