//! Isolating the real roots of a polynomial whose coefficients are balls, by Descartes' rule in the Bernstein basis.

use num_bigint::BigInt;
use smallvec::SmallVec;

use super::bernstein::Bernstein;
use super::bracket::Bracket;
use super::cluster::{CLUSTER_DEPTH, Centring, ball_of, recentred};
use crate::arith::{Ball, Dyadic, Sign};
use crate::budget::{Budget, deep};
use crate::error::Result;

enum Count {
    None,
    One { rising: bool },
    Unknown,
}

/// What the sign changes show, whichever way the unknown signs fall.
fn count(length: usize, sign: impl Fn(usize) -> Option<Sign>) -> Count {
    let (Some(first), Some(last)) = (sign(0), sign(length - 1)) else { return Count::Unknown };
    match (1..length).find(|&i| sign(i) != Some(first)) {
        None => Count::None,
        Some(change) if first != last && (change + 1..length).all(|i| sign(i) == Some(last)) => {
            Count::One { rising: last > 0 }
        }
        Some(_) => Count::Unknown,
    }
}

/// All real roots, ascending. `None` if the precision is too low, as it always is for a multiple root or a root at zero.
pub fn isolate<B: Centring, R: Bernstein<B>>(
    poly: &[B],
    precision: u64,
    budget: &Budget,
) -> Result<Option<Vec<Bracket>>> {
    // Roots are often round numbers, on which subdivision must not land. So the axis is stretched by an odd factor that
    // changes with the precision.
    let stretch = 4097 + 2 * precision.ilog2() as i32;
    let mut roots = Vec::new();
    for direction in [-1, 1] {
        let stretched = stretched(poly, &B::small(direction * stretch).scaled(-12), precision, budget)?;
        let scope = Scope { ceiling: i64::MAX, bisections: precision };
        let Some(found) = positive_roots::<B, R>(&stretched, scope, precision, budget)? else { return Ok(None) };
        let place = |x: Dyadic| Dyadic::new(x.mantissa * (direction * stretch), x.exponent - 12);
        let found = found.into_iter().map(|root| (place(root.low), place(root.high), root.rising));
        if direction < 0 {
            roots.extend(found.map(|(high, low, falling)| Bracket { low, high, rising: !falling }));
        } else {
            roots.extend(found.rev().map(|(low, high, rising)| Bracket { low, high, rising }));
        }
    }
    Ok(Some(roots))
}

/// The coefficients of `poly(factor * x)`.
fn stretched<B: Ball>(poly: &[B], factor: &B, precision: u64, budget: &Budget) -> Result<Vec<B>> {
    let (mut power, mut stretched) = (B::integer(&1.into(), precision), Vec::with_capacity(poly.len()));
    for coefficient in poly {
        budget.spend(2 * B::work(precision))?;
        stretched.push(if coefficient.is_zero() { coefficient.clone() } else { coefficient.mul(&power) });
        power = power.mul(factor);
    }
    Ok(stretched)
}

/// How far a search for positive roots goes.
#[derive(Clone, Copy)]
struct Scope {
    /// Only roots below `2^ceiling` are wanted.
    ceiling: i64,
    /// The depth at which the precision must be too low.
    bisections: u64,
}

