//! The way from a goal to its answer, which is the same for every job. `docs/internals/strategies.md` describes it.

mod rivals;
mod run;
mod table;
#[cfg(test)]
mod tests;

pub use run::Portfolio;
