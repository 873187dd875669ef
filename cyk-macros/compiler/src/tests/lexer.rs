//! Compares the lexer, on random sets of tokens, with a naive one that tries each token's
//! expression as it is written.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;

use cyk_runtime::{Child, Error, Expected, Grammar};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::engines::{Tally, compare};
use super::harness::{Index, compile, compile_with};
use super::random::{Weights, sketches};

/// The alphabet of the tests. Its characters take one, two and three bytes in UTF-8.
const LETTERS: [char; 5] = ['a', 'b', 'c', 'é', '猫'];

/// The right side of a token rule. It prints in the macro's notation.
enum Regex {
    Class {
        letters: Vec<char>,
        is_negated: bool,
    },
    /// `![..]`.
    Not(Vec<char>),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Repeat {
        item: Box<Regex>,
        min: usize,
        max: Option<usize>,
    },
    /// `x+ % separator`.
    List(Box<Regex>, char),
    /// `x - y`.
    Difference(Box<Regex>, Box<Regex>),
    Until(Box<Regex>),
}

impl Regex {
    /// Returns an expression that cannot be empty. It may hold `!x` only if `looks_ahead` is set,
    /// and never does within `x - y` or `Until<x>`.
    fn random(depth: usize, looks_ahead: bool, rng: &mut StdRng) -> Self {
        let letters = |rng: &mut StdRng| {
            let count = rng.random_range(1..=2);
            LETTERS.sample(rng, count).copied().collect()
        };
        let part = |rng: &mut StdRng| Self::random(depth - 1, looks_ahead, rng);
        let operand = |rng: &mut StdRng| Box::new(Self::random(depth - 1, false, rng));
        match if depth == 0 { 0 } else { rng.random_range(0..14) } {
            0..=1 => Self::Class { letters: letters(rng), is_negated: rng.random_bool(0.15) },
            2..=3 if looks_ahead => Self::Sequence(vec![part(rng), Self::Not(letters(rng))]),
            2..=6 => Self::Sequence(vec![part(rng), part(rng)]),
            7 => Self::Choice(vec![part(rng), part(rng)]),
            8..=10 => {
                let bounds = [(0, None), (1, None), (0, Some(1)), (2, Some(3))];
                let (min, max) = *bounds.choose(rng).unwrap();
                let repeated = Self::Repeat { item: Box::new(part(rng)), min, max };
                Self::Sequence(vec![repeated, Self::random(0, false, rng)])
            }
            11 => Self::List(Box::new(part(rng)), *LETTERS.choose(rng).unwrap()),
            12 => Self::Difference(operand(rng), operand(rng)),
            _ => Self::Until(operand(rng)),
        }
    }

    /// Returns the positions where a match from any of the starts can end.
    fn ends(&self, text: &[char], starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        let each_start = starts.iter().copied();
        let ends_from = |regex: &Self, start| regex.ends(text, &BTreeSet::from([start]));
        match self {
            Self::Class { letters, is_negated } => each_start
                .filter(|&at| text.get(at).is_some_and(|c| letters.contains(c) != *is_negated))
                .map(|at| at + 1)
                .collect(),
            Self::Not(letters) => {
                each_start.filter(|&at| text.get(at).is_none_or(|c| !letters.contains(c))).collect()
            }
            Self::Sequence(parts) => parts.iter().fold(starts.clone(), |at, x| x.ends(text, &at)),
            Self::Choice(parts) => parts.iter().flat_map(|x| x.ends(text, starts)).collect(),
            Self::Repeat { item, min, max } => {
                let mut rounds = (0..*min).fold(starts.clone(), |at, _| item.ends(text, &at));
                let mut all = rounds.clone();
                for _ in *min..max.unwrap_or(usize::MAX) {
                    rounds = &item.ends(text, &rounds) - &all;
                    if rounds.is_empty() {
                        break;
                    }
                    all.extend(&rounds);
                }
                all
            }
            Self::List(item, separator) => {
                let mut all = BTreeSet::new();
                let mut last = item.ends(text, starts);
                while !last.is_empty() {
                    all.extend(&last);
                    let separator = Self::Class { letters: vec![*separator], is_negated: false };
                    let after = separator.ends(text, &last);
                    last = &item.ends(text, &after) - &all;
                }
                all
            }
            Self::Difference(kept, removed) => each_start
                .flat_map(|start| &ends_from(kept, start) - &ends_from(removed, start))
                .collect(),
            Self::Until(end) => each_start
                .filter_map(|start| end.ends(text, &(start..=text.len()).collect()).pop_first())
                .collect(),
        }
    }
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let class = |letters: &[char]| join(letters.iter().map(|c| format!("{c:?}")), " | ");
        match self {
            Self::Class { letters, is_negated: false } => write!(f, "[{}]", class(letters)),
            Self::Class { letters, is_negated: true } => write!(f, "[^{}]", class(letters)),
            Self::Not(letters) => write!(f, "![{}]", class(letters)),
            Self::Sequence(parts) => write!(f, "({})", join(parts, " ")),
            Self::Choice(parts) => write!(f, "({})", join(parts, " | ")),
            Self::Repeat { item, min, max: None } => write!(f, "({item}{{{min},}})"),
            Self::Repeat { item, min, max: Some(max) } => write!(f, "({item}{{{min},{max}}})"),
            Self::List(item, separator) => write!(f, "({item}+ % {separator:?})"),
            Self::Difference(kept, removed) => write!(f, "({kept} - {removed})"),
            Self::Until(end) => write!(f, "Until<{end}>"),
        }
    }
}

