//! Divides the input symbols into classes that no terminal tells apart.

use std::collections::{BTreeSet, HashMap};

use cyk_runtime::__private::{AlphabetKind, to_u32};

use crate::model::{Terminal, Word};
use crate::rust::Pattern;
use crate::support::limits::{self, Limit};

/// The fields are those of `Tables`.
#[derive(Default)]
pub(crate) struct Classes {
    pub(crate) count: usize,
    pub(crate) terminal_classes: Vec<Vec<u32>>,
    pub(crate) low_classes: Vec<u32>,
    pub(crate) range_starts: Vec<u32>,
    pub(crate) range_classes: Vec<u32>,
    pub(crate) class_texts: Vec<String>,
    pub(crate) first_caseless_class: u32,
    pub(crate) other_spellings: Vec<String>,
    pub(crate) pattern_intersections: Vec<Vec<u32>>,
}

pub(crate) fn partition(
    alphabet: AlphabetKind,
    terminals: &[Terminal],
    patterns: &[Pattern],
) -> Result<Classes, Limit> {
    match alphabet {
        AlphabetKind::Text | AlphabetKind::Bytes => {
            of_codes(terminals, Terminal::last_code(alphabet))
        }
        AlphabetKind::Words => of_words(terminals),
        AlphabetKind::Tokens => Ok(of_tokens(terminals, patterns)),
    }
}

fn of_codes(terminals: &[Terminal], last: u32) -> Result<Classes, Limit> {
    let ranges = || {
        terminals.iter().enumerate().flat_map(|(number, terminal)| {
            let ranges = if let Terminal::Codes(ranges) = terminal { &ranges[..] } else { &[] };
            ranges.iter().map(move |&(low, high)| (number, low, high + 1))
        })
    };
    let cuts: BTreeSet<u32> = ranges().flat_map(|(_, low, end)| [low, end]).chain([0]).collect();
    let range_starts: Vec<u32> = cuts.into_iter().filter(|&cut| cut <= last).collect();
    let index = |code| range_starts.partition_point(|&start| start < code);
    limits::TABLE.check(ranges().map(|(_, low, end)| index(end) - index(low)).sum())?;

    let mut matched_by = vec![Vec::new(); range_starts.len()];
    for (terminal, low, end) in ranges() {
        matched_by[index(low)..index(end)].iter_mut().for_each(|list| list.push(terminal));
    }
    let mut terminal_classes = vec![Vec::new(); terminals.len()];
    let mut numbers = HashMap::from([(&[][..], 0)]);
    let mut range_classes = Vec::new();
    for list in &matched_by {
        let next = to_u32(numbers.len());
        range_classes.push(*numbers.entry(list).or_insert_with(|| {
            list.iter().for_each(|&terminal| terminal_classes[terminal].push(next));
            next
        }));
    }
    let low_classes = (0..256).map(|code| range_classes[index(code + 1) - 1]).collect();
    Ok(Classes {
        count: numbers.len(),
        terminal_classes,
        low_classes,
        range_starts,
        range_classes,
        ..Classes::default()
    })
}

fn of_words(terminals: &[Terminal]) -> Result<Classes, Limit> {
    let lists = || terminals.iter().flat_map(word_lists);
    let mut listed: Vec<&Word> = lists().flat_map(|(words, _)| words).collect();
    listed.sort_unstable_by_key(|word| (word.is_caseless, &word.text));
    listed.dedup();
    // A caseless word also matches the exact words that are spelled like it.
    let mut classes_of: HashMap<Word, Vec<u32>> = HashMap::new();
    for (class, &word) in (1..).zip(&listed) {
        classes_of.entry(Word::new(&word.text, true)).or_default().push(class);
        classes_of.entry(word.clone()).or_default().push(class);
    }
    let count = listed.len() + 1;
    limits::TABLE.check(lists().filter(|list| list.1).count() * count)?;
    let classes = |(words, is_negated): (&[Word], bool)| -> Vec<u32> {
        let named: BTreeSet<u32> =
            words.iter().flat_map(|word| classes_of[word].iter().copied()).collect();
        match is_negated {
            true => (0..to_u32(count)).filter(|class| !named.contains(class)).collect(),
            false => named.into_iter().collect(),
        }
    };
    let terminal_classes = terminals.iter().map(|terminal| {
        let common = word_lists(terminal).into_iter().map(classes).reduce(|mut all, more| {
            all.retain(|class| more.binary_search(class).is_ok());
            all
        });
        common.unwrap_or_default()
    });
    let mut unlisted = Word::new("other", true);
    while classes_of.contains_key(&unlisted) {
        unlisted.text.push('_');
    }
    Ok(Classes {
        count,
        terminal_classes: terminal_classes.collect(),
        class_texts: [&unlisted]
            .into_iter()
            .chain(listed.iter().copied())
            .map(|word| word.text.clone())
            .collect(),
        other_spellings: listed
            .iter()
            .filter_map(|word| other_spelling(word, &classes_of))
            .collect(),
        first_caseless_class: to_u32(1 + listed.partition_point(|word| !word.is_caseless)),
        ..Classes::default()
    })
}

