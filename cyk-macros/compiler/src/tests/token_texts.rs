//! Generators give text for grammars with tokens. The reference is to try every short text.

use std::collections::{BTreeMap, BTreeSet};

use cyk_runtime::{Ambiguity, Count, Grammar, SampleError};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::harness::{Index, compile, compile_with};
use super::random::all_words;

const TOKENS: [&str; 13] = [
    "'a'",
    "'b'",
    r#""aaa""#,
    r#""ab""#,
    r#""bc""#,
    "'a'+",
    "'b'+",
    "['a' | 'b']+",
    "['a' | 'b']",
    "'a' 'b'* 'c'",
    "'b' ['a' | 'b']* 'c'",
    "'b' !'a'",
    "'c' 'a'?",
];
const SKIPS: [&str; 4] = ["'c'", "'c'+", "'c' 'a'*", "'c' ['a' | 'b']* 'c'"];
const RULES: [&str; 7] = [
    "(A | B | C)*",
    "A* B? C+",
    "A S B | C",
    "A A A | B C | C B A",
    "S A S | B | C",
    "(A B | C C)+ | A B",
    "A A | B S | S C",
];
const LONGEST_TEXT: usize = 6;

struct Case {
    source: String,
    grammar: Grammar<Index>,
    rng: StdRng,
}

fn cases(seeds: std::ops::Range<u64>) -> impl Iterator<Item = Case> {
    seeds.filter_map(|seed| {
        let mut rng = StdRng::seed_from_u64(seed);
        let has_skip = rng.random_bool(0.5);
        let [rule, a, b, c, skip] = [&RULES[..], &TOKENS, &TOKENS, &TOKENS, &SKIPS]
            .map(|all| all.choose(&mut rng).unwrap());
        let (option, skip) = match has_skip {
            true => ("#![skip(Skip)]", format!("Skip -> {skip};")),
            false => ("", String::new()),
        };
        let source = format!(
            "#![allow(unreachable, ambiguous)] {option} S -> {rule}; Any -> (A | B | C)*; \
             #[token] A -> {a}; #[token] B -> {b}; #[token] C -> {c}; {skip}"
        );
        // Some tokens can never win.
        let is_valid = compile_with(&source, &[]).errors.is_empty();
        is_valid.then(|| Case { grammar: compile(&source), source, rng })
    })
}

impl Case {
    /// The kinds that each token is offered as.
    fn tokens(&self, text: &str) -> Vec<Vec<Index>> {
        let tree = self.grammar.starting_at(Index(1)).parse(text).unwrap();
        let spans = tree.leftmost_derivation().skip(1).map(|token| token.span());
        let mut kinds: Vec<_> = spans.map(|span| (span, Vec::new())).collect();
        if kinds.len() <= LONGEST_TEXT {
            for tree in self.grammar.starting_at(Index(1)).forest(text).unwrap().trees() {
                for (own, token) in kinds.iter_mut().zip(tree.leftmost_derivation().skip(1)) {
                    own.1.push(token.nonterminal());
                }
            }
        }
        kinds.into_iter().map(|own| BTreeSet::from_iter(own.1).into_iter().collect()).collect()
    }

    /// A text for each sequence of tokens that has a short one and is accepted.
    fn language<'w>(&self, texts: &'w [String]) -> BTreeMap<Vec<Vec<Index>>, &'w String> {
        let accepted = texts.iter().filter(|text| self.grammar.recognize(text));
        accepted.map(|text| (self.tokens(text), text)).collect()
    }

    fn is_ambiguous(&self, text: &str) -> bool {
        self.grammar.forest(text).unwrap().count() > Count::Finite(1)
    }
}

#[test]
fn words_and_ambiguities_are_those_of_the_texts() {
    let (texts, mut tried, mut ambiguous) = (all_words(LONGEST_TEXT), 0, 0);
    for case in cases(0..150) {
        let (Case { source, grammar, .. }, language) = (&case, case.language(&texts));
        let words = grammar.words().inspect(|w| assert!(grammar.recognize(w), "{source}: {w:?}"));
        let listed: Vec<_> = words.map(|w| case.tokens(&w)).take_while(|w| w.len() <= 3).collect();
        assert_eq!(BTreeSet::from_iter(&listed).len(), listed.len(), "{source}");
        for (tokens, text) in language.iter().filter(|word| word.0.len() <= 3) {
            assert!(listed.contains(tokens), "{source}: {text:?}");
        }

        let doubtful = language.iter().filter(|word| case.is_ambiguous(word.1));
        let shortest = doubtful.map(|word| word.0.len()).min().unwrap_or(usize::MAX);
        let found = grammar.find_ambiguity(5);
        if let Ambiguity::Found(word) = &found {
            assert!(case.is_ambiguous(word), "{source}: {word:?}");
            assert!(case.tokens(word).len() <= shortest, "{source}: {word:?}");
            ambiguous += 1;
        } else {
            assert!(found == Ambiguity::NoneUpTo(5) && shortest > 5, "{source}");
        }
        let errors = compile_with(&format!("#![unambiguous(up_to = 5)] {source}"), &[]).errors;
        let quotes = |word: &String| errors[0].text.contains(&format!("{word:?}"));
        assert!(if let Ambiguity::Found(word) = &found { quotes(word) } else { errors.is_empty() });
        tried += 1;
    }
    assert!(tried > 80 && ambiguous > 20, "{tried}, {ambiguous}");
}

