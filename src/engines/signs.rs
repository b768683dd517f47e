//! Taking a homogeneous goal case by case, with 0, 1 and -1 for one variable. `passes/scaling.rs` has the argument.
//!
//! The variable `x` may also be free, with weight 1. Where it is not zero, scaling by `1/|x|` takes it to its sign, and each
//! other free variable `y` of weight `w` to `y/|x|^w`. So that is put into the answer for its sign.

use rustc_hash::FxHashMap;

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::formula::{Block, Connective, Expr, Goal, Node, Signs};
use crate::limits::MAX_DEGREE;
use crate::passes::{WayBack, scaling};
use crate::poly::{Monomial, Sparse};

pub const SIGNS: [i32; 3] = [0, 1, -1];

#[derive(Clone)]
pub struct Homogeneous {
    variable: usize,
    /// Of the free variables, if this is one.
    weights: FxHashMap<usize, i64>,
}

impl Homogeneous {
    /// For a variable of this block, which must be the outermost bound one.
    pub fn in_block(goal: &Goal, block: Block, budget: &Budget) -> Result<Option<Self>> {
        let variable = scaling::scalable(goal, block, budget)?.first().copied();
        Ok(variable.map(|variable| Self { variable, weights: FxHashMap::default() }))
    }

    /// For a variable of the outermost bound block, or else a free one.
    pub fn for_elimination(goal: &Goal, budget: &Budget) -> Result<Option<Self>> {
        let Some(&outermost) = goal.prefix().first() else { return Ok(None) };
        match Self::in_block(goal, outermost, budget)? {
            None => Ok(scaling::free_weights(goal, budget)?.map(|(variable, weights)| Self { variable, weights })),
            bound => Ok(bound),
        }
    }

    /// The goal where the variable is one of the [`SIGNS`], with no assumption, and the way back for a witness.
    pub fn case(&self, goal: &Goal, sign: i32, budget: &Budget) -> Result<(Goal, WayBack)> {
        let (mut case, mut way_back) = (goal.subgoal(goal.circuit.clone(), None), WayBack::new(true));
        scaling::fix(&[self.variable], sign, &mut case, &mut way_back, budget)?;
        Ok((case, way_back))
    }

    /// An equivalent of the goal, from one for each of the [`SIGNS`].
    pub fn joined(&self, goal: &Goal, equivalents: &[Expr], budget: &Budget) -> Result<Expr> {
        let joined = match goal.quantifier(self.variable) {
            Some(quantifier) => Expr::join(quantifier.connective().dual(), equivalents.to_vec())?,
            None => {
                let cases = SIGNS.into_iter().zip(equivalents).map(|(sign, own)| self.where_sign_is(sign, own, budget));
                Expr::join(Connective::Or, cases.collect::<Result<_>>()?)?
            }
        };
        let mut circuit = goal.with_matrix(&joined, budget)?.circuit;
        circuit.simplify(budget)?;
        circuit.to_expr()
    }

    fn where_sign_is(&self, sign: i32, equivalent: &Expr, budget: &Budget) -> Result<Expr> {
        let mut scale_back = |part: &Expr| match part.node() {
            Node::Atom(poly, signs) if sign != 0 => Ok(Expr::atom(self.homogenised(poly, sign, budget)?, *signs)),
            _ => Ok(part.clone()),
        };
        let has_sign = Expr::atom(Sparse::variable(self.variable), Signs::of(sign as i8));
        has_sign.and(&equivalent.mapped(&mut scale_back, budget)?)
    }

    /// The polynomial at the scaled point, times the least power of `|x|` that clears its denominators.
    fn homogenised(&self, poly: &Sparse, sign: i32, budget: &Budget) -> Result<Sparse> {
        let weigh = |monomial: &Monomial| -> i128 {
            let weight = |variable: u32| self.weights.get(&(variable as usize)).copied().unwrap_or(0);
            monomial.iter().map(|&(variable, exponent)| i128::from(weight(variable)) * i128::from(exponent)).sum()
        };
        let heaviest = poly.terms().iter().map(|(monomial, _)| weigh(monomial)).max().unwrap_or(0);
        let size = Sparse::variable(self.variable).mul(&Sparse::integer(sign), budget)?;
        let mut summands = Vec::new();
        for term in poly.terms() {
            let lack =
                u64::try_from(heaviest - weigh(&term.0)).map_err(|_| Error::too_large("the degree", MAX_DEGREE, ""))?;
            summands.push(Sparse::new(vec![term.clone()], 1.into(), budget)?.mul(&size.pow(lack, budget)?, budget)?);
        }
        Sparse::sum(summands, budget)
    }
}
