//! The terms of infix text.

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};

use super::lexer::{self, Kind, Token};
use super::parser::{INFINITY_IN_TERM, Parsed, Parser, Value};
use super::pitfalls;
use crate::arith::Rational;
use crate::error::Result;
use crate::formula::{Exponent, Expr, Operator, Term};
use crate::poly::Sparse;
use crate::syntax::place::quote;
use crate::syntax::product::Monomials;

impl<'t> Parser<'t> {
    pub fn next_term(&mut self, parse: fn(&mut Self) -> Result<Parsed>) -> Result<Term> {
        parse(self).and_then(|parsed| self.term(parsed))
    }

    pub fn sum(&mut self) -> Result<Parsed> {
        let first = self.product()?;
        if !matches!(self.token.kind, Kind::Plus | Kind::Minus) {
            return Ok(first);
        }
        let (offset, mut parts) = (first.1, vec![self.term(first)?]);
        while matches!(self.token.kind, Kind::Plus | Kind::Minus) {
            let is_minus = self.advance()?.kind == Kind::Minus;
            let part = self.next_term(Self::product)?;
            parts.push(if is_minus { self.at(offset, part.negated(self.budget))? } else { part });
        }
        Ok((Value::Term(self.at(offset, Term::sum(parts, self.budget))?), offset))
    }

    fn product(&mut self) -> Result<Parsed> {
        let mut product = self.signed()?;
        let (start, mut monomials, mut ends_in_divisor) = (product.1, Monomials::default(), false);
        // The latest operator, if it divides by a number: whether a number stands before it too.
        let (mut divides_number, mut was_juxtaposed) = (None, false);
        loop {
            let operator = self.token;
            if operator.kind.is_factor() && !self.is_qepcad {
                self.doubt_juxtaposition(divides_number, was_juxtaposed, start);
            }
            was_juxtaposed = operator.kind.is_factor();
            divides_number = (operator.kind == Kind::Over).then_some(self.previous.kind == Kind::Number);
            match operator.kind {
                Kind::Times | Kind::Over => drop(self.advance()?),
                kind if kind.is_factor() => self.check_juxtaposition(&product, ends_in_divisor)?,
                _ => break,
            }
            let variables_before = self.variables_read;
            let (left, right) = (self.term(product)?, self.next_term(Self::signed)?);
            ends_in_divisor = operator.kind == Kind::Over && right.as_constant().is_none();
            let is_zero = right.as_polynomial().is_some_and(|poly| poly.terms().is_empty());
            let value = match operator.kind {
                Kind::Over if is_zero && self.variables_read == variables_before => {
                    return self.fail(operator.offset, "division by zero");
                }
                Kind::Over if ends_in_divisor => {
                    self.with_monomials(left, &mut monomials).and_then(|left| left.quotient(&right, self.budget))
                }
                Kind::Over => left.quotient(&right, self.budget),
                _ if right.as_polynomial().is_some_and(|poly| monomials.take(poly)) => Ok(left),
                _ => Term::product(&left, &right, self.budget),
            };
            product = (Value::Term(self.at(operator.offset, value)?), start);
        }
        if monomials.is_empty() {
            return Ok(product);
        }
        let value = self.with_monomials(self.term(product)?, &mut monomials);
        Ok((Value::Term(self.at(start, value)?), start))
    }

    fn with_monomials(&self, rest: Term, monomials: &mut Monomials) -> Result<Term> {
        if monomials.is_empty() {
            return Ok(rest);
        }
        Term::product(&rest, &std::mem::take(monomials).product(self.budget)?.into(), self.budget)
    }

    fn check_juxtaposition(&mut self, left: &Parsed, ends_in_divisor: bool) -> Result<()> {
        if matches!(left.0, Value::Formula(_)) {
            return self.expected("an operator such as `and`");
        }
        let cause = pitfalls::of_product(self.lexer.text, self.previous, self.token, self.has_given_names);
        if let Some((offset, cause)) = cause.filter(|_| !self.is_qepcad) {
            return self.fail(offset, cause);
        }
        if ends_in_divisor {
            return self
                .fail(self.token.offset, "a product after a divisor is ambiguous; write `a/(b c)` or `a/b * c`");
        }
        let opens_bars = self.token.kind == Kind::Open('|');
        if opens_bars && self.side.has_factor_after_bar {
            return self.fail(self.token.offset, "these bars pair up in two ways; write `*`, or `abs(...)`");
        }
        self.side.has_factor_after_bar |= self.previous.kind == Kind::Close('|') && !opens_bars;
        Ok(())
    }

