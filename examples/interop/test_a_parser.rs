//! Tests a hand-written parser against a grammar, in both directions, and finds the two bugs that
//! were planted in it.
//!
//! ```text
//! cargo run --features proptest --example test_a_parser
//! ```

use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};
use rand::SeedableRng;
use rand::rngs::StdRng;

cyk::grammar! {
    #![unambiguous(up_to = 12)]

    Value -> Number | '[' (Value (',' Value)*)? ']';
    Number -> '-'? ['0'..='9']+;
}

/// The parser under test.
fn is_value(text: &str) -> bool {
    let (mut depth, mut previous) = (0_usize, None);
    for character in text.chars() {
        // The first bug: a list is forgotten here, so nothing but `]` can follow one.
        let is_after_value = matches!(previous, Some('0'..='9'));
        let is_before_value = matches!(previous, None | Some('[' | ','));
        let is_allowed = match character {
            '[' | '-' => is_before_value,
            '0'..='9' => previous != Some(']'),
            ',' => is_after_value && depth > 0,
            // The second bug: this also allows `]` after a comma.
            ']' => previous != Some('-') && depth > 0,
            _ => false,
        };
        if !is_allowed {
            return false;
        }
        depth = depth + usize::from(character == '[') - usize::from(character == ']');
        previous = Some(character);
    }
    depth == 0 && matches!(previous, Some('0'..='9' | ']'))
}

/// A word of the language that the parser rejects, shrunk as far as it goes.
fn wrongly_rejected() -> Option<String> {
    let words = GRAMMAR.strategy(1..=40).expect("the language has words of these lengths");
    let config =
        Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(config).run(&words, |word| {
        proptest::prop_assert!(is_value(&word));
        Ok(())
    });
    if let Err(TestError::Fail(_, word)) = outcome { Some(word) } else { None }
}

/// The shortest of some near misses that the parser accepts.
fn wrongly_accepted() -> Option<String> {
    let sampler = GRAMMAR.sampler(1..=8).expect("the language has words of these lengths");
    let mut rng = StdRng::seed_from_u64(1);
    let near_misses = (0..1000).filter_map(|_| sampler.near_miss(&mut rng));
    near_misses.filter(|miss| is_value(miss)).min_by_key(String::len)
}

fn main() {
    println!("valid, but the parser rejects it:   {}", wrongly_rejected().unwrap_or("none".into()));
    println!("invalid, but the parser accepts it: {}", wrongly_accepted().unwrap_or("none".into()));
}

#[test]
fn both_bugs_are_found() {
    assert_eq!(wrongly_rejected().as_deref(), Some("[[],0]"));
    assert!(wrongly_accepted().is_some_and(|word| word.len() == 4 && word.ends_with(",]")));
}
