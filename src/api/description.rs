//! Decompositions and cells as formulas.

use super::{Cell, Decomposition, Formula, Options};
use crate::error::Result;
use crate::formula::{Connective, Expr};
use crate::query::CellConditions;

impl Decomposition {
    /// The set on which the formula holds, as plain sign conditions. If the formula has quantifiers, this eliminates them.
    pub fn to_formula(&self, options: &Options) -> Result<Formula> {
        Ok(Formula::new(&self.ring, self.answer(options, |budget| self.cad.formula(budget))?))
    }
}

impl Cell<'_> {
    /// Plain sign conditions that hold exactly on it.
    pub fn to_formula(&self, options: &Options) -> Result<Formula> {
        let expr = self.owner.answer(options, |budget| self.owner.cad.cell_formula(self.id, budget))?;
        Ok(Formula::new(&self.owner.ring, expr))
    }

    /// The same bounds as a formula in solved form.
    pub fn to_solved_form(&self, options: &Options) -> Result<Formula> {
        let store = self.owner.cad.store.layer();
        let bounds =
            self.owner.answer(options, |budget| CellConditions::new(&self.owner.cad, &store).of(self.id, budget))?;
        Ok(Formula::new(&self.owner.ring, Expr::join(Connective::And, bounds)?))
    }
}
