//! `get-qe`, as cvc5 has it, and `apply`, as z3 has it.

use super::check::Groups;
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::{Connective, Expr};
use crate::query::eliminate;
use crate::syntax::smtlib::{Context, Response, Sexpr, Sort, Translator};
use crate::syntax::{Syntax, Writer};

/// A tactic that names one of these is answered by an equivalent goal without quantifiers.
const TACTICS: [&str; 7] = ["qe", "qe2", "qe_rec", "qe-light", "simplify", "ctx-simplify", "ctx-solver-simplify"];

pub fn of_term(context: &mut Context, term: &Sexpr, groups: Groups, budget: &Budget) -> Result<Response> {
    let formula = Translator::new(context, budget).formula(term)?;
    let defined = Expr::join(Connective::And, context.definitions.clone())?.and(&formula)?;
    Ok(Response::Text(eliminated(context, &defined, false, groups, budget)?.concat()))
}

pub fn of_goal(context: &Context, tactic: &Sexpr, groups: Groups, budget: &Budget) -> Result<Response> {
    let mut words = tactic.text().split(|c: char| c.is_whitespace() || "()".contains(c));
    if !words.any(|word| TACTICS.contains(&word)) {
        return Ok(Response::Unsupported);
    }
    let conjuncts = eliminated(context, &context.conjunction(&[])?, true, groups, budget)?;
    let lines: String = conjuncts.iter().map(|conjunct| format!("  {conjunct}\n")).collect();
    Ok(Response::Text(format!("(goals\n(goal\n{lines}  :precision precise :depth 1)\n)")))
}

/// The text of the answer, or of each of its conjuncts.
fn eliminated(
    context: &Context,
    formula: &Expr,
    by_conjuncts: bool,
    groups: Groups,
    budget: &Budget,
) -> Result<Vec<String>> {
    let names: Vec<String> = context.variables.iter().map(|variable| variable.name.clone()).collect();
    let booleans: Vec<bool> = context.variables.iter().map(|variable| variable.sort == Sort::Bool).collect();
    let answer = eliminate(&context.closed(formula)?, &names.iter().map(|name| groups(name)).collect(), budget)?;
    let parts = match answer.as_constant() {
        _ if !by_conjuncts => vec![&answer],
        Some(true) => Vec::new(),
        _ => answer.operands(Connective::And),
    };
    let writer = Writer::new(&names, Syntax::SmtLib).with_booleans(&booleans);
    parts.into_iter().map(|part| writer.formula(part, budget)).collect()
}
