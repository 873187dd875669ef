//! Checks that lists, parameters and operators mean the same as the plain rules that they stand
//! for, and how mistakes in the notation are reported.

use cyk_runtime::Grammar;

use super::harness::{Index, compile, compile_with};
use super::messages::summary;
use super::random::all_words;
use crate::pipeline;
use crate::support::diagnostic::Report;

/// The length of the longest words on which two grammars are compared.
const LONGEST_WORD: usize = 6;

/// Asserts that two grammars accept the same short words, and give each as many trees.
#[track_caller]
fn assert_same(short: &str, long: &str) {
    let [short_grammar, long_grammar] = [short, long].map(compile);
    for word in all_words(LONGEST_WORD) {
        let count = |grammar: Grammar<Index>| grammar.forest(&word).ok().map(|trees| trees.count());
        assert_eq!(count(short_grammar), count(long_grammar), "{short} and {long} on {word:?}");
    }
}

/// Each list is compared with a rule that has one alternative for each number of items.
#[test]
fn lists_are_their_items_with_separators_between() {
    // No word that is tried has more items than this, so it can stand for a missing upper bound.
    const MANY: usize = LONGEST_WORD;

    for (item, separator) in
        [("'a'", "'b'"), ("\"ab\"", "('c' | \"cc\")"), ("('a' | 'b' 'a')", "\"bc\"")]
    {
        for (min, max) in [(0, 0), (0, 1), (1, 1), (0, MANY), (1, MANY), (2, MANY), (2, 3), (0, 2)]
        {
            for (sign, trailing) in [("%", String::new()), ("%%", format!("{separator}?"))] {
                let mut alternatives = Vec::new();
                for count in min..=max {
                    if count == 0 {
                        alternatives.push("()".to_owned());
                    } else {
                        let items = vec![item; count].join(&format!(" {separator} "));
                        alternatives.push(format!("{items} {trailing}"));
                    }
                }
                let max = if max == MANY { String::new() } else { max.to_string() };
                assert_same(
                    &format!("S -> {item}{{{min},{max}}} {sign} {separator};"),
                    &format!("S -> {};", alternatives.join(" | ")),
                );
            }
        }
    }
}

#[test]
fn parameters_stand_for_their_arguments() {
    for (short, long) in [
        ("S -> P<'a' | 'b', 'c'*>; P<K, V> -> K V K;", "S -> ('a' | 'b') 'c'* ('a' | 'b');"),
        ("S -> L<L<'a'> 'b'>; L<X> -> X | L<(X)> X;", "S -> ('a'+ 'b')+;"),
        ("S -> Z<'a', 'b'>; Z<X, Y> -> () | X Z<Y, X>;", "S -> \"ab\"* 'a'?;"),
        ("S -> F<'a'>; F<X> -> X | 'c' F<'b'>;", "S -> 'a' | 'c'+ 'b';"),
        ("S -> W<'b'> X; W<X> -> X X; X -> 'a';", "S -> \"bba\";"),
        (
            "S -> N<'a'> N<'b'>; N<X> -> !X [_] | X+ - X;",
            "S -> ([^'a'] | 'a'{2,}) ([^'b'] | 'b'{2,});",
        ),
        ("S -> E<'a'>; E<X> -> X > #[left] E<X> 'b' E<X>;", "S -> 'a' \"ba\"*;"),
        ("S -> Until<'a'>; Until<X> -> X X;", "S -> \"aa\";"),
        ("S -> Until<Until> fn; Until -> 'a'; fn -> 'b';", "S -> [^'a']* \"ab\";"),
    ] {
        assert_same(short, long);
    }
}

