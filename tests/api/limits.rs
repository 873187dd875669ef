//! Limits end hopeless calls and spare linear ones. Growth is guarded by counting steps.

use cyk::{Error, Expected, Limit, Limits};

// No automaton can tell whether a `b` opens or closes, so every call runs on CYK.
cyk::grammar! { static DENSE: Grammar<Dense>; S -> S S | 'a' | 'b' S 'b' | 'c' S 'c'; }

fn steps(count: u64) -> Limits {
    Limits::default().max_steps(count)
}

#[test]
fn every_call_that_takes_input_is_limited() {
    let word = "a".repeat(2000);
    for (limits, limit) in [
        (steps(10_000), Limit::Steps(10_000)),
        (Limits::none().max_memory(50_000), Limit::Memory(50_000)),
    ] {
        let (grammar, expected) = (DENSE.with_limits(limits), Some(Error::Limit(limit)));
        assert_eq!(grammar.check(&word).err(), expected);
        assert_eq!(grammar.chart(&word).err(), expected);
        assert_eq!(grammar.parse(&word).err(), expected);
        assert_eq!(grammar.forest(&word).err(), expected);
        assert_eq!(grammar.pump(&word).err(), expected);
        let mut reader = grammar.recognizer();
        assert_eq!(word.chars().find_map(|letter| reader.push(letter).err()), expected);
        assert!(reader.is_accepting());
    }
    assert_eq!(DENSE.with_limits(steps(0)).check("a"), Err(Error::Limit(Limit::Steps(0))));
}

#[test]
fn a_limit_never_changes_an_answer() {
    let word = "a".repeat(150);
    let tree = DENSE.parse(&word).unwrap();
    for limits in [steps, |bytes| Limits::default().max_memory(bytes as usize)] {
        // By size of limit: whether `check` and `parse` had an answer.
        let mut answered = Vec::new();
        for size in (0..60).map(|power| 1.3_f64.powi(power) as u64) {
            let grammar = DENSE.with_limits(limits(size));
            let answers =
                [grammar.check(&word), grammar.parse(&word).map(|it| assert_eq!(it, tree))];
            assert!(answers.iter().all(|it| matches!(it, Ok(()) | Err(Error::Limit(_)))));
            answered.push(answers.map(|answer| answer.is_ok()));
        }
        assert_eq!((answered[0], answered[59]), ([false; 2], [true; 2]));
    }
}

#[test]
fn a_step_limit_leads_to_the_rule_and_the_place() {
    cyk::grammar! {
        Page -> (Title | Text '\n')*;
        Title -> '#' ['a'..='z']+ '\n';
        Text -> (Word | ' ')*;
        Word -> ['a'..='z']+;
    }

    let page = format!("#title\nsome words\n{}\n", "a".repeat(5000));
    let strict = GRAMMAR.with_limits(steps(1_000_000));
    assert!(strict.forest(&page).unwrap_err().to_string().contains("`hotspot(input)`"));
    let hotspot = strict.hotspot(&page).unwrap();
    assert_eq!((hotspot.nonterminal(), hotspot.span().start), (Nonterminal::Word, 18));
    assert!(hotspot.to_string().contains("`#[token]`"));
    assert_eq!(strict.hotspot("#title\nsome words\n".repeat(100)), None);
}

#[test]
#[should_panic(
    expected = "raise it with `with_limits(Limits::default().max_steps(..))`, or use `check`"
)]
fn recognize_panics_rather_than_guess() {
    let _ = DENSE.with_limits(steps(100)).recognize("a".repeat(100));
}

#[test]
fn a_huge_chart_is_refused_at_once() {
    let no_work = DENSE.with_limits(steps(0));
    assert_eq!(
        no_work.chart("a".repeat(3_000_000)).err(),
        Some(Error::Limit(Limit::Memory(1 << 30)))
    );
}

#[test]
fn an_exponential_tree_is_refused_or_shared() {
    macro_rules! doubling {
        ($($head:ident $child:ident)*) => {
            cyk::grammar! {
                #![allow(duplicate)]
                $($head -> $child $child $child $child $child $child $child $child;)*
                N -> () | ();
            }
        };
    }
    doubling!(A B B C C D D E E F F G G H H I I J J K K L L M M N);

    assert_eq!(GRAMMAR.parse("").err(), Some(Error::Limit(Limit::Memory(1 << 30))));
    let forest = GRAMMAR.forest("").unwrap();
    assert_eq!(forest.count(), cyk::Count::Overflow);
    let trees: Vec<_> = forest.trees().take(3).collect();
    assert!(trees[0] == forest.best() && trees[0] != trees[1] && trees[1] != trees[2]);
    assert_eq!(trees[0].root().children().len(), 8);
}

