//! Other tools' diagram files in, pictures out.
//!
//! - A [`Diagram`] is what a file in some [`Format`] shows: *boxes*, and *arrows* between them.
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

mod bounds;
mod diagram;
mod dot;
mod drawio;
mod drawn;
mod element;
mod format;
mod graphml;
mod layout;
mod mermaid;
mod pages;
pub mod picture;
mod reading;
mod shape;
mod sheet;
mod text;
mod xml;

pub use diagram::Diagram;
pub use dot::to_dot;
pub use drawn::{DrawnGraph, Origin, Part, Role};
pub use element::{Arrow, ArrowId, BoxId, Element, Stroke};
pub use format::Format;
