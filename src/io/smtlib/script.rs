//! The commands of an SMT-LIB script.

use std::io::Write;
use std::rc::Rc;

use super::sexpr::{Reader, Sexpr};
use super::terms::Term;
use super::translate::{Context, Function, Meaning, Value, is_true};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::formula::{Connective, Expr, Signs};
use crate::io::{Names, Syntax, Writer, locate, quote, write_number};
use crate::poly::Sparse;
use crate::query::{Model, solve};

/// What `pop` goes back to: the lengths of the context's lists.
#[derive(Clone, Copy, Default)]
struct Mark {
    variables: usize,
    globals: usize,
    assertions: usize,
    definitions: usize,
    quotients: usize,
}

struct Script<'t> {
    context: Context<'t>,
    /// Each with the number of levels that it stands for.
    marks: Vec<(Mark, u64)>,
    /// From the latest check, while the assertions are unchanged.
    model: Option<Model>,
    /// The state before the latest check. What assumptions and `get-value` add lasts only as long as the model.
    before_check: Option<Mark>,
    prints_success: bool,
    /// The group of a variable in the order of the search.
    group: &'t dyn Fn(&str) -> usize,
}

/// Runs a script, and writes its responses.
pub fn run(text: &str, group: &dyn Fn(&str) -> usize, out: &mut dyn Write, budget: &Budget) -> Result<()> {
    let (mut reader, mut script) = (Reader::new(text), Script::new(text, Names::AtLeast(&[]), group, budget));
    let mut has_checked = false;
    while let Some(command) = reader.next(budget)? {
        has_checked |= name(&command).starts_with("check-sat");
        let response = script.execute(&command).map_err(|error| locate(error, text, command.offset))?;
        if let Some(response) = response.or_else(|| script.prints_success.then(|| "success".into())) {
            writeln!(out, "{response}")?;
            out.flush()?;
        }
        if name(&command) == "exit" {
            break;
        }
    }
    if !has_checked && !script.context.assertions.is_empty() {
        return Err(locate(Error::input("the script has assertions but no `(check-sat)`"), text, text.len()));
    }
    Ok(())
}

/// The context at the first check.
pub(super) fn assertions<'t>(text: &'t str, names: Names, budget: &'t Budget) -> Result<Context<'t>> {
    let (mut reader, mut script) = (Reader::new(text), Script::new(text, names, &|_| 0, budget));
    while let Some(command) =
        reader.next(budget)?.filter(|command| !matches!(name(command), "check-sat" | "check-sat-assuming" | "exit"))
    {
        script.execute(&command).map_err(|error| locate(error, text, command.offset))?;
    }
    Ok(script.context)
}

fn name<'t>(command: &Sexpr<'t>) -> &'t str {
    command.items().and_then(<[_]>::first).map_or(command.text, |head| head.text)
}

impl<'t> Script<'t> {
    fn new(text: &'t str, names: Names, group: &'t dyn Fn(&str) -> usize, budget: &'t Budget) -> Self {
        Self {
            context: Context::new(text, names, budget),
            marks: Vec::new(),
            model: None,
            before_check: None,
            prints_success: false,
            group,
        }
    }

    fn execute(&mut self, command: &Sexpr<'t>) -> Result<Option<String>> {
        let Some([_, arguments @ ..]) = command.items() else {
            return Err(Error::input(format!("expected a command in brackets, found {}", quote(command.text))));
        };
        let no_model = || Ok("(error \"no model: the latest check did not say sat\")".into());
        let response = match (name(command), arguments) {
            ("set-option", [option, value]) if option.text == ":print-success" => {
                self.prints_success = value.text == "true";
                return Ok(None);
            }
            ("set-logic" | "set-info" | "set-option" | "exit", _) => return Ok(None),
            ("check-sat", []) => self.check(&[]),
            ("check-sat-assuming", [assumptions]) => {
                self.check(assumptions.items().unwrap_or(std::slice::from_ref(assumptions)))
            }
            ("get-model", []) => self.model.clone().map_or_else(no_model, |model| self.write_model(&model)),
            ("get-value", [terms]) if self.model.is_some() => self.write_values(terms),
            ("get-value", [_]) => no_model(),
            ("echo", [text]) => Ok(text.text.into()),
            ("get-info", [key]) if key.text == ":name" => Ok("(:name \"eccad\")".into()),
            ("get-info", [key]) if key.text == ":version" => {
                Ok(format!("(:version \"{}\")", env!("CARGO_PKG_VERSION")))
            }
            (name, _) if name.starts_with("get-") => Ok("unsupported".into()),
            (name, _) => {
                self.forget_check();
                return self.change(name, arguments).map(|()| None);
            }
        };
        response.map(Some)
    }

