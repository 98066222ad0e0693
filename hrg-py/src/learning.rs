//! Grammars and weights from examples.

use hrg::learning::{Learner, Lexicon, Trainer, Typing};
use hrg::{Input, Limits, Options, Problem};
use pyo3::prelude::*;

use crate::source::{Source, read_all};
use crate::{errors, work};

/// The text of the grammar that is learned from these graphs, and the remarks on it. They are read
/// as the grammar `reader` reads, or else with each text of a networkx node as a label.
#[pyfunction]
pub fn learn(
    py: Python<'_>,
    sources: Vec<Source>,
    reader: Option<&crate::parser::Parser>,
    is_typed: bool,
    is_unlexicalised: bool,
    limits: &Bound<'_, PyAny>,
) -> PyResult<(String, Vec<String>)> {
    let reader = reader.map(|it| it.inner.clone());
    work::run(py, work::limits(limits)?, move |limits| {
        let mut learner = match reader {
            Some(reader) => Learner::reading_as(reader),
            None => Learner::marking_boxes(sources.iter().flat_map(Source::box_texts))?,
        };
        let corpus = corpus(&sources, learner.reader(), limits)?;
        learner.typing = if is_typed { Typing::Tentacles } else { Typing::Arity };
        learner.lexicon = if is_unlexicalised { Lexicon::Apart } else { Lexicon::Inline };
        let learned = learner.learn(&corpus, limits)?;
        Ok((learned.grammar.to_ron(), learned.remarks.iter().map(errors::text).collect()))
    })
}

/// The grammar's text with fitted weights, the log likelihood before and after each round, and the
/// remarks.
pub fn train(
    parser: &hrg::Parser,
    sources: &[Source],
    rounds: usize,
    limits: &Limits,
) -> Result<(String, Vec<f64>, Vec<String>), Problem> {
    let corpus = corpus(sources, parser, limits)?;
    let mut trainer = Trainer::new(parser, &corpus, limits)?;
    let mut likelihoods = vec![trainer.log_likelihood()];
    for _ in 0..rounds {
        trainer.round()?;
        likelihoods.push(trainer.log_likelihood());
    }
    Ok((trainer.text()?, likelihoods, trainer.remarks().iter().map(errors::text).collect()))
}

fn corpus(
    sources: &[Source],
    reader: &hrg::Parser,
    limits: &Limits,
) -> Result<Vec<Input>, Problem> {
    reader.grammar()?;
    let mut options = Options::default();
    options.limits = limits.clone();
    Ok(read_all(sources, reader, &options)?.into_iter().map(|(_, input)| input).collect())
}
