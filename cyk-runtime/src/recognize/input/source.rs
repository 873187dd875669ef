//! Input with its type erased, so that everything behind the public API is compiled once.

use super::classes::Classes;
use super::codes::Codes;
use crate::tables::{ClassId, Tables};

/// A sequence of input symbols. An *offset* counts bytes in text and items in slices; a
/// *position* always counts symbols.
pub(crate) trait Source {
    /// The offset of the end.
    fn end(&self) -> usize;
    /// The input, if it is characters or bytes.
    fn codes(&self) -> Option<Codes<'_>>;
    /// Fills `out` from `offset` on, as far as the input goes. Moves `offset` past what it read,
    /// and returns the number of symbols.
    fn classify(&self, offset: &mut usize, out: &mut [ClassId], classes: &mut Classes<'_>)
    -> usize;
}

impl dyn Source + '_ {
    /// The input, if it is a `str`.
    pub(crate) fn text(&self) -> Option<&str> {
        if let Some(Codes::Text(text)) = self.codes() { Some(text) } else { None }
    }

    /// The input, if the engines get it from a lexer.
    #[inline]
    pub(crate) fn lexed(&self, tables: &Tables<'_>) -> Option<Codes<'_>> {
        if tables.has_lexer() { self.codes() } else { None }
    }

    /// The offset after the symbol at `offset`.
    pub(crate) fn after(&self, offset: usize) -> usize {
        let first = self.text().and_then(|text| text[offset..].chars().next());
        offset + first.map_or(1, char::len_utf8)
    }
}
