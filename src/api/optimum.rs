//! Optimisation.

use rustc_hash::FxHashMap;

use super::{Expression, Formula, Number, Options, Ring, Syntax, Witness, in_text};
use crate::budget::Budget;
use crate::cad::local::Direction;
use crate::error::{Error, Result};
use crate::formula::{Expr, Signs, Variables};
use crate::query::{self, number_term};
use crate::report;
use crate::syntax::{self, Doubts, Names, ReadTerm, Writer};

/// The infimum or supremum of an objective, over the points where a formula holds and the objective is defined.
pub enum Optimum {
    /// The value, and a point that has it.
    Attained(Number, Witness),
    /// Points come as near to this value as one likes, but none has it.
    Approached(Number),
    /// There are ever better values.
    Unbounded,
    /// There is no such point.
    Infeasible,
}

impl Formula {
    /// The infimum of an infix term, which may have further variables.
    ///
    /// ```
    /// let options = eccad::Options::default();
    /// let optimum = eccad::Formula::parse("x y = 1", &options)?.minimize("x^2 + y^2", &options)?;
    /// assert!(matches!(optimum, eccad::Optimum::Attained(value, _) if value.to_f64()? == 2.0));
    /// # Ok::<(), eccad::Error>(())
    /// ```
    pub fn minimize(&self, objective: &str, options: &Options) -> Result<Optimum> {
        self.optimise(&self.objective(objective, options)?, Direction::Least, options)
    }

    /// Like [`Formula::minimize`], for the supremum.
    pub fn maximize(&self, objective: &str, options: &Options) -> Result<Optimum> {
        self.optimise(&self.objective(objective, options)?, Direction::Greatest, options)
    }

    /// Like [`Formula::minimize`], for an expression of the same ring.
    pub fn minimize_expression(&self, objective: &Expression, options: &Options) -> Result<Optimum> {
        Ring::common([&self.ring, &objective.ring])?;
        self.optimise(objective, Direction::Least, options)
    }

    /// Like [`Formula::maximize`], for an expression of the same ring.
    pub fn maximize_expression(&self, objective: &Expression, options: &Options) -> Result<Optimum> {
        Ring::common([&self.ring, &objective.ring])?;
        self.optimise(objective, Direction::Greatest, options)
    }

    /// The same formula with the further variables of an infix term, so that an assumption can name those of an objective.
    pub fn with_variables_of(&self, objective: &str, options: &Options) -> Result<Self> {
        let (Expression { ring, .. }, _) = self.read_objective(objective, options)?;
        Ok(Self { ring, ..self.clone() })
    }

    fn objective(&self, text: &str, options: &Options) -> Result<Expression> {
        let (objective, doubts) = self.read_objective(text, options)?;
        options.run(|budget| doubts.report(&syntax::decode(text.as_bytes())?, Some("objective"), budget))?;
        Ok(objective)
    }

    /// In this formula's ring, with any new variables after the others. It warns of those, and returns its other doubts.
    fn read_objective(&self, text: &str, options: &Options) -> Result<(Expression, Doubts)> {
        options.run(|budget| {
            let text = syntax::decode(text.as_bytes())?;
            let read = syntax::read_term(&text, Names::AtLeast(&self.ring.names), budget);
            let ReadTerm { term, names, doubts, doubts_of_names } =
                read.map_err(|error| in_text("objective", error))?;
            doubts_of_names.report(&text, Some("objective"), budget)?;
            let new = names.iter().filter(|name| !self.ring.has(name));
            let ring = Ring::of(self.ring.names.iter().chain(new).cloned().collect(), self.ring.is_ordered)?;
            let term = term.renamed(&|variable| ring.find(&names[variable]), &mut Default::default(), budget)?;
            Ok((Expression { ring, term }, doubts))
        })
    }

