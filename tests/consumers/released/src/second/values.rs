//! Types, bindings, actions and functions.

use std::cell::RefCell;
use std::ops::Range;

use cyk::Error;

#[test]
fn a_calculator() {
    cyk::grammar! {
        #![skip(Space)]
        fn calculate = E;
        E: i32 -> n:Number => { n.parse()? }
            | '(' E ')'
            | "sum" '(' terms:E* % ',' ')' => { terms.iter().sum() }
            > '-' a:E => { -a }
            > #[left] a:E '*' b:E => { a * b }
            > #[left] a:E '+' b:E => { a + b } | a:E '-' b:E => { a - b };
        #[token] Number -> ['0'..='9']+;
        Space -> ' '+;
    }

    assert_eq!(calculate(" 10 - 3 - -2 * (1 + sum(2, 3))"), Ok(19));
    assert_eq!(calculate("1 +"), Err(GRAMMAR.check("1 +").unwrap_err()));
}

#[test]
fn each_form_has_its_value() {
    cyk::grammar! {
        fn slices = Slices;
        fn options = Options;
        fn lists = Lists;
        fn groups = Groups;
        fn unit = Unit;
        fn letter = Letter;

        Slices: [&'input str; 6] ->
            a:Letter b:"é!" c:['0'..='9']* d:('x' | "yz") e:(Letter - 'q') f:Until<'.'>
            => { [a, b, c, d, e, f] };
        Options: (Option<&'input str>, Option<u8>, Vec<u8>) ->
            a:'-'? b:Digit? ';' c:Digit{0,1} => { (a, b, c) };
        Lists: (Vec<u8>, Vec<&'input str>) -> Digit+ %% ',' ';' Letter* % Digit;
        Groups: Vec<(u8, Option<u8>)> -> (Digit ('.' Digit)? ';' | '(' Digit Digit? ')')*;
        Unit: () -> '.';
        Digit: u8 -> d:['0'..='9'] => { d.parse()? };
        Letter -> ['a'..='z'];
    }

    assert_eq!(slices("qé!12yzr--."), Ok(["q", "é!", "12", "yz", "r", "--."]));
    assert_eq!(options("-1;2"), Ok((Some("-"), Some(1), vec![2])));
    assert_eq!(options(";"), Ok((None, None, vec![])));
    assert_eq!(lists("1,2,;a7b"), Ok((vec![1, 2], vec!["a", "b"])));
    assert_eq!(groups("1;(23)4.5;"), Ok(vec![(1, None), (2, Some(3)), (4, Some(5))]));
    assert_eq!((unit("."), letter("k")), (Ok(()), Ok("k")));
}

#[test]
fn spans_and_weights() {
    cyk::grammar! {
        #![skip(Space)]
        #![weights(cost)]
        #![allow(ambiguous)]
        fn pieces = Pieces;
        Pieces: Vec<Range<usize>> -> Piece*;
        Piece: Range<usize> -> 'a' 'a' 'a' @ 5 => |_| { 0..0 }
            | 'a' 'a' @ 1 => |span| { span }
            | 'a' @ 1 => |place| { place };
        Space -> ' '+;
    }

    assert_eq!(pieces(" a a a "), Ok(vec![1..4, 5..6]));
}

#[test]
fn the_actions_of_the_chosen_tree_run_once_from_the_left() {
    thread_local!(static LOG: RefCell<String> = RefCell::default());
    fn log(entry: &str) {
        LOG.with_borrow_mut(|log| log.push_str(entry));
    }
    cyk::grammar! {
        fn run = Top;
        Top: () -> A* 'x' => { log("x") } | B* % Comma 'y' => { log("y") };
        A: () -> ['a'..='c'] => { log("!") };
        B: () -> name:['a'..='c'] => { log(name) };
        Comma: () -> ','? => { log(",") };
    }

    assert_eq!((run("abcy"), LOG.take()), (Ok(()), "a,b,cy".into()));
}

#[test]
fn an_action_may_return_early() {
    #[derive(Debug)]
    struct Odd;
    impl std::fmt::Display for Odd {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("odd")
        }
    }
    impl std::error::Error for Odd {}
    cyk::grammar! {
        fn half = Half;
        Half: u8 -> digits:['0'..='9']+ => {
            let number: u8 = digits.parse()?;
            if number == 0 {
                return Ok(99);
            }
            if number == 2 {
                return Err(String::from("two").into());
            }
            (number & 1 == 0).then_some(number / 2).ok_or(Odd)?
        }
        | '!' => { return Ok(7) }
        | '?' => { 'found: { for n in 1.. { if n * n > 10 { break 'found n; } } 0 } }
        | '#' => { #[allow(unused_variables)] let unused = 1; 5 };
    }

    assert_eq!(["8", "0", "!", "?", "#"].map(half), [Ok(4), Ok(99), Ok(7), Ok(4), Ok(5)]);
    assert!(matches!(half("2"), Err(Error::Action(error)) if error.message() == "two"));
    assert!(matches!(half("3"), Err(Error::Action(error)) if error.message() == "odd"));
}