/// Descending. Each octave gets coefficients of its own, so that fixed point need not span the range of all of them.
fn positive_roots<B: Centring, R: Bernstein<B>>(
    poly: &[B],
    scope: Scope,
    precision: u64,
    budget: &Budget,
) -> Result<Option<Vec<Bracket>>> {
    let (length, degree) = (poly.len(), poly.len() - 1);
    let Some(above) = poly.iter().map(B::magnitude_above).collect::<Option<Vec<i64>>>() else { return Ok(None) };
    let below: Vec<Option<i64>> = poly.iter().map(B::magnitude_below).collect();
    let (Some(_), Some(leading)) = (below[0], below[degree]) else { return Ok(None) };
    // Kioustelidis' bound: only coefficients that may oppose the leading one count.
    let opposing = (0..degree).filter(|&i| !poly[i].is_zero() && poly[i].sign() != poly[degree].sign());
    let Some(bound) = opposing.map(|i| 2 + (above[i] - leading - 1).div_euclid((degree - i) as i64)).max() else {
        return Ok(Some(Vec::new()));
    };
    let from_zero = |exponent, rising| Bracket { low: Dyadic::default(), high: Dyadic::new(1, exponent), rising };
    // Descartes' rule passes over missing terms, which settles many sparse polynomials at once.
    let signs: SmallVec<[Option<Sign>; 16]> = poly.iter().filter(|c| !c.is_zero()).map(B::sign).collect();
    if bound <= scope.ceiling
        && let Count::One { rising } = count(signs.len(), |i| signs[i])
    {
        return Ok(Some(vec![from_zero(bound, rising)]));
    }
    let Some((reduced, binomial_bits)) = over_binomials(poly, precision, budget)? else { return Ok(None) };
    let mut roots = Vec::new();
    for exponent in (i64::MIN..=bound.min(scope.ceiling)).rev() {
        budget.spend(4 * length)?;
        // A term that outweighs all others at both ends of an octave does so throughout.
        let size = |i: usize, bits: i64, exponent: i64| bits + exponent * i as i64;
        let top = (0..length).max_by_key(|&i| size(i, above[i], exponent)).unwrap_or(0);
        let margin = below[top].map(|bits| bits - i64::from(length.ilog2()) - 1);
        let outweighs = |bits, e| (0..length).all(|i| i == top || size(i, above[i], e) <= size(top, bits, e));
        if margin.is_some_and(|bits| outweighs(bits, exponent) && outweighs(bits, exponent - 1)) {
            if top == 0 {
                break;
            }
            continue;
        }
        let mut row = R::new(&reduced, &binomial_bits, exponent, precision, budget)?;
        match count(length, |i| row.sign(i)) {
            Count::None => break,
            Count::One { rising } => {
                roots.push(from_zero(exponent, rising));
                break;
            }
            Count::Unknown => row.split(budget)?,
        };
        let mut pending = vec![(row, BigInt::from(1), exponent - 1)];
        while let Some((mut row, start, unit)) = pending.pop() {
            match count(length, |i| row.sign(i)) {
                Count::None => {}
                Count::One { rising } => {
                    roots.push(Bracket {
                        high: Dyadic::new(&start + 1u8, unit),
                        low: Dyadic::new(start, unit),
                        rising,
                    });
                }
                Count::Unknown => {
                    let depth = start.bits();
                    if row.sign(0).is_none() || row.sign(degree).is_none() || depth > scope.bisections {
                        return Ok(None);
                    }
                    if depth.is_multiple_of(CLUSTER_DEPTH) {
                        let ends = [&Dyadic::new(start.clone(), unit), &Dyadic::new(&start + 1u8, unit)];
                        let size = sign_changes((0..length).filter_map(|i| row.sign(i)));
                        if let Some(centre) = B::centre(poly, ends, size, precision, budget)? {
                            let left = scope.bisections - depth;
                            let found = deep(|| roots_around::<B, R>(poly, &centre, ends, left, precision, budget))?;
                            let Some(found) = found else { return Ok(None) };
                            roots.extend(found);
                            continue;
                        }
                    }
                    pending.push((row.split(budget)?, &start << 1u8, unit - 1));
                    pending.push((row, (start << 1u8) + 1u8, unit - 1));
                }
            }
        }
    }
    Ok(Some(roots))
}

/// The roots between two ends, descending, by a search from a centre towards each of them.
fn roots_around<B: Centring, R: Bernstein<B>>(
    poly: &[B],
    centre: &Dyadic,
    [low, high]: [&Dyadic; 2],
    bisections: u64,
    precision: u64,
    budget: &Budget,
) -> Result<Option<Vec<Bracket>>> {
    let Some(shifted) = recentred(poly, centre, precision, budget)? else { return Ok(None) };
    let mut roots = Vec::new();
    for end in [high, low] {
        // In `centre + reach * t`, the end is at `t = 1`.
        let reach = end - centre;
        let side = stretched(&shifted, &ball_of(&reach, precision), precision, budget)?;
        let scope = Scope { ceiling: 0, bisections };
        let Some(found) = positive_roots::<B, R>(&side, scope, precision, budget)? else { return Ok(None) };
        let place = |t: Dyadic| centre + &Dyadic::new(t.mantissa * &reach.mantissa, t.exponent + reach.exponent);
        let found = found.into_iter().map(|root| (place(root.low), place(root.high), root.rising));
        if reach.sign() > 0 {
            roots.extend(found.map(|(low, high, rising)| Bracket { low, high, rising }));
        } else {
            roots.extend(found.rev().map(|(high, low, falling)| Bracket { low, high, rising: !falling }));
        }
    }
    Ok(Some(roots))
}

fn sign_changes(signs: impl Iterator<Item = Sign>) -> usize {
    signs.collect::<Vec<_>>().windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// Each coefficient over its binomial coefficient, and a bound on the bits of that.
fn over_binomials<B: Ball>(poly: &[B], precision: u64, budget: &Budget) -> Result<Option<(Vec<B>, Vec<i64>)>> {
    let (mut binomial, mut reduced, mut bits) = (BigInt::from(1), Vec::new(), Vec::new());
    for (j, coefficient) in poly.iter().enumerate() {
        budget.spend(3 * B::work(precision))?;
        let Some(inverse) = B::integer(&binomial, precision).inverse() else { return Ok(None) };
        reduced.push(coefficient.mul(&inverse));
        bits.push(binomial.bits() as i64);
        binomial = binomial * (poly.len() - 1 - j) / (j + 1);
    }
    Ok(Some((reduced, bits)))
}
