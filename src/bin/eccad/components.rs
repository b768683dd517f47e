//! The command `components`.

use std::io::Write;

use eccad::{Cell, Decomposition, Number, Options, Syntax};

use crate::arguments::ShapeArguments;
use crate::failure::Failure;

pub fn run(cad: &Decomposition, asked: &ShapeArguments, options: &Options, out: &mut dyn Write) -> Result<(), Failure> {
    let sets = [
        (asked.closure, Decomposition::closure as fn(_, _) -> _),
        (asked.interior, Decomposition::interior),
        (asked.boundary, Decomposition::boundary),
    ];
    if let Some((_, set)) = sets.into_iter().find(|(is_asked, _)| *is_asked) {
        return Ok(writeln!(out, "{}", set(cad, options)?.to_text(Syntax::Infix, options)?)?);
    }
    if asked.adjacency {
        let graph = cad.adjacency(options)?;
        for cell in cad.true_cells() {
            let faces: String = graph.faces(cell)?.into_iter().map(|face| format!(" {}", index(face))).collect();
            writeln!(out, "{}:{faces}", index(cell))?;
        }
        return Ok(());
    }
    let start = asked.point.as_deref().map(|text| locate(cad, text, options)).transpose()?;
    if let (Some(start), Some(text)) = (start, &asked.to) {
        let (end, graph) = (locate(cad, text, options)?, cad.adjacency(options)?);
        let Some(chain) = graph.chain(start, end, options)? else { return Ok(writeln!(out, "none")?) };
        for cell in chain {
            writeln!(out, "{}: {}", index(cell), cell.to_text(options)?)?;
        }
        return Ok(());
    }
    let components = cad.components(options)?;
    match start.map(|cell| components.of(cell)).transpose()? {
        Some(Some(component)) => writeln!(out, "{}", component.index() + 1)?,
        Some(None) => writeln!(out, "none")?,
        None if asked.count => writeln!(out, "{}", components.iter().len())?,
        None if asked.json => components.write_json(options, out)?,
        None => components.write_summary(options, out)?,
    }
    Ok(())
}

fn index(cell: Cell) -> String {
    format!("({})", cell.index().iter().map(usize::to_string).collect::<Vec<_>>().join(", "))
}

/// The text is such as `x = 1/2, y = root(t^3 - 2, 1)`.
fn locate<'a>(cad: &'a Decomposition, text: &str, options: &Options) -> Result<Cell<'a>, Failure> {
    let refuse = |cause: String| Failure(1, format!("in the point `{text}`: {cause}"), false);
    let mut depth = 0;
    let items = text.split(|c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ',' && depth == 0
    });
    let variables = cad.variables();
    let mut values = vec![None; variables.len()];
    for item in items.filter(|item| !item.trim().is_empty()) {
        let (name, value) =
            item.split_once('=').ok_or_else(|| refuse("expected values such as `x = 1/2, y = 3`".into()))?;
        let name = name.trim().trim_matches('|');
        let level = variables
            .iter()
            .position(|own| *own == name)
            .ok_or_else(|| refuse(format!("`{name}` is no free variable")))?;
        if values[level].replace(Number::parse(value).map_err(|error| refuse(error.to_string()))?).is_some() {
            return Err(refuse(format!("`{name}` has two values")));
        }
    }
    let value =
        |level: usize| values[level].as_ref().ok_or_else(|| refuse(format!("`{}` has no value", variables[level])));
    Ok(cad.locate(&(0..values.len()).map(value).collect::<Result<Vec<_>, _>>()?, options)?)
}
