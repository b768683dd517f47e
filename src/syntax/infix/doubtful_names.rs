//! Names in infix text that are read as variables, where their writer may have meant something else.

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::pitfalls::{self, GREEK, is_greek_word};
use crate::budget::Budget;
use crate::error::Result;
use crate::syntax::Doubts;
use crate::syntax::place::quote;

const INFINITIES: [&str; 6] = ["inf", "infty", "infinity", "oo", "posinf", "neginf"];
const CONSTANTS: [&str; 12] =
    ["pi", "π", "m_pi", "ℯ", "ⅇ", "ⅈ", "nan", "zoo", "eulergamma", "goldenratio", "catalan", "deg"];
/// A longer name is a word, even if each of its letters is a variable.
const MAX_GLUED_CHARACTERS: usize = 8;

/// A name that the caller has not given, at its first place in the text.
pub struct Newcomer {
    pub name: String,
    pub offset: usize,
    /// Whether the text shows that a variable is meant, by a quantifier or by bars.
    pub is_declared: bool,
    pub follows_number: bool,
}

/// `all` has every variable, and the newcomers are in the order of the text.
pub fn doubts(newcomers: &[Newcomer], all: &[String], budget: &Budget) -> Result<Doubts> {
    let variables = Variables::new(all, budget)?;
    let new: FxHashSet<&str> = newcomers.iter().map(|newcomer| newcomer.name.as_str()).collect();
    let given = all.iter().map(String::as_str).filter(|name| !new.contains(name));
    let mut by_look: FxHashMap<String, &str> = given.map(|name| (look(name), name)).collect();
    let mut doubts = Doubts::default();
    for newcomer in newcomers {
        let Newcomer { name, offset, is_declared, .. } = newcomer;
        budget.spend(2000 + 50 * name.len())?;
        if let Some(other) = by_look.insert(look(name), name) {
            let (name, other) = (spelled_out(name), spelled_out(other));
            doubts.note(*offset, format!("{name} and {other} are two variables; if they are one, spell them alike"));
        } else if let Some(doubt) = variables.doubt_of(newcomer).filter(|_| !is_declared) {
            doubts.note(*offset, doubt);
        }
    }
    Ok(doubts)
}

struct Variables<'a> {
    names: FxHashSet<&'a str>,
    /// How many have each stem before a number, as `x1` and `x2` have `x`.
    numbered: FxHashMap<&'a str, usize>,
}

fn split_number(name: &str) -> (&str, &str) {
    name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len())
}

impl<'a> Variables<'a> {
    fn new(all: &'a [String], budget: &Budget) -> Result<Self> {
        budget.spend(200 * all.len())?;
        let mut numbered = FxHashMap::default();
        for (stem, _) in all.iter().map(|name| split_number(name)).filter(|(_, digits)| !digits.is_empty()) {
            *numbered.entry(stem).or_default() += 1;
        }
        Ok(Self { names: all.iter().map(String::as_str).collect(), numbered })
    }

    fn doubt_of(&self, newcomer: &Newcomer) -> Option<String> {
        let (name, quoted) = (newcomer.name.as_str(), quote(&newcomer.name));
        if pitfalls::is_among(&INFINITIES, name) {
            return Some(format!("{quoted} is a variable; for infinity write `∞`, or leave the bound out"));
        }
        if pitfalls::is_among(&CONSTANTS, name) {
            return Some(format!("{quoted} is a variable, as no name is a constant; write a decimal, or bound it"));
        }
        if let Some((function, argument)) = pitfalls::glued_function(name) {
            let is_argument =
                self.names.contains(argument) || matches!(argument, "x" | "y") || argument.parse::<u64>().is_ok();
            if is_argument {
                return Some(format!(
                    "{quoted} is one variable; a function needs brackets, as in `{function}({argument})`"
                ));
            }
        }
        let (stem, digits) = split_number(name);
        let is_only_numbered = self.numbered.get(stem) == Some(&1);
        if is_only_numbered && newcomer.follows_number && matches!(stem, "x" | "X") && !matches!(digits, "0" | "1") {
            return Some(format!("{quoted} is a variable; to multiply by {digits}, write `*{digits}`"));
        }
        if is_only_numbered && self.names.contains(stem) && matches!(digits, "2" | "3" | "4") {
            return Some(format!("{quoted} is a variable of its own; for a power, write `{stem}^{digits}`"));
        }
        let factors = self.factors(newcomer)?.join("*");
        Some(format!("{quoted} is one variable; for a product, write `{factors}`"))
    }

    /// A name that consists of other variables, or of one such and a letter, as `ax` does beside `x`.
    fn factors<'n>(&self, newcomer: &'n Newcomer) -> Option<Vec<&'n str>> {
        let name = newcomer.name.as_str();
        if name.chars().count() > MAX_GLUED_CHARACTERS || is_greek_word(name) {
            return None;
        }
        let two_letters = match name.char_indices().collect::<Vec<_>>()[..] {
            [(_, first), (cut, second)] if first.is_alphabetic() && second.is_alphabetic() => Some(name.split_at(cut)),
            _ => None,
        };
        let is_glued = |&(first, second): &(&str, &str)| {
            self.names.contains(second) || (newcomer.follows_number && self.names.contains(first))
        };
        self.split(name, name).or_else(|| two_letters.filter(is_glued).map(|(first, second)| vec![first, second]))
    }

    fn split<'n>(&self, rest: &'n str, whole: &str) -> Option<Vec<&'n str>> {
        if rest.is_empty() {
            return Some(Vec::new());
        }
        let ends = rest.char_indices().map(|(start, c)| start + c.len_utf8());
        ends.map(|end| rest.split_at(end))
            .filter(|(first, _)| *first != whole && self.names.contains(first))
            .find_map(|(first, rest)| Some([vec![first], self.split(rest, whole)?].concat()))
    }
}

/// The same for names that a reader would take for one: `x₁` and `x_1`, `alpha` and `α`, a Latin and a Cyrillic `x`.
fn look(name: &str) -> String {
    let mut look = String::new();
    for c in name.nfkc() {
        match c {
            // Mathematicians tell these from the Latin letters that they resemble.
            'α'..='ω' if c != 'ο' => look += GREEK[c as usize - 'α' as usize],
            _ if c.is_ascii() => look.push(c),
            _ => look.extend(unicode_security::skeleton(c.encode_utf8(&mut [0; 4]))),
        }
    }
    let (stem, digits) = split_number(&look);
    if digits.is_empty() { look } else { [stem.strip_suffix('_').unwrap_or(stem), digits].concat() }
}

/// With its first character beyond ASCII by number, since the two names may print alike.
fn spelled_out(name: &str) -> String {
    let code = name.chars().find(|c| !c.is_ascii()).map(|c| format!(" (with U+{:04X})", u32::from(c)));
    quote(name) + &code.unwrap_or_default()
}
