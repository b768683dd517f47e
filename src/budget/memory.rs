//! Measuring memory.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;

thread_local! {
    static ALLOCATED: Cell<isize> = const { Cell::new(0) };
}

/// Wraps an allocator and counts each thread's bytes, so that memory limits see every allocation.
///
/// The `capi` feature installs it. A Rust program without that feature installs it as its `#[global_allocator]`;
/// otherwise a memory limit only refuses single allocations that exceed it.
pub struct MeteredAllocator<A>(pub A);

#[cfg(feature = "capi")]
#[global_allocator]
static ALLOCATOR: MeteredAllocator<std::alloc::System> = MeteredAllocator(std::alloc::System);

#[inline]
fn record(change: isize) {
    ALLOCATED.with(|bytes| bytes.set(bytes.get().wrapping_add(change)));
}

/// What a block costs, with the header that allocators put before it.
#[inline]
fn footprint(layout: Layout) -> isize {
    (layout.size() as isize).wrapping_add(16)
}

// SAFETY: every request goes unchanged to the wrapped allocator.
unsafe impl<A: GlobalAlloc> GlobalAlloc for MeteredAllocator<A> {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record(footprint(layout));
        unsafe { self.0.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        record(footprint(layout));
        unsafe { self.0.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        record(-footprint(layout));
        unsafe { self.0.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        record(size as isize - layout.size() as isize);
        unsafe { self.0.realloc(block, layout, size) }
    }
}

pub(super) fn allocated_by_this_thread() -> isize {
    ALLOCATED.get()
}
