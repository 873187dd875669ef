//! Why a call has no result: the input is rejected, or a limit is reached.

mod action;
mod context;
mod dead_end;
mod expected;
mod hints;
mod location;
mod rejection;
mod snippet;
mod wording;

use alloc::string::String;
use core::fmt;

pub use action::ActionError;
pub(crate) use dead_end::{Continuations, DeadEnd};
pub use expected::Expected;
pub(crate) use expected::{describe_classes, describe_codes};
pub(crate) use location::Location;
pub use rejection::Rejection;
pub use snippet::around_in_line;

use crate::limits::Limit;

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
    /// One token matches both of these patterns, though they are written as different variants. It
    /// takes equal constants, and a typed function or a [`Recognizer`](crate::Recognizer).
    PatternsOverlap([String; 2]),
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
