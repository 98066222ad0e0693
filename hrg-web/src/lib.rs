//! hrg as a WebAssembly module. Its users call the `hrg-web` package for JavaScript, which wraps it.
//!
//! An instance of the module holds one parser, so JavaScript's garbage collector frees both. It
//! imports nothing, and has one function, [`Session::call`], from bytes to bytes: building it takes
//! cargo and no other tool.

#[cfg(target_family = "wasm")]
mod abi;
mod answer;
mod error;
mod input;
mod objects;
mod request;
mod session;
mod text;

pub use session::Session;
