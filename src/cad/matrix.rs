//! A quantifier-free formula over factored polynomials.

use std::sync::Arc;

use super::{Origin, Origins};
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::{Circuit, Connective, Gate, Levels, Signs};
use crate::poly::ideal::System;
use crate::poly::{Id, Product, Rank, Store};

#[derive(Clone)]
pub(super) enum Kind {
    /// Has this truth on the solutions of the system, and the other off them.
    System(Arc<System>, bool),
    Atom(Product, Signs),
    /// The operands are sorted so that the cheapest explanation comes first.
    Join(Connective, Vec<usize>),
}

#[derive(Clone)]
pub(super) struct Subformula {
    pub kind: Kind,
    /// The number of coordinates before which nothing is known of it, and after which all is.
    pub first: usize,
    last: usize,
    rank: Rank,
    /// Follows from the other operands of its join, and so is only of use to settle that join early.
    pub is_hint: bool,
    /// If it stands for solved equations: the lowest level that they fix.
    fixes: Option<usize>,
}

#[derive(Clone)]
pub struct Matrix<'s> {
    pub store: &'s Store,
    pub(super) subformulas: Vec<Subformula>,
    pub(super) root: usize,
    /// Equations to prefer as explanations.
    preferred: Vec<Vec<Id>>,
    pub(super) systems: Vec<Arc<System>>,
    /// For each level, the operands of a wide root whose truth a coordinate there can settle.
    pub(super) changeable: Option<Vec<Vec<usize>>>,
}

impl<'s> Matrix<'s> {
    /// `order` lists the variables, lowest first. It must have all that the circuit depends on.
    pub fn new(circuit: &Circuit, order: &[usize], store: &'s Store, budget: &Budget) -> Result<Self> {
        let mut matrix = Self {
            store,
            subformulas: Vec::new(),
            root: 0,
            preferred: Vec::new(),
            systems: Vec::new(),
            changeable: None,
        };
        let levels = Levels::of(order);
        let mut numbers = vec![0; circuit.root + 1];
        for gate in circuit.live_gates() {
            budget.spend(1000)?;
            numbers[gate] = matrix.subformulas.len();
            let kind = match &circuit.gates[gate] {
                Gate::Atom(poly, signs) => {
                    Kind::Atom(store.factor(&levels.dense(&circuit.polys[*poly], budget)?, budget)?.clone(), *signs)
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
        let mut matrix = Self {
            store,
            subformulas: Vec::new(),
            root: 0,
            preferred: Vec::new(),
            systems: Vec::new(),
            changeable: None,
        };
        let nonzero = products.iter().filter(|product| product.sign != 0);
        let atoms = nonzero.map(|&product| matrix.push(Kind::Atom(product.clone(), Signs::EQUAL))).collect();
        matrix.root = matrix.push(Kind::Join(Connective::And, atoms));
        matrix.arrange();
        matrix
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
        self.subformulas.push(Subformula { kind, first, last, rank, is_hint: false, fixes: None });
        self.subformulas.len() - 1
    }

    /// Adds to a join an atom that its other operands imply (for `and`) or that implies one of them (for `or`).
    pub(super) fn add_hint(&mut self, join: usize, factors: &[Id], signs: Signs) {
        let hint = self.add_atom(factors, signs);
        self.subformulas[hint].is_hint = true;
        if let Kind::Join(_, operands) = &mut self.subformulas[join].kind {
            operands.push(hint);
        }
    }

    pub(super) fn connective(&self, join: usize) -> Connective {
        if let Kind::Join(connective, _) = self.subformulas[join].kind { connective } else { Connective::And }
    }

    /// The equations among a conjunction's operands, or the inequations among a disjunction's, with their factors.
    pub(super) fn equations_of(&self, join: usize) -> impl Iterator<Item = (usize, Vec<Id>)> {
        let relation = if self.connective(join) == Connective::And { Signs::EQUAL } else { Signs::UNEQUAL };
        let operands = if let Kind::Join(_, operands) = &self.subformulas[join].kind { &operands[..] } else { &[] };
        operands.iter().filter_map(move |&operand| match &self.subformulas[operand].kind {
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
        self.subformulas.push(Subformula {
            kind,
            first: lowest + 1,
            last: highest + 1,
            rank: Rank::default(),
            is_hint: false,
            fixes: Some(lowest),
        });
        self.subformulas.len() - 1
    }

    /// Puts a subformula that fixes the levels from `level` on in the place of some equations.
    pub(super) fn replace_operands(&mut self, join: usize, equations: &[usize], subformula: usize, level: usize) {
        self.subformulas[subformula].fixes = Some(level);
        if let Kind::Join(_, operands) = &mut self.subformulas[join].kind {
            operands.retain(|operand| !equations.contains(operand));
            operands.push(subformula);
        }
        self.arrange_join(join);
    }

    /// Makes these equations the first explanations of their levels.
    pub fn prefer(&mut self, equations: Vec<Vec<Id>>) {
        self.preferred = equations;
        self.arrange();
    }

    pub(super) fn arrange(&mut self) {
        (0..self.subformulas.len()).for_each(|number| self.arrange_join(number));
    }

    /// Lower levels explain more. Within a level, an equation that fails does so on all but its sections.
    fn arrange_join(&mut self, number: usize) {
        let Kind::Join(connective, operands) = &self.subformulas[number].kind else { return };
        let (connective, mut operands) = (*connective, operands.clone());
        let constraint = if connective == Connective::And { Signs::EQUAL } else { Signs::UNEQUAL };
        operands.sort_by_cached_key(|&operand| {
            let subformula = &self.subformulas[operand];
            match (&subformula.kind, subformula.fixes) {
                (_, Some(level)) => (level + 1, 0, Rank::default()),
                (Kind::Atom(product, signs), _) if *signs == constraint => {
                    let is_preferred = self.preferred.iter().any(|ids| product.ids().eq(ids.iter().copied()));
                    (subformula.last, u8::from(!is_preferred), subformula.rank)
                }
                (Kind::Atom(..), _) => (subformula.last, 2, subformula.rank),
                _ => (subformula.last, 3, subformula.rank),
            }
        });
        let subformulas = operands.iter().map(|&operand| &self.subformulas[operand]);
        let first = subformulas.clone().map(|subformula| subformula.first).min().unwrap_or(0);
        let last = subformulas.clone().map(|subformula| subformula.last).max().unwrap_or(0);
        let rank = subformulas.map(|subformula| subformula.rank).max().unwrap_or_default();
        self.subformulas[number] =
            Subformula { kind: Kind::Join(connective, operands), first, last, rank, ..self.subformulas[number] };
    }

    /// The factors of the atoms, noted as input.
    pub fn factors(&self, origins: &Origins) -> Vec<Id> {
        let atoms = self.subformulas.iter().filter(|subformula| !subformula.is_hint);
        let mut ids: Vec<Id> =
            atoms
                .flat_map(|subformula| {
                    if let Kind::Atom(product, _) = &subformula.kind { product.ids().collect() } else { Vec::new() }
                })
                .collect();
        self.store.sort(&mut ids);
        ids.iter().for_each(|&id| origins.note(id, Origin::Input, self.store));
        ids
    }

    /// The factors in equations and inequations, hints included.
    pub(super) fn equation_factors(&self) -> impl Iterator<Item = Id> {
        let products = self.subformulas.iter().filter_map(|subformula| match &subformula.kind {
            Kind::Atom(product, Signs::EQUAL | Signs::UNEQUAL) => Some(product),
            _ => None,
        });
        products.flat_map(Product::ids)
    }
}
