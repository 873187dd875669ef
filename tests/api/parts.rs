//! `extract`, `descendants` and `find`, and trees and values that automata read.

use std::cell::RefCell;

use cyk::{Error, Limit, Limits};

use crate::rejection;

#[test]
fn the_first_node_is_the_outermost_and_leftmost_on_every_engine() {
    macro_rules! check {
        ($($rules:tt)*) => {{
            cyk::grammar! { #![allow(ambiguous)] $($rules)* }
            use Nonterminal::{Absent, List, Name};
            let parts = GRAMMAR.extract("((a)(bc))", [Name, List, Absent, Name]);
            assert_eq!(parts, Ok([Some("a"), Some("((a)(bc))"), None, Some("a")]));
            assert_eq!(GRAMMAR.extract("()", []), Ok([]));
            assert_eq!(GRAMMAR.starting_at(Name).extract("bc", [Name, List]), Ok([Some("bc"), None]));
            assert_eq!(GRAMMAR.extract("((a)", [Name]).err(), GRAMMAR.check("((a)").err());
        }};
    }
    // These run on LR, on LR with tokens, on automata and on CYK.
    check!(List -> '(' (List* | Name | Absent) ')'; Name -> ['a'..='z']+; Absent -> '?';);
    check!(List -> '(' (List | Name | Absent)* ')'; #[token] Name -> ['a'..='z']+; Absent -> '?';);
    check!(List -> '(' (List | Name | Absent)* ')'; Name -> ['a'..='z']+; Absent -> '?';);
    check!(#![weights(cost)]
        List -> '(' (List | Name | Absent)* ')'; Name -> ['a'..='z']+ @ 1; Absent -> '?';);
}

#[test]
fn parts_are_those_of_the_best_tree() {
    cyk::grammar! { #![weights(cost)] S -> A @ 2 | B @ 1; A -> 'x'; B -> 'x'; }
    assert_eq!(GRAMMAR.extract("x", [Nonterminal::A, Nonterminal::B]), Ok([None, Some("x")]));
}

#[test]
fn parts_borrow_the_input_of_any_alphabet() {
    cyk::grammar! {
        #![terminals(u8)]
        static BYTES: Grammar<Bytes>;
        Frame -> Data b'\xFF' Data;
        Data -> [_]*;
    }
    cyk::grammar! {
        #![terminals(&str)]
        static WORDS: Grammar<Words>;
        Order -> Thing* "please";
        Thing -> [_]+;
    }
    cyk::grammar! { static TEXT: Grammar<Text>; Pair -> Side '=' Side; Side -> [_]*; }

    let frame = vec![0xC3, 0xFF, 2, 0xFF, 3];
    assert_eq!(BYTES.extract(&frame, [Bytes::Data]), Ok([Some(&frame[..3])]));
    assert_eq!(BYTES.parse(&frame), BYTES.forest(&frame).map(|forest| forest.best()));
    let order = ["green", "tea", "please"];
    assert_eq!(WORDS.extract(&order, [Words::Thing]), Ok([Some(&order[..2])]));
    let letters = ['é', '=', '=', 'b'];
    assert_eq!(TEXT.extract(&letters, [Text::Side]), Ok([Some(&letters[..2])]));
    assert_eq!(TEXT.extract("é==b", [Text::Side]), Ok([Some("é=")]));
}

#[test]
fn a_token_that_matches_two_patterns_does_not_disturb_the_parts() {
    #[derive(Debug, PartialEq)]
    struct Code(u8);
    #[allow(non_upper_case_globals)]
    impl Code {
        const Zero: Self = Self(0);
        const Nought: Self = Self(0);
    }
    cyk::grammar! {
        #![terminals(Code)]
        S -> First [&Code::Zero] [Code(1)] | First Second [Code(2)];
        First -> [Code(9)];
        Second -> [&Code::Nought];
    }
    let codes = [Code(9), Code(0), Code(2)];
    let parts = GRAMMAR.extract(&codes, [Nonterminal::First, Nonterminal::Second]);
    assert_eq!(parts, Ok([Some(&codes[..1]), Some(&codes[1..2])]));
}

#[test]
fn a_rule_with_parameters_is_found_whatever_its_arguments() {
    cyk::grammar! { S -> Many<'a'> Many<['a' | 'b']>; Many<X> -> X*; }
    assert_eq!(GRAMMAR.extract("aab", [Nonterminal::Many]), Ok([Some("aa")]));
}

#[test]
fn extract_builds_no_tree() {
    cyk::grammar! { static AMBIGUOUS: Grammar<A>; S -> Word* '=' Value; Word -> Letter+; Letter -> 'a'; Value -> 'b'; }
    cyk::grammar! { static LR: Grammar<L>; S -> Word '=' Value; Word -> Word Letter | (); Letter -> 'a'; Value -> 'b'; }

    let input = "a".repeat(100_000) + "=b";
    let small = Limits::default().max_memory(10_000);
    assert_eq!(AMBIGUOUS.with_limits(small).extract(&input, [A::Value]), Ok([Some("b")]));
    assert_eq!(LR.with_limits(small).extract(&input, [L::Value]), Ok([Some("b")]));
    let refusal = Some(Error::Limit(Limit::Memory(10_000)));
    assert_eq!(AMBIGUOUS.with_limits(small).parse(&input).err(), refusal);
    assert_eq!(LR.with_limits(small).parse(&input).err(), refusal);
}

#[test]
fn the_step_limit_holds_for_automata_too() {
    cyk::grammar! { S -> Word*; Word -> 'a'+; }
    let strict = GRAMMAR.with_limits(Limits::default().max_steps(1000));
    let refusal = Some(Error::Limit(Limit::Steps(1000)));
    let input = "a".repeat(10_000);
    assert_eq!(strict.parse(&input).err(), refusal);
    assert_eq!(strict.extract(&input, [Nonterminal::S]).err(), refusal);
}

#[test]
fn descendants_come_in_preorder_and_leave_out_the_node_itself() {
    cyk::grammar! { List -> '(' (List | Name)* ')'; Name -> 'a'..='z'; }
    let tree = GRAMMAR.parse("(a(b(c))d)").unwrap();
    let below = |node: cyk::Node<'_, Nonterminal>| -> Vec<String> {
        node.descendants().map(|node| node.input().to_owned()).collect()
    };
    assert_eq!(below(tree.root()), ["a", "(b(c))", "b", "(c)", "c", "d"]);
    let inner = tree.root().find(Nonterminal::List).unwrap();
    assert_eq!(below(inner), ["b", "(c)", "c"]);
    assert!(inner.find(Nonterminal::Name).unwrap().find(Nonterminal::Name).is_none());
}

#[test]
fn each_action_runs_once_and_in_order_where_cyk_takes_over_midway() {
    cyk::grammar! {
        #![allow(ambiguous)]
        #![context(log: &RefCell<Vec<usize>>)]
        fn depths = Lines;
        Lines: Vec<usize> -> Line*;
        Line: usize -> Gap depth:Nest Gap '\n' => { log.borrow_mut().push(depth); depth };
        Nest: usize -> '[' Gap inner:Nest Gap ']' => { inner + 1 } | Gap => { 0 };
        Gap -> ' '*;
    }
    let line = |depth: usize| "[".repeat(depth) + " " + &"]".repeat(depth) + "\n";
    let input = [2, 5000, 0, 3].map(line).concat();
    let log = RefCell::new(Vec::new());
    assert_eq!(depths(&input, &log), Ok(vec![2, 5000, 0, 3]));
    assert_eq!(log.take(), [2, 5000, 0, 3]);

    assert_eq!(rejection(depths(&(line(1) + "]"), &log)).offset(), 4);
    assert_eq!(log.take(), []);
}

#[test]
fn trees_of_bytes_are_those_of_the_forest() {
    cyk::grammar! {
        #![terminals(u8)]
        Frames -> (Frame | High)*;
        Frame -> b'\xC3' (High | b'a')* b'\xA9'?;
        High -> [b'\x80'..=b'\xFF']+;
    }
    let letters = [0xC3, 0xA9, 0xFF, b'a'];
    for number in 0..4_usize.pow(5) {
        let bytes: Vec<u8> = (0..5).map(|place| letters[number >> (2 * place) & 3]).collect();
        assert_eq!(GRAMMAR.parse(&bytes), GRAMMAR.forest(&bytes).map(|forest| forest.best()));
    }
}
