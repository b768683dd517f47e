//! The stated limits on the size of input.

/// Variables in a ring, and in a formula once its bound variables are renamed apart.
pub const MAX_VARIABLES: usize = 16_384;
/// Degree of an input polynomial in one variable.
pub const MAX_DEGREE: u32 = 100_000;
/// Terms of an expanded input polynomial.
pub const MAX_TERMS: usize = 2_000_000;
/// Bits of one input coefficient.
pub const MAX_COEFFICIENT_BITS: u64 = 1 << 20;
/// Bytes of the coefficients of one expanded input polynomial.
pub const MAX_POLYNOMIAL_BYTES: usize = 1 << 27;
/// Depth of brackets in text, and of alternating connectives in a formula.
pub const MAX_NESTING: usize = 20_000;
/// Bytes of text that is read, of one command in a stream, or of one formula that is printed.
pub const MAX_TEXT_BYTES: usize = 1 << 26;
/// Radicals and roots inside each other. Several `abs`, `min` or `max` inside each other count as one of them.
pub const MAX_RADICAL_NESTING: usize = 100;
