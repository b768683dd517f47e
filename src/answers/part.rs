//! What a decomposition over an interval of the lowest variable knows of the whole.

use crate::arith::Rational;
use crate::cad::{CellId, Tree};
use crate::poly::{Derived, Id, Poly, Product, Store};

/// What a part knows of the whole. Its line has a section at each finite end of its interval, with false beyond.
pub struct Part {
    /// The same for all parts of one problem.
    pub problem: u128,
    /// The ends of its interval, and then the upper ends of those that it left undone. Only the first and the last can be
    /// `None`, which is unbounded.
    pub ends: Vec<Option<Rational>>,
    /// Whether the cells at its lower end go on below that with the same walls.
    pub is_seamless: bool,
    /// What its store has derived, for the parts that take over the rest. Empty if there is no rest.
    pub derived: Vec<Derived>,
}

impl Part {
    /// Its own and then those left undone, each with its lower end and without its upper one.
    pub fn intervals(&self) -> impl ExactSizeIterator<Item = [Option<&Rational>; 2]> {
        self.ends.windows(2).map(|ends| [ends[0].as_ref(), ends[1].as_ref()])
    }

    /// The polynomial whose root is this end.
    pub fn end_polynomial(end: &Rational) -> Poly {
        Poly::univariate(0, [-&end.numerator, end.denominator.clone()])
    }

    /// The derived polynomials, from the part's store.
    pub fn products<'s>(&self, store: &'s Store) -> impl Iterator<Item = (Derived, &'s Product)> {
        self.derived.iter().filter_map(|&derived| Some((derived, store.known(derived)?)))
    }

    /// All that those name. Some may have quantified variables.
    pub fn polynomials(&self, store: &Store) -> Vec<Id> {
        let named = self.products(store).flat_map(|(derived, product)| product.ids().chain(derived.sources()));
        let mut ids = named.collect();
        store.sort(&mut ids);
        ids
    }

    /// The cells of the line that lie in its interval.
    pub fn cells(&self, tree: &Tree) -> std::ops::Range<usize> {
        usize::from(self.ends[0].is_some())..tree.count(1) - 2 * usize::from(self.ends[1].is_some())
    }
}

pub fn on_line(number: usize) -> CellId {
    CellId { dimension: 1, number }
}
