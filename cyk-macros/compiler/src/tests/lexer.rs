//! Compares the lexer with a naive one, on random sets of tokens.

use std::collections::BTreeSet;
use std::ops::Range;

use cyk_runtime::{Child, Error, Expected, Grammar, Limits};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::engines::{Tally, compare};
use super::harness::{Index, compile, compile_with};
use super::naive_lexer::{LETTERS, Token, Tokens, Winner, random_text};
use super::random::{Weights, sketches};

/// A random set of tokens, with a grammar that accepts any sequence of them.
struct Case {
    tokens: Tokens,
    source: String,
    grammar: Grammar<Index>,
    rng: StdRng,
}

/// Returns two cases for each seed, of which one has modes or `Nested`. It leaves out those whose
/// tokens have an error.
fn cases(seeds: Range<u64>) -> impl Iterator<Item = Case> {
    let sorts = [Tokens::random, Tokens::random_with_stack];
    seeds.flat_map(move |seed| sorts.map(|random| (seed, random))).filter_map(|(seed, random)| {
        let mut rng = StdRng::seed_from_u64(seed);
        let tokens = random(&mut rng);
        let source = tokens.source(&format!("({})*", tokens.names().join(" | ")), "");
        let compiled = compile_with(&source, &[]);
        let is_valid = compiled.errors.is_empty();
        for error in &compiled.errors {
            let mistakes_by_chance = [
                "can never win",
                "removes",
                "matches nothing",
                "can never match",
                "change the mode differently",
                "must differ",
                "before its own end",
            ];
            assert!(
                mistakes_by_chance.iter().any(|text| error.text.contains(text)),
                "{source}: {}",
                error.text
            );
        }
        is_valid.then(|| Case { tokens, source, grammar: compiled.into_grammar(), rng })
    })
}

/// Returns the cases with at most one `Nested`. Several of them over so few letters overlap in so
/// many ways that the generators exceed their limits.
fn cases_for_generators(seeds: Range<u64>) -> impl Iterator<Item = Case> {
    cases(seeds).filter(|case| case.source.matches("Nested").count() <= 1)
}

/// Replaces a rejection with its offset.
fn offset_of<T>(result: Result<T, Error>) -> Result<T, usize> {
    result.map_err(|error| match error {
        Error::Rejected(rejection) => rejection.offset(),
        other => panic!("{other}"),
    })
}

#[test]
fn the_longest_match_wins_and_ties_are_all_offered() {
    let mut accepted = 0;
    let mut tied = 0;
    for Case { tokens, source, grammar, mut rng } in cases(0..500) {
        for _ in 0..25 {
            let text = tokens.random_text(0..8, &mut rng);
            let expected = tokens.cut(&text);
            let context = format!("{source} on {text:?}");
            let characters: Vec<char> = text.chars().collect();
            assert_eq!(grammar.recognize(&characters), expected.is_ok(), "{context}");
            let read = offset_of(grammar.parse(&text)).map(|tree| {
                let first_rule = |child: Child<'_, Index>| match &child {
                    Child::Node(node) => (child.span(), Some(node.nonterminal().0 - 1)),
                    Child::Terminal(..) => (child.span(), None),
                };
                tree.root().children_with_terminals().map(first_rule).collect::<Vec<_>>()
            });
            let first_rule = |token: &Token| (token.bytes.clone(), token.rules.first().copied());
            assert_eq!(
                read,
                expected.as_ref().map(|all| all.iter().map(first_rule).collect()).map_err(|&at| at),
                "{context}"
            );
            let Some(expected) = expected.ok().filter(|tokens| tokens.len() < 30) else { continue };
            let trees: u64 = expected.iter().map(|token| token.rules.len().max(1) as u64).product();
            assert_eq!(
                grammar.forest(&text).unwrap().count(),
                cyk_runtime::Count::Finite(trees.into()),
                "{context}"
            );
            accepted += usize::from(!expected.is_empty());
            tied += usize::from(trees > 1);
        }
    }
    assert!(accepted > 500 && tied > 20, "{accepted} accepted, {tied} with ties");
}

