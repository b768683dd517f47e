//! The structure of formulas: building it, and inspecting it.

use std::sync::Arc;

use super::brief::SumSize;
use super::{Expression, Formula, Options, Polynomial, Ring, below};
use crate::error::{Error, Result};
use crate::formula::{Connective, Expr, Node, Quantifier, Quantity, Signs};
use crate::poly::Sparse;

/// How a polynomial compares with zero.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

const SIGNS: [(Relation, Signs); 6] = [
    (Relation::Equal, Signs::EQUAL),
    (Relation::Unequal, Signs::UNEQUAL),
    (Relation::Less, Signs::LESS),
    (Relation::AtMost, Signs::AT_MOST),
    (Relation::Greater, Signs::GREATER),
    (Relation::AtLeast, Signs::AT_LEAST),
];

/// The outermost part of a formula.
pub(crate) enum Kind {
    False,
    True,
    Atom,
    Not,
    And,
    Or,
    Exists,
    Forall,
    Comparison,
    Counted,
}

fn relation_of(signs: Signs) -> Result<Relation> {
    let known = SIGNS.iter().find(|(_, own)| *own == signs);
    known.map(|(relation, _)| *relation).ok_or_else(|| Error::internal("an atom has no relation"))
}

impl Formula {
    pub(crate) fn constant(ring: &Arc<Ring>, truth: bool) -> Self {
        Self::new(ring, Expr::constant(truth))
    }

    pub(crate) fn atom(poly: Polynomial, relation: Relation) -> Self {
        let (_, signs) = SIGNS[relation as usize];
        Self::new(&poly.ring, Expr::atom(poly.sparse, signs))
    }

    pub(crate) fn comparison(left: &Expression, relation: Relation, right: &Expression) -> Result<Self> {
        let (ring, (_, signs)) = (Ring::common([&left.ring, &right.ring])?, SIGNS[relation as usize]);
        let expr = match (left.term.as_polynomial(), right.term.as_polynomial()) {
            (Some(a), Some(b)) => Expr::atom(SumSize::of([a, b])?.briefly(|budget| a.sub(b, budget))?, signs),
            _ => Expr::comparison(left.term.clone(), signs, right.term.clone()),
        };
        Ok(Self::new(&ring, expr))
    }

    /// A part of this formula, or one made from it alone.
    fn with_expr(&self, expr: Expr) -> Self {
        Self { expr, ..self.clone() }
    }

    /// A formula made from these, under all their assumptions.
    pub(super) fn combined(operands: &[&Self], expr: Expr) -> Result<Self> {
        let ring = Ring::common(operands.iter().map(|operand| &operand.ring))?;
        let assumed: Vec<Expr> = operands.iter().filter_map(|operand| operand.assumption.clone()).collect();
        let assumption = if assumed.is_empty() { None } else { Some(Expr::join(Connective::And, assumed)?) };
        Ok(Self { ring, expr, assumption })
    }

    pub(crate) fn negation(&self) -> Result<Self> {
        Ok(self.with_expr(self.expr.negation()?))
    }

    pub(crate) fn conjunction(operands: &[&Self]) -> Result<Self> {
        Self::join(Connective::And, operands)
    }

    pub(crate) fn disjunction(operands: &[&Self]) -> Result<Self> {
        Self::join(Connective::Or, operands)
    }

    fn join(connective: Connective, operands: &[&Self]) -> Result<Self> {
        Self::combined(operands, Expr::join(connective, operands.iter().map(|operand| operand.expr.clone()).collect())?)
    }

    pub(crate) fn implies(&self, other: &Self) -> Result<Self> {
        Self::combined(&[self, other], self.expr.implies(&other.expr)?)
    }

    pub(crate) fn iff(&self, other: &Self) -> Result<Self> {
        Self::combined(&[self, other], self.expr.iff(&other.expr)?)
    }

    pub(crate) fn counted(&self, quantity: Quantity, variable: usize) -> Result<Self> {
        Ok(self.with_expr(self.expr.counted(quantity, self.ring.check(variable)?)?))
    }

