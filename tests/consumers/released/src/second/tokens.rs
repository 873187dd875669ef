//! Tokens, skipping and `then`.

use cyk::{Child, Error, Expected};
use rand::SeedableRng;
use rand::rngs::StdRng;

use super::{accepted, rejection};

cyk::grammar! {
    #![skip(Space, Comment)]
    #![accepts("let a = 1;")]
    #![rejects("leta = 1;")]

    Program -> Statement+;
    Statement -> "let" Name '=' Value ';';
    Value -> Name | Number | "nil"i | ['+' | '-'];

    /// Attributes and doc comments stand in any order.
    #[token]
    #[expected("a name")]
    Name -> Letter (Letter | Digit)*;
    #[expected("a number")] #[token] Number -> Digit+ !Letter;
    Letter -> ['a'..='z'];
    Digit -> '0'..='9';
    Space -> [' ' | '\n']+;
    Comment -> "/*" Until<"*/">;
}

#[test]
fn the_longest_match_wins_and_keywords_are_reserved() {
    let inputs = ["let letter=NIL;", "let let=1;", "let a=1 2;", "let a=1b;", "/**/let a=-; "];
    assert_eq!(accepted(GRAMMAR, &inputs), ["let letter=NIL;", "/**/let a=-; "]);
    assert!(!GRAMMAR.starting_at(Nonterminal::Letter).recognize("a"));
}

#[test]
fn trees() {
    let tree = GRAMMAR.parse(" let ab = /* ten */ 10; ").unwrap();
    let statement = tree.root().children().next().unwrap();
    assert_eq!((tree.root().span(), statement.span()), (1..23, 1..23));
    let parts: Vec<Child<'_, Nonterminal>> = statement.children_with_terminals().collect();
    assert!(parts.iter().map(Child::span).eq([1..4, 5..7, 8..9, 20..22, 22..23]));
    let Child::Node(name) = parts[1] else { panic!() };
    assert_eq!((name.nonterminal(), name.input()), (Nonterminal::Name, "ab"));
    assert_eq!(name.children_with_terminals().count(), 0);
}

#[test]
fn rejections() {
    let wrong = rejection(GRAMMAR.check("let a\n= let;"));
    assert_eq!((wrong.offset(), wrong.span(), wrong.line_column()), (8, 8..11, Some((2, 3))));
    let expected: Vec<&Expected> = wrong.expected().collect();
    for item in [
        Expected::Token(String::from("Name")),
        Expected::Token(String::from("Number")),
        Expected::Word(String::from("nil")),
        Expected::Chars('+'..='+'),
    ] {
        assert!(expected.contains(&&item), "{item:?}");
    }
    assert_eq!(rejection(GRAMMAR.check("let a = 1; /* open")).offset(), 11);
}

#[test]
fn a_recognizer_takes_characters() {
    let mut reader = GRAMMAR.recognizer();
    assert_eq!("let a = 1".chars().try_for_each(|c| reader.push(c)), Ok(()));
    assert!(!reader.is_accepting());
    assert!(reader.expected().any(|item| item == Expected::Chars('0'..='9')));
    assert!(reader.push(';').is_ok() && reader.is_accepting());
}

#[test]
fn lengths_count_tokens() {
    let chart = GRAMMAR.chart("let abc = 10;").unwrap();
    assert!(chart.cell(0..5).any(|symbol| symbol == Nonterminal::Statement));
    let word = GRAMMAR.sampler(10).unwrap().sample(&mut StdRng::seed_from_u64(1));
    assert_eq!(GRAMMAR.parse(&word).unwrap().root().children().len(), 2);
    assert!(GRAMMAR.words().take(3).all(|word| GRAMMAR.recognize(word)));
}

