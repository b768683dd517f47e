//! Arithmetic modulo several small primes at once, one in each lane of a vector register.
//!
//! Elements are in Montgomery form. The primes have 28 bits, so a word holds a sum of many products.

use std::array::from_fn;

use num_bigint::BigInt;

use super::Field;

pub const LANES: usize = 4;
/// This many products can be added to a folded sum.
pub const LAZY_PRODUCTS: usize = 224;

/// One element for each prime.
pub type Residues = [u32; LANES];
/// One sum of products of elements for each prime.
pub type Sums = [u64; LANES];

#[derive(Clone, Copy, Debug)]
pub struct Lanes {
    pub fields: [Field; LANES],
    primes: Residues,
    /// Of the primes, modulo `2^32`.
    negated_inverses: Residues,
    pub one: Residues,
}

/// Primes between `2^27` and `2^28`, downwards, in batches.
pub fn batches() -> impl Iterator<Item = Lanes> + Clone {
    let mut fields = super::field::fields_between(1 << 27, 0x0fed_cba9);
    std::iter::from_fn(move || {
        let batch: Vec<Field> = fields.by_ref().take(LANES).collect();
        batch.try_into().ok().map(Lanes::new)
    })
}

#[inline(always)]
fn wide(a: u32, b: u32) -> u64 {
    u64::from(a) * u64::from(b)
}

#[inline(always)]
pub fn add_product(sums: &mut Sums, a: Residues, b: Residues) {
    *sums = from_fn(|lane| sums[lane].wrapping_add(wide(a[lane], b[lane])));
}

impl Lanes {
    fn new(fields: [Field; LANES]) -> Self {
        let primes = fields.map(|field| field.prime as u32);
        // Newton's iteration doubles the correct bits, of which a prime has three.
        let inverse = |prime: u32| (0..4).fold(prime, |x, _| x.wrapping_mul(2u32.wrapping_sub(prime.wrapping_mul(x))));
        let negated_inverses = primes.map(|prime| inverse(prime).wrapping_neg());
        Self { fields, primes, negated_inverses, one: fields.map(|field| ((1 << 32) % field.prime) as u32) }
    }

    /// A congruent sum below `2^32` times the prime.
    #[inline(always)]
    pub fn fold(&self, sums: Sums) -> Sums {
        from_fn(|lane| wide((sums[lane] >> 32) as u32, self.one[lane]) + u64::from(sums[lane] as u32))
    }

    #[inline(always)]
    fn reduce_folded(&self, sums: Sums) -> Residues {
        from_fn(|lane| {
            let multiple = wide((sums[lane] as u32).wrapping_mul(self.negated_inverses[lane]), self.primes[lane]);
            let value = ((sums[lane] + multiple) >> 32) as u32;
            value.min(value.wrapping_sub(self.primes[lane]))
        })
    }

    #[inline(always)]
    pub fn reduce(&self, sums: Sums) -> Residues {
        self.reduce_folded(self.fold(sums))
    }

    /// The sum whose only product is the element times one.
    #[inline(always)]
    pub fn widen(&self, a: Residues) -> Sums {
        from_fn(|lane| wide(a[lane], self.one[lane]))
    }

    #[inline(always)]
    pub fn mul(&self, a: Residues, b: Residues) -> Residues {
        self.reduce_folded(from_fn(|lane| wide(a[lane], b[lane])))
    }

    #[inline(always)]
    pub fn neg(&self, a: Residues) -> Residues {
        from_fn(|lane| if a[lane] == 0 { 0 } else { self.primes[lane] - a[lane] })
    }

    /// Zero stays zero.
    #[inline(always)]
    pub fn inverse(&self, a: Residues) -> Residues {
        let mut power = self.one;
        for bit in (0..28).rev() {
            power = self.mul(power, power);
            let factor = from_fn(|lane| if (self.primes[lane] - 2) >> bit & 1 == 1 { a[lane] } else { self.one[lane] });
            power = self.mul(power, factor);
        }
        power
    }

    /// The sum of `a[i] * b[i]`.
    #[inline(always)]
    pub fn dot(&self, a: &[Residues], b: &[Residues]) -> Residues {
        let mut sums = [0; LANES];
        for (a, b) in a.chunks(LAZY_PRODUCTS).zip(b.chunks(LAZY_PRODUCTS)) {
            sums = self.fold(sums);
            a.iter().zip(b).for_each(|(&x, &y)| add_product(&mut sums, x, y));
        }
        self.reduce(sums)
    }

    pub fn image(&self, value: &BigInt) -> Residues {
        from_fn(|lane| {
            let field = self.fields[lane];
            field.residue(field.mul(field.image(value), field.element(1 << 32))) as u32
        })
    }

    /// One lane, as an element of its [`Field`].
    pub fn element(&self, a: Residues, lane: usize) -> u64 {
        self.fields[lane].element(self.mul(a, [1; LANES])[lane].into())
    }
}
