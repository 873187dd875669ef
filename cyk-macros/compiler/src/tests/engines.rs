//! The automaton and the LR parser answer as CYK does.

use cyk_runtime::__private::evaluate;
use cyk_runtime::{Ambiguity, Error, Expected, Grammar};
use rand::RngExt;
use rand::rngs::StdRng;

use super::harness::{Engine, Index, compile_for};
use super::random::{LETTERS, Weights, all_words, mutated, sketches};

/// All that a verdict shows.
fn verdict(grammar: Grammar<Index>, word: &str) -> Option<(usize, Vec<Expected>, String)> {
    let checked = grammar.check(word);
    assert_eq!(grammar.recognize(word), checked.is_ok());
    match checked {
        Ok(()) => None,
        Err(Error::Rejected(rejection)) => {
            let expected = rejection.expected().cloned().collect();
            Some((rejection.offset(), expected, format!("{rejection:#}")))
        }
        Err(other) => panic!("{other}"),
    }
}

/// Short words, samples, and samples with one letter changed.
fn words(cyk: Grammar<Index>, longest: usize, rng: &mut StdRng) -> Vec<String> {
    let mut words = all_words(1);
    if let Ok(sampler) = cyk.sampler(2..=longest) {
        for _ in 0..4 {
            let sample = sampler.sample(rng);
            words.extend([mutated(&sample, rng), sample]);
        }
    }
    words
}

/// How many grammars took each engine.
#[derive(Debug, Default)]
pub(super) struct Tally {
    pub(super) automaton: usize,
    pub(super) lr: usize,
    pub(super) neither: usize,
}

/// Compares each engine that takes the grammar with CYK, from every start symbol.
pub(super) fn compare(source: &str, tally: &mut Tally, rng: &mut StdRng) {
    let [automaton, spare, lr, cyk] = compile_for(
        source,
        [Engine::Automaton, Engine::SecondaryAutomaton, Engine::Lr, Engine::Cyk],
    );
    tally.automaton += usize::from(automaton.1);
    tally.lr += usize::from(lr.1);
    if !automaton.1 && !lr.1 {
        tally.neither += 1;
        return;
    }
    let others =
        cyk.0.nonterminals().map(|start| [spare.0, lr.0, cyk.0].map(|one| one.starting_at(start)));
    for [automaton, lr, cyk] in [[automaton.0, lr.0, cyk.0]].into_iter().chain(others) {
        for word in words(cyk, 12, rng) {
            let right = verdict(cyk, &word);
            assert_eq!(verdict(automaton, &word), right, "automaton: {source} on {word:?}");
            assert_eq!(verdict(lr, &word), right, "LR: {source} on {word:?}");
        }
        compare_streams([automaton, lr, cyk], source, rng);
    }
    if lr.1 {
        // These cross the chunks in which input is scanned.
        for word in words(cyk.0, 90, rng) {
            let (tree, right) = (lr.0.parse(&word), cyk.0.parse(&word));
            assert_eq!(tree, right, "{source} on {word:?}");
            let (Ok(tree), Ok(right)) = (tree, right) else { continue };
            assert_eq!(tree.weight(), right.weight(), "{source} on {word:?}");
            assert!(!cyk.0.forest(&word).unwrap().is_ambiguous(), "{source} on {word:?}");
        }
        assert_eq!(cyk.0.find_ambiguity(7), Ambiguity::NoneUpTo(7), "{source}");
    }
}

fn compare_streams(grammars: [Grammar<Index>; 3], source: &str, rng: &mut StdRng) {
    let (mut readers, mut tried) = (grammars.map(|grammar| grammar.recognizer()), String::new());
    for _ in 0..16 {
        let letter = LETTERS[rng.random_range(0..3)];
        tried.push(letter);
        let [automaton, lr, cyk] = readers.each_mut().map(|reader| {
            (reader.push(letter), reader.is_accepting(), reader.expected().collect::<Vec<_>>())
        });
        assert_eq!((&automaton, &lr), (&cyk, &cyk), "{source} after {tried:?}");
    }
}

#[test]
fn random_grammars_agree() {
    let mut tally = Tally::default();
    for (weights, seeds) in
        [(Weights::None, 0..1000), (Weights::Cost, 2000..2200), (Weights::Probability, 2200..2400)]
    {
        for (sketch, mut rng) in sketches(seeds, weights) {
            compare(&sketch.to_string(), &mut tally, &mut rng);
        }
    }
    println!("{tally:?}");
    assert!(tally.automaton > 500 && tally.lr > 250 && tally.neither > 200, "{tally:?}");
}

/// Random grammars seldom nest in a way that the automaton takes, so these put them in brackets.
#[test]
fn nested_grammars_agree() {
    let mut tally = Tally::default();
    for (sketch, mut rng) in sketches(3000..3400, Weights::None) {
        let nesting =
            ["'(' N0 ')'", "'(' N0* ')' 'a'?", "N0 '+' '(' N0 ')'", "'(' (N0 ',')* N0 ']'"];
        let source = format!("{sketch} N0 -> {};", nesting[rng.random_range(0..nesting.len())]);
        compare(&source, &mut tally, &mut rng);
    }
    println!("{tally:?}");
    assert!(tally.automaton > 150 && tally.lr > 50, "{tally:?}");
}

#[test]
fn lr_has_its_full_power() {
    let mut rng = rand::SeedableRng::seed_from_u64(1);
    for source in [
        // Not LALR(1).
        "S -> 'a' A 'a' | 'b' A 'b' | 'a' B 'b' | 'b' B 'a'; A -> 'c'; B -> 'c';",
        // These would conflict if each repetition were a symbol of its own.
        "S -> X* 'a' | X* 'b'; X -> 'c';",
        "S -> 'a'+ % 'b' ('b' 'c')?;",
        // Only what follows `A` tells where it began.
        "S -> 'a' A 'b' | A 'c'; A -> 'a'* 'b';",
    ] {
        let mut tally = Tally::default();
        compare(source, &mut tally, &mut rng);
        assert_eq!(tally.lr, 1, "{source}");
    }
}

/// All that generated code could see: each action with its span, its choices and its last symbols.
fn events(grammar: Grammar<Index>, word: &str) -> Vec<String> {
    let mut events = Vec::new();
    let root = evaluate(
        grammar,
        Index(0),
        word,
        |_| true,
        |action, side| {
            let choices = [(); 30].map(|()| side.choice());
            let mut spans = vec![side.span()];
            for mark in (2..=side.mark()).rev().take(8) {
                side.skip(1);
                spans.push(side.since(mark));
            }
            events.push(format!("{action} {choices:?} {spans:?}"));
            Ok(())
        },
    );
    assert_eq!(root, Ok(0..word.len()));
    events
}

#[test]
fn actions_see_the_same_on_lr_and_cyk() {
    let mut with_choices = 0;
    for (sketch, mut rng) in sketches(4000..5500, Weights::None) {
        let source = sketch.to_string().replace(" ->", ": () ->");
        let [(lr, true), (cyk, _)] = compile_for(&source, [Engine::Lr, Engine::Cyk]) else {
            continue;
        };
        let Ok(sampler) = cyk.starting_at(Index(0)).sampler(..12) else { continue };
        for word in [(); 5].map(|()| sampler.sample(&mut rng)) {
            assert_eq!(events(lr, &word), events(cyk, &word), "{source} on {word:?}");
        }
        with_choices += usize::from(source.contains('{'));
    }
    assert!(with_choices > 50, "{with_choices}");
}
