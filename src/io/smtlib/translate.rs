//! From SMT-LIB terms to formulas. A Boolean variable is a real one that counts as true where it is positive.

use std::rc::Rc;

use num_traits::{One, ToPrimitive};
use rustc_hash::FxHashMap;

use super::sexpr::Sexpr;
use super::terms::Term;
use crate::budget::{Budget, deep};
use crate::error::{Error, Result};
use crate::formula::{Connective, Expr, Quantifier, Signs};
use crate::io::{Names, check_variable_count, fail, lexer, locate, quote};
use crate::limits::MAX_NESTING;
use crate::poly::Sparse;

#[derive(Clone)]
pub enum Value {
    Real(Term),
    Bool(Expr),
}

pub struct Function<'t> {
    pub parameters: Vec<(&'t str, bool)>,
    pub body: Sexpr<'t>,
}

#[derive(Clone)]
pub enum Meaning<'t> {
    /// With whether it may depend on a quantified variable.
    Value(Value, bool),
    Function(Rc<Function<'t>>),
}

pub struct Variable {
    pub name: String,
    pub is_declared: bool,
    pub is_bool: bool,
}

/// The variables that translation adds under a quantifier, and their definitions.
#[derive(Default)]
pub struct Binder {
    variables: Vec<usize>,
    definitions: Vec<Expr>,
}

/// Set up once a quantified term may be divided by zero.
#[derive(Clone, Copy)]
pub struct Relaxation {
    /// The Boolean variable that turns the comparisons that rest on such a quotient into [`Expr::unspecified`].
    pub switch: usize,
    /// The number of quotients by zero at that time.
    pub quotients: usize,
}

/// An argument of a defined function, by content if it is a polynomial and by identity otherwise.
#[derive(PartialEq, Eq, Hash)]
enum Argument {
    Polynomial(Sparse),
    Address(usize),
}

/// The address of a defined function, and its arguments.
type Call = (usize, Vec<Argument>);

pub struct Context<'t> {
    pub text: &'t str,
    pub budget: &'t Budget,
    pub variables: Vec<Variable>,
    /// The first variables are the caller's, and a declaration of one of their names takes that variable.
    pub given: usize,
    pub globals: FxHashMap<&'t str, Meaning<'t>>,
    /// The names of the globals, in the order of declaration.
    pub global_names: Vec<&'t str>,
    locals: FxHashMap<&'t str, Vec<Meaning<'t>>>,
    pub binders: Vec<Binder>,
    pub assertions: Vec<Expr>,
    pub definitions: Vec<Expr>,
    pub quotients_by_zero: Vec<(Term, usize)>,
    pub relaxed: Option<Relaxation>,
    pub declares_on_sight: bool,
    /// Results of calls, with the arguments kept alive.
    calls: FxHashMap<Call, (Vec<Value>, Value, bool)>,
    /// Grows whenever a term may depend on a quantified variable.
    local_uses: usize,
    depth: usize,
}

pub fn is_true(variable: usize) -> Expr {
    Expr::atom(Sparse::variable(variable), Signs::GREATER)
}

impl Value {
    pub fn of_variable(variable: usize, is_bool: bool) -> Self {
        if is_bool { Self::Bool(is_true(variable)) } else { Self::Real(Term::polynomial(Sparse::variable(variable))) }
    }

    pub fn is_bool(&self) -> bool {
        matches!(self, Self::Bool(_))
    }
}

impl<'t> Context<'t> {
    pub fn new(text: &'t str, names: Names, budget: &'t Budget) -> Self {
        let (Names::Only(names) | Names::AtLeast(names)) = names;
        Self {
            text,
            budget,
            variables: names
                .iter()
                .map(|name| Variable { name: name.clone(), is_declared: true, is_bool: false })
                .collect(),
            given: names.len(),
            globals: FxHashMap::default(),
            global_names: Vec::new(),
            locals: FxHashMap::default(),
            binders: Vec::new(),
            assertions: Vec::new(),
            definitions: Vec::new(),
            quotients_by_zero: Vec::new(),
            relaxed: None,
            declares_on_sight: false,
            calls: FxHashMap::default(),
            local_uses: 0,
            depth: 0,
        }
    }

