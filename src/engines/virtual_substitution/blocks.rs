//! Eliminating blocks of quantifiers from the innermost out. The decomposition takes the groups that no step reaches.

use rustc_hash::FxHashMap;

use super::context::Context;
use super::factored::{Algebra, Factored};
use super::steps::Reach;
use crate::budget::{Budget, deep};
use crate::error::{Error, Result};
use crate::formula::{Connective, Expr, Goal, Levels, Quantifier};
use crate::poly::{Id, Store};

/// Eliminates by decomposition from a formula in the input's variables.
pub type Fallback<'a> = &'a dyn Fn(&Expr, &Budget) -> Result<Expr>;

/// One way of eliminating. A try that ran out of fuel leaves its factors and decompositions for the next.
pub struct Elimination {
    reach: Reach,
    store: Store,
    decomposed: FxHashMap<Factored, Factored>,
}

struct Run<'a> {
    goal: &'a Goal,
    reach: Reach,
    /// The variable of each level.
    order: &'a [usize],
    decomposed: &'a mut FxHashMap<Factored, Factored>,
    fallback: Fallback<'a>,
    /// Until a step has been taken or the formula has fallen apart, the fallback would get the input itself.
    has_progress: bool,
    /// In the whole of the current block.
    bound_factors: usize,
}

/// The variables that a formula depends on, outermost block first.
pub(super) fn by_block(goal: &Goal) -> Vec<usize> {
    let mut order = goal.circuit.variables();
    order.sort_by_key(|&variable| goal.block(variable));
    order
}

/// Conjuncts that are linked by some variables, with those variables.
pub(super) struct Group {
    pub variables: Vec<usize>,
    pub conjuncts: Vec<Factored>,
}

/// The conjuncts without any of the variables, and the others in groups that share none, smallest first.
pub(super) fn groups(algebra: Algebra, formula: &Factored, variables: &[usize]) -> Result<(Vec<Factored>, Vec<Group>)> {
    let (mut outside, mut groups) = (Vec::new(), Vec::<Group>::new());
    for conjunct in formula.operands(Connective::And) {
        let mut own = algebra.variables(conjunct)?;
        own.retain(|variable| variables.binary_search(variable).is_ok());
        if own.is_empty() {
            outside.push(conjunct.clone());
            continue;
        }
        algebra.budget.spend(10 * (groups.len() * own.len() + variables.len()))?;
        let is_linked = |group: &mut Group| own.iter().any(|variable| group.variables.binary_search(variable).is_ok());
        let mut joined = Group { variables: own.clone(), conjuncts: vec![conjunct.clone()] };
        for group in groups.extract_if(.., is_linked) {
            joined.variables.extend(group.variables);
            joined.conjuncts.extend(group.conjuncts);
        }
        joined.variables.sort_unstable();
        joined.variables.dedup();
        groups.push(joined);
    }
    groups.sort_by_key(|group| group.variables.len());
    Ok((outside, groups))
}

/// The number of factors that have any of the variables.
fn bound_factors(algebra: Algebra, formula: &Factored, variables: &[usize]) -> Result<usize> {
    let is_bound = |&id: &Id| variables.binary_search(&algebra.store.level(id)).is_ok();
    Ok(algebra.factors(formula)?.into_iter().filter(is_bound).count())
}

impl Elimination {
    pub fn new(reach: Reach) -> Self {
        Self { reach, store: Store::default(), decomposed: FxHashMap::default() }
    }

    /// An equivalent formula without quantifiers. `None` if it would all be left to the fallback.
    pub fn run(&mut self, goal: &Goal, fallback: Fallback, budget: &Budget) -> Result<Option<Expr>> {
        let (algebra, order) = (Algebra { store: &self.store, budget }, by_block(goal));
        let Some(mut formula) = algebra.read(&goal.circuit, &order)? else { return Ok(None) };
        let (mut context, mut assumed, levels) = (Context::new(algebra), Vec::new(), Levels::of(&order));
        // The atoms among the assumption's conjuncts are used.
        let conjuncts = goal
            .assumption
            .iter()
            .flat_map(|own| own.top_atoms(Connective::And).map(|(i, signs)| (&own.polys[i], signs)));
        for (poly, signs) in conjuncts {
            if levels.has_all_of(poly) {
                assumed.push(algebra.atom(&levels.dense(poly, budget)?, signs)?);
            }
        }
        for conjunct in context.simplify(&Factored::all(assumed))?.operands(Connective::And) {
            if let Factored::Atom(factors, signs) = conjunct {
                context.assume(factors, *signs)?;
            }
        }
        let mut run = Run {
            goal,
            reach: self.reach,
            order: &order,
            decomposed: &mut self.decomposed,
            fallback,
            has_progress: false,
            bound_factors: 0,
        };
        let levels = Vec::from_iter(0..order.len());
        for block in levels.chunk_by(|&a, &b| goal.block(order[a]) == goal.block(order[b])).rev() {
            run.bound_factors = bound_factors(algebra, &formula, block)?;
            let eliminated = match goal.quantifier(order[block[0]]) {
                None => continue,
                Some(Quantifier::Exists) => run.exists(&mut context, &formula, block)?,
                Some(Quantifier::Forall) => {
                    run.exists(&mut context, &formula.negated()?, block)?.map(|all| all.negated()).transpose()?
                }
            };
            let Some(eliminated) = eliminated else { return Ok(None) };
            (formula, run.has_progress) = (context.shorten(&eliminated)?, true);
        }
        algebra.write(&context.shorten(&formula)?, &order).map(Some)
    }
}

