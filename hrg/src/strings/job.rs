//! The work on one text.

use std::time::Duration;

use hrg_cfg::{Forest, Tokens, Tree};
use hrg_core::{Budget, Limit, Limits};

use super::answer::Answer;
use super::method::Method;
use super::setback::Setback;
use crate::options::Options;

pub(super) struct Job<'a, 'g> {
    pub options: &'a Options,
    pub method: &'a Method<'g>,
    pub budget: Budget,
}

impl<'g> Job<'_, 'g> {
    /// The limits, with the time that the earlier steps have left.
    pub fn left(&self) -> Limits {
        self.budget.left()
    }

    pub fn study_text(&self, tokens: &Tokens, answer: &mut Answer<'g>) -> Result<(), Setback> {
        let Self { options, method, .. } = *self;
        if options.stats {
            answer.stats = method.parser.stats(tokens, &self.left())?;
        }
        if options.picture || self.wants_all_trees() && !method.is_deterministic() {
            let forest = answer.forest.insert(method.forest(tokens, &self.left())?);
            answer.count = options.count.then(|| forest.count(&self.left())).transpose()?;
            if !method.is_pushdown() {
                answer.ambiguities = forest.ambiguities(&self.left())?;
                answer.trees = self.trees(forest)?;
            }
            return Ok(());
        }
        if options.verdict_only {
            method.recognise(tokens, &self.left())?;
        } else {
            answer.trees.extend(method.parse(tokens, &self.left())?);
        }
        answer.count = options.count.then(|| 1.into());
        Ok(())
    }

    /// Trees can fill the memory before the parser comes to an error that needs none of them.
    pub fn settle(&self, setback: Setback, tokens: &Tokens) -> Setback {
        let is_full = matches!(setback, Setback::Limit(Limit::Memory(_)));
        let mut limits = self.left();
        // A refusal should still come soon.
        limits.time = limits.time.min(Some(Duration::from_secs(2)));
        match is_full.then(|| self.method.recognise(tokens, &limits)) {
            Some(Err(rejection @ (Setback::Syntax(_) | Setback::Rejected(_)))) => rejection,
            _ => setback,
        }
    }

    fn wants_all_trees(&self) -> bool {
        self.options.count || self.options.strings.trees.is_some()
    }

    /// The trees to show.
    pub fn trees(&self, forest: &Forest<'_>) -> Result<Vec<Tree>, Setback> {
        /// About what a tree takes for each node.
        const NODE_BYTES: usize = 24;
        let most =
            if self.options.verdict_only { 0 } else { self.options.strings.trees.unwrap_or(1) };
        let (mut budget, mut bytes) = (self.budget.clone(), 0);
        let trees = forest.trees(&self.left()).take(most).map(|tree| {
            let tree = tree?;
            bytes += NODE_BYTES * (tree.nodes().len() + 8);
            budget.spend(1).and(budget.hold(bytes)).map(|()| tree)
        });
        Ok(trees.collect::<Result<_, _>>()?)
    }
}
