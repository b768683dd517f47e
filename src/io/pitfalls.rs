//! Infix text that would parse, but not as its writer meant.

use super::lexer::{self, Kind, Lexer, Token};
use super::quote;

const FUNCTIONS: [&str; 9] = ["sin", "cos", "tan", "cot", "exp", "log", "ln", "floor", "ceil"];
const WORDS: [&str; 11] = ["mod", "div", "xor", "for", "with", "where", "if", "then", "else", "such", "when"];
const SORTS: [&str; 8] = ["int", "integer", "natural", "nat", "rational", "real", "complex", "bool"];

fn is_among(words: &[&str], text: &str) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(text))
}

pub(super) fn is_sort(text: &str) -> bool {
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
pub(super) fn resembles_term(name: &str) -> bool {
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
pub(super) fn is_doubtful_factor(name: &str) -> bool {
    is_among(&FUNCTIONS, name) || is_among(&WORDS, name) || needs_brackets(name)
}

/// Why two neighbouring tokens should not be taken for a product, and where. A long name before a bracket passes if the
/// caller has given the names.
pub(super) fn of_product(text: &str, left: Token, right: Token, has_given_names: bool) -> Option<(usize, String)> {
    let gap = &text[left.offset + left.text.len()..right.offset];
    let touches_bracket =
        left.kind == Kind::Name && gap.is_empty() && matches!(right.kind, Kind::Open(')' | ']' | '}'));
    let inside = text[right.offset + right.text.len()..].trim_start_matches(|c: char| c.is_ascii_digit());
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
