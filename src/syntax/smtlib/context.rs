//! What a script has declared and asserted. Its lists only grow at the end, so their lengths mark a state to go back to.
//!
//! A Boolean variable is a real one that counts as true where it is positive.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::real_value::RealValue;
use super::scoped::Scoped;
use super::sexpr::Sexpr;
use super::sorts::{Sort, SortDefinition};
use crate::error::{Error, Result};
use crate::formula::{Connective, Expr, Quantifier, Signs};
use crate::poly::Sparse;
use crate::syntax::{Names, check_variable_count};

#[derive(Clone)]
pub enum Value {
    Real(RealValue),
    Bool(Expr),
}

pub fn is_true(variable: usize) -> Expr {
    Expr::atom(Sparse::variable(variable), Signs::GREATER)
}

impl Value {
    pub fn of_variable(variable: usize, sort: Sort) -> Self {
        match sort {
            Sort::Real => Self::Real(RealValue::polynomial(Sparse::variable(variable))),
            Sort::Bool => Self::Bool(is_true(variable)),
        }
    }

    pub fn sort(&self) -> Sort {
        match self {
            Self::Real(_) => Sort::Real,
            Self::Bool(_) => Sort::Bool,
        }
    }
}

pub struct Function {
    pub parameters: Vec<(String, Sort)>,
    pub result: Sort,
    pub body: Sexpr,
    /// How many globals there were when it was defined. The body sees no later one.
    pub horizon: usize,
}

#[derive(Clone)]
pub enum Global {
    Variable(usize, Sort),
    Value(Value),
    Function(Arc<Function>),
}

pub struct Variable {
    pub name: String,
    pub sort: Sort,
    /// Otherwise it is *hidden*: bound by a quantifier, or made up by translation.
    pub is_declared: bool,
}

/// An assertion or an assumption.
pub struct Labelled {
    pub formula: Expr,
    /// How a core refers to it: by the name of an assertion, or by the text of an assumption.
    pub label: Option<String>,
}

pub struct Objective {
    /// As the script wrote it.
    pub text: String,
    pub is_maximised: bool,
    /// A hidden variable.
    pub bound: usize,
    /// Says that the objective is defined, and at least as good as the bound.
    pub is_bounded: Expr,
}

/// Set up once a quantified term may be divided by zero.
#[derive(Clone, Copy)]
pub struct Relaxation {
    /// The Boolean variable that turns the comparisons that rest on such a quotient into [`Expr::unspecified`].
    pub switch: usize,
    /// The number of quotients by zero at that time.
    pub quotients: usize,
}

#[derive(Default)]
pub struct Context {
    pub variables: Vec<Variable>,
    pub globals: Scoped<Global>,
    pub sorts: Scoped<SortDefinition>,
    pub assertions: Vec<Labelled>,
    pub objectives: Vec<Objective>,
    /// What the hidden variables outside all quantifiers stand for.
    pub definitions: Vec<Expr>,
    pub quotients_by_zero: Vec<(RealValue, usize)>,
    pub relaxed: Option<Relaxation>,
    /// The first variables are the caller's, and a declaration of one of their names takes that variable.
    given: FxHashMap<String, usize>,
    /// Whether the caller allows no others, so that quantifiers have to bind the given ones.
    is_closed: bool,
    /// The given names that occur in a term which has itself been named, by `let` for example.
    inside_named_terms: FxHashSet<String>,
}

/// A state of the context.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    variables: usize,
    globals: usize,
    sorts: usize,
    assertions: usize,
    objectives: usize,
    definitions: usize,
    quotients: usize,
    relaxed: Option<Relaxation>,
}

impl Mark {
    /// This state, with the declarations of `kept` if that is later.
    pub fn with_declarations(self, kept: Self) -> Self {
        Self {
            variables: self.variables.max(kept.variables),
            globals: self.globals.max(kept.globals),
            sorts: self.sorts.max(kept.sorts),
            assertions: self.assertions,
            objectives: self.objectives,
            definitions: self.definitions.max(kept.definitions),
            quotients: self.quotients.max(kept.quotients),
            relaxed: self.relaxed.or(kept.relaxed),
        }
    }

    pub fn has_declarations(self) -> bool {
        self.globals + self.sorts > 0
    }
}

/// What the context had gained since a mark.
pub struct Tail {
    variables: Vec<Variable>,
    globals: Vec<(String, Global)>,
    sorts: Vec<(String, SortDefinition)>,
    assertions: Vec<Labelled>,
    objectives: Vec<Objective>,
    definitions: Vec<Expr>,
    quotients: Vec<(RealValue, usize)>,
    relaxed: Option<Relaxation>,
}

impl Context {
    pub fn new(names: Names) -> Self {
        let (Names::Only(given) | Names::AtLeast(given)) = names;
        let variable = |name: &String| Variable { name: name.clone(), sort: Sort::Real, is_declared: true };
        Self {
            variables: given.iter().map(variable).collect(),
            given: given.iter().cloned().zip(0..).collect(),
            is_closed: matches!(names, Names::Only(_)),
            ..Self::default()
        }
    }

