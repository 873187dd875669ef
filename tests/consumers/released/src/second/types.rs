//! Unusual types of rules. Each grammar stands in a function, and may use the types of that.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};

#[derive(Debug, PartialEq)]
struct Word<'a>(&'a str);

/// Rust would rather see `'input` in each of these types, and says so from 1.89 on.
#[allow(unknown_lints, mismatched_lifetime_syntaxes)]
mod lifetimes {
    use std::borrow::Cow;

    use super::Word;

    #[test]
    fn elided_lifetimes() {
        cyk::grammar! {
            fn plain = Plain;
            fn anonymous = Anonymous;
            fn nested = Nested;
            Plain: &str -> text:'a'+ => { text };
            Anonymous: Word<'_> -> text:Plain => { Word(text) };
            Nested: Vec<(Cow<'_, str>, &'_ str)> -> a:Plain ',' b:Plain => { vec![(a.into(), b)] };
        }

        let text = String::from("aa,a");
        assert_eq!((plain(&text[..2]), anonymous(&text[..1])), (Ok("aa"), Ok(Word("a"))));
        assert_eq!(nested(&text), Ok(vec![("aa".into(), "a")]));
    }

    #[test]
    fn hidden_lifetimes() {
        cyk::grammar! {
            fn word = Whole;
            Whole: Word<'input> -> Hidden;
            Hidden: Word -> text:'a'+ => { Word(text) };
        }

        assert_eq!(word(&String::from("aa")), Ok(Word("aa")));
    }

    #[test]
    fn arguments_with_elided_lifetimes() {
        cyk::grammar! {
            fn all = S;
            S: (Vec<&str>, Vec<Word<'_>>, Vec<Word<'input>>) ->
                Use<Plain> Use<Anonymous> Use<Hidden>;
            Use<X>: Vec<X> -> x:X => { let all: Vec<X> = vec![x]; all };
            Plain: &str -> text:'a' => { text };
            Anonymous: Word<'_> -> text:'b' => { Word(text) };
            Hidden: Word -> text:'c' => { Word(text) };
        }

        assert_eq!(all(&String::from("abc")), Ok((vec!["a"], vec![Word("b")], vec![Word("c")])));
    }
}

#[test]
fn function_pointers() {
    extern "C" fn seven() -> u8 {
        7
    }
    cyk::grammar! {
        fn unary = Unary;
        fn curried = Curried;
        fn silent = Silent;
        fn bound = Bound;
        fn foreign = Foreign;
        fn applied = Applied;
        Unary: fn(i8) -> i8 -> '-' => { |n| -n } | '+' => { i8::abs };
        Curried: fn() -> fn(i8) -> i8 -> 'c' => { || i8::signum };
        Silent: fn(&mut u8) -> 's' => { |n| *n += 1 };
        Bound: for<'a> fn(&'a str) -> &'a str -> 'b' => { str::trim };
        Foreign: extern "C" fn() -> u8 -> 'f' => { seven };
        Applied: &'input str -> f:Same<Text> text:Text => { f(text) };
        Same<X>: fn(X) -> X -> X => { |x| x };
        Text -> 't';
    }

    assert_eq!((unary("-").unwrap()(2), unary("+").unwrap()(-2)), (-2, 2));
    assert_eq!(curried("c").unwrap()()(-5), -1);
    let mut count = 0;
    silent("s").unwrap()(&mut count);
    assert_eq!((count, bound("b").unwrap()(" a "), foreign("f").unwrap()()), (1, "a", 7));
    assert_eq!(applied("tt"), Ok("t"));
}

#[test]
fn a_function_pointer_without_a_result_before_a_rule() {
    cyk::grammar! {
        fn step = Step;
        Step: fn(&mut u8) -> Up | Down;
        Up: fn(&mut u8) -> '+' => { |n| *n += 1 };
        Down: fn(&mut u8) -> Minus => { |n| *n -= 1 };
        Minus -> '-';
    }

    let mut count = 5;
    step("-").unwrap()(&mut count);
    assert_eq!(count, 4);
}

