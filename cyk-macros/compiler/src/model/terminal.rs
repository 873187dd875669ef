//! Terminals: the sets of input symbols that one position of a rule matches.

use cyk_runtime::__private::{AlphabetKind, SURROGATES, quote_byte};

use crate::rust::Pattern;

/// Equal sets of characters or bytes are equal values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Terminal {
    /// Characters or bytes: inclusive ranges, ascending, that neither touch nor hold a surrogate.
    Codes(Vec<(u32, u32)>),
    /// These words, ascending, or all others.
    Words {
        words: Vec<Word>,
        is_negated: bool,
    },
    /// The tokens that match `Grammar::patterns[_]`.
    Pattern(usize),
    AnyToken,
    /// What `!x` leaves of words or tokens, where no other kind can say it: the symbols that each of
    /// these terminals matches, or does not. None of them is a meet.
    Intersection(Vec<(Terminal, bool)>),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Word {
    /// In lower case if it is caseless.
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
    pub(crate) fn last_code(alphabet: AlphabetKind) -> u32 {
        if alphabet == AlphabetKind::Bytes { u8::MAX.into() } else { char::MAX.into() }
    }

    pub(crate) fn codes(mut ranges: Vec<(u32, u32)>) -> Self {
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        let around = |(low, high): (u32, u32)| {
            [(low, high.min(SURROGATES.start() - 1)), (low.max(SURROGATES.end() + 1), high)]
        };
        Self::Codes(ranges.into_iter().flat_map(around).filter(|(low, high)| low <= high).collect())
    }

    pub(crate) fn all_codes_but(mut ranges: Vec<(u32, u32)>, alphabet: AlphabetKind) -> Self {
        ranges.sort_unstable();
        let (mut gaps, mut next, last) = (Vec::new(), 0, Self::last_code(alphabet));
        for (low, high) in ranges {
            gaps.extend((next < low).then(|| (next, low - 1)));
            next = next.max(high + 1);
        }
        gaps.extend((next <= last).then_some((next, last)));
        Self::codes(gaps)
    }

    /// One character or byte, in both ASCII cases if it is caseless.
    pub(crate) fn code(code: u32, is_caseless: bool) -> Self {
        let other =
            u8::try_from(code).ok().filter(|byte| is_caseless && byte.is_ascii_alphabetic());
        let other = other.map(|letter| u32::from(letter ^ 0x20));
        Self::codes([code].into_iter().chain(other).map(|code| (code, code)).collect())
    }

    pub(crate) fn words(mut words: Vec<Word>, is_negated: bool) -> Self {
        words.sort_unstable();
        words.dedup();
        Self::Words { words, is_negated }
    }

    /// Whether a literal can stand for it: one character or byte, perhaps caseless, or one word.
    pub(crate) fn is_literal(&self) -> bool {
        match self {
            Self::Codes(ranges) => ranges.first().is_some_and(|&(code, _)| {
                ranges[..] == [(code, code)] || *self == Self::code(code, true)
            }),
            Self::Words { words, is_negated } => words.len() == 1 && !is_negated,
            Self::Pattern(_) | Self::AnyToken | Self::Intersection(_) => false,
        }
    }

    pub(crate) fn matches_nothing(&self) -> bool {
        matches!(self, Self::Codes(ranges) if ranges.is_empty())
    }

    /// In the macro's notation.
    pub(crate) fn notation(&self, alphabet: AlphabetKind, patterns: &[Pattern]) -> String {
        match self {
            Self::Codes(ranges) => {
                let Self::Codes(others) = Self::all_codes_but(ranges.clone(), alphabet) else {
                    return String::new();
                };
                let is_negated =
                    ranges.first().is_none_or(|r| r.0 == 0) && others.len() < ranges.len().max(2);
                let shown = if is_negated { &others } else { ranges };
                class(
                    shown.iter().map(|&range| range_notation(range, alphabet)).collect(),
                    is_negated,
                )
            }
            Self::Words { words, is_negated } => {
                class(words.iter().map(Word::notation).collect(), *is_negated)
            }
            Self::Pattern(index) => format!("[{}]", patterns[*index].text),
            Self::AnyToken => "[_]".into(),
            Self::Intersection(tests) => meet_notation(tests, patterns),
        }
    }
}

/// For patterns a guard, and for words a row of `!x`.
fn meet_notation(tests: &[(Terminal, bool)], patterns: &[Pattern]) -> String {
    let (mut conditions, mut forbidden) = (Vec::new(), String::new());
    for (terminal, holds) in tests {
        match terminal {
            Terminal::Pattern(index) => {
                let pattern = &patterns[*index];
                let sign = if pattern.is_negated == *holds { "!" } else { "" };
                conditions.push(format!("{sign}matches!(token, {})", pattern.positive_text()));
            }
            Terminal::Words { words, is_negated } if !words.is_empty() => {
                let members = words.iter().map(Word::notation).collect();
                forbidden += &format!("!{} ", class(members, is_negated != holds));
            }
            _ => {}
        }
    }
    match conditions.is_empty() {
        true => forbidden + "[_]",
        false => format!("[token if {}]", conditions.join(" && ")),
    }
}

fn class(members: Vec<String>, is_negated: bool) -> String {
    match (members.len(), is_negated) {
        (0, true) => "[_]".into(),
        (_, true) => format!("[^{}]", members.join(" | ")),
        (1, false) => members.concat(),
        (_, false) => format!("[{}]", members.join(" | ")),
    }
}

fn range_notation((low, high): (u32, u32), alphabet: AlphabetKind) -> String {
    let one = |code: u32| match (alphabet, u8::try_from(code)) {
        (AlphabetKind::Bytes, Ok(byte)) => quote_byte(byte).to_string(),
        _ => format!("{:?}", char::from_u32(code).unwrap_or_default()),
    };
    if low == high { one(low) } else { format!("{}..={}", one(low), one(high)) }
}
