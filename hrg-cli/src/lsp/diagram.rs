//! In a diagram, what `hrg lint` would say.

use std::path::Path;
use std::sync::LazyLock;

use hrg::{Found, Limits, Parser, Problem};
use itertools::Itertools;
use lsp_types::Diagnostic;

use super::document::{Document, locked};
use super::setup::Setup;
use super::text::Lines;
use crate::args;
use crate::lint::default_parsers;
use crate::parse::folder::{is_diagram, is_graph};
use crate::parse::sarif::{self, Finding};

static DEFAULTS: LazyLock<Vec<Parser>> = LazyLock::new(|| default_parsers().unwrap_or_default());

/// Analyses the shipped grammars, so that no keystroke waits for that.
pub fn prepare(limits: &Limits) {
    DEFAULTS.iter().for_each(|parser| _ = parser.prepare(limits));
}

/// Publishes the faults at once, and again with their help, which takes further parses.
pub fn check(document: &Document, limits: &Limits, publish: &mut dyn FnMut(Vec<Diagnostic>)) {
    let (name, lines) = (document.source.name(), Lines::of(&document.source));
    let mut publish = |found: Vec<Finding>| {
        publish(found.into_iter().map(|it| document.diagnostic(it, &lines)).collect());
    };
    let (is_diagram, is_graph) = (is_diagram(Path::new(name)), is_graph(Path::new(name)));
    let Some(turn) = document.wait_for(&document.shared.quick_turn) else { return };
    let current =
        || Setup::current(document.path.as_deref(), &mut locked(&document.shared.setup), limits);
    let setup = match (is_diagram || is_graph).then(current) {
        Some(Ok(setup)) if !setup.is_skipped && (is_diagram || setup.chosen.is_some()) => setup,
        // Its place is in another file, so that goes into the message.
        Some(Err(problem)) => {
            return publish(vec![Finding::of(&Problem::new(problem.to_string()), name)]);
        }
        _ => return publish(Vec::new()),
    };
    let parsers = setup.chosen.iter().chain(&*DEFAULTS).collect_vec();
    let mut options = args::options(limits);
    let found = Found::in_text(name, document.source.text(), &parsers, &options);
    let mut findings = |no_help| {
        options.no_help = no_help;
        let pages = found.pages.iter().zip(&found.parsers).map(|(page, &parser)| match page {
            Ok(input) if input.is_skipped() || input.is_mere_picture() => Ok(Vec::new()),
            Ok(input) => {
                Ok(sarif::of_report(&parsers[parser].session(options.clone())?.parse(input)?))
            }
            Err(problem) => Err(problem.clone()),
        });
        pages.flat_map(|page| page.unwrap_or_else(|it| vec![Finding::of(&it, name)])).collect_vec()
    };
    let first = findings(true);
    let has_faults = first.iter().any(|finding| finding.is_error);
    publish(first);
    drop(turn);
    if let Some(_turn) = has_faults.then(|| document.wait_for(&document.shared.slow_turn)).flatten()
    {
        publish(findings(false));
    }
}
