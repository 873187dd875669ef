//! Checks `!x`, `x - y` and `Until<x>` against the reference parser, which expands nothing and
//! simply looks at the next letter.

use cyk_runtime::__private::check;
use cyk_runtime::alphabet::Words;
use cyk_runtime::{Count, Limits};
use rand::rngs::StdRng;

use super::engines::{Tally, compare};
use super::harness::{Compiled, Index, compile, compile_with, effort, is_full_run};
use super::random::{Sketch, Weights, all_words, mutated, sketches};
use super::recognition::assert_verdict;
use super::reference::Reference;
use super::trees::{accepted_words, assert_forest, draw};

/// Makes random grammars that use `!x`.
fn with_lookahead(
    seeds: std::ops::Range<u64>,
    weights: Weights,
) -> impl Iterator<Item = (Sketch, StdRng)> {
    sketches(seeds, weights).map(|(mut sketch, mut rng)| {
        sketch.add_lookahead(&mut rng);
        (sketch, rng)
    })
}

/// Compiles a grammar for CYK alone, and keeps its errors. Building the other engines would take
/// most of the time.
fn for_cyk(source: &str) -> Compiled {
    super::WANTS_CYK_ALONE.set(true);
    let compiled = compile_with(source, &[]);
    super::WANTS_CYK_ALONE.set(false);
    compiled
}

#[test]
fn verdicts_offsets_and_expectations_agree() {
    let words = all_words(3);
    for (sketch, mut rng) in with_lookahead(0..effort(200, 700), Weights::None) {
        let grammar = compile(&sketch.to_string());
        let samples = accepted_words(grammar, 10, &mut rng);
        let misses: Vec<String> = samples.iter().map(|word| mutated(word, &mut rng)).collect();
        for word in words.iter().chain(&samples).chain(&misses) {
            assert_verdict(&sketch, grammar, word, &Reference::new(&sketch, word));
        }
        let listed = grammar.words().take_while(|word| word.len() <= 3);
        let accepted = words.iter().filter(|word| Reference::new(&sketch, word).accepts());
        assert!(listed.eq(accepted.cloned()), "{sketch}");
    }
}

#[test]
fn forests_and_first_trees_agree() {
    let mut compared = 0;
    for weights in [Weights::None, Weights::Cost, Weights::Probability] {
        for (sketch, mut rng) in with_lookahead(1000..1500, weights) {
            let grammar = compile(&sketch.to_string());
            for word in accepted_words(grammar, 6, &mut rng) {
                assert_forest(&sketch, grammar, &word);
                // The root is a different symbol from its own instances, so where it derives itself
                // the first tree may go round that cycle once. The reference never does.
                let is_finite = grammar.forest(&word).unwrap().count() != Count::Infinite;
                if weights == Weights::None && is_finite {
                    let tree = Some(draw(grammar.parse(&word).unwrap().root()));
                    assert_eq!(
                        tree,
                        Reference::new(&sketch, &word).first_tree(),
                        "{sketch} on {word:?}"
                    );
                    compared += 1;
                }
            }
        }
    }
    assert!(compared > 300, "{compared}");
}

#[test]
fn every_engine_agrees() {
    let mut tally = Tally::default();
    for (sketch, mut rng) in with_lookahead(6000..6250, Weights::None) {
        compare(&sketch.to_string(), &mut tally, &mut rng);
    }
    assert!(tally.automaton > 80 && tally.lr > 40, "{tally:?}");
}

/// A cell of the chart ignores the letters around it, so it holds the nonterminals that derive its
/// letters as a whole input. The printed normal form compiles to the same language.
#[test]
fn charts_and_normal_forms_agree() {
    let words = all_words(3);
    for (sketch, _) in with_lookahead(2000..2300, Weights::None) {
        let grammar = compile(&sketch.to_string());
        let normal = compile(&grammar.cnf().to_string());
        for word in &words {
            let (reference, length) = (Reference::new(&sketch, word), word.len());
            assert_eq!(normal.recognize(word), reference.accepts(), "{sketch} on {word:?}");
            let chart = grammar.chart(format!("a{word}b")).unwrap();
            let expected = (0..sketch.rules.len()).filter(|&n| reference.derives(n, 0, length));
            let mut reasons: Vec<_> = chart.reasons(1..=length).map(|r| r.nonterminal()).collect();
            reasons.dedup();
            assert!(chart.cell(1..=length).eq(expected.map(Index)), "{sketch} on {word:?}");
            assert!(chart.cell(1..=length).eq(reasons), "{sketch} on {word:?}");
        }
    }
}

