//! A formula at the roots of a polynomial of any degree, as questions that counting can answer.

use super::context::Context;
use super::counting::{is_countable, query_count};
use super::factored::Factored;
use super::test_points::{Crossing, Line};
use crate::arith::Sign;
use crate::error::Result;
use crate::formula::{Connective, Signs};
use crate::poly::{Id, Poly, Product};
use crate::thresholds::MAX_COUNTED_CASES;

/// The formula where a factor has this sign.
fn with_sign(formula: &Factored, factor: Id, sign: Sign) -> Result<Factored> {
    formula.map_atoms(&mut |factors, signs| {
        let others = factors.iter().filter(|&&id| id != factor).map(|&id| (id, 1)).collect();
        Ok(Factored::of_product(
            &Product { sign: if factors.contains(&factor) { sign } else { 1 }, factors: others },
            signs,
        ))
    })
}

impl Context<'_> {
    /// Holds if the formula does at the crossing, and only if it does somewhere. `None` if counting cannot tell.
    ///
    /// Just past a root of `f`, it takes every small value of one sign. So that place is a root of `f ± e`, for all small
    /// positive `e`, which is treated as one more variable.
    pub fn at_higher_crossing(
        &mut self,
        formula: &Factored,
        line: Line,
        crossing: Crossing,
    ) -> Result<Option<Factored>> {
        let (algebra, f) = (self.algebra, line.coefficients(&[crossing.factor])?);
        if !crossing.is_just_past {
            return self.at_some_root(&with_sign(formula, crossing.factor, 0)?, line, &f);
        }
        let known = Factored::all(self.assumptions().chain([formula.clone()]));
        let unused = algebra.variables(&known)?.last().map_or(0, |highest| highest + 1).max(line.variable + 1);
        let (small, mut cases) = (Poly::univariate(unused, [0.into(), 1.into()]), Vec::new());
        for slope in [-1, 1].into_iter().filter(|&slope| crossing.slopes.contains(slope)) {
            let (mut moved, side) = (Poly::copy_all(&f, algebra.budget)?, slope * line.direction);
            let formula = &with_sign(formula, crossing.factor, side)?;
            moved[0].add_product(&small, &Poly::constant(-side), algebra.budget)?;
            let is_positive = algebra.atom(&small, Signs::GREATER)?;
            let counted = self.under(&[is_positive], |context| context.at_some_root(formula, line, &moved))?;
            let Some(counted) = counted else { return Ok(None) };
            cases.push(self.line(unused, 1).just_above_zero(&counted)?);
        }
        Ok(Some(Factored::any(cases)))
    }

    /// Each positive degree that `f` can drop to is a case of its own.
    fn at_some_root(&mut self, formula: &Factored, line: Line, f: &[Poly]) -> Result<Option<Factored>> {
        let (mut cases, mut dropped) = (Vec::new(), Vec::new());
        for degree in (1..f.len()).rev() {
            let is_zero = self.algebra.atom(&f[degree], Signs::EQUAL)?;
            let guard = Factored::all(dropped.iter().cloned().chain([is_zero.negated()?]));
            dropped.push(is_zero);
            if self.is_possible(&guard)? {
                let count = |context: &mut Self| context.count(line, &f[..=degree], formula);
                let Some(counted) = self.under(guard.operands(Connective::And), count)? else { return Ok(None) };
                cases.push(Factored::all([guard, counted]));
            }
        }
        Ok(Some(Factored::any(cases)))
    }

    /// That the formula holds at a real root of `f`, whose leading coefficient is not zero.
    pub fn count(&mut self, line: Line, f: &[Poly], formula: &Factored) -> Result<Option<Factored>> {
        let reduce = |poly: Vec<Poly>, signs| self.algebra.atom(&line.polynomial(&line.remainder(&poly, f)?)?, signs);
        let (mut pending, mut cases) = (vec![line.map(formula, reduce)?], Vec::new());
        while let Some(case) = pending.pop() {
            let (mut conditions, mut choices, mut others) = (Vec::new(), Vec::new(), Vec::new());
            for conjunct in self.simplify(&case)?.operands(Connective::And) {
                let has_variable = self.algebra.factors(conjunct)?.iter().any(|&id| line.degree(id) > 0);
                match conjunct {
                    _ if !has_variable => others.push(conjunct.clone()),
                    Factored::Atom(..) => conditions.push(conjunct.clone()),
                    Factored::Join(..) => choices.push(conjunct.clone()),
                }
            }
            if let Some(choice) = choices.pop() {
                let rest = Factored::all([conditions, choices, others].concat());
                pending.extend(
                    choice.operands(Connective::Or).iter().map(|one| Factored::all([one.clone(), rest.clone()])),
                );
                if pending.len() + cases.len() > MAX_COUNTED_CASES {
                    return Ok(None);
                }
                continue;
            }
            let atoms = || conditions.iter().flat_map(Factored::atoms);
            if !is_countable(f.len() - 1, query_count(atoms().map(|(_, signs)| signs))) {
                return Ok(None);
            }
            let polys = atoms().map(|(factors, signs)| Ok((line.coefficients(factors)?, signs)));
            let Some(has_root) = line.has_root(f, &polys.collect::<Result<Vec<_>>>()?)? else { return Ok(None) };
            cases.push(Factored::all(others.into_iter().chain([has_root])));
        }
        Ok(Some(Factored::any(cases)))
    }
}
