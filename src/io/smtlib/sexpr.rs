//! S-expressions, read one at a time and without recursion.

use std::rc::Rc;

use crate::budget::Budget;
use crate::error::Result;
use crate::io::decode::is_blank;
use crate::io::{fail, too_deep};
use crate::limits::MAX_NESTING;

/// A range of the text, with its items if it is a list.
#[derive(Clone)]
pub struct Sexpr<'t> {
    pub text: &'t str,
    pub offset: usize,
    items: Option<Rc<Vec<Sexpr<'t>>>>,
}

impl<'t> Sexpr<'t> {
    pub fn items(&self) -> Option<&[Self]> {
        self.items.as_deref().map(Vec::as_slice)
    }

    /// Without its bars, if it is quoted.
    pub fn symbol(&self) -> Option<&'t str> {
        let is_symbol = self.items.is_none() && !self.text.starts_with(|c: char| c.is_ascii_digit() || c == '"');
        is_symbol.then(|| self.text.trim_matches('|'))
    }
}

/// Frees deep nesting without recursion.
impl Drop for Sexpr<'_> {
    fn drop(&mut self) {
        let mut pending: Vec<Self> = self.items.take().and_then(Rc::into_inner).unwrap_or_default();
        while let Some(mut item) = pending.pop() {
            pending.extend(item.items.take().and_then(Rc::into_inner).unwrap_or_default());
        }
    }
}

pub struct Reader<'t> {
    text: &'t str,
    offset: usize,
}

/// The symbol after the text's opening bracket.
pub fn first_operator(text: &str) -> Option<&str> {
    let mut reader = Reader::new(text);
    reader.token().ok().filter(|token| *token == "(")?;
    reader.token().ok()
}

impl<'t> Reader<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { text, offset: 0 }
    }

    /// Empty at the end.
    fn token(&mut self) -> Result<&'t str> {
        let mut rest = self.text[self.offset..].trim_start_matches(is_blank);
        while rest.starts_with(';') {
            rest = rest[rest.find('\n').unwrap_or(rest.len())..].trim_start_matches(is_blank);
        }
        let start = self.text.len() - rest.len();
        let length = match rest.chars().next() {
            Some('(' | ')') => Some(1),
            Some('|') => rest[1..].find('|').map(|end| end + 2),
            // Two quotes in a row stand for one, so a string is a run of quoted parts.
            Some('"') => rest
                .match_indices('"')
                .skip(1)
                .step_by(2)
                .map(|(end, _)| end + 1)
                .find(|&end| !rest[end..].starts_with('"')),
            _ => Some(rest.find(|c| is_blank(c) || "();|\"".contains(c)).unwrap_or(rest.len())),
        };
        let Some(length) = length else { return fail(self.text, start, "this quote is never closed") };
        self.offset = start + length;
        Ok(&rest[..length])
    }

    pub fn next(&mut self, budget: &Budget) -> Result<Option<Sexpr<'t>>> {
        let mut open: Vec<(usize, Vec<Sexpr>)> = Vec::new();
        loop {
            budget.spend(100)?;
            let token = self.token()?;
            let offset = self.offset - token.len();
            let done = match token {
                "" => return open.last().map_or(Ok(None), |list| fail(self.text, list.0, "this `(` is never closed")),
                "(" if open.len() == MAX_NESTING => {
                    return too_deep(self.text, offset);
                }
                "(" => {
                    open.push((offset, Vec::new()));
                    continue;
                }
                ")" => match open.pop() {
                    Some((start, items)) => {
                        Sexpr { text: &self.text[start..self.offset], offset: start, items: Some(Rc::new(items)) }
                    }
                    None => return fail(self.text, offset, "this `)` closes nothing"),
                },
                text => Sexpr { text, offset, items: None },
            };
            match open.last_mut() {
                Some(list) => list.1.push(done),
                None => return Ok(Some(done)),
            }
        }
    }
}
