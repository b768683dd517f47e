//! A decomposition for people to read.

use std::io::Write;

use crate::budget::Budget;
use crate::cad::{CellId, Origin, Walker};
use crate::error::Result;
use crate::poly::Id;
use crate::query::{Cad, CellConditions, Method, Part, TrueCells};
use crate::real::Point;
use crate::syntax::{Syntax, Writer};

fn write_polynomial(cad: &Cad, id: Id, writer: &Writer, budget: &Budget) -> Result<String> {
    writer.checked_polynomial(&cad.polynomial(id, budget)?, budget)
}

/// Such as `-1 < x < 1, y = sqrt(1 - x^2)`. It reads back as the cell.
pub fn write_bounds(
    conditions: &mut CellConditions,
    cell: CellId,
    names: &[String],
    budget: &Budget,
) -> Result<String> {
    let writer = Writer::new(names, Syntax::Infix);
    let levels = conditions.of(cell, budget)?.into_iter().map(|bounds| writer.formula(&bounds, budget));
    let text = levels.collect::<Result<Vec<_>>>()?.join(", ");
    Ok(if text.is_empty() { "true".into() } else { text })
}

pub fn write_summary(
    cad: &Cad,
    true_cells: &TrueCells,
    names: &[String],
    with_factors: bool,
    out: &mut dyn Write,
    budget: &Budget,
) -> Result<()> {
    let (tree, writer) = (&cad.tree, Writer::new(names, Syntax::Infix));
    let method = match cad.method {
        Method::Ec => "ec (truth-invariant, Algorithm 1)",
        Method::Sign => "sign (sign-invariant, Lazard's method)",
        Method::Local | Method::Auto => "local (truth-invariant, local projection)",
    };
    writeln!(out, "Method: {method}")?;
    let variables: Vec<_> = cad.variables.iter().map(|&variable| writer.name(variable)).collect();
    writeln!(out, "Variables: {}", variables.join(" < "))?;
    for (number, [low, high]) in cad.part.iter().flat_map(Part::intervals).enumerate() {
        let low = low.map_or("-inf <".into(), |low| format!("{low} <="));
        let high = high.map_or("inf".into(), ToString::to_string);
        writeln!(out, "{}: {low} {} < {high}", if number == 0 { "Part" } else { "Left undone" }, variables[0])?;
    }
    for constraint in &cad.constraints {
        let factors = constraint.iter().map(|&id| write_polynomial(cad, id, &writer, budget));
        match &factors.collect::<Result<Vec<_>>>()?[..] {
            [only] => writeln!(out, "Constraint: {only} = 0")?,
            factors => writeln!(out, "Constraint: ({}) = 0", factors.join(")*("))?,
        }
    }
    if with_factors {
        write_factors(cad, &writer, out, budget)?;
    }
    let counts: Vec<String> = (1..=tree.dimension()).map(|dimension| tree.count(dimension).to_string()).collect();
    writeln!(out, "Cells by level: {}", counts.join(" "))?;
    let solutions = match true_cells.dimension {
        None => "no solutions".into(),
        Some(0) => "the solutions are isolated points".into(),
        Some(dimension) => format!("the solution set has dimension {dimension}"),
    };
    writeln!(out, "True cells: {} of {}; {solutions}", true_cells.count, tree.count(tree.dimension()))?;
    let (mut walker, store) = (Walker::default(), cad.store.layer());
    let mut conditions = CellConditions::new(cad, &store);
    for cell in true_cells.iter().filter(|cell| cell.dimension > 0) {
        let index: Vec<String> = tree.path(cell).into_iter().map(|cell| tree.index(cell).to_string()).collect();
        let bounds = write_bounds(&mut conditions, cell, names, budget)?;
        budget.spend(50 * bounds.len())?;
        let sample = walker.at(cell, tree, &cad.store, budget, |point| write_sample(point, budget))?;
        let dimension = tree.cell_dimension(cell);
        writeln!(out, "\nCell ({}), dimension {dimension}, sample ({sample})\n  {bounds}", index.join(", "))?;
    }
    Ok(())
}

fn write_factors(cad: &Cad, writer: &Writer, out: &mut dyn Write, budget: &Budget) -> Result<()> {
    let text = |id: Id| write_polynomial(cad, id, writer, budget);
    for &(id, origin) in cad.factors.iter().rev() {
        let origin = match origin {
            Origin::Input => "the input".into(),
            Origin::Elimination => "eliminating a quantified variable".into(),
            Origin::Ideal => "solving equations together".into(),
            Origin::Coefficient(of) => format!("a coefficient of {}", text(of)?),
            Origin::Derivative(of) => format!("a derivative of {}", text(of)?),
            Origin::Discriminant(of) => format!("the discriminant of {}", text(of)?),
            Origin::Resultant(a, b) => format!("the resultant of {} and {}", text(a)?, text(b)?),
        };
        let main_variable = writer.name(cad.variables[cad.store.level(id)]);
        writeln!(out, "Factor in {main_variable}: {}, from {origin}", text(id)?)?;
    }
    Ok(())
}

fn write_sample(point: &mut Point, budget: &Budget) -> Result<String> {
    let mut coordinates = Vec::new();
    for level in 0..point.len() {
        coordinates.push(match point.rational(level, budget)? {
            Some(value) => value.to_string(),
            None => format!("~{}", significant(point.rounded(level, budget)?.to_f64())),
        });
    }
    Ok(coordinates.join(", "))
}

/// Six significant digits.
pub(super) fn significant(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e7).contains(&rounded.abs()) {
        (rounded + 0.0).to_string()
    } else {
        format!("{rounded:e}")
    }
}
