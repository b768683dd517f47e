//! Decompositions over intervals of the lowest variable.

use twox_hash::XxHash3_128;

use super::Request;
use super::decompose::in_one_order;
use crate::answers::{Cad, Part, on_line};
use crate::arith::{Rational, Sign};
use crate::budget::Budget;
use crate::cad::{Slice, Tree, Wall};
use crate::error::{Error, Result};
use crate::formula::{Connective, Gate, Goal};
use crate::poly::Sparse;
use crate::real::Number;

pub fn decompose_part(request: &Request, slice: &Slice, budget: &Budget) -> Result<Cad> {
    if let (Some(low), Some(high)) = (&slice.low, &slice.high)
        && low >= high
    {
        return Err(Error::input(format!("the interval from {low} to {high} is empty")));
    }
    let goal = Goal::new(request.formula, &request.precedence, budget)?;
    if goal.free.is_empty() {
        return Err(Error::input("a formula with no free variable has no parts"));
    }
    let problem = fingerprint(&goal, request, budget)?;
    if request.earlier.is_some_and(|earlier| earlier.part.as_ref().is_none_or(|part| part.problem != problem)) {
        return Err(Error::input("the decomposition to reuse is not a part of this problem"));
    }
    let (cad, cuts) = in_one_order(goal, request, Some(slice), budget)?;
    let derived = if cuts.is_empty() { Vec::new() } else { cad.store.derivations() };
    let ends: Vec<_> =
        [vec![slice.low.clone()], cuts.into_iter().map(Some).collect(), vec![slice.high.clone()]].concat();
    let (tree, is_seamless) = restricted(&cad, ends[0].as_ref(), ends[1].as_ref(), budget)?;
    Ok(Cad { tree, part: Some(Part { problem, ends, is_seamless, derived }), ..cad })
}

/// A hash of all that parts must agree on, but for their variables and method. It is the same on every platform.
fn fingerprint(goal: &Goal, request: &Request, budget: &Budget) -> Result<u128> {
    let mut bytes = Vec::new();
    let mut add = |numbers: &[usize]| {
        let with_length = std::iter::once(numbers.len()).chain(numbers.iter().copied());
        bytes.extend(with_length.flat_map(|number| (number as u32).to_le_bytes()));
        budget.spend(10 * numbers.len() + 10)
    };
    let circuit = &goal.circuit;
    add(&[circuit.polys.len(), request.declared.len(), circuit.root, request.lifts_false_cells.into()])?;
    add(&goal.roles().iter().map(|role| role.block.depth()).collect::<Vec<_>>())?;
    let polys = circuit.polys.iter().map(|poly| &**poly).chain(request.declared);
    for terms in polys.map(Sparse::terms) {
        add(&[terms.len()])?;
        for (monomial, coefficient) in terms {
            add(&monomial
                .iter()
                .flat_map(|&(variable, power)| [variable as usize, power as usize])
                .collect::<Vec<_>>())?;
            add(&coefficient.to_signed_bytes_le().into_iter().map(usize::from).collect::<Vec<_>>())?;
        }
    }
    for gate in &circuit.gates {
        match gate {
            Gate::Atom(poly, signs) => {
                let has = |sign: Sign| usize::from(signs.contains(sign));
                add(&[*poly, has(-1), has(0), has(1)])?;
            }
            Gate::Join(connective, operands) => {
                add(&[usize::from(*connective == Connective::And)])?;
                add(operands)?;
            }
        }
    }
    Ok(XxHash3_128::oneshot(&bytes))
}

/// The cells over an interval, with false outside it, and whether its lower end lies in a sector.
fn restricted(cad: &Cad, low: Option<&Rational>, high: Option<&Rational>, budget: &Budget) -> Result<(Tree, bool)> {
    let (tree, dimension) = (&cad.tree, cad.tree.dimension());
    let cell_of = |end: &Rational| Ok::<_, Error>(cad.locate(&[&Number::Rational(end.clone())], budget)?.number);
    let wall_at = |end: &Rational| Some(Wall { poly: cad.store.intern(Part::end_polynomial(end)), root: 1 });
    let copy = |cell: usize, wall: Option<Wall>| tree.branch(cell, wall, &|id| id, budget);
    let blank = |wall: Option<Wall>| Tree::false_branch(dimension, wall, budget);
    let first = low.map_or(Ok(0), cell_of)?;
    let last_sector = high.map_or(Ok(tree.count(1) - 1), cell_of)? / 2 * 2;
    let mut branches = Vec::new();
    if let Some(low) = low {
        branches.extend([blank(None)?, copy(first, wall_at(low))?]);
    }
    for cell in first.next_multiple_of(2)..=last_sector {
        branches.push(copy(cell, tree.wall(on_line(cell)))?);
    }
    if let Some(high) = high {
        branches.extend([blank(wall_at(high))?, blank(None)?]);
    }
    Ok((Tree::of_branches(dimension, branches, budget)?, first % 2 == 0))
}
