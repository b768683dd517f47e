//! A short Boolean condition that separates the true rows of a table of signs from the false ones.

use super::rows::Rows;
use crate::arith::Sign;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::formula::{Connective, Signs};
use crate::thresholds::THOROUGH_TABLE_FUEL;

/// Strict relations read best, so they come first.
const RELATIONS: [Signs; 6] =
    [Signs::EQUAL, Signs::GREATER, Signs::LESS, Signs::AT_LEAST, Signs::AT_MOST, Signs::UNEQUAL];
/// In a thorough cover, each term is the best of those grown from this many rows.
const SEEDS: usize = 8;
/// In a large table, a literal is scored on a sample of this many words of rows.
const SCORED_WORDS: usize = 32;
/// For a large one, shortening may take this many times the work of the first answer.
const SHORTENING: u64 = 2;

#[derive(Clone, Debug)]
pub enum Condition {
    /// On a column of the table.
    Atom(usize, Signs),
    Join(Connective, Vec<Condition>),
}

impl Condition {
    /// An operand with the same connective is flattened, and a lone one stands for the whole.
    fn join(connective: Connective, operands: Vec<Self>) -> Self {
        let flatten = |operand| match operand {
            Self::Join(own, inner) if own == connective => inner,
            operand => vec![operand],
        };
        let mut operands: Vec<Self> = operands.into_iter().flat_map(flatten).collect();
        operands.sort_by_key(|operand| if let Self::Atom(column, _) = operand { *column } else { usize::MAX });
        if operands.len() == 1 { operands.remove(0) } else { Self::Join(connective, operands) }
    }

    fn negated(self) -> Self {
        match self {
            Self::Atom(column, signs) => Self::Atom(column, signs.complement()),
            Self::Join(connective, operands) => {
                Self::Join(connective.dual(), operands.into_iter().map(Self::negated).collect())
            }
        }
    }

    pub fn atoms(&self) -> usize {
        if let Self::Join(_, operands) = self { operands.iter().map(Self::atoms).sum() } else { 1 }
    }

    /// Without the atom of this number, counted from the left.
    fn without(&self, mut atom: usize) -> Option<Self> {
        let Self::Join(connective, operands) = self else { return None };
        let prune = |operand: &Self| {
            let kept = if atom < operand.atoms() { operand.without(atom) } else { Some(operand.clone()) };
            atom = atom.wrapping_sub(operand.atoms());
            kept
        };
        Some(Self::join(*connective, operands.iter().filter_map(prune).collect()))
    }
}

/// A row may end early, and then an atom on a later column neither holds nor fails on it.
struct Literal {
    column: usize,
    signs: Signs,
    holds: Rows,
    fails: Rows,
}

impl Literal {
    fn condition(&self) -> Condition {
        Condition::Atom(self.column, self.signs)
    }
}

#[derive(Clone, Copy)]
enum Form {
    Factored,
    Disjunctive,
    Conjunctive,
}

pub struct Table {
    /// Six for each column, in the order of `RELATIONS`.
    literals: Vec<Literal>,
    /// How long each column's polynomial is to read.
    sizes: Vec<usize>,
    true_rows: Rows,
    false_rows: Rows,
}

impl Table {
    pub fn new(rows: Vec<(Vec<Sign>, bool)>, sizes: Vec<usize>, budget: &Budget) -> Result<Self> {
        let mut literals = Vec::new();
        for column in 0..sizes.len() {
            budget.spend(10 * rows.len() + 1000)?;
            let [negative, zero, positive] =
                [-1, 0, 1].map(|sign| Rows::of(rows.iter().map(|row| row.0.get(column) == Some(&sign))));
            let with = |signs: Signs| {
                let parts = [(-1, &negative), (0, &zero), (1, &positive)].into_iter();
                parts.filter(|part| signs.contains(part.0)).fold(zero.minus(&zero), |all, part| all.or(part.1))
            };
            literals.extend(RELATIONS.map(|signs| Literal {
                column,
                signs,
                holds: with(signs),
                fails: with(signs.complement()),
            }));
        }
        let [false_rows, true_rows] = [false, true].map(|truth| Rows::of(rows.iter().map(|row| row.1 == truth)));
        Ok(Self { literals, sizes, true_rows, false_rows })
    }

