//! From SMT-LIB terms to formulas: names, their scopes, and defined functions.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::context::{Context, Function, Global, Value};
use super::real_value::RealValue;
use super::sexpr::Sexpr;
use super::sorts::Sort;
use super::symbols;
use crate::budget::{Budget, deep};
use crate::error::{Error, Result};
use crate::formula::{Connective, Expr, Quantifier};
use crate::limits::MAX_NESTING;
use crate::poly::Sparse;
use crate::syntax::infix::lexer;
use crate::syntax::place::quote;

/// The value of a term that has a name.
#[derive(Clone)]
struct Named {
    value: Value,
    /// Whether it may depend on a quantified variable.
    is_quantified: bool,
}

/// The variables that translation adds under a quantifier, and their definitions.
#[derive(Default)]
pub struct Binder {
    variables: Vec<usize>,
    definitions: Vec<Expr>,
}

/// An argument of a defined function, by content if it is a polynomial and by identity otherwise.
#[derive(PartialEq, Eq, Hash)]
enum Argument {
    Polynomial(Sparse),
    Address(usize),
}

impl Argument {
    fn of(value: &Value) -> Self {
        match value {
            Value::Real(term) => term.as_polynomial().cloned().map_or(Self::Address(term.address()), Self::Polynomial),
            Value::Bool(formula) => Self::Address(formula.address()),
        }
    }
}

/// The address of a defined function, and its arguments.
type Call = (usize, Vec<Argument>);

/// Lives for one command. After an error, the caller cuts the context back.
pub struct Translator<'a> {
    pub context: &'a mut Context,
    pub budget: &'a Budget,
    /// Whether an unknown symbol is a new real variable.
    pub declares_on_sight: bool,
    /// Whether only sorts matter, so that any value of the right sort will do.
    pub checks_only: bool,
    pub binders: Vec<Binder>,
    /// Grows whenever a term may depend on a quantified variable.
    pub quantified_uses: usize,
    /// Each with the depth at which it was bound.
    locals: FxHashMap<String, Vec<(usize, Named)>>,
    /// The least such depth among the locals that have been used.
    outermost_use: usize,
    /// Inside a call, that of the function.
    horizon: Option<usize>,
    /// While only sorts are checked: the closed terms that have names, with those.
    named_in_body: Vec<(Sexpr, Vec<Sexpr>)>,
    /// Results of calls, with the arguments kept alive.
    calls: FxHashMap<Call, (Named, Vec<Named>)>,
    is_inside_named_term: bool,
    pub depth: usize,
}

pub fn any_value(sort: Sort) -> Value {
    match sort {
        Sort::Real => Value::Real(RealValue::polynomial(Sparse::integer(0))),
        Sort::Bool => Value::Bool(Expr::constant(true)),
    }
}

/// The symbols that `:named` gives among the attributes of a term.
fn names_among(attributes: &[Sexpr]) -> impl Iterator<Item = &Sexpr> + Clone {
    attributes.windows(2).filter(|pair| pair[0].text() == ":named").map(|pair| &pair[1])
}

/// The first name of the whole term, as it is written.
pub fn name_of(mut term: &Sexpr) -> Option<&str> {
    while let Some([head, inner, attributes @ ..]) = term.items()
        && head.text() == "!"
    {
        if let Some(name) = names_among(attributes).next() {
            return Some(name.text());
        }
        term = inner;
    }
    None
}

fn wrong_sort<T>(sexpr: &Sexpr, expected: Sort, found: &Value) -> Result<T> {
    sexpr.fail(format!("expected a {}, found a {}", expected.name(), found.sort().name()))
}

impl<'a> Translator<'a> {
    pub fn new(context: &'a mut Context, budget: &'a Budget) -> Self {
        Self {
            context,
            budget,
            declares_on_sight: false,
            checks_only: false,
            binders: Vec::new(),
            quantified_uses: 0,
            locals: FxHashMap::default(),
            outermost_use: usize::MAX,
            horizon: None,
            named_in_body: Vec::new(),
            calls: FxHashMap::default(),
            is_inside_named_term: false,
            depth: 0,
        }
    }

