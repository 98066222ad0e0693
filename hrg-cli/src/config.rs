//! `hrg.toml`, which says how the files below it are checked.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use hrg::Diagnostic;
use hrg::{Limits, Parser, Problem, Shipped, Source};
use serde::Deserialize;
use toml::Spanned;

pub const NAME: &str = "hrg.toml";

/// What to do with a file.
#[derive(Clone, Copy)]
pub enum Choice {
    /// No entry is for it.
    Unnamed,
    ByKind,
    Skip,
    /// One of [`Configs::parsers`].
    Grammar(usize),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    #[serde(default)]
    check: Vec<Spanned<Entry>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    paths: Spanned<Vec<Spanned<String>>>,
    grammar: Option<Spanned<String>>,
    #[serde(default)]
    skip: bool,
}

/// Reads the file of a grammar.
type Load = fn(&Path, &Limits) -> Result<Parser, Problem>;

/// The files that have been looked for so far, and the grammars that they name.
pub struct Configs<'a> {
    limits: &'a Limits,
    load: Load,
    /// For each folder, the entries of its own file if it has one.
    folders: HashMap<PathBuf, Option<Vec<(GlobSet, Choice)>>>,
    grammars: Vec<(PathBuf, Parser)>,
    files: Vec<PathBuf>,
}

impl<'a> Configs<'a> {
    pub fn new(limits: &'a Limits, load: Load) -> Self {
        Self { limits, load, folders: HashMap::new(), grammars: Vec::new(), files: Vec::new() }
    }

    pub fn parsers(&self) -> impl Iterator<Item = &Parser> {
        self.grammars.iter().map(|(_, parser)| parser)
    }

    pub fn into_parsers(self) -> impl Iterator<Item = Parser> {
        self.grammars.into_iter().map(|(_, parser)| parser)
    }

    /// All that have been read.
    pub fn files(&self) -> Vec<&Path> {
        self.files
            .iter()
            .chain(self.grammars.iter().map(|(path, _)| path))
            .map(|it| &**it)
            .collect()
    }

    /// The last entry that matches in the nearest file. An entry for a folder is for all in it.
    pub fn choose(&mut self, file: &Path) -> Result<Choice, Problem> {
        let file = without_dots(file).map_err(|error| Problem::of_file("find", file, &error))?;
        for folder in file.ancestors().skip(1) {
            if !self.folders.contains_key(folder) {
                let entries = folder.join(NAME).is_file().then(|| self.read(folder)).transpose()?;
                self.folders.insert(folder.to_owned(), entries);
            }
            if let Some(entries) = &self.folders[folder] {
                let paths = || file.strip_prefix(folder).into_iter().flat_map(Path::ancestors);
                let mut entries = entries.iter().rev();
                let last = entries.find(|(globs, _)| paths().any(|path| globs.is_match(path)));
                return Ok(last.map_or(Choice::Unnamed, |&(_, choice)| choice));
            }
        }
        Ok(Choice::Unnamed)
    }

    fn read(&mut self, folder: &Path) -> Result<Vec<(GlobSet, Choice)>, Problem> {
        let here = std::env::current_dir().unwrap_or_default();
        let folder = folder.strip_prefix(here).unwrap_or(folder);
        let source = Source::read(self.files.push_mut(folder.join(NAME)), self.limits)?;
        let written: Written = toml::from_str(source.text())
            .map_err(|error| source.error(&Diagnostic::new(error.message()).at(error.span())))?;
        let entry = |entry: Spanned<Entry>| {
            let (span, Entry { paths, grammar, skip }) = (entry.span(), entry.into_inner());
            let choice = match (grammar, skip) {
                (Some(_), true) => {
                    let error = Diagnostic::new("this entry has both `grammar` and `skip`");
                    return Err(source.error(&error.at(span).help("remove one of them")));
                }
                (Some(name), false) => Choice::Grammar(self.grammar(&name, folder, &source)?),
                (None, true) => Choice::Skip,
                (None, false) => Choice::ByKind,
            };
            Ok((globs(&paths).map_err(|error| source.error(&error))?, choice))
        };
        written.check.into_iter().map(entry).collect()
    }

    /// A file beside the one that names it, or else a shipped grammar.
    fn grammar(
        &mut self,
        name: &Spanned<String>,
        folder: &Path,
        source: &Source,
    ) -> Result<usize, Problem> {
        let path = folder.join(name.get_ref());
        if let Some(known) = self.grammars.iter().position(|(known, _)| *known == path) {
            return Ok(known);
        }
        let at_name =
            |problem: Problem| source.error(&problem.diagnostic().clone().at(name.span()));
        let parser = match path.is_file() {
            true => (self.load)(&path, self.limits)?,
            false if Shipped::find(name.get_ref()).is_some() || path.extension().is_none() => {
                Parser::shipped(name.get_ref()).map_err(at_name)?
            }
            false => {
                return Err(at_name(Problem::new(format!(
                    "there is no file `{}`",
                    path.display()
                ))));
            }
        };
        parser.grammar().map_err(at_name)?;
        self.grammars.push((path, parser));
        Ok(self.grammars.len() - 1)
    }
}

fn globs(patterns: &Spanned<Vec<Spanned<String>>>) -> Result<GlobSet, Diagnostic> {
    let mut set = GlobSetBuilder::new();
    for pattern in patterns.get_ref() {
        let text = pattern.get_ref().trim_start_matches("./").trim_matches('/');
        let glob =
            GlobBuilder::new(if text == "." { "**" } else { text }).literal_separator(true).build();
        set.add(
            glob.map_err(|error| Diagnostic::new(error.kind().to_string()).at(pattern.span()))?,
        );
    }
    let whole = |message: String| Diagnostic::new(message).at(patterns.span());
    match patterns.get_ref().is_empty() {
        true => Err(whole("this entry is for no path".into()).help(r#"["**"] stands for all"#)),
        false => set.build().map_err(|error| whole(error.to_string())),
    }
}

/// The absolute path with no `..` in it. Links stay as they are, since entries name them so.
fn without_dots(path: &Path) -> std::io::Result<PathBuf> {
    let mut plain = PathBuf::new();
    for part in std::path::absolute(path)?.components() {
        match part {
            Component::ParentDir => _ = plain.pop(),
            part => plain.push(part),
        }
    }
    Ok(plain)
}
