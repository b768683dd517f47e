//! A claim at the roots of a polynomial of any degree, as questions that counting can answer.

use super::claim::Claim;
use super::context::Context;
use super::counting::{is_countable, query_count};
use super::points::{Crossing, Line};
use crate::arith::Sign;
use crate::error::Result;
use crate::formula::{Connective, Signs};
use crate::poly::{Id, Poly, Product};

/// Each conjunction is counted on its own, and so many at most.
const MAX_CASES: usize = 12;

/// The claim where a factor has this sign.
fn with_sign(claim: &Claim, factor: Id, sign: Sign) -> Result<Claim> {
    claim.map_atoms(&mut |factors, signs| {
        let others = factors.iter().filter(|&&id| id != factor).map(|&id| (id, 1)).collect();
        Ok(Claim::of_product(
            &Product { sign: if factors.contains(&factor) { sign } else { 1 }, factors: others },
            signs,
        ))
    })
}

impl Context<'_> {
    /// Holds if the claim does at the crossing, and only if it does somewhere. `None` if counting cannot tell.
    ///
    /// Just past a root of `f`, it takes every small value of one sign. So that place is a root of `f ± e`, for all small
    /// positive `e`, which is treated as one more variable.
    pub fn at_higher_crossing(&mut self, claim: &Claim, line: Line, crossing: Crossing) -> Result<Option<Claim>> {
        let (algebra, f) = (self.algebra, line.coefficients(&[crossing.factor])?);
        if !crossing.is_just_past {
            return self.at_some_root(&with_sign(claim, crossing.factor, 0)?, line, &f);
        }
        let known = Claim::all(self.assumptions().chain([claim.clone()]));
        let unused = algebra.variables(&known)?.last().map_or(0, |highest| highest + 1).max(line.variable + 1);
        let (small, mut cases) = (Poly::univariate(unused, [0.into(), 1.into()]), Vec::new());
        for slope in [-1, 1].into_iter().filter(|&slope| crossing.slopes.contains(slope)) {
            let (mut moved, side) = (Poly::copy_all(&f, algebra.budget)?, slope * line.direction);
            let claim = &with_sign(claim, crossing.factor, side)?;
            moved[0].add_product(&small, &Poly::constant(-side), algebra.budget)?;
            let is_positive = algebra.atom(&small, Signs::GREATER)?;
            let counted = self.under(&[is_positive], |context| context.at_some_root(claim, line, &moved))?;
            let Some(counted) = counted else { return Ok(None) };
            cases.push(self.line(unused, 1).just_above_zero(&counted)?);
        }
        Ok(Some(Claim::any(cases)))
    }

    /// Each positive degree that `f` can drop to is a case of its own.
    fn at_some_root(&mut self, claim: &Claim, line: Line, f: &[Poly]) -> Result<Option<Claim>> {
        let (mut cases, mut dropped) = (Vec::new(), Vec::new());
        for degree in (1..f.len()).rev() {
            let is_zero = self.algebra.atom(&f[degree], Signs::EQUAL)?;
            let guard = Claim::all(dropped.iter().cloned().chain([is_zero.negated()?]));
            dropped.push(is_zero);
            if self.is_possible(&guard)? {
                let count = |context: &mut Self| context.count(line, &f[..=degree], claim);
                let Some(counted) = self.under(guard.operands(Connective::And), count)? else { return Ok(None) };
                cases.push(Claim::all([guard, counted]));
            }
        }
        Ok(Some(Claim::any(cases)))
    }

    /// That the claim holds at a real root of `f`, whose leading coefficient is not zero.
    pub fn count(&mut self, line: Line, f: &[Poly], claim: &Claim) -> Result<Option<Claim>> {
        let reduce = |poly: Vec<Poly>, signs| self.algebra.atom(&line.polynomial(&line.remainder(&poly, f)?)?, signs);
        let (mut pending, mut cases) = (vec![line.map(claim, reduce)?], Vec::new());
        while let Some(case) = pending.pop() {
            let (mut conditions, mut choices, mut others) = (Vec::new(), Vec::new(), Vec::new());
            for conjunct in self.simplify(&case)?.operands(Connective::And) {
                let has_variable = self.algebra.factors(conjunct)?.iter().any(|&id| line.degree(id) > 0);
                match conjunct {
                    _ if !has_variable => others.push(conjunct.clone()),
                    Claim::Atom(..) => conditions.push(conjunct.clone()),
                    Claim::Join(..) => choices.push(conjunct.clone()),
                }
            }
            if let Some(choice) = choices.pop() {
                let rest = Claim::all([conditions, choices, others].concat());
                pending
                    .extend(choice.operands(Connective::Or).iter().map(|one| Claim::all([one.clone(), rest.clone()])));
                if pending.len() + cases.len() > MAX_CASES {
                    return Ok(None);
                }
                continue;
            }
            let atoms = || conditions.iter().flat_map(Claim::atoms);
            if !is_countable(f.len() - 1, query_count(atoms().map(|(_, signs)| signs))) {
                return Ok(None);
            }
            let polys = atoms().map(|(factors, signs)| Ok((line.coefficients(factors)?, signs)));
            let Some(has_root) = line.has_root(f, &polys.collect::<Result<Vec<_>>>()?)? else { return Ok(None) };
            cases.push(Claim::all(others.into_iter().chain([has_root])));
        }
        Ok(Some(Claim::any(cases)))
    }
}
