//! An answer as one line of JSON. Large lists are written as they are produced.

use std::cell::Cell;
use std::io::Write;

use hrg_cfg::{Grammar, Stats, SymbolId, Tree, TreeNode};
use itertools::Itertools;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::answer::{Answer, Setback, Trace, verdict};
use super::input::StringInput;
use super::parse::Job;
use crate::graphs::write_line;
use crate::problem::Problem;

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
struct Line<'a, Steps, Trees, Pairs, Moves> {
    input: &'a str,
    verdict: &'a str,
    engine: &'a str,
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

pub fn write_answer(
    out: &mut dyn Write,
    answer: &Answer<'_>,
    trace: Option<Trace<'_>>,
    job: &Job<'_, '_>,
    input: &StringInput,
) -> Result<(), Problem> {
    let grammar = job.grammar;
    let rules = grammar.rules().map(|rule| grammar.show_rule(rule).to_string()).collect_vec();
    let steps = |tree| derivation(tree, grammar, &rules);
    let pairs = match (input, &answer.pairs) {
        (StringInput::Automaton(input, _), Some(pairs)) => Some(stream(
            pairs.iter().map(|&(from, to)| [from, to].map(|node| input.graph().node_name(node))),
        )),
        _ => None,
    };
    let line = Line {
        input: &input.source().name,
        verdict: verdict(answer.setback.as_ref()).0,
        engine: answer.engine,
        trees: answer.count.as_ref().map(ToString::to_string),
        stats: answer.stats,
        details: details(answer, grammar, input),
        derivation: answer.trees.first().map(steps),
        derivations: job.args.strings.trees.map(|_| stream(answer.trees.iter().map(steps))),
        pairs,
        trace: trace.map(stream),
    };
    write_line(out, &line)
}

fn derivation<'a>(tree: &'a Tree, grammar: &'a Grammar, rules: &'a [String]) -> impl Serialize {
    #[derive(Serialize)]
    struct Step<'a> {
        rule: &'a str,
        symbol: &'a str,
        tokens: [usize; 2],
        edges: Vec<usize>,
        children: Vec<usize>,
    }
    stream(tree.nodes().filter_map(move |node| {
        let is_token = |child: &TreeNode<'_>| grammar.is_terminal(child.symbol());
        Some(Step {
            rule: &rules[node.rule(grammar)?.index()],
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

pub fn spellings<'a>(grammar: &'a Grammar, tokens: &[SymbolId]) -> Vec<&'a str> {
    tokens.iter().map(|&token| grammar.spelling(token)).collect()
}

/// The small parts of an answer.
fn details(
    answer: &Answer<'_>,
    grammar: &Grammar,
    input: &StringInput,
) -> serde_json::Map<String, Value> {
    let mut details = serde_json::Map::new();
    let mut add = |key: &str, value| details.insert(key.to_owned(), value);
    if let Some(setback) = &answer.setback {
        let (message, span) = setback.explain(grammar, input);
        let mut reason = json!({"message": message, "edges": [], "nodes": [], "expected": []});
        if let (Setback::Syntax(error), Some(span)) = (setback, span) {
            let (line, column) = input.source().position(&span);
            reason["edges"] = json!(Vec::from_iter((!span.is_empty()).then_some(error.at)));
            reason["nodes"] = json!([error.at.to_string()]);
            reason["expected"] = json!(spellings(grammar, &error.expected));
            reason["places"] =
                json!([{"name": &input.source().text[span], "line": line, "column": column}]);
        }
        add("reason", reason);
    }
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
