//! hrg as a WebAssembly module. Its users call the `hrg-web` package for JavaScript, which wraps it.
//!
//! An instance of the module holds one parser, so JavaScript's garbage collector frees both. It
//! imports nothing, and has one function, [`Session::call`], from bytes to bytes: building it takes
//! cargo and no other tool.

#![cfg_attr(not(all(feature = "files", feature = "live")), allow(dead_code))]

#[cfg(target_family = "wasm")]
mod abi;
mod answer;
#[cfg(feature = "files")]
mod files;
mod json;
mod links;
#[cfg(feature = "live")]
mod live;
mod objects;
mod request;
mod session;

pub use session::Session;