#[test]
fn trait_objects() {
    cyk::grammar! {
        fn adder = Adder;
        fn shown = Shown;
        fn letters = Letters;
        fn constant = Constant;
        fn callback = Callback;
        Adder: Box<dyn Fn(usize) -> usize + Send> -> all:'+'* => {
            let count = all.len();
            Box::new(move |n| n + count)
        };
        Shown: Box<dyn Display + 'input> -> text:'t' => { Box::new(text) } | '1' => { Box::new(1) };
        Letters: Box<dyn Iterator<Item = char> + 'input> -> text:'l'+ => { Box::new(text.chars()) };
        Constant: &'static (dyn Debug + Sync) -> 'c' => { &3 };
        Callback: &'static dyn Fn(u8) -> u8 -> 'k' => { &|n| n * 2 };
    }

    assert_eq!(adder("++").unwrap()(1), 3);
    assert_eq!(format!("{}{}", shown("t").unwrap(), shown("1").unwrap()), "t1");
    assert_eq!(letters("ll").unwrap().count(), 2);
    assert_eq!(format!("{:?}", constant("c").unwrap()), "3");
    assert_eq!(callback("k").unwrap()(4), 8);
}

#[test]
fn arrays_and_constant_arguments() {
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Local;
    impl Local {
        const LEN: usize = 3;
    }
    #[derive(Debug, PartialEq)]
    struct Fixed<const N: i8>;
    cyk::grammar! {
        fn all = S;
        S: ([Local; Local::LEN], [u8; 1 << 1], Fixed<{ 1 + 1 }>, Fixed<-1>) ->
            Row<Item> Bytes Braced Negative;
        Row<X>: [X; X::LEN] -> x:X => { [x; X::LEN] };
        Item: Local -> 'i' => { Local };
        Bytes: [u8; if Local::LEN > 2 { 2 } else { 0 }] -> 'b' => { [1, 2] };
        Braced: Fixed<{ 4 >> 1 }> -> 'c' => { Fixed };
        Negative: Fixed<-1> -> 'n' => { Fixed };
    }

    assert_eq!(all("ibcn"), Ok(([Local; 3], [1, 2], Fixed, Fixed)));
}

#[test]
fn macros() {
    macro_rules! pair {
        ($type:ty) => {
            ($type, $type)
        };
    }
    cyk::grammar! {
        fn all = S;
        S: pair![pair!(u8)] -> Round<Byte> Curly;
        Round<X>: pair!(X) -> X X;
        Curly: pair! { u8 } -> Byte Byte;
        Byte: u8 -> d:['0'..='9'] => { d.parse()? };
    }

    assert_eq!(all("1234"), Ok(((1, 2), (3, 4))));
}

#[test]
fn paths_and_other_types() {
    type Local<T> = Option<T>;
    cyk::grammar! {
        fn all = S;
        S: (u8, u8, u8, Local<u8>, (u8,), *const u8, BTreeMap<u8, Vec<Vec<u8>>>, Vec<u8>) ->
            Global Qualified First<Turbofish> Alias Single Pointer Map Turbofish;
        Global: ::core::primitive::u8 -> Byte;
        Qualified: <Vec<u8> as IntoIterator>::Item -> Byte;
        First<X>: <X as IntoIterator>::Item -> '[' all:X ']' => { all[0] };
        Alias: Local<u8>-> '(' Byte? ')';
        Single: (u8,) -> b:Byte => { (b,) };
        Pointer: *const u8 -> '*' => { std::ptr::null() };
        Map: std::collections::BTreeMap<u8, Vec<Vec<u8>>>-> b:Byte => { [(b, vec![])].into() };
        Turbofish: Vec::<u8> -> Byte*;
        Byte: u8 -> d:['0'..='9'] => { d.parse()? };
    }

    let map = BTreeMap::from([(7, vec![])]);
    assert_eq!(all("12[34](5)6*78"), Ok((1, 2, 3, Some(5), (6,), std::ptr::null(), map, vec![8])));
}

#[test]
fn local_types_hide_those_of_the_module_and_the_prelude() {
    #[derive(Debug, PartialEq)]
    struct Word(usize);
    #[derive(Debug, PartialEq)]
    struct Vec(Word);
    #[derive(Debug, PartialEq)]
    struct Result(Vec);
    const EXTRA: usize = 10;
    cyk::grammar! {
        fn count = Result;
        Result: Result -> all:Many<Word> => { Result(Vec(Word(all.len() + all[0].0))) };
        Many<X>: std::vec::Vec<X> -> X+;
        Word: Word -> 'w' => { Word(EXTRA) };
    }

    assert_eq!(count("ww"), Ok(Result(Vec(Word(12)))));
}
