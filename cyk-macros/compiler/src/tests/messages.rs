//! Checks which errors and warnings are reported, and what they point at. `tests/ui` has the full
//! text of each message as rustc prints it.

use super::harness::{Message, compile_with};

/// Writes each message as `the source text that it points at <- its first line`.
pub(super) fn summary(messages: &[Message]) -> Vec<String> {
    let mut lines = Vec::new();
    for message in messages {
        lines.push(format!("{} <- {}", message.target, message.text.lines().next().unwrap()));
    }
    lines
}

#[test]
fn independent_mistakes_are_each_reported_once_in_one_build() {
    let compiled = compile_with(
        "S ::= Lsit | Loop | Broken | Half | Pair | dashed_name;
         List -> 'z'..='a' Item;
         Item -> 'i';
         Loop -> 'l' Loop;
         Broken -> Broken $ Inner;
         Inner -> 'x';
         Pair Other -> 'p';
         dashed-name -> 'd';
         Half",
        &[],
    );
    assert_eq!(
        summary(&compiled.errors),
        [
            "::= <- a rule is written with `->`, not `::=`",
            "'z'..='a' <- this range is reversed, so it matches nothing",
            "$ <- unexpected `$` in a rule",
            "Pair Other <- a context-free rule has exactly one nonterminal on its left",
            "dashed-name <- a name cannot contain `-`",
            "Half <- expected `->` after `Half`",
            "Lsit <- no rule defines `Lsit`",
            "Loop <- `Loop` can never finish: each of its alternatives needs `Loop` again",
        ]
    );
    assert!(compiled.warnings.is_empty());
}

/// Every alternative of `S` needs `S` again, and likewise for `B`. `A` and `D` cannot finish
/// either, but only because of `B`.
#[test]
fn each_root_cause_is_named_and_nothing_that_depends_on_it() {
    let compiled =
        compile_with("S -> S A | B 'x' S; A -> B B; B -> ('(' B)+ | C B; C -> 'c'; D -> A;", &[]);
    assert!(compiled.errors.iter().map(|error| &*error.target).eq(["S", "B"]));
}

#[test]
fn levels_move_a_lint_between_errors_warnings_and_silence() {
    // Each level comes with the numbers of errors and of warnings that it should give.
    for (level, counts) in [("deny", (1, 0)), ("warn", (0, 1)), ("allow", (0, 0))] {
        for (lint, rules) in [
            ("undefined", "S -> 'a' | B; B -> X;"),
            ("unproductive", "S -> 'a' | B; B -> B;"),
            ("unreachable", "S -> 'a'; B -> 'b';"),
            ("duplicate", "S -> 'a' | ['a'];"),
            ("cycle", "S -> 'a' | S*;"),
        ] {
            let compiled = compile_with(&format!("#![{level}({lint})] {rules}"), &[]);
            assert_eq!((compiled.errors.len(), compiled.warnings.len()), counts, "{level}({lint})");
            for message in compiled.errors.iter().chain(&compiled.warnings) {
                assert!(message.text.contains(lint), "{level}({lint})");
            }
        }
    }
}

#[test]
fn every_limit_is_named_when_it_is_exceeded() {
    let mut distinct_classes = String::new();
    for letter in ('\u{100}'..).take(3000) {
        distinct_classes += &format!("[^{letter:?}] ");
    }
    for (source, limit) in [
        (format!("S -> {}'a'{};", "(".repeat(300), ")".repeat(300)), "nesting limit"),
        ("S -> 'a'{99999999999999999999999999};".into(), "repetition limit"),
        (format!("S -> {};", "'a'{0,60000} ".repeat(100)), "rule limit"),
        (format!("S -> {distinct_classes};"), "table size limit"),
        (format!("S -> {};", "Missing ".repeat(1000)), "message limit"),
        (format!("#![accepts({:?})] S -> S S | 'a';", "a".repeat(30_000)), "example step limit"),
    ] {
        let errors = compile_with(&source, &[]).errors;
        // The message limit allows 100 errors, and then one that names the limit.
        assert!(errors.len() <= 101 && errors.last().unwrap().text.contains(limit), "{limit}");
    }
}

/// The rule has three backticks in it, so the fence around it needs four.
#[test]
fn a_variants_docs_show_its_rules_as_text() {
    let expansion =
        compile_with("/** Mine. */ Tick -> \"```\" Tick | (); Tick -> ['a'..='z']+;", &[])
            .expansion()
            .to_string();
    let docs = "\n\n````text\nTick -> \"```\" Tick\n      | ()\n      | ['a'..='z']+;\n````";
    assert!(
        expansion.contains(&format!("# [doc = \" Mine. \"] # [doc = {docs:?}] Tick ,")),
        "{expansion}"
    );
}

/// An editor's go-to-definition follows the span of the variant's name.
#[test]
fn a_variant_has_the_span_of_its_rule() {
    use proc_macro2::TokenTree::{Group, Ident};

    let tokens: Vec<_> =
        compile_with("S -> Later;\n  Later -> 'a';", &[]).expansion().into_iter().collect();
    let variants = tokens.windows(3).find_map(|tokens| match tokens {
        [Ident(keyword), _, Group(variants)] if keyword == "enum" => Some(variants.stream()),
        _ => None,
    });
    let mut positions = Vec::new();
    for token in variants.unwrap() {
        if let Ident(name) = token {
            let start = name.span().start();
            positions.push((start.line, start.column));
        }
    }
    assert_eq!(positions, [(1, 0), (2, 2)]);
}
