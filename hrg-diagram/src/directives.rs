//! What a diagram's comments say to hrg: `hrg: skip` and `hrg: allow NAME...`.

use hrg_core::{Diagnostic, Span};

use crate::text::brief;

#[derive(Clone, Debug, Default)]
pub(crate) struct Directives {
    pub is_skipped: bool,
    pub allowed: Vec<(String, Span)>,
    /// The first that is neither.
    pub unknown: Option<Diagnostic>,
}

impl Directives {
    /// Reads the text of a comment, which begins at `start` in the file.
    pub fn read(&mut self, comment: &str, start: usize) {
        self.read_placed(comment, |word| {
            let at = start + word.as_ptr().addr() - comment.as_ptr().addr();
            at..at + word.len()
        });
    }

    /// Reads each line that is a directive. What follows `--` is the author's reason.
    pub fn read_placed(&mut self, text: &str, place: impl Fn(&str) -> Span) {
        for line in text.lines() {
            let line = line.trim_start_matches(|c: char| c.is_whitespace() || "%#/*".contains(c));
            let Some(rest) = line.strip_prefix("hrg:") else { continue };
            let words = rest.split(|c: char| c.is_whitespace() || c == ',' || c == ';');
            let words = words.filter(|word| !word.is_empty());
            let mut words =
                words.take_while(|word| !word.starts_with(['-', '(', '%', '*'])).peekable();
            match words.next() {
                Some("skip") => self.is_skipped = true,
                Some("allow") if words.peek().is_some() => {
                    self.allowed.extend(words.map(|name| (name.to_owned(), place(name))));
                }
                _ if self.unknown.is_none() => {
                    let help = "write `hrg: skip`, or `hrg: allow` and the names of findings";
                    let warning =
                        Diagnostic::new(format!("`{}` means nothing to hrg", brief(line)));
                    self.unknown = Some(warning.at(place(line)).help(help));
                }
                _ => {}
            }
        }
    }
}
