//! A quantifier-free formula in negation normal form, with each polynomial and each subformula held once.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Connective, Expr, Signs};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::Sparse;

/// Operands come before the gates that use them, so a pass over a circuit is a loop.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Gate {
    Atom(usize, Signs),
    /// The operands are shared, so that a copy of a circuit takes little memory however wide its joins are.
    Join(Connective, Arc<[usize]>),
}

#[derive(Clone)]
pub struct Circuit {
    /// Over the integers, not constant, with no content and a positive leading term.
    pub polys: Vec<Arc<Sparse>>,
    pub gates: Vec<Gate>,
    pub root: usize,
    poly_numbers: FxHashMap<Arc<Sparse>, usize>,
    gate_numbers: FxHashMap<Gate, usize>,
}

impl Default for Circuit {
    fn default() -> Self {
        let gates = vec![Gate::Join(Connective::Or, Arc::new([])), Gate::Join(Connective::And, Arc::new([]))];
        let gate_numbers = gates.iter().cloned().zip(0..).collect();
        Self { polys: Vec::new(), gates, root: Self::constant(true), poly_numbers: FxHashMap::default(), gate_numbers }
    }
}

impl Circuit {
    pub fn constant(truth: bool) -> usize {
        truth.into()
    }

    pub fn of_constant(truth: bool) -> Self {
        Self { root: Self::constant(truth), ..Self::default() }
    }

    pub fn as_constant(&self) -> Option<bool> {
        [false, true].into_iter().find(|&truth| self.root == Self::constant(truth))
    }

    fn add(&mut self, gate: Gate) -> usize {
        *self.gate_numbers.entry(gate).or_insert_with_key(|gate| {
            self.gates.push(gate.clone());
            self.gates.len() - 1
        })
    }

    pub fn atom(&mut self, poly: &Sparse, signs: Signs, budget: &Budget) -> Result<usize> {
        let (poly, sign) = poly.normalised(budget)?;
        if poly.as_constant().is_some() {
            return Ok(Self::constant(signs.contains(sign)));
        }
        let number = self.number(Arc::new(poly));
        Ok(self.relation(number, signs.times(Signs::of(sign))))
    }

    fn number(&mut self, poly: Arc<Sparse>) -> usize {
        *self.poly_numbers.entry(poly).or_insert_with_key(|poly| {
            self.polys.push(poly.clone());
            self.polys.len() - 1
        })
    }

    pub fn relation(&mut self, poly: usize, signs: Signs) -> usize {
        signs.decided_by(Signs::ALL).map_or_else(|| self.add(Gate::Atom(poly, signs)), Self::constant)
    }

    /// Atoms on one polynomial become one, so `f >= 0 and f <= 0` is an equation.
    pub fn join(&mut self, connective: Connective, operands: &[usize]) -> usize {
        let (mut relations, mut rest) = (BTreeMap::new(), Vec::new());
        let merge = if connective == Connective::And { Signs::and } else { Signs::or };
        for operand in operands.iter().flat_map(|operand| self.operands(operand, connective)) {
            match self.gates[*operand] {
                Gate::Atom(poly, signs) => {
                    relations.entry(poly).and_modify(|all| *all = merge(*all, signs)).or_insert(signs);
                }
                Gate::Join(..) => rest.push(*operand),
            }
        }
        rest.extend(relations.into_iter().map(|(poly, signs)| self.relation(poly, signs)));
        rest.sort_unstable();
        rest.dedup();
        match rest[..] {
            _ if rest.contains(&Self::constant(connective.decisive())) => Self::constant(connective.decisive()),
            [only] => only,
            _ => self.add(Gate::Join(connective, rest.into())),
        }
    }

    /// Makes the formula hold only where these atoms do too.
    pub fn conjoin(&mut self, atoms: &[(Sparse, Signs)], budget: &Budget) -> Result<()> {
        let mut operands = vec![self.root];
        for (poly, signs) in atoms {
            operands.push(self.atom(poly, *signs, budget)?);
        }
        self.root = self.join(Connective::And, &operands);
        Ok(())
    }

    /// The operands of a gate, seen as a join with this connective.
    pub fn operands<'a>(&'a self, gate: &'a usize, connective: Connective) -> &'a [usize] {
        match &self.gates[*gate] {
            Gate::Join(own, operands) if *own == connective => operands,
            _ => std::slice::from_ref(gate),
        }
    }

    /// The atoms among the operands of the root.
    pub fn top_atoms(&self, connective: Connective) -> impl Iterator<Item = (usize, Signs)> {
        self.operands(&self.root, connective).iter().filter_map(|&gate| match self.gates[gate] {
            Gate::Atom(poly, signs) => Some((poly, signs)),
            Gate::Join(..) => None,
        })
    }

    /// The gates that the root depends on, ascending.
    pub fn live_gates(&self) -> Vec<usize> {
        let mut is_live = vec![false; self.root + 1];
        is_live[self.root] = true;
        for gate in (0..=self.root).rev() {
            if let (true, Gate::Join(_, operands)) = (is_live[gate], &self.gates[gate]) {
                operands.iter().for_each(|&operand| is_live[operand] = true);
            }
        }
        (0..=self.root).filter(|&gate| is_live[gate]).collect()
    }

