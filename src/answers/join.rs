//! Joining parts into one decomposition. `docs/internals/methods.md` has the argument.

use super::{Cad, Part, on_line};
use crate::budget::Budget;
use crate::cad::{Origins, Tree, Wall};
use crate::error::{Error, Result};
use crate::poly::{Id, Store};

/// The parts must have one ring, and may come in any order.
pub fn join(cads: &[&Cad], budget: &Budget) -> Result<Cad> {
    let (parts, store, origins) = (in_order(cads, budget)?, Store::default(), Origins::default());
    let (mut branches, mut constraints) = (Vec::<Tree>::new(), Vec::new());
    for &(cad, part) in &parts {
        let renamed = store.copy(&cad.polynomials(budget)?, &cad.store, budget)?;
        let rename = |id: Id| renamed[&id];
        for &(id, origin) in &cad.factors {
            origins.note(rename(id), origin.renamed(rename), &store);
        }
        // Those of all parts are the same.
        constraints = cad.constraints.iter().map(|ids| ids.iter().copied().map(rename).collect()).collect();
        let seam = branches.len();
        for cell in part.cells(&cad.tree) {
            let wall = cad.tree.wall(on_line(cell)).map(|wall| Wall { poly: rename(wall.poly), ..wall });
            branches.push(cad.tree.branch(cell, wall, &rename, budget)?);
        }
        if seam > 0 && part.is_seamless && branches[seam..seam + 2].iter().all(|own| own.is_like(&branches[seam - 1])) {
            branches.drain(seam..seam + 2);
        }
    }
    let Cad { variables, method, .. } = parts[0].0;
    let tree = Tree::of_branches(variables.len(), branches, budget)?;
    let factors = origins.sorted(variables.len(), &store);
    Ok(Cad { store, tree, variables: variables.clone(), method: *method, factors, constraints, part: None })
}

/// From the bottom up, if they are parts of one problem that cover the line once. Messages number them from 1.
fn in_order<'a>(cads: &[&'a Cad], budget: &Budget) -> Result<Vec<(&'a Cad, &'a Part)>> {
    let mut parts: Vec<(usize, &Cad, &Part)> = Vec::new();
    for (&cad, number) in cads.iter().zip(1..) {
        budget.spend(1000 + cad.variables.len())?;
        let part = cad.part.as_ref().ok_or_else(|| Error::input(format!("decomposition {number} is not a part")))?;
        parts.push((number, cad, part));
        let (_, first_cad, first_part) = parts[0];
        let differences = [
            (part.problem != first_part.problem, "problems"),
            (cad.variables != first_cad.variables, "variable orders"),
            (cad.method != first_cad.method, "methods"),
        ];
        if let Some((_, what)) = differences.into_iter().find(|(differs, _)| *differs) {
            return Err(Error::input(format!("parts 1 and {number} are of different {what}")));
        }
    }
    parts.sort_by_key(|(_, _, part)| &part.ends[0]);
    let gap = |from: &dyn std::fmt::Display, to: &dyn std::fmt::Display| {
        Err(Error::input(format!("the parts leave a gap from {from} to {to}")))
    };
    let (Some((.., lowest)), Some((.., highest))) = (parts.first(), parts.last()) else { return gap(&"-inf", &"inf") };
    if let Some(start) = &lowest.ends[0] {
        return gap(&"-inf", start);
    }
    for ((lower_number, _, lower), (upper_number, _, upper)) in parts.iter().zip(&parts[1..]) {
        match (&lower.ends[1], &upper.ends[0]) {
            (Some(end), Some(start)) if end == start => {}
            (Some(end), Some(start)) if end < start => return gap(end, start),
            _ => return Err(Error::input(format!("parts {lower_number} and {upper_number} overlap"))),
        }
    }
    if let Some(end) = &highest.ends[1] {
        return gap(end, &"inf");
    }
    Ok(parts.into_iter().map(|(_, cad, part)| (cad, part)).collect())
}
