//! How the variables that passes have removed get their values.

use crate::answers::Model;
use crate::budget::{Budget, with_variables};
use crate::cad::local::Question;
use crate::cad::{Matrix, Origins};
use crate::error::{Error, Result};
use crate::formula::{Block, Circuit, Goal, Quantifier, Signs};
use crate::poly::Sparse;

/// Atoms that some value of the variable meets, wherever the goal without it holds.
struct Removed {
    variable: usize,
    conditions: Vec<(Sparse, Signs)>,
}

pub struct WayBack {
    /// Whether the job gives a witness, so that the sought variables must keep their meaning.
    wants_values: bool,
    /// In the order of their removal.
    removed: Vec<Removed>,
}

impl WayBack {
    pub fn new(wants_values: bool) -> Self {
        Self { wants_values, removed: Vec::new() }
    }

    pub fn wants_value_of(&self, variable: usize, goal: &Goal) -> bool {
        self.wants_values && goal.block(variable) == Block::SOUGHT
    }

    pub fn push(&mut self, variable: usize, conditions: Vec<(Sparse, Signs)>, goal: &Goal) {
        if self.wants_value_of(variable, goal) {
            self.removed.push(Removed { variable, conditions });
        }
    }

    /// Turns a witness of the rewritten goal into one of the goal as it was.
    pub fn complete(&self, model: &mut Model, budget: &Budget) -> Result<()> {
        self.removed
            .iter()
            .rev()
            .try_for_each(|Removed { variable, conditions }| Self::choose_value(*variable, conditions, model, budget))
    }

    /// Gives one more variable a value that meets some atoms, which must be possible. Any other variable of theirs that
    /// has no value is one that does not matter, and gets zero.
    pub fn choose_value(variable: usize, atoms: &[(Sparse, Signs)], model: &mut Model, budget: &Budget) -> Result<()> {
        let mut circuit = Circuit::default();
        circuit.conjoin(atoms, budget)?;
        let others = |circuit: &Circuit| circuit.variables().into_iter().filter(move |&other| other != variable);
        model.fill(others(&circuit));
        model.put_rationals_into(&mut circuit, budget)?;
        let mut tower = model.tower_of(&others(&circuit).collect::<Vec<_>>(), budget)?;
        let order = [&tower.variables[..], &[variable]].concat();
        let mut finding = with_variables(order.len(), || {
            let matrix = Matrix::new(&circuit, &order, &tower.store, budget)?;
            let question = Question::new(matrix, vec![Some(Quantifier::Exists); order.len()], tower.point());
            question.answer(0, &Origins::default(), budget)
        })?;
        if finding.outcome.constant() != Some(true) {
            return Err(Error::internal("a removed variable has no value"));
        }
        let Some(coordinate) = finding.witness.pop() else {
            model.fill([variable]);
            return Ok(());
        };
        tower.push(variable, coordinate);
        model.add_tower(tower, budget)
    }
}
