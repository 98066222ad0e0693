//! What each reader makes of a file: a list of its pages, and a way to read one.

use std::sync::Arc;

use hrg_core::{Diagnostic, Limits};

use crate::{Diagram, Kind};

/// What counts as a page of a DOT file. Other formats know only one way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Paging {
    /// Each graph.
    #[default]
    Graphs,
    /// Each top-level cluster, named by its label or else its id.
    Clusters,
}

/// Reads a page, given the file's text again.
type Read = dyn Fn(&str, usize, &Limits) -> Result<Diagram, Diagnostic> + Send + Sync;

pub(crate) struct Contents {
    pub names: Arc<[String]>,
    pub kinds: Vec<Kind>,
    /// The page to read if only one is, and none is named.
    pub first: usize,
    /// Whether all pages are read if none is named.
    pub is_all_wanted: bool,
    /// Notes on the file as a whole.
    pub notes: Vec<Diagnostic>,
    /// Why there is no page, if there is none.
    pub lack: Option<Diagnostic>,
    read: Box<Read>,
}

impl Contents {
    /// One or more pages of one kind.
    pub fn new(
        names: Vec<String>,
        kind: Kind,
        read: impl Fn(&str, usize, &Limits) -> Result<Diagram, Diagnostic> + Send + Sync + 'static,
    ) -> Self {
        Self {
            kinds: vec![kind; names.len()],
            names: names.into(),
            first: 0,
            is_all_wanted: matches!(kind, Kind::Bpmn | Kind::Penman),
            notes: Vec::new(),
            lack: None,
            read: Box::new(read),
        }
    }

    /// A sound file with no diagram in it.
    pub fn none(lack: Diagnostic) -> Self {
        let unused = |_: &str, _, _: &Limits| Ok(Diagram::default());
        Self { lack: Some(lack), ..Self::new(Vec::new(), Kind::Other, unused) }
    }

    pub fn read(&self, text: &str, page: usize, limits: &Limits) -> Result<Diagram, Diagnostic> {
        let kind = self.kinds[page];
        let mut diagram = (self.read)(text, page, limits)?;
        diagram.warnings.extend(diagram.directives.unknown.take());
        Ok(Diagram { pages: self.names.clone(), page, kind, ..diagram })
    }
}
