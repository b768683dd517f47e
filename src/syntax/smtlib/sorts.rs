//! The two sorts, and the names that `define-sort` gives them.

use rustc_hash::FxHashMap;

use super::scoped::Scoped;
use super::sexpr::Sexpr;
use crate::budget::{Budget, deep};
use crate::error::Result;
use crate::syntax::place::quote;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Real,
    Bool,
}

impl Sort {
    pub fn name(self) -> &'static str {
        match self {
            Self::Real => "Real",
            Self::Bool => "Bool",
        }
    }
}

/// No sort has parts, so the body of a definition comes to a sort or to one of the parameters.
#[derive(Clone, Copy)]
enum Body {
    Sort(Sort),
    Parameter(usize),
}

pub struct SortDefinition {
    arity: usize,
    body: Body,
}

impl Scoped<SortDefinition> {
    pub fn sort(&self, sexpr: &Sexpr, budget: &Budget) -> Result<Sort> {
        match self.expand(sexpr, &FxHashMap::default(), budget)? {
            Body::Sort(sort) => Ok(sort),
            Body::Parameter(_) => sexpr.expected("a sort"),
        }
    }

    pub fn define_sort(&mut self, symbol: &Sexpr, parameters: &Sexpr, body: &Sexpr, budget: &Budget) -> Result<()> {
        if let name @ ("Real" | "Bool") = symbol.symbol()? {
            return symbol.fail(format!("{} is already declared", quote(name)));
        }
        let mut positions = FxHashMap::default();
        for (position, parameter) in parameters.list()?.iter().enumerate() {
            if positions.insert(parameter.symbol()?, position).is_some() {
                return parameter.fail(format!("the parameter {} is listed twice", quote(parameter.text())));
            }
        }
        let body = self.expand(body, &positions, budget)?;
        self.insert(symbol, SortDefinition { arity: positions.len(), body })
    }

    fn expand(&self, sexpr: &Sexpr, parameters: &FxHashMap<&str, usize>, budget: &Budget) -> Result<Body> {
        budget.spend(100)?;
        let (head, arguments) = match sexpr.items() {
            Some([head, arguments @ ..]) if !arguments.is_empty() => (head, arguments),
            _ => (sexpr, &[][..]),
        };
        let name = head.as_symbol().unwrap_or(head.text());
        let (arity, body) = match (name, parameters.get(name), self.get(name)) {
            (_, Some(&position), _) if arguments.is_empty() => return Ok(Body::Parameter(position)),
            (_, _, Some(definition)) => (definition.arity, definition.body),
            ("Real", ..) => (0, Body::Sort(Sort::Real)),
            ("Bool", ..) => (0, Body::Sort(Sort::Bool)),
            _ => {
                return sexpr
                    .fail(format!("the sort {} is not supported: only Real and Bool are", quote(sexpr.text())));
            }
        };
        if arguments.len() != arity {
            return sexpr.fail(format!("the sort {} cannot take {} arguments", quote(name), arguments.len()));
        }
        let expand = |argument| deep(|| self.expand(argument, parameters, budget));
        let arguments = arguments.iter().map(expand).collect::<Result<Vec<_>>>()?;
        Ok(match body {
            Body::Parameter(position) => arguments[position],
            Body::Sort(_) => body,
        })
    }
}
