//! Counts, trees, the tie-break and weights agree with the reference.

use cyk_runtime::{Child, Count, Grammar, Node, Tree};
use rand::rngs::StdRng;

use super::harness::{Index, compile};
use super::random::{Sketch, Weights, sketches};
use super::reference::Reference;

const MAX_LISTED: u128 = 150;

/// In the reference's format.
pub(super) fn draw(node: Node<'_, Index>) -> String {
    let inside = node.children_with_terminals().map(|child| match child {
        Child::Node(node) => draw(node),
        Child::Terminal(text, _) => text.into(),
    });
    format!(
        "{}.{}[{:?}]({})",
        node.nonterminal(),
        node.alternative(),
        node.span(),
        inside.collect::<String>()
    )
}

pub(super) fn accepted_words(
    grammar: Grammar<Index>,
    max_length: usize,
    rng: &mut StdRng,
) -> Vec<String> {
    let sampler = grammar.sampler(..=max_length);
    sampler.map(|sampler| [(); 4].map(|()| sampler.sample(rng)).to_vec()).unwrap_or_default()
}

fn is_close(a: f64, b: f64, tolerance: f64) -> bool {
    (a - b).abs() <= tolerance * a.abs().max(b.abs())
}

/// The tree's leaves spell the input, and its weight is that of the rules that it uses.
fn assert_sound(sketch: &Sketch, word: &str, tree: &Tree<'_, Index>) {
    let leaves: String = tree.to_string().split('\'').skip(1).step_by(2).collect();
    assert_eq!(leaves, word, "{sketch}");
    let weights = tree
        .leftmost_derivation()
        .map(|node| sketch.rules[node.nonterminal().0][node.alternative()].weight);
    let weight =
        if sketch.weights == Weights::Probability { weights.product() } else { weights.sum() };
    assert!(is_close(tree.weight(), weight, 1e-12), "{sketch} on {word:?}: {tree}");
}

pub(super) fn assert_forest(sketch: &Sketch, grammar: Grammar<Index>, word: &str) {
    let (reference, forest) = (Reference::new(sketch, word), grammar.forest(word).unwrap());
    let context = format!("{sketch} on {word:?}");
    assert_eq!(forest.count(), reference.count(), "{context}");
    assert_eq!(forest.is_ambiguous(), forest.count() != Count::Finite(1), "{context}");

    let ranked: Vec<_> = forest.ranked().take(MAX_LISTED as usize + 1).collect();
    ranked.iter().for_each(|tree| assert_sound(sketch, word, tree));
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
    let expected = sorted(reference.trees().into_iter().map(|tree| tree.0).collect());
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
        for (sketch, mut rng) in sketches(0..350, weights) {
            let grammar = compile(&sketch.to_string());
            accepted_words(grammar, 6, &mut rng)
                .iter()
                .for_each(|word| assert_forest(&sketch, grammar, word));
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

/// Long enough for tail calls to skip whole chains, and for splits to be looked up by start.
#[test]
fn long_words_have_the_right_trees() {
    let mut tried = 0;
    // The reference remembers nothing about repetitions, so they take it too long at this length.
    for (sketch, mut rng) in
        sketches(5000..5700, Weights::None).filter(|(sketch, _)| !sketch.to_string().contains('{'))
    {
        let grammar = compile(&sketch.to_string());
        let Ok(sampler) = grammar.sampler(200..250) else { continue };
        let word = sampler.sample(&mut rng);
        let frugal = grammar.with_limits(cyk_runtime::Limits::default().max_steps(300_000));
        let Ok(forest) = frugal.forest(&word) else { continue };
        let reference = Reference::new(&sketch, &word);
        assert_eq!(forest.count(), reference.count(), "{sketch} on {word:?}");
        assert_eq!(
            Some(draw(grammar.parse(&word).unwrap().root())),
            reference.first_tree(),
            "{sketch} on {word:?}"
        );
        tried += 1;
    }
    assert!(tried > 15, "{tried}");
}

/// `parse` searches the table and a forest its own edges, and repetitions are fair game here.
#[test]
fn long_words_parse_as_their_forests_do() {
    let mut unambiguous = 0;
    for (sketch, mut rng) in sketches(7000..8500, Weights::None) {
        let grammar = compile(&sketch.to_string());
        let frugal = grammar.with_limits(cyk_runtime::Limits::default().max_steps(300_000));
        let Ok(sampler) = frugal.sampler(130..150) else { continue };
        let word = sampler.sample(&mut rng);
        let Ok(forest) = frugal.forest(&word) else { continue };
        assert_eq!(grammar.parse(&word), Ok(forest.best()), "{sketch} on {word:?}");
        unambiguous += usize::from(!forest.is_ambiguous());
    }
    assert!(unambiguous > 35, "{unambiguous}");
}

#[test]
fn probabilities_are_right_with_empty_rules_and_cycles() {
    let mut infinite = 0;
    for (sketch, mut rng) in sketches(6000..7000, Weights::Probability) {
        let grammar = compile(&sketch.to_string());
        for word in accepted_words(grammar, 4, &mut rng) {
            let (reference, forest) =
                (Reference::new(&sketch, &word), grammar.forest(&word).unwrap());
            let (best, total) = (forest.best(), forest.log_probability().unwrap().exp());
            assert!(
                is_close(best.weight(), reference.probability(f64::max), 1e-12),
                "{sketch} on {word:?}"
            );
            assert!(is_close(best.log_probability().unwrap().exp(), best.weight(), 1e-12));
            // Plain iteration crawls towards a double root, which only the probability 1 can be.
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
