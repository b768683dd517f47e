//! S-expressions, read without recursion. Each keeps its text alive, since a definition outlives its command.

use std::ops::Range;
use std::sync::Arc;

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::limits::MAX_NESTING;
use crate::syntax::decode::{NOT_UNICODE, UNDECODED, is_blank};
use crate::syntax::place::{Place, quote};

/// A piece of the input, and where it starts.
pub struct Source {
    pub text: String,
    pub start: Place,
}

impl Source {
    /// The first s-expression, if there is one.
    pub fn command(self: &Arc<Self>, budget: &Budget) -> Result<Option<Sexpr>> {
        Ok(parse(self, budget)?.into_iter().next())
    }

    pub fn locate(&self, error: Error, offset: usize) -> Error {
        self.start.locate(error, &self.text, offset)
    }

    fn fail<T>(&self, offset: usize, cause: &str) -> Result<T> {
        Err(self.locate(Error::input(cause), offset))
    }
}

/// A range of a source, with its items if it is a list.
#[derive(Clone)]
pub struct Sexpr {
    source: Arc<Source>,
    range: Range<usize>,
    items: Option<Arc<Vec<Sexpr>>>,
}

impl Sexpr {
    pub fn text(&self) -> &str {
        &self.source.text[self.range.clone()]
    }

    pub fn items(&self) -> Option<&[Self]> {
        self.items.as_deref().map(Vec::as_slice)
    }

    /// Without its bars, if it is quoted.
    pub fn as_symbol(&self) -> Option<&str> {
        let is_symbol = self.items.is_none() && !self.text().starts_with(|c: char| c.is_ascii_digit() || c == '"');
        is_symbol.then(|| self.text().trim_matches('|'))
    }

    /// A symbol that a declaration can give a meaning to.
    pub fn as_name(&self) -> Option<&str> {
        self.as_symbol().filter(|name| !matches!(*name, "true" | "false"))
    }

    /// One that is being declared or bound.
    pub fn new_name(&self) -> Result<&str> {
        let name = self.symbol()?;
        self.as_name().map_or_else(|| self.fail(format!("{} cannot be given another meaning", quote(name))), Ok)
    }

    pub fn symbol(&self) -> Result<&str> {
        match self.as_symbol() {
            Some(name) if name.contains(UNDECODED) => self.fail(NOT_UNICODE),
            Some(name) => Ok(name),
            None => self.expected("a symbol"),
        }
    }

    pub fn list(&self) -> Result<&[Self]> {
        self.items().map_or_else(|| self.expected("a list"), Ok)
    }

    /// A list of `(name something)`.
    pub fn pairs(&self) -> Result<Vec<(&str, &Self)>> {
        let mut pairs = Vec::new();
        for item in self.list()? {
            let Some([name, second]) = item.items() else {
                return item.expected("a name and one more item in brackets");
            };
            pairs.push((name.new_name()?, second));
        }
        Ok(pairs)
    }

    pub fn locate(&self, error: Error) -> Error {
        self.source.locate(error, self.range.start)
    }

    pub fn fail<T>(&self, cause: impl Into<String>) -> Result<T> {
        Err(self.locate(Error::input(cause)))
    }

    pub fn expected<T>(&self, what: &str) -> Result<T> {
        self.fail(format!("expected {what}, found {}", quote(self.text())))
    }
}

/// Frees deep nesting without recursion.
impl Drop for Sexpr {
    fn drop(&mut self) {
        let mut pending: Vec<Self> = self.items.take().and_then(Arc::into_inner).unwrap_or_default();
        while let Some(mut item) = pending.pop() {
            pending.extend(item.items.take().and_then(Arc::into_inner).unwrap_or_default());
        }
    }
}

pub struct Tokens<'t> {
    text: &'t str,
    offset: usize,
}

impl<'t> Tokens<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { text, offset: 0 }
    }

    pub fn is_at_end(&self) -> bool {
        self.offset == self.text.len()
    }

    /// The next token, which is empty at the end; or else the offset of a quote that is never closed.
    pub fn next(&mut self) -> std::result::Result<Range<usize>, usize> {
        let mut rest = self.text[self.offset..].trim_start_matches(is_blank);
        while rest.starts_with(';') {
            rest = rest[rest.find(['\n', '\r']).unwrap_or(rest.len())..].trim_start_matches(is_blank);
        }
        let start = self.text.len() - rest.len();
        let length = match rest.chars().next() {
            Some('(' | ')') => Some(1),
            Some('|') => rest[1..].find('|').map(|end| end + 2),
            // Two quotes in a row stand for one, so a string is a run of quoted parts.
            Some('"') => {
                let mut ends = rest.match_indices('"').skip(1).step_by(2).map(|(end, _)| end + 1);
                ends.find(|&end| !rest[end..].starts_with('"'))
            }
            _ => Some(rest.find(|c| is_blank(c) || "();|\"".contains(c)).unwrap_or(rest.len())),
        };
        self.offset = start + length.ok_or(start)?;
        Ok(start..self.offset)
    }
}

/// All the S-expressions of a source.
pub fn parse(source: &Arc<Source>, budget: &Budget) -> Result<Vec<Sexpr>> {
    let mut tokens = Tokens::new(&source.text);
    let mut items = Vec::new();
    // For each open bracket, its offset and the items before it.
    let mut open: Vec<(usize, Vec<Sexpr>)> = Vec::new();
    loop {
        budget.spend(100)?;
        let range = tokens.next().or_else(|offset| source.fail(offset, "this quote is never closed"))?;
        match &source.text[range.clone()] {
            "" => return open.last().map_or(Ok(items), |(offset, _)| source.fail(*offset, "this `(` is never closed")),
            "(" if open.len() == MAX_NESTING => {
                let error = Error::too_large("the input", MAX_NESTING, "levels of nesting");
                return Err(source.locate(error, range.start));
            }
            "(" => open.push((range.start, std::mem::take(&mut items))),
            ")" => {
                let Some((start, before)) = open.pop() else {
                    return source.fail(range.start, "this `)` closes nothing");
                };
                let inside = std::mem::replace(&mut items, before);
                items.push(Sexpr { source: source.clone(), range: start..range.end, items: Some(Arc::new(inside)) });
            }
            _ => items.push(Sexpr { source: source.clone(), range, items: None }),
        }
    }
}
