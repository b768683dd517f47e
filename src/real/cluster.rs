//! Moving the origin into a cluster of roots. Seen from there, the roots differ in size, which is cheap to tell.

use super::bracket::Bracket;
use super::point::derivative;
use super::tighten;
use crate::arith::{Ball, Big, Dyadic, Float};
use crate::budget::Budget;
use crate::error::Result;

/// An interval that is still undecided after this many bisections is taken for a cluster.
pub const CLUSTER_DEPTH: u64 = 32;

/// A kind of ball that may be precise enough to look into a cluster.
pub trait Centring: Ball {
    /// A point strictly between `low` and `high`, in the midst of what seem to be `size` roots, real or not. `None` if
    /// bisection had better go on. Any point would be sound; a good one saves a bisection for each of its bits.
    fn centre(
        poly: &[Self],
        interval: [&Dyadic; 2],
        size: usize,
        precision: u64,
        budget: &Budget,
    ) -> Result<Option<Dyadic>>;
}

impl Centring for Float {
    fn centre(_: &[Self], _: [&Dyadic; 2], _: usize, _: u64, _: &Budget) -> Result<Option<Dyadic>> {
        Ok(None)
    }
}

impl Centring for Big {
    /// Derivative `size - 1` has a simple root near the mean of the cluster, on which refinement converges quadratically.
    fn centre(
        poly: &[Self],
        [low, high]: [&Dyadic; 2],
        size: usize,
        precision: u64,
        budget: &Budget,
    ) -> Result<Option<Dyadic>> {
        // Nearer than this to the cluster, the polynomial's value is lost in rounding.
        let bits = precision / size.max(1) as u64;
        if size < 2 || bits < 3 * CLUSTER_DEPTH {
            return Ok(None);
        }
        let mut derived = poly.to_vec();
        for _ in 1..size {
            budget.spend(poly.len() * (150 + precision as usize / 16))?;
            derived = derivative(&derived);
        }
        budget.spend(2 * poly.len() * Self::work(precision))?;
        let sign_at = |x: &Dyadic| Self::dyadic(x, precision).horner(&derived).sign();
        let rising = match (sign_at(low), sign_at(high)) {
            (Some(below), Some(above)) if below != above => above > 0,
            _ => return Ok(None),
        };
        let mut bracket = Bracket { low: low.clone(), high: high.clone(), rising };
        tighten::to_width(&derived, &mut bracket, high.magnitude() - bits as i64, precision, budget)?;
        Ok(Some(bracket.low.midpoint(&bracket.high)))
    }
}

pub fn ball_of<B: Ball>(value: &Dyadic, precision: u64) -> B {
    B::integer(&value.mantissa, precision).scaled(value.exponent)
}

/// The coefficients of `poly(centre + t)`. `None` if the precision does not show the sign at the centre.
pub fn recentred<B: Ball>(poly: &[B], centre: &Dyadic, precision: u64, budget: &Budget) -> Result<Option<Vec<B>>> {
    budget.reserve(poly.len(), precision as usize / 2)?;
    let (mut shifted, centre) = (poly.to_vec(), ball_of::<B>(centre, precision));
    // Each pass of Horner's scheme finishes one coefficient.
    for finished in 0..poly.len() - 1 {
        for i in (finished..poly.len() - 1).rev() {
            budget.spend(B::work(precision))?;
            shifted[i] = shifted[i].add(&shifted[i + 1].mul(&centre));
        }
        if shifted[0].sign().is_none() {
            return Ok(None);
        }
    }
    Ok(Some(shifted))
}
