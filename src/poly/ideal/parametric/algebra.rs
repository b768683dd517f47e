//! The quotient ring as a free module over the polynomials in the base, away from the zeros of some leading coefficients.
//!
//! Take a Gröbner basis whose order puts the fibre's variables first, and one element for each minimal leading monomial in
//! them. Wherever none of their leading coefficients vanishes they stay a Gröbner basis (Kalkbrener 1997; Kapur, Sun and
//! Wang 2010), so the same monomials span each fibre's ring, and the same matrices multiply in it.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::budget::{Budget, deep};
use crate::error::{Error, Result};
use crate::poly::ideal::groebner::Terms;
use crate::poly::ideal::groebner::staircase::{self, divides};
use crate::poly::{Monomial, Poly, ScaledMonomial, gcd};

/// Exponents of the fibre's variables.
type Powers = Vec<u32>;

/// A combination of the standard monomials.
pub struct Element {
    /// The non-zero ones, with their positions.
    pub numerators: Vec<(usize, Poly)>,
    /// Vanishes only where a leading coefficient does.
    pub denominator: Poly,
}

/// Multiplication by an element: its product with each standard monomial.
pub type Operator = Vec<Arc<Element>>;

/// A standard monomial other than 1, as a variable times an earlier one.
#[derive(Clone, Copy)]
struct Descent {
    variable: usize,
    parent: usize,
}

pub struct Algebra {
    /// The levels of the fibre's variables, ascending.
    pub levels: Vec<usize>,
    pub leading_coefficients: Vec<Poly>,
    /// For each standard monomial after the first, which is 1.
    descents: Vec<Descent>,
    /// Of each standard monomial.
    pub(super) degrees: Vec<usize>,
    /// For each variable of the fibre.
    pub operators: Vec<Operator>,
}

/// A polynomial by its monomials in the fibre's variables.
struct Relation {
    lead: Powers,
    leading: Poly,
    tail: Vec<(Powers, Poly)>,
}

/// Splits terms into monomials of the fibre and coefficients in the other variables.
fn by_fibre(terms: impl Iterator<Item = (Powers, ScaledMonomial)>, budget: &Budget) -> Result<BTreeMap<Powers, Poly>> {
    let mut groups: BTreeMap<Powers, Vec<ScaledMonomial>> = BTreeMap::new();
    terms.for_each(|(powers, term)| groups.entry(powers).or_default().push(term));
    groups.into_iter().map(|(powers, terms)| Ok((powers, Poly::from_terms(terms, budget)?))).collect()
}

impl Relation {
    /// The first term must be the leading one.
    fn new(poly: &Terms, base: &[usize], budget: &Budget) -> Result<Self> {
        let terms = poly.iter().map(|(exponents, value)| {
            let powers = base.iter().zip(exponents).rev().filter(|(_, exponent)| **exponent > 0);
            let monomial: Monomial = powers.map(|(&level, &exponent)| (level as u32, exponent)).collect();
            (exponents[base.len()..].to_vec(), (monomial, value.clone()))
        });
        let (lead, mut groups) = (poly[0].0[base.len()..].to_vec(), by_fibre(terms, budget)?);
        let leading = groups.remove(&lead).unwrap_or_default();
        Ok(Self { lead, leading, tail: groups.into_iter().collect() })
    }
}

impl Element {
    fn standard(position: usize) -> Self {
        Self { numerators: vec![(position, Poly::constant(1))], denominator: Poly::constant(1) }
    }

    /// The sum of multiples of elements, over a divisor, in lowest terms.
    fn sum(parts: &[(&Poly, Arc<Self>)], divisor: &Poly, budget: &Budget) -> Result<Self> {
        let mut denominator = Poly::constant(1);
        for (_, part) in parts {
            if denominator.try_divide(&part.denominator, budget)?.is_none() {
                let common = gcd(&denominator, &part.denominator, budget)?;
                denominator = denominator.mul(&part.denominator.divide(&common, budget)?, budget)?;
            }
        }
        let mut sums: BTreeMap<usize, Poly> = BTreeMap::new();
        for (factor, part) in parts {
            let factor = factor.mul(&denominator.divide(&part.denominator, budget)?, budget)?;
            for (position, numerator) in &part.numerators {
                sums.entry(*position).or_default().add_product(&factor, numerator, budget)?;
            }
        }
        sums.retain(|_, sum| !sum.is_zero());
        denominator = denominator.mul(divisor, budget)?;
        let mut common = denominator.copy(budget)?;
        for sum in sums.values() {
            if sum.try_divide(&common, budget)?.is_none() {
                common = gcd(&common, sum, budget)?;
            }
        }
        let numerators = sums.into_iter().map(|(position, sum)| Ok((position, sum.divide(&common, budget)?)));
        Ok(Self { numerators: numerators.collect::<Result<_>>()?, denominator: denominator.divide(&common, budget)? })
    }

    fn times(&self, operator: &Operator, budget: &Budget) -> Result<Self> {
        let parts: Vec<_> = self.numerators.iter().map(|(at, factor)| (factor, operator[*at].clone())).collect();
        Self::sum(&parts, &self.denominator, budget)
    }
}

struct NormalForms<'a> {
    relations: &'a [Relation],
    standard: &'a [Powers],
    known: FxHashMap<Powers, Arc<Element>>,
    budget: &'a Budget,
}

fn raised(monomial: &[u32], variable: usize) -> Powers {
    let mut multiple = monomial.to_vec();
    multiple[variable] += 1;
    multiple
}

fn lowered(monomial: &[u32], variable: usize) -> Powers {
    let mut divisor = monomial.to_vec();
    divisor[variable] -= 1;
    divisor
}

