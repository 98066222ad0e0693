//! The LR family. A grammar gives LR(0) cores, those a collection of states with look-ahead, and
//! that a table, which one driver runs.

mod cell;
mod class;
mod collection;
mod conflicts;
mod cores;
mod driver;
mod glide;
mod interpreter;
mod nulled;
mod show;
mod table;

pub(crate) use cell::{Action, Cell};
pub use class::Class;
pub(crate) use driver::Driver;
pub use table::LrTable;
pub(crate) use table::{Actions, Ties};
