//! What a reader finds wrong with the flow that a file draws.

use std::sync::Arc;

use hrg_core::Diagnostic;

use crate::ArrowId;

/// A flaw that no grammar can see, since the graph cannot hold it: an arrow that ends on nothing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// What reports call its kind, and `hrg: allow` too: `loose-arrow`.
    pub name: &'static str,
    /// Whether the diagram is certainly broken, so that it is rejected. Otherwise it is a warning.
    pub is_fault: bool,
    /// The sentence, the place and the help.
    pub diagnostic: Diagnostic,
    /// The file's own ids of the boxes to look at.
    pub boxes: Vec<Arc<str>>,
    /// The arrow to look at, if the graph has an edge for it.
    pub arrow: Option<ArrowId>,
}

impl Finding {
    pub(crate) fn fault(name: &'static str, diagnostic: Diagnostic) -> Self {
        Self { name, is_fault: true, diagnostic, boxes: Vec::new(), arrow: None }
    }

    pub(crate) fn warning(name: &'static str, diagnostic: Diagnostic) -> Self {
        Self { is_fault: false, ..Self::fault(name, diagnostic) }
    }

    pub(crate) fn about(mut self, id: impl Into<Arc<str>>) -> Self {
        self.boxes.push(id.into());
        self
    }
}