impl Run<'_> {
    /// The variables are ascending levels. `None` if there is no progress.
    fn exists(&mut self, context: &mut Context, formula: &Factored, variables: &[usize]) -> Result<Option<Factored>> {
        let formula = context.simplify(formula)?;
        if let Factored::Join(Connective::Or, cases) = &formula {
            return self.in_some_case(context, cases, variables);
        }
        let (mut conjuncts, groups) = groups(context.algebra, &formula, variables)?;

        for group in groups {
            let linked = Factored::all(group.conjuncts);
            let result =
                context.under(&conjuncts, |context| deep(|| self.in_group(context, &linked, &group.variables)))?;
            match result {
                Some(result) if result.as_constant() != Some(false) => conjuncts.push(result),
                other => return Ok(other),
            }
        }
        Ok(Some(Factored::all(conjuncts)))
    }

    fn in_some_case(
        &mut self,
        context: &mut Context,
        cases: &[Factored],
        variables: &[usize],
    ) -> Result<Option<Factored>> {
        let mut results = Vec::new();
        for case in cases {
            // A later case matters only where the earlier ones fail.
            let failed: Vec<Factored> = results
                .iter()
                .filter(|r| matches!(r, Factored::Atom(..)))
                .map(Factored::negated)
                .collect::<Result<_>>()?;
            match context.under(&failed, |context| deep(|| self.exists(context, case, variables)))? {
                Some(result) if result.as_constant() != Some(true) => results.push(result),
                other => return Ok(other),
            }
        }
        context.simplify(&Factored::any(results)).map(Some)
    }

    fn in_group(&mut self, context: &mut Context, formula: &Factored, variables: &[usize]) -> Result<Option<Factored>> {
        if let Factored::Join(Connective::Or, cases) = formula {
            return self.in_some_case(context, cases, variables);
        }
        if let Some(taken) = context.take_best(formula, variables, self.reach)? {
            self.has_progress = true;
            return self.in_some_case(context, &taken.cases, variables);
        }
        // Only with all variables and all the atoms that bind them would this be the input again.
        self.has_progress |= context.algebra.variables(formula)?.len() < self.order.len()
            || bound_factors(context.algebra, formula, variables)? < self.bound_factors;
        if self.has_progress { self.decompose(context, formula, variables).map(Some) } else { Ok(None) }
    }

    /// With the assumptions on the formula's own variables, which spare cells.
    fn decompose(&mut self, context: &Context, formula: &Factored, variables: &[usize]) -> Result<Factored> {
        let (algebra, mut conjuncts) = (context.algebra, vec![formula.clone()]);
        let own = algebra.variables(formula)?;
        for assumption in context.assumptions() {
            if algebra.variables(&assumption)?.iter().all(|variable| own.binary_search(variable).is_ok()) {
                conjuncts.push(assumption);
            }
        }
        let formula = Factored::all(conjuncts);
        if let Some(known) = self.decomposed.get(&formula) {
            return Ok(known.clone());
        }
        let bound = variables.iter().map(|&level| self.order[level]).collect();
        let question = algebra.write(&formula, self.order)?.quantified(Quantifier::Exists, bound)?;
        let answer = self.goal.with_matrix(&(self.fallback)(&question, algebra.budget)?, algebra.budget)?;
        let answer =
            algebra.read(&answer.circuit, self.order)?.ok_or_else(|| Error::too_large("an answer", "100", "levels"))?;
        Ok(self.decomposed.entry(formula).or_insert(answer).clone())
    }
}
