//! Imported files, and the variants that they give.

fn names<N: cyk::NonterminalEnum>(grammar: cyk::Grammar<N>) -> String {
    grammar.nonterminals().map(|variant| format!("{variant:?} ")).collect()
}

#[test]
fn abnf() {
    cyk::grammar! {
        #![import("grammars/link.abnf", "grammars/host.abnf")]
        label -> ALPHA+;
        By_Macro -> 'm';
    }

    let variants = "link scheme host label spare_one self_ DIGIT By_Macro ALPHA DIGIT_ HEXDIG SP ";
    assert_eq!(names(GRAMMAR), variants);
    assert!(["go:a.b/c", "RUN:#1", "fly:a", "xxx:a", "z:a"].iter().all(|w| GRAMMAR.recognize(*w)));
    assert!(!GRAMMAR.recognize("GO:a"));
    assert_eq!("SPARE-ONE".parse(), Ok(Nonterminal::spare_one));
}

#[test]
fn the_rules_that_no_start_reaches_keep_their_variants() {
    cyk::grammar! {
        #![import("grammars/link.abnf")]
        #![import("grammars/host.abnf")]
        #![terminals(u8)]
        #![start(HOST)]
        #![allow(unreachable, undefined)]
        label -> b'l';
    }

    assert_eq!(
        names(GRAMMAR),
        "link scheme host label spare_one self_ DIGIT ALPHA DIGIT_ HEXDIG SP "
    );
    assert!(
        GRAMMAR.recognize(b"a.b") && GRAMMAR.starting_at(Nonterminal::spare_one).recognize(" fF")
    );
    assert_eq!(GRAMMAR.starting_at(Nonterminal::self_).words().count(), 0);
}

#[test]
fn nltk() {
    cyk::grammar! {
        #![import("grammars/words.cfg")]
        NP_SBJ -> "they";
    }
    cyk::grammar! {
        #![import("grammars/coin.pcfg")]
        static COIN: Grammar<Coin>;
    }

    assert!(GRAMMAR.nonterminals().eq([Nonterminal::NP_SBJ, Nonterminal::S, Nonterminal::r#type]));
    assert!(GRAMMAR.recognize(["they", "run"]) && GRAMMAR.recognize(["walk"]));
    let log = COIN.parse(&["heads", "heads"]).unwrap().log_probability().unwrap();
    assert!((log.exp() - 0.1875).abs() < 1e-9);
}
