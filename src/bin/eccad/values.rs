//! Reading the values of flags.

use std::path::PathBuf;
use std::time::Duration;

use eccad::{Interval, Number};

pub fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or_else(|| "expected a positive number of seconds".into())
}

pub fn size(text: &str) -> Result<usize, String> {
    let digits = text.trim_end_matches(char::is_alphabetic);
    let unit = ["K", "M", "G"]
        .iter()
        .position(|unit| *unit == text[digits.len()..].to_uppercase().trim_end_matches(['B', 'I']));
    match (digits.trim().parse::<f64>(), if digits == text { Some(1) } else { unit }) {
        (Ok(amount), Some(unit)) if amount > 0.0 => Ok((amount * 1024f64.powi(unit as i32 + 1)) as usize),
        _ => Err("expected a size such as 512, 512M or 2G".into()),
    }
}

pub fn window(text: &str) -> Result<[(f64, f64); 2], String> {
    match text.split(',').map(|number| number.trim().parse()).collect::<Result<Vec<f64>, _>>().as_deref() {
        Ok(&[left, right, bottom, top]) => Ok([(left, right), (bottom, top)]),
        Ok(&[left, right]) => Ok([(left, right); 2]),
        _ => Err("expected two or four numbers with commas between them".into()),
    }
}

pub fn work(text: &str) -> Result<u64, String> {
    let amount = text.parse::<f64>().ok().filter(|&amount| amount >= 1.0);
    amount.map(|amount| amount as u64).ok_or_else(|| "expected an amount such as 5000000 or 2e9".into())
}

pub fn interval(text: &str) -> Result<Interval, String> {
    let (low, high) = text.split_once(',').ok_or("expected two ends such as `-inf,1/2`")?;
    let end = |text: &str, infinity: &str| (text.trim() != infinity).then(|| Number::parse(text)).transpose();
    let ends = end(low, "-inf").and_then(|low| Ok(Interval { low, high: end(high, "inf")? }));
    ends.map_err(|error| format!("expected rationals, or `-inf` below and `inf` above: {error}"))
}

pub fn file_to_write(text: &str) -> Result<PathBuf, String> {
    if text == "-" { Err("expected a file, since standard output has the report".into()) } else { Ok(text.into()) }
}
