//! Reading a whole infix text, and gathering its variables.

use rustc_hash::{FxHashMap, FxHashSet};

use super::doubtful_names::{self, Newcomer};
use super::lexer::{Kind, Lexer, Token};
use super::parser::{Parser, numbered};
use super::pitfalls;
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::{Signs, Term};
use crate::poly::Sparse;
use crate::syntax::place::{locate, quote};
use crate::syntax::{Doubts, Names, ReadFormula, check_variable_count};

/// A term, with the names of its variables.
pub struct ReadTerm {
    pub term: Term,
    pub names: Vec<String>,
    pub doubts: Doubts,
    /// Those about names that were not given.
    pub doubts_of_names: Doubts,
}

pub fn read_formula(text: &str, names: Names, budget: &Budget) -> Result<ReadFormula> {
    let Whole { value, names, renaming, doubts, doubts_of_names } =
        read_whole(text, names, budget, |parser| parser.list())?;
    let formula = renaming.map_or(Ok(value.clone()), |images| value.renamed(&|v| Ok(images[v]), budget))?;
    Ok(ReadFormula { names, is_ordered: false, formula, assumption: None, doubts: doubts.and(doubts_of_names) })
}

pub fn read_term(text: &str, names: Names, budget: &Budget) -> Result<ReadTerm> {
    let Whole { value: mut term, names, renaming, doubts, doubts_of_names } =
        read_whole(text, names, budget, |parser| parser.lone_term())?;
    if let Some(images) = renaming {
        term = term.renamed(&|variable| Ok(images[variable]), &mut FxHashMap::default(), budget)?;
    }
    Ok(ReadTerm { term, names, doubts, doubts_of_names })
}

/// With `allows_equation`, `f = g` stands for `f - g`.
pub fn read_polynomial(text: &str, names: &[String], allows_equation: bool, budget: &Budget) -> Result<Sparse> {
    let parse = |parser: &mut Parser| {
        let poly = parser.polynomial()?;
        if allows_equation && parser.take(Kind::Relation(Signs::EQUAL))? {
            poly.sub(&parser.polynomial()?, budget)
        } else {
            Ok(poly)
        }
    };
    let Whole { value, doubts, .. } = read_whole(text, Names::Only(names), budget, parse)?;
    doubts.report(text, None, budget).map(|()| value)
}

struct Whole<T> {
    value: T,
    names: Vec<String>,
    /// Some names that were gathered may turn out to be functions or the like. This is then each variable's new number.
    renaming: Option<Vec<usize>>,
    doubts: Doubts,
    doubts_of_names: Doubts,
}

fn read_whole<T>(
    text: &str,
    names: Names,
    budget: &Budget,
    parse: impl FnOnce(&mut Parser) -> Result<T>,
) -> Result<Whole<T>> {
    let (Names::Only(given) | Names::AtLeast(given)) = names;
    let (mut all, mut newcomers, mut doubts_of_names) = (given.to_vec(), Vec::new(), Doubts::default());
    if matches!(names, Names::AtLeast(_)) {
        newcomers = new_names(text, given, &mut doubts_of_names, budget)?;
        all.extend(newcomers.iter().map(|newcomer| newcomer.name.clone()));
        // Alphabetical, with `x2` before `x10`.
        all.sort_by_cached_key(|name| {
            (name.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned(), name.len(), name.clone())
        });
    }
    let variables = numbered(&all);
    let mut parser = Parser::new(Lexer::new(text, 0, false), &variables, matches!(names, Names::Only(_)), budget)?;
    let value = parse(&mut parser)?;
    parser.finish()?;
    let Parser { uses, doubts, .. } = parser;
    newcomers.retain(|newcomer| uses[variables[&newcomer.name]].reads > 0);
    for newcomer in &mut newcomers {
        let uses = &uses[variables[&newcomer.name]];
        newcomer.is_declared |= uses.is_bound;
        if let Some(offset) =
            uses.first_application.filter(|_| uses.applications + usize::from(uses.is_bound) == uses.reads)
        {
            let name = quote(&newcomer.name);
            doubts_of_names.note(offset, format!("{name} is a factor, and no function; for a product, write `*`"));
        }
    }
    let mut is_kept: Vec<bool> = uses.iter().map(|uses| uses.reads > 0).collect();
    given.iter().for_each(|name| is_kept[variables[name]] = true);
    let (mut names, mut images) = (Vec::new(), Vec::new());
    for (name, is_kept) in all.into_iter().zip(is_kept) {
        images.push(names.len());
        names.extend(is_kept.then_some(name));
    }
    if !newcomers.is_empty() {
        doubts_of_names = doubts_of_names.and(doubtful_names::doubts(&newcomers, &names, budget)?);
    }
    Ok(Whole { value, renaming: (names.len() < images.len()).then_some(images), names, doubts, doubts_of_names })
}

fn new_names(text: &str, given: &[String], doubts: &mut Doubts, budget: &Budget) -> Result<Vec<Newcomer>> {
    let (mut lexer, mut seen) = (Lexer::new(text, 0, false), given.iter().cloned().collect::<FxHashSet<_>>());
    let (mut newcomers, mut end_of_number) = (Vec::new(), None);
    // The parser reports errors, in the order in which they come.
    while let Some(token) = lexer.next().ok().filter(|token| token.kind != Kind::End) {
        budget.spend(100)?;
        if matches!(token.kind, Kind::Name | Kind::QuotedName) && seen.insert(token.name()) {
            let Token { offset, text: spelling, .. } = token;
            check_variable_count(seen.len()).map_err(|error| locate(error, text, offset))?;
            let is_quoted = token.kind == Kind::QuotedName;
            if is_quoted && pitfalls::resembles_term(&spelling[1..spelling.len() - 1]) {
                doubts.note(offset, format!("{} is one name; an absolute value is `abs(...)`", token.describe()));
            }
            let follows_number = end_of_number == Some(offset);
            newcomers.push(Newcomer { name: token.name(), offset, is_declared: is_quoted, follows_number });
        }
        end_of_number = (token.kind == Kind::Number).then(|| token.end());
    }
    Ok(newcomers)
}
