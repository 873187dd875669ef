//! Turns the classes that could come next into characters, words and tokens that a person can read.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::ops::RangeInclusive;

use crate::explain::render::quote;
use crate::recognize::input::classes::{SURROGATES, code_ranges};
use crate::tables::{AlphabetKind, ClassId, Tables};

/// Something that could come next in the input.
///
/// ```
/// use cyk::Expected;
///
/// cyk::grammar! { Number -> '-'? ['0'..='9']+; }
///
/// let expected: Vec<_> = GRAMMAR.recognizer().expected().collect();
/// assert_eq!(expected, [Expected::Chars('-'..='-'), Expected::Chars('0'..='9')]);
/// assert_eq!(expected[1].to_string(), "'0'..='9'");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Expected {
    /// Any character in the range.
    Chars(RangeInclusive<char>),
    /// Any byte in the range.
    Bytes(RangeInclusive<u8>),
    /// This word, or in a grammar with tokens this literal. One that ignores case is given in lower
    /// case.
    Word(String),
    /// A word of the token rule with this name.
    Token(String),
    /// A token that matches this pattern.
    Pattern(String),
    /// Any word or token that the grammar does not name.
    Other,
    /// The end of the input.
    End,
}

impl Expected {
    /// Returns the codes of a range of characters or bytes, and `None` for anything else.
    pub(super) fn codes(&self) -> Option<RangeInclusive<u32>> {
        match self {
            Self::Chars(range) => Some(u32::from(*range.start())..=u32::from(*range.end())),
            Self::Bytes(range) => Some(u32::from(*range.start())..=u32::from(*range.end())),
            _ => None,
        }
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Chars(range) if range.start() == range.end() => write!(f, "{:?}", range.start()),
            Self::Chars(range) => write!(f, "{range:?}"),
            Self::Bytes(range) if range.len() == 1 => write!(f, "{}", quote::byte(*range.start())),
            Self::Bytes(range) => {
                write!(f, "{}..={}", quote::byte(*range.start()), quote::byte(*range.end()))
            }
            Self::Word(word) => write!(f, "{word:?}"),
            Self::Token(text) | Self::Pattern(text) => f.write_str(text),
            Self::Other => f.write_str("anything else"),
            Self::End => f.write_str("end of input"),
        }
    }
}

/// Describes the symbols of some classes, which must be ascending.
pub(crate) fn describe_classes(tables: &Tables<'_>, classes: &[ClassId]) -> Vec<Expected> {
    match tables.alphabet {
        _ if tables.has_lexer() => describe_tokens(tables, classes),
        AlphabetKind::Words | AlphabetKind::Tokens => describe_words_or_patterns(tables, classes),
        AlphabetKind::Text | AlphabetKind::Bytes => {
            let mut ranges = Vec::new();
            for (codes, class) in code_ranges(tables) {
                if classes.binary_search(&class).is_ok() {
                    ranges.push(codes);
                }
            }
            describe_codes(tables.alphabet, &mut ranges.into_iter())
        }
    }
}

/// Describes classes of words, or of tokens of the user's own type.
fn describe_words_or_patterns(tables: &Tables<'_>, classes: &[ClassId]) -> Vec<Expected> {
    let are_words = tables.alphabet == AlphabetKind::Words;
    // Class 0 holds whatever the grammar does not name.
    let (unnamed, named) = classes.split_at(classes.partition_point(|class| class.0 == 0));
    let mut texts = Vec::new();
    for class in named {
        let text = tables.class_texts.get(class.0);
        // A lookahead `!x` may have divided one pattern into several classes.
        if are_words || !texts.contains(&text) {
            texts.push(text);
        }
    }
    if are_words {
        // One word may have both an exact class and a class that ignores case.
        texts.sort_unstable();
        texts.dedup();
    }
    let describe = if are_words { Expected::Word } else { Expected::Pattern };
    let mut items: Vec<Expected> = texts.into_iter().map(|text| describe(text.into())).collect();
    if !unnamed.is_empty() {
        items.push(Expected::Other);
    }
    items
}

