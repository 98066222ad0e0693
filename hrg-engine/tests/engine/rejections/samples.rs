//! Grammars near those that the engines have proofs for, and graphs near their members.

use fastrand::Rng;
use hrg_core::Budget;
use hrg_engine::{Grammar, Graph, GraphBuilder, Limits, NodeId};
use hrg_general::ChartParser;
use itertools::Itertools;

use crate::common::{mutant, random_grammar, try_grammar};

/// Lists, nests, decorations, empty rules, loops, and parts that hang on nothing.
pub const PLAIN: [&str; 13] = [
    "Z() -> L(x, y); L(x, y) -> I(x, y); L(x, y) -> I(x, z) L(z, y); I(x, y) -> a(x, y);
        I(x, y) -> b(x, z) L(z, y) c(y)",
    "Z() -> c(x) L(x, y); L(x, y) -> I(x, y); L(x, y) -> L(x, z) I(z, y); I(x, y) -> a(x, y);
        I(x, y) -> a(x, y) d(x); L(x, y) -> b(x, y)",
    "Z() -> N(x, y); N(x, y) -> a(x, y); N(x, y) -> a(x, y) c(x); N(x, y) -> N(x, z) N(z, y);
        N(x, y) -> N(x, y) b(x, y)",
    "Z() -> c(x) T(x); T(x) ->; T(x) -> T(x) a(x, y) T(y); T(x) -> b(x, y) U(y); U(x) -> d(x)",
    "Z() -> T(x); T(x) -> U(x) T(x); T(x) ->; U(x) -> a(x, y) T(y); U(x) -> P(x, y) b(y, x);
        P(x, y) -> a(x, y); P(x, y) -> a(x, z) P(z, y)",
    "Z() -> P(x, y) b(y, x); P(x, y) -> a(x, y); P(x, y) -> a(x, z) O(z) P(z, y); O(x) ->;
        O(x) -> c(x); O(x) -> b(x, x) O(x)",
    "Z() -> c(x) L(x, y); L(x, y) -> ; L(x, y) -> a(x, z) b(z, y) L(z, y); L(x, y) -> d(x) d(y)",
    "Z() -> S(x, y, z); S(x, y, z) -> t(x, y, z); S(x, y, z) -> a(x, u) S(u, y, z);
        S(x, y, z) -> b(x, y) S(y, z, x); S(x, y, z) -> c(x) c(z)",
    "Z() -> P(x) Z(); Z() -> ; P(x) -> c(x); P(x) -> a(x, y) P(y); P(x) -> d(x) P(y)",
    "Z() -> t(x, y, z) F(x, y) T(z); F(x, y) -> ; F(x, y) -> F(x, y) a(x, z) b(z, y);
        T(x) -> ; T(x) -> a(x, y) T(y) T(x)",
    "Z() -> G(x, y); G(x, y) -> a(x, y); G(x, y) -> a(x, z) G(z, y); G(x, y) -> b(x, y) G(x, y)",
    "Z() -> c(x) A(x, y); A(x, y) -> a(x, z) B(z, u) d(y); A(x, y) -> b(x, y); B(x, y) -> c(x);
        B(x, y) -> a(x, z) B(z, y); B(x, y) -> b(x, y); B(x, y) -> A(y, x)",
    "Z() -> c(x) T(x) U(); T(x) -> ; T(x) -> T(x) a(x, y) T(y); U() -> ; U() -> U() b(x, y) T(y)",
];

