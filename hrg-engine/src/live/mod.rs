//! Following a graph through its edits. Editors use it through the crate `hrg`.
//!
//! An [`EditableGraph`] shares most of its structure with its earlier versions. A tracker finds what
//! differs from the version that it saw last, and hands that to its plain facts and to an
//! incremental engine.

mod graph;
mod incremental_facts;
mod structure;
mod tracker;
mod trie;

pub use graph::{EditError, EditableGraph};
pub use structure::{EdgeKey, NodeKey, Snapshot};
pub(crate) use tracker::Tracker;
