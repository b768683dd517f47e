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
        Ok(Self { prenex, order, store: Store::default(), origins: Origins::default(), constraints: Vec::new() })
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
        Ok(strategy::answer(question, &self.origins, budget)?.outcome)
    }

    pub fn finish(self, tree: Tree, method: Method) -> Cad {
        let Self { order: mut variables, store, origins, mut constraints, .. } = self;
        variables.truncate(tree.dimension());
        constraints.retain(|constraint| !constraint.is_empty());
        let factors = origins.sorted(variables.len(), &store);
        Cad { store, tree, variables, method, factors, constraints }
    }
}