#[test]
fn a_pump_keeps_tokens_apart() {
    cyk::grammar! { #![skip(Space)] S -> Name S | Name; #[token] Name -> 'a'+; Space -> ' '; }

    let pump = GRAMMAR.pump("a a a a").unwrap().unwrap();
    let names = |times| pump.word(times).split_whitespace().count();
    assert!(names(1) == 4 && names(3) > names(2) && names(2) > 4);
}

#[test]
fn tokens_that_tie_are_all_offered() {
    cyk::grammar! {
        S -> '#' Hex | '$' (Word | "if") | '%' Unless<"no">;
        #[token] Hex -> ['0'..='9' | 'a'..='f']+;
        #[token] Word -> ['a'..='z']+;
        #[token] Unless<X> -> ['n'..='o']+ - X;
    }

    let inputs = ["#face", "$face", "$if", "#fog", "%on", "%no"];
    assert_eq!(accepted(GRAMMAR, &inputs), ["#face", "$face", "$if", "%on"]);
}

mod ends {
    pub(super) fn raw(opening: &str, rest: &str) -> Option<usize> {
        let closing = format!("\"{}", opening.trim_matches(['r', '"']));
        Some(rest.find(&closing)? + closing.len())
    }

    pub(super) fn line(_: &str, rest: &str) -> Option<usize> {
        Some(rest.find('\n').unwrap_or(rest.len()))
    }
}

#[test]
fn then() {
    cyk::grammar! {
        #![skip(Space, Comment)]
        fn strings = Strings;
        Strings: Vec<&'input str> -> Raw*;
        #[token(then = ends::raw)] Raw -> 'r' '#'* '"';
        #[token(then = self::ends::line)] Comment -> "//";
        Space -> [' ' | '\n']+;
    }

    assert_eq!(strings("r\"a\" // r\"\n r#\"\"\"#"), Ok(vec!["r\"a\"", "r#\"\"\"#"]));
    assert_eq!(rejection(GRAMMAR.check("  r\"a")).offset(), 2);
    let mut reader = GRAMMAR.recognizer();
    let outcome = "r\"a\"".chars().try_for_each(|c| reader.push(c));
    assert_eq!(outcome, Err(Error::NeedsWholeInput(String::from("Raw"))));
}

#[test]
fn then_in_bytes() {
    fn counted(opening: &[u8], _: &[u8]) -> Option<usize> {
        Some(opening[1].into())
    }
    cyk::grammar! {
        #![terminals(u8)]
        #![skip(Padding)]
        fn frames = Frames;
        Frames: Vec<&'input [u8]> -> Frame*;
        #[token(then = counted)] Frame -> 0xFF [_];
        Padding -> 0;
    }

    assert_eq!(frames(&[0xFF, 1, 0, 0, 0xFF, 0]), Ok(vec![&[0xFF, 1, 0][..], &[0xFF, 0]]));
    assert_eq!(rejection(frames(&[0, 0xFF, 2, 0])).offset(), 1);
}

#[test]
fn then_takes_any_constant_expression() {
    fn fixed<const N: usize, T>(_: &str, _: &str) -> Option<usize> {
        Some(N + size_of::<T>())
    }
    type Then = fn(&str, &str) -> Option<usize>;
    const ALL: [Then; 2] = [fixed::<0, ()>, fixed::<1, ()>];
    const fn pick(index: usize) -> Then {
        ALL[index]
    }
    trait Ends {
        fn end(_: &str, _: &str) -> Option<usize> {
            Some(2)
        }
    }
    impl Ends for u8 {}
    macro_rules! one {
        () => {
            fixed::<1, ()>
        };
    }
    cyk::grammar! {
        fn pieces = Pieces;
        Pieces: Vec<&'input str> -> (A | B | C | D | E | F | G | H | I)*;
        #[token(then = |_, rest| rest.find('.').map(|at| at + 1))] A -> 'a';
        #[token(then = |opening: &str, _: &str| -> Option<usize> { Some(opening.len()) })]
        B -> 'b'+;
        #[token(then = fixed::<1, u16>)] C -> 'c';
        #[token(then = <u8 as Ends>::end)] D -> 'd';
        #[token(then = ALL[1])] E -> 'e';
        #[token(then = pick(0))] F -> 'f';
        #[token(then = if ALL.len() > 1 { pick(1) } else { pick(0) })] G -> 'g';
        #[token(then = one!())] H -> 'h';
        #[token(then = { fn own(_: &str, _: &str) -> Option<usize> { Some(1) } own })] I -> 'i';
    }

    let all = ["a12.", "bb12", "c123", "d12", "e1", "f", "g1", "h1", "i1"];
    assert_eq!(pieces(&all.concat()), Ok(all.to_vec()));
}
