//! What is legal in a grammar, and looks like a slip of the fingers.

use hashbrown::{HashMap, HashSet};
use hrg_core::english::{closest, listed};
use hrg_core::{Diagnostic, Grammar, Quoted, Rule, RuleNode, Word, WordKind};
use hrg_diagram::vocabulary::{STYLES, can_produce, given_labels, is_style, near_shape};
use itertools::Itertools;
use petgraph::unionfind::UnionFind;

/// Nobody reads more, and each takes a search for the name that was meant.
const MOST: usize = 100;

/// The slips among the `words` of a grammar's own text, in their order.
pub(super) fn find(grammar: &Grammar, words: &[Word]) -> Vec<Diagnostic> {
    let slips = unmade_terminals(grammar, words).take(MOST);
    let slips = slips.chain(words.iter().filter_map(|word| in_labels(grammar, word)).take(MOST));
    let slips = slips.chain(cut_off_nodes(grammar, words).take(MOST));
    slips.sorted_by_key(|slip| slip.span.as_ref().map(|span| span.start)).collect()
}

fn at(word: &Word, message: String) -> Diagnostic {
    Diagnostic::new(message).at(word.span.clone())
}

fn did_you_mean(name: &str) -> String {
    format!("did you mean `{name}`?")
}

/// Short names are all alike, so they may differ in less.
fn near<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    closest(name, known.filter(|known| *known != name), (name.len() / 3).min(2))
}

/// A label that no rule uses, or a shape or a style that nothing has.
fn in_labels(grammar: &Grammar, word: &Word) -> Option<Diagnostic> {
    let name = &*word.text;
    let terminals = || grammar.terminals().map(|terminal| grammar[terminal].name());
    match word.kind {
        WordKind::Label if !name.is_empty() && terminals().all(|known| known != name) => {
            let help = near(name, terminals()).map(did_you_mean);
            let harm = || "a diagram that gets this label is rejected".to_owned();
            Some(
                at(word, format!("no rule uses the label `{name}`"))
                    .help(help.unwrap_or_else(harm)),
            )
        }
        WordKind::Shape => {
            let meant = near_shape(name)?;
            Some(at(word, format!("no shape is known as `{name}`")).help(did_you_mean(meant)))
        }
        WordKind::Style if !is_style(name) => {
            let all = || format!("the styles are {}", listed(STYLES.map(String::from), "and"));
            let help = near(name, STYLES.into_iter()).map_or_else(all, did_you_mean);
            Some(at(word, format!("there is no style `{name}`")).help(help))
        }
        _ => None,
    }
}

/// The terminals that no diagram is read with, each where it first stands.
fn unmade_terminals(grammar: &Grammar, words: &[Word]) -> impl Iterator<Item = Diagnostic> {
    let symbols = words.iter().filter(|word| word.kind == WordKind::Symbol);
    let firsts: HashMap<&str, &Word> = symbols.rev().map(|word| (&*word.text, word)).collect();
    // A label with a slip in it is blamed itself, and not the terminal that it misses.
    let is_unused = |label: &&str| grammar.symbol(label).is_none();
    let unused = given_labels(grammar.labels()).filter(is_unused).take(MOST).collect_vec();
    grammar.terminals().filter_map(move |terminal| {
        let (name, arity) = (grammar[terminal].name(), grammar[terminal].arity());
        let word = firsts.get(name).filter(|_| !can_produce(grammar, name, arity))?;
        let is_told = |warning: &Diagnostic| {
            warning.span.as_ref().is_some_and(|span| span.start == word.span.start)
        };
        if near(name, unused.iter().copied()).is_some() || grammar.warnings().iter().any(is_told) {
            return None;
        }
        let help = match near(name, given_labels(grammar.labels())) {
            _ if given_labels(grammar.labels()).contains(name) => {
                "what `labels` gives it to is read with another number of nodes".to_owned()
            }
            Some(meant) => did_you_mean(meant),
            None => "say under `labels` which boxes or arrows it stands for".to_owned(),
        };
        Some(at(word, format!("no box or arrow is read as the terminal `{name}`")).help(help))
    })
}

