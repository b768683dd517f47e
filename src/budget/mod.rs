//! The budget that every long loop spends from: time, memory, cells, threads and cancellation.

mod account;
mod allowance;
mod cgroup;
mod helpers;
#[cfg(test)]
pub(crate) mod intervals;
mod lock;
mod memo;
mod memory;
mod parallel;
mod race;
mod stack;
mod statistics;
mod system;
#[cfg(test)]
mod tests;

pub(crate) use account::{Budget, Turn};
pub(crate) use allowance::Allowance;
pub use allowance::{Cancel, Phase, Progress};
pub(crate) use helpers::is_helper_thread;
pub(crate) use lock::locked;
pub(crate) use memo::Memo;
pub use memory::MeteredAllocator;
pub(crate) use parallel::Grain;
pub(crate) use stack::{FEW_VARIABLES, deep, outside, with_variables};
pub(crate) use statistics::Note;
pub use statistics::{Statistics, Step};
