//! The reader for QEPCAD input: a description, the variables, the number of free ones, and a prenex formula.

use rustc_hash::{FxHashMap, FxHashSet};

use super::infix::Parser;
use super::lexer::{Kind, Lexer, Token};
use super::{Names, Problem, check_variable_count, fail, locate, quote};
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::Quantifier;

/// The offset of the list of variables, after any description.
fn start(text: &str) -> Option<usize> {
    let offset = Lexer::new(text, 0, true).skip_blanks().ok()?;
    let opens_list = |offset: usize, is_described: bool| {
        let mut lexer = Lexer::new(text, offset, true);
        let mut kinds = std::iter::from_fn(|| lexer.next().ok().map(|token| token.kind));
        kinds.next() == Some(Kind::Open(')'))
            && kinds.next() == Some(Kind::Name)
            && kinds.find(|kind| !matches!(kind, Kind::Name | Kind::Comma)) == Some(Kind::Close(')'))
            && match kinds.next() {
                Some(Kind::Number) => true,
                next => is_described && next == Some(Kind::Open(']')),
            }
    };
    if !text[offset..].starts_with('[') {
        return Some(offset).filter(|&offset| opens_list(offset, false));
    }
    text.match_indices(']').take(16).map(|(end, _)| end + 1).find(|&end| end > offset && opens_list(end, true))
}

pub(super) fn is_input(text: &str) -> bool {
    start(text).is_some()
}

/// Commands after the formula only steer QEPCAD's own run, and are not read.
pub(super) fn read(text: &str, given: Names, budget: &Budget) -> Result<Problem> {
    let mut lexer = Lexer::new(text, start(text).unwrap_or(0), true);
    let listed = variable_list(&mut lexer)?;
    let mut names: Vec<String> = listed.iter().map(Token::name).collect();
    let count = lexer.next()?;
    let Some(free) = count.text.parse().ok().filter(|&free: &usize| free <= names.len()) else {
        return fail(
            text,
            count.offset,
            format!("expected the number of free variables, at most {}, found {}", names.len(), count.describe()),
        );
    };
    let prefix = quantifiers(&mut lexer, &names[free..])?;
    if let Names::Only(ring) = given {
        names = ring.to_vec();
    }
    let positions: FxHashMap<&str, usize> = names.iter().map(String::as_str).zip(0..).collect();
    if let Some(unknown) = listed.iter().find(|token| !positions.contains_key(token.text)) {
        return fail(text, unknown.offset, format!("unknown variable {}", unknown.describe()));
    }
    let mut parser = Parser::new(text, lexer.skip_blanks()?, &names, true, budget)?;
    let mut formula = parser.list()?;
    if !matches!(parser.token.kind, Kind::Stop | Kind::End) {
        return parser.expected("`.` after the formula");
    }
    for (quantifier, token) in prefix.into_iter().zip(&listed[free..]).rev() {
        formula = formula.quantified(quantifier, vec![positions[token.text]])?;
    }
    Ok(Problem { names, is_ordered: true, formula })
}

fn variable_list<'t>(lexer: &mut Lexer<'t>) -> Result<Vec<Token<'t>>> {
    let (mut listed, mut seen) = (Vec::new(), FxHashSet::default());
    loop {
        let token = lexer.next()?;
        match token.kind {
            Kind::Close(_) => return Ok(listed),
            Kind::Name if !seen.insert(token.text) => {
                return fail(lexer.text, token.offset, format!("the variable {} is listed twice", token.describe()));
            }
            Kind::Name => {
                listed.push(token);
                check_variable_count(listed.len()).map_err(|error| locate(error, lexer.text, token.offset))?;
            }
            _ => {}
        }
    }
}

/// Reads `(E x)` or `(Ex)` for each bound variable, in the order of the list.
fn quantifiers(lexer: &mut Lexer, bound: &[String]) -> Result<Vec<Quantifier>> {
    let mut prefix = Vec::new();
    loop {
        let mut ahead = lexer.clone();
        let (open, mut inside) = (ahead.next()?, String::new());
        let mut token = if open.kind == Kind::Open(')') { ahead.next()? } else { open };
        while open.kind == Kind::Open(')') && matches!(token.kind, Kind::Name | Kind::Number) && inside.len() < 1000 {
            inside += token.text;
            token = ahead.next()?;
        }
        let is_quantifier =
            token.kind == Kind::Close(')') && inside.len() > 1 && inside.starts_with(['E', 'A', 'F', 'G', 'C', 'X']);
        let refuse = |cause: String| fail(lexer.text, open.offset, cause);
        let quantifier = match (bound.get(prefix.len()), inside.chars().next().filter(|_| is_quantifier)) {
            (None, None) => return Ok(prefix),
            (None, Some(_)) => {
                return refuse("this quantifier has no variable left; lower the number of free variables".into());
            }
            (Some(name), Some('E')) if inside[1..] == *name => Quantifier::Exists,
            (Some(name), Some('A')) if inside[1..] == *name => Quantifier::Forall,
            (Some(_), Some('F')) => return refuse("the quantifier F (for infinitely many) is not supported".into()),
            (Some(_), Some('G')) => {
                return refuse("the quantifier G (for all but finitely many) is not supported".into());
            }
            (Some(_), Some('C')) => return refuse("the quantifier C (for a connected set) is not supported".into()),
            (Some(_), Some('X')) => return refuse("the quantifier Xk (for exactly k) is not supported".into()),
            (Some(name), _) => {
                return refuse(format!("expected a quantifier for {}, the next variable of the list", quote(name)));
            }
        };
        prefix.push(quantifier);
        *lexer = ahead;
    }
}
