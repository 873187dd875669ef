//! Checks `Forest::ambiguities`, which finds the outermost nodes where trees differ, against a
//! direct comparison of all the trees.

use std::ops::Range;

use cyk_runtime::{Count, Node};

use super::harness::{Index, compile};
use super::random::{Part, Weights, sketches};

/// Adds to `places` the outermost nodes at which the trees differ. `nodes` holds the node at one
/// and the same place in each tree.
fn outermost_differences(nodes: &[Node<'_, Index>], places: &mut Vec<(Index, Range<usize>)>) {
    let outline = |node: &Node<'_, Index>| {
        let spans: Vec<_> = node.children().map(|child| child.span()).collect();
        (node.nonterminal(), node.alternative(), spans)
    };
    let place = (nodes[0].nonterminal(), nodes[0].span());
    if nodes.iter().all(|node| outline(node) == outline(&nodes[0])) {
        for number in 0..nodes[0].children().len() {
            let children = nodes.iter().map(|node| node.children().nth(number).unwrap());
            outermost_differences(&children.collect::<Vec<_>>(), places);
        }
    } else if !places.contains(&place) {
        places.push(place);
    }
}

#[test]
fn ambiguities_are_the_outermost_differences() {
    let mut below_the_root = 0;
    for (sketch, mut rng) in sketches(0..600, Weights::None) {
        let grammar = compile(&sketch.to_string());
        let Ok(sampler) = grammar.sampler(..7) else { continue };
        // Groups and repetitions can be ambiguous without any difference between the trees, so the
        // trees are compared only for grammars that have neither.
        let mut parts = sketch.rules.iter().flatten().flat_map(|alternative| &alternative.parts);
        let is_plain = parts.all(|part| matches!(part, Part::Letters(..) | Part::Nonterminal(_)));
        for word in [(); 4].map(|()| sampler.sample(&mut rng)) {
            let forest = grammar.forest(&word).unwrap();
            let found: Vec<_> =
                forest.ambiguities().map(|at| (at.nonterminal(), at.span())).collect();
            assert_eq!(!found.is_empty(), forest.is_ambiguous(), "{sketch} on {word:?}");
            if is_plain && forest.count() < Count::Finite(200) {
                let trees: Vec<_> = forest.trees().collect();
                let mut expected = Vec::new();
                let roots: Vec<_> = trees.iter().map(|tree| tree.root()).collect();
                outermost_differences(&roots, &mut expected);
                assert_eq!(found, expected, "{sketch} on {word:?}");
                below_the_root += found.iter().filter(|(_, span)| span.len() < word.len()).count();
            }
        }
    }
    assert!(below_the_root > 20, "{below_the_root}");
}

#[test]
fn two_readings_show_where_they_differ() {
    // This returns the lines that describe the first ambiguity, without the heading.
    let shown = |source, word: &str| {
        let forest = compile(source).forest(word).unwrap();
        let text = forest.ambiguities().next().unwrap().to_string();
        text.lines().skip(1).map(|line| line.trim().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(
        shown("S -> 'a'? 'a'?;", "a"),
        ["(S ['a'] [])  by S -> 'a'? 'a'?", "(S [] ['a'])  by S -> 'a'? 'a'?"]
    );
    assert_eq!(shown("#![start(A, B)] A -> 'a'; B -> 'a';", "a"), ["(A 'a')", "(B 'a')"]);
    assert!(shown("S -> ('a' | ['a'..='z']);", "a")[2].contains("the alternative that a group"));
    let long = shown("S -> W*; W -> 'a' | 'b'+;", &format!("{0}bb{0}", "a".repeat(1000)));
    assert!(long[0] != long[1] && long.iter().all(|line| line.len() < 250), "{long:?}");
}
