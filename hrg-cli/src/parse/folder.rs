//! The files in a folder that may hold diagrams.

use std::path::{Path, PathBuf};

use hrg::Problem;
use hrg::diagram::Format;

/// A file to parse.
pub enum Target {
    /// On the command line, so that it must hold an input.
    Named(PathBuf),
    /// In a folder, so that it may hold none.
    Found(PathBuf),
    /// What could not be looked into.
    Unreadable(PathBuf, Problem),
}

/// In the order of their paths, without what is hidden or ignored. Links are not followed.
pub fn walk(folder: &Path) -> Vec<Target> {
    let mut walker = ignore::WalkBuilder::new(folder);
    // What one user ignores everywhere would make the result differ between machines.
    walker.require_git(false).git_global(false).sort_by_file_name(Ord::cmp);
    let target = |entry: Result<ignore::DirEntry, _>| match entry {
        Ok(entry) => {
            let path = entry.path().strip_prefix(".").unwrap_or(entry.path());
            let is_known = Format::detect(Some(&path.to_string_lossy()), &[]).is_some()
                || path.extension().is_some_and(|end| end == "graph");
            (is_known && entry.file_type()?.is_file()).then(|| Target::Found(path.to_owned()))
        }
        Err(error) => Some(Target::Unreadable(
            folder.to_owned(),
            Problem::new(format!("cannot read {error}")),
        )),
    };
    walker.build().filter_map(target).collect()
}
