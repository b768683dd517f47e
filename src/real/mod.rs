//! Real algebraic points: root isolation over a point, comparison and exact signs.
//!
//! Balls answer first, in doubles and then in growing precision. Exact arithmetic only confirms zeros.

mod bernstein;
mod bracket;
mod branches;
mod cluster;
mod common_root;
mod coordinate;
mod count;
mod exact;
mod fibre;
mod isolate;
mod near;
mod needs;
mod number;
mod point;
mod sample;
mod sheet;
mod stack;
mod standing;
#[cfg(test)]
mod tests;
mod tighten;
mod value;

pub use branches::real_branches;
pub use coordinate::Coordinate;
pub use fibre::Roots;
pub use needs::{Invariant, Needs};
pub use number::Number;
pub use point::Point;
pub use sheet::Standing;
pub use stack::{Member, Place, Section, Stack};

/// Working precisions in bits, doubling from `start`. The budget ends a search before they run out.
fn precisions(start: u64) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(start), |&bits| (bits < 1 << 26).then_some(2 * bits))
}

fn out_of_precision<T>() -> crate::error::Result<T> {
    Err(crate::error::Error::limit(crate::error::Resource::Size, "the limit on working precision was reached"))
}
