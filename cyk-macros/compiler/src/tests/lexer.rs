//! The lexer cuts text as a naive one does, which tries each token's expression as written.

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

const LETTERS: [char; 5] = ['a', 'b', 'c', 'é', '猫'];

enum Regex {
    Class(Vec<char>, bool),
    Not(Vec<char>),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Repeat(Box<Regex>, usize, Option<usize>),
    List(Box<Regex>, char),
    Difference(Box<Regex>, Box<Regex>),
    Until(Box<Regex>),
}

impl Regex {
    fn random(depth: usize, looks_ahead: bool, rng: &mut StdRng) -> Self {
        let letters = |rng: &mut StdRng| {
            let count = rng.random_range(1..=2);
            LETTERS.sample(rng, count).copied().collect()
        };
        let part = |rng: &mut StdRng| Self::random(depth - 1, looks_ahead, rng);
        let operand = |rng: &mut StdRng| Box::new(Self::random(depth - 1, false, rng));
        match if depth == 0 { 0 } else { rng.random_range(0..14) } {
            0..=1 => Self::Class(letters(rng), rng.random_bool(0.15)),
            2..=3 if looks_ahead => Self::Sequence(vec![part(rng), Self::Not(letters(rng))]),
            2..=6 => Self::Sequence(vec![part(rng), part(rng)]),
            7 => Self::Choice(vec![part(rng), part(rng)]),
            8..=10 => {
                let bounds = [(0, None), (1, None), (0, Some(1)), (2, Some(3))];
                let (min, max) = *bounds.choose(rng).unwrap();
                let repeated = Self::Repeat(Box::new(part(rng)), min, max);
                Self::Sequence(vec![repeated, Self::random(0, false, rng)])
            }
            11 => Self::List(Box::new(part(rng)), *LETTERS.choose(rng).unwrap()),
            12 => Self::Difference(operand(rng), operand(rng)),
            _ => Self::Until(operand(rng)),
        }
    }

    /// Where a match from any of the starts can end.
    fn ends(&self, text: &[char], starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        let each = starts.iter().copied();
        let from = |regex: &Self, start| regex.ends(text, &BTreeSet::from([start]));
        match self {
            Self::Class(letters, is_negated) => each
                .filter(|&at| text.get(at).is_some_and(|c| letters.contains(c) != *is_negated))
                .map(|at| at + 1)
                .collect(),
            Self::Not(letters) => {
                each.filter(|&at| text.get(at).is_none_or(|c| !letters.contains(c))).collect()
            }
            Self::Sequence(parts) => parts.iter().fold(starts.clone(), |at, x| x.ends(text, &at)),
            Self::Choice(parts) => parts.iter().flat_map(|x| x.ends(text, starts)).collect(),
            Self::Repeat(item, min, max) => {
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
                let (mut all, mut last) = (BTreeSet::new(), item.ends(text, starts));
                while !last.is_empty() {
                    all.extend(&last);
                    let after = Self::Class(vec![*separator], false).ends(text, &last);
                    last = &item.ends(text, &after) - &all;
                }
                all
            }
            Self::Difference(kept, removed) => {
                each.flat_map(|start| &from(kept, start) - &from(removed, start)).collect()
            }
            Self::Until(end) => each
                .filter_map(|start| end.ends(text, &(start..=text.len()).collect()).pop_first())
                .collect(),
        }
    }
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let class = |letters: &[char]| join(letters.iter().map(|c| format!("{c:?}")), " | ");
        match self {
            Self::Class(letters, false) => write!(f, "[{}]", class(letters)),
            Self::Class(letters, true) => write!(f, "[^{}]", class(letters)),
            Self::Not(letters) => write!(f, "![{}]", class(letters)),
            Self::Sequence(parts) => write!(f, "({})", join(parts, " ")),
            Self::Choice(parts) => write!(f, "({})", join(parts, " | ")),
            Self::Repeat(item, min, None) => write!(f, "({item}{{{min},}})"),
            Self::Repeat(item, min, Some(max)) => write!(f, "({item}{{{min},{max}}})"),
            Self::List(item, separator) => write!(f, "({item}+ % {separator:?})"),
            Self::Difference(kept, removed) => write!(f, "({kept} - {removed})"),
            Self::Until(end) => write!(f, "Until<{end}>"),
        }
    }
}

