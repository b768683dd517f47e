//! Arithmetic modulo an odd prime below `2^58`. Elements are in Montgomery form, in which zero is `0`.

use num_bigint::BigInt;
use num_traits::Signed;

use super::vectorised;

/// This many products can be summed before one reduction.
pub(super) const LAZY_PRODUCTS: usize = 64;

/// Below this, vector registers multiply several elements at once.
const SHORT_PRIME: u64 = 1 << 28;

#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub prime: u64,
    /// The inverse of the prime modulo `2^64`.
    prime_inverse: u64,
    pub one: u64,
    /// The element `2^64`.
    radix: u64,
}

#[inline(always)]
const fn wide(a: u64, b: u64) -> u128 {
    a as u128 * b as u128
}

/// The sum of at most 256 products of short elements.
#[inline(always)]
fn short_products<'a>(pairs: impl Iterator<Item = (&'a u64, &'a u64)>) -> u128 {
    let mut sum = 0u64;
    for (&x, &y) in pairs {
        sum = sum.wrapping_add(u64::from(x as u32) * u64::from(y as u32));
    }
    sum.into()
}

impl Field {
    pub const fn new(prime: u64) -> Self {
        let (mut prime_inverse, mut correct_bits) = (prime, 3);
        while correct_bits < 64 {
            prime_inverse = prime_inverse.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(prime_inverse)));
            correct_bits *= 2;
        }
        let one = (u64::MAX % prime + 1) % prime;
        Self { prime, prime_inverse, one, radix: (wide(one, one) % prime as u128) as u64 }
    }

    /// Reduces a sum of at most [`LAZY_PRODUCTS`] products of elements.
    #[inline(always)]
    pub const fn reduce(self, sum: u128) -> u64 {
        let multiple = (wide((sum as u64).wrapping_mul(self.prime_inverse), self.prime) >> 64) as u64;
        self.sub((sum >> 64) as u64, multiple)
    }

    #[inline(always)]
    pub const fn sub(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.wrapping_add(self.prime & ((difference as i64) >> 63) as u64)
    }

    #[inline(always)]
    pub const fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a + b, self.prime)
    }

    #[inline(always)]
    pub const fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    #[inline(always)]
    pub const fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce(wide(a, b))
    }

    pub const fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = if exponent & 1 == 1 { base } else { self.one };
        while exponent > 1 {
            (base, exponent) = (self.mul(base, base), exponent >> 1);
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
        }
        power
    }

    pub fn inverse(self, a: u64) -> u64 {
        if a == self.one { a } else { self.pow(a, self.prime - 2) }
    }

    /// Inverts non-zero elements for the price of one inversion.
    pub fn invert_all(self, values: &mut [u64]) {
        let mut product = self.one;
        let before: Vec<u64> = values
            .iter()
            .map(|&v| {
                let next = self.mul(product, v);
                std::mem::replace(&mut product, next)
            })
            .collect();
        let mut inverse = self.inverse(product);
        for (value, before) in values.iter_mut().zip(before).rev() {
            (*value, inverse) = (self.mul(inverse, before), self.mul(inverse, *value));
        }
    }

    #[inline]
    pub const fn element(self, word: u64) -> u64 {
        self.mul(word, self.radix)
    }

    /// The least non-negative integer that an element stands for.
    #[inline]
    pub fn residue(self, element: u64) -> u64 {
        self.reduce(element.into())
    }

    #[inline]
    pub fn image(self, value: &BigInt) -> u64 {
        let digits = value.iter_u64_digits().rev();
        let size = digits.fold(0, |sum, digit| self.add(self.element(sum), self.element(digit)));
        if value.is_negative() { self.neg(size) } else { size }
    }

    /// The sum of `a[i] * b[i]`.
    #[inline]
    pub fn dot(self, a: &[u64], b: &[u64]) -> u64 {
        if self.prime < SHORT_PRIME && a.len() > 8 {
            return self.reduce(vectorised(
                #[inline(always)]
                || {
                    let chunks = a.chunks(256).zip(b.chunks(256));
                    chunks.fold(
                        0,
                        #[inline(always)]
                        |total, (a, b)| total + short_products(a.iter().zip(b)),
                    )
                },
            ));
        }
        a.chunks(LAZY_PRODUCTS)
            .zip(b.chunks(LAZY_PRODUCTS))
            .fold(0, |total, (a, b)| self.add(total, self.reduce(a.iter().zip(b).map(|(&x, &y)| wide(x, y)).sum())))
    }

    /// The sum of `a[i] * b[len - 1 - i]`, for slices of one length.
    #[inline]
    pub fn dot_reversed(self, a: &[u64], b: &[u64]) -> u64 {
        if self.prime < SHORT_PRIME && a.len() > 8 {
            return self.reduce(vectorised(
                #[inline(always)]
                || {
                    let chunks = a.chunks(256).zip(b.rchunks(256));
                    chunks.fold(
                        0,
                        #[inline(always)]
                        |total, (a, b)| total + short_products(a.iter().zip(b.iter().rev())),
                    )
                },
            ));
        }
        let lazy = |a: &[u64], b: &[u64]| self.reduce(a.iter().zip(b.iter().rev()).map(|(&x, &y)| wide(x, y)).sum());
        if a.len() <= LAZY_PRODUCTS {
            return lazy(a, b);
        }
        a.chunks(LAZY_PRODUCTS).zip(b.rchunks(LAZY_PRODUCTS)).fold(0, |total, (a, b)| self.add(total, lazy(a, b)))
    }
}