#[test]
fn bindings_and_actions_may_use_any_names() {
    fn context() -> usize {
        100
    }
    cyk::grammar! {
        fn all = S;
        S: String -> input:'a' span:'b' r#type:'c' _unused:'d' value:'e' cyk:'f' => |range| {
            format!("{input}{span}{}{value}{cyk}{}", r#type, range.end + context())
        };
    }

    assert_eq!(all("abcdef"), Ok("abcef106".into()));
}

mod declared {
    cyk::grammar! {
        /// A function may stand before the declaration, or after it.
        #[inline]
        pub fn before = Digit;
        pub(super) static DIGITS: Grammar<Digits>;
        pub(crate) fn r#in = Digit;
        pub(in crate::second) fn token = Token;
        #[deprecated]
        pub(super) fn old = Digit;
        #[cfg(any())]
        pub fn absent = Digit;

        Digit: u8 -> d:Token => { d.parse()? };
        Digit -> '-' => { 0 };
        #[token] Token -> ['0'..='9'];
    }

    pub fn absent() {}
}

#[test]
fn functions() {
    let before: for<'a> fn(&'a str) -> Result<u8, Error> = declared::before;
    let token: for<'a> fn(&'a str) -> Result<&'a str, Error> = declared::token;
    #[expect(deprecated)]
    let old = declared::old;
    declared::absent();
    assert_eq!((before("1"), declared::r#in("-"), old("3")), (Ok(1), Ok(0), Ok(3)));
    assert_eq!(token("4"), Ok("4"));
    assert!(declared::DIGITS.recognize("5"));
}

#[test]
fn other_alphabets() {
    cyk::grammar! {
        #![terminals(u8)]
        static BYTES: Grammar<Bytes>;
        fn length = Length;
        Length: u16 -> 0xFF both:[_]{2} => { u16::from_be_bytes(both.try_into()?) };
    }
    cyk::grammar! {
        #![terminals(&str)]
        static WORDS: Grammar<Words>;
        fn goal = Goal;
        Goal: (String, Range<usize>) -> "to" place:[_]+ => |span| { (place.join(" "), span) };
    }

    assert_eq!(length(&[0xFF, 1, 2]), Ok(258));
    assert_eq!(goal(&["to", "New", "York"]), Ok(("New York".into(), 0..3)));
}

#[test]
fn a_value_outlives_the_slice_of_tokens() {
    enum Token<'s> {
        Name(&'s str),
        Dot,
    }
    cyk::grammar! {
        #![terminals(Token<'src>)]
        fn path = Path;
        Path: Vec<&'src str> -> Name+ % [Token::Dot];
        Name: &'src str -> [Token::Name(text)] => { *text };
    }

    let text = String::from("a");
    let names = path(&Vec::from([Token::Name(&text), Token::Dot, Token::Name("b")]));
    assert_eq!(names, Ok(vec!["a", "b"]));
}
