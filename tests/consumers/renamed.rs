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