/// The lists that a word must be in, or else outside, to match the terminal.
fn word_lists(terminal: &Terminal) -> Vec<(&[Word], bool)> {
    fn list(terminal: &Terminal, holds: bool) -> Option<(&[Word], bool)> {
        let Terminal::Words { words, is_negated } = terminal else { return None };
        Some((words, *is_negated == holds))
    }
    match terminal {
        Terminal::Intersection(tests) => {
            tests.iter().filter_map(|test| list(&test.0, test.1)).collect()
        }
        _ => list(terminal, true).into_iter().collect(),
    }
}

/// For a caseless word that is listed exactly too, a spelling that is not, if there is one.
fn other_spelling(word: &Word, listed: &HashMap<Word, Vec<u32>>) -> Option<String> {
    let is_taken = |text: &String| listed.contains_key(&Word::new(text, false));
    if !word.is_caseless || !is_taken(&word.text) {
        return None;
    }
    // The bits of a number say which letters are capitals. Not all of this many can be taken.
    let spelling = |mut bits: usize| {
        let mut is_capital = || {
            let bit = bits & 1;
            bits >>= 1;
            bit == 1
        };
        word.text
            .chars()
            .map(
                |c| if c.is_ascii_lowercase() && is_capital() { c.to_ascii_uppercase() } else { c },
            )
            .collect()
    };
    (1..=listed[word].len()).map(spelling).find(|text| !is_taken(text))
}

/// Each pattern is a class, and so is each meet. Where they overlap is only known at run time.
fn of_tokens(terminals: &[Terminal], patterns: &[Pattern]) -> Classes {
    let mut class_texts = vec!["_".into()];
    class_texts.extend(patterns.iter().map(|pattern| pattern.text.clone()));
    let mut by_pattern: Vec<Vec<u32>> = (1..=to_u32(patterns.len())).map(|own| vec![own]).collect();
    let (mut terminal_classes, mut pattern_intersections) =
        (vec![Vec::new(); terminals.len()], Vec::new());
    for (terminal, classes) in terminals.iter().zip(&mut terminal_classes) {
        let Terminal::Intersection(tests) = terminal else { continue };
        let (class, mut encoded) = (to_u32(class_texts.len()), Vec::new());
        let (mut wanted, mut unwanted) = (None, Vec::new());
        for (test, holds) in tests {
            let &Terminal::Pattern(index) = test else { continue };
            by_pattern[index].extend(holds.then_some(class));
            encoded.push(to_u32(2 * index) + u32::from(*holds));
            match patterns[index].is_negated == *holds {
                true => unwanted.push(patterns[index].positive_text()),
                false => wanted = wanted.or(Some(patterns[index].positive_text())),
            }
        }
        classes.push(class);
        pattern_intersections.push(encoded);
        class_texts.push(wanted.map_or_else(|| format!("^{}", unwanted.join(" | ")), String::from));
    }
    let count = class_texts.len();
    for (terminal, classes) in terminals.iter().zip(&mut terminal_classes) {
        match terminal {
            Terminal::Pattern(index) => classes.clone_from(&by_pattern[*index]),
            Terminal::AnyToken => classes.extend(0..to_u32(count)),
            _ => {}
        }
    }
    Classes { count, terminal_classes, class_texts, pattern_intersections, ..Classes::default() }
}
