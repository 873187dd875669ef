//! Each action is given the span that its node has in the tree, wherever there is skipped text.

use std::ops::Range;

use cyk_runtime::__private::evaluate;
use cyk_runtime::{Error, Grammar, Node};
use rand::RngExt;

use super::harness::{Engine, Index, compile_for, compile_with};
use super::random::{Weights, sketches};

/// The nodes of the typed rules, children before their parents.
fn spans_in_tree(node: Node<'_, Index, str>, spans: &mut Vec<Range<usize>>) {
    for child in node.children() {
        spans_in_tree(child, spans);
    }
    spans.push(node.span());
}

/// Makes the action with this place in their order fail, and gives the span of the error.
fn span_of_failure(grammar: Grammar<Index>, input: &str, place: usize) -> Range<usize> {
    let mut count = 0;
    let fail_there = |_: u32, _: &mut cyk_runtime::__private::RightSide<'_>| {
        count += 1;
        if count > place { Err("failed".into()) } else { Ok(()) }
    };
    match evaluate(grammar, Index(0), input, |_| false, fail_there) {
        Err(Error::Action(error)) => error.span(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn actions_and_their_errors_have_the_spans_of_the_tree() {
    let (mut on_lr, mut moved) = (0, 0);
    for (sketch, mut rng) in sketches(7000..8000, Weights::None) {
        // Random rules seldom have an empty node at the start of another and stay LR(1).
        let more = [
            "N0 -> Nothing 'x' N0;",
            "N0 -> 'x' Nothing N0 'y' | 'x' Inner 'z'; Inner -> Nothing N0;",
            "N0 -> 'x' (Twice 'y' N0 'z')* Twice 'w'; Twice -> Nothing Nothing;",
        ];
        let more = more[rng.random_range(0..more.len())];
        let rules = format!("{sketch} {more} Nothing -> ();").replace(" ->", ": () ->");
        let rules = with_actions(&rules);
        let source = format!("#![skip(Space)] {rules} Space -> ' '+;");
        let compiled = compile_with(&source, &[]);
        if !compiled.errors.is_empty() {
            continue;
        }
        let may_lead_parent = compiled.output.actions.unwrap().may_lead_parent;
        let [(lr, is_lr), (cyk, _)] = compile_for(&source, [Engine::Lr, Engine::Cyk]);
        let cyk = cyk.starting_at(Index(0));
        let Ok(sampler) = cyk.sampler(..8) else { continue };
        on_lr += usize::from(is_lr);
        for _ in 0..4 {
            let mut input = " ".repeat(rng.random_range(0..2));
            for letter in sampler.sample(&mut rng).replace(' ', "").chars() {
                input.push(letter);
                input += &" ".repeat(rng.random_range(0..3));
            }
            let mut right = Vec::new();
            spans_in_tree(cyk.parse(&input).unwrap().root(), &mut right);
            let follows_space = |span: &&Range<usize>| input[..span.start].ends_with(' ');
            moved +=
                right.iter().filter(follows_space).filter(|span| is_lr && span.is_empty()).count();

            for grammar in [lr, cyk] {
                let mut spans = Vec::new();
                let leads = |action| may_lead_parent.contains(&action);
                evaluate(grammar, Index(0), &*input, leads, |_, side| {
                    spans.push(side.span());
                    Ok(())
                })
                .unwrap();
                assert_eq!(spans, right, "{source} on {input:?}");
                let place = rng.random_range(0..right.len());
                let failed = span_of_failure(grammar, &input, place);
                assert_eq!(failed, right[place], "{source} on {input:?}");
            }
        }
    }
    assert!(on_lr > 100 && moved > 30, "{on_lr} {moved}");
}

/// Ends each alternative of each rule with an action that takes the span.
fn with_actions(rules: &str) -> String {
    let (mut written, mut depth) = (String::new(), 0);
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
