//! Any bytes are loaded or refused, as they are and with their length and checksum mended. What is loaded saves again, and
//! answers or fails without a crash.
#![no_main]

use std::io::sink;
use std::time::Duration;

use eccad::{Decomposition, ErrorKind, Formula, Options};

const PROBLEM_OF_SEEDS: &str = "x^2 + y^2 + z^2 < 4 and x y z > 1 and z < x + y";

fn mended(file: &[u8]) -> Option<Vec<u8>> {
    let body = file.get(20..file.len().checked_sub(16)?)?;
    let (length, checksum) = (body.len() as u64, twox_hash::XxHash3_128::oneshot(body));
    Some([&b"\x89eccad\r\n\x01\0\0\0"[..], &length.to_le_bytes(), body, &checksum.to_le_bytes()].concat())
}

fn load(file: &[u8], options: &Options) -> Option<Decomposition> {
    let outcome = Decomposition::load(file, options);
    outcome.inspect_err(|error| assert!(matches!(error.kind(), ErrorKind::BadInput | ErrorKind::Limit), "{error}")).ok()
}

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let mut options = Options::default();
    options.time_limit(Some(Duration::from_millis(20)));
    load(file, &options);
    let Some(cad) = mended(file).and_then(|file| load(&file, &options)) else { return };
    let (mut again, unlimited) = (Vec::new(), Options::default());
    cad.save(&unlimited, &mut again).unwrap();
    assert_eq!(load(&again, &unlimited).unwrap().counts(), cad.counts());
    // Its mathematics may be false, so any error is allowed.
    let _ = cad.write_summary(true, &options, &mut sink());
    let _ = cad.write_json(false, &options, &mut sink());
    let _ = cad.write_svg(None, &options, &mut sink());
    let _ = cad.to_formula(&options);
    let _ = cad.components(&options).and_then(|components| components.write_json(&options, &mut sink()));
    let _ = cad.closure(&options);
    let _ = Decomposition::join([&cad], &options);
    let formula = Formula::parse(PROBLEM_OF_SEEDS, &unlimited).unwrap();
    let _ = cad.rest().first().map(|interval| formula.decompose_part(interval, None, Some(&cad), &options));
});