    pub fn shortest_condition(&self, budget: &Budget) -> Result<Condition> {
        let mut found = Vec::new();
        let add = |found: &mut Vec<Condition>, forms: &[Form], seeds: usize| {
            forms
                .iter()
                .try_for_each(|&form| self.condition(form, seeds, budget).map(|condition| found.push(condition)))
        };
        let all = [Form::Factored, Form::Disjunctive, Form::Conjunctive];
        if budget.attempt(THOROUGH_TABLE_FUEL, || add(&mut found, &all, SEEDS))?.is_none() {
            let start = budget.work();
            add(&mut found, &[Form::Disjunctive], 1)?;
            budget.attempt(SHORTENING * (budget.work() - start) + THOROUGH_TABLE_FUEL, || {
                add(&mut found, &[Form::Conjunctive, Form::Factored], 1)?;
                add(&mut found, &all, SEEDS)
            })?;
        }
        let best = found.into_iter().min_by_key(|condition| (condition.atoms(), self.size(condition)));
        best.filter(|best| self.separates(best)).ok_or_else(|| Error::internal("a solution formula is wrong"))
    }

    fn condition(&self, form: Form, seeds: usize, budget: &Budget) -> Result<Condition> {
        let (yes, no) = (&self.true_rows, &self.false_rows);
        let condition = match form {
            Form::Factored => self.factored(yes, no, 0, seeds, budget)?,
            Form::Disjunctive => self.cover(yes, no, seeds, budget)?,
            Form::Conjunctive => self.cover(no, yes, seeds, budget)?.negated(),
        };
        // Pruning is quadratic in the number of atoms, and gains little on a long condition.
        Ok(budget.attempt(THOROUGH_TABLE_FUEL, || self.pruned(condition.clone(), budget))?.unwrap_or(condition))
    }

    fn size(&self, condition: &Condition) -> usize {
        match condition {
            Condition::Atom(column, _) => self.sizes[*column],
            Condition::Join(_, operands) => operands.iter().map(|operand| self.size(operand)).sum(),
        }
    }

    /// The rows among `rows` on which the condition certainly has this truth.
    fn rows_with(&self, condition: &Condition, truth: bool, rows: &Rows) -> Rows {
        match condition {
            Condition::Atom(column, signs) => {
                let literal = &self.literals[6 * column + RELATIONS.iter().position(|own| own == signs).unwrap_or(0)];
                rows.and(if truth { &literal.holds } else { &literal.fails })
            }
            Condition::Join(connective, operands) if connective.decisive() == truth => rows.minus(
                &operands.iter().fold(rows.clone(), |rest, operand| rest.minus(&self.rows_with(operand, truth, &rest))),
            ),
            Condition::Join(_, operands) => {
                operands.iter().fold(rows.clone(), |rest, operand| self.rows_with(operand, truth, &rest))
            }
        }
    }

    fn separates(&self, condition: &Condition) -> bool {
        [(true, &self.true_rows), (false, &self.false_rows)]
            .iter()
            .all(|&(truth, rows)| self.rows_with(condition, truth, rows) == *rows)
    }

    fn pruned(&self, mut condition: Condition, budget: &Budget) -> Result<Condition> {
        for atom in (0..condition.atoms()).rev() {
            budget.spend(condition.atoms() * (200 + 4 * self.true_rows.word_count()))?;
            condition = condition.without(atom).filter(|shorter| self.separates(shorter)).unwrap_or(condition);
        }
        Ok(condition)
    }

    /// The literal of the highest positive score; of equals, the simplest. A score looks at about so many words.
    fn best_literal(&self, score: impl Fn(&Literal) -> f64, words: usize, budget: &Budget) -> Result<Option<&Literal>> {
        budget.spend(self.literals.len() * (20 + words) + 8 * self.true_rows.word_count())?;
        let scored = self.literals.iter().map(|literal| (score(literal), literal)).filter(|entry| entry.0 > 0.0);
        Ok(scored
            .min_by(|a, b| b.0.total_cmp(&a.0).then(self.sizes[a.1.column].cmp(&self.sizes[b.1.column])))
            .map(|entry| entry.1))
    }

