//! Checks how the work and the memory of CYK grow with the input. They are counted in steps and
//! bytes, so the results are the same on every machine.

use cyk_runtime::{Count, Error, Grammar, Limit, Limits};

use super::harness::{Index, compile, compile_with};

/// Limits each call on the grammar to this many steps.
fn within(grammar: Grammar<Index>, steps: u64) -> Grammar<Index> {
    grammar.with_limits(Limits::default().max_steps(steps))
}

/// Returns a limit on steps that is enough to recognize `word`. Above a minimum of 65,536, it is at
/// most a quarter more than is needed.
fn table_steps(grammar: Grammar<Index>, word: &str) -> u64 {
    let mut limits = std::iter::successors(Some(1 << 16), |steps| Some(steps + steps / 4));
    limits.find(|&steps| within(grammar, steps).check(word).is_ok()).unwrap()
}

#[test]
fn the_first_tree_costs_little_more_than_a_dense_table() {
    let (letters, spaces) = ("a".repeat(1500), " ".repeat(1500));
    for (source, word) in [
        ("S -> T*; T -> 'a'+;", letters.clone()),
        ("S -> (T ','?)*; T -> 'a'+;", format!("{letters},{letters}")),
        ("S -> (T | V)*; T -> [^'{' | '}']+; V -> '{' 'a'+ '}';", format!("{spaces}{{a}}{spaces}")),
        ("S -> 'x' W W W 'x'; W -> ' '*;", format!("x{spaces}x")),
        ("S -> 'x' W W W W W W 'x'; W -> ' '*;", format!("x{spaces}x")),
        ("S -> 'x' W L W 'x'; W -> 'a'*; L -> 'a' L | 'a';", format!("x{letters}x")),
        ("S -> ('a'* 'b'?)*;", format!("{letters}b{letters}")),
        ("S -> S S | 'a';", letters.clone()),
        ("E -> E '+' E | 'a';", "a+".repeat(750) + "a"),
    ] {
        let grammar = compile(source);
        let parsed = within(grammar, 3 * table_steps(grammar, &word)).parse(&word);
        assert_eq!(parsed.err(), None, "{source}");
    }
}

/// In a search over random grammars and long words, this case took the most time for each step. It
/// takes 55 million steps. It would take 47 million, and stay within the limit here, if a lookup
/// were charged the same in a large table as in a small one.
#[test]
fn work_that_misses_the_cache_is_counted() {
    let long_columns = "S -> E D C D; B -> D S D | () | 'c' B; C -> 'a' | 'c' | C C; \
                        D -> S | B 'a' | E B; E -> E C D | D;";
    let word = format!("aaca{}", "c".repeat(2396));
    let verdict = within(compile(long_columns), 51_000_000).check(word);
    assert_eq!(verdict, Err(Error::Limit(Limit::Steps(51_000_000))));
}

#[test]
fn a_symbol_that_can_start_anywhere_takes_linear_memory() {
    let word = "a".repeat(8000);
    let limits = Limits::default().max_memory(400 * word.len());
    let tree = compile("S -> T*; T -> 'a'+;").with_limits(limits).parse(&word).unwrap();
    assert_eq!(tree.root().children().len(), 1);
}

#[test]
fn recursion_nesting_and_local_ambiguity_take_linear_work() {
    let count = 10_000;
    for (source, word) in [
        ("S -> S 'l' | 'l';", "l".repeat(count)),
        ("S -> 'r' S | 'r';", "r".repeat(count)),
        ("S -> P S | P; P -> 'r' 'r'+ ';';", "rrr;".repeat(count)),
        ("S -> '(' S ')' | ();", "(".repeat(count) + &")".repeat(count)),
        // Lookahead cannot stop this recursion: a space may come before a comma or before the end.
        ("S -> '[' I ' '* ']'; I -> 'x' ' '* ',' I | 'x';", format!("[{}x ]", "x ,".repeat(count))),
        (r#"S -> "if" S ("else" S)? | "x;";"#, "ifx;else".repeat(count / 2) + "x;"),
        ("S -> (F ',')*; F -> ' '* 'a'* ' '*;", " aa ,  ,".repeat(count / 2)),
    ] {
        let limits = Limits::default().max_steps(1000 * word.len() as u64);
        let grammar = compile(source).with_limits(limits.max_memory(1000 * word.len()));
        let (tree, forest) = (grammar.parse(&word), grammar.forest(&word));
        assert_eq!((tree.as_ref().err(), forest.as_ref().err()), (None, None), "{source}");
        assert_eq!(tree.unwrap(), forest.unwrap().best(), "{source}");
    }
}

#[test]
fn a_verdict_takes_memory_only_for_nesting() {
    let grammar = compile("S -> (P '.')*; P -> 'a' P 'a' | 'b' P 'b' | ();");
    let grammar = grammar.with_limits(Limits::default().max_memory(64 << 10));
    let word = "abba.aabbbbaa.".repeat(10_000);
    assert_eq!(grammar.check(&word), Ok(()));
    let mut reader = grammar.recognizer();
    assert_eq!(word.chars().find_map(|letter| reader.push(letter).err()), None);
    assert_eq!(grammar.check("ab".repeat(5000)), Err(Error::Limit(Limit::Memory(64 << 10))));
}

#[test]
fn optional_rounds_take_a_few_rules_each() {
    let grammar = compile("S -> T{0,998} T{0,998}; T -> 'a'*;");
    assert!(grammar.cnf().to_string().matches(['|', ';']).count() < 10 * 998);
    // One of the two repetitions has `k` rounds, any one of which holds the letter. The other has
    // from 0 to 998 rounds, all empty.
    let in_one_side: u128 = (1..=998).sum();
    assert_eq!(grammar.forest("a").unwrap().count(), Count::Finite(2 * in_one_side * 999));

    let bounded = compile("S -> ('a'?){0,300};");
    assert!(bounded.recognize("a".repeat(300)) && !bounded.recognize("a".repeat(301)));
}

#[test]
fn the_rule_limit_blames_the_rule_that_grew() {
    let source = format!("S -> Small Large; Small -> 'a'+; Large -> {};", "'b'? ".repeat(1500));
    let errors = compile_with(&source, &[]).errors;
    assert!(errors[0].text.contains("rule limit"), "{}", errors[0].text);
    assert_eq!((errors.len(), &*errors[0].target), (1, "Large"));
}