#[test]
fn recursion_and_nesting_take_linear_work() {
    cyk::grammar! {
        #![start(Left, Right, Nested, Items)]
        Left -> Left 'l' | 'l';
        Right -> Pair Right | Pair;
        Pair -> 'r' 'r'+ ';';
        Nested -> '(' Nested ')' | ();
        // Lookahead cannot stop this recursion: a space may come before a comma or before the end.
        Items -> '[' Item ' '* ']';
        Item -> 'x' ' '* ',' Item | 'x';
    }

    let count = 20_000;
    let nested = "(".repeat(count) + &")".repeat(count);
    for word in
        ["l".repeat(count), "rrr;".repeat(count), nested, format!("[{}x ]", "x ,".repeat(count))]
    {
        let grammar =
            GRAMMAR.with_limits(steps(600 * word.len() as u64).max_memory(1000 * word.len()));
        assert_eq!(grammar.check(&word), Ok(()));
        assert_eq!(grammar.parse(&word), Ok(grammar.forest(&word).unwrap().best()));
    }
}

#[test]
fn repetitive_input_is_checked_in_constant_memory() {
    cyk::grammar! { S -> ('[' (['a'..='z']+ ',')* ']')*; }

    let small = GRAMMAR.with_limits(Limits::default().max_memory(64 << 10));
    assert_eq!(small.check("[alpha,beta,][gamma,]".repeat(50_000)), Ok(()));
}

#[test]
fn cloning_a_reader_uses_up_no_memory() {
    cyk::grammar! { S -> '(' S ')' | (); }

    let mut reader = GRAMMAR.with_limits(Limits::default().max_memory(1 << 20)).recognizer();
    for _ in 0..2000 {
        reader = reader.clone();
        assert_eq!(reader.push('('), Ok(()));
    }
}

#[test]
fn dense_tables_take_far_less_than_cubic_work() {
    let length = 2000;
    assert_eq!(
        DENSE.with_limits(steps(length * length * length / 1000)).check("a".repeat(2000)),
        Ok(())
    );
}

// Only LR takes this, and its stack holds a whole list until the list ends.
cyk::grammar! {
    #![unambiguous]
    static LISTS: Grammar<Lists>;
    S -> List ';' | List '.';
    List -> '[' Item* ']';
    Item -> 'x' | A;
    A -> 'a' A | M;
    M -> 'a' M 'b' | 'z';
}

#[test]
fn the_end_of_a_long_list_needs_no_second_stack() {
    let list = format!("[{}]", "x".repeat(100_000));
    let grammar = LISTS.with_limits(Limits::default().max_memory(210_000));
    assert_eq!(grammar.check(format!("{list};")), Ok(()));
    assert!(!grammar.recognize(format!("{list};?")));
}

#[test]
fn a_rejection_is_the_same_however_much_was_just_reduced() {
    // The recognizer never reduces on a symbol that it refuses, so it is the reference.
    let lengths: Vec<usize> = if std::env::var_os("CYK_FULL_TESTS").is_some_and(|on| on == "1") {
        (0..700).chain([5000]).collect()
    } else {
        (0..4).chain(60..70).chain(250..330).chain([2000]).collect()
    };
    for length in lengths {
        for ending in ["?", "]?", "];?", "];;", "]", "z]x", "zb"] {
            for item in ["x", "a"] {
                let input = format!("[{}{ending}", item.repeat(length));
                let mut reader = LISTS.recognizer();
                let offset =
                    input.chars().take_while(|&letter| reader.push(letter).is_ok()).count();
                let Err(Error::Rejected(rejection)) = LISTS.check(&input) else {
                    assert!(offset == input.len() && reader.is_accepting(), "{input}");
                    continue;
                };
                assert_eq!(rejection.offset(), offset, "{input}");
                let end = reader.is_accepting().then_some(Expected::End);
                assert!(rejection.expected().cloned().eq(reader.expected().chain(end)), "{input}");
                assert_eq!(LISTS.parse(&input).err(), Some(Error::Rejected(rejection)), "{input}");
            }
        }
    }
}