#[test]
fn operators_bind_as_documented() {
    for (short, long) in [
        ("S -> 'c' [_]+ - 'a'+ 'b';", "S -> 'c' (([_]+) - ('a'+)) 'b';"),
        ("S -> [_] - 'a' - 'b';", "S -> [^'a' | 'b'];"),
        ("S -> 'a'* % 'b' - \"aba\" 'c';", "S -> (('a'* % 'b') - \"aba\") 'c';"),
        ("S -> 'a'+ % 'b' 'c';", "S -> 'a' \"ba\"* 'c';"),
        ("S -> !'a' [_]* ![_];", "S -> ([^'a'] [_]*)?;"),
    ] {
        assert_same(short, long);
    }
}

/// A Rust type can have arrows of its own, as `fn(u8) -> u8` does.
#[test]
fn a_type_ends_at_the_rules_arrow() {
    for written in [
        "fn(u8) -> u8",
        "fn(u8)",
        "Box<dyn for<'a> Fn(&'a u8) -> Vec<(u8, u8)> + 'input>",
        "for<'a> unsafe extern \"C\" fn(&'a u8) -> fn() -> !",
        "&'input mut [u8; 4]",
        "::core::option::Option<*const T>",
        "<T as Iterator<Item = u8>>::Item",
        "Wrapper<{ 1 + 2 }, -1>",
        "made!{ u8 }",
        "()",
    ] {
        let tokens = format!("S: {written} -> x:T => {{ x }}; T<X>: X -> X;").parse().unwrap();
        let mut report = Report::new();
        let grammar = pipeline::read(tokens, &|_| unreachable!(), &mut report);
        assert!(report.errors.is_empty(), "{written}: {}", report.errors[0].message);
        let read = grammar.rules[0].value_type.as_ref().unwrap().tokens.to_string();
        assert_eq!(read.replace(' ', ""), written.replace(' ', ""));
    }
}

/// A type that is nested too deeply gets an error. An action or a pattern is accepted at any depth.
#[test]
fn deeply_nested_rust_does_not_overflow_the_stack() {
    let nest = |open: &str, core: &str, close: &str| open.repeat(5000) + core + &close.repeat(5000);
    for written in [nest("&", "u8", ""), nest("A<u8, ", "u8", ">"), nest("(", "u8", ",)")] {
        let errors = compile_with(&format!("S: {written} -> 'a' => {{ x }};"), &[]).errors;
        assert!(errors[0].text.contains("exceeds the nesting limit"), "{}", errors[0].text);
    }
    let mut actions = Vec::new();
    for prefix in ["-", "|a, b| ", "return ", "a = ", "a + ", "if a {} else ", "&mut "] {
        actions.push(nest(prefix, "X", ""));
    }
    actions.push(nest("[", "X", "]"));
    actions.push(format!("m!({})", nest("for a in ", "X", "")));
    actions.push(format!("m!({} X)", "a < 1, ".repeat(120)));
    for action in actions {
        let source = format!("S: u8 -> P<'a'>; P<X>: u8 -> X => {{ {action} }};");
        assert!(compile_with(&source, &[]).errors.is_empty());
    }
    for pattern in [nest("&", "A", ""), nest("a @ ", "A", ""), nest("A(", "B", ")")] {
        let source = format!("#![terminals(T)] S -> [{pattern}] | [B];");
        assert!(compile_with(&source, &[]).errors.is_empty());
    }
}

/// A rule with parameters is copied for each list of arguments, but a mistake in it gets only one
/// message.
#[test]
fn a_place_in_a_rule_with_parameters_is_reported_once() {
    let compiled = compile_with(
        "S -> 's' | T<'a'> T<'b'> | U<'a'> U<'b'> | C<'a'> C<'b'> | Or<'a', 'a'> | Both<Used, Ignored>;
         T<X> -> X Missing | ('x' | 'x') | X | X | (X?)*;
         U<X> -> X U<X>;
         C<X> -> X | C<X>;
         Or<A, B> -> A | B;
         Both<A, B> -> A;
         Used -> 'u'; Ignored -> 'i';
         Spare<X> -> X Lost;",
        &[],
    );
    assert_eq!(
        summary(&compiled.errors),
        [
            "Missing <- no rule defines `Missing`",
            "Lost <- no rule defines `Lost`",
            "U <- `U` can never finish: each of its alternatives needs `U` again",
        ]
    );
    assert_eq!(
        summary(&compiled.warnings),
        [
            "Ignored <- `Ignored` cannot be reached from the start symbol `S`",
            "Spare <- `Spare` cannot be reached from the start symbol `S`",
            "X <- `T` has the alternative `X` twice",
            "'x' <- this group has the alternative `'x'` twice",
            "C <- `C` derives itself: C => C",
            "(X?)* <- `(X?)*` repeats `(X?)`, which can be empty",
        ]
    );
}