    pub fn global(&self, name: &str) -> Option<&Global> {
        self.context.globals.get_before(name, self.horizon.unwrap_or(usize::MAX))
    }

    pub fn sort(&self, sexpr: &Sexpr) -> Result<Sort> {
        self.context.sorts.sort(sexpr, self.budget)
    }

    /// Defines the newest variable, as a function of the others, under the innermost quantifier.
    pub fn define_latest(&mut self, definition: Expr) {
        let Some(binder) = self.binders.last_mut() else { return self.context.definitions.push(definition) };
        binder.variables.push(self.context.variables.len() - 1);
        binder.definitions.push(definition);
        self.quantified_uses += 1;
    }

    pub fn define_constant(mut self, symbol: &Sexpr, sort: &Sexpr, body: &Sexpr) -> Result<()> {
        self.is_inside_named_term = true;
        let value = self.value_of_sort(body, self.sort(sort)?)?;
        self.context.globals.insert(symbol, Global::Value(value))
    }

    /// The body is checked now, and translated at each call.
    pub fn define_function(mut self, symbol: &Sexpr, list: &Sexpr, sort: &Sexpr, body: &Sexpr) -> Result<()> {
        let (mut parameters, mut bindings, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        for (name, sort) in list.pairs()? {
            if !seen.insert(name) {
                return list.fail(format!("the parameter {} is listed twice", quote(name)));
            }
            let sort = self.sort(sort)?;
            parameters.push((name.to_owned(), sort));
            bindings.push((name, Named { value: any_value(sort), is_quantified: false }));
        }
        let (result, before) = (self.sort(sort)?, self.context.mark());
        self.checks_only = true;
        self.is_inside_named_term = true;
        self.with_locals(bindings, |translator| translator.value_of_sort(body, result))?;
        self.context.cut(before);
        self.checks_only = false;
        for (term, names) in std::mem::take(&mut self.named_in_body) {
            // Terms inside it have come before.
            self.horizon = Some(self.context.globals.len());
            let value = self.value(&term)?;
            names.iter().try_for_each(|name| self.context.globals.insert(name, Global::Value(value.clone())))?;
        }
        let function = Function { parameters, result, body: body.clone(), horizon: self.context.globals.len() };
        self.context.globals.insert(symbol, Global::Function(Arc::new(function)))
    }

    pub fn formula(&mut self, sexpr: &Sexpr) -> Result<Expr> {
        match self.value(sexpr)? {
            Value::Bool(formula) => Ok(formula),
            other => wrong_sort(sexpr, Sort::Bool, &other),
        }
    }

    pub fn real(&mut self, sexpr: &Sexpr) -> Result<RealValue> {
        match self.value(sexpr)? {
            Value::Real(term) => Ok(term),
            other => wrong_sort(sexpr, Sort::Real, &other),
        }
    }

    fn value_of_sort(&mut self, sexpr: &Sexpr, sort: Sort) -> Result<Value> {
        let value = self.value(sexpr)?;
        if value.sort() == sort { Ok(value) } else { wrong_sort(sexpr, sort, &value) }
    }

    pub fn value(&mut self, sexpr: &Sexpr) -> Result<Value> {
        self.budget.spend(500)?;
        self.depth += 1;
        let value = match sexpr.items() {
            _ if self.depth > MAX_NESTING => Err(Error::too_large("the term", MAX_NESTING, "levels of nesting")),
            None => self.leaf(sexpr),
            Some([head, arguments @ ..]) => deep(|| self.apply(head, arguments)),
            Some([]) => Err(Error::input("expected a term, found `()`")),
        };
        self.depth -= 1;
        value.map_err(|error| sexpr.locate(error))
    }

    fn named_term(&mut self, sexpr: &Sexpr) -> Result<Named> {
        let before = self.quantified_uses;
        let was_inside = std::mem::replace(&mut self.is_inside_named_term, true);
        let value = self.value(sexpr)?;
        self.is_inside_named_term = was_inside;
        Ok(Named { value, is_quantified: self.quantified_uses > before && !self.binders.is_empty() })
    }

    fn use_named(&mut self, named: Named) -> Value {
        self.quantified_uses += usize::from(named.is_quantified);
        named.value
    }

    fn leaf(&mut self, sexpr: &Sexpr) -> Result<Value> {
        let text = sexpr.text();
        let digits = text.strip_prefix('-').unwrap_or(text);
        let is_number = digits.starts_with(|c: char| c.is_ascii_digit())
            && digits.replacen('.', "", 1).bytes().all(|byte| byte.is_ascii_digit());
        // To the standard, `-1` is a symbol. It is a number here unless it has been declared, and has to be between
        // bars to be declared on sight.
        if let Some(name) = sexpr.as_name().filter(|_| !(is_number && self.declares_on_sight))
            && let Some(value) = self.lookup(name)?
        {
            return Ok(value);
        }
        if is_number {
            let size = lexer::number(digits, self.budget)?;
            return Ok(Value::Real(RealValue::polynomial(if digits == text { size } else { size.negated() })));
        }
        if self.declares_on_sight && !matches!(sexpr.as_symbol(), Some("true" | "false")) {
            return Ok(Value::of_variable(self.context.declare(sexpr, Sort::Real)?, Sort::Real));
        }
        let name = sexpr.symbol()?;
        match name.parse() {
            Ok(truth) => Ok(Value::Bool(Expr::constant(truth))),
            Err(_) => Err(Error::input(format!("{} is neither declared nor part of real arithmetic", quote(name)))),
        }
    }

    fn lookup(&mut self, name: &str) -> Result<Option<Value>> {
        if self.is_inside_named_term {
            self.context.note_inside_named_term(name);
        }
        if let Some((depth, named)) = self.locals.get(name).and_then(|shadowed| shadowed.last()).cloned() {
            self.outermost_use = self.outermost_use.min(depth);
            return Ok(Some(self.use_named(named)));
        }
        match self.global(name) {
            Some(&Global::Variable(variable, sort)) => Ok(Some(Value::of_variable(variable, sort))),
            Some(Global::Value(value)) => Ok(Some(value.clone())),
            Some(Global::Function(_)) => Err(Error::input(format!("{} needs arguments", quote(name)))),
            None => Ok(None),
        }
    }

    fn with_locals<T>(&mut self, bindings: Vec<(&str, Named)>, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mut names = Vec::new();
        for (name, named) in bindings {
            self.locals.entry(name.to_owned()).or_default().push((self.depth, named));
            names.push(name);
        }
        let result = body(self)?;
        for name in names {
            self.locals.get_mut(name).and_then(Vec::pop);
        }
        Ok(result)
    }

    fn apply(&mut self, head: &Sexpr, arguments: &[Sexpr]) -> Result<Value> {
        if let Some([keyword, function, sort]) = head.items()
            && keyword.text() == "as"
            && function.items().is_none()
        {
            let (value, sort) = (self.apply(function, arguments)?, self.sort(sort)?);
            return if value.sort() == sort { Ok(value) } else { wrong_sort(head, sort, &value) };
        }
        let name = head.as_symbol().unwrap_or(head.text());
        if let Some(Global::Function(function)) = self.global(name)
            && !symbols::is_reserved(head.text())
        {
            return self.call(&function.clone(), name, arguments);
        }
        match (name, arguments) {
            ("let", [list, body]) => {
                let mut bindings = Vec::new();
                for (name, term) in list.pairs()? {
                    bindings.push((name, self.named_term(term)?));
                }
                self.with_locals(bindings, |translator| translator.value(body))
            }
            ("exists", [variables, body]) => self.quantified(Quantifier::Exists, variables, body),
            ("forall", [variables, body]) => self.quantified(Quantifier::Forall, variables, body),
            ("!", [term, attributes @ ..]) => self.annotated(term, attributes),
            ("as", [term, sort]) => self.value_of_sort(term, self.sort(sort)?),
            _ if symbols::is_operator(name) => self.operate(name, arguments),
            _ => head.fail(format!("{} is not supported: it is no function of real arithmetic", quote(name))),
        }
    }

    fn annotated(&mut self, term: &Sexpr, attributes: &[Sexpr]) -> Result<Value> {
        let mut names = names_among(attributes).peekable();
        // A function's body has given its names when it was defined.
        if names.peek().is_none() || self.horizon.is_some() {
            return self.value(term);
        }
        let outer_use = std::mem::replace(&mut self.outermost_use, usize::MAX);
        let Named { value, is_quantified } = self.named_term(term)?;
        let is_closed = self.outermost_use > self.depth;
        self.outermost_use = self.outermost_use.min(outer_use);
        if self.checks_only && is_closed {
            self.named_in_body.push((term.clone(), names.clone().cloned().collect()));
        }
        let can_be_named = if self.checks_only { is_closed } else { !is_quantified };
        if can_be_named {
            names.try_for_each(|name| self.context.globals.insert(name, Global::Value(value.clone())))?;
        }
        Ok(value)
    }

    fn call(&mut self, function: &Arc<Function>, name: &str, arguments: &[Sexpr]) -> Result<Value> {
        let arguments = arguments.iter().map(|argument| self.named_term(argument)).collect::<Result<Vec<_>>>()?;
        let expected = function.parameters.iter().map(|(_, sort)| *sort);
        if !arguments.iter().map(|argument| argument.value.sort()).eq(expected) {
            return Err(Error::input(format!("the arguments do not match the definition of {}", quote(name))));
        }
        if self.checks_only {
            return Ok(any_value(function.result));
        }
        let identities = arguments.iter().map(|argument| Argument::of(&argument.value)).collect();
        let call = (Arc::as_ptr(function) as usize, identities);
        if let Some((result, _)) = self.calls.get(&call) {
            return Ok(self.use_named(result.clone()));
        }
        // The body sees its parameters and the globals, not the caller's local names.
        let outer = (std::mem::take(&mut self.locals), self.horizon.replace(function.horizon));
        let bindings = function.parameters.iter().map(|(name, _)| name.as_str()).zip(arguments.iter().cloned());
        let result = self.with_locals(bindings.collect(), |translator| translator.named_term(&function.body))?;
        (self.locals, self.horizon) = outer;
        self.calls.insert(call, (result.clone(), arguments));
        Ok(result.value)
    }

    fn quantified(&mut self, quantifier: Quantifier, list: &Sexpr, body: &Sexpr) -> Result<Value> {
        let (mut binder, mut bindings) = (Binder::default(), Vec::new());
        for (name, sort) in list.pairs()? {
            let sort = self.sort(sort)?;
            let variable = self.context.bound_variable(name, sort)?;
            binder.variables.push(variable);
            bindings.push((name, Named { value: Value::of_variable(variable, sort), is_quantified: true }));
        }
        self.binders.push(binder);
        let body = self.with_locals(bindings, |translator| translator.formula(body))?;
        let Binder { variables, definitions } = self.binders.pop().unwrap_or_default();
        self.calls.retain(|_, (result, _)| !result.is_quantified);
        // Each definition has exactly one solution, so either quantifier binds it rightly.
        let defined = Expr::join(Connective::And, definitions)?;
        let body = if quantifier == Quantifier::Exists { defined.and(&body) } else { defined.implies(&body) };
        body?.quantified(quantifier, variables).map(Value::Bool)
    }
}
