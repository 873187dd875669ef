//! Puts together the report of where an input goes wrong, and what would have been right.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::expected::{Expected, describe_classes};
use super::lexed_prefix::LexedPrefix;
use super::misspelling::suggestion;
use super::open_note::OpenNote;
use super::snippet::{CHARACTERS_AROUND, clipped, snippet};
use super::unfinished_token::{UnfinishedToken, find_unfinished_token};
use super::wording::expectation;
use crate::explain::quotable::Quotable;
use crate::recognize::input::classes::Classes;
use crate::recognize::input::location::Location;
use crate::recognize::setup::Setup;
use crate::recognize::{Continuations, DeadEnd};
use crate::tables::{AlphabetKind, ClassId, DEFAULT_MODE, Fact, OpenMode, SymbolId, Tables};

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

/// The contents of a rejection. They are boxed to keep a `Result` small.
#[derive(Clone, PartialEq, Eq)]
struct Details {
    alphabet: AlphabetKind,
    location: Location,
    /// The offset after what was found.
    end: usize,
    found: Option<String>,
    expected: Vec<Expected>,
    message: String,
    snippet: Option<String>,
    open_note: Option<OpenNote>,
}

impl Rejection {
    /// Explains a dead end in a whole input.
    pub(crate) fn of(setup: &Setup<'_>, source: &dyn Quotable, dead_end: &DeadEnd) -> Self {
        let start = Location::start(source.text().is_some());
        let offset = dead_end.found.start;
        let tables = setup.tables;
        let prefix = source.lexed(tables).map(|codes| LexedPrefix::new(tables, codes, &[], offset));
        let (token, span) = find_unfinished_token(tables, source, prefix.as_ref(), true, dead_end);
        // The default mode inside another is only worth a word if the input ends there. A mode that
        // was pushed by a piece of an unfinished token is worth none.
        let is_worth_a_word = |open: &OpenMode| match token {
            Some(UnfinishedToken::ReadAsShorter { start, .. }) if start <= open.token.start => {
                false
            }
            _ => open.mode != DEFAULT_MODE || span.is_empty(),
        };
        let open_mode = prefix.and_then(|prefix| prefix.top_mode()).filter(is_worth_a_word);
        let mut rejection = Self::with_hint(tables, source, start, dead_end, token.as_ref(), span);
        rejection.0.snippet = Some(snippet(source, offset));
        if let Some(OpenMode { token, .. }) = open_mode {
            let opening = quote_beginning(source, &token);
            let place = start.further(source, token.start).written(tables.alphabet);
            rejection.0.message += &format!("; the {opening} at {place} is still open");
        }
        if token.is_none() {
            rejection.0.open_note = OpenNote::new(setup, source.codes(), offset);
        }
        rejection
    }

    /// Explains a dead end in a stream. `source` is the input from `start` on, as far as it is
    /// known, and the offsets of `dead_end` are offsets in `source`. `modes` is the top of the
    /// lexer's stack at `start`.
    pub(crate) fn in_part(
        tables: &Tables<'_>,
        source: &dyn Quotable,
        start: Location,
        modes: &[OpenMode],
        dead_end: &DeadEnd,
    ) -> Self {
        let offset = dead_end.found.start;
        let prefix =
            source.lexed(tables).map(|codes| LexedPrefix::new(tables, codes, modes, offset));
        let (token, span) = find_unfinished_token(tables, source, prefix.as_ref(), false, dead_end);
        Self::with_hint(tables, source, start, dead_end, token.as_ref(), span)
    }

    /// Makes a rejection that quotes `span` as found. The message blames the unfinished token if
    /// there is one, and may otherwise suggest a keyword. `source` begins at `start`.
    fn with_hint(
        tables: &Tables<'_>,
        source: &dyn Quotable,
        start: Location,
        dead_end: &DeadEnd,
        token: Option<&UnfinishedToken>,
        span: Range<usize>,
    ) -> Self {
        let found = if span.is_empty() { None } else { Some(quote_beginning(source, &span)) };
        let label = found.as_ref().and_then(|found| token_label(tables, source, span.start, found));
        let location = start.further(source, span.start);
        let end = start.offset + span.end;
        let mut rejection = Self::new(tables, location, end, found, label, &dead_end.expected);

        let Details { message, found, expected, .. } = &mut *rejection.0;
        let place = |offset| start.further(source, offset).written(tables.alphabet);
        match token {
            Some(UnfinishedToken::Unended { name }) => {
                *message = format!("{name} begins here and does not end");
            }
            Some(UnfinishedToken::Broken { name, offset }) => {
                let next = source.quoted(*offset..source.after(*offset));
                let place = place(*offset);
                *message = format!("{name} begins here, but cannot go on with {next} at {place}");
            }
            Some(UnfinishedToken::ReadAsShorter { name, start }) => {
                *message += &format!("; {name} begins at {} and does not end", place(*start));
            }
            None => {
                let text = source.text();
                if let Some(hint) = suggestion(tables, text, dead_end, found.as_deref(), expected) {
                    *message += &hint;
                }
            }
        }
        rejection
    }

    /// Makes a rejection with the plain message "expected .., found ..". `found` is the quoted
    /// input from `location` to the offset `end`, or `None` at the end of the input. If there is a
    /// `label`, the message gives it in place of `found`.
    pub(crate) fn new(
        tables: &Tables<'_>,
        location: Location,
        end: usize,
        found: Option<String>,
        label: Option<&str>,
        continuations: &Continuations,
    ) -> Self {
        let mut expected = describe_classes(tables, &continuations.classes);
        let name = label.or(found.as_deref()).unwrap_or("end of input");
        let name = if tables.has_lexer() { name.into() } else { clipped(name) };
        let message = format!("{}, found {name}", expectation(tables, continuations, &expected));
        if continuations.could_end {
            expected.push(Expected::End);
        }
        Self(Box::new(Details {
            alphabet: tables.alphabet,
            location,
            end,
            found,
            expected,
            message,
            snippet: None,
            open_note: None,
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
    /// text, an index in a slice. With tokens, it is the start of the first token that cannot
    /// follow, or of the text that is no token.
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
            if let Some(snippet) = self.snippet() {
                write!(f, "\n{snippet}")?;
            }
            if let Some(note) = &self.0.open_note
                && let Some(text) = note.text(self.offset())
            {
                write!(f, "\n{text}")?;
            }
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

/// Quotes the input at some offsets, or only its first symbols and an ellipsis if it is long.
fn quote_beginning(source: &dyn Quotable, span: &Range<usize>) -> String {
    let mut end = span.start;
    for _ in 0..CHARACTERS_AROUND {
        end = source.after(end);
        if end >= span.end {
            return source.quoted(span.clone());
        }
    }
    source.quoted(span.start..end) + "..."
}

/// Finds a better name for a token of the user's own type: the `#[expected(..)]` label of a rule
/// that is just this token. A token whose `debug` output shows fields keeps that output.
fn token_label<'t>(
    tables: &'t Tables<'t>,
    source: &dyn Quotable,
    mut offset: usize,
    debug: &str,
) -> Option<&'t str> {
    if tables.alphabet != AlphabetKind::Tokens || debug.contains(['(', '{']) {
        return None;
    }
    let mut classes = [ClassId(0)];
    source.classify(&mut offset, &mut classes, &mut Classes::new(tables));
    let [class] = classes;
    for (label, &rule) in (0..).zip(tables.labelled) {
        if tables.is(SymbolId(rule), Fact::Short) && tables.label_classes.get(label) == [class.0] {
            return Some(tables.labels.get(label));
        }
    }
    None
}
