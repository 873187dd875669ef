//! What the compiled engines promise: linear steps, and memory for nesting alone.

use cyk::{Error, Limit, Limits};

use crate::rejection;

fn linear(word: &str) -> Limits {
    Limits::default().max_steps(10 * word.len() as u64)
}

#[test]
fn ambiguous_regular_grammars_take_linear_steps_and_no_memory() {
    cyk::grammar! {
        #![linear]
        #![start(Runs, Blanks, Comments)]
        Runs -> Run*;  Run -> 'a'+;
        Blanks -> 'x' W W W 'x';  W -> ' '*;
        Comments -> ("/*" [_]* "*/" | 'x')*;
    }
    for word in ["a".repeat(50_000), format!("x{}x", " ".repeat(50_000)), "/*é*/x".repeat(9000)] {
        assert_eq!(GRAMMAR.with_limits(linear(&word).max_memory(0)).check(&word), Ok(()));
    }
}

#[test]
fn a_stream_of_nested_lines_holds_constant_memory() {
    cyk::grammar! { S -> (J '\n')*; J -> '[' J* % ',' ']' | 'x'; }
    cyk::grammar! {
        #![unambiguous]
        static SUMS: Grammar<Sums>;
        S -> (E '\n')*;
        E -> 'x' | '[' E* % ',' ']' > '-' E > #[left] E '+' E > #[nonassoc] E '<' E > '~' E;
    }

    let small = Limits::default().max_memory(2000);
    let (mut lines, mut sums) =
        (GRAMMAR.with_limits(small).recognizer(), SUMS.with_limits(small).recognizer());
    for letter in "[[x,[]],x]\n".repeat(20_000).chars() {
        assert_eq!((lines.push(letter), sums.push(letter)), (Ok(()), Ok(())));
    }
    assert!(lines.is_accepting() && sums.is_accepting());
}

#[test]
fn the_limits_hold() {
    cyk::grammar! {
        #![unambiguous]
        S -> '(' S ')' | 'x';
    }
    let deep = "(".repeat(5000) + "x" + &")".repeat(5000);
    for (limits, limit) in [
        (Limits::default().max_steps(1000), Limit::Steps(1000)),
        (Limits::default().max_memory(1000), Limit::Memory(1000)),
    ] {
        let (grammar, refusal) = (GRAMMAR.with_limits(limits), Some(Error::Limit(limit)));
        assert_eq!(grammar.check(&deep).err(), refusal);
        assert_eq!(grammar.parse(&deep).err(), refusal);
        let mut reader = grammar.recognizer();
        assert_eq!(deep.chars().find_map(|letter| reader.push(letter).err()), refusal);
        assert_eq!(rejection(grammar.check(format!("x{deep}"))).offset(), 1);
    }
}

#[test]
fn every_kind_of_terminal_is_compiled() {
    #[derive(Debug)]
    enum Token {
        Open,
        Close,
        Name(&'static str),
    }
    cyk::grammar! {
        #![linear] #![terminals(u8)]
        static BYTES: Grammar<Bytes>;
        S -> T*; T -> [0x80..=0xFF]+ | 0 S 1;
    }
    cyk::grammar! {
        #![linear] #![terminals(&str)]
        static WORDS: Grammar<Words>;
        S -> T*; T -> [^"begin" | "end"]+ | "begin" S "end";
    }
    cyk::grammar! {
        #![linear] #![terminals(Token)]
        static TOKENS: Grammar<Tokens>;
        S -> T*; T -> [Token::Name(_)]+ | [Token::Open] [Token::Name("do")] S [Token::Close];
    }

    assert!(BYTES.recognize([0x80, 0, 0xFF, 0xFE, 1]) && !BYTES.recognize([0, 0x7F, 1]));
    assert!(WORDS.recognize(["a", "begin", "b", "c", "end"]) && !WORDS.recognize(["a", "end"]));
    let [go, stop] =
        ["do", "not"].map(|word| [Token::Open, Token::Name(word), Token::Name("do"), Token::Close]);
    assert!(TOKENS.recognize(&go) && !TOKENS.recognize(&stop));
}

#[test]
#[allow(non_upper_case_globals)]
fn equal_constants_that_look_like_variants_get_no_wrong_answer() {
    const First: u32 = 1;
    const Second: u32 = 1;
    const THIRD: u32 = 1;
    cyk::grammar! {
        #![terminals(u32)]
        static CAPITALS: Grammar<Capitals>;
        S -> [&First] [2] | [&THIRD] [3];
    }

    assert!(CAPITALS.recognizer().push(1).is_ok());
    cyk::grammar! {
        #![terminals(u32)]
        static NAMES: Grammar<Names>;
        S -> [&First] [&First] | [&Second] [&Second] [&Second];
    }
    assert!(
        NAMES.recognize([1, 1]) && NAMES.recognize([1, 1, 1]) && NAMES.parse(&[1, 1, 1]).is_ok()
    );
    assert_eq!(
        NAMES.recognizer().push(1),
        Err(Error::PatternsOverlap(["&First".into(), "&Second".into()]))
    );
}
