//! From a [`Problem`] to an exception.

use hrg::text::Palette;
use hrg::{Limit, Problem, Verdict};
use pyo3::prelude::*;

pyo3::import_exception!(hrg._errors, Error);
pyo3::import_exception!(hrg._errors, LimitError);

/// The exception for a problem, with its place.
pub fn raised(mut problem: Problem) -> PyErr {
    if let Some(advice) = problem.diagnostic().limit.and_then(advice) {
        problem = problem.help(advice);
    }
    let (file, range) = (problem.file().map(|it| it.name().to_owned()), problem.range());
    let arguments = (text(&problem), file, range.map(|it| it.line), range.map(|it| it.column));
    match problem.verdict() {
        Verdict::Undecided => LimitError::new_err(arguments),
        _ => Error::new_err(arguments),
    }
}

/// The problem with the lines that it points at. Python has its own heading for it.
pub fn text(problem: &Problem) -> String {
    let text = problem.render(Palette::PLAIN);
    text.split_once(": ").map_or(&*text, |(_severity, rest)| rest).trim_end().to_owned()
}

/// Which field of `hrg.Limits` raises a limit.
pub fn advice(limit: Limit) -> Option<String> {
    limit.field().map(|field| format!("raise it with hrg.Limits({field}=...)"))
}
