//! Virtual substitution (Weispfenning 1988 and 1997): a formula at a root of degree 1 or 2, just past one, or at infinity.
//!
//! For any values of the other variables, the solutions in one variable are finitely many intervals. Going in one
//! direction, the first begins at infinity, or where some atom turns true: at a root if the atom allows zero, and otherwise
//! just past it.

use super::factored::{Algebra, Factored, Factors};
use crate::arith::Sign;
use crate::error::Result;
use crate::formula::Signs;
use crate::poly::{Id, Poly, Product};

/// A place where a factor of degree 1 or 2 vanishes, under a guard that makes it exist.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Crossing {
    pub factor: Id,
    pub is_just_past: bool,
    /// The signs that the factor's derivative may have there; at a double root either will do.
    pub slopes: Signs,
}

/// One variable, and the direction in which it runs.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub algebra: Algebra<'a>,
    pub variable: usize,
    pub direction: Sign,
}

/// A root of the polynomial with these coefficients, whose last is not zero.
enum Root<'c> {
    Linear(&'c [Poly]),
    /// With the sign of the derivative there, which is that before the square root.
    Quadratic(&'c [Poly], Sign),
}

/// The values of a polynomial at the roots of a quadratic are `sum ± gap * sqrt(discriminant)`, and multiply to `product`,
/// all up to positive factors.
struct Conjugates {
    sum: Poly,
    gap: Poly,
    product: Poly,
}

/// The relation without zero.
fn strictly(signs: Signs) -> Signs {
    signs.and(Signs::UNEQUAL)
}

/// The sum of products, each with a small multiplier.
fn combination(algebra: Algebra, terms: &[(i32, &[&Poly])]) -> Result<Poly> {
    let mut sum = Poly::ZERO;
    for (multiplier, factors) in terms {
        let product = factors.iter().try_fold(Poly::constant(*multiplier), |all, one| all.mul(one, algebra.budget))?;
        sum.add_product(&product, &Poly::constant(1), algebra.budget)?;
    }
    Ok(sum)
}

impl Line<'_> {
    pub fn degree(self, id: Id) -> usize {
        self.algebra.store.poly(id).degree_in(self.variable)
    }

    pub fn coefficients(self, factors: &[Id]) -> Result<Vec<Poly>> {
        self.algebra.expand(factors)?.split_by(self.variable, self.algebra.budget)
    }

    pub fn polynomial(self, coefficients: &[Poly]) -> Result<Poly> {
        Poly::joined_by(self.variable, coefficients, self.algebra.budget)
    }

    /// Where the formula's atoms can turn true.
    pub fn crossings(self, formula: &Factored) -> Result<Vec<Crossing>> {
        let mut crossings = Vec::new();
        for (factors, signs) in formula.atoms() {
            self.algebra.budget.spend(100 * factors.len())?;
            // Alone in an inequality, a factor must cross towards the sign that is asked for.
            let is_one_way = factors.len() == 1 && signs.contains(1) != signs.contains(-1);
            let slopes = if is_one_way { strictly(signs).times(Signs::of(self.direction)) } else { Signs::UNEQUAL };
            let own = factors.iter().filter(|&&factor| self.degree(factor) > 0);
            crossings.extend(own.map(|&factor| Crossing { factor, is_just_past: !signs.contains(0), slopes }));
        }
        crossings.sort_unstable();
        crossings.dedup_by(|next, kept| {
            let is_same = (next.factor, next.is_just_past) == (kept.factor, kept.is_just_past);
            kept.slopes = if is_same { kept.slopes.or(next.slopes) } else { kept.slopes };
            is_same
        });
        Ok(crossings)
    }

    /// Replaces each atom that has the variable, given its coefficients.
    pub fn map(
        self,
        formula: &Factored,
        mut replace: impl FnMut(Vec<Poly>, Signs) -> Result<Factored>,
    ) -> Result<Factored> {
        formula.map_atoms(&mut |factors, signs| {
            self.algebra.budget.spend(200)?;
            match factors.iter().any(|&id| self.degree(id) > 0) {
                true => replace(self.coefficients(factors)?, signs),
                false => Ok(Factored::Atom(factors.clone(), signs)),
            }
        })
    }

    /// The relation for the first of some values that is not zero, or for zero if all are.
    fn first_nonzero<T>(
        values: &[T],
        signs: Signs,
        relation: impl Fn(&T, Signs) -> Result<Factored>,
    ) -> Result<Factored> {
        let Some((first, rest)) = values.split_first() else { return Ok(Factored::constant(signs.contains(0))) };
        if rest.is_empty() {
            return relation(first, signs);
        }
        let decided = if signs == Signs::EQUAL { Factored::constant(false) } else { relation(first, strictly(signs))? };
        let is_zero = relation(first, Signs::EQUAL)?;
        if is_zero.as_constant() == Some(false) {
            return Ok(decided);
        }
        Ok(Factored::any([decided, Factored::all([is_zero, Self::first_nonzero(rest, signs, relation)?])]))
    }

    fn by_first_nonzero(self, mut values: Vec<Poly>, signs: Signs) -> Result<Factored> {
        values.retain(|value| !value.is_zero());
        Self::first_nonzero(&values, signs, |value, signs| self.algebra.atom(value, signs))
    }

    /// Where the line begins.
    pub fn at_infinity(self, formula: &Factored) -> Result<Factored> {
        self.map(formula, |mut coefficients, signs| {
            if self.direction > 0 {
                coefficients.iter_mut().skip(1).step_by(2).for_each(Poly::negate);
            }

            coefficients.reverse();
            self.by_first_nonzero(coefficients, signs)
        })
    }

    /// The cases in which the formula holds at a crossing. The factor's degree must be at most 2.
    pub fn at_crossing(
        self,
        formula: &Factored,
        crossing: Crossing,
        is_possible: &mut dyn FnMut(&Factored) -> Result<bool>,
    ) -> Result<Vec<Factored>> {
        let (algebra, coefficients) = (self.algebra, self.coefficients(&[crossing.factor])?);
        let mut roots = Vec::new();
        let (mut cases, mut is_linear) = (Vec::new(), Factored::constant(true));
        if let [c, b, a] = &coefficients[..] {
            let discriminant = combination(algebra, &[(1, &[b, b]), (-4, &[a, c])])?;
            let exists =
                Factored::all([algebra.atom(a, Signs::UNEQUAL)?, algebra.atom(&discriminant, Signs::AT_LEAST)?]);
            let with_variable = formula.atoms().filter(|(factors, _)| factors.iter().any(|&id| self.degree(id) > 0));
            if crossing.slopes == Signs::UNEQUAL && !crossing.is_just_past && with_variable.count() == 1 {
                cases.extend(self.at_either_root(formula, &coefficients, exists)?);
            } else {
                let slopes = [-1, 1].into_iter().filter(|&slope| crossing.slopes.contains(slope));
                roots.extend(slopes.map(|slope| (exists.clone(), Root::Quadratic(&coefficients, slope))));
            }
            is_linear = algebra.atom(a, Signs::EQUAL)?;
        }
        let exists = Factored::all([is_linear, algebra.atom(&coefficients[1], crossing.slopes)?]);
        roots.push((exists, Root::Linear(&coefficients[..2])));

        for (guard, root) in roots {
            if !is_possible(&guard)? {
                continue;
            }
            let there = match root {
                Root::Linear(coefficients) if !crossing.is_just_past => {
                    formula.map_atoms(&mut |factors, signs| self.product_at_quotient(factors, signs, coefficients))?
                }
                _ if crossing.is_just_past => {
                    self.just_past(formula, |poly, signs| self.at_root(poly, signs, &root))?
                }
                _ => self.map(formula, |poly, signs| self.at_root(&poly, signs, &root))?,
            };
            cases.push(Factored::all([guard, there]));
        }
        Ok(cases)
    }

    /// For a formula with the variable in one atom. The sum and the product of its two values tell whether either will do.
    fn at_either_root(self, formula: &Factored, quadratic: &[Poly], exists: Factored) -> Result<[Factored; 2]> {
        let (algebra, mut straddles) = (self.algebra, Factored::constant(false));
        let otherwise = self.map(formula, |poly, signs| {
            let Conjugates { sum, product, .. } = self.conjugates(&poly, quadratic)?;
            let is_zero = algebra.atom(&product, Signs::EQUAL)?;
            if signs == Signs::EQUAL {
                return Ok(is_zero);
            }
            straddles = algebra.atom(&product, Signs::LESS)?;
            let by_sum = algebra.atom(&sum, signs)?;
            Ok(if signs.contains(0) { Factored::any([by_sum, is_zero]) } else { by_sum })
        })?;
        // Complex conjugates have no negative product, so this case need not ask for real roots.
        let is_quadratic = algebra.atom(&quadratic[2], Signs::UNEQUAL)?;
        let rest = self.map(formula, |_, _| Ok(Factored::constant(true)))?;
        Ok([Factored::all([is_quadratic, straddles, rest]), Factored::all([exists, otherwise])])
    }

    /// The formula for all small positive values of the variable.
    pub fn just_above_zero(self, formula: &Factored) -> Result<Factored> {
        self.map(formula, |coefficients, signs| self.by_first_nonzero(coefficients, signs))
    }

    /// Just past a place, a polynomial has the sign of its first derivative in that direction that is not zero there.
    fn just_past(self, formula: &Factored, at_place: impl Fn(&[Poly], Signs) -> Result<Factored>) -> Result<Factored> {
        self.map(formula, |coefficients, signs| {
            if signs.contains(1) == signs.contains(-1) {
                return self.by_first_nonzero(coefficients, signs);
            }
            let mut derivatives = vec![coefficients];
            while let [_, rest @ ..] = &derivatives[derivatives.len() - 1][..]
                && !rest.is_empty()
            {
                let term = |(c, exponent): (&Poly, i32)| {
                    combination(self.algebra, &[(exponent * i32::from(self.direction), &[c])])
                };
                derivatives.push(rest.iter().zip(1..).map(term).collect::<Result<_>>()?);
            }
            Self::first_nonzero(&derivatives, signs, |poly, signs| at_place(poly, signs))
        })
    }

    /// The remainder of the polynomial times an even power of the divisor's leading coefficient, which keeps its sign.
    pub fn remainder(self, poly: &[Poly], divisor: &[Poly]) -> Result<Vec<Poly>> {
        let (budget, leading) = (self.algebra.budget, &divisor[divisor.len() - 1]);
        let (mut rest, mut is_even) = (Poly::copy_all(poly, budget)?, true);
        while rest.len() >= divisor.len() || !is_even {
            let top = if rest.len() >= divisor.len() { rest.pop().unwrap_or_default().negated() } else { Poly::ZERO };
            rest = rest.iter().map(|c| c.mul(leading, budget)).collect::<Result<_>>()?;
            for (sum, term) in rest.iter_mut().rev().zip(divisor.iter().rev().skip(1)) {
                sum.add_product(&top, term, budget)?;
            }
            is_even = !is_even;
        }
        Ok(rest)
    }

    /// Factor by factor, since the product of their values is dear to factor again.
    fn product_at_quotient(self, factors: &Factors, signs: Signs, linear: &[Poly]) -> Result<Factored> {
        let Algebra { store, budget } = self.algebra;
        let (mut product, mut degrees) = (Product { sign: 1, factors: Vec::new() }, 0);
        for &id in factors {
            budget.spend(200)?;
            if self.degree(id) == 0 {
                product.factors.push((id, 1));
                continue;
            }
            // The value at the root, times the slope to the degree.
            let coefficients = self.coefficients(&[id])?;
            let (constant, mut value, mut power) = (linear[0].copy(budget)?.negated(), Poly::ZERO, Poly::constant(1));
            for coefficient in coefficients.iter().rev() {
                value = value.mul(&constant, budget)?;
                value.add_product(coefficient, &power, budget)?;
                power = power.mul(&linear[1], budget)?;
            }
            let own = store.factor(&value, budget)?;
            product.sign *= own.sign;
            product.factors.extend(&own.factors);
            degrees += coefficients.len() - 1;
        }
        if degrees % 2 == 1 && signs.contains(1) != signs.contains(-1) {
            let slope = store.factor(&linear[1], budget)?;
            product.sign *= slope.sign;
            product.factors.extend(&slope.factors);
        }
        Ok(Factored::of_product(&product, signs))
    }

    fn conjugates(self, poly: &[Poly], quadratic: &[Poly]) -> Result<Conjugates> {
        let mut rest = self.remainder(poly, quadratic)?;
        rest.resize_with(2, Poly::default);
        let (c, b, a, constant, linear) = (&quadratic[0], &quadratic[1], &quadratic[2], &rest[0], &rest[1]);
        let product: [(i32, &[&Poly]); 3] =
            [(1, &[a, a, constant, constant]), (-1, &[a, b, constant, linear]), (1, &[a, c, linear, linear])];
        Ok(Conjugates {
            sum: combination(self.algebra, &[(2, &[a, a, constant]), (-1, &[a, b, linear])])?,
            gap: combination(self.algebra, &[(1, &[a, linear])])?,
            product: combination(self.algebra, &product)?,
        })
    }

    fn at_root(self, poly: &[Poly], signs: Signs, root: &Root) -> Result<Factored> {
        let (Root::Linear(divisor) | Root::Quadratic(divisor, _)) = root;
        let rest = self.remainder(poly, divisor)?;
        match root {
            Root::Quadratic(_, slope) if rest.get(1).is_some_and(|linear| !linear.is_zero()) => {
                let Conjugates { sum, gap, product } = self.conjugates(&rest, divisor)?;
                self.sign_of_sum(&sum, &if *slope > 0 { gap } else { gap.negated() }, &product, signs)
            }
            _ => self.algebra.atom(rest.first().unwrap_or(&Poly::ZERO), signs),
        }
    }

    /// For `rational + radical * sqrt(discriminant)`. `norm` tells which part is larger, and that gives the sum its sign.
    fn sign_of_sum(self, rational: &Poly, radical: &Poly, norm: &Poly, signs: Signs) -> Result<Factored> {
        let atom = |poly: &Poly, signs: Signs| self.algebra.atom(poly, signs);
        if !signs.contains(0) {
            return self.sign_of_sum(rational, radical, norm, signs.complement())?.negated();
        }
        if signs == Signs::EQUAL {
            let product = rational.mul(radical, self.algebra.budget)?;
            return Ok(Factored::all([atom(norm, Signs::EQUAL)?, atom(&product, Signs::AT_MOST)?]));
        }
        Ok(Factored::any([
            Factored::all([atom(rational, signs)?, atom(norm, Signs::AT_LEAST)?]),
            Factored::all([atom(radical, signs)?, atom(norm, Signs::AT_MOST)?]),
        ]))
    }
}
