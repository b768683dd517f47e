//! Compiles and runs the programs in `c-tests/` and `examples/` against the shared library, with no need for CMake.
#![cfg(all(feature = "capi", target_os = "linux"))]

use std::path::{Path, PathBuf};
use std::process::Command;

/// Cargo leaves the library beside the test.
fn library() -> PathBuf {
    std::env::current_exe().unwrap().with_file_name("libeccad.so")
}

fn succeed(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}\n{}", output.status, String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn compiler(standard: &str) -> Command {
    let (target, mut build) = (env!("ECCAD_TARGET"), cc::Build::new());
    build.cargo_metadata(false).target(target).host(target).opt_level(0).cpp(standard.contains("++")).std(standard);
    let mut command = build.include("include").get_compiler().to_command();
    command.args(["-Wall", "-Wextra", "-Werror", "-pedantic"]);
    command
}

/// Returns what the program prints. It gets the path of the library as its argument.
fn run(source: &str) -> String {
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join(source.replace(['/', '.'], "-"));
    let mut command = compiler(if source.ends_with(".cpp") { "c++17" } else { "c99" });
    succeed(
        command.arg(source).arg("-Wl,--as-needed").arg(library()).args(["-pthread", "-ldl", "-lm", "-o"]).arg(&program),
    );
    succeed(Command::new(program).arg(library()))
}

#[test]
fn every_program_in_c_tests() {
    let files = std::fs::read_dir("c-tests").unwrap().map(|entry| entry.unwrap().path());
    let sources: Vec<PathBuf> = files.filter(|path| path.extension().is_some_and(|e| e == "c" || e == "cpp")).collect();
    assert!(!sources.is_empty());
    let fails = |source: &&PathBuf| std::panic::catch_unwind(|| run(source.to_str().unwrap())).is_err();
    let failed: Vec<&PathBuf> = sources.iter().filter(fails).collect();
    assert!(failed.is_empty(), "{failed:?}");
}

#[test]
fn examples() {
    assert_eq!(run("examples/cells.c").lines().count(), 5);
    assert!(run("examples/quadratic.cpp").contains("if b^2 - 4*c >= 0\n"));
}

#[test]
fn the_readme_shows_the_example() {
    assert!(
        std::fs::read_to_string("README.md").unwrap().contains(&std::fs::read_to_string("examples/cells.c").unwrap())
    );
}

#[test]
fn the_c_header_is_cpp11_too() {
    succeed(compiler("c++11").args(["-fsyntax-only", "-x", "c++", "include/eccad.h"]));
}

#[test]
fn exactly_the_listed_functions_are_exported() {
    let (table, list) = (
        succeed(Command::new("nm").args(["-D", "--defined-only"]).arg(library())),
        include_str!("../../include/eccad.symbols"),
    );
    let mut exported: Vec<&str> = table.lines().filter_map(|line| line.split(' ').next_back()).collect();
    let functions = list.lines().filter(|line| !line.starts_with("typedef"));
    let mut listed: Vec<&str> =
        functions.filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next()).collect();
    exported.sort_unstable();
    listed.sort_unstable();
    assert_eq!(exported, listed);
}
