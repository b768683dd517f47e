//! The committed header matches the code, and the released interface only grows.
//!
//! `ECCAD_UPDATE=1` rewrites the header and appends to the list of symbols. It never removes from that list.

use std::collections::BTreeSet;
use std::fs;

const HEADER: &str = "include/eccad.h";
const SYMBOLS: &str = "include/eccad.symbols";

fn generate() -> String {
    let config = cbindgen::Config::from_file("cbindgen.toml").unwrap();
    let mut header = Vec::new();
    cbindgen::Builder::new().with_src("src/ffi/mod.rs").with_config(config).generate().unwrap().write(&mut header);
    String::from_utf8(header).unwrap()
}

/// Functions, types and enumerators, one to a line.
fn declarations(header: &str) -> BTreeSet<String> {
    let without_comments: String =
        header.split("/*").map(|part| part.split_once("*/").map_or(part, |(_, code)| code)).collect();
    let lines =
        without_comments.lines().map(str::trim).filter(|line| !line.starts_with(['#', '}']) && !line.ends_with('{'));
    let code: Vec<String> =
        lines.map(|line| if line.starts_with("ECCAD_") { line.replace(',', ";") } else { line.to_owned() }).collect();
    code.join(" ").split(';').map(|declaration| declaration.trim().to_owned()).filter(|line| !line.is_empty()).collect()
}

#[test]
fn the_header_is_current_and_keeps_every_released_symbol() {
    let (header, is_update) = (generate(), std::env::var_os("ECCAD_UPDATE").is_some());
    let mut released: BTreeSet<String> = fs::read_to_string(SYMBOLS).unwrap().lines().map(str::to_owned).collect();
    if is_update {
        released.extend(declarations(&header));
        fs::write(HEADER, &header).unwrap();
        fs::write(SYMBOLS, released.iter().map(|line| format!("{line}\n")).collect::<String>()).unwrap();
    }
    assert!(fs::read_to_string(HEADER).unwrap() == header, "{HEADER} is stale; run this test with ECCAD_UPDATE=1");
    let current = declarations(&header);
    assert_eq!(released.difference(&current).next(), None, "a released symbol has gone or changed");
    assert_eq!(current.difference(&released).next(), None, "a new symbol is not in {SYMBOLS}");
}

#[test]
fn the_version_macros_match_the_crate() {
    let header = fs::read_to_string(HEADER).unwrap();
    for (part, number) in ["MAJOR", "MINOR", "PATCH"].iter().zip(env!("CARGO_PKG_VERSION").split('.')) {
        assert!(header.contains(&format!("#define ECCAD_VERSION_{part} {number}\n")));
    }
}
