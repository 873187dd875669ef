//! Words, samples and strategies.

use cyk::{Ambiguity, Generator, Limit, Limits, SampleError, Sampler, WordStrategy};
use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};
use rand::SeedableRng;
use rand::rngs::StdRng;

cyk::grammar! { S -> '(' S ')' S | (); }

#[test]
fn words() {
    assert!(GRAMMAR.words().clone().take(4).eq(["", "()", "(())", "()()"]));
    let covering: Vec<String> = GRAMMAR.covering_words().unwrap();
    assert!(covering.iter().any(|word| word.contains('(')));
    assert_eq!(GRAMMAR.find_ambiguity(4), Ambiguity::NoneUpTo(4));
    let hurried = GRAMMAR.with_limits(Limits::none().max_steps(0)).find_ambiguity(40);
    assert!(matches!(hurried, Ambiguity::Unfinished { reached: 0..40, limit: Limit::Steps(0) }));
}

#[test]
fn samples() -> Result<(), SampleError> {
    let rng = &mut StdRng::seed_from_u64(1);
    let sampler: Sampler<Nonterminal, String> = GRAMMAR.sampler(8)?;
    assert_eq!(sampler.sample(rng).len(), 8);
    assert!(!GRAMMAR.recognize(sampler.near_miss(rng).unwrap()));
    let (a, b) = (GRAMMAR.sampler(2..5)?, GRAMMAR.sampler(2..=4)?);
    for sampler in [a, b, GRAMMAR.sampler(..5)?, GRAMMAR.sampler(..=4)?] {
        assert!(sampler.sample(rng).len() <= 4);
    }
    assert_eq!(GRAMMAR.sampler(3).unwrap_err(), SampleError::NoWord);
    let hurried = GRAMMAR.with_limits(Limits::none().max_steps(0));
    assert_eq!(hurried.sampler(400).unwrap_err(), SampleError::Limit(Limit::Steps(0)));
    Ok(())
}

#[test]
fn strategies() {
    let strategy: WordStrategy<Nonterminal, String> = GRAMMAR.strategy(..=20).unwrap();
    let config =
        Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(config).run(&strategy, |word| {
        proptest::prop_assert!(!word.contains("(("));
        Ok(())
    });
    assert!(matches!(outcome, Err(TestError::Fail(_, word)) if word == "(())"));
}

#[test]
fn other_alphabets() {
    cyk::grammar! { #![terminals(u8)] static BYTES: Grammar<Bytes>; S -> 0xFF; }
    cyk::grammar! { #![terminals(&str)] static WORDS: Grammar<Words>; S -> "a" "b"; }
    cyk::grammar! { #![terminals(bool)] static BITS: Grammar<Bits>; S -> [true] | [_]; }

    assert_eq!(BYTES.words().collect::<Vec<Vec<u8>>>(), [[0xFF]]);
    assert_eq!(WORDS.words().collect::<Vec<Vec<&'static str>>>(), [["a", "b"]]);
    let generator: Generator<Bits, Vec<bool>> = BITS.with_tokens([false, true]);
    assert_eq!(generator.words().clone().count(), 2);
    assert!(generator.covering_words().unwrap().contains(&vec![true]));
    assert_eq!(generator.find_ambiguity(1), Ambiguity::Found(vec![true]));
    assert_eq!(generator.sampler(1).unwrap().sample(&mut StdRng::seed_from_u64(1)).len(), 1);
    assert!(generator.strategy(1..=1).is_ok());
}
