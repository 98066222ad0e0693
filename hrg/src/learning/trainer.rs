//! Weights from examples.

use hrg_core::{Budget, Diagnostic, Limits, with_weights};
use hrg_general::{Estimate, Expectation, Forest};

use super::about;
use crate::{Input, Parser, Problem, Severity, parallel};

/// Fits a grammar's weights to a corpus by expectation maximisation.
pub struct Trainer<'a> {
    parser: &'a Parser,
    engines: &'a hrg_engine::Parser,
    limits: Limits,
    members: Vec<Member<'a>>,
    remarks: Vec<Problem>,
    estimate: Estimate<'a>,
    /// What the members say of that.
    expectation: Expectation,
}

struct Member<'a> {
    input: &'a Input,
    /// Forests are kept while they fit within the limit on memory. The others are found anew.
    forest: Option<Forest>,
}

impl<'a> Trainer<'a> {
    /// Parses each graph within the limits, and leaves out those that are not accepted. It starts
    /// from the grammar's weights, scaled to sum to 1 for each nonterminal.
    pub fn new(parser: &'a Parser, corpus: &'a [Input], limits: &Limits) -> Result<Self, Problem> {
        let engines = parser.graphs()?;
        let (mut members, mut remarks, mut held) = (Vec::new(), Vec::new(), 0);
        let (mut each, mut undecided) = (limits.clone(), None);
        each.progress = None;
        let mut inputs = corpus.iter().zip(1..);
        let parse = |(): &mut (), input: &Input| parser.forest(input, &each);
        parallel::in_order(corpus, &(), parse, |forest| {
            let Some((input, done)) = inputs.next() else { return Ok(()) };
            limits.report(done, corpus.len());
            let left_out = |why: &str| {
                about(input, Diagnostic::new(format!("left out, since {why}")))
                    .with_severity(Severity::Warning)
            };
            match forest {
                Ok(Some(forest)) => {
                    held += forest.memory();
                    members
                        .push(Member { input, forest: (held <= limits.memory).then_some(forest) });
                }
                Ok(None) => remarks.push(left_out("it is no member")),
                Err(problem) if limits.cancel.as_ref().is_some_and(|flag| flag.is_cancelled()) => {
                    return Err(problem);
                }
                Err(problem) => {
                    remarks.push(left_out(&problem.to_string()));
                    undecided.get_or_insert_with(|| about(input, problem.diagnostic().clone()));
                }
            }
            Ok(())
        })?;
        if members.is_empty() {
            let problem = Problem::new("the grammar accepts no graph of the corpus");
            return Err(undecided.unwrap_or(problem.help("`hrg parse` tells why")));
        }
        // A graph that was in time once must count in every round, or the rounds do not compare.
        let mut limits = limits.clone();
        limits.time = None;
        let (estimate, expectation) = (Estimate::new(engines.grammar()), Expectation::default());
        let mut trainer = Self { parser, engines, limits, members, remarks, estimate, expectation };
        trainer.expectation = trainer.expect(&trainer.estimate)?;
        Ok(trainer)
    }

    /// A warning for each graph that is left out.
    pub fn remarks(&self) -> &[Problem] {
        &self.remarks
    }

    /// How many graphs count.
    pub fn members(&self) -> usize {
        self.members.len()
    }

    /// The natural logarithm of the product of their weights, each over all its derivations.
    pub fn log_likelihood(&self) -> f64 {
        self.expectation.log_likelihood()
    }

    /// Improves the weights. The likelihood does not fall, except by rounding.
    pub fn round(&mut self) -> Result<(), Problem> {
        let mut estimate = self.estimate.clone();
        estimate.maximise(&self.expectation);
        (self.expectation, self.estimate) = (self.expect(&estimate)?, estimate);
        Ok(())
    }

    /// Each written rule's name and weight.
    pub fn weights(&self) -> impl Iterator<Item = (&'a str, f64)> {
        self.estimate.weights()
    }

    /// The grammar's text with those weights, and otherwise as it was.
    pub fn text(&self) -> Result<String, Problem> {
        let source = self.parser.source();
        with_weights(source.text(), self.weights()).map_err(|error| source.error(&error))
    }

    fn expect(&self, estimate: &Estimate<'_>) -> Result<Expectation, Problem> {
        let (mut all, mut done) = (Expectation::default(), 0);
        let one = |(): &mut (), member: &Member<'_>| {
            self.expect_one(member, estimate).map_err(|error| about(member.input, error))
        };
        parallel::in_order(&self.members, &(), one, |expectation| {
            done += 1;
            self.limits.report(done, self.members.len());
            expectation.map(|expectation| all.merge(&expectation))
        })?;
        Ok(all)
    }

    fn expect_one(
        &self,
        member: &Member<'_>,
        estimate: &Estimate<'_>,
    ) -> Result<Expectation, Diagnostic> {
        let budget = &mut Budget::new(&self.limits);
        let (grammar, graph) = (self.engines.grammar(), member.input.graph());
        let anew = match member.forest {
            Some(_) => None,
            None => self.engines.chart().forest(grammar, graph, budget)?,
        };
        let forest = member.forest.as_ref().or(anew.as_ref()).expect("a member has a forest");
        estimate.expect(forest, budget)?.ok_or_else(|| {
            Diagnostic::new("its derivations' weights have no finite sum").help(
                "a group has no weight of its own, so one that can be empty must not be repeated",
            )
        })
    }
}
