//! The body of a saved decomposition of version 1.
//!
//! Nothing is allocated for an item before its bytes have been read. Every index and shape is checked, so that questions
//! cannot leave their arrays. The mathematics is not done again.

use num_bigint::{BigInt, BigUint};
use num_traits::Signed;
use rustc_hash::FxHashSet;

use super::format::{HEADER_BYTES, METHODS, Saved, damaged};
use crate::arith::{Rational, Sign};
use crate::budget::{Budget, deep, with_variables};
use crate::cad::{CellId, Origin, Tree, Wall};
use crate::error::Result;
use crate::limits::MAX_VARIABLES;
use crate::poly::{Derived, Id, Poly, Product, Store};
use crate::query::{Cad, Part};
use crate::syntax::check_variable_count;

struct Decoder<'a> {
    rest: &'a [u8],
    length: usize,
    store: Store,
    /// The file's table of polynomials.
    polys: Vec<Id>,
    /// Of the decomposition. The table may have further levels, for quantified variables.
    dimension: usize,
    budget: &'a Budget,
}

pub(super) fn body(bytes: &[u8], budget: &Budget) -> Result<Saved> {
    let mut input =
        Decoder { rest: bytes, length: bytes.len(), store: Store::default(), polys: Vec::new(), dimension: 0, budget };
    let names = input.list(Decoder::name)?;
    check_variable_count(names.len())?;
    input.require(FxHashSet::from_iter(&names).len() == names.len(), "a name is listed twice")?;
    let is_ordered = input.flag()?;
    let variables = input.list(|input| input.below(names.len(), "a variable"))?;
    input.require(FxHashSet::from_iter(&variables).len() == variables.len(), "a variable is at two levels")?;
    let cad = input.cad(variables)?;
    Ok(Saved { names, is_ordered, cad })
}

impl<'a> Decoder<'a> {
    fn fail<T>(&self, cause: &str) -> Result<T> {
        Err(damaged(&format!("{cause}, before byte {}", HEADER_BYTES + self.length - self.rest.len())))
    }

    fn require(&self, condition: bool, cause: &str) -> Result<()> {
        if condition { Ok(()) } else { self.fail(cause) }
    }

    fn number(&mut self) -> Result<usize> {
        self.budget.spend(20)?;
        let value = leb128::read::unsigned(&mut self.rest).ok().and_then(|value| value.try_into().ok());
        value.map_or_else(|| self.fail("a number is missing or too long"), Ok)
    }

    fn below(&mut self, count: usize, what: &str) -> Result<usize> {
        let value = self.number()?;
        if value < count { Ok(value) } else { self.fail(&format!("{what} is out of range")) }
    }

