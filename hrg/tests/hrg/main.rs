//! The library as its users call it.

mod facade;
mod live;
mod mends;
mod offers;
mod payloads;
mod trees;