    pub fn fail<T>(&self, at: &Sexpr, cause: impl Into<String>) -> Result<T> {
        fail(self.text, at.offset, cause)
    }

    pub fn new_variable(&mut self, name: &str, is_declared: bool, is_bool: bool) -> Result<usize> {
        if let Some(given) =
            self.variables[..self.given].iter().position(|variable| is_declared && variable.name == name)
        {
            return Ok(given);
        }
        check_variable_count(self.variables.len() + 1)?;
        self.variables.push(Variable { name: name.to_owned(), is_declared, is_bool });
        Ok(self.variables.len() - 1)
    }

    pub fn hidden_variable(&mut self) -> Result<usize> {
        self.new_variable(&format!("t{}", self.variables.len()), false, false)
    }

    /// Defines the newest variable, as a function of the others, under the innermost quantifier.
    pub fn define_latest(&mut self, definition: Expr) {
        let Some(binder) = self.binders.last_mut() else { return self.definitions.push(definition) };
        binder.variables.push(self.variables.len() - 1);
        binder.definitions.push(definition);
        self.local_uses += 1;
    }

    pub fn relaxation(&mut self) -> Result<Relaxation> {
        let switch = self.relaxed.map_or_else(|| self.hidden_variable(), |relaxed| Ok(relaxed.switch))?;
        Ok(*self.relaxed.get_or_insert(Relaxation { switch, quotients: self.quotients_by_zero.len() }))
    }

    pub fn symbol(&self, sexpr: &Sexpr<'t>) -> Result<&'t str> {
        match sexpr.symbol() {
            Some(name) if name.contains(crate::io::decode::UNDECODED) => {
                self.fail(sexpr, crate::io::decode::NOT_UNICODE)
            }
            Some(name) => Ok(name),
            None => self.fail(sexpr, format!("expected a symbol, found {}", quote(sexpr.text))),
        }
    }

    pub fn define(&mut self, symbol: &Sexpr<'t>, meaning: Meaning<'t>) -> Result<()> {
        let name = self.symbol(symbol)?;
        if self.globals.insert(name, meaning).is_some() {
            return self.fail(symbol, format!("{} is already declared", quote(name)));
        }
        self.global_names.push(name);
        Ok(())
    }

    pub fn declare(&mut self, symbol: &Sexpr<'t>, is_bool: bool) -> Result<Value> {
        let value = Value::of_variable(self.new_variable(self.symbol(symbol)?, true, is_bool)?, is_bool);
        self.define(symbol, Meaning::Value(value.clone(), false)).map(|()| value)
    }

    /// Whether the sort is `Bool`, and not `Real`.
    pub fn sort(&self, sort: &Sexpr) -> Result<bool> {
        match sort.symbol() {
            Some(name @ ("Real" | "Bool")) => Ok(name == "Bool"),
            _ => self.fail(sort, format!("the sort {} is not supported: only Real and Bool are", quote(sort.text))),
        }
    }

    /// A list of `(name something)`.
    pub fn pairs<'s>(&self, list: &'s Sexpr<'t>) -> Result<Vec<(&'t str, &'s Sexpr<'t>)>> {
        let pair = |item: &'s Sexpr<'t>| match item.items() {
            Some([name, second]) => Ok((self.symbol(name)?, second)),
            _ => self.fail(item, format!("expected a name and one more item in brackets, found {}", quote(item.text))),
        };
        list.items().map_or_else(|| self.fail(list, "expected a list"), |items| items.iter().map(pair).collect())
    }

    pub fn formula(&mut self, sexpr: &Sexpr<'t>) -> Result<Expr> {
        let Value::Bool(formula) = self.value(sexpr)? else { return self.fail(sexpr, "expected a Bool, found a Real") };
        Ok(formula)
    }

    fn real(&mut self, sexpr: &Sexpr<'t>) -> Result<Term> {
        let Value::Real(term) = self.value(sexpr)? else { return self.fail(sexpr, "expected a Real, found a Bool") };
        Ok(term)
    }

