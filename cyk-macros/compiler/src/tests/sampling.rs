//! Checks long samples, and balanced ones. By default a sampler gives each tree the same chance. A
//! balanced one gives the same chance, at each node, to each alternative that can have its length.

use std::collections::BTreeSet;

use cyk_runtime::{Limits, SampleError};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use super::harness::compile;
use super::random::{Part, Sketch, Weights, sketches};

/// A simplified JSON, with 18 alternatives in all.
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

/// A set of lengths below 128, in which bit `n` stands for the length `n`.
type Lengths = u128;

/// The set that has only the length 0.
const EMPTY_WORD: Lengths = 1;
/// The set that has only the length 1.
const ONE_LETTER: Lengths = 1 << 1;

/// Returns every sum of one length from each set. Sums of 128 or more are dropped.
fn sums(first: Lengths, second: Lengths) -> Lengths {
    let mut all = 0;
    for length in 0..Lengths::BITS {
        if first >> length & 1 == 1 {
            all |= second << length;
        }
    }
    all
}

/// Returns the lengths that a sequence can have, given those `known` for each nonterminal.
fn sequence_lengths(parts: &[Part], known: &[Lengths]) -> Lengths {
    parts.iter().fold(EMPTY_WORD, |all, part| sums(all, part_lengths(part, known)))
}

/// Returns the lengths that one part can have, given those `known` for each nonterminal.
fn part_lengths(part: &Part, known: &[Lengths]) -> Lengths {
    match part {
        Part::Letters(..) => ONE_LETTER,
        Part::Not(..) => unreachable!("these sketches have no lookahead"),
        Part::Nonterminal(symbol) => known[*symbol],
        Part::Group(choices) => {
            choices.iter().fold(0, |all, parts| all | sequence_lengths(parts, known))
        }
        Part::Repeat(part, min, max) => {
            let round = part_lengths(part, known);
            let optional_round = round | EMPTY_WORD;
            let required = (0..*min).fold(EMPTY_WORD, |all, _| sums(round, all));
            match max {
                Some(max) => (*min..*max).fold(required, |all, _| sums(optional_round, all)),
                None => {
                    // Doubling seven times allows up to 128 rounds, which is enough for any length.
                    let any_rounds = (0..7).fold(optional_round, |all, _| sums(all, all));
                    sums(required, any_rounds)
                }
            }
        }
    }
}

/// Returns the lengths of the grammar's words. It applies all the rules until nothing changes.
fn language_lengths(sketch: &Sketch) -> Lengths {
    let mut known = vec![0; sketch.rules.len()];
    loop {
        let mut next = vec![0; sketch.rules.len()];
        for (symbol, alternatives) in sketch.rules.iter().enumerate() {
            for alternative in alternatives {
                next[symbol] |= sequence_lengths(&alternative.parts, &known);
            }
        }
        if next == known {
            return sketch.starts.iter().fold(0, |all, &start| all | known[start]);
        }
        known = next;
    }
}

