//! Exact values for some variables.

use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Tower;
use crate::arith::Rational;
use crate::budget::{Budget, with_variables};
use crate::cad::Matrix;
use crate::error::{Error, Result};
use crate::formula::Circuit;
use crate::poly::{Monomial, Sparse, Store};
use crate::real::{Coordinate, Number, Point};

#[derive(Clone)]
enum Value {
    Rational(Rational),
    /// At this level of a tower.
    Algebraic(Arc<Tower>, usize),
}

/// Values that were found apart stay in separate towers, so each costs only what it rests on.
#[derive(Clone, Default)]
pub struct Model(FxHashMap<usize, Value>);

impl Model {
    /// Gives the first variables these values.
    pub fn of(values: &[&Number], budget: &Budget) -> Result<Self> {
        let mut model = Self::default();
        values.iter().zip(0..).try_for_each(|(value, variable)| model.assign(variable, value, budget))?;
        Ok(model)
    }

    pub fn zeros(variables: Vec<usize>) -> Self {
        let mut model = Self::default();
        model.fill(variables);
        model
    }

    /// Gives zero to those of the variables that have no value.
    pub fn fill(&mut self, variables: impl IntoIterator<Item = usize>) {
        for variable in variables {
            self.0.entry(variable).or_insert_with(|| Value::Rational(BigInt::ZERO.into()));
        }
    }

    pub fn has(&self, variable: usize) -> bool {
        self.0.contains_key(&variable)
    }

    /// The variable must have no value yet.
    pub fn assign(&mut self, variable: usize, value: &Number, budget: &Budget) -> Result<()> {
        if let Number::Rational(value) = value {
            self.0.insert(variable, Value::Rational(value.clone()));
            return Ok(());
        }
        let mut tower = Tower::default();
        let coordinate = value.coordinate(&mut tower.point(), budget)?;
        tower.push(variable, coordinate);
        self.add_tower(tower, budget)
    }

    /// Takes the values of a tower. Those that the model has already must be the same.
    pub fn add_tower(&mut self, tower: Tower, budget: &Budget) -> Result<()> {
        budget.spend(200 * tower.variables.len())?;
        let rationals = with_variables(tower.variables.len(), || rationals_of(&tower, budget))?;
        let tower = Arc::new(tower);
        for (level, &variable) in tower.variables.iter().enumerate().filter(|(_, v)| **v != Tower::UNNAMED) {
            let value = rationals.as_ref().map(|all| Value::Rational(all[level].clone()));
            self.0.insert(variable, value.unwrap_or_else(|| Value::Algebraic(tower.clone(), level)));
        }
        Ok(())
    }

