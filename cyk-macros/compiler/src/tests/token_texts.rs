//! Checks the generators on grammars with tokens, against trying every short text.
//!
//! In such a grammar a word is a sequence of tokens, and lengths count tokens. A generator must
//! write a text that the lexer divides into just those tokens, which is hard where neighbours would
//! join: two names need something skipped between them.

use std::collections::{BTreeMap, BTreeSet};

use cyk_runtime::{Ambiguity, Count, Grammar, SampleError};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::harness::{Index, compile, compile_with};
use super::random::all_words;

/// The right sides from which the tokens `A`, `B` and `C` are drawn. Many of them overlap.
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
/// The right sides from which the skipped rule is drawn.
const SKIPS: [&str; 4] = ["'c'", "'c'+", "'c' 'a'*", "'c' ['a' | 'b']* 'c'"];
/// The right sides from which the start symbol `S` is drawn.
const RULES: [&str; 7] = [
    "(A | B | C)*",
    "A* B? C+",
    "A S B | C",
    "A A A | B C | C B A",
    "S A S | B | C",
    "(A B | C C)+ | A B",
    "A A | B S | S C",
];
/// What follows the word `token` on `A`, `B` and `C` in a grammar with modes.
const MODE_OPTIONS: [[&str; 3]; 5] = [
    ["(push = inner)", "(mode = inner, pop)", "(mode = default, mode = inner)"],
    ["(push = inner)", "(mode = inner)", "(mode = inner, pop)"],
    ["(mode = default, mode = inner, push = inner)", "(mode = inner, pop)", "(mode = inner)"],
    ["(pop, push = inner)", "(mode = inner, push = default)", "(pop)"],
    ["", "(push = inner)", "(mode = inner, pop, push = default)"],
];
/// The number of letters in the longest texts that are all tried.
const LONGEST_TEXT: usize = 6;
/// The rule `Any`, which every case has. It accepts any sequence of tokens.
const ANY: Index = Index(1);

/// The token rules that one token can be read as. There are several if rules tie for its text.
type Kinds = BTreeSet<Index>;

/// One random grammar with tokens.
struct Case {
    source: String,
    grammar: Grammar<Index>,
    /// The generator that made the grammar, from which a test can go on to draw samples.
    rng: StdRng,
}

/// Makes a grammar without modes and one with them for each seed, and leaves out those that do not
/// compile.
fn cases(seeds: std::ops::Range<u64>) -> impl Iterator<Item = Case> {
    let with_modes = |seed: u64| MODE_OPTIONS[seed as usize % MODE_OPTIONS.len()];
    let sorts = seeds.flat_map(move |seed| [(seed, [""; 3]), (seed, with_modes(seed))]);
    sorts.filter_map(|(seed, [in_a, in_b, in_c])| {
        let mut rng = StdRng::seed_from_u64(seed);
        let has_skip = rng.random_bool(0.5);
        let [rule, a, b, c, skip] = [&RULES[..], &TOKENS, &TOKENS, &TOKENS, &SKIPS]
            .map(|choices| choices.choose(&mut rng).unwrap());
        let skip_option = if has_skip { "#![skip(Skip)]" } else { "" };
        let skip_rule = if has_skip { format!("Skip -> {skip};") } else { String::new() };
        let source = format!(
            "#![allow(unreachable, unproductive, ambiguous)] {skip_option} S -> {rule}; Any -> (A | B | C)*; \
             #[token{in_a}] A -> {a}; #[token{in_b}] B -> {b}; #[token{in_c}] C -> {c}; {skip_rule}"
        );
        // It is an error if one token always loses to the others, as some of these do.
        if !compile_with(&source, &[]).errors.is_empty() {
            return None;
        }
        Some(Case { grammar: compile(&source), source, rng })
    })
}

impl Case {
    /// Divides `text` into tokens, and returns the kinds of each. With more than `LONGEST_TEXT`
    /// tokens there may be too many trees to list, so the sets are left empty and only count them.
    fn tokens(&self, text: &str) -> Vec<Kinds> {
        let any = self.grammar.starting_at(ANY);
        // Every node but the root is a token.
        let count = any.parse(text).unwrap().leftmost_derivation().count() - 1;
        let mut tokens = vec![Kinds::new(); count];
        if count <= LONGEST_TEXT {
            for tree in any.forest(text).unwrap().trees() {
                for (kinds, node) in tokens.iter_mut().zip(tree.leftmost_derivation().skip(1)) {
                    kinds.insert(node.nonterminal());
                }
            }
        }
        tokens
    }

    /// Returns the sequences of tokens of those `texts` that are accepted, each with one such text.
    fn language<'w>(&self, texts: &'w [String]) -> BTreeMap<Vec<Kinds>, &'w String> {
        let accepted = texts.iter().filter(|text| self.grammar.recognize(text));
        accepted.map(|text| (self.tokens(text), text)).collect()
    }

    fn is_ambiguous(&self, text: &str) -> bool {
        self.grammar.forest(text).unwrap().count() > Count::Finite(1)
    }

    /// Asserts that `words` lists each sequence of up to three tokens in `language`, and that it
    /// lists no such sequence twice.
    fn assert_short_words_are_listed(&self, language: &BTreeMap<Vec<Kinds>, &String>) {
        let source = &self.source;
        let mut listed = BTreeSet::new();
        for word in self.grammar.words() {
            assert!(self.grammar.recognize(&word), "{source}: {word:?}");
            let tokens = self.tokens(&word);
            if tokens.len() > 3 {
                break;
            }
            let is_new = listed.insert(tokens);
            assert!(is_new, "{source}: {word:?}");
        }
        for (tokens, text) in language {
            assert!(tokens.len() > 3 || listed.contains(tokens), "{source}: {text:?}");
        }
    }
}

