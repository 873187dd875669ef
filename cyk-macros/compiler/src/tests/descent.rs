//! Checks that trees, parts and the calls of actions are the same when automata read a tree from
//! the top down as when CYK does.
//!
//! Each grammar is also tried with a tiny share, so that CYK takes over midway, and with some of
//! its automata taken away, so that their ends have to be found in other ways.

use std::ops::Range;

use cyk_runtime::__private::{Descended, Descent, SymbolId, try_descent};
use cyk_runtime::{Error, Grammar, Limit, Limits};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use super::engines::{assert_parts, events, with_some_types};
use super::harness::{Index, compile, compile_with, effort, with_descent};
use super::random::{Sketch, Weights, all_words, sketches};

/// Counts the inputs by how the descent fared with them.
#[derive(Debug, Default)]
struct Tally {
    alone: usize,
    with_cyk: usize,
    rejected: usize,
    gave_up: usize,
    unsuited: usize,
}

impl Tally {
    fn count(&mut self, outcome: Descended) {
        match outcome {
            Descended::Alone => self.alone += 1,
            Descended::WithCyk => self.with_cyk += 1,
            Descended::Rejected => self.rejected += 1,
            Descended::GaveUp => self.gave_up += 1,
            Descended::Unsuited => self.unsuited += 1,
        }
    }
}

/// The tallies for the tables as they are built, with a tiny share, and with fewer automata.
type Tallies = [Tally; 3];

