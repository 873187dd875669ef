//! Our own JSON grammar, against a test suite and against serde_json.

#[path = "../../../examples/grammars/json.rs"]
mod grammar;

use grammar::{JSON, Json};
use rand::SeedableRng;
use rand::rngs::StdRng;
use serde_json::Value;

#[test]
fn the_suite_passes() {
    cyk_conformance::assert_verdicts("json", 281, |_, text| JSON.recognize(text));
}

/// Whether the text has what serde_json documents that it refuses: a number beyond `f64`, or an
/// escaped surrogate, which may be alone. These samples are too short for its limit on depth.
fn is_beyond_serde(text: &str) -> bool {
    let tree = JSON.parse(text).unwrap();
    tree.leftmost_derivation().any(|node| match node.nonterminal() {
        Json::Number => node.input().parse::<f64>().unwrap().is_infinite(),
        Json::String => node.input().replace(r"\\", "").split(r"\u").skip(1).any(|escape| {
            u32::from_str_radix(&escape[..4], 16).is_ok_and(|code| char::from_u32(code).is_none())
        }),
        _ => false,
    })
}

#[test]
fn serde_json_accepts_samples_and_rejects_near_misses() {
    // Long samples are slow, so only the full run under `.ci/run` draws them.
    let is_full_run = std::env::var_os("CYK_FULL_TESTS").is_some_and(|value| value == "1");
    let longest = if is_full_run { 80 } else { 20 };
    let sampler = JSON.sampler(1..=longest).unwrap();
    let mut rng = StdRng::seed_from_u64(1);
    let mut accepted = 0;
    while accepted < 10_000 {
        let (sample, miss) = (sampler.sample(&mut rng), sampler.near_miss(&mut rng).unwrap());
        match serde_json::from_str::<Value>(&sample) {
            Ok(_) => accepted += 1,
            Err(error) => assert!(is_beyond_serde(&sample), "{sample:?}: {error}"),
        }
        assert!(serde_json::from_str::<Value>(&miss).is_err(), "{miss:?}");
    }
}

#[test]
fn serde_json_accepts_the_covering_words() {
    for word in JSON.covering_words().unwrap() {
        assert!(serde_json::from_str::<Value>(&word).is_ok(), "{word:?}");
    }
}
