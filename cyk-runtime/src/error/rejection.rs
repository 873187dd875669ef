//! Where an input goes wrong, and what would have been right.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::expected::{Expected, describe_classes};
use super::snippet::snippet;
use super::{Continuations, DeadEnd, Location};
use crate::input::source::Source;
use crate::tables::{AlphabetKind, Tables};

/// `Display` lists no more than this many expected items.
const MAX_LISTED: usize = 12;

/// Where an input stops being the beginning of any word, and what could have stood there.
///
/// `Display` gives one line. The alternate form, `{:#}`, adds the [`snippet`](Self::snippet).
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
    snippet: Option<String>,
}

impl Rejection {
    pub(crate) fn of(tables: &Tables<'_>, source: &dyn Source, dead_end: &DeadEnd) -> Self {
        let start = Location::start(source.text().is_some());
        let mut rejection = Self::in_part(tables, source, start, dead_end);
        rejection.0.snippet = Some(snippet(source, dead_end.found.start));
        rejection
    }

    /// `source` is the input from `start` on, and `dead_end` has offsets in that.
    pub(crate) fn in_part(
        tables: &Tables<'_>,
        source: &dyn Source,
        start: Location,
        dead_end: &DeadEnd,
    ) -> Self {
        let span = dead_end.found.clone();
        let found = (!span.is_empty()).then(|| source.quoted(span.clone()));
        let (location, end) = (start.further(source, span.start), start.offset + span.end);
        Self::new(tables, location, end, found, &dead_end.expected)
    }

    pub(crate) fn new(
        tables: &Tables<'_>,
        location: Location,
        end: usize,
        found: Option<String>,
        continuations: &Continuations,
    ) -> Self {
        let mut expected = describe_classes(tables, &continuations.classes);
        expected.extend(continuations.could_end.then_some(Expected::End));
        let alphabet = tables.alphabet;
        Self(Box::new(Details { alphabet, location, end, found, expected, snippet: None }))
    }

    /// Where the symbol or token lies that was [`found`](Self::found). It starts at the
    /// [`offset`](Self::offset), and is empty at the end of the input.
    pub fn span(&self) -> Range<usize> {
        self.offset()..self.0.end
    }

    /// The end of the longest prefix that some word of the language begins with: a byte offset in
    /// text, an index in a slice.
    pub fn offset(&self) -> usize {
        self.0.location.offset
    }

    /// For text, the line and column of [`offset`](Self::offset). Both count from 1, columns count
    /// characters, and a line ends at `\n`.
    pub fn line_column(&self) -> Option<(usize, usize)> {
        self.0.location.line_column
    }

    /// The symbol at the offset as `Display` quotes it, or `None` at the end of the input.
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

    fn write_expected(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all = &self.0.expected;
        let listed = if all.len() <= MAX_LISTED { all.len() } else { MAX_LISTED - 2 };
        let mut kept: Vec<usize> = (0..all.len()).collect();
        kept.sort_unstable_by_key(|&place| (core::cmp::Reverse(all[place].priority()), place));
        kept[..listed].sort_unstable();
        for (index, item) in kept[..listed].iter().map(|&place| &all[place]).enumerate() {
            let separator = match index {
                0 => "expected ",
                _ if index + 1 == all.len() => " or ",
                _ => ", ",
            };
            write!(f, "{separator}{item}")?;
        }
        match all.len() - listed {
            0 if all.is_empty() => f.write_str("the language has no words"),
            0 => Ok(()),
            more => write!(f, " or {more} more"),
        }
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.0.location.written(self.0.alphabet))?;
        self.write_expected(f)?;
        let found = self.found().unwrap_or("end of input");
        write!(f, ", found {}", super::snippet::clipped(found))?;
        match self.snippet() {
            Some(snippet) if f.alternate() => write!(f, "\n{snippet}"),
            _ => Ok(()),
        }
    }
}

impl fmt::Debug for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Rejection").field(&format_args!("{self}")).finish()
    }
}

impl core::error::Error for Rejection {}
