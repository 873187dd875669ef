//! The new methods and variants.

use std::ops::Range;

use cyk::{ActionError, AmbiguousNode, Error, Expected, Hotspot, Sampler, WordStrategy};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use rand::SeedableRng;
use rand::rngs::StdRng;

use super::rejection;

#[test]
fn ambiguities() {
    cyk::grammar! { S -> (E ';')*; E -> E '-' E | 'x'; }

    let forest = GRAMMAR.forest("x-x-x;x-x;x-x-x-x;").unwrap();
    let places: Vec<AmbiguousNode<Nonterminal>> = forest.ambiguities().collect();
    let found: Vec<(Nonterminal, Range<usize>)> =
        places.iter().map(|place| (place.nonterminal(), place.span())).collect();
    assert_eq!(found, [(Nonterminal::E, 0..5), (Nonterminal::E, 10..17)]);
    assert_ne!(places[0], places[1]);
    assert_eq!(GRAMMAR.forest("x-x;").unwrap().ambiguities().count(), 0);
}

#[test]
fn hotspots() {
    cyk::grammar! { Line -> "say " Word*; Word -> ['a'..='z']+; }

    let hotspot: Hotspot<Nonterminal> =
        GRAMMAR.hotspot(format!("say {}", "a".repeat(300))).unwrap();
    assert_eq!((hotspot.nonterminal(), hotspot.span()), (Nonterminal::Word, 4..304));
    assert_eq!(GRAMMAR.hotspot("say hi"), None);
}

#[test]
fn a_fold_gives_input_that_outlives_the_tree() {
    cyk::grammar! { Path -> Name+ % '/'; Name -> ['a'..='z']+; }

    fn names(path: &str) -> Result<Vec<&str>, Error> {
        Ok(GRAMMAR.parse(path)?.fold_with_input(|node, input, below| match node.nonterminal() {
            Nonterminal::Path => below.concat(),
            Nonterminal::Name => vec![input],
        }))
    }
    assert_eq!(names("ab/c"), Ok(vec!["ab", "c"]));
}

#[test]
fn rejections() {
    cyk::grammar! { S -> 'a' Digit; #[expected("a numeral")] Digit -> '0'..='9'; }

    let wrong = rejection(GRAMMAR.check("aé"));
    assert_eq!((wrong.span(), rejection(GRAMMAR.check("a")).span()), (1..3, 1..1));
    // The label is the program's own text, and changes nothing but the message.
    let message: &str = wrong.message();
    assert!(message.contains("a numeral") && wrong.to_string().ends_with(message));
    assert!(wrong.expected().eq([&Expected::Chars('0'..='9')]));
}

#[test]
fn failed_actions() {
    cyk::grammar! {
        fn lines = Lines;
        Lines: Vec<u8> -> Byte+ % '\n';
        Byte: u8 -> d:['0'..='9']+ => { if d == "0" { Err("zero")? } else { d.parse()? } };
    }
    cyk::grammar! {
        #![terminals(u8)]
        static BYTES: Grammar<Bytes>;
        fn text = Text;
        Text: &'input str -> 0 Rest;
        Rest: &'input str -> rest:[_]* => { std::str::from_utf8(rest)? };
    }

    let Err(Error::Action(error)) = lines("12\n0\n300") else { panic!() };
    let error: ActionError = error;
    assert_eq!((error.span(), error.line_column(), error.message()), (3..4, Some((2, 1)), "zero"));
    let Err(Error::Action(error)) = lines("300") else { panic!() };
    assert_eq!(error.message(), "300".parse::<u8>().unwrap_err().to_string());
    assert_eq!(rejection(lines("0\nx")).offset(), 2);
    let Err(Error::Action(error)) = text(b"\0a\xFF") else { panic!() };
    assert_eq!((error.span(), error.line_column()), (1..3, None));
}

#[test]
#[allow(non_upper_case_globals)]
fn overlapping_patterns() {
    const First: u32 = 1;
    const Second: u32 = 1;
    cyk::grammar! {
        #![terminals(u32)]
        fn whole = S;
        S: u8 -> [&First] [&First] => { 2 } | [&Second] [&Second] [&Second] => { 3 };
    }

    assert!(GRAMMAR.recognize([1, 1]) && GRAMMAR.recognize([1, 1, 1]));
    let Err(Error::PatternsOverlap(patterns)) = GRAMMAR.recognizer().push(1) else { panic!() };
    let [first, second]: [String; 2] = patterns;
    assert!(first.contains("First") && second.contains("Second"));
    assert!(matches!(whole(&[1, 1]), Err(Error::PatternsOverlap(_))));
}

#[test]
fn balanced_draws() {
    cyk::grammar! { S -> "continue" | ('a' | 'b' | 'c')+; }

    // One tree in 6,562 is the keyword, but one alternative in two.
    let rng = &mut StdRng::seed_from_u64(1);
    let sampler: Sampler<Nonterminal, String> = GRAMMAR.sampler(8).unwrap().balanced();
    assert!((50..150).contains(&(0..200).filter(|_| sampler.sample(rng) == "continue").count()));
    assert_eq!(GRAMMAR.sampler(5_000).unwrap().balanced().sample(rng).len(), 5_000);

    let strategy: WordStrategy<Nonterminal, String> = GRAMMAR.strategy(8).unwrap().balanced();
    let runner = &mut TestRunner::deterministic();
    let words = (0..200).map(|_| strategy.new_tree(runner).unwrap().current());
    assert!((50..150).contains(&words.filter(|word| word == "continue").count()));
}

#[test]
fn balanced_draws_of_tokens() {
    cyk::grammar! { #![terminals(bool)] S -> [true]+ % [false]; }

    let generator = GRAMMAR.with_tokens([false, true]);
    let sampler = generator.sampler(3).unwrap().balanced();
    assert_eq!(sampler.sample(&mut StdRng::seed_from_u64(1)), [true, false, true]);
    let strategy = generator.strategy(1).unwrap().balanced();
    assert_eq!(strategy.new_tree(&mut TestRunner::deterministic()).unwrap().current(), [true]);
}
