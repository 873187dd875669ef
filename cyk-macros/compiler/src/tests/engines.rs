//! Checks that the automaton and the LR parser give the same answers as CYK: the same verdicts,
//! errors, trees, parts and calls of actions.

use std::ops::RangeInclusive;

use cyk_runtime::__private::evaluate;
use cyk_runtime::{Ambiguity, Error, Expected, Grammar, Tree};
use rand::RngExt;
use rand::rngs::StdRng;

use super::harness::{Engine, Index, compile_for, effort, is_full_run};
use super::random::{LETTERS, Weights, all_words, mutated, sketches};

/// Everything that a user can see of a rejection.
#[derive(Debug, PartialEq)]
struct SeenRejection {
    offset: usize,
    expected: Vec<Expected>,
    message: String,
}

/// Returns the rejection of `word`, or `None` if it is accepted.
fn verdict(grammar: Grammar<Index>, word: &str) -> Option<SeenRejection> {
    let checked = grammar.check(word);
    assert_eq!(grammar.recognize(word), checked.is_ok());
    match checked {
        Ok(()) => None,
        Err(Error::Rejected(rejection)) => {
            let expected = rejection.expected().cloned().collect();
            let message = format!("{rejection:#}");
            Some(SeenRejection { offset: rejection.offset(), expected, message })
        }
        Err(other) => panic!("{other}"),
    }
}

/// Returns words to try: all the shortest words, samples of the language up to `longest`, and each
/// sample with one letter changed. A full run adds short and long samples, whatever `longest` is.
fn words(cyk: Grammar<Index>, longest: usize, rng: &mut StdRng) -> Vec<String> {
    let mut words = all_words(effort(1, 2));
    let mut add_samples = |lengths: RangeInclusive<usize>, count: usize| {
        let Ok(sampler) = cyk.sampler(lengths) else { return };
        for _ in 0..count {
            let sample = sampler.sample(rng);
            words.extend([mutated(&sample, rng), sample]);
        }
    };
    add_samples(2..=longest, 4);
    if is_full_run() {
        add_samples(3..=10, 3);
        add_samples(70..=80, 3);
    }
    words
}

/// Counts the grammars that each engine could take, so that a test can tell that it compared
/// enough. A grammar may count for both engines.
#[derive(Debug, Default)]
pub(super) struct Tally {
    pub(super) automaton: usize,
    pub(super) lr: usize,
    pub(super) neither: usize,
}

/// Compares each engine that takes the grammar with CYK, from every start symbol.
pub(super) fn compare(source: &str, tally: &mut Tally, rng: &mut StdRng) {
    let [(automaton, has_automaton), (secondary, _), (lr, has_lr), (cyk, _)] = compile_for(
        source,
        [Engine::Automaton, Engine::SecondaryAutomaton, Engine::Lr, Engine::Cyk],
    );
    tally.automaton += usize::from(has_automaton);
    tally.lr += usize::from(has_lr);
    if !has_automaton && !has_lr {
        tally.neither += 1;
        // The engines may still take other start symbols, but only a full run tries those.
        if !is_full_run() {
            return;
        }
    }
    compare_verdicts([automaton, lr, cyk], source, rng);
    // The secondary automaton is the one for nonterminals that are not declared start symbols.
    for start in cyk.nonterminals() {
        let grammars = [secondary, lr, cyk].map(|grammar| grammar.starting_at(start));
        compare_verdicts(grammars, source, rng);
    }
    if has_lr {
        compare_trees(lr, cyk, source, rng);
    }
}

/// Compares the verdicts of the automaton, LR and CYK, on whole words and then letter by letter.
fn compare_verdicts(grammars: [Grammar<Index>; 3], source: &str, rng: &mut StdRng) {
    let [automaton, lr, cyk] = grammars;
    for word in words(cyk, 12, rng) {
        let expected = verdict(cyk, &word);
        assert_eq!(verdict(automaton, &word), expected, "automaton: {source} on {word:?}");
        assert_eq!(verdict(lr, &word), expected, "LR: {source} on {word:?}");
    }
    compare_streams(grammars, source, rng);
}

/// Compares the trees of LR and CYK. A grammar that LR takes must also be unambiguous.
fn compare_trees(lr: Grammar<Index>, cyk: Grammar<Index>, source: &str, rng: &mut StdRng) {
    // Words of this length cross the chunks in which input is scanned.
    for word in words(cyk, 90, rng) {
        let (tree, expected) = (lr.parse(&word), cyk.parse(&word));
        assert_eq!(tree, expected, "{source} on {word:?}");
        assert_parts(lr, &word, &expected, source);
        assert_parts(cyk, &word, &expected, source);
        let (Ok(tree), Ok(expected)) = (tree, expected) else { continue };
        assert_eq!(tree.weight(), expected.weight(), "{source} on {word:?}");
        assert!(!cyk.forest(&word).unwrap().is_ambiguous(), "{source} on {word:?}");
    }
    assert_eq!(cyk.find_ambiguity(7), Ambiguity::NoneUpTo(7), "{source}");
}

