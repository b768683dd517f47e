//! A decomposition for people to read.

use std::io::Write;

use super::{Syntax, Writer};
use crate::budget::Budget;
use crate::cad::{Bounds, CellId, Origin, Walker, Wall};
use crate::error::Result;
use crate::poly::{Id, Sparse};
use crate::query::{Cad, Method};

/// A root of a linear polynomial is written as a quotient, and any other as `root(polynomial, number)`.
fn write_wall(cad: &Cad, wall: Wall, writer: &Writer, budget: &Budget) -> Result<String> {
    let [constant, slope] = cad.store.poly(wall.poly).coefficients() else {
        return Ok(format!("root({}, {})", writer.polynomial(&cad.polynomial(wall.poly)), wall.root));
    };
    let (above, below) =
        (Sparse::from_dense(constant, &cad.variables).negated(), Sparse::from_dense(slope, &cad.variables));
    let text = |poly: &Sparse, is_divisor: bool| match writer.polynomial(poly) {
        text if poly.terms().len() > 1 || (is_divisor && text.contains('*')) => format!("({text})"),
        text => text,
    };
    Ok(match above.divided(&below, budget) {
        Ok(value) => writer.polynomial(&value),
        Err(_) => format!("{}/{}", text(&above, false), text(&below, true)),
    })
}

/// Such as `-1 < x < 1, y = root(y^2 + x^2 - 1, 2)`.
pub fn write_bounds(cad: &Cad, cell: CellId, names: &[String], budget: &Budget) -> Result<String> {
    let writer = Writer::new(names, Syntax::Infix);
    let one = |cell: CellId| {
        let (name, wall) =
            (writer.name(cad.variables[cell.dimension - 1]), |wall| write_wall(cad, wall, &writer, budget));
        Ok(match cad.tree.bounds(cell) {
            Bounds::Section(section) => format!("{name} = {}", wall(section)?),
            Bounds::Sector(Some(low), Some(high)) => format!("{} < {name} < {}", wall(low)?, wall(high)?),
            Bounds::Sector(Some(low), None) => format!("{name} > {}", wall(low)?),
            Bounds::Sector(None, Some(high)) => format!("{name} < {}", wall(high)?),
            Bounds::Sector(None, None) => format!("any {name}"),
        })
    };
    Ok(cad.tree.path(cell).into_iter().map(one).collect::<Result<Vec<_>>>()?.join(", "))
}

pub fn write_summary(
    cad: &Cad,
    names: &[String],
    with_factors: bool,
    out: &mut dyn Write,
    budget: &Budget,
) -> Result<()> {
    let (tree, writer) = (&cad.tree, Writer::new(names, Syntax::Infix));
    let text = |id: Id| writer.polynomial(&cad.polynomial(id));
    let method = match cad.method {
        Method::Ec => "ec (truth-invariant, Algorithm 1)",
        Method::Sign => "sign (sign-invariant, Lazard's method)",
        Method::Local | Method::Auto => "local (truth-invariant, local projection)",
    };
    writeln!(out, "Method: {method}")?;
    writeln!(
        out,
        "Variables: {}",
        cad.variables.iter().map(|&variable| writer.name(variable)).collect::<Vec<_>>().join(" < ")
    )?;
    for constraint in &cad.constraints {
        let factors: Vec<String> = constraint
            .iter()
            .map(|&id| if constraint.len() > 1 { format!("({})", text(id)) } else { text(id) })
            .collect();
        writeln!(out, "Constraint: {} = 0", factors.join("*"))?;
    }
    for &(id, origin) in cad.factors.iter().rev().filter(|_| with_factors) {
        budget.spend(1000 * cad.store.poly(id).term_count())?;
        let origin = match origin {
            Origin::Input => "the input".into(),
            Origin::Elimination => "eliminating a quantified variable".into(),
            Origin::Coefficient(of) => format!("a coefficient of {}", text(of)),
            Origin::Derivative(of) => format!("a derivative of {}", text(of)),
            Origin::Discriminant(of) => format!("the discriminant of {}", text(of)),
            Origin::Resultant(a, b) => format!("the resultant of {} and {}", text(a), text(b)),
        };
        writeln!(out, "Factor in {}: {}, from {origin}", writer.name(cad.variables[cad.store.level(id)]), text(id))?;
    }
    let counts: Vec<String> = (1..=tree.dimension()).map(|dimension| tree.count(dimension).to_string()).collect();
    writeln!(out, "Cells by level: {}", counts.join(" "))?;
    let solutions = match cad.solution_dimension() {
        None => "no solutions".into(),
        Some(0) => "the solutions are isolated points".into(),
        Some(dimension) => format!("the solution set has dimension {dimension}"),
    };
    writeln!(out, "True cells: {} of {}; {solutions}", tree.true_cells().count(), tree.count(tree.dimension()))?;
    let mut walker = Walker::default();
    for cell in tree.true_cells().filter(|cell| cell.dimension > 0) {
        let index: Vec<String> = tree.path(cell).into_iter().map(|cell| tree.index(cell).to_string()).collect();
        let bounds = write_bounds(cad, cell, names, budget)?;
        budget.spend(50 * bounds.len())?;
        let sample = walker.at(cell, tree, &cad.store, budget, |point| {
            let coordinate = |level| match point.rational(level, budget)? {
                Some(value) => Ok(value.to_string()),
                None => Ok(format!("~{}", significant(point.rounded(level, budget)?.to_f64()))),
            };
            (0..cell.dimension).map(coordinate).collect::<Result<Vec<_>>>()
        })?;
        writeln!(
            out,
            "\nCell ({}), dimension {}, sample ({})\n  {bounds}",
            index.join(", "),
            tree.cell_dimension(cell),
            sample.join(", ")
        )?;
    }
    Ok(())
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
