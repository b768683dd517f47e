//! A decomposition as JSON, written cell by cell.

use std::fmt::Write as _;
use std::io::Write;

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::{Syntax, Writer};
use crate::arith::{Dyadic, Rational};
use crate::budget::Budget;
use crate::cad::{Bounds, CellId, Walker, Wall};
use crate::error::Result;
use crate::poly::Id;
use crate::query::Cad;
use crate::real::Point;

/// Significant bits of the ends of a sample's interval.
const INTERVAL_BITS: i64 = 24;

/// What a cell adds to the entries of every cell above it.
struct Level {
    cell: CellId,
    index: String,
    bounds: String,
    sample: String,
}

pub fn write_json(cad: &Cad, names: &[String], only_true: bool, out: &mut dyn Write, budget: &Budget) -> Result<()> {
    let (tree, writer) = (&cad.tree, Writer::new(names, Syntax::Infix));
    let variables: Value = cad.variables.iter().map(|&variable| names[variable].as_str()).collect();
    let counts: Value = (1..=tree.dimension()).map(|dimension| tree.count(dimension)).collect();
    let method = format!("{:?}", cad.method).to_lowercase();
    write!(out, r#"{{"format":1,"variables":{variables},"method":"{method}","counts":{counts},"cells":["#)?;
    let mut texts: FxHashMap<Id, Value> = FxHashMap::default();
    let mut wall = |wall: Option<Wall>| {
        let Some(Wall { poly, root }) = wall else { return "null".into() };
        let text = texts.entry(poly).or_insert_with(|| writer.polynomial(&cad.polynomial(poly)).into());
        format!(r#"{{"polynomial":{text},"root":{root}}}"#)
    };
    let (mut walker, mut levels, mut line) = (Walker::default(), Vec::<Level>::new(), String::new());
    for (position, cell) in tree.cells().filter(|&cell| !only_true || tree.truth(cell) == Some(true)).enumerate() {
        let path = tree.path(cell);
        levels.truncate(levels.iter().zip(&path).take_while(|(level, cell)| level.cell == **cell).count());
        walker.at(cell, tree, &cad.store, budget, |point| {
            for (level, &cell) in path.iter().enumerate().skip(levels.len()) {
                let bounds = match tree.bounds(cell) {
                    Bounds::Section(section) => format!(r#"{{"equals":{}}}"#, wall(Some(section))),
                    Bounds::Sector(low, high) => format!(r#"{{"above":{},"below":{}}}"#, wall(low), wall(high)),
                };
                levels.push(Level {
                    cell,
                    index: tree.index(cell).to_string(),
                    bounds,
                    sample: sample(point, level, budget)?,
                });
            }
            Ok(())
        })?;
        let list = |field: fn(&Level) -> &str| levels.iter().map(field).collect::<Vec<_>>().join(",");
        let (index, bounds, sample) =
            (list(|level| &level.index), list(|level| &level.bounds), list(|level| &level.sample));
        let (dimension, truth) = (tree.cell_dimension(cell), tree.truth(cell) == Some(true));
        line.clear();
        line += if position == 0 { "\n" } else { ",\n" };
        let _ = write!(
            line,
            r#"{{"index":[{index}],"dimension":{dimension},"truth":{truth},"bounds":[{bounds}],"sample":[{sample}]}}"#
        );
        budget.spend(line.len())?;
        out.write_all(line.as_bytes())?;
    }
    Ok(out.write_all(b"\n]}\n")?)
}

fn sample(point: &mut Point, level: usize, budget: &Budget) -> Result<String> {
    let rounded = point.rounded(level, budget)?;
    let approx = Value::from(rounded.to_f64().clamp(f64::MIN, f64::MAX));
    if let Some(value) = point.rational(level, budget)? {
        return Ok(format!(r#"{{"rational":"{value}","approx":{approx}}}"#));
    }
    let (error, unit) = (Dyadic::new(1, rounded.magnitude() - 53), rounded.magnitude() - INTERVAL_BITS);
    let (low, high) =
        (Rational::from(&(&rounded - &error).floor(unit)), Rational::from(&(&rounded + &error).ceil(unit)));
    Ok(format!(r#"{{"interval":["{low}","{high}"],"approx":{approx}}}"#))
}
