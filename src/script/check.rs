//! Checks, and the models and values that they give.

use super::objectives::{self, Priority};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::formula::{Connective, Expr, Signs};
use crate::poly::Sparse;
use crate::query::{Model, Optimum, solve};
use crate::syntax::smtlib::{
    Context, Global, Labelled, RealValue, Sexpr, Sort, Translator, Value, is_true, write_name, write_number,
};

/// Gives the group of a variable in the order of the search, by its name.
pub type Groups<'a> = &'a dyn Fn(&str) -> usize;

pub enum Verdict {
    /// With the optimum of each objective.
    Sat(Model, Vec<Optimum>),
    /// With the assumptions of the check.
    Unsat(Vec<Labelled>),
    /// With the value of `:reason-unknown`, and the model that stands in once one has been asked for.
    Unknown(&'static str, Option<Model>),
}

impl Verdict {
    pub fn word(&self) -> &'static str {
        match self {
            Self::Sat(..) => "sat",
            Self::Unsat(_) => "unsat",
            Self::Unknown(..) => "unknown",
        }
    }
}

/// Where a quantified term may be divided by zero, `sat` is sought with one choice of those quotients, and `unsat`
/// with the comparisons that rest on one left unspecified. If neither succeeds the answer is unknown.
pub fn check(
    context: &mut Context,
    assumptions: &[Sexpr],
    priority: Priority,
    groups: Groups,
    budget: &Budget,
) -> Result<Verdict> {
    let mut translator = Translator::new(context, budget);
    let mut assumed = Vec::new();
    for term in assumptions {
        assumed.push(Labelled { formula: translator.formula(term)?, label: Some(term.text().to_owned()) });
    }
    let mut formula = context.conjunction(&assumed)?;
    for objective in &context.objectives {
        formula = formula.and(&objective.is_bounded)?;
    }
    let variables = &context.variables;
    let group = |variable: usize| groups(&variables[variable].name);
    let search = |condition: &Expr| solve(&formula.and(condition)?, variables.len(), &group, budget);
    let exactness = context.exactness()?;
    if let Some(model) = search(&exactness)? {
        if context.objectives.is_empty() {
            return Ok(Verdict::Sat(model, Vec::new()));
        }
        // Another choice of quotients might do better.
        if context.relaxed.is_some() {
            return Ok(Verdict::Unknown("incomplete", Some(model)));
        }
        let (model, optima) = objectives::optimised(context, formula, model, priority, &group, budget)?;
        return Ok(Verdict::Sat(model, optima));
    }
    let is_open = context.relaxed.is_some() && search(&exactness.negation()?)?.is_some();
    Ok(if is_open { Verdict::Unknown("incomplete", None) } else { Verdict::Unsat(assumed) })
}

/// After `unknown` the standard asks for some values, which need not satisfy the assertions. These are zero and false.
pub fn any_model(context: &Context, budget: &Budget) -> Result<Model> {
    let count = context.variables.len();
    let zeros = Model::zeros((0..count).filter(|&variable| context.variables[variable].is_declared).collect());
    let defined = Expr::join(Connective::And, context.definitions.clone())?.and(&context.exactness()?)?;
    zeros.extend(&defined, count, budget)?.ok_or_else(|| Error::internal("a definition has no solution"))
}

pub fn write_model(context: &Context, model: &Model, budget: &Budget) -> Result<String> {
    let mut text = String::from("(");
    for (index, variable) in context.variables.iter().enumerate().filter(|(_, variable)| variable.is_declared) {
        let value = write_variable(model, index, variable.sort, budget)?;
        text += &format!("\n  (define-fun {} () {} {value})", write_name(&variable.name), variable.sort.name());
    }
    Ok(text + "\n)")
}

fn write_variable(model: &Model, variable: usize, sort: Sort, budget: &Budget) -> Result<String> {
    budget.spend(500)?;
    let number = model.value(variable, budget)?;
    match sort {
        Sort::Bool => Ok((number.rounded(budget)?.sign() > 0).to_string()),
        Sort::Real => write_number(&number, budget),
    }
}

/// After an error the model is as it was, and the caller cuts the context back.
pub fn write_values(context: &mut Context, model: &mut Model, terms: &[Sexpr], budget: &Budget) -> Result<String> {
    let mut extended = None;
    let mut pairs = Vec::new();
    for term in terms {
        let current = extended.as_ref().unwrap_or(&*model);
        let value = if let Some(&Global::Variable(variable, sort)) =
            term.as_name().and_then(|name| context.globals.get(name))
        {
            write_variable(current, variable, sort, budget)?
        } else {
            let before = context.mark();
            let (value, extension) = evaluate(context, current, term, budget)?;
            // Later values must agree on what division by zero gives. Nothing else about this term is needed again.
            if context.has_divided_by_zero_since(before) {
                extended = Some(extension);
            } else {
                context.cut(before);
            }
            value
        };
        pairs.push(format!("({} {value})", term.text()));
    }
    if let Some(extended) = extended {
        *model = extended;
    }
    Ok(format!("({})", pairs.join("\n ")))
}

/// Extends the model to the variables that the term brings, and solves for one more that equals it.
fn evaluate(context: &mut Context, model: &Model, term: &Sexpr, budget: &Budget) -> Result<(String, Model)> {
    let (before, variables) = (context.mark(), context.variables.len());
    let mut translator = Translator::new(context, budget);
    let value = translator.value(term)?;
    let result = translator.context.hidden_variable()?;
    let equation = match &value {
        Value::Bool(formula) => is_true(result).iff(formula)?,
        Value::Real(term) => {
            translator.compare(&RealValue::polynomial(Sparse::variable(result)), term, Signs::EQUAL)?
        }
    };
    let conditions = [context.definitions_since(before), &[equation, context.exactness()?]].concat();
    let extension = model.extend(&Expr::join(Connective::And, conditions)?, context.variables.len(), budget)?;
    let Some(extension) = extension else { return term.fail("this term is undefined in the model") };
    let text = write_variable(&extension, result, value.sort(), budget)?;
    // Scripts may ask for any number of values, so one that brought no other variable leaves nothing behind.
    if context.variables.len() == variables + 1 {
        context.variables.pop();
        return Ok((text, model.clone()));
    }
    Ok((text, extension))
}
