//! The types of input that a grammar can read.

pub mod alphabet;
pub(crate) mod symbol;
pub(crate) mod typed;

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::recognize::input::classes::Classes;
use crate::support::codes::Codes;
use crate::tables::ClassId;
use alphabet::{Bytes, Text};
use symbol::{Holds, Symbol};

/// What a grammar over the alphabet `A` can read.
///
/// | Terminals | Input |
/// |---|---|
/// | characters | `str`, `String` |
/// | bytes | a slice, array or `Vec` of `u8`; text, as its UTF-8 |
/// | words | a slice, array or `Vec` of `&str` or `String` |
/// | tokens | a slice, array or `Vec` of the token type |
///
/// A reference to any of these, a `Box` or a `Cow` serves as well. The trait never needs to be in
/// scope, and is not for implementing.
#[diagnostic::on_unimplemented(
    message = "this grammar cannot read `{Self}`",
    note = "a grammar reads text, unless `#![terminals(..)]` makes it read a slice of bytes, \
            words or tokens"
)]
pub trait Input<A> {
    /// What results borrow: `str`, or a slice.
    type Sequence: Sequence<A> + ?Sized;

    #[doc(hidden)]
    fn sequence(&self) -> &Self::Sequence;
}

/// What trees and forests borrow: `str`, or a slice. It needs naming only in code that is generic
/// over both, and is not for implementing.
#[diagnostic::on_unimplemented(
    message = "a tree of this grammar cannot borrow `{Self}`",
    note = "the last type parameter is `str` for text, and otherwise a slice, such as `[Token]`"
)]
pub trait Sequence<A> {
    #[doc(hidden)]
    fn end(&self) -> usize;
    #[doc(hidden)]
    fn codes(&self) -> Option<Codes<'_>>;
    /// Returns a space and a newline if the symbols are characters or bytes, and otherwise nothing.
    #[doc(hidden)]
    fn blanks(&self) -> &Self;
    #[doc(hidden)]
    fn part(&self, span: Range<usize>) -> &Self;
    #[doc(hidden)]
    fn classify(&self, offset: &mut usize, out: &mut [ClassId], classes: &mut Classes<'_>)
    -> usize;
    #[doc(hidden)]
    fn write_symbol(&self, offset: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

impl Sequence<Text> for str {
    #[inline]
    fn end(&self) -> usize {
        self.len()
    }

    #[inline]
    fn codes(&self) -> Option<Codes<'_>> {
        Some(Codes::Text(self))
    }

    fn blanks(&self) -> &Self {
        " \n"
    }

    fn part(&self, span: Range<usize>) -> &Self {
        &self[span]
    }

    #[inline]
    fn classify(
        &self,
        offset: &mut usize,
        out: &mut [ClassId],
        classes: &mut Classes<'_>,
    ) -> usize {
        classes.of_text(self, offset, out)
    }

    fn write_symbol(&self, offset: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self[offset..]
            .chars()
            .next()
            .map_or(Ok(()), |character| Symbol::<Text>::write(&character, f))
    }
}

impl<A, T: Symbol<A>> Sequence<A> for [T] {
    fn end(&self) -> usize {
        self.len()
    }

    fn codes(&self) -> Option<Codes<'_>> {
        T::codes(self)
    }

    fn blanks(&self) -> &Self {
        T::blanks()
    }

    fn part(&self, span: Range<usize>) -> &Self {
        &self[span]
    }

    fn classify(
        &self,
        offset: &mut usize,
        out: &mut [ClassId],
        classes: &mut Classes<'_>,
    ) -> usize {
        let rest = &self[*offset..];
        for (class, symbol) in out.iter_mut().zip(rest) {
            *class = symbol.class(classes);
        }
        let count = rest.len().min(out.len());
        *offset += count;
        count
    }

    fn write_symbol(&self, offset: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self[offset].write(f)
    }
}

macro_rules! inputs {
    ($([$($generics:tt)*] $input:ty, $alphabet:ty => $sequence:ty, |$this:ident| $view:expr;)*) => {$(
        impl<$($generics)*> Input<$alphabet> for $input {
            type Sequence = $sequence;

            #[inline]
            fn sequence(&self) -> &$sequence {
                let $this = self;
                $view
            }
        }
    )*};
}

inputs! {
    [] str, Text => str, |text| text;
    [] String, Text => str, |text| text;
    [] str, Bytes => [u8], |text| text.as_bytes();
    [] String, Bytes => [u8], |text| text.as_bytes();
    [A: Holds<T>, T: Symbol<A>] [T], A => [T], |items| items;
    [A: Holds<T>, T: Symbol<A>] Vec<T>, A => [T], |items| items;
    [A: Holds<T>, T: Symbol<A>, const LENGTH: usize] [T; LENGTH], A => [T], |items| items;
    [A, I: Input<A> + ?Sized] &I, A => I::Sequence, |input| I::sequence(input);
    [A, I: Input<A> + ?Sized] &mut I, A => I::Sequence, |input| I::sequence(input);
    [A, I: Input<A> + ?Sized] Box<I>, A => I::Sequence, |input| I::sequence(input);
    [A, I: Input<A> + ToOwned + ?Sized] Cow<'_, I>, A => I::Sequence, |input| I::sequence(input);
}
