//! What the module exports. A request, and then its reply, stand in one buffer.
//!
//! `no_mangle` is unsafe only if two symbols get one name, which the prefix `hrg_` rules out.
#![allow(unsafe_code)]

use std::cell::RefCell;

use crate::Session;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static SESSION: RefCell<Session> = RefCell::default();
}

/// Makes room for a request.
#[unsafe(no_mangle)]
extern "C" fn hrg_reserve(length: usize) {
    BUFFER.set(vec![0; length]);
}

/// Where the buffer is.
#[unsafe(no_mangle)]
extern "C" fn hrg_address() -> *mut u8 {
    BUFFER.with_borrow_mut(Vec::as_mut_ptr)
}

/// How long the buffer is.
#[unsafe(no_mangle)]
extern "C" fn hrg_length() -> usize {
    BUFFER.with_borrow(Vec::len)
}

/// Answers the request, whose body begins at `split`. A panic leaves its message in the buffer.
#[unsafe(no_mangle)]
extern "C" fn hrg_call(split: usize) {
    std::panic::set_hook(Box::new(|panic| BUFFER.set(panic.to_string().into_bytes())));
    let mut body = BUFFER.take();
    let head: Vec<u8> = body.drain(..split).collect();
    BUFFER.set(SESSION.with_borrow_mut(|session| session.call(&head, body)).into_bytes());
}
