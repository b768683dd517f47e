//! The structure of formulas: building it, and inspecting it.

use super::brief::SumSize;
use super::{Expression, Formula, Options, Polynomial, Quantity, Relation, Ring, below};
use crate::error::{Error, Result};
use crate::formula::{Connective, Expr, Node, Quantifier, Term};
use crate::poly::Sparse;

/// The outermost part of a [`Formula`]. Implication and equivalence show as `Not`, `And` and `Or`.
///
/// ```
/// use eccad::{Formula, FormulaView, Options, Relation};
///
/// let options = Options::default();
/// let answer = Formula::parse("exists y: x = y^2", &options)?.eliminate(&options)?;
/// let FormulaView::Atom(poly, Relation::AtLeast) = answer.view() else { unreachable!() };
/// assert_eq!(poly.terms().next().unwrap().powers, [(0, 1)]);
/// # Ok::<(), eccad::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum FormulaView {
    /// True or false.
    Constant(bool),
    /// A polynomial, and how it compares with zero. The answers of [`Formula::eliminate`] have no other atoms.
    Atom(Polynomial, Relation),
    /// Two expressions, and how the first compares with the second. It is false where either is undefined.
    Comparison(Expression, Relation, Expression),
    /// The negation.
    Not(Formula),
    /// All of these hold.
    And(Vec<Formula>),
    /// At least one of these holds.
    Or(Vec<Formula>),
    /// The body holds for some values of these variables.
    Exists(Vec<usize>, Formula),
    /// The body holds for all values of these variables.
    Forall(Vec<usize>, Formula),
    /// The values of this variable at which the body holds have this quantity.
    Counted(Quantity, usize, Formula),
}

/// A [`FormulaView`] without its data, which C reads piece by piece.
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

impl Formula {
    /// True or false.
    pub fn constant(ring: &Ring, truth: bool) -> Self {
        Self::new(ring, Expr::constant(truth))
    }

    /// Compares a polynomial with zero.
    pub fn atom(poly: Polynomial, relation: Relation) -> Self {
        Self::new(&poly.ring, Expr::atom(poly.sparse, relation.signs()))
    }

    /// Compares two expressions. It is false where either is undefined.
    pub fn comparison(left: &Expression, relation: Relation, right: &Expression) -> Result<Self> {
        let (ring, signs) = (Ring::common([&left.ring, &right.ring])?, relation.signs());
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

    /// The negation. Like the other connectives and the quantifiers, it shares its operand, keeps any assumption, and
    /// fails only past the limit on nesting or for operands that do not fit.
    pub fn negation(&self) -> Result<Self> {
        Ok(self.with_expr(self.expr.negation()?))
    }

    /// The conjunction of one or more formulas.
    pub fn conjunction<'a>(operands: impl IntoIterator<Item = &'a Self>) -> Result<Self> {
        Self::join(Connective::And, &Vec::from_iter(operands))
    }

    /// The disjunction of one or more formulas.
    pub fn disjunction<'a>(operands: impl IntoIterator<Item = &'a Self>) -> Result<Self> {
        Self::join(Connective::Or, &Vec::from_iter(operands))
    }

    fn join(connective: Connective, operands: &[&Self]) -> Result<Self> {
        Self::combined(operands, Expr::join(connective, operands.iter().map(|operand| operand.expr.clone()).collect())?)
    }

    /// If this, then the other.
    pub fn implies(&self, other: &Self) -> Result<Self> {
        Self::combined(&[self, other], self.expr.implies(&other.expr)?)
    }

    /// This exactly if the other.
    pub fn iff(&self, other: &Self) -> Result<Self> {
        Self::combined(&[self, other], self.expr.iff(&other.expr)?)
    }

    /// Says that the values of a variable at which this holds have a quantity.
    pub fn counted(&self, quantity: Quantity, variable: usize) -> Result<Self> {
        Ok(self.with_expr(self.expr.counted(quantity.inner(), self.ring.check(variable)?)?))
    }

    /// Says that this holds for some values of the variables.
    pub fn exists(&self, variables: &[usize]) -> Result<Self> {
        self.quantified(Quantifier::Exists, variables)
    }

    /// Says that this holds for all values of the variables.
    pub fn forall(&self, variables: &[usize]) -> Result<Self> {
        self.quantified(Quantifier::Forall, variables)
    }

    fn quantified(&self, quantifier: Quantifier, variables: &[usize]) -> Result<Self> {
        let variables = variables.iter().map(|&variable| self.ring.check(variable)).collect::<Result<_>>()?;
        Ok(self.with_expr(self.expr.quantified(quantifier, variables)?))
    }

    /// The same formula in another ring, which must have the name of each variable that occurs.
    pub fn to_ring(&self, ring: &Ring, options: &Options) -> Result<Self> {
        let rename = |variable| ring.counterpart(&self.ring, variable);
        options.run(|budget| {
            let assumption = self.assumption.as_ref().map(|assumed| assumed.renamed(&rename, budget)).transpose()?;
            Ok(Self { ring: ring.clone(), expr: self.expr.renamed(&rename, budget)?, assumption })
        })
    }

    /// Its outermost part, with the operands. They keep any assumption.
    pub fn view(&self) -> FormulaView {
        let part = |expr: &Expr| self.with_expr(expr.clone());
        let side = |term: &Term| Expression { ring: self.ring.clone(), term: term.clone() };
        match self.expr.node() {
            Node::Constant(truth) => FormulaView::Constant(*truth),
            Node::Unspecified => FormulaView::Constant(true),
            Node::Atom(poly, signs) => {
                FormulaView::Atom(Polynomial::new(&self.ring, poly.clone()), Relation::of(*signs))
            }
            Node::Comparison(left, signs, right) => {
                FormulaView::Comparison(side(left), Relation::of(*signs), side(right))
            }
            Node::Not(inner) => FormulaView::Not(part(inner)),
            Node::Join(Connective::And, operands) => FormulaView::And(operands.iter().map(part).collect()),
            Node::Join(Connective::Or, operands) => FormulaView::Or(operands.iter().map(part).collect()),
            Node::Quantified(Quantifier::Exists, variables, body) => {
                FormulaView::Exists(variables.to_vec(), part(body))
            }
            Node::Quantified(Quantifier::Forall, variables, body) => {
                FormulaView::Forall(variables.to_vec(), part(body))
            }
            Node::Counted(quantity, variable, body) => {
                FormulaView::Counted(Quantity::of(*quantity), *variable, part(body))
            }
        }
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
        Ok((Polynomial::new(&self.ring, poly.clone()), Relation::of(*signs)))
    }

    pub(crate) fn sides(&self) -> Result<(Expression, Relation, Expression)> {
        let (left, signs, right) = match self.expr.node() {
            Node::Atom(poly, signs) => (poly.clone().into(), *signs, Sparse::integer(0).into()),
            Node::Comparison(left, signs, right) => (left.clone(), *signs, right.clone()),
            _ => return Err(Error::input("the formula is not a comparison")),
        };
        let side = |term| Expression { ring: self.ring.clone(), term };
        Ok((side(left), Relation::of(signs), side(right)))
    }

    pub(crate) fn as_counted(&self) -> Result<(Quantity, usize, Self)> {
        let Node::Counted(quantity, variable, body) = self.expr.node() else {
            return Err(Error::input("the formula is not a counting quantifier"));
        };
        Ok((Quantity::of(*quantity), *variable, self.with_expr(body.clone())))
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
