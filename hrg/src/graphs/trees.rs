//! Finds the derivation that a graph's tree is made of.

use hrg_core::{Canonical, Derivation, FlatTree, Pieces, Verdict};
use hrg_engine::{Options, Outcome, Parser, Route, Scratch};

use crate::input::Input;
use crate::tree::Trees;

/// What it takes to parse an input once more, for its tree.
#[derive(Clone)]
pub(crate) struct Planter<'a> {
    pub parser: &'a Parser,
    pub options: Options,
}

impl<'a> Planter<'a> {
    /// Parses the graph in its canonical order. If it is accepted, the outcome is in the input's
    /// own numbers and comes with the tree. A rejection may have no place.
    pub fn parse(&self, input: &'a Input, scratch: &mut Scratch) -> (Outcome, Option<Trees<'a>>) {
        let canonical = Canonical::of(input.drawn());
        let mut options = self.options.clone();
        options.is_terse = true;
        let mut outcome = self.parser.parse_with(&canonical.graph, &options, scratch);
        let Verdict::Accepted(derivation) = &mut outcome.verdict else { return (outcome, None) };
        *derivation = canonical.restore(derivation, self.parser.grammar());
        let trees = self.whole(derivation, &canonical, input);
        (outcome, Some(trees))
    }

    /// The tree of an input whose `outcome` is known, or those of its pieces.
    pub fn plant(&self, input: &'a Input, outcome: &Outcome) -> Option<Trees<'a>> {
        if matches!(outcome.verdict, Verdict::Undecided(_)) {
            return None;
        }
        let (canonical, grammar) = (Canonical::of(input.drawn()), self.parser.grammar());
        let mut options = self.options.clone();
        (options.trace, options.rules_only, options.is_terse) = (false, true, true);
        let may_derive = outcome.derivation().is_some() || outcome.stats.route == Route::Conditions;
        let parse = || self.parser.parse_with(&canonical.graph, &options, &mut Scratch::default());
        let found = may_derive.then(parse);
        if let Some(whole) =
            found.as_ref().and_then(Outcome::derivation).map(|it| canonical.restore(it, grammar))
        {
            return Some(self.whole(&whole, &canonical, input));
        } else if let Some(whole) = outcome.derivation() {
            return Some(self.whole(whole, &canonical, input));
        }
        let Pieces { steps, mut tops } =
            self.parser.pieces(&canonical.graph, &options.limits).ok()?;
        tops.sort_by_cached_key(|&top| steps.step(top, grammar).nodes().next());
        let flat = FlatTree::new(
            &canonical.restore(&steps, grammar),
            tops,
            grammar,
            &canonical.order(grammar, input.drawn()),
        );
        Some(Trees::new(flat, grammar, input, false))
    }

    fn whole(&self, derivation: &Derivation, canonical: &Canonical, input: &'a Input) -> Trees<'a> {
        let grammar = self.parser.grammar();
        let flat = FlatTree::new(
            derivation,
            [derivation.root()],
            grammar,
            &canonical.order(grammar, input.drawn()),
        );
        Trees::new(flat, grammar, input, true)
    }
}
