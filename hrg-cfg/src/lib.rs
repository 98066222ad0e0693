//! Context-free string grammars, and the parsers that predictive shift-reduce parsing grew from.
//!
//! - A [`Grammar`] is read from EBNF or Yacc text, and cuts a text into [`Tokens`].
//! - A [`Parser`] runs one [`Engine`] on tokens, or on all the strings of an [`Automaton`].
//! - The result is a [`Tree`], a [`Forest`] of all trees, or a [`Failure`].
//! - [`LlTable`] and [`LrTable`] tell which classes a grammar is in, and show each [`Conflict`].
//! - A [`Pda`] is a pushdown automaton, and a [`Chain`] is a grammar as a graph grammar.
//!
//! A *rule* is an alternative as the user wrote it, and trees are always in rules. A *production*
//! belongs to the plain BNF form that tables are built from.
//!
//! ```
//! use hrg_cfg::{Grammar, Parser, Split};
//!
//! let limits = hrg_core::Limits::default();
//! let grammar = Grammar::from_ebnf("S ::= a S b | ;")?;
//! let tokens = grammar.tokens("a b", Split::Words, &limits)?;
//! let tree = Parser::fastest(&grammar, &limits)?.parse(&tokens, &limits)?;
//! assert_eq!(tree.show(&grammar).to_string(), "(S a (S) b)");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod automaton;
mod chain;
mod conflict;
mod failure;
mod forest;
mod fsa;
mod gll;
mod glr;
mod grammar;
mod ids;
mod ll;
mod lr;
mod names;
mod parser;
mod pda;
mod stats;
mod tokens;
mod trace;
mod tree;

pub use automaton::Automaton;
pub use chain::Chain;
pub use conflict::{Choice, Conflict};
pub use failure::{Failure, Refusal, SyntaxError};
pub use forest::{Ambiguity, Count, Forest, Shape, ShapeKind};
pub use grammar::Grammar;
pub use ids::{RuleId, SymbolId};
pub use ll::LlTable;
pub use lr::{Class, LrTable};
pub use parser::{Engine, Options, Parser};
pub use pda::{Pda, PdaParser};
pub use stats::Stats;
pub use tokens::{Split, Tokens};
pub use trace::Configuration;
pub use tree::{Tree, TreeNode};
