//! Local projection: what must hold on a cell below, so that what was found over its sample holds over all of it.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::covering::{Covering, Share};
use super::finding::Support;
use crate::budget::Budget;
use crate::cad::{Origin, Origins};
use crate::error::{Error, Result};
use crate::poly::ideal::System;
use crate::poly::{Derived, Id, Product};
use crate::real::{Invariant, Member, Needs, Point};

/// Keeps the stronger need of each polynomial.
fn tidy(needs: &mut Needs) {
    needs.sort_unstable();
    needs.dedup_by_key(|need| need.0);
}

/// A section that bounds a sector.
#[derive(Clone, Copy)]
struct End {
    position: usize,
    poly: Id,
}

/// One thread's means of projecting.
#[derive(Clone)]
pub(super) struct Projector<'s> {
    pub point: Point<'s>,
    systems: &'s [Arc<System>],
    origins: &'s Origins,
    /// What this thread has derived and noted.
    derived: FxHashMap<Derived, &'s Product>,
}

impl<'s> Projector<'s> {
    pub fn new(point: Point<'s>, systems: &'s [Arc<System>], origins: &'s Origins) -> Self {
        Self { point, systems, origins, derived: FxHashMap::default() }
    }

    fn derive_all(&mut self, list: &[Derived], budget: &Budget) -> Result<()> {
        let new: Vec<Derived> = list.iter().filter(|derived| !self.derived.contains_key(derived)).copied().collect();
        if !new.is_empty() {
            self.derived.extend(new.iter().copied().zip(self.origins.derive(&new, self.point.store, budget)?));
        }
        Ok(())
    }

    /// Keeps a product's sign: by one factor that vanishes, or else by all. Tells whether it vanishes.
    fn keep_sign(&mut self, product: &Product, needs: &mut Needs, budget: &Budget) -> Result<bool> {
        let zero = self.point.vanishing_factor(product, budget)?;
        needs.extend(product.ids().filter(|&id| zero.is_none_or(|zero| zero == id)).map(|id| (id, Invariant::Sign)));
        Ok(zero.is_some() || product.sign == 0)
    }

    /// Keeps a polynomial's degree, by the signs of its coefficients down to the first that does not vanish.
    fn keep_degree(&mut self, id: Id, needs: &mut Needs, budget: &Budget) -> Result<usize> {
        let coefficients = self.point.store.poly(id).coefficients().iter().enumerate();
        for (exponent, coefficient) in coefficients.rev().filter(|(_, c)| !c.is_zero()) {
            if coefficient.is_nonzero_constant() {
                return Ok(exponent);
            }
            let derived = Derived::Coefficient(id, exponent);
            self.derive_all(&[derived], budget)?;
            if !self.keep_sign(self.derived[&derived], needs, budget)? {
                return Ok(exponent);
            }
        }
        Ok(0)
    }

    /// Keeps a polynomial from zero for small values of its variable, by the signs of its coefficients up to the first that
    /// does not vanish.
    pub fn keep_lowest_term(&mut self, id: Id, needs: &mut Needs, budget: &Budget) -> Result<()> {
        for exponent in 0..=self.point.store.poly(id).degree() {
            let coefficient = self.point.derive(Derived::Coefficient(id, exponent), budget)?;
            if !self.keep_sign(coefficient, needs, budget)? {
                break;
            }
        }
        Ok(())
    }

    /// Keeps a polynomial's order `m` by its definition: every partial derivative of lower order stays zero, and one of
    /// order `m` stays non-zero.
    fn keep_order(&mut self, id: Id, needs: &mut Needs, budget: &Budget) -> Result<()> {
        let store = self.point.store;
        // Each derivative is reached once, by taking variables in descending order.
        let mut vanishing = vec![(store.poly(id).copy(budget)?, store.level(id))];
        while !vanishing.is_empty() {
            let (mut next, mut nonzero) = (Vec::new(), Vec::new());
            for (poly, last) in &vanishing {
                for variable in 0..=*last {
                    let derivative = poly.derivative(variable, budget)?;
                    if derivative.is_zero() {
                        continue;
                    }
                    let list = if self.point.is_zero(&derivative, budget)? { &mut next } else { &mut nonzero };
                    list.push((derivative, variable));
                }
            }
            let simplest = nonzero.iter().min_by_key(|(poly, _)| (poly.variable(), poly.degree(), poly.term_count()));
            for (derivative, _) in simplest.map_or(&next[..], std::slice::from_ref) {
                let product = store.factor(derivative, budget)?;
                product.ids().for_each(|factor| self.origins.note(factor, Origin::Derivative(id), store));
                self.keep_sign(product, needs, budget)?;
            }
            if simplest.is_some() {
                return Ok(());
            }
            vanishing = next;
        }
        Err(Error::internal("every derivative of a polynomial vanishes"))
    }

