//! Walls for the real points of a finite system.

use std::sync::Arc;

use num_bigint::BigInt;

use super::point::{Numeric, derivative};
use super::{Point, out_of_precision, precisions};
use crate::arith::{Ball, Big, Dyadic};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::poly::ideal::{Branch, Component, Finite, Points};
use crate::poly::{Id, Poly, Store};

/// Up to this degree a coordinate's own minimal polynomial is cheap, and reads better than a quotient.
const SMALL_DEGREE: usize = 8;

/// Keeps the components that may have real points.
pub fn real_branches(points: Points, levels: &[usize], store: &Store, budget: &Budget) -> Result<Finite> {
    let mut branches = Vec::new();
    for component in points.components.into_iter().map(Arc::new) {
        if points.are_read_off_lowest && component.degree() > SMALL_DEGREE {
            let walls = linear_walls(&component, store, budget)?;
            branches.push(Branch { intervals: vec![None; walls.len()], walls, component });
        } else {
            branches.extend(boxed_points(&component, points.are_read_off_lowest, store, budget)?);
        }
    }
    Ok(Finite { levels: levels.to_vec(), branches })
}

fn linear_walls(component: &Component, store: &Store, budget: &Budget) -> Result<Vec<Id>> {
    let in_lowest = |poly: &[BigInt]| Poly::univariate(component.levels[0], poly.to_vec());
    let wall = |variable: usize, budget: &Budget| {
        if variable == 0 {
            return Ok(in_lowest(&component.eliminant));
        }
        let coefficients =
            vec![in_lowest(&component.numerators[variable]).negated(), in_lowest(&component.denominator)];
        Poly::new(component.levels[variable], coefficients).primitive_part(budget)
    };
    Ok(interned(budget.map(component.levels.len(), wall)?, store))
}

/// On one thread, since the work of a later attempt may depend on the order of the numbers.
fn interned(walls: Vec<Poly>, store: &Store) -> Vec<Id> {
    walls.into_iter().map(|wall| store.intern(wall)).collect()
}

/// One branch for each real point, between the roots of its coordinates' minimal polynomials.
fn boxed_points(
    component: &Arc<Component>,
    is_read_off_lowest: bool,
    store: &Store,
    budget: &Budget,
) -> Result<Vec<Branch>> {
    let own_store = Store::default();
    let eliminant = own_store.intern(Poly::univariate(0, component.eliminant.clone()));
    let (roots, _) = Point::new(&own_store).fibre(eliminant, budget)?;
    if roots.is_empty() {
        return Ok(Vec::new());
    }
    let wall = |variable: usize, budget: &Budget| {
        let level = component.levels[variable];
        Ok(match &component.numerators[variable][..] {
            _ if variable == 0 && is_read_off_lowest => Poly::univariate(level, component.eliminant.clone()),
            [value] => Poly::univariate(level, [-value, component.denominator[0].clone()]).primitive_part(budget)?,
            _ => component.minimal_polynomial(level, budget)?.copy(budget)?,
        })
    };
    let walls = interned(budget.map(component.levels.len(), wall)?, store);
    budget.map(roots.len(), |index, budget| {
        let mut parameter = Point::from_coordinates(&own_store, &roots[index..=index]);
        let mut intervals = Vec::new();
        for (numerator, &wall) in component.numerators.iter().zip(&walls) {
            let wall = store.poly(wall).as_univariate().ok_or_else(|| Error::internal("a wall is not univariate"))?;
            intervals.push(match wall.len() {
                2 => None,
                _ => Some(isolating_interval(numerator, &component.denominator, &wall, &mut parameter, budget)?),
            });
        }
        Ok(Branch { component: component.clone(), walls: walls.clone(), intervals })
    })
}

/// An interval around the quotient's value, on which the wall is monotonic.
fn isolating_interval(
    numerator: &[BigInt],
    denominator: &[BigInt],
    wall: &[BigInt],
    parameter: &mut Point,
    budget: &Budget,
) -> Result<(Dyadic, Dyadic)> {
    for precision in precisions(128) {
        budget.spend(8 * numerator.len() * Big::work(precision))?;
        let balls = |poly: &[BigInt]| poly.iter().map(|c| Big::integer(c, precision)).collect::<Vec<_>>();
        let root = Big::coordinate(parameter, 0, precision, budget)?;
        let Some(inverse) = root.horner(&balls(denominator)).inverse() else { continue };
        // The value is irrational, so it is none of the ends.
        let value = root.horner(&balls(numerator)).mul(&inverse);
        let (low, high) = value.ends();
        let slack = Dyadic::new(1, low.magnitude().max(high.magnitude()) - precision as i64 / 4);
        let (low, high) = (&low - &slack, &high + &slack);
        if Big::between(&low, &high, precision).horner(&derivative(&balls(wall))).sign().is_some() {
            return Ok((low, high));
        }
    }
    out_of_precision()
}