    /// Warns if the objective seems to be about other variables than the formula.
    fn check_objective(&self, objective: &Expression, budget: &Budget) -> Result<()> {
        let (names, term) = (&objective.ring.names, &objective.term);
        let own = Expr::comparison(term.clone(), Signs::EQUAL, term.clone()).variables(budget)?.free;
        let Variables { free, bound } = self.with_assumption(budget)?.variables(budget)?;
        let (mut strangers, mut missing) = (own.difference(&free), free.difference(&own));
        let by_lower_case: FxHashMap<String, usize> = missing.clone().map(|&v| (names[v].to_lowercase(), v)).collect();
        let in_other_case = strangers.clone().find_map(|&v| Some((v, *by_lower_case.get(&names[v].to_lowercase())?)));
        let doubt = if let Some((own, other)) = in_other_case {
            format!("`{}` is not the formula's `{}`; if they are one, spell them alike", names[own], names[other])
        } else if let Some(&variable) = strangers.clone().find(|variable| bound.contains(variable)) {
            format!(
                "the formula binds `{}`, so it does not constrain this one; leave the quantifier out",
                names[variable]
            )
        } else if let (true, Some(&own), Some(&other)) = (own.is_disjoint(&free), strangers.next(), missing.next()) {
            format!(
                "this shares no variable with the formula: it has `{}`, and that has `{}`",
                names[own], names[other]
            )
        } else {
            return Ok(());
        };
        budget.warn(Error::input(doubt).at(1, 1).suffixed("in the objective"))
    }

    /// The objective's ring must start with this formula's variables.
    fn optimise(&self, objective: &Expression, direction: Direction, options: &Options) -> Result<Optimum> {
        let ring = &objective.ring;
        options.run(|budget| {
            self.check_objective(objective, budget)?;
            let (constraints, term) = (self.with_assumption(budget)?, &objective.term);
            let is_defined = Expr::comparison(term.clone(), Signs::EQUAL, term.clone());
            let free = constraints.and(&is_defined)?.variables(budget)?.spanning(ring.len());
            let order = options.order_in(ring, ring.is_ordered, || Ok(free.clone()))?;
            budget.name_variables(ring.names.iter());
            Ok(match query::optimise_term(&constraints, term, direction, &order, budget)? {
                query::Optimum::Attained(value, model) => {
                    Optimum::Attained(Number::new(value, budget)?, Witness { ring: ring.clone(), free, model })
                }
                query::Optimum::Approached(value) => Optimum::Approached(Number::new(value, budget)?),
                query::Optimum::Unbounded => Optimum::Unbounded,
                query::Optimum::Infeasible => Optimum::Infeasible,
            })
        })
    }
}

impl Optimum {
    /// `None` if it is unbounded or infeasible.
    pub fn value(&self) -> Option<&Number> {
        if let Self::Attained(value, _) | Self::Approached(value) = self { Some(value) } else { None }
    }

    /// For people: a line such as `attained sqrt(2) ~ 1.4142135623730951`, and then one for each variable of the point.
    pub fn to_lines(&self, options: &Options) -> Result<Vec<String>> {
        options.run(|budget| {
            let mut lines = vec![self.status().to_owned()];
            if let Some(value) = self.value() {
                lines[0] += &format!(" {}", with_approximation(&value.exact, budget)?);
            }
            if let Self::Attained(_, point) = self {
                lines.extend(point.lines_with(with_approximation, budget)?);
            }
            Ok(lines)
        })
    }

    /// One object, with the keys `status`, `value` and `point` as far as there are such.
    pub fn to_json(&self, options: &Options) -> Result<String> {
        options.run(|budget| {
            let mut values = None;
            if let Self::Attained(_, Witness { ring, free, model }) = self {
                let entry = |&variable: &usize| Ok((ring.names[variable].as_str(), model.value(variable, budget)?));
                values = Some(free.iter().map(entry).collect::<Result<Vec<_>>>()?);
            }
            report::write_optimum_json(self.status(), self.value().map(|value| &value.exact), values.as_deref(), budget)
        })
    }

    fn status(&self) -> &'static str {
        match self {
            Self::Attained(..) => "attained",
            Self::Approached(_) => "approached",
            Self::Unbounded => "unbounded",
            Self::Infeasible => "infeasible",
        }
    }
}

fn with_approximation(number: &crate::real::Number, budget: &Budget) -> Result<String> {
    let exact = Writer::new(&[], Syntax::Infix).term(&number_term(number, budget)?, budget)?;
    Ok(exact + &super::witness::approximation(number, budget)?)
}