impl NormalForms<'_> {
    /// Each step asks only for lesser monomials.
    fn of(&mut self, monomial: &Powers) -> Result<Arc<Element>> {
        if let Some(known) = self.known.get(monomial) {
            return Ok(known.clone());
        }
        let relation = self.relations.iter().find(|relation| divides(&relation.lead, monomial));
        let relation = relation.ok_or_else(|| Error::internal("a monomial is neither standard nor reducible"))?;
        let element = match (0..monomial.len()).find(|&variable| monomial[variable] > relation.lead[variable]) {
            None => {
                let parts = relation.tail.iter().map(|(powers, factor)| Ok((factor, deep(|| self.of(powers))?)));
                Element::sum(
                    &parts.collect::<Result<Vec<_>>>()?,
                    &relation.leading.copy(self.budget)?.negated(),
                    self.budget,
                )?
            }
            Some(variable) => {
                let (divisor, mut parts) = (deep(|| self.of(&lowered(monomial, variable)))?, Vec::new());
                for (position, factor) in &divisor.numerators {
                    parts.push((factor, deep(|| self.of(&raised(&self.standard[*position], variable)))?));
                }
                Element::sum(&parts, &divisor.denominator, self.budget)?
            }
        };
        Ok(self.known.entry(monomial.clone()).or_insert(Arc::new(element)).clone())
    }
}

impl Algebra {
    /// From a Gröbner basis in these levels, of which the first `split` are the base. `None` unless almost every fibre
    /// has finitely many points, and at least one.
    pub fn new(basis: &[Terms], levels: &[usize], split: usize, budget: &Budget) -> Result<Option<Self>> {
        let (base, fibre) = levels.split_at(split);
        let mut all = basis.iter().map(|poly| Relation::new(poly, base, budget)).collect::<Result<Vec<_>>>()?;
        all.sort_by_cached_key(|own| {
            (own.lead.iter().sum::<u32>(), own.leading.total_degree(), own.leading.term_count())
        });
        let mut relations: Vec<Relation> = Vec::new();
        for relation in all {
            if !relations.iter().any(|other| divides(&other.lead, &relation.lead)) {
                relations.push(relation);
            }
        }
        let leads: Vec<Powers> = relations.iter().map(|relation| relation.lead.clone()).collect();
        if staircase::dimension(&leads, fibre.len(), budget)? != Some(0) {
            return Ok(None);
        }
        let standard = staircase::standard_monomials(&leads, fibre.len(), budget)?;
        let positions: FxHashMap<&Powers, usize> = standard.iter().zip(0..).collect();
        let descent = |monomial: &Powers| {
            let variable = monomial.iter().position(|&exponent| exponent > 0)?;
            Some(Descent { variable, parent: positions[&lowered(monomial, variable)] })
        };
        let known = standard.iter().zip(0..).map(|(monomial, at)| (monomial.clone(), Arc::new(Element::standard(at))));
        let mut forms = NormalForms { relations: &relations, standard: &standard, known: known.collect(), budget };
        let operator = |variable| standard.iter().map(|monomial| forms.of(&raised(monomial, variable))).collect();
        Ok(Some(Self {
            operators: (0..fibre.len()).map(operator).collect::<Result<_>>()?,
            levels: fibre.to_vec(),
            descents: standard.iter().filter_map(descent).collect(),
            degrees: standard.iter().map(|monomial| monomial.iter().sum::<u32>() as usize).collect(),
            leading_coefficients: relations.into_iter().map(|relation| relation.leading).collect(),
        }))
    }

    /// The number of points in a fibre, with multiplicities.
    pub fn degree(&self) -> usize {
        self.degrees.len()
    }

    /// The trace on each standard monomial, in any numbers. `times` takes a linear form and a variable `v` to the form on
    /// the multiples of `v`.
    ///
    /// The trace of `x` is the sum, over the standard monomials `b`, of the coefficient of `b` in `b x`. Horner's rule sums
    /// those forms down the tree of monomials.
    pub fn trace_form<T: Clone>(
        &self,
        [zero, one]: [T; 2],
        add: impl Fn(&T, &T) -> T,
        times: impl Fn(&[T], usize) -> Result<Vec<T>>,
    ) -> Result<Vec<T>> {
        let mut forms = vec![vec![zero; self.degree()]; self.degree()];
        forms.iter_mut().enumerate().for_each(|(position, form)| form[position] = one.clone());
        for (index, &Descent { variable, parent }) in self.descents.iter().enumerate().rev() {
            let form = times(&forms[index + 1], variable)?;
            forms[parent].iter_mut().zip(form).for_each(|(sum, term)| *sum = add(sum, &term));
        }
        Ok(forms.swap_remove(0))
    }

    /// Multiplication by a polynomial in the fibre's levels and any below them.
    pub fn operator(&self, poly: &Poly, budget: &Budget) -> Result<Operator> {
        let mut columns = vec![Arc::new(self.element(poly, budget)?)];
        for &Descent { variable, parent } in &self.descents {
            columns.push(Arc::new(columns[parent].times(&self.operators[variable], budget)?));
        }
        Ok(columns)
    }

    /// By Horner's rule.
    fn element(&self, poly: &Poly, budget: &Budget) -> Result<Element> {
        let one = Poly::constant(1);
        let Some(variable) = self.levels.iter().position(|&level| Some(level) == poly.variable()) else {
            return Element::sum(&[(poly, Arc::new(Element::standard(0)))], &one, budget);
        };
        let mut sum = self.element(poly.leading(), budget)?;
        for coefficient in poly.coefficients().iter().rev().skip(1) {
            let parts = [sum.times(&self.operators[variable], budget)?, self.element(coefficient, budget)?];
            sum = Element::sum(&parts.map(|part| (&one, Arc::new(part))), &one, budget)?;
        }
        Ok(sum)
    }
}
