//! Small boxes around a point.

use super::point::{Numeric, Point};
use super::{out_of_precision, precisions};
use crate::arith::{Ball, Big, Dyadic};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::Poly;

impl Point<'_> {
    /// An interval whose ends are between one and three times `2^-bits` away from a coordinate.
    pub fn around(&mut self, level: usize, bits: u64, budget: &Budget) -> Result<(Dyadic, Dyadic)> {
        let (exponent, unit) = (-(bits as i64), Dyadic::new(1, -(bits as i64)));
        for precision in precisions(bits + 32) {
            let (low, high) = Big::coordinate(self, level, precision, budget)?.ends();
            if &high - &low <= unit {
                return Ok((&low.floor(exponent) - &unit, &high.ceil(exponent) + &unit));
            }
        }
        out_of_precision()
    }

    /// A number of bits, from `least` on, such that none of the polynomials vanishes within `2^-bits` of the point in each
    /// coordinate. None may vanish at the point itself.
    pub fn clear_radius(&mut self, polys: &[Poly], least: u64, budget: &Budget) -> Result<u64> {
        let levels = polys.iter().filter_map(Poly::variable).max().map_or(0, |highest| highest + 1);
        let (mut pending, mut bits) = (Vec::from_iter(polys), least);
        while bits < 1 << 26 {
            let (precision, mut balls) = (2 * bits + 64, Vec::new());
            for level in 0..levels {
                let (low, high) = self.around(level, bits, budget)?;
                balls.push(Big::between(&low, &high, precision));
            }
            while let Some(poly) = pending.last()
                && poly.enclose(&balls, precision, budget)?.sign().is_some()
            {
                pending.pop();
            }
            if pending.is_empty() {
                return Ok(bits);
            }
            bits += 3 + bits / 2;
        }
        out_of_precision()
    }
}