    /// On a system's solutions, a polynomial keeps its sign if the point keeps its sheet and the polynomial's norm keeps its
    /// order. That spares its resultants with the walls.
    fn through_system(&mut self, needs: &mut Needs, budget: &Budget) -> Result<()> {
        let (store, level) = (self.point.store, self.point.len() - 1);
        for system in self.systems {
            let Some(sheet) = self.point.sheet_at(system, level, budget)? else { continue };
            let mut is_used = false;
            for (id, invariant) in std::mem::take(needs) {
                budget.spend(30 + sheet.needs.len())?;
                let is_replaced = store.level(id) == level
                    && sheet.needs.iter().all(|&(own, _)| own != id)
                    && system.fixes(store.poly(id))
                    && (invariant != Invariant::Order || !self.point.vanishes(id, budget)?);
                is_used |= is_replaced;
                if !is_replaced {
                    needs.push((id, invariant));
                } else if let System::Parametric(parametric) = &**system {
                    let norm = parametric.proper_norm(id, store, budget)?;
                    norm.ids().for_each(|factor| self.origins.note(factor, Origin::Ideal, store));
                    needs.extend(norm.ids().map(|factor| (factor, Invariant::Order)));
                }
            }
            if is_used {
                sheet.needs.iter().for_each(|&(id, _)| self.origins.note(id, Origin::Ideal, store));
                needs.extend(&sheet.needs);
            }
            // The walls of two systems must not answer for each other.
            break;
        }
        Ok(())
    }

    /// Sorts needs at the point. A nullified polynomial is replaced by what keeps it so.
    pub fn support(&mut self, mut needs: Needs, budget: &Budget) -> Result<Support> {
        let (store, level) = (self.point.store, self.point.len() - 1);
        let mut support = Support::default();
        self.through_system(&mut needs, budget)?;
        while let Some((id, invariant)) = needs.pop() {
            budget.spend(30)?;
            if invariant == Invariant::SignOfLinear && store.level(id) == level {
                support.linear.push(id);
            }
            if store.level(id) < level {
                support.lower.push((id, invariant));
            } else if !self.point.vanishes(id, budget)? {
                support.own.push(id);
            } else if invariant == Invariant::SignOfLinear || self.point.degree(id, budget)?.is_some() {
                support.own.push(id);
                support.vanishing = support.vanishing.into_iter().chain([id]).min_by_key(|&id| store.rank(id));
                support.ordered.extend((invariant == Invariant::Order).then_some(id));
            } else {
                self.keep_degree(id, &mut support.lower, budget)?;
                if invariant == Invariant::Order {
                    self.keep_order(id, &mut needs, budget)?;
                }
            }
        }
        support.own.sort_unstable();
        support.own.dedup();
        Ok(support)
    }

    /// The needs under which each piece keeps its finding on its cells, between the given walls. `wall` describes the
    /// section at a position. The point is the one that the covering lies over.
    pub fn project(
        &mut self,
        covering: &Covering,
        shares: &[Share],
        wall: impl Fn(usize) -> Member,
        budget: &Budget,
    ) -> Result<Needs> {
        let sections = &covering.stack.sections;
        // The positions of the lowest and the highest root of each polynomial.
        let mut spans: FxHashMap<Id, (usize, usize)> = FxHashMap::default();
        for (position, section) in sections.iter().enumerate() {
            for member in &section.members {
                let (_, highest) = spans.entry(member.poly).or_insert((position, position));
                *highest = position;
            }
        }
        let (mut needs, mut delineable, mut pairs) = (Needs::new(), Vec::new(), FxHashSet::default());
        for Share { piece, cells } in shares {
            let support = &piece.support;
            budget.spend(100 + 50 * support.own.len() + 10 * support.lower.len())?;
            needs.extend(&support.lower);
            if piece.is_section() {
                // The others keep their signs on the section by resultants with its polynomial alone (McCallum 1999).
                // One that vanishes there keeps its order if it is delineable too (McCallum 2001). Adjacency relies on that too.
                let section = wall(cells.start() / 2).poly;
                delineable.extend(support.ordered.iter().chain([&section]));
                pairs.extend(support.own.iter().map(|&id| (section, id)));
                continue;
            }
            // No root enters the sector if every polynomial is delineable, and none of its roots passes the nearer wall.
            let end_at = |position: usize| End { position, poly: wall(position).poly };
            let low = cells.start().checked_sub(1).map(|cell| end_at(cell / 2));
            let high = Some(cells.end() / 2).filter(|&position| position < sections.len()).map(end_at);
            delineable.extend(&support.own);
            delineable.extend(low.into_iter().chain(high).map(|end| end.poly));
            pairs.extend(low.zip(high).map(|(low, high)| (low.poly, high.poly)));
            for (&id, &(lowest, highest)) in support.own.iter().filter_map(|id| spans.get_key_value(id)) {
                pairs.extend(low.filter(|low| lowest <= low.position).map(|low| (low.poly, id)));
                pairs.extend(high.filter(|high| highest >= high.position).map(|high| (high.poly, id)));
            }
        }
        let mut derived: Vec<Derived> =
            pairs.into_iter().filter(|(a, b)| a != b).map(|(a, b)| Derived::resultant(a, b, 0)).collect();
        delineable.sort_unstable();
        delineable.dedup();
        delineable.retain(|id| !shares.iter().any(|share| share.piece.support.linear.contains(id)));
        for id in delineable {
            // Constant degree and an order-invariant discriminant make a polynomial analytically delineable (McCallum
            // 1998). At degree 0 or 1 the degree alone does.
            if self.keep_degree(id, &mut needs, budget)? > 1 {
                derived.push(Derived::Discriminant(id, 0));
            }
        }
        self.derive_all(&derived, budget)?;
        needs.extend(derived.iter().flat_map(|derived| self.derived[derived].ids()).map(|id| (id, Invariant::Order)));
        tidy(&mut needs);
        Ok(needs)
    }
}
