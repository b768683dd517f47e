//! Writing formulas.

use std::fmt::Write;

use super::terms::is_chain;
use super::writer::{Syntax, Writer, check_length};
use crate::budget::{Budget, deep};
use crate::error::{Error, Result};
use crate::formula::{Connective, Expr, Node, Quantifier, Quantity, Signs};
use crate::poly::Sparse;
use crate::syntax::infix::QUANTITIES;

impl Writer<'_> {
    pub fn formula(&self, formula: &Expr, budget: &Budget) -> Result<String> {
        let mut text = String::new();
        self.standing_alone().append(formula, false, &mut text, budget)?;
        Ok(text)
    }

    fn relation(&self, signs: Signs) -> &'static str {
        match signs {
            Signs::LESS => "<",
            Signs::AT_MOST => "<=",
            Signs::EQUAL => "=",
            Signs::AT_LEAST => ">=",
            Signs::GREATER => ">",
            _ => ["!=", "distinct", "/="][self.syntax as usize],
        }
    }

    fn append_atom(&self, poly: &Sparse, signs: Signs, text: &mut String, budget: &Budget) -> Result<()> {
        let variable = poly.terms().first().and_then(|term| term.0.first()).map_or(0, |power| power.0 as usize);
        let (relation, poly) = (self.relation(signs), self.checked_polynomial(poly, budget)?);
        let _ = match (signs.contains(1), signs.contains(-1)) {
            _ if self.syntax != Syntax::SmtLib => write!(text, "{poly} {relation} 0"),
            _ if self.booleans.get(variable) != Some(&true) => write!(text, "({relation} {poly} 0)"),
            (true, false) => write!(text, "{poly}"),
            (false, true) => write!(text, "(not {poly})"),
            (truth, _) => write!(text, "{truth}"),
        };
        Ok(())
    }

    /// From its relation on.
    fn append_right_side(&self, comparison: &Expr, text: &mut String, budget: &Budget) -> Result<()> {
        let Node::Comparison(left, signs, right) = comparison.node() else { return Ok(()) };
        let _ = write!(text, " {} ", self.relation(*signs));
        self.append_side(right, Some(left), text, budget)
    }

    fn append(&self, formula: &Expr, is_operand: bool, text: &mut String, budget: &Budget) -> Result<()> {
        check_length(text.len())?;
        budget.spend(100)?;
        let pick = |infix, smtlib, qepcad| [infix, smtlib, qepcad][self.syntax as usize];
        let is_prefix = self.syntax == Syntax::SmtLib;
        let (open, close) =
            if is_operand || is_prefix { (pick("(", "(", "[ "), pick(")", ")", " ]")) } else { ("", "") };
        match formula.node() {
            // QEPCAD prints `TRUE` and `FALSE` as answers, but cannot read them.
            Node::Constant(true) | Node::Unspecified => {
                *text += pick("true", "true", if is_operand { "0 = 0" } else { "TRUE" });
            }
            Node::Constant(false) => *text += pick("false", "false", if is_operand { "0 /= 0" } else { "FALSE" }),
            Node::Atom(poly, signs) => self.append_atom(poly, *signs, text, budget)?,
            Node::Comparison(..) | Node::Counted(..) if self.syntax != Syntax::Infix => {
                return Err(Error::internal("only infix can say what is no Tarski formula"));
            }
            Node::Comparison(left, _, right) => {
                self.append_side(left, Some(right), text, budget)?;
                self.append_right_side(formula, text, budget)?;
            }
            Node::Counted(quantity, variable, body) => {
                self.check_name(*variable)?;
                let word = QUANTITIES.iter().find(|(_, own)| own == quantity).map_or("", |(word, _)| word);
                let _ = match quantity {
                    Quantity::Exactly(1) => write!(text, "{open}exists!"),
                    Quantity::Exactly(count) => write!(text, "{open}exists[{count}]"),
                    _ => write!(text, "{open}exists[{word}]"),
                };
                let _ = write!(text, " {}: ", self.name(*variable));
                deep(|| self.append(body, false, text, budget))?;
                *text += close;
            }
            Node::Not(inner) => {
                // In QEPCAD a negation takes up all of its brackets.
                *text += pick("not (", "(not ", if is_operand { "[ ~[ " } else { "~[ " });
                deep(|| self.append(inner, false, text, budget))?;
                *text += pick(")", ")", if is_operand { " ] ]" } else { " ]" });
            }
            Node::Join(connective, _) => {
                let word = if *connective == Connective::And {
                    pick(" and ", "and ", " /\\ ")
                } else {
                    pick(" or ", "or ", " \\/ ")
                };
                let operands = formula.operands(*connective);
                let continues = |index: usize| {
                    *connective == Connective::And && index > 0 && is_chain(operands[index - 1], operands[index])
                };
                let (open, close) = if operands.len() == 2 && continues(1) { ("", "") } else { (open, close) };
                *text += open;
                for (index, operand) in operands.iter().enumerate() {
                    if continues(index) {
                        self.append_right_side(operand, text, budget)?;
                        continue;
                    }
                    *text += if (index == 0) == is_prefix { word } else { pick("", " ", "") };
                    deep(|| self.append(operand, true, text, budget))?;
                }
                *text += close;
            }
            Node::Quantified(..) if self.syntax == Syntax::Qepcad => {
                return Err(Error::input("a formula with quantifiers cannot be written as a QEPCAD formula"));
            }
            Node::Quantified(quantifier, variables, body) => {
                variables.iter().try_for_each(|&variable| self.check_name(variable))?;
                let word = if *quantifier == Quantifier::Exists { "exists" } else { "forall" };
                let names: Vec<_> = variables.iter().map(|&variable| self.name(variable)).collect();
                let _ = if is_prefix {
                    write!(text, "({word} (({} Real)) ", names.join(" Real) ("))
                } else {
                    write!(text, "{open}{word} {}: ", names.join(", "))
                };
                deep(|| self.append(body, false, text, budget))?;
                *text += close;
            }
        }
        Ok(())
    }
}
