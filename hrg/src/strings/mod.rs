//! String grammars and pushdown automata. A [`Parser`](crate::Parser) takes them as it takes graph
//! grammars; what is here analyses and converts them.

mod answer;
mod automata;
mod chain;
mod input;
mod job;
mod json;
mod language;
mod method;
#[cfg(feature = "pictures")]
mod picture;
mod setback;
mod study;
mod text;
mod trace;

pub(crate) use answer::Answer;
pub use chain::ChainParser;
#[doc(no_inline)]
pub use hrg_cfg::{Chain, Class, Conflict, Grammar, LlTable, LrTable, Pda, SymbolId, Tree};
pub use input::graph_of;
pub(crate) use input::read;
pub use json::spellings;
pub use language::Language;
pub(crate) use method::Method;
pub(crate) use study::study;
pub use text::spelled;

pub use crate::options::StringOptions;