/// Miller-Rabin with the first nine primes as bases, which is exact below `2^61` (Jiang and Deng 2014).
const fn is_prime(odd: u64) -> bool {
    const BASES: [u64; 9] = [2, 3, 5, 7, 11, 13, 17, 19, 23];
    let mut index = 1;
    while index < BASES.len() {
        if odd.is_multiple_of(BASES[index]) {
            return odd == BASES[index];
        }
        index += 1;
    }
    let (field, twos) = (Field::new(odd), (odd - 1).trailing_zeros());
    while index > 0 && odd > 23 * 23 {
        index -= 1;
        let (mut power, mut squarings) = (field.pow(field.element(BASES[index]), odd >> twos), 1);
        if power == field.one {
            continue;
        }
        while power != field.neg(field.one) {
            if squarings == twos {
                return false;
            }
            (power, squarings) = (field.mul(power, power), squarings + 1);
        }
    }
    true
}

const fn field_below(mut odd: u64) -> Field {
    odd -= 2;
    while !is_prime(odd) {
        odd -= 2;
    }
    Field::new(odd)
}

static FIRST_FIELDS: [Field; 32] = {
    let mut fields = [field_below(0x03b5_04f3_33f9_de65); 32];
    let mut index = 1;
    while index < fields.len() {
        fields[index] = field_below(fields[index - 1].prime);
        index += 1;
    }
    fields
};

/// Fields of primes between `2^57` and `2^58`. They are far from a power of two, which would have a small residue.
pub fn large_fields() -> impl Iterator<Item = Field> {
    (0..).scan(0, |prime, index| {
        let field = FIRST_FIELDS.get(index).copied().unwrap_or_else(|| field_below(*prime));
        *prime = field.prime;
        Some(field)
    })
}

/// The fields of the primes between two numbers, downwards. The higher must be odd.
pub(super) fn fields_between(low: u64, high: u64) -> impl Iterator<Item = Field> + Clone {
    let all = std::iter::successors(Some(field_below(high)), |field| Some(field_below(field.prime)));
    all.take_while(move |field| field.prime > low)
}

/// The fields of the odd primes, upwards.
pub fn small_fields() -> impl Iterator<Item = Field> {
    (3..).step_by(2).filter(|&odd| is_prime(odd)).map(Field::new)
}

/// The fields of the primes above 256 that are 1 modulo `order`, upwards.
pub fn fields_with_roots_of_unity(order: u64) -> impl Iterator<Item = Field> {
    let candidates = (256u64.div_ceil(order)..).map(move |multiple| multiple * order + 1);
    candidates.filter(|&number| number % 2 == 1 && is_prime(number)).map(Field::new)
}
