//! Reads the corpora's lists of cases, and compares the engines on them.

use cyk::__private::{Descended, try_descent};
use cyk::alphabet::Text;
use cyk::{Grammar, NonterminalEnum};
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

/// Asserts that automata read the tree of a text without CYK's help, and that the tree and its
/// parts are those of the forest, which only CYK builds.
pub fn assert_same_tree_as_cyk<N: NonterminalEnum<Alphabet = Text>>(
    grammar: Grammar<N>,
    text: &str,
) {
    let expected = grammar.forest(text).map(|forest| forest.best());
    assert_eq!(grammar.parse(text), expected, "{text:?}");
    let outcome = if expected.is_ok() { Descended::Alone } else { Descended::Rejected };
    assert_eq!(try_descent(grammar, text), Ok(outcome), "{text:?}");
    let Ok(tree) = expected else { return };
    for wanted in grammar.nonterminals() {
        let first = tree.leftmost_derivation().find(|node| node.nonterminal() == wanted);
        let [part] = grammar.extract(text, [wanted]).unwrap();
        let expected = first.map(|node| node.input().as_bytes().as_ptr_range());
        assert_eq!(
            part.map(|part| part.as_bytes().as_ptr_range()),
            expected,
            "{wanted} in {text:?}"
        );
    }
}

/// The words of a sentence.
pub fn tokens(case: &Value) -> Vec<&str> {
    case["tokens"].as_array().unwrap().iter().map(|word| word.as_str().unwrap()).collect()
}
