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

/// The limit when the caller sets none: half of the machine, and a third of any `ulimit -v` or `-d`, since a vector
/// that grows needs room beside itself.
#[cfg(unix)]
pub(super) fn default_limit() -> usize {
    // SAFETY: these calls only read settings of the system, into a local value.
    unsafe {
        let (pages, size) = (libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE));
        let mut most = if pages > 0 { (pages as usize / 2).saturating_mul(size as usize) } else { usize::MAX };
        for resource in [libc::RLIMIT_AS, libc::RLIMIT_DATA] {
            let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
            if libc::getrlimit(resource, &mut limit) == 0 {
                most = most.min(usize::try_from(limit.rlim_cur / 3).unwrap_or(usize::MAX));
            }
        }
        most
    }
}

#[cfg(not(unix))]
pub(super) fn default_limit() -> usize {
    isize::MAX as usize
}