    /// The same for another model.
    pub fn add(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    /// Forgets the values of all other variables.
    pub fn retain(&mut self, is_kept: impl Fn(usize) -> bool, budget: &Budget) -> Result<()> {
        budget.spend(50 * self.0.len())?;
        self.0.retain(|&variable, _| is_kept(variable));
        // The towers must forget their names too, since they may get other values.
        let mut renamed = FxHashMap::default();
        for value in self.0.values_mut() {
            let Value::Algebraic(tower, _) = value else { continue };
            let without_names = || {
                let variables = tower
                    .variables
                    .iter()
                    .map(|&v| if v != Tower::UNNAMED && is_kept(v) { v } else { Tower::UNNAMED })
                    .collect();
                Arc::new(Tower { variables, ..Tower::clone(tower) })
            };
            let (_, image) = renamed.entry(Arc::as_ptr(tower)).or_insert_with(|| (tower.clone(), without_names()));
            *tower = image.clone();
        }
        Ok(())
    }

    /// Leaves values for exactly the first `count` variables.
    pub fn keep_first(&mut self, count: usize, budget: &Budget) -> Result<()> {
        self.fill(0..count);
        self.retain(|variable| variable < count, budget)
    }

    /// Runs `job` on a point, with the level of the variable's value there. What the job derives is freed when it ends.
    pub fn at<T>(&self, variable: usize, job: impl FnOnce(&mut Point, usize) -> Result<T>) -> Result<T> {
        let lone = match self.0.get(&variable).ok_or_else(|| Error::internal("a variable has no value"))? {
            Value::Rational(value) => Coordinate::rational(value.clone()),
            Value::Algebraic(tower, level) if tower.coordinates[*level].is_plainly_rational() => {
                tower.coordinates[*level].clone()
            }
            Value::Algebraic(tower, level) => {
                let (store, coordinates) = (tower.store.layer(), &tower.coordinates[..=*level]);
                return with_variables(*level, || job(&mut Point::from_coordinates(&store, coordinates), *level));
            }
        };
        job(&mut Point::from_coordinates(&Store::default(), &[lone]), 0)
    }

    pub fn value(&self, variable: usize, budget: &Budget) -> Result<Number> {
        match self.0.get(&variable) {
            Some(Value::Rational(value)) => Ok(Number::Rational(value.clone())),
            _ => self.at(variable, |point, level| point.number(level, budget)),
        }
    }

    /// Puts the rational values into a formula.
    pub fn put_rationals_into(&self, circuit: &mut Circuit, budget: &Budget) -> Result<()> {
        let mut values = FxHashMap::default();
        for variable in if self.0.is_empty() { Vec::new() } else { circuit.variables() } {
            if let Some(Value::Rational(value)) = self.0.get(&variable) {
                values.insert(variable, Sparse::term(Monomial::new(), value.clone())?);
            }
        }
        if values.is_empty() { Ok(()) } else { circuit.substitute(&values, budget) }
    }

    /// One tower with all the values that these variables have. Its store may be one of the model's.
    pub fn tower_of(&self, variables: &[usize], budget: &Budget) -> Result<Tower> {
        let (mut towers, mut seen, mut rationals) = (Vec::new(), FxHashSet::default(), Vec::new());
        for &variable in variables {
            match self.0.get(&variable) {
                Some(Value::Rational(value)) => rationals.push((variable, value.clone())),
                Some(Value::Algebraic(tower, _)) if seen.insert(Arc::as_ptr(tower)) => towers.push(&**tower),
                _ => {}
            }
        }
        // The lowest keeps its store, with all that the search has derived there.
        towers.sort_by_key(|tower| std::cmp::Reverse(tower.variables.len()));
        let mut joint = match towers[..] {
            [] => Tower::default(),
            [only] => only.clone(),
            [highest, ..] => highest.layer(),
        };
        budget.spend(200 * (joint.variables.len() + rationals.len()))?;
        towers.iter().skip(1).try_for_each(|tower| joint.stack(tower, budget))?;
        rationals.into_iter().for_each(|(variable, value)| joint.push(variable, Coordinate::rational(value)));
        Ok(joint)
    }

    /// The truth of a formula whose variables all have values.
    pub fn meets(&self, circuit: &Circuit, budget: &Budget) -> Result<bool> {
        let tower = self.tower_of(&circuit.variables(), budget)?;
        with_variables(tower.variables.len(), || {
            let matrix = Matrix::new(circuit, &tower.variables, &tower.store, budget)?;
            Ok(matrix.truth(&mut tower.point(), &mut Default::default(), budget)? == Some(true))
        })
    }
}

impl FromIterator<Self> for Model {
    fn from_iter<I: IntoIterator<Item = Self>>(models: I) -> Self {
        Self(models.into_iter().flat_map(|model| model.0).collect())
    }
}

/// The values, if each is a sample or the root of a linear polynomial.
fn rationals_of(tower: &Tower, budget: &Budget) -> Result<Option<Vec<Rational>>> {
    if !tower.coordinates.iter().all(Coordinate::is_linear) {
        return Ok(None);
    }
    let mut point = tower.point();
    let values = (0..point.len()).map(|level| point.rational(level, budget)).collect::<Result<Vec<_>>>()?;
    Ok(values.into_iter().collect())
}
