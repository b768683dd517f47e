//! An SVG picture of a decomposition of the line or the plane. Doubles only place the ink; the cells are exact.

use std::fmt::Write as _;
use std::io::Write;

use super::summary::{significant, write_bounds};
use crate::arith::{Dyadic, Rational};
use crate::budget::Budget;
use crate::cad::{Bounds, CellId, Walker};
use crate::error::{Error, Result};
use crate::poly::Store;
use crate::query::{Cad, CellConditions, Partition};
use crate::real::{Coordinate, Point};

/// The ranges of the first and the second variable.
pub type Window = [(f64, f64); 2];

const SIZE: f64 = 560.0;
const MARGIN: f64 = 56.0;
const STYLE: &str = "text{font:13px sans-serif;fill:#222}.name{font-style:italic;font-size:16px}\
.frame{fill:none;stroke:#222}.axis{stroke:#ccc}.region{fill:#a9cdf0;stroke:#a9cdf0;stroke-width:.6}\
.curve{fill:none;stroke-linejoin:round}.curve.true{stroke:#0b4f9e;stroke-width:2.6}\
.cut.true{stroke:#0b4f9e;stroke-width:1.2}.cut.false{stroke:#aaa;stroke-dasharray:2 3}\
.curve.false{stroke:#555;stroke-dasharray:4 3}.point.true{fill:#0b4f9e}.point.false{fill:#fff;stroke:#777}";

struct Plot<'a> {
    cad: &'a Cad,
    /// If components get their own colours.
    partition: Option<&'a Partition>,
    /// A layer over the decomposition's own.
    store: &'a Store,
    conditions: CellConditions<'a>,
    names: &'a [String],
    window: Window,
    height: f64,
    /// Regions, curves and points, in the order of drawing.
    layers: [String; 3],
    budget: &'a Budget,
}

pub fn write_svg(
    cad: &Cad,
    partition: Option<&Partition>,
    names: &[String],
    window: Option<Window>,
    out: &mut dyn Write,
    budget: &Budget,
) -> Result<()> {
    let dimension = cad.tree.dimension();
    if !(1..=2).contains(&dimension) {
        return Err(Error::input(format!("a plot needs one or two free variables, and there are {dimension}")));
    }
    if window.iter().flatten().any(|&(low, high)| !(low < high && (high - low).is_normal())) {
        return Err(Error::input("each range of the window must be finite, with its lower end first"));
    }
    let columns = columns(cad, budget)?;
    let window = window.unwrap_or_else(|| fitting_window(&columns));
    let height = if dimension == 1 { 60.0 } else { SIZE };
    let store = cad.store.layer();
    let mut plot = Plot {
        cad,
        partition,
        store: &store,
        conditions: CellConditions::new(cad, &store),
        names,
        window: [window[0], if dimension == 1 { (-1.0, 1.0) } else { window[1] }],
        height,
        layers: Default::default(),
        budget,
    };
    (0..columns.len()).try_for_each(|number| plot.draw_column(number, &columns))?;
    let (width, full_height) = (SIZE + 2.0 * MARGIN, height + 2.0 * MARGIN);
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{full_height}" viewBox="-{MARGIN} -{MARGIN} {width} {full_height}">"#
    )?;
    writeln!(
        out,
        r##"<style>{STYLE}</style><rect x="-{MARGIN}" y="-{MARGIN}" width="{width}" height="{full_height}" fill="#fff"/>"##
    )?;
    let [regions, curves, points] = &plot.layers;
    writeln!(out, r#"<svg width="{SIZE}" height="{height}">{regions}{}{curves}{points}</svg>"#, plot.axes())?;
    Ok(writeln!(out, "{}</svg>", plot.frame())?)
}

/// For each cell of the line: its sample, and the heights of the sections over it.
fn columns(cad: &Cad, budget: &Budget) -> Result<Vec<(f64, Vec<f64>)>> {
    let mut walker = Walker::default();
    let mut value = |cell: CellId| {
        walker.at(cell, &cad.tree, &cad.store, budget, |point| {
            Ok(point.rounded(cell.dimension - 1, budget)?.to_f64().clamp(-1e150, 1e150))
        })
    };
    let column = |number| {
        let base = CellId { dimension: 1, number };
        let (x, sections) = (value(base)?, cad.tree.children(base).skip(1).step_by(2));
        Ok((x, sections.map(|number| value(CellId { dimension: 2, number })).collect::<Result<_>>()?))
    };
    (0..cad.tree.count(1)).map(column).collect()
}

