//! Where an input goes wrong, and what would have been right.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::context::Context;
use super::expected::{Expected, describe_classes};
use super::hints::{Cause, cause, misspelling, named_token};
use super::snippet::{CHARACTERS_AROUND, clipped, snippet};
use super::wording::expectation;
use crate::explain::quotable::Quotable;
use crate::recognize::input::location::Location;
use crate::recognize::setup::Setup;
use crate::recognize::{Continuations, DeadEnd};
use crate::tables::{AlphabetKind, Tables};

/// Where an input stops being the beginning of any word, and what could have stood there.
///
/// `Display` gives one line. The alternate form, `{:#}`, adds the [`snippet`](Self::snippet), and
/// the place of a bracket or other construct that is still open. The wording may change in any
/// release.
///
/// ```
/// cyk::grammar! { List -> '[' ['0'..='9'] (',' ['0'..='9'])* ']'; }
///
/// let Err(cyk::Error::Rejected(rejection)) = GRAMMAR.check("[1,2;3]") else { panic!() };
/// assert_eq!(rejection.to_string(), "line 1, column 5: expected ',' or ']', found ';'");
/// assert_eq!(rejection.snippet(), Some("[1,2;3]\n    ^"));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Rejection(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    alphabet: AlphabetKind,
    location: Location,
    end: usize,
    found: Option<String>,
    expected: Vec<Expected>,
    message: String,
    snippet: Option<String>,
    context: Option<Context>,
}

impl Rejection {
    pub(crate) fn of(setup: &Setup<'_>, source: &dyn Quotable, dead_end: &DeadEnd) -> Self {
        let (start, offset) = (Location::start(source.text().is_some()), dead_end.found.start);
        let (mut rejection, is_in_token) =
            Self::explained(setup.tables, (source, true), start, dead_end);
        rejection.0.snippet = Some(snippet(source, offset));
        rejection.0.context = Context::new(setup, source.codes().filter(|_| !is_in_token), offset);
        rejection
    }

    /// `source` is the input from `start` on as far as it is known, and `dead_end` has offsets in that.
    pub(crate) fn in_part(
        tables: &Tables<'_>,
        source: &dyn Quotable,
        start: Location,
        dead_end: &DeadEnd,
    ) -> Self {
        Self::explained(tables, (source, false), start, dead_end).0
    }

    /// Also tells whether an unfinished token is to blame.
    fn explained(
        tables: &Tables<'_>,
        (source, is_whole): (&dyn Quotable, bool),
        start: Location,
        dead_end: &DeadEnd,
    ) -> (Self, bool) {
        let place = |offset| start.further(source, offset).written(tables.alphabet);
        let (cause, span) = cause(tables, (source, is_whole), dead_end);
        let found = (!span.is_empty()).then(|| {
            let shown = (0..CHARACTERS_AROUND).try_fold(span.start, |at, _| {
                Some(source.after(at)).filter(|&next| next < span.end)
            });
            shown.map_or_else(
                || source.quoted(span.clone()),
                |end| source.quoted(span.start..end) + "...",
            )
        });
        let (location, end) = (start.further(source, span.start), start.offset + span.end);
        let name = found.as_ref().and_then(|found| named_token(tables, source, span.start, found));
        let mut rejection = Self::new(tables, (location, end), (found, name), &dead_end.expected);
        let Details { message, found, expected, .. } = &mut *rejection.0;
        let is_in_token = !matches!(cause, Cause::Unknown);
        match cause {
            Cause::Unended(name) => *message = format!("{name} begins here and does not end"),
            Cause::Broken(name, at) => {
                let next = source.quoted(at..source.after(at));
                *message =
                    format!("{name} begins here, but cannot go on with {next} at {}", place(at));
            }
            Cause::UnendedAt(name, at) => {
                *message += &format!("; {name} begins at {} and does not end", place(at));
            }
            Cause::Unknown => {
                let words = (found.as_deref(), &expected[..]);
                message.extend(misspelling(tables, source.text(), dead_end, words));
            }
        }
        (rejection, is_in_token)
    }

    /// `name` is what the message calls that which was found, if not the same.
    pub(crate) fn new(
        tables: &Tables<'_>,
        (location, end): (Location, usize),
        (found, name): (Option<String>, Option<&str>),
        continuations: &Continuations,
    ) -> Self {
        let mut expected = describe_classes(tables, &continuations.classes);
        let name = name.or(found.as_deref()).unwrap_or("end of input");
        let name = if tables.has_lexer() { name.into() } else { clipped(name) };
        let message = format!("{}, found {name}", expectation(tables, continuations, &expected));
        expected.extend(continuations.could_end.then_some(Expected::End));
        let (alphabet, snippet, context) = (tables.alphabet, None, None);
        Self(Box::new(Details {
            alphabet,
            location,
            end,
            found,
            expected,
            message,
            snippet,
            context,
        }))
    }

    /// What `Display` says after the place, for a report that shows the place in its own way.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where the symbol or token lies that was [`found`](Self::found). It starts at the
    /// [`offset`](Self::offset), and is empty at the end of the input.
    pub fn span(&self) -> Range<usize> {
        self.offset()..self.0.end
    }

    /// The end of the longest prefix that some word of the language begins with: a byte offset in
    /// text, an index in a slice. With tokens, it is the start of the first that cannot follow, or of
    /// the text that is none.
    pub fn offset(&self) -> usize {
        self.0.location.offset
    }

    /// For text, the line and column of [`offset`](Self::offset). Both count from 1, columns count
    /// characters, and a line ends at `\n`.
    pub fn line_column(&self) -> Option<(usize, usize)> {
        self.0.location.line_column
    }

    /// The symbol or token at the offset as `Display` quotes it, or `None` at the end of the input.
    pub fn found(&self) -> Option<&str> {
        self.0.found.as_deref()
    }

    /// Exactly what could stand at the offset, with [`Expected::End`] last if the input could end
    /// there.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = &Expected> + Clone {
        self.0.expected.iter()
    }

    /// Two lines: the input around the offset, clipped if long, and a caret under the place.
    /// It is `None` from a [`Recognizer`](crate::Recognizer), which keeps no input.
    pub fn snippet(&self) -> Option<&str> {
        self.0.snippet.as_deref()
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.0.location.written(self.0.alphabet), self.message())?;
        if f.alternate() {
            let note = self.0.context.as_ref().and_then(|context| context.note(self.offset()));
            self.snippet()
                .into_iter()
                .chain(note.as_deref())
                .try_for_each(|lines| write!(f, "\n{lines}"))?;
        }
        Ok(())
    }
}

impl fmt::Debug for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Rejection").field(&format_args!("{self}")).finish()
    }
}

impl core::error::Error for Rejection {}
