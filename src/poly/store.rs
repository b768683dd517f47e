//! The irreducible polynomials of one computation, each held once, and what has been derived from them.

use std::hash::BuildHasher;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::sync::{Arc, Mutex};

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::{Id, Poly, Product, discriminant, factor, ideal, subresultant};
use crate::arith::integer;
use crate::budget::{Budget, Memo, locked, with_variables};
use crate::error::Result;

/// Scratch results are forgotten when there are more than this.
const SCRATCH_ENTRIES: usize = 4096;
/// What one entry of a table takes beside its polynomials, roughly.
const ENTRY_BYTES: usize = 200;

/// A polynomial that projection derives from stored ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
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

    /// The polynomials that it comes from, which may be one twice.
    pub fn sources(self) -> [Id; 2] {
        match self {
            Self::Coefficient(id, _) | Self::Discriminant(id, _) => [id, id],
            Self::Resultant(a, b, _) => [a, b],
        }
    }

    pub fn renamed(self, rename: impl Fn(Id) -> Id) -> Self {
        match self {
            Self::Coefficient(id, exponent) => Self::Coefficient(rename(id), exponent),
            Self::Discriminant(id, index) => Self::Discriminant(rename(id), index),
            Self::Resultant(a, b, index) => Self::resultant(rename(a), rename(b), index),
        }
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

#[derive(Default)]
struct Tables {
    entries: boxcar::Vec<Entry>,
    by_hash: Mutex<FxHashMap<u64, SmallVec<[Id; 1]>>>,
    products: boxcar::Vec<Product>,
    derived: Memo<Derived, usize>,
    factored: Memo<Arc<Poly>, usize>,
    scratch: Memo<Arc<ScratchKey>, Arc<[Poly]>>,
    ideal: ideal::Tables,
    /// Of the entries.
    polynomial_bytes: AtomicUsize,
    /// Of all that has ever been put in the other tables.
    other_bytes: AtomicUsize,
    derivation_work: AtomicU64,
    ideal_work: AtomicU64,
}

/// Threads share a store. It only grows, so references into it stay valid. Questions about a finished computation work
/// in a [`Store::layer`], and so leave its store as it is.
#[derive(Default)]
pub struct Store {
    own: Arc<Tables>,
    below: Option<Box<Store>>,
    /// Lower numbers name polynomials of the store below.
    first_id: u32,
}

impl Store {
    /// A store that knows all that this one does, and keeps what it learns to itself. It is of no further use once this
    /// one has grown.
    pub fn layer(&self) -> Self {
        Self { own: Arc::default(), below: Some(Box::new(self.shared())), first_id: self.next_id() }
    }

    pub fn is_layer_over(&self, other: &Self) -> bool {
        self.below.as_ref().is_some_and(|below| Arc::ptr_eq(&below.own, &other.own)) && self.first_id == other.next_id()
    }

    /// About the memory of its polynomials, without those of a store below.
    pub fn polynomial_bytes(&self) -> usize {
        self.own.polynomial_bytes.load(Relaxed)
    }

    /// About the most memory that it can be holding, without that of a store below.
    pub fn bytes(&self) -> usize {
        self.polynomial_bytes() + self.own.other_bytes.load(Relaxed)
    }

    /// What has gone into derived polynomials. Like the next, it is right only if one thread did all the work.
    pub fn derivation_work(&self) -> u64 {
        self.own.derivation_work.load(Relaxed)
    }

    /// What has gone into the tables of systems.
    pub fn ideal_work(&self) -> u64 {
        self.own.ideal_work.load(Relaxed)
    }

    pub(super) fn count_ideal_work<T>(&self, compute: impl FnOnce() -> Result<T>, budget: &Budget) -> Result<T> {
        counted(&self.own.ideal_work, compute, budget)
    }

    /// Another handle to the same tables.
    pub fn shared(&self) -> Self {
        let below = self.below.as_ref().map(|below| Box::new(below.shared()));
        Self { own: self.own.clone(), below, first_id: self.first_id }
    }

    fn next_id(&self) -> u32 {
        self.first_id + self.own.entries.count() as u32
    }

    /// The tables of the stores below, nearest first.
    fn lower_tables(&self) -> impl Iterator<Item = &Tables> {
        std::iter::successors(self.below.as_deref(), |store| store.below.as_deref()).map(|store| &*store.own)
    }

    /// Of this store and those below.
    pub(super) fn ideal_tables(&self) -> impl Iterator<Item = &ideal::Tables> {
        std::iter::once(&*self.own).chain(self.lower_tables()).map(|tables| &tables.ideal)
    }

    pub(super) fn own_ideal_tables(&self) -> &ideal::Tables {
        &self.own.ideal
    }

    pub(super) fn count_entry<'p>(&self, polys: impl IntoIterator<Item = &'p Poly>) {
        self.own.other_bytes.fetch_add(ENTRY_BYTES + polys.into_iter().map(bytes_of).sum::<usize>(), Relaxed);
    }

    #[inline]
    fn entry(&self, id: Id) -> &Entry {
        let mut store = self;
        while id.0 < store.first_id
            && let Some(below) = &store.below
        {
            store = below;
        }
        &store.own.entries[(id.0 - store.first_id) as usize]
    }

    #[inline]
    pub fn poly(&self, id: Id) -> &Poly {
        &self.entry(id).poly
    }

    #[inline]
    pub fn rank(&self, id: Id) -> &Rank {
        &self.entry(id).rank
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
        let mut by_hash = locked(&self.own.by_hash);
        let alike = by_hash.entry(hash).or_insert_with(|| self.alike_below(hash));
        if let Some(&id) = alike.iter().find(|&&id| *self.poly(id) == poly) {
            return id;
        }
        let sizes = [poly.variable().unwrap_or(0), poly.degree(), poly.total_degree(), poly.term_count()];
        let [level, degree, total_degree, terms] = sizes.map(|size| size as u32);
        let (bits, hash) = (poly.height_bits() as u32, hash.wrapping_add(alike.len() as u64));
        let rank = Rank { level, degree, total_degree, terms, bits, hash };
        self.own.polynomial_bytes.fetch_add(ENTRY_BYTES + bytes_of(&poly), Relaxed);
        let id = Id(self.first_id + self.own.entries.push(Entry { poly, rank }) as u32);
        alike.push(id);
        id
    }

    /// The polynomials of the stores below that have this hash.
    fn alike_below(&self, hash: u64) -> SmallVec<[Id; 1]> {
        self.lower_tables().find_map(|tables| locked(&tables.by_hash).get(&hash).cloned()).unwrap_or_default()
    }

    pub fn factor(&self, poly: &Poly, budget: &Budget) -> Result<&Product> {
        let poly = Arc::new(poly.copy(budget)?);
        let known = self.lower_tables().find_map(|tables| Some(&tables.products[tables.factored.get(&poly)?]));
        known.map_or_else(|| Ok(&self.own.products[self.product_index(poly, budget)?]), Ok)
    }

    fn product_index(&self, poly: Arc<Poly>, budget: &Budget) -> Result<usize> {
        let compute = || {
            let product = Product { sign: poly.leading_sign(), factors: self.factors(&poly, budget)? };
            self.count_entry([&*poly]);
            Ok(self.own.products.push(product))
        };
        // Small polynomials recur, and are cheap to keep.
        if poly.term_count() > 200 { compute() } else { self.own.factored.get_or_compute(&poly, budget, compute) }
    }

    fn factors(&self, poly: &Poly, budget: &Budget) -> Result<Vec<(Id, u32)>> {
        // Callers hand back the polynomials of a finished computation, which are known to be irreducible.
        if self.below.is_some()
            && let Some(id) =
                self.alike_below(FxBuildHasher.hash_one(poly)).into_iter().find(|&id| self.poly(id) == poly)
        {
            return Ok(vec![(id, 1)]);
        }
        let mut factors: Vec<(Id, u32)> = factor(poly, budget)?.into_iter().map(|(f, e)| (self.intern(f), e)).collect();
        factors.sort_unstable_by_key(|factor| self.rank(factor.0));
        Ok(factors)
    }

    pub fn derive(&self, derived: Derived, budget: &Budget) -> Result<&Product> {
        if let Some(product) = self.below.as_ref().and_then(|below| below.known(derived)) {
            return Ok(product);
        }
        let compute = || {
            let poly = match derived {
                Derived::Coefficient(id, exponent) => self.poly(id).coefficients()[exponent].copy(budget)?,
                Derived::Discriminant(id, index) => discriminant(self.poly(id), index, budget)?,
                Derived::Resultant(a, b, index) => {
                    let (a, b) = if self.rank(a) < self.rank(b) { (a, b) } else { (b, a) };
                    subresultant(self.poly(b), self.poly(a), index, budget)?
                }
            };
            self.count_entry([]);
            self.product_index(Arc::new(poly), budget)
        };
        let index = self
            .own
            .derived
            .get_or_compute(&derived, budget, || counted(&self.own.derivation_work, compute, budget))?;
        Ok(&self.own.products[index])
    }

    /// The derived polynomial, if it has been computed.
    pub fn known(&self, derived: Derived) -> Option<&Product> {
        let mut all_tables = std::iter::once(&*self.own).chain(self.lower_tables());
        all_tables.find_map(|tables| Some(&tables.products[tables.derived.get(&derived)?]))
    }

    /// All that it has derived, in the same order in every run.
    pub fn derivations(&self) -> Vec<Derived> {
        let mut all = self.own.derived.keys();
        all.sort_by_key(|&derived| {
            let [a, b] = derived.sources().map(|id| self.rank(id));
            (a.min(b), a.max(b), derived.renamed(|_| Id::default()))
        });
        all
    }

    /// Takes a derived polynomial on trust.
    pub fn adopt(&self, derived: Derived, mut product: Product, budget: &Budget) -> Result<()> {
        budget.spend(200 + 50 * product.factors.len())?;
        product.factors.sort_unstable_by_key(|factor| self.rank(factor.0));
        self.own.derived.get_or_compute(&derived, budget, || Ok(self.own.products.push(product))).map(drop)
    }

    /// Copies polynomials from another store, and gives their numbers here.
    pub fn copy(&self, ids: &[Id], from: &Self, budget: &Budget) -> Result<FxHashMap<Id, Id>> {
        let copy = |&id: &Id| {
            budget.spend(from.rank(id).terms as usize * (100 + from.rank(id).bits as usize / 32))?;
            Ok((id, with_variables(from.level(id) + 1, || Ok(self.intern(from.poly(id).copy(budget)?)))?))
        };
        ids.iter().map(copy).collect()
    }

    /// Remembers for a while what `compute` makes of the key, since conjugate points ask the same questions.
    pub fn scratch(
        &self,
        key: ScratchKey,
        budget: &Budget,
        compute: impl FnOnce(&Poly, &Poly) -> Result<Vec<Poly>>,
    ) -> Result<Arc<[Poly]>> {
        let key = Arc::new(key);
        if let Some(known) = self.lower_tables().find_map(|tables| tables.scratch.get(&key)) {
            return Ok(known);
        }
        self.own.scratch.trim(SCRATCH_ENTRIES);
        self.own.scratch.get_or_compute(&key, budget, || {
            let results = compute(&key.0, &key.1)?;
            self.count_entry(results.iter().chain([&key.0, &key.1]));
            Ok(results.into())
        })
    }
}

