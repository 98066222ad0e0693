//! String grammars and pushdown automata: what is read can be written, and the engines agree.

use hrg_cfg::{Chain, Engine, Failure, Grammar, Parser, Pda, Split};

use crate::{limits, read};

pub fn ebnf(bytes: &[u8]) {
    read(bytes, |text| Grammar::from_ebnf_within(text, &limits())).inspect(exercise);
}

pub fn yacc(bytes: &[u8]) {
    read(bytes, |text| Grammar::from_yacc_within(text, &limits())).inspect(exercise);
}

pub fn pushdown(bytes: &[u8]) {
    let Some(pda) = read(bytes, Pda::from_ron) else { return };
    let text = pda.to_ron();
    let again = Pda::from_ron(&text).unwrap_or_else(|error| panic!("{error} in {text}"));
    assert_eq!(again.to_ron(), text);
    pda.to_grammar(&limits()).ok().inspect(exercise);
}

fn exercise(grammar: &Grammar) {
    let (text, limits) = (grammar.to_string(), limits());
    if let Err(error) = Grammar::from_ebnf(&text) {
        assert!(error.limit.is_some(), "{error} in {text}");
    }
    if grammar.rules().len() > 12 || text.len() > 600 {
        return;
    }
    _ = Chain::new(grammar);
    let parsers = Engine::ALL.iter().filter_map(|&e| Parser::new(grammar, e, &limits).ok());
    let parsers: Vec<_> = parsers.filter(Parser::is_complete).collect();
    let words: Vec<_> = grammar.terminals().map(|token| grammar.spelling(token)).collect();
    for length in 0..4 {
        let input: Vec<_> = words.iter().copied().cycle().take(length).collect();
        let Ok(tokens) = grammar.tokens(&input.join(" "), Split::Words, &limits) else { return };
        let mut verdicts =
            parsers.iter().filter_map(|parser| match parser.recognise(&tokens, &limits) {
                Ok(()) => Some(true),
                Err(Failure::Rejected(_)) => Some(false),
                Err(_) => None,
            });
        let first = verdicts.next();
        let agree = verdicts.all(|verdict| Some(verdict) == first);
        // Only some engines heed precedence.
        assert!(agree || grammar.has_precedence(), "engines differ on {input:?} by {text}");
    }
}
