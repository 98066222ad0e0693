//! A report that owns what it is about.

use std::collections::HashMap;
use std::sync::Arc;

use hrg::{Fault, Limits, Options, Problem, Verdict};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

use crate::input::{Input, node};
use crate::{errors, tree, work};

/// What a parse is of.
#[derive(Clone)]
pub struct Task {
    pub parser: Arc<hrg::Parser>,
    pub input: Arc<hrg::Input>,
    pub options: Options,
}

type Borrowing<'a> = hrg::Report<'a>;

self_cell::self_cell!(
    struct Parsed {
        owner: Task,
        #[not_covariant]
        dependent: Borrowing,
    }
);

/// The answer for one input.
#[pyclass(frozen, module = "hrg._native")]
pub struct Report(Arc<Parsed>);

impl Task {
    /// Parses within these limits. If there is to be a tree, it leaves no parse to be done later.
    pub fn parse(self, limits: &Limits) -> Result<Report, Problem> {
        let parsed = Parsed::try_new(self, |Self { parser, input, options }| {
            let mut options = options.clone();
            options.limits = limits.clone();
            let has_tree = options.early_tree;
            let report = parser.session(options)?.parse(input)?;
            if has_tree {
                _ = (report.tree(), report.best_trees());
            }
            Ok::<_, Problem>(report)
        })?;
        Ok(Report(parsed.into()))
    }
}

#[pymethods]
impl Report {
    #[getter]
    fn verdict(&self) -> String {
        self.0.with_dependent(|_, it| it.verdict().to_string())
    }

    #[getter]
    fn engine(&self) -> String {
        self.0.with_dependent(|_, it| it.engine().to_string())
    }

    #[getter]
    fn input(&self) -> Input {
        Input(self.0.borrow_owner().input.clone())
    }

    #[getter]
    fn reason(&self) -> Option<String> {
        self.0.with_dependent(|_, it| it.reason().map(|fault| fault.message.clone()))
    }

    #[getter]
    fn count(&self) -> Option<String> {
        self.0.with_dependent(|_, it| it.count().map(ToString::to_string))
    }

    #[getter]
    fn log_inside(&self) -> Option<f64> {
        self.0.with_dependent(|_, it| it.log_inside())
    }

    fn notes(&self) -> Vec<String> {
        self.0.with_dependent(|_, it| it.remarks().iter().map(errors::text).collect())
    }

    fn faults<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyDict>>> {
        self.0.with_dependent(|task, it| task.faults(py, it.faults()))
    }

    fn warnings<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyDict>>> {
        self.0.with_dependent(|task, it| task.faults(py, it.warnings()))
    }

    /// The same report with its trees, for which it may parse again. Only that one has a
    /// [tree](Self::tree), pieces, a text and a picture.
    fn with_trees(&self, py: Python<'_>) -> PyResult<Self> {
        let mut task = self.0.borrow_owner().clone();
        let is_undecided =
            |it: &Parsed| it.with_dependent(|_, it| it.verdict() == Verdict::Undecided);
        if std::mem::replace(&mut task.options.early_tree, true) || is_undecided(&self.0) {
            return Ok(Self(self.0.clone()));
        }
        work::run(py, task.options.limits.clone(), move |limits| {
            let report = task.parse(limits)?;
            let limit = report.0.with_dependent(|_, it| it.reason()?.limit);
            limit.map_or(Ok(report), |limit| Err(limit.into()))
        })
    }

    fn tree<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyList>>> {
        self.0.with_dependent(|task, it| {
            it.tree().map(|root| tree::rows(py, root, &task.input)).transpose()
        })
    }

    fn pieces<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyList>>> {
        self.0.with_dependent(|task, it| {
            it.pieces().into_iter().map(|root| tree::rows(py, root, &task.input)).collect()
        })
    }

    fn best<'py>(&self, py: Python<'py>) -> PyResult<Vec<(f64, Bound<'py, PyList>)>> {
        self.0.with_dependent(|task, it| {
            let all = it.best().iter().zip(it.best_trees());
            all.map(|(best, root)| Ok((best.log_weight, tree::rows(py, root, &task.input)?)))
                .collect()
        })
    }

    fn text(&self, py: Python<'_>) -> PyResult<String> {
        self.render(py, |report| report.to_string())
    }

    fn svg(&self, py: Python<'_>) -> PyResult<String> {
        self.render(py, |report| report.picture(true).to_string())
    }
}

impl Report {
    fn render(&self, py: Python<'_>, render: fn(&hrg::Report<'_>) -> String) -> PyResult<String> {
        let parsed = self.0.clone();
        work::run(py, Limits::default(), move |_| Ok(parsed.with_dependent(|_, it| render(it))))
    }
}

impl Task {
    fn faults<'py>(&self, py: Python<'py>, faults: &[Fault]) -> PyResult<Vec<Bound<'py, PyDict>>> {
        let input = &self.input;
        let diagram =
            input.drawn().diagram().filter(|_| input.source().is_none() && !faults.is_empty());
        let positions = diagram
            .map(|it| HashMap::<_, _>::from_iter(it.boxes().map(|id| (it[id].id(), id.index()))));
        let of_box = |id: &String| match &positions {
            Some(positions) => positions[&**id].into_py_any(py),
            None => id.into_py_any(py),
        };
        let fields = |fault: &Fault| {
            // A string has no graph, and its fault is told by its places alone.
            let (nodes, edges) = if self.parser.grammar().is_ok() {
                (&fault.nodes[..], &fault.edges[..])
            } else {
                Default::default()
            };
            let nodes = nodes.iter().map(|&it| node(py, input, it));
            let boxes = fault.boxes.iter().flatten().map(of_box);
            let places = fault
                .places
                .iter()
                .map(|it| (it.range.line, it.range.column, it.range.end_line, it.range.end_column));
            let dict = PyDict::new(py);
            dict.set_item("name", &fault.name)?;
            dict.set_item("message", &fault.message)?;
            dict.set_item("help", &fault.help)?;
            dict.set_item("expected", &fault.expected)?;
            dict.set_item("nodes", nodes.collect::<PyResult<Vec<_>>>()?)?;
            dict.set_item("boxes", boxes.collect::<PyResult<Vec<_>>>()?)?;
            dict.set_item("edges", Vec::from_iter(edges.iter().map(|edge| edge.index())))?;
            dict.set_item("places", Vec::from_iter(places))?;
            Ok(dict)
        };
        faults.iter().map(fields).collect()
    }
}
