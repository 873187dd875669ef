//! Input with its type erased, so that everything behind the public API is compiled once.

use alloc::string::{String, ToString};
use core::fmt;
use core::marker::PhantomData;

use super::Sequence;
use super::classes::Classes;
use crate::render::from_fn;
use crate::tables::ClassId;

/// A sequence of input symbols. An *offset* counts bytes in text and items in slices; a
/// *position* always counts symbols.
pub(crate) trait Source {
    /// The offset of the end.
    fn end(&self) -> usize;
    /// The input, if it is text.
    fn text(&self) -> Option<&str>;
    /// Fills `out` from `offset` on, as far as the input goes. Moves `offset` past what it read,
    /// and returns the number of symbols.
    fn classify(&self, offset: &mut usize, out: &mut [ClassId], classes: &mut Classes<'_>)
    -> usize;
    fn write_symbol(&self, offset: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

impl dyn Source + '_ {
    /// The offset after the symbol at `offset`.
    pub(crate) fn after(&self, offset: usize) -> usize {
        let first = self.text().and_then(|text| text[offset..].chars().next());
        offset + first.map_or(1, char::len_utf8)
    }

    /// The offset of each symbol.
    pub(crate) fn offsets(&self) -> impl Iterator<Item = usize> {
        core::iter::successors(Some(0), |&offset| Some(self.after(offset)))
            .take_while(|&offset| offset < self.end())
    }

    pub(crate) fn symbol_text(&self, offset: usize) -> String {
        from_fn(|f| self.write_symbol(offset, f)).to_string()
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

    fn text(&self) -> Option<&str> {
        self.symbols.text()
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
