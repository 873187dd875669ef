//! Why a call has no result: the input is rejected, or a limit is reached.

mod dead_end;
mod expected;
mod rejection;
mod snippet;

use core::fmt;

pub(crate) use dead_end::{Continuations, DeadEnd};
pub use expected::Expected;
pub(crate) use expected::describe_classes;
pub(crate) use rejection::Place;
pub use rejection::Rejection;
pub use snippet::around_in_line;

use crate::limits::Limit;

/// Why a call that reads input has no result. It owns its data.
///
/// `Display` gives one line. The alternate form, `{:#}`, adds the [`Rejection::snippet`].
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
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rejected(rejection) => rejection.fmt(f),
            Self::Limit(limit) => limit.fmt(f),
        }
    }
}

impl core::error::Error for Error {}

impl From<Limit> for Error {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}