/// Asserts that `extract` gives what a search of the `expected` tree finds, at the same offsets.
/// It asks for each nonterminal alone and beside two others, since that decides what is opened.
pub(super) fn assert_parts(
    grammar: Grammar<Index>,
    word: &str,
    expected: &Result<Tree<'_, Index>, Error>,
    source: &str,
) {
    let tree = match expected {
        Ok(tree) => tree,
        Err(error) => return assert_eq!(grammar.extract(word, [Index(0)]).as_ref(), Err(error)),
    };
    let in_tree = |wanted: Index| {
        let first = tree.leftmost_derivation().find(|node| node.nonterminal() == wanted);
        first.map(|node| node.span())
    };
    let offsets = |part: Option<&str>| {
        let start = part?.as_ptr().addr() - word.as_ptr().addr();
        Some(start..start + part?.len())
    };
    let count = grammar.nonterminals().len();
    for number in 0..count {
        let three = [number, (number + 1) % count, (number + 3) % count].map(Index);
        let found = grammar.extract(word, three).unwrap().map(offsets);
        assert_eq!(found, three.map(in_tree), "{three:?} in {source} on {word:?}");
        let [alone] = grammar.extract(word, [three[0]]).unwrap().map(offsets);
        assert_eq!(alone, found[0], "{:?} in {source} on {word:?}", three[0]);
    }
}

/// Pushes the same random letters into the recognizers of the automaton, LR and CYK, and compares
/// what they say after each.
fn compare_streams(grammars: [Grammar<Index>; 3], source: &str, rng: &mut StdRng) {
    let mut recognizers = grammars.map(|grammar| grammar.recognizer());
    let mut tried = String::new();
    for _ in 0..effort(16, 25) {
        let letter = LETTERS[rng.random_range(0..3)];
        tried.push(letter);
        let [automaton, lr, cyk] = recognizers.each_mut().map(|recognizer| {
            (
                recognizer.push(letter),
                recognizer.is_accepting(),
                recognizer.expected().collect::<Vec<_>>(),
            )
        });
        assert_eq!((&automaton, &lr), (&cyk, &cyk), "{source} after {tried:?}");
    }
}

#[test]
fn random_grammars_agree() {
    let mut tally = Tally::default();
    for (weights, seeds) in [
        (Weights::None, 0..effort(1000, 2000)),
        (Weights::Cost, 2000..2200),
        (Weights::Probability, 2200..2400),
    ] {
        for (sketch, mut rng) in sketches(seeds, weights) {
            compare(&sketch.to_string(), &mut tally, &mut rng);
        }
    }
    println!("{tally:?}");
    assert!(tally.automaton > effort(500, 1000), "{tally:?}");
    assert!(tally.lr > effort(250, 500), "{tally:?}");
    assert!(tally.neither > 200, "{tally:?}");
}

/// Random grammars seldom nest in a way that the automaton takes, so each gets one more rule that
/// puts its first nonterminal between brackets.
#[test]
fn nested_grammars_agree() {
    let mut tally = Tally::default();
    for (sketch, mut rng) in sketches(3000..effort(3400, 3600), Weights::None) {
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
        // This is LR(1), but not LALR(1).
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

/// Evaluates `word`, and returns a line for each action that runs. The line has what generated code
/// could see: the action's number, its choices, its span, and the spans of the last few symbols on
/// the stack. A rejected word has no lines, since LR may have run some actions by then.
pub(super) fn events(
    grammar: Grammar<Index>,
    start: Index,
    word: &str,
) -> Result<Vec<String>, Error> {
    let mut events = Vec::new();
    let root = evaluate(
        grammar,
        start,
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
    )?;
    assert_eq!(root, 0..word.len());
    Ok(events)
}

/// Gives the type `()` to all the numbered nonterminals, or to some, so that those have actions.
pub(super) fn with_some_types(source: &str, rng: &mut StdRng) -> String {
    let share = if rng.random() { 1.0 } else { 0.5 };
    let mut typed = source.to_owned();
    for number in 0..5 {
        if rng.random_bool(share) {
            typed = typed.replace(&format!("N{number} ->"), &format!("N{number}: () ->"));
        }
    }
    typed
}

#[test]
fn actions_see_the_same_on_lr_and_cyk() {
    let mut with_choices = 0;
    for (sketch, mut rng) in sketches(4000..6500, Weights::None) {
        let source = with_some_types(&sketch.to_string(), &mut rng);
        let [(lr, true), (cyk, _)] = compile_for(&source, [Engine::Lr, Engine::Cyk]) else {
            continue;
        };
        let Ok(sampler) = cyk.starting_at(Index(0)).sampler(..12) else { continue };
        for word in [(); 5].map(|()| sampler.sample(&mut rng)) {
            let [on_lr, on_cyk] =
                [lr, cyk].map(|grammar| events(grammar, Index(0), &word).unwrap());
            assert_eq!(on_lr, on_cyk, "{source} on {word:?}");
        }
        with_choices += usize::from(source.contains('{'));
    }
    assert!(with_choices > 50, "{with_choices}");
}
