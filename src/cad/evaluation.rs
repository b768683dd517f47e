//! The truth of a matrix at a point that may lack its upper coordinates, and the reasons for it.

use rustc_hash::FxHashSet;

use super::matrix::{Kind, Matrix};
use super::{Origin, Origins};
use crate::budget::{Budget, deep};
use crate::error::Result;
use crate::formula::{Connective, Signs};
use crate::poly::{Id, Product};
use crate::real::{Invariant, Needs, Point, Standing};
use crate::thresholds::{MANY_OPERANDS, MAX_SHARING};

/// The first coordinates of a point, as they were at some time.
#[derive(Clone, Copy, Default)]
struct Prefix {
    length: usize,
    /// Of the last of them.
    stamp: u64,
}

impl Prefix {
    fn of(point: &Point) -> Self {
        Self { length: point.len(), stamp: point.len().checked_sub(1).map_or(0, |last| point.stamp(last)) }
    }

    fn still_begins(self, point: &Point) -> bool {
        self.length == 0 || (self.length <= point.len() && point.stamp(self.length - 1) == self.stamp)
    }
}

/// What an evaluation found for one subformula.
#[derive(Clone, Copy, Default)]
struct Value {
    /// The number of that evaluation, from 1, and of the last one whose explanation has this subformula.
    evaluation: u64,
    explained: u64,
    point: Prefix,
    truth: Option<bool>,
    /// The operand that settled it.
    cause: Option<usize>,
}

/// The values of the subformulas, as last found.
#[derive(Clone, Default)]
pub struct Evaluation {
    values: Vec<Value>,
    number: u64,
    /// The prefixes over which a wide root was open, shortest first, each with its number of open operands.
    open: Vec<(Prefix, usize)>,
}

