//! Long samples, and balanced ones.

use std::collections::BTreeSet;

use cyk_runtime::{Limits, SampleError};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use super::harness::compile;
use super::random::{Part, Sketch, Weights, sketches};

const JSON: &str = r#"
    Text -> Space Value Space;
    Value -> Object | Array | String | Number | "true" | "false" | "null";
    Object -> '{' Space (Member (',' Member)*)? '}';
    Member -> String Space ':' Text;
    Array -> '[' (Text (',' Text)*)? ']';
    String -> '"' Character* '"';
    Character -> ['a'..='z'] | "\\n" | "\\u" ['0'..='9']{4};
    Number -> ['0'..='9']+ | ['0'..='9']+ '.' ['0'..='9']+;
    Space -> ' '*;
"#;

/// A bit for each length below 128 that the sequence can have.
fn lengths_of(parts: &[Part], known: &[u128]) -> u128 {
    let sum =
        |a: u128, b: u128| (0..128).filter(|n| a >> n & 1 == 1).fold(0, |all, n| all | b << n);
    let own = |part: &Part| match part {
        Part::Letters(..) => 1 << 1,
        Part::Not(..) => unreachable!("these sketches have no lookahead"),
        Part::Nonterminal(symbol) => known[*symbol],
        Part::Group(choices) => choices.iter().fold(0, |all, parts| all | lengths_of(parts, known)),
        Part::Repeat(part, min, max) => {
            let round = lengths_of(std::slice::from_ref(part), known);
            let least = (0..*min).fold(1, |all, _| sum(round, all));
            match max {
                Some(max) => (*min..*max).fold(least, |all, _| sum(round | 1, all)),
                None => sum(least, (0..7).fold(round | 1, |all, _| sum(all, all))),
            }
        }
    };
    parts.iter().map(own).fold(1, sum)
}

fn lengths(sketch: &Sketch) -> u128 {
    let mut known = vec![0; sketch.rules.len()];
    loop {
        let rules = sketch.rules.iter();
        let next: Vec<u128> = rules
            .map(|rule| rule.iter().fold(0, |all, own| all | lengths_of(&own.parts, &known)))
            .collect();
        if std::mem::replace(&mut known, next) == known {
            return sketch.starts.iter().fold(0, |all, &start| all | known[start]);
        }
    }
}

#[test]
fn balanced_samples_have_just_the_lengths_of_the_language() {
    let (mut found, mut refused) = (0, 0);
    for (sketch, mut rng) in sketches(20_000..20_500, Weights::None) {
        let (grammar, lengths) = (compile(&sketch.to_string()), lengths(&sketch));
        for length in [rng.random_range(0..16), rng.random_range(16..127), 127] {
            let Ok(sampler) = grammar.sampler(length) else {
                assert_eq!(lengths >> length & 1, 0, "{sketch} at {length}");
                refused += 1;
                continue;
            };
            let word = sampler.balanced().sample(&mut rng);
            assert!(word.len() == length && grammar.recognize(&word), "{sketch}: {word:?}");
            found += 1;
        }
    }
    assert!(found > 300 && refused > 300, "{found}, {refused}");
}

#[test]
fn a_late_or_long_period_is_not_mistaken() {
    let grammar = compile("S -> ('a'{7})* ('b'{30})* | 'c'{100};");
    let has = |n: usize| n == 100 || (0..=n / 30).any(|b| (n - 30 * b).is_multiple_of(7));
    for length in (0..400).chain([9999]) {
        assert_eq!(grammar.sampler(length).is_ok(), has(length), "{length}");
    }
    let grammar = compile("S -> ('a'{61})* | 'b'{3} ('b'{10})*;");
    for length in 5990..6110_usize {
        let has = length.is_multiple_of(61) || length % 10 == 3;
        assert_eq!(grammar.sampler(length).is_ok(), has, "{length}");
    }
}

#[test]
fn set_up_takes_no_more_steps_than_a_word_has_letters() {
    let json = compile(JSON);
    let frugal = json.with_limits(Limits::default().max_steps(100_000));
    let mut rng = StdRng::seed_from_u64(1);
    // Trees this long are too many to count, so the second is balanced as well.
    for sampler in [frugal.sampler(100_000).unwrap().balanced(), frugal.sampler(100_000).unwrap()] {
        let word = sampler.sample(&mut rng);
        assert!(word.len() == 100_000 && json.recognize(&word));
    }
    assert!(matches!(json.sampler(..=usize::MAX), Err(SampleError::Limit(_))));
}

