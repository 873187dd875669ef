//! Verdicts, cells, error positions and expectations agree with the reference.

use cyk_runtime::{Error, Expected, Grammar};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use super::harness::{Index, compile};
use super::random::{LETTERS, Part, Sketch, Weights, all_words, mutated, sketches};
use super::reference::Reference;

fn letters<'a>(expected: impl Iterator<Item = &'a Expected>) -> String {
    let each = |item: &Expected| match item {
        Expected::Chars(range) => range.clone().collect(),
        Expected::End => String::from("$"),
        other => panic!("{other}"),
    };
    expected.map(each).collect()
}

/// The letters that can follow a prefix, and `$` if the end can.
fn continuations(sketch: &Sketch, prefix: &str) -> String {
    let letters = LETTERS
        .into_iter()
        .filter(|letter| Reference::is_viable(sketch, &format!("{prefix}{letter}")));
    letters.chain(Reference::new(sketch, prefix).accepts().then_some('$')).collect()
}

pub(super) fn assert_verdict(
    sketch: &Sketch,
    grammar: Grammar<Index>,
    word: &str,
    reference: &Reference<'_>,
) {
    assert_eq!(grammar.recognize(word), reference.accepts(), "{sketch} on {word:?}");
    assert_eq!(grammar.parse(word).err(), grammar.check(word).err(), "{sketch} on {word:?}");
    match grammar.check(word) {
        Ok(()) => assert!(reference.accepts(), "{sketch} on {word:?}"),
        Err(Error::Rejected(rejection)) => {
            let (prefix, rest) = word.split_at(rejection.offset());
            let expected = continuations(sketch, prefix);
            assert_eq!(letters(rejection.expected()), expected, "{sketch} on {word:?}");
            assert!(prefix.is_empty() || !expected.is_empty(), "{sketch} on {word:?}");
            assert!(!expected.contains(rest.chars().next().unwrap_or('$')), "{sketch} on {word:?}");
        }
        Err(other) => panic!("{other}"),
    }
}

fn assert_cells(sketch: &Sketch, grammar: Grammar<Index>, word: &str, reference: &Reference<'_>) {
    let chart = grammar.chart(word).unwrap();
    assert_eq!(chart.accepted(), reference.accepts());
    for (start, end) in (0..=word.len()).flat_map(|end| (0..=end).map(move |start| (start, end))) {
        let expected =
            (0..sketch.rules.len()).filter(|&symbol| reference.derives(symbol, start, end));
        assert!(
            chart.cell(start..end).eq(expected.map(Index)),
            "{sketch} on {word:?} at {start}..{end}"
        );
    }
}

#[test]
fn short_words_agree() {
    let words = all_words(3);
    for (sketch, mut rng) in sketches(0..1000, Weights::None) {
        let grammar = compile(&sketch.to_string());
        let samples = grammar
            .sampler(4..=12)
            .map(|s| [(); 3].map(|()| s.sample(&mut rng)).to_vec())
            .unwrap_or_default();
        let misses: Vec<String> = samples.iter().map(|word| mutated(word, &mut rng)).collect();
        for word in words.iter().chain(&samples).chain(&misses) {
            let reference = Reference::new(&sketch, word);
            assert_verdict(&sketch, grammar, word, &reference);
            assert_cells(&sketch, grammar, word, &reference);
        }
    }
}

/// These cross several blocks of 64, and are long enough for shared columns and kept unions.
#[test]
fn long_words_agree() {
    let mut tried = 0;
    for (sketch, mut rng) in sketches(3000..3100, Weights::None) {
        let grammar = compile(&sketch.to_string());
        let Ok(sampler) = grammar.sampler(130..=200) else { continue };
        let sample = sampler.sample(&mut rng);
        let repetitive = sample[..rng.random_range(1..=4)].repeat(200)[..140].to_owned();
        for word in [mutated(&sample, &mut rng), repetitive, sample] {
            let reference = Reference::new(&sketch, &word);
            assert_verdict(&sketch, grammar, &word, &reference);
            assert_cells(&sketch, grammar, &word, &reference);
            tried += 1;
        }
    }
    assert!(tried > 100, "{tried}");
}