/// Describes classes of the lexer's tokens. A class for text that several kinds of token match is
/// left out, because those kinds have classes of their own.
fn describe_tokens(tables: &Tables<'_>, classes: &[ClassId]) -> Vec<Expected> {
    let mut all = Vec::new();
    for &kind in classes {
        if !(1..=tables.kind_count()).contains(&kind.0) {
            continue;
        }
        // A kind of token is a token rule, a literal, or a set of characters.
        let (ranges, _) = tables.kind_codes.get(kind.0 - 1).as_chunks();
        let items = if tables.token_rule(kind).is_some() {
            vec![Expected::Token(tables.class_texts.get(kind.0).into())]
        } else if ranges.is_empty() {
            vec![Expected::Word(tables.class_texts.get(kind.0).into())]
        } else {
            describe_codes(tables.alphabet, &mut ranges.iter().map(|&[low, high]| low..=high))
        };
        // Two uses of a rule with parameters, or two sets of characters, can give the same item.
        for item in items {
            if matches!(item, Expected::Word(_)) || !all.contains(&item) {
                all.push(item);
            }
        }
    }
    all
}

/// Describes ascending ranges of characters or bytes, joined or split so that they read well.
pub(crate) fn describe_codes(
    alphabet: AlphabetKind,
    ranges: &mut dyn Iterator<Item = RangeInclusive<u32>>,
) -> Vec<Expected> {
    let mut merged: Vec<RangeInclusive<u32>> = Vec::new();
    for range in ranges {
        match merged.last_mut() {
            Some(last) if are_neighbours(*last.end(), *range.start()) => {
                *last = *last.start()..=*range.end();
            }
            _ => merged.push(range),
        }
    }
    let item = |low: u32, high: u32| match alphabet {
        AlphabetKind::Bytes => Some(Expected::Bytes(low.try_into().ok()?..=high.try_into().ok()?)),
        _ => Some(Expected::Chars(char::from_u32(low)?..=char::from_u32(high)?)),
    };
    let mut items = Vec::new();
    for range in merged {
        for part in split_off_punctuation(range) {
            if part.is_empty() {
                continue;
            }
            if reads_well_as_range(&part) {
                items.extend(item(*part.start(), *part.end()));
            } else {
                items.extend(part.filter_map(|code| item(code, code)));
            }
        }
    }
    items
}

/// Returns whether no character lies between two codes. Surrogates are no characters.
fn are_neighbours(low: u32, high: u32) -> bool {
    low + 1 == high || (low + 1..=high - 1) == SURROGATES
}

/// Splits a range that is the digits or the letters with a little punctuation beside them, so that
/// `'?'..='Z'` does not hide the `@`. Some of the three parts may be empty.
fn split_off_punctuation(range: RangeInclusive<u32>) -> [RangeInclusive<u32>; 3] {
    /// At most this many characters are split off at each end.
    const MAX_PUNCTUATION: u32 = 6;
    let (low, high) = range.into_inner();
    for (first, last) in [('0', '9'), ('A', 'Z'), ('a', 'z')] {
        let (first, last) = (u32::from(first), u32::from(last));
        if (first - MAX_PUNCTUATION..=first).contains(&low)
            && (last..=last + MAX_PUNCTUATION).contains(&high)
        {
            return [low..=first - 1, first..=last, last + 1..=high];
        }
    }
    let empty = high + 1..=high;
    [low..=high, empty.clone(), empty]
}

/// Returns whether a range is better written as a range than member by member. Few people know what
/// `'*'..='-'` holds, so a short range with punctuation is not.
fn reads_well_as_range(range: &RangeInclusive<u32>) -> bool {
    let is_alphanumeric = |code| char::from_u32(code).is_some_and(char::is_alphanumeric);
    let member_count = range.end() - range.start() + 1;
    match member_count {
        ..=2 => false,
        3..=6 => range.clone().all(is_alphanumeric),
        _ => true,
    }
}
