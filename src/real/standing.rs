//! Where a point stands on a system of equations, level by level, and what a cell must keep for it to stay so.

use std::sync::Arc;

use super::count::Condition;
use super::needs::Invariant;
use super::point::Numeric;
use super::sheet::{Known, Moments, Root, Sheet, Standing};
use super::{Point, out_of_precision, precisions};
use crate::arith::{Ball, Big, Dyadic};
use crate::budget::{Budget, locked};
use crate::error::Result;
use crate::poly::ideal::{Component, Finite, Parametric, System};
use crate::poly::{Id, Poly, Product};

impl<'s> Point<'s> {
    /// Makes zero tests independent of the store's systems.
    #[cfg(test)]
    pub fn ignoring_systems(mut self) -> Self {
        self.sheets.is_seeking = true;
        self
    }

    /// `variable` is a position among the system's levels.
    pub fn sheet(&mut self, system: &System, variable: usize, budget: &Budget) -> Result<Arc<Sheet>> {
        let (address, level) = (std::ptr::from_ref(system).addr(), system.levels()[variable]);
        let is_slot = |known: &Known| known.system == address && known.level == level;
        if let Some(known) = self.sheets.known.iter().find(|known| is_slot(known) && known.stamp == self.stamp(level)) {
            return Ok(known.sheet.clone());
        }
        let mut sheet = if variable == 0 { Arc::default() } else { self.sheet(system, variable - 1, budget)? };
        if sheet.standing == Standing::On {
            budget.spend(200 + 5 * sheet.needs.len())?;
            let was_seeking = std::mem::replace(&mut self.sheets.is_seeking, true);
            match system {
                System::Finite(finite) => self.follow_branches(finite, variable, Arc::make_mut(&mut sheet), budget)?,
                System::Parametric(parametric) => {
                    self.follow_parametric(parametric, variable, Arc::make_mut(&mut sheet), budget)?
                }
            }
            self.sheets.is_seeking = was_seeking;
        }
        self.sheets.known.retain(|known| !is_slot(known));
        self.sheets.known.push(Known { system: address, level, stamp: self.stamp(level), sheet: sheet.clone() });
        Ok(sheet)
    }

    fn follow_branches(&mut self, finite: &Finite, variable: usize, sheet: &mut Sheet, budget: &Budget) -> Result<()> {
        let candidates = if variable == 0 { (0..finite.branches.len()).collect() } else { sheet.branches.clone() };
        sheet.branches.clear();
        for number in candidates {
            budget.spend(100)?;
            let (branch, level) = (&finite.branches[number], finite.levels[variable]);
            let wall = branch.walls[variable];
            let is_linear = self.store.poly(wall).degree() == 1;
            let need = (wall, if is_linear { Invariant::SignOfLinear } else { Invariant::Sign });
            if !sheet.needs.contains(&need) {
                sheet.needs.push(need);
            }
            if self.vanishes(wall, budget)?
                && branch.intervals[variable].as_ref().map_or(Ok(true), |ends| self.is_between(level, ends, budget))?
            {
                sheet.branches.push(number);
            }
        }
        if sheet.branches.is_empty() {
            sheet.standing = Standing::Off;
        }
        Ok(())
    }

    /// The coordinate must not be one of the ends.
    fn is_between(&mut self, level: usize, (low, high): &(Dyadic, Dyadic), budget: &Budget) -> Result<bool> {
        let coordinate = &self.coordinates[level];
        if coordinate.high < low.f64_below() || coordinate.low > high.f64_above() {
            return Ok(false);
        }
        for precision in precisions(64) {
            let (own_low, own_high) = Big::coordinate(self, level, precision, budget)?.ends();
            if own_high < *low || own_low > *high {
                return Ok(false);
            }
            if own_low > *low && own_high < *high {
                return Ok(true);
            }
        }
        out_of_precision()
    }

    fn follow_parametric(
        &mut self,
        parametric: &Parametric,
        variable: usize,
        sheet: &mut Sheet,
        budget: &Budget,
    ) -> Result<()> {
        for &id in parametric.boundary.iter().filter(|_| variable == 0) {
            if self.vanishes(id, budget)? {
                sheet.standing = Standing::Unknown;
                return Ok(());
            }
            sheet.needs.push((id, Invariant::Sign));
        }
        let is_on = match sheet.roots[..] {
            [root] if sheet.is_single => {
                let wall = parametric.linear_wall([root.variable, root.multiplicity, variable], self.store, budget)?;
                sheet.needs.push((wall, Invariant::SignOfLinear));
                self.vanishes(wall, budget)?
            }
            _ => self.follow_eliminant(parametric, variable, sheet, budget)?,
        };
        if !is_on {
            sheet.standing = Standing::Off;
        }
        Ok(())
    }

