//! Defines the error of an action that fails.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::fmt;
use core::ops::Range;

use super::snippet::snippet;
use crate::explain::quotable::Quotable;
use crate::recognize::input::location::Location;
use crate::tables::{AlphabetKind, Tables};

/// An action failed with `?`, on input that is otherwise accepted.
///
/// `Display` gives the place and the message. The alternate form, `{:#}`, adds the input around
/// that place, with a caret under it.
///
/// ```
/// cyk::grammar! {
///     fn bytes = List;
///     List: Vec<u8> -> Byte+ % ',';
///     Byte: u8 -> digits:['0'..='9']+ => { digits.parse()? };
/// }
///
/// let Err(cyk::Error::Action(error)) = bytes("7,300") else { panic!() };
/// assert_eq!(error.span(), 2..5);
/// assert_eq!(error.to_string(), "line 1, column 3: number too large to fit in target type");
/// assert!(format!("{error:#}").ends_with("target type\n7,300\n  ^"));
/// ```
#[derive(Clone, Eq)]
pub struct ActionError {
    message: String,
    alphabet: AlphabetKind,
    /// Where the action's alternative begins.
    location: Location,
    /// The offset where the action's alternative ends.
    end: usize,
    /// The lines that the alternate form of `Display` adds.
    snippet: Box<str>,
}

impl ActionError {
    /// Records the `failure` of an action whose alternative matched the offsets `span`.
    pub(crate) fn new(
        tables: &Tables<'_>,
        failure: &dyn fmt::Display,
        source: &dyn Quotable,
        span: Range<usize>,
    ) -> Self {
        let location = Location::start(source.text().is_some()).further(source, span.start);
        Self {
            message: failure.to_string(),
            alphabet: tables.alphabet,
            location,
            end: span.end,
            snippet: snippet(source, span.start).into(),
        }
    }

    /// What the action's alternative matched: byte offsets in text, indices in a slice.
    pub fn span(&self) -> Range<usize> {
        self.location.offset..self.end
    }

    /// For text, the line and column at which the [`span`](Self::span) starts, both from 1.
    pub fn line_column(&self) -> Option<(usize, usize)> {
        self.location.line_column
    }

    /// The `Display` of the error that the action failed with.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for ActionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.location.written(self.alphabet), self.message)?;
        if f.alternate() {
            write!(f, "\n{}", self.snippet)?;
        }
        Ok(())
    }
}

/// `Debug` leaves out the input around the place, which may not belong in a log.
impl fmt::Debug for ActionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ActionError")
            .field("message", &self.message)
            .field("alphabet", &self.alphabet)
            .field("location", &self.location)
            .field("end", &self.end)
            .finish()
    }
}

/// Two errors are equal if they have the same message and place, whatever input surrounds them.
impl PartialEq for ActionError {
    fn eq(&self, other: &Self) -> bool {
        self.message == other.message
            && self.alphabet == other.alphabet
            && self.location == other.location
            && self.end == other.end
    }
}

impl core::error::Error for ActionError {}
