//! What a term of sort `Real` comes to.

use crate::formula::{Expr, Piecewise};
use crate::poly::Sparse;

#[derive(Clone)]
pub struct RealValue {
    /// Only a power that is negative or not whole can leave it undefined.
    pub value: Piecewise,
    /// Where the term may rest on the quotient by zero of something that depends on a quantified variable. The value
    /// then follows `Translator::chosen_quotient`.
    pub(super) doubt: Expr,
}

impl RealValue {
    pub fn polynomial(poly: Sparse) -> Self {
        Self { value: poly.into(), doubt: Expr::constant(false) }
    }

    pub fn as_polynomial(&self) -> Option<&Sparse> {
        self.value.as_polynomial().filter(|_| self.doubt.as_constant() == Some(false))
    }

    pub fn address(&self) -> usize {
        self.value.address()
    }

    pub fn negated(&self) -> Self {
        Self { value: self.value.negated(), doubt: self.doubt.clone() }
    }
}
