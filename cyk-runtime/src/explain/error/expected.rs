//! What could stand at a place in the input, in terms that a person can read.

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
    /// This word, or in a grammar with tokens this literal. One that ignores case is given in lower case.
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
    /// What a message that has no room for everything keeps first.
    pub(super) fn priority(&self) -> u8 {
        match self {
            Self::End | Self::Other => 3,
            Self::Chars(range) if range.start() != range.end() => 2,
            Self::Bytes(range) if range.len() > 1 => 2,
            Self::Chars(range) if range.start().is_whitespace() => 0,
            Self::Bytes(range) if range.start().is_ascii_whitespace() => 0,
            _ => 1,
        }
    }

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

/// `classes` must be ascending.
pub(crate) fn describe_classes(tables: &Tables<'_>, classes: &[ClassId]) -> Vec<Expected> {
    let named = |kind: fn(String) -> Expected| {
        let (other, named) = classes.split_at(classes.partition_point(|class| class.0 == 0));
        let mut texts: Vec<&str> =
            named.iter().map(|class| tables.class_texts.get(class.0)).collect();
        if tables.alphabet == AlphabetKind::Words {
            // A word may be there both exactly and without case.
            texts.sort_unstable();
            texts.dedup();
        } else {
            // `!x` may have divided a pattern.
            let all = core::mem::take(&mut texts);
            all.into_iter().for_each(|text| texts.extend((!texts.contains(&text)).then_some(text)));
        }
        texts
            .into_iter()
            .map(|text| kind(text.into()))
            .chain(other.iter().map(|_| Expected::Other))
            .collect()
    };
    match tables.alphabet {
        _ if tables.has_lexer() => describe_kinds(tables, classes),
        AlphabetKind::Words => named(Expected::Word),
        AlphabetKind::Tokens => named(Expected::Pattern),
        AlphabetKind::Text | AlphabetKind::Bytes => {
            let ranges = code_ranges(tables).into_iter();
            let wanted = ranges.filter(|(_, class)| classes.binary_search(class).is_ok());
            describe_codes(tables.alphabet, &mut wanted.map(|(codes, _)| codes))
        }
    }
}

fn describe_kinds(tables: &Tables<'_>, classes: &[ClassId]) -> Vec<Expected> {
    let mut all = Vec::new();
    for &kind in classes.iter().filter(|class| (1..=tables.kind_count()).contains(&class.0)) {
        let text = || tables.class_texts.get(kind.0).into();
        let items = match (tables.token_rule(kind), tables.kind_codes.get(kind.0 - 1).as_chunks().0)
        {
            (Some(_), _) => vec![Expected::Token(text())],
            (None, []) => vec![Expected::Word(text())],
            (None, ranges) => {
                describe_codes(tables.alphabet, &mut ranges.iter().map(|&[low, high]| low..=high))
            }
        };
        // Kinds can look alike: two uses of a rule with parameters, or two classes.
        for item in items {
            if matches!(item, Expected::Word(_)) || !all.contains(&item) {
                all.push(item);
            }
        }
    }
    all
}

/// Of ascending ranges of characters or bytes.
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
    for range in merged.into_iter().flat_map(without_fringes).filter(|range| !range.is_empty()) {
        if reads_well(&range) {
            items.extend(item(*range.start(), *range.end()));
        } else {
            items.extend(range.filter_map(|code| item(code, code)));
        }
    }
    items
}

/// No character lies between the two sides of the surrogates.
fn are_neighbours(low: u32, high: u32) -> bool {
    low + 1 == high || (low + 1..=high - 1) == SURROGATES
}

/// Parts the digits or letters from a little punctuation beside them, so that `'?'..='Z'` does not
/// hide the `@`.
fn without_fringes(range: RangeInclusive<u32>) -> [RangeInclusive<u32>; 3] {
    const MAX_FRINGE: u32 = 6;
    let (low, high) = range.into_inner();
    let runs = [(b'0', b'9'), (b'A', b'Z'), (b'a', b'z')]
        .map(|(first, last)| (u32::from(first), u32::from(last)));
    let fits = |&(first, last): &(u32, u32)| {
        (first - MAX_FRINGE..=first).contains(&low) && (last..=last + MAX_FRINGE).contains(&high)
    };
    match runs.into_iter().find(fits) {
        Some((first, last)) => [low..=first - 1, first..=last, last + 1..=high],
        None => [low..=high, high + 1..=high, high + 1..=high],
    }
}

/// Few people know what `'*'..='-'` holds, so short runs of punctuation are spelled out.
fn reads_well(range: &RangeInclusive<u32>) -> bool {
    let is_alphanumeric = |code| char::from_u32(code).is_some_and(char::is_alphanumeric);
    match range.end() - range.start() {
        0 | 1 => false,
        2..=5 => range.clone().all(is_alphanumeric),
        _ => true,
    }
}
