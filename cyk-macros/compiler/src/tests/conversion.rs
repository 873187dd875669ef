//! Checks that each pass of the conversion keeps the language, and that the last pass gives strict
//! Chomsky normal form.

use std::collections::HashMap;

use super::harness::{Compiled, Index, compile, compile_with, effort};
use super::random::{Alternative, Part, Sketch, Weights, all_words, sketches};
use super::reference::Reference;

/// Reads a printed grammar into a `Sketch`, so that the reference parser can run it. This shares no
/// code with the macro's own parser. The first rule is the start symbol's.
fn read_back(printed: &str) -> Sketch {
    let rules = printed.lines().filter(|line| !line.starts_with('#'));
    let rules: Vec<(&str, &str)> =
        rules.map(|line| line.trim_end_matches(';').split_once(" -> ").unwrap()).collect();
    let numbers: HashMap<&str, usize> = rules.iter().map(|rule| rule.0).zip(0..).collect();
    // A terminal is printed as `'a'` or as `'a'..='b'`.
    let part = |text: &str| match text.as_bytes() {
        [b'\'', low, ..] => {
            Part::Letters(char::from(*low), char::from(text.as_bytes()[text.len() - 2]))
        }
        _ => Part::Nonterminal(numbers[text]),
    };
    let alternative = |text: &str| Alternative {
        parts: text.split(' ').filter(|&t| t != "()").map(part).collect(),
        weight: 0.0,
    };
    let rules = rules.iter().map(|rule| rule.1.split(" | ").map(alternative).collect()).collect();
    Sketch { rules, starts: vec![0], weights: Weights::None }
}

/// Asserts that each rule is one terminal or two nonterminals. Only the start symbol may have an
/// empty rule, and it must be on no right side.
fn assert_strict_normal_form(sketch: &Sketch, printed: &str) {
    for (head, alternatives) in sketch.rules.iter().enumerate() {
        for alternative in alternatives {
            let is_normal = match alternative.parts[..] {
                [] => head == 0,
                [Part::Letters(..)] => true,
                [Part::Nonterminal(left), Part::Nonterminal(right)] => left != 0 && right != 0,
                _ => false,
            };
            assert!(is_normal, "{printed}");
        }
    }
}

#[test]
fn every_pass_keeps_the_language() {
    let words = all_words(4);
    let language = |sketch: &Sketch| {
        words.iter().filter(|word| Reference::new(sketch, word).accepts()).collect::<Vec<_>>()
    };
    for (sketch, _) in sketches(0..effort(600, 2000), Weights::None) {
        let grammar = compile(&format!("#![steps] {sketch}"));
        let expected = language(&sketch);
        assert_eq!(grammar.cnf_steps().len(), 5);
        for step in grammar.cnf_steps() {
            assert_eq!(
                language(&read_back(&step.to_string())),
                expected,
                "{sketch}\n{}\n{step}",
                step.title()
            );
        }
    }
}

#[test]
fn the_normal_form_is_strict_and_reads_back() {
    let words = all_words(4);
    for (mut sketch, _) in sketches(2000..effort(2600, 4000), Weights::None) {
        let mut grammar = compile(&sketch.to_string());
        if sketch.rules.len() == 3 {
            // Some of the grammars are printed from another start symbol.
            sketch.starts = vec![1];
            grammar = grammar.starting_at(Index(1));
        }
        let printed = grammar.cnf().to_string();
        assert_strict_normal_form(&read_back(&printed), &printed);
        let again = compile_with(&printed, &[]);
        assert!(again.warnings.is_empty(), "{printed}{}", again.warnings[0].text);
        let again = again.into_grammar();
        for word in &words {
            assert_eq!(
                again.recognize(word),
                Reference::new(&sketch, word).accepts(),
                "{sketch}\n{printed}{word:?}"
            );
        }
    }
}

#[test]
fn optional_symbols_do_not_blow_up() {
    let optionals: String = ('a'..='z').map(|letter| format!("{letter:?}? ")).collect();
    let printed = compile(&format!("S -> {optionals};")).cnf().to_string();
    let rules = printed.matches(" | ").count() + printed.lines().count();
    assert!((100..1000).contains(&rules), "{rules}");
}

#[test]
fn awkward_terminals_and_names_read_back() {
    let sources = [
        r#"X0 -> '\'' "\"\\\n|;" [^'a' | '\u{10FFFF}'] [_] X1 | r#type; X1 -> "é"i 'k'i; r#type -> '\0'..='\u{E000}' self; self -> ();"#,
        r#"#![terminals(u8)] S -> b'"' b'\'' 0x80..=0xFF [^0] "é" [_];"#,
        r#"#![terminals(&str)] S -> "a\"b" "Select"i ["x" | "y"] [^"x"] [_];"#,
        "#![terminals(Token<'_>)] S -> [Token::Num(n) if *n > 0] [^Token::A | Token::B] [_];",
    ];
    for source in sources {
        let original = compile_with(source, &[]);
        // The terminals may be numbered differently, so their characters are compared in any order.
        let texts = |compiled: &Compiled| {
            let mut text: Vec<char> =
                compiled.output.tables.view().terminal_texts.text.chars().collect();
            text.sort_unstable();
            text
        };
        let expected = texts(&original);
        let again = compile_with(&original.into_grammar().cnf().to_string(), &[]);
        assert!(again.errors.is_empty(), "{source}: {}", again.errors[0].text);
        assert_eq!(texts(&again), expected, "{source}");
    }
}

#[test]
fn thirty_thousand_rules_convert() {
    let rules = (0..5000).map(|n| {
        let other = |step: usize| (n * 7 + step * 131 + 1) % 5000;
        let letter = char::from(b'a' + u8::try_from(n % 26).unwrap());
        let (next, a, b, c) = ((n + 1) % 5000, other(1), other(2), other(3));
        format!(
            "N{n} -> {letter:?} | '(' N{next} ')' | N{a} '+' N{b} | '-' N{c} | N{b} N{c} '!' | \
             '[' N{a} N{b} ']';"
        )
    });
    let grammar = compile(&rules.collect::<String>());
    assert_eq!(grammar.nonterminals().len(), 5000);
    assert!(grammar.recognize("(((d)))") && !grammar.recognize("(((e)))"));
}

#[test]
fn the_expansion_is_the_same_every_time() {
    for (sketch, _) in sketches(0..50, Weights::Cost) {
        let expansion =
            || compile_with(&format!("#![steps] {sketch}"), &[]).expansion().to_string();
        assert_eq!(expansion(), expansion());
    }
}
