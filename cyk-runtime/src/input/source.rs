//! Input with its type erased, so that everything behind the public API is compiled once.

use alloc::string::{String, ToString};
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use super::Sequence;
use super::classes::Classes;
use super::codes::Codes;
use crate::render::from_fn;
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
    fn write_symbol(&self, offset: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result;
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

    /// Writes one symbol, or the characters or bytes of one token.
    pub(crate) fn write_span(&self, span: Range<usize>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.codes() {
            Some(codes) if self.after(span.start) < span.end => codes.write(span, f),
            _ => self.write_symbol(span.start, f),
        }
    }

    pub(crate) fn quoted(&self, span: Range<usize>) -> String {
        from_fn(|f| self.write_span(span.clone(), f)).to_string()
    }
}

/// A sequence, read in the alphabet `A`.
pub(crate) struct Typed<'i, A, S: ?Sized> {
    pub(crate) symbols: &'i S,
    alphabet: PhantomData<fn() -> A>,
}

impl<'i, A, S: ?Sized> Typed<'i, A, S> {
    pub(crate) fn new(symbols: &'i S) -> Self {
        Self { symbols, alphabet: PhantomData }
    }
}

impl<A, S: ?Sized> Copy for Typed<'_, A, S> {}
impl<A, S: ?Sized> Clone for Typed<'_, A, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A, S: Sequence<A> + ?Sized> Source for Typed<'_, A, S> {
    fn end(&self) -> usize {
        self.symbols.end()
    }

    fn codes(&self) -> Option<Codes<'_>> {
        self.symbols.codes()
    }

    fn classify(
        &self,
        offset: &mut usize,
        out: &mut [ClassId],
        classes: &mut Classes<'_>,
    ) -> usize {
        self.symbols.classify(offset, out, classes)
    }

    fn write_symbol(&self, offset: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbols.write_symbol(offset, f)
    }
}
