//! What there is to say about a graph grammar, as `hrg check` says it.
//!
//! ```
//! let parser = hrg::Parser::shipped("series-parallel")?;
//! let analysis = parser.check(None, &hrg::Limits::default())?;
//! assert_eq!(analysis.conflicts.len(), 3);
//! # Ok::<(), hrg::Problem>(())
//! ```

mod ambiguity;
mod slips;
mod wording;

pub use ambiguity::{IdleCycle, TwoTrees};
use hrg_core::{Budget, Diagnostic, Grammar, Limit, Limits, with_comments_of, with_order, words};
use hrg_engine::CheckError;
#[doc(no_inline)]
pub use hrg_engine::{
    AutomatonInfo, Clash, Conflict, Example, Forecast, ItemInfo, StateId, StateInfo, Summary,
    TransitionInfo, TriggerInfo,
};

use crate::engine::Engine;
use crate::parser::Parser;
use crate::problem::{Problem, Severity};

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
    /// If another order of the right-hand sides has no conflicts, the grammar's text in that order.
    /// It keeps the comments and, unless the order cannot be written with it, the shorthand.
    pub reordered_text: Option<String>,
    /// Set if a graph can have infinitely many derivations.
    pub idle_cycle: Option<IdleCycle>,
    /// Set if one of some small members has two trees.
    pub two_trees: Option<TwoTrees>,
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
        let examples =
            found.conflicts.iter().filter_map(|it| Some(it.example.as_ref()?.graph.clone()));
        let (idle_cycle, two_trees) =
            ambiguity::search(engines, examples, &mut Budget::new(limits))?;
        Ok(Analysis {
            idle_cycle,
            two_trees,
            reordered_text: found.reordered.as_ref().map(|it| self.text_in_order(it, limits)),
            parser: self,
            whole: engines.grammar(),
            excerpt,
            automaton: found.automaton,
            forecast: found.forecast,
            is_incremental: found.is_incremental,
        })
    }

    /// The [remarks](Self::remarks) on the grammar, and warnings of what looks like a slip in it: a
    /// terminal that no diagram is read with, a label that no rule uses, a misspelt shape or style,
    /// and a node that is cut off from its rule. It takes no analysis.
    pub fn warnings(&self) -> Vec<Problem> {
        let source = self.source();
        let slips = self.grammar().map(|grammar| slips::find(grammar, &words(source.text())));
        let warning = |slip: &Diagnostic| source.error(slip).with_severity(Severity::Warning);
        self.remarks().iter().cloned().chain(slips.iter().flatten().map(warning)).collect()
    }

    fn text_in_order(&self, reordered: &Grammar, limits: &Limits) -> String {
        let has_no_conflicts = |text: &String| {
            let mut bases = self.bases.iter().cloned();
            let base =
                |_: &str, _: Option<&str>| bases.next().ok_or_else(|| Diagnostic::new("no base"));
            Grammar::from_ron_with(text, base).is_ok_and(|grammar| {
                let parser = hrg_engine::Parser::with_limits(grammar, limits);
                parser.automata().summary(&Budget::new(limits)).is_ok_and(|it| it.conflicts == 0)
            })
        };
        let text = self.source().text();
        let edited = with_order(text, reordered).filter(has_no_conflicts);
        edited.unwrap_or_else(|| with_comments_of(text, reordered))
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

    /// Whether it is known to have just as many conflicts as it says under `expect`, by default none.
    pub fn has_expected_conflicts(&self) -> bool {
        !self.is_excerpt() && self.conflicts.len() == self.whole.expected_conflicts()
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
