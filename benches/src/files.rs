//! Real inputs, from `shared/corpora` beside the checkout and from Cargo's cache.

use std::collections::BTreeMap;
use std::fs;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use serde_json::value::RawValue;

use crate::peers::uri_regex;

const SMALL_DOCUMENT_BYTES: RangeInclusive<usize> = 500..=2000;

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/corpora").join(name)
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

pub fn json(name: &str) -> String {
    read(&path("json/files").join(name))
}

/// Goes through a JSON text from the outside in, and into each value for which `enter` is true.
fn walk(text: &str, mut enter: impl FnMut(&str) -> bool) {
    let mut pending = vec![text.trim()];
    while let Some(value) = pending.pop() {
        let parts: Vec<&RawValue> = match value.as_bytes()[0] {
            _ if !enter(value) => continue,
            b'[' => serde_json::from_str(value).unwrap(),
            b'{' => {
                let members: BTreeMap<String, _> = serde_json::from_str(value).unwrap();
                members.into_values().collect()
            }
            _ => continue,
        };
        pending.extend(parts.into_iter().rev().map(RawValue::get));
    }
}

/// The outermost objects of about 1 kB within a file, spelled as they are there.
pub fn small_json(name: &str) -> Vec<String> {
    let mut documents = Vec::new();
    walk(&json(name), |value| {
        let is_wanted = value.starts_with('{') && SMALL_DOCUMENT_BYTES.contains(&value.len());
        documents.extend(is_wanted.then(|| value.to_string()));
        !is_wanted
    });
    documents
}

/// The strings of twitter.json that are web addresses and nothing more.
pub fn links() -> Vec<String> {
    let (mut links, uri) = (Vec::new(), uri_regex::uri());
    walk(&json("twitter.json"), |value| {
        if value.starts_with("\"http") {
            links.push(serde_json::from_str::<String>(value).unwrap());
        }
        true
    });
    links.retain(|link| uri.is_match(link.as_bytes()));
    links
}

pub fn lua_sources() -> Vec<String> {
    let (mut pending, mut files) = (vec![path("lua/files")], Vec::new());
    while let Some(path) = pending.pop() {
        match fs::read_dir(&path) {
            Ok(entries) => pending.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) => files.push(path),
        }
    }
    files.sort();
    files.iter().map(|file| read(file)).collect()
}

fn cases(corpus: &str) -> Vec<Value> {
    let lines = read(&path(corpus).join("cases.jsonl"));
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The cases of a suite that are UTF-8, each with whether it is valid.
pub fn suite(corpus: &str) -> Vec<(String, bool)> {
    let decode = |case: Value| {
        let hex = case["hex"].as_str().unwrap();
        let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
        let text = String::from_utf8((0..hex.len()).step_by(2).map(byte).collect()).ok()?;
        Some((text, case["accept"] == true))
    };
    cases(corpus).into_iter().filter_map(decode).collect()
}

pub fn toml_documents() -> Vec<String> {
    suite("toml").into_iter().filter_map(|(text, is_valid)| is_valid.then_some(text)).collect()
}

/// The manifests of this package and of the crates that it depends on. Cargo keeps a published one
/// as `Cargo.toml`, in a form of its own, and as its authors wrote it in `Cargo.toml.orig`.
pub fn manifests(file_name: &str) -> Vec<String> {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--format-version=1", "--offline", "--filter-platform=host-tuple"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let mut manifests = Vec::new();
    for package in metadata["packages"].as_array().unwrap() {
        let path = Path::new(package["manifest_path"].as_str().unwrap()).with_file_name(file_name);
        if path.exists() {
            manifests.push(read(&path));
        }
    }
    manifests
}

/// Each sentence, with a space between its words, and its published number of trees.
pub fn atis_sentences() -> BTreeMap<String, u128> {
    let sentence = |case: Value| {
        let words: Vec<String> = serde_json::from_value(case["tokens"].clone()).unwrap();
        (words.join(" "), case["count"].as_u64().unwrap().into())
    };
    cases("atis").into_iter().map(sentence).collect()
}
