//! Sign conditions for a property of whole lines.
//!
//! The variable of the lines goes above all the other free ones. Each of its stacks is valid over its whole base cell, so
//! what one shows at the sample holds there throughout.

use std::sync::Arc;

use super::{Job, Kind};
use crate::budget::{Budget, deep};
use crate::cad::{Layer, Outcome};
use crate::engines::covering::Instance;
use crate::error::Result;
use crate::formula::{Expr, Goal};

type Summary = dyn Fn(&Outcome) -> Outcome + Send + Sync;

#[derive(Clone)]
pub struct SummariseLines {
    /// It must have the last precedence among the free variables.
    pub variable: usize,
    /// Gives the outcome that takes the place of a line's.
    pub summary: Arc<Summary>,
    /// Whether that can vary along the line.
    pub keeps_variable: bool,
}

impl Job for SummariseLines {
    type Answer = Expr;

    fn kind(&self) -> Kind {
        Kind::Cells
    }

    fn by_covering(&self, instance: &Instance, budget: &Budget) -> Result<Expr> {
        let level = instance.free().len() - 1;
        let summarised = with_lines(&instance.outcome(budget)?, level, &*self.summary, budget)?;
        instance.in_sign_conditions(&summarised, level + usize::from(self.keeps_variable), budget)
    }

    fn narrow(&self, goal: &mut Goal) {
        goal.narrow();
        if let Err(position) = goal.free.binary_search(&self.variable) {
            goal.free.insert(position, self.variable);
        }
    }
}

/// Replaces the outcomes at one level. Walls need not stay continuous, as they are only going to be described.
fn with_lines(outcome: &Outcome, level: usize, summary: &Summary, budget: &Budget) -> Result<Outcome> {
    let layer = match outcome {
        Outcome::Ignored => return Ok(Outcome::Ignored),
        Outcome::Varying(layer) if level > 0 => layer,
        _ => return Ok(summary(outcome)),
    };
    budget.spend(100 * layer.cells.len())?;
    let above = |cell: usize| deep(|| with_lines(&layer.cells[cell], level - 1, summary, budget));
    let mut merged = Layer { walls: Vec::new(), cells: vec![above(0)?] };
    for (position, &wall) in layer.walls.iter().enumerate() {
        merged.extend(wall, &above(2 * position + 1)?, &above(2 * position + 2)?, true);
    }
    Ok(merged.into_outcome())
}
