//! Any grammar is analysed, and no engine rejects one of its members.

use std::fmt::Write;

use hrg_core::GrammarBuilder;
use hrg_engine::{Engine, Options, Parser, Scratch, Verdict};

use crate::limits;

const NONTERMINALS: [(&str, usize); 6] =
    [("Z", 0), ("A", 1), ("B", 2), ("C", 2), ("D", 3), ("E", 0)];
const TERMINALS: [(&str, usize); 6] = [("a", 1), ("b", 1), ("e", 2), ("f", 2), ("g", 3), ("h", 0)];

/// Spells bytes as the text of rules, since mutated text is hardly ever a grammar.
fn rules(bytes: &[u8]) -> Vec<String> {
    let mut bytes = bytes.iter().map(|&byte| usize::from(byte));
    let mut rules = Vec::new();
    while let Some(head) = bytes.next().filter(|_| rules.len() < 8) {
        let (lhs, arity) = NONTERMINALS[if rules.is_empty() { 0 } else { head % 6 }];
        let mut rule = format!("{lhs}({}) ->", ["v", "w", "x"][..arity].join(", "));
        for (symbol, mut choice) in (0..head / 6 % 5).map_while(|_| bytes.next().zip(bytes.next()))
        {
            let is_terminal = symbol % 2 == 0;
            let (name, arity) = if is_terminal { TERMINALS } else { NONTERMINALS }[symbol / 2 % 6];
            let (mut unused, mut nodes) = (vec!["v", "w", "x", "y", "z"], Vec::new());
            for _ in 0..arity {
                let at = choice % unused.len();
                choice /= unused.len();
                nodes.push(if is_terminal { unused[at] } else { unused.remove(at) });
            }
            write!(rule, " {name}({})", nodes.join(", ")).unwrap();
        }
        rules.push(if head >= 240 { rule + " z" } else { rule });
    }
    rules
}

pub fn run(bytes: &[u8]) {
    let rules = rules(bytes).into_iter().enumerate();
    let builder = rules.fold(GrammarBuilder::new("Z"), |builder, (number, rule)| {
        builder.rule(&format!("r{number}"), &rule)
    });
    let Ok(grammar) = builder.build() else { return };
    let parser = Parser::with_limits(grammar, &limits());
    let (grammar, mut scratch) = (parser.grammar(), Scratch::default());
    _ = parser.check(None, &Default::default());
    for edges in [0, 4, 9] {
        let Ok(member) = grammar.generate(edges, bytes.len() as u64, &limits()) else { continue };
        for engine in [Engine::Auto, Engine::Psr, Engine::General, Engine::Assisted, Engine::Naive]
        {
            let mut options = Options::default();
            (options.engine, options.limits) = (engine, limits());
            options.limits.time = Some(std::time::Duration::from_millis(3));
            let is_right = match parser.parse_with(&member, &options, &mut scratch).verdict {
                Verdict::Accepted(derivation) => derivation.verify(grammar, &member).is_ok(),
                Verdict::Rejected(_) => false,
                Verdict::Undecided(_) => true,
            };
            assert!(is_right, "{engine} fails on\n{member}\nof {}", grammar.to_ron());
        }
    }
}
