//! One step towards removing existential variables from a conjunction, and the choice among steps.

use super::context::Context;
use super::factored::Factored;

use super::test_points::{Crossing, Line};
use crate::error::Result;
use crate::formula::{Connective, Signs};
use crate::poly::Id;
use crate::thresholds::MAX_SUBSTITUTED_DEGREE;

/// Which steps are taken. Those of higher degree can leave a harder problem than they found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Linear,
    /// In this and the last, each variable keeps its meaning, so a witness can be found from the cases.
    Quadratic,
    /// The linear steps, and shifts of degree.
    Gentle,
    All,
}

/// Earlier kinds are preferred.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// The formula can only hold if it does at infinity.
    Unbounded(i8),

    /// A disjunction of equations in this variable alone. Each case then has an equation to reduce by.
    SplitRoots,
    /// An equation of degree 1 with a constant coefficient.
    Define,
    /// A quadratic equation whose variable has at most bounds beside it.
    SolveAlone,
    /// The variable occurs in a power only.
    Shift(usize),
    Solve,
    /// A disjunction that has an equation in each case.
    Split,
    /// An equation lowers the degree of another.
    Divide,
    LinearCrossings(i8),
    SolveQuadratic,
    QuadraticCrossings(i8),
    Count,
    /// Crossings of any degree, each of which becomes an equation.
    HigherCrossings(i8),
}

pub struct Taken {
    /// One of them can be met exactly if the formula can.
    pub cases: Vec<Factored>,
    /// The one that the step worked on.
    pub variable: Option<usize>,
}

struct Step {
    kind: Kind,
    /// Tells steps of one class apart.
    cost: usize,
    variable: usize,
    /// The conjuncts that it works with, by position.
    conjuncts: [usize; 2],
}

impl Step {
    fn rank(&self) -> (Kind, usize) {
        let class = match self.kind {
            Kind::Unbounded(_) => Kind::Unbounded(0),
            Kind::Shift(_) => Kind::Shift(0),
            Kind::LinearCrossings(_) => Kind::LinearCrossings(0),
            Kind::QuadraticCrossings(_) => Kind::QuadraticCrossings(0),
            Kind::HigherCrossings(_) => Kind::HigherCrossings(0),
            ref kind => kind.clone(),
        };
        (class, self.cost)
    }

    fn is_within(&self, reach: Reach) -> bool {
        match self.kind {
            Kind::Shift(_) => matches!(reach, Reach::Gentle | Reach::All),
            Kind::Divide | Kind::SolveQuadratic | Kind::QuadraticCrossings(_) => {
                matches!(reach, Reach::Quadratic | Reach::All)
            }
            Kind::Count | Kind::HigherCrossings(_) => reach == Reach::All,
            _ => true,
        }
    }
}