    pub fn live_atoms(&self) -> impl Iterator<Item = (&Sparse, Signs)> {
        self.live_gates().into_iter().filter_map(|gate| match self.gates[gate] {
            Gate::Atom(poly, signs) => Some((&*self.polys[poly], signs)),
            Gate::Join(..) => None,
        })
    }

    /// Those that the root depends on, ascending.
    pub fn variables(&self) -> Vec<usize> {
        self.variables_under(&[self.root])
    }

    /// Those that any of these gates depends on, ascending.
    pub fn variables_under(&self, gates: &[usize]) -> Vec<usize> {
        let (mut pending, mut seen, mut variables) = (gates.to_vec(), FxHashSet::default(), FxHashSet::default());
        while let Some(gate) = pending.pop() {
            match &self.gates[gate] {
                _ if !seen.insert(gate) => {}
                Gate::Atom(poly, _) => {
                    let powers = self.polys[*poly].terms().iter().flat_map(|term| &term.0);
                    variables.extend(powers.map(|power| power.0 as usize));
                }
                Gate::Join(_, operands) => pending.extend(operands.iter()),
            }
        }
        let mut variables = Vec::from_iter(variables);
        variables.sort_unstable();
        variables
    }

    pub fn as_atom(&self, gate: usize) -> Option<(&Sparse, Signs)> {
        if let Gate::Atom(poly, signs) = self.gates[gate] { Some((&self.polys[poly], signs)) } else { None }
    }

    /// The join of some gates as a circuit of its own. It takes work in proportion to what it holds.
    pub fn extract(&self, connective: Connective, operands: &[usize], budget: &Budget) -> Result<Self> {
        let (mut pending, mut live) = (operands.to_vec(), BTreeSet::new());
        while let Some(gate) = pending.pop() {
            budget.spend(50)?;
            if let (true, Gate::Join(_, inner)) = (live.insert(gate), &self.gates[gate]) {
                pending.extend(inner.iter());
            }
        }
        let (mut part, mut images) = (Self::default(), FxHashMap::default());
        for gate in live {
            budget.spend(300)?;
            let image = match &self.gates[gate] {
                Gate::Atom(poly, signs) => Gate::Atom(part.number(self.polys[*poly].clone()), *signs),
                Gate::Join(own, inner) => Gate::Join(*own, inner.iter().map(|operand| images[operand]).collect()),
            };
            images.insert(gate, part.add(image));
        }
        part.root = part.join(connective, &operands.iter().map(|operand| images[operand]).collect::<Vec<_>>());
        Ok(part)
    }

    pub fn negation(&self, budget: &Budget) -> Result<Self> {
        let (mut negation, mut images) = (Self::default(), vec![0; self.root + 1]);
        for gate in self.live_gates() {
            budget.spend(300)?;
            images[gate] = match &self.gates[gate] {
                Gate::Atom(poly, signs) => {
                    let number = negation.number(self.polys[*poly].clone());
                    negation.relation(number, signs.complement())
                }
                Gate::Join(connective, operands) => {
                    negation.join(connective.dual(), &operands.iter().map(|&i| images[i]).collect::<Vec<_>>())
                }
            };
        }
        negation.root = images[self.root];
        Ok(negation)
    }

    /// Puts each value in the place of its variable. No value may have one of those variables.
    pub fn substitute(&mut self, values: &FxHashMap<usize, Sparse>, budget: &Budget) -> Result<()> {
        self.map_atoms(budget, |circuit, poly, signs| match circuit.polys[poly].with_values(values, budget)? {
            Some(image) => circuit.atom(&image, signs, budget),
            None => Ok(circuit.relation(poly, signs)),
        })
    }

    pub fn to_expr(&self) -> Result<Expr> {
        let mut exprs = vec![Expr::constant(true); self.root + 1];
        for gate in self.live_gates() {
            exprs[gate] = match &self.gates[gate] {
                Gate::Atom(poly, signs) => Expr::atom(Sparse::clone(&self.polys[*poly]), *signs),
                Gate::Join(connective, operands) => {
                    Expr::join(*connective, operands.iter().map(|&i| exprs[i].clone()).collect())?
                }
            };
        }
        Ok(exprs.swap_remove(self.root))
    }

    /// Rebuilds the formula with the gate that `replace` gives for each atom.
    pub fn map_atoms(
        &mut self,
        budget: &Budget,
        mut replace: impl FnMut(&mut Self, usize, Signs) -> Result<usize>,
    ) -> Result<()> {
        let mut images = vec![0; self.root + 1];
        for gate in self.live_gates() {
            budget.spend(300)?;
            images[gate] = match &self.gates[gate] {
                &Gate::Atom(poly, signs) => replace(self, poly, signs)?,
                Gate::Join(connective, operands) => {
                    budget.spend(100 * operands.len())?;
                    self.join(*connective, &operands.iter().map(|&operand| images[operand]).collect::<Vec<_>>())
                }
            };
        }
        self.root = images[self.root];
        Ok(())
    }
}
