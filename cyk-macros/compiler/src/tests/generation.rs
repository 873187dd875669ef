//! Generated words agree with the reference's language.

use std::collections::{BTreeMap, BTreeSet};

use cyk_runtime::{Ambiguity, Count, SampleError};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use super::harness::{compile, effort};
use super::random::{Sketch, Weights, all_words, sketches};
use super::reference::Reference;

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
        let (grammar, language) = (compile(&sketch.to_string()), language(&sketch, &words));
        for length in 0..=4 {
            let expected =
                language.iter().all(|word| word.len() != length).then_some(SampleError::NoWord);
            assert_eq!(grammar.sampler(length).err(), expected, "{sketch} at {length}");
        }
        let Ok(sampler) = grammar.sampler(2..15) else { continue };
        for _ in 0..4 {
            let (word, miss) = (sampler.sample(&mut rng), sampler.near_miss(&mut rng).unwrap());
            assert!(
                (2..15).contains(&word.len()) && Reference::new(&sketch, &word).accepts(),
                "{sketch}: {word:?}"
            );
            assert!(!Reference::new(&sketch, &miss).accepts(), "{sketch}: {miss:?}");
        }
    }
}

#[test]
fn sampling_is_uniform() {
    // The 51 Motzkin words of length 6. Choosing rules with equal chances would favour the flat
    // ones.
    let sampler = compile("S -> ('.' | '(' S ')')*;").sampler(6).unwrap();
    let (mut rng, mut counts) = (StdRng::seed_from_u64(7), BTreeMap::new());
    (0..51 * 400).for_each(|_| *counts.entry(sampler.sample(&mut rng)).or_insert(0.0) += 1.0);
    assert_eq!(counts.len(), 51);
    let chi_squared: f64 = counts.values().map(|count: &f64| (count - 400.0).powi(2) / 400.0).sum();
    // The 99.9th percentile for 50 degrees of freedom.
    assert!(chi_squared < 86.7, "{chi_squared}");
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
        let errors =
            super::harness::compile_with(&format!("#![unambiguous(up_to = 5)] {sketch}"), &[])
                .errors;
        assert_eq!(
            errors.first().map(|error| error.text.contains("is ambiguous")),
            shortest.map(|_| true),
            "{sketch}"
        );
    }
}

#[test]
fn covering_words_use_every_usable_alternative() {
    let words = all_words(5);
    for (sketch, _) in sketches(6500..effort(6900, 7500), Weights::None) {
        let grammar = compile(&sketch.to_string());
        let cover = grammar.covering_words().unwrap();
        assert!(cover.iter().all(|word| Reference::new(&sketch, word).accepts()), "{sketch}");
        let used_by = |words: Vec<&String>| {
            let mut used = BTreeSet::new();
            for word in words {
                let forest = grammar.forest(word).unwrap();
                if forest.count() > Count::Finite(50) {
                    return None;
                }
                forest.trees().for_each(|tree| {
                    used.extend(
                        tree.leftmost_derivation().map(|n| (n.nonterminal(), n.alternative())),
                    )
                });
            }
            Some(used)
        };
        if let (Some(covered), Some(usable)) =
            (used_by(cover.iter().collect()), used_by(language(&sketch, &words)))
        {
            assert!(covered.is_superset(&usable), "{sketch}: {cover:?}");
        }
    }
}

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
