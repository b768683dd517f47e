//! Infix text that would parse, but not as its writer meant.

use super::lexer::{self, Kind, Lexer, Token};
use crate::syntax::place::quote;

const FUNCTIONS: [&str; 9] = ["sin", "cos", "tan", "cot", "exp", "log", "ln", "floor", "ceil"];
const WORDS: [&str; 11] = ["mod", "div", "xor", "for", "with", "where", "if", "then", "else", "such", "when"];
/// Those above are refused as factors, and those below get a warning.
const RARER_FUNCTIONS: [&str; 22] = [
    "sinh", "cosh", "tanh", "sec", "csc", "asin", "acos", "atan", "arcsin", "arccos", "arctan", "sgn", "sign", "lg",
    "log2", "log10", "round", "frac", "det", "norm", "sqr", "pow",
];
/// The words of other systems and of prose, with what we would understand.
const FOREIGN_WORDS: [(&[&str], &str); 7] = [
    (&["impl", "imp", "imply", "implied", "repl", "rightarrow", "hence", "therefore"], "write `implies`"),
    (&["equiv", "eqv", "equivalent", "leftrightarrow", "xnor"], "write `iff`"),
    (&["land", "wedge", "und", "but", "while", "given", "assuming", "nand"], "write `and`"),
    (&["lor", "vee", "oder", "nor", "either"], "write `or`"),
    (&["neg", "lnot", "non"], "write `not`"),
    (&["exist", "some", "all", "any", "each", "every", "foreach", "there"], "write `exists x:` or `forall x:`"),
    (
        &["solve", "find", "let", "assume", "prove", "minimize", "maximize", "minimise", "maximise", "is"],
        "leave it out",
    ),
];
const SORTS: [&str; 8] = ["int", "integer", "natural", "nat", "rational", "real", "complex", "bool"];

/// In the order of their letters, from U+03B1 on.
pub const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi",
    "omicron", "pi", "rho", "varsigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];

pub fn is_among(words: &[&str], text: &str) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(text))
}

pub fn is_greek_word(name: &str) -> bool {
    is_among(&GREEK, name)
}

pub fn is_sort(text: &str) -> bool {
    is_among(&SORTS, text)
}

fn needs_brackets(name: &str) -> bool {
    lexer::function(name).is_some_and(|function| function != "root")
}

fn unknown_function(name: &str) -> String {
    let advice = match name.to_ascii_lowercase().as_str() {
        "sin" | "cos" | "tan" | "cot" => {
            "if the angle is any real and occurs nowhere else, write `s` and `c` for its sine and cosine, with `s^2 + c^2 = 1`"
        }
        "exp" => "if its argument is a variable that occurs nowhere else, write a positive variable for it",
        _ => "the functions are `sqrt`, `cbrt`, `abs`, `min`, `max` and `root`; for a product, write `*`",
    };
    format!("{} is not supported as a function; {advice}", quote(name))
}

/// Whether a name between bars could be a term, and is no mere phrase.
pub fn resembles_term(name: &str) -> bool {
    let (mut lexer, mut is_phrase) = (Lexer::new(name, 0, false), true);
    loop {
        match lexer.next() {
            Ok(token) if token.kind == Kind::End => return !is_phrase,
            Ok(token) if token.kind.can_be_in_term() => {
                is_phrase &= token.kind == Kind::Name && token.text.chars().filter(|c| c.is_alphabetic()).count() > 1;
            }
            _ => return false,
        }
    }
}

/// Whether a name next to another factor, with no `*` between them, may be refused.
pub fn is_doubtful_factor(name: &str) -> bool {
    is_among(&FUNCTIONS, name) || is_among(&WORDS, name) || needs_brackets(name)
}

