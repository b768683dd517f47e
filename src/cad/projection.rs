//! Global projection: the operators of Algorithm 1, and Lazard's.

use super::constraints::{self, Constraint};
use super::{Matrix, Origins, Search, add_hints};
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::Quantifier;
use crate::poly::{Derived, Id, Poly, Store};
use crate::real::Point;

/// The work allowed for showing that a polynomial's coefficients have no common real zero.
const NULLIFICATION_FUEL: u64 = 1_000_000;

/// What lifting does at one level.
#[derive(Clone, Default)]
pub struct Level {
    /// The polynomials whose roots cut the cylinders.
    pub lifting: Vec<Id>,
    /// The formula is false off the sections of these.
    pub constraint: Option<Constraint>,
    /// These cut nothing, but must not be nullified over a cell of positive dimension.
    pub watched: Vec<Id>,
}

pub struct Plan {
    pub levels: Vec<Level>,
    /// Whether a nullified polynomial is replaced by its Lazard evaluation, rather than ending the run.
    pub is_lazard: bool,
    pub lifts_false_cells: bool,
}

/// Polynomials waiting for their level.
struct Pool<'a> {
    ids: Vec<Id>,
    store: &'a Store,
    origins: &'a Origins,
}

impl Pool<'_> {
    /// Removes and returns those of the highest level that is left.
    fn take(&mut self, level: usize) -> Vec<Id> {
        self.store.sort(&mut self.ids);
        self.ids.split_off(self.ids.partition_point(|&id| self.store.level(id) < level))
    }

    fn add(&mut self, derived: &[Derived], budget: &Budget) -> Result<()> {
        self.ids.extend(self.origins.derive(derived, self.store, budget)?.iter().flat_map(|product| product.ids()));
        Ok(())
    }
}

/// From the leading one down, as far as the first that is a non-zero constant.
fn coefficients(id: Id, store: &Store) -> impl Iterator<Item = Derived> {
    let all = store.poly(id).coefficients();
    let lowest = all.iter().rposition(Poly::is_nonzero_constant).map_or(0, |constant| constant + 1);
    (lowest..all.len()).map(move |exponent| Derived::Coefficient(id, exponent))
}

/// Whether the polynomial might vanish identically over some real point. An irreducible one in two variables cannot.
fn can_be_nullified(id: Id, store: &Store, budget: &Budget) -> Result<bool> {
    let poly = store.poly(id);
    if poly.degrees().iter().filter(|&&degree| degree > 0).count() <= 2
        || poly.coefficients().iter().any(Poly::is_nonzero_constant)
    {
        return Ok(false);
    }
    let search = || {
        let coefficients = (0..=poly.degree()).map(|exponent| store.derive(Derived::Coefficient(id, exponent), budget));
        let (mut matrix, origins) =
            (Matrix::equations(&coefficients.collect::<Result<Vec<_>>>()?, store), Origins::default());
        add_hints(&mut matrix, u64::MAX, &origins, budget)?;
        let quantifiers = vec![Some(Quantifier::Exists); store.level(id)];
        Search { matrix: &matrix, quantifiers: &quantifiers, origins: &origins }.run(Point::new(store), budget)
    };
    Ok(budget.attempt(NULLIFICATION_FUEL, search)?.is_none_or(|finding| finding.outcome.constant() != Some(false)))
}

fn discriminants_and_resultants(basis: &[Id], budget: &Budget) -> Result<Vec<Derived>> {
    budget.reserve(basis.len().saturating_pow(2), size_of::<Derived>())?;
    let mut all = Vec::new();
    for (index, &f) in basis.iter().enumerate() {
        budget.spend(10 * index)?;
        all.push(Derived::Discriminant(f, 0));
        all.extend(basis[..index].iter().map(|&g| Derived::resultant(f, g, 0)));
    }
    Ok(all)
}

/// McCallum's operator P.
fn mccallum(basis: &[Id], store: &Store, budget: &Budget) -> Result<Vec<Derived>> {
    let mut all = discriminants_and_resultants(basis, budget)?;
    all.extend(basis.iter().flat_map(|&id| coefficients(id, store)));
    Ok(all)
}

/// Lazard's operator. A polynomial that is nullified nowhere needs no trailing coefficient (Brown and McCallum 2020).
pub fn lazard(polys: Vec<Id>, dimension: usize, store: &Store, origins: &Origins, budget: &Budget) -> Result<Plan> {
    let (mut pool, mut levels) = (Pool { ids: polys, store, origins }, vec![Level::default(); dimension]);
    for level in (0..dimension).rev() {
        let basis = pool.take(level);
        if level > 0 {
            let mut derived = discriminants_and_resultants(&basis, budget)?;
            derived.extend(basis.iter().map(|&id| Derived::Coefficient(id, store.poly(id).degree())));
            for &id in &basis {
                derived.extend(can_be_nullified(id, store, budget)?.then_some(Derived::Coefficient(id, 0)));
            }
            pool.add(&derived, budget)?;
        }
        levels[level].lifting = basis;
    }
    Ok(Plan { levels, is_lazard: true, lifts_false_cells: true })
}

/// The projection phase of Algorithm 1 (England, Bradford and Davenport 2015), for primitive constraints of distinct
/// levels.
pub fn reduced(
    polys: Vec<Id>,
    designated: &[Constraint],
    dimension: usize,
    lifts_false_cells: bool,
    store: &Store,
    origins: &Origins,
    budget: &Budget,
) -> Result<Plan> {
    let mut levels = vec![Level::default(); dimension];
    for constraint in designated {
        if let Some(level) = levels.get_mut(constraints::level(constraint, store).unwrap_or(0)) {
            level.constraint = Some(constraint.clone());
        }
    }
    // Up to this level every admissible cell is a point, on which every polynomial is order-invariant.
    let points = levels.iter().take_while(|level| level.constraint.is_some()).count();
    let mut pool = Pool { ids: [polys, designated.concat()].concat(), store, origins };
    // What makes the lifting polynomials delineable over false cells too.
    let mut for_false_cells = Pool { ids: Vec::new(), store, origins };
    for (index, level) in levels.iter_mut().enumerate().rev() {
        let basis = pool.take(index);
        level.lifting =
            [level.constraint.clone().unwrap_or_else(|| basis.clone()), for_false_cells.take(index)].concat();
        store.sort(&mut level.lifting);
        if lifts_false_cells && index > 0 {
            for_false_cells.add(&mccallum(&level.lifting, store, budget)?, budget)?;
        }
        if index <= points {
            continue;
        }
        let mut derived = mccallum(&level.lifting, store, budget)?;
        if let Some(constraint) = &level.constraint {
            for &g in basis.iter().filter(|id| !level.lifting.contains(id)) {
                // P_F: g is sign-invariant on the constraint's sections (McCallum 1999).
                derived.extend(constraint.iter().map(|&f| Derived::resultant(f, g, 0)));
                // P*_F: and order-invariant, which the level above needs, if it is not nullified (McCallum 2001).
                if index > 1 && index + 1 < dimension {
                    derived.push(Derived::Discriminant(g, 0));
                    if can_be_nullified(g, store, budget)? {
                        derived.extend(coefficients(g, store));
                        level.watched.push(g);
                    }
                }
            }
        }
        pool.add(&derived, budget)?;
    }
    Ok(Plan { levels, is_lazard: false, lifts_false_cells })
}
