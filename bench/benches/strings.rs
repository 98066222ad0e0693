//! The string parsers: beside Bison on arithmetic, and on the worst grammars of the papers.

#![allow(missing_docs, reason = "criterion's macro makes a public function")]

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use criterion::{
    BenchmarkId, Criterion, SamplingMode, Throughput, criterion_group, criterion_main,
};
use hrg_bench::strings::{self, Bison};
use hrg_cfg::{Chain, Class, Engine, Grammar, Parser, Split};
use hrg_core::Limits;
use hrg_engine::{Options, Scratch};

const ARITHMETIC: &str = include_str!("../../grammars/strings/arithmetic.ebnf");
const CUBIC: &str = include_str!("../../grammars/strings/cubic.ebnf");
/// The grammar of the GLL paper's Table 1.
const LONG_TAILS: &str = "S ::= A A A A A A | A a A A A A ; A ::= S A | a A | a ;";

/// Every row reads the file, cuts it into tokens and recognises them.
fn arithmetic(criterion: &mut Criterion) {
    const TOKENS: usize = 10_000_000;
    let (folder, limits) = (Path::new(env!("CARGO_TARGET_TMPDIR")), Limits::default());
    let (file, grammar) = (folder.join("arithmetic.txt"), Grammar::from_ebnf(ARITHMETIC).unwrap());
    std::fs::write(&file, strings::arithmetic(TOKENS)).unwrap();
    let tokens =
        || grammar.tokens(&std::fs::read_to_string(&file).unwrap(), Split::Chars, &limits).unwrap();
    let mut group = criterion.benchmark_group("arithmetic");
    group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(TOKENS as u64));

    for (name, bison) in [("bison-lalr", Bison::Lalr), ("bison-glr", Bison::Glr)] {
        match bison.build(folder) {
            Ok(program) => {
                _ = group.bench_function(name, |b| {
                    b.iter(|| strings::run(Command::new(&program).arg(&file)).unwrap())
                })
            }
            Err(error) => eprintln!("{name} is left out: {error}"),
        }
    }
    for engine in [Engine::Lr(Class::Lalr), Engine::Glr] {
        let parser = Parser::new(&grammar, engine, &limits).unwrap();
        group.bench_function(engine.name(), |b| {
            b.iter(|| parser.recognise(&tokens(), &limits).unwrap())
        });
    }
    let (chain, mut options) = (Chain::new(&grammar).unwrap(), Options::default());
    (options.engine, options.verdict_only) = (hrg_engine::Engine::Psr, true);
    let psr = hrg_engine::Parser::new(chain.grammar().clone());
    let parse = || psr.parse_with(&chain.graph(&tokens()), &options, &mut Scratch::default());
    group.bench_function("psr", |b| b.iter(|| assert!(parse().derivation().is_some())));
}

fn ambiguous(criterion: &mut Criterion) {
    let cases: [(_, _, _, _, &[usize]); 6] = [
        ("cubic", CUBIC, "b", Engine::Glr, &[100, 500]),
        ("cubic", CUBIC, "b", Engine::Gll, &[100, 500]),
        ("cubic", CUBIC, "b", Engine::Tomita, &[100]),
        ("cubic", CUBIC, "b", Engine::Farshi, &[100]),
        ("long-tails", LONG_TAILS, "a", Engine::Glr, &[100]),
        ("long-tails", LONG_TAILS, "a", Engine::Gll, &[100, 500]),
    ];
    let (limits, mut group) = (Limits::default(), criterion.benchmark_group("ambiguous"));
    group.sampling_mode(SamplingMode::Flat);
    for (name, text, token, engine, lengths) in cases {
        let grammar = Grammar::from_ebnf(text).unwrap();
        let parser = Parser::new(&grammar, engine, &limits).unwrap();
        for &length in lengths {
            let tokens = grammar.tokens(&token.repeat(length), Split::Chars, &limits).unwrap();
            let id = BenchmarkId::new(format!("{name}/{}", engine.name()), length);
            group.bench_function(id, |b| b.iter(|| parser.recognise(&tokens, &limits).unwrap()));
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(2));
    targets = arithmetic, ambiguous
}
criterion_main!(benches);
