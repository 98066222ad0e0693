//! The grammars that are built into the binary.

use std::io::Write;

use crate::problem::{Problem, Status};

pub struct Shipped {
    pub file: &'static str,
    pub text: &'static str,
}

/// The graph grammars come first, so a name that both kinds have means the graph grammar.
const SHIPPED: &[Shipped] = include!(concat!(env!("OUT_DIR"), "/shipped.rs"));

impl Shipped {
    /// The one with this name, with or without its extension.
    pub fn find(name: &str) -> Option<&'static Self> {
        SHIPPED.iter().find(|shipped| shipped.file == name || shipped.stem() == name)
    }

    fn stem(&self) -> &'static str {
        self.file.rsplit_once('.').map_or(self.file, |(stem, _)| stem)
    }

    /// The shortest name that finds it.
    fn name(&self) -> &'static str {
        if Self::find(self.stem()).is_some_and(|found| found.file == self.file) {
            self.stem()
        } else {
            self.file
        }
    }

    /// The first sentence of its opening comment.
    fn summary(&self) -> String {
        let comment =
            |line: &'static str| ["//", "#", "/*"].iter().find_map(|mark| line.strip_prefix(mark));
        let text =
            self.text.lines().map_while(comment).map(str::trim).collect::<Vec<_>>().join(" ");
        let sentence = text.split(". ").next().unwrap_or_default();
        sentence.trim_end_matches(['.', '*', '/', ' ']).to_owned()
    }

    /// What to say to someone who asked for a grammar that is not there.
    pub fn advice(name: &str) -> String {
        let closest =
            SHIPPED.iter().map(Self::name).min_by_key(|known| strsim::levenshtein(known, name));
        match closest.filter(|known| strsim::levenshtein(known, name) <= 2) {
            Some(known) => format!("did you mean the shipped grammar `{known}`?"),
            None => "`hrg grammars` lists the shipped grammars".to_owned(),
        }
    }
}

/// `hrg grammars`
pub fn run(name: Option<&str>, out: &mut dyn Write) -> Result<Status, Problem> {
    match name {
        Some(name) => {
            let unknown = || {
                Problem::new(format!("no shipped grammar is named `{name}`"))
                    .help(Shipped::advice(name))
            };
            write!(out, "{}", Shipped::find(name).ok_or_else(unknown)?.text)?;
        }
        None => {
            let width = SHIPPED.iter().map(|shipped| shipped.name().len()).max().unwrap_or(0);
            for shipped in SHIPPED {
                writeln!(out, "{:width$}  {}", shipped.name(), shipped.summary())?;
            }
        }
    }
    Ok(Status::Success)
}
