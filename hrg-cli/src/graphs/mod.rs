//! `hrg check`, for graph grammars.

mod check;
mod html;
mod phrases;

pub use check::check;
