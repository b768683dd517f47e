//! Eliminating blocks of quantifiers from the innermost out. The decomposition takes the parts that no step reaches.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::claim::{Algebra, Claim};
use super::context::Context;
use super::steps::Reach;
use crate::budget::{Budget, deep};
use crate::cad::Matrix;
use crate::error::{Error, Result};
use crate::formula::{Circuit, Connective, Expr, Prenex, Quantifier, Signs};
use crate::poly::{Id, Sparse, Store};

/// Eliminates by decomposition from a formula in the input's variables.
pub type Fallback<'a> = &'a dyn Fn(&Expr, &Budget) -> Result<Expr>;

/// One way of eliminating. A try that ran out of fuel leaves its factors and decompositions for the next.
pub struct Elimination {
    reach: Reach,
    /// Atoms in the free variables.
    assumed: Vec<(Arc<Sparse>, Signs)>,
    store: Store,
    decomposed: FxHashMap<Claim, Claim>,
}

struct Run<'a> {
    reach: Reach,
    /// The variable of each level.
    order: &'a [usize],
    decomposed: &'a mut FxHashMap<Claim, Claim>,
    fallback: Fallback<'a>,
    /// Until a step has been taken or the formula has fallen apart, the fallback would get the input itself.
    has_progress: bool,
    /// In the whole of the current block.
    bound_factors: usize,
}

/// The variables that a formula depends on, outermost block first.
pub(super) fn by_block(prenex: &Prenex) -> Vec<usize> {
    let mut order = prenex.live_variables();
    order.sort_by_key(|&variable| prenex.blocks[variable]);
    order
}

/// Conjuncts that are linked by some variables, with those variables.
pub(super) struct Part {
    pub variables: Vec<usize>,
    pub conjuncts: Vec<Claim>,
}

/// The conjuncts without any of the variables, and the others in parts that share none, smallest first.
pub(super) fn parts(algebra: Algebra, claim: &Claim, variables: &[usize]) -> Result<(Vec<Claim>, Vec<Part>)> {
    let (mut outside, mut parts) = (Vec::new(), Vec::<Part>::new());
    for conjunct in claim.operands(Connective::And) {
        let mut own = algebra.variables(conjunct)?;
        own.retain(|variable| variables.binary_search(variable).is_ok());
        if own.is_empty() {
            outside.push(conjunct.clone());
            continue;
        }
        algebra.budget.spend(10 * (parts.len() * own.len() + variables.len()))?;
        let is_linked = |part: &mut Part| own.iter().any(|variable| part.variables.binary_search(variable).is_ok());
        let mut joined = Part { variables: own.clone(), conjuncts: vec![conjunct.clone()] };
        for part in parts.extract_if(.., is_linked) {
            joined.variables.extend(part.variables);
            joined.conjuncts.extend(part.conjuncts);
        }
        joined.variables.sort_unstable();
        joined.variables.dedup();
        parts.push(joined);
    }
    parts.sort_by_key(|part| part.variables.len());
    Ok((outside, parts))
}

/// The number of factors that have any of the variables.
fn bound_factors(algebra: Algebra, claim: &Claim, variables: &[usize]) -> Result<usize> {
    let is_bound = |&id: &Id| variables.binary_search(&algebra.store.level(id)).is_ok();
    Ok(algebra.factors(claim)?.into_iter().filter(is_bound).count())
}

impl Elimination {
    pub fn new(reach: Reach) -> Self {
        Self { reach, assumed: Vec::new(), store: Store::default(), decomposed: FxHashMap::default() }
    }

    /// Makes answers right only where the assumption holds. The atoms among its conjuncts are used.
    pub fn assuming(mut self, assumption: Option<&Circuit>) -> Self {
        for circuit in assumption.iter() {
            self.assumed
                .extend(circuit.top_atoms(Connective::And).map(|(poly, signs)| (circuit.polys[poly].clone(), signs)));
        }
        self
    }