    pub(crate) fn exists(&self, variables: &[usize]) -> Result<Self> {
        self.quantified(Quantifier::Exists, variables)
    }

    pub(crate) fn forall(&self, variables: &[usize]) -> Result<Self> {
        self.quantified(Quantifier::Forall, variables)
    }

    fn quantified(&self, quantifier: Quantifier, variables: &[usize]) -> Result<Self> {
        let variables = variables.iter().map(|&variable| self.ring.check(variable)).collect::<Result<_>>()?;
        Ok(self.with_expr(self.expr.quantified(quantifier, variables)?))
    }

    /// Matches the variables by name.
    pub(crate) fn to_ring(&self, ring: &Arc<Ring>, options: &Options) -> Result<Self> {
        let rename = |variable| ring.counterpart(&self.ring, variable);
        options.run(|budget| {
            let assumption = self.assumption.as_ref().map(|assumed| assumed.renamed(&rename, budget)).transpose()?;
            Ok(Self { ring: ring.clone(), expr: self.expr.renamed(&rename, budget)?, assumption })
        })
    }

    pub(crate) fn kind(&self) -> Kind {
        match self.expr.node() {
            Node::Constant(false) => Kind::False,
            Node::Constant(true) | Node::Unspecified => Kind::True,
            Node::Atom(..) => Kind::Atom,
            Node::Comparison(..) => Kind::Comparison,
            Node::Counted(..) => Kind::Counted,
            Node::Not(_) => Kind::Not,
            Node::Join(Connective::And, _) => Kind::And,
            Node::Join(Connective::Or, _) => Kind::Or,
            Node::Quantified(Quantifier::Exists, ..) => Kind::Exists,
            Node::Quantified(Quantifier::Forall, ..) => Kind::Forall,
        }
    }

    /// The kind, if it is one of those that count as atoms.
    pub(crate) fn atom_kind(&self) -> Result<Kind> {
        let is_atom = matches!(self.kind(), Kind::Atom | Kind::Comparison | Kind::Counted);
        if is_atom { Ok(self.kind()) } else { Err(Error::input("the formula is not an atom")) }
    }

    pub(crate) fn as_atom(&self) -> Result<(Polynomial, Relation)> {
        self.atom_kind()?;
        let Node::Atom(poly, signs) = self.expr.node() else {
            return Err(Error::input("the atom is not that of a polynomial; see eccad_formula_atom_kind"));
        };
        Ok((Polynomial::new(&self.ring, poly.clone()), relation_of(*signs)?))
    }

    pub(crate) fn sides(&self) -> Result<(Expression, Relation, Expression)> {
        let (left, signs, right) = match self.expr.node() {
            Node::Atom(poly, signs) => (poly.clone().into(), *signs, Sparse::integer(0).into()),
            Node::Comparison(left, signs, right) => (left.clone(), *signs, right.clone()),
            _ => return Err(Error::input("the formula is not a comparison")),
        };
        let side = |term| Expression { ring: self.ring.clone(), term };
        Ok((side(left), relation_of(signs)?, side(right)))
    }

    pub(crate) fn as_counted(&self) -> Result<(Quantity, usize, Self)> {
        let Node::Counted(quantity, variable, body) = self.expr.node() else {
            return Err(Error::input("the formula is not a counting quantifier"));
        };
        Ok((*quantity, *variable, self.with_expr(body.clone())))
    }

    pub(crate) fn operand_count(&self) -> usize {
        self.operands().len()
    }

    pub(crate) fn operand(&self, index: usize) -> Result<Self> {
        let index = below("operand", index, self.operand_count())?;
        Ok(self.with_expr(self.operands()[index].clone()))
    }

    fn operands(&self) -> &[Expr] {
        if let Node::Counted(..) = self.expr.node() { &[] } else { self.expr.node().operands() }
    }

    /// Those that the outermost part binds.
    pub(crate) fn bound_variables(&self) -> &[usize] {
        if let Node::Quantified(_, variables, _) = self.expr.node() { variables } else { &[] }
    }
}