/// The grammars are rewritten to read words. `a` becomes the exact word "xy", `b` its spellings in
/// other cases, and `c` every other word.
#[test]
fn words_of_any_case_agree() {
    let terminals = [
        ("['a'..='b']", r#""xy"i"#),
        ("['b'..='c']", r#"[^"xy"]"#),
        ("['a'..='c']", "[_]"),
        ("'a'", r#""xy""#),
        ("'b'", r#"(!"xy" "xy"i)"#),
        ("'c'", r#"[^"xy"i]"#),
    ];
    let words = all_words(3);
    for (sketch, _) in with_lookahead(3000..3600, Weights::None) {
        let text = sketch.to_string();
        // What replaces `'b'` is a sequence, to which `!` cannot be applied.
        if text.contains("!'b'") {
            continue;
        }
        let text = terminals.iter().fold(text, |text, (old, new)| text.replace(old, new));
        let source = format!("#![terminals(&str)] {text}");
        let mut compilations = vec![for_cyk(&source)];
        if is_full_run() {
            // With all the engines built, `check` runs on the automaton or on LR where it can.
            compilations.push(compile_with(&source, &[]));
        }
        for compiled in &compilations {
            assert!(compiled.errors.is_empty(), "{text}: {}", compiled.errors[0].text);
            let tables = compiled.output.tables.view();
            for word in &words {
                let input: Vec<_> =
                    word.bytes().map(|c| ["xy", "Xy", "z"][usize::from(c - b'a')]).collect();
                let verdict = check::<Words, _>(&tables, &input[..], Limits::default());
                let expected = Reference::new(&sketch, word).accepts();
                assert_eq!(verdict.is_ok(), expected, "{text} on {word}");
            }
        }
    }
}

/// The two operations that are compiled by way of a finite automaton.
#[derive(Clone, Copy)]
enum Operation {
    Difference,
    Until,
}

impl Operation {
    fn text(self) -> &'static str {
        match self {
            Self::Difference => "N0 - N1",
            Self::Until => "Until<N0>",
        }
    }

    /// Counts the positions in `word` at which the operation can end, if it starts at 0.
    fn count_ends(self, sketch: &Sketch, word: &str) -> usize {
        let reference = Reference::new(sketch, word);
        match self {
            Self::Difference => {
                let is_kept =
                    |&end: &usize| reference.derives(0, 0, end) && !reference.derives(1, 0, end);
                (0..=word.len()).filter(is_kept).count()
            }
            // It stops at the earliest end of an `N0`, so it has at most one.
            Self::Until => {
                let has_end = |end| (0..=end).any(|start| reference.derives(0, start, end));
                (0..=word.len()).any(has_end).into()
            }
        }
    }
}

/// Followed by any letters, an operation has one tree for each place where it can end. If the
/// compiler refuses an operation, the reference must bear out the reason that it gives.
#[test]
fn differences_and_earliest_ends_agree() {
    let words = all_words(4);
    let mut compiled_counts = [0; 2];
    let mut too_large = 0;
    let all = sketches(4000..4500, Weights::None).chain(with_lookahead(4500..5000, Weights::None));
    for (mut sketch, _) in all.filter(|(sketch, _)| sketch.rules.len() > 1) {
        // The operands of `x - y` and `Until<x>` must not be recursive.
        sketch.remove_recursion();
        // The sketch's options are cut off, so that `S` becomes the start symbol.
        let rules = sketch.to_string().split_once(")] N0").unwrap().1.to_owned();
        for operation in [Operation::Difference, Operation::Until] {
            let text = format!("#![allow(unproductive)] S -> {} [_]*; N0{rules}", operation.text());
            let ends = |word: &str| operation.count_ends(&sketch, word);
            let compiled = for_cyk(&text);
            if let Some(error) = compiled.errors.first().map(|error| &error.text) {
                if error.contains("step limit") {
                    too_large += 1;
                    continue;
                }
                let is_borne_out = |word: &String| {
                    let reference = Reference::new(&sketch, word);
                    let both = |end| reference.derives(0, 0, end) && reference.derives(1, 0, end);
                    match error {
                        _ if error.contains("removes nothing") => !(0..=word.len()).any(both),
                        _ if error.contains("before it reads") => reference.derives(0, 0, 0),
                        _ if error.contains("before certain symbols") => text.contains(" !"),
                        _ => ends(word) == 0,
                    }
                };
                assert!(words.iter().all(is_borne_out), "{text}: {error}");
                continue;
            }
            let mut grammars = vec![compiled.into_grammar()];
            if is_full_run() {
                // With all the engines built, `parse` runs on LR where it can.
                grammars.push(compile_with(&text, &[]).into_grammar());
            }
            compiled_counts[operation as usize] += 1;
            for grammar in grammars {
                for word in &words {
                    let count =
                        grammar.forest(word).map_or(Count::Finite(0), |forest| forest.count());
                    assert_eq!(count, Count::Finite(ends(word) as u128), "{text} on {word:?}");
                    let children =
                        grammar.parse(word).map_or(0, |tree| tree.root().children().count());
                    assert_eq!(children, 0, "{text} on {word:?}");
                }
            }
        }
    }
    assert!(compiled_counts.iter().all(|&count| count > 100), "{compiled_counts:?}");
    assert!(too_large < 10, "{too_large}");
}
