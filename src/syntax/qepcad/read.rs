//! The reader for QEPCAD input: a description, the variables, the number of free ones, and a prenex formula.
//! Commands follow it.

use rustc_hash::FxHashSet;

use crate::budget::Budget;
use crate::error::Result;
use crate::formula::{Connective, Expr, Quantifier, Quantity};
use crate::syntax::infix::lexer::{Kind, Lexer, Token};
use crate::syntax::infix::{Parser, exactly, numbered};
use crate::syntax::place::{fail, locate, quote};
use crate::syntax::{Doubts, Names, ReadFormula, check_variable_count};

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

pub fn is_input(text: &str) -> bool {
    start(text).is_some()
}

pub fn read(text: &str, given: Names, budget: &Budget) -> Result<ReadFormula> {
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
    let (mut assumed, mut doubts) = (Vec::new(), parser.doubts);
    for (start, end) in assumptions(text, parser.token.end(), &mut doubts, budget)? {
        let mut parser = Parser::new(Lexer::new(&text[..end], start, true), &positions, true, budget)?;
        let assumption = parser.list()?;
        parser.finish()?;
        let variables = assumption.variables(budget)?.free;
        if let Some(bound) = listed[free..].iter().find(|token| variables.contains(&positions[token.text])) {
            return fail(text, start, format!("an assumption cannot name the bound variable {}", bound.describe()));
        }
        assumed.push(assumption);
        doubts = doubts.and(parser.doubts);
    }
    let assumption = if assumed.is_empty() { None } else { Some(Expr::join(Connective::And, assumed)?) };
    Ok(ReadFormula { names, is_ordered: true, formula, assumption, doubts })
}

/// Where each formula that is assumed starts and ends. The other commands mostly steer QEPCAD's own run, and those that
/// do more get a warning. Any of them may be cut short, and QEPCAD drops what follows one on its line.
fn assumptions(text: &str, mut offset: usize, doubts: &mut Doubts, budget: &Budget) -> Result<Vec<(usize, usize)>> {
    let (mut ranges, mut has_begun) = (Vec::new(), false);
    loop {
        let dropped = text[offset..].split('\n').next().unwrap_or("");
        budget.spend(500 + dropped.len())?;
        let before_comment = dropped.split('#').next().unwrap_or("");
        if before_comment.contains("assume") || before_comment.trim_start().starts_with(['/', '\\', '=', '<']) {
            doubts
                .note(offset, "the rest of this line is ignored, as it is in QEPCAD; give each `assume [...]` a line");
        }
        let rest = text[offset + dropped.len()..].trim_start();
        let start = text.len() - rest.len();
        let word = &rest[..rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '-').unwrap_or(rest.len())];
        let stands_for = |command: &str, least: usize| word.len() >= least && command.starts_with(word);
        offset = start + word.len();
        if rest.is_empty() || stands_for("finish", 2) || stands_for("quit", 1) {
            return Ok(ranges);
        } else if rest.starts_with('[') {
            offset = bracket_end(text, start).unwrap_or(text.len());
        } else if stands_for("go", 1) || stands_for("step", 2) {
            has_begun = true;
        } else if stands_for("assume", 2) {
            let end_of_line = text[offset..].find('\n').map_or(text.len(), |length| offset + length);
            let formula = (offset, bracket_end(text, offset).unwrap_or(end_of_line));
            offset = formula.1;
            if has_begun {
                doubts.note(start, "`assume` is ignored after the first `go`, as it is in QEPCAD");
            } else {
                ranges.push(formula);
            }
        } else if UNFOLLOWED.iter().any(|command| stands_for(command, 2)) {
            doubts.note(start, format!("the command {} is not followed, so QEPCAD may answer otherwise", quote(word)));
        }
    }
}

/// The offset after text in square brackets, if that comes next and they close.
fn bracket_end(text: &str, offset: usize) -> Option<usize> {
    if !text[offset..].trim_start().starts_with('[') {
        return None;
    }
    let mut depth = 0;
    let length = text[offset..].find(|c| {
        depth += i32::from(c == '[') - i32::from(c == ']');
        c == ']' && depth == 0
    })?;
    Some(offset + length + 1)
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
