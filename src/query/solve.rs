//! Satisfiability, with a witness.

use std::sync::Arc;

use crate::arith::Rational;
use crate::budget::{Budget, Phase};
use crate::cad::{Matrix, Origins, Search, add_hints};
use crate::error::{Error, Resource, Result};
use crate::formula::{Expr, Heuristic, Prenex};
use crate::poly::Store;
use crate::real::{Coordinate, Number, Point};

/// The work that each variable order gets in the first round. It triples from round to round.
const FIRST_FUEL: u64 = 3_000_000;

/// Past this much work, the check of a witness under quantifiers may simplify the input as the search did.
const CHECK_FUEL: u64 = 100_000_000;

/// Exact values for some variables.
#[derive(Clone, Default)]
pub struct Model {
    store: Arc<Store>,
    variables: Vec<usize>,
    coordinates: Vec<Coordinate>,
}

/// Values for the first `count` variables that satisfy the formula. `group` constrains the order in which the search
/// takes the variables, lowest group first.
pub fn solve(expr: &Expr, count: usize, group: &dyn Fn(usize) -> usize, budget: &Budget) -> Result<Option<Model>> {
    let Some(model) = Model::default().search(expr, count, group, budget)? else { return Ok(None) };
    // The search ran on a simplified formula. With every free variable fixed, this one evaluates the input itself.
    if count > 0 && !model.satisfies(expr, count, budget)? {
        return Err(Error::internal("a witness failed its check"));
    }
    Ok(Some(model))
}

impl Model {
    /// Gives the first variables these values.
    pub fn of(values: &[&Number], budget: &Budget) -> Result<Self> {
        let store = Arc::new(Store::default());
        let mut point = Point::new(&store);
        for value in values {
            let coordinate = value.coordinate(&mut point, budget)?;
            point.push(coordinate);
        }
        Ok(Self { coordinates: point.into_coordinates(), variables: (0..values.len()).collect(), store })
    }

    /// A model that keeps these values, and gives the rest of the first `count` variables ones that satisfy the formula.
    pub fn extend(&self, expr: &Expr, count: usize, budget: &Budget) -> Result<Option<Self>> {
        self.search(expr, count, &|_| 0, budget)
    }

    fn satisfies(&self, expr: &Expr, count: usize, budget: &Budget) -> Result<bool> {
        let prenex = Prenex::new(expr, count, budget)?;
        if prenex.has_quantifiers() {
            let live = prenex.live_variables();
            // With no free variable there is no witness to check, only the same search to repeat.
            if live.first().is_none_or(|&variable| variable >= count) {
                return Ok(true);
            }
            let bound = prenex.order(
                live.into_iter().filter(|&v| v >= count).collect(),
                |_| 0,
                Heuristic::Constraints,
                budget,
            )?;
            let order = [self.variables.clone(), bound].concat();
            let plain =
                budget.attempt(CHECK_FUEL, || self.search_in_order(&prenex, &order, CHECK_FUEL / 16, budget))?;
            return plain.map_or_else(|| Ok(self.extend(expr, count, budget)?.is_some()), |found| Ok(found.is_some()));
        }
        let matrix = Matrix::new(&prenex.circuit, &self.variables, &self.store, budget)?;
        Ok(matrix.truth(&mut self.point(), &mut Default::default(), budget)? == Some(true))
    }

    /// Drops a variable if no other value can depend on it, and says so.
    pub fn forget_last(&mut self, variable: usize) -> bool {
        self.variables.pop_if(|last| *last == variable).and_then(|_| self.coordinates.pop()).is_some()
    }

    fn point(&self) -> Point<'_> {
        Point::from_coordinates(&self.store, &self.coordinates)
    }

    pub fn value(&self, variable: usize, budget: &Budget) -> Result<Number> {
        let level = self.variables.iter().position(|&own| own == variable);
        self.point().number(level.ok_or_else(|| Error::internal("a variable has no value"))?, budget)
    }

    /// The time of a search depends so much on the variable order that several take turns, with growing fuel.
    fn search(
        &self,
        expr: &Expr,
        count: usize,
        group: &dyn Fn(usize) -> usize,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let mut prenex = Prenex::new(expr, count, budget)?;
        let unassigned: Vec<usize> = (0..count).filter(|variable| !self.variables.contains(variable)).collect();
        unassigned.iter().for_each(|&variable| prenex.blocks[variable] = 1);
        prenex.wanted = count;
        prenex.simplify(budget)?;
        let mut live = prenex.live_variables();
        live.retain(|&variable| prenex.blocks[variable] > 0);
        let group = |variable: usize| group(prenex.sources[variable]);
        budget.enter(Phase::Lifting);
        let mut fuel = FIRST_FUEL;
        for round in 0.. {
            let fixed = [
                Heuristic::Constraints,
                Heuristic::Brown,
                Heuristic::DegreeSum,
                Heuristic::Declared,
                Heuristic::Reversed,
            ];
            let shuffled = (0..round.min(4)).map(|index| Heuristic::Shuffled(4 * round + index));
            let mut tried = Vec::new();
            for heuristic in fixed.into_iter().chain(shuffled) {
                let order = [self.variables.clone(), prenex.order(live.clone(), group, heuristic, budget)?].concat();
                if !tried.contains(&order) {
                    if let Some(outcome) =
                        budget.attempt(fuel, || self.search_in_order(&prenex, &order, fuel / 16, budget))?
                    {
                        return Ok(
                            outcome.map(|witness| self.with(&order[self.variables.len()..], witness, &unassigned))
                        );
                    }
                    tried.push(order);
                }
            }
            fuel = fuel
                .checked_mul(3)
                .ok_or_else(|| Error::limit(Resource::Memory, "no variable order fits in the memory limit"))?;
        }
        Err(Error::internal("out of rounds"))
    }

    fn search_in_order(
        &self,
        prenex: &Prenex,
        order: &[usize],
        hint_fuel: u64,
        budget: &Budget,
    ) -> Result<Option<Vec<Coordinate>>> {
        let (mut matrix, origins) = (Matrix::new(&prenex.circuit, order, &self.store, budget)?, Origins::default());
        add_hints(&mut matrix, hint_fuel, &origins, budget)?;
        let quantifiers: Vec<_> = order.iter().map(|&variable| prenex.quantifier(variable)).collect();
        let finding =
            Search { matrix: &matrix, quantifiers: &quantifiers, origins: &origins }.run(self.point(), budget)?;
        Ok((finding.outcome.constant() == Some(true)).then_some(finding.witness))
    }

    /// Adds a witness, which runs from the highest variable down. Where it ends, any value will do.
    fn with(&self, order: &[usize], witness: Vec<Coordinate>, wanted: &[usize]) -> Self {
        let mut model = self.clone();
        for (&variable, coordinate) in
            order.iter().zip(witness.into_iter().rev()).take_while(|(v, _)| wanted.contains(v))
        {
            model.variables.push(variable);
            model.coordinates.push(coordinate);
        }
        for &variable in wanted {
            if !model.variables.contains(&variable) {
                model.variables.push(variable);
                model.coordinates.push(Coordinate::rational(Rational::from(num_bigint::BigInt::ZERO)));
            }
        }
        model
    }
}
