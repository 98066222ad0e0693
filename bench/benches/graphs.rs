//! Generating graph parsers, and parsing shuffled graphs that are already read.

#![allow(missing_docs, reason = "criterion's macro makes a public function")]

use std::sync::OnceLock;
use std::time::Duration;

use criterion::measurement::WallTime;
use criterion::{
    BenchmarkGroup, BenchmarkId, Criterion, Throughput, criterion_group, criterion_main,
};
use hrg_bench::graphs::{GENERAL, PSR, Sketch, cases, grammar};
use hrg_engine::{GrammarBuilder, Options, Parser, Scratch, Verdict};

fn group<'a>(criterion: &'a mut Criterion, name: &str) -> BenchmarkGroup<'a, WallTime> {
    let mut group = criterion.benchmark_group(name);
    group
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    group
}

/// The input is made only if the benchmark is selected.
fn parse(
    group: &mut BenchmarkGroup<'_, WallTime>,
    name: &str,
    edges: usize,
    parser: &Parser,
    sketch: impl Fn() -> Sketch,
) {
    let (graph, options, mut scratch) = (OnceLock::new(), Options::default(), Scratch::default());
    group.throughput(Throughput::Elements(edges as u64)).bench_function(
        BenchmarkId::new(name, edges),
        |bencher| {
            let graph = graph.get_or_init(|| sketch().graph());
            bencher.iter(|| {
                let outcome = parser.parse_with(graph, &options, &mut scratch);
                assert!(!matches!(outcome.verdict, Verdict::Undecided(_)));
            });
        },
    );
}

fn generate(criterion: &mut Criterion) {
    let mut group = group(criterion, "generate");
    for name in PSR.into_iter().chain(GENERAL) {
        let grammar = grammar(name);
        group.bench_function(name, |bencher| {
            bencher.iter(|| Parser::new(grammar.clone()).prepare(&Default::default()).unwrap())
        });
    }
}

fn psr(criterion: &mut Criterion) {
    let mut group = group(criterion, "psr");
    for edges in [1_000, 10_000, 100_000, 1_000_000] {
        for (name, parser) in PSR.map(|name| (name, Parser::new(grammar(name)))) {
            parse(&mut group, name, edges, &parser, || Sketch::random(parser.grammar(), edges));
        }
        let trees = Parser::new(grammar("trees"));
        parse(&mut group, "path", edges, &trees, || Sketch::tree(edges, |node| node - 1));
        parse(&mut group, "star", edges, &trees, || Sketch::tree(edges, |_| 0));
    }
}

fn general(criterion: &mut Criterion) {
    let mut group = group(criterion, "general");
    for edges in [5_000, 50_000] {
        let trees = Parser::new(grammar("trees"));
        parse(&mut group, "trees (the baseline)", edges, &trees, || {
            Sketch::random(trees.grammar(), edges)
        });
        for language in GENERAL {
            let parser = Parser::new(grammar(language));
            for (case, sketch) in cases(language, edges) {
                parse(&mut group, &format!("{language}, {case}"), edges, &parser, || {
                    sketch.clone()
                });
            }
        }
    }
}

/// Shipped grammars, beside the same languages written with groups.
fn groups(criterion: &mut Criterion) {
    const EDGES: usize = 100_000;
    let mut group = group(criterion, "groups");
    let languages: [(&str, &[&str]); 3] = [
        ("trees", &["Z() -> root(x) T(x)", "T(x) -> (e(x, y) T(y))*"]),
        ("binary-trees", &["Z() -> root(x) T(x)", "T(x) -> (e(x, y) T(y) (e(x, z) T(z))?)?"]),
        (
            "decision-trees",
            &["Z() -> root(x) D(x)", "D(x) -> (question(x) yes(x, y) D(y) no(x, z) D(z))?"],
        ),
    ];
    for (name, rules) in languages {
        let short = rules.iter().fold(GrammarBuilder::new("Z"), |all, rule| all.rule(rule, rule));
        let (short, by_hand) = (short.build().expect("a valid grammar"), grammar(name));
        for (way, grammar) in [("by hand", by_hand.clone()), ("with groups", short)] {
            let sketch = || Sketch::random(&by_hand, EDGES);
            parse(&mut group, &format!("{name}, {way}"), EDGES, &Parser::new(grammar), sketch);
        }
    }
}

criterion_group!(benches, generate, psr, groups, general);
criterion_main!(benches);