    fn change(&mut self, name: &str, arguments: &[Sexpr<'t>]) -> Result<()> {
        let context = &mut self.context;
        let is_empty = |list: &Sexpr| list.items().is_some_and(<[_]>::is_empty);
        match (name, arguments) {
            ("assert", [term]) => context.formula(term).map(|formula| context.assertions.push(formula)),
            ("declare-const", [symbol, sort]) => context.declare(symbol, context.sort(sort)?).map(drop),
            ("declare-fun", [symbol, list, sort]) if is_empty(list) => {
                context.declare(symbol, context.sort(sort)?).map(drop)
            }
            ("declare-fun", [symbol, _, _]) => {
                Err(Error::input(format!("the uninterpreted function {} is not supported", quote(symbol.text))))
            }
            ("define-fun", [symbol, list, sort, body]) if !is_empty(list) => {
                context.sort(sort)?;
                let parameters = context
                    .pairs(list)?
                    .into_iter()
                    .map(|(name, sort)| Ok((name, context.sort(sort)?)))
                    .collect::<Result<_>>()?;
                context.define(symbol, Meaning::Function(Rc::new(Function { parameters, body: body.clone() })))
            }
            ("define-fun", [symbol, _, sort, body]) | ("define-const", [symbol, sort, body]) => {
                let (is_bool, value) = (context.sort(sort)?, context.value(body)?);
                if value.is_bool() != is_bool {
                    return context.fail(body, format!("expected a {}", sort.text));
                }
                context.define(symbol, Meaning::Value(value, false))
            }
            ("push" | "pop", [] | [_]) => {
                let count = arguments.first().map_or(Ok(1), |count| {
                    count.text.parse().or_else(|_| context.fail(count, "expected a number of levels"))
                })?;
                if name == "pop" {
                    return self.pop(count);
                }
                self.marks.extend((count > 0).then_some((self.mark(), count)));
                Ok(())
            }
            ("reset" | "reset-assertions", []) => {
                let outermost = self.marks.first().map_or(self.mark(), |first| first.0);
                self.marks.clear();
                let kept = if name == "reset" { Mark::default() } else { Mark { assertions: 0, ..outermost } };
                self.restore(kept);
                Ok(())
            }
            (
                "assert" | "declare-const" | "declare-fun" | "define-fun" | "define-const" | "push" | "pop" | "reset"
                | "check-sat",
                _,
            ) => Err(Error::input(format!("{} cannot take {} arguments", quote(name), arguments.len()))),
            _ => Err(Error::input(format!("the command {} is not supported", quote(name)))),
        }
    }

    fn forget_check(&mut self) {
        self.model = None;
        if let Some(mark) = self.before_check.take() {
            self.restore(mark);
        }
    }

    fn mark(&self) -> Mark {
        let Context { variables, global_names, assertions, definitions, quotients_by_zero, .. } = &self.context;
        Mark {
            variables: variables.len(),
            globals: global_names.len(),
            assertions: assertions.len(),
            definitions: definitions.len(),
            quotients: quotients_by_zero.len(),
        }
    }

    fn restore(&mut self, mark: Mark) {
        let context = &mut self.context;
        context.variables.truncate(mark.variables.max(context.given));
        context.global_names.drain(mark.globals..).for_each(|name| drop(context.globals.remove(name)));
        context.assertions.truncate(mark.assertions);
        context.definitions.truncate(mark.definitions);
        context.quotients_by_zero.truncate(mark.quotients);
        context.relaxed = context.relaxed.filter(|relaxed| relaxed.switch < mark.variables);
    }

    fn pop(&mut self, mut count: u64) -> Result<()> {
        while count > 0 {
            let (mark, levels) = self.marks.pop().ok_or_else(|| Error::input("there are fewer levels to pop"))?;
            self.restore(mark);
            self.marks.extend((levels > count).then(|| (mark, levels - count)));
            count = count.saturating_sub(levels);
        }
        Ok(())
    }

    /// Where a quantified term may be divided by zero, `sat` is sought with one choice of those quotients, and `unsat`
    /// with the comparisons that rest on one left unspecified. If neither succeeds the answer is unknown.
    fn check(&mut self, assumptions: &[Sexpr<'t>]) -> Result<String> {
        self.forget_check();
        self.before_check = Some(self.mark());
        let assumed = assumptions.iter().map(|term| self.context.formula(term)).collect::<Result<Vec<_>>>()?;
        let Context { variables, definitions, assertions, budget, .. } = &self.context;
        let formula = Expr::join(Connective::And, [&definitions[..], assertions, &assumed].concat())?;
        let group = |variable: usize| (self.group)(&variables[variable].name);
        let search = |switch: &Expr| solve(&formula.and(switch)?, variables.len(), &group, budget);
        self.model = search(&self.exactness()?)?;
        let is_unknown =
            self.model.is_none() && self.context.relaxed.is_some() && search(&self.exactness()?.negation()?)?.is_some();
        Ok(if self.model.is_some() {
            "sat"
        } else if is_unknown {
            "unknown"
        } else {
            "unsat"
        }
        .into())
    }

    /// Says that no comparison is left unspecified.
    fn exactness(&self) -> Result<Expr> {
        self.context.relaxed.map_or(Ok(Expr::constant(true)), |relaxed| is_true(relaxed.switch).negation())
    }

    fn write_model(&self, model: &Model) -> Result<String> {
        let Context { variables, budget, .. } = &self.context;
        let (names, mut text) =
            (variables.iter().map(|variable| variable.name.clone()).collect::<Vec<_>>(), String::from("("));
        for (index, variable) in variables.iter().enumerate().filter(|(_, variable)| variable.is_declared) {
            let number = model.value(index, budget)?;
            let value = match variable.is_bool {
                true => format!("Bool {}", number.rounded(budget)?.sign() > 0),
                false => format!("Real {}", write_number(&number, Syntax::SmtLib, budget)?),
            };
            text += &format!("\n  (define-fun {} () {value})", Writer::new(&names, Syntax::SmtLib).name(index));
        }
        Ok(text + "\n)")
    }

    fn write_values(&mut self, terms: &Sexpr<'t>) -> Result<String> {
        let Some(terms) = terms.items() else { return self.context.fail(terms, "expected a list of terms") };
        let pairs = terms
            .iter()
            .map(|term| Ok(format!("({} {})", term.text, self.write_value(term)?)))
            .collect::<Result<Vec<_>>>()?;
        Ok(format!("({})", pairs.join("\n ")))
    }

    /// Extends the model to the variables that the term brings, and then solves for its value.
    fn write_value(&mut self, term: &Sexpr<'t>) -> Result<String> {
        let (budget, known) = (self.context.budget, self.context.definitions.len());
        let value = self.context.value(term)?;
        let result = self.context.hidden_variable()?;
        let equation = match &value {
            Value::Bool(formula) => is_true(result).iff(formula)?,
            Value::Real(term) => {
                self.context.compare(&Term::polynomial(Sparse::variable(result)), term, Signs::EQUAL)?
            }
        };
        let wanted =
            Expr::join(Connective::And, [&self.context.definitions[known..], &[equation, self.exactness()?]].concat())?;
        let model = self.model.take().unwrap_or_default().extend(&wanted, self.context.variables.len(), budget)?;
        let mut model = model.ok_or_else(|| Error::internal("a term has no value"))?;
        let number = model.value(result, budget)?;
        // Scripts may ask for any number of values, so the variable for this one is given back.
        if result + 1 == self.context.variables.len() && model.forget_last(result) {
            self.context.variables.pop();
        }
        self.model = Some(model);
        if value.is_bool() {
            Ok((number.rounded(budget)?.sign() > 0).to_string())
        } else {
            write_number(&number, Syntax::SmtLib, budget)
        }
    }
}