/// Adds the work of a computation that succeeds to a total. They may be nested.
fn counted<T>(total: &AtomicU64, compute: impl FnOnce() -> Result<T>, budget: &Budget) -> Result<T> {
    let (earlier, start) = (total.load(Relaxed), budget.work());
    compute().inspect(|_| total.store(earlier.saturating_add(budget.work() - start), Relaxed))
}

fn bytes_of(poly: &Poly) -> usize {
    let held = match poly {
        Poly::Constant(value) => 8 * integer::words(value),
        Poly::Dense(_, coefficients) => coefficients.iter().map(bytes_of).sum(),
    };
    size_of::<Poly>() + held
}

#[cfg(test)]
mod tests {
    use super::*;

    fn square_minus(constant: i32) -> Poly {
        Poly::univariate(0, [(-constant).into(), 0.into(), 1.into()])
    }

    #[test]
    fn a_layer_reads_the_store_below_and_leaves_it_alone() {
        let (store, budget) = (Store::default(), Budget::unlimited());
        let old = store.intern(square_minus(2));
        let (bytes, layer) = (store.bytes(), store.layer());
        let product = square_minus(2).mul(&square_minus(3), &budget).unwrap();
        let new = layer.factor(&product, &budget).unwrap().ids().find(|&id| id != old).unwrap();
        assert_eq!((layer.poly(old), layer.poly(new)), (&square_minus(2), &square_minus(3)));
        assert_eq!(layer.layer().intern(square_minus(3)), new);
        assert_eq!(layer.layer().intern(square_minus(2)), old);
        layer.derive(Derived::Discriminant(old, 0), &budget).unwrap();
        assert!(store.known(Derived::Discriminant(old, 0)).is_none());
        assert!(store.bytes() == bytes && layer.is_layer_over(&store));
        store.intern(square_minus(5));
        assert!(!layer.is_layer_over(&store));
    }

    #[test]
    fn a_layer_does_not_factor_a_stored_polynomial_again() {
        let (store, budget) = (Store::default(), Budget::unlimited());
        // Irreducible by Eisenstein's criterion.
        let poly = Poly::univariate(0, (0..=300).map(|exponent| if exponent == 300 { 1.into() } else { 2.into() }));
        let (id, layer) = (store.intern(poly.clone()), store.layer());
        let product = budget.attempt(5000, || layer.factor(&poly, &budget)).unwrap();
        assert_eq!(product.unwrap().factors, [(id, 1)]);
    }
}
