//! Finds out whether an unfinished token caused a rejection.
//!
//! The engines only know that no fitting token came next. A message is more useful if it says that
//! a string or a comment was begun and not finished. So the lexer is run again at the rejection,
//! and the state where it stops tells which token rules it was in the middle of.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::ops::Range;

use super::lexed_prefix::LexedPrefix;
use super::misspelling::first_word;
use super::wording::joined;
use crate::explain::quotable::Quotable;
use crate::recognize::DeadEnd;
use crate::recognize::lexer::{Attempt, Lexer, Lexing};
use crate::support::budget::Budget;
use crate::support::codes::Codes;
use crate::support::limits::Limits;
use crate::tables::{ClassId, Outcome, Tables};

/// An unfinished token is looked for up to this many bytes before the rejection.
const MAX_OPENING: usize = 3;

/// A token that is to blame for a rejection. `name` is what the message calls its rule.
pub(super) enum UnfinishedToken {
    /// The token begins at the rejection, and reaches the end of its line or of the input.
    Unended { name: String },
    /// The token begins at the rejection, and cannot go on with the symbol at `offset`.
    Broken { name: String, offset: usize },
    /// The token begins at `start` and reaches the end of the input, so the lexer fell back to
    /// shorter tokens. An unclosed `/*` is read as `/` and `*`, for example.
    ReadAsShorter { name: String, start: usize },
}

/// Returns the token that is to blame, if any, and the offsets that the message should quote as
/// found. `prefix` is what the lexer knows at the dead end, if there is a lexer. If
/// `is_whole_input` is false, more input may follow `source`.
pub(super) fn find_unfinished_token(
    tables: &Tables<'_>,
    source: &dyn Quotable,
    prefix: Option<&LexedPrefix<'_>>,
    is_whole_input: bool,
    dead_end: &DeadEnd,
) -> (Option<UnfinishedToken>, Range<usize>) {
    let DeadEnd { found, expected } = dead_end;
    let (Some(codes), Some(prefix)) = (source.lexed(tables), prefix) else {
        return (None, found.clone());
    };
    let start = found.start;
    let attempt = prefix.attempt_at(start);
    if let Some((outcome, opening)) = prefix.unclosed.filter(|_| is_whole_input)
        && let Some(name) = rule_names(tables, &[outcome])
    {
        if opening == start && attempt.outcome == Outcome::None {
            return (Some(UnfinishedToken::Unended { name }), start..source.end());
        }
        return (Some(UnfinishedToken::ReadAsShorter { name, start: opening }), found.clone());
    }
    if found.is_empty() {
        return (None, found.clone());
    }
    let next = codes.at(attempt.reach);
    let is_unended = match attempt.outcome {
        Outcome::None if is_whole_input || next.is_some() => {
            next.is_none_or(|(code, _)| matches!(char::from_u32(code), Some('\n' | '\r')))
        }
        Outcome::Then(_)
            if is_whole_input && is_no_token(tables, codes, prefix.lexing_from(start)) =>
        {
            true
        }
        _ if is_whole_input => {
            return (read_as_shorter(tables, source, prefix, start, attempt), found.clone());
        }
        _ => return (None, found.clone()),
    };
    if attempt.reach > start
        && let Some(name) = begun_rules(tables, &attempt, &expected.classes)
    {
        if is_unended {
            return (Some(UnfinishedToken::Unended { name }), start..attempt.reach);
        }
        let end = next.map_or(attempt.reach, |(_, after)| after);
        return (Some(UnfinishedToken::Broken { name, offset: attempt.reach }), start..end);
    }
    // No token rule is to blame, so the message quotes a whole word, or at least one symbol.
    let word_length = source.text().map_or(0, |text| first_word(&text[start..]).len());
    (None, start..attempt.reach.max(start + word_length).max(source.after(start)))
}

/// Returns whether `lexing` stands at text that is no token, even after a `then` function has run.
fn is_no_token(tables: &Tables<'_>, codes: Codes<'_>, mut lexing: Lexing) -> bool {
    let read = lexing.read_one(Lexer::new(tables), codes, &mut Budget::new(Limits::none()));
    matches!(read, Ok(Some(scanned)) if scanned.class == ClassId(0))
}

/// Looks for a token that reaches the end of the input and was read as shorter tokens. The first
/// of those may have been accepted, so the token may begin a little before the rejection.
fn read_as_shorter(
    tables: &Tables<'_>,
    source: &dyn Quotable,
    prefix: &LexedPrefix<'_>,
    rejection: usize,
    attempt_at_rejection: Attempt,
) -> Option<UnfinishedToken> {
    for start in rejection.saturating_sub(MAX_OPENING).max(prefix.mode_start)..=rejection {
        if source.text().is_some_and(|text| !text.is_char_boundary(start)) {
            continue;
        }
        let attempt =
            if start == rejection { attempt_at_rejection } else { prefix.attempt_at(start) };
        let fell_back_from_end = attempt.end < attempt.reach && attempt.reach == source.end();
        if fell_back_from_end
            && (start == rejection || attempt.end == rejection)
            && let Some(name) = begun_rules(tables, &attempt, &[])
        {
            return Some(UnfinishedToken::ReadAsShorter { name, start });
        }
    }
    None
}

/// Names the token rules that an attempt was in the middle of. If some of them are skipped or
/// `expected`, the others are left out.
fn begun_rules(tables: &Tables<'_>, attempt: &Attempt, expected: &[ClassId]) -> Option<String> {
    let mut outcomes: Vec<Outcome> = match attempt.outcome {
        Outcome::Then(_) => vec![attempt.outcome],
        _ if Lexer::new(tables).omits_outcomes_ahead(attempt.state) => return None,
        _ => Lexer::new(tables).outcomes_ahead(attempt.state).collect(),
    };
    let fits = |&outcome: &Outcome| match tables.finished(outcome) {
        Outcome::Token(class) => expected.contains(&class),
        _ => true,
    };
    if outcomes.iter().any(fits) {
        outcomes.retain(fits);
    }
    rule_names(tables, &outcomes)
}

/// Names the rules that have these outcomes, or returns `None` if no rule has any.
fn rule_names(tables: &Tables<'_>, outcomes: &[Outcome]) -> Option<String> {
    let mut names = Vec::new();
    for &outcome in outcomes {
        let Some(rule) = tables.rule_of(outcome) else { continue };
        let name = if tables.labelled.contains(&rule.0) {
            tables.labels.get(tables.label_number(rule)).into()
        } else {
            format!("the token {}", tables.name(rule))
        };
        if !names.contains(&name) {
            names.push(name);
        }
    }
    if names.is_empty() { None } else { Some(joined(&names, " or ")) }
}