#[test]
fn words_and_ambiguities_are_those_of_the_texts() {
    let texts = all_words(LONGEST_TEXT);
    let mut tried = 0;
    let mut ambiguous = 0;
    for case in cases(0..150) {
        let source = &case.source;
        let language = case.language(&texts);
        case.assert_short_words_are_listed(&language);

        // This becomes the fewest tokens in any ambiguous text that was tried.
        let mut shortest = usize::MAX;
        for (tokens, text) in &language {
            if case.is_ambiguous(text) {
                shortest = shortest.min(tokens.len());
            }
        }
        // The macro's own check must agree with the search, and quote the same word.
        let errors = compile_with(&format!("#![unambiguous(up_to = 5)] {source}"), &[]).errors;
        let found = case.grammar.find_ambiguity(5);
        if let Ambiguity::Found(word) = &found {
            assert!(case.is_ambiguous(word), "{source}: {word:?}");
            assert!(case.tokens(word).len() <= shortest, "{source}: {word:?}");
            assert!(errors[0].text.contains(&format!("{word:?}")), "{source}: {word:?}");
            ambiguous += 1;
        } else {
            assert!(found == Ambiguity::NoneUpTo(5) && shortest > 5, "{source}");
            assert!(errors.is_empty(), "{source}");
        }
        tried += 1;
    }
    assert!(tried > 80 && ambiguous > 20, "{tried}, {ambiguous}");
}

#[test]
fn every_generator_gives_accepted_text() {
    let texts = all_words(5);
    let mut runner = TestRunner::deterministic();
    let mut sampled = 0;
    let mut pumped = 0;
    for mut case in cases(150..400) {
        let source = &case.source;
        let grammar = case.grammar;
        let language = case.language(&texts);
        let assert_accepted = |word: &str| assert!(grammar.recognize(word), "{source}: {word:?}");

        let cover = grammar.covering_words().unwrap();
        for word in &cover {
            assert_accepted(word);
        }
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
                if let Some(pump) = grammar.pump(&word).unwrap()
                    && length < 5
                {
                    for times in 0..5 {
                        assert_accepted(&pump.word(times));
                    }
                    pumped += 1;
                }
                sampled += 1;
            }
        }

        // Every word on a random path of shrinking must be accepted.
        let Ok(strategy) = grammar.strategy(1..9) else { continue };
        let mut tree = strategy.new_tree(&mut runner).unwrap();
        loop {
            let has_changed = if case.rng.random_bool(0.3) {
                tree.simplify()
            } else {
                tree.complicate() || tree.simplify()
            };
            if !has_changed {
                break;
            }
            assert_accepted(&tree.current());
        }

        let miss = grammar.sampler(1..9).unwrap().near_miss(&mut case.rng);
        assert!(miss.is_none_or(|miss| !grammar.recognize(miss)), "{source}");
    }
    assert!(sampled > 800 && pumped > 150, "{sampled}, {pumped}");
}

/// Returns the first four words of a grammar's language, or all of them if it has fewer.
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

/// Two `.` tokens can stand side by side, but the lexer would read three as the one token `...`.
#[test]
fn three_tokens_can_join_where_two_do_not() {
    let rules = r#"S -> '.'+ | 'x' "...";"#;
    let spaced = compile(&format!("#![skip(Space)] {rules} Space -> ' ';"));
    assert!(spaced.words().take(6).all(|word| spaced.recognize(word)));
    assert_eq!(spaced.words().nth(3).unwrap().replace(' ', ""), "...");

    // With nothing to skip, no text has three or more `.` tokens in a row.
    let dense = format!("{rules} #[token] Unused -> 'y';").replace("S ->", "S -> Unused |");
    assert_eq!(
        BTreeSet::from_iter(compile(&dense).words()),
        [".", "..", "x...", "y"].map(String::from).into()
    );
    assert_eq!(compile(&dense).sampler(3..9).unwrap_err(), SampleError::NoWord);
}

/// Nothing is skipped here, so two `Text`s in a row would be read as one.
#[test]
fn long_samples_avoid_neighbours_that_would_join() {
    let grammar = compile(r#"S -> (Text | "{}")*; #[token] Text -> [^'{']+;"#);
    let word = grammar.sampler(5000).unwrap().balanced().sample(&mut StdRng::seed_from_u64(1));
    let texts = grammar.parse(&word).unwrap().leftmost_derivation().count() - 1;
    assert!(texts > 500 && texts + word.matches("{}").count() == 5000, "{texts}");
}

/// A generator cannot know what the user's function after `then` would read. So it must not write
/// `<<`, not even as two `<` tokens.
#[test]
fn tokens_that_need_a_function_are_avoided() {
    let source = r#"S -> Raw | '<' '<'* | 'x'; #[token(then = raw)] Raw -> "<<";"#;
    assert_eq!(BTreeSet::from_iter(compile(source).words()), ["<", "x"].map(String::from).into());
}

#[test]
fn texts_vary_and_shrinking_keeps_the_one_that_matters() {
    let grammar =
        compile("#![skip(Space)] S -> Number*; #[token] Number -> ['0'..='9']+; Space -> ' ';");
    let sampler = grammar.sampler(1).unwrap();
    let mut rng = StdRng::seed_from_u64(1);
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