#[test]
fn every_generator_gives_accepted_text() {
    let (texts, mut runner) = (all_words(5), TestRunner::deterministic());
    let (mut sampled, mut pumped) = (0, 0);
    for mut case in cases(150..400) {
        let (source, grammar, language) =
            (case.source.clone(), case.grammar, case.language(&texts));
        let assert_accepted = |word: &str| assert!(grammar.recognize(word), "{source}: {word:?}");
        let cover = grammar.covering_words().unwrap();
        cover.iter().for_each(|word| assert_accepted(word));
        assert!(!cover.is_empty() || language.is_empty(), "{source}");
        for length in [1, 2, 3, 4, 40, 41] {
            let Ok(sampler) = grammar.sampler(length) else {
                assert!(language.keys().all(|tokens| tokens.len() != length), "{source}");
                continue;
            };
            for sampler in [sampler.clone(), sampler.balanced()] {
                let word = sampler.sample(&mut case.rng);
                assert_accepted(&word);
                assert_eq!(case.tokens(&word).len(), length, "{source}: {word:?}");
                if let Some(pump) = grammar.pump(&word).unwrap().filter(|_| length < 5) {
                    (0..5).for_each(|times| assert_accepted(&pump.word(times)));
                    pumped += 1;
                }
                sampled += 1;
            }
        }
        let Ok(strategy) = grammar.strategy(1..9) else { continue };
        let mut tree = strategy.new_tree(&mut runner).unwrap();
        while if case.rng.random_bool(0.3) {
            tree.simplify()
        } else {
            tree.complicate() || tree.simplify()
        } {
            assert_accepted(&tree.current());
        }
        let miss = grammar.sampler(1..9).unwrap().near_miss(&mut case.rng);
        assert!(miss.is_none_or(|miss| !grammar.recognize(miss)), "{source}");
    }
    assert!(sampled > 800 && pumped > 150, "{sampled}, {pumped}");
}

fn first_words(source: &str) -> Vec<String> {
    compile(source).words().take(4).collect()
}

#[test]
fn a_skip_stands_only_between_tokens_that_would_join() {
    let source = r#"#![skip(Space)] S -> "let" Name '=' Name; #[token] Name -> ['a'..='z']+; Space -> ['\t' | ' ']+;"#;
    assert_eq!(first_words(source), ["let a=a"]);
    let comments =
        r#"#![skip(Comment)] S -> Name Name; #[token] Name -> 'a'+; Comment -> '#' [^'\n']* '\n';"#;
    assert_eq!(first_words(comments), ["a#\na"]);
}

#[test]
fn three_tokens_can_join_where_two_do_not() {
    let rules = r#"S -> '.'+ | 'x' "...";"#;
    let spaced = compile(&format!("#![skip(Space)] {rules} Space -> ' ';"));
    assert!(spaced.words().take(6).all(|word| spaced.recognize(word)));
    assert_eq!(spaced.words().nth(3).unwrap().replace(' ', ""), "...");

    let dense = format!("{rules} #[token] Unused -> 'y';").replace("S ->", "S -> Unused |");
    assert_eq!(
        BTreeSet::from_iter(compile(&dense).words()),
        [".", "..", "x...", "y"].map(String::from).into()
    );
    assert_eq!(compile(&dense).sampler(3..9).unwrap_err(), SampleError::NoWord);
}

#[test]
fn long_samples_keep_apart_tokens_that_no_skip_can_part() {
    let grammar = compile(r#"S -> (Text | "{}")*; #[token] Text -> [^'{']+;"#);
    let word = grammar.sampler(5000).unwrap().balanced().sample(&mut StdRng::seed_from_u64(1));
    let texts = grammar.parse(&word).unwrap().leftmost_derivation().count() - 1;
    assert!(texts > 500 && texts + word.matches("{}").count() == 5000, "{texts}");
}

#[test]
fn tokens_that_need_a_function_are_avoided() {
    let source = r#"S -> Raw | '<' '<'* | 'x'; #[token(then = raw)] Raw -> "<<";"#;
    assert_eq!(BTreeSet::from_iter(compile(source).words()), ["<", "x"].map(String::from).into());
}

#[test]
fn texts_vary_and_shrinking_keeps_the_one_that_matters() {
    let grammar =
        compile("#![skip(Space)] S -> Number*; #[token] Number -> ['0'..='9']+; Space -> ' ';");
    let (sampler, mut rng) = (grammar.sampler(1).unwrap(), StdRng::seed_from_u64(1));
    assert!(BTreeSet::from_iter((0..100).map(|_| sampler.sample(&mut rng))).len() > 80);

    let outcome = TestRunner::deterministic().run(&grammar.strategy(..30).unwrap(), |word| {
        proptest::prop_assert!(!word.contains("77"));
        Ok(())
    });
    let Err(proptest::test_runner::TestError::Fail(_, word)) = outcome else { panic!("no 77") };
    assert!(word.contains("77") && !word.contains(' '), "{word:?}");
}

#[test]
fn an_ambiguous_word_has_blanks_between_its_tokens() {
    let source = r#"#![allow(ambiguous)] #![skip(Space)] S -> "if" S ("else" S)? | 'x'; Space -> ['\n' | ' ']+;"#;
    assert_eq!(compile(source).find_ambiguity(9), Ambiguity::Found("if if x else x".into()));
    let errors = compile_with(&format!("#![unambiguous(up_to = 9)] {source}"), &[]).errors;
    assert!(errors[0].text.contains(r#""if if x else x""#), "{}", errors[0].text);
}
