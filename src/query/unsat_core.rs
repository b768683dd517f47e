//! Minimal unsatisfiable subsets of a list of formulas.

use super::solve::solve;
use crate::answers::Model;
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::{Connective, Expr};
use crate::thresholds::EVALUATION_FUEL;

/// A list of formulas to choose from, beside one that always holds.
pub struct Subsets<'a> {
    pub background: &'a Expr,
    pub formulas: &'a [Expr],
    /// The number of variables. This and `group` are as for [`solve`].
    pub count: usize,
    pub group: &'a dyn Fn(usize) -> usize,
}

impl Subsets<'_> {
    /// Like [`Self::minimal_core`], and `None` if all the formulas can hold together.
    pub fn unsat_core(&self, budget: &Budget) -> Result<Option<Vec<usize>>> {
        let all: Vec<usize> = (0..self.formulas.len()).collect();
        match self.model_of(all, budget)? {
            Some(_) => Ok(None),
            None => self.minimal_core(budget).map(Some),
        }
    }

    /// The ascending indices of formulas that contradict the background, and of which none can be left out. The whole
    /// list must be known to contradict it.
    pub fn minimal_core(&self, budget: &Budget) -> Result<Vec<usize>> {
        shrink(self, self.formulas.len(), budget)
    }
}

/// Answers about subsets of a list, which are given by their indices.
trait Oracle {
    type Model;
    fn model_of(&self, subset: Vec<usize>, budget: &Budget) -> Result<Option<Self::Model>>;
    /// May say no when in doubt.
    fn is_known_to_hold(&self, index: usize, model: &Self::Model, budget: &Budget) -> Result<bool>;
}

impl Oracle for Subsets<'_> {
    type Model = Model;

    fn model_of(&self, mut subset: Vec<usize>, budget: &Budget) -> Result<Option<Model>> {
        budget.spend(100 + 20 * subset.len())?;
        subset.sort_unstable();
        let mut operands = vec![self.background.clone()];
        operands.extend(subset.iter().map(|&index| self.formulas[index].clone()));
        solve(&Expr::join(Connective::And, operands)?, self.count, self.group, budget)
    }

    fn is_known_to_hold(&self, index: usize, model: &Model, budget: &Budget) -> Result<bool> {
        budget.spend(100 + self.count)?;
        let extension = budget.attempt(EVALUATION_FUEL, || model.extend(&self.formulas[index], self.count, budget))?;
        Ok(matches!(extension, Some(Some(_))))
    }
}

/// Drops formulas in batches, and halves a batch that cannot be dropped. For a core of `k` out of `n` that takes
/// O(k log(n/k) + k) searches, as in generalised binary splitting.
///
/// Throughout, `needed`, `open` and `suspects` together are unsatisfiable. A formula is needed once all the others have
/// a model, and stays so when more are dropped.
fn shrink(oracle: &impl Oracle, length: usize, budget: &Budget) -> Result<Vec<usize>> {
    let (mut needed, mut open): (Vec<usize>, Vec<usize>) = (Vec::new(), (0..length).collect());
    while !open.is_empty() {
        // The more have proved needed, the less likely it is that a large batch can go.
        let batch = open.len().div_ceil(needed.len() + 2);
        let mut suspects = open.split_off(open.len() - batch);
        let Some(model) = oracle.model_of([&needed[..], &open].concat(), budget)? else { continue };
        // The model satisfies `needed` and `open`, so it fails at least one suspect.
        acquit(oracle, &model, &mut suspects, &mut open, budget)?;
        while suspects.len() > 1 {
            let later = suspects.split_off(suspects.len() / 2);
            let Some(better) = oracle.model_of([&needed[..], &open, &suspects].concat(), budget)? else { continue };
            open.append(&mut suspects);
            suspects = later;
            acquit(oracle, &better, &mut suspects, &mut open, budget)?;
        }
        needed.append(&mut suspects);
    }
    needed.sort_unstable();
    Ok(needed)
}

/// Moves the suspects that hold in the model back to `open`. One of them fails, so a last one needs no test.
fn acquit<O: Oracle>(
    oracle: &O,
    model: &O::Model,
    suspects: &mut Vec<usize>,
    open: &mut Vec<usize>,
    budget: &Budget,
) -> Result<()> {
    let last = suspects.last().copied();
    for index in std::mem::take(suspects) {
        let is_only_one_left = suspects.is_empty() && Some(index) == last;
        if !is_only_one_left && oracle.is_known_to_hold(index, model, budget)? {
            open.push(index);
        } else {
            suspects.push(index);
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;
    use crate::poly::tests::cases;

    /// A subset is unsatisfiable if it has all of `core`. A model is a member of the core that it fails.
    struct Planted {
        core: Vec<usize>,
        evaluates: bool,
        searches: Cell<usize>,
    }

    impl Oracle for Planted {
        type Model = usize;

        fn model_of(&self, subset: Vec<usize>, _: &Budget) -> Result<Option<usize>> {
            self.searches.set(self.searches.get() + 1);
            Ok(self.core.iter().copied().find(|index| !subset.contains(index)))
        }

        fn is_known_to_hold(&self, index: usize, failed: &usize, _: &Budget) -> Result<bool> {
            Ok(self.evaluates && index != *failed)
        }
    }

    #[test]
    fn a_planted_core_takes_few_searches_and_fewer_with_models() {
        for mut random in cases(100) {
            let (length, rarity) = (100 + random.below(200) as usize, 1 << random.below(8));
            let core: Vec<usize> = (0..length).filter(|_| random.below(rarity) == 0).collect();
            let [without_models, with_models] = [false, true].map(|evaluates| {
                let oracle = Planted { core: core.clone(), evaluates, searches: Cell::new(0) };
                assert_eq!(shrink(&oracle, length, &Budget::unlimited()).unwrap(), core);
                oracle.searches.get()
            });
            let size = core.len() + 1;
            assert!(without_models <= 2 * size * ((1 + length / size).ilog2() as usize + 2));
            assert!(core.len() < length || with_models == length);
        }
    }
}
