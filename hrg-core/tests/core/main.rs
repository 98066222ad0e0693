//! Grammars, their shorthand and their conditions.

mod conditions;
mod grammars;
mod shorthand;
