//! Building formulas from their parts, and taking them apart.

use std::sync::Arc;

use super::{Formula, Options, Polynomial, Ring, below};
use crate::error::{Error, Result};
use crate::formula::{Connective, Expr, Node, Quantifier, Signs};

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
}

impl Formula {
    pub(crate) fn constant(ring: &Arc<Ring>, truth: bool) -> Self {
        Self { ring: ring.clone(), expr: Expr::constant(truth) }
    }

    pub(crate) fn atom(poly: Polynomial, relation: Relation) -> Self {
        let (_, signs) = SIGNS[relation as usize];
        Self { ring: poly.ring, expr: Expr::atom(poly.sparse, signs) }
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
        let ring = Ring::common(operands.iter().map(|operand| &operand.ring))?;
        let exprs = operands.iter().map(|operand| operand.expr.clone()).collect();
        Ok(Self { ring, expr: Expr::join(connective, exprs)? })
    }

    pub(crate) fn implies(&self, other: &Self) -> Result<Self> {
        Ok(Self { ring: Ring::common([&self.ring, &other.ring])?, expr: self.expr.implies(&other.expr)? })
    }

    pub(crate) fn iff(&self, other: &Self) -> Result<Self> {
        Ok(Self { ring: Ring::common([&self.ring, &other.ring])?, expr: self.expr.iff(&other.expr)? })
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
        let expr = options.run(|budget| self.expr.renamed(&rename, &mut Default::default(), budget))?;
        Ok(Self { ring: ring.clone(), expr })
    }

    pub(crate) fn kind(&self) -> Kind {
        match self.expr.node() {
            Node::Constant(false) => Kind::False,
            Node::Constant(true) | Node::Unspecified => Kind::True,
            Node::Atom(..) => Kind::Atom,
            Node::Not(_) => Kind::Not,
            Node::Join(Connective::And, _) => Kind::And,
            Node::Join(Connective::Or, _) => Kind::Or,
            Node::Quantified(Quantifier::Exists, ..) => Kind::Exists,
            Node::Quantified(Quantifier::Forall, ..) => Kind::Forall,
        }
    }

    pub(crate) fn as_atom(&self) -> Result<(Polynomial, Relation)> {
        let Node::Atom(poly, signs) = self.expr.node() else { return Err(Error::input("the formula is not an atom")) };
        let known = SIGNS.iter().find(|(_, own)| own == signs);
        let (relation, _) = known.ok_or_else(|| Error::internal("an atom has no relation"))?;
        Ok((Polynomial::new(&self.ring, poly.clone()), *relation))
    }

    pub(crate) fn operand_count(&self) -> usize {
        self.operands().len()
    }

    pub(crate) fn operand(&self, index: usize) -> Result<Self> {
        let index = below("operand", index, self.operand_count())?;
        Ok(self.with_expr(self.operands()[index].clone()))
    }

    fn operands(&self) -> &[Expr] {
        match self.expr.node() {
            Node::Not(inner) | Node::Quantified(_, _, inner) => std::slice::from_ref(inner),
            Node::Join(_, operands) => operands,
            Node::Constant(_) | Node::Atom(..) | Node::Unspecified => &[],
        }
    }

    /// Those that the outermost part binds.
    pub(crate) fn bound_variables(&self) -> &[usize] {
        if let Node::Quantified(_, variables, _) = self.expr.node() { variables } else { &[] }
    }
}
