//! The kinds of fault that other tools have had.

use super::word;

#[test]
fn cnf_loses_the_empty_word() {
    cyk::grammar! {
        S -> '<' S '>' S | ();
    }
    word(GRAMMAR, "").has_trees("1");
    word(GRAMMAR, "<>").has_trees("1");
    word(GRAMMAR, "<<>><>").has_trees("1");
    word(GRAMMAR, "<").has_trees("0");
}

#[test]
fn optional_parts_fail_to_match_nothing() {
    cyk::grammar! {
        S -> 'k' G 'v' G;  G -> () | '_' G;
    }
    word(GRAMMAR, "kv").has_trees("1");
    word(GRAMMAR, "k_v").has_trees("1");
    word(GRAMMAR, "kv__").has_trees("1");
    word(GRAMMAR, "_kv").has_trees("0");
}

#[test]
fn one_tree_reported_twice() {
    cyk::grammar! {
        S -> '{' Item Pad '}';  Item -> 'n' | 'n' Pad '?';  Pad -> () | Pad '.';
    }
    word(GRAMMAR, "{n}").has_trees("1");
    word(GRAMMAR, "{n.}").has_trees("1");
    word(GRAMMAR, "{n.?.}").has_trees("1");
}

#[test]
fn expanded_optionals_collide() {
    cyk::grammar! {
        S -> D? D? D? ';';  D -> '7';
    }
    word(GRAMMAR, ";").has_trees("1");
    word(GRAMMAR, "7;").has_trees("3");
    word(GRAMMAR, "77;").has_trees("3");
    word(GRAMMAR, "777;").has_trees("1");
    word(GRAMMAR, "7777;").has_trees("0");
}

#[test]
fn overlapping_terminals_drop_trees() {
    cyk::grammar! {
        S -> W*;  W -> "ab" | 'a' | 'b';
    }
    word(GRAMMAR, "ab").has_trees("2");
    word(GRAMMAR, "abab").has_trees("4");
    word(GRAMMAR, "ba").has_trees("1");
}

#[test]
fn unit_cycle_hangs_the_conversion() {
    cyk::grammar! {
        #![allow(cycle)]
        S -> T | 's';  T -> S | 't';
    }
    word(GRAMMAR, "s").has_trees("infinite");
    word(GRAMMAR, "t").has_trees("infinite");
    word(GRAMMAR, "st").has_trees("0");
}

#[test]
fn infinitely_many_trees_reported_as_one() {
    cyk::grammar! {
        #![allow(cycle)]
        S -> 'u' | 'v' L;  L -> L | 'w';
    }
    word(GRAMMAR, "u").has_trees("1");
    word(GRAMMAR, "vw").has_trees("infinite");
    word(GRAMMAR, "v").has_trees("0");
}

#[test]
fn repetition_of_something_nullable() {
    cyk::grammar! {
        #![allow(cycle)]
        S -> R* 'e';  R -> 'r'*;
    }
    word(GRAMMAR, "e").has_trees("infinite");
    word(GRAMMAR, "rre").has_trees("infinite");
    word(GRAMMAR, "rr").has_trees("0");
}

#[test]
fn rule_order_changes_the_language() {
    cyk::grammar! {
        S -> M;  L -> 'l';  N -> L L;  M -> N;
    }
    word(GRAMMAR, "ll").has_trees("1");
    word(GRAMMAR, "l").has_trees("0");
}

#[test]
fn nullable_blow_up() {
    cyk::grammar! {
        S -> 'a'? 'b'? 'c'? 'd'? 'e'? 'f'? 'g'? 'h'? 'i'? 'j'? 'k'? 'l'? 'm'? 'n'? 'o'? 'p'? 'q'?
            'r'? 's'? 't'? 'u'? 'v'? 'w'? 'x'? 'y'? 'z'?;
    }
    word(GRAMMAR, "").has_trees("1");
    word(GRAMMAR, "amz").has_trees("1");
    word(GRAMMAR, "abcdefghijklmnopqrstuvwxyz").has_trees("1");
    word(GRAMMAR, "za").has_trees("0");
}

#[test]
fn bounded_repetition_blow_up() {
    cyk::grammar! {
        S -> ('x' | 'y' | 'z'){2,30};
    }
    word(GRAMMAR, "x").has_trees("0");
    word(GRAMMAR, "xy").has_trees("1");
    word(GRAMMAR, "xyzxyzxyzxyzxyzxyzxyzxyzxyzxyz").has_trees("1");
    word(GRAMMAR, "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx").has_trees("0");
}

