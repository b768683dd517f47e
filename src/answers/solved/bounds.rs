//! Walls as a textbook writes them: numbers, quotients, radicals, and numbered roots beyond those.
//!
//! A term is read off at a sample, and holds over the whole cell because the wall's polynomial keeps its degree and its
//! multiplicities there. Each factor of it then keeps its own, as multiplicities are upper semi-continuous.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

use crate::answers::Cad;
use crate::arith::{Rational, Sign};
use crate::budget::Budget;
use crate::cad::{Bounds, Wall};
use crate::error::{Error, Result};
use crate::formula::{Exponent, Operator, Signs, Term};
use crate::poly::{Id, Poly, Sparse, Store};
use crate::real::{Coordinate, Number, Place, Point, Stack};

/// Over a point whose degree is at most this, a wall's minimal polynomial is quick to find, and may be quadratic.
const MAX_TOWER_DEGREE: usize = 8;
/// Squares of larger numbers stay under a root sign, unless nothing else does.
const MAX_SQUARED_FACTOR: u32 = 1000;

/// Which root of an irreducible polynomial.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Choice {
    Numbered(usize),
    /// Of a quadratic, by the sign before its radical; zero for a double root.
    Radical(Sign),
}

/// A walk through the cells of a decomposition, from `R^0` upwards.
pub struct Descent<'a> {
    point: Point<'a>,
    variables: &'a [usize],
    /// `None` for the local method's own outcomes.
    cad: Option<&'a Cad>,
    /// For each coordinate: its value, if that is one rational on the whole cell.
    values: Vec<Option<Rational>>,
    /// For each prefix that is a single point: a bound on its degree over the rationals.
    tower_degrees: Vec<Option<usize>>,
    /// For each prefix: the walls over it so far.
    walls: Vec<FxHashMap<(Id, u32), (Coordinate, Term)>>,
    /// Equal terms are one object.
    terms: FxHashMap<(Id, Choice), Term>,
}

impl<'a> Descent<'a> {
    pub fn new(store: &'a Store, variables: &'a [usize], cad: Option<&'a Cad>) -> Self {
        let (tower_degrees, walls) = (vec![Some(1)], vec![FxHashMap::default()]);
        Self {
            point: Point::new(store),
            variables,
            cad,
            values: Vec::new(),
            tower_degrees,
            walls,
            terms: FxHashMap::default(),
        }
    }

    pub fn level(&self) -> usize {
        self.point.len()
    }

    /// Moves to the sample of a cell over the present one.
    pub fn enter(&mut self, bounds: Bounds, budget: &Budget) -> Result<()> {
        let (coordinate, value, degree) = match bounds {
            Bounds::Section(wall) => {
                let (coordinate, term) = self.wall(wall, budget)?;
                let value = term.as_constant();
                let own = if value.is_some() { 1 } else { self.point.store.poly(wall.poly).degree() };
                (coordinate, value, self.tower_degrees[self.level()].map(|below| below.saturating_mul(own)))
            }
            Bounds::Sector(low, high) => {
                let mut end = |wall: Option<Wall>| wall.map(|wall| Ok(self.wall(wall, budget)?.0)).transpose();
                let (low, high): (Result<_>, Result<_>) = (end(low), end(high));
                (self.point.sample(low?.as_mut(), high?.as_mut(), budget)?, None, None)
            }
        };
        self.point.push(coordinate);
        self.values.push(value);
        self.tower_degrees.push(degree);
        self.walls.push(FxHashMap::default());
        Ok(())
    }

    pub fn leave(&mut self) {
        self.point.pop();
        self.values.pop();
        self.tower_degrees.pop();
        self.walls.pop();
    }

    /// Of a wall over the present cell.
    pub fn term(&mut self, wall: Wall, budget: &Budget) -> Result<Term> {
        Ok(self.wall(wall, budget)?.1)
    }

