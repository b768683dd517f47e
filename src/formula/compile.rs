//! Compiling a formula to blocks of quantifiers over a circuit.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::goal::{Block, Goal, Role};
use super::{Circuit, Connective, Expr, Node, Quantifier};
use crate::budget::{Budget, deep};
use crate::error::{Error, Result};
use crate::limits::MAX_VARIABLES;

/// The meaning of the formula's variables under some quantifiers.
struct Scope {
    /// The variable for each of them; empty outside all quantifiers.
    variables: Vec<usize>,
    block: Block,
}

struct Compiler<'a> {
    circuit: &'a mut Circuit,
    roles: &'a mut Vec<Role>,
    /// The number of the formula's own variables.
    own: usize,
    done: FxHashMap<(usize, bool, usize), usize>,
    budget: &'a Budget,
}

impl Goal {
    /// `precedence` has an entry for each of the formula's variables, which keep their numbers and are free. Each binding
    /// gets a new variable after them.
    pub fn new(expr: &Expr, precedence: &[usize], budget: &Budget) -> Result<Self> {
        let own = precedence.len();
        budget.spend(5 * own)?;
        let role = |source: usize| Role { block: Block::FREE, source, precedence: precedence[source] };
        let mut goal = Self {
            circuit: Circuit::default(),
            roles: Arc::new((0..own).map(role).collect()),
            own,
            free: Vec::new(),
            assumption: None,
            is_open: false,
        };
        goal.circuit.root = goal.compile(expr, budget)?;
        let mut is_free = vec![true; goal.roles.len()];
        for role in goal.roles[own..].iter().filter(|role| role.source < own) {
            is_free[role.source] = false;
        }
        for (monomial, _) in goal.circuit.polys.iter().flat_map(|poly| poly.terms()) {
            monomial.iter().for_each(|&(variable, _)| is_free[variable as usize] = true);
        }
        goal.free = (0..own).filter(|&variable| is_free[variable]).collect();
        Ok(goal)
    }

    fn compile(&mut self, expr: &Expr, budget: &Budget) -> Result<usize> {
        let (circuit, roles) = (&mut self.circuit, Arc::make_mut(&mut self.roles));
        let mut compiler = Compiler { circuit, roles, own: self.own, done: FxHashMap::default(), budget };
        compiler.gate(expr, true, &Scope { variables: Vec::new(), block: Block::FREE }, 0)
    }

    /// Asks for answers that are right where a formula without quantifiers holds. Its variables are then free.
    pub fn assume(&mut self, assumption: &Expr, budget: &Budget) -> Result<()> {
        if assumption.as_constant() == Some(true) {
            return Ok(());
        }
        let root = self.compile(assumption, budget)?;
        self.assumption = Some(self.circuit.extract(Connective::And, &[root], budget)?);
        self.circuit.root = self.circuit.join(Connective::And, &[root, self.circuit.root]);
        self.free.extend(assumption.variables(budget)?.free);
        self.free.sort_unstable();
        self.free.dedup();
        Ok(())
    }

    /// The same question about another matrix, which is a formula without quantifiers in this goal's variables.
    pub fn with_matrix(&self, matrix: &Expr, budget: &Budget) -> Result<Self> {
        let mut goal = self.with_circuit(Circuit::default());
        goal.circuit.root = goal.compile(matrix, budget)?;
        Ok(goal)
    }
}

impl Compiler<'_> {
    /// A part that occurs twice with one polarity can share its bound variables, since the whole is monotonic in it.
    fn gate(&mut self, expr: &Expr, positive: bool, scope: &Scope, scope_number: usize) -> Result<usize> {
        let key = (expr.address(), positive, scope_number);
        if let Some(&gate) = self.done.get(&key) {
            return Ok(gate);
        }
        self.budget.spend(500)?;
        let gate = match expr.node() {
            Node::Constant(truth) => Circuit::constant(*truth == positive),
            Node::Unspecified => Circuit::constant(true),
            Node::Atom(poly, signs) => {
                let renamed = (!scope.variables.is_empty()).then(|| poly.clone().renamed(|v| scope.variables[v]));
                let signs = if positive { *signs } else { signs.complement() };
                self.circuit.atom(renamed.as_ref().unwrap_or(poly), signs, self.budget)?
            }
            Node::Comparison(..) | Node::Counted(..) => {
                return Err(Error::internal("the formula has not been lowered"));
            }
            Node::Not(inner) => deep(|| self.gate(inner, !positive, scope, scope_number))?,
            Node::Join(connective, _) => {
                let operands = expr.operands(*connective).into_iter();
                let gates = deep(|| {
                    operands
                        .map(|operand| self.gate(operand, positive, scope, scope_number))
                        .collect::<Result<Vec<_>>>()
                })?;
                self.budget.spend(100 * gates.len())?;
                self.circuit.join(if positive { *connective } else { connective.dual() }, &gates)
            }
            Node::Quantified(quantifier, variables, body) => {
                let inner = self.bind(variables, if positive { *quantifier } else { quantifier.dual() }, scope)?;
                deep(|| self.gate(body, positive, &inner, self.roles.len()))?
            }
        };
        self.done.insert(key, gate);
        Ok(gate)
    }

    fn bind(&mut self, bound: &[usize], quantifier: Quantifier, scope: &Scope) -> Result<Scope> {
        let (own, block) = (self.own, scope.block.next_with(quantifier));
        if self.roles.len() - own + bound.len() > MAX_VARIABLES {
            return Err(Error::too_large("the formula", MAX_VARIABLES, "bound variables"));
        }
        let mut variables = if scope.variables.is_empty() { (0..own).collect() } else { scope.variables.clone() };
        for &source in bound {
            variables.resize(variables.len().max(source + 1), 0);
            variables[source] = self.roles.len();
            // Auxiliary variables come last in their blocks.
            let precedence = if source < own { self.roles[source].precedence } else { usize::MAX };
            self.roles.push(Role { block, source, precedence });
        }
        Ok(Scope { variables, block })
    }
}
