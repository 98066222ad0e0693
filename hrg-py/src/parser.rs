//! A grammar, and all that is done with one.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use hrg::{Cancel, Limit, Limits, Options, Problem, parallel};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyString, PyTuple};

use crate::errors::{self, raised};
use crate::input::Input;
use crate::report::{Report, Task};
use crate::source::{Source, read_all};
use crate::work::{self, Pauses};
use crate::{forest, learning};

/// A grammar, with the limits on its work.
#[pyclass(frozen, module = "hrg._native")]
pub struct Parser {
    pub inner: Arc<hrg::Parser>,
    limits: Limits,
    /// Whether it has parsed before. The first parse analyses the grammar, past any time limit.
    is_warm: AtomicBool,
}

/// The keywords of `Parser.parse`: `engine`, `page`, `tree`, `count`, `inside` and `best`.
#[derive(FromPyObject)]
struct Wishes(Option<String>, Option<String>, bool, bool, bool, Option<usize>);

#[pymethods]
impl Parser {
    #[staticmethod]
    fn load(path: PathBuf, limits: &Bound<'_, PyAny>) -> PyResult<Self> {
        Self::made(limits, move |limits| hrg::Parser::load_with(path, limits))
    }

    /// If `name` is a file's, the grammar can extend the files beside that.
    #[staticmethod]
    fn from_text(name: String, text: String, limits: &Bound<'_, PyAny>) -> PyResult<Self> {
        Self::made(limits, move |limits| hrg::Parser::in_place_of(&name, &text, limits))
    }

    #[getter]
    fn name(&self) -> &str {
        self.inner.source().name()
    }

    #[getter]
    fn text(&self) -> &str {
        self.inner.source().text()
    }

    fn remarks(&self) -> Vec<String> {
        self.inner.remarks().iter().map(errors::text).collect()
    }

    /// A report for each page, with the position of its source.
    fn parse(
        &self,
        py: Python<'_>,
        sources: Vec<Source>,
        wishes: Wishes,
    ) -> PyResult<Vec<(usize, Report)>> {
        let (parser, options) = (self.inner.clone(), self.options(wishes).map_err(raised)?);
        let is_brief = matches!(&sources[..], [only] if only.is_small());
        let job = move |limits: &Limits| {
            let mut reading = options.clone();
            reading.limits = limits.clone();
            let task = |(at, input)| {
                (
                    at,
                    Task {
                        parser: parser.clone(),
                        input: Arc::new(input),
                        options: options.clone(),
                    },
                )
            };
            let tasks =
                Vec::from_iter(read_all(&sources, &parser, &reading)?.into_iter().map(task));
            let mut reports = Vec::with_capacity(tasks.len());
            let parse =
                |(): &mut (), (at, task): &(usize, Task)| Ok((*at, task.clone().parse(limits)?));
            parallel::in_order(&tasks, &(), parse, |report: Result<_, Problem>| {
                if limits.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
                    return Err(Limit::Cancelled.into());
                }
                report.map(|report| reports.push(report))
            })?;
            Ok(reports)
        };
        let reports = match is_brief && self.is_warm.load(Ordering::Relaxed) {
            true => work::run_brief(py, self.limits.clone(), job)?,
            false => work::run(py, self.limits.clone(), job)?,
        };
        self.is_warm.store(true, Ordering::Relaxed);
        Ok(reports)
    }

    /// The pages of a source.
    fn read(&self, py: Python<'_>, source: Source, page: Option<String>) -> PyResult<Vec<Input>> {
        let (parser, mut options) = (self.inner.clone(), Options::default());
        work::run(py, self.limits.clone(), move |limits| {
            (options.limits, options.page) = (limits.clone(), page);
            Ok(source.read(&parser, &options)?.into_iter().map(|it| Input(it.into())).collect())
        })
    }

    /// The fields of an input's forest, unless it is rejected.
    fn forest<'py>(&self, py: Python<'py>, input: &Input) -> PyResult<Option<Bound<'py, PyDict>>> {
        let (parser, shared) = (self.inner.clone(), input.0.clone());
        let forest =
            work::run(py, self.limits.clone(), move |limits| parser.forest(&shared, limits))?;
        let grammar = self.inner.grammar().map_err(raised)?;
        forest.map(|forest| forest::fields(py, &forest, grammar, &input.0)).transpose()
    }

    /// What `hrg check --json` prints.
    fn check(&self, py: Python<'_>) -> PyResult<String> {
        let parser = self.inner.clone();
        work::run(py, self.limits.clone(), move |limits| {
            Ok(parser.check(None, limits)?.to_json().to_string())
        })
    }

    /// The number of nodes of a random member, and its edges.
    fn generate<'py>(
        &self,
        py: Python<'py>,
        edges: Option<usize>,
        seed: u64,
        is_weighted: bool,
    ) -> PyResult<(usize, Bound<'py, PyList>)> {
        let parser = self.inner.clone();
        let graph = work::run(py, self.limits.clone(), move |limits| match edges {
            Some(edges) if !is_weighted => Ok(parser.grammar()?.generate(edges, seed, limits)?),
            _ => Ok(parser.grammar()?.generate_weighted(edges, seed, limits)?),
        })?;
        let labels =
            Vec::from_iter(graph.labels().map(|it| PyString::new(py, graph.label_name(it))));
        let (edges, mut pauses) = (PyList::empty(py), Pauses::default());
        for (_, label, nodes) in graph.labelled_edges() {
            pauses.step(py)?;
            edges.append((
                &labels[label.index()],
                PyTuple::new(py, nodes.iter().map(|it| it.index()))?,
            ))?;
        }
        Ok((graph.node_count(), edges))
    }

    fn train(
        &self,
        py: Python<'_>,
        sources: Vec<Source>,
        rounds: usize,
    ) -> PyResult<(String, Vec<f64>, Vec<String>)> {
        let parser = self.inner.clone();
        work::run(py, self.limits.clone(), move |limits| {
            learning::train(&parser, &sources, rounds, limits)
        })
    }
}

impl Parser {
    fn made(
        limits: &Bound<'_, PyAny>,
        make: impl FnOnce(&Limits) -> Result<hrg::Parser, Problem> + Send + 'static,
    ) -> PyResult<Self> {
        let (py, limits) = (limits.py(), work::limits(limits)?);
        let inner = work::run(py, limits.clone(), make)?.into();
        Ok(Self { inner, limits, is_warm: AtomicBool::new(false) })
    }

    fn options(
        &self,
        Wishes(engine, page, tree, count, inside, best): Wishes,
    ) -> Result<Options, Problem> {
        let mut options = Options::default();
        options.limits = self.limits.clone();
        options.advice = Some(errors::advice);
        options.engine = engine.map_or(Ok(options.engine), |name| name.parse())?;
        (options.page, options.count, options.inside, options.best) = (page, count, inside, best);
        // A forest is too dear to be found a second time for the tree.
        options.early_tree = tree || count || inside || best.is_some();
        Ok(options)
    }
}
