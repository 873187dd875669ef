//! Our Lua grammar, against the verdicts and lines of Lua's own compiler.

#[path = "../../../examples/grammars/lua.rs"]
mod grammar;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use cyk::{Count, Error};
use grammar::LUA;
use rand::SeedableRng;
use rand::rngs::StdRng;
use serde_json::Value;

fn corpus() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/corpora/lua")
}

/// Each edit, with the text that it makes.
fn edits() -> Vec<(Value, String)> {
    let lines = std::fs::read_to_string(corpus().join("edits.jsonl")).unwrap();
    let edited = |line| {
        let edit: Value = serde_json::from_str(line).unwrap();
        let file = corpus().join("files").join(edit["file"].as_str().unwrap());
        let mut text = std::fs::read_to_string(file).unwrap();
        let [start, end] = ["start", "end"].map(|key| edit[key].as_u64().unwrap() as usize);
        text.replace_range(start..end, edit["insert"].as_str().unwrap());
        (edit, text)
    };
    let edits: Vec<_> = lines.lines().map(edited).collect();
    assert_eq!(edits.len(), 600);
    edits
}

#[track_caller]
fn assert_one_tree(text: &str, name: &dyn std::fmt::Debug) {
    let forest = LUA.forest(text).unwrap_or_else(|error| panic!("{name:?}: {error:#}"));
    assert_eq!(forest.count(), Count::Finite(1), "{name:?}");
    assert!(LUA.recognize(text) && LUA.parse(text).unwrap() == forest.best(), "{name:?}");
}

#[test]
fn every_file_has_one_tree() {
    let (mut pending, mut count) = (vec![corpus().join("files")], 0);
    while let Some(path) = pending.pop() {
        match path.read_dir() {
            Ok(entries) => pending.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) => {
                assert_one_tree(&std::fs::read_to_string(&path).unwrap(), &path);
                count += 1;
            }
        }
    }
    assert_eq!(count, 185);
}

#[test]
fn edits_get_the_verdict_and_line_of_luac() {
    for (edit, text) in edits() {
        if edit["accept"] == true {
            assert_one_tree(&text, &edit);
            continue;
        }
        let Err(Error::Rejected(rejection)) = LUA.check(&text) else { panic!("{edit}") };
        // luac gives the line on which a token ends, and we the one on which it starts.
        let (start, _) = rejection.line_column().unwrap();
        let end = start + text[rejection.span()].matches('\n').count();
        assert_eq!(edit["line"], end, "{edit}: {rejection:#}");
    }
}

#[test]
fn samples_are_accepted() {
    let (sampler, mut rng) = (LUA.sampler(1..=60).unwrap(), StdRng::seed_from_u64(1));
    for _ in 0..300 {
        let sample = sampler.sample(&mut rng);
        assert_one_tree(&sample, &sample);
    }
}

#[test]
fn balanced_samples_use_every_alternative() {
    let used_by = |words: Vec<String>| {
        let mut used = BTreeSet::new();
        for tree in words.iter().map(|word| LUA.parse(word).unwrap()) {
            used.extend(tree.leftmost_derivation().map(|n| (n.nonterminal(), n.alternative())));
        }
        used
    };
    let (sampler, mut rng) = (LUA.sampler(1..=40).unwrap().balanced(), StdRng::seed_from_u64(1));
    let sampled = used_by((0..1000).map(|_| sampler.sample(&mut rng)).collect());
    // All but those with a long string, which needs a function.
    assert_eq!(sampled.len(), 58);
    assert_eq!(sampled, used_by(LUA.covering_words().unwrap()));
}
