//! Checks CYK's verdicts, chart cells, error positions and expected symbols, mostly against the
//! reference parser on seeded random grammars.

use cyk_runtime::{Error, Expected, Grammar};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use super::harness::{Index, compile, effort};
use super::random::{LETTERS, Part, Sketch, Weights, all_words, mutated, sketches};
use super::reference::Reference;

/// Writes what is expected as a string of letters, with `$` for the end of the input.
fn letters<'a>(expected: impl Iterator<Item = &'a Expected>) -> String {
    let mut letters = String::new();
    for item in expected {
        match item {
            Expected::Chars(range) => letters.extend(range.clone()),
            Expected::End => letters.push('$'),
            other => panic!("{other}"),
        }
    }
    letters
}

/// Returns the letters that can follow `prefix` according to the reference, and then `$` if the
/// input can end there.
fn continuations(sketch: &Sketch, prefix: &str) -> String {
    let mut letters = String::new();
    for letter in LETTERS {
        if Reference::is_viable(sketch, &format!("{prefix}{letter}")) {
            letters.push(letter);
        }
    }
    if Reference::new(sketch, prefix).accepts() {
        letters.push('$');
    }
    letters
}

/// Asserts that the grammar accepts `word` exactly if the reference does. A rejection must be at
/// the first symbol that cannot follow, and must list exactly what could.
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

/// Asserts that each cell of the chart holds exactly the nonterminals that derive its part of
/// `word`.
fn assert_cells(sketch: &Sketch, grammar: Grammar<Index>, word: &str, reference: &Reference<'_>) {
    let chart = grammar.chart(word).unwrap();
    assert_eq!(chart.accepted(), reference.accepts());
    for end in 0..=word.len() {
        for start in 0..=end {
            let expected =
                (0..sketch.rules.len()).filter(|&symbol| reference.derives(symbol, start, end));
            assert!(
                chart.cell(start..end).eq(expected.map(Index)),
                "{sketch} on {word:?} at {start}..{end}"
            );
        }
    }
}

#[test]
fn short_words_agree() {
    let words = all_words(3);
    for (sketch, mut rng) in sketches(0..effort(1000, 3000), Weights::None) {
        let grammar = compile(&sketch.to_string());
        let mut samples = Vec::new();
        if let Ok(sampler) = grammar.sampler(4..=12) {
            for _ in 0..3 {
                samples.push(sampler.sample(&mut rng));
            }
        }
        let mutations: Vec<String> = samples.iter().map(|word| mutated(word, &mut rng)).collect();
        for word in words.iter().chain(&samples).chain(&mutations) {
            let reference = Reference::new(&sketch, word);
            assert_verdict(&sketch, grammar, word, &reference);
            assert_cells(&sketch, grammar, word, &reference);
        }
    }
}

