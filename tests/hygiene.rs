//! The macro's output in awkward surroundings. `consumers` has those that need a crate of their
//! own.

#![deny(
    warnings,
    missing_docs,
    unreachable_pub,
    unused_qualifications,
    missing_debug_implementations
)]
#![deny(clippy::pedantic, clippy::nursery)]
#![forbid(unsafe_code)]

/// Public items need docs, and private ones must not be called unreachable or dead.
pub mod twice {
    cyk::grammar! { S -> lower_case ALL_CAPS; lower_case -> 'a'; ALL_CAPS -> "```" '`'; }
    cyk::grammar! {
        #![weights(cost)]
        #[doc(alias = "other")]
        pub static SECOND: Grammar<Second>;
        SecondA -> SecondB @ 3.141_592_653_589_793 | SecondC @ 0.6931; SecondB -> 'b'; SecondC -> 'c';
    }
}

/// Actions under the same lints.
pub mod typed {
    cyk::grammar! {
        #![skip(Space)]
        /// Adds numbers.
        pub fn sum = Sum;
        pub fn word = Word;
        Sum: u32 -> all:List<Number> => { all.iter().sum() } | Word (Number | Number Number) => |span| { span.len().try_into()? };
        List<X>: Vec<X> -> '[' X* %% ',' ']';
        Number: u32 -> digits:Digits sign:'!'? => { digits.parse::<u32>()? + u32::from(sign.is_some()) };
        #[token] Digits -> ['0'..='9']+;
        #[token] Word -> ['a'..='z']+;
        Space -> ' ';
    }

    #[derive(Debug, PartialEq)]
    struct Private;

    cyk::grammar! { static HIDDEN: Grammar<Hidden>; fn private = S; S: Private -> 'p' => { Private }; }

    #[test]
    fn the_functions_work() {
        assert_eq!((sum("[1, 2!]"), word(" a "), private("p")), (Ok(4), Ok("a"), Ok(Private)));
    }
}

mod unused {
    cyk::grammar! { S -> 'a'; }
    cyk::grammar! { pub(crate) static IN_CRATE: Grammar<InCrate>; S -> 'a'; }
}

#[allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]
mod shadowed {
    #![no_implicit_prelude]

    struct Option;
    struct Result;
    struct Some;
    struct Ok;
    struct Tables;
    struct Vec;
    struct Box;
    struct None;
    struct u32;
    struct str;
    struct bool;
    mod core {}
    const f: () = ();
    const token: () = ();
    macro_rules! matches {
        () => {};
    }

    ::cyk::grammar! {
        Error -> Err GRAMMAR r#type Nonterminal TABLES Alphabet from_str match Self;
        Err -> 'a'; GRAMMAR -> 'b'; r#type -> 'c'; Nonterminal -> (); TABLES -> (); Alphabet -> ();
        from_str -> (); match -> (); Self -> ();
    }
    ::cyk::grammar! {
        #![terminals(i32)]
        pub static NUMBERS: Grammar<Numbers>;
        S -> [0] [n if *n > 0];
    }
    ::cyk::grammar! {
        static TYPED: Grammar<Typed>;
        pub(crate) fn count = S;
        S: usize -> all:(A 'c')* input:A? ';' => { all.len() + input.unwrap_or(0) };
        A: usize -> 'a' 'b' => { 10 };
    }
}

#[test]
fn two_grammars_share_a_module() {
    assert!(twice::GRAMMAR.recognize("a````") && twice::SECOND.recognize("c"));
}

#[test]
fn no_name_is_taken() {
    use shadowed::{GRAMMAR, NUMBERS, Nonterminal};

    assert!(GRAMMAR.recognize("abc") && NUMBERS.recognize([0, 5]));
    assert_eq!(shadowed::count("abcab;"), Ok(11));
    assert_eq!(Nonterminal::r#type.to_string(), "type");
    let parsed =
        ["Err", "type", "r#type", "match", "Self"].map(|name| name.parse::<Nonterminal>().unwrap());
    assert_eq!(
        parsed,
        [
            Nonterminal::Err,
            Nonterminal::r#type,
            Nonterminal::r#type,
            Nonterminal::r#match,
            Nonterminal::Self_
        ]
    );
}

#[test]
fn fragments_of_a_users_macro_are_read() {
    macro_rules! list {
        (
            $(#[$attribute:meta])* $visibility:vis $name:ident: $kind:ident,
            $item:expr, $comma:literal, $most:expr, $weight:expr
        ) => {
            cyk::grammar! {
                #![weights(cost)]
                $(#[$attribute])* $visibility static $name: Grammar<$kind>;
                List -> [$item] ($comma $item){0,$most} @ $weight;
            }
        };
    }
    macro_rules! one_token {
        ($token:ty, $pattern:pat) => {
            cyk::grammar! { #![terminals($token)] S -> [$pattern]; }
        };
    }
    list!(/** Digits. */ DIGITS: Digits, '0'..='9', ", ", 2, 0.5);
    one_token!(Option<u8>, None | Some(1));

    assert!(DIGITS.recognize("1, 2, 3") && !DIGITS.recognize("1, 2, 3, 4"));
    assert!(GRAMMAR.recognize([Some(1)]) && !GRAMMAR.recognize([Some(2)]));
}
