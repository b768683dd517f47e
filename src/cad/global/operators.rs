//! The sets of polynomials that global projection derives from a basis.

use crate::budget::Budget;
use crate::cad::local::Question;
use crate::cad::{Matrix, Origins};
use crate::error::Result;
use crate::formula::Quantifier;
use crate::poly::{Derived, Id, Poly, Store};
use crate::real::Point;
use crate::thresholds::NULLIFICATION_FUEL;

/// From the leading one down, as far as the first that is a non-zero constant.
pub fn coefficients(id: Id, store: &Store) -> impl Iterator<Item = Derived> {
    let all = store.poly(id).coefficients();
    let lowest = all.iter().rposition(Poly::is_nonzero_constant).map_or(0, |constant| constant + 1);
    (lowest..all.len()).map(move |exponent| Derived::Coefficient(id, exponent))
}

/// Whether the polynomial might vanish identically over some real point. An irreducible one in two variables cannot.
pub fn can_be_nullified(id: Id, store: &Store, budget: &Budget) -> Result<bool> {
    let poly = store.poly(id);
    let variables = poly.degrees().iter().filter(|&&degree| degree > 0).count();
    if variables <= 2 || poly.coefficients().iter().any(Poly::is_nonzero_constant) {
        return Ok(false);
    }
    let search_for_common_zero = || {
        let coefficients = (0..=poly.degree()).map(|exponent| store.derive(Derived::Coefficient(id, exponent), budget));
        let matrix = Matrix::equations(&coefficients.collect::<Result<Vec<_>>>()?, store);
        let question = Question::new(matrix, vec![Some(Quantifier::Exists); store.level(id)], Point::new(store));
        question.answer(u64::MAX, &Origins::default(), budget)
    };
    let finding = budget.in_same_phase(|| budget.attempt(NULLIFICATION_FUEL, search_for_common_zero))?;
    Ok(finding.is_none_or(|finding| finding.outcome.constant() != Some(false)))
}

pub fn discriminants_and_resultants(basis: &[Id], budget: &Budget) -> Result<Vec<Derived>> {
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
pub fn mccallum(basis: &[Id], store: &Store, budget: &Budget) -> Result<Vec<Derived>> {
    let mut all = discriminants_and_resultants(basis, budget)?;
    all.extend(basis.iter().flat_map(|&id| coefficients(id, store)));
    Ok(all)
}

/// What P_F adds to P(F): with these, the others are sign-invariant on the constraint's sections (McCallum 1999).
pub fn reduced(constraint: &[Id], others: &[Id]) -> impl Iterator<Item = Derived> {
    others.iter().flat_map(|&g| constraint.iter().map(move |&f| Derived::resultant(f, g, 0)))
}
