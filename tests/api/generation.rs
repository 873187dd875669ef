//! Test inputs, through the real macro.

use cyk::{Ambiguity, Limit, Limits};

#[test]
fn words_are_lazy_over_huge_classes_and_long_gaps() {
    cyk::grammar! {
        #![start(Any, Long)]
        Any -> [_]{3};
        Long -> 'a'{3000} | 'b'{9000};
    }

    assert!(GRAMMAR.words().take(2).eq(["\0\0\0", "\0\0\x01"]));
    assert!(GRAMMAR.starting_at(Nonterminal::Long).words().map(|word| word.len()).eq([3000, 9000]));
}

#[test]
fn known_ambiguities_are_caught() {
    cyk::grammar! {
        #![allow(unreachable)]
        Dangling -> "if " Dangling | "if " Dangling " else " Dangling | 'x';

        First -> X 'c'* | 'a'* Y;
        X -> () | 'a' X 'b';
        Y -> () | 'b' Y 'c';

        Second -> P P | Q;
        P -> 'a' P 'b' | "ab";
        Q -> 'a' Q 'b' | 'a' R 'b';
        R -> 'b' R 'a' | "ba";
    }

    let search = |start| GRAMMAR.starting_at(start).find_ambiguity(30);
    assert_eq!(search(Nonterminal::Dangling), Ambiguity::Found("if if x else x".into()));
    assert_eq!(search(Nonterminal::First), Ambiguity::Found(String::new()));
    assert_eq!(search(Nonterminal::Second), Ambiguity::Found("abab".into()));
    assert_eq!(search(Nonterminal::Q), Ambiguity::NoneUpTo(30));
}

#[test]
fn a_search_that_runs_out_says_how_far_it_got() {
    cyk::grammar! { S -> 'a' S 'a' | 'b' S 'b' | (); }

    let outcome = GRAMMAR.with_limits(Limits::default().max_steps(1_000_000)).find_ambiguity(100);
    assert!(
        matches!(outcome, Ambiguity::Unfinished { reached: 6..40, limit: Limit::Steps(_) }),
        "{outcome:?}"
    );
}

#[test]
fn coverage_takes_in_groups_and_repetitions() {
    cyk::grammar! { S -> ('a' | 'b' | 'c') 'x'* | T; T -> 't' T | 'u'; }

    let words = GRAMMAR.covering_words().unwrap();
    assert!(
        "abcxtu".chars().all(|letter| words.iter().any(|word| word.contains(letter))),
        "{words:?}"
    );
    assert_eq!(words.len(), 4, "{words:?}");
}

#[test]
fn repetitions_pump_and_finite_words_do_not() {
    cyk::grammar! { S -> 'é' "ab"+ 'z' | 'n'{1,5}; }

    assert_eq!(GRAMMAR.pump("éababz").unwrap().unwrap().word(3), "éababababz");
    assert_eq!((GRAMMAR.pump("éabz"), GRAMMAR.pump("nnn")), (Ok(None), Ok(None)));
}

#[test]
fn the_best_tree_is_the_one_that_pumps() {
    cyk::grammar! {
        #![weights(cost)]
        S -> "aa" @ 5 | 'a' S | 'a';
    }

    assert_eq!(GRAMMAR.pump("aa").unwrap().unwrap().word(3), "aaaa");
}

#[cfg(feature = "rand")]
#[test]
fn samples_lean_towards_edges_and_printable_ascii() {
    use rand::SeedableRng;

    cyk::grammar! { S -> [^'"']; }

    let (sampler, mut rng) =
        (GRAMMAR.sampler(..=usize::MAX).unwrap(), rand::rngs::StdRng::seed_from_u64(1));
    let all: String = (0..1000).map(|_| sampler.sample(&mut rng)).collect();
    assert!(
        ['\0', '!', '#', '\u{D7FF}', '\u{E000}', char::MAX]
            .into_iter()
            .all(|edge| all.contains(edge))
    );
    assert!(
        (500..700)
            .contains(&all.chars().filter(|character| (' '..='~').contains(character)).count())
    );
    assert_eq!(GRAMMAR.sampler(2..5).unwrap_err(), cyk::SampleError::NoWord);
}

#[cfg(feature = "rand")]
#[test]
fn a_language_of_everything_has_no_near_miss() {
    use rand::SeedableRng;

    cyk::grammar! { S -> [_]*; }

    assert_eq!(
        GRAMMAR.sampler(3).unwrap().near_miss(&mut rand::rngs::StdRng::seed_from_u64(1)),
        None
    );
}
