//! Writing terms and their comparisons in infix.

use std::fmt::Write;

use num_traits::{One, Signed};

use super::writer::{Writer, check_length};
use crate::budget::{Budget, deep};
use crate::error::Result;
use crate::formula::{Exponent, Expr, Node, Operator, Signs, Term};
use crate::poly::Sparse;

/// How tightly the text of a term holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    /// A product that starts with a minus.
    Negative,
    Product,
    Power,
    Primary,
}

fn polynomial_binding(poly: &Sparse) -> Binding {
    match poly.terms() {
        [] => Binding::Primary,
        [(_, value)] if value.is_negative() => Binding::Negative,
        _ if !poly.denominator().is_one() => Binding::Product,
        [(monomial, value)] => match monomial[..] {
            [] => Binding::Primary,
            [(_, 1)] if value.is_one() => Binding::Primary,
            [_] if value.is_one() => Binding::Power,
            _ => Binding::Product,
        },
        _ => Binding::Sum,
    }
}

fn binding(mut term: &Term) -> Binding {
    let mut tightest = Binding::Primary;
    // A product starts with a minus if its first factor does.
    while matches!(term.operator(), Operator::Product | Operator::Quotient) {
        (term, tightest) = (&term.operands()[0], Binding::Product);
    }
    let own = match term.operator() {
        Operator::Polynomial(poly) => polynomial_binding(poly),
        Operator::Sum => Binding::Sum,
        Operator::Power(exponent) if *exponent != Exponent::HALF => Binding::Power,
        _ => Binding::Primary,
    };
    if tightest == Binding::Primary || own == Binding::Negative { own } else { tightest }
}

/// Whether two comparisons are written as one chain, `a < x < b`.
pub(super) fn is_chain(first: &Expr, second: &Expr) -> bool {
    let (Node::Comparison(_, low, middle), Node::Comparison(same, high, _)) = (first.node(), second.node()) else {
        return false;
    };
    let ascends = [low, high].iter().all(|signs| matches!(**signs, Signs::LESS | Signs::AT_MOST));
    ascends && middle.address() == same.address() && middle.as_variable().is_some()
}

impl Writer<'_> {
    pub fn term(&self, term: &Term, budget: &Budget) -> Result<String> {
        let mut text = String::new();
        self.standing_alone().append_side(term, None, &mut text, budget)?;
        Ok(text)
    }

    /// One side of a comparison. A root is written in the variable on the other side, if that is clear.
    pub(super) fn append_side(
        &self,
        side: &Term,
        other: Option<&Term>,
        text: &mut String,
        budget: &Budget,
    ) -> Result<()> {
        let compared = other.and_then(Term::as_variable).filter(|&variable| {
            let has_it = |poly: &Sparse| poly.degrees().iter().any(|power| power.0 == variable);
            !side.operands().iter().filter_map(Term::as_polynomial).any(has_it)
        });
        match side.operator() {
            Operator::Root(index) => self.append_root(side, *index, compared, text, budget),
            _ => self.append_term(side, Binding::Sum, text, budget),
        }
    }

    fn append_term(&self, term: &Term, least: Binding, text: &mut String, budget: &Budget) -> Result<()> {
        check_length(text.len())?;
        budget.spend(300)?;
        let has_brackets = least > Binding::Sum && binding(term) < least;
        *text += if has_brackets { "(" } else { "" };
        deep(|| self.append_operation(term, text, budget))?;
        *text += if has_brackets { ")" } else { "" };
        Ok(())
    }

    fn append_operation(&self, term: &Term, text: &mut String, budget: &Budget) -> Result<()> {
        let operands = term.operands();
        let function = match term.operator() {
            Operator::Polynomial(poly) => return self.textbook_polynomial(poly, budget).map(|own| *text += &own),
            Operator::Root(index) => return self.append_root(term, *index, None, text, budget),
            Operator::Sum => return self.append_sum(operands, text, budget),
            Operator::Product => return self.append_product(operands, text, budget),
            Operator::Quotient => {
                self.append_term(&operands[0], Binding::Negative, text, budget)?;
                *text += "/";
                return self.append_term(&operands[1], Binding::Power, text, budget);
            }
            &Operator::Power(Exponent::HALF) => "sqrt",
            &Operator::Power(Exponent { numerator, denominator }) => {
                self.append_term(&operands[0], Binding::Primary, text, budget)?;
                let _ = match (numerator, denominator) {
                    (0.., 1) => write!(text, "^{numerator}"),
                    (_, 1) => write!(text, "^({numerator})"),
                    _ => write!(text, "^({numerator}/{denominator})"),
                };
                return Ok(());
            }
            Operator::CubeRoot => "cbrt",
            Operator::Abs => "abs",
            Operator::Min => "min",
            Operator::Max => "max",
        };
        *text += &self.function(function);
        for (index, operand) in operands.iter().enumerate() {
            *text += if index == 0 { "(" } else { ", " };
            self.append_term(operand, Binding::Sum, text, budget)?;
        }
        *text += ")";
        Ok(())
    }

    fn append_sum(&self, parts: &[Term], text: &mut String, budget: &Budget) -> Result<()> {
        self.append_term(&parts[0], Binding::Sum, text, budget)?;
        for part in &parts[1..] {
            let start = text.len();
            self.append_term(part, Binding::Negative, text, budget)?;
            if text[start..].starts_with('-') {
                text.replace_range(start..=start, " - ");
            } else {
                text.insert_str(start, " + ");
            }
        }
        Ok(())
    }

    fn append_product(&self, factors: &[Term], text: &mut String, budget: &Budget) -> Result<()> {
        let is_negation = factors[0].as_polynomial() == Some(&Sparse::integer(-1));
        if is_negation {
            *text += "-";
        } else {
            self.append_term(&factors[0], Binding::Negative, text, budget)?;
        }
        for (index, factor) in factors[1..].iter().enumerate() {
            *text += if is_negation && index == 0 { "" } else { "*" };
            self.append_term(factor, Binding::Product, text, budget)?;
        }
        Ok(())
    }

    fn append_root(
        &self,
        root: &Term,
        index: usize,
        compared: Option<usize>,
        text: &mut String,
        budget: &Budget,
    ) -> Result<()> {
        let is_number = root.operands().iter().all(|coefficient| coefficient.as_constant().is_some());
        let spare = if is_number { "x".into() } else { self.unused_name("t") };
        let (writer, variable) = self.with_spare(&spare);
        let poly = writer.checked_polynomial(&root.root_polynomial(compared.unwrap_or(variable), budget)?, budget)?;
        let named = if is_number || compared.is_some() { String::new() } else { format!("{spare}, ") };
        let _ = write!(text, "{}({poly}, {named}{index})", self.function("root"));
        Ok(())
    }
}
