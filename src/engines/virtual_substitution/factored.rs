//! Formulas without quantifiers or negations, over irreducible factors.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::budget::{Budget, deep};
use crate::error::Result;
use crate::formula::{Circuit, Connective, Expr, Gate, Levels, Signs};
use crate::poly::{Id, Poly, Product, Sparse, Store};

/// Deeper input is left to the decomposition, which does not walk a formula as a tree.
const MAX_DEPTH: usize = 100;

/// Distinct, and sorted by number.
pub type Factors = SmallVec<[Id; 2]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Factored {
    /// The sign of a product. An equation or an inequation has one factor.
    Atom(Factors, Signs),
    /// No operand has the same connective. With none it is a constant.
    Join(Connective, Arc<[Factored]>),
}

impl Factored {
    pub fn constant(truth: bool) -> Self {
        Self::Join(if truth { Connective::And } else { Connective::Or }, Arc::new([]))
    }

    pub fn as_constant(&self) -> Option<bool> {
        match self {
            Self::Join(connective, operands) if operands.is_empty() => Some(!connective.decisive()),
            _ => None,
        }
    }

    pub fn as_equation(&self) -> Option<Id> {
        if let Self::Atom(factors, Signs::EQUAL) = self { Some(factors[0]) } else { None }
    }

    pub fn join(connective: Connective, operands: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for operand in operands {
            if operand.as_constant() == Some(connective.decisive()) {
                return operand;
            }
            flat.extend_from_slice(operand.operands(connective));
        }
        flat.sort_unstable();
        flat.dedup();
        if flat.len() == 1 { flat.swap_remove(0) } else { Self::Join(connective, flat.into()) }
    }

    pub fn all(operands: impl IntoIterator<Item = Self>) -> Self {
        Self::join(Connective::And, operands)
    }

    pub fn any(operands: impl IntoIterator<Item = Self>) -> Self {
        Self::join(Connective::Or, operands)
    }

    /// Its operands, seen as a join with this connective.
    pub fn operands(&self, connective: Connective) -> &[Self] {
        match self {
            Self::Join(own, operands) if *own == connective => operands,
            _ => std::slice::from_ref(self),
        }
    }

    /// On the product of distinct factors.
    pub fn relation(mut factors: Factors, signs: Signs) -> Self {
        let possible = if factors.is_empty() { Signs::GREATER } else { Signs::ALL };
        if let Some(truth) = signs.decided_by(possible) {
            return Self::constant(truth);
        }
        let each = factors.iter().map(|&id| Self::Atom(smallvec::smallvec![id], signs));
        match signs {
            Signs::EQUAL => Self::any(each),
            Signs::UNEQUAL => Self::all(each),
            _ => {
                factors.sort_unstable();
                Self::Atom(factors, signs)
            }
        }
    }

    /// An even power matters only by being zero. A factor may be listed more than once.
    pub fn of_product(product: &Product, signs: Signs) -> Self {
        if product.sign == 0 {
            return Self::constant(signs.contains(0));
        }
        let (signs, mut powers) = (signs.times(Signs::of(product.sign)), product.factors.clone());
        powers.sort_unstable();
        let (mut odd, mut even) = (Factors::new(), Factors::new());
        for run in powers.chunk_by(|a, b| a.0 == b.0) {
            let (id, exponent) = (run[0].0, run.iter().map(|&(_, exponent)| exponent).sum::<u32>());
            if exponent % 2 == 1 { odd.push(id) } else { even.push(id) }
        }
        match signs.contains(0) {
            true => Self::any([Self::relation(odd, signs), Self::relation(even, Signs::EQUAL)]),
            false => Self::all([Self::relation(odd, signs), Self::relation(even, Signs::UNEQUAL)]),
        }
    }

    pub fn negated(&self) -> Result<Self> {
        match self {
            Self::Atom(factors, signs) => Ok(Self::Atom(factors.clone(), signs.complement())),
            Self::Join(connective, operands) => {
                let negations = deep(|| operands.iter().map(Self::negated).collect::<Result<Vec<_>>>())?;
                Ok(Self::join(connective.dual(), negations))
            }
        }
    }

    /// As written out.
    pub fn atoms(&self) -> impl Iterator<Item = (&Factors, Signs)> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            loop {
                match pending.pop()? {
                    Self::Atom(factors, signs) => return Some((factors, *signs)),
                    Self::Join(_, operands) => pending.extend(operands.iter()),
                }
            }
        })
    }

    pub fn map_atoms(&self, replace: &mut impl FnMut(&Factors, Signs) -> Result<Self>) -> Result<Self> {
        let (connective, operands) = match self {
            Self::Atom(factors, signs) => return replace(factors, *signs),
            Self::Join(connective, operands) => (*connective, operands),
        };
        let mut images = Vec::new();
        for operand in operands.iter() {
            let image = deep(|| operand.map_atoms(replace))?;
            if image.as_constant() == Some(connective.decisive()) {
                return Ok(image);
            }
            images.push(image);
        }
        Ok(Self::join(connective, images))
    }
}