    /// An equivalent formula without quantifiers. `None` if it would all be left to the fallback.
    pub fn run(&mut self, prenex: &Prenex, fallback: Fallback, budget: &Budget) -> Result<Option<Expr>> {
        let (algebra, order) = (Algebra { store: &self.store, budget }, by_block(prenex));
        let Some(mut claim) = algebra.read(&prenex.circuit, &order)? else { return Ok(None) };
        let (mut context, mut assumed) = (Context::new(algebra), Vec::new());
        for (poly, signs) in &self.assumed {
            if poly.degrees().iter().all(|(variable, _)| order.contains(variable)) {
                assumed.push(algebra.atom(&poly.to_dense(&Matrix::levels(&order), budget)?, *signs)?);
            }
        }
        for conjunct in context.simplify(&Claim::all(assumed))?.operands(Connective::And) {
            if let Claim::Atom(factors, signs) = conjunct {
                context.assume(factors, *signs)?;
            }
        }
        let mut run = Run {
            reach: self.reach,
            order: &order,
            decomposed: &mut self.decomposed,
            fallback,
            has_progress: false,
            bound_factors: 0,
        };
        let levels = Vec::from_iter(0..order.len());
        for block in levels.chunk_by(|&a, &b| prenex.blocks[order[a]] == prenex.blocks[order[b]]).rev() {
            run.bound_factors = bound_factors(algebra, &claim, block)?;
            let eliminated = match prenex.quantifier(order[block[0]]) {
                None => continue,
                Some(Quantifier::Exists) => run.exists(&mut context, &claim, block)?,
                Some(Quantifier::Forall) => {
                    run.exists(&mut context, &claim.negated()?, block)?.map(|all| all.negated()).transpose()?
                }
            };
            let Some(eliminated) = eliminated else { return Ok(None) };
            (claim, run.has_progress) = (context.shorten(&eliminated)?, true);
        }
        algebra.write(&context.shorten(&claim)?, &order).map(Some)
    }
}

impl Run<'_> {
    /// The variables are ascending levels. `None` if there is no progress.
    fn exists(&mut self, context: &mut Context, claim: &Claim, variables: &[usize]) -> Result<Option<Claim>> {
        let claim = context.simplify(claim)?;
        if let Claim::Join(Connective::Or, cases) = &claim {
            return self.in_some_case(context, cases, variables);
        }
        let (mut conjuncts, parts) = parts(context.algebra, &claim, variables)?;

        for part in parts {
            let linked = Claim::all(part.conjuncts);
            let result =
                context.under(&conjuncts, |context| deep(|| self.in_part(context, &linked, &part.variables)))?;
            match result {
                Some(result) if result.as_constant() != Some(false) => conjuncts.push(result),
                other => return Ok(other),
            }
        }
        Ok(Some(Claim::all(conjuncts)))
    }

    fn in_some_case(&mut self, context: &mut Context, cases: &[Claim], variables: &[usize]) -> Result<Option<Claim>> {
        let mut results = Vec::new();
        for case in cases {
            // A later case matters only where the earlier ones fail.
            let failed: Vec<Claim> =
                results.iter().filter(|r| matches!(r, Claim::Atom(..))).map(Claim::negated).collect::<Result<_>>()?;
            match context.under(&failed, |context| deep(|| self.exists(context, case, variables)))? {
                Some(result) if result.as_constant() != Some(true) => results.push(result),
                other => return Ok(other),
            }
        }
        context.simplify(&Claim::any(results)).map(Some)
    }

    fn in_part(&mut self, context: &mut Context, claim: &Claim, variables: &[usize]) -> Result<Option<Claim>> {
        if let Claim::Join(Connective::Or, cases) = claim {
            return self.in_some_case(context, cases, variables);
        }
        if let Some(taken) = context.take_best(claim, variables, self.reach)? {
            self.has_progress = true;
            return self.in_some_case(context, &taken.cases, variables);
        }
        // Only with all variables and all the atoms that bind them would this be the input again.
        self.has_progress |= context.algebra.variables(claim)?.len() < self.order.len()
            || bound_factors(context.algebra, claim, variables)? < self.bound_factors;
        if self.has_progress { self.decompose(context, claim, variables).map(Some) } else { Ok(None) }
    }

    /// With the assumptions on the claim's own variables, which spare cells.
    fn decompose(&mut self, context: &Context, claim: &Claim, variables: &[usize]) -> Result<Claim> {
        let (algebra, mut conjuncts) = (context.algebra, vec![claim.clone()]);
        let own = algebra.variables(claim)?;
        for assumption in context.assumptions() {
            if algebra.variables(&assumption)?.iter().all(|variable| own.binary_search(variable).is_ok()) {
                conjuncts.push(assumption);
            }
        }
        let claim = Claim::all(conjuncts);
        if let Some(known) = self.decomposed.get(&claim) {
            return Ok(known.clone());
        }
        let bound = variables.iter().map(|&level| self.order[level]).collect();
        let question = algebra.write(&claim, self.order)?.quantified(Quantifier::Exists, bound)?;
        let count = self.order.iter().max().map_or(0, |highest| highest + 1);
        let answer = Prenex::new(&(self.fallback)(&question, algebra.budget)?, count, algebra.budget)?;
        let answer =
            algebra.read(&answer.circuit, self.order)?.ok_or_else(|| Error::too_large("an answer", "100", "levels"))?;
        Ok(self.decomposed.entry(claim).or_insert(answer).clone())
    }
}
