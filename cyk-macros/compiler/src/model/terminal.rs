//! Defines terminals, which are the sets of input symbols that one position of a rule matches, and
//! prints them in the macro's notation.

use cyk_runtime::__private::{AlphabetKind, SURROGATES, quote_byte};

use crate::rust::Pattern;

/// The bit in which the two cases of an ASCII letter differ.
const ASCII_CASE_BIT: u8 = 0x20;

/// A set of input symbols. Equal sets of characters or bytes are equal values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Terminal {
    /// Characters or bytes, as inclusive ranges of their numbers, which we call codes. The ranges
    /// ascend, have gaps between them, and hold no surrogate.
    Codes(Vec<(u32, u32)>),
    /// The listed words, which are sorted, or all other words if it is negated.
    Words { words: Vec<Word>, is_negated: bool },
    /// The tokens that match the pattern with this index in `Grammar::patterns`.
    Pattern(usize),
    /// `[_]` in a grammar of tokens.
    AnyToken,
    /// The words or tokens that match each terminal listed with `true`, and none listed with
    /// `false`. This is what remains of a terminal after `!x`, where no other variant can express
    /// it. None of the listed terminals is itself an intersection.
    Intersection(Vec<(Terminal, bool)>),
}

/// A terminal of a grammar of words: `"flight"`, or `"flight"i` if it ignores ASCII case.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Word {
    /// The word, in lower case if it is caseless.
    pub(crate) text: String,
    pub(crate) is_caseless: bool,
}

impl Word {
    pub(crate) fn new(text: &str, is_caseless: bool) -> Self {
        let text = if is_caseless { text.to_ascii_lowercase() } else { text.into() };
        Self { text, is_caseless }
    }

    fn notation(&self) -> String {
        format!("{:?}{}", self.text, if self.is_caseless { "i" } else { "" })
    }
}

impl Terminal {
    /// Returns the code of the greatest byte or character.
    pub(crate) fn last_code(alphabet: AlphabetKind) -> u32 {
        if alphabet == AlphabetKind::Bytes { u8::MAX.into() } else { char::MAX.into() }
    }

    /// Returns the union of inclusive ranges, which may overlap and be in any order.
    pub(crate) fn codes(mut ranges: Vec<(u32, u32)>) -> Self {
        ranges.sort_unstable();
        let mut merged: Vec<(u32, u32)> = Vec::new();
        for (low, high) in ranges {
            match merged.last_mut() {
                Some((_, last_high)) if low <= *last_high + 1 => *last_high = high.max(*last_high),
                _ => merged.push((low, high)),
            }
        }
        // No character is a surrogate, so only the parts below and above them are kept.
        let mut kept = Vec::new();
        for (low, high) in merged {
            let end_below = high.min(SURROGATES.start() - 1);
            if low <= end_below {
                kept.push((low, end_below));
            }
            let start_above = low.max(SURROGATES.end() + 1);
            if start_above <= high {
                kept.push((start_above, high));
            }
        }
        Self::Codes(kept)
    }

    /// Returns the characters or bytes that are in none of the inclusive ranges.
    pub(crate) fn all_codes_but(mut ranges: Vec<(u32, u32)>, alphabet: AlphabetKind) -> Self {
        ranges.sort_unstable();
        let mut gaps = Vec::new();
        let mut gap_start = 0;
        for (low, high) in ranges {
            if gap_start < low {
                gaps.push((gap_start, low - 1));
            }
            gap_start = gap_start.max(high + 1);
        }
        let last = Self::last_code(alphabet);
        if gap_start <= last {
            gaps.push((gap_start, last));
        }
        Self::codes(gaps)
    }

    /// Returns the terminal for one character or byte, in both ASCII cases if it is caseless.
    pub(crate) fn code(code: u32, is_caseless: bool) -> Self {
        let mut ranges = vec![(code, code)];
        if is_caseless
            && let Ok(letter) = u8::try_from(code)
            && letter.is_ascii_alphabetic()
        {
            let other_case = u32::from(letter ^ ASCII_CASE_BIT);
            ranges.push((other_case, other_case));
        }
        Self::codes(ranges)
    }

