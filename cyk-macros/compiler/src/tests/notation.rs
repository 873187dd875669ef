//! How the notation is read and lowered, and how its mistakes are reported.

use super::harness::{compile, compile_with};
use super::messages::summary;
use super::random::all_words;
use crate::pipeline;
use crate::support::diagnostic::Report;

/// The same words, each with as many trees.
#[track_caller]
fn assert_same(short: &str, long: &str) {
    let [short_grammar, long_grammar] = [short, long].map(compile);
    for word in all_words(6) {
        let [a, b] = [short_grammar, long_grammar].map(|g| g.forest(&word).ok().map(|f| f.count()));
        assert_eq!(a, b, "{short} and {long} on {word:?}");
    }
}

#[test]
fn lists_are_their_items_with_separators_between() {
    for (item, separator) in
        [("'a'", "'b'"), ("\"ab\"", "('c' | \"cc\")"), ("('a' | 'b' 'a')", "\"bc\"")]
    {
        for (min, max) in [(0, 0), (0, 1), (1, 1), (0, 6), (1, 6), (2, 6), (2, 3), (0, 2)] {
            for (sign, trailing) in [("%", String::new()), ("%%", format!("{separator}?"))] {
                let spelled = (min..=max).map(|count| match count {
                    0 => "()".into(),
                    _ => {
                        format!("{} {trailing}", vec![item; count].join(&format!(" {separator} ")))
                    }
                });
                let max = if max == 6 { String::new() } else { max.to_string() };
                assert_same(
                    &format!("S -> {item}{{{min},{max}}} {sign} {separator};"),
                    &format!("S -> {};", spelled.collect::<Vec<_>>().join(" | ")),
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

#[test]
fn rust_of_any_depth_is_survived() {
    let nest = |open: &str, core: &str, close: &str| open.repeat(5000) + core + &close.repeat(5000);
    for written in [nest("&", "u8", ""), nest("A<u8, ", "u8", ">"), nest("(", "u8", ",)")] {
        let errors = compile_with(&format!("S: {written} -> 'a' => {{ x }};"), &[]).errors;
        assert!(errors[0].text.contains("exceeds the nesting limit"), "{}", errors[0].text);
    }
    let expressions = ["-", "|a, b| ", "return ", "a = ", "a + ", "if a {} else ", "&mut "];
    for action in
        expressions.map(|open| nest(open, "X", "")).into_iter().chain([nest("[", "X", "]")])
    {
        let source = format!("S: u8 -> P<'a'>; P<X>: u8 -> X => {{ {action} }};");
        assert!(compile_with(&source, &[]).errors.is_empty());
    }
    for pattern in [nest("&", "A", ""), nest("a @ ", "A", ""), nest("A(", "B", ")")] {
        let source = format!("#![terminals(T)] S -> [{pattern}] | [B];");
        assert!(compile_with(&source, &[]).errors.is_empty());
    }
}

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

/// However far a new rule is typed, the others keep their variants and get no message.
#[test]
fn a_half_typed_rule_gets_few_messages() {
    let pieces = "#[expected(\"a\")] Sum : Vec < u8 > -> all : Pair < Last , 'x' > * %% ',' => | span | \
                  {all} > #[left] Sum ! 'a' Last - 'b' Sum";
    let pieces: Vec<&str> = pieces.split(' ').collect();
    for (typed, end) in (2..=pieces.len()).flat_map(|typed| [(typed, ""), (typed, ";")]) {
        let text = format!(
            "#![allow(unreachable, ambiguous)] First -> 'f' | Last | Pair<Last, Last>; {} {end}
             /** Doc. */ Last: u8 -> x:['a'..='z'] => {{ 1 }}; Pair<K, V> -> K V;",
            pieces[..typed].join(" ")
        );
        let compiled = compile_with(&text, &[]);
        // The missing `;` may get one of its own.
        let most = 2 + usize::from(end.is_empty());
        assert!(compiled.errors.len() <= most, "{text}: {:#?}", summary(&compiled.errors));
        assert!(compiled.expansion().to_string().contains("Nonterminal :: Last"), "{text}");
    }
}

#[test]
fn every_limit_of_expansion_is_named() {
    let doubling: String =
        (0..20).map(|n| format!("T{n}<X> -> T{0}<X 'a'> T{0}<X 'b'>;", n + 1)).collect();
    let letters = || ('\u{100}'..).map(|letter| format!("{letter:?}"));
    let nots = |count| letters().take(count).map(|l| format!("| 'x' !{l}")).collect::<String>();
    let levels: String = letters().take(300).map(|l| format!("> {l} E > E {l}")).collect();
    for (source, limit) in [
        (format!("S -> T0<'c'>; {doubling} T20<X> -> X;"), "instance limit"),
        (format!("S -> 'y' {};", nots(200)), "lookahead limit"),
        (format!("S -> S S | [_] {};", nots(100)), "expansion step limit"),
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
