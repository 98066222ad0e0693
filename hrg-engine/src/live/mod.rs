//! Following a graph through its edits.
//!
//! A [`Structure`] is a version of the graph. A [`Tracker`] finds what differs from the version that
//! it saw last, and hands that to its plain facts and to an incremental engine.

mod incremental_facts;
mod structure;
mod tracker;
mod trie;

pub(crate) use structure::{Edge, Structure, slot};
pub use structure::{EdgeKey, NodeKey, Snapshot};
pub(crate) use tracker::Tracker;
