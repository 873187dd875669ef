//! No mutation of a grammar makes the macro panic or hang.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::files::{ABNF, PCFG};
use super::harness::{compile_tokens, compile_with, effort};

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
pub(super) const SPARE_TOKENS: &str = r#"; | -> ::= = : / , ~ < > @ * + ? ! # ^ - . ..= & _ self Self crate r#fn static pub true 'a
    0 1 256 1e999 0.5 99999999999999999999 1u8 '\0' '\u{10FFFF}' "" "\n" c"c" b"" b'\xFF' "x"y () [] {} {0} [^] ε
    % %% => fn Until #[left] #[token] |span| <X> mut dyn as if"#;

/// Changes one token at any depth.
pub(super) fn mutate(stream: TokenStream, spares: &[TokenTree], rng: &mut StdRng) -> TokenStream {
    let mut tokens: Vec<TokenTree> = stream.into_iter().collect();
    let spare = spares.choose(rng).unwrap().clone();
    if tokens.is_empty() {
        return spare.into();
    }
    let (place, other) = (rng.random_range(0..tokens.len()), rng.random_range(0..tokens.len()));
    match (tokens[place].clone(), rng.random_range(0..8)) {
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
        (_, 4 | 5) => drop(tokens.remove(place)),
        (_, 6) => tokens.insert(place, spare),
        _ => tokens[place] = spare,
    }
    tokens.into_iter().collect()
}

#[test]
fn mutated_tokens() {
    let streams = GRAMMARS.map(|grammar| grammar.parse::<TokenStream>().unwrap());
    let spares: Vec<TokenTree> =
        streams.iter().cloned().chain([SPARE_TOKENS.parse().unwrap()]).flatten().collect();
    let (mut rng, mut valid) = (StdRng::seed_from_u64(1), 0);
    for round in 0..8000 {
        let tokens = (0..=round % 4)
            .fold(streams[round / 4 % streams.len()].clone(), |tokens, _| {
                mutate(tokens, &spares, &mut rng)
            });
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

#[test]
fn mutated_files() {
    let spares = b"=/*()[]<>\"'%;#|\\-.\n\r\t 019xdsi_\0\xC3\xA9\xFF\xFE";
    let (mut rng, mut valid) = (StdRng::seed_from_u64(2), 0);
    for round in 0..8000 {
        let (name, text) = [("a.abnf", ABNF), ("a.pcfg", PCFG), ("a.cfg", PCFG), ("b.abnf", PCFG)]
            [[0, 0, 0, 1, 1, 2, 3][round % 7]];
        let mut bytes = text.as_bytes().to_vec();
        for _ in 0..=round % 5 {
            let place = rng.random_range(0..=bytes.len());
            let end = bytes.len().min(place + [0, 1, 1, 4, 30][rng.random_range(0..5)]);
            bytes.splice(
                place..end,
                spares.choose(&mut rng).copied().filter(|_| rng.random_bool(0.7)),
            );
        }
        super::WANTS_CYK_ALONE.set(round % effort(11, 1) != 0);
        let errors = compile_with(&format!("#![import({name:?})]"), &[(name, &bytes)]).errors;
        assert!(errors.iter().all(|error| error.text.contains(name)), "{}", errors[0].text);
        valid += usize::from(errors.is_empty());
    }
    assert!((100..4000).contains(&valid), "{valid}");
}
