//! Steps that lower degrees and leave no cases: reducing by an equation, and letting a variable stand for its power.

use num_integer::Integer;

use super::context::Context;
use super::factored::Factored;
use super::test_points::Line;
use crate::error::Result;
use crate::formula::{Connective, Signs};
use crate::poly::{Id, Poly, Product};

impl Context<'_> {
    /// The formula reduced by the first of its equations that makes anything smaller. Each reduction lowers a leading
    /// monomial in the lexicographic order, so they end.
    pub fn reduced(&self, formula: &Factored) -> Result<Option<Factored>> {
        let store = self.algebra.store;
        let mut equations: Vec<Id> =
            formula.operands(Connective::And).iter().filter_map(Factored::as_equation).collect();
        equations.retain(|&id| store.poly(id).degree() > 1 && store.poly(id).leading().is_nonzero_constant());
        store.sort(&mut equations);
        for equation in equations {
            let mut is_changed = false;
            let reduced = formula.map_atoms(&mut |factors, signs| {
                let mut product = Product { sign: 1, factors: Vec::new() };
                for &id in factors {
                    let Some(remainder) = self.smaller_remainder(id, equation)? else {
                        product.factors.push((id, 1));
                        continue;
                    };
                    let own = store.factor(&remainder, self.algebra.budget)?;
                    product.factors.extend(&own.factors);
                    (product.sign, is_changed) = (product.sign * own.sign, true);
                }
                Ok(Factored::of_product(&product, signs))
            })?;
            if is_changed {
                return Ok(Some(reduced));
            }
        }
        Ok(None)
    }

    fn smaller_remainder(&self, id: Id, equation: Id) -> Result<Option<Poly>> {
        let store = self.algebra.store;
        let (line, rank, divisor) = (self.line(store.level(equation), 1), store.rank(id), store.poly(equation));
        self.algebra.budget.spend(200 + 5 * rank.terms as usize)?;
        if id == equation || line.degree(id) < divisor.degree() || rank.total_degree < store.rank(equation).total_degree
        {
            return Ok(None);
        }
        let remainder = line.polynomial(&line.remainder(&line.coefficients(&[id])?, divisor.coefficients())?)?;
        let size = (remainder.total_degree(), remainder.term_count());
        Ok((size <= (rank.total_degree as usize, rank.terms as usize)).then_some(remainder))
    }

    /// The relation of an atom on the variable itself.
    fn own_relation(&self, formula: &Factored, line: Line) -> Option<Signs> {
        let Factored::Atom(factors, signs) = formula else { return None };
        let is_variable = factors.len() == 1 && self.algebra.store.rank(factors[0]).terms == 1;
        (is_variable && line.degree(factors[0]) == 1).then_some(*signs)
    }

    /// The gcd of the variable's exponents. Whether the variable is zero can be asked of any power, and one conjunct on its
    /// sign only picks among roots.
    pub fn common_power(&self, formula: &Factored, line: Line) -> Result<usize> {
        let (mut power, conjuncts) = (0, formula.operands(Connective::And));
        let own = conjuncts.iter().find(|conjunct| self.own_relation(conjunct, line).is_some());
        for (factors, signs) in conjuncts.iter().filter(|&conjunct| Some(conjunct) != own).flat_map(Factored::atoms) {
            let is_zero_test =
                self.algebra.store.rank(factors[0]).terms == 1 && signs.contains(1) == signs.contains(-1);
            if power != 1 && !is_zero_test && factors.iter().any(|&id| line.degree(id) > 0) {
                let coefficients = line.coefficients(factors)?;
                power = (0..coefficients.len()).filter(|&i| !coefficients[i].is_zero()).fold(power, |g, i| g.gcd(&i));
            }
        }
        Ok(power)
    }

    /// The variable comes to stand for its power, which is not negative if that is even.
    pub fn shift(&self, formula: &Factored, line: Line, power: usize) -> Result<Factored> {
        let (algebra, variable) = (self.algebra, Poly::univariate(line.variable, [0.into(), 1.into()]));
        let shifted = line.map(formula, |coefficients, signs| {
            if coefficients.len() == 2 {
                let is_mirrored = power.is_even() && !signs.contains(1);
                return algebra.atom(&variable, if is_mirrored { signs.times(Signs::LESS) } else { signs });
            }
            algebra.atom(&line.polynomial(&Vec::from_iter(coefficients.into_iter().step_by(power)))?, signs)
        })?;
        let range = if power.is_even() { Signs::AT_LEAST } else { Signs::ALL };
        Ok(Factored::all([shifted, algebra.atom(&variable, range)?]))
    }
}
