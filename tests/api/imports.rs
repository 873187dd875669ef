//! Imported files, through the real macro.

use crate::texts;

#[test]
fn abnf() {
    cyk::grammar! {
        #![import("tests/fixtures/greeting.abnf")]
        #![start(Signed, greeting)]
        #![accepts("HELLO \tDR. x01\u{E000}#9f!!", "Hi Mr. A", "yo b", "yo b -- me")]
        #![rejects("hi A", "Yo b", "Hi mr. A", "Hi A2", "Hi A!!!")]

        Signed -> Greeting " -- " self_;
        self_ -> "me";
    }

    let names = [
        "Greeting",
        "salute",
        "title",
        "person-name",
        "DIGIT",
        "end",
        "self",
        "Signed",
        "ALPHA",
        "HEXDIG",
        "SP",
        "WSP",
    ];
    assert_eq!(texts(GRAMMAR.nonterminals()), names);
    assert_eq!("PERSON-NAME".parse(), Ok(Nonterminal::person_name));
    assert!("signed".parse::<Nonterminal>().is_err());
    assert_eq!(
        GRAMMAR.starting_at(Nonterminal::salute).parse("yo").unwrap().root().alternative(),
        2
    );
    assert!(GRAMMAR.starting_at(Nonterminal::self_).words().eq(["me"]));
}

#[test]
fn an_rfc() {
    cyk::grammar! {
        #![import("examples/grammars/parcel-rfc.txt")]
        #![start(label)]
    }

    assert_eq!(
        texts(GRAMMAR.nonterminals()),
        ["label", "parcel", "weight", "ALPHA", "DIGIT", "SP"]
    );
    assert!(GRAMMAR.recognize("ab-1234 2.5kg") && !GRAMMAR.recognize("ab-1234 2.5"));
}

/// The letter and the ångström sign are one identifier to rustc.
#[test]
fn names_that_differ_only_before_normalisation_and_the_empty_word() {
    cyk::grammar! { #![import("tests/fixtures/lookalikes.cfg")] }

    assert_eq!(texts(GRAMMAR.nonterminals()), ["S", "\u{212B}", "\u{C5}"]);
    assert_eq!("\u{212B}".parse(), Ok(Nonterminal::Å_));
    assert!(GRAMMAR.recognize(["sign", "", "letter"]) && !GRAMMAR.recognize(["sign", "letter"]));
    assert!(GRAMMAR.words().eq([["sign", "", "letter"]]));
}

#[test]
fn nltk() {
    cyk::grammar! {
        #![import("tests/fixtures/clauses.cfg")]
        VP_NP -> "rests";
    }

    let variants = [
        Nonterminal::r#type,
        Nonterminal::S,
        Nonterminal::NP_SBJ_,
        Nonterminal::NP_SBJ,
        Nonterminal::Det,
        Nonterminal::VP_NP,
    ];
    assert!(GRAMMAR.nonterminals().eq(variants));
    assert_eq!(
        GRAMMAR.parse(&["it's", "rests"]).unwrap().to_string(),
        "(S (NP-SBJ (Det) (type it's)) (VP/NP rests))"
    );
    assert!(GRAMMAR.recognize(["the", "café", "works", "and", "type", "works"]));
}
