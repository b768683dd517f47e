//! Counting the solutions of a parametric system, over the base of a sample, at which some functions take given values.
//!
//! Divide a function's characteristic polynomial by the power of `T - value` in it, and scale it to 1 at the value. Taken
//! at the function, that is 1 on the solutions with the value and 0 on the others. The trace of a product of such
//! selectors is the number of solutions that pass all (Stickelberger). That number is whole, so a ball settles it.

use super::common_root::divide;
use super::point::Numeric;
use super::sheet::Moments;
use super::{Point, out_of_precision, precisions};
use crate::arith::{Ball, Big};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::Poly;
use crate::poly::ideal::{Algebra, Operator};

/// That a function takes a value.
pub(super) struct Condition<'a> {
    pub operator: &'a Operator,
    pub characteristic: &'a [Poly],
    /// The level of the coordinate that is the value; `None` for zero.
    pub level: Option<usize>,
    /// Of the value, as a root of the characteristic polynomial.
    pub multiplicity: usize,
}

/// An operator over the sample: the rows and entries of each column.
type Enclosed = Vec<Vec<(usize, Big)>>;

/// The linear form that takes `x` to `form(operator * x)`.
fn composed(form: &[Big], operator: &Enclosed, precision: u64, budget: &Budget) -> Result<Vec<Big>> {
    let value = |column: &Vec<(usize, Big)>| {
        budget.spend(2 * column.len() * Big::work(precision))?;
        Ok(column.iter().fold(Big::small(0), |sum, (row, entry)| sum.add(&entry.mul(&form[*row]))))
    };
    operator.iter().map(value).collect()
}

fn dot(a: &[Big], b: &[Big]) -> Big {
    a.iter().zip(b).fold(Big::small(0), |sum, (x, y)| sum.add(&x.mul(y)))
}

impl Point<'_> {
    /// Whether a solution meets all conditions. `moments` are those of the last function, under the other conditions.
    pub(super) fn has_point(
        &mut self,
        algebra: &Algebra,
        earlier: &[Condition],
        last: &Condition,
        moments: &mut Moments,
        budget: &Budget,
    ) -> Result<bool> {
        for precision in precisions(moments.precision.max(128)) {
            let Some(selector) = self.selector(last, precision, budget)? else { continue };
            if moments.sums.is_empty() || moments.precision < precision {
                let Some(sums) = self.moments(algebra, earlier, last.operator, precision, budget)? else { continue };
                *moments = Moments { sums, precision };
            }
            if let Some(sign) = dot(&selector, &moments.sums).sub(&Big::small(1).scaled(-1)).sign() {
                return Ok(sign > 0);
            }
        }
        out_of_precision()
    }

    /// `None` asks for more precision, here and below.
    fn selector(&mut self, condition: &Condition, precision: u64, budget: &Budget) -> Result<Option<Vec<Big>>> {
        let value =
            condition.level.map_or(Ok(Big::small(0)), |level| Big::coordinate(self, level, precision, budget))?;
        let mut cofactor = self.enclose_all::<Big>(condition.characteristic, precision, budget)?;
        for _ in 0..condition.multiplicity {
            cofactor = divide(&mut cofactor, &[value.neg(), Big::small(1)], precision, budget)?;
        }
        Ok(value.horner(&cofactor).inverse().map(|inverse| cofactor.iter().map(|c| c.mul(&inverse)).collect()))
    }

    fn moments(
        &mut self,
        algebra: &Algebra,
        conditions: &[Condition],
        function: &Operator,
        precision: u64,
        budget: &Budget,
    ) -> Result<Option<Vec<Big>>> {
        let mut variables = Vec::new();
        for operator in &algebra.operators {
            let Some(enclosed) = self.enclose_operator(operator, precision, budget)? else { return Ok(None) };
            variables.push(enclosed);
        }
        budget.reserve(algebra.degree().pow(2), size_of::<Big>())?;
        let times = |form: &[Big], variable: usize| composed(form, &variables[variable], precision, budget);
        let mut form = algebra.trace_form([Big::small(0), Big::small(1)], Big::add, times)?;
        for condition in conditions {
            let Some(selector) = self.selector(condition, precision, budget)? else { return Ok(None) };
            let Some(operator) = self.enclose_operator(condition.operator, precision, budget)? else { return Ok(None) };
            let mut sum = vec![Big::small(0); form.len()];
            for coefficient in selector.iter().rev() {
                sum = composed(&sum, &operator, precision, budget)?;
                sum.iter_mut().zip(&form).for_each(|(sum, term)| *sum = sum.add(&term.mul(coefficient)));
            }
            form = sum;
        }
        let Some(function) = self.enclose_operator(function, precision, budget)? else { return Ok(None) };
        let mut sums = vec![form[0].clone()];
        while sums.len() <= algebra.degree() {
            form = composed(&form, &function, precision, budget)?;
            sums.push(form[0].clone());
        }
        Ok(Some(sums))
    }

    fn enclose_operator(&mut self, operator: &Operator, precision: u64, budget: &Budget) -> Result<Option<Enclosed>> {
        let mut columns = Vec::new();
        for column in operator {
            let denominator = self.enclose::<Big>(&column.denominator, precision, budget)?;
            let Some(inverse) = denominator.inverse() else { return Ok(None) };
            let mut entries = Vec::new();
            for (row, numerator) in &column.numerators {
                entries.push((*row, self.enclose::<Big>(numerator, precision, budget)?.mul(&inverse)));
            }
            columns.push(entries);
        }
        Ok(Some(columns))
    }
}