    pub fn value(&mut self, sexpr: &Sexpr<'t>) -> Result<Value> {
        self.budget.spend(500)?;
        self.depth += 1;
        let value = match sexpr.items() {
            _ if self.depth > MAX_NESTING => Err(Error::too_large("the term", MAX_NESTING, "levels of nesting")),
            None => self.leaf(sexpr),
            Some([head, arguments @ ..]) => deep(|| self.apply(head, arguments)),
            Some([]) => Err(Error::input("expected a term, found `()`")),
        };
        self.depth -= 1;
        if self.depth == 0 {
            self.calls.clear();
        }
        value.map_err(|error| locate(error, self.text, sexpr.offset))
    }

    /// The value, and whether it may depend on a quantified variable.
    fn tracked(&mut self, sexpr: &Sexpr<'t>) -> Result<(Value, bool)> {
        let before = self.local_uses;
        Ok((self.value(sexpr)?, self.local_uses > before && !self.binders.is_empty()))
    }

    fn lookup(&self, name: &str) -> Option<Meaning<'t>> {
        self.locals.get(name).and_then(|meanings| meanings.last()).or_else(|| self.globals.get(name)).cloned()
    }

    fn leaf(&mut self, sexpr: &Sexpr<'t>) -> Result<Value> {
        let digits = sexpr.text.strip_prefix('-').unwrap_or(sexpr.text);
        let is_number = digits.starts_with(|c: char| c.is_ascii_digit())
            && digits.replacen('.', "", 1).bytes().all(|byte| byte.is_ascii_digit());
        match sexpr.symbol().and_then(|name| self.lookup(name)) {
            Some(Meaning::Value(value, is_local)) => {
                self.local_uses += usize::from(is_local);
                Ok(value)
            }
            Some(Meaning::Function(_)) => Err(Error::input(format!("{} needs arguments", quote(sexpr.text)))),
            None if is_number => {
                let size = lexer::number(digits, self.budget)?;
                Ok(Value::Real(Term::polynomial(if digits.len() < sexpr.text.len() { size.negated() } else { size })))
            }
            None if matches!(sexpr.text, "true" | "false") => Ok(Value::Bool(Expr::constant(sexpr.text == "true"))),
            None if self.declares_on_sight => self.declare(sexpr, false),
            None => Err(Error::input(format!(
                "{} is neither declared nor part of real arithmetic",
                quote(self.symbol(sexpr)?)
            ))),
        }
    }

    fn with_locals<T>(
        &mut self,
        bindings: Vec<(&'t str, Meaning<'t>)>,
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let names: Vec<&str> = bindings.iter().map(|binding| binding.0).collect();
        bindings.into_iter().for_each(|(name, meaning)| self.locals.entry(name).or_default().push(meaning));
        let result = body(self);
        names.iter().for_each(|name| drop(self.locals.get_mut(name).and_then(Vec::pop)));
        result
    }

    fn apply(&mut self, head: &Sexpr<'t>, arguments: &[Sexpr<'t>]) -> Result<Value> {
        let name = head.symbol().unwrap_or(head.text);
        if let Some(Meaning::Function(function)) = self.globals.get(name).cloned() {
            return self.call(&function, name, arguments);
        }
        match (name, arguments) {
            ("let", [bindings, body]) => {
                let pairs = self.pairs(bindings)?;
                let bind =
                    |(name, term)| self.tracked(term).map(|(value, is_local)| (name, Meaning::Value(value, is_local)));
                let bindings = pairs.into_iter().map(bind).collect::<Result<_>>()?;
                self.with_locals(bindings, |context| context.value(body))
            }
            ("exists", [variables, body]) => self.quantified(Quantifier::Exists, variables, body),
            ("forall", [variables, body]) => self.quantified(Quantifier::Forall, variables, body),
            ("!", [term, attributes @ ..]) => {
                let (value, is_local) = self.tracked(term)?;
                for named in attributes.windows(2).filter(|pair| pair[0].text == ":named" && !is_local) {
                    self.define(&named[1], Meaning::Value(value.clone(), false))?;
                }
                Ok(value)
            }
            ("as", [term, _]) | ("to_real", [term]) => self.value(term),
            ("ite", [condition, a, b]) => match (self.formula(condition)?, self.value(a)?) {
                (condition, Value::Bool(a)) => {
                    Ok(Value::Bool(condition.implies(&a)?.and(&condition.or(&self.formula(b)?)?)?))
                }
                (condition, Value::Real(a)) => {
                    self.real(b).and_then(|b| self.choose(&condition, &a, &b)).map(Value::Real)
                }
            },
            ("not", [_]) | ("and" | "or", _) | ("=>" | "xor", [_, _, ..]) => {
                self.connective(name, arguments).map(Value::Bool)
            }
            ("=" | "distinct" | "<" | "<=" | ">" | ">=", [_, _, ..]) => self.relation(name, arguments).map(Value::Bool),
            ("+" | "-" | "*", [_, ..]) | ("/", [_, _, ..]) | ("abs", [_]) | ("^", [_, _]) => {
                self.arithmetic(name, arguments).map(Value::Real)
            }
            _ if super::OPERATORS.contains(&name) || ["+", "-", "*", "/", "^", "abs", "!"].contains(&name) => {
                Err(Error::input(format!("{} cannot take {} arguments", quote(name), arguments.len())))
            }
            _ => self.fail(head, format!("{} is not supported: it is no function of real arithmetic", quote(name))),
        }
    }

    fn call(&mut self, function: &Rc<Function<'t>>, name: &str, arguments: &[Sexpr<'t>]) -> Result<Value> {
        let values = arguments.iter().map(|argument| self.tracked(argument)).collect::<Result<Vec<_>>>()?;
        if !values.iter().map(|value| value.0.is_bool()).eq(function.parameters.iter().map(|parameter| parameter.1)) {
            return Err(Error::input(format!("the arguments do not match the definition of {}", quote(name))));
        }
        let identify = |(value, _): &(Value, bool)| match value {
            Value::Real(term) => term
                .as_polynomial()
                .map_or(Argument::Address(term.address()), |poly| Argument::Polynomial(poly.clone())),
            Value::Bool(formula) => Argument::Address(formula.address()),
        };
        let key = (Rc::as_ptr(function) as usize, values.iter().map(identify).collect());
        if let Some((_, value, is_local)) = self.calls.get(&key) {
            self.local_uses += usize::from(*is_local);
            return Ok(value.clone());
        }
        // The body sees its parameters and the globals, not the caller's local names.
        let outer = std::mem::take(&mut self.locals);
        let bindings = function
            .parameters
            .iter()
            .zip(&values)
            .map(|(parameter, (value, is_local))| (parameter.0, Meaning::Value(value.clone(), *is_local)));
        let (value, is_local) = self.with_locals(bindings.collect(), |context| context.tracked(&function.body))?;
        self.locals = outer;
        self.calls.insert(key, (values.into_iter().map(|value| value.0).collect(), value.clone(), is_local));
        Ok(value)
    }

    fn quantified(&mut self, quantifier: Quantifier, list: &Sexpr<'t>, body: &Sexpr<'t>) -> Result<Value> {
        let (mut binder, mut bindings) = (Binder::default(), Vec::new());
        for (name, sort) in self.pairs(list)? {
            let is_bool = self.sort(sort)?;
            let variable = self.new_variable(name, false, is_bool)?;
            binder.variables.push(variable);
            bindings.push((name, Meaning::Value(Value::of_variable(variable, is_bool), true)));
        }
        self.binders.push(binder);
        let body = self.with_locals(bindings, |context| context.formula(body))?;
        let Binder { variables, definitions } = self.binders.pop().unwrap_or_default();
        self.calls.retain(|_, call| !call.2);
        // Each definition has exactly one solution, so either quantifier binds it rightly.
        let defined = Expr::join(Connective::And, definitions)?;
        let body = if quantifier == Quantifier::Exists { defined.and(&body) } else { defined.implies(&body) };
        body?.quantified(quantifier, variables).map(Value::Bool)
    }

    fn connective(&mut self, name: &str, arguments: &[Sexpr<'t>]) -> Result<Expr> {
        let operands = arguments.iter().map(|argument| self.formula(argument)).collect::<Result<Vec<_>>>()?;
        match (name, operands.split_last()) {
            ("not", Some((only, _))) => only.negation(),
            ("=>", Some((last, premises))) => Expr::join(Connective::And, premises.to_vec())?.implies(last),
            ("xor", Some((last, rest))) => {
                rest.iter().try_fold(last.clone(), |parity, operand| parity.iff(operand)?.negation())
            }
            _ => Expr::join(if name == "and" { Connective::And } else { Connective::Or }, operands),
        }
    }

    fn relation(&mut self, name: &str, arguments: &[Sexpr<'t>]) -> Result<Expr> {
        let relations = [
            ("<", Signs::LESS),
            ("<=", Signs::AT_MOST),
            (">", Signs::GREATER),
            (">=", Signs::AT_LEAST),
            ("=", Signs::EQUAL),
        ];
        let signs = relations.iter().find(|entry| entry.0 == name).map_or(Signs::UNEQUAL, |entry| entry.1);
        let values = arguments.iter().map(|argument| self.value(argument)).collect::<Result<Vec<_>>>()?;
        let mut atoms = Vec::new();
        for (index, second) in values.iter().enumerate().skip(1) {
            for first in &values[if signs == Signs::UNEQUAL { 0 } else { index - 1 }..index] {
                atoms.push(match (first, second, signs) {
                    (Value::Real(a), Value::Real(b), _) => self.compare(a, b, signs)?,
                    (Value::Bool(a), Value::Bool(b), Signs::EQUAL) => a.iff(b)?,
                    (Value::Bool(a), Value::Bool(b), Signs::UNEQUAL) => a.iff(b)?.negation()?,
                    _ => return self.fail(&arguments[index], format!("{} cannot compare these sorts", quote(name))),
                });
                self.budget.spend(200)?;
            }
        }
        Expr::join(Connective::And, atoms)
    }

    fn arithmetic(&mut self, name: &str, arguments: &[Sexpr<'t>]) -> Result<Term> {
        let before = self.local_uses;
        let mut result = self.real(&arguments[0])?;
        let mut polynomials = Vec::new();
        for argument in &arguments[1..] {
            let uses = self.local_uses;
            let operand = self.real(argument)?;
            let operand = if name == "-" { operand.negated() } else { operand };
            match (name, operand.as_polynomial()) {
                ("+" | "-", Some(poly)) => polynomials.push(poly.clone()),
                ("+" | "-", None) => result = self.add(&result, &operand)?,
                ("*", _) => result = self.multiply(&result, &operand)?,
                ("/", _) => result = self.divide(&result, &operand, uses > before && !self.binders.is_empty())?,
                (_, exponent) => {
                    let natural = exponent.and_then(Sparse::as_constant).filter(|value| value.denominator.is_one());
                    let Some(exponent) = natural.and_then(|value| value.numerator.to_u64()) else {
                        return self.fail(argument, "an exponent must be a whole number that is not negative");
                    };
                    result = self.power(&result, exponent)?;
                }
            }
        }
        match name {
            "-" if arguments.len() == 1 => Ok(result.negated()),
            "+" | "-" => self.add(&result, &Term::polynomial(Sparse::sum(polynomials, self.budget)?)),
            "abs" => {
                let is_negative = self.compare(&result, &Term::polynomial(Sparse::integer(0)), Signs::LESS)?;
                self.choose(&is_negative, &result.negated(), &result)
            }
            _ => Ok(result),
        }
    }

    fn power(&mut self, base: &Term, exponent: u64) -> Result<Term> {
        if let Some(poly) = base.as_polynomial() {
            return poly.pow(exponent, self.budget).map(Term::polynomial);
        }
        (0..64 - exponent.leading_zeros()).rev().try_fold(Term::polynomial(Sparse::integer(1)), |power, bit| {
            let square = self.multiply(&power, &power)?;
            if exponent >> bit & 1 == 1 { self.multiply(&square, base) } else { Ok(square) }
        })
    }
}