    fn doubt_juxtaposition(&mut self, divides_number: Option<bool>, was_juxtaposed: bool, start: usize) {
        let (left, right) = (self.previous, self.token);
        let (touches, after) = (left.end() == right.offset, pitfalls::near(&self.lexer.text[right.end()..]));
        // `1/2 x` is how mathematicians write a coefficient.
        if divides_number.is_some_and(|is_fraction| touches || !is_fraction) {
            let doubt = "this factor is not part of the divisor; write `a/(2 z)` or `a/2 * z`";
            self.doubts.note(right.offset, doubt);
        }
        let is_given = |token: Token| self.has_given_names && token.kind == Kind::Name;
        if let Some((offset, doubt)) = pitfalls::doubt_of_product(left, right, after)
            && ![left, right].into_iter().any(|token| token.offset == offset && is_given(token))
        {
            self.doubts.note(offset, doubt);
        }
        if pitfalls::is_application(left, right, after) {
            self.note_application();
        }
        // As in `x > 1 v x < 0`, or `x > 1 y > 2`.
        let is_connective = was_juxtaposed && left.kind == Kind::Name && pitfalls::is_connective_like(left.text);
        let follows_bound = left.kind == Kind::Number && left.offset == start && right.kind == Kind::Name;
        let follows_equals = self.lexer.text[..start].trim_end().ends_with(" =") && after.trim_start().starts_with('=');
        if !touches && (is_connective || (follows_bound && (left.text == "1" || follows_equals))) {
            self.side.possible_break.get_or_insert(if is_connective { left.offset } else { right.offset });
        }
    }

    fn signed(&mut self) -> Result<Parsed> {
        if !matches!(self.token.kind, Kind::Plus | Kind::Minus) {
            return self.power();
        }
        let before = self.previous;
        let sign = self.advance()?;
        let is_other_sign = matches!(before.kind, Kind::Plus | Kind::Minus) && before.kind != sign.kind;
        if is_other_sign && before.end() == sign.offset {
            let doubt =
                format!("`{}{}` is a minus; for both signs, write two cases with `or` between", before.text, sign.text);
            self.doubts.note(before.offset, doubt);
        }
        let term = self.nested(|parser| parser.next_term(Self::signed))?;
        let term = if sign.kind == Kind::Minus { self.at(sign.offset, term.negated(self.budget))? } else { term };
        Ok((Value::Term(term), sign.offset))
    }

    fn power(&mut self) -> Result<Parsed> {
        let base = self.primary()?;
        let (operator, offset) = (self.token, base.1);
        let exponent = match operator.kind {
            Kind::Superscript => {
                let digits = self.advance()?.text.chars().filter_map(lexer::superscript_digit);
                BigInt::from(digits.fold(0u64, |value, digit| value.saturating_mul(10).saturating_add(digit as u64)))
                    .into()
            }
            Kind::Power => self.advance().and_then(|_| self.exponent())?,
            _ => return Ok(base),
        };
        Ok((Value::Term(self.at(operator.offset, self.term(base)?.power(&exponent, self.budget))?), offset))
    }

    fn exponent(&mut self) -> Result<Rational> {
        let start = self.token.offset;
        let Some(value) = self.nested(|parser| parser.next_term(Self::signed))?.as_constant() else {
            return self.fail(start, "an exponent must be a rational number");
        };
        let is_unit = value.numerator.magnitude().is_one() && value.denominator.is_one();
        let is_bare_inverse = value.numerator.to_i8() == Some(-1) && self.previous.kind == Kind::Number;
        if is_unit && (value.numerator.is_one() || is_bare_inverse) && self.token.kind == Kind::Over && !self.is_qepcad
        {
            return self.fail(start, "this exponent is ambiguous; for a root, write it in brackets, as in `x^(1/2)`");
        }
        Ok(value)
    }

