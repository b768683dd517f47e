//! The body of a saved decomposition, in the current version.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use rustc_hash::FxHashMap;

use super::format::METHODS;
use crate::budget::{Budget, deep, with_variables};
use crate::cad::{CellId, Origin, Tree};
use crate::error::Result;
use crate::poly::{Derived, Id, Poly, Product, Store};
use crate::query::{Cad, Part};

struct Encoder<'a> {
    bytes: Vec<u8>,
    /// Each polynomial's place in the file's table.
    places: FxHashMap<Id, usize>,
    budget: &'a Budget,
}

pub(super) fn body(cad: &Cad, names: &[String], is_ordered: bool, budget: &Budget) -> Result<Vec<u8>> {
    let mut polys = cad.polynomials(budget)?;
    polys.extend(cad.part.iter().flat_map(|part| part.polynomials(&cad.store)));
    cad.store.sort(&mut polys);
    let levels = polys.last().map_or(0, |&id| cad.store.level(id) + 1);
    let mut out = Encoder { bytes: Vec::new(), places: polys.iter().copied().zip(0..).collect(), budget };
    out.list(names, |out, name| out.blob(name.as_bytes()))?;
    out.number(is_ordered.into())?;
    out.list(&cad.variables, |out, &variable| out.number(variable))?;
    out.number(METHODS.iter().position(|&method| method == cad.method).unwrap_or_default())?;
    out.number(levels)?;
    with_variables(levels, || out.list(&polys, |out, &id| out.polynomial(cad.store.poly(id))))?;
    out.list(&cad.factors, |out, &(id, origin)| out.factor(id, origin))?;
    out.list(&cad.constraints, |out, ids| out.list(ids, |out, &id| out.reference(id)))?;
    out.truths(&cad.tree)?;
    out.stack(&cad.tree, CellId::default())?;
    out.list(cad.part.as_slice(), |out, part| out.part(part, &cad.store))?;
    Ok(out.bytes)
}

impl Encoder<'_> {
    fn number(&mut self, value: usize) -> Result<()> {
        leb128::write::unsigned(&mut self.bytes, value as u64)?;
        self.budget.spend(10)
    }

    fn list<T>(&mut self, items: &[T], item: impl Fn(&mut Self, &T) -> Result<()>) -> Result<()> {
        self.number(items.len())?;
        items.iter().try_for_each(|own| item(self, own))
    }

    fn blob(&mut self, bytes: &[u8]) -> Result<()> {
        self.number(bytes.len())?;
        self.bytes.extend(bytes);
        self.budget.spend(bytes.len())
    }

    fn reference(&mut self, id: Id) -> Result<()> {
        self.number(self.places[&id])
    }

    fn integer(&mut self, value: &BigInt) -> Result<()> {
        let digits = if value.is_zero() { Vec::new() } else { value.magnitude().to_bytes_le() };
        self.number(4 * digits.len() + 2 * usize::from(value.is_negative()))?;
        self.bytes.extend(&digits);
        self.budget.spend(50 + digits.len())
    }

    fn polynomial(&mut self, poly: &Poly) -> Result<()> {
        match poly {
            Poly::Constant(value) => self.integer(value),
            Poly::Dense(level, coefficients) => {
                self.number(2 * level + 1)?;
                self.list(coefficients, Self::polynomial)
            }
        }
    }

    fn factor(&mut self, id: Id, origin: Origin) -> Result<()> {
        self.reference(id)?;
        self.number(match origin {
            Origin::Input => 0,
            Origin::Coefficient(_) => 1,
            Origin::Discriminant(_) => 2,
            Origin::Resultant(..) => 3,
            Origin::Derivative(_) => 4,
            Origin::Elimination => 5,
            Origin::Ideal => 6,
        })?;
        origin.parents().into_iter().flatten().try_for_each(|parent| self.reference(parent))
    }

    fn truths(&mut self, tree: &Tree) -> Result<()> {
        let mut bits = vec![0; tree.count(tree.dimension()).div_ceil(8)];
        for cell in tree.cells() {
            self.budget.spend(3)?;
            bits[cell.number / 8] |= u8::from(tree.truth(cell) == Some(true)) << (cell.number % 8);
        }
        self.blob(&bits)
    }

    /// The cells over a cell, depth first.
    fn stack(&mut self, tree: &Tree, base: CellId) -> Result<()> {
        if base.dimension == tree.dimension() {
            return Ok(());
        }
        let cells = tree.stack(base);
        self.number(cells.len() / 2)?;
        self.budget.spend(100)?;
        deep(|| {
            for cell in cells {
                if let Some(wall) = tree.wall(cell) {
                    self.reference(wall.poly)?;
                    self.number(wall.root as usize)?;
                }
                self.stack(tree, cell)?;
            }
            Ok(())
        })
    }

    fn part(&mut self, part: &Part, store: &Store) -> Result<()> {
        self.blob(&part.problem.to_le_bytes())?;
        self.number(part.is_seamless.into())?;
        self.list(&part.ends, |out, end| {
            out.list(end.as_slice(), |out, end| {
                out.integer(&end.numerator).and_then(|()| out.integer(&end.denominator))
            })
        })?;
        self.list(&Vec::from_iter(part.products(store)), |out, &(derived, product)| out.derived(derived, product))
    }

    fn derived(&mut self, derived: Derived, product: &Product) -> Result<()> {
        let (kind, index) = match derived {
            Derived::Coefficient(_, exponent) => (0, exponent),
            Derived::Discriminant(_, index) => (1, index),
            Derived::Resultant(_, _, index) => (2, index),
        };
        let [a, b] = derived.sources().map(|id| self.places[&id]);
        [kind, a.min(b), a.max(b), index, (product.sign + 1) as usize]
            .into_iter()
            .try_for_each(|own| self.number(own))?;
        self.list(&product.factors, |out, &(id, exponent)| {
            out.reference(id).and_then(|()| out.number(exponent as usize))
        })
    }
}
