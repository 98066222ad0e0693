//! Predictive shift-reduce (PSR) parsers for hyperedge replacement grammars.

#![allow(missing_docs)]

mod automata;
mod backtrack;
mod check;
mod engines;
mod fuel;
mod generator;
mod psr;
mod trace;

pub use automata::{Automata, Predictive};
pub use check::{
    AutomatonInfo, CheckError, Clash, Conflict, Example, ItemInfo, StateInfo, Summary,
    TransitionInfo, TriggerInfo,
};
pub use engines::{Keep, Scratch};
pub use generator::StateId;
pub use trace::Move;
