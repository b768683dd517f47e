//! The words that SMT-LIB keeps for itself, and telling a script or a term by its first word.

use super::sexpr::Tokens;

/// Every command with one of these prefixes, which no infix name has.
const COMMAND_PREFIXES: [&str; 6] = ["set-", "declare-", "define-", "get-", "check-sat", "reset-"];
/// Those that a script can start with.
const ONE_WORD_COMMANDS: [&str; 6] = ["assert", "push", "pop", "reset", "echo", "exit"];
/// These are syntax, and become ordinary symbols between bars.
const RESERVED: [&str; 14] = [
    "!",
    "_",
    "as",
    "exists",
    "forall",
    "lambda",
    "let",
    "match",
    "par",
    "BINARY",
    "DECIMAL",
    "HEXADECIMAL",
    "NUMERAL",
    "STRING",
];
const LOGICAL: [&str; 15] =
    ["and", "or", "not", "=>", "xor", "ite", "let", "exists", "forall", "distinct", "=", "<", "<=", ">", ">="];
const ARITHMETIC: [&str; 8] = ["+", "-", "*", "/", "^", "abs", "to_real", "root-obj"];

/// Whether a text that begins like this is a script. `None` if that depends on how it goes on.
pub fn begins_script(start: &str) -> Option<bool> {
    let mut tokens = Tokens::new(start);
    // A word at the very end may yet grow.
    let mut next = || {
        let token = &start[tokens.next().ok()?];
        (!tokens.is_at_end() || matches!(token, "(" | ")")).then_some(token)
    };
    if next()? != "(" {
        return Some(false);
    }
    let word = next()?;
    if !ONE_WORD_COMMANDS.contains(&word) {
        return Some(is_command(word));
    }
    // `(pop + 1)/2 > 0` is infix.
    Some(!["+", "-", "*", "/", "^", "<", "<=", "=", "!=", "/=", ">=", ">"].contains(&next()?))
}

pub fn is_script(text: &str) -> bool {
    begins_script(text).unwrap_or_else(|| is_command(first_word(text)))
}

/// Whether the text begins like a Boolean term, as `qe` prints one.
pub fn is_term(text: &str) -> bool {
    LOGICAL.contains(&first_word(text))
}

pub fn is_arithmetic(text: &str) -> bool {
    ARITHMETIC.contains(&first_word(text))
}

/// The token after the text's opening bracket; empty if there is none.
pub fn first_word(text: &str) -> &str {
    let mut tokens = Tokens::new(text);
    let mut next = || tokens.next().map_or("", |range| &text[range]);
    if next() == "(" { next() } else { "" }
}

fn is_command(word: &str) -> bool {
    ONE_WORD_COMMANDS.contains(&word) || COMMAND_PREFIXES.iter().any(|prefix| word.starts_with(prefix))
}

pub fn is_reserved(word: &str) -> bool {
    RESERVED.contains(&word)
}

pub fn is_operator(word: &str) -> bool {
    LOGICAL.contains(&word) || ARITHMETIC.contains(&word) || matches!(word, "!" | "as")
}

/// Whether a name can be written without bars. Solvers take `-1` and `.5` for numbers, whatever the standard says.
pub fn is_simple_symbol(name: &str) -> bool {
    let is_taken = is_reserved(name) || is_command(name) || is_operator(name) || matches!(name, "true" | "false");
    !is_taken
        && name.starts_with(|c: char| !c.is_ascii_digit() && !"+-.@".contains(c))
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "~!@$%^&*_-+=<>.?/".contains(c))
}
