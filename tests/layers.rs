//! The sources import one way only. Tests within `src/` may use anything.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Each folder or file at the top of `src/` uses only those before it.
const LAYERS: &[&str] = &[
    "limits",
    "thresholds",
    "error",
    "file",
    "budget",
    "scheduler",
    "arith",
    "poly",
    "real",
    "formula",
    "syntax",
    "cad",
    "answers",
    "passes",
    "engines",
    "jobs",
    "portfolio",
    "query",
    "report",
    "saved",
    "script",
    "api",
    "ffi",
    "bin",
];

/// A path such as `poly::ideal::System`, cut at each `::`.
type Segments = Vec<String>;

struct Import {
    path: Segments,
    /// What the file calls it.
    name: String,
    is_reexport: bool,
}

/// A file without its comments and its tests.
struct Module {
    imports: Vec<Import>,
    /// The paths in the rest of the code. A lone name is one too.
    paths: BTreeSet<Segments>,
}

fn segments(path: &str) -> Segments {
    path.split("::").map(str::trim).filter(|&segment| !matches!(segment, "" | "self")).map(str::to_owned).collect()
}

/// Spells out a tree such as `a::{b, c::{d, e}}`.
fn leaves(tree: &str) -> Vec<String> {
    let Some((prefix, rest)) = tree.split_once('{') else { return vec![tree.to_owned()] };
    let mut depth = 0;
    let branches = rest.trim_end().strip_suffix('}').unwrap().split(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        c == ',' && depth == 0
    });
    branches.filter(|branch| !branch.trim().is_empty()).flat_map(leaves).map(|leaf| format!("{prefix}{leaf}")).collect()
}

impl Module {
    fn parse(source: &str) -> Self {
        let source = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let mut lines = source.lines().map(|line| line.split("//").next().unwrap().trim());
        let (mut imports, mut paths) = (Vec::new(), BTreeSet::new());
        while let Some(line) = lines.next() {
            let is_public = line.starts_with("pub");
            let item = if is_public { line.split_once(' ').map_or(line, |(_, item)| item) } else { line };
            if let Some(start) = item.strip_prefix("use ") {
                let mut tree = start.to_owned();
                while !tree.ends_with(';') {
                    tree += lines.next().unwrap();
                }
                for leaf in leaves(tree.trim_end_matches(';')) {
                    let (path, alias) = leaf.split_once(" as ").map_or((&*leaf, None), |(path, to)| (path, Some(to)));
                    let path = segments(path);
                    let name = alias.unwrap_or(path.last().unwrap()).to_owned();
                    imports.push(Import { path, name, is_reexport: is_public });
                }
            } else if !item.starts_with("mod ") {
                let words = item.split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':');
                paths.extend(words.map(|word| segments(word.trim_matches(':'))).filter(|path| !path.is_empty()));
            }
        }
        Self { imports, paths }
    }

    /// A re-export counts only if the file uses it too.
    fn used_paths(&self) -> impl Iterator<Item = &Segments> {
        let is_used = |import: &&Import| !import.is_reexport || self.paths.iter().any(|path| path[0] == import.name);
        let inline = self.paths.iter().filter(|path| path.len() > 1);
        self.imports.iter().filter(is_used).map(|import| &import.path).chain(inline)
    }
}

#[derive(Default)]
struct Sources(BTreeMap<Segments, Module>);

impl Sources {
    fn of_crate() -> Self {
        let mut sources = Self::default();
        sources.add_folder(Path::new("src"), &[]);
        // The command compiles this file of the library as a module of its own.
        sources.0.insert(segments("bin::eccad::file"), Module::parse(&fs::read_to_string("src/file.rs").unwrap()));
        sources
    }