#[test]
fn lexemes_are_the_pieces_of_the_naive_lexer() {
    let mut compiled = [0; 2];
    for Case { tokens, source, grammar, mut rng } in cases(7000..7800) {
        for (count, feature) in compiled.iter_mut().zip(["push =", "Nested"]) {
            *count += usize::from(source.contains(feature));
        }
        for _ in 0..20 {
            let text = tokens.random_text(0..8, &mut rng);
            let expected = tokens.pieces(&text).into_iter().map(|piece| {
                let rule = match &piece.winner {
                    Winner::Rules(tied) => Some(Index(1 + tied[0])),
                    Winner::Skip(skip) => Some(Index(1 + tokens.rule_count() + skip)),
                    Winner::Literal | Winner::Nothing => None,
                };
                let is_skipped = matches!(piece.winner, Winner::Skip(_));
                (piece.bytes, rule, is_skipped, piece.winner == Winner::Nothing)
            });
            let read = grammar.lexemes(&text).map(|lexeme| {
                (lexeme.span(), lexeme.nonterminal(), lexeme.is_skipped(), lexeme.is_unknown())
            });
            assert_eq!(Vec::from_iter(read), Vec::from_iter(expected), "{source} on {text:?}");
        }
    }
    assert!(compiled.iter().all(|&count| count > 60), "{compiled:?}");
}

/// Deep nesting is rare in text that is drawn letter by letter, as in the test of `expected` below.
#[test]
fn a_recognizer_follows_deep_nesting() {
    let mut accepted = 0;
    for Case { tokens, source, grammar, mut rng } in cases(900..1000) {
        for _ in 0..12 {
            let text = tokens.random_text(0..4, &mut rng);
            let mut reader = grammar.recognizer();
            for (at, letter) in text.char_indices().take(60) {
                let context = format!("{source} on {text:?} at {at}");
                if reader.push(letter).is_err() {
                    assert!(tokens.cut(&text).is_err(), "{context}");
                    break;
                }
                let is_cut = tokens.cut(&text[..at + letter.len_utf8()]).is_ok();
                assert_eq!(reader.is_accepting(), is_cut, "{context}");
                accepted += usize::from(is_cut);
            }
        }
    }
    assert!(accepted > 500, "{accepted}");
}

#[test]
fn samples_read_back_as_their_tokens() {
    let mut sampled = 0;
    for Case { tokens, mut rng, .. } in cases_for_generators(6000..6300) {
        let source = grammar_over(&tokens, &mut rng);
        let grammar = compile(&source);
        // A few sets of tokens overlap in too many ways for the generators.
        let cover = grammar.with_limits(Limits::default().max_memory(50 << 20)).covering_words();
        if let Err(Error::Limit(_)) = cover {
            continue;
        }
        for word in grammar.words().take(5).chain(cover.unwrap()) {
            assert!(grammar.recognize(&word), "{source}: {word:?}");
        }
        for length in [1, 2, 3, 7] {
            let Ok(sampler) = grammar.sampler(length) else { continue };
            let word = sampler.sample(&mut rng);
            assert!(grammar.recognize(&word), "{source}: {word:?}");
            assert_eq!(tokens.cut(&word).map(|all| all.len()), Ok(length), "{source}: {word:?}");
            sampled += usize::from(tokens.has_stack());
        }
    }
    assert!(sampled > 50, "{sampled}");
}

/// Returns a random grammar over the tokens, which may have recursion, empty nodes and `!x`.
fn grammar_over(tokens: &Tokens, rng: &mut StdRng) -> String {
    let names = tokens.names();
    let [a, b, c, d] = [(); 4].map(|()| names.choose(rng).unwrap());
    let starts = [
        format!("E {a} S {b} | E {c} E"),
        format!("{a}+ % {b} ({c} {d})?"),
        format!("(E {a} !{b} | {c})* {d}?"),
    ];
    let others = format!(" E -> (); All -> {};", names.join(" | "));
    tokens.source(starts.choose(rng).unwrap(), &others)
}

#[test]
fn a_recognizer_follows_the_whole_text() {
    let mut accepted = 0;
    for Case { tokens, mut rng, .. } in cases(1000..1250) {
        let source = grammar_over(&tokens, &mut rng);
        let grammar = compile(&source);
        for _ in 0..6 {
            let mut reader = grammar.recognizer();
            let mut text = String::new();
            for _ in 0..12 {
                let letter = *LETTERS.choose(&mut rng).unwrap();
                let context = format!("{source} on {text:?} and {letter:?}");
                let is_expected = reader
                    .expected()
                    .any(|item| matches!(item, Expected::Chars(range) if range.contains(&letter)));
                let pushed = offset_of(reader.push(letter));
                assert_eq!(pushed.is_ok(), is_expected, "{context}");
                match pushed {
                    Ok(()) => text.push(letter),
                    Err(_) => {
                        for _ in 0..3 {
                            let longer = format!("{text}{letter}{}", random_text(0..4, &mut rng));
                            assert!(!grammar.recognize(&longer), "{context}: {longer:?}");
                        }
                    }
                }
                assert_eq!(reader.is_accepting(), grammar.recognize(&text), "{context}");
                accepted += usize::from(reader.is_accepting() && !text.is_empty());
            }
        }
    }
    assert!(accepted > 500, "{accepted}");
}

