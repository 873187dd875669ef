//! Damages grammars and imported files at random, and checks that the compiler neither panics nor
//! hangs on them.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::files::{ABNF, PCFG};
use super::harness::{compile_tokens, compile_with, effort};

/// The grammars that are damaged. Between them they use most of the notation.
pub(super) const GRAMMARS: [&str; 10] = [
    r#"#![start(S, T)] #![allow(cycle)] #![accepts("ab")] #![rejects("c")] #![steps] #![unambiguous(up_to = 3)]
       /** Doc. */ #[derive(Debug)] #[cfg(all())] pub(crate) static G: Grammar<N>;
       /** Doc. */ S -> 'a' T | (); T -> ("b"i | 'c'..='d' [^'x' | 'y'..='z']){1,3} [_]* r#type?; r#type -> ε 'q'+"#,
    r#"#![weights(probability)] #![terminals(&str)] #![accepts(["a"])] S -> S ["a" | "b"i] @ 0.5 | [^"c"] @ 0.5;"#,
    r#"#![terminals(u8)] #![weights(cost)] #![rejects(b"\xFF")] S -> b"ab" 0x80..=0xFF "é" @ 1 | [b'a' | 7]{2,};"#,
    "#![terminals(Token<'_>)] #![unambiguous(up_to = 2)] S -> [Token::A(x) if *x > 0] [^Token::B] \
     [_] | S S;",
    r#"#![import("a.abnf", lines = 1..=99)] #![start(Top)] Top -> list DIGIT; item -> 'i';"#,
    r#"#![skip(Space)] #![linear] #![unambiguous] /** Doc. */ pub(crate) fn eval = E;
       #[expected("a sum")] #[allow(ambiguous)] E: Vec<fn(u8) -> u8> -> n:N => |span| { n } | '(' all:E* %% ',' ')' => { all }
         > #[right] a:E '^' b:E => { a } > '-' E > E '!' > #[nonassoc] E '=' E;
       #[token] N -> ['0'..='9']+ - "00"; #[token(then = a::b)] Space -> '#' Until<'\n' | ';'>;"#,
    r#"#![allow(ambiguous)] S -> Pair<W - "if", List<S | 'x'>> !('a' | L) | Until<W>; Pair<K, V> -> K ':' V;
       List<X> -> X{1,3} % (',' | ';') | '[' List<X> ']'; W -> L+ !L; L -> ['a'..='z' | Greek];"#,
    r#"#![terminals(&'src str)] #![weights(cost)] S: u8 -> "if" S ("else"i S | !"else"i) @ 1 => { 0 } | !"X" "x"i;"#,
    r#"#![terminals(T)] S -> A ![T::A] [_] | A [^T::B]; A -> [T::C(_)]+ !([T::C(1)] | [^T::D]);"#,
    r#"#![terminals(T<'s, for<'f> fn(&'f u8)>)] #![context(arena: &'a Arena<u8, u8>, log: &mut Log)] fn read = S;
       S: &'a Ast<'s> -> mut all:P<S> (a, mut b):P<[T::A(n, _) | T::A(_, n) if *n > 0]> => |mut span| { all } | ![A] [T::B];
       P<X>: (X, [X; X::N]) -> [T::C] x:X => { let f = |x: X| X(x); vec![f(X { x })] };"#,
];

/// Tokens to put into a grammar: pieces of the notation, keywords, and awkward literals.
pub(super) const SPARE_TOKENS: &str = r#"; | -> ::= = : / , ~ < > @ * + ? ! # ^ - . ..= & _ self Self crate r#fn static pub true 'a
    0 1 256 1e999 0.5 99999999999999999999 1u8 '\0' '\u{10FFFF}' "" "\n" c"c" b"" b'\xFF' "x"y () [] {} {0} [^] ε
    % %% => fn Until #[left] #[token] |span| <X> mut dyn as if"#;

