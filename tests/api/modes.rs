//! The lexer's modes, and `lexemes`.

use cyk::{Ambiguity, Error, Limit, Limits, SampleError};
use rand::SeedableRng;
use rand::rngs::StdRng;

use crate::{rejection, texts};

cyk::grammar! {
    #![skip(Space, Comment)]
    #![accepts(r#""a {x} b""#, "{x: y} /* /* /* */ */ */")]
    #![rejects(r#""a {x b""#, "x /* /* /* */ */")]
    #![unambiguous(up_to = 9)]

    Expr -> Name | Quote (Text | Hole Expr Close)* Unquote | Open Expr ':' Expr Close;

    #[token(push = string)] Quote -> '"';
    #[token(mode = string, pop)] Unquote -> '"';
    #[token(mode = string)] Text -> [^'"' | '{']+;
    #[token(mode = string, push = default)] Hole -> '{';
    #[token(push = default)] Open -> '{';
    #[token(pop)] Close -> '}';
    #[token] Name -> ['a'..='z']+;
    Space -> [' ' | '\n']+;
    Comment -> Nested<"/*", "*/">;
}

#[test]
fn each_mode_has_its_own_tokens() {
    assert_eq!(
        GRAMMAR.parse(r#""a /* { {x: "}"} } b""#).unwrap().to_string(),
        r#"(Expr (Quote "\"") (Text "a /* ") (Hole "{") (Expr (Open "{") (Expr (Name "x")) ':' "#
            .to_string()
            + r#"(Expr (Quote "\"") (Text "}") (Unquote "\"")) (Close "}")) (Close "}") "#
            + r#"(Text " b") (Unquote "\""))"#
    );
    let [text] = GRAMMAR.extract(r#"{x: " y "}"#, [Nonterminal::Text]).unwrap();
    assert_eq!(text, Some(" y "));
    assert!(GRAMMAR.recognize(Vec::from_iter(r#""é{x}""#.chars())));
}

#[test]
fn a_rejection_says_where_the_mode_began() {
    let message = |text: &str| rejection(GRAMMAR.check(text)).to_string();
    assert_eq!(
        message("{x:\n \"a {y} b"),
        "line 2, column 10: expected Unquote, Text or Hole, found end of input; \
         the '\"' at line 2, column 2 is still open"
    );
}

#[test]
fn a_recognizer_keeps_the_stack() {
    let mut reader = GRAMMAR.recognizer();
    for character in r#""a {"b"} c"#.chars() {
        reader.push(character).unwrap();
        assert!(!reader.is_accepting());
    }
    reader.push('"').unwrap();
    assert!(reader.is_accepting() && reader.push('"').is_err());
}

#[test]
fn the_stack_can_be_deep_and_is_under_the_memory_limit() {
    let depth = 100_000;
    let text = format!("{}x{}", "\"{".repeat(depth), "}\"".repeat(depth));
    let linear = GRAMMAR.with_limits(Limits::default().max_steps(20 * text.len() as u64));
    assert!(linear.check(&text).is_ok());
    assert_eq!(linear.lexemes(&text).count(), 4 * depth + 1);
    assert_eq!(GRAMMAR.parse(&text).unwrap().leftmost_derivation().count(), 5 * depth + 2);

    // These rules are regular, so only the lexer needs memory.
    mod flat {
        cyk::grammar! { pub static FLAT: Grammar<Flat>; S -> A*; #[token(push = default)] A -> 'a'; }
    }
    let small = flat::FLAT.with_limits(Limits::default().max_memory(100_000));
    assert!(small.check("aaa").is_ok());
    assert!(matches!(small.check("a".repeat(depth)), Err(Error::Limit(Limit::Memory(_)))));
}

#[test]
fn samples_nest_and_read_back() {
    let sampler = GRAMMAR.sampler(40..60).unwrap().balanced();
    let mut rng = StdRng::seed_from_u64(1);
    let mut holes = 0;
    for _ in 0..50 {
        let word = sampler.sample(&mut rng);
        assert!(GRAMMAR.recognize(&word), "{word:?}");
        let tokens = GRAMMAR.lexemes(&word).filter(|lexeme| !lexeme.is_skipped());
        assert!((40..60).contains(&tokens.clone().count()), "{word:?}");
        holes += tokens.filter(|token| token.nonterminal() == Some(Nonterminal::Hole)).count();
    }
    assert!(holes > 50, "{holes}");
    assert_eq!(Vec::from_iter(GRAMMAR.words().take(3)), ["a", "\"\"", "\"a\""]);
}

#[test]
fn an_ambiguity_counts_only_if_the_modes_allow_its_tokens() {
    // `B` is read only after `A`, so no text has the tokens `B B B`.
    cyk::grammar! {
        #![allow(ambiguous, unproductive)]
        S -> Twice<B> | Twice<(A B)>;
        Twice<X> -> X | Twice<X> Twice<X>;
        #[token(push = inner)] A -> 'a';
        #[token(mode = inner, pop)] B -> 'b';
    }
    assert_eq!(GRAMMAR.find_ambiguity(5), Ambiguity::NoneUpTo(5));
    assert_eq!(GRAMMAR.find_ambiguity(6), Ambiguity::Found("ababab".into()));
}

#[test]
fn pop_and_push_together_switch_and_an_empty_stack_is_the_default_mode() {
    cyk::grammar! {
        #![terminals(u8)]
        S -> (Enter | Swap | Leave | One | Two | 'x')*;
        #[token(push = one)] Enter -> '<';
        #[token(mode = one, push = two, pop)] Swap -> '|';
        #[token(mode = default, mode = two, pop)] Leave -> '>';
        #[token(mode = one)] One -> 'x';
        #[token(mode = two)] Two -> 'x';
    }
    let names = GRAMMAR.lexemes(b">x<x|x>x>x<").map(|lexeme| match lexeme.nonterminal() {
        Some(rule) => rule.to_string(),
        None => "x".into(),
    });
    assert_eq!(texts(names).join(" "), "Leave x Enter One Swap Two Leave x Leave x Enter");
    assert!(GRAMMAR.recognize(b"<x|x"));
}

#[test]
fn options_combine_with_then_in_any_order() {
    macro_rules! grammar_with {
        ($($option:tt)*) => {
            cyk::grammar! {
                S -> Counted Inner;
                #[token($($option)*)] Counted -> '0'..='9';
                #[token(mode = inner)] Inner -> '0'..='9';
            }
            assert!(GRAMMAR.recognize("2ab1") && !GRAMMAR.recognize("2ab1c"));
        };
    }
    {
        grammar_with!(push = inner, then = |digit, _| digit.parse().ok());
    }
    {
        grammar_with!(then = |pop, _| pop.parse().ok(), pop, push = inner,);
    }
}

#[test]
fn lexemes_tile_rejected_input() {
    let lexemes = Vec::from_iter(GRAMMAR.lexemes("x: ?é/*c*/\" y"));
    assert_eq!(
        texts(lexemes.iter().map(|lexeme| format!("{lexeme:?}"))),
        [
            "Name 'x'@0..1",
            "':'@1..2",
            "Space ' '@2..3",
            "'?'@3..4",
            "'é'@4..6",
            r#"Comment "/*c*/"@6..11"#,
            r#"Quote '"'@11..12"#,
            r#"Text " y"@12..14"#,
        ]
    );
    let places = |has: fn(&cyk::Lexeme<'static, Nonterminal>) -> bool| {
        Vec::from_iter((0..lexemes.len()).filter(|&index| has(&lexemes[index])))
    };
    assert_eq!(places(cyk::Lexeme::is_skipped), [2, 5]);
    assert_eq!(places(cyk::Lexeme::is_unknown), [3, 4]);
}

#[test]
fn without_tokens_each_symbol_is_a_lexeme() {
    cyk::grammar! { S -> "aé"; }
    assert!(GRAMMAR.lexemes("aéb").map(|lexeme| lexeme.span()).eq([0..1, 1..3, 3..4]));
    assert!(
        GRAMMAR.lexemes("aéb").all(|lexeme| lexeme.nonterminal().is_none() && !lexeme.is_skipped())
    );
}

#[test]
fn an_opening_that_its_function_refuses_is_one_unknown_lexeme() {
    cyk::grammar! {
        S -> (Raw | Long | 'a')*;
        #[token(then = |_, rest| rest.find('"').map(|at| at + 1))] Raw -> '#'+ '"';
        #[token] Long -> 'a' [_]* '!';
    }
    let text = format!("a{0}\"x\"{0}\"y", "#".repeat(70));
    let spans = GRAMMAR.lexemes(&text).map(|lexeme| (lexeme.span(), lexeme.is_unknown()));
    assert_eq!(
        Vec::from_iter(spans),
        [(0..1, false), (1..74, false), (74..145, true), (145..146, true)]
    );
}

#[test]
fn a_skip_can_change_the_mode() {
    cyk::grammar! {
        #![skip(Begin, End, Inside)]
        S -> Quote Run* Unquote;
        Run -> Text+;
        #[token(push = string)] Quote -> '"';
        #[token(mode = string)] Text -> 'a'+;
        #[token(mode = string, pop)] Unquote -> '"';
        #[token(push = comment)] Begin -> "/*";
        #[token(mode = comment, pop)] End -> "*/";
        #[token(mode = comment)] Inside -> [_];
    }
    assert!(GRAMMAR.recognize(r#"/* " */"a"/**/"#) && !GRAMMAR.recognize(r#"/* "a""#));
    // Two `Text`s in a row have two trees but no text, and the search cannot rule out the rest.
    let answer = GRAMMAR.find_ambiguity(4);
    assert!(matches!(answer, Ambiguity::Unfinished { limit: Limit::OpenModes, .. }), "{answer:?}");
}

#[test]
fn a_sampler_says_when_too_many_modes_stay_open() {
    cyk::grammar! { S -> Open*; #[token(push = default)] Open -> '('; }
    assert!(GRAMMAR.sampler(8).is_ok());
    assert_eq!(GRAMMAR.sampler(9).unwrap_err(), SampleError::Limit(Limit::OpenModes));
}

#[test]
fn messages_name_brackets_within_modes_and_no_token_of_another_mode() {
    cyk::grammar! {
        S -> Raw | Quote Text? Unquote;
        #[token] Raw -> "\"\"\"" Until<"\"\"\"">;
        #[token(push = string)] Quote -> '"';
        #[token(mode = string)] Text -> 'a'+;
        #[token(mode = string, pop)] Unquote -> '"';
    }
    let message = rejection(GRAMMAR.check(r#""a""" b"#)).to_string();
    assert!(!message.contains("begins at line 1, column 3"), "{message}");

    mod nested {
        cyk::grammar! {
            pub static BRACES: Grammar<Rule>;
            S -> Open Call Close;
            Call -> '(' 'x' ')';
            #[token(push = default)] Open -> '{';
            #[token(pop)] Close -> '}';
        }
    }
    let message = format!("{:#}", rejection(nested::BRACES.check("{(x")));
    assert!(
        message.contains("'{' at line 1, column 1") && message.contains("'(' at line 1, column 2")
    );
}