    fn wall(&mut self, wall: Wall, budget: &Budget) -> Result<(Coordinate, Term)> {
        let level = self.level();
        if let Some(known) = self.walls[level].get(&(wall.poly, wall.root)) {
            return Ok(known.clone());
        }
        let root = self.point.fibre(wall.poly, budget)?.0.get(wall.root as usize - 1).cloned();
        let root = root.ok_or_else(|| Error::internal("a section is missing over a sample"))?;
        let (simplest, keeps_degree) = self.simplest_polynomial(wall.poly, &root, budget)?;
        let key = (simplest, self.choice(simplest, keeps_degree, root.clone(), budget)?);
        if !self.terms.contains_key(&key) {
            self.terms.insert(key, term_of(self.point.store.poly(simplest), key.1, self.variables, budget)?);
        }
        let found = (root, self.terms[&key].clone());
        self.walls[level].insert((wall.poly, wall.root), found.clone());
        Ok(found)
    }

    /// One with the same root, and whether its leading coefficient is known to keep from zero on the cell.
    fn simplest_polynomial(&mut self, id: Id, root: &Coordinate, budget: &Budget) -> Result<(Id, bool)> {
        let (store, level) = (self.point.store, self.level());
        let (poly, tower_degree) = (store.poly(id), self.tower_degrees[level]);
        let degree = self.point.degree(id, budget)?.unwrap_or(0);
        let is_projected = |cad: &Cad| cad.keeps_degree(id, degree == poly.degree());
        if !(tower_degree.is_some() || poly.leading().is_nonzero_constant() || self.cad.is_none_or(is_projected)) {
            return Ok((id, false));
        }
        self.point.push(root.clone());
        let number = match tower_degree {
            Some(below @ 2..) if below.saturating_mul(degree) <= MAX_TOWER_DEGREE => {
                Some(self.point.number(level, budget)?)
            }
            Some(2..) => self.point.rational(level, budget)?.map(Number::Rational),
            _ => None,
        };
        let simpler = match number.map(|number| minimal_polynomial(&number, level)) {
            Some(minimal) if minimal.degree() <= 2 => minimal,
            _ => poly.truncated(degree, budget)?.specialise(&self.values, budget)?,
        };
        let mut simplest = Some(id);
        if simpler != *poly {
            simplest = self.point.vanishing_factor(store.factor(&simpler, budget)?, budget)?;
        }
        self.point.pop();
        Ok((simplest.ok_or_else(|| Error::internal("no factor vanishes at a root"))?, true))
    }

    fn choice(&mut self, id: Id, keeps_degree: bool, mut root: Coordinate, budget: &Budget) -> Result<Choice> {
        let poly = self.point.store.poly(id);
        if poly.degree() == 1 {
            return Ok(Choice::Numbered(1));
        }
        let mut stack = Stack::default();
        stack.insert(&[id], &mut self.point, budget)?;
        let Place::Section(position) = stack.locate(&mut root, &mut self.point, budget)? else {
            return Err(Error::internal("a wall is no root of its polynomial"));
        };
        if poly.degree() > 2 || !keeps_degree {
            return Ok(Choice::Numbered(position + 1));
        }
        // Below both roots, a quadratic has the sign of its leading coefficient.
        let (_, leading_sign) = stack.polys[0];
        let side = if stack.sections.len() == 1 { 0 } else { 2 * position as Sign - 1 };
        Ok(Choice::Radical(if poly.coefficients()[1].is_zero() { side } else { side * leading_sign }))
    }
}

/// An end of a range, and whether it belongs to it.
type End<'t> = Option<(&'t Term, bool)>;

/// The relations that put a variable between two ends, as sides and signs.
pub fn between<'t>(low: End<'t>, unknown: &'t Term, high: End<'t>) -> Vec<(&'t Term, Signs, &'t Term)> {
    let below = |is_closed| if is_closed { Signs::AT_MOST } else { Signs::LESS };
    match (low, high) {
        (Some((low, true)), Some((high, true))) if low.address() == high.address() => {
            vec![(unknown, Signs::EQUAL, low)]
        }
        (Some((low, is_closed)), None) => vec![(unknown, below(is_closed).times(Signs::LESS), low)],
        _ => {
            let low = low.map(|(low, is_closed)| (low, below(is_closed), unknown));
            low.into_iter().chain(high.map(|(high, is_closed)| (unknown, below(is_closed), high))).collect()
        }
    }
}

