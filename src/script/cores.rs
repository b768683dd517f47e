//! What is to blame for `unsat`: named assertions, or assumptions.

use super::check::Groups;
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::{Connective, Expr};
use crate::query::Subsets;
use crate::syntax::smtlib::{Context, Labelled};

/// A check that said `unsat`.
pub struct Refuted<'a> {
    pub context: &'a Context,
    pub assumptions: &'a [Labelled],
    pub groups: Groups<'a>,
}

impl<'a> Refuted<'a> {
    /// Assumptions that contradict all the assertions.
    pub fn failed_assumptions(&self, budget: &Budget) -> Result<Vec<&'a Labelled>> {
        self.minimal(self.assumptions.iter().collect(), self.context.assertions.iter().collect(), budget)
    }

    /// Named assertions that contradict the unnamed ones and these assumptions, which must suffice for that.
    pub fn core(&self, assumed: Vec<&'a Labelled>, budget: &Budget) -> Result<Vec<&'a Labelled>> {
        let (named, unnamed) = self.context.assertions.iter().partition(|assertion| assertion.label.is_some());
        self.minimal(named, [unnamed, assumed].concat(), budget)
    }

    /// The switch of a relaxation is left free, so a subset is unsatisfiable exactly if a check would say so.
    fn minimal(&self, choices: Vec<&'a Labelled>, fixed: Vec<&Labelled>, budget: &Budget) -> Result<Vec<&'a Labelled>> {
        let Context { variables, definitions, objectives, .. } = self.context;
        let definitions = definitions.iter().chain(objectives.iter().map(|objective| &objective.is_bounded));
        let background = definitions.chain(fixed.iter().map(|item| &item.formula)).cloned().collect();
        let formulas: Vec<Expr> = choices.iter().map(|item| item.formula.clone()).collect();
        let subsets = Subsets {
            background: &Expr::join(Connective::And, background)?,
            formulas: &formulas,
            count: variables.len(),
            group: &|variable| (self.groups)(&variables[variable].name),
        };
        Ok(subsets.minimal_core(budget)?.into_iter().map(|index| choices[index]).collect())
    }
}

pub fn write_labels(items: &[&Labelled]) -> String {
    let labels: Vec<&str> = items.iter().filter_map(|item| item.label.as_deref()).collect();
    format!("({})", labels.join(" "))
}
