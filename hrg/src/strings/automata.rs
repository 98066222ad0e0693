//! An automaton as the input, and path queries.

use hrg_cfg::Automaton;

use super::answer::Answer;
use super::job::Job;
use super::setback::Setback;

/// So many valid strings are shown.
const STRINGS: usize = 5;

impl<'g> Job<'_, 'g> {
    pub fn study_automaton(
        &self,
        automaton: &Automaton,
        answer: &mut Answer<'g>,
    ) -> Result<(), Setback> {
        let (parser, options) = (&self.method.parser, self.options);
        let wishes = &options.strings;
        let rejected = || {
            let what = if wishes.pairs {
                "no path of the graph spells a string"
            } else {
                "the automaton has no string"
            };
            Setback::Rejected(format!("{what} of the language"))
        };
        if options.stats {
            answer.stats = Some(parser.automaton_stats(automaton, &self.left())?);
        }
        if wishes.pairs || options.verdict_only && !options.count && !options.picture {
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
        answer.count = options.count.then(|| forest.count(&self.left())).transpose()?;
        // Only a deterministic automaton has each tree once, but infinitely many stay so.
        let is_finite = answer.count.as_ref().is_some_and(|count| !count.is_infinite());
        let mut once = None;
        if (is_finite || wishes.trees.is_some()) && !automaton.is_deterministic() {
            once = parser.automaton_forest(&automaton.determinised(&self.left())?, &self.left())?;
            answer.count = once
                .as_ref()
                .filter(|_| options.count)
                .map(|f| f.count(&self.left()))
                .transpose()?;
        }
        let forest = once.as_ref().unwrap_or(forest);
        answer.trees = self.trees(forest)?;
        Ok(())
    }
}