/// Makes and reads formulas. A variable is a level of the store.
#[derive(Clone, Copy)]
pub struct Algebra<'a> {
    pub store: &'a Store,
    pub budget: &'a Budget,
}

impl Algebra<'_> {
    pub fn atom(self, poly: &Poly, signs: Signs) -> Result<Factored> {
        if let Some(value) = poly.as_constant() {
            return Ok(Factored::constant(signs.contains(crate::arith::integer::sign(value))));
        }
        self.budget.spend(1000 + 100 * poly.term_count())?;
        Ok(Factored::of_product(self.store.factor(poly, self.budget)?, signs))
    }

    pub fn expand(self, factors: &[Id]) -> Result<Poly> {
        factors.iter().try_fold(Poly::constant(1), |product, &id| product.mul(self.store.poly(id), self.budget))
    }

    /// The variables, ascending.
    pub fn variables(self, formula: &Factored) -> Result<Vec<usize>> {
        let mut variables: Vec<usize> =
            self.factors(formula)?.into_iter().flat_map(|id| self.store.poly(id).variables()).collect();
        variables.sort_unstable();
        variables.dedup();
        Ok(variables)
    }

    /// The distinct factors of all atoms.
    pub fn factors(self, formula: &Factored) -> Result<Vec<Id>> {
        let mut ids = Vec::new();
        for (factors, _) in formula.atoms() {
            self.budget.spend(50)?;
            ids.extend_from_slice(factors);
        }
        ids.sort_unstable();
        ids.dedup();
        self.budget.spend(ids.iter().map(|&id| 100 + 20 * self.store.rank(id).terms as usize).sum())?;
        Ok(ids)
    }

    /// `order` has the circuit's variable of each level. `None` if it is too deep.
    pub fn read(self, circuit: &Circuit, order: &[usize]) -> Result<Option<Factored>> {
        let (levels, count) = (Levels::of(order), circuit.root + 1);
        let (mut formulas, mut depths, mut sizes) =
            (vec![Factored::constant(true); count], vec![0; count], vec![1usize; count]);
        for gate in circuit.live_gates() {
            formulas[gate] = match &circuit.gates[gate] {
                Gate::Atom(poly, signs) => self.atom(&levels.dense(&circuit.polys[*poly], self.budget)?, *signs)?,
                Gate::Join(connective, operands) => {
                    depths[gate] = 1 + operands.iter().map(|&operand| depths[operand]).max().unwrap_or(0);
                    if depths[gate] > MAX_DEPTH {
                        return Ok(None);
                    }
                    // Shared parts will be walked each time that they occur.
                    sizes[gate] = operands.iter().fold(1, |size, &operand| sizes[operand].saturating_add(size));
                    self.budget.spend(sizes[gate].saturating_mul(200))?;
                    Factored::join(*connective, operands.iter().map(|&operand| formulas[operand].clone()))
                }
            };
        }
        Ok(Some(formulas.swap_remove(circuit.root)))
    }

    /// With variable `names[level]` for each level. Simple operands come first.
    pub fn write(self, formula: &Factored, names: &[usize]) -> Result<Expr> {
        match formula {
            Factored::Atom(factors, signs) => {
                self.budget.spend(2000)?;
                let (poly, sign) =
                    Sparse::from_dense(&self.expand(factors)?, names, self.budget)?.normalised(self.budget)?;
                Ok(Expr::atom(poly, signs.times(Signs::of(sign))))
            }
            Factored::Join(connective, operands) => {
                let mut operands: Vec<&Factored> = operands.iter().collect();
                operands.sort_by_cached_key(|operand| self.size(operand));
                let parts = operands.into_iter().map(|operand| deep(|| self.write(operand, names)));
                Expr::join(*connective, parts.collect::<Result<_>>()?)
            }
        }
    }

    /// The number of atoms, and then of terms and degrees.
    pub fn size(self, formula: &Factored) -> (usize, u32) {
        let ranks = formula.atoms().flat_map(|(factors, _)| factors).map(|&id| self.store.rank(id));
        (formula.atoms().count(), ranks.map(|rank| rank.terms + rank.total_degree).sum())
    }
}