impl<'a> Context<'a> {
    pub fn line(&self, variable: usize, direction: i8) -> Line<'a> {
        Line { algebra: self.algebra, variable, direction }
    }

    pub fn is_possible(&mut self, guard: &Factored) -> Result<bool> {
        Ok(self.simplify(guard)?.as_constant() != Some(false))
    }

    /// Takes the best step that applies to a simplified formula.
    pub fn take_best(&mut self, formula: &Factored, variables: &[usize], reach: Reach) -> Result<Option<Taken>> {
        if let Some(reduced) = self.reduced(formula)? {
            return Ok(Some(Taken { cases: vec![reduced], variable: None }));
        }
        for step in self.steps(formula, variables, reach)? {
            // Counting gives long formulas, which suit no further step.
            let is_too_early = matches!(step.kind, Kind::Count | Kind::HigherCrossings(_)) && variables.len() > 1;
            if !is_too_early && let Some(cases) = self.take(&step, formula)? {
                return Ok(Some(Taken { cases, variable: Some(step.variable) }));
            }
        }
        Ok(None)
    }

    /// Best first.
    fn steps(&mut self, formula: &Factored, variables: &[usize], reach: Reach) -> Result<Vec<Step>> {
        let factors = self.algebra.factors(formula)?;
        let mut steps = Vec::new();
        let conjuncts = formula.operands(Connective::And);
        for &variable in variables {
            self.algebra.budget.spend(200 * (factors.len() + conjuncts.len()))?;
            let line = self.line(variable, 1);
            let own: Vec<Id> = factors.iter().copied().filter(|&id| line.degree(id) > 0).collect();
            let highest = own.iter().map(|&id| line.degree(id)).max().unwrap_or(0);
            if highest <= MAX_SUBSTITUTED_DEGREE {
                self.add_equation_steps(line, conjuncts, &own, &mut steps)?;
                for direction in [1, -1] {
                    steps.push(self.crossing_step(formula, self.line(variable, direction), highest)?);
                }
            }
            if highest > 1
                && let power @ 2.. = self.common_power(formula, line)?
            {
                steps.push(Step { kind: Kind::Shift(power), cost: 0, variable, conjuncts: [0; 2] });
            }
        }
        steps.retain(|step| step.is_within(reach));
        steps.sort_by_cached_key(Step::rank);
        Ok(steps)
    }

    fn add_equation_steps(
        &mut self,
        line: Line,
        conjuncts: &[Factored],
        own: &[Id],
        steps: &mut Vec<Step>,
    ) -> Result<()> {
        let (store, variable) = (self.algebra.store, line.variable);
        let degree_of =
            |formula: &Factored| formula.as_equation().map(|id| line.degree(id)).filter(|&degree| degree > 0);
        let is_bound = |id: Id| store.poly(id).is_univariate() && store.poly(id).degree() == 1;
        let growth: usize = own.iter().map(|&id| line.degree(id).pow(2)).sum();
        for (position, conjunct) in conjuncts.iter().enumerate() {
            let step =
                |kind: Kind, cost: usize, other: usize| Step { kind, cost, variable, conjuncts: [position, other] };
            if let Factored::Join(Connective::Or, cases) = conjunct {
                let has_equation =
                    |case: &Factored| case.operands(Connective::And).iter().any(|c| degree_of(c).is_some());
                // A case without the variable drops the disjunction, which is as good.
                let lacks_variable =
                    |case: &Factored| case.atoms().flat_map(|(factors, _)| factors).all(|id| !own.contains(id));
                self.algebra.budget.spend(20 * own.len() * conjunct.atoms().count())?;
                if cases.iter().any(has_equation) && cases.iter().all(|case| has_equation(case) || lacks_variable(case))
                {
                    let is_univariate = |case: &Factored| {
                        case.as_equation().is_some_and(|id| own.contains(&id) && store.poly(id).is_univariate())
                    };
                    let kind = if cases.iter().all(is_univariate) { Kind::SplitRoots } else { Kind::Split };
                    steps.push(step(kind, cases.len(), 0));
                }
            }
            let (Some(id), Some(degree)) = (conjunct.as_equation(), degree_of(conjunct)) else { continue };
            let leading = line.coefficients(&[id])?.pop().unwrap_or_default();
            let cost = growth * (store.rank(id).terms * store.rank(id).total_degree) as usize;
            let can_vanish = self.is_possible(&self.algebra.atom(&leading, Signs::EQUAL)?)?;
            let cost = if can_vanish { 8 * cost } else { cost };
            match degree {
                1 => steps.push(step(if leading.variable().is_none() { Kind::Define } else { Kind::Solve }, cost, 0)),
                2 if own.iter().all(|&other| other == id || is_bound(other)) => {
                    steps.push(step(Kind::SolveAlone, cost, 0))
                }
                2 => steps.push(step(Kind::SolveQuadratic, cost, 0)),
                _ => steps.push(step(Kind::Count, degree, 0)),
            }
            let is_higher = |other: &usize| *other != position && degree_of(&conjuncts[*other]) >= Some(degree);
            steps.extend(
                (0..conjuncts.len())
                    .find(is_higher)
                    .filter(|_| degree > 1)
                    .map(|other| step(Kind::Divide, cost, other)),
            );
        }
        Ok(())
    }

    /// Those that are not ruled out at a glance.
    fn crossings(&mut self, formula: &Factored, line: Line) -> Result<Vec<Crossing>> {
        let mut possible = Vec::new();
        for crossing in line.crossings(formula)? {
            if line.degree(crossing.factor) > 1 || crossing.slopes == Signs::UNEQUAL || {
                let slope = &line.coefficients(&[crossing.factor])?[1];
                self.by_terms(slope)?.and(crossing.slopes) != Signs::NONE
            } {
                possible.push(crossing);
            }
        }
        Ok(possible)
    }

    fn crossing_step(&mut self, formula: &Factored, line: Line, highest: usize) -> Result<Step> {
        let crossings = self.crossings(formula, line)?;
        let kind = match crossings.iter().map(|crossing| line.degree(crossing.factor)).max() {
            None => Kind::Unbounded(line.direction),
            Some(1) => Kind::LinearCrossings(line.direction),
            Some(2) => Kind::QuadraticCrossings(line.direction),
            Some(_) => Kind::HigherCrossings(line.direction),
        };
        let weight = |crossing: &Crossing| {
            let roots = if crossing.slopes == Signs::UNEQUAL { line.degree(crossing.factor) } else { 1 };
            roots
                * (2 + usize::from(crossing.is_just_past))
                * self.algebra.store.rank(crossing.factor).total_degree as usize
        };
        let cost = highest * crossings.iter().map(weight).sum::<usize>();
        Ok(Step { kind, cost, variable: line.variable, conjuncts: [0; 2] })
    }

    /// The cases, or `None` if the step turns out not to apply.
    fn take(&mut self, step: &Step, formula: &Factored) -> Result<Option<Vec<Factored>>> {
        let (line, conjuncts) = (self.line(step.variable, 1), formula.operands(Connective::And));
        let (position, main) = (step.conjuncts[0], &conjuncts[step.conjuncts[0]]);
        let replaced = |position: usize, new: Factored| {
            let others = conjuncts.iter().enumerate().filter(|&(own, _)| own != position);
            Factored::all(others.map(|(_, other)| other.clone()).chain([new]))
        };
        let equation = main.as_equation().unwrap_or_default();
        Ok(Some(match step.kind {
            Kind::Split | Kind::SplitRoots => {
                main.operands(Connective::Or).iter().map(|case| replaced(position, case.clone())).collect()
            }

            Kind::Define | Kind::SolveAlone | Kind::Solve | Kind::SolveQuadratic => {
                let crossing = Crossing { factor: equation, is_just_past: false, slopes: Signs::UNEQUAL };
                let rest = replaced(position, Factored::constant(true));
                let mut cases = line.at_crossing(&rest, crossing, &mut |guard| self.is_possible(guard))?;
                let zeros = line.coefficients(&[equation])?.into_iter().map(|c| self.algebra.atom(&c, Signs::EQUAL));
                cases.push(replaced(position, Factored::all(zeros.collect::<Result<Vec<_>>>()?)));
                cases
            }
            Kind::Divide | Kind::Count => {
                let coefficients = line.coefficients(&[equation])?;
                let (leading, lower) = (&coefficients[coefficients.len() - 1], &coefficients[..coefficients.len() - 1]);
                let at_full_degree = if step.kind == Kind::Count {
                    let Some(counted) =
                        self.count(line, &coefficients, &replaced(position, Factored::constant(true)))?
                    else {
                        return Ok(None);
                    };
                    counted
                } else {
                    let other = line.coefficients(&[conjuncts[step.conjuncts[1]].as_equation().unwrap_or_default()])?;
                    let remainder = line.polynomial(&line.remainder(&other, &coefficients)?)?;
                    replaced(step.conjuncts[1], self.algebra.atom(&remainder, Signs::EQUAL)?)
                };
                let is_lower = self.algebra.atom(leading, Signs::EQUAL)?;
                let lowered =
                    Factored::all([is_lower.clone(), self.algebra.atom(&line.polynomial(lower)?, Signs::EQUAL)?]);
                vec![Factored::all([is_lower.negated()?, at_full_degree]), replaced(position, lowered)]
            }
            Kind::Shift(power) => vec![self.shift(formula, line, power)?],
            Kind::Unbounded(direction)
            | Kind::LinearCrossings(direction)
            | Kind::QuadraticCrossings(direction)
            | Kind::HigherCrossings(direction) => return self.cross(formula, self.line(step.variable, direction)),
        }))
    }

    fn cross(&mut self, formula: &Factored, line: Line) -> Result<Option<Vec<Factored>>> {
        let mut cases = vec![line.at_infinity(formula)?];
        for crossing in self.crossings(formula, line)? {
            if line.degree(crossing.factor) <= 2 {
                cases.extend(line.at_crossing(formula, crossing, &mut |guard| self.is_possible(guard))?);
                continue;
            }
            let Some(counted) = self.at_higher_crossing(formula, line, crossing)? else { return Ok(None) };
            cases.push(counted);
        }
        Ok(Some(cases))
    }
}
