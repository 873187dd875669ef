//! Checks that the parts of a pumped word still read as their own tokens.

use alloc::vec::Vec;
use core::iter::successors;
use core::ops::Range;

use crate::recognize::input::codes::Codes;
use crate::recognize::input::scanner::Symbols;
use crate::recognize::input::source::Source;
use crate::recognize::lexer::{Lexer, Lexing};
use crate::support::budget::Budget;
use crate::support::int::to_usize;
use crate::support::limits::Limits;
use crate::tables::{AlphabetKind, ClassId, Tables};

/// Beyond three, no more rounds are tried than make a text of about this length.
const MAX_TRIED: usize = 1 << 12;

/// It is empty if nothing is skipped between two tokens.
pub(crate) fn first_skipped(tables: &Tables<'_>, source: &dyn Source) -> Range<usize> {
    let tokens = Symbols::within(tables, source, 0..source.end());
    let mut gaps =
        tokens.clone().zip(tokens.skip(1)).map(|(first, second)| first.end..second.start);
    gaps.find(|gap| !gap.is_empty()).unwrap_or(0..0)
}

pub(crate) fn keeps_tokens(
    tables: &Tables<'_>,
    parts: [Option<Codes<'_>>; 5],
    gap: Option<Codes<'_>>,
) -> bool {
    let list = |codes: Option<Codes<'_>>| -> Vec<u32> {
        successors(codes.and_then(|c| c.at(0)), |last| codes?.at(last.1)).map(|at| at.0).collect()
    };
    let (parts, gap) = (parts.map(list), list(gap));
    // By part: the classes of its tokens in the word as it was given.
    let (mut own, mut part, mut end) = ([const { Vec::new() }; 5], 0, parts[0].len());
    for (class, start) in lex(tables, &parts.concat()) {
        while start >= end {
            (part, end) = (part + 1, end + parts[part + 1].len());
        }
        own[part].push(class);
    }
    // A token may begin to match only after as many rounds as the lexer has states.
    let states = to_usize(tables.outcomes_ahead.len());
    let most = (MAX_TRIED / (parts[1].len() + parts[3].len()).max(1)).min(states + 1).max(3);
    (0..=3).chain((4..=most).filter(|_| parts.iter().all(|part| part.len() < MAX_TRIED))).all(
        |times| {
            let order = [&[0][..], &[1].repeat(times), &[2], &[3].repeat(times), &[4]].concat();
            let text =
                order.iter().map(|&part| &parts[part][..]).collect::<Vec<_>>().join(&gap[..]);
            let read = lex(tables, &text).into_iter().map(|token| token.0);
            read.eq(order.iter().flat_map(|&part| own[part].iter().copied()))
        },
    )
}

/// Each token's class and start.
fn lex(tables: &Tables<'_>, text: &[u32]) -> Vec<(ClassId, usize)> {
    let characters: Vec<char> = text.iter().filter_map(|&code| char::from_u32(code)).collect();
    let bytes: Vec<u8> = text.iter().filter_map(|&code| code.try_into().ok()).collect();
    let codes = match tables.alphabet {
        AlphabetKind::Bytes => Codes::Bytes(&bytes),
        _ => Codes::Chars(&characters),
    };
    let (mut lexing, mut tokens) = (Lexing::new(0..text.len()), Vec::new());
    while !lexing.rest.is_empty() {
        let read = lexing.read_one(Lexer(tables), codes, &mut Budget::new(Limits::none()));
        tokens.extend(read.expect("there is no limit").map(|token| (token.class, token.start)));
    }
    tokens
}