#[test]
fn normal_forms_read_back_and_spans_nest() {
    let mut accepted = 0;
    for Case { tokens, mut rng, .. } in cases(2000..2250) {
        let source = grammar_over(&tokens, &mut rng);
        // `!T0` can leave a terminal for just the text on which two tokens tie, and the notation
        // cannot write that. Sets with `Nested` or modes have enough tokens for it to happen.
        if tokens.has_stack() && source.contains(" !T") {
            continue;
        }
        let grammar = compile(&source);
        let printed = grammar.cnf().to_string();
        let copy = compile(&printed);
        for _ in 0..60 {
            let text = tokens.random_text(0..5, &mut rng);
            let context = format!("{source} on {text:?}");
            assert_eq!(
                offset_of(copy.check(&text)),
                offset_of(grammar.check(&text)),
                "{context}\n{printed}"
            );
            let Ok(tree) = grammar.parse(&text) else { continue };
            let cut = tokens.cut(&text).unwrap();
            for node in tree.leftmost_derivation() {
                let Range { start, end } = node.span();
                let is_tight = cut.iter().any(|t| t.bytes.start == start)
                    && cut.iter().any(|t| t.bytes.end == end);
                assert!(start == end || is_tight, "{context}");
                let spans =
                    node.children_with_terminals().flat_map(|c| [c.span().start, c.span().end]);
                assert!([start].into_iter().chain(spans).chain([end]).is_sorted(), "{context}");
            }
            accepted += 1;
        }
    }
    assert!(accepted > 300, "{accepted}");
}

#[test]
fn every_engine_reads_the_same_tokens() {
    let mut tally = Tally::default();
    for Case { tokens, mut rng, .. } in cases_for_generators(3000..3100) {
        compare(
            &format!("#![allow(ambiguous)] {}", grammar_over(&tokens, &mut rng)),
            &mut tally,
            &mut rng,
        );
    }
    assert!(tally.automaton > 10 && tally.lr > 10, "{tally:?}");
}

#[test]
fn every_engine_gives_the_same_labels() {
    let mut tally = Tally::default();
    for (sketch, mut rng) in sketches(5000..5150, Weights::None) {
        let mut source = format!("{sketch}");
        for number in (0..sketch.rules.len()).filter(|_| rng.random_bool(0.6)) {
            source = source.replacen(
                &format!("N{number} ->"),
                &format!("#[expected(\"an N{number}\")] N{number} ->"),
                1,
            );
        }
        compare(&source, &mut tally, &mut rng);
    }
    assert!(tally.automaton > 30 && tally.lr > 15, "{tally:?}");
}

/// Returns a grammar whose lexer is over the limit for its lists of outcomes ahead.
///
/// After `y`, the tokens `P` and `Q` count the `x`s, which takes a cycle of 101 * 103 states. Each
/// of those leads to 1,023 ties, since `Tn` matches if letter `n` of the last ten is a `b`.
fn grammar_with_huge_lexer() -> String {
    let mut source = String::from(
        "#![allow(unreachable)] #![skip(Space)] S -> T0 ';' | P | 'z' Q; Space -> ' '+;
         #[token] P -> 'y' ('x'{101})* 'p'; #[token] Q -> 'y' ('x'{103})* 'q';",
    );
    for n in 0..10 {
        let (before, after) = ("['a' | 'b'] ".repeat(n), "['a' | 'b'] ".repeat(9 - n));
        source += &format!("#[token] T{n} -> 'y' 'x'* {before} 'b' {after};");
    }
    source
}

#[test]
fn a_lexer_over_the_limit_for_outcomes_ahead_still_works() {
    let compiled = compile_with(&grammar_with_huge_lexer(), &[]);
    let lists = compiled.output.tables.view().outcomes_ahead;
    assert!(lists.offsets.windows(2).filter(|ends| ends[0] == ends[1]).count() > 10_000);
    assert!(lists.get(0).len() > 1_000 && lists.items.len() < 100_000);
    let grammar = compiled.into_grammar();

    let xs = |count| "x".repeat(count);
    for (text, is_accepted) in [
        ("yp".into(), true),
        (format!("y{}p", xs(202)), true),
        (format!("y{}p", xs(103)), false),
        (format!("z y{}q ", xs(103)), true),
        (format!("y{}q", xs(103)), false),
        ("yxxbaaaaaaaab ;".into(), true),
        ("yxxabbbbbbbbb;".into(), false),
        ("yxx".into(), false),
    ] {
        assert_eq!(grammar.recognize(&text), is_accepted, "{text}");
        let mut reader = grammar.recognizer();
        let takes_all = text.chars().all(|letter| reader.push(letter).is_ok());
        assert_eq!(takes_all && reader.is_accepting(), is_accepted, "{text}");
    }

    // After `P` only a space can follow. Without the list for the state after `y`, the stream
    // cannot tell that this will be no space, and refuses only when it comes to a listed state.
    let mut reader = grammar.recognizer();
    assert!("ypyxx".chars().all(|letter| reader.push(letter).is_ok()));
    assert!(!reader.is_accepting() && reader.push('b').is_err());

    // A message does not guess at the token that was begun in such a state.
    let message = grammar.check("yxx").unwrap_err().to_string();
    assert!(!message.contains("the token"), "{message}");

    let words: Vec<String> = grammar.words().take(20).collect();
    assert!(words.len() == 20 && words[0] == "yp", "{words:?}");
    assert!(words.iter().all(|word| grammar.recognize(word)), "{words:?}");
}

