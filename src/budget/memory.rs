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
    static METER: Meter = const { Meter { held: Cell::new(Heap { bytes: 0, blocks: 0 }), requested: Cell::new(0) } };
}

struct Meter {
    held: Cell<Heap>,
    /// All bytes that were ever asked for, freed since or not.
    requested: Cell<u64>,
}

/// Reads one thread's meter. A shared library finds a thread-local value by a call, which is too slow for each step.
#[derive(Clone, Copy)]
pub(super) struct Gauge(*const Meter);

impl Gauge {
    pub fn of_this_thread() -> Self {
        METER.with(|meter| Self(meter))
    }

    #[inline]
    fn meter(&self) -> &Meter {
        // SAFETY: the pointer keeps a gauge on its thread, and a meter has no destructor, so it lasts as long as that.
        unsafe { &*self.0 }
    }

    pub fn held(self) -> Heap {
        self.meter().held.get()
    }

    #[inline]
    pub fn requested(self) -> u64 {
        self.meter().requested.get()
    }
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
    METER.with(|Meter { held, requested }| {
        let before = held.get();
        held.set(Heap { bytes: before.bytes.wrapping_add(bytes), blocks: before.blocks.wrapping_add(blocks) });
        requested.set(requested.get().wrapping_add(bytes.max(0) as u64));
    });
}

/// Counts memory that does not come from the allocator, for as long as it lives.
pub(super) struct Charge(isize);

impl Charge {
    pub fn new(bytes: usize) -> Self {
        record(bytes as isize, 0);
        Self(bytes as isize)
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        record(-self.0, 0);
    }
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
