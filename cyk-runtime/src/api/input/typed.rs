//! Passes the user's input on to code that does not know its type.

use core::fmt;
use core::marker::PhantomData;

use super::Sequence;
use crate::explain::quotable::Quotable;
use crate::recognize::input::classes::Classes;
use crate::recognize::input::source::Source;
use crate::support::codes::Codes;
use crate::tables::ClassId;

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
}

impl<A, S: Sequence<A> + ?Sized> Quotable for Typed<'_, A, S> {
    fn write_symbol(&self, offset: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbols.write_symbol(offset, f)
    }
}
