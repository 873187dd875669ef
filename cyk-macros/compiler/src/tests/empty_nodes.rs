//! Checks that each action is given the span that its node has in the tree, on both LR and CYK.
//!
//! The hard case is an empty node beside skipped text, as it could lie on either side of that text.
//! If it is the first thing in its parent, it lies just before the next token.

use std::ops::Range;

use cyk_runtime::__private::{RightSide, evaluate};
use cyk_runtime::{Error, Grammar, Node};
use rand::RngExt;
use rand::rngs::StdRng;

use super::engines::assert_parts;
use super::harness::{Engine, Index, compile_for, compile_with};
use super::random::{Weights, sketches};

/// Adds the span of each node to `spans`, children before their parents. Actions run in that order.
fn spans_in_tree(node: Node<'_, Index, str>, spans: &mut Vec<Range<usize>>) {
    for child in node.children() {
        spans_in_tree(child, spans);
    }
    spans.push(node.span());
}

/// Lets `place` actions succeed, makes the next one fail, and returns the span of the error.
fn span_of_failure(grammar: Grammar<Index>, input: &str, place: usize) -> Range<usize> {
    let mut count = 0;
    let fail_there = |_: u32, _: &mut RightSide<'_>| {
        count += 1;
        if count > place { Err("failed".into()) } else { Ok(()) }
    };
    match evaluate(grammar, Index(0), input, |_| false, fail_there) {
        Err(Error::Action(error)) => error.span(),
        other => panic!("{other:?}"),
    }
}

/// Returns the span that each action is given. `may_lead_parent` has the numbers of the actions
/// whose node may be both empty and the first thing in its parent.
fn spans_in_actions(
    grammar: Grammar<Index>,
    input: &str,
    may_lead_parent: &[u32],
) -> Vec<Range<usize>> {
    let mut spans = Vec::new();
    let may_lead = |action| may_lead_parent.contains(&action);
    evaluate(grammar, Index(0), input, may_lead, |_, side| {
        spans.push(side.span());
        Ok(())
    })
    .unwrap();
    spans
}

/// Returns the letters of `word` with up to two spaces after each.
fn with_random_spaces(word: &str, rng: &mut StdRng) -> String {
    let mut spaced = String::new();
    for letter in word.replace(' ', "").chars() {
        spaced.push(letter);
        spaced += &" ".repeat(rng.random_range(0..3));
    }
    spaced
}

/// Random rules seldom have an empty node at the start of another and stay LR(1), so each random
/// grammar gets one of these.
const RULES_WITH_EMPTY_NODES: [&str; 3] = [
    "N0 -> Nothing 'x' N0;",
    "N0 -> 'x' Nothing N0 'y' | 'x' Inner 'z'; Inner -> Nothing N0;",
    "N0 -> 'x' (Twice 'y' N0 'z')* Twice 'w'; Twice -> Nothing Nothing;",
];

#[test]
fn actions_and_their_errors_have_the_spans_of_the_tree() {
    let mut lr_grammars = 0;
    // This counts the hard case: empty nodes that lie after a space, in grammars that LR takes.
    let mut empty_after_space = 0;
    for (sketch, mut rng) in sketches(7000..8000, Weights::None) {
        let more = RULES_WITH_EMPTY_NODES[rng.random_range(0..RULES_WITH_EMPTY_NODES.len())];
        // Every rule gets the type `()`, so that it can have actions.
        let rules = format!("{sketch} {more} Nothing -> ();").replace(" ->", ": () ->");
        let rules = with_actions(&rules);
        let source = format!("#![skip(Space)] {rules} Space -> ' '+;");
        let compiled = compile_with(&source, &[]);
        if !compiled.errors.is_empty() {
            continue;
        }
        let may_lead_parent = compiled.output.actions.unwrap().arms_with_late_span;
        let [(lr, is_lr), (cyk, _)] = compile_for(&source, [Engine::Lr, Engine::Cyk]);
        let cyk = cyk.starting_at(Index(0));
        let Ok(sampler) = cyk.sampler(..8) else { continue };
        lr_grammars += usize::from(is_lr);
        for _ in 0..4 {
            let mut input = " ".repeat(rng.random_range(0..2));
            input += &with_random_spaces(&sampler.sample(&mut rng), &mut rng);
            let mut expected = Vec::new();
            spans_in_tree(cyk.parse(&input).unwrap().root(), &mut expected);
            for span in &expected {
                if is_lr && span.is_empty() && input[..span.start].ends_with(' ') {
                    empty_after_space += 1;
                }
            }

            for grammar in [lr, cyk] {
                let spans = spans_in_actions(grammar, &input, &may_lead_parent);
                assert_eq!(spans, expected, "{source} on {input:?}");
                assert_parts(grammar.starting_at(Index(0)), &input, &cyk.parse(&input), &source);
                let place = rng.random_range(0..expected.len());
                let failed = span_of_failure(grammar, &input, place);
                assert_eq!(failed, expected[place], "{source} on {input:?}");
            }
        }
    }
    assert!(lr_grammars > 100 && empty_after_space > 30, "{lr_grammars} {empty_after_space}");
}

/// Ends each alternative of each rule with an action that takes the span.
fn with_actions(rules: &str) -> String {
    let mut written = String::new();
    let mut depth = 0;
    for character in rules.chars() {
        match character {
            '(' | '[' => depth += 1,
            ')' | ']' => depth -= 1,
            '|' | ';' if depth == 0 => written += " => |span| {} ",
            _ => {}
        }
        written.push(character);
    }
    written
}
