//! Checks the generators against the reference parser, on seeded random grammars: listing,
//! sampling, pumping, the search for ambiguity, covering words and shrinking.

use std::collections::{BTreeMap, BTreeSet};

use cyk_runtime::{Ambiguity, Count, Grammar, SampleError};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use super::harness::{Index, compile, compile_with, effort};
use super::random::{Sketch, Weights, all_words, sketches};
use super::reference::Reference;

/// Returns those of `words` that the reference parser accepts.
fn language<'w>(sketch: &Sketch, words: &'w [String]) -> Vec<&'w String> {
    words.iter().filter(|word| Reference::new(sketch, word).accepts()).collect()
}

#[test]
fn words_are_the_language_in_order() {
    let words = all_words(5);
    for (sketch, _) in sketches(0..effort(500, 1500), Weights::None) {
        let found: Vec<String> =
            compile(&sketch.to_string()).words().take_while(|word| word.len() <= 5).collect();
        assert_eq!(found.iter().collect::<Vec<_>>(), language(&sketch, &words), "{sketch}");
    }
}

#[test]
fn samples_belong_and_near_misses_do_not() {
    let words = all_words(4);
    for (sketch, mut rng) in sketches(1500..effort(2100, 3000), Weights::None) {
        let grammar = compile(&sketch.to_string());
        let language = language(&sketch, &words);
        for length in 0..=4 {
            let has_word = language.iter().any(|word| word.len() == length);
            let expected = if has_word { None } else { Some(SampleError::NoWord) };
            assert_eq!(grammar.sampler(length).err(), expected, "{sketch} at {length}");
        }
        let Ok(sampler) = grammar.sampler(2..15) else { continue };
        for _ in 0..4 {
            let word = sampler.sample(&mut rng);
            let miss = sampler.near_miss(&mut rng).unwrap();
            assert!(
                (2..15).contains(&word.len()) && Reference::new(&sketch, &word).accepts(),
                "{sketch}: {word:?}"
            );
            assert!(!Reference::new(&sketch, &miss).accepts(), "{sketch}: {miss:?}");
        }
    }
}

/// Applies Pearson's chi-squared test to the Motzkin words of length 6. A sampler that chose among
/// rules with equal chances would favour the words with few brackets.
#[test]
fn sampling_is_uniform() {
    const WORD_COUNT: usize = 51;
    const DRAWS_PER_WORD: usize = 400;
    // This is the 99.9th percentile for 50 degrees of freedom.
    const MAX_CHI_SQUARED: f64 = 86.7;

    let sampler = compile("S -> ('.' | '(' S ')')*;").sampler(6).unwrap();
    let mut rng = StdRng::seed_from_u64(7);
    let mut counts: BTreeMap<String, f64> = BTreeMap::new();
    for _ in 0..WORD_COUNT * DRAWS_PER_WORD {
        *counts.entry(sampler.sample(&mut rng)).or_insert(0.0) += 1.0;
    }
    assert_eq!(counts.len(), WORD_COUNT);
    let expected = DRAWS_PER_WORD as f64;
    let chi_squared: f64 = counts.values().map(|count| (count - expected).powi(2) / expected).sum();
    assert!(chi_squared < MAX_CHI_SQUARED, "{chi_squared}");
}

#[test]
fn pumped_words_belong() {
    let mut pumped = 0;
    for (sketch, mut rng) in sketches(3000..4500, Weights::None) {
        let grammar = compile(&sketch.to_string());
        let Ok(sampler) = grammar.sampler(..12) else { continue };
        let word = sampler.sample(&mut rng);
        let Some(pump) = grammar.pump(&word).unwrap() else { continue };
        assert!(pump.word(1) == word && pump.word(2).len() > word.len(), "{sketch} on {word:?}");
        for times in 0..4 {
            assert!(
                Reference::new(&sketch, &pump.word(times)).accepts(),
                "{sketch} on {word:?}: {pump:?}"
            );
        }
        pumped += 1;
    }
    assert!(pumped > 500, "{pumped}");
}

#[test]
fn the_ambiguity_search_agrees_with_brute_force() {
    let words = all_words(5);
    let is_ambiguous =
        |sketch: &Sketch, word: &str| Reference::new(sketch, word).count() > Count::Finite(1);
    for (sketch, _) in sketches(4500..effort(5100, 6500), Weights::None) {
        let shortest = words.iter().find(|word| is_ambiguous(&sketch, word));
        match compile(&sketch.to_string()).find_ambiguity(5) {
            Ambiguity::Found(word) => {
                assert!(is_ambiguous(&sketch, &word), "{sketch}: {word:?}");
                assert_eq!(Some(word.len()), shortest.map(String::len), "{sketch}");
            }
            other => assert_eq!((other, shortest), (Ambiguity::NoneUpTo(5), None), "{sketch}"),
        }
        // The macro's own check must come to the same answer.
        let errors = compile_with(&format!("#![unambiguous(up_to = 5)] {sketch}"), &[]).errors;
        assert_eq!(
            errors.first().map(|error| error.text.contains("is ambiguous")),
            shortest.map(|_| true),
            "{sketch}"
        );
    }
}

/// Returns each alternative that any tree of these words uses, as its nonterminal and its number.
/// Returns `None` if a word has too many trees to list.
fn alternatives_used(
    grammar: Grammar<Index>,
    words: Vec<&String>,
) -> Option<BTreeSet<(Index, usize)>> {
    let mut used = BTreeSet::new();
    for word in words {
        let forest = grammar.forest(word).unwrap();
        if forest.count() > Count::Finite(50) {
            return None;
        }
        for tree in forest.trees() {
            for node in tree.leftmost_derivation() {
                used.insert((node.nonterminal(), node.alternative()));
            }
        }
    }
    Some(used)
}

#[test]
fn covering_words_use_every_usable_alternative() {
    let words = all_words(5);
    for (sketch, _) in sketches(6500..effort(6900, 7500), Weights::None) {
        let grammar = compile(&sketch.to_string());
        let cover = grammar.covering_words().unwrap();
        assert!(cover.iter().all(|word| Reference::new(&sketch, word).accepts()), "{sketch}");
        let covered = alternatives_used(grammar, cover.iter().collect());
        let usable = alternatives_used(grammar, language(&sketch, &words));
        if let (Some(covered), Some(usable)) = (covered, usable) {
            assert!(covered.is_superset(&usable), "{sketch}: {cover:?}");
        }
    }
}

/// Shrinks as proptest would for a property that fails on random words. `kept` is the last word on
/// which it failed, and shrinking must end there.
#[test]
fn shrinking_stays_in_the_language_and_ends() {
    let mut runner = TestRunner::deterministic();
    for (sketch, mut rng) in sketches(7500..8000, Weights::None) {
        let Ok(strategy) = compile(&sketch.to_string()).strategy(2..20) else { continue };
        let mut tree = strategy.new_tree(&mut runner).unwrap();
        let mut kept = tree.current();
        let mut goes_on = tree.simplify();
        while goes_on {
            let word = tree.current();
            assert!(
                (2..=kept.len()).contains(&word.len()) && Reference::new(&sketch, &word).accepts(),
                "{sketch}: {word:?}"
            );
            goes_on = if word == kept || rng.random_bool(0.3) {
                kept = word;
                tree.simplify()
            } else {
                tree.complicate()
            };
        }
        assert_eq!(tree.current(), kept);
    }
}