    fn new_variable(&mut self, name: String, sort: Sort, is_declared: bool) -> Result<usize> {
        check_variable_count(self.variables.len() + 1)?;
        self.variables.push(Variable { name, sort, is_declared });
        Ok(self.variables.len() - 1)
    }

    pub fn declare(&mut self, symbol: &Sexpr, sort: Sort) -> Result<usize> {
        let name = symbol.symbol()?;
        let variable = match self.given.get(name) {
            Some(&given) => given,
            None => self.new_variable(name.to_owned(), sort, true)?,
        };
        self.globals.insert(symbol, Global::Variable(variable, sort))?;
        Ok(variable)
    }

    pub fn hidden_variable(&mut self) -> Result<usize> {
        self.new_variable(format!("t{}", self.variables.len()), Sort::Real, false)
    }

    /// A variable for a quantifier. A given one will do unless a named term could carry it into the quantifier's scope.
    pub fn bound_variable(&mut self, name: &str, sort: Sort) -> Result<usize> {
        match self.given.get(name) {
            Some(&given) if self.is_closed && !self.inside_named_terms.contains(name) => Ok(given),
            _ => self.new_variable(name.to_owned(), sort, false),
        }
    }

    pub fn note_inside_named_term(&mut self, name: &str) {
        if self.given.contains_key(name) {
            self.inside_named_terms.insert(name.to_owned());
        }
    }

    pub fn relaxation(&mut self) -> Result<Relaxation> {
        if let Some(relaxed) = self.relaxed {
            return Ok(relaxed);
        }
        let switch = self.hidden_variable()?;
        Ok(*self.relaxed.insert(Relaxation { switch, quotients: self.quotients_by_zero.len() }))
    }

    /// The definitions, the assertions and these assumptions, together.
    pub fn conjunction(&self, assumptions: &[Labelled]) -> Result<Expr> {
        let stated = self.assertions.iter().chain(assumptions).map(|item| &item.formula);
        Expr::join(Connective::And, self.definitions.iter().chain(stated).cloned().collect())
    }

    /// The formula with the variables that translation made up bound, so that the declared ones are exactly the free ones.
    pub fn closed(&self, formula: &Expr) -> Result<Expr> {
        if self.relaxed.is_some() {
            let cause = "a quantified variable is divided by a term that may be zero, which only a check supports";
            return Err(Error::input(cause));
        }
        let hidden = (0..self.variables.len()).filter(|&variable| !self.variables[variable].is_declared);
        formula.quantified(Quantifier::Exists, hidden.collect())
    }

    /// Says that no comparison is left unspecified.
    pub fn exactness(&self) -> Result<Expr> {
        self.relaxed.map_or(Ok(Expr::constant(true)), |relaxed| is_true(relaxed.switch).negation())
    }

    pub fn mark(&self) -> Mark {
        Mark {
            variables: self.variables.len(),
            globals: self.globals.len(),
            sorts: self.sorts.len(),
            assertions: self.assertions.len(),
            objectives: self.objectives.len(),
            definitions: self.definitions.len(),
            quotients: self.quotients_by_zero.len(),
            relaxed: self.relaxed,
        }
    }

    /// Extends `kept` to what the declarations since then need. Only a term with a name needs hidden variables.
    pub fn keep_declarations(&self, kept: &mut Mark) {
        let now = self.mark();
        for name in &self.globals.names()[kept.globals..] {
            match self.globals.get(name) {
                Some(Global::Variable(variable, _)) => kept.variables = kept.variables.max(variable + 1),
                Some(Global::Value(_)) => *kept = now,
                Some(Global::Function(_)) | None => {}
            }
        }
        kept.globals = now.globals;
        kept.sorts = now.sorts;
    }

    /// Whether a term since the mark has fixed more of what division by zero gives.
    pub fn has_divided_by_zero_since(&self, mark: Mark) -> bool {
        self.quotients_by_zero.len() > mark.quotients || self.relaxed.is_some() != mark.relaxed.is_some()
    }

    pub fn definitions_since(&self, mark: Mark) -> &[Expr] {
        &self.definitions[mark.definitions..]
    }

    /// Goes back to an earlier state.
    pub fn cut(&mut self, mark: Mark) -> Tail {
        Tail {
            variables: self.variables.split_off(mark.variables.max(self.given.len())),
            globals: self.globals.split_off(mark.globals),
            sorts: self.sorts.split_off(mark.sorts),
            assertions: self.assertions.split_off(mark.assertions),
            objectives: self.objectives.split_off(mark.objectives),
            definitions: self.definitions.split_off(mark.definitions),
            quotients: self.quotients_by_zero.split_off(mark.quotients),
            relaxed: std::mem::replace(&mut self.relaxed, mark.relaxed),
        }
    }

    /// Undoes a cut.
    pub fn rejoin(&mut self, tail: Tail) {
        self.variables.extend(tail.variables);
        self.globals.extend(tail.globals);
        self.sorts.extend(tail.sorts);
        self.assertions.extend(tail.assertions);
        self.objectives.extend(tail.objectives);
        self.definitions.extend(tail.definitions);
        self.quotients_by_zero.extend(tail.quotients);
        self.relaxed = tail.relaxed;
    }
}