    /// The needs keep the multiplicity of the root, and so the count of the solutions that have it is continuous.
    fn follow_eliminant(
        &mut self,
        parametric: &Parametric,
        variable: usize,
        sheet: &mut Sheet,
        budget: &Budget,
    ) -> Result<bool> {
        let eliminant = parametric.eliminant(variable, self.store, budget)?;
        let (mut vanishing, mut root) = (Vec::new(), Root { variable, multiplicity: 0 });
        for &(id, exponent) in &eliminant.factors {
            let multiplicity = self.root_multiplicity(id, budget)?;
            sheet.needs.push((id, if multiplicity > 0 { Invariant::Order } else { Invariant::Sign }));
            vanishing.extend(std::iter::repeat_n(id, if multiplicity > 0 { exponent as usize } else { 0 }));
            root.multiplicity += multiplicity * exponent as usize;
        }
        sheet.roots.push(root);
        if root.multiplicity == 0 {
            return Ok(false);
        }
        // Every root of an eliminant belongs to some solution, so the first needs no count.
        let shared = std::mem::take(&mut sheet.moments);
        if variable > 0 {
            let mut moments = locked(&shared).clone();
            let is_on = self.has_solution(parametric, &sheet.roots, None, &mut moments, budget)?;
            *locked(&shared) = moments;
            if !is_on {
                return Ok(false);
            }
        }
        // Where the eliminant has order 1 its zeros are smooth, and so normal: the solutions map to them one to one.
        let is_last = variable + 1 == parametric.algebra.levels.len();
        if let [only] = vanishing[..]
            && (root.multiplicity == 1 || (!is_last && self.is_clearly_smooth(only, budget)?))
        {
            (sheet.roots, sheet.is_single) = (vec![root], true);
        }
        Ok(true)
    }

    /// Of the coordinate at the polynomial's level, as its root. The polynomial must not be nullified.
    fn root_multiplicity(&mut self, id: Id, budget: &Budget) -> Result<usize> {
        let level = self.store.level(id);
        if let Some(root) = self.coordinates[level].root.filter(|root| root.poly == id) {
            return Ok(root.multiplicity as usize);
        }
        if !self.vanishes(id, budget)? {
            return Ok(0);
        }
        let (mut derivative, mut multiplicity) = (self.store.poly(id).derivative(level, budget)?, 1);
        while !derivative.is_zero() && self.is_zero(&derivative, budget)? {
            (derivative, multiplicity) = (derivative.derivative(level, budget)?, multiplicity + 1);
        }
        Ok(multiplicity)
    }

