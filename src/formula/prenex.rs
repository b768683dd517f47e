//! Compiling a formula to blocks of quantifiers over a circuit.

use rustc_hash::FxHashMap;

use super::{Circuit, Connective, Expr, Node, Quantifier, Signs};
use crate::budget::{Budget, deep};
use crate::error::{Error, Result};
use crate::limits::MAX_VARIABLES;
use crate::poly::Sparse;

/// The formula's own variables keep their indices and are free. Each binding gets a new variable after them.
#[derive(Clone)]
pub struct Prenex {
    pub circuit: Circuit,
    /// For each variable: 0 if it is free, odd if existential, even if universal. Higher blocks lie further in.
    pub blocks: Vec<usize>,
    /// For each variable, the one of the formula that it stands for. A *helper*, which is only ever bound, is numbered past
    /// the formula's own.
    pub sources: Vec<usize>,
    /// The formula's variables that are not bound wherever they appear, ascending.
    pub free: Vec<usize>,
    /// Existential variables below this number must get values, and so go first in their block.
    pub wanted: usize,
    /// Those of them that an equation fixes and that occur nowhere else. They go after the others.
    pub defined: Vec<usize>,
}

/// The meaning of the formula's variables under some quantifiers.
struct Scope {
    /// The variable for each of them; empty outside all quantifiers.
    variables: Vec<usize>,
    block: usize,
}

struct Compiler<'a> {
    prenex: &'a mut Prenex,
    done: FxHashMap<(usize, bool, usize), usize>,
    budget: &'a Budget,
}

impl Prenex {
    pub fn new(expr: &Expr, variables: usize, budget: &Budget) -> Result<Self> {
        let (blocks, sources) = (vec![0; variables], (0..variables).collect());
        let mut prenex =
            Self { circuit: Circuit::default(), blocks, sources, free: Vec::new(), wanted: 0, defined: Vec::new() };
        prenex.circuit.root = prenex.compile(expr, budget)?;
        let occurs = prenex.occurring(prenex.circuit.polys.iter().map(|poly| &**poly));
        let mut is_bound = vec![false; variables];
        for &source in prenex.sources[variables..].iter().filter(|&&source| source < variables) {
            is_bound[source] = true;
        }
        prenex.free = (0..variables).filter(|&variable| occurs[variable] || !is_bound[variable]).collect();
        Ok(prenex)
    }

    fn compile(&mut self, expr: &Expr, budget: &Budget) -> Result<usize> {
        let mut compiler = Compiler { prenex: self, done: FxHashMap::default(), budget };
        compiler.gate(expr, true, &Scope { variables: Vec::new(), block: 0 }, 0)
    }

    /// Simplifies, and keeps only the free variables that still occur.
    pub fn narrow(&mut self, budget: &Budget) -> Result<()> {
        self.simplify(budget)?;
        let live = self.live_variables();
        self.free.retain(|variable| live.binary_search(variable).is_ok());
        Ok(())
    }

    /// Conjoins a formula without quantifiers, whose variables are then free. Gives its circuit.
    pub fn assume(&mut self, assumption: &Expr, budget: &Budget) -> Result<Circuit> {
        let root = self.compile(assumption, budget)?;
        let mut assumed = self.circuit.clone();
        assumed.root = root;
        self.circuit.root = self.circuit.join(Connective::And, &[root, self.circuit.root]);
        self.circuit.simplify(budget)?;
        self.free.extend(assumption.variables(budget)?.free);
        self.free.sort_unstable();
        self.free.dedup();
        Ok(assumed)
    }

    /// Takes every polynomial in the free variables to be non-zero, as it is but on a set of lower dimension.
    pub fn drop_free_equations(&mut self, budget: &Budget) -> Result<()> {
        let Self { circuit, blocks, .. } = self;
        circuit.map_atoms(budget, |circuit, poly, signs| {
            let is_free = circuit.polys[poly].degrees().iter().all(|&(variable, _)| blocks[variable] == 0);
            let decided = signs.decided_by(Signs::UNEQUAL).filter(|_| is_free);
            Ok(decided.map_or_else(|| circuit.relation(poly, signs), Circuit::constant))
        })
    }

    pub fn quantifier(&self, variable: usize) -> Option<Quantifier> {
        let block = self.blocks[variable];
        (block > 0).then_some(if block % 2 == 1 { Quantifier::Exists } else { Quantifier::Forall })
    }

    pub fn has_quantifiers(&self) -> bool {
        self.blocks.iter().any(|&block| block > 0)
    }

    fn occurring<'a>(&self, polys: impl Iterator<Item = &'a Sparse>) -> Vec<bool> {
        let mut occurs = vec![false; self.blocks.len()];
        polys.flat_map(Sparse::terms).flat_map(|term| &term.0).for_each(|power| occurs[power.0 as usize] = true);
        occurs
    }

    /// The variables that the circuit still depends on.
    pub fn live_variables(&self) -> Vec<usize> {
        let occurs = self.occurring(self.circuit.live_atoms().map(|atom| atom.0));
        (0..occurs.len()).filter(|&variable| occurs[variable]).collect()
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
                self.prenex.circuit.atom(renamed.as_ref().unwrap_or(poly), signs, self.budget)?
            }
            Node::Comparison(..) | Node::Counted(..) => return Err(Error::internal("the formula is not plain")),
            Node::Not(inner) => deep(|| self.gate(inner, !positive, scope, scope_number))?,
            Node::Join(connective, _) => {
                let operands = expr.operands(*connective).into_iter();
                let gates = deep(|| {
                    operands
                        .map(|operand| self.gate(operand, positive, scope, scope_number))
                        .collect::<Result<Vec<_>>>()
                })?;
                self.budget.spend(100 * gates.len())?;
                self.prenex.circuit.join(if positive { *connective } else { connective.dual() }, &gates)
            }
            Node::Quantified(quantifier, variables, body) => {
                let inner = self.bind(variables, quantifier.decisive() == positive, scope)?;
                deep(|| self.gate(body, positive, &inner, self.prenex.blocks.len()))?
            }
        };
        self.done.insert(key, gate);
        Ok(gate)
    }

    fn bind(&mut self, bound: &[usize], existential: bool, scope: &Scope) -> Result<Scope> {
        let Prenex { blocks, sources, .. } = &mut self.prenex;
        let own = blocks.iter().take_while(|&&block| block == 0).count();
        if blocks.len() - own + bound.len() > MAX_VARIABLES {
            return Err(Error::too_large("the formula", MAX_VARIABLES, "bound variables"));
        }
        let block = scope.block.max(1) + usize::from((scope.block.max(1) % 2 == 1) != existential);
        let mut variables = if scope.variables.is_empty() { (0..own).collect() } else { scope.variables.clone() };
        for &variable in bound {
            variables.resize(variables.len().max(variable + 1), 0);
            variables[variable] = blocks.len();
            blocks.push(block);
            sources.push(variable);
        }
        Ok(Scope { variables, block })
    }
}
