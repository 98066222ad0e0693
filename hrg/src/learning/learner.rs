//! A grammar from examples.

use hrg_core::{Budget, Grammar, Labels, Limits};
use hrg_general::{Lexicon, RuleCounts, Typing};

use super::about;
use crate::{Input, Parser, Problem, Severity, parallel};

/// Past this many nodes on a nonterminal, even a graph of some dozen nodes can be out of reach.
const WIDE: usize = 6;

/// Extracts a weighted grammar of which every graph given is a member.
#[derive(Debug)]
pub struct Learner {
    reader: Parser,
    /// Where the edges with one node go.
    pub lexicon: Lexicon,
    /// What tells its nonterminals apart.
    pub typing: Typing,
}

/// What a [`Learner`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Learned {
    /// The grammar, in which a rule's weight is its share of the uses of its nonterminal.
    pub grammar: Grammar,
    /// Warnings on it.
    pub remarks: Vec<Problem>,
}

impl Default for Learner {
    fn default() -> Self {
        Self::new()
    }
}

impl Learner {
    /// For diagrams in which a box is a node, and an arrow is an edge with its text or `e`.
    pub fn new() -> Self {
        let reader = Parser::from_text(r#"Grammar(start: "S", rules: {"empty": "S() ->"})"#);
        Self::reading_as(reader.expect("this grammar is sound"))
    }

    /// For diagrams that are read as another graph grammar reads them. Its rules play no part.
    pub fn reading_as(reader: Parser) -> Self {
        Self { reader, lexicon: Lexicon::default(), typing: Typing::default() }
    }

    /// Reads a file as the learned grammar will. The examples must be read by it.
    pub fn reader(&self) -> &Parser {
        &self.reader
    }

    /// Learns from these graphs. The limits are for each of them.
    pub fn learn(&self, corpus: &[Input], limits: &Limits) -> Result<Learned, Problem> {
        let model = self.reader.grammar()?;
        if corpus.is_empty() {
            return Err(Problem::new("there is no graph to learn from"));
        }
        let (mut all, mut remarks, mut done) = (RuleCounts::default(), Vec::new(), 0);
        let inputs = Vec::from_iter(corpus);
        parallel::in_order(
            &inputs,
            &(),
            |(), &input| {
                let budget = &mut Budget::new(limits);
                (input, RuleCounts::of(input.graph(), self.lexicon, self.typing, budget))
            },
            |(input, rule_counts)| {
                let rule_counts = rule_counts.map_err(|error| about(input, error))?;
                remarks.extend(too_wide(input, rule_counts.width()));
                done += 1;
                limits.report(done, corpus.len());
                all.merge(rule_counts).map_err(|error| about(input, error))
            },
        )?;
        let labels = in_use(model.labels().clone(), &all);
        Ok(Learned { grammar: all.grammar().reading(model.reading(), labels).build()?, remarks })
    }
}

fn too_wide(input: &Input, width: usize) -> Option<Problem> {
    (width > WIDE).then(|| {
        let message = format!("{}: it takes a nonterminal with {width} nodes", input.title());
        let help = "it is a member, but a parse may reach a limit before it can tell";
        Problem::new(message).help(help).with_severity(Severity::Warning)
    })
}

/// Those labels that the graphs have, since the others are no terminals.
fn in_use(mut labels: Labels, rule_counts: &RuleCounts<'_>) -> Labels {
    for map in [&mut labels.classes, &mut labels.shapes, &mut labels.texts, &mut labels.styles] {
        map.retain(|_, label| rule_counts.has_label(label));
    }
    if !rule_counts.has_label(&labels.start) {
        labels.start.clear();
    }
    labels
}
