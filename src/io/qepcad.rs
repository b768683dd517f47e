//! The reader for QEPCAD input: a description, the variables, the number of free ones, and a prenex formula.
//! Commands follow it.

use rustc_hash::FxHashSet;

use super::infix::{Parser, numbered};
use super::infix_quantifiers::exactly;
use super::lexer::{Kind, Lexer, Token};
use super::{MAX_WARNINGS, Names, Problem, check_variable_count, fail, locate, quote, warn};
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::{Connective, Expr, Quantifier, Quantity};

/// The commands, beside `assume`, that can make QEPCAD answer for another set.
const UNFOLLOWED: [&str; 22] = [
    "boundary2d",
    "closure2d",
    "eqn-const",
    "eqn-const-list",
    "eqn-const-poly",
    "exprop",
    "measure-zero-error",
    "negate-truth-values",
    "rem-pf",
    "rem-pj",
    "replace-with-simple",
    "selected-cells-cond",
    "set-kth-section",
    "set-truth-value",
    "triv-convert",
    "tv-lim-inf",
    "tv-lim-sup",
    "tvc1d",
    "tvc1ds",
    "tvff",
    "univprop",
    "vertical-fill-2d",
];

enum Binder {
    Plain(Quantifier),
    Counting(Quantity),
}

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
    let positions = numbered(&names);
    if let Some(unknown) = listed.iter().find(|token| !positions.contains_key(token.text)) {
        return fail(text, unknown.offset, format!("unknown variable {}", unknown.describe()));
    }
    let mut parser = Parser::new(Lexer::new(text, lexer.skip_blanks()?, true), &positions, true, budget)?;
    let mut formula = parser.list()?;
    if !matches!(parser.token.kind, Kind::Stop | Kind::End) {
        return parser.expected("`.` after the formula");
    }
    for (binder, token) in prefix.into_iter().zip(&listed[free..]).rev() {
        formula = match binder {
            Binder::Plain(quantifier) => formula.quantified(quantifier, vec![positions[token.text]])?,
            Binder::Counting(quantity) => formula.counted(quantity, positions[token.text])?,
        };
    }
    let mut assumed = Vec::new();
    for (start, end) in assumptions(text, parser.token.offset + parser.token.text.len(), budget)? {
        let mut parser = Parser::new(Lexer::new(&text[..end], start, true), &positions, true, budget)?;
        let assumption = parser.list()?;
        parser.finish()?;
        let variables = assumption.variables(budget)?.free;
        if let Some(bound) = listed[free..].iter().find(|token| variables.contains(&positions[token.text])) {
            return fail(text, start, format!("an assumption cannot name the bound variable {}", bound.describe()));
        }
        assumed.push(assumption);
    }
    let assumption = if assumed.is_empty() { None } else { Some(Expr::join(Connective::And, assumed)?) };
    Ok(Problem { names, is_ordered: true, formula, assumption })
}

/// Where each formula that is assumed starts and ends. The other commands mostly steer QEPCAD's own run, and those that
/// do more get a warning. Any of them may be cut short.
fn assumptions(text: &str, mut offset: usize, budget: &Budget) -> Result<Vec<(usize, usize)>> {
    let (mut ranges, mut has_begun, mut warnings) = (Vec::new(), false, 0..MAX_WARNINGS);
    while offset < text.len() {
        budget.spend(500)?;
        let rest = text[offset..].trim_start();
        offset = text.len() - rest.len();
        let word = &rest[..rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '-').unwrap_or(rest.len())];
        let mut end = offset + rest.find('\n').unwrap_or(rest.len());
        let mut warning = None;
        match word {
            _ if word.len() < 2 => {}
            _ if "finish".starts_with(word) || "quit".starts_with(word) => break,
            "go" | "step" => has_begun = true,
            _ if "assume".starts_with(word) && has_begun => {
                warning = Some("`assume` is ignored after the first `go`, as it is in QEPCAD".into());
            }
            _ if "assume".starts_with(word) => {
                end = bracket_end(text, offset + word.len()).unwrap_or(end);
                ranges.push((offset + word.len(), end));
            }
            _ if UNFOLLOWED.iter().any(|command| command.starts_with(word)) => {
                warning = Some(format!("the command {} is not followed, so QEPCAD may answer otherwise", quote(word)));
            }
            _ => {}
        }
        if let Some(warning) = warning.filter(|_| warnings.next().is_some()) {
            warn(text, offset, &warning, budget);
        }
        offset = end;
    }
    Ok(ranges)
}

/// The offset after a formula in square brackets, if one comes next. More of the formula may follow on its line.
fn bracket_end(text: &str, offset: usize) -> Option<usize> {
    let mut lexer = Lexer::new(text, offset, true);
    let mut depth = 0usize;
    loop {
        let token = lexer.next().ok().filter(|token| token.kind != Kind::End)?;
        depth = (depth + usize::from(token.text == "[")).checked_sub(usize::from(token.text == "]"))?;
        let rest = text[token.offset + token.text.len()..].trim_start_matches(' ');
        if depth == 0 && !(token.text == "]" && rest.starts_with(['/', '\\'])) && !matches!(token.kind, Kind::Join(_)) {
            return (token.text == "]").then_some(token.offset + 1);
        }
    }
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
fn quantifiers(lexer: &mut Lexer, bound: &[String]) -> Result<Vec<Binder>> {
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
        let Some(name) = bound.get(prefix.len()) else {
            if is_quantifier {
                return refuse("this quantifier has no variable left; lower the number of free variables".into());
            }
            return Ok(prefix);
        };
        let Some(quantifier) = inside.strip_suffix(name).filter(|_| is_quantifier).and_then(binder) else {
            return refuse(format!("expected a quantifier for {}, the next variable of the list", quote(name)));
        };
        prefix.push(quantifier);
        *lexer = ahead;
    }
}

fn binder(letters: &str) -> Option<Binder> {
    Some(match letters {
        "E" => Binder::Plain(Quantifier::Exists),
        "A" => Binder::Plain(Quantifier::Forall),
        "F" => Binder::Counting(Quantity::Infinite),
        "G" => Binder::Counting(Quantity::Cofinite),
        "C" => Binder::Counting(Quantity::Connected),
        _ => Binder::Counting(exactly(letters.strip_prefix('X')?)?),
    })
}
