//! Checks counts, trees, the tie-break and weights against the reference parser, on seeded random
//! grammars. The reference works on the grammar as written, without a normal form.

use cyk_runtime::{Child, Count, Grammar, Limits, Node, Tree};
use rand::rngs::StdRng;

use super::harness::{Index, compile, effort};
use super::random::{Sketch, Weights, sketches};
use super::reference::Reference;

/// A forest with more trees than this is not compared with the reference tree by tree.
const MAX_LISTED: u128 = 150;

/// Writes a tree in the reference's format: `N0.1[0..2](..)` is alternative 1 of `N0` over `0..2`,
/// with its children and terminals in the parentheses.
pub(super) fn draw(node: Node<'_, Index>) -> String {
    let mut inside = String::new();
    for child in node.children_with_terminals() {
        match child {
            Child::Node(node) => inside.push_str(&draw(node)),
            Child::Terminal(text, _) => inside.push_str(text),
        }
    }
    format!("{}.{}[{:?}]({inside})", node.nonterminal(), node.alternative(), node.span())
}

/// Returns four random words of the language, or none if it has no word of at most `max_length`.
pub(super) fn accepted_words(
    grammar: Grammar<Index>,
    max_length: usize,
    rng: &mut StdRng,
) -> Vec<String> {
    let Ok(sampler) = grammar.sampler(..=max_length) else { return Vec::new() };
    (0..4).map(|_| sampler.sample(rng)).collect()
}

/// Whether two numbers differ by at most this fraction of the larger.
fn is_close(a: f64, b: f64, tolerance: f64) -> bool {
    (a - b).abs() <= tolerance * a.abs().max(b.abs())
}

/// Asserts that the tree's leaves spell the input, and that its weight is that of the rules it
/// uses.
fn assert_sound(sketch: &Sketch, word: &str, tree: &Tree<'_, Index>) {
    // A printed tree has each of its terminals between single quotes.
    let leaves: String = tree.to_string().split('\'').skip(1).step_by(2).collect();
    assert_eq!(leaves, word, "{sketch}");
    let weights = tree
        .leftmost_derivation()
        .map(|node| sketch.rules[node.nonterminal().0][node.alternative()].weight);
    let weight =
        if sketch.weights == Weights::Probability { weights.product() } else { weights.sum() };
    assert!(is_close(tree.weight(), weight, 1e-12), "{sketch} on {word:?}: {tree}");
}

/// Asserts that the forest of an accepted word has the reference's count and trees, and that it
/// ranks those trees by weight.
pub(super) fn assert_forest(sketch: &Sketch, grammar: Grammar<Index>, word: &str) {
    let reference = Reference::new(sketch, word);
    let forest = grammar.forest(word).unwrap();
    let context = format!("{sketch} on {word:?}");
    assert_eq!(forest.count(), reference.count(), "{context}");
    assert_eq!(forest.is_ambiguous(), forest.count() != Count::Finite(1), "{context}");

    let ranked: Vec<_> = forest.ranked().take(MAX_LISTED as usize + 1).collect();
    for tree in &ranked {
        assert_sound(sketch, word, tree);
    }
    let sign = if sketch.weights == Weights::Probability { -1.0 } else { 1.0 };
    assert!(ranked.is_sorted_by_key(|tree| sign * tree.weight()), "{context}");
    assert_eq!(
        (&ranked[0], &ranked[0]),
        (&forest.best(), &grammar.parse(word).unwrap()),
        "{context}"
    );
    if forest.count() > Count::Finite(MAX_LISTED) {
        assert_eq!(ranked.len() as u128, MAX_LISTED + 1, "{context}");
        return;
    }
    let sorted = |mut trees: Vec<String>| {
        trees.sort();
        trees
    };
    let expected = sorted(reference.trees().into_iter().map(|(drawn, _)| drawn).collect());
    assert_eq!(
        sorted(ranked.iter().map(|tree| draw(tree.root())).collect()),
        expected,
        "{context}"
    );
    assert_eq!(
        sorted(forest.trees().map(|tree| draw(tree.root())).collect()),
        expected,
        "{context}"
    );
}

