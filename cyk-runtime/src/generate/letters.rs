//! Lists the *letters* that generated words can be made of: characters, bytes, words or tokens.
//!
//! Letters that no terminal tells apart form a class. The generators handle whole ranges of such
//! letters, so a terminal for any character costs about as much as a terminal for one.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::ordering::sort;
use crate::recognize::input::classes::{Classes, SURROGATES, code_ranges};
use crate::tables::{AlphabetKind, ClassId, Tables};

/// The number of a letter. It is a character or byte, an index into a list of words or tokens, or a
/// class of the lexer's tokens.
pub(crate) type Code = u32;

/// These ranges of characters are the easiest to read, and the best comes first.
const READABLE: [(u8, u8); 4] = [(b'a', b'z'), (b'0', b'9'), (b'A', b'Z'), (b' ', b'~')];

/// Consecutive letters that are all of one class.
#[derive(Clone)]
pub(crate) struct LetterRange {
    pub(crate) codes: RangeInclusive<Code>,
    pub(crate) class: ClassId,
}

/// The alphabet that a generator draws from.
#[derive(Clone)]
pub(crate) struct Letters<'t> {
    pub(crate) classes: Classes<'t>,
    /// All the letters, in ascending order. Other files name a range by its index in this list.
    pub(crate) ranges: Vec<LetterRange>,
    /// Whether the codes are characters or bytes, so that some are easier to read than others.
    pub(super) are_characters_or_bytes: bool,
}

impl<'t> Letters<'t> {
    /// Returns the default alphabet. That is every character or byte, the [`vocabulary`] of a
    /// grammar of words, or a letter for each class of tokens.
    pub(crate) fn standard(tables: &'t Tables<'t>) -> Self {
        let classes = Classes::new(tables);
        let list = match tables.alphabet {
            AlphabetKind::Text | AlphabetKind::Bytes => return Self::of_codes(classes),
            AlphabetKind::Words => {
                vocabulary(tables).iter().map(|word| classes.of_word(word)).collect()
            }
            AlphabetKind::Tokens => tables.classes().collect(),
        };
        Self::of_list(classes, list)
    }

    /// Makes a letter of every character or byte. Surrogates are no characters, and are left out.
    fn of_codes(classes: Classes<'t>) -> Self {
        let mut ranges = Vec::new();
        for (codes, class) in code_ranges(classes.tables) {
            let (low, high) = codes.into_inner();
            let below_surrogates = low..=high.min(SURROGATES.start() - 1);
            let above_surrogates = low.max(SURROGATES.end() + 1)..=high;
            for codes in [below_surrogates, above_surrogates] {
                if !codes.is_empty() {
                    ranges.push(LetterRange { codes, class });
                }
            }
        }
        Self { classes, ranges, are_characters_or_bytes: true }
    }

    /// Makes a letter for each item of `list`, whose index is the letter's code. The items must be
    /// classes that `classes` has given out.
    pub(crate) fn of_list(classes: Classes<'t>, list: Vec<ClassId>) -> Self {
        let ranges = (0..).zip(list).map(|(code, class)| LetterRange { codes: code..=code, class });
        Self { classes, ranges: ranges.collect(), are_characters_or_bytes: false }
    }

    pub(crate) fn tables(&self) -> &'t Tables<'t> {
        self.classes.tables
    }

    pub(crate) fn class_of(&self, code: Code) -> ClassId {
        self.ranges[self.ranges.partition_point(|range| *range.codes.end() < code)].class
    }

    /// Returns, for each class of the tables, the indices of its ranges, ascending.
    pub(crate) fn by_class(&self) -> Vec<Vec<usize>> {
        let mut by_class = vec![Vec::new(); self.tables().classes().count()];
        for (number, range) in self.ranges.iter().enumerate() {
            // A token of the user's type may match several patterns, and then belongs to several
            // classes. With a lexer, every letter belongs to just one.
            let parts = if self.tables().has_lexer() {
                core::slice::from_ref(&range.class)
            } else {
                self.classes.parts(&range.class)
            };
            for part in parts {
                by_class.resize(by_class.len().max(part.index() + 1), Vec::new());
                by_class[part.index()].push(number);
            }
        }
        by_class
    }

    /// Finds the most readable letter in some ranges, whose indices must be ascending. Returns its
    /// rank, which is lower for more readable letters, and its code.
    pub(crate) fn simplest(&self, ranges: &[usize]) -> (usize, Code) {
        if self.are_characters_or_bytes {
            for (rank, &(low, high)) in READABLE.iter().enumerate() {
                for &range in ranges {
                    let codes = &self.ranges[range].codes;
                    if *codes.start() <= high.into() && *codes.end() >= low.into() {
                        return (rank, Code::from(low).max(*codes.start()));
                    }
                }
            }
        }
        (READABLE.len(), *self.ranges[ranges[0]].codes.start())
    }
}

/// Returns one spelling for each class of a grammar of words, sorted.
pub(crate) fn vocabulary<'t>(tables: &Tables<'t>) -> Vec<&'t str> {
    let mut words = Vec::new();
    for class in tables.classes() {
        words.push(tables.class_texts.get(class.0));
    }
    for spelling in 0..tables.other_spellings.len() {
        words.push(tables.other_spellings.get(spelling));
    }
    sort(&mut words);
    words.dedup();
    words
}
