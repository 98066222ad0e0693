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
        let (parser, wishes, limits) = (&self.method.parser, &self.args.strings, self.limits);
        let rejected = || {
            let what = if wishes.pairs {
                "no path of the graph spells a string"
            } else {
                "the automaton has no string"
            };
            Setback::Rejected(format!("{what} of the language"))
        };
        if wishes.stats {
            answer.stats = Some(parser.automaton_stats(automaton, limits)?);
        }
        if wishes.pairs || self.args.quiet && !wishes.count && self.args.svg.is_none() {
            let pairs = parser.pairs(automaton, limits)?;
            let is_empty = pairs.is_empty();
            answer.pairs = wishes.pairs.then_some(pairs);
            return if is_empty { Err(rejected()) } else { Ok(()) };
        }

        let forest =
            answer.forest.insert(parser.automaton_forest(automaton, limits)?.ok_or_else(rejected)?);
        answer.dead = automaton.dead_transitions(forest);
        answer.strings = forest.shortest_strings(STRINGS, limits)?;
        // Only a deterministic automaton has each tree once.
        let once = match self.wants_all_trees() && !automaton.is_deterministic() {
            true => parser.automaton_forest(&automaton.determinised(limits)?, limits)?,
            false => None,
        };
        let forest = once.as_ref().unwrap_or(forest);
        answer.count = wishes.count.then(|| forest.count(limits)).transpose()?;
        if self.args.json || wishes.trees.is_some() {
            answer.trees = self.trees(forest)?;
        }
        Ok(())
    }
}