/// Jumps that labels tell, jumps that have twins, chains, and context nodes that are handed down.
pub const CONTEXTUAL: [&str; 8] = [
    "Z() -> c(x) F(x); F(x) -> d(x); F(x) -> a(x, y) F(y); F(x) -> t(x, y, z) F(y) F(z);
        F(x) y -> b(x, y)",
    "Z() -> c(x) T(x); T(x) ->; T(x) -> J(x) T(x); J(x) -> a(x, y) T(y); J(x) y -> a(x, y);
        J(x) y z -> t(x, y, z)",
    "Z() -> c(x) T(x); T(x) ->; T(x) -> T(x) a(x, y) T(y); T(x) y -> T(x) a(x, y)",
    "Z() -> c(x) T(x); T(x) -> d(x); T(x) -> t(x, y, z) T(y) T(z); T(x) y -> t(x, y, z) T(z);
        T(x) z -> t(x, y, z) T(y); T(x) y z -> t(x, y, z)",
    "Z() -> c(x) T(x); T(x) -> d(x); T(x) -> a(x, y) T(y); T(x) y -> a(x, y);
        T(x) -> b(x, y) U(x) T(y); T(x) y -> b(x, y) U(x); U(x) -> ; U(x) -> a(x, x)",
    "Z() -> P(x); P(x) ->; P(x) -> P(y); P(x) y -> a(y, x) P(x)",
    "Z() -> c(x) P(x); P(x) -> E(x); P(x) -> d(y) P(y); P(x) y -> b(x, y) P(x); E(x) ->;
        E(x) y -> a(y, x) E(x)",
    "Z() -> c(x) T(x); T(x) ->; T(x) -> a(x, y) T(y) T(x); T(x) y -> P(x, y) T(x);
        P(x, y) -> b(x, y); P(x, y) -> a(x, z) P(z, y)",
];

/// `HRG_ROUNDS` makes a longer run.
pub fn seeds(usual: u64) -> impl Iterator<Item = Rng> {
    (0..crate::common::rounds(usual)).map(Rng::with_seed)
}

/// The rules have `;` between them.
pub fn grammar(text: &str) -> Grammar {
    try_grammar(&text.split(';').map(str::trim).collect_vec()).unwrap()
}

/// One of [`PLAIN`] with a few changes, or else any.
pub fn plain_grammar(rng: &mut Rng) -> Grammar {
    if rng.u8(..4) == 0 { random_grammar(rng) } else { grammar_near(&PLAIN, rng) }
}

/// A [`plain_grammar`], or else one near [`CONTEXTUAL`].
pub fn any_grammar(rng: &mut Rng) -> Grammar {
    if rng.u8(..3) == 0 { grammar_near(&CONTEXTUAL, rng) } else { plain_grammar(rng) }
}

/// One of these with a few changes to its rules, or to copies of them.
pub fn grammar_near(texts: &[&str], rng: &mut Rng) -> Grammar {
    let words = |side: &str| side.split_whitespace().map(str::to_owned).collect_vec();
    let text = rng.choice(texts).unwrap().replace(", ", ",");
    let rules = text.split(';').map(|rule| rule.split_once("->").unwrap());
    let rules = rules.map(|(lhs, rhs)| (lhs.trim(), words(rhs))).collect_vec();
    let literals = rules.iter().flat_map(|(_, rhs)| rhs).collect_vec();
    let moved = |literal: &str, rng: &mut Rng| {
        let Some((symbol, nodes)) = literal.split_once('(') else { return literal.to_owned() };
        let mut pool = ["x", "y", "z", "u"];
        let count = nodes.matches(char::is_alphabetic).count();
        let choices = count.max(2) + rng.usize(..2);
        rng.shuffle(&mut pool[..choices]);
        format!("{symbol}({})", pool[..count].join(","))
    };
    loop {
        let mut changed = rules.clone();
        for _ in 0..rng.usize(1..=3) {
            let mut at = rng.usize(..changed.len());
            if rng.bool() {
                changed.push(changed[at].clone());
                at = changed.len() - 1;
            }
            let rhs = &mut changed[at].1;
            let (place, other) = (rng.usize(..=rhs.len()), *rng.choice(&literals).unwrap());
            match rng.u8(..7) {
                0 => rng.shuffle(rhs),
                1 if place < rhs.len() => drop(rhs.remove(place)),
                2 if place < rhs.len() => rhs[place] = moved(&rhs[place], rng),
                3 if place < rhs.len() => rhs[place].clone_from(other),
                4 => rhs.insert(place, other.clone()),
                5 => changed[at].0 = rng.choice(&rules).unwrap().0,
                _ => rhs.insert(place, moved(other, rng)),
            }
        }
        let spelled = changed.iter().map(|(lhs, rhs)| format!("{lhs} -> {}", rhs.join(" ")));
        if let Some(grammar) = try_grammar(&spelled.collect_vec()) {
            return grammar;
        }
    }
}

/// A random member, unless the grammar has none that is about so small.
pub fn member(grammar: &Grammar, edges: usize, rng: &mut Rng) -> Option<Graph> {
    let mut limits = Limits::default();
    limits.edges = 2 * edges + 8;
    grammar.generate(edges, rng.u64(..), &limits).ok()
}

