//! The text of RFCs, ranges of lines, and the new spellings of ABNF.

use super::accepted;

#[test]
fn an_rfc_and_the_one_that_it_cites() {
    cyk::grammar! {
        #![import("grammars/ticket.txt")]
        #![import("grammars/cabin.txt", lines = 1..=14)]
        #![start(ticket)]
    }

    let inputs = ["A12 ayr", "b07 ayr*, rye", "C12 ayr", "A12 ", "A12 ayr,,rye"];
    assert_eq!(accepted(GRAMMAR, &inputs), ["A12 ayr", "b07 ayr*, rye", "A12 ayr,,rye"]);
    assert_eq!("CABIN".parse(), Ok(Nonterminal::cabin));
    // A rule that nothing reaches has no variant.
    assert!("remark".parse::<Nonterminal>().is_err());
}

#[test]
fn the_macro_defines_what_the_text_does_not() {
    cyk::grammar! {
        #![import("grammars/ticket.txt")]
        #![start(Note)]
        Note -> remark | signed;
        remark -> "ok";
        purser -> "me";
    }

    assert_eq!(accepted(GRAMMAR, &["ok", "by me", "by you"]), ["ok", "by me"]);
}

#[test]
fn the_first_of_two_definitions_is_used() {
    cyk::grammar! {
        #![import("grammars/cabin.txt")]
        #![start(cabin, order)]
        #![allow(duplicate, unclear)]
    }

    assert_eq!(accepted(GRAMMAR, &["A12", "C12", "eat soup"]), ["A12", "eat soup"]);
}

#[test]
fn lines_choose_parts_of_any_file() {
    cyk::grammar! {
        #![import("grammars/cabin.txt", lines = 11..=11)]
        #![import("grammars/cabin.txt", lines = 15..=20)]
        #![start(cabin)]
    }
    cyk::grammar! {
        #![import("grammars/host.abnf", lines = 1..=1)]
        static HOST: Grammar<Host>;
    }
    cyk::grammar! {
        #![import("grammars/words.cfg", lines = 4..=5)]
        static WORDS: Grammar<Words>;
    }

    assert_eq!(accepted(GRAMMAR, &["A12", "C12"]), ["C12"]);
    assert_eq!(accepted(HOST, &["a.b", "#1"]), ["a.b"]);
    assert!(WORDS.recognize(["walk"]) && !WORDS.recognize(["we", "walk"]));
}

#[test]
fn older_notations() {
    cyk::grammar! { #![import("grammars/cargo.abnf")] }
    cyk::grammar! {
        #![import("grammars/fare.txt")]
        #![start(fare)]
        static FARE: Grammar<Fare>;
    }

    let inputs = ["c1", "c1, 2", "c1,2,3,4", "b", "b1 ,2", "\"c1,2\""];
    assert_eq!(accepted(GRAMMAR, &inputs), ["c1, 2", "b", "b1 ,2", "\"c1,2\""]);
    assert_eq!(accepted(FARE, &["", "o*", "x"]), ["o*"]);
}

#[test]
fn imported_rules_serve_in_tokens_and_actions() {
    cyk::grammar! {
        #![import("grammars/cabin.txt", lines = 1..=14)]
        #![start(Cabins)]
        #![skip(Space)]
        fn cabins = Cabins;
        Cabins: Vec<&'input str> -> Cabin+ % ',';
        #[token] Cabin -> cabin - "A13";
        Space -> ' '+;
    }

    assert_eq!(cabins("A12 , B13"), Ok(vec!["A12", "B13"]));
    assert!(cabins("A13").is_err() && cabins("A 12").is_err());
}