#[test]
fn balanced_samples_have_just_the_lengths_of_the_language() {
    let mut found = 0;
    let mut refused = 0;
    for (sketch, mut rng) in sketches(20_000..20_500, Weights::None) {
        let grammar = compile(&sketch.to_string());
        let lengths = language_lengths(&sketch);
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

/// From some length on, the lengths of a language repeat with a period, which the sampler looks
/// for. In these grammars the period starts late or is long, so an early guess would be wrong.
#[test]
fn a_late_or_long_period_is_not_mistaken() {
    let grammar = compile("S -> ('a'{7})* ('b'{30})* | 'c'{100};");
    let has_word = |length: usize| {
        length == 100 || (0..=length / 30).any(|runs| (length - 30 * runs).is_multiple_of(7))
    };
    for length in (0..400).chain([9999]) {
        assert_eq!(grammar.sampler(length).is_ok(), has_word(length), "{length}");
    }
    let grammar = compile("S -> ('a'{61})* | 'b'{3} ('b'{10})*;");
    for length in 5990..6110_usize {
        let has_word = length.is_multiple_of(61) || length % 10 == 3;
        assert_eq!(grammar.sampler(length).is_ok(), has_word, "{length}");
    }
}

#[test]
fn set_up_takes_no_more_steps_than_a_word_has_letters() {
    let json = compile(JSON);
    let limited = json.with_limits(Limits::default().max_steps(100_000));
    let mut rng = StdRng::seed_from_u64(1);
    // Counting trees of this length would exceed the limit, so the second sampler is balanced too.
    for sampler in [limited.sampler(100_000).unwrap().balanced(), limited.sampler(100_000).unwrap()]
    {
        let word = sampler.sample(&mut rng);
        assert!(word.len() == 100_000 && json.recognize(&word));
    }
    assert!(matches!(json.sampler(..=usize::MAX), Err(SampleError::Limit(_))));
}

/// Three alternatives can have seven letters, so each gets a third of the samples. The two choices
/// after `'c'` get a sixth each.
#[test]
fn alternatives_that_fit_are_equally_likely() {
    let grammar = compile(r#"S -> "keyword" | ('a' | 'b')+ | 'c' ("cccccc" | 'd'{6}) | "short";"#);
    let sampler = grammar.sampler(7).unwrap().balanced();
    let mut rng = StdRng::seed_from_u64(1);
    let words: Vec<String> = (0..3000).map(|_| sampler.sample(&mut rng)).collect();
    let count = |start: &str| words.iter().filter(|word| word.starts_with(start)).count();
    for (found, expected) in [(count("k"), 1000), (count("cc"), 500), (count("cd"), 500)] {
        assert!(found.abs_diff(expected) < 90, "{found} for {expected}");
    }
}

#[test]
fn balanced_json_has_every_alternative_and_little_white_space() {
    let json = compile(JSON);
    let mut rng = StdRng::seed_from_u64(1);
    for (lengths, samples) in [(0..=40, 1000), (10_000..=10_000, 20)] {
        let sampler = json.sampler(lengths).unwrap().balanced();
        let words: Vec<String> = (0..samples).map(|_| sampler.sample(&mut rng)).collect();
        let mut used = BTreeSet::new();
        for tree in words.iter().map(|word| json.parse(word).unwrap()) {
            for node in tree.leftmost_derivation() {
                used.insert((node.nonterminal(), node.alternative()));
            }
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
    let sampler = grammar.sampler(..=60).unwrap().balanced();
    let mut rng = StdRng::seed_from_u64(1);
    let count = (0..1000).filter(|_| sampler.sample(&mut rng).contains("else")).count();
    assert!(count > 150, "{count}");
}

/// A sampler counts the trees at its first draw. One clone is made before that, and one after.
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

/// Precedence and `!x` are compiled into instances: copies of a nonterminal that each allow some of
/// its alternatives. The generators must treat the copies of an alternative as one.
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
    let grammar = compile(OPERATORS);
    let mut rng = StdRng::seed_from_u64(1);
    let sampler = grammar.sampler(9).unwrap().balanced();
    let mut counts = [0_usize; 9];
    for word in (0..2100).map(|_| sampler.sample(&mut rng)) {
        counts[grammar.parse(&word).unwrap().root().alternative()] += 1;
    }
    // The first two alternatives are too short, so the other seven share the 2,100 samples.
    assert!(counts[2..].iter().all(|count| count.abs_diff(300) < 60), "{counts:?}");
}

#[test]
fn a_long_list_has_many_rounds_however_it_was_expanded() {
    let mut rng = StdRng::seed_from_u64(1);
    for list in ["S -> W+;", "S -> (W !'x' | 'y')+ 'x'?;", "S -> W+ % ',';"] {
        let grammar = compile(&format!("{list} W -> 'a'+ ';';"));
        let sampler = grammar.sampler(2000).unwrap().balanced();
        let rounds: usize = (0..20).map(|_| sampler.sample(&mut rng).matches(';').count()).sum();
        // Each round ends with one `;`, and `rounds` is the total for 20 samples.
        assert!(rounds > 20 * 50, "{list}: {rounds}");
    }
}