/// Returns a copy of the tables in which about a third of the symbols have no automaton.
fn with_fewer_automata(mut descent: Descent<'static>, rng: &mut StdRng) -> Descent<'static> {
    let mut starts = descent.automaton.starts.to_vec();
    for start in starts.chunks_mut(2) {
        if rng.random_bool(0.3) {
            start.fill(u8::MAX);
        }
    }
    descent.automaton.starts = starts.leak();
    descent
}

/// Returns short words, samples of the language, and each sample with a letter doubled or lost.
fn words(cyk: Grammar<Index>, rng: &mut StdRng) -> Vec<String> {
    let mut words = all_words(1);
    for lengths in [2..=4, 2..=4, 5..=9, 5..=9, 10..=40] {
        let Ok(sampler) = cyk.sampler(lengths) else { continue };
        let sample = sampler.sample(rng);
        let mut letters: Vec<char> = sample.chars().collect();
        let place = rng.random_range(0..letters.len());
        if rng.random() {
            letters.remove(place);
        } else {
            letters.push(letters[place]);
        }
        words.extend([sample, letters.into_iter().collect()]);
    }
    words
}

/// Makes random grammars. Most recursive ones have no automaton, so half are made without
/// recursion.
fn grammars(seeds: Range<u64>) -> impl Iterator<Item = (Sketch, StdRng)> {
    sketches(seeds, Weights::None).map(|(mut sketch, mut rng)| {
        if rng.random() {
            sketch.remove_recursion();
        }
        (sketch, rng)
    })
}

/// Compares the descent with CYK, from the start symbol and from one other rule.
fn compare(source: &str, tallies: &mut Tallies, rng: &mut StdRng) {
    let compiled = compile_with(source, &[]);
    if !compiled.errors.is_empty() || compiled.output.separate.descent.edges.is_empty() {
        return;
    }
    let output = compiled.leak();
    let (tables, descent) = (output.tables.view(), output.separate.descent.view());
    let starved = Descent { share: rng.random_range(0..=1), ..descent };
    let grammars = [descent, starved, with_fewer_automata(descent, rng)]
        .map(|descent| with_descent(tables, descent));
    let cyk = compile(source);
    let other = Index(rng.random_range(0..cyk.nonterminals().len()));
    for start in [None, Some(other)] {
        let at_start = |grammar: Grammar<Index>| start.map_or(grammar, |n| grammar.starting_at(n));
        let cyk = at_start(cyk);
        for word in words(cyk, rng) {
            let expected = cyk.parse(&word);
            let function = start.unwrap_or(Index(0));
            let expected_events = events(cyk, function, &word);
            for (grammar, tally) in grammars.map(at_start).into_iter().zip(&mut *tallies) {
                tally.count(try_descent(grammar, &word).unwrap());
                assert_eq!(grammar.parse(&word), expected, "{source} on {word:?} from {start:?}");
                assert_parts(grammar, &word, &expected, source);
                let events = events(grammar, function, &word);
                assert_eq!(events, expected_events, "{source} on {word:?} from {start:?}");
            }
        }
    }
}

/// Asserts that each way of reading a tree has been compared at least `often` times.
#[track_caller]
fn assert_every_way_is_taken(tallies: &Tallies, often: usize) {
    println!("{tallies:#?}");
    let [whole, starved, with_fewer] = tallies;
    assert!(whole.alone > 4 * often && whole.rejected > 4 * often, "{whole:?}");
    assert!(whole.with_cyk > often && whole.unsuited > often, "{whole:?}");
    assert!(starved.with_cyk > often && starved.gave_up > whole.gave_up + often, "{starved:?}");
    assert!(with_fewer.alone > 4 * often, "{with_fewer:?}");
}

#[test]
fn random_grammars_agree() {
    let mut tallies = Tallies::default();
    for (sketch, mut rng) in grammars(10_000..effort(10_400, 11_500)) {
        let mut source = with_some_types(&sketch.to_string(), &mut rng);
        if rng.random_bool(0.3) {
            source = source.replace("'b'", "'é'").replace("'c'", "'𝄞'");
        }
        compare(&source, &mut tallies, &mut rng);
    }
    assert_every_way_is_taken(&tallies, effort(100, 300));
}

#[test]
fn grammars_with_lookahead_agree() {
    let mut tallies = Tallies::default();
    for (mut sketch, mut rng) in grammars(20_000..effort(20_200, 20_700)) {
        sketch.add_lookahead(&mut rng);
        compare(&with_some_types(&sketch.to_string(), &mut rng), &mut tallies, &mut rng);
    }
    assert_every_way_is_taken(&tallies, effort(50, 150));
}

/// Random grammars seldom nest in a way that an automaton takes, or use the rest of the notation.
#[test]
fn nesting_and_the_rest_of_the_notation_agree() {
    let additions = [
        "N0 -> '(' N0 ')';",
        "N0 -> '(' N0* % ',' ')' 'a'?;",
        "N0 -> '[' Listed<N0> ']'; Listed<X> -> X ',' Listed<X> | X ';' Listed<X> | X | ();",
        "N0 -> Label N0 | Label; #[expected(\"a label\")] Label -> 'a'* 'b';",
        "N0 -> Until<\"ab\"> N0;",
        "N0 -> Word+; Word -> (['a'..='c']+ !'a') - \"ab\";",
        "N0 -> '(' Sum ')'; Sum -> 'a'+ 'a'? > #[left] Sum '*' Sum > #[right] Sum '+' Sum;",
    ];
    let mut tallies = Tallies::default();
    for (sketch, mut rng) in grammars(30_000..effort(30_200, 30_700)) {
        let addition = additions[rng.random_range(0..additions.len())];
        let source = with_some_types(&format!("{sketch} {addition}"), &mut rng);
        compare(&source, &mut tallies, &mut rng);
    }
    assert_every_way_is_taken(&tallies, effort(50, 150));
}

/// The subtree of one letter is too deep for a chain here, and the variants share their bits.
#[test]
fn a_long_line_of_rules_agrees() {
    let rules: String =
        (0..140).map(|n| format!("R{n} -> R{} | '{}' R0;", n + 1, n % 10)).collect();
    let source = format!("S -> (R0 | E0 'y')* R139*; {rules} R140 -> 'x';")
        + &(0..10).map(|n| format!("E{n} -> E{};", n + 1)).collect::<String>()
        + "E10 -> ();";
    let (grammar, cyk) = (compile_with(&source, &[]).into_grammar(), compile(&source));
    for word in ["x", "xy3x", "y", ""] {
        assert_eq!(try_descent(grammar, word), Ok(Descended::Alone));
        assert_eq!(grammar.parse(word), cyk.parse(word));
        assert_parts(grammar, word, &cyk.parse(word), "the line of rules");
    }
}

#[test]
fn a_symbol_whose_automaton_is_too_large_is_read_by_its_items() {
    let source = "S -> Far*; Far -> Letter* 'a' Letter{20} ';'; Letter -> 'a' | 'b';";
    let compiled = compile_with(source, &[]);
    assert_eq!(compiled.output.separate.descent.view().automaton.start(SymbolId(1)), None);
    let word = format!("ba{};", "ab".repeat(10)).repeat(2);
    let grammar = compiled.into_grammar();
    assert_eq!(try_descent(grammar, &word), Ok(Descended::Alone));
    assert_eq!(grammar.parse(&word), compile(source).parse(&word));
}

#[test]
fn too_many_cells_leave_the_trees_to_cyk() {
    let letters: Vec<String> =
        ('\u{4E00}'..).take(800).map(|letter| format!("'{letter}'")).collect();
    let source = format!("S -> Word*; Word -> ({})+;", letters.join(" | "));
    let grammar = compile_with(&source, &[]).into_grammar();
    assert_eq!(try_descent(grammar, "一丁"), Ok(Descended::Unsuited));
    assert_eq!(grammar.parse("一丁").unwrap().to_string(), "(S (Word '一' '丁'))");
}

/// Returns how the descent fares, after checking that the tree takes few steps for each byte.
#[track_caller]
fn in_linear_steps(source: &str, input: &str, steps_per_byte: u64) -> Descended {
    let grammar = compile_with(source, &[]).into_grammar();
    let frugal = Limits::default().max_steps(steps_per_byte * input.len() as u64);
    assert_eq!(grammar.with_limits(frugal).parse(input).err(), None, "{source}");
    try_descent(grammar, input).unwrap()
}

#[test]
fn common_ambiguities_take_linear_steps() {
    let many = |part: &str| part.repeat(5000);
    for (source, input) in [
        ("S -> T*; T -> 'a'+;", many("a")),
        ("S -> 'x' W W W 'x'; W -> ' '*;", format!("x{}x", many(" "))),
        ("S -> (T | V)*; T -> [^'{']+; V -> '{' ['a'..='z']+ '}';", many("text {x}")),
        ("S -> T '=' T; T -> [_]*;", format!("a={}", many("b"))),
        ("L -> W ',' L | W ';' L | W; W -> 'a'* 'a'*;", many("aa,a;")),
        ("L -> L ',' W | W; W -> 'a'* 'a'*;", many("aa,")),
        ("S -> S '+' P | P; P -> P '*' W | W; W -> 'a'+ 'a'*;", many("a*aa+") + "a"),
        ("S -> T* | T* 'b'; T -> 'a'+;", many("a") + "b"),
    ] {
        assert_eq!(in_linear_steps(source, &input, 40), Descended::Alone, "{source}");
    }
}

#[test]
fn deep_nesting_is_left_to_cyk_and_stays_linear() {
    let source = "S -> W '[' S? ']' W; W -> ' '* ' '*;";
    let input = "[".repeat(20_000) + &"]".repeat(20_000);
    assert_eq!(in_linear_steps(source, &input, 2000), Descended::WithCyk);
}

#[test]
fn a_part_with_an_automaton_gains_beside_one_without() {
    let source = "S -> P ';' T*; P -> 'a' P 'a' | 'b' P 'b' | 'a' | 'b'; T -> 'c'+;";
    let input = format!("abaaaba;{}", "c".repeat(10_000));
    assert_eq!(in_linear_steps(source, &input, 10), Descended::WithCyk);
}

/// Each of the two kinds of line has an automaton, but a choice between them has none.
#[test]
fn a_choice_without_an_automaton_needs_no_cyk() {
    let source = "S -> (Nested '\n' | Plain '\n')* '.'; Plain -> ['(' | ')' | 'x']* 'y';
        Nested -> Item*; Item -> 'x'+ | '(' Item* ')';";
    let mut rng = StdRng::seed_from_u64(1);
    let lines = ["(x(xx))x\n", "((x)y\n", "xx\n", ")y\n"];
    let input: String = (0..500).map(|_| lines[rng.random_range(0..lines.len())]).collect();
    let input = input + ".";
    let compiled = compile_with(source, &[]);
    assert!(compiled.output.tables.automaton.starts.is_empty());
    assert_eq!(in_linear_steps(source, &input, 100), Descended::Alone);
    assert_eq!(compiled.into_grammar().parse(&input), compile(source).parse(&input));

    // Here a line of plain text can also take in all the lines after it.
    let source = source.replace("['(' | ')' | 'x']*", "[^'.']*");
    assert_eq!(in_linear_steps(&source, &input, 100), Descended::Alone);
}

#[test]
fn a_grammar_that_mostly_needs_cyk_is_soon_left_to_it() {
    let source = "S -> (E ';')*; E -> E '+' E | '(' E ')' | N; N -> 'x'+;";
    let grammar = compile_with(source, &[]).into_grammar();
    for count in [1, 1000] {
        let input = "x+(xx+x);".repeat(count);
        assert_eq!(try_descent(grammar, &input), Ok(Descended::GaveUp));
    }
}

#[test]
fn a_search_ends_at_the_step_limit() {
    let grammar = compile_with("S -> A A A 'b' | A 'c'; A -> 'a'*;", &[]).into_grammar();
    let input = "a".repeat(20) + "c";
    assert_eq!(try_descent(grammar, "aac"), Ok(Descended::Alone));
    let strict = grammar.with_limits(Limits::default().max_steps(10));
    assert_eq!(try_descent(strict, &input), Ok(Descended::GaveUp));
    assert_eq!(strict.parse(&input).err(), Some(Error::Limit(Limit::Steps(10))));
}

#[test]
fn empty_items_count_as_work() {
    let source = "S -> B{200} 'y' | 'y'; B -> C{200}; C -> (X?){500}; X -> 'x';";
    let grammar = compile_with(source, &[]).into_grammar();
    let strict = grammar.with_limits(Limits::default().max_steps(5_000_000));
    assert_eq!(strict.extract("y", [Index(3)]), Err(Error::Limit(Limit::Steps(5_000_000))));
}

#[test]
fn cyk_takes_over_where_a_search_needs_more_memory() {
    let source = "S -> L ';'; L -> (P | Q | 'x' W W)*; W -> ' '*; P -> '<' (C | 'a')* '1';
        C -> '(' (C | 'a')* ')'; Q -> '<' ['a' | '(' | ')']* ['1' | '2'];";
    let grammar = compile_with(source, &[]).into_grammar();
    let input = "x".repeat(20_000) + ";";
    let small = grammar.with_limits(Limits::default().max_memory(4 << 20));
    assert_eq!(try_descent(small, &input), Ok(Descended::GaveUp));
    assert_eq!(small.parse(&input), grammar.parse(&input));
}