    fn is_clearly_smooth(&mut self, id: Id, budget: &Budget) -> Result<bool> {
        let poly = self.store.poly(id);
        for level in poly.variables() {
            if self.is_clearly_nonzero(&poly.derivative(level, budget)?, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether a solution has the point's coordinates at these roots, and meets the further condition.
    fn has_solution(
        &mut self,
        parametric: &Parametric,
        roots: &[Root],
        further: Option<Condition>,
        moments: &mut Moments,
        budget: &Budget,
    ) -> Result<bool> {
        let eliminants = roots.iter().map(|root| parametric.eliminant(root.variable, self.store, budget));
        let eliminants = eliminants.collect::<Result<Vec<_>>>()?;
        let conditions = roots.iter().zip(&eliminants).map(|(root, eliminant)| Condition {
            operator: &parametric.algebra.operators[root.variable],
            characteristic: eliminant.poly.coefficients(),
            level: Some(parametric.algebra.levels[root.variable]),
            multiplicity: root.multiplicity,
        });
        let conditions: Vec<Condition> = conditions.chain(further).collect();
        let Some((last, earlier)) = conditions.split_last() else { return Ok(true) };
        if moments.precision == 0 {
            *moments = Moments::starting_at(self.sheets.precision);
        }
        let answer = self.has_point(&parametric.algebra, earlier, last, moments, budget)?;
        self.sheets.precision = moments.precision.min(self.sheets.precision.max(128) * 2) * 15 / 16;
        Ok(answer)
    }

    /// The sheet at a level, if the point is on it there. The system's lowest level has none, as its polynomials are dealt
    /// with as cheaply without the system.
    pub fn sheet_at(&mut self, system: &System, level: usize, budget: &Budget) -> Result<Option<Arc<Sheet>>> {
        let Ok(variable @ 1..) = system.levels().binary_search(&level) else { return Ok(None) };
        Ok(Some(self.sheet(system, variable, budget)?).filter(|sheet| sheet.standing == Standing::On))
    }

    /// A system of the store that the point is on as far as a level, if that is cheap to find.
    fn system_at(&mut self, level: usize, budget: &Budget) -> Result<Option<(&'s System, Arc<Sheet>)>> {
        let store = self.store;
        for system in
            System::all(store).filter(|system| system.levels().get(1..).is_some_and(|own| own.contains(&level)))
        {
            if !self.sheets.is_seeking
                && self.has_lowest_wall(system, budget)?
                && let Some(sheet) = self.sheet_at(system, level, budget)?
            {
                return Ok(Some((system, sheet)));
            }
        }
        Ok(None)
    }

    fn has_lowest_wall(&self, system: &System, budget: &Budget) -> Result<bool> {
        let level = system.levels()[0];
        let is_wall =
            |id: Id| self.is_known_root(id) || self.coordinates[level].root.is_some_and(|root| root.poly == id);
        Ok(match system {
            System::Finite(finite) => finite.branches.iter().any(|branch| is_wall(branch.walls[0])),
            System::Parametric(parametric) => {
                parametric.eliminant(0, self.store, budget)?.factors.iter().any(|&(id, _)| is_wall(id))
            }
        })
    }

    /// The component of a finite system that the point is on as far as a level.
    pub(super) fn component_at(&mut self, level: usize, budget: &Budget) -> Result<Option<Arc<Component>>> {
        let Some((System::Finite(finite), sheet)) = self.system_at(level, budget)? else { return Ok(None) };
        Ok(Some(finite.branches[sheet.branches[0]].component.clone()))
    }

    /// A polynomial in a coordinate and the parameters alone that vanishes, if the point is on a parametric system as far as that level.
    pub(super) fn eliminant_at(&mut self, level: usize, budget: &Budget) -> Result<Option<Id>> {
        let Some((System::Parametric(parametric), _)) = self.system_at(level, budget)? else { return Ok(None) };
        let variable = parametric.algebra.levels.partition_point(|&own| own < level);
        let factors = parametric.eliminant(variable, self.store, budget)?.factors.clone();
        self.vanishing_factor(&Product { sign: 1, factors }, budget)
    }

    /// Whether a polynomial vanishes, if a system that the point is on can tell.
    pub(super) fn vanishes_on_system(&mut self, poly: &Poly, budget: &Budget) -> Result<Option<bool>> {
        let store = self.store;
        let Some(level) = poly.variable() else { return Ok(None) };
        let Some((system, sheet)) = self.system_at(level, budget)? else { return Ok(None) };
        if !system.fixes(poly) {
            return Ok(None);
        }
        match system {
            System::Finite(finite) => {
                finite.branches[sheet.branches[0]].component.satisfies(std::slice::from_ref(poly), budget).map(Some)
            }
            // One resultant with the wall then leads to the base.
            System::Parametric(_)
                if !sheet.is_single && poly.variables().iter().all(|&own| own == level || own < system.levels()[0]) =>
            {
                Ok(None)
            }
            System::Parametric(parametric) => {
                if self.is_clearly_nonzero(poly, budget)? {
                    return Ok(Some(false));
                }
                let (norm, mut multiplicity) = (parametric.norm(poly, store, budget)?, 0);
                while self.factored_is_zero(&norm.coefficients[multiplicity], budget)? {
                    multiplicity += 1;
                }
                let zero = Condition {
                    operator: &norm.operator,
                    characteristic: &norm.coefficients,
                    level: None,
                    multiplicity,
                };
                Ok(Some(
                    multiplicity > 0
                        && self.has_solution(parametric, &sheet.roots, Some(zero), &mut Moments::default(), budget)?,
                ))
            }
        }
    }

    /// By the factors, whose zeros the point may know already.
    fn factored_is_zero(&mut self, poly: &Poly, budget: &Budget) -> Result<bool> {
        if poly.is_zero() || self.is_clearly_nonzero(poly, budget)? {
            return Ok(poly.is_zero());
        }
        self.product_vanishes(self.store.factor(poly, budget)?, budget)
    }
}
