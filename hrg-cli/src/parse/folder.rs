//! The files in a folder that may hold diagrams.

use std::path::{Path, PathBuf};

use hrg::Format;
use hrg::Problem;

/// A file to parse.
pub enum Target {
    /// On the command line, so that it must hold an input.
    Named(PathBuf),
    /// It may hold none. Each diagram goes to the first of these grammars that is for its kind.
    Found(PathBuf, Vec<usize>),
    /// What could not be looked into.
    Unreadable(PathBuf, Problem),
}

impl Target {
    pub fn path(&self) -> &Path {
        let (Self::Named(path) | Self::Found(path, _) | Self::Unreadable(path, _)) = self;
        path
    }
}

fn format(path: &Path) -> Option<Format> {
    Format::detect(Some(&path.to_string_lossy()), &[])
}

pub fn is_diagram(path: &Path) -> bool {
    format(path).is_some()
}

/// Most such files are no diagrams, so those of a folder are read only where `hrg.toml` names them.
pub fn is_json(path: &Path) -> bool {
    format(path) == Some(Format::Json)
}

pub fn is_graph(path: &Path) -> bool {
    path.extension().is_some_and(|end| end == "graph")
}

/// In the order of their paths, without what is hidden or ignored, and all for the first grammar.
///
/// A link to a file is followed. One to a folder is not, since it may lead in a circle.
pub fn walk(folder: &Path) -> Vec<Target> {
    walk_with(folder, |path| is_diagram(path) || is_graph(path))
}

/// [Walks](walk) a folder for the files that are wanted.
pub fn walk_with(folder: &Path, is_wanted: impl Fn(&Path) -> bool) -> Vec<Target> {
    let mut walker = ignore::WalkBuilder::new(folder);
    // What one user ignores everywhere would make the result differ between machines.
    walker.require_git(false).git_global(false).sort_by_file_name(Ord::cmp);
    let target = |entry: Result<ignore::DirEntry, _>| match entry {
        Ok(entry) => {
            let path = entry.path().strip_prefix(".").unwrap_or(entry.path());
            // A link that leads nowhere is reported, as a file that cannot be read.
            let is_file = || path.is_file() || !path.exists();
            (is_file() && is_wanted(path)).then(|| Target::Found(path.to_owned(), vec![0]))
        }
        Err(error) => Some(Target::Unreadable(
            folder.to_owned(),
            Problem::new(format!("cannot read {error}")),
        )),
    };
    walker.build().filter_map(target).collect()
}
