//! A truth-invariant decomposition of the whole space of the free variables.

use super::{Job, Kind};
use crate::answers::Cad;
use crate::budget::Budget;
use crate::engines::covering::Instance;
use crate::error::Result;
use crate::formula::Goal;

#[derive(Clone, Copy)]
pub struct Decompose;

impl Job for Decompose {
    type Answer = Cad;

    fn kind(&self) -> Kind {
        Kind::Cells
    }

    fn by_covering(&self, instance: &Instance, budget: &Budget) -> Result<Cad> {
        instance.cad(&instance.outcome(budget)?, budget)
    }

    fn narrow(&self, _: &mut Goal) {}
}
