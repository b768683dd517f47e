//! What the tests of formulas and decompositions share. Variables are `a < b < c < d < e`.

use num_bigint::BigInt;

use crate::api::{Decomposition, Formula, Options};
use crate::arith::{Random, Rational};
use crate::budget::Budget;
use crate::cad::local::Question;
use crate::cad::{Bounds, CellId, Matrix, Origins, Wall};
use crate::formula::{Expr, Goal, Quantifier};
use crate::poly::{Id, Poly, Sparse, Store};
use crate::query::{Cad, Method};
use crate::real::{Coordinate, Number, Point, Stack};
use crate::syntax::{self, Syntax, Writer};

pub const NAMES: [&str; 5] = ["a", "b", "c", "d", "e"];
const LEVELS: [usize; 5] = [0, 1, 2, 3, 4];

pub fn ordered(variables: usize) -> Options {
    Options::default().order(NAMES[..variables].iter().map(|&name| vec![name.into()]).collect()).clone()
}

pub fn sparse(text: &str) -> Sparse {
    syntax::read_polynomial(text, &NAMES.map(String::from), true, &Budget::unlimited()).unwrap()
}

pub fn written(poly: &Sparse) -> String {
    Writer::new(&NAMES.map(String::from), Syntax::Infix).polynomial(poly)
}

pub fn compile(text: &str) -> Goal {
    let formula = Formula::parse(text, &ordered(NAMES.len())).unwrap();
    Goal::new(&formula.expr, &[0; NAMES.len()], &Budget::unlimited()).unwrap()
}

pub fn integer(value: i32) -> Rational {
    Rational::from(BigInt::from(value))
}

/// Makes stored polynomials, points and matrices from text.
pub struct Space {
    pub store: Store,
    pub origins: Origins,
    pub budget: Budget,
}

impl Space {
    pub fn new() -> Self {
        Self { store: Store::default(), origins: Origins::default(), budget: Budget::unlimited() }
    }

    pub fn factors(&self, text: &str) -> Vec<Id> {
        let poly = sparse(text).to_dense(&LEVELS, &self.budget).unwrap();
        self.store.factor(&poly, &self.budget).unwrap().ids().collect()
    }

    pub fn id(&self, irreducible: &str) -> Id {
        let [id] = self.factors(irreducible)[..] else { panic!("{irreducible} is not irreducible") };
        id
    }

    pub fn point(&self, values: &[i32]) -> Point<'_> {
        let coordinates: Vec<_> = values.iter().map(|&value| Coordinate::rational(integer(value))).collect();
        Point::from_coordinates(&self.store, &coordinates)
    }

    pub fn matrix(&self, text: &str) -> Matrix<'_> {
        Matrix::new(&compile(text).circuit, &LEVELS, &self.store, &self.budget).unwrap()
    }

    pub fn truth(&self, matrix: &Matrix, values: &[i32]) -> Option<bool> {
        matrix.truth(&mut self.point(values), &mut Default::default(), &self.budget).unwrap()
    }

    /// Asserts that the polynomials, as a set, are the factors of `product`.
    #[track_caller]
    pub fn assert_factors(&self, ids: impl IntoIterator<Item = Id>, product: &str) {
        let texts = |mut ids: Vec<Id>| -> Vec<String> {
            self.store.sort(&mut ids);
            ids.iter().map(|&id| written(&Sparse::from_held(self.store.poly(id), &LEVELS))).collect()
        };
        assert_eq!(texts(ids.into_iter().collect()), texts(self.factors(product)));
    }
}

/// The line over a point of a cell, cut by the walls of that cell's stack and by other polynomials.
pub struct Line {
    stack: Stack,
    /// The lowest cell of the decomposition's stack.
    lowest: CellId,
    /// The parts of the line that are walls. Parts are numbered from 0, so roots are odd.
    pub wall_parts: Vec<usize>,
}

impl Line {
    /// Asserts that the whole stack exists over the point, in order.
    pub fn new(cad: &Cad, base: CellId, mut polys: Vec<Id>, point: &mut Point) -> Self {
        let (children, dimension) = (cad.tree.children(base), base.dimension + 1);
        let mut walls = Vec::new();
        for number in children.clone() {
            if let Bounds::Section(wall) = cad.tree.bounds(CellId { dimension, number }) {
                walls.push(wall);
                polys.push(wall.poly);
            }
        }
        cad.store.sort(&mut polys);
        let mut stack = Stack::default();
        stack.insert(&polys, point, &Budget::unlimited()).unwrap();
        let part_of = |wall: &Wall| {
            let position = stack.sections.iter().position(|at| at.members.iter().any(|&root| *wall == root.into()));
            2 * position.expect("a wall has no root here") + 1
        };
        let wall_parts: Vec<usize> = walls.iter().map(part_of).collect();
        assert!(wall_parts.is_sorted_by(|a, b| a < b), "walls meet or cross");
        Self { stack, lowest: CellId { dimension, number: children.start }, wall_parts }
    }

    pub fn parts(&self) -> usize {
        2 * self.stack.sections.len() + 1
    }

