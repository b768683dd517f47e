//! Finitely many simple solutions, found modulo primes and certified without a Gröbner basis over the rationals.
//!
//! None is false: each is substituted into the equations. None is missing: modulo each prime that follows the recorded
//! basis, the quotient ring has no room for more points than are known. So any other solution has that prime in a
//! denominator, and so many primes are used that it would pass the bound on its height.

mod component;
mod shape;

use num_bigint::BigInt;
use num_traits::{One, Zero};

pub use component::Component;

use super::Equations;
use super::groebner::{Images, ModularBasis, Monomials, Primes, Terms, learn, staircase};
use crate::arith::lanes::{LANES, Lanes};
use crate::arith::{Crt, Field, Random, integer};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::modular::Modular;
use crate::poly::{Poly, factor};
use shape::{Obstacle, Quotient, Shape};

/// After the least variable, linear forms with coefficients up to these sizes are tried in turn.
const FORM_SIZES: [u64; 4] = [40, 400, 4000, 40_000];
/// Every prime has more bits than this.
const PRIME_BITS: u64 = 27;

/// All complex solutions.
pub struct Points {
    pub components: Vec<Component>,
    /// Whether their parameter is the coordinate of the lowest level.
    pub are_read_off_lowest: bool,
}

/// The solutions modulo a first batch of primes.
pub struct Sketch<'a> {
    equations: &'a Equations,
    /// The coefficients of the parameter, if it is a variable of its own.
    form: Option<Vec<i64>>,
    basis: ModularBasis,
    /// The stages that show the leading monomials.
    leading_stages: usize,
    /// `None` if there is no solution.
    quotient: Option<Quotient>,
    shapes: Vec<Shape>,
    primes: Primes,
}

/// What the first primes suggest.
pub enum Sketched<'a> {
    Simple(Box<Sketch<'a>>),
    /// Finitely many solutions, which no parameter that was tried tells apart.
    Unseparated,
    /// Infinitely many solutions, or multiple ones.
    Other,
}

