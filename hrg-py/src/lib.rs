//! The module `hrg._native`, on which the Python package builds its classes.
//!
//! It speaks of nodes and edges by number. The user's own objects stay on the Python side, so no
//! work here needs the interpreter, and the garbage collector sees every reference.

mod errors;
mod forest;
mod input;
mod learning;
mod networkx;
mod parser;
mod report;
mod source;
mod tree;
mod work;

#[pyo3::pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use crate::{
        input::Input, learning::learn, networkx::read_networkx, parser::Parser, report::Report,
        source::Source, work::default_limits,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