fn minimal_polynomial(number: &Number, level: usize) -> Poly {
    match number {
        Number::Rational(value) => Poly::univariate(level, [-&value.numerator, value.denominator.clone()]),
        Number::Irrational(coefficients, _) => Poly::univariate(level, coefficients.iter().cloned()),
    }
}

pub fn number_term(number: &Number, budget: &Budget) -> Result<Term> {
    let (minimal, index) = (minimal_polynomial(number, 0), number.root_index(budget)?);
    let choice = if minimal.degree() == 2 { Choice::Radical(2 * index as Sign - 3) } else { Choice::Numbered(index) };
    term_of(&minimal, choice, &[], budget)
}

fn term_of(poly: &Poly, choice: Choice, variables: &[usize], budget: &Budget) -> Result<Term> {
    let term = |poly: &Poly| Sparse::from_dense(poly, variables, budget).map(Term::from);
    let quotient = |above: &Poly, below: &Poly| term(above)?.negated(budget)?.quotient(&term(below)?, budget);
    let square_root = |radicand: Term| Term::new(Operator::Power(Exponent::HALF), vec![radicand]);
    let times = |factor: BigInt, other: &Term| Term::product(&Sparse::integer(factor).into(), other, budget);
    let (c, b, a, sign) = match (poly.coefficients(), choice) {
        ([constant, slope], _) => return quotient(constant, slope),
        ([c, b, a], Choice::Radical(sign)) => (c, b, a, sign),
        (all, Choice::Numbered(index)) => {
            return Term::new(Operator::Root(index), all.iter().map(term).collect::<Result<_>>()?);
        }
        _ => return Err(Error::internal("only a quadratic has a radical")),
    };
    if b.is_zero() && (sign == 0 || a.variable().is_some()) {
        return if sign == 0 { term(b) } else { times(sign.into(), &square_root(quotient(c, a)?)?) };
    }
    let (divisor, mut discriminant) = (a.mul(&Poly::constant(2), budget)?, b.mul(b, budget)?);
    discriminant.add_product(&a.mul(&Poly::constant(-4), budget)?, c, budget)?;
    let outside = if sign == 0 {
        BigInt::ZERO
    } else {
        square_part(discriminant.integer_content(BigInt::ZERO, budget)?, budget)?
    };
    let common = b.integer_content(divisor.integer_content(outside.clone(), budget)?, budget)?;
    let reduced = |poly: &Poly| poly.divide(&Poly::constant(common.clone()), budget);
    if sign == 0 {
        return quotient(&reduced(b)?, &reduced(&divisor)?);
    }
    let radical = square_root(term(&discriminant.divide(&Poly::constant(&outside * &outside), budget)?)?)?;
    let parts = vec![term(&reduced(b)?.negated())?, times(outside / &common * sign, &radical)?];
    Term::sum(parts, budget)?.quotient(&term(&reduced(&divisor)?)?, budget)
}

/// A number whose square divides this positive one.
fn square_part(mut rest: BigInt, budget: &Budget) -> Result<BigInt> {
    let mut part = BigInt::one();
    for factor in 2..=MAX_SQUARED_FACTOR {
        let square = BigInt::from(factor * factor);
        while rest >= square {
            budget.spend(20 + rest.bits() as usize / 8)?;
            let (quotient, remainder) = rest.div_rem(&square);
            if !remainder.is_zero() {
                break;
            }
            (rest, part) = (quotient, part * factor);
        }
    }
    let root = if rest.bits() <= 1024 { rest.sqrt() } else { BigInt::one() };
    Ok(if &root * &root == rest { part * root } else { part })
}