/// Why two neighbouring tokens should not be taken for a product, and where. A long name before a bracket passes if the
/// caller has given the names.
pub fn of_product(text: &str, left: Token, right: Token, has_given_names: bool) -> Option<(usize, String)> {
    let gap = &text[left.end()..right.offset];
    let touches_bracket =
        left.kind == Kind::Name && gap.is_empty() && matches!(right.kind, Kind::Open(')' | ']' | '}'));
    let inside = text[right.end()..].trim_start_matches(|c: char| c.is_ascii_digit());
    if touches_bracket && (right.text != "(" || inside.starts_with(')')) {
        return Some((left.offset, "subscripts are not supported; write a name such as `x_1`".into()));
    }
    let is_word = left.text.chars().filter(|c| c.is_alphabetic()).count() > 1;
    if !has_given_names && (is_among(&FUNCTIONS, left.text) || (touches_bracket && is_word)) {
        return Some((left.offset, unknown_function(left.text)));
    }
    if !has_given_names && needs_brackets(left.text) {
        return Some((
            left.offset,
            format!("{} needs its argument in brackets; for a product, write `*`", quote(left.text)),
        ));
    }
    if left.kind == Kind::Superscript && gap.is_empty() && matches!(right.kind, Kind::Radical(_)) {
        return Some((left.offset, "this could be a power or the degree of a root; write `*`, or `x^(1/3)`".into()));
    }
    // A missing connective, digits in groups, or another base.
    let is_doubtful = right.kind == Kind::Number
        || gap.contains('\n')
        || (left.text == "0" && text[..left.offset].trim_end().ends_with(['<', '>', '=', '≤', '≥', '≠']))
        || (left.kind == Kind::Number && right.text.starts_with('_'))
        || (!has_given_names && is_among(&WORDS, right.text));
    is_doubtful
        .then(|| (right.offset, format!("expected an operator such as `*` or `and`, found {}", quote(right.text))))
}

/// The name as a function that has its argument right after it, as in `sinx`.
pub fn glued_function(name: &str) -> Option<(&'static str, &str)> {
    let functions = ["sqrt", "cbrt", "abs", "sin", "cos", "tan", "log"];
    functions.into_iter().find_map(|function| Some((function, name.strip_prefix(function)?)))
}

/// Why a product of two neighbouring tokens may not be meant as one, and where. `after` follows the second.
pub fn doubt_of_product(left: Token, right: Token, after: &str) -> Option<(usize, String)> {
    let touches = left.end() == right.offset;
    for word in [left, right].into_iter().filter(|token| token.kind == Kind::Name) {
        if let Some((_, advice)) = FOREIGN_WORDS.iter().find(|(words, _)| is_among(words, word.text)) {
            return Some((word.offset, format!("{} is a variable here; for the word, {advice}", word.describe())));
        }
    }
    if left.kind == Kind::Name && is_among(&RARER_FUNCTIONS, left.text) {
        return Some((left.offset, format!("{} is a variable here, and no function", left.describe())));
    }
    if left.text == "0" && touches && right.kind == Kind::Name {
        return Some((left.offset, "this is 0 times a variable; numbers are written in decimal".into()));
    }
    let inside = after.split_once(')').filter(|_| right.text == "(")?.0.trim();
    if left.kind == Kind::Number && left.text.contains('.') && inside.bytes().all(|byte| byte.is_ascii_digit()) {
        return Some((
            left.offset,
            "this is a product; for a repeating decimal, write a fraction such as `1/3`".into(),
        ));
    }
    None
}

/// Whether a name before a bracket looks like a function that is applied. `after` follows the opening bracket.
pub fn is_application(name: Token, bracket: Token, after: &str) -> bool {
    let inside = after.split_once(')').map(|(inside, _)| inside.trim().trim_start_matches('-'));
    let is_lone_argument = inside.is_some_and(|inside| lexer::is_tarski(inside) || inside.parse::<f64>().is_ok());
    let stem = name.text.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    let is_usual_name = is_among(&["f", "g", "h"], stem) && name.end() == bracket.offset;
    name.kind == Kind::Name && bracket.text == "(" && (is_lone_argument || is_usual_name)
}

/// Whether a factor between two others, in the middle of a chain of relations, looks like a connective.
pub fn is_connective_like(name: &str) -> bool {
    let is_word = name.len() > 1 && name.bytes().all(|byte| byte.is_ascii_alphabetic());
    matches!(name, "v" | "V") || (is_word && !is_greek_word(name))
}

/// The start of a text, so that looking ahead takes constant time.
pub fn near(text: &str) -> &str {
    text.char_indices().nth(40).map_or(text, |(end, _)| &text[..end])
}
