//! Results as JSON. A decomposition is written cell by cell.

use std::collections::hash_map::Entry;
use std::fmt::Write as _;
use std::io::Write;

use rustc_hash::FxHashMap;
use serde_json::Value;

use crate::arith::{Dyadic, Rational};
use crate::budget::Budget;
use crate::cad::{Bounds, CellId, Walker, Wall};
use crate::error::Result;
use crate::poly::{Id, Poly, Sparse};
use crate::query::{Cad, number_term};
use crate::real::{Number, Point};
use crate::syntax::{Syntax, Writer};

/// Significant bits of the ends of a sample's interval.
const INTERVAL_BITS: i64 = 24;

/// What a cell adds to the entries of every cell above it.
struct Level {
    cell: CellId,
    index: String,
    bounds: String,
    sample: String,
}

/// Writes bounds, and keeps the text of each polynomial, since most bound many cells.
struct BoundsWriter<'a> {
    cad: &'a Cad,
    writer: Writer<'a>,
    texts: FxHashMap<Id, Value>,
}

impl BoundsWriter<'_> {
    fn bounds(&mut self, cell: CellId, budget: &Budget) -> Result<String> {
        Ok(match self.cad.tree.bounds(cell) {
            Bounds::Section(section) => format!(r#"{{"equals":{}}}"#, self.wall(Some(section), budget)?),
            Bounds::Sector(low, high) => {
                format!(r#"{{"above":{},"below":{}}}"#, self.wall(low, budget)?, self.wall(high, budget)?)
            }
        })
    }

    fn wall(&mut self, wall: Option<Wall>, budget: &Budget) -> Result<String> {
        let Some(Wall { poly, root }) = wall else { return Ok("null".into()) };
        let text = match self.texts.entry(poly) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(slot) => {
                slot.insert(self.writer.checked_polynomial(&self.cad.polynomial(poly, budget)?, budget)?.into())
            }
        };
        Ok(format!(r#"{{"polynomial":{text},"root":{root}}}"#))
    }
}

/// The cells are of the whole space, and come in order.
pub fn write_json(
    cad: &Cad,
    cells: &mut dyn Iterator<Item = CellId>,
    names: &[String],
    out: &mut dyn Write,
    budget: &Budget,
) -> Result<()> {
    let tree = &cad.tree;
    let variables: Value = cad.variables.iter().map(|&variable| names[variable].as_str()).collect();
    let counts: Value = (1..=tree.dimension()).map(|dimension| tree.count(dimension)).collect();
    let method = format!("{:?}", cad.method).to_lowercase();
    write!(out, r#"{{"format":1,"variables":{variables},"method":"{method}","counts":{counts},"#)?;
    if let Some(part) = &cad.part {
        let interval = |ends: [Option<&Rational>; 2]| Value::from_iter(ends.map(|end| end.map(Rational::to_string)));
        let intervals: Vec<Value> = part.intervals().map(interval).collect();
        write!(out, r#""interval":{},"rest":{},"#, intervals[0], Value::from(&intervals[1..]))?;
    }
    write!(out, r#""cells":["#)?;
    let mut bounds_writer =
        BoundsWriter { cad, writer: Writer::new(names, Syntax::Infix), texts: FxHashMap::default() };
    let (mut walker, mut levels, mut line) = (Walker::default(), Vec::<Level>::new(), String::new());
    for (position, cell) in cells.enumerate() {
        let path = tree.path(cell);
        let shared = levels.iter().zip(&path).take_while(|(level, cell)| level.cell == **cell).count();
        levels.truncate(shared);
        walker.at(cell, tree, &cad.store, budget, |point| {
            for (level, &cell) in path.iter().enumerate().skip(shared) {
                let (index, bounds) = (tree.index(cell).to_string(), bounds_writer.bounds(cell, budget)?);
                levels.push(Level { cell, index, bounds, sample: sample(point, level, budget)? });
            }
            Ok(())
        })?;
        let list = |field: fn(&Level) -> &str| levels.iter().map(field).collect::<Vec<_>>().join(",");
        let index = list(|level| &level.index);
        let bounds = list(|level| &level.bounds);
        let sample = list(|level| &level.sample);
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
    let rational = point.rational(level, budget)?;
    let rounded = point.rounded(level, budget)?;
    // Only zero rounds to zero, and it has no leading bits for an interval.
    let rational = rational.or_else(|| (rounded.sign() == 0).then(|| Rational::from(&rounded)));
    let approx = Value::from(rounded.to_f64().clamp(f64::MIN, f64::MAX));
    if let Some(value) = rational {
        return Ok(format!(r#"{{"rational":"{value}","approx":{approx}}}"#));
    }
    let (error, unit) = (Dyadic::new(1, rounded.magnitude() - 53), rounded.magnitude() - INTERVAL_BITS);
    let low = Rational::from(&(&rounded - &error).floor(unit));
    let high = Rational::from(&(&rounded + &error).ceil(unit));
    Ok(format!(r#"{{"interval":["{low}","{high}"],"approx":{approx}}}"#))
}

/// `point` has a name and a value for each variable.
pub fn write_optimum_json(
    status: &str,
    value: Option<&Number>,
    point: Option<&[(&str, Number)]>,
    budget: &Budget,
) -> Result<String> {
    let mut text = format!(r#"{{"status":"{status}""#);
    if let Some(value) = value {
        let _ = write!(text, r#","value":{}"#, exact_number(value, budget)?);
    }
    if let Some(point) = point {
        let _ = write!(text, r#","point":{}"#, exact_point(point, budget)?);
    }
    Ok(text + "}")
}

pub(super) fn exact_point(point: &[(&str, Number)], budget: &Budget) -> Result<String> {
    let entry = |(name, value): &(&str, Number)| Ok(format!("{}:{}", Value::from(*name), exact_number(value, budget)?));
    Ok(format!("{{{}}}", point.iter().map(entry).collect::<Result<Vec<_>>>()?.join(",")))
}

fn exact_number(number: &Number, budget: &Budget) -> Result<String> {
    let names = ["x".into()];
    let writer = Writer::new(&names, Syntax::Infix);
    let exact = match number {
        Number::Rational(value) => format!(r#""rational":"{value}""#),
        Number::Irrational(minimal, _) => {
            let poly = Sparse::from_dense(&Poly::univariate(0, minimal.iter().cloned()), &[0], budget)?;
            let (poly, (low, high)) =
                (writer.checked_polynomial(&poly, budget)?, number.interval(INTERVAL_BITS as u64, budget)?);
            format!(r#""polynomial":"{poly}","root":{},"interval":["{low}","{high}"]"#, number.root_index(budget)?)
        }
    };
    let (text, approx) = (writer.term(&number_term(number, budget)?, budget)?, number.to_f64(budget)?);
    Ok(format!(r#"{{{exact},"text":"{text}","approx":{}}}"#, Value::from(approx.clamp(f64::MIN, f64::MAX))))
}
