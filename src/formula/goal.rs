//! The one type of problem that passes and engines work on: a formula in prenex form, and what is asked beside it.

use std::sync::Arc;

use super::{Circuit, Connective, Quantifier, Signs};
use crate::budget::Budget;
use crate::error::Result;

/// A place in the prefix. The free variables come first, and then existential and universal blocks in turn, any of which
/// may be empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Block(usize);

impl Block {
    pub const FREE: Self = Self(0);
    /// The existential block right after the free variables. A witness gives values to its variables.
    pub const SOUGHT: Self = Self(1);

    pub fn quantifier(self) -> Option<Quantifier> {
        match self.0 {
            0 => None,
            depth if depth % 2 == 1 => Some(Quantifier::Exists),
            _ => Some(Quantifier::Forall),
        }
    }

    /// This block if it has the quantifier, and otherwise the first one further in that does.
    pub fn next_with(self, quantifier: Quantifier) -> Self {
        if self.quantifier() == Some(quantifier) { self } else { Self(self.0 + 1).next_with(quantifier) }
    }

    /// The number of blocks before it.
    pub fn depth(self) -> usize {
        self.0
    }
}

/// What a goal knows of one variable.
#[derive(Clone, Copy, Debug)]
pub struct Role {
    pub block: Block,
    /// The variable of the formula that it stands for. An auxiliary one is numbered past the formula's own.
    pub source: usize,
    /// Within a block, a lower number comes first in the order. A heuristic orders variables with the same number.
    pub precedence: usize,
}

#[derive(Clone)]
pub struct Goal {
    /// The matrix.
    pub circuit: Circuit,
    /// For each variable. The goals that one is split into share these, and so cost only what their own atoms do.
    pub(super) roles: Arc<Vec<Role>>,
    /// The number of the formula's own variables. Those that a quantifier binds are numbered after them.
    pub own: usize,
    /// The variables that span the space of the answer, ascending. They need not occur.
    pub free: Vec<usize>,
    /// In the free variables. Any answer will do where it fails.
    pub assumption: Option<Circuit>,
    /// Whether only the cells of full dimension are wanted.
    pub is_open: bool,
}

impl Goal {
    pub fn roles(&self) -> &[Role] {
        &self.roles
    }

    pub fn block(&self, variable: usize) -> Block {
        self.roles[variable].block
    }

    pub fn quantifier(&self, variable: usize) -> Option<Quantifier> {
        self.block(variable).quantifier()
    }

    /// The variables of the formula that these stand for.
    pub fn sources(&self, variables: &[usize]) -> Vec<usize> {
        variables.iter().map(|&variable| self.roles[variable].source).collect()
    }

    /// Whether the formula binds any variable, even one that no longer occurs.
    pub fn has_quantifiers(&self) -> bool {
        self.roles.len() > self.own
    }

    /// The quantified variables that the matrix depends on, ascending.
    pub fn bound(&self) -> Vec<usize> {
        let mut variables = self.circuit.variables();
        variables.retain(|&variable| self.block(variable) != Block::FREE);
        variables
    }

    /// The blocks of those, outermost first.
    pub fn prefix(&self) -> Vec<Block> {
        let mut blocks: Vec<Block> = self.bound().into_iter().map(|variable| self.block(variable)).collect();
        blocks.sort_unstable();
        blocks.dedup();
        blocks
    }

    pub fn with_circuit(&self, circuit: Circuit) -> Self {
        let (roles, free, assumption) = (self.roles.clone(), self.free.clone(), self.assumption.clone());
        Self { circuit, roles, own: self.own, free, assumption, is_open: self.is_open }
    }

    /// A goal over some of this one's atoms, in the space of the free variables that it has.
    pub fn subgoal(&self, circuit: Circuit, assumption: Option<Circuit>) -> Self {
        let (roles, free) = (self.roles.clone(), Vec::new());
        let mut goal = Self { circuit, roles, own: self.own, free, assumption, is_open: self.is_open };
        goal.narrow();
        goal
    }

    /// Keeps only the free variables that occur.
    pub fn narrow(&mut self) {
        let mut free = self.circuit.variables();
        free.extend(self.assumption.iter().flat_map(Circuit::variables));
        free.retain(|&variable| self.block(variable) == Block::FREE);
        free.sort_unstable();
        free.dedup();
        self.free = free;
    }

    /// Changes the roles of some variables, and with them the space of the answer.
    pub fn recast(&mut self, variables: impl IntoIterator<Item = usize>, mut change: impl FnMut(usize, &mut Role)) {
        let roles = Arc::make_mut(&mut self.roles);
        variables.into_iter().for_each(|variable| change(variable, &mut roles[variable]));
        self.narrow();
    }

    /// Asks for values of these variables.
    pub fn seek(&mut self, variables: impl IntoIterator<Item = usize>) {
        self.recast(variables, |_, role| role.block = Block::SOUGHT);
    }

    /// A new free variable, which does not occur yet.
    pub fn add_variable(&mut self) -> usize {
        let source = self.roles.len();
        Arc::make_mut(&mut self.roles).push(Role { block: Block::FREE, source, precedence: 0 });
        source
    }

    pub fn begins_universal(&self) -> bool {
        self.prefix().first().is_some_and(|block| block.quantifier() == Some(Quantifier::Forall))
    }

    /// The negated formula, with no assumption. If that begins with `exists`, those variables are sought.
    pub fn negation(&self, budget: &Budget) -> Result<Self> {
        let outermost = self.prefix().first().map_or(0, |block| block.0);
        let first = if self.begins_universal() { Block::SOUGHT } else { Block::SOUGHT.next_with(Quantifier::Forall) };
        let mut goal = self.subgoal(self.circuit.negation(budget)?, None);
        goal.recast(self.bound(), |_, role| role.block = Block(role.block.0 - outermost + first.0));
        Ok(goal)
    }

    /// Moves the blocks outwards over those that no longer occur, so that a first existential block is the sought one.
    pub fn close_up_prefix(&mut self) {
        let Some(outermost) = self.prefix().first().copied().filter(|block| block.0 > 2) else { return };
        let (gap, free) = ((outermost.0 - 1) / 2 * 2, self.free.clone());
        self.recast(self.bound(), |_, role| role.block = Block(role.block.0 - gap));
        self.free = free;
    }

    /// The sentence that the matrix holds somewhere, whatever the prefix.
    pub fn matrix_somewhere(&self) -> Self {
        let mut goal = Self { is_open: false, ..self.subgoal(self.circuit.clone(), None) };
        goal.seek(self.circuit.variables());
        goal
    }

    /// Wants only the cells of full dimension. On those, no polynomial in the free variables is zero.
    pub fn open(&mut self, budget: &Budget) -> Result<()> {
        self.is_open = true;
        let Self { circuit, roles, .. } = self;
        circuit.map_atoms(budget, |circuit, poly, signs| {
            let is_free = circuit.polys[poly].degrees().iter().all(|&(v, _)| roles[v].block == Block::FREE);
            let decided = signs.decided_by(Signs::UNEQUAL).filter(|_| is_free);
            Ok(decided.map_or_else(|| circuit.relation(poly, signs), Circuit::constant))
        })
    }

    /// Whether the matrix is a conjunction with an equation for each variable, and so likely to have few solutions.
    pub fn is_square_system(&self) -> bool {
        let equations = self.circuit.top_atoms(Connective::And).filter(|&(_, signs)| signs == Signs::EQUAL);
        equations.count() >= self.circuit.variables().len()
    }
}
