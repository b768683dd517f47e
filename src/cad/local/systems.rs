//! Replacing the equations of a conjunction by the system that they define. A disjunction's inequations are the same,
//! negated.

use std::sync::Arc;

use crate::budget::Budget;
use crate::cad::constraints::{Constraint, level};
use crate::cad::{Matrix, Origin, Origins};
use crate::error::Result;
use crate::formula::{Connective, Signs};
use crate::poly::ideal::{Equations, Sketch, Sketched, System};
use crate::poly::{Poly, Store};
use crate::real::real_branches;
use crate::thresholds::CERTIFICATION_SHARE;
use crate::thresholds::ELIMINANT_SHARE;
use crate::thresholds::MAX_PARAMETERS;
use crate::thresholds::MAX_SYSTEM_DEGREE;
use crate::thresholds::MAX_SYSTEM_VARIABLES;
use crate::thresholds::PARAMETRIC_DIVISOR;

/// How an attempt at the systems went.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    /// Some equations were replaced.
    pub has_system: bool,
    /// More fuel could replace more.
    pub is_short_of_fuel: bool,
    /// It stopped at finitely many solutions that the lowest variable does not tell apart.
    pub is_unseparated: bool,
}

/// Which systems are sought.
#[derive(Clone, Copy, Default)]
pub struct Scope {
    /// Those in two variables too. There, one resultant gives the eliminant sooner.
    pub has_plane: bool,
    /// Whether to stop at a system that would be cheaper in an order whose lowest variable tells its solutions apart.
    pub can_reorder: bool,
}

/// An equation, and the subformula of the matrix that states it.
#[derive(Clone)]
struct Stated {
    subformula: usize,
    factors: Constraint,
}

struct Rewriter<'m, 's> {
    matrix: &'m mut Matrix<'s>,
    /// What is left for finding systems.
    fuel: u64,
    /// A search for one witness may well need no discriminant.
    has_free_variables: bool,
    scope: Scope,
    progress: Progress,
    origins: &'m Origins,
    budget: &'m Budget,
}

fn stated(matrix: &Matrix, join: usize) -> Vec<Stated> {
    let is_small = |factors: &Constraint| {
        !factors.is_empty()
            && factors.iter().map(|&id| matrix.store.rank(id).total_degree).sum::<u32>() <= MAX_SYSTEM_DEGREE
    };
    let all = matrix.equations_of(join).map(|(subformula, factors)| Stated { subformula, factors });
    all.filter(|equation| is_small(&equation.factors)).collect()
}

fn expanded(group: &[Stated], store: &Store, budget: &Budget) -> Result<Equations> {
    let product = |equation: &Stated| {
        equation.factors.iter().try_fold(Poly::constant(1), |product, &id| product.mul(store.poly(id), budget))
    };
    Ok(Equations::new(group.iter().map(product).collect::<Result<_>>()?))
}

/// Splits equations into groups that share no variable, and keeps those of a size to be solved together.
fn groups(equations: Vec<Stated>, scope: Scope, store: &Store, budget: &Budget) -> Result<Vec<Vec<Stated>>> {
    let mut groups: Vec<(Vec<usize>, Vec<Stated>)> = Vec::new();
    for equation in equations {
        budget.spend(100 + groups.iter().map(|(levels, _)| 10 * levels.len()).sum::<usize>())?;
        let mut levels: Vec<usize> = equation.factors.iter().flat_map(|&id| store.poly(id).variables()).collect();
        let mut members = Vec::new();
        let own = levels.clone();
        for (other_levels, others) in groups.extract_if(.., |(other, _)| other.iter().any(|level| own.contains(level)))
        {
            levels.extend(other_levels);
            members.extend(others);
        }
        members.push(equation);
        levels.sort_unstable();
        levels.dedup();
        groups.push((levels, members));
    }
    let fewest = if scope.has_plane { 2 } else { 3 };
    groups.retain(|(levels, members)| members.len() > 1 && (fewest..=MAX_SYSTEM_VARIABLES).contains(&levels.len()));
    Ok(groups.into_iter().map(|(_, members)| members).collect())
}

/// The formula stays equivalent. `fuel` is for finding all systems; certifying finite ones comes on top.
pub fn add_systems(
    matrix: &mut Matrix,
    fuel: u64,
    has_free_variables: bool,
    scope: Scope,
    origins: &Origins,
    budget: &Budget,
) -> Result<Progress> {
    let joins = matrix.subformulas.len();
    let mut rewriter =
        Rewriter { matrix, fuel, has_free_variables, scope, progress: Progress::default(), origins, budget };
    (0..joins).try_for_each(|join| rewriter.rewrite(join))?;
    rewriter.matrix.arrange();
    Ok(rewriter.progress)
}

impl Rewriter<'_, '_> {
    fn rewrite(&mut self, join: usize) -> Result<()> {
        let store = self.matrix.store;
        let mut pending = groups(stated(self.matrix, join), self.scope, store, self.budget)?;
        while let Some(mut group) = pending.pop() {
            let highest = group.iter().filter_map(|equation| level(&equation.factors, store)).max();
            // The system takes the equations above some level. Failing that, those of the highest stay as they are.
            let mut lowest = highest;
            if let Some((system, from)) = self.highest_system(&group)? {
                let used = group.iter().filter(|equation| level(&equation.factors, store) >= Some(from));
                self.replace(join, &used.map(|equation| equation.subformula).collect::<Vec<_>>(), system)?;
                lowest = Some(from);
            }
            group.retain(|equation| level(&equation.factors, store) < lowest);
            pending.extend(groups(group, self.scope, store, self.budget)?);
        }
        Ok(())
    }

