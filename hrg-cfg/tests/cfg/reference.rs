//! Random grammars, and a slow count of their trees that shares no code with the library.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

/// Capitals are nonterminals, and `S` is the start.
pub struct Rules(Vec<(char, Vec<char>)>);

pub type Arc = (usize, char, usize);

/// The symbols that remain of a right-hand side, from one state to another.
type Span = (Vec<char>, usize, usize);

impl Rules {
    /// A small grammar, rich in empty rules, hidden recursion and cycles, that derives something.
    pub fn random(rng: &mut Rng) -> Self {
        loop {
            let heads = &['S', 'A', 'B', 'C'][..rng.usize(1..=4)];
            let symbols = [heads, &['a', 'a', 'b', 'b']].concat();
            let mut rules = Vec::new();
            for &head in heads {
                for _ in 0..rng.usize(1..=3) {
                    let length = [0, 1, 1, 2, 2, 3, 3, 4][rng.usize(..8)];
                    let rule =
                        (head, (0..length).map(|_| symbols[rng.usize(..symbols.len())]).collect());
                    rules.extend((!rules.contains(&rule)).then_some(rule));
                }
            }
            let rules = Self(rules);
            if rules.count(&[(0, 'a', 0), (0, 'b', 0)], &[0]) != Some(0) {
                return rules;
            }
        }
    }

    pub fn ebnf(&self) -> String {
        self.0.iter().map(|(head, body)| format!("{head} ::= {} ;\n", spaced(body))).collect()
    }

    /// The trees over all paths from state 0 to a final state; `None` if they are infinitely many.
    pub fn count(&self, arcs: &[Arc], finals: &[usize]) -> Option<u128> {
        let states = 1 + arcs.iter().map(|arc| arc.0.max(arc.2)).max().unwrap_or(0);
        let mut ways: BTreeMap<Span, BTreeSet<Vec<Span>>> = BTreeMap::new();
        let empty = (0..states).map(|state| (Vec::new(), state, state));
        for span in empty.chain(arcs.iter().map(|&(from, token, to)| (vec![token], from, to))) {
            ways.entry(span).or_default().insert(Vec::new());
        }
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            let spans: Vec<_> = ways.keys().cloned().collect();
            let mut add = |span, parts| has_grown |= ways.entry(span).or_default().insert(parts);
            for rest in &spans {
                for (head, _) in self.0.iter().filter(|rule| rule.1 == rest.0) {
                    add((vec![*head], rest.1, rest.2), vec![rest.clone()]);
                }
                for first in
                    spans.iter().filter(|s| s.2 == rest.1 && s.0.len() == 1 && !rest.0.is_empty())
                {
                    let joined = [&first.0[..], &rest.0].concat();
                    if self.0.iter().any(|rule| rule.1.ends_with(&joined)) {
                        add((joined, first.1, rest.2), vec![first.clone(), rest.clone()]);
                    }
                }
            }
        }
        let roots =
            finals.iter().map(|&end| (vec!['S'], 0, end)).filter(|root| ways.contains_key(root));
        roots.map(|root| count(&root, &ways, &mut BTreeMap::new())).sum()
    }

    pub fn count_word(&self, word: &[char]) -> Option<u128> {
        self.count(&chain(word), &[word.len()])
    }

    /// Whether some string of the language starts with `word`.
    pub fn can_start(&self, word: &[char]) -> bool {
        let end = word.len();
        self.count(&[chain(word), vec![(end, 'a', end), (end, 'b', end)]].concat(), &[end])
            != Some(0)
    }
}

fn count(
    span: &Span,
    ways: &BTreeMap<Span, BTreeSet<Vec<Span>>>,
    known: &mut BTreeMap<Span, Option<u128>>,
) -> Option<u128> {
    if !known.contains_key(span) {
        // To meet it again before it is finished is to have found a cycle.
        known.insert(span.clone(), None);
        let products = ways[span]
            .iter()
            .map(|way| way.iter().map(|part| count(part, ways, known)).product::<Option<u128>>());
        let sum = products.sum();
        known.insert(span.clone(), sum);
    }
    known[span]
}

fn chain(word: &[char]) -> Vec<Arc> {
    word.iter().enumerate().map(|(at, &token)| (at, token, at + 1)).collect()
}

pub fn spaced(word: &[char]) -> String {
    word.iter().map(char::to_string).collect::<Vec<_>>().join(" ")
}

pub fn shown(count: Option<u128>) -> String {
    count.map_or("infinite".to_owned(), |count| count.to_string())
}

/// Every word over `a` and `b` up to this length, the shortest first.
pub fn all_words(longest: usize) -> Vec<Vec<char>> {
    let word = |length, bits: usize| (0..length).map(|at| ['a', 'b'][bits >> at & 1]).collect();
    (0..=longest).flat_map(|length| (0..1 << length).map(move |bits| word(length, bits))).collect()
}