    fn flag(&mut self) -> Result<bool> {
        Ok(self.below(2, "a flag")? == 1)
    }

    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        for _ in 0..self.number()? {
            if items.len() == items.capacity() {
                self.budget.reserve(items.len(), size_of::<T>())?;
            }
            items.push(item(self)?);
        }
        items.shrink_to_fit();
        Ok(items)
    }

    fn optional<T>(&mut self, item: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        self.flag()?.then(|| item(self)).transpose()
    }

    fn bytes(&mut self, count: usize) -> Result<&'a [u8]> {
        let Some((bytes, rest)) = self.rest.split_at_checked(count) else { return self.fail("bytes are missing") };
        self.rest = rest;
        self.budget.spend(count).map(|()| bytes)
    }

    fn blob(&mut self) -> Result<&'a [u8]> {
        let count = self.number()?;
        self.bytes(count)
    }

    fn name(&mut self) -> Result<String> {
        let name = str::from_utf8(self.blob()?).ok().filter(|name| !name.contains('\0'));
        name.map_or_else(|| self.fail("a name is no text"), |name| Ok(name.to_owned()))
    }

    /// One of the table, in the variables below a level.
    fn reference_below(&mut self, levels: usize) -> Result<Id> {
        let place = self.below(self.polys.len(), "a polynomial's number")?;
        self.require(self.store.level(self.polys[place]) < levels, "a polynomial is of too high a level")?;
        Ok(self.polys[place])
    }

    fn reference(&mut self) -> Result<Id> {
        self.reference_below(self.dimension)
    }

    /// One in the variables below a level.
    fn polynomial(&mut self, levels: usize) -> Result<Poly> {
        let tag = self.number()?;
        if tag % 2 == 0 {
            let magnitude = BigInt::from(BigUint::from_bytes_le(self.bytes(tag / 4)?));
            return Ok(Poly::Constant(if tag & 2 == 0 { magnitude } else { -magnitude }));
        }
        let level = tag / 2;
        self.require(level < levels, "a polynomial's variable is out of range")?;
        let coefficients = self.list(|input| input.polynomial(level))?;
        let has_degree = coefficients.len() > 1 && coefficients.last().is_some_and(|leading| !leading.is_zero());
        self.require(has_degree, "a polynomial lacks its leading term")?;
        Ok(Poly::Dense(level, coefficients))
    }

    fn irreducible(&mut self, levels: usize) -> Result<Id> {
        let poly = self.polynomial(levels)?;
        self.require(poly.degree() > 0 && poly.leading_sign() > 0, "a polynomial is constant or not normalised")?;
        Ok(self.store.intern(poly))
    }

    fn rational(&mut self) -> Result<Rational> {
        let mut integer = || Ok::<_, crate::Error>(self.polynomial(0)?.as_constant().cloned().unwrap_or_default());
        let (numerator, denominator) = (integer()?, integer()?);
        self.require(denominator.is_positive(), "a denominator is not positive")?;
        Rational::new(&numerator, &denominator, self.budget)
    }

    fn cad(mut self, variables: Vec<usize>) -> Result<Cad> {
        let method = METHODS[self.below(METHODS.len(), "the method")?];
        let levels = self.below(MAX_VARIABLES + 1, "the number of levels")?;
        self.polys = with_variables(levels, || self.list(|input| input.irreducible(levels)))?;
        self.dimension = variables.len();
        let mut factors = self.list(Self::factor)?;
        // Ranks break ties by a hash, which is no part of the format.
        factors.sort_by_key(|&(id, _)| *self.store.rank(id));
        let constraints = self.list(|input| {
            let ids = input.list(Self::reference)?;
            input.require(!ids.is_empty(), "a constraint has no factor").map(|()| ids)
        })?;
        let tree = self.tree(variables.len())?;
        let part = self.optional(|input| input.part(&tree))?;
        self.require(self.rest.is_empty(), "its body goes on past the end")?;
        Ok(Cad { store: self.store, tree, variables, method, factors, constraints, part })
    }

    fn factor(&mut self) -> Result<(Id, Origin)> {
        let id = self.reference()?;
        let origin = match self.number()? {
            0 => Origin::Input,
            1 => Origin::Coefficient(self.reference()?),
            2 => Origin::Discriminant(self.reference()?),
            3 => Origin::Resultant(self.reference()?, self.reference()?),
            4 => Origin::Derivative(self.reference()?),
            5 => Origin::Elimination,
            6 => Origin::Ideal,
            _ => return self.fail("a factor's origin is out of range"),
        };
        Ok((id, origin))
    }

    fn tree(&mut self, dimension: usize) -> Result<Tree> {
        let truths = self.blob()?;
        let mut tree = Tree::new(dimension, if dimension == 0 { Some(self.truth(truths, 0)?) } else { None });
        if dimension > 0 {
            self.stack(0, truths, &mut tree)?;
        }
        self.require(truths.len() == tree.count(dimension).div_ceil(8), "there are more truth values than cells")?;
        tree.finish(self.budget)
    }

    fn truth(&self, truths: &[u8], cell: usize) -> Result<bool> {
        let bit = truths.get(cell / 8).map(|byte| byte >> (cell % 8) & 1 == 1);
        bit.map_or_else(|| self.fail("a cell has no truth value"), Ok)
    }

    fn stack(&mut self, level: usize, truths: &[u8], tree: &mut Tree) -> Result<()> {
        let (sections, is_top) = (self.below(self.rest.len(), "a stack's size")?, level + 1 == tree.dimension());
        for cell in 0..=2 * sections {
            self.budget.add_cells(1)?;
            let wall = if cell % 2 == 1 { Some(self.wall(level)?) } else { None };
            let truth = if is_top { Some(self.truth(truths, tree.count(level + 1))?) } else { None };
            tree.push(level, wall, truth, self.budget)?;
            if !is_top {
                deep(|| self.stack(level + 1, truths, tree))?;
            }
        }
        Ok(())
    }

    fn wall(&mut self, level: usize) -> Result<Wall> {
        let (poly, root) = (self.reference()?, self.number()?);
        self.require(self.store.level(poly) == level, "a wall is of another level")?;
        self.require((1..=self.store.poly(poly).degree()).contains(&root), "a wall's root is out of range")?;
        Ok(Wall { poly, root: root as u32 })
    }

    fn part(&mut self, tree: &Tree) -> Result<Part> {
        let Ok(problem) = self.blob()?.try_into() else { return self.fail("a part does not name its problem") };
        let (is_seamless, ends) = (self.flag()?, self.list(|input| input.optional(Self::rational))?);
        self.require(ends.len() >= 2 && tree.dimension() > 0, "a part has no interval")?;
        let has_inner_ends = ends[1..ends.len() - 1].iter().all(Option::is_some);
        let ascend = ends.iter().flatten().is_sorted_by(|lower, upper| lower < upper);
        self.require(has_inner_ends && ascend, "a part's intervals are out of order")?;
        let walls = tree.walls(CellId::default());
        let is_at = |wall: Option<&Wall>, end: &Option<Rational>| {
            let is_its_root = |end| wall.is_some_and(|wall| *self.store.poly(wall.poly) == Part::end_polynomial(end));
            end.as_ref().is_none_or(is_its_root)
        };
        let has_ends = is_at(walls.first(), &ends[0]) && is_at(walls.last(), &ends[1]);
        self.require(has_ends, "a part's cells do not end with its interval")?;
        Ok(Part { problem: u128::from_le_bytes(problem), ends, is_seamless, derived: self.list(Self::derived)? })
    }

    fn derived(&mut self) -> Result<Derived> {
        let kind = self.below(3, "a derived polynomial's kind")?;
        let (a, b, index) = (self.reference_below(usize::MAX)?, self.reference_below(usize::MAX)?, self.number()?);
        let derived =
            [Derived::Coefficient(a, index), Derived::Discriminant(a, index), Derived::resultant(a, b, index)][kind];
        let (sign, level) = (self.below(3, "a sign")? as Sign - 1, self.store.level(a));
        let factors = self.list(|input| {
            Ok((input.reference_below(level)?, input.below(u32::MAX as usize, "a multiplicity")? as u32))
        })?;
        self.store.adopt(derived, Product { sign, factors }, self.budget).map(|()| derived)
    }
}
