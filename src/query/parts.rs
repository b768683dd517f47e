//! Decompositions over intervals of the lowest variable.

use twox_hash::XxHash3_128;

use super::decompose::by_method;
use super::{Cad, Request};
use crate::arith::{Rational, Sign};
use crate::budget::Budget;
use crate::cad::{CellId, Slice, Tree, Wall};
use crate::error::{Error, Result};
use crate::formula::{Connective, Gate, Prenex};
use crate::poly::{Derived, Id, Poly, Product, Sparse, Store};
use crate::real::Number;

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
    pub(super) fn cells(&self, tree: &Tree) -> std::ops::Range<usize> {
        usize::from(self.ends[0].is_some())..tree.count(1) - 2 * usize::from(self.ends[1].is_some())
    }
}

impl Cad {
    /// Tells another store what this part has derived. Those are facts of algebra, which hold for any problem.
    pub(super) fn pass_on(&self, heir: &Store, budget: &Budget) -> Result<()> {
        let Some(part) = &self.part else { return Ok(()) };
        let renamed = heir.copy(&part.polynomials(&self.store), &self.store, budget)?;
        part.products(&self.store).try_for_each(|(derived, product)| {
            let factors = product.factors.iter().map(|&(id, exponent)| (renamed[&id], exponent)).collect();
            heir.adopt(derived.renamed(|id| renamed[&id]), Product { sign: product.sign, factors }, budget)
        })
    }
}

pub(super) fn on_line(number: usize) -> CellId {
    CellId { dimension: 1, number }
}

pub fn decompose_part(request: &Request, slice: &Slice, budget: &Budget) -> Result<Cad> {
    if let (Some(low), Some(high)) = (&slice.low, &slice.high)
        && low >= high
    {
        return Err(Error::input(format!("the interval from {low} to {high} is empty")));
    }
    let prenex = Prenex::new(request.formula, request.order.len(), budget)?;
    if prenex.free.is_empty() {
        return Err(Error::input("a formula with no free variable has no parts"));
    }
    let problem = fingerprint(&prenex, request, budget)?;
    if request.earlier.is_some_and(|earlier| earlier.part.as_ref().is_none_or(|part| part.problem != problem)) {
        return Err(Error::input("the decomposition to reuse is not a part of this problem"));
    }
    let (cad, cuts) = by_method(prenex, request, Some(slice), budget)?;
    let derived = if cuts.is_empty() { Vec::new() } else { cad.store.derivations() };
    let ends: Vec<_> =
        [vec![slice.low.clone()], cuts.into_iter().map(Some).collect(), vec![slice.high.clone()]].concat();
    let (tree, is_seamless) = restricted(&cad, ends[0].as_ref(), ends[1].as_ref(), budget)?;
    Ok(Cad { tree, part: Some(Part { problem, ends, is_seamless, derived }), ..cad })
}

/// A hash of all that parts must agree on, but for their variables and method. It is the same on every platform.
fn fingerprint(prenex: &Prenex, request: &Request, budget: &Budget) -> Result<u128> {
    let mut bytes = Vec::new();
    let mut add = |numbers: &[usize]| {
        let with_length = std::iter::once(numbers.len()).chain(numbers.iter().copied());
        bytes.extend(with_length.flat_map(|number| (number as u32).to_le_bytes()));
        budget.spend(10 * numbers.len() + 10)
    };
    let circuit = &prenex.circuit;
    add(&[circuit.polys.len(), request.declared.len(), circuit.root, request.lifts_false_cells.into()])?;
    add(&prenex.blocks)?;
    let polys = circuit.polys.iter().map(|poly| &**poly).chain(request.declared);
    for terms in polys.map(Sparse::terms) {
        add(&[terms.len()])?;
        for (monomial, coefficient) in terms {
            add(&monomial
                .iter()
                .flat_map(|&(variable, power)| [variable as usize, power as usize])
                .collect::<Vec<_>>())?;
            add(&coefficient.to_signed_bytes_le().into_iter().map(usize::from).collect::<Vec<_>>())?;
        }
    }
    for gate in &circuit.gates {
        match gate {
            Gate::Atom(poly, signs) => {
                let has = |sign: Sign| usize::from(signs.contains(sign));
                add(&[*poly, has(-1), has(0), has(1)])?;
            }
            Gate::Join(connective, operands) => {
                add(&[usize::from(*connective == Connective::And)])?;
                add(operands)?;
            }
        }
    }
    Ok(XxHash3_128::oneshot(&bytes))
}

/// The cells over an interval, with false outside it, and whether its lower end lies in a sector.
fn restricted(cad: &Cad, low: Option<&Rational>, high: Option<&Rational>, budget: &Budget) -> Result<(Tree, bool)> {
    let (tree, dimension) = (&cad.tree, cad.tree.dimension());
    let cell_of = |end: &Rational| Ok::<_, Error>(cad.locate(&[&Number::Rational(end.clone())], budget)?.number);
    let wall_at = |end: &Rational| Some(Wall { poly: cad.store.intern(Part::end_polynomial(end)), root: 1 });
    let copy = |cell: usize, wall: Option<Wall>| tree.branch(cell, wall, &|id| id, budget);
    let blank = |wall: Option<Wall>| Tree::false_branch(dimension, wall, budget);
    let first = low.map_or(Ok(0), cell_of)?;
    let last_sector = high.map_or(Ok(tree.count(1) - 1), cell_of)? / 2 * 2;
    let mut branches = Vec::new();
    if let Some(low) = low {
        branches.extend([blank(None)?, copy(first, wall_at(low))?]);
    }
    for cell in first.next_multiple_of(2)..=last_sector {
        branches.push(copy(cell, tree.wall(on_line(cell)))?);
    }
    if let Some(high) = high {
        branches.extend([blank(wall_at(high))?, blank(None)?]);
    }
    Ok((Tree::of_branches(dimension, branches, budget)?, first % 2 == 0))
}
