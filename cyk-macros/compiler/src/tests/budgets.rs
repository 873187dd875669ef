//! Checks what happens at the limits on comparing patterns and on the states of compiled engines.

use super::harness::{Compiled, compile_with};
use crate::engines::compiled_starts;
use crate::support::limits;

/// Enough patterns that comparing each with every other takes more than the limit.
const TOO_MANY_PATTERNS: usize = 4_500;
const _: () =
    assert!(TOO_MANY_PATTERNS * (TOO_MANY_PATTERNS - 1) / 2 > limits::PATTERN_COMPARISONS.max);

/// Compiles a grammar of tokens with a rule of `count` more patterns. Nothing uses that rule, so it
/// only adds to the comparisons.
fn with_patterns(options: &str, rules: &str, count: usize) -> Compiled {
    let patterns: Vec<String> = (0..count).map(|number| format!("[{}]", 100 + number)).collect();
    let unused = patterns.join(" | ");
    let options = format!("#![terminals(u32)] #![allow(unreachable)] {options}");
    compile_with(&format!("{options} {rules} Unused -> {unused};"), &[])
}

fn errors(compiled: &Compiled) -> String {
    let texts: Vec<&str> = compiled.errors.iter().map(|error| &*error.text).collect();
    texts.join("\n")
}

const BRACKETS: &str = "S -> [1] S [2] | [3];";

#[test]
fn a_thousand_patterns_keep_their_engines() {
    let compiled = with_patterns("", BRACKETS, 1_000);
    assert_eq!(errors(&compiled), "");
    let tables = compiled.output.tables.view();
    assert!(!tables.automaton.starts.is_empty() && !tables.lr.starts.is_empty());
}

#[test]
fn too_many_patterns_fall_back_to_cyk() {
    let compiled = with_patterns("", BRACKETS, TOO_MANY_PATTERNS);
    assert_eq!(errors(&compiled), "");
    assert!(compiled.warnings.is_empty());
    assert_eq!(compiled_starts(&compiled.output.tables), 0);
    assert!(compiled.output.separate.secondary_automaton.starts.is_empty());
}

#[test]
fn the_alternatives_of_patterns_count_as_comparisons() {
    let pattern = |first: usize| {
        let numbers: Vec<String> = (first..first + 100).map(|number| number.to_string()).collect();
        format!("[{}]", numbers.join(" | "))
    };
    let patterns: Vec<String> = (1..=50).map(|hundred| pattern(100 * hundred)).collect();
    let compiled = compile_with(&format!("#![terminals(u32)] S -> {};", patterns.join(" ")), &[]);
    assert_eq!(errors(&compiled), "");
    assert_eq!(compiled_starts(&compiled.output.tables), 0);
}

#[test]
fn a_state_with_few_edges_finds_its_overlap_among_many() {
    let many = "[0..=9] [1..=9] [2..=9] [3..=9] [4..=9] [5..=9] [6..=9] [7..=9] [8..=9]";
    for (choice, has_automaton) in
        [("[20..=24] | [25..=29] [0]", true), ("[20..=25] | [25..=29] [0]", false)]
    {
        let compiled = compile_with(&format!("#![terminals(u32)] S -> {many} ({choice});"), &[]);
        assert_eq!(errors(&compiled), "");
        let starts = compiled.output.tables.view().automaton.starts;
        assert_eq!(!starts.is_empty(), has_automaton, "{choice}");
    }
}

#[test]
fn too_many_patterns_break_no_promise() {
    for option in
        ["#![linear]", "#![unambiguous]", "#![unambiguous(up_to = 8)]", "#![deny(ambiguous)]"]
    {
        let compiled = with_patterns(option, BRACKETS, TOO_MANY_PATTERNS);
        assert_eq!(errors(&compiled), "", "{option}");
        assert!(!compiled.output.tables.lr.starts.is_empty(), "{option}");
    }
}

#[test]
fn too_many_patterns_prove_no_false_promise() {
    let overlapping = "S -> [1..=5] [10] | [5..=9] [11];";
    for option in ["#![linear]", "#![unambiguous]"] {
        let errors = errors(&with_patterns(option, overlapping, TOO_MANY_PATTERNS));
        assert!(errors.contains("both `1..=5` and `5..=9`"), "{option}: {errors}");
    }
}

/// Returns the errors, having checked that they name the state limit once and no step limit.
#[track_caller]
fn assert_names_state_limit(source: &str) -> String {
    let errors = errors(&compile_with(source, &[]));
    assert_eq!(errors.matches("the state limit of 65533").count(), 1, "{errors}");
    assert!(!errors.contains("step limit"), "{errors}");
    errors
}

#[test]
fn linear_names_the_state_limit() {
    assert_names_state_limit("#![linear] S -> 'a'{33000} 'b'{33000};");
}

#[test]
fn linear_names_the_state_limit_of_lr_alone() {
    // The automaton cannot tell how deep the `a`s are until it sees what closes them.
    let nested = "A -> 'a' A 'b' | 'x'; B -> 'a' B 'c' 'c' | 'a' 'y'; C -> 'a' C | 'z';";
    let long = "'d'{33000} 'e'{33000}";
    let errors = assert_names_state_limit(&format!("#![linear] S -> A | B | C | {long}; {nested}"));
    assert!(errors.contains("does not tell how deep"), "{errors}");
}

#[test]
fn unambiguous_names_the_state_limit() {
    assert_names_state_limit("#![unambiguous] S -> 'a'{33000} 'b'{33000};");
}

#[test]
fn the_state_limit_is_no_error_without_a_promise() {
    assert_eq!(errors(&compile_with("S -> 'a'{33000} 'b'{33000};", &[])), "");
}
