//! Trees a million levels deep, on a small stack.

use cyk::Count;

const DEPTH: usize = 1_000_000;

cyk::grammar! {
    #![start(Left, Right, Nested)]
    Left -> Left 'l' | 'l';
    Right -> 'r' Right | 'r';
    Nested -> '(' Nested ')' | "()";
}

fn exercise(word: String) {
    let work = move || {
        let (tree, forest) = (GRAMMAR.parse(&word).unwrap(), GRAMMAR.forest(&word).unwrap());
        assert_eq!(forest.count(), Count::Finite(1));
        assert_eq!(tree.fold(|_, depths: Vec<usize>| 1 + depths.iter().sum::<usize>()), DEPTH);
        assert_eq!(tree.leftmost_derivation().count(), DEPTH);
        assert_eq!(tree.to_string().matches(&tree.root().nonterminal().to_string()).count(), DEPTH);
        assert!(forest.trees().eq([tree.clone()]));
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn left_recursion() {
    exercise("l".repeat(DEPTH));
}

#[test]
fn right_recursion() {
    exercise("r".repeat(DEPTH));
}

#[test]
fn nesting() {
    exercise("(".repeat(DEPTH) + &")".repeat(DEPTH));
}

#[test]
fn ranking_and_pictures() {
    cyk::grammar! {
        #![weights(probability)]
        S -> S 'a' @ 0.5 | 'b' @ 0.3 | B @ 0.2;
        B -> 'b';
    }

    let work = || {
        let word = format!("b{}", "a".repeat(50_000));
        let forest = GRAMMAR.forest(&word).unwrap();
        let logs: Vec<f64> = forest.ranked().map(|tree| tree.log_probability().unwrap()).collect();
        for (found, last) in
            [(logs[0], 0.3_f64), (logs[1], 0.2), (forest.log_probability().unwrap(), 0.5)]
        {
            assert!((found - last.ln() - 50_000.0 * 0.5_f64.ln()).abs() < 1e-9);
        }
        let tree = forest.best();
        assert_eq!((logs.len(), tree.weight()), (2, 0.0));
        assert!(
            [tree.indented(), tree.dot(), forest.dot()]
                .iter()
                .all(|text| text.len() < 1000 * word.len())
        );
        #[cfg(feature = "svg")]
        assert!(tree.svg().len() < 1000 * word.len());
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}
