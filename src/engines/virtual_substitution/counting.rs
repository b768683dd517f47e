//! Whether a polynomial of any degree has a real root at which a few others have given signs, by signs of subresultants.
//!
//! The sum of the signs of `g` over the distinct real roots of `f` is the Cauchy index of `f' g / f`. That is read from the
//! signs of the signed subresultant coefficients of `f` and the remainder of `f' g`, which are the leading minors of their
//! Bézout matrix, up to a common sign (Basu, Pollack and Roy 2006, chapters 4 and 9).

use super::factored::{Algebra, Factored};
use super::test_points::Line;
use crate::answers::sign_conditions::{Condition, Table};
use crate::arith::Sign;
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::Signs;
use crate::poly::{Poly, Product};

/// Every combination of signs of the coefficients is looked at.
const MAX_COEFFICIENTS: usize = 10;

/// A weight for each root is a polynomial in the sign of `g`: positive where the relation holds, and otherwise zero.
fn weights(signs: Signs) -> [i32; 3] {
    match signs {
        Signs::EQUAL => [1, 0, -1],
        Signs::UNEQUAL => [0, 0, 1],
        Signs::AT_LEAST => [1, 1, 0],
        Signs::AT_MOST => [1, -1, 0],
        Signs::GREATER => [0, 1, 1],
        _ => [0, -1, 1],
    }
}

/// The number of sums of signs that these relations need.
pub fn query_count(relations: impl Iterator<Item = Signs>) -> usize {
    let counts = relations.map(|signs| weights(signs).iter().filter(|&&weight| weight != 0).count());
    counts.fold(1, usize::saturating_mul)
}

/// Whether so many queries on a polynomial of this degree fit in a table.
pub fn is_countable(degree: usize, queries: usize) -> bool {
    degree.saturating_mul(queries) <= MAX_COEFFICIENTS + 2
}

/// Permanences minus variations of a sequence that begins with a sign that is not zero.
fn index(signs: impl Iterator<Item = Sign>) -> i32 {
    let nonzero: Vec<(Sign, i32)> = signs.zip(0..).filter(|&(sign, _)| sign != 0).collect();
    let across = |pair: &[(Sign, i32)]| {
        let ((first, start), (second, end)) = (pair[0], pair[1]);
        i32::from(first * second) * [0, 1, 0, -1][(end - start) as usize % 4]
    };
    nonzero.windows(2).map(across).sum()
}

/// A coefficient's sign, as a constant times that of a column of the table, if it has one.
struct Entry {
    sign: Sign,
    column: Option<usize>,
}

struct Query {
    weight: i32,
    /// Whether `g` is a square, so that the sum cannot be negative.
    is_square: bool,
    entries: Vec<Entry>,
}

impl Line<'_> {
    /// The leading coefficient of `f` must not be zero. `None` if the table would be too large.
    pub fn has_root(self, f: &[Poly], conditions: &[(Vec<Poly>, Signs)]) -> Result<Option<Factored>> {
        let budget = self.algebra.budget;
        // A spare variable above all others stands for this one.
        let top = f.iter().chain(conditions.iter().flat_map(|(g, _)| g)).filter_map(Poly::variable).max();
        let top = top.map_or(0, |level| level + 1);
        let mut products = vec![(1, true, Poly::new(top, Poly::copy_all(f, budget)?).derivative(top, budget)?)];
        for (g, signs) in conditions {
            let (g, mut next) = (Poly::new(top, Poly::copy_all(g, budget)?), Vec::new());
            for (weight, is_square, product) in &products {
                for (exponent, own) in weights(*signs).into_iter().enumerate().filter(|&(_, own)| own != 0) {
                    next.push((
                        weight * own,
                        *is_square && exponent != 1,
                        product.mul(&g.pow(exponent, budget)?, budget)?,
                    ));
                }
            }
            products = next;
        }
        let (mut columns, mut queries) = (Vec::new(), Vec::new());
        let leading = self.algebra.store.factor(&f[f.len() - 1], budget)?;
        for (weight, is_square, product) in products {
            let remainder = self.remainder(product.coefficients_in(top), f)?;
            let coefficients = leading_minors(&bezout_matrix(f, remainder, budget)?, budget)?;
            let entries = coefficients.into_iter().map(|poly| entry(self.algebra, poly, leading, &mut columns));
            queries.push(Query { weight, is_square, entries: entries.collect::<Result<_>>()? });
        }
        if columns.len() > MAX_COEFFICIENTS {
            return Ok(None);
        }

        let mut rows = Vec::new();
        for number in 0..3usize.pow(columns.len() as u32) {
            budget.spend(100 * columns.len() + 200)?;
            let signs: Vec<Sign> =
                (0..columns.len()).map(|i| (number / 3usize.pow(i as u32) % 3) as Sign - 1).collect();
            rows.extend(has_weight(&queries, &signs).map(|truth| (signs, truth)));
        }
        if rows.iter().all(|(_, truth)| *truth == rows[0].1) {
            return Ok(Some(Factored::constant(rows.first().is_some_and(|&(_, truth)| truth))));
        }
        let sizes = columns.iter().map(|poly| poly.term_count() + poly.total_degree()).collect();
        let condition = Table::new(rows, sizes, budget)?.shortest_condition(budget)?;
        to_formula(self.algebra, &condition, &columns).map(Some)
    }
}

