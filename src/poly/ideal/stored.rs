//! Systems and what follows from them, each computed once for a store.

use std::hash::Hash;
use std::sync::Arc;

use super::groebner::rational_basis;
use super::parametric::{Characteristic, Weighted};
use super::system::{Eliminant, Finite, Norm, Parametric, System, Tables};
use super::{Algebra, Equations};
use crate::budget::{Budget, Memo, locked};
use crate::error::{Error, Result};
use crate::poly::{Id, Poly, Product, Store};

/// From any layer of the store, or else computed and kept in its own.
fn remember<K: Hash + Eq + Clone, V: Clone>(
    table: impl Fn(&Tables) -> &Memo<K, V>,
    key: &K,
    store: &Store,
    budget: &Budget,
    compute: impl FnOnce() -> Result<V>,
) -> Result<V> {
    match store.ideal_tables().find_map(|tables| table(tables).get(key)) {
        Some(known) => Ok(known),
        None => table(store.own_ideal_tables()).get_or_compute(key, budget, || store.count_ideal_work(compute, budget)),
    }
}

impl System {
    /// What has been recorded for these equations over their first `split` levels.
    pub fn known(equations: &Equations, split: usize, store: &Store) -> Option<Option<Arc<Self>>> {
        let key = (equations.polys.clone(), split);
        store.ideal_tables().find_map(|tables| locked(&tables.solved).get(&key).cloned())
    }

    /// `None` records that they are no system.
    pub fn record(equations: &Equations, split: usize, system: Option<Self>, store: &Store) -> Option<Arc<Self>> {
        let (system, tables) = (system.map(Arc::new), store.own_ideal_tables());
        locked(&tables.solved).insert((equations.polys.clone(), split), system.clone());
        system.inspect(|system| {
            tables.systems.push(system.clone());
        })
    }

    /// All that the store has.
    pub fn all(store: &Store) -> impl Iterator<Item = &Self> {
        store.ideal_tables().flat_map(|tables| tables.systems.iter().map(|(_, system)| &**system))
    }

    /// From a certified Gröbner basis. `None` unless the solutions cover the first `split` levels, or there are none.
    pub fn parametric(equations: &Equations, split: usize, store: &Store, budget: &Budget) -> Result<Option<Self>> {
        let basis = rational_basis(&equations.terms(), equations.levels.len(), split, budget)?;
        if basis.iter().any(|poly| poly[0].0.iter().all(|&exponent| exponent == 0)) {
            return Ok(Some(Self::Finite(Finite::default())));
        }
        let Some(algebra) = Algebra::new(&basis, &equations.levels, split, budget)? else { return Ok(None) };
        let mut boundary = Vec::new();
        for coefficient in &algebra.leading_coefficients {
            boundary.extend(store.factor(coefficient, budget)?.ids());
        }
        store.sort(&mut boundary);
        Ok(Some(Self::Parametric(Parametric { algebra, boundary })))
    }
}

impl Parametric {
    fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    /// Without the factors that vanish only on the boundary.
    fn stripped(&self, mut poly: Poly, store: &Store, budget: &Budget) -> Result<Poly> {
        poly = poly.without_integer_content(budget)?;
        for &id in &self.boundary {
            while let Some(quotient) = poly.try_divide(store.poly(id), budget)? {
                poly = quotient;
            }
        }
        Ok(poly)
    }

    /// `variable` is a position among the levels of the fibre.
    pub fn eliminant(&self, variable: usize, store: &Store, budget: &Budget) -> Result<Arc<Eliminant>> {
        remember(
            |tables| &tables.eliminants,
            &(self.address(), variable),
            store,
            budget,
            || {
                let Algebra { levels, operators, .. } = &self.algebra;
                let (level, later) = (levels[variable], Vec::from_iter(variable + 1..levels.len()));
                let Characteristic { product, weighted } =
                    self.algebra.characteristic(&operators[variable], &later, budget)?;
                let product = Poly::new(level, product);
                let derivative = product.derivative(level, budget)?;
                let mut forms = Vec::new();
                for (Weighted { sum, scale }, other) in weighted.into_iter().zip(later) {
                    let coefficients = vec![Poly::new(level, sum).negated(), derivative.mul(&scale, budget)?];
                    forms.push(Poly::new(levels[other], coefficients));
                }
                let poly = self.stripped(product, store, budget)?;
                let mut factors = store.factor(&poly, budget)?.factors.clone();
                factors.retain(|&(id, _)| store.level(id) == level);
                store.count_entry(forms.iter().chain([&poly]));
                Ok(Arc::new(Eliminant { poly, factors, forms }))
            },
        )
    }

    /// A polynomial that is linear in coordinate `later`, and vanishes at a point if that is the only one whose coordinate
    /// `variable` has its value, as a root of this multiplicity. Its leading coefficient is not zero there.
    pub fn linear_wall(
        &self,
        [variable, multiplicity, later]: [usize; 3],
        store: &Store,
        budget: &Budget,
    ) -> Result<Id> {
        remember(
            |tables| &tables.linear_walls,
            &(self.address(), [variable, multiplicity, later]),
            store,
            budget,
            || {
                let mut form = self.eliminant(variable, store, budget)?.forms[later - variable - 1].copy(budget)?;
                for _ in 1..multiplicity {
                    form = form.derivative(self.algebra.levels[variable], budget)?;
                }
                let wall = self.stripped(form, store, budget)?.primitive_part(budget)?;
                if wall.variable() != Some(self.algebra.levels[later]) {
                    return Err(Error::internal("a linear wall has lost its variable"));
                }
                Ok(store.intern(wall))
            },
        )
    }

    pub fn norm(&self, poly: &Poly, store: &Store, budget: &Budget) -> Result<Arc<Norm>> {
        remember(
            |tables| &tables.norms,
            &(self.address(), Arc::new(poly.copy(budget)?)),
            store,
            budget,
            || {
                let operator = self.algebra.operator(poly, budget)?;
                let product = self.algebra.characteristic(&operator, &[], budget)?.product;
                let product = self.stripped(Poly::new(self.algebra.levels[0], product), store, budget)?;
                store.count_entry([&product]);
                Ok(Arc::new(Norm { operator, coefficients: Poly::copy_all(product.coefficients(), budget)? }))
            },
        )
    }

    /// The norm of a stored polynomial, over the components on which that does not vanish throughout.
    pub fn proper_norm(&self, id: Id, store: &Store, budget: &Budget) -> Result<Arc<Product>> {
        remember(
            |tables| &tables.lowest_coefficients,
            &(self.address(), id),
            store,
            budget,
            || {
                let norm = self.norm(store.poly(id), store, budget)?;
                let lowest = norm.coefficients.iter().find(|coefficient| !coefficient.is_zero());
                let lowest = lowest.ok_or_else(|| Error::internal("a characteristic polynomial is zero"))?;
                Ok(Arc::new(store.factor(&self.stripped(lowest.copy(budget)?, store, budget)?, budget)?.clone()))
            },
        )
    }
}
