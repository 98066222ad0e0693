//! Other tools' diagram files in, pictures out.
//!
//! - A [`Diagram`] is what a file in some [`Format`] shows: *boxes*, and *arrows* between them.
//!   [`Pages`] lists the diagrams of a file that has several.
//! - A *reading*, which the grammar chooses, turns it into a [`DrawnGraph`]: a graph that knows
//!   the [`Origin`] of each node and edge, so that messages can speak of the user's own boxes.
//! - [`picture`] draws it as SVG, with its derivation or its fault.
//!
//! ```
//! use hrg_core::Limits;
//! use hrg_diagram::{Diagram, Format};
//!
//! let text = r#"digraph { a [label="Read n"]; a -> b }"#;
//! let format = Format::detect(None, text.as_bytes()).unwrap();
//! let limits = Limits::default();
//! let drawn = Diagram::from_text(text, format, None, &limits)?.into_graph(None, &limits)?;
//! assert_eq!(drawn.graph().to_string(), "e(a, b)\n");
//! let edge = drawn.graph().edges().next().unwrap();
//! assert_eq!(drawn.edge(edge).to_string(), r#"arrow "Read n" -> "b""#);
//! # Ok::<(), hrg_core::Diagnostic>(())
//! ```

#![cfg_attr(not(all(feature = "pictures", feature = "readers")), allow(dead_code))]

mod bounds;
#[cfg(feature = "readers")]
mod bpmn;
mod builder;
#[cfg(feature = "readers")]
mod contents;
mod data;
mod diagram;
mod directives;
#[cfg(feature = "readers")]
mod dot;
mod drafts;
#[cfg(feature = "readers")]
mod drawio;
mod drawn;
mod editing;
mod element;
mod finding;
#[cfg(feature = "readers")]
mod format;
mod from_graph;
#[cfg(feature = "readers")]
mod graphml;
#[cfg(feature = "readers")]
mod json;
#[cfg(feature = "pictures")]
mod layout;
#[cfg(feature = "readers")]
mod markup;
#[cfg(feature = "readers")]
mod mermaid;
mod nesting;
#[cfg(feature = "readers")]
mod open;
#[cfg(feature = "readers")]
mod pages;
#[cfg(feature = "readers")]
mod penman;
#[cfg(feature = "pictures")]
pub mod picture;
mod reading;
mod roles;
mod shape;
mod sheet;
mod text;
#[cfg(feature = "readers")]
mod to_penman;
#[cfg(feature = "readers")]
mod unpack;
#[cfg(feature = "readers")]
mod xml;

pub use builder::{ArrowDraft, BoxDraft, DiagramBuilder};
#[cfg(feature = "readers")]
pub use contents::Paging;
pub use diagram::{Diagram, Kind};
#[cfg(feature = "readers")]
pub use dot::to_dot;
pub use drawn::{DrawnGraph, Origin, Role};
pub use element::{Arrow, ArrowId, BoxId, Drawable, Drawable as Part, Element, Stroke};
pub use finding::Finding;
#[cfg(feature = "readers")]
pub use format::Format;
#[cfg(feature = "readers")]
pub use pages::{Pages, Selection};
pub use reading::vocabulary;
#[cfg(feature = "readers")]
pub use to_penman::to_penman;