/// A rule is typed piece by piece between finished rules. However far it has got, there are few
/// errors, and the rule `Last` after it keeps its variant.
#[test]
fn a_half_typed_rule_gets_few_messages() {
    let pieces = "#[expected(\"a\")] Sum : Vec < u8 > -> all : Pair < Last , 'x' > * %% ',' => | span | \
                  {all} > #[left] Sum ! 'a' Last - 'b' Sum";
    let pieces: Vec<&str> = pieces.split(' ').collect();
    for typed in 2..=pieces.len() {
        for end in ["", ";"] {
            let text = format!(
                "#![allow(unreachable, ambiguous)] First -> 'f' | Last | Pair<Last, Last>; {} {end}
             /** Doc. */ Last: u8 -> x:['a'..='z'] => {{ 1 }}; Pair<K, V> -> K V;",
                pieces[..typed].join(" ")
            );
            let compiled = compile_with(&text, &[]);
            // The missing `;` may get an error of its own.
            let most = 2 + usize::from(end.is_empty());
            assert!(compiled.errors.len() <= most, "{text}: {:#?}", summary(&compiled.errors));
            assert!(compiled.expansion().to_string().contains("Nonterminal :: Last"), "{text}");
        }
    }
}

#[test]
fn every_limit_of_expansion_is_named() {
    // Each rule uses the next with two new arguments, so the number of instances doubles each time.
    let doubling: String =
        (0..20).map(|n| format!("T{n}<X> -> T{0}<X 'a'> T{0}<X 'b'>;", n + 1)).collect();
    let letters = || ('\u{100}'..).map(|letter| format!("{letter:?}"));
    let lookaheads =
        |count| letters().take(count).map(|letter| format!("| 'x' !{letter}")).collect::<String>();
    let levels: String =
        letters().take(300).map(|letter| format!("> {letter} E > E {letter}")).collect();
    for (source, limit) in [
        (format!("S -> T0<'c'>; {doubling} T20<X> -> X;"), "instance limit"),
        (format!("S -> 'y' {};", lookaheads(200)), "lookahead limit"),
        (format!("S -> S S | [_] {};", lookaheads(100)), "expansion step limit"),
        ("S -> ([_]* 'a' [_]{40}) - \"ab\";".into(), "expansion step limit"),
        (format!("E -> 'x' {levels};"), "instance limit"),
    ] {
        let errors = compile_with(&source, &[]).errors;
        assert!(
            errors.len() == 1 && errors[0].text.contains(limit),
            "{limit}: {:?}",
            summary(&errors)
        );
    }
}

#[cfg(feature = "unicode")]
#[test]
fn a_class_takes_only_properties_of_characters() {
    for (source, message) in [
        ("S -> [Greeek];", "Greeek <- `Greeek` is no Unicode property, general category or script"),
        ("S -> [s];", "s <- `s` is no Unicode property, general category or script"),
        ("#![terminals(u8)] S -> [Lu];", "Lu <- `Lu` is a class of characters, not of bytes"),
        (
            "S -> [L]; L -> 'l';",
            "[L] <- square brackets hold a class of terminals, not other symbols",
        ),
    ] {
        assert_eq!(summary(&compile_with(source, &[]).errors), [message]);
    }
}
