//! Running a method on a formula, from the choice of an order to the tree of cells.

use super::declared::Declared;
use super::describe::describe;
use super::solve::{Model, solve};
use crate::budget::{Budget, Phase};
use crate::cad::constraints::{self, Constraint};
use crate::cad::{Matrix, Origin, Origins, Outcome, Search, Tree, add_hints, lift, projection};
use crate::error::{Error, Result};
use crate::formula::{Connective, Expr, Heuristic, Prenex, Signs};
use crate::poly::{Id, Poly, Sparse, Store};

/// The work allowed for each resultant that the local method takes of equations in advance.
const HINT_FUEL: u64 = 200_000_000;

/// How to decompose.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Truth-invariant on any input, by whichever method is best.
    #[default]
    Auto,
    /// Algorithm 1 of England, Bradford and Davenport (2015). It may end as not well-oriented.
    Ec,
    /// Sign-invariant for every polynomial of the formula, on any input.
    Sign,
    /// Truth-invariant by local projection, on any input.
    Local,
}

/// A group for each variable. Lower groups come first, and a heuristic orders the variables within one.
pub type Order = Vec<usize>;

pub struct Request<'a> {
    pub formula: &'a Expr,
    pub order: Order,
    pub method: Method,
    pub declared: &'a [Sparse],
    /// Whether declared constraints are conjoined to the formula, instead of having to follow from it.
    pub assumes_declared: bool,
    pub lifts_false_cells: bool,
    /// For error messages.
    pub write_poly: &'a (dyn Fn(&Sparse) -> String + Sync),
    pub write_model: &'a dyn Fn(&Model, &Budget) -> Result<String>,
}

/// A finished decomposition.
pub struct Cad {
    pub store: Store,
    pub tree: Tree,
    /// The variable of each level.
    pub variables: Vec<usize>,
    /// Never `Auto`.
    pub method: Method,
    /// By level and rank.
    pub factors: Vec<(Id, Origin)>,
    /// Those that Algorithm 1 used, or that were declared.
    pub constraints: Vec<Constraint>,
}

impl Cad {
    /// Each with its main variable.
    pub fn constraint_polynomials(&self) -> Result<Vec<(usize, Sparse)>> {
        self.constraints.iter().map(|ids| expand(ids, &self.store, &self.variables, &Budget::unlimited())).collect()
    }

    pub fn polynomial(&self, id: Id) -> Sparse {
        Sparse::from_dense(self.store.poly(id), &self.variables)
    }
}

/// A constraint's main variable and polynomial.
fn expand(ids: &[Id], store: &Store, variables: &[usize], budget: &Budget) -> Result<(usize, Sparse)> {
    let product = ids.iter().try_fold(Poly::constant(1), |all, &id| all.mul(store.poly(id), budget))?;
    Ok((variables[product.variable().unwrap_or(0)], Sparse::from_dense(&product, variables)))
}

/// The free variables and then the bound ones that matter, lowest first.
fn order_by(heuristic: Heuristic, prenex: &Prenex, groups: &Order, budget: &Budget) -> Result<Vec<usize>> {
    let bound = prenex.live_variables().into_iter().filter(|&variable| prenex.blocks[variable] > 0);
    prenex.order(prenex.free.iter().copied().chain(bound).collect(), |v| groups[prenex.sources[v]], heuristic, budget)
}

/// Falls back on other heuristics while the declared constraints do not fit the order.
fn choose_order(prenex: &Prenex, request: &Request, store: &Store, budget: &Budget) -> Result<Vec<usize>> {
    let preferred = order_by(Heuristic::Constraints, prenex, &request.order, budget)?;
    let fits = |order: &[usize]| Declared { request, order, store, budget }.factored().is_ok();
    if !fits(&preferred) {
        for heuristic in [Heuristic::Declared, Heuristic::Reversed, Heuristic::Brown] {
            let order = order_by(heuristic, prenex, &request.order, budget)?;
            if fits(&order) {
                return Ok(order);
            }
        }
    }
    Ok(preferred)
}

fn search_locally(
    prenex: &Prenex,
    mut matrix: Matrix,
    order: &[usize],
    origins: &Origins,
    budget: &Budget,
) -> Result<Outcome> {
    matrix.factors(origins);
    add_hints(&mut matrix, HINT_FUEL, origins, budget)?;
    let quantifiers: Vec<_> = order.iter().map(|&variable| prenex.quantifier(variable)).collect();
    budget.enter(Phase::Lifting);
    Ok(Search { matrix: &matrix, quantifiers: &quantifiers, origins }
        .run(crate::real::Point::new(matrix.store), budget)?
        .outcome)
}