    /// Extends the point into a part, and tells the cell that it is then in.
    pub fn enter(&mut self, part: usize, point: &mut Point) -> CellId {
        let position = part / 2;
        let coordinate = if part % 2 == 1 {
            self.stack.sections[position].at.clone()
        } else {
            let high = Some(position).filter(|&next| next < self.stack.sections.len());
            self.stack.sample(position.checked_sub(1), high, point, &Budget::unlimited()).unwrap()
        };
        point.push(coordinate);
        let passed = self.wall_parts.partition_point(|&wall| wall < part);
        let reached = self.wall_parts.partition_point(|&wall| wall <= part);
        CellId { number: self.lowest.number + passed + reached, ..self.lowest }
    }
}

pub fn decompose(text: &str, options: &Options) -> Decomposition {
    Formula::parse(text, options).unwrap().decompose(options).unwrap()
}

pub fn cell_at(cad: &Cad, values: &[i32]) -> CellId {
    let numbers: Vec<Number> = values.iter().map(|&value| Number::Rational(integer(value))).collect();
    cad.locate(&numbers.iter().collect::<Vec<_>>(), &Budget::unlimited()).unwrap()
}

/// Asserts that every stack is valid, and every cell has the truth of a formula without quantifiers. It looks at all
/// points whose coordinates are walls, roots of the formula's factors, integers from -2 to 2, or between those, and so
/// relies on no projection.
pub fn assert_describes(cad: &Cad, text: &str) {
    let budget = Budget::unlimited();
    let matrix = Matrix::new(&compile(text).circuit, &cad.variables, &cad.store, &budget).unwrap();
    let mut polys = matrix.factors(&Origins::default());
    for level in 0..cad.variables.len() {
        // x (x^2 - 1) (x^2 - 4)
        let small_integers = Poly::univariate(level, [0, 4, 0, -5, 0, 1].map(Into::into));
        polys.extend(cad.store.factor(&small_integers, &budget).unwrap().ids());
    }
    assert_above(CellId::default(), &mut Point::new(&cad.store).ignoring_systems(), cad, &matrix, &polys);
}

fn assert_above(cell: CellId, point: &mut Point, cad: &Cad, matrix: &Matrix, polys: &[Id]) {
    if cell.dimension == cad.variables.len() {
        let truth = matrix.truth(point, &mut Default::default(), &Budget::unlimited()).unwrap();
        return assert_eq!(cad.tree.truth(cell), truth, "the truth is wrong in part of {cell:?}");
    }
    let own = polys.iter().copied().filter(|&id| cad.store.level(id) == cell.dimension).collect();
    let mut line = Line::new(cad, cell, own, point);
    for part in 0..line.parts() {
        assert_above(line.enter(part, point), point, cad, matrix, polys);
        point.pop();
    }
}

/// Decomposes a formula without quantifiers, and checks the result.
pub fn assert_sound(method: Method, variables: usize, text: &str) {
    assert_describes(&decompose(text, ordered(variables).method(method)).cad, text);
}

/// Over `a = b = 0` this is `(d - 1)^2 (d + 1 - c) >= 0`. The discriminant is nullified there, and only a jump in its
/// order, or its valuation, shows that two roots cross at `c = 2`.
pub const HIDDEN_CROSSING: &str = "a^2 + b d - c d^2 + 2 c d - c + d^3 - d^2 - d + 1 >= 0 and a = 0 and b = 0";

pub fn pick<'a>(random: &mut Random, items: &[&'a str]) -> &'a str {
    items[random.below(items.len() as u64) as usize]
}

pub fn parse(text: &str) -> Expr {
    Formula::parse(text, &ordered(NAMES.len())).unwrap().expr
}

/// By the local method alone, in the order of the names.
pub fn is_satisfiable(expr: &Expr) -> bool {
    let (budget, store) = (Budget::unlimited(), Store::default());
    let goal = Goal::new(expr, &[0; NAMES.len()], &budget).unwrap();
    let mut order = goal.circuit.variables();
    order.sort_by_key(|&variable| goal.block(variable));
    let quantifiers = order.iter().map(|&variable| goal.quantifier(variable).or(Some(Quantifier::Exists))).collect();
    let matrix = Matrix::new(&goal.circuit, &order, &store, &budget).unwrap();
    let finding = Question::new(matrix, quantifiers, Point::new(&store)).answer(0, &Origins::default(), &budget);
    finding.unwrap().outcome.constant() == Some(true)
}

pub fn are_equivalent(a: &Expr, b: &Expr) -> bool {
    !is_satisfiable(&a.iff(b).unwrap().negation().unwrap())
}

/// The goal as a formula again, in the variables that its own stand for. None of those may be both free and bound.
pub fn formula_of(goal: &Goal) -> Expr {
    let (mut bound, mut formula) = (goal.bound(), goal.circuit.to_expr().unwrap());
    bound.sort_by_key(|&variable| goal.block(variable));
    for &variable in bound.iter().rev() {
        formula = formula.quantified(goal.quantifier(variable).unwrap(), vec![variable]).unwrap();
    }
    formula.renamed(&|variable| Ok(goal.roles()[variable].source), &Budget::unlimited()).unwrap()
}

/// Runs a job that must end within some counted work.
pub fn within<T>(fuel: u64, job: impl FnOnce(&Budget) -> crate::error::Result<T>) -> T {
    let budget = Budget::unlimited();
    budget.attempt(fuel, || job(&budget)).unwrap().expect("out of fuel")
}
