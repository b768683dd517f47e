//! The irreducible polynomials of one computation, each held once, and what has been derived from them.

use std::hash::BuildHasher;
use std::sync::{Arc, Mutex};

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::{Poly, discriminant, factor, subresultant};
use crate::arith::Sign;
use crate::budget::{Budget, Memo, locked};
use crate::error::Result;

/// Scratch results are forgotten when there are more than this.
const SCRATCH_ENTRIES: usize = 4096;

/// Names an irreducible polynomial. Numbers depend on the timing of threads: order by [`Store::rank`] instead.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(pub u32);

/// A polynomial up to a positive constant.
#[derive(Clone, Debug, Default)]
pub struct Product {
    /// Zero for the zero polynomial.
    pub sign: Sign,
    /// With multiplicities, by rank.
    pub factors: Vec<(Id, u32)>,
}

impl Product {
    pub fn ids(&self) -> impl Iterator<Item = Id> + Clone + '_ {
        self.factors.iter().map(|factor| factor.0)
    }
}

/// A polynomial that projection derives from stored ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Derived {
    Coefficient(Id, usize),
    /// With the index of the principal subresultant coefficient; 0 is the discriminant itself.
    Discriminant(Id, usize),
    /// Likewise. Built by [`Derived::resultant`]; its sign means nothing.
    Resultant(Id, Id, usize),
}

impl Derived {
    pub fn resultant(a: Id, b: Id, index: usize) -> Self {
        Self::Resultant(a.min(b), a.max(b), index)
    }
}

/// Simpler polynomials come first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    pub level: u32,
    pub degree: u32,
    pub total_degree: u32,
    pub terms: u32,
    pub bits: u32,
    hash: u64,
}

/// Two polynomials, and a number that tells the questions about them apart.
type ScratchKey = (Poly, Poly, usize);

struct Entry {
    poly: Poly,
    rank: Rank,
}

/// Threads share a store. It only grows, so references into it stay valid.
#[derive(Default)]
pub struct Store {
    entries: boxcar::Vec<Entry>,
    by_hash: Mutex<FxHashMap<u64, SmallVec<[Id; 1]>>>,
    products: boxcar::Vec<Product>,
    derived: Memo<Derived, usize>,
    factored: Memo<Arc<Poly>, usize>,
    scratch: Memo<Arc<ScratchKey>, Arc<[Poly]>>,
}

impl Store {
    #[inline]
    pub fn poly(&self, id: Id) -> &Poly {
        &self.entries[id.0 as usize].poly
    }

    #[inline]
    pub fn rank(&self, id: Id) -> &Rank {
        &self.entries[id.0 as usize].rank
    }

    /// The main variable.
    #[inline]
    pub fn level(&self, id: Id) -> usize {
        self.rank(id).level as usize
    }

    /// Sorts by rank and removes repeats.
    pub fn sort(&self, ids: &mut Vec<Id>) {
        ids.sort_unstable_by_key(|&id| self.rank(id));
        ids.dedup();
    }

    /// The polynomial must be irreducible, with no integer content and a positive leading sign.
    pub fn intern(&self, poly: Poly) -> Id {
        let hash = FxBuildHasher.hash_one(&poly);
        let mut by_hash = locked(&self.by_hash);
        let alike = by_hash.entry(hash).or_default();
        if let Some(&id) = alike.iter().find(|&&id| *self.poly(id) == poly) {
            return id;
        }
        let sizes = [poly.variable().unwrap_or(0), poly.degree(), poly.total_degree(), poly.term_count()];
        let [level, degree, total_degree, terms] = sizes.map(|size| size as u32);
        let (bits, hash) = (poly.height_bits() as u32, hash.wrapping_add(alike.len() as u64));
        let rank = Rank { level, degree, total_degree, terms, bits, hash };
        alike.push(Id(self.entries.push(Entry { poly, rank }) as u32));
        alike[alike.len() - 1]
    }

    pub fn factor(&self, poly: &Poly, budget: &Budget) -> Result<&Product> {
        Ok(&self.products[self.product_index(Arc::new(poly.clone()), budget)?])
    }

    fn product_index(&self, poly: Arc<Poly>, budget: &Budget) -> Result<usize> {
        let compute = || {
            let mut factors: Vec<(Id, u32)> =
                factor(&poly, budget)?.into_iter().map(|(f, e)| (self.intern(f), e)).collect();
            factors.sort_unstable_by_key(|factor| self.rank(factor.0));
            Ok(self.products.push(Product { sign: poly.leading_sign(), factors }))
        };
        // Small polynomials recur, and are cheap to keep.
        if poly.term_count() > 200 { compute() } else { self.factored.get_or_compute(&poly, budget, compute) }
    }

    pub fn derive(&self, derived: Derived, budget: &Budget) -> Result<&Product> {
        let index = self.derived.get_or_compute(&derived, budget, || {
            let poly = match derived {
                Derived::Coefficient(id, exponent) => self.poly(id).coefficients()[exponent].clone(),
                Derived::Discriminant(id, index) => discriminant(self.poly(id), index, budget)?,
                Derived::Resultant(a, b, index) => {
                    let (a, b) = if self.rank(a) < self.rank(b) { (a, b) } else { (b, a) };
                    subresultant(self.poly(b), self.poly(a), index, budget)?
                }
            };
            self.product_index(Arc::new(poly), budget)
        })?;
        Ok(&self.products[index])
    }

    /// The derived polynomial, if it has been computed.
    pub fn known(&self, derived: Derived) -> Option<&Product> {
        self.derived.get(&derived).map(|index| &self.products[index])
    }

    /// Remembers for a while what `compute` makes of the key, since conjugate points ask the same questions.
    pub fn scratch(
        &self,
        key: ScratchKey,
        budget: &Budget,
        compute: impl FnOnce(&Poly, &Poly) -> Result<Vec<Poly>>,
    ) -> Result<Arc<[Poly]>> {
        self.scratch.trim(SCRATCH_ENTRIES);
        let key = Arc::new(key);
        self.scratch.get_or_compute(&key, budget, || Ok(compute(&key.0, &key.1)?.into()))
    }
}
