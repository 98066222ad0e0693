//! Asks Linux for huge pages for large arrays, and for all pages of a middling one at once.
//!
//! On a large shuffled graph nearly every access misses the TLB as well as the cache, and most
//! distributions give huge pages only on request. docs/performance.md has the gain.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

const LARGE: usize = 4 << 20;
const MIDDLING: usize = 128 << 10;

struct HugePages;

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= MIDDLING && !block.is_null() {
        let advice = if size >= LARGE { libc::MADV_HUGEPAGE } else { libc::MADV_POPULATE_WRITE };
        // Advice that covers the whole mapping does not split it, so it can still grow in place.
        // SAFETY: `sysconf` has no precondition. The advice changes no content, and the pages
        // that the block begins and ends in are mapped.
        unsafe {
            let slack = block.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            libc::madvise(block.wrapping_sub(slack).cast(), size + slack, advice);
        }
    }
    block
}

// SAFETY: each method hands its arguments to `System`, and returns what that does.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advised(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