#[test]
fn any_nonterminal_can_be_the_start() {
    let words = all_words(3);
    for (sketch, _) in sketches(4000..4200, Weights::None) {
        let grammar = compile(&sketch.to_string());
        for start in grammar.nonterminals() {
            let sketch = Sketch { starts: vec![start.0], ..sketch.clone() };
            for word in &words {
                assert_verdict(
                    &sketch,
                    grammar.starting_at(start),
                    word,
                    &Reference::new(&sketch, word),
                );
            }
        }
    }
}

#[test]
fn the_reader_knows_what_can_come_next() {
    for (sketch, mut rng) in sketches(5000..5500, Weights::None) {
        let (mut reader, mut prefix) = (compile(&sketch.to_string()).recognizer(), String::new());
        for _ in 0..20 {
            let expected = continuations(&sketch, &prefix);
            let end = if reader.is_accepting() { "$" } else { "" };
            assert_eq!(
                letters(reader.expected().collect::<Vec<_>>().iter()) + end,
                expected,
                "{sketch} after {prefix:?}"
            );
            let letter = LETTERS[rng.random_range(0..3)];
            assert_eq!(
                reader.push(letter).is_ok(),
                expected.contains(letter),
                "{sketch} after {prefix:?}"
            );
            prefix.extend(expected.contains(letter).then_some(letter));
        }
    }
}

#[test]
fn reasons_are_every_rule_and_split() {
    fn divisions(
        reference: &Reference<'_>,
        parts: &[Part],
        start: usize,
        end: usize,
    ) -> Vec<Vec<usize>> {
        let Some((first, rest)) = parts.split_first() else {
            return vec![Vec::new(); usize::from(start == end)];
        };
        let splits = reference.splits(first, rest, start, end).into_iter();
        let with = |split| {
            divisions(reference, rest, split, end)
                .into_iter()
                .map(move |later| [vec![split], later].concat())
        };
        splits.flat_map(with).collect()
    }

    for (sketch, mut rng) in sketches(6000..7000, Weights::None) {
        let grammar = compile(&sketch.to_string());
        let Ok(sampler) = grammar.sampler(..8) else { continue };
        let word = sampler.sample(&mut rng);
        let (reference, start) =
            (Reference::new(&sketch, &word), rng.random_range(0..=word.len() / 3));
        let mut expected = Vec::new();
        for (symbol, alternatives) in sketch.rules.iter().enumerate() {
            for (number, alternative) in alternatives.iter().enumerate() {
                for mut splits in divisions(&reference, &alternative.parts, start, word.len()) {
                    splits.pop();
                    expected.push((Index(symbol), number, splits));
                }
            }
        }
        let chart = grammar.chart(&word).unwrap();
        let mut found: Vec<_> = chart
            .reasons(start..)
            .map(|r| (r.nonterminal(), r.alternative(), r.splits().to_vec()))
            .collect();
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "{sketch} on {word:?} from {start}");
    }
}

/// Random nesting makes far more distinct columns than the caches of shared columns hold.
#[test]
fn caches_that_fill_change_no_answer() {
    let grammar = compile("S -> ('(' S ')' | '[' S ']' | '{' S '}' | ' ')*;");
    let mut rng = StdRng::seed_from_u64(1);
    for _ in 0..6 {
        let (mut text, mut open) = (Vec::new(), Vec::new());
        while text.len() < 200_000 || !open.is_empty() {
            match rng.random_range(0..7) {
                6 => text.push(b' '),
                kind @ 0..3 if text.len() < 200_000 => {
                    text.push(b"([{"[kind]);
                    open.push(b")]}"[kind]);
                }
                _ => text.extend(open.pop()),
            }
        }
        assert!(grammar.recognize(str::from_utf8(&text).unwrap()));
        let place =
            (rng.random_range(100_000..190_000)..).find(|&place| text[place] == b')').unwrap();
        text[place] = b']';
        let Err(Error::Rejected(rejection)) = grammar.check(str::from_utf8(&text).unwrap()) else {
            panic!()
        };
        assert_eq!(rejection.offset(), place);
    }
}