#[test]
fn printed_cnf_does_not_read_back() {
    cyk::grammar! {
        S -> 'g' S 'h' | "g|h";
    }
    // These tokens are both compiled, and compared with what is printed.
    macro_rules! printed {
        ($($rules:tt)*) => {{
            cyk::grammar! { $($rules)* }
            (GRAMMAR, stringify!($($rules)*))
        }};
    }
    let (read_back, text) = printed! {
        X0 -> X4 X2 | X5 X2;  S -> X4 X2 | X5 X2;
        X1 -> 'g';  X2 -> 'h';  X3 -> '|';  X4 -> X1 S;  X5 -> X1 X3;
    };
    let printed = GRAMMAR.cnf().to_string();
    assert!(printed.split_whitespace().eq(text.split_whitespace()), "{printed}");
    assert!(read_back.words().take(10).eq(GRAMMAR.words().take(10)));
    word(GRAMMAR, "g|h").has_trees("1");
    word(GRAMMAR, "gg|hh").has_trees("1");
    word(GRAMMAR, "gh").has_trees("0");
}

#[test]
fn weights_lost_in_conversion() {
    cyk::grammar! {
        #![weights(cost)]
        S -> A @1 | B @4;  A -> E 'w' 'w' @2;  B -> "ww" @1 | 'v' @1;  E -> () @3 | 'e';
    }
    word(GRAMMAR, "ww").has_trees("2").has_least_cost(5.0);
    word(GRAMMAR, "eww").has_trees("1").has_least_cost(3.0);
    word(GRAMMAR, "v").has_trees("1").has_least_cost(5.0);
}

#[test]
fn chosen_tree_depends_on_the_hash_seed() {
    cyk::grammar! {
        S -> P | Q;  P -> 'i' 'j';  Q -> "ij";
    }
    cyk::grammar! {
        static SWAPPED: Grammar<Swapped>;
        S -> Q | P;  P -> 'i' 'j';  Q -> "ij";
    }
    word(GRAMMAR, "ij").has_trees("2").has_first_tree("(S (P 'i' 'j'))");
    word(SWAPPED, "ij").has_trees("2").has_first_tree("(S (Q 'i' 'j'))");
}

#[test]
fn asking_for_one_tree_builds_them_all() {
    cyk::grammar! {
        S -> S '~' S | 'o';
    }
    word(GRAMMAR, "o~o~o~o").has_trees("5");
    let long = format!("o{}", "~o".repeat(70));
    let leftmost = format!("{}(S 'o'){}", "(S ".repeat(70), " '~' (S 'o'))".repeat(70));
    word(GRAMMAR, &long).has_first_tree(&leftmost);
    word(GRAMMAR, &format!("o{}", "~o".repeat(37))).has_trees("45950804324621742364");
    word(GRAMMAR, &format!("o{}", "~o".repeat(70)))
        .has_trees("1321422108420282270489942177190229544600");
}

#[test]
fn deep_tree_overflows_the_stack() {
    cyk::grammar! {
        S -> S 'd' | 'd';
    }
    // Were any of these to recurse, it would have under 7 bytes of stack for each level.
    const DEPTH: usize = 20_000;
    let go_deep = || {
        let text = "d".repeat(DEPTH);
        let printed = format!("{}(S 'd'){}", "(S ".repeat(DEPTH - 1), " 'd')".repeat(DEPTH - 1));
        word(GRAMMAR, &text).has_first_tree(&printed);
        let tree = GRAMMAR.parse(&text).unwrap();
        assert_eq!(tree.fold(|_, below: Vec<usize>| 1 + below.iter().sum::<usize>()), DEPTH);
        assert_eq!(GRAMMAR.forest(&text).unwrap().count(), cyk::Count::Finite(1));
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(go_deep).unwrap().join().unwrap();
}

#[test]
fn unicode_classes_cut_to_bytes() {
    cyk::grammar! {
        S -> 'α'..='ω' [^'α'..='ω'] '🦀';
    }
    word(GRAMMAR, "λж🦀").has_trees("1");
    word(GRAMMAR, "λa🦀").has_trees("1");
    word(GRAMMAR, "λμ🦀").has_trees("0");
    word(GRAMMAR, "±a🦀").has_trees("0");
}

#[test]
fn generation_never_yields() {
    cyk::grammar! {
        S -> 'f' S S S | 'e';
    }
    word(GRAMMAR, "e").has_trees("1");
    word(GRAMMAR, "feee").has_trees("1");
    word(GRAMMAR, "ffeeeee").has_trees("1");
    word(GRAMMAR, "fe").has_trees("0");

    // Expanding the first alternative first never ends, and choosing at random often does not.
    assert!(GRAMMAR.words().take(5).eq(["e", "feee", "feefeee", "fefeeee", "ffeeeee"]));
    assert!(GRAMMAR.covering_words().unwrap().contains(&"feee".into()));
    #[cfg(feature = "rand")]
    {
        use rand::{SeedableRng, rngs::StdRng};

        let (sampler, mut rng) = (GRAMMAR.sampler(100).unwrap(), StdRng::seed_from_u64(1));
        for _ in 0..20 {
            let sample = sampler.sample(&mut rng);
            assert!(sample.len() == 100 && GRAMMAR.recognize(&sample), "{sample}");
        }
    }
}
