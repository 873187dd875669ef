//! Defines the public errors, and makes them from what the engines report.

mod action;
mod expected;
pub(crate) mod lexed_prefix;
mod misspelling;
mod open_note;
mod place;
mod rejection;
mod snippet;
mod unfinished_token;
mod wording;

use alloc::string::String;
use core::fmt;

pub use action::ActionError;
pub use expected::Expected;
pub(crate) use expected::{describe_classes, describe_codes};
pub use rejection::Rejection;
pub use snippet::around_in_line;

use super::quotable::Quotable;
use crate::recognize::pending::{PendingText, Refusal};
use crate::recognize::setup::Setup;
use crate::recognize::{DeadEnd, Halt, NoResult};
use crate::support::codes::Codes;
use crate::support::limits::Limit;
use crate::tables::{ClassId, Tables};

/// Why a call that reads input has no result. It owns its data.
///
/// `Display` gives one line. The alternate form, `{:#}`, adds the input around the place of a
/// [`Rejection`] or an [`ActionError`].
///
/// ```
/// use cyk::Error;
///
/// cyk::grammar! { S -> 'a' S 'b' | (); }
///
/// match GRAMMAR.check("aab") {
///     Err(Error::Rejected(rejection)) => assert_eq!(rejection.offset(), 3),
///     other => panic!("{other:?}"),
/// }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The input is not a word of the language.
    Rejected(Rejection),
    /// The call ended before it had an answer.
    Limit(Limit),
    /// A [`Recognizer`](crate::Recognizer) has met the token of this name, whose `then` function
    /// needs the rest of the input. That says nothing of whether the input belongs.
    NeedsWholeInput(String),
    /// An action of a typed function failed.
    Action(ActionError),
    /// One token matches both of these patterns, though they are written as different variants.
    /// This happens only if the patterns are equal constants, and only in a typed function or a
    /// [`Recognizer`](crate::Recognizer).
    PatternsOverlap([String; 2]),
}

impl Error {
    /// Puts into words why this input has no result.
    pub(crate) fn of(cause: NoResult, setup: &Setup<'_>, source: &dyn Quotable) -> Self {
        match cause {
            NoResult::Rejected(dead_end) => Self::Rejected(Rejection::of(setup, source, &dead_end)),
            NoResult::Limit(limit) => Self::Limit(limit),
            NoResult::Overlap(classes) => Self::of_overlap(classes, setup.tables),
        }
    }

    /// Puts into words why a compiled engine could not go on.
    pub(crate) fn of_halt(halt: Halt, tables: &Tables<'_>) -> Self {
        match halt {
            Halt::Limit(limit) => Self::Limit(limit),
            Halt::Overlap(classes) => Self::of_overlap(classes, tables),
        }
    }

    /// Names the two patterns that one token matches.
    fn of_overlap(classes: [ClassId; 2], tables: &Tables<'_>) -> Self {
        Self::PatternsOverlap(classes.map(|class| tables.class_texts.get(class.0).into()))
    }

    /// Puts into words why a `Recognizer` with a lexer did not take a character.
    pub(crate) fn of_refusal(refusal: Refusal, tables: &Tables<'_>) -> Self {
        let (text, start, modes, dead_end) = match refusal {
            Refusal::Limit(limit) => return Self::Limit(limit),
            Refusal::NeedsWholeInput(rule) => {
                return Self::NeedsWholeInput(tables.name(rule).into());
            }
            Refusal::Rejected { text, start, modes, dead_end } => (text, start, modes, *dead_end),
        };
        Self::Rejected(match text {
            PendingText::Bytes(bytes) => {
                Rejection::in_part(tables, &Codes::Bytes(&bytes), start, &modes, &dead_end)
            }
            PendingText::Characters(characters) => {
                // The dead end counts characters, but a rejection counts bytes.
                let offset = |count: usize| characters[..count].iter().map(|c| c.len_utf8()).sum();
                let found = offset(dead_end.found.start)..offset(dead_end.found.end);
                let text = String::from_iter(&characters);
                Rejection::in_part(
                    tables,
                    &Codes::Text(&text),
                    start,
                    &modes,
                    &DeadEnd { found, ..dead_end },
                )
            }
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rejected(rejection) => rejection.fmt(f),
            Self::Limit(limit) => limit.fmt(f),
            Self::Action(error) => error.fmt(f),
            Self::PatternsOverlap([first, second]) => write!(
                f,
                "one token matches both `{first}` and `{second}`, which were taken for different \
                 variants; write a constant as a guard, as in `[token if *token == {second}]`"
            ),
            Self::NeedsWholeInput(token) => write!(
                f,
                "the token `{token}` cannot be read one symbol at a time, as its `then` function \
                 needs the rest of the input; use `check` on the whole input"
            ),
        }
    }
}

impl core::error::Error for Error {}

impl From<Limit> for Error {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}