/// Whether the weights of the roots add up to more than zero. `None` if no polynomials can have these signs.
fn has_weight(queries: &[Query], signs: &[Sign]) -> Option<bool> {
    let sum_of = |query: &Query| {
        index(query.entries.iter().map(|entry| entry.sign * entry.column.map_or(1, |column| signs[column])))
    };
    let sums: Vec<i32> = queries.iter().map(sum_of).collect();
    let total: i32 = queries.iter().zip(&sums).map(|(query, sum)| query.weight * sum).sum();
    let is_possible = total >= 0 && queries.iter().zip(&sums).all(|(query, &sum)| !query.is_square || sum >= 0);
    is_possible.then_some(total > 0)
}

/// The coefficients of `(f(x) g(y) - f(y) g(x)) / (x - y)`, highest powers first. `g` has the lower degree.
fn bezout_matrix(f: &[Poly], mut g: Vec<Poly>, budget: &Budget) -> Result<Vec<Vec<Poly>>> {
    let size = f.len() - 1;
    g.resize_with(f.len(), Poly::default);
    let mut matrix: Vec<Vec<Poly>> = (0..size).map(|_| Poly::zeros(size)).collect();
    for high in 1..=size {
        for low in 0..high {
            let mut cross = f[low].mul(&g[high], budget)?.negated();
            cross.add_product(&f[high], &g[low], budget)?;
            for step in 0..high - low {
                matrix[size - high + step][size - 1 - low - step].add_product(&cross, &Poly::constant(1), budget)?;
            }
        }
    }
    Ok(matrix)
}

/// Of each size from 0 up. Expansion by minors divides nothing, which suits entries in many variables.
fn leading_minors(matrix: &[Vec<Poly>], budget: &Budget) -> Result<Vec<Poly>> {
    // For each set of columns, as bits, the minor in as many of the first rows.
    let mut minors = vec![Poly::constant(1)];
    for columns in 1usize..1 << matrix.len() {
        let (row, mut minor) = (&matrix[columns.count_ones() as usize - 1], Poly::ZERO);
        for column in (0..row.len()).filter(|column| columns >> column & 1 == 1) {
            minor.negate();
            minor.add_product(&row[column], &minors[columns ^ (1 << column)], budget)?;
        }
        minors.push(minor);
    }
    Ok((0..=matrix.len()).map(|size| std::mem::take(&mut minors[(1 << size) - 1])).collect())
}

/// The factors of `nonzero` do not vanish, so their squares are divided out.
fn entry(algebra: Algebra, mut poly: Poly, nonzero: &Product, columns: &mut Vec<Poly>) -> Result<Entry> {
    for id in nonzero.ids() {
        let square = algebra.store.poly(id).pow(2, algebra.budget)?;
        while !poly.is_zero()
            && let Some(quotient) = poly.try_divide(&square, algebra.budget)?
        {
            poly = quotient;
        }
    }
    let sign = poly.leading_sign();
    if poly.variable().is_none() {
        return Ok(Entry { sign, column: None });
    }
    let poly = poly.positive().without_integer_content(algebra.budget)?;
    let column = columns.iter().position(|known| *known == poly).unwrap_or(columns.len());
    columns.extend((column == columns.len()).then_some(poly));
    Ok(Entry { sign, column: Some(column) })
}

fn to_formula(algebra: Algebra, condition: &Condition, columns: &[Poly]) -> Result<Factored> {
    match condition {
        Condition::Atom(column, signs) => algebra.atom(&columns[*column], *signs),
        Condition::Join(connective, parts) => {
            let parts = parts.iter().map(|part| to_formula(algebra, part, columns)).collect::<Result<Vec<_>>>()?;
            Ok(Factored::join(*connective, parts))
        }
    }
}