/// Words of a random grammar between random brackets: no column comes twice, but shapes do.
#[test]
fn words_in_varied_surroundings_agree() {
    for (sketch, mut rng) in sketches(7000..7120, Weights::None) {
        let Ok(sampler) = compile(&sketch.to_string()).sampler(..9) else { continue };
        let grammar = compile(&format!("{sketch} Top -> (N0 '.' | '(' Top ')' | '[' Top ']')*;"));
        let grammar = grammar.starting_at(Index(sketch.rules.len()));
        let only_first = Sketch { starts: vec![0], ..sketch.clone() };
        let words = (0..40).map(|_| sampler.sample(&mut rng));
        let words: Vec<String> =
            words.flat_map(|word| [mutated(&word, &mut StdRng::seed_from_u64(1)), word]).collect();
        let (good, bad): (Vec<_>, Vec<_>) =
            words.iter().partition(|word| Reference::new(&only_first, word).accepts());

        let (mut text, mut open) = (String::new(), String::new());
        while text.len() < 6000 && !good.is_empty() {
            let kind = rng.random_range(0..2);
            text.push(['(', '['][kind]);
            open.push([')', ']'][kind]);
            text = text + good[rng.random_range(0..good.len())] + ".";
            text.extend(rng.random_bool(0.5).then(|| open.pop()).flatten());
        }
        let closing: String = open.chars().rev().collect();
        assert_eq!(grammar.check(format!("{text}{closing}")), Ok(()), "{sketch}");
        for word in bad.iter().take(3) {
            let Err(Error::Rejected(rejection)) = grammar.check(format!("{text}{word}.{closing}"))
            else {
                panic!("{sketch} on {word:?}")
            };
            let viable = (1..=word.len())
                .take_while(|&end| Reference::is_viable(&only_first, &word[..end]))
                .count();
            assert_eq!(rejection.offset(), text.len() + viable, "{sketch} on {word:?}");
        }
    }
}

/// Each `a` begins 2,000 rules, which is more than the allowance for one symbol covers.
#[test]
fn a_large_grammar_does_not_run_out_of_steps_on_linear_work() {
    let words: Vec<String> = ('\u{100}'..).take(2000).map(|last| format!("'a' {last:?}")).collect();
    let mut reader =
        compile(&format!("Text -> Word*; Word -> {};", words.join(" | "))).recognizer();
    assert!("a\u{100}".repeat(25_000).chars().all(|letter| reader.push(letter).is_ok()));
}

/// With more than 64 classes, several share a bit of the lookahead.
#[test]
fn shared_lookahead_bits_change_no_answer() {
    let letters: Vec<char> = ('\u{100}'..).take(200).collect();
    let pairs: Vec<String> =
        letters.iter().map(|letter| format!("{letter:?} S {letter:?}")).collect();
    let grammar = compile(&format!("S -> '.' | {};", pairs.join(" | ")));
    let half: String = letters.iter().collect();
    let mirrored: Vec<char> = letters.iter().rev().copied().collect();
    assert!(grammar.recognize(format!("{half}.{}", String::from_iter(&mirrored))));
    for (place, shift) in (0..72).flat_map(|place| [(place, 64), (place, 128)]) {
        let mut wrong = mirrored.clone();
        wrong[place] = mirrored[place + shift];
        let Err(Error::Rejected(rejection)) =
            grammar.check(format!("{half}.{}", String::from_iter(wrong)))
        else {
            panic!()
        };
        assert_eq!(rejection.line_column(), Some((1, 202 + place)));
        assert!(rejection.expected().eq([&Expected::Chars(mirrored[place]..=mirrored[place])]));
    }
}
