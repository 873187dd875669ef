//! Checks that in both crates a top-level module uses only those that come before it in a list.
//!
//! The check searches the source text for paths that begin at the crate's root. It cannot see a
//! call to a method that a later module adds to a type of an earlier one.

use std::fs;
use std::path::{Path, PathBuf};

const RUNTIME: [&str; 7] =
    ["support", "tables", "recognize", "parse", "generate", "explain", "api"];

const COMPILER: [&str; 19] = [
    "support",
    "rust",
    "model",
    "syntax",
    "import",
    "bnf",
    "resolve",
    "finite",
    "lower",
    "expand",
    "lexer",
    "validate",
    "values",
    "normalize",
    "tables",
    "engines",
    "promises",
    "emit",
    "pipeline",
];

fn files_in(path: PathBuf) -> Vec<PathBuf> {
    if path.is_file() {
        return vec![path];
    }
    fs::read_dir(path).unwrap().flat_map(|entry| files_in(entry.unwrap().path())).collect()
}

/// Returns the first name of each path in this code that starts at the crate's root. `depth` is the
/// number of `super::` that lead there.
fn named_at_root(code: &str, depth: usize) -> Vec<String> {
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let code = lines.collect::<String>().replace(&"super::".repeat(depth), "crate::");
    let first_name = |path: &str| -> String {
        path.trim_start().chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect()
    };
    let mut names = Vec::new();
    for (at, _) in code.match_indices("crate::") {
        let rest = &code[at + "crate::".len()..];
        match rest.strip_prefix('{') {
            // `$crate` and text in strings are not this crate's paths.
            _ if code[..at].ends_with(['$', '"']) => {}
            Some(list) => names.extend(list[..list.find('}').unwrap()].split(',').map(first_name)),
            None => names.push(first_name(rest)),
        }
    }
    names.retain(|name| !name.is_empty());
    names
}

/// Returns a message for each path in the crate at `source` that names a later layer, or anything
/// that is no layer. Each file is read only up to its test module.
fn upward_imports(source: &str, layers: &[&str]) -> Vec<String> {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join(source);
    let mut found = Vec::new();
    for file in files_in(source.clone()) {
        let module = file.strip_prefix(&source).unwrap().with_extension("");
        let parts: Vec<&str> = module.iter().map(|part| part.to_str().unwrap()).collect();
        if ["lib", "tests"].contains(&parts[0]) {
            continue;
        }
        let own = layers.iter().position(|layer| *layer == parts[0]);
        let allowed = &layers[..=own.unwrap_or_else(|| panic!("`{}` is no layer", parts[0]))];
        let code = fs::read_to_string(&file).unwrap();
        let product = code.split("#[cfg(test)]\nmod ").next().unwrap();
        let depth = parts.iter().filter(|part| **part != "mod").count();
        for name in named_at_root(product, depth) {
            // `tests` is only named in test builds.
            if !allowed.contains(&name.as_str()) && name != "tests" {
                found.push(format!("{} uses {name}", module.display()));
            }
        }
    }
    found
}

#[test]
fn the_runtime_has_seven_rooms() {
    assert_eq!(upward_imports("cyk-runtime/src", &RUNTIME), [""; 0]);
}

#[test]
fn the_compiler_has_no_cycle() {
    assert_eq!(upward_imports("cyk-macros/compiler/src", &COMPILER), [""; 0]);
}

#[test]
fn an_upward_import_would_be_found() {
    let mut swapped = RUNTIME;
    swapped.swap(2, 3);
    assert!(
        upward_imports("cyk-runtime/src", &swapped).contains(&"parse/mod uses recognize".into())
    );
    let code =
        "use crate::{api, parse::Tree};\n// crate::tables\nsuper::super::explain::quote(super::x)";
    assert_eq!(named_at_root(code, 2), ["api", "parse", "explain"]);
}
