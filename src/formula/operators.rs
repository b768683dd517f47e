//! What each operator on terms makes of piecewise operands, for infix and SMT-LIB alike.

use super::{Exponent, Expr, Namer, Operator, Piecewise, Signs};
use crate::error::{Error, Result};
use crate::poly::Sparse;

impl Piecewise {
    /// The operands must suit the operator, which cannot be a numbered root. `radical` gives the variable for a root of
    /// the first operand, of some degree, so that a caller can share it between terms.
    pub fn apply<N: Namer>(
        operator: &Operator,
        operands: &[Self],
        namer: &mut N,
        radical: impl FnOnce(&mut N, u32) -> Result<Self>,
    ) -> Result<Self> {
        match operator {
            Operator::Polynomial(poly) => Ok(poly.clone().into()),
            Operator::Sum => Self::sum(operands, namer),
            Operator::Product => folded(operands, namer, &Self::multiply),
            Operator::Quotient => operands[0].multiply(&operands[1].power(-1, namer.budget())?, namer),
            &Operator::Power(Exponent { numerator, denominator: 1 }) => operands[0].power(numerator, namer.budget()),
            &Operator::Power(Exponent { numerator, denominator }) => {
                let root = radical(namer, denominator)?.within(&operands[0].has_signs(Signs::AT_LEAST)?)?;
                root.power(numerator, namer.budget())
            }
            Operator::CubeRoot => radical(namer, 3)?.within(&operands[0].domain),
            Operator::Abs => {
                let inside = &operands[0];
                Self::choose(&inside.has_signs(Signs::LESS)?, &inside.negated(), inside, inside.domain.clone(), namer)
            }
            Operator::Min | Operator::Max => {
                let prefers_first = if *operator == Operator::Min { Signs::LESS } else { Signs::GREATER };
                folded(operands, namer, &|a, b, namer| {
                    let difference = a.add(&b.negated(), namer)?;
                    Self::choose(&difference.has_signs(prefers_first)?, a, b, difference.domain, namer)
                })
            }
            Operator::Root(_) => Err(Error::internal("a numbered root has no piecewise form")),
        }
    }

    /// There must be a part.
    pub fn sum(parts: &[Self], namer: &mut impl Namer) -> Result<Self> {
        folded(parts, namer, &Self::add)
    }

    /// A whole power as products, which name what grows too large. So it suits any exponent, and powers of powers.
    pub fn power_by_squaring(&self, exponent: u64, namer: &mut impl Namer) -> Result<Self> {
        let mut power = Self::from(Sparse::integer(1)).within(&self.domain)?;
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = power.multiply(&power, namer)?;
            if exponent >> bit & 1 == 1 {
                power = power.multiply(self, namer)?;
            }
        }
        Ok(power)
    }

    /// If-then-else. Only the branch that is taken has to be defined.
    pub fn conditional(condition: &Expr, if_true: &Self, otherwise: &Self, namer: &mut impl Namer) -> Result<Self> {
        let domain = match (&if_true.domain, &otherwise.domain) {
            (first, second) if first.as_constant() == Some(true) && second.as_constant() == Some(true) => first.clone(),
            (first, second) => condition.implies(first)?.and(&condition.or(second)?)?,
        };
        Self::choose(condition, if_true, otherwise, domain, namer)
    }
}

/// By halves, so that the auxiliaries of a long list do not form a long chain. There must be a value.
fn folded<N: Namer>(
    values: &[Piecewise],
    namer: &mut N,
    operation: &impl Fn(&Piecewise, &Piecewise, &mut N) -> Result<Piecewise>,
) -> Result<Piecewise> {
    if let [only] = values {
        return Ok(only.clone());
    }
    let (first, second) = values.split_at(values.len() / 2);
    let (first, second) = (folded(first, namer, operation)?, folded(second, namer, operation)?);
    operation(&first, &second, namer)
}