#[test]
fn forests_hold_exactly_the_derivations() {
    for weights in [Weights::None, Weights::Cost, Weights::Probability] {
        for (sketch, mut rng) in sketches(0..effort(350, 1000), weights) {
            let grammar = compile(&sketch.to_string());
            for word in accepted_words(grammar, 6, &mut rng) {
                assert_forest(&sketch, grammar, &word);
            }
        }
    }
}

#[test]
fn the_first_tree_follows_the_tie_break() {
    for (sketch, mut rng) in sketches(1000..5000, Weights::None) {
        let grammar = compile(&sketch.to_string());
        for word in accepted_words(grammar, 7, &mut rng) {
            let tree = grammar.parse(&word).unwrap();
            assert_eq!(
                Some(draw(tree.root())),
                Reference::new(&sketch, &word).first_tree(),
                "{sketch} on {word:?}"
            );
        }
    }
}

/// The words are long enough for tail calls to skip whole chains of spans, and for the table to be
/// indexed by start (see `skipped.rs` and `table.rs` in the runtime's `parse/derive/`).
#[test]
fn long_words_have_the_right_trees() {
    let mut tried = 0;
    for (sketch, mut rng) in sketches(5000..effort(5700, 7000), Weights::None) {
        // A `{` marks a repetition. The reference does not memoize those, so they would take it too
        // long at this length.
        if sketch.to_string().contains('{') {
            continue;
        }
        let grammar = compile(&sketch.to_string());
        let Ok(sampler) = grammar.sampler(200..250) else { continue };
        let word = sampler.sample(&mut rng);
        let limited = grammar.with_limits(Limits::default().max_steps(300_000));
        let Ok(forest) = limited.forest(&word) else { continue };
        let reference = Reference::new(&sketch, &word);
        assert_eq!(forest.count(), reference.count(), "{sketch} on {word:?}");
        assert_eq!(
            Some(draw(grammar.parse(&word).unwrap().root())),
            reference.first_tree(),
            "{sketch} on {word:?}"
        );
        tried += 1;
    }
    assert!(tried > effort(15, 50), "{tried}");
}

/// `parse` finds its tree in CYK's table, whereas a forest finds it among its own edges. The two
/// are compared without the reference, so grammars with repetitions are included.
#[test]
fn long_words_parse_as_their_forests_do() {
    let mut unambiguous = 0;
    for (sketch, mut rng) in sketches(7000..effort(8500, 11_000), Weights::None) {
        let grammar = compile(&sketch.to_string());
        let limited = grammar.with_limits(Limits::default().max_steps(300_000));
        let Ok(sampler) = limited.sampler(130..150) else { continue };
        let word = sampler.sample(&mut rng);
        let Ok(forest) = limited.forest(&word) else { continue };
        assert_eq!(grammar.parse(&word), Ok(forest.best()), "{sketch} on {word:?}");
        unambiguous += usize::from(!forest.is_ambiguous());
    }
    assert!(unambiguous > effort(35, 100), "{unambiguous}");
}

#[test]
fn probabilities_are_right_with_empty_rules_and_cycles() {
    let mut infinite = 0;
    for (sketch, mut rng) in sketches(6000..7000, Weights::Probability) {
        let grammar = compile(&sketch.to_string());
        for word in accepted_words(grammar, 4, &mut rng) {
            let reference = Reference::new(&sketch, &word);
            let forest = grammar.forest(&word).unwrap();
            let best = forest.best();
            let total = forest.log_probability().unwrap().exp();
            assert!(
                is_close(best.weight(), reference.probability(f64::max), 1e-12),
                "{sketch} on {word:?}"
            );
            assert!(is_close(best.log_probability().unwrap().exp(), best.weight(), 1e-12));
            // The reference uses plain iteration, which converges slowly to a double root. Only the
            // probability 1 can be such a root.
            let tolerance = if total > 0.999_999 { 2e-3 } else { 1e-9 };
            let expected = reference.probability(|a, b| a + b);
            assert!(
                is_close(total, expected, tolerance),
                "{sketch} on {word:?}: {total} {expected}"
            );
            infinite += usize::from(forest.count() == Count::Infinite);
        }
    }
    assert!(infinite > 300, "{infinite}");
}
