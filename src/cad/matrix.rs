//! A quantifier-free formula over factored polynomials, and its truth at a point that may lack its upper coordinates.

use std::sync::Arc;

use super::{Origin, Origins};
use crate::budget::{Budget, deep};
use crate::error::Result;
use crate::formula::{Circuit, Connective, Gate, Signs};
use crate::poly::ideal::System;
use crate::poly::{Id, Product, Rank, Store};
use crate::real::{Invariant, Needs, Point, Standing};

#[derive(Clone)]
pub(super) enum Kind {
    /// Has this truth on the solutions of the system, and the other off them.
    System(Arc<System>, bool),
    Atom(Product, Signs),
    /// The operands are sorted so that the cheapest explanation comes first.
    Join(Connective, Vec<usize>),
}

#[derive(Clone)]
pub(super) struct Part {
    pub kind: Kind,
    /// The number of coordinates before which nothing is known of it, and after which all is.
    first: usize,
    last: usize,
    rank: Rank,
    /// Follows from the other operands of its join, and so is only of use to settle that join early.
    is_hint: bool,
    /// If it stands for solved equations: the lowest level that they fix.
    fixes: Option<usize>,
}

#[derive(Clone)]
pub struct Matrix<'s> {
    pub store: &'s Store,
    pub(super) parts: Vec<Part>,
    pub(super) root: usize,
    /// Equations to prefer as explanations.
    preferred: Vec<Vec<Id>>,
    pub(super) systems: Vec<Arc<System>>,
}

/// What an evaluation found for one part.
#[derive(Clone, Copy, Default)]
struct Value {
    /// The number of that evaluation, from 1.
    evaluation: u64,
    truth: Option<bool>,
    /// The operand that settled it.
    cause: Option<usize>,
}

/// The values of the parts in the latest evaluation.
#[derive(Clone, Default)]
pub struct Evaluation {
    values: Vec<Value>,
    number: u64,
}

impl<'s> Matrix<'s> {
    /// `order` lists the variables, lowest first. It must have all that the circuit depends on.
    pub fn new(circuit: &Circuit, order: &[usize], store: &'s Store, budget: &Budget) -> Result<Self> {
        let mut matrix = Self { store, parts: Vec::new(), root: 0, preferred: Vec::new(), systems: Vec::new() };
        let levels = Self::levels(order);
        let mut numbers = vec![0; circuit.root + 1];
        for gate in circuit.live_gates() {
            budget.spend(1000)?;
            numbers[gate] = matrix.parts.len();
            let kind = match &circuit.gates[gate] {
                Gate::Atom(poly, signs) => {
                    Kind::Atom(store.factor(&circuit.polys[*poly].to_dense(&levels, budget)?, budget)?.clone(), *signs)
                }
                Gate::Join(connective, operands) => {
                    Kind::Join(*connective, operands.iter().map(|&operand| numbers[operand]).collect())
                }
            };
            matrix.push(kind);
        }
        matrix.root = numbers[circuit.root];
        matrix.arrange();
        Ok(matrix)
    }

    /// Says that all the products vanish.
    pub(super) fn equations(products: &[&Product], store: &'s Store) -> Self {
        let mut matrix = Self { store, parts: Vec::new(), root: 0, preferred: Vec::new(), systems: Vec::new() };
        let nonzero = products.iter().filter(|product| product.sign != 0);
        let atoms = nonzero.map(|&product| matrix.push(Kind::Atom(product.clone(), Signs::EQUAL))).collect();
        matrix.root = matrix.push(Kind::Join(Connective::And, atoms));
        matrix.arrange();
        matrix
    }

    /// The level of each variable in an order.
    pub fn levels(order: &[usize]) -> Vec<usize> {
        let mut levels = vec![0; order.iter().max().map_or(0, |highest| highest + 1)];
        order.iter().enumerate().for_each(|(level, &variable)| levels[variable] = level);
        levels
    }

    fn push(&mut self, kind: Kind) -> usize {
        let (mut first, mut last, mut rank) = (0, 0, Rank::default());
        if let Kind::Atom(product, _) = &kind
            && let (Some(lowest), Some(highest)) = (product.ids().next(), product.ids().last())
        {
            (first, last, rank) =
                (self.store.level(lowest) + 1, self.store.level(highest) + 1, *self.store.rank(highest));
            rank.degree =
                product.ids().filter(|&id| self.store.level(id) + 1 == last).map(|id| self.store.rank(id).degree).sum();
        }
        self.parts.push(Part { kind, first, last, rank, is_hint: false, fixes: None });
        self.parts.len() - 1
    }

    /// Adds to a join an atom that its other operands imply (for `and`) or that implies one of them (for `or`).
    pub(super) fn add_hint(&mut self, join: usize, factors: &[Id], signs: Signs) {
        let hint = self.add_atom(factors, signs);
        self.parts[hint].is_hint = true;
        if let Kind::Join(_, operands) = &mut self.parts[join].kind {
            operands.push(hint);
        }
    }

    pub(super) fn connective(&self, join: usize) -> Connective {
        if let Kind::Join(connective, _) = self.parts[join].kind { connective } else { Connective::And }
    }

    /// The equations among a conjunction's operands, or the inequations among a disjunction's, with their factors.
    pub(super) fn equations_of(&self, join: usize) -> impl Iterator<Item = (usize, Vec<Id>)> {
        let relation = if self.connective(join) == Connective::And { Signs::EQUAL } else { Signs::UNEQUAL };
        let operands = if let Kind::Join(_, operands) = &self.parts[join].kind { &operands[..] } else { &[] };
        operands.iter().filter_map(move |&operand| match &self.parts[operand].kind {
            Kind::Atom(product, signs) if *signs == relation => Some((operand, product.ids().collect())),
            _ => None,
        })
    }

