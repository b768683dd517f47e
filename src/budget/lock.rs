//! Locking with no regard for poison.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Locks a mutex whose contents are whole between any two statements, so that poisoning means nothing.
pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