    /// Returns the terminal for these words, or for all others if it is negated.
    pub(crate) fn words(mut words: Vec<Word>, is_negated: bool) -> Self {
        words.sort_unstable();
        words.dedup();
        Self::Words { words, is_negated }
    }

    /// Whether a literal can spell this terminal: one character or byte, perhaps caseless, or one
    /// word.
    pub(crate) fn is_literal(&self) -> bool {
        match self {
            Self::Codes(ranges) => ranges.first().is_some_and(|&(code, _)| {
                ranges[..] == [(code, code)] || *self == Self::code(code, true)
            }),
            Self::Words { words, is_negated } => words.len() == 1 && !is_negated,
            Self::Pattern(_) | Self::AnyToken | Self::Intersection(_) => false,
        }
    }

    /// Whether this is the empty set of characters or bytes.
    pub(crate) fn matches_nothing(&self) -> bool {
        matches!(self, Self::Codes(ranges) if ranges.is_empty())
    }

    /// Returns the terminal as it would be written in the macro.
    pub(crate) fn notation(&self, alphabet: AlphabetKind, patterns: &[Pattern]) -> String {
        match self {
            Self::Codes(ranges) => codes_notation(ranges, alphabet),
            Self::Words { words, is_negated } => {
                class_notation(words.iter().map(Word::notation).collect(), *is_negated)
            }
            Self::Pattern(index) => format!("[{}]", patterns[*index].text),
            Self::AnyToken => "[_]".into(),
            Self::Intersection(tests) => intersection_notation(tests, patterns),
        }
    }
}

/// Writes a set of characters or bytes as a class, which is negated where that reads better.
fn codes_notation(ranges: &[(u32, u32)], alphabet: AlphabetKind) -> String {
    let Terminal::Codes(complement) = Terminal::all_codes_but(ranges.to_vec(), alphabet) else {
        return String::new();
    };
    // A set that holds code 0 was most likely written as `[^..]`. We print it that way if its
    // complement has fewer ranges, or just one.
    let starts_at_zero = ranges.first().is_none_or(|&(low, _)| low == 0);
    let is_negated = starts_at_zero && (complement.len() < ranges.len() || complement.len() <= 1);
    let mut members = Vec::new();
    for &(low, high) in if is_negated { &complement } else { ranges } {
        members.push(range_notation(low, high, alphabet));
    }
    class_notation(members, is_negated)
}

/// Writes an intersection of patterns as a guard, as in `[token if !matches!(token, A)]`, and one
/// of words with lookaheads, as in `!"a" [_]`.
fn intersection_notation(tests: &[(Terminal, bool)], patterns: &[Pattern]) -> String {
    let mut conditions = Vec::new();
    let mut forbidden = String::new();
    for (terminal, must_match) in tests {
        match terminal {
            Terminal::Pattern(index) => {
                let pattern = &patterns[*index];
                let sign = if pattern.is_negated == *must_match { "!" } else { "" };
                conditions.push(format!("{sign}matches!(token, {})", pattern.positive_text()));
            }
            Terminal::Words { words, is_negated } if !words.is_empty() => {
                let members = words.iter().map(Word::notation).collect();
                forbidden += &format!("!{} ", class_notation(members, is_negated != must_match));
            }
            _ => {}
        }
    }
    if conditions.is_empty() {
        forbidden + "[_]"
    } else {
        format!("[token if {}]", conditions.join(" && "))
    }
}

/// Joins the members of a class. A single member needs no brackets, unless it is negated.
fn class_notation(members: Vec<String>, is_negated: bool) -> String {
    match (members.len(), is_negated) {
        (0, true) => "[_]".into(),
        (_, true) => format!("[^{}]", members.join(" | ")),
        (1, false) => members.concat(),
        (_, false) => format!("[{}]", members.join(" | ")),
    }
}

fn range_notation(low: u32, high: u32, alphabet: AlphabetKind) -> String {
    let one = |code: u32| match (alphabet, u8::try_from(code)) {
        (AlphabetKind::Bytes, Ok(byte)) => quote_byte(byte).to_string(),
        _ => format!("{:?}", char::from_u32(code).unwrap_or_default()),
    };
    if low == high { one(low) } else { format!("{}..={}", one(low), one(high)) }
}
