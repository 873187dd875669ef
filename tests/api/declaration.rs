//! The generated enum and static, and the rule language.

use std::collections::HashSet;

use crate::texts;

#[test]
fn the_enum_has_the_users_nonterminals_in_order() {
    cyk::grammar! {
        #![start(Value)]

        /// Lists of numbers.
        #[derive(Debug, Clone)]
        pub(crate) static LIST: Grammar<List>;

        Number -> ['0'..='9']+;
        /// A number or a list.
        Value -> Number | '[' (Value (',' Value)*)? ']';
        Number -> '-' Number
    }

    assert!(LIST.nonterminals().eq([List::Number, List::Value]));
    assert!(List::Number < List::Value && HashSet::from([List::Value]).contains(&List::Value));
    assert_eq!(format!("{:>7}|{:?}", List::Value, List::Number), "  Value|Number");
    assert_eq!("Value".parse(), Ok(List::Value));
    assert_eq!(
        "value".parse::<List>().unwrap_err().to_string(),
        "the grammar has no nonterminal named \"value\""
    );
    assert!(LIST.recognize("[1,[--23],[]]") && !LIST.starting_at(List::Number).recognize("[]"));
    assert_eq!(LIST.starting_at(List::Number).parse("-1").unwrap().root().alternative(), 1);
}

#[test]
fn cfg_applies_to_everything() {
    cyk::grammar! {
        #[cfg(any())]
        static GRAMMAR: Grammar<Kind>;
        S -> Undefined;
    }
    cyk::grammar! {
        #[cfg(test)]
        static GRAMMAR: cyk::Grammar<Kind>;
        S -> 'a';
    }

    assert!(GRAMMAR.recognize("a"));
}

#[test]
fn handles_and_results_cross_threads() {
    fn shared<T: Send + Sync>(value: T) -> T {
        value
    }
    cyk::grammar! { S -> S S | 'a'; }

    let copy = shared(GRAMMAR);
    // Results outlive the temporary handles that they came from.
    let tree = shared(copy.starting_at(Nonterminal::S).parse("aa").unwrap());
    let chart = shared(copy.with_limits(cyk::Limits::none()).chart(String::from("aa")).unwrap());
    let others = shared((
        copy.forest("aa").unwrap(),
        copy.recognizer(),
        copy.check("b").unwrap_err(),
        copy.words(),
    ));
    assert!(chart.accepted() && others.0.best() == tree);
    assert!(size_of_val(&copy) <= 48);
}

#[test]
fn every_form_of_the_rule_language_means_what_it_says() {
    cyk::grammar! {
        #![allow(unreachable, undefined)]
        Empty -> () "";
        Caseless -> "a-B"i;
        Class -> ['a'..='c' | '_'] | 'x'..='y';
        Counted -> 'a'{2} | 'b'{1,2} | 'c'{0} 'd';
        Repeated -> "ab"{2,};
        Missing -> 'a' | 'b' Undefined;
        Negated -> [^'\0'..='\u{D7FE}' | '\u{E001}'..='\u{10FFFF}'];
        Any -> [_];
    }

    let language = |start| GRAMMAR.starting_at(start).words().take(8).collect::<Vec<_>>();
    assert_eq!(language(Nonterminal::Empty), [""]);
    assert_eq!(language(Nonterminal::Caseless), ["A-B", "A-b", "a-B", "a-b"]);
    assert_eq!(language(Nonterminal::Class), ["_", "a", "b", "c", "x", "y"]);
    assert_eq!(language(Nonterminal::Counted), ["b", "d", "aa", "bb"]);
    assert_eq!(language(Nonterminal::Repeated)[..2], ["abab", "ababab"]);
    assert_eq!(language(Nonterminal::Missing), ["a"]);
    assert_eq!(language(Nonterminal::Negated), ["\u{D7FF}", "\u{E000}"]);
    assert!(
        ["\0", "\n", "\u{10FFFF}"]
            .iter()
            .all(|text| GRAMMAR.starting_at(Nonterminal::Any).recognize(text))
    );
}

#[test]
fn the_steps_of_the_conversion_read_like_a_textbooks() {
    cyk::grammar! {
        #![steps]
        S -> () | 'a' S 'b';
    }

    assert_eq!(
        texts(GRAMMAR.cnf_steps()),
        [
            "X0 -> S;\nS -> () | 'a' S 'b';\n",
            "X0 -> S;\nS -> () | X1 S X2;\nX1 -> 'a';\nX2 -> 'b';\n",
            "X0 -> S;\nS -> () | X3 X2;\nX1 -> 'a';\nX2 -> 'b';\nX3 -> X1 S;\n",
            "X0 -> S | ();\nS -> X3 X2;\nX1 -> 'a';\nX2 -> 'b';\nX3 -> X1 S | X1;\n",
            "X0 -> X3 X2 | ();\nS -> X3 X2;\nX1 -> 'a';\nX2 -> 'b';\nX3 -> X1 S | 'a';\n",
        ]
    );
    assert_eq!(GRAMMAR.cnf_steps().last().unwrap().to_string(), GRAMMAR.cnf().to_string());
    assert!(
        GRAMMAR.cnf_steps().to_string().starts_with("// 1. Add a new start symbol\nX0 -> S;\n")
    );
}