    /// Takes out the atoms that all of `yes` satisfy, then does the same for the negation of what is left.
    fn factored(&self, yes: &Rows, no: &Rows, depth: usize, seeds: usize, budget: &Budget) -> Result<Condition> {
        let (mut rest, mut operands, count) = (no.clone(), Vec::new(), yes.len());
        let excludes = |literal: &Literal, rest: &Rows| {
            if literal.holds.common(yes) == count { literal.fails.common(rest) as f64 } else { 0.0 }
        };
        while let Some(literal) = self.best_literal(|literal| excludes(literal, &rest), 2 * yes.word_count(), budget)? {
            operands.push(literal.condition());
            rest = rest.minus(&literal.fails);
        }
        if rest.len() > 0 {
            let mut options =
                vec![self.cover(yes, &rest, seeds, budget)?, self.cover(&rest, yes, seeds, budget)?.negated()];
            if depth == 0 || (!operands.is_empty() && depth < 6) {
                options.push(self.factored(&rest, yes, depth + 1, seeds, budget)?.negated());
            }
            operands.extend(options.into_iter().min_by_key(|option| (option.atoms(), self.size(option))));
        }
        Ok(Condition::join(Connective::And, operands))
    }

    /// A disjunction of conjunctions, chosen greedily by rows covered for each atom.
    fn cover(&self, yes: &Rows, no: &Rows, seeds: usize, budget: &Budget) -> Result<Condition> {
        let (mut rest, mut terms) = (yes.clone(), Vec::new());
        while rest.len() > 0 {
            let seeds = rest.iter().step_by(rest.len().div_ceil(seeds));
            let grown = seeds.map(|seed| self.term(seed, &rest, no, budget)).collect::<Result<Vec<_>>>()?;
            let value = |term: &Condition| self.rows_with(term, true, &rest).len() as f64 / (1 + term.atoms()) as f64;
            let best =
                grown.into_iter().max_by(|a, b| value(a).total_cmp(&value(b)).then(self.size(b).cmp(&self.size(a))));
            rest = rest.minus(&best.as_ref().map_or(rest.clone(), |term| self.rows_with(term, true, &rest)));
            budget.spend(20 * yes.word_count())?;
            terms.extend(best);
        }
        for index in (0..terms.len()).rev() {
            budget.spend(terms.len() * (500 + 20 * yes.word_count()))?;
            let others = Condition::Join(Connective::Or, [&terms[..index], &terms[index + 1..]].concat());
            if self.rows_with(&others, true, yes) == *yes {
                terms.remove(index);
            }
        }
        Ok(Condition::join(Connective::Or, terms))
    }

    /// A conjunction that holds on the seed and on many of `yes`, and fails on all of `no`.
    fn term(&self, seed: usize, yes: &Rows, no: &Rows, budget: &Budget) -> Result<Condition> {
        let (mut covered, mut rest, mut chosen) = (yes.clone(), no.clone(), Vec::new());
        while rest.len() > 0 {
            let (covered_words, rest_words) = (covered.some_words(SCORED_WORDS), rest.some_words(SCORED_WORDS));
            let gain = |literal: &Literal| match literal.holds.has(seed).then(|| literal.fails.among(&rest_words)) {
                None | Some(0) => 0.0,
                Some(excluded) => excluded as f64 * (literal.holds.among(&covered_words).max(1) as f64).powi(2),
            };
            let literal = self.best_literal(gain, covered_words.len() + rest_words.len(), budget)?;
            let literal = literal.ok_or_else(|| Error::internal("two rows have the same signs"))?;
            (covered, rest) = (covered.and(&literal.holds), rest.minus(&literal.fails));
            chosen.push(literal);
        }
        for index in (0..chosen.len()).rev() {
            let others = chosen.iter().enumerate().filter(|(other, _)| *other != index);
            if others.fold(no.clone(), |rest, (_, literal)| rest.minus(&literal.fails)).len() == 0 {
                chosen.remove(index);
            }
        }
        Ok(Condition::join(Connective::And, chosen.into_iter().map(Literal::condition).collect()))
    }
}
