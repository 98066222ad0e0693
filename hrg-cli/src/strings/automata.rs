//! `hrg parse` with an automaton as the input, and path queries.

use hrg_cfg::Automaton;

use super::answer::{Answer, Setback};
use super::parse::Job;

/// So many valid strings are shown.
const STRINGS: usize = 5;

impl<'g> Job<'_, 'g> {
    pub fn study_automaton(
        &self,
        automaton: &Automaton,
        answer: &mut Answer<'g>,
    ) -> Result<(), Setback> {
        let (parser, wishes) = (&self.method.parser, &self.args.strings);
        let rejected = || {
            let what = if wishes.pairs {
                "no path of the graph spells a string"
            } else {
                "the automaton has no string"
            };
            Setback::Rejected(format!("{what} of the language"))
        };
        if wishes.stats {
            answer.stats = Some(parser.automaton_stats(automaton, &self.left())?);
        }
        if wishes.pairs || self.args.quiet && !wishes.count && self.args.svg.is_none() {
            let pairs = parser.pairs(automaton, &self.left())?;
            let is_empty = pairs.is_empty();
            answer.pairs = wishes.pairs.then_some(pairs);
            return if is_empty { Err(rejected()) } else { Ok(()) };
        }

        let forest = answer
            .forest
            .insert(parser.automaton_forest(automaton, &self.left())?.ok_or_else(rejected)?);
        answer.dead = automaton.dead_transitions(forest);
        answer.strings = forest.shortest_strings(STRINGS, &self.left())?;
        answer.count = wishes.count.then(|| forest.count(&self.left())).transpose()?;
        // Only a deterministic automaton has each tree once, but infinitely many stay so.
        let is_finite = answer.count.as_ref().is_some_and(|count| !count.is_infinite());
        let mut once = None;
        if (is_finite || wishes.trees.is_some()) && !automaton.is_deterministic() {
            once = parser.automaton_forest(&automaton.determinised(&self.left())?, &self.left())?;
            answer.count = once
                .as_ref()
                .filter(|_| wishes.count)
                .map(|f| f.count(&self.left()))
                .transpose()?;
        }
        let forest = once.as_ref().unwrap_or(forest);
        if self.args.json || wishes.trees.is_some() {
            answer.trees = self.trees(forest)?;
        }
        Ok(())
    }
}