/// Holds every critical point with room around it, at one scale for both axes if the shapes allow.
fn fitting_window(columns: &[(f64, Vec<f64>)]) -> Window {
    let inner = if columns.len() > 3 { &columns[1..columns.len() - 1] } else { columns };
    let range = |values: Vec<f64>| {
        let (low, high) =
            values.iter().fold((f64::MAX, f64::MIN), |(low, high), &value| (low.min(value), high.max(value)));
        let middle = if low <= high { 0.5 * (low + high) } else { 0.0 };
        (middle, if high - low > 1e-9 * middle.abs() { 0.7 * (high - low) } else { (0.1 * middle.abs()).max(2.0) })
    };
    let mut ranges = [
        range(columns.iter().skip(1).step_by(2).map(|column| column.0).collect()),
        range(inner.iter().flat_map(|column| column.1.clone()).collect()),
    ];
    let larger = ranges[0].1.max(ranges[1].1);
    if larger < 5.0 * ranges[0].1.min(ranges[1].1) && inner.iter().any(|column| !column.1.is_empty()) {
        ranges.iter_mut().for_each(|range| range.1 = larger);
    }
    ranges.map(|(middle, reach)| (middle - reach, middle + reach))
}

/// The style of a component's cell. Steps of the golden angle keep the hues of any few components apart.
fn colour(label: usize, dimension: usize) -> String {
    let hue = (210.0 + 137.5 * label as f64) % 360.0;
    let (light, dark) = (rgb(hue, 0.8, 0.14), rgb(hue, 0.36, 0.29));
    match dimension {
        0 => format!(r#" style="fill:{dark}""#),
        1 => format!(r#" style="stroke:{dark}""#),
        _ => format!(r#" style="fill:{light};stroke:{light}""#),
    }
}

/// Not every viewer knows `hsl()`. The channels lie within `spread` of the lightness.
fn rgb(hue: f64, lightness: f64, spread: f64) -> String {
    let channel = |own_hue: f64| {
        let distance = ((hue - own_hue + 540.0) % 360.0 - 180.0).abs();
        (255.0 * (lightness + spread * ((90.0 - distance) / 30.0).clamp(-1.0, 1.0))) as u8
    };
    format!("#{:02x}{:02x}{:02x}", channel(0.0), channel(120.0), channel(240.0))
}

fn escape(text: &str) -> String {
    let is_legal = |c: char| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(|c| !is_legal(c), "\u{fffd}")
}

impl Plot<'_> {
    /// Far points are pulled in, to where they are still out of sight.
    fn pixel(&self, x: f64, y: f64) -> (f64, f64) {
        let fraction = |value: f64, (low, high): (f64, f64)| ((value - low) / (high - low)).clamp(-20.0, 21.0);
        (SIZE * fraction(x, self.window[0]), self.height * (1.0 - fraction(y, self.window[1])))
    }

    fn draw(&mut self, cell: CellId, dimension: usize, points: impl Iterator<Item = (f64, f64)>) -> Result<()> {
        let truth = self.cad.tree.truth(cell) == Some(true);
        let pixels: Vec<(f64, f64)> = points.map(|(x, y)| self.pixel(x, y)).collect();
        if pixels.is_empty() || (dimension == 2 && !truth) {
            return Ok(());
        }
        let list: Vec<String> = pixels.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        let is_vertical = cell.dimension == 2 && matches!(self.cad.tree.bounds(cell), Bounds::Sector(..));
        let line = if is_vertical { "cut" } else { "curve" };
        let (tag, attributes) = match dimension {
            0 => (
                "circle",
                format!(
                    r#"class="point {truth}" cx="{:.1}" cy="{:.1}" r="{}""#,
                    pixels[0].0,
                    pixels[0].1,
                    if truth { 4.5 } else { 3.0 }
                ),
            ),
            1 => ("polyline", format!(r#"class="{line} {truth}" points="{}""#, list.join(" "))),
            _ => ("polygon", format!(r#"class="region" points="{}""#, list.join(" "))),
        };
        let mut title: String =
            write_bounds(&mut self.conditions, cell, self.names, self.budget)?.chars().take(300).collect();
        let mut style = String::new();
        if let Some(label) = self.partition.and_then(|partition| partition.label(cell)) {
            (title, style) = (format!("Component {}: {title}", label + 1), colour(label, dimension));
        }
        let _ = writeln!(
            self.layers[2 - dimension],
            "<{tag} {attributes}{style}><title>{}</title></{tag}>",
            escape(&title)
        );
        Ok(())
    }

    fn draw_column(&mut self, number: usize, columns: &[(f64, Vec<f64>)]) -> Result<()> {
        let (tree, base) = (&self.cad.tree, CellId { dimension: 1, number });
        let (is_sector, (left, right)) = (number.is_multiple_of(2), self.window[0]);
        let (low, high) = (
            number.checked_sub(1).map_or(left, |i| columns[i].0.max(left)),
            columns.get(number + 1).map_or(right, |next| next.0.min(right)),
        );
        if tree.dimension() == 1 {
            let ends = if is_sector { vec![low, high] } else { vec![columns[number].0] };
            return self.draw(base, usize::from(is_sector), ends.into_iter().filter(|_| low <= high).map(|x| (x, 0.0)));
        }
        let slices = if is_sector { self.slices(base, low, high)? } else { vec![columns[number].clone()] };
        let stack = tree.children(base);
        for (offset, number) in stack.clone().enumerate() {
            let cell = CellId { dimension: 2, number };
            let curve = |wall: Option<usize>, far: f64| {
                slices.iter().map(move |(x, heights)| (*x, wall.and_then(|i| heights.get(i)).map_or(far, |y| *y)))
            };
            let upper = curve(Some(offset / 2), f64::MAX);
            if offset % 2 == 1 {
                self.draw(cell, usize::from(is_sector), upper)?;
            } else {
                self.draw(
                    cell,
                    usize::from(is_sector) + 1,
                    curve((offset / 2).checked_sub(1), f64::MIN).chain(upper.rev()),
                )?;
            }
        }
        Ok(())
    }

    /// The heights of the sections at many places in a sector, closer together near its ends where curves turn.
    fn slices(&self, base: CellId, low: f64, high: f64) -> Result<Vec<(f64, Vec<f64>)>> {
        let (tree, mut slices) = (&self.cad.tree, Vec::new());
        let walls = tree.walls(base);
        let steps = 16 + (160.0 * (high - low) / (self.window[0].1 - self.window[0].0)) as usize;
        for step in (0..=steps).filter(|_| low < high) {
            let t = step as f64 / steps as f64;
            let x = low + (high - low) * (t * t * (3.0 - 2.0 * t)).clamp(1e-9, 1.0 - 1e-9);
            let coordinate = Coordinate::rational(Rational::from(&Dyadic::from_f64(x)));
            let mut point = Point::from_coordinates(self.store, &[coordinate]);
            let mut heights = Vec::new();
            for wall in &walls {
                if let Some(root) = point.fibre(wall.poly, self.budget)?.0.get(wall.root as usize - 1) {
                    point.push(root.clone());
                    heights.push(point.approximate(1, self.budget)?);
                    point.pop();
                }
            }
            // Rounding can put `x` outside a very thin sector.
            if heights.len() == walls.len() && low < x && x < high {
                slices.push((x, heights));
            }
        }
        Ok(slices)
    }

    fn axes(&self) -> String {
        let ((x, y), height) = (self.pixel(0.0, 0.0), self.height);
        format!(r#"<path class="axis" d="M{x:.1} 0V{height}M0 {y:.1}H{SIZE}"/>"#)
    }

    fn frame(&self) -> String {
        let height = self.height;
        let mut text = format!(r#"<rect class="frame" width="{SIZE}" height="{height}"/>"#);
        for (axis, &variable) in self.cad.variables.iter().enumerate() {
            let (low, high) = self.window[axis];
            let decade = 10f64.powf(((high - low) / 8.0).log10().floor());
            let step = [1.0, 2.0, 5.0]
                .map(|m| m * decade)
                .into_iter()
                .find(|step| (high - low) / step <= 8.0)
                .unwrap_or(10.0 * decade);
            for tick in (0..10).map(|i| ((low / step).ceil() + f64::from(i)) * step).filter(|&tick| tick <= high) {
                let ((x, y), label) = (self.pixel(tick, tick), significant(tick));
                let _ = match axis {
                    0 => writeln!(
                        text,
                        r#"<path class="frame" d="M{x:.1} {height}v5"/><text x="{x:.1}" y="{}" text-anchor="middle">{label}</text>"#,
                        height + 20.0
                    ),
                    _ => writeln!(
                        text,
                        r#"<path class="frame" d="M0 {y:.1}h-5"/><text x="-8" y="{:.1}" text-anchor="end">{label}</text>"#,
                        y + 4.0
                    ),
                };
            }
            let (x, y, anchor) = if axis == 0 { (SIZE, height + 42.0, "end") } else { (0.0, -12.0, "start") };
            let _ = writeln!(
                text,
                r#"<text class="name" x="{x}" y="{y}" text-anchor="{anchor}">{}</text>"#,
                escape(&self.names[variable])
            );
        }
        text
    }
}