#[test]
fn alternatives_that_fit_are_equally_likely() {
    let grammar = compile(r#"S -> "keyword" | ('a' | 'b')+ | 'c' ("cccccc" | 'd'{6}) | "short";"#);
    let (sampler, mut rng) = (grammar.sampler(7).unwrap().balanced(), StdRng::seed_from_u64(1));
    let words: Vec<String> = (0..3000).map(|_| sampler.sample(&mut rng)).collect();
    let count = |start: &str| words.iter().filter(|word| word.starts_with(start)).count();
    for (found, expected) in [(count("k"), 1000), (count("cc"), 500), (count("cd"), 500)] {
        assert!(found.abs_diff(expected) < 90, "{found} for {expected}");
    }
}

#[test]
fn balanced_json_has_every_alternative_and_little_white_space() {
    let (json, mut rng) = (compile(JSON), StdRng::seed_from_u64(1));
    for (lengths, samples) in [(0..=40, 1000), (10_000..=10_000, 20)] {
        let sampler = json.sampler(lengths).unwrap().balanced();
        let words: Vec<String> = (0..samples).map(|_| sampler.sample(&mut rng)).collect();
        let mut used = BTreeSet::new();
        for tree in words.iter().map(|word| json.parse(word).unwrap()) {
            used.extend(tree.leftmost_derivation().map(|n| (n.nonterminal(), n.alternative())));
        }
        assert_eq!(used.len(), 18, "{used:?}");
        let all = words.concat();
        assert!(all.matches(' ').count() < all.len() / 3);
    }
}

#[test]
fn balanced_statements_often_have_an_else() {
    let grammar = compile(
        r#"Block -> Statement*;
           Statement -> Name '=' Sum ';' | "while" Sum '{' Block '}'
                      | "if" Sum '{' Block '}' ("else" '{' Block '}')?;
           Sum -> Sum '+' Term | Term;
           Term -> Name | ['0'..='9']+ | '(' Sum ')';
           Name -> ['A'..='Z']+;"#,
    );
    let (sampler, mut rng) = (grammar.sampler(..=60).unwrap().balanced(), StdRng::seed_from_u64(1));
    let count = (0..1000).filter(|_| sampler.sample(&mut rng).contains("else")).count();
    assert!(count > 150, "{count}");
}

#[test]
fn a_clone_draws_the_same_before_and_after_counting() {
    let sampler = compile(JSON).sampler(..30).unwrap();
    let early = sampler.clone();
    let word = sampler.sample(&mut StdRng::seed_from_u64(3));
    for clone in [early, sampler.clone()] {
        assert_eq!(clone.sample(&mut StdRng::seed_from_u64(3)), word);
    }
}

#[test]
fn a_balanced_value_tree_can_be_cloned_and_printed() {
    let strategy =
        compile(r#"S -> "keyword" | ['a'..='c']{0,6} 'd';"#).strategy(..8).unwrap().balanced();
    let mut runner = TestRunner::deterministic();
    let mut trees = (0..100).map(|_| strategy.new_tree(&mut runner).unwrap());
    let mut tree = trees.find(|tree| tree.current() == "keyword").unwrap();
    let before = tree.clone();
    assert!(tree.simplify());
    assert_eq!(tree.current(), "d");
    assert_eq!(format!("{before:?}"), r#"WordTree { current: "keyword", .. }"#);
}

const OPERATORS: &str = r#"
    E -> 'x' !'y' | 'y' | '(' E ')' > E '!' > #[right] E '^' E > '-' E
       > #[left] E ('*' | '/') E > #[left] E '+' E > '~' E;
"#;

#[test]
fn instances_of_an_alternative_are_covered_once() {
    let words = compile(OPERATORS).covering_words().unwrap();
    let all = words.concat();
    assert!("xy(!^-*/+~".chars().all(|sign| all.contains(sign)), "{words:?}");
    assert!(words.len() <= 10 && all.matches(['*', '/']).count() == 2, "{words:?}");
}

#[test]
fn instances_do_not_change_the_chances_of_alternatives() {
    let (grammar, mut rng) = (compile(OPERATORS), StdRng::seed_from_u64(1));
    let (sampler, mut counts) = (grammar.sampler(9).unwrap().balanced(), [0_usize; 9]);
    for word in (0..2100).map(|_| sampler.sample(&mut rng)) {
        counts[grammar.parse(&word).unwrap().root().alternative()] += 1;
    }
    assert!(counts[2..].iter().all(|count| count.abs_diff(300) < 60), "{counts:?}");
}

#[test]
fn a_long_list_has_many_rounds_however_it_was_expanded() {
    let mut rng = StdRng::seed_from_u64(1);
    for list in ["S -> W+;", "S -> (W !'x' | 'y')+ 'x'?;", "S -> W+ % ',';"] {
        let grammar = compile(&format!("{list} W -> 'a'+ ';';"));
        let sampler = grammar.sampler(2000).unwrap().balanced();
        let rounds: usize = (0..20).map(|_| sampler.sample(&mut rng).matches(';').count()).sum();
        assert!(rounds > 20 * 50, "{list}: {rounds}");
    }
}