    /// The system that fixes as many of the highest levels as possible, with the first of them.
    fn highest_system(&mut self, group: &[Stated]) -> Result<Option<(Arc<System>, usize)>> {
        let (store, budget) = (self.matrix.store, self.budget);
        let all = expanded(group, store, budget)?;
        for (below, &from) in all.levels[..all.levels.len() - 1].iter().enumerate() {
            let equations =
                Equations::new(Poly::copy_all(all.polys.iter().filter(|p| p.variable() >= Some(from)), budget)?);
            let fixed = all.levels.len() - below;
            let split = equations.levels.len() - fixed;
            if equations.polys.len() >= fixed && split <= MAX_PARAMETERS && self.fuel > 0 {
                let system = self.solve(&equations, split)?;
                if let Some(system) = system {
                    return Ok(Some((system, from)));
                }
            }
        }
        Ok(None)
    }

    /// Runs a step on the fuel that is left, divided by `divisor`. If that is too little, none is left.
    fn attempt<T>(&mut self, divisor: u64, step: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        let before = self.budget.work();
        let outcome = self.budget.attempt(self.fuel / divisor, step)?;
        self.fuel = if outcome.is_some() { self.fuel.saturating_sub(self.budget.work() - before) } else { 0 };
        self.progress.is_short_of_fuel |= self.fuel == 0;
        Ok(outcome)
    }

    fn solve(&mut self, equations: &Equations, split: usize) -> Result<Option<Arc<System>>> {
        let (store, budget) = (self.matrix.store, self.budget);
        if let Some(known) = System::known(equations, split, store) {
            return Ok(known);
        }
        if split == 0 {
            let allowed = self.fuel.saturating_mul(CERTIFICATION_SHARE);
            let tries_forms = !self.scope.can_reorder;
            let Some(sketched) = self.attempt(1, || Sketch::of(equations, tries_forms, budget))? else {
                return Ok(None);
            };
            if matches!(sketched, Sketched::Unseparated) && self.scope.can_reorder {
                (self.fuel, self.progress.is_unseparated) = (0, true);
                return Ok(None);
            }
            if let Sketched::Simple(sketch) = sketched
                && sketch.certification_work(budget)? <= allowed
                && let Some(points) = sketch.certify(budget)?
            {
                let finite = real_branches(points, &equations.levels, store, budget)?;
                return Ok(System::record(equations, split, Some(System::Finite(finite)), store));
            }
        }
        // Multiple solutions take this way too, over an empty base.
        let allowed = self.fuel as f64 * ELIMINANT_SHARE;
        let found = self.attempt(if split == 0 { 1 } else { PARAMETRIC_DIVISOR }, || {
            if equations.probable_dimension(budget)?.is_some_and(|dimension| dimension < split) {
                return Ok(None);
            }
            System::parametric(equations, split, store, budget)
        })?;
        // Equations that are nearly triangular have a cheap basis and cheap resultants, but a parametric system of high degree. There
        // is no way back from a system, so resultants first get a share of the work that it would take.
        if let Some(Some(System::Parametric(parametric))) = &found {
            let [eliminant, discriminant] = parametric.algebra.eliminant_work(equations, budget)?;
            if eliminant + if self.has_free_variables { discriminant } else { 0.0 } > allowed {
                (self.fuel, self.progress.is_short_of_fuel) = (0, true);
                return Ok(None);
            }
        }
        Ok(found.and_then(|system| System::record(equations, split, system, store)))
    }

    /// Over the boundary of a parametric system the equations stay, and with each factor of the boundary they may be a system again.
    fn replace(&mut self, join: usize, equations: &[usize], system: Arc<System>) -> Result<()> {
        let connective = self.matrix.connective(join);
        let is_zero = if connective == Connective::And { Signs::EQUAL } else { Signs::UNEQUAL };
        let boundary =
            if let System::Parametric(parametric) = &*system { parametric.boundary.clone() } else { Vec::new() };
        let level = system.levels().first().copied();
        let mut subformula = self.matrix.add_system(system, connective == Connective::And);
        if !boundary.is_empty() {
            let off_boundary = self.matrix.add_atom(&boundary, is_zero.complement());
            let mut cases = vec![self.matrix.add_join(connective, vec![off_boundary, subformula])];
            for id in boundary {
                self.origins.note(id, Origin::Ideal, self.matrix.store);
                let on_boundary = self.matrix.add_atom(&[id], is_zero);
                let case = self.matrix.add_join(connective, [equations, &[on_boundary]].concat());
                if level.is_some_and(|level| level <= 2) {
                    self.rewrite_boundary(case)?;
                }
                cases.push(case);
            }
            subformula = self.matrix.add_join(connective.dual(), cases);
        }
        self.matrix.replace_operands(join, equations, subformula, level.unwrap_or(0));
        self.progress.has_system = true;
        Ok(())
    }

    /// Only all the equations together are of use here: those above the boundary give the same system again.
    fn rewrite_boundary(&mut self, join: usize) -> Result<()> {
        let (store, budget, group) = (self.matrix.store, self.budget, stated(self.matrix, join));
        let equations = expanded(&group, store, budget)?;
        let Some(dimension) = self.attempt(1, || equations.probable_dimension(budget))? else { return Ok(()) };
        if let Some(system) = self.solve(&equations, dimension.unwrap_or(0))? {
            self.replace(join, &group.iter().map(|equation| equation.subformula).collect::<Vec<_>>(), system)?;
        }
        Ok(())
    }
}