/// Makes one random change at any depth. It swaps two tokens, cuts off the rest, copies a token,
/// wraps a token in a group, removes a token, or puts in one of the `spares`.
pub(super) fn mutate(stream: TokenStream, spares: &[TokenTree], rng: &mut StdRng) -> TokenStream {
    let mut tokens: Vec<TokenTree> = stream.into_iter().collect();
    let spare = spares.choose(rng).unwrap().clone();
    if tokens.is_empty() {
        return spare.into();
    }
    let place = rng.random_range(0..tokens.len());
    let other = rng.random_range(0..tokens.len());
    match (tokens[place].clone(), rng.random_range(0..8)) {
        // Five times in eight, a group is changed on the inside.
        (TokenTree::Group(group), 0..5) => {
            tokens[place] =
                Group::new(group.delimiter(), mutate(group.stream(), spares, rng)).into()
        }
        (_, 0) => tokens.swap(place, other),
        (_, 1) => tokens.truncate(place),
        (token, 2) => tokens.insert(other, token),
        (token, 3) => {
            let delimiters =
                [Delimiter::None, Delimiter::Parenthesis, Delimiter::Bracket, Delimiter::Brace];
            tokens[place] = Group::new(*delimiters.choose(rng).unwrap(), token.into()).into();
        }
        (_, 4 | 5) => {
            tokens.remove(place);
        }
        (_, 6) => tokens.insert(place, spare),
        _ => tokens[place] = spare,
    }
    tokens.into_iter().collect()
}

/// The expansion must have a `compile_error!` exactly if an error was reported. Some damaged
/// grammars must stay valid, or the later stages would never run.
#[test]
fn mutated_tokens() {
    let streams = GRAMMARS.map(|grammar| grammar.parse::<TokenStream>().unwrap());
    let mut spares = Vec::new();
    for stream in &streams {
        spares.extend(stream.clone());
    }
    spares.extend(SPARE_TOKENS.parse::<TokenStream>().unwrap());
    let mut rng = StdRng::seed_from_u64(1);
    let mut valid = 0;
    for round in 0..8000 {
        // Each grammar has four rounds in a row, which make from one to four changes.
        let mut tokens = streams[round / 4 % streams.len()].clone();
        for _ in 0..=round % 4 {
            tokens = mutate(tokens, &spares, &mut rng);
        }
        // The builders of the other engines take most of the time, so a quick run leaves them out
        // of most rounds.
        super::WANTS_CYK_ALONE.set(round % effort(7, 1) != 0);
        let compiled = compile_tokens(tokens.clone(), &[("a.abnf", ABNF.as_bytes())]);
        assert_eq!(
            compiled.errors.is_empty(),
            !compiled.expansion().to_string().contains("compile_error"),
            "{tokens}"
        );
        valid += usize::from(compiled.errors.is_empty());
    }
    assert!((100..4000).contains(&valid), "{valid}");
}

/// Removes up to 30 bytes at a random place, and usually puts one awkward byte there.
fn mutate_bytes(bytes: &mut Vec<u8>, rng: &mut StdRng) {
    const AWKWARD_BYTES: &[u8] = b"=/*()[]<>\"'%;#|\\-.\n\r\t 019xdsi_\0\xC3\xA9\xFF\xFE";
    const REMOVED_LENGTHS: [usize; 5] = [0, 1, 1, 4, 30];

    let place = rng.random_range(0..=bytes.len());
    let length = REMOVED_LENGTHS[rng.random_range(0..REMOVED_LENGTHS.len())];
    let end = bytes.len().min(place + length);
    bytes.drain(place..end);
    let byte = *AWKWARD_BYTES.choose(rng).unwrap();
    if rng.random_bool(0.7) {
        bytes.insert(place, byte);
    }
}

/// Every error in a damaged file must name that file.
#[test]
fn mutated_files() {
    // The files take turns. The last two have an extension that does not fit their notation.
    let files = [
        ("a.abnf", ABNF),
        ("a.abnf", ABNF),
        ("a.abnf", ABNF),
        ("a.pcfg", PCFG),
        ("a.pcfg", PCFG),
        ("a.cfg", PCFG),
        ("b.abnf", PCFG),
    ];
    let mut rng = StdRng::seed_from_u64(2);
    let mut valid = 0;
    for round in 0..8000 {
        let (name, text) = files[round % files.len()];
        let mut bytes = text.as_bytes().to_vec();
        for _ in 0..=round % 5 {
            mutate_bytes(&mut bytes, &mut rng);
        }
        super::WANTS_CYK_ALONE.set(round % effort(11, 1) != 0);
        let errors = compile_with(&format!("#![import({name:?})]"), &[(name, &bytes)]).errors;
        assert!(errors.iter().all(|error| error.text.contains(name)), "{}", errors[0].text);
        valid += usize::from(errors.is_empty());
    }
    assert!((100..4000).contains(&valid), "{valid}");
}