    fn primary(&mut self) -> Result<Parsed> {
        let token = self.token;
        let term = match token.kind {
            Kind::Number => self.number()?.into(),
            Kind::Name if token.text.starts_with("_root_") => self.qepcad_root()?,
            Kind::Name | Kind::QuotedName => match self.function_name()? {
                Some(name) => self.call(name)?,
                None => Sparse::variable(self.variable()?).into(),
            },
            Kind::Radical(degree) => self.radical(degree)?,
            Kind::Truth(truth) => return self.advance().map(|_| (Value::Formula(Expr::constant(truth)), token.offset)),
            Kind::Open('|') => {
                self.advance()?;
                let inside = self.nested(|parser| parser.next_term(Self::sum))?;
                self.close('|')?;
                self.at(token.offset, Term::new(Operator::Abs, vec![inside]))?
            }
            Kind::Open(closing) => {
                self.advance()?;
                let (value, _) = self.nested(Self::commas)?;
                return self.close(closing).map(|()| (value, token.offset));
            }
            Kind::Infinity => return self.fail(token.offset, INFINITY_IN_TERM),
            _ => return self.expected("a number, a variable or a bracket"),
        };
        Ok((Value::Term(term), token.offset))
    }

    pub fn close(&mut self, closing: char) -> Result<()> {
        if self.take(Kind::Close(closing))? { Ok(()) } else { self.expected(&format!("`{closing}`")) }
    }

    /// To QEPCAD a fraction is one number, so `2/3^2` is 4/9.
    fn number(&mut self) -> Result<Sparse> {
        let is_operand = matches!(self.previous.kind, Kind::Over | Kind::Power);
        let above = self.decimal()?;
        let is_fraction =
            self.is_qepcad && !is_operand && self.token.kind == Kind::Over && self.peek()?.kind == Kind::Number;
        if !is_fraction {
            return Ok(above);
        }
        let (over, below) = (self.advance()?, self.decimal()?);
        self.at(over.offset, above.divided(&below, self.budget))
    }

    fn decimal(&mut self) -> Result<Sparse> {
        let Token { text, offset, .. } = self.token;
        if let Some(letter) = text.matches(['e', 'E']).find(|letter| self.has_variable(letter)) {
            let cause =
                format!("{} is ambiguous beside a variable `{letter}`; write `*10^n` or `*{letter}`", quote(text));
            return self.fail(offset, cause);
        }
        self.advance()?;
        self.at(offset, lexer::number(text, self.budget))
    }

    fn radical(&mut self, degree: u32) -> Result<Term> {
        let sign = self.advance()?;
        let is_bracketed = matches!(self.token.kind, Kind::Open(_));
        let radicand = self.nested(|parser| parser.next_term(Self::primary))?;
        if !is_bracketed && (self.token.kind.is_factor() || matches!(self.token.kind, Kind::Power | Kind::Superscript))
        {
            return self
                .fail(self.token.offset, format!("it is unclear how far {} reaches; write brackets", sign.describe()));
        }
        let operator = if degree == 2 { Operator::Power(Exponent::HALF) } else { Operator::CubeRoot };
        self.at(sign.offset, Term::new(operator, vec![radicand]))
    }

