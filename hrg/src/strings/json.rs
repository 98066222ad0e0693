//! The fields of a report's JSON that only a string has. Large lists are written as they are made.

use std::cell::Cell;

use hrg_cfg::{Grammar, Stats, SymbolId, Tree, TreeNode};
use itertools::Itertools;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::answer::Answer;
use super::input::StringInput;

/// So many ambiguities are listed.
const AMBIGUITIES: usize = 1000;

/// A list that is written once.
struct Stream<I>(Cell<Option<I>>);

fn stream<I>(items: I) -> Stream<I> {
    Stream(Cell::new(Some(items)))
}

impl<I: Iterator<Item: Serialize>> Serialize for Stream<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.take().into_iter().flatten())
    }
}

#[derive(Serialize)]
struct Fields<Steps, Trees, Pairs, Moves> {
    #[serde(skip_serializing_if = "Option::is_none")]
    trees: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stats: Option<Stats>,
    #[serde(flatten)]
    details: serde_json::Map<String, Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    derivation: Option<Steps>,
    #[serde(skip_serializing_if = "Option::is_none")]
    derivations: Option<Trees>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pairs: Option<Pairs>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<Moves>,
}

impl Answer<'_> {
    pub(crate) fn to_json(&self) -> impl Serialize + '_ {
        let grammar = self.grammar;
        let steps = move |tree| derivation(tree, grammar);
        let pairs = match (self.input, &self.pairs) {
            (StringInput::Automaton(input, _), Some(pairs)) => Some(stream(
                pairs
                    .iter()
                    .map(|&(from, to)| [from, to].map(|node| input.graph().node_name(node))),
            )),
            _ => None,
        };
        // The run is a pushdown automaton's derivation.
        let trace = (self.options.trace || self.method.is_pushdown()).then(|| self.trace());
        Fields {
            trees: self.count.as_ref().map(ToString::to_string),
            stats: self.stats,
            details: details(self),
            derivation: self.trees.first().map(steps),
            derivations: self.options.strings.trees.map(|_| stream(self.trees.iter().map(steps))),
            pairs,
            trace: trace.flatten().map(stream),
        }
    }
}

fn derivation<'a>(tree: &'a Tree, grammar: &'a Grammar) -> impl Serialize {
    #[derive(Serialize)]
    struct Step<'a> {
        rule: String,
        symbol: &'a str,
        tokens: [usize; 2],
        edges: Vec<usize>,
        children: Vec<usize>,
    }
    let mut rules = vec![None; grammar.rules().len()];
    stream(tree.nodes().filter_map(move |node| {
        let is_token = |child: &TreeNode<'_>| grammar.is_terminal(child.symbol());
        let rule = node.rule(grammar)?;
        let shown = || grammar.show_rule(rule).to_string();
        Some(Step {
            rule: rules[rule.index()].get_or_insert_with(shown).clone(),
            symbol: grammar.name(node.symbol()),
            tokens: [node.tokens().start, node.tokens().end],
            edges: node.children().filter(is_token).map(|token| token.tokens().start).collect(),
            children: node
                .children()
                .filter(|child| !is_token(child))
                .map(TreeNode::step)
                .collect(),
        })
    }))
}

/// Tokens as an input writes them.
pub fn spellings<'a>(grammar: &'a Grammar, tokens: &[SymbolId]) -> Vec<&'a str> {
    tokens.iter().map(|&token| grammar.spelling(token)).collect()
}

/// The small parts of an answer.
fn details(answer: &Answer<'_>) -> serde_json::Map<String, Value> {
    let Answer { grammar, input, .. } = *answer;
    let mut details = serde_json::Map::new();
    let mut add = |key: &str, value| details.insert(key.to_owned(), value);
    if !answer.ambiguities.is_empty() {
        let places = answer.ambiguities.iter().take(AMBIGUITIES);
        add(
            "ambiguities",
            places
                .map(|a| json!({"symbol": grammar.name(a.symbol), "tokens": [a.start, a.end]}))
                .collect(),
        );
    }
    if !answer.strings.is_empty() {
        add(
            "strings",
            answer.strings.iter().map(|string| json!(spellings(grammar, string))).collect(),
        );
        add("dead_transitions", json!(answer.dead));
    }
    if let (StringInput::Automaton(..), Some(tree)) = (input, answer.trees.first()) {
        let tokens =
            tree.nodes().map(TreeNode::symbol).filter(|&symbol| grammar.is_terminal(symbol));
        add("derived", json!(spellings(grammar, &tokens.collect_vec())));
    }
    details
}
