//! All the errors in a grammar, so that one run tells them.

use crate::Diagnostic;

/// Nobody reads more, and each may take a search for the name that was meant.
const MOST: usize = 100;

#[derive(Debug, Default)]
pub(super) struct Errors(pub Vec<Diagnostic>);

impl Errors {
    /// The result of a check, unless that fails or there are too many errors already.
    pub fn attempt<T>(&mut self, check: impl FnOnce() -> Result<T, Diagnostic>) -> Option<T> {
        (!self.is_full()).then(check)?.map_err(|error| self.0.push(error)).ok()
    }

    pub fn add(&mut self, error: Diagnostic) {
        self.attempt(|| Err::<(), _>(error));
    }

    pub fn is_full(&self) -> bool {
        self.0.len() >= MOST
    }

    /// In the order of the text.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.0.sort_by_key(|error| error.span.as_ref().map(|span| span.start));
        self.0.dedup();
        self.0
    }
}

/// For a caller that tells just one.
pub(super) fn first(mut errors: Vec<Diagnostic>) -> Diagnostic {
    errors.swap_remove(0)
}
