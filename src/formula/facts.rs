//! What atoms that are assumed say at a glance about the signs of others. Every simplifier reasons by these rules.
//!
//! A polynomial is read as a positive multiple of `form - value`, where the form has no constant term or content. Assuming
//! signs of it bounds the form, which decides the signs at the values beyond. The bounds of variables give them signs, and
//! those give signs to a sum of terms.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::Signs;
use crate::arith::Rational;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Form {
    Variable(usize),
    /// The caller numbers these.
    Other(usize),
}

/// All that counts of the assumptions on one form. It names them by their positions.
#[derive(Clone, Copy)]
struct Summary {
    /// The tightest bounds.
    lower: Option<usize>,
    upper: Option<usize>,
    /// The first.
    equation: Option<usize>,
    /// What has been assumed at the value 0.
    at_zero: Signs,
}

const UNKNOWN: Summary = Summary { lower: None, upper: None, equation: None, at_zero: Signs::ALL };

struct Assumption {
    form: Form,
    value: Rational,
    before: Summary,
}

/// A stack of assumptions. No step takes longer for there being more of them.
#[derive(Default)]
pub struct Facts {
    stack: Vec<Assumption>,
    summaries: FxHashMap<Form, Summary>,
    /// The position of the first equation on a variable.
    first_value: Option<usize>,
}

impl Facts {
    /// Assumes signs of `form - value`.
    pub fn push(&mut self, form: Form, value: Rational, signs: Signs) {
        let (before, position) = (self.summary(form), Some(self.stack.len()));
        let mut after = before;
        if !signs.contains(-1) && self.value_at(before.lower).is_none_or(|lower| *lower < value) {
            after.lower = position;
        }
        if !signs.contains(1) && self.value_at(before.upper).is_none_or(|upper| *upper > value) {
            after.upper = position;
        }
        if signs == Signs::EQUAL {
            after.equation = before.equation.or(position);
            self.first_value = self.first_value.or(position.filter(|_| matches!(form, Form::Variable(_))));
        }
        if value.numerator == BigInt::ZERO {
            after.at_zero = before.at_zero.and(signs);
        }
        self.summaries.insert(form, after);
        self.stack.push(Assumption { form, value, before });
    }

    /// Forgets the latest assumption.
    pub fn pop(&mut self) {
        if let Some(Assumption { form, before, .. }) = self.stack.pop() {
            self.summaries.insert(form, before);
            self.first_value = self.first_value.filter(|&position| position < self.stack.len());
        }
    }

    fn summary(&self, form: Form) -> Summary {
        self.summaries.get(&form).copied().unwrap_or(UNKNOWN)
    }

    fn value_at(&self, position: Option<usize>) -> Option<&Rational> {
        position.map(|position| &self.stack[position].value)
    }

    /// The signs of `form - value` that bounds at other values allow. So no assumption follows from itself.
    pub fn by_other_bounds(&self, form: Form, value: &Rational) -> Signs {
        let Summary { lower, upper, .. } = self.summary(form);
        let above = if self.value_at(lower).is_some_and(|lower| lower > value) { Signs::GREATER } else { Signs::ALL };
        above.and(if self.value_at(upper).is_some_and(|upper| upper < value) { Signs::LESS } else { Signs::ALL })
    }

    pub fn variable_signs(&self, variable: usize) -> Signs {
        let form = Form::Variable(variable);
        let Some(summary) = self.summaries.get(&form) else { return Signs::ALL };
        summary.at_zero.and(self.by_other_bounds(form, &BigInt::ZERO.into()))
    }

    /// Whether an equation gives a value to any variable.
    pub fn has_variable_value(&self) -> bool {
        self.first_value.is_some()
    }

    /// The value that an equation gives to a variable.
    pub fn variable_value(&self, variable: usize) -> Option<&Rational> {
        self.value_at(self.summary(Form::Variable(variable)).equation)
    }
}

/// The signs that a sum can have, given those of its terms. They are read only until all signs are possible.
pub fn signs_of_sum(terms: impl IntoIterator<Item = Signs>) -> Signs {
    let (mut union, mut can_vanish) = (Signs::NONE, true);
    for term in terms {
        (union, can_vanish) = (union.or(term), can_vanish && term.contains(0));
        if union.contains(-1) && union.contains(1) {
            return Signs::ALL;
        }
    }
    if can_vanish { union } else { union.and(Signs::UNEQUAL) }
}

#[cfg(test)]
mod tests {
    use super::*;

    const RELATIONS: [Signs; 6] =
        [Signs::LESS, Signs::AT_MOST, Signs::EQUAL, Signs::UNEQUAL, Signs::AT_LEAST, Signs::GREATER];
    const X: Form = Form::Variable(0);

    fn whole(value: i32) -> Rational {
        BigInt::from(value).into()
    }

    /// The signs of `x - value` that each assumption allows by itself. The values are even, so whole points are enough.
    fn by_trial<'a>(assumed: impl IntoIterator<Item = &'a (i32, Signs)>, value: i32) -> Signs {
        let sign = |difference: i32| difference.signum() as i8;
        let allowed = |&(own, signs): &(i32, Signs)| {
            let points = (-5..=5).filter(|x| signs.contains(sign(x - own)));
            points.map(|x| Signs::of(sign(x - value))).fold(Signs::NONE, Signs::or)
        };
        assumed.into_iter().map(allowed).fold(Signs::ALL, Signs::and)
    }

    fn check_extensions(facts: &mut Facts, assumed: &mut Vec<(i32, Signs)>) {
        for atom in [-2, 0, 2].into_iter().flat_map(|value| RELATIONS.map(|signs| (value, signs))) {
            facts.push(X, whole(atom.0), atom.1);
            assumed.push(atom);
            if assumed.len() < 3 {
                check_extensions(facts, assumed);
            }
            for value in [-4, -2, 0, 2, 4] {
                let others = assumed.iter().filter(|atom| atom.0 != value);
                assert_eq!(facts.by_other_bounds(X, &whole(value)), by_trial(others, value), "{assumed:?}");
            }
            assert_eq!(facts.variable_signs(0), by_trial(&*assumed, 0), "{assumed:?}");
            let equation = assumed.iter().find(|atom| atom.1 == Signs::EQUAL);
            assert_eq!(facts.variable_value(0).cloned(), equation.map(|atom| whole(atom.0)));
            assert_eq!(facts.has_variable_value(), equation.is_some());
            assert_eq!(facts.by_other_bounds(Form::Other(0), &whole(4)), Signs::ALL);
            facts.pop();
            assumed.pop();
        }
    }

    #[test]
    fn the_tightest_bounds_say_what_all_assumptions_do() {
        check_extensions(&mut Facts::default(), &mut Vec::new());
    }

    #[test]
    fn a_sum_of_one_sign_vanishes_only_if_all_its_terms_can() {
        assert_eq!(signs_of_sum([Signs::AT_LEAST, Signs::EQUAL]), Signs::AT_LEAST);
        assert_eq!(signs_of_sum([Signs::AT_MOST, Signs::LESS]), Signs::LESS);
        assert_eq!(signs_of_sum([Signs::GREATER, Signs::AT_MOST]), Signs::ALL);
    }
}
