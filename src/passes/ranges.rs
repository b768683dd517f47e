//! Splitting a long disjunction where its operands lie over separate intervals of the lowest variable.
//!
//! `exists` moves into each operand of a disjunction. Sets over disjoint closed intervals do not touch, so their
//! descriptions stand side by side, and their components add up.

use super::groups::{self, Split};
use super::recorded;
use crate::arith::Rational;
use crate::budget::{Budget, with_variables};
use crate::cad::local::Question;
use crate::cad::{Matrix, Origins, Outcome, Wall};
use crate::error::Result;
use crate::formula::{Block, Connective, Goal, Heuristic, Quantifier};
use crate::poly::Store;
use crate::real::Point;
use crate::thresholds::{MANY_DISJUNCTS, RANGE_FUEL};

/// An irrational end is rounded outwards to this many binary places.
const END_BITS: u64 = 32;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum End {
    MinusInfinity,
    At(Rational),
    Infinity,
}

/// A split that keeps the shape of the set: a product of groups, or a union over separate intervals.
pub fn product_or_union(goal: &Goal, budget: &Budget) -> Result<Option<Split>> {
    let is_conjunction = goal.circuit.operands(&goal.circuit.root, Connective::And).len() > 1;
    if is_conjunction { groups::split(goal, budget) } else { split(goal, budget) }
}

/// The goals ascend in the lowest variable, which is the lowest of each. `None` if they would be fewer than two.
pub fn split(goal: &Goal, budget: &Budget) -> Result<Option<Split>> {
    let operands = goal.circuit.operands(&goal.circuit.root, Connective::Or);
    if operands.len() < MANY_DISJUNCTS || goal.assumption.is_some() || goal.prefix().iter().any(|&b| b > Block::SOUGHT)
    {
        return Ok(None);
    }
    let Some(&lowest) = goal.free.iter().min_by_key(|&&v| goal.roles()[v].precedence) else { return Ok(None) };
    let mut goal = goal.clone();
    goal.recast(goal.free.clone(), |v, role| {
        role.precedence = if v == lowest { 0 } else { role.precedence.saturating_add(1) }
    });
    let subgoal = |operands: &[usize]| Ok(goal.subgoal(goal.circuit.extract(Connective::Or, operands, budget)?, None));
    let pass = || {
        let mut ranges = Vec::new();
        for &operand in operands {
            match budget.attempt(RANGE_FUEL, || range(&subgoal(&[operand])?, lowest, budget))? {
                None | Some(Some([End::MinusInfinity, End::Infinity])) => return Ok(None),
                Some(Some(ends)) => ranges.push((ends, operand)),
                Some(None) => {}
            }
        }
        ranges.sort();
        let mut clusters: Vec<(End, Vec<usize>)> = Vec::new();
        for ([low, high], operand) in ranges {
            match clusters.last_mut().filter(|(reach, _)| low <= *reach) {
                Some((reach, members)) => {
                    *reach = high.max(reach.clone());
                    members.push(operand);
                }
                None => clusters.push((high, vec![operand])),
            }
        }
        if clusters.len() < 2 {
            return Ok(None);
        }
        let goals = clusters.iter().map(|(_, members)| subgoal(members)).collect::<Result<_>>()?;
        Ok(Some(Split { connective: Connective::Or, goals }))
    };
    recorded("ranges", pass, budget)
}

/// A closed interval with every value that the variable takes where the matrix holds. `None` if that is nowhere.
fn range(goal: &Goal, variable: usize, budget: &Budget) -> Result<Option<[End; 2]>> {
    let mut order = goal.order(Heuristic::Constraints, budget)?;
    order.retain(|&other| other != variable);
    order.insert(0, variable);
    let (store, mut quantifiers) = (Store::default(), vec![Some(Quantifier::Exists); order.len()]);
    quantifiers[0] = None;
    let finding = with_variables(order.len(), || {
        let matrix = Matrix::new(&goal.circuit, &order, &store, budget)?;
        Question::new(matrix, quantifiers, Point::new(&store)).answer(0, &Origins::default(), budget)
    })?;
    let Outcome::Varying(line) = finding.outcome else {
        return Ok((finding.outcome.constant() == Some(true)).then_some([End::MinusInfinity, End::Infinity]));
    };
    let around = |wall: &Wall| {
        let mut point = Point::new(&store);
        let root = point.fibre(wall.poly, budget)?.0.swap_remove(wall.root as usize - 1);
        point.push(root);
        point.number(0, budget)?.interval(END_BITS, budget)
    };
    let is_false = |cell: Option<&Outcome>| cell.and_then(Outcome::constant) == Some(false);
    let low = line.walls.first().filter(|_| is_false(line.cells.first())).map(around).transpose()?;
    let high = line.walls.last().filter(|_| is_false(line.cells.last())).map(around).transpose()?;
    Ok(Some([
        low.map_or(End::MinusInfinity, |(end, _)| End::At(end)),
        high.map_or(End::Infinity, |(_, end)| End::At(end)),
    ]))
}
