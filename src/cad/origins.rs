//! Where each projection factor came from.

use std::sync::Mutex;

use rustc_hash::FxHashMap;

use crate::budget::{Budget, locked};
use crate::error::Result;
use crate::poly::{Derived, Id, Product, Rank, Store};

/// What a polynomial is a factor of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// An atom, or a declared constraint.
    Input,
    Coefficient(Id),
    Discriminant(Id),
    /// The simpler one first.
    Resultant(Id, Id),
    /// A partial derivative, taken where the polynomial is nullified.
    Derivative(Id),
    /// Any of these, of polynomials with a quantified variable.
    Elimination,
    /// An eliminant of several equations, or the norm of a polynomial on their solutions.
    Ideal,
}

impl Origin {
    /// The polynomials that it names.
    pub fn parents(self) -> [Option<Id>; 2] {
        match self {
            Self::Input | Self::Ideal | Self::Elimination => [None, None],
            Self::Coefficient(of) | Self::Discriminant(of) | Self::Derivative(of) => [Some(of), None],
            Self::Resultant(a, b) => [Some(a), Some(b)],
        }
    }

    pub fn renamed(self, rename: impl Fn(Id) -> Id) -> Self {
        match self {
            Self::Input | Self::Ideal | Self::Elimination => self,
            Self::Coefficient(of) => Self::Coefficient(rename(of)),
            Self::Discriminant(of) => Self::Discriminant(rename(of)),
            Self::Derivative(of) => Self::Derivative(rename(of)),
            Self::Resultant(a, b) => Self::Resultant(rename(a), rename(b)),
        }
    }

    /// Of several origins the least is kept, whichever thread comes first.
    fn rank(self, store: &Store) -> (u8, Option<&Rank>, Option<&Rank>) {
        match self {
            Self::Input => (0, None, None),
            Self::Coefficient(id) => (1, Some(store.rank(id)), None),
            Self::Discriminant(id) => (2, Some(store.rank(id)), None),
            Self::Resultant(a, b) => (3, Some(store.rank(a)), Some(store.rank(b))),
            Self::Derivative(id) => (4, Some(store.rank(id)), None),
            Self::Ideal => (5, None, None),
            Self::Elimination => (6, None, None),
        }
    }
}

#[derive(Default)]
pub struct Origins(Mutex<FxHashMap<Id, Origin>>);

impl Origins {
    pub fn note(&self, id: Id, origin: Origin, store: &Store) {
        let keep_least =
            |known: &mut Origin| *known = std::cmp::min_by_key(*known, origin, |origin| origin.rank(store));
        locked(&self.0).entry(id).and_modify(keep_least).or_insert(origin);
    }

    pub fn absorb(&self, other: Self, store: &Store) {
        locked(&other.0).iter().for_each(|(&id, &origin)| self.note(id, origin, store));
    }

    /// Computes derived polynomials, on several threads if they are large, and notes their factors.
    pub fn derive<'s>(&self, list: &[Derived], store: &'s Store, budget: &Budget) -> Result<Vec<&'s Product>> {
        let size = |id: Id| store.rank(id).terms as usize * store.poly(id).degree();
        let work = |derived: &Derived| match *derived {
            Derived::Coefficient(..) => 0,
            Derived::Discriminant(id, _) => size(id).saturating_pow(2),
            Derived::Resultant(a, b, _) => size(a).saturating_mul(size(b)),
        };
        let mut large: Vec<&Derived> =
            list.iter().filter(|d| budget.is_threaded() && work(d) > 4000 && store.known(**d).is_none()).collect();
        large.sort_by_key(|derived| std::cmp::Reverse(work(derived)));
        budget.map(large.len(), |index, budget| store.derive(*large[index], budget))?;
        let one = |&derived: &Derived| {
            budget.spend(200)?;
            let product = store.derive(derived, budget)?;
            let origin = match derived {
                Derived::Coefficient(id, _) => Origin::Coefficient(id),
                Derived::Discriminant(id, _) => Origin::Discriminant(id),
                Derived::Resultant(a, b, _) if store.rank(a) < store.rank(b) => Origin::Resultant(a, b),
                Derived::Resultant(a, b, _) => Origin::Resultant(b, a),
            };
            product.ids().for_each(|id| self.note(id, origin, store));
            Ok(product)
        };
        list.iter().map(one).collect()
    }

    /// The factors in the first `levels` variables, by rank and so by level.
    pub fn sorted(&self, levels: usize, store: &Store) -> Vec<(Id, Origin)> {
        let within = |origin: Origin| match origin.parents() {
            [Some(parent), _] if store.level(parent) >= levels => Origin::Elimination,
            _ => origin,
        };
        let mut all: Vec<(Id, Origin)> = locked(&self.0).iter().map(|(&id, &origin)| (id, within(origin))).collect();
        all.retain(|entry| store.level(entry.0) < levels);
        all.sort_unstable_by_key(|entry| store.rank(entry.0));
        all
    }
}
