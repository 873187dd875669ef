//! An older edition, with the dependency under another name.

#![deny(warnings, missing_docs, unreachable_pub, rust_2018_idioms)]

renamed::grammar! { S -> gen async; gen -> 'g'; async -> 'a'; }

renamed::grammar! {
    #![terminals(Option<&'_ str>)]
    pub static TOKENS: Grammar<Tokens>;
    S -> [Some(_)]* [None];
}

#[test]
fn the_grammars_work() {
    assert!(GRAMMAR.recognize("ga") && TOKENS.recognize([Some("a"), None]));
    assert_eq!(Nonterminal::gen.to_string(), "gen");
}

renamed::grammar! {
    static TYPED: Grammar<Typed>;
    fn digits = Digits;
    Digits: Vec<u8> -> Digit*;
    Digit: u8 -> digit:['0'..='9'] => { digit.parse()? };
}

#[test]
fn actions_work() {
    assert_eq!(digits("12"), Ok(vec![1, 2]));
}