fn join(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// All that a lexer looks for. The rules are named `T0`, `T1` and so on, and the skips `K0`, `K1`.
struct Tokens {
    literals: Vec<String>,
    rules: Vec<Regex>,
    skips: Vec<Regex>,
}

/// A token that the naive lexer has read.
struct Token {
    bytes: Range<usize>,
    /// The token rules that tie for it. A literal has none.
    rules: Vec<usize>,
}

impl Tokens {
    fn random(rng: &mut StdRng) -> Self {
        let mut literals: Vec<String> =
            (0..rng.random_range(0..3)).map(|_| random_text(1..4, rng)).collect();
        literals.dedup();
        let rules = (0..rng.random_range(1..4)).map(|_| Regex::random(3, true, rng)).collect();
        let skips = (0..rng.random_range(0..3)).map(|_| Regex::random(2, true, rng)).collect();
        Self { literals, rules, skips }
    }

    /// Returns each kind of token, as a plain rule names it.
    fn names(&self) -> Vec<String> {
        let rules = (0..self.rules.len()).map(|number| format!("T{number}"));
        rules.chain(self.literals.iter().map(|literal| format!("{literal:?}"))).collect()
    }

    /// Returns a grammar with the rule `S -> start`, these tokens, and then the rules in `others`.
    /// The token rules are its nonterminals from 1 on.
    fn source(&self, start: &str, others: &str) -> String {
        let skips = join((0..self.skips.len()).map(|number| format!("K{number}")), ", ");
        let mut source = if skips.is_empty() { skips } else { format!("#![skip({skips})] ") };
        source += &format!("S -> {start};");
        for (number, rule) in self.rules.iter().enumerate() {
            source += &format!(" #[token] T{number} -> {rule};");
        }
        for (number, skip) in self.skips.iter().enumerate() {
            source += &format!(" K{number} -> {skip};");
        }
        source + others
    }

    /// This is the naive lexer. It returns the tokens, or the offset at which nothing matches.
    fn cut(&self, text: &str) -> Result<Vec<Token>, usize> {
        let characters: Vec<char> = text.chars().collect();
        let offset = |at: usize| characters[..at].iter().map(|c| c.len_utf8()).sum::<usize>();
        let mut tokens = Vec::new();
        let mut start = 0;
        while start < characters.len() {
            let longest =
                |regex: &Regex| regex.ends(&characters, &BTreeSet::from([start])).pop_last();
            let fitting = self.literals.iter().filter(|l| text[offset(start)..].starts_with(*l));
            let literal = fitting.map(|literal| start + literal.chars().count()).max();
            let rules: Vec<_> = self.rules.iter().map(longest).collect();
            let all = self.skips.iter().map(longest).chain(rules.iter().copied()).chain([literal]);
            let end = all.flatten().max().ok_or(offset(start))?;
            let winners = (0..rules.len()).filter(|&rule| rules[rule] == Some(end));
            let winners: Vec<usize> = winners.filter(|_| literal != Some(end)).collect();
            if literal == Some(end) || !winners.is_empty() {
                tokens.push(Token { bytes: offset(start)..offset(end), rules: winners });
            }
            start = end;
        }
        Ok(tokens)
    }
}

/// Returns a text with a number of pieces in this range. A piece is mostly one letter. If there may
/// be more than three, some are long runs, so that the lexer reads far before it falls back.
fn random_text(pieces: Range<usize>, rng: &mut StdRng) -> String {
    let has_runs = pieces.end > 4;
    let piece = |rng: &mut StdRng| {
        let letters: String = LETTERS.sample(rng, if has_runs { 2 } else { 1 }).collect();
        match rng.random_range(0..20) {
            0 if has_runs => letters.repeat(20),
            1 if has_runs => letters.chars().take(1).collect::<String>().repeat(40),
            _ => letters.chars().take(1).collect(),
        }
    };
    (0..rng.random_range(pieces)).map(|_| piece(rng)).collect()
}

/// A random set of tokens, with a grammar that accepts any sequence of them.
struct Case {
    tokens: Tokens,
    source: String,
    grammar: Grammar<Index>,
    rng: StdRng,
}

/// Returns a case for each seed whose tokens compile without an error.
fn cases(seeds: Range<u64>) -> impl Iterator<Item = Case> {
    seeds.filter_map(|seed| {
        let mut rng = StdRng::seed_from_u64(seed);
        let tokens = Tokens::random(&mut rng);
        let source = tokens.source(&format!("({})*", tokens.names().join(" | ")), "");
        let compiled = compile_with(&source, &[]);
        let is_valid = compiled.errors.is_empty();
        for error in &compiled.errors {
            let mistakes_by_chance =
                ["can never win", "removes", "matches nothing", "can never match"];
            assert!(
                mistakes_by_chance.iter().any(|text| error.text.contains(text)),
                "{source}: {}",
                error.text
            );
        }
        is_valid.then(|| Case { tokens, source, grammar: compiled.into_grammar(), rng })
    })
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
            let text = random_text(0..8, &mut rng);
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
        let grammar = compile(&source);
        let printed = grammar.cnf().to_string();
        let copy = compile(&printed);
        for _ in 0..60 {
            let text = random_text(0..5, &mut rng);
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
    for Case { tokens, mut rng, .. } in cases(3000..3100) {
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
    only_first[0] = lists.get(0).to_vec();
    compiled.output.tables.outcomes_ahead = only_first.into_iter().collect();
    compiled.into_grammar()
}

#[test]
fn omitted_outcomes_ahead_change_no_verdict_and_no_word() {
    let mut late_refusals = 0;
    let mut samples = 0;
    for Case { tokens, mut rng, .. } in cases(4000..4120) {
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
