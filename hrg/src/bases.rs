//! The grammars that a grammar `extends`.

use std::path::Path;

use hrg_core::{Base, Diagnostic, Grammar, Limits};
use hrg_grammars::Shipped;

use crate::files;
use crate::problem::Problem;
use crate::source::Source;

/// Finds the file with a name, given the id of the base that names it.
pub(crate) type Files<'a> = dyn Fn(&str, Option<&str>) -> Option<Result<Base, Problem>> + 'a;

/// Reads a graph grammar, which may build on a shipped one or on one of `files`. It comes with the
/// chain of its bases.
pub(crate) fn read_grammar(
    source: &Source,
    files: Option<&Files<'_>>,
) -> Result<(Grammar, Vec<Base>), Problem> {
    let mut bases = Vec::new();
    let lookup = |name: &str, within: Option<&str>| {
        find_base(name, within, files).inspect(|base| bases.push(base.clone()))
    };
    let grammar = Grammar::from_ron_or_errors(source.text(), lookup);
    Ok((grammar.map_err(|errors| source.errors(&errors))?, bases))
}

/// `within` is the id of the base that names it, if one does.
pub(crate) fn find_base(
    name: &str,
    within: Option<&str>,
    files: Option<&Files<'_>>,
) -> Result<Base, Diagnostic> {
    match (files.and_then(|find| find(name, within)), Shipped::find(name)) {
        (Some(base), _) => base.map_err(|problem| Diagnostic::new(problem.to_string())),
        (None, Some(shipped)) => Ok(Base::new(shipped.name(), shipped.text)),
        (None, None) => {
            let kinds = if files.is_some() { "file or shipped" } else { "shipped" };
            Err(Diagnostic::new(format!("no {kinds} grammar is named `{name}`")).help(advice(name)))
        }
    }
}

/// The [`Files`] of the grammar in `file`. A path starts from the folder of the file that has it.
pub(crate) fn beside<'a>(file: &'a Path, limits: &'a Limits) -> Box<Files<'a>> {
    Box::new(move |name, within| {
        // The id of a file is its absolute path, and that of a shipped grammar is its name.
        let file =
            within.map_or(Some(file), |id| Some(Path::new(id)).filter(|id| id.is_absolute()))?;
        let path = file.with_file_name("").join(name).canonicalize().ok()?;
        // A user's `trees.ron` may build on the shipped one.
        let is_namesake =
            Shipped::find(name).is_some() && file.canonicalize().is_ok_and(|own| own == path);
        (path.is_file() && !is_namesake).then(|| base_at(&path, limits))
    })
}

fn base_at(path: &Path, limits: &Limits) -> Result<Base, Problem> {
    let id = path.to_string_lossy();
    let (source, _) = files::decode(&id, files::read(path, limits)?)?;
    Ok(Base::new(id, source.text()))
}

/// For a name that no grammar has.
pub(crate) fn advice(name: &str) -> String {
    match Shipped::closest(name) {
        Some(known) => format!("did you mean the shipped grammar `{}`?", known.name()),
        None => "`hrg grammars` lists the shipped grammars".to_owned(),
    }
}