/// The words cross several blocks of 64 positions, and are long enough for the engine to share
/// equal columns and to keep unions of them (see the runtime's `recognize/cyk/`).
#[test]
fn long_words_agree() {
    let mut tried = 0;
    for (sketch, mut rng) in sketches(3000..effort(3100, 3300), Weights::None) {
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
    assert!(tried > effort(100, 300), "{tried}");
}

#[test]
fn any_nonterminal_can_be_the_start() {
    let words = all_words(3);
    for (sketch, _) in sketches(4000..effort(4200, 4500), Weights::None) {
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
fn the_recognizer_knows_what_can_come_next() {
    for (sketch, mut rng) in sketches(5000..effort(5500, 6000), Weights::None) {
        let mut recognizer = compile(&sketch.to_string()).recognizer();
        let mut prefix = String::new();
        for _ in 0..20 {
            let expected = continuations(&sketch, &prefix);
            let end = if recognizer.is_accepting() { "$" } else { "" };
            assert_eq!(
                letters(recognizer.expected().collect::<Vec<_>>().iter()) + end,
                expected,
                "{sketch} after {prefix:?}"
            );
            let letter = LETTERS[rng.random_range(0..3)];
            assert_eq!(
                recognizer.push(letter).is_ok(),
                expected.contains(letter),
                "{sketch} after {prefix:?}"
            );
            if expected.contains(letter) {
                prefix.push(letter);
            }
        }
    }
}

#[test]
fn reasons_are_every_rule_and_split() {
    /// Returns every way in which `parts` derive `start..end`, as the end of each part.
    fn divisions(
        reference: &Reference<'_>,
        parts: &[Part],
        start: usize,
        end: usize,
    ) -> Vec<Vec<usize>> {
        let Some((first, rest)) = parts.split_first() else {
            return vec![Vec::new(); usize::from(start == end)];
        };
        let mut all = Vec::new();
        for split in reference.splits(first, rest, start, end) {
            for later in divisions(reference, rest, split, end) {
                all.push([vec![split], later].concat());
            }
        }
        all
    }

    for (sketch, mut rng) in sketches(6000..7000, Weights::None) {
        let grammar = compile(&sketch.to_string());
        let Ok(sampler) = grammar.sampler(..8) else { continue };
        let word = sampler.sample(&mut rng);
        let reference = Reference::new(&sketch, &word);
        let start = rng.random_range(0..=word.len() / 3);
        let mut expected = Vec::new();
        for (symbol, alternatives) in sketch.rules.iter().enumerate() {
            for (number, alternative) in alternatives.iter().enumerate() {
                for mut splits in divisions(&reference, &alternative.parts, start, word.len()) {
                    // The end of the last part is not a split.
                    splits.pop();
                    expected.push((Index(symbol), number, splits));
                }
            }
        }
        let chart = grammar.chart(&word).unwrap();
        let mut found: Vec<_> = chart
            .reasons(start..)
            .map(|reason| (reason.nonterminal(), reason.alternative(), reason.splits().to_vec()))
            .collect();
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "{sketch} on {word:?} from {start}");
    }
}

/// Random nesting makes far more distinct columns than fit in the caches by which the engine shares
/// equal columns.
#[test]
fn caches_that_fill_change_no_answer() {
    let grammar = compile("S -> ('(' S ')' | '[' S ']' | '{' S '}' | ' ')*;");
    let mut rng = StdRng::seed_from_u64(1);
    for _ in 0..6 {
        let mut text = Vec::new();
        // The closing brackets that are still owed, innermost last.
        let mut open = Vec::new();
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

/// Puts the words of a random grammar between random brackets. The engine then meets the same rules
/// again and again, but in columns that differ in their surroundings.
#[test]
fn words_in_varied_surroundings_agree() {
    for (sketch, mut rng) in sketches(7000..effort(7120, 7400), Weights::None) {
        let Ok(sampler) = compile(&sketch.to_string()).sampler(..9) else { continue };
        let grammar = compile(&format!("{sketch} Top -> (N0 '.' | '(' Top ')' | '[' Top ']')*;"));
        let grammar = grammar.starting_at(Index(sketch.rules.len()));
        let only_first = Sketch { starts: vec![0], ..sketch.clone() };
        let mut words = Vec::new();
        for _ in 0..40 {
            let word = sampler.sample(&mut rng);
            words.push(mutated(&word, &mut StdRng::seed_from_u64(1)));
            words.push(word);
        }
        let (good, bad): (Vec<_>, Vec<_>) =
            words.iter().partition(|word| Reference::new(&only_first, word).accepts());

        let mut text = String::new();
        let mut open = String::new();
        while text.len() < 6000 && !good.is_empty() {
            let kind = rng.random_range(0..2);
            text.push(['(', '['][kind]);
            open.push([')', ']'][kind]);
            text = text + good[rng.random_range(0..good.len())] + ".";
            if rng.random_bool(0.5)
                && let Some(bracket) = open.pop()
            {
                text.push(bracket);
            }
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

/// Each `a` begins 2,000 rules. That takes more steps than the budget normally gives back for
/// reading one symbol, although the work is linear in the input.
#[test]
fn a_large_grammar_does_not_run_out_of_steps_on_linear_work() {
    let words: Vec<String> = ('\u{100}'..).take(2000).map(|last| format!("'a' {last:?}")).collect();
    let mut recognizer =
        compile(&format!("Text -> Word*; Word -> {};", words.join(" | "))).recognizer();
    assert!("a\u{100}".repeat(25_000).chars().all(|letter| recognizer.push(letter).is_ok()));
}

/// A set of lookahead symbols has 64 bits, so with more than 64 classes of input symbols, several
/// classes share a bit. Each letter is swapped here for one that is 64 or 128 letters away.
#[test]
fn shared_lookahead_bits_change_no_answer() {
    let letters: Vec<char> = ('\u{100}'..).take(200).collect();
    let alternatives: Vec<String> =
        letters.iter().map(|letter| format!("{letter:?} S {letter:?}")).collect();
    let grammar = compile(&format!("S -> '.' | {};", alternatives.join(" | ")));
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