    fn add_folder(&mut self, folder: &Path, parent: &[String]) {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_stem().unwrap().to_str().unwrap();
            let is_parent = matches!(name, "mod" | "lib" | "main");
            let module = if is_parent { parent.to_vec() } else { [parent, &[name.to_owned()]].concat() };
            if path.is_dir() {
                self.add_folder(&path, &module);
            } else if !name.ends_with("tests") && !matches!(name, "testing" | "round_trips") {
                self.0.insert(module, Module::parse(&fs::read_to_string(&path).unwrap()));
            }
        }
    }

    /// The file that defines what a path names; `from` itself for anything outside the crate.
    fn resolve(&self, from: &[String], path: &[String]) -> Segments {
        let Some((first, rest)) = path.split_first() else { return from.to_vec() };
        let child = [from, &path[..1]].concat();
        match first.as_str() {
            // The command is a crate of its own.
            "crate" => self.resolve(if from.first().is_some_and(|top| top == "bin") { &from[..2] } else { &[] }, rest),
            "super" => self.resolve(&from[..from.len() - 1], rest),
            _ if self.0.contains_key(&child) => self.resolve(&child, rest),
            _ => match self.0[from].imports.iter().find(|import| import.name == *first && import.path[0] != *first) {
                Some(import) => self.resolve(from, &[&import.path, rest].concat()),
                None => from.to_vec(),
            },
        }
    }

    /// For each file, the others that it uses.
    fn graph(&self) -> BTreeMap<&Segments, BTreeSet<Segments>> {
        let used = |name: &Segments, module: &Module| {
            module.used_paths().map(|path| self.resolve(name, path)).filter(|other| other != name).collect()
        };
        self.0.iter().map(|(name, module)| (name, used(name, module))).collect()
    }

    /// The files from which imports lead back to themselves.
    fn in_circles(&self) -> Vec<String> {
        let graph = self.graph();
        let returns = |start: &Segments| {
            let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
            while let Some(next) = pending.pop() {
                pending.extend(graph[next].iter().filter(|&other| seen.insert(other)));
            }
            seen.contains(start)
        };
        self.0.keys().filter(|name| returns(name)).map(|name| name.join("/")).collect()
    }
}

#[test]
fn each_folder_uses_only_those_before_it() {
    let layer = |module: &Segments| {
        let position = LAYERS.iter().position(|layer| *layer == module[0]);
        position.unwrap_or_else(|| panic!("src/{} is not among the layers", module[0]))
    };
    let mut faults = Vec::new();
    for (name, used) in Sources::of_crate().graph().into_iter().filter(|(name, _)| !name.is_empty()) {
        let own = layer(name);
        let later = used.iter().filter(|other| other.is_empty() || layer(other) > own);
        faults.extend(later.map(|other| format!("{} uses {}", name.join("/"), other.join("/"))));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let files = Sources::of_crate().in_circles();
    assert!(files.is_empty(), "{files:#?}");
}

#[test]
fn a_circle_is_seen_through_reexports_and_inline_paths() {
    let files = [
        ("", "mod top;"),
        ("top", "mod a;\nmod b;\nmod c;\npub use a::A;\npub use b::B as Renamed;\npub use c::C;"),
        ("top::a", "use super::{\n    C,\n    Renamed,\n};"),
        ("top::b", "fn new() -> crate::top::A {}"),
        ("top::c", "// Not super::A.\nuse std::fmt;"),
    ];
    let sources = Sources(files.into_iter().map(|(name, source)| (segments(name), Module::parse(source))).collect());
    assert_eq!(sources.in_circles(), ["top/a", "top/b"]);
}

/// The first name of each path in a file that starts with the prefix.
fn names_after<'a>(code: &'a str, prefix: &str) -> Vec<&'a str> {
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
    code.split(prefix).skip(1).filter_map(|rest| rest.split(|c| !is_in_name(c)).next()).collect()
}

#[test]
fn the_c_api_stands_on_the_rust_api_and_has_no_cycle() {
    let shared = ["float_state", "status", "handles", "boundary", "output"];
    for entry in fs::read_dir("src/ffi").unwrap() {
        let path = entry.unwrap().path();
        let (file, code) = (path.file_stem().unwrap().to_str().unwrap(), fs::read_to_string(&path).unwrap());
        for module in names_after(&code, "crate::") {
            let is_allowed = module == "api" || module == "error" || (module == "budget" && file == "status");
            assert!(is_allowed, "ffi/{file}.rs uses crate::{module}");
        }
        let lower: Vec<&str> = shared.into_iter().take_while(|&own| own != file).collect();
        for module in names_after(&code, "super::") {
            assert!(lower.contains(&module), "ffi/{file}.rs uses super::{module}");
        }
    }
}