impl Matrix<'_> {
    /// Makes each step of a search cost what its coordinate can change. After this the matrix must stay as it is, and each
    /// [`Evaluation`] must stay with one point.
    pub(super) fn prepare_for_steps(&mut self, budget: &Budget) -> Result<()> {
        let Kind::Join(_, operands) = &self.subformulas[self.root].kind else { return Ok(()) };
        // A sheet explains itself by the latest coordinate, so its truth cannot be kept from an earlier one.
        if operands.len() <= MANY_OPERANDS || !self.systems.is_empty() {
            return Ok(());
        }
        let (mut changeable, mut visits) = (Vec::<Vec<usize>>::new(), 0..MAX_SHARING * self.subformulas.len());
        for &operand in operands {
            let (mut pending, mut seen) = (vec![operand], FxHashSet::default());
            while let Some(number) = pending.pop() {
                budget.spend(30)?;
                match &self.subformulas[number].kind {
                    _ if !seen.insert(number) => {}
                    _ if visits.next().is_none() => return Ok(()),
                    Kind::Join(_, inner) => pending.extend(inner),
                    Kind::Atom(product, _) => {
                        for level in product.ids().map(|id| self.store.level(id)) {
                            changeable.resize(changeable.len().max(level + 1), Vec::new());
                            if changeable[level].last() != Some(&operand) {
                                changeable[level].push(operand);
                            }
                        }
                    }
                    Kind::System(..) => {}
                }
            }
        }
        self.changeable = Some(changeable);
        Ok(())
    }

    /// The truth on the whole cylinder above the point, if the signs known so far settle it.
    pub fn truth(&self, point: &mut Point, evaluation: &mut Evaluation, budget: &Budget) -> Result<Option<bool>> {
        evaluation.values.resize(self.subformulas.len(), Value::default());
        evaluation.number += 1;
        match (&self.subformulas[self.root].kind, &self.changeable) {
            (Kind::Join(connective, operands), Some(changeable)) => {
                self.step(*connective, operands, changeable, point, evaluation, budget)
            }
            _ => self.evaluate(self.root, 0, point, evaluation, budget),
        }
    }

    /// If the root was open without the last coordinate, only the operands that this can settle are looked at.
    fn step(
        &self,
        connective: Connective,
        operands: &[usize],
        changeable: &[Vec<usize>],
        point: &mut Point,
        evaluation: &mut Evaluation,
        budget: &Budget,
    ) -> Result<Option<bool>> {
        let here = Prefix::of(point);
        while evaluation
            .open
            .pop_if(|(prefix, _)| prefix.length >= here.length || !prefix.still_begins(point))
            .is_some()
        {}
        let before = evaluation.open.last().filter(|(prefix, _)| prefix.length + 1 == here.length).copied();
        let (looked_at, mut open) = match before {
            Some((prefix, open)) => (changeable.get(prefix.length).map_or(&[][..], Vec::as_slice), open),
            None => (operands, operands.iter().filter(|&&operand| !self.subformulas[operand].is_hint).count()),
        };
        budget.spend(15 * looked_at.len())?;
        let mut cause = None;
        for &operand in looked_at {
            let Some(truth) = self.evaluate(operand, 1, point, evaluation, budget)? else { continue };
            if truth == connective.decisive() {
                cause = Some(operand);
                break;
            }
            let is_new = before.is_none() || evaluation.values[operand].point.length == here.length;
            open -= usize::from(is_new && !self.subformulas[operand].is_hint);
        }
        if cause.is_none() && open > 0 {
            evaluation.open.push((here, open));
            return Ok(None);
        }
        let truth = Some(connective.decisive() == cause.is_some());
        evaluation.values[self.root] = Value { evaluation: evaluation.number, explained: 0, point: here, truth, cause };
        Ok(truth)
    }

    fn evaluate(
        &self,
        number: usize,
        depth: usize,
        point: &mut Point,
        evaluation: &mut Evaluation,
        budget: &Budget,
    ) -> Result<Option<bool>> {
        let subformula = &self.subformulas[number];
        if subformula.first > point.len() {
            return Ok(None);
        }
        let known = &evaluation.values[number];
        let is_kept = self.changeable.is_some() && known.truth.is_some() && known.point.still_begins(point);
        if is_kept || known.evaluation == evaluation.number {
            return Ok(known.truth);
        }
        let (truth, cause) = match &subformula.kind {
            Kind::Atom(product, signs) => (signs.decided_by(self.possible(product, *signs, point, budget)?), None),
            Kind::System(system, truth) => {
                let known = system.levels().partition_point(|&level| level < point.len());
                match point.sheet(system, known - 1, budget)?.standing {
                    Standing::On if known == system.levels().len() => (Some(*truth), None),
                    Standing::Off => (Some(!truth), None),
                    Standing::On | Standing::Unknown => (None, None),
                }
            }
            Kind::Join(connective, operands) => {
                budget.spend(15 * operands.len())?;
                let (mut truth, mut cause) = (Some(!connective.decisive()), None);
                for &operand in operands {
                    let mut step = || self.evaluate(operand, depth + 1, point, evaluation, budget);
                    match if depth % 32 == 31 { deep(step) } else { step() }? {
                        Some(own) if own == connective.decisive() => {
                            (truth, cause) = (Some(own), Some(operand));
                            break;
                        }
                        None if !self.subformulas[operand].is_hint => truth = None,
                        _ => {}
                    }
                }
                (truth, cause)
            }
        };
        evaluation.values[number] =
            Value { evaluation: evaluation.number, explained: 0, point: Prefix::of(point), truth, cause };
        Ok(truth)
    }

    /// The signs that an atom's polynomial can have above the point, as far as they matter to the relation.
    #[inline]
    fn possible(&self, product: &Product, relation: Signs, point: &mut Point, budget: &Budget) -> Result<Signs> {
        let mut possible = Signs::of(product.sign);
        let only_zero_matters = relation.contains(-1) == relation.contains(1);
        for &(id, exponent) in &product.factors {
            let signs = match self.store.level(id) < point.len() {
                false => Signs::ALL,
                true if only_zero_matters || exponent % 2 == 0 => Signs::of((!point.vanishes(id, budget)?).into()),
                true => Signs::of(point.sign(id, budget)?),
            };
            if signs == Signs::EQUAL {
                return Ok(signs);
            }
            possible = possible.times(signs.power(exponent));
        }
        Ok(possible)
    }

    /// What gave the latest evaluation its truth.
    pub fn explain(
        &self,
        point: &mut Point,
        evaluation: &mut Evaluation,
        origins: &Origins,
        budget: &Budget,
    ) -> Result<Needs> {
        let (mut pending, mut factors, mut needs) = (vec![self.root], Vec::new(), Needs::new());
        while let Some(number) = pending.pop() {
            budget.spend(30)?;
            let value = &mut evaluation.values[number];
            let is_explained = std::mem::replace(&mut value.explained, evaluation.number) == evaluation.number;
            match (&self.subformulas[number].kind, value.cause) {
                _ if is_explained => {}
                (Kind::Join(..), Some(cause)) => pending.push(cause),
                (Kind::Join(_, operands), None) => {
                    pending.extend(operands.iter().filter(|&&operand| !self.subformulas[operand].is_hint))
                }
                (Kind::System(system, _), _) => {
                    let known = system.levels().partition_point(|&level| level < point.len());
                    let sheet = point.sheet(system, known - 1, budget)?;
                    sheet.needs.iter().for_each(|&(id, _)| origins.note(id, Origin::Ideal, self.store));
                    needs.extend(&sheet.needs);
                }
                (Kind::Atom(product, signs), _) => self.explain_atom(product, *signs, &mut factors, point, budget)?,
            }
        }
        needs.extend(factors.into_iter().map(|id| (id, Invariant::Sign)));
        Ok(needs)
    }

    fn explain_atom(
        &self,
        product: &Product,
        relation: Signs,
        factors: &mut Vec<Id>,
        point: &mut Point,
        budget: &Budget,
    ) -> Result<()> {
        let level = point.len();
        let known = product.factors.iter().filter(|factor| self.store.level(factor.0) < level);
        for &(id, _) in known.clone() {
            if point.vanishes(id, budget)? {
                factors.push(id);
                return Ok(());
            }
        }
        // Even powers can only turn the value into zero, which may make no difference.
        let zero_matters =
            relation.decided_by(self.possible(product, relation, point, budget)?.or(Signs::EQUAL)).is_none();
        factors.extend(known.filter(|factor| zero_matters || factor.1 % 2 == 1).map(|factor| factor.0));
        Ok(())
    }
}
