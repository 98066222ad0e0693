//! The rows of `hrg compare`.

use clap::ValueEnum;
use hrg_cfg::{Engine, Parser};
use hrg_core::Limits;

use super::Language;
use super::answer::{Setback, verdict};
use super::args::{AnyClass, split};
use super::classes::Analysis;
use super::input::{Reader, StringInput};
use crate::args::CompareArgs;
use crate::compare::{Cell, Row};
use crate::problem::Problem;
use crate::source::Source;

pub fn rows(args: &CompareArgs, source: &Source, limits: &Limits) -> Result<Vec<Row>, Problem> {
    let language = Language::read(source, limits)?;
    let grammar = language.grammar();
    let reader = Reader { grammar, split: split(args.chars), page: None, limits };
    let inputs = args.inputs.iter().map(|path| reader.read(path)).collect::<Result<Vec<_>, _>>()?;
    let timed = |decide: &dyn Fn(&StringInput) -> Option<Result<(), Setback>>| {
        inputs
            .iter()
            .map(|input| Cell::timed(|| Some(verdict(decide(input)?.err().as_ref()).0)))
            .collect()
    };

    let mut rows = Vec::new();
    for &class in AnyClass::value_variants() {
        let mut row = Row::new(class.name(), inputs.len());
        if let Ok(analysis) = Analysis::new(grammar, class, limits) {
            (row.states, row.conflicts) = (analysis.states(), Some(analysis.conflict_count()));
            row.in_class = Some(false);
            if let Analysis::Psr(psr, _) = &analysis
                && psr.is_psr()
            {
                row.in_class = Some(true);
                row.results = timed(&|input| match input {
                    StringInput::Text(text) => Some(psr.recognise(&text.tokens, limits)),
                    StringInput::Automaton(..) => None,
                });
            } else if let Some(Ok(parser)) =
                Engine::named(&row.method).map(|e| Parser::new(grammar, e, limits))
            {
                (row.in_class, row.results) =
                    (Some(true), timed(&|input| decide(&parser, input, limits)));
            }
        }
        rows.push(row);
    }
    for &engine in Engine::ALL.iter().filter(|engine| !engine.is_deterministic()) {
        let mut row = Row::new(engine.name().to_owned(), inputs.len());
        if let Ok(parser) = Parser::new(grammar, engine, limits) {
            (row.in_class, row.states) = (Some(parser.is_complete()), parser.states());
            row.results = timed(&|input| decide(&parser, input, limits));
        }
        rows.push(row);
    }
    Ok(rows)
}

/// `None` if the engine does not take such an input.
fn decide(
    parser: &Parser<'_>,
    input: &StringInput,
    limits: &Limits,
) -> Option<Result<(), Setback>> {
    match input {
        StringInput::Text(text) => {
            Some(parser.recognise(&text.tokens, limits).map_err(Setback::from))
        }
        StringInput::Automaton(_, automaton) => {
            matches!(parser.engine(), Engine::Glr | Engine::Gll).then(|| {
                let has_pair = !parser.pairs(automaton, limits)?.is_empty();
                if has_pair { Ok(()) } else { Err(Setback::Rejected(String::new())) }
            })
        }
    }
}
