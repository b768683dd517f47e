//! Connected components, for people and as JSON.

use std::io::Write;

use serde_json::Value;

use super::json::exact_point;
use crate::budget::Budget;
use crate::cad::{CellId, Walker};
use crate::error::Result;
use crate::query::{Cad, Partition, TrueCells, number_term};
use crate::real::{Number, Point};
use crate::syntax::{Syntax, Writer};

pub struct Shape<'a> {
    pub cad: &'a Cad,
    pub true_cells: &'a TrueCells,
    pub partition: &'a Partition,
    pub names: &'a [String],
}

struct Facts {
    dimension: usize,
    is_bounded: bool,
    /// By level.
    point: Vec<Number>,
    formula: String,
}

impl Shape<'_> {
    fn facts(&self, label: usize, walker: &mut Walker, budget: &Budget) -> Result<Facts> {
        let (cad, cell) = (self.cad, self.partition.components[label].widest);
        let exact = |point: &mut Point| (0..point.len()).map(|level| point.number(level, budget)).collect();
        Ok(Facts {
            dimension: cad.tree.cell_dimension(cell),
            is_bounded: self.partition.is_bounded(label, cad, self.true_cells, budget)?,
            point: walker.at(cell, &cad.tree, &cad.store, budget, exact)?,
            formula: Writer::new(self.names, Syntax::Infix)
                .formula(&self.partition.solved_form(label, cad, budget)?, budget)?,
        })
    }

    pub fn write_summary(&self, out: &mut dyn Write, budget: &Budget) -> Result<()> {
        let (writer, mut walker) = (Writer::new(self.names, Syntax::Infix), Walker::default());
        let variables: Vec<_> = self.cad.variables.iter().map(|&variable| writer.name(variable)).collect();
        writeln!(out, "Variables: {}\nComponents: {}", variables.join(" < "), self.partition.components.len())?;
        for label in 0..self.partition.components.len() {
            let Facts { dimension, is_bounded, point, formula } = self.facts(label, &mut walker, budget)?;
            let point = point.iter().map(|value| writer.term(&number_term(value, budget)?, budget));
            let (point, extent) =
                (point.collect::<Result<Vec<_>>>()?.join(", "), if is_bounded { "bounded" } else { "unbounded" });
            writeln!(out, "\nComponent {}, dimension {dimension}, {extent}, point ({point})\n  {formula}", label + 1)?;
        }
        Ok(())
    }

    pub fn write_json(&self, out: &mut dyn Write, budget: &Budget) -> Result<()> {
        let (tree, mut walker) = (&self.cad.tree, Walker::default());
        let names: Vec<&str> = self.cad.variables.iter().map(|&variable| self.names[variable].as_str()).collect();
        write!(out, r#"{{"format":1,"variables":{},"components":["#, Value::from(names.clone()))?;
        for (label, component) in self.partition.components.iter().enumerate() {
            let Facts { dimension, is_bounded, point, formula } = self.facts(label, &mut walker, budget)?;
            let point = exact_point(&names.iter().copied().zip(point).collect::<Vec<_>>(), budget)?;
            let (separator, formula) = (if label == 0 { "\n" } else { ",\n" }, Value::from(formula));
            write!(
                out,
                r#"{separator}{{"dimension":{dimension},"bounded":{is_bounded},"point":{point},"formula":{formula},"cells":["#
            )?;
            for (number, &position) in component.members.iter().enumerate() {
                budget.spend(200 * tree.dimension())?;
                let path = tree.path(self.true_cells.get(position as usize));
                let index: Value = path.into_iter().map(|cell: CellId| tree.index(cell)).collect();
                write!(out, "{}{index}", if number == 0 { "" } else { "," })?;
            }
            write!(out, "]}}")?;
        }
        Ok(writeln!(out, "\n]}}")?)
    }
}