    /// If the present name is called. One that the caller has given as a variable stays a factor.
    fn function_name(&self) -> Result<Option<&'static str>> {
        let Token { text, offset, .. } = self.token;
        let Some(name) = lexer::function(text).filter(|_| !(self.has_given_names && self.has_variable(text))) else {
            return Ok(None);
        };
        let next = self.peek()?;
        // `root (x + 1)` is a product.
        let is_near_enough = name != "root" || next.offset == offset + text.len();
        Ok((matches!(next.kind, Kind::Open(')' | ']' | '}')) && is_near_enough).then_some(name))
    }

    fn call(&mut self, name: &str) -> Result<Term> {
        let offset = self.advance()?.offset;
        let Kind::Open(closing) = self.advance()?.kind else { return self.expected("a bracket") };
        let (mut arguments, was_in_root) = (Vec::new(), self.is_in_root);
        self.is_in_root |= name == "root";
        while arguments.is_empty() || self.take(Kind::Comma)? {
            arguments.push(self.nested(|parser| parser.next_term(Self::sum))?);
        }
        self.is_in_root = was_in_root;
        self.close(closing)?;
        let operator = match (name, &arguments[..]) {
            ("sqrt", _) if closing == ']' && matches!(self.token.kind, Kind::Open(_)) => {
                return self.fail(offset, "for a root of another degree, write `cbrt(x)` or `x^(1/4)`");
            }
            ("root", _) => return self.numbered_root(&arguments, offset),
            ("min", _) => Operator::Min,
            ("max", _) => Operator::Max,
            (_, [_, _, ..]) => return self.fail(offset, format!("`{name}` takes one argument")),
            ("sqrt", _) => Operator::Power(Exponent::HALF),
            ("cbrt", _) => Operator::CubeRoot,
            _ => Operator::Abs,
        };
        self.at(offset, Term::new(operator, arguments))
    }

    fn numbered_root(&mut self, arguments: &[Term], offset: usize) -> Result<Term> {
        let (poly, variable, index) = match arguments {
            [poly, index] => (poly, None, index),
            [poly, variable, index] if variable.as_variable().is_some() => (poly, variable.as_variable(), index),
            _ => {
                return self
                    .fail(offset, "expected `root(polynomial, number)` or `root(polynomial, variable, number)`");
            }
        };
        let whole = index.as_constant().filter(|index| index.denominator.is_one());
        let Some(index) = whole.and_then(|index| index.numerator.to_usize()) else {
            return self.fail(offset, "the number of a root must be whole; roots count from 1");
        };
        self.root(poly, variable, index, offset)
    }

    /// `_root_2 p`, or `_root_-2 p`, which counts from the top.
    fn qepcad_root(&mut self) -> Result<Term> {
        let Token { text, offset, .. } = self.advance()?;
        let is_from_top = text == "_root_" && self.take(Kind::Minus)?;
        let digits = if text == "_root_" { self.advance()?.text } else { &text["_root_".len()..] };
        let Ok(index) = digits.parse() else {
            return self.fail(offset, "expected the number of a root after `_root_`");
        };
        let poly = self.nested(|parser| parser.next_term(Self::sum))?;
        let root = self.root(&poly, None, index, offset)?;
        if !is_from_top || !matches!(root.operator(), Operator::Root(_)) {
            return Ok(root);
        }
        let mut mirrored = root.operands().to_vec();
        for coefficient in mirrored.iter_mut().skip(1).step_by(2) {
            *coefficient = coefficient.clone().negated(self.budget)?;
        }
        Term::new(Operator::Root(index), mirrored)?.negated(self.budget)
    }

    fn root(&mut self, poly: &Term, variable: Option<usize>, index: usize, offset: usize) -> Result<Term> {
        let Some(poly) = poly.as_polynomial() else { return self.fail(offset, "only a polynomial has numbered roots") };
        let own: Vec<usize> = poly.degrees().into_iter().map(|(variable, _)| variable).collect();
        let mut candidates = own.clone();
        match (variable, &self.side.compared) {
            (Some(variable), _) => candidates = vec![variable],
            (None, _) if own.len() < 2 => candidates.resize(1, 0),
            (None, Some(compared)) => candidates.retain(|variable| compared.contains(variable)),
            (None, None) => {
                // This side will be read again.
                self.side.open_root.get_or_insert(offset);
                return self.at(offset, Term::root(poly, own[0], index, self.budget));
            }
        }
        let [variable] = candidates[..] else { return self.unclear_root(offset) };
        let degree = poly.degrees().iter().find(|power| power.0 == variable).map_or(0, |power| power.1 as usize);
        if index > degree.max(1) {
            let doubt = format!("this polynomial never has {index} roots; for a root of a term, write `x^(1/{index})`");
            self.doubts.note(offset, doubt);
        }
        own.into_iter().filter(|&other| other != variable).try_for_each(|other| self.note_use(other, offset))?;
        self.at(offset, Term::root(poly, variable, index, self.budget))
    }

    pub fn unclear_root<T>(&self, offset: usize) -> Result<T> {
        self.fail(offset, "it is unclear which variable this is a root in; name it, as in `root(p, y, 1)`")
    }
}
