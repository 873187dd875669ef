//! Reads the corpora's lists of cases.

use serde_json::Value;

/// The lines of a corpus's `cases.jsonl`, of which there must be `expected`.
pub fn cases(corpus: &str, expected: usize) -> Vec<Value> {
    let path =
        format!("{}/../../../shared/corpora/{corpus}/cases.jsonl", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"));
    let cases: Vec<Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(cases.len(), expected, "{path}");
    cases
}

/// Asserts that `accepts`, given a start rule and a text, has the published verdict on every case.
/// A case that is not UTF-8 counts as rejected.
pub fn assert_verdicts(corpus: &str, expected: usize, accepts: impl Fn(&str, &str) -> bool) {
    for case in cases(corpus, expected) {
        let hex = case["hex"].as_str().unwrap();
        let bytes =
            (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap());
        let text = String::from_utf8(bytes.collect());
        let verdict = text.is_ok_and(|text| accepts(case["rule"].as_str().unwrap(), &text));
        assert_eq!(verdict, case["accept"], "{}", case["name"]);
    }
}

/// The words of a sentence.
pub fn tokens(case: &Value) -> Vec<&str> {
    case["tokens"].as_array().unwrap().iter().map(|word| word.as_str().unwrap()).collect()
}
