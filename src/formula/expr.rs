//! Formulas as immutable graphs that share their parts. Variables are indices into a list of names kept elsewhere.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Term;
use crate::arith::{Sign, integer};
use crate::budget::{Budget, deep};
use crate::error::{Error, Result};
use crate::limits::MAX_NESTING;
use crate::poly::Sparse;

/// A set of signs, and so a relation between a polynomial and zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Signs(u8);

impl Signs {
    pub const NONE: Self = Self(0);
    pub const LESS: Self = Self(1);
    pub const EQUAL: Self = Self(2);
    pub const AT_MOST: Self = Self(3);
    pub const GREATER: Self = Self(4);
    pub const UNEQUAL: Self = Self(5);
    pub const AT_LEAST: Self = Self(6);
    pub const ALL: Self = Self(7);

    #[inline]
    pub fn of(sign: Sign) -> Self {
        Self(1 << (sign + 1))
    }

    #[inline]
    pub fn contains(self, sign: Sign) -> bool {
        self.and(Self::of(sign)) != Self::NONE
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn complement(self) -> Self {
        Self(self.0 ^ 7)
    }

    /// The signs that a product can have.
    #[inline]
    pub fn times(self, other: Self) -> Self {
        let if_negative = Self(self.0 & 2 | self.0 >> 2 | self.0 << 2 & 4);
        let part = |sign, signs: Self| if other.contains(sign) { signs.0 } else { 0 };
        Self(part(-1, if_negative) | part(0, Self::EQUAL) | part(1, self))
    }

    /// The signs that a power can have.
    #[inline]
    pub fn power(self, exponent: u32) -> Self {
        if exponent % 2 == 1 { self } else { Self(self.0 & 6 | self.0 << 2 & 4) }
    }

    /// The truth of this relation, if it is the same for all of the possible signs.
    #[inline]
    pub fn decided_by(self, possible: Self) -> Option<bool> {
        let allowed = possible.and(self);
        if allowed == Self::NONE { Some(false) } else { (allowed == possible).then_some(true) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Connective {
    And,
    Or,
}

impl Connective {
    /// The truth of an operand that settles the whole.
    pub fn decisive(self) -> bool {
        self == Self::Or
    }

    pub fn dual(self) -> Self {
        if self == Self::And { Self::Or } else { Self::And }
    }

    /// The signs that an atom of such a join leaves to the other operands. It is its own inverse.
    pub fn assumed(self, signs: Signs) -> Signs {
        if self == Self::And { signs } else { signs.complement() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Exists,
    Forall,
}

impl Quantifier {
    /// The truth at one value that settles the whole.
    pub fn decisive(self) -> bool {
        self == Self::Exists
    }

    pub fn dual(self) -> Self {
        if self == Self::Exists { Self::Forall } else { Self::Exists }
    }

    /// The connective whose operands constrain its variables: `exists x: A and B`, and `forall x: not A or not B`.
    pub fn connective(self) -> Connective {
        if self == Self::Exists { Connective::And } else { Connective::Or }
    }
}

/// What a counting quantifier says of the values at which its body holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Exactly(u64),
    Infinite,
    /// All but finitely many.
    Cofinite,
    /// The empty set is connected too.
    Connected,
}

#[derive(Debug)]
pub enum Node {
    Constant(bool),
    /// The polynomial is not constant, and the relation is one of the six.
    Atom(Sparse, Signs),
    Not(Expr),
    Join(Connective, Vec<Expr>),
    Quantified(Quantifier, Vec<usize>, Expr),
    /// False where a side is undefined. A formula with neither this nor the next is a Tarski formula, and only those compile.
    Comparison(Term, Signs, Term),
    Counted(Quantity, usize, Expr),
    /// A condition of unknown truth. It and its negation both compile to true, which can only add solutions.
    Unspecified,
}

impl Node {
    pub fn operands(&self) -> &[Expr] {
        match self {
            Self::Not(inner) | Self::Quantified(_, _, inner) | Self::Counted(_, _, inner) => {
                std::slice::from_ref(inner)
            }
            Self::Join(_, operands) => operands,
            Self::Constant(_) | Self::Atom(..) | Self::Comparison(..) | Self::Unspecified => &[],
        }
    }
}

#[derive(Debug)]
struct Shared {
    node: Node,
    /// A chain of one connective counts once.
    depth: usize,
    is_tarski: bool,
}

#[derive(Clone, Debug)]
pub struct Expr(Arc<Shared>);

impl Expr {
    fn new(node: Node, depth: usize) -> Result<Self> {
        if depth > MAX_NESTING {
            return Err(Error::too_large("the formula", MAX_NESTING, "levels of nesting"));
        }
        let is_tarski = !matches!(node, Node::Counted(..)) && node.operands().iter().all(Self::is_tarski);
        Ok(Self(Arc::new(Shared { node, depth, is_tarski })))
    }

    fn leaf(node: Node) -> Self {
        let is_tarski = !matches!(node, Node::Comparison(..));
        Self(Arc::new(Shared { node, depth: 0, is_tarski }))
    }

    pub fn constant(truth: bool) -> Self {
        Self::leaf(Node::Constant(truth))
    }

    pub fn unspecified() -> Self {
        Self::leaf(Node::Unspecified)
    }

    pub fn atom(poly: Sparse, signs: Signs) -> Self {
        let possible = poly.as_constant().map_or(Signs::ALL, |value| Signs::of(integer::sign(&value.numerator)));
        signs.decided_by(possible).map_or_else(|| Self::leaf(Node::Atom(poly, signs)), Self::constant)
    }

    /// Keeps both sides as they are.
    pub fn comparison(left: Term, signs: Signs, right: Term) -> Self {
        Self::leaf(Node::Comparison(left, signs, right))
    }

    /// An atom if both sides are polynomials.
    pub fn relation(left: &Term, signs: Signs, right: &Term, budget: &Budget) -> Result<Self> {
        Ok(match (left.as_polynomial(), right.as_polynomial()) {
            (Some(left), Some(right)) => Self::atom(left.sub(right, budget)?, signs),
            _ => Self::comparison(left.clone(), signs, right.clone()),
        })
    }

    pub fn negation(&self) -> Result<Self> {
        match self.node() {
            Node::Constant(truth) => Ok(Self::constant(!truth)),
            Node::Not(inner) => Ok(inner.clone()),
            _ => Self::new(Node::Not(self.clone()), self.0.depth + 1),
        }
    }

    /// The negation, with the relations turned in a formula of atoms and joins.
    pub fn complement(&self) -> Result<Self> {
        match self.node() {
            Node::Atom(poly, signs) => Ok(Self::atom(poly.clone(), signs.complement())),
            Node::Join(connective, operands) => {
                Self::join(connective.dual(), deep(|| operands.iter().map(Self::complement).collect::<Result<_>>())?)
            }
            _ => self.negation(),
        }
    }

    pub fn join(connective: Connective, mut operands: Vec<Self>) -> Result<Self> {
        operands.retain(|operand| operand.as_constant() != Some(!connective.decisive()));
        if operands.len() < 2 {
            return Ok(operands.pop().unwrap_or_else(|| Self::constant(!connective.decisive())));
        }
        let depth = |operand: &Self| {
            operand.0.depth + usize::from(!matches!(operand.node(), Node::Join(c, _) if *c == connective))
        };
        let depth = operands.iter().map(depth).max().unwrap_or(0);
        Self::new(Node::Join(connective, operands), depth)
    }

    pub fn and(&self, other: &Self) -> Result<Self> {
        Self::join(Connective::And, vec![self.clone(), other.clone()])
    }

    pub fn or(&self, other: &Self) -> Result<Self> {
        Self::join(Connective::Or, vec![self.clone(), other.clone()])
    }

    pub fn implies(&self, other: &Self) -> Result<Self> {
        self.negation()?.or(other)
    }

    pub fn iff(&self, other: &Self) -> Result<Self> {
        self.implies(other)?.and(&other.implies(self)?)
    }

    pub fn quantified(&self, quantifier: Quantifier, variables: Vec<usize>) -> Result<Self> {
        if variables.is_empty() {
            return Ok(self.clone());
        }
        Self::new(Node::Quantified(quantifier, variables, self.clone()), self.0.depth + 1)
    }

    pub fn counted(&self, quantity: Quantity, variable: usize) -> Result<Self> {
        Self::new(Node::Counted(quantity, variable, self.clone()), self.0.depth + 1)
    }

    pub fn is_tarski(&self) -> bool {
        self.0.is_tarski
    }

    pub fn node(&self) -> &Node {
        &self.0.node
    }

    pub fn as_constant(&self) -> Option<bool> {
        if let Node::Constant(truth) = self.node() { Some(*truth) } else { None }
    }

    /// Tells this part from every other that is alive.
    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    /// With `rename(v)` in place of each variable that occurs. The map must be injective.
    pub fn renamed(&self, rename: &impl Fn(usize) -> Result<usize>, budget: &Budget) -> Result<Self> {
        let mut terms = FxHashMap::default();
        let mut change = |expr: &Self| {
            Ok(match expr.node() {
                Node::Atom(poly, signs) => Self::atom(poly.try_renamed(rename)?, *signs),
                Node::Comparison(left, signs, right) => {
                    let left = left.renamed(rename, &mut terms, budget)?;
                    Self::comparison(left, *signs, right.renamed(rename, &mut terms, budget)?)
                }
                Node::Quantified(quantifier, variables, body) => {
                    body.quantified(*quantifier, variables.iter().map(|&v| rename(v)).collect::<Result<_>>()?)?
                }
                Node::Counted(quantity, variable, body) => body.counted(*quantity, rename(*variable)?)?,
                _ => expr.clone(),
            })
        };
        self.mapped(&mut change, budget)
    }

    /// Rebuilds the formula from its leaves up. `change` gets each part once, with its operands already changed, but for
    /// negations and joins.
    pub fn mapped(&self, change: &mut impl FnMut(&Self) -> Result<Self>, budget: &Budget) -> Result<Self> {
        self.map_parts(change, &mut FxHashMap::default(), budget)
    }

    fn map_parts(
        &self,
        change: &mut impl FnMut(&Self) -> Result<Self>,
        done: &mut FxHashMap<usize, Self>,
        budget: &Budget,
    ) -> Result<Self> {
        if let Some(known) = done.get(&self.address()) {
            return Ok(known.clone());
        }
        budget.spend(500)?;
        let mut inner = |expr: &Self| deep(|| expr.map_parts(change, done, budget));
        let mapped = match self.node() {
            Node::Not(operand) => inner(operand)?.negation()?,
            Node::Join(connective, _) => {
                Self::join(*connective, self.operands(*connective).into_iter().map(inner).collect::<Result<_>>()?)?
            }
            Node::Quantified(quantifier, variables, body) => {
                let body = inner(body)?;
                change(&body.quantified(*quantifier, variables.clone())?)?
            }
            Node::Counted(quantity, variable, body) => {
                let body = inner(body)?;
                change(&body.counted(*quantity, *variable)?)?
            }
            Node::Constant(_) | Node::Atom(..) | Node::Comparison(..) | Node::Unspecified => change(self)?,
        };
        done.insert(self.address(), mapped.clone());
        Ok(mapped)
    }

    /// Whether it has fewer than `most` atoms when written out.
    pub fn has_fewer_atoms(&self, most: usize) -> bool {
        self.atoms().take(most).count() < most
    }

    /// As written out, so shared ones come again.
    pub fn atoms(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            loop {
                let expr = pending.pop()?;
                match expr.node() {
                    Node::Atom(..) | Node::Comparison(..) => return Some(expr),
                    node => pending.extend(node.operands()),
                }
            }
        })
    }

    /// The distinct operands of a chain of one connective, in order.
    pub fn operands(&self, connective: Connective) -> Vec<&Self> {
        let (mut operands, mut pending, mut seen) = (Vec::new(), vec![self], FxHashSet::default());
        while let Some(expr) = pending.pop() {
            match expr.node() {
                _ if !seen.insert(expr.address()) => {}
                Node::Join(own, inner) if *own == connective => pending.extend(inner.iter().rev()),
                _ => operands.push(expr),
            }
        }
        operands
    }
}

/// Frees a long chain without recursion.
impl Drop for Shared {
    fn drop(&mut self) {
        let mut pending = Vec::new();
        let detach =
            |shared: &mut Self, pending: &mut Vec<Expr>| match std::mem::replace(&mut shared.node, Node::Unspecified) {
                Node::Not(inner) | Node::Quantified(_, _, inner) | Node::Counted(_, _, inner) => pending.push(inner),
                Node::Join(_, operands) => pending.extend(operands),
                Node::Constant(_) | Node::Atom(..) | Node::Comparison(..) | Node::Unspecified => {}
            };
        detach(self, &mut pending);
        while let Some(expr) = pending.pop() {
            if let Some(mut shared) = Arc::into_inner(expr.0) {
                detach(&mut shared, &mut pending);
            }
        }
    }
}
