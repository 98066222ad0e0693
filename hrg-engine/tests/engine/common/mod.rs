//! Grammars and graphs for the tests.

pub mod reference;

use fastrand::Rng;
use hrg_core::{Base, Budget};
use hrg_engine::{
    Engine, Grammar, GrammarBuilder, Graph, Limits, Options, Outcome, Parser, Scratch, Verdict,
};
use hrg_general::LiveFolding;

pub const PSR: [&str; 9] = [
    "trees",
    "bare-trees",
    "binary-trees",
    "decision-trees",
    "persuade",
    "anbncn",
    "nassi-shneiderman",
    "palindromes",
    "arithmetic",
];
pub const NOT_PSR: [&str; 4] = ["flowcharts", "series-parallel", "sierpinski", "drawn-flowcharts"];

pub fn shipped(name: &str) -> Parser {
    Parser::from_ron(hrg_grammars::Shipped::find(name).unwrap().text).unwrap()
}

/// One of `grammars/examples`.
pub fn example(name: &str) -> Parser {
    extending(&format!(r#"Grammar(extends: "{name}")"#))
}

/// A grammar that builds on a shipped one or on an example.
pub fn extending(ron: &str) -> Parser {
    let lookup = |name: &str, _: Option<&str>| {
        let path = format!("{}/../grammars/examples/{name}.ron", env!("CARGO_MANIFEST_DIR"));
        let shipped = hrg_grammars::Shipped::find(name).map(|it| it.text.to_owned());
        Ok(Base::new(name, shipped.unwrap_or_else(|| std::fs::read_to_string(path).unwrap())))
    };
    Parser::new(Grammar::from_ron_with(ron, lookup).unwrap())
}

/// `HRG_ROUNDS=50 cargo test --release` searches fifty times as long.
pub fn rounds(usual: u64) -> u64 {
    usual * std::env::var("HRG_ROUNDS").map_or(1, |factor| factor.parse().unwrap())
}

pub fn try_grammar(rules: &[impl AsRef<str>]) -> Option<Grammar> {
    let add = |builder: GrammarBuilder, (number, rule): (usize, &str)| {
        builder.rule(&format!("r{number}"), rule)
    };
    rules.iter().map(AsRef::as_ref).enumerate().fold(GrammarBuilder::new("Z"), add).build().ok()
}

pub fn parser(rules: &[&str]) -> Parser {
    Parser::new(try_grammar(rules).unwrap())
}

pub fn member(parser: &Parser, edges: usize, seed: u64) -> Graph {
    parser.grammar().generate(edges, seed, &Limits::default()).unwrap()
}

/// Whether the engine accepts, by a derivation that verifies; `None` if it is undecided.
pub fn decide(parser: &Parser, graph: &Graph, engine: Engine) -> Option<bool> {
    let mut options = Options::default();
    options.engine = engine;
    if let Engine::Naive | Engine::Assisted = engine {
        options.limits.memory = 2 << 20;
    }
    match parser.parse_with(graph, &options, &mut Scratch::default()).verdict {
        Verdict::Accepted(derivation) => {
            assert_eq!(
                derivation.verify(parser.grammar(), graph),
                Ok(()),
                "{}\n{graph}",
                parser.grammar().to_ron()
            );
            Some(true)
        }
        Verdict::Rejected(rejection) => {
            assert!(!rejection.message(parser.grammar(), graph).is_empty());
            Some(false)
        }
        Verdict::Undecided(_) => None,
    }
}

/// Empty, disconnected and unit right-hand sides, loops, bare nodes and several start rules all occur.
pub fn random_grammar(rng: &mut Rng) -> Grammar {
    loop {
        let mut symbols =
            vec![("a", 2), ("a", 2), ("b", rng.usize(1..=3)), ("c", rng.usize(0..=2))];
        symbols.extend(
            ["A", "B"].into_iter().take(rng.usize(1..=2)).map(|name| (name, rng.usize(1..=2))),
        );
        symbols.extend((rng.u8(..8) == 0).then_some(("Z", 0)));
        let mut heads = vec![("Z", 0); rng.usize(1..=2)];
        for &head in symbols[4..].iter().filter(|head| head.0 != "Z") {
            heads.extend(vec![head; rng.usize(1..=3)]);
        }
        let rules = heads.into_iter().map(|(head, arity)| {
            let mut pool = ["x", "y", "z", "u"][..(arity + rng.usize(0..=2)).max(2)].to_vec();
            let mut rule = format!("{head}({}) ->", pool[..arity].join(", "));
            for at in 0..rng.usize(0..=3) {
                let (symbol, arity) =
                    symbols[if head == "Z" && at == 0 { 4 } else { rng.usize(..symbols.len()) }];
                rng.shuffle(&mut pool);
                let repeats = arity > pool.len()
                    || (symbol.starts_with(char::is_lowercase) && rng.u8(..10) == 0);
                let nodes: Vec<_> =
                    (0..arity).map(|at| pool[if repeats { at / 2 } else { at }]).collect();
                rule += &format!(" {symbol}({})", nodes.join(", "));
            }
            rule + if rng.u8(..15) == 0 { " bare" } else { "" }
        });
        if let Some(grammar) = try_grammar(&rules.collect::<Vec<_>>()) {
            return grammar;
        }
    }
}

/// A near miss, which may or may not be a member.
pub fn mutant(graph: &Graph, rng: &mut Rng) -> Graph {
    let mut names: Vec<String> =
        graph.nodes().map(|node| graph.node_name(node).into_owned()).collect();
    let edge = |edge| {
        let nodes = graph.attached(edge).iter().map(|node| node.index());
        (graph.label_name(graph.label(edge)), nodes.collect::<Vec<_>>(), false)
    };
    let mut edges: Vec<_> = graph.edges().map(edge).collect();
    let [at, other] = [(); 2].map(|()| rng.usize(..edges.len().max(1)));
    match rng.u8(..8) {
        _ if edges.get(at).is_none_or(|edge| edge.1.is_empty()) => names.push("lone".to_owned()),
        0 => drop(edges.remove(at)),
        1 => edges.push(edges[at].clone()),
        2 => edges[at].1.reverse(),
        3 => edges.iter_mut().filter(|edge| edge.1.len() == 2).for_each(|edge| {
            edge.2 = rng.bool();
            edge.1.rotate_left(usize::from(edge.2 && rng.bool()));
        }),
        4 => edges.push((
            edges[at].0,
            edges[at].1.iter().map(|_| rng.usize(..names.len())).collect(),
            false,
        )),
        5 if !edges[other].1.is_empty() => {
            let lasts = [at, other].map(|edge| edges[edge].1[edges[edge].1.len() - 1]);
            *edges[at].1.last_mut().unwrap() = lasts[1];
            *edges[other].1.last_mut().unwrap() = lasts[0];
        }
        _ => {
            let position = rng.usize(..edges[at].1.len());
            edges[at].1[position] = rng.usize(..names.len());
        }
    }
    let literal = |label: &str, nodes: Vec<&usize>| {
        format!(
            "{label}({})",
            nodes.into_iter().map(|&node| &*names[node]).collect::<Vec<_>>().join(", ")
        )
    };
    let lines = edges.iter().map(|(label, nodes, is_line)| match is_line {
        true => format!(
            "{} | {}",
            literal(label, nodes.iter().collect()),
            literal(label, nodes.iter().rev().collect())
        ),
        false => literal(label, nodes.iter().collect()),
    });
    lines.chain(names.iter().cloned()).collect::<Vec<_>>().join("\n").parse().unwrap()
}

/// The outcome under an engine and this much work, which gets as far on every machine.
pub fn parse_on(work: usize, parser: &Parser, graph: &Graph, engine: Engine) -> Outcome {
    let mut options = Options::default();
    options.engine = engine;
    let parse = |it: &mut Budget| parser.parse_within(graph, &options, &mut Scratch::default(), it);
    Budget::unlimited().share(work, parse)
}

/// The folding of an editor, which is told of a whole graph. `None` if a label is no terminal.
pub fn live_folding(grammar: &Grammar, graph: &Graph) -> Option<LiveFolding> {
    let (mut live, terminals) = (LiveFolding::new(grammar), grammar.terminals_of(graph));
    graph.nodes().for_each(|node| live.add_node(node));
    for (edge, label, nodes) in graph.labelled_edges() {
        live.add_edge(edge, terminals[label.index()]?, nodes);
    }
    Some(live)
}

/// Options for an editor that wants no derivation.
pub fn glance() -> Options {
    let mut options = Options::default();
    options.verdict_only = true;
    options
}
