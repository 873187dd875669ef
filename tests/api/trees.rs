//! Trees and forests of the grammar as written.

use cyk::{Child, Count};

use crate::texts;

#[test]
fn unit_and_empty_rules_show_and_groups_do_not() {
    cyk::grammar! {
        Call -> Name '(' (Name (',' Name)*)? Gap ')';
        Name -> Letter;
        Letter -> 'α'..='ω';
        Gap -> () | ' ';
    }

    let tree = GRAMMAR.parse("φ(α,β)").unwrap();
    assert_eq!(
        tree.to_string(),
        "(Call (Name (Letter 'φ')) '(' (Name (Letter 'α')) ',' (Name (Letter 'β')) (Gap) ')')"
    );
    let children: Vec<_> = tree.root().children_with_terminals().collect();
    assert!(children.iter().map(Child::span).eq([0..2, 2..3, 3..5, 5..6, 6..8, 8..8, 8..9]));
    assert_eq!(format!("{:?}", &children[..2]), "[Name@0..2, '('@2..3]");
    assert_eq!((tree.weight(), tree.log_probability()), (0.0, None));
    assert_ne!(tree, GRAMMAR.parse("φ(α,γ)").unwrap());
}

#[test]
fn the_leftmost_child_is_longest_in_long_rules_and_repetitions() {
    cyk::grammar! {
        #![start(Three, Many)]
        Three -> 'x' A B C;
        Many -> A*;
        A -> 'a' | "aa";
        B -> 'a' | "aaa";
        C -> 'a' | "aa";
    }

    let lengths = |word| {
        GRAMMAR
            .parse(word)
            .unwrap()
            .root()
            .children()
            .map(|node| node.span().len())
            .collect::<Vec<_>>()
    };
    assert_eq!(lengths("xaaaaa"), [2, 1, 2]);
    assert_eq!(lengths("aaaaa"), [2, 2, 1]);
}

#[test]
fn equal_weights_fall_back_on_the_first_tree() {
    cyk::grammar! {
        #![weights(cost)]
        E -> E '-' E @ 1 | 'x';
    }

    assert_eq!(
        GRAMMAR.parse("x-x-x").unwrap().to_string(),
        "(E (E (E 'x') '-' (E 'x')) '-' (E 'x'))"
    );
}

#[test]
fn a_cycle_gives_endless_trees_of_growing_cost() {
    cyk::grammar! {
        #![allow(cycle)]
        #![weights(probability)]
        S -> S @ 0.5 | 'a' @ 0.25 | 'b' @ 0.25;
    }

    let forest = GRAMMAR.forest("a").unwrap();
    assert_eq!(forest.count(), Count::Infinite);
    assert_eq!(texts(forest.trees().take(3)), ["(S 'a')", "(S (S 'a'))", "(S (S (S 'a')))"]);
    assert!(forest.ranked().take(3).map(|tree| tree.weight()).eq([0.25, 0.125, 0.0625]));
    assert!((forest.log_probability().unwrap() - 0.5_f64.ln()).abs() < 1e-15);
}

#[test]
fn the_empty_words_probability_solves_its_equation() {
    cyk::grammar! {
        #![allow(cycle, unreachable)]
        #![weights(probability)]
        Growing -> Growing Growing @ 0.6 | () @ 0.4;
        Critical -> Critical Critical @ 0.5 | () @ 0.5;
        Diverging -> Diverging @ 1 | () @ 0.005;
    }

    let total =
        |start| GRAMMAR.starting_at(start).forest("").unwrap().log_probability().unwrap().exp();
    assert!((total(Nonterminal::Growing) - 2.0 / 3.0).abs() < 1e-14);
    assert!((total(Nonterminal::Critical) - 1.0).abs() < 1e-7);
    assert_eq!(total(Nonterminal::Diverging), f64::INFINITY);
}

#[test]
fn a_huge_forest_is_counted_and_sampled_without_listing() {
    cyk::grammar! { S -> S S | 'a'; }

    let word = "a".repeat(200);
    let forest = GRAMMAR.forest(&word).unwrap();
    assert_eq!(forest.count(), Count::Overflow);
    let distinct: std::collections::HashSet<String> =
        forest.trees().take(100).map(|tree| tree.to_string()).collect();
    assert_eq!(distinct.len(), 100);
    #[cfg(feature = "bigint")]
    {
        let catalan = (0..199_u32)
            .fold(cyk::BigUint::from(1_u32), |number, n| number * (4 * n + 2) / (n + 2));
        assert_eq!(forest.count_exact(), Some(catalan));
    }
}
