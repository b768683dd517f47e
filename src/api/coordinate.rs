//! One coordinate of a sample or a witness.

use super::number::checked_precision;
use super::{Cell, Number, Options, Witness};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::real::Point;

/// A coordinate of a cell's sample, or the value of a variable in a witness. Nothing is computed until it is asked for.
#[derive(Clone, Copy)]
pub struct Coordinate<'a>(Owner<'a>);

#[derive(Clone, Copy)]
enum Owner<'a> {
    /// Its last coordinate.
    Cell(Cell<'a>),
    /// With the variable.
    Witness(&'a Witness, usize),
}

impl<'a> Cell<'a> {
    /// The coordinate of its sample at one of its levels, which is rational in a sector. Samples are fastest to read
    /// for cells in their order.
    pub fn sample(&self, level: usize) -> Result<Coordinate<'a>> {
        Ok(Coordinate(Owner::Cell(self.projection(level)?)))
    }
}

impl Witness {
    /// The value of one of them.
    pub fn value(&self, name: &str) -> Result<Coordinate<'_>> {
        self.value_of(self.ring.find(name)?)
    }

    pub(crate) fn value_of(&self, variable: usize) -> Result<Coordinate<'_>> {
        if self.free.binary_search(&self.ring.check(variable)?).is_err() {
            return Err(Error::input(format!("the variable `{}` is bound", self.ring.names[variable])));
        }
        Ok(Coordinate(Owner::Witness(self, variable)))
    }
}

impl Coordinate<'_> {
    /// The exact number. Its minimal polynomial can take far longer to find than the point did.
    pub fn to_number(&self, options: &Options) -> Result<Number> {
        self.read(options, |point, level, budget| Number::new(point.number(level, budget)?, budget))
    }

    /// The nearest double, or an infinity, without the cost of the minimal polynomial. A tie goes to the even one.
    pub fn to_f64(&self, options: &Options) -> Result<f64> {
        self.read(options, |point, level, budget| point.nearest_double(level, budget))
    }

    /// The nearest multiples of `2^-bits` below and above, without the cost of the minimal polynomial. Both are the
    /// coordinate if it is such a multiple. More than 2^20 bits are refused.
    pub fn interval(&self, bits: u32, options: &Options) -> Result<(Number, Number)> {
        let bits = checked_precision(bits)?;
        let (low, high) = self.read(options, |point, level, budget| point.interval(level, bits, budget))?;
        Ok((Number::of_dyadic(&low), Number::of_dyadic(&high)))
    }

    fn read<T>(&self, options: &Options, job: impl FnOnce(&mut Point, usize, &Budget) -> Result<T>) -> Result<T> {
        match self.0 {
            Owner::Cell(cell) => cell.at_sample(options, |point, budget| job(point, cell.level_count() - 1, budget)),
            Owner::Witness(witness, variable) => {
                options.run(|budget| witness.model.at(variable, |point, level| job(point, level, budget)))
            }
        }
    }
}