/// In each rule, the first node that is written just once and leaves a piece of the rule adrift.
fn cut_off_nodes(grammar: &Grammar, words: &[Word]) -> impl Iterator<Item = Diagnostic> {
    let plain = grammar.rules().map(|rule| &grammar[rule]).into_group_map_by(|rule| rule.span());
    let rules = words.chunk_by(|a, b| a.rule == b.rule).filter(|words| words[0].rule.is_some());
    rules.filter_map(move |words| {
        let nodes = words.iter().filter(|word| word.kind == WordKind::Node);
        let once: HashSet<&str> = nodes
            .clone()
            .map(|it| &*it.text)
            .counts()
            .into_iter()
            .filter_map(|(name, count)| (count == 1).then_some(name))
            .collect();
        let mut lhs = words.iter().take_while(|word| word.kind != WordKind::Operator);
        let has_tentacles = lhs.any(|word| word.kind == WordKind::Node);
        let mut forms = plain.get(&words[0].rule)?.iter();
        let (name, meant) = forms.find_map(|rule| cut_off(rule, grammar, &once, has_tentacles))?;
        let word = nodes.clone().find(|word| word.text == name)?;
        let message = format!(
            "the node `{name}` is written once, and nothing joins it to the rest of the rule"
        );
        let silent = Quoted(&format!("_{name}")).to_string();
        Some(at(word, message).help(match meant {
            Some(meant) => {
                format!("did you mean `{meant}`? If it is to stand apart, call it `{silent}`")
            }
            None => format!("if it is to stand apart, call it `{silent}`"),
        }))
    })
}

/// The name of such a node, and of the one that was probably meant. `has_tentacles` is about the
/// left-hand side as written, of which the plain rule for a group knows nothing.
fn cut_off<'r>(
    rule: &'r Rule,
    grammar: &Grammar,
    once: &HashSet<&str>,
    has_tentacles: bool,
) -> Option<(&'r str, Option<&'r str>)> {
    // This form moves on to a new node, as `Nodes(x) -> Nodes(y)` does.
    if matches!(rule.rhs(), [only] if !grammar.is_terminal(only.symbol)) {
        return None;
    }
    let mut pieces = UnionFind::<usize>::new(rule.nodes().len());
    for (a, b) in rule.rhs().iter().flat_map(|literal| literal.nodes.iter().tuple_windows()) {
        pieces.union(a.index(), b.index());
    }
    let is_joined = |a: RuleNode, b: RuleNode| pieces.equiv(a.index(), b.index());
    let is_lone = |node: RuleNode| {
        once.contains(rule.node_name(node)) && !rule.node_name(node).starts_with('_')
    };
    let literal_of = |node: RuleNode| rule.rhs().iter().find(|it| it.nodes.contains(&node));
    let has_terminal = |node| literal_of(node).is_some_and(|it| grammar.is_terminal(it.symbol));
    let outer = rule.nodes().take(rule.nodes().len() - rule.inner_nodes().len());
    let lone = rule.inner_nodes().filter(|&node| is_lone(node) && literal_of(node).is_some());
    lone.collect_vec().into_iter().rev().find_map(|node| {
        let (name, apart) = (rule.node_name(node), rule.nodes().filter(|&it| !is_joined(it, node)));
        let is_adrift = outer.clone().all(|it| !is_joined(it, node));
        // `x1` beside `x2` is a convention, and no slip.
        let stem = |name: &'r str| name.trim_end_matches(|c: char| c.is_ascii_digit());
        let others = apart.clone().map(|it| rule.node_name(it));
        let others = others.filter(|it| stem(it) != stem(name) && it.len().max(name.len()) > 1);
        // A left-hand side may have a node that a rule ignores. Two nonterminals may stand apart.
        let is_loose_end = |&other: &RuleNode| match (is_adrift, other.index() < outer.len()) {
            (false, true) => false,
            _ => is_lone(other) && (outer.len() > 0 || has_terminal(node) || has_terminal(other)),
        };
        let loose_end = apart.filter(is_loose_end).last().map(|it| rule.node_name(it));
        let meant = closest(name, others, 1).or(loose_end);
        (meant.is_some() || is_adrift && has_tentacles).then_some((name, meant))
    })
}
