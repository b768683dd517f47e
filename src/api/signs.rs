//! Decompositions for the signs of polynomials.

use super::{Cell, Decomposition, Formula, Options, Polynomial, Ring};
use crate::error::Result;
use crate::formula::{Connective, Expr, Signs};
use crate::query::Method;

impl Decomposition {
    /// A decomposition on whose cells each polynomial has one sign, whatever method and constraints the options have.
    /// Every cell is true.
    ///
    /// ```
    /// use eccad::{Decomposition, Options, Polynomial, Ring};
    ///
    /// let (ring, options) = (Ring::new(["x"])?, Options::default());
    /// let poly = Polynomial::parse(&ring, "x^2 - 2", &options)?;
    /// let line = Decomposition::for_signs(&ring, [&poly], &options)?;
    /// let signs = line.cells().map(|cell| cell.sign(&poly, &options)).collect::<Result<Vec<_>, _>>()?;
    /// assert_eq!(signs, [1, 0, -1, 0, 1]);
    /// # Ok::<(), eccad::Error>(())
    /// ```
    pub fn for_signs<'a>(
        ring: &Ring,
        polys: impl IntoIterator<Item = &'a Polynomial>,
        options: &Options,
    ) -> Result<Self> {
        let polys = Vec::from_iter(polys);
        let ring = Ring::common([ring].into_iter().chain(polys.iter().map(|poly| &poly.ring)))?;
        let has_any_sign = |poly: &&Polynomial| {
            let atom = |signs| Expr::atom(poly.sparse.clone(), signs);
            atom(Signs::LESS).or(&atom(Signs::AT_LEAST))
        };
        let expr = Expr::join(Connective::And, polys.iter().map(has_any_sign).collect::<Result<_>>()?)?;
        Formula::new(&ring, expr).decompose(options.clone().method(Method::Sign).clear_constraints())
    }
}

impl Cell<'_> {
    /// The sign of any polynomial at its sample: -1, 0 or 1. Each variable that occurs must be at one of the cell's levels.
    pub fn sample_sign(&self, poly: &Polynomial, options: &Options) -> Result<i8> {
        self.find_sign(poly, false, options)
    }

    /// The sign of a polynomial on the whole cell. It is refused unless the polynomial is certain to have one: the cell is a
    /// point, or the method was [`Method::Sign`] and the polynomial is a product of projection factors.
    pub fn sign(&self, poly: &Polynomial, options: &Options) -> Result<i8> {
        self.find_sign(poly, true, options)
    }

    fn find_sign(&self, poly: &Polynomial, on_whole_cell: bool, options: &Options) -> Result<i8> {
        Ring::common([&self.owner.ring, &poly.ring])?;
        self.at_sample(options, |sample, budget| {
            self.owner.cad.sign(&poly.sparse, self.id, sample, on_whole_cell, budget)
        })
    }
}
