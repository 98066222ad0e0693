//! Predictive shift-reduce (PSR) parsers for hyperedge replacement grammars.
//!
//! This crate follows Drewes, Hoffmann and Minas, *Formalization and Correctness of Predictive
//! Shift-Reduce Parsers for Graph Grammars based on Hyperedge Replacement*.
//!
//! - The *generator* builds a grammar's *dCFA*, whose states are sets of items as LR(0) states are.
//!   It orders each state's *triggers*, its shifts and reductions, by their Follow sets. Triggers
//!   that cannot be ordered are a *conflict*.
//! - With no conflict there is a [`Predictive`] parser, which never takes a move back.
//! - The paper's *naive* and *assisted* parsers backtrack.
//!
//! [`Automata`] has all of them for one grammar. Which of them runs is up to `hrg-engine`.

mod automata;
mod backtrack;
mod check;
mod generator;
mod parse;
mod psr;
mod trace;

pub use automata::{Automata, Predictive};
pub use check::{
    AutomatonInfo, CheckError, Clash, Conflict, Example, ItemInfo, StateInfo, Summary,
    TransitionInfo, TriggerInfo,
};
pub use generator::StateId;
pub use parse::{Keep, Scratch};
pub use trace::Move;