/// An equivalent formula of plain sign conditions.
pub fn eliminate(formula: &Expr, groups: &Order, budget: &Budget) -> Result<Expr> {
    let mut prenex = Prenex::new(formula, groups.len(), budget)?;
    prenex.simplify(budget)?;
    let live = prenex.live_variables();
    prenex.free.retain(|variable| live.contains(variable));
    if prenex.free.is_empty() {
        return Ok(Expr::constant(solve(formula, groups.len(), &|variable| groups[variable], budget)?.is_some()));
    }
    let (order, store, origins) =
        (order_by(Heuristic::Constraints, &prenex, groups, budget)?, Store::default(), Origins::default());
    let matrix = Matrix::new(&prenex.circuit, &order, &store, budget)?;
    let (free, mut suggested) = (&order[..prenex.free.len()], matrix.factors(&origins));
    suggested.retain(|&id| store.level(id) < free.len());
    let outcome = search_locally(&prenex, matrix, &order, &origins, budget)?;
    let answer = describe(&outcome, suggested, free, &store, budget)?;
    if live.len() > free.len() {
        return Ok(answer);
    }
    // With no quantifier left, the input as simplified so far is an answer too.
    let plain = prenex.circuit.to_expr()?;
    Ok(if plain.has_fewer_atoms(answer.atoms().count()) { plain } else { answer })
}

/// The primitive constraints that a caller could declare, by level and then by cost, each with its main variable.
pub fn candidates(formula: &Expr, groups: &Order, budget: &Budget) -> Result<Vec<(usize, Sparse)>> {
    let prenex = Prenex::new(formula, groups.len(), budget)?;
    if prenex.has_quantifiers() {
        return Err(Error::input("constraints can only be listed for a formula without quantifiers"));
    }
    let (order, store) = (order_by(Heuristic::Constraints, &prenex, groups, budget)?, Store::default());
    let reachable = constraints::reachable(&Matrix::new(&prenex.circuit, &order, &store, budget)?, budget)?;
    let primitive =
        reachable.iter().filter(|constraint| !constraint.is_empty() && constraints::is_primitive(constraint, &store));
    primitive.map(|ids| expand(ids, &store, &order, budget)).collect()
}

pub fn decompose(request: &Request, budget: &Budget) -> Result<Cad> {
    let (count, method) =
        (request.order.len(), if request.method == Method::Auto { Method::Local } else { request.method });
    let mut prenex = Prenex::new(request.formula, count, budget)?;
    let (free, mut formula) = (prenex.free.clone(), request.formula.clone());
    if prenex.has_quantifiers() && (method != Method::Local || !request.declared.is_empty()) {
        formula = eliminate(&formula, &request.order, budget)?;
        prenex = Prenex { free: free.clone(), ..Prenex::new(&formula, count, budget)? };
    }
    if let Some(poly) = request.declared.iter().find(|poly| poly.degrees().iter().any(|power| !free.contains(&power.0)))
    {
        return Err(Error::input(format!("the constraint {} has a bound variable", (request.write_poly)(poly))));
    }
    if method == Method::Local && request.declared.is_empty() {
        prenex.simplify(budget)?;
    }
    let (store, origins) = (Store::default(), Origins::default());
    let mut order = choose_order(&prenex, request, &store, budget)?;
    let mut designated = Declared { request, order: &order, store: &store, budget }.check(&formula, &prenex)?;
    if request.assumes_declared || (method == Method::Local && !designated.is_empty()) {
        let mut operands = request
            .declared
            .iter()
            .map(|poly| prenex.circuit.atom(poly, Signs::EQUAL, budget))
            .collect::<Result<Vec<_>>>()?;
        operands.push(prenex.circuit.root);
        prenex.circuit.root = prenex.circuit.join(Connective::And, &operands);
    }
    designated.iter().flatten().for_each(|&id| origins.note(id, Origin::Input, &store));
    let mut matrix = Matrix::new(&prenex.circuit, &order, &store, budget)?;
    matrix.prefer(designated.clone());
    let tree = if method == Method::Local {
        search_locally(&prenex, matrix, &order, &origins, budget)?.to_tree(free.len(), budget)?
    } else {
        budget.enter(Phase::Projecting);
        let mut polys = matrix.factors(&origins);
        let plan = if method == Method::Sign {
            // Atoms that simplification removed still count as polynomials of the formula.
            for poly in &prenex.circuit.polys {
                polys.extend(store.factor(&poly.to_dense(&Matrix::levels(&order), budget)?, budget)?.ids());
            }
            polys.extend(designated.iter().flatten());
            polys.iter().for_each(|&id| origins.note(id, Origin::Input, &store));
            projection::lazard(polys, order.len(), &store, &origins, budget)?
        } else {
            if request.declared.is_empty() {
                designated = constraints::designated(&matrix, &origins, budget)?;
            }
            projection::reduced(polys, &designated, order.len(), request.lifts_false_cells, &store, &origins, budget)?
        };
        budget.enter(Phase::Lifting);
        lift(&plan, &matrix, &origins, &|id| (request.write_poly)(&Sparse::from_dense(store.poly(id), &order)), budget)?
    };
    order.truncate(free.len());
    let factors = origins.sorted(order.len(), &store);
    designated.retain(|constraint| !constraint.is_empty());
    Ok(Cad { store, tree, variables: order, method, factors, constraints: designated })
}