fn join(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

struct Tokens {
    literals: Vec<String>,
    rules: Vec<Regex>,
    skips: Vec<Regex>,
}

/// A token's bytes, and the rules that it is offered as. A literal has none.
type Token = (Range<usize>, Vec<usize>);

impl Tokens {
    fn random(rng: &mut StdRng) -> Self {
        let mut literals: Vec<String> =
            (0..rng.random_range(0..3)).map(|_| text(1..4, rng)).collect();
        literals.dedup();
        let rules = (0..rng.random_range(1..4)).map(|_| Regex::random(3, true, rng)).collect();
        let skips = (0..rng.random_range(0..3)).map(|_| Regex::random(2, true, rng)).collect();
        Self { literals, rules, skips }
    }

    /// Each kind of token, as a plain rule names it.
    fn names(&self) -> Vec<String> {
        let rules = (0..self.rules.len()).map(|number| format!("T{number}"));
        rules.chain(self.literals.iter().map(|literal| format!("{literal:?}"))).collect()
    }

    /// The token rules are the nonterminals from 1 on.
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

    /// The tokens, or the offset of the text that is none.
    fn cut(&self, text: &str) -> Result<Vec<Token>, usize> {
        let characters: Vec<char> = text.chars().collect();
        let offset = |at: usize| characters[..at].iter().map(|c| c.len_utf8()).sum::<usize>();
        let (mut tokens, mut start) = (Vec::new(), 0);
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
                tokens.push((offset(start)..offset(end), winners));
            }
            start = end;
        }
        Ok(tokens)
    }
}

/// It has long runs of one letter, so that attempts go far before they fail.
fn text(pieces: Range<usize>, rng: &mut StdRng) -> String {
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

/// The random sets of tokens that have no mistake, each with a grammar for any sequence of them.
fn sound_tokens(
    seeds: Range<u64>,
) -> impl Iterator<Item = (Tokens, String, Grammar<Index>, StdRng)> {
    seeds.filter_map(|seed| {
        let mut rng = StdRng::seed_from_u64(seed);
        let tokens = Tokens::random(&mut rng);
        let source = tokens.source(&format!("({})*", tokens.names().join(" | ")), "");
        let compiled = compile_with(&source, &[]);
        let is_sound = compiled.errors.is_empty();
        for error in &compiled.errors {
            let chance = ["can never win", "removes", "matches nothing", "can never match"];
            assert!(
                chance.iter().any(|text| error.text.contains(text)),
                "{source}: {}",
                error.text
            );
        }
        is_sound.then(|| (tokens, source, compiled.into_grammar(), rng))
    })
}

fn offset_of<T>(result: Result<T, Error>) -> Result<T, usize> {
    result.map_err(|error| match error {
        Error::Rejected(rejection) => rejection.offset(),
        other => panic!("{other}"),
    })
}

#[test]
fn the_longest_match_wins_and_ties_are_all_offered() {
    let (mut accepted, mut tied) = (0, 0);
    for (tokens, source, grammar, mut rng) in sound_tokens(0..500) {
        for _ in 0..25 {
            let text = text(0..8, &mut rng);
            let (right, context) = (tokens.cut(&text), format!("{source} on {text:?}"));
            let characters: Vec<char> = text.chars().collect();
            assert_eq!(grammar.recognize(&characters), right.is_ok(), "{context}");
            let read = offset_of(grammar.parse(&text)).map(|tree| {
                let first_rule = |child: Child<'_, Index>| match &child {
                    Child::Node(node) => (child.span(), Some(node.nonterminal().0 - 1)),
                    Child::Terminal(..) => (child.span(), None),
                };
                tree.root().children_with_terminals().map(first_rule).collect::<Vec<_>>()
            });
            let first_rule = |token: &Token| (token.0.clone(), token.1.first().copied());
            assert_eq!(
                read,
                right.clone().map(|all| all.iter().map(first_rule).collect()),
                "{context}"
            );
            let Some(right) = right.ok().filter(|tokens| tokens.len() < 30) else { continue };
            let trees: u64 = right.iter().map(|token| token.1.len().max(1) as u64).product();
            assert_eq!(
                grammar.forest(&text).unwrap().count(),
                cyk_runtime::Count::Finite(trees.into()),
                "{context}"
            );
            accepted += usize::from(!right.is_empty());
            tied += usize::from(trees > 1);
        }
    }
    assert!(accepted > 500 && tied > 20, "{accepted} accepted, {tied} with ties");
}

/// Rules over the tokens, with recursion, empty nodes and `!x`.
fn layered(tokens: &Tokens, rng: &mut StdRng) -> String {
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
    for (tokens, _, _, mut rng) in sound_tokens(1000..1250) {
        let source = layered(&tokens, &mut rng);
        let grammar = compile(&source);
        for _ in 0..6 {
            let (mut reader, mut text) = (grammar.recognizer(), String::new());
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
                            let longer = format!("{text}{letter}{}", self::text(0..4, &mut rng));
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
    for (tokens, _, _, mut rng) in sound_tokens(2000..2250) {
        let source = layered(&tokens, &mut rng);
        let grammar = compile(&source);
        let printed = grammar.cnf().to_string();
        let copy = compile(&printed);
        for _ in 0..60 {
            let text = text(0..5, &mut rng);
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
                let is_tight =
                    cut.iter().any(|t| t.0.start == start) && cut.iter().any(|t| t.0.end == end);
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
    for (tokens, _, _, mut rng) in sound_tokens(3000..3100) {
        compare(
            &format!("#![allow(ambiguous)] {}", layered(&tokens, &mut rng)),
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
