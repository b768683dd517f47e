//! Calls that take no options. Nothing can stop them, so their work is limited.

use crate::budget::{Budget, deep};
use crate::error::{Error, Result};
use crate::limits::{MAX_POLYNOMIAL_BYTES, MAX_TERMS};
use crate::poly::Sparse;

/// About half a second. It is enough to put any two coefficients in lowest terms.
const MAX_WORK: u64 = 600_000_000;

/// What a few passes over the parts of a sum take for each term, and for each word of the coefficients.
const WORK_PER_TERM: u64 = 1000;
const WORK_PER_WORD: u64 = 25;

const NO_OPTIONS: &str = "for a call without options";
const SUM_ADVICE: &str = "for a call without options; eccad_poly_sum_within takes them";

pub(super) fn briefly<T>(job: impl FnOnce(&Budget) -> Result<T>) -> Result<T> {
    within(MAX_WORK, NO_OPTIONS, job)
}

fn within<T>(work: u64, advice: &str, job: impl FnOnce(&Budget) -> Result<T>) -> Result<T> {
    let budget = Budget::unlimited();
    let finished = deep(|| budget.attempt(work, || job(&budget)))?;
    finished.ok_or_else(|| Error::too_large("the work", work, &format!("steps {advice}")))
}

/// The size of the parts of a sum. One handle may be given many times, so it is limited to that of two polynomials.
#[derive(Default)]
pub(super) struct SumSize {
    terms: usize,
    words: usize,
}

impl SumSize {
    pub fn of<'a>(parts: impl IntoIterator<Item = &'a Sparse>) -> Result<Self> {
        let mut size = Self::default();
        parts.into_iter().try_for_each(|part| size.add(part))?;
        Ok(size)
    }

    pub fn add(&mut self, part: &Sparse) -> Result<()> {
        self.terms += part.terms().len();
        self.words += part.words();
        if self.terms > 2 * MAX_TERMS {
            return Err(Error::too_large("the sum", 2 * MAX_TERMS, &format!("terms {SUM_ADVICE}")));
        }
        // The limit on a polynomial counts neither its denominator nor the unused bits of each coefficient's last word.
        if self.words > 3 * MAX_POLYNOMIAL_BYTES / 8 {
            return Err(Error::too_large("the sum", 3 * MAX_POLYNOMIAL_BYTES, &format!("bytes {SUM_ADVICE}")));
        }
        Ok(())
    }

    /// Like [`briefly`], with a few passes over the parts allowed as well.
    pub fn briefly(&self, add: impl FnOnce(&Budget) -> Result<Sparse>) -> Result<Sparse> {
        let passes = WORK_PER_TERM * self.terms as u64 + WORK_PER_WORD * self.words as u64;
        within(MAX_WORK + passes, SUM_ADVICE, add)
    }
}
