//! The grammars that a grammar `extends`.

use std::path::Path;

use hrg_core::{Base, Diagnostic, Grammar, Limits};
use hrg_grammars::Shipped;

use crate::files;
use crate::problem::Problem;
use crate::source::Source;

/// Reads a graph grammar. Only one that came from a `file` can build on other files, whose paths
/// start from its folder. Any can build on a shipped one.
pub(crate) fn read_grammar(
    source: &Source,
    file: Option<&Path>,
    limits: &Limits,
) -> Result<Grammar, Problem> {
    let lookup = |name: &str, within: Option<&str>| {
        // The id of a file is its absolute path, and that of a shipped grammar is its name.
        let file = within.map_or(file, |id| Some(Path::new(id)).filter(|path| path.is_absolute()));
        let path = file.and_then(|file| file.with_file_name("").join(name).canonicalize().ok());
        let own = file.and_then(|file| file.canonicalize().ok());
        let shipped = Shipped::find(name);
        match (path.filter(|path| path.is_file()), shipped) {
            // A user's `trees.ron` may build on the shipped one.
            (Some(path), _) if shipped.is_none() || own.as_ref() != Some(&path) => {
                base_at(&path, limits).map_err(|problem| Diagnostic::new(problem.to_string()))
            }
            (_, Some(shipped)) => Ok(Base::new(shipped.name(), shipped.text)),
            _ => {
                let kinds = if file.is_some() { "file or shipped" } else { "shipped" };
                Err(Diagnostic::new(format!("no {kinds} grammar is named `{name}`"))
                    .help(advice(name)))
            }
        }
    };
    Grammar::from_ron_with(source.text(), lookup).map_err(|error| source.error(&error))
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
