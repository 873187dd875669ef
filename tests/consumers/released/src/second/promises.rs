//! The promises, and the new lints.

use cyk::Count;

use super::accepted;

#[test]
fn linear() {
    cyk::grammar! { #![linear] Words -> Word*; Word -> ['a'..='z']+; }

    assert!(GRAMMAR.recognize("a".repeat(100_000)) && !GRAMMAR.recognize("a1"));
    assert_eq!(GRAMMAR.forest("abc").unwrap().count(), Count::Finite(4));
}

#[test]
fn unambiguous() {
    cyk::grammar! {
        #![unambiguous]
        #![linear]
        #![deny(ambiguous, precedence, unclear)]
        S -> X* 'a' | X* 'b' | '?' E;
        X -> 'x';
        E -> '1' > #[left] E '+' E;
    }

    assert_eq!(accepted(GRAMMAR, &["xxa", "b", "xx", "?1+1"]), ["xxa", "b", "?1+1"]);
    assert_eq!(GRAMMAR.forest("?1+1+1").unwrap().count(), Count::Finite(1));
}

#[test]
fn a_rule_may_allow_its_ambiguity() {
    cyk::grammar! {
        #![skip(Space)]
        #![deny(ambiguous)]
        #![warn(precedence, unclear)]

        #[allow(ambiguous)]
        S -> "if" S ("else" S)? | "go";
        Space -> ' '+;
    }

    assert_eq!(GRAMMAR.forest("if if go else go").unwrap().count(), Count::Finite(2));
}

#[test]
fn lints_may_be_allowed() {
    cyk::grammar! {
        #![allow(ambiguous, precedence)]
        E -> 'x' > '-' E? > #[left] E '+' E;
    }

    assert_eq!(accepted(GRAMMAR, &["-", "-x+x", "x-"]), ["-", "-x+x"]);
}

#[test]
fn a_function_or_a_skip_makes_a_rule_reachable() {
    cyk::grammar! {
        #![deny(unreachable)]
        #![warn(ambiguous)]
        #![skip(Space)]
        fn other = Other;
        S -> 's';
        Other -> 'o'+;
        Space -> ' ';
    }

    assert_eq!(other(" o o "), Ok("o o"));
    assert!(!GRAMMAR.recognize("o"));
}