    /// The factors must be sorted by rank.
    pub(super) fn add_atom(&mut self, factors: &[Id], signs: Signs) -> usize {
        self.push(Kind::Atom(Product { sign: 1, factors: factors.iter().map(|&id| (id, 1)).collect() }, signs))
    }

    pub(super) fn add_join(&mut self, connective: Connective, operands: Vec<usize>) -> usize {
        let join = self.push(Kind::Join(connective, operands));
        self.arrange_join(join);
        join
    }

    pub(super) fn add_system(&mut self, system: Arc<System>, truth: bool) -> usize {
        if system.is_empty() {
            return self.add_join(if truth { Connective::Or } else { Connective::And }, Vec::new());
        }
        let (lowest, highest) = (system.levels()[0], system.levels()[system.levels().len() - 1]);
        self.systems.push(system.clone());
        let kind = Kind::System(system, truth);
        self.parts.push(Part {
            kind,
            first: lowest + 1,
            last: highest + 1,
            rank: Rank::default(),
            is_hint: false,
            fixes: Some(lowest),
        });
        self.parts.len() - 1
    }

    /// Puts a part that fixes the levels from `level` on in the place of some equations.
    pub(super) fn replace_operands(&mut self, join: usize, equations: &[usize], part: usize, level: usize) {
        self.parts[part].fixes = Some(level);
        if let Kind::Join(_, operands) = &mut self.parts[join].kind {
            operands.retain(|operand| !equations.contains(operand));
            operands.push(part);
        }
        self.arrange_join(join);
    }

    /// Makes these equations the first explanations of their levels.
    pub fn prefer(&mut self, equations: Vec<Vec<Id>>) {
        self.preferred = equations;
        self.arrange();
    }

    pub(super) fn arrange(&mut self) {
        (0..self.parts.len()).for_each(|number| self.arrange_join(number));
    }

    /// Lower levels explain more. Within a level, an equation that fails does so on all but its sections.
    fn arrange_join(&mut self, number: usize) {
        let Kind::Join(connective, operands) = &self.parts[number].kind else { return };
        let (connective, mut operands) = (*connective, operands.clone());
        let constraint = if connective == Connective::And { Signs::EQUAL } else { Signs::UNEQUAL };
        operands.sort_by_cached_key(|&operand| {
            let part = &self.parts[operand];
            match (&part.kind, part.fixes) {
                (_, Some(level)) => (level + 1, 0, Rank::default()),
                (Kind::Atom(product, signs), _) if *signs == constraint => {
                    let is_preferred = self.preferred.iter().any(|ids| product.ids().eq(ids.iter().copied()));
                    (part.last, u8::from(!is_preferred), part.rank)
                }
                (Kind::Atom(..), _) => (part.last, 2, part.rank),
                _ => (part.last, 3, part.rank),
            }
        });
        let parts = operands.iter().map(|&operand| &self.parts[operand]);
        let first = parts.clone().map(|part| part.first).min().unwrap_or(0);
        let last = parts.clone().map(|part| part.last).max().unwrap_or(0);
        let rank = parts.map(|part| part.rank).max().unwrap_or_default();
        self.parts[number] = Part { kind: Kind::Join(connective, operands), first, last, rank, ..self.parts[number] };
    }

    /// The factors of the atoms, noted as input.
    pub fn factors(&self, origins: &Origins) -> Vec<Id> {
        let atoms = self.parts.iter().filter(|part| !part.is_hint);
        let mut ids: Vec<Id> = atoms
            .flat_map(|part| if let Kind::Atom(product, _) = &part.kind { product.ids().collect() } else { Vec::new() })
            .collect();
        self.store.sort(&mut ids);
        ids.iter().for_each(|&id| origins.note(id, Origin::Input, self.store));
        ids
    }

    /// The factors of one level in equations and inequations, hints included.
    pub(super) fn equation_factors(&self, level: usize) -> impl Iterator<Item = Id> {
        let products = self.parts.iter().filter_map(|part| match &part.kind {
            Kind::Atom(product, Signs::EQUAL | Signs::UNEQUAL) => Some(product),
            _ => None,
        });
        products.flat_map(Product::ids).filter(move |&id| self.store.level(id) == level)
    }

    /// The truth on the whole cylinder above the point, if the signs known so far settle it.
    pub fn truth(&self, point: &mut Point, evaluation: &mut Evaluation, budget: &Budget) -> Result<Option<bool>> {
        evaluation.values.resize(self.parts.len(), Value::default());
        evaluation.number += 1;
        self.evaluate(self.root, 0, point, evaluation, budget)
    }

    fn evaluate(
        &self,
        number: usize,
        depth: usize,
        point: &mut Point,
        evaluation: &mut Evaluation,
        budget: &Budget,
    ) -> Result<Option<bool>> {
        let part = &self.parts[number];
        if part.first > point.len() {
            return Ok(None);
        }
        if evaluation.values[number].evaluation == evaluation.number {
            return Ok(evaluation.values[number].truth);
        }
        let (truth, cause) = match &part.kind {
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
                        None if !self.parts[operand].is_hint => truth = None,
                        _ => {}
                    }
                }
                (truth, cause)
            }
        };
        evaluation.values[number] = Value { evaluation: evaluation.number, truth, cause };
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
            // Taking the value marks a shared part as explained.
            let value = std::mem::take(&mut evaluation.values[number]);
            match (&self.parts[number].kind, value.cause) {
                _ if value.evaluation == 0 => {}
                (Kind::Join(..), Some(cause)) => pending.push(cause),
                (Kind::Join(_, operands), None) => {
                    pending.extend(operands.iter().filter(|&&operand| !self.parts[operand].is_hint))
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
