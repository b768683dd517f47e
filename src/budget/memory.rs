//! Measuring memory.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::time::Duration;

/// What freeing costs, with a reserve: for a block that has left the cache, and for giving a page back to the system.
const NANOSECONDS_PER_BLOCK: u64 = 60;
const BYTES_PER_NANOSECOND: u64 = 8;

/// An amount of heap, or a change in it.
#[derive(Clone, Copy, Default)]
pub(super) struct Heap {
    pub bytes: isize,
    pub blocks: isize,
}

impl Heap {
    pub fn time_to_free(self) -> Duration {
        let (bytes, blocks) = (self.bytes.max(0) as u64, self.blocks.max(0) as u64);
        Duration::from_nanos(blocks * NANOSECONDS_PER_BLOCK + bytes / BYTES_PER_NANOSECOND)
    }
}

thread_local! {
    static ALLOCATED: Cell<Heap> = const { Cell::new(Heap { bytes: 0, blocks: 0 }) };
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
fn record(bytes: isize, blocks: isize) {
    ALLOCATED.with(|heap| {
        let before = heap.get();
        heap.set(Heap { bytes: before.bytes.wrapping_add(bytes), blocks: before.blocks.wrapping_add(blocks) });
    });
}

/// What a block costs, with the header that allocators put before it.
#[inline]
fn footprint(layout: Layout) -> isize {
    (layout.size() as isize).wrapping_add(16)
}

// SAFETY: every request goes unchanged to the wrapped allocator.
unsafe impl<A: GlobalAlloc> GlobalAlloc for MeteredAllocator<A> {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record(footprint(layout), 1);
        unsafe { self.0.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        record(footprint(layout), 1);
        unsafe { self.0.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        record(-footprint(layout), -1);
        unsafe { self.0.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        record(size as isize - layout.size() as isize, 0);
        unsafe { self.0.realloc(block, layout, size) }
    }
}

pub(super) fn allocated_by_this_thread() -> Heap {
    ALLOCATED.get()
}
