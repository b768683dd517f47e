//! Numbered roots of polynomials. One that is compared with a polynomial needs no auxiliary.

use super::Lowering;
use super::terms::Summand;
use crate::arith::Rational;
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::{Connective, Expr, Namer, Node, Operator, Piecewise, Signs, Term};
use crate::poly::{Monomial, Poly, Sparse};
use crate::query::lines;
use crate::real::Number;

impl Lowering<'_> {
    /// Where a multiple of a root, plus a polynomial, has these signs.
    pub(super) fn root_has_signs(&mut self, root: &Summand, poly: &Sparse, signs: Signs) -> Result<Expr> {
        // The sum is `-scale * (value - root)`.
        let value = poly.divided(&root.scale, self.budget)?.negated();
        let signs = if root.is_positive() { signs.times(Signs::LESS) } else { signs };
        substituted(&self.root_relation(&root.term, signs)?, self.count, &value, self.budget)
    }

    pub(super) fn root_value(&mut self, root: &Term) -> Result<Piecewise> {
        let (domain, graph) = (self.root_relation(root, Signs::ALL)?, self.root_relation(root, Signs::EQUAL)?);
        let stand_in = self.count;
        let auxiliary =
            self.define(|auxiliary, budget| domain.implies(&substituted(&graph, stand_in, auxiliary, budget)?))?;
        Piecewise::from(Sparse::variable(auxiliary)).within(&domain)
    }

    /// Where the root is defined, and a stand-in minus the root has these signs. That is the variable `self.count`.
    fn root_relation(&mut self, root: &Term, signs: Signs) -> Result<Expr> {
        let key = (self.number(root)?, signs);
        if let Some(known) = self.root_relations.get(&key) {
            return Ok(known.clone());
        }
        let index = if let Operator::Root(index) = root.operator() { *index } else { 0 };
        let (stand_in, budget) = (self.count, self.budget);
        let poly = root.root_polynomial(stand_in, budget)?;
        let relation = if poly.degrees().len() > 1 {
            lines::beside_root(&poly, stand_in, index, signs, budget)?
        } else {
            match Number::root_of(&poly.to_dense(&vec![0; stand_in + 1], budget)?, index, budget)? {
                Some(number) => beside_number(stand_in, &number, signs, budget)?,
                None => Expr::constant(false),
            }
        };
        self.root_relations.insert(key, relation.clone());
        Ok(relation)
    }
}

fn substituted(formula: &Expr, variable: usize, value: &Sparse, budget: &Budget) -> Result<Expr> {
    let mut change = |part: &Expr| match part.node() {
        Node::Atom(poly, signs) => Ok(Expr::atom(poly.substituted(variable, value, budget)?, *signs)),
        _ => Ok(part.clone()),
    };
    formula.mapped(&mut change, budget)
}

/// Where a variable minus a number has these signs. Between simple rationals that part the number from the other roots of
/// its minimal polynomial, that polynomial tells.
pub fn beside_number(variable: usize, number: &Number, signs: Signs, budget: &Budget) -> Result<Expr> {
    let beside = |value: &Rational, signs: Signs| -> Result<Expr> {
        Ok(Expr::atom(Sparse::variable(variable).sub(&Sparse::term(Monomial::new(), value.clone())?, budget)?, signs))
    };
    let (minimal, bracket) = match number {
        _ if signs == Signs::ALL => return Ok(Expr::constant(true)),
        Number::Rational(value) => return beside(value, signs),
        Number::Irrational(minimal, bracket) => (Poly::univariate(0, minimal.iter().cloned()), bracket),
    };
    let rising = Sparse::from_dense(&if bracket.rising { minimal } else { minimal.negated() }, &[variable], budget)?;
    let (mut near, mut far) = (vec![Expr::atom(rising, signs)], Vec::new());
    for (separator, side) in number.separators(budget)?.iter().zip([Signs::LESS, Signs::GREATER]) {
        let Some(separator) = separator else { continue };
        let is_beyond = beside(separator, side.or(Signs::EQUAL))?;
        near.push(is_beyond.negation()?);
        far.extend((signs.and(side) == side).then_some(is_beyond));
    }
    far.push(Expr::join(Connective::And, near)?);
    Expr::join(Connective::Or, far)
}
