//! A grammar of any kind, from wherever it is.

use std::path::Path;

use hrg_core::{Base, Diagnostic, Grammar, Limits};
use hrg_grammars::Shipped;

use crate::bases::{Files, advice, beside, read_grammar};
use crate::files;
use crate::problem::{Problem, Severity};
use crate::source::Source;
#[cfg(feature = "strings")]
use crate::strings::Language;

/// Reads and parses inputs by one grammar. Build it once; it is `Send + Sync`.
#[derive(Debug)]
pub struct Parser {
    source: Source,
    remarks: Vec<Problem>,
    /// The grammar that it extends, the one which that extends, and so on.
    pub(crate) bases: Vec<Base>,
    pub(crate) kind: Kind,
}

#[derive(Debug)]
pub(crate) enum Kind {
    Graphs(hrg_engine::Parser),
    #[cfg(feature = "strings")]
    Strings(Language),
}

impl Parser {
    /// The parser for a grammar's file or, if there is none, for the [`Shipped`] grammar with that
    /// name. `-` is standard input. Only a grammar that is loaded so can extend other files.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Problem> {
        Self::load_with(path, &Limits::default())
    }

    /// The same, within limits.
    pub fn load_with(path: impl AsRef<Path>, limits: &Limits) -> Result<Self, Problem> {
        let path = path.as_ref();
        let name = path.to_string_lossy();
        let bytes = match Shipped::find(&name) {
            Some(_) if !path.is_file() => return Self::new(Self::shipped_source(&name)?, limits),
            _ if path.exists() || name == "-" => files::read(path, limits),
            _ => files::read(path, limits).map_err(|problem| problem.help(advice(&name))),
        };
        Self::decoded(&name, bytes?, Some(&*beside(path, limits)), limits)
    }

    /// The parser for a [`Shipped`] grammar, whatever files there are.
    pub fn shipped(name: &str) -> Result<Self, Problem> {
        Self::new(Self::shipped_source(name)?, &Limits::default())
    }

    /// The text of a [`Shipped`] grammar.
    pub fn shipped_source(name: &str) -> Result<Source, Problem> {
        let unknown =
            || Problem::new(format!("no shipped grammar is named `{name}`")).help(advice(name));
        let shipped = Shipped::find(name).ok_or_else(unknown)?;
        Ok(Source::new(shipped.file, shipped.text))
    }

    /// The parser for the text of a grammar, whose notation is told from its content.
    pub fn from_text(text: &str) -> Result<Self, Problem> {
        Self::from_bytes("-", text.into(), &Limits::default())
    }

    /// The parser for the content of a grammar's file, in any common encoding.
    pub fn from_bytes(name: &str, bytes: Vec<u8>, limits: &Limits) -> Result<Self, Problem> {
        Self::decoded(name, bytes, None, limits)
    }

    fn decoded(
        name: &str,
        bytes: Vec<u8>,
        bases: Option<&Files<'_>>,
        limits: &Limits,
    ) -> Result<Self, Problem> {
        let (source, note) = files::decode(name, bytes)?;
        let mut parser = Self::read(source, bases, limits)?;
        parser.remarks.extend(note);
        Ok(parser)
    }

    /// The parser for a text that stands for the grammar with this name, such as one with other
    /// weights. If that is a file, the text can extend the files beside it.
    pub fn in_place_of(name: &str, text: &str, limits: &Limits) -> Result<Self, Problem> {
        let bases = Path::new(name).is_file().then(|| beside(Path::new(name), limits));
        Self::read(Source::new(name, text.trim_start_matches('\u{feff}')), bases.as_deref(), limits)
    }

    /// The parser for a decoded text.
    pub fn new(source: Source, limits: &Limits) -> Result<Self, Problem> {
        Self::read(source, None, limits)
    }

    /// The parser for a text that an editor holds. The name of the source is the path of its file,
    /// beside which the grammars that it extends are looked for.
    pub fn of_unsaved(source: Source, limits: &Limits) -> Result<Self, Problem> {
        Self::read(source.clone(), Some(&*beside(Path::new(source.name()), limits)), limits)
    }

    /// The files of the grammars that it builds on.
    pub fn base_files(&self) -> impl Iterator<Item = &Path> {
        self.bases.iter().map(|base| Path::new(&base.id)).filter(|id| id.is_absolute())
    }

    fn read(source: Source, bases: Option<&Files<'_>>, limits: &Limits) -> Result<Self, Problem> {
        #[cfg(feature = "strings")]
        if let Some(language) = Language::read(&source, limits)? {
            let remarks = warnings(&source, language.grammar().warnings());
            return Ok(Self { source, remarks, bases: Vec::new(), kind: Kind::Strings(language) });
        }
        let (grammar, bases) = read_grammar(&source, bases)?;
        let remarks = warnings(&source, grammar.warnings());
        let kind = Kind::Graphs(hrg_engine::Parser::with_limits(grammar, limits));
        Ok(Self { source, remarks, bases, kind })
    }

    /// The grammar's text.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The warnings and notes on the grammar.
    pub fn remarks(&self) -> &[Problem] {
        &self.remarks
    }

    /// The graph grammar. A string grammar gives an error.
    pub fn grammar(&self) -> Result<&Grammar, Problem> {
        Ok(self.graphs()?.grammar())
    }

    /// The engines of a graph grammar. A string grammar gives an error.
    pub(crate) fn graphs(&self) -> Result<&hrg_engine::Parser, Problem> {
        match &self.kind {
            Kind::Graphs(parser) => Ok(parser),
            #[cfg(feature = "strings")]
            Kind::Strings(_) => Err(Problem::new(format!(
                "`{}` is a string grammar, and this takes a graph grammar",
                self.source.name()
            ))),
        }
    }

    /// The string grammar or the pushdown automaton, if it is one.
    #[cfg(feature = "strings")]
    pub fn strings(&self) -> Option<&Language> {
        if let Kind::Strings(language) = &self.kind { Some(language) } else { None }
    }

    /// Analyses a graph grammar now, so that no parse waits for that. After it has run out of time
    /// or was cancelled, it can be called again.
    pub fn prepare(&self, limits: &Limits) -> Result<(), Problem> {
        Ok(self.graphs().map_or(Ok(()), |parser| parser.prepare(limits))?)
    }
}

fn warnings(source: &Source, all: &[Diagnostic]) -> Vec<Problem> {
    all.iter().map(|warning| source.error(warning).with_severity(Severity::Warning)).collect()
}