impl<'a> Sketch<'a> {
    /// The parameter is the least variable, or with `tries_forms` a linear form if that fails.
    pub fn of(equations: &'a Equations, tries_forms: bool, budget: &Budget) -> Result<Sketched<'a>> {
        let (mut primes, mut random) = (Primes::new(), Random::new(0));
        let forms = FORM_SIZES.map(|size| Some(equations.levels.iter().map(|_| random.within(size)).collect()));
        for form in [None].into_iter().chain(forms.into_iter().filter(|_| tries_forms)) {
            let terms = with_parameter(equations.terms(), form.as_ref());
            let width = equations.levels.len() + usize::from(form.is_some());
            let mut basis = learn(&terms, || Monomials::new(width, 0), &mut primes, budget)?;
            let leading_stages = basis.stage_count();
            let quotient = match staircase::dimension(&basis.leads(), width, budget)? {
                None => None,
                Some(0) => Some(Quotient::new(&mut basis, budget)?),
                Some(_) => return Ok(Sketched::Other),
            };
            let results = quotient.as_ref().map_or(Ok(Vec::new()), |own| own.shapes(&basis.images, budget))?;
            let is_multiple = results.iter().any(|result| matches!(result, Err(Obstacle::MultipleSolution)));
            let shapes: Vec<Shape> = results.into_iter().flatten().collect();
            if quotient.is_none() || !shapes.is_empty() {
                let sketch = Self { equations, form, basis, leading_stages, quotient, shapes, primes };
                return Ok(Sketched::Simple(Box::new(sketch)));
            }
            if is_multiple {
                return Ok(Sketched::Other);
            }
        }
        Ok(Sketched::Unseparated)
    }

    /// About the work of showing that no solution is missing.
    pub fn certification_work(&self, budget: &Budget) -> Result<u64> {
        let before = budget.work();
        self.basis.follow(self.leading_stages, self.basis.images.lanes, budget)?;
        let batches = self.equations.height_bits() / (PRIME_BITS * LANES as u64) + 1;
        Ok((budget.work() - before + 20_000).saturating_mul(batches))
    }

    /// `None` if the first primes were unlucky.
    pub fn certify(mut self, budget: &Budget) -> Result<Option<Points>> {
        let Some(components) = self.components(budget)? else { return Ok(None) };
        let is_complete = self.is_complete(&components, budget)?;
        Ok(is_complete.then_some(Points { components, are_read_off_lowest: self.form.is_none() }))
    }

    /// Components that satisfy the equations, with as many points as the quotient's degree.
    fn components(&mut self, budget: &Budget) -> Result<Option<Vec<Component>>> {
        let Some(degree) = self.quotient.as_ref().map(Quotient::degree) else { return Ok(Some(Vec::new())) };
        let eliminant = |shape: &Shape, _: &Budget| Ok(Some(shape.eliminant.clone()));
        let Some((eliminant, _)) = self.lift(degree + 1, eliminant, budget)? else { return Ok(None) };
        let mut components = Vec::new();
        for (part, _) in factor(&Poly::univariate(0, eliminant), budget)? {
            match self.component(part.as_univariate().unwrap_or_default(), budget)? {
                Some(component) if self.holds_on(&component, budget)? => components.push(component),
                _ => return Ok(None),
            }
        }
        Ok(Some(components).filter(|all| all.iter().map(Component::degree).sum::<usize>() == degree))
    }

    /// A guess at the component of one factor of the eliminant.
    fn component(&mut self, eliminant: Vec<BigInt>, budget: &Budget) -> Result<Option<Component>> {
        let (levels, degree) = (self.equations.levels.clone(), eliminant.len() - 1);
        let skipped = usize::from(self.form.is_some());
        // Times the derivative, the coordinates have coefficients hardly longer than the eliminant's.
        let numerators = |shape: &Shape, budget: &Budget| {
            let ring = Modular { field: shape.field, budget };
            budget.spend(6 * eliminant.iter().map(integer::words).sum::<usize>())?;
            let image = ring.image(&eliminant);
            if image.len() <= degree {
                return Ok(None);
            }
            let (derivative, modulus) = (ring.derivative(&image), ring.monic(image));
            let mut all = Vec::new();
            for variable in &shape.variables[skipped..] {
                let mut numerator =
                    ring.mul_mod(&ring.remainder(variable.clone(), &modulus)?, &derivative, &modulus)?;
                numerator.resize(degree, 0);
                all.append(&mut numerator);
            }
            Ok(Some(all))
        };
        let Some((all, scale)) = self.lift(degree * levels.len(), numerators, budget)? else {
            return Ok(None);
        };
        Ok(Some(Component {
            numerators: all.chunks(degree).map(<[_]>::to_vec).collect(),
            denominator: (1..=degree).map(|exponent| &eliminant[exponent] * exponent * &scale).collect(),
            eliminant,
            levels,
            height_bits: self.equations.height_bits(),
            minimal: Default::default(),
        }))
    }

    /// A guess at the numerators and the denominator of `length` rationals, from their image in each shape.
    fn lift(
        &mut self,
        length: usize,
        image: impl Fn(&Shape, &Budget) -> Result<Option<Vec<u64>>> + Sync,
        budget: &Budget,
    ) -> Result<Option<(Vec<BigInt>, BigInt)>> {
        let degree = self.quotient.as_ref().map_or(0, Quotient::degree) as u64;
        // The true coefficients are far shorter, so guesses that fail at this length are of something else.
        let hopeless = self.equations.height_bits().saturating_mul(4).saturating_add(100 * degree + 500) / PRIME_BITS;
        let (mut crt, mut used) = (Crt::default(), 0);
        while used as u64 <= hopeless {
            if used == self.shapes.len() && !self.add_shapes(budget)? {
                break;
            }
            let shapes = &self.shapes[used..self.shapes.len().min(2 * used + LANES)];
            for (shape, image) in shapes.iter().zip(budget.map(shapes.len(), |i, budget| image(&shapes[i], budget))?) {
                image.map(|image| crt.push(shape.field, image, budget)).transpose()?;
            }
            used += shapes.len();
            if crt.len() > 0
                && let Some(found) = crt.fractions(0..length, budget)?
            {
                return Ok(Some((found.numerators, found.denominator)));
            }
        }
        Ok(None)
    }

    /// Tells whether any of the next primes gave a shape.
    fn add_shapes(&mut self, budget: &Budget) -> Result<bool> {
        let (Some(quotient), basis, before) = (&self.quotient, &self.basis, self.shapes.len()) else {
            return Ok(false);
        };
        let shapes =
            |lanes: Lanes, budget: &Budget| quotient.shapes(&basis.follow(basis.stage_count(), lanes, budget)?, budget);
        let batches = 2 * (1 + before / (12 * LANES));
        self.shapes.extend(self.primes.map(batches, budget, shapes)?.into_iter().flatten().flatten());
        Ok(self.shapes.len() > before)
    }

    /// Whether the component's points are solutions, and its parameter is what it should be, so that all are distinct.
    fn holds_on(&self, component: &Component, budget: &Budget) -> Result<bool> {
        let (mut difference, mut weights) = (Poly::ZERO, self.form.clone().unwrap_or(vec![1]).into_iter());
        for (numerator, weight) in component.numerators.iter().zip(&mut weights) {
            difference.add_product(&Poly::univariate(0, numerator.clone()), &Poly::constant(weight), budget)?;
        }
        let negated_parameter = Poly::univariate(0, [BigInt::ZERO, -BigInt::one()]);
        difference.add_product(&negated_parameter, &Poly::univariate(0, component.denominator.clone()), budget)?;
        let is_parameter = difference.try_divide(&Poly::univariate(0, component.eliminant.clone()), budget)?.is_some();
        Ok(is_parameter && component.satisfies(&self.equations.polys, budget)?)
    }

    /// Gathers primes that follow the recorded basis, and at which the known points have no denominator.
    fn is_complete(&mut self, components: &[Component], budget: &Budget) -> Result<bool> {
        let are_integral = |field: Field, budget: &Budget| {
            let ring = Modular { field, budget };
            for Component { eliminant, denominator, .. } in components {
                budget.spend(12 * eliminant.iter().map(integer::words).sum::<usize>())?;
                let image = ring.image(eliminant);
                if image.len() < eliminant.len() || ring.any_gcd(image, ring.image(denominator))?.len() > 1 {
                    return Ok(false);
                }
            }
            Ok::<_, crate::error::Error>(true)
        };
        let count_in = |images: &Images, budget: &Budget| {
            let verdicts = images.lucky_lanes().map(|lane| are_integral(images.lanes.fields[lane], budget));
            verdicts.map(|verdict| verdict.map(u64::from)).sum::<Result<u64>>()
        };
        let needed = self.equations.height_bits() / PRIME_BITS + 1;
        let verdicts = budget.map(self.shapes.len(), |index, budget| are_integral(self.shapes[index].field, budget))?;
        let mut count = verdicts.into_iter().filter(|&is_integral| is_integral).count() as u64;
        while count < needed {
            let (basis, stages) = (&self.basis, self.leading_stages);
            let batches = (needed - count).div_ceil(LANES as u64).clamp(2, 256) as usize;
            let follow = |lanes: Lanes, budget: &Budget| count_in(&basis.follow(stages, lanes, budget)?, budget);
            let gained: u64 = self.primes.map(batches, budget, follow)?.into_iter().sum();
            if gained == 0 {
                return Ok(false);
            }
            count += gained;
        }
        Ok(true)
    }
}

/// Adds a least variable that equals the form.
fn with_parameter(mut polys: Vec<Terms>, form: Option<&Vec<i64>>) -> Vec<Terms> {
    let Some(form) = form else { return polys };
    polys.iter_mut().flatten().for_each(|(exponents, _)| exponents.insert(0, 0));
    let term = |(variable, weight): (usize, &i64)| {
        let exponents = (0..=form.len()).map(|own| u32::from(own == variable)).collect();
        (exponents, BigInt::from(*weight))
    };
    polys.push([-1].iter().chain(form).enumerate().map(term).filter(|(_, weight)| !weight.is_zero()).collect());
    polys
}
