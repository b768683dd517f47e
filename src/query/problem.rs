//! A formula made ready for a method: compiled, and with its variables in order.

use super::{Cad, Method, Order, strategy};
use crate::budget::Budget;
use crate::cad::constraints::Constraint;
use crate::cad::local::Question;
use crate::cad::{Matrix, Origins, Outcome, Tree};
use crate::error::Result;
use crate::formula::{Connective, Heuristic, Prenex, Signs};
use crate::poly::{Sparse, Store};
use crate::real::Point;

pub(super) struct Problem {
    pub prenex: Prenex,
    /// The variable of each level.
    pub order: Vec<usize>,
    pub store: Store,
    pub origins: Origins,
    /// The declared ones, by level.
    pub constraints: Vec<Constraint>,
}

/// The free variables and then the bound ones that matter, lowest first.
pub(super) fn order_by(heuristic: Heuristic, prenex: &Prenex, groups: &Order, budget: &Budget) -> Result<Vec<usize>> {
    let bound = prenex.live_variables().into_iter().filter(|&variable| prenex.blocks[variable] > 0);
    let variables = prenex.free.iter().copied().chain(bound).collect();
    prenex.order(variables, |variable| groups[prenex.sources[variable]], heuristic, budget)
}

impl Problem {
    pub fn new(prenex: Prenex, groups: &Order, budget: &Budget) -> Result<Self> {
        let order = order_by(Heuristic::Constraints, &prenex, groups, budget)?;
        Ok(Self::in_order(prenex, order))
    }

    fn in_order(prenex: Prenex, order: Vec<usize>) -> Self {
        Self { prenex, order, store: Store::default(), origins: Origins::default(), constraints: Vec::new() }
    }

    /// The formula after interval propagation, if that changes it, and in the orders of the other heuristics, as far as
    /// those differ. Bound variables never show, so only their blocks constrain them.
    pub fn variants(&self, groups: &Order, budget: &Budget) -> Result<Vec<Self>> {
        let (mut prenex, mut orders) = (self.prenex.clone(), vec![self.order.clone()]);
        let is_changed = strategy::propagate(&mut prenex, budget)?;
        let group = |variable: usize| if prenex.blocks[variable] == 0 { groups[variable] } else { 0 };
        for heuristic in strategy::HEURISTICS {
            let order = prenex.order(self.order.clone(), group, heuristic, budget)?;
            orders.extend((!orders.contains(&order)).then_some(order));
        }
        Ok(orders
            .into_iter()
            .skip(usize::from(!is_changed))
            .map(|order| Self::in_order(prenex.clone(), order))
            .collect())
    }

    /// Adds equations to the formula.
    pub fn conjoin(&mut self, polys: &[Sparse], budget: &Budget) -> Result<()> {
        let circuit = &mut self.prenex.circuit;
        let equations = polys.iter().map(|poly| circuit.atom(poly, Signs::EQUAL, budget));
        let mut operands = equations.collect::<Result<Vec<_>>>()?;
        operands.push(circuit.root);
        circuit.root = circuit.join(Connective::And, &operands);
        Ok(())
    }

    pub fn matrix(&self, budget: &Budget) -> Result<Matrix<'_>> {
        let mut matrix = Matrix::new(&self.prenex.circuit, &self.order, &self.store, budget)?;
        matrix.prefer(self.constraints.clone());
        Ok(matrix)
    }

    /// Runs the local method on the problem's matrix.
    pub fn search(&self, matrix: Matrix, budget: &Budget) -> Result<Outcome> {
        matrix.factors(&self.origins);
        let quantifiers = self.order.iter().map(|&variable| self.prenex.quantifier(variable)).collect();
        let question = Question { base: Point::new(matrix.store), matrix, quantifiers };
        Ok(strategy::resultants_or_ideals(question, &self.origins, budget)?.outcome)
    }

    /// The problem's store lives on in the result.
    pub fn finish(&self, tree: Tree, method: Method) -> Cad {
        let variables = self.order[..tree.dimension()].to_vec();
        let constraints = self.constraints.iter().filter(|constraint| !constraint.is_empty()).cloned().collect();
        let factors = self.origins.sorted(variables.len(), &self.store);
        Cad { store: self.store.shared(), tree, variables, method, factors, constraints }
    }
}
