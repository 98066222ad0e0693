//! Asks Linux for huge pages for large arrays.
//!
//! On a large shuffled graph nearly every access misses the TLB as well as the cache, and most
//! distributions give huge pages only on request. docs/performance.md has the gain.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

/// A process with no array of this size is quicker with small pages.
const LARGE: usize = 512 << 10;

struct HugePages;

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

/// Has all but the largest arrays share the heap, and so its huge pages, and has what one stage of
/// the work frees go to the next.
pub fn keep_one_heap() {
    #[cfg(target_env = "gnu")]
    for (setting, mib) in
        [(libc::M_MMAP_THRESHOLD, 32), (libc::M_TOP_PAD, 16), (libc::M_TRIM_THRESHOLD, 64)]
    {
        // SAFETY: it has no precondition, and ignores a value that it cannot use.
        unsafe { libc::mallopt(setting, mib << 20) };
    }
}

fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE && !block.is_null() {
        // Advice that covers the whole mapping does not split it, so it can still grow in place.
        // SAFETY: `sysconf` has no precondition, `sbrk(0)` only asks where the heap ends, and the
        // advice changes no content.
        unsafe {
            let slack = block.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            let size = size.max(libc::sbrk(0).addr().saturating_sub(block.addr()));
            libc::madvise(block.wrapping_sub(slack).cast(), size + slack, libc::MADV_HUGEPAGE);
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