/// Compiles a grammar, and omits every list of outcomes ahead that the compiler could omit.
fn compile_without_outcomes_ahead(source: &str) -> Grammar<Index> {
    let mut compiled = compile_with(source, &[]);
    let lists = compiled.output.tables.view().outcomes_ahead;
    let mut only_first = vec![Vec::new(); lists.offsets.len() - 1];
    only_first[0] = Vec::from_iter(BTreeSet::from_iter(lists.items.iter().copied()));
    compiled.output.tables.outcomes_ahead = only_first.into_iter().collect();
    compiled.into_grammar()
}

#[test]
fn omitted_outcomes_ahead_change_no_verdict_and_no_word() {
    let mut late_refusals = 0;
    let mut samples = 0;
    for Case { tokens, mut rng, .. } in cases_for_generators(4000..4120) {
        let source = grammar_over(&tokens, &mut rng);
        let exact = compile(&source);
        let grammar = compile_without_outcomes_ahead(&source);
        for _ in 0..6 {
            let mut reader = grammar.recognizer();
            let mut exact_reader = exact.recognizer();
            let mut is_viable = true;
            let mut text = String::new();
            for _ in 0..8 {
                let letter = *LETTERS.choose(&mut rng).unwrap();
                let context = format!("{source} on {text:?} and {letter:?}");
                let exact_takes_it = is_viable && exact_reader.push(letter).is_ok();
                if reader.push(letter).is_err() {
                    assert!(!exact_takes_it, "{context}");
                    continue;
                }
                late_refusals += usize::from(is_viable && !exact_takes_it);
                is_viable = exact_takes_it;
                text.push(letter);
                assert_eq!(reader.is_accepting(), exact.recognize(&text), "{context}");
                assert_eq!(grammar.recognize(&text), exact.recognize(&text), "{context}");
            }
        }
        let first_words = |grammar: Grammar<Index>| grammar.words().take(10).collect::<Vec<_>>();
        assert_eq!(first_words(grammar), first_words(exact), "{source}");
        if let Ok(sampler) = grammar.sampler(1..6) {
            let word = sampler.sample(&mut rng);
            assert!(exact.recognize(&word), "{source}: {word:?}");
            samples += 1;
        }
    }
    assert!(late_refusals > 20 && samples > 20, "{late_refusals}, {samples}");
}

#[test]
fn the_number_of_modes_is_limited() {
    let errors_with = |modes: usize| {
        let mut source = String::from("#![allow(unreachable)] S -> 'x';");
        for n in 1..modes {
            source += &format!("#[token(push = m{n})] Enter{n} -> \"{n}\";");
            source += &format!("#[token(mode = m{n}, pop)] Leave{n} -> ';';");
        }
        compile_with(&source, &[]).errors
    };
    assert!(errors_with(250).is_empty());
    assert!(errors_with(251)[0].text.contains("mode limit"));
}

#[test]
fn a_nested_that_loses_at_every_depth_is_an_error() {
    for winner in ["Nested<'(', ')'>", "'(' [_]*"] {
        let source = format!("#![skip(K)] S -> T; #[token] T -> {winner}; K -> Nested<'(', ')'>;");
        let errors = compile_with(&source, &[]).errors;
        assert!(errors[0].text.contains("`K` can never win"), "{source}");
    }
}

#[test]
fn a_rule_for_starting_at_may_use_a_token_in_another_mode() {
    let errors_with = |rule: &str| {
        let source = format!(
            "#![allow(unreachable)] S -> Open Item* Close; Item -> Inner | Outer; {rule}
             #[token(push = inner)] Open -> '<'; #[token(mode = inner, pop)] Close -> '>';
             #[token(mode = inner)] Inner -> 'a'; #[token] Outer -> 'b';"
        );
        compile_with(&source, &[]).errors
    };
    assert!(errors_with("")[0].text.contains("`Outer` can never be read here"));
    assert!(errors_with("Bare -> Item+;").is_empty());
}
