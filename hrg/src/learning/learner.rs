//! A grammar from examples.

use std::sync::Arc;

use hashbrown::HashMap;
use hrg_core::{Budget, Grammar, GrammarBuilder, Labels, Limits, Reading};
use hrg_general::{Lexicon, RuleCounts, Typing};
use itertools::Itertools;

use super::about;
use crate::{Input, Parser, Problem, Severity, parallel};

/// Past this many nodes on a nonterminal, even a graph of some dozen nodes can be out of reach.
const WIDE: usize = 6;

/// Extracts a weighted grammar of which every graph given is a member.
#[derive(Debug)]
pub struct Learner {
    reader: Arc<Parser>,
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
        Self::marking_boxes([]).expect("a grammar with no labels is sound")
    }

    /// For diagrams in which a box is a node, on which its text is an edge if it is one of these.
    /// An arrow is an edge with its text or `e`.
    pub fn marking_boxes<'a>(texts: impl IntoIterator<Item = &'a str>) -> Result<Self, Problem> {
        let mut spellings = HashMap::new();
        for text in texts.into_iter().filter(|text| !text.is_empty()).unique() {
            if let Some(other) = spellings.insert(text.to_lowercase(), text) {
                let message =
                    format!("the boxes' texts `{other}` and `{text}` differ only in case");
                return Err(
                    Problem::new(message).help("a grammar reads them as one, so rename either")
                );
            }
        }
        let mut labels = Labels::default();
        labels.boxes.extend(spellings.into_values().map(|text| (text.into(), text.into())));
        let reader =
            GrammarBuilder::new("S").rule("empty", "S() ->").reading(Reading::Arrows, labels);
        Ok(Self::reading_as(Parser::from_text(&reader.build()?.to_ron())?))
    }

    /// For diagrams that are read as another graph grammar reads them. Its rules play no part.
    pub fn reading_as(reader: impl Into<Arc<Parser>>) -> Self {
        Self { reader: reader.into(), lexicon: Lexicon::default(), typing: Typing::default() }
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
    let Labels { classes, data, boxes, shapes, texts, styles, start, inside, .. } = &mut labels;
    for map in [classes, data, boxes, shapes, texts, styles] {
        map.retain(|_, label| rule_counts.has_label(label));
    }
    [start, inside]
        .into_iter()
        .filter(|label| !rule_counts.has_label(label))
        .for_each(String::clear);
    labels.ports.retain(|label, _| rule_counts.has_label(label));
    for port in labels.ports.values_mut().flatten() {
        let unused = port.split_once(':').filter(|(_, label)| !rule_counts.has_label(label.trim()));
        port.truncate(unused.map_or(port.len(), |(name, _)| name.len()));
    }
    labels
}