/// A copy of a graph, with each edge as `add` puts it.
fn rebuilt(graph: &Graph, mut add: impl FnMut(&mut GraphBuilder, &str, &[NodeId])) -> Graph {
    let mut builder = GraphBuilder::new();
    graph.nodes().for_each(|node| _ = builder.node(&graph.node_name(node)));
    for (_, label, nodes) in graph.labelled_edges() {
        add(&mut builder, graph.label_name(label), nodes);
    }
    builder.finish()
}

/// Gives some edges a second way, which keeps a member one. Most are the way back.
pub fn with_lines(graph: &Graph, rng: &mut Rng) -> Graph {
    rebuilt(graph, |builder, label, nodes| match *nodes {
        [from, to] if rng.u8(..3) == 0 => {
            let elsewhere = NodeId::new(rng.usize(..graph.node_count()));
            let other = [[to, from], [to, from], [from, elsewhere], [elsewhere, from]];
            let mut ways = [[from, to], other[rng.usize(..4)]];
            rng.shuffle(&mut ways);
            builder.undirected_edge(label, ways[0], ways[1]);
        }
        _ => _ = builder.edge(label, nodes),
    })
}

/// A graph's nodes with about half of the edges.
pub fn part(graph: &Graph, rng: &mut Rng) -> Graph {
    rebuilt(graph, |builder, label, nodes| _ = rng.bool().then(|| builder.edge(label, nodes)))
}

/// A graph with one small change. It may be a member, and has no undirected edge.
pub fn near_miss(graph: &Graph, rng: &mut Rng) -> Graph {
    if rng.bool() || graph.node_count() == 0 || graph.edge_count() == 0 {
        let mutant = mutant(graph, rng);
        return rebuilt(&mutant, |builder, label, nodes| _ = builder.edge(label, nodes));
    }
    let [one, other] = [(); 2].map(|()| rng.choice(graph.nodes()).unwrap());
    let (chosen, change) = (rng.choice(graph.edges()).unwrap(), rng.u8(..4));
    // This one has no bare nodes, which may be the only change.
    let mut builder = GraphBuilder::new();
    for (edge, mut label, nodes) in graph.labelled_edges() {
        let mut names = nodes.iter().map(|&node| graph.node_name(node)).collect_vec();
        let place = nodes.iter().position(|&node| node == one);
        match (change, place) {
            (0, _) if edge == chosen => {
                let alike = graph.labels().filter(|&it| graph.label_arity(it) == nodes.len());
                label = rng.choice(alike.collect_vec()).unwrap();
            }
            (1, Some(at)) => names[at] = graph.node_name(other),
            (2, Some(at)) if rng.bool() => names[at] = "twin".into(),
            _ => {}
        }
        let nodes = names.iter().map(|name| builder.node(name)).collect_vec();
        builder.edge(graph.label_name(label), &nodes);
    }
    builder.finish()
}

/// The graph as it is written, and in some other orders, since an engine's choices depend on that.
pub fn orders(text: &str) -> impl Iterator<Item = Graph> {
    let mut words = text.replace(", ", ",").split_whitespace().map(str::to_owned).collect_vec();
    (0..8).map(move |seed| {
        let graph = words.join(" ").parse().unwrap();
        Rng::with_seed(seed).shuffle(&mut words);
        graph
    })
}

/// What an engine finds with about this much work, which is the same on every machine.
pub fn within<T>(
    work: usize,
    attempt: impl FnOnce(&mut Budget) -> Result<T, hrg_engine::Limit>,
) -> Option<T> {
    Budget::unlimited().within(work, attempt).unwrap()
}

/// The verdict of the chart, if it soon has one.
pub fn charted(grammar: &Grammar, graph: &Graph) -> Option<bool> {
    let found = within(30_000, |it| ChartParser::new(grammar).derive(grammar, graph, it))?;
    let replay = found.as_ref().map_or(Ok(()), |found| found.verify(grammar, graph));
    assert_eq!(replay, Ok(()), "{}", case(grammar, graph));
    Some(found.is_some())
}

/// For the message of a failure.
pub fn case(grammar: &Grammar, graph: &Graph) -> String {
    let rules = grammar.rules().map(|rule| grammar[rule].show(grammar).to_string()).join("; ");
    format!("{rules}\n{}", graph.to_string().lines().join(" "))
}
