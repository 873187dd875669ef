//! Checks that the parts of a pumped word still read as their own tokens.
//!
//! The pumping lemma speaks of tokens, but parts are repeated as text, where neighbours may merge.
//! If the repeated part is the name `a`, two rounds give the one name `aa`. With a blank as the gap
//! between parts they give `a a`, which is right. The check lexes the word for several numbers of
//! rounds, so it is a test and not a proof.

use alloc::vec::Vec;
use core::ops::Range;

use crate::recognize::input::scanner::Symbols;
use crate::recognize::input::source::Source;
use crate::recognize::lexer::{Lexer, Lexing};
use crate::support::budget::Budget;
use crate::support::codes::Codes;
use crate::support::int::to_usize;
use crate::support::limits::Limits;
use crate::tables::{AlphabetKind, ClassId, Tables};

/// Every number of rounds up to this one is tried, however long the word is.
const ROUNDS_ALWAYS_TRIED: usize = 3;
/// More rounds are tried only if every part is shorter than this, and only while the repeated parts
/// add up to no more than this length.
const MAX_TRIED_LENGTH: usize = 1 << 12;

/// Returns the offsets of the first skipped text between two tokens, or an empty range.
pub(crate) fn first_skipped(tables: &Tables<'_>, source: &dyn Source) -> Range<usize> {
    let mut previous_end = None;
    for token in Symbols::within(tables, source, 0..source.end()) {
        if let Some(end) = previous_end
            && end < token.start
        {
            return end..token.start;
        }
        previous_end = Some(token.end);
    }
    0..0
}

/// Returns whether the parts `[u, v, x, y, z]` keep their tokens when `v` and `y` are repeated and
/// `gap` is put between every two parts.
pub(crate) fn keeps_tokens(
    tables: &Tables<'_>,
    parts: [Option<Codes<'_>>; 5],
    gap: Option<Codes<'_>>,
) -> bool {
    let parts = parts.map(list_codes);
    let gap = list_codes(gap);
    let tokens = tokens_by_part(tables, &parts);
    for rounds in 0..=most_rounds(tables, &parts) {
        let mut text = parts[0].clone();
        let mut expected = tokens[0].clone();
        for part in 1..parts.len() {
            let is_repeated = part == 1 || part == 3;
            for _ in 0..if is_repeated { rounds } else { 1 } {
                text.extend_from_slice(&gap);
                text.extend_from_slice(&parts[part]);
                expected.extend_from_slice(&tokens[part]);
            }
        }
        if !lex(tables, &text).iter().map(|(class, _)| class).eq(&expected) {
            return false;
        }
    }
    true
}

/// Returns the greatest number of rounds to try.
fn most_rounds(tables: &Tables<'_>, parts: &[Vec<u32>; 5]) -> usize {
    if parts.iter().any(|part| part.len() >= MAX_TRIED_LENGTH) {
        return ROUNDS_ALWAYS_TRIED;
    }
    let [_, v, _, y, _] = parts;
    let affordable = MAX_TRIED_LENGTH / (v.len() + y.len()).max(1);
    // A token may begin to match only after as many rounds as the lexer has states.
    let states = to_usize(tables.outcomes_ahead.len());
    affordable.min(states + 1).max(ROUNDS_ALWAYS_TRIED)
}

/// Returns the codes of the characters or bytes, in order.
fn list_codes(codes: Option<Codes<'_>>) -> Vec<u32> {
    let mut list = Vec::new();
    let Some(codes) = codes else { return list };
    let mut offset = 0;
    while let Some((code, after)) = codes.at(offset) {
        list.push(code);
        offset = after;
    }
    list
}

/// Lexes the word as it was given, and returns the tokens that start in each part.
fn tokens_by_part(tables: &Tables<'_>, parts: &[Vec<u32>; 5]) -> [Vec<ClassId>; 5] {
    let mut tokens = [const { Vec::new() }; 5];
    let mut part = 0;
    let mut part_end = parts[0].len();
    for (class, start) in lex(tables, &parts.concat()) {
        while start >= part_end {
            part += 1;
            part_end += parts[part].len();
        }
        tokens[part].push(class);
    }
    tokens
}

/// Returns the class and the start of each token in a text.
fn lex(tables: &Tables<'_>, text: &[u32]) -> Vec<(ClassId, usize)> {
    let characters: Vec<char> = text.iter().filter_map(|&code| char::from_u32(code)).collect();
    let bytes: Vec<u8> = text.iter().filter_map(|&code| code.try_into().ok()).collect();
    let codes = match tables.alphabet {
        AlphabetKind::Bytes => Codes::Bytes(&bytes),
        _ => Codes::Chars(&characters),
    };
    let mut lexing = Lexing::new(0..text.len());
    let mut tokens = Vec::new();
    while !lexing.rest.is_empty() {
        let read = lexing.read_one(Lexer::new(tables), codes, &mut Budget::new(Limits::none()));
        if let Some(token) = read.expect("there is no limit") {
            tokens.push((token.class, token.start));
        }
    }
    tokens
}
