//! Hides the type of the input behind a trait, so that the engines are compiled only once.

use super::classes::Classes;
use crate::support::codes::Codes;
use crate::tables::{ClassId, Tables};

/// A sequence of input symbols. An *offset* counts bytes in text and items in slices; a
/// *position* always counts symbols.
pub(crate) trait Source {
    /// Returns the offset of the end of the input.
    fn end(&self) -> usize;
    /// Returns the input if it is made of characters or bytes.
    fn codes(&self) -> Option<Codes<'_>>;
    /// Writes the classes of the symbols from `offset` on to `out`, until it is full or the input
    /// ends. Moves `offset` past those symbols, and returns their number.
    fn classify(&self, offset: &mut usize, out: &mut [ClassId], classes: &mut Classes<'_>)
    -> usize;
}

impl dyn Source + '_ {
    /// Returns the input if it is a `str`.
    pub(crate) fn text(&self) -> Option<&str> {
        if let Some(Codes::Text(text)) = self.codes() { Some(text) } else { None }
    }

    /// Returns the characters or bytes for the lexer to read, or `None` if the grammar has no
    /// lexer.
    #[inline]
    pub(crate) fn lexed(&self, tables: &Tables<'_>) -> Option<Codes<'_>> {
        if tables.has_lexer() { self.codes() } else { None }
    }

    /// Returns the offset after the symbol at `offset`.
    pub(crate) fn after(&self, offset: usize) -> usize {
        let first = self.text().and_then(|text| text[offset..].chars().next());
        offset + first.map_or(1, char::len_utf8)
    }
}
