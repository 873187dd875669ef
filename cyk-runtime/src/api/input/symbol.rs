//! What one input symbol can be, in each alphabet.

use core::fmt;

use super::alphabet::{Bytes, Text, Tokens, Words};
use crate::api::nonterminal::NonterminalEnum;
use crate::explain::render::quote;
use crate::recognize::input::classes::Classes;
use crate::support::codes::Codes;
use crate::tables::ClassId;

/// One input symbol of the alphabet `A`.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a terminal of this grammar")]
pub trait Symbol<A>: Sized {
    /// Returns the symbol's class. The grammar treats all symbols of one class alike.
    fn class(&self, classes: &mut Classes<'_>) -> ClassId;
    /// Writes it for a person to read.
    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result;
    /// Returns the slice as [`Codes`], if the symbols are characters or bytes.
    fn codes(_symbols: &[Self]) -> Option<Codes<'_>> {
        None
    }
    /// Returns a space and a newline if the symbols are characters or bytes, and otherwise nothing.
    fn blanks<'a>() -> &'a [Self] {
        &[]
    }
}

/// An alphabet whose slices can hold `T`. Unlike a [`Symbol`], `T` is never a reference to a token,
/// so the type of an empty slice can be inferred.
#[diagnostic::on_unimplemented(message = "`{T}` is not a terminal of this grammar")]
pub trait Holds<T> {}

/// The macro implements this on its enum, for the token type and for references to it.
pub trait Patterns<T> {
    /// Calls `classify` with a list that says, for each pattern, whether the token matches it.
    fn test(token: &T, classify: &mut dyn FnMut(&[bool]));
    /// Writes the token with `Debug` if it has that, else as a pattern that it matches.
    fn write(token: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

/// The macro implements this on its enum, for the token type alone.
pub trait TokenType<T>: Patterns<T> {}

impl Holds<char> for Text {}
impl Symbol<Text> for char {
    #[inline]
    fn class(&self, classes: &mut Classes<'_>) -> ClassId {
        classes.of_code(u32::from(*self))
    }

    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:?}")
    }

    fn codes(symbols: &[Self]) -> Option<Codes<'_>> {
        Some(Codes::Chars(symbols))
    }

    fn blanks<'a>() -> &'a [Self] {
        &[' ', '\n']
    }
}

impl Holds<u8> for Bytes {}
impl Symbol<Bytes> for u8 {
    #[inline]
    fn class(&self, classes: &mut Classes<'_>) -> ClassId {
        classes.of_code(u32::from(*self))
    }

    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", quote::byte(*self))
    }

    #[inline]
    fn codes(symbols: &[Self]) -> Option<Codes<'_>> {
        Some(Codes::Bytes(symbols))
    }

    fn blanks<'a>() -> &'a [Self] {
        b" \n"
    }
}

impl<S: AsRef<str>> Holds<S> for Words {}
impl<S: AsRef<str>> Symbol<Words> for S {
    fn class(&self, classes: &mut Classes<'_>) -> ClassId {
        classes.of_word(self.as_ref())
    }

    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.as_ref())
    }
}

impl<T, N: TokenType<T>> Holds<T> for Tokens<N> {}
impl<T, N: Patterns<T>> Symbol<Tokens<N>> for T {
    fn class(&self, classes: &mut Classes<'_>) -> ClassId {
        let mut class = ClassId(0);
        N::test(self, &mut |matches| class = classes.of_token(matches));
        class
    }

    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        N::write(self, f)
    }
}

/// Lets generated code use a token's `Debug` only if it has one: method lookup tries
/// [`WithDebug`] on a `&Probe` before it adds the reference that [`WithoutDebug`] needs.
pub struct Probe<'a, T>(pub &'a T);

/// See [`Probe`].
pub trait WithDebug {
    /// Returns the token, which has `Debug`.
    fn as_debug(&self) -> Option<&dyn fmt::Debug>;
}

/// See [`Probe`].
pub trait WithoutDebug {
    /// Returns `None`, as the token has no `Debug`.
    fn as_debug(&self) -> Option<&dyn fmt::Debug> {
        None
    }
}

impl<T: fmt::Debug> WithDebug for Probe<'_, T> {
    fn as_debug(&self) -> Option<&dyn fmt::Debug> {
        Some(self.0)
    }
}

impl<T> WithoutDebug for &Probe<'_, T> {}

/// The body of [`Patterns::write`].
pub fn write_token<N: NonterminalEnum + Patterns<T>, T>(
    token: &T,
    debug: Option<&dyn fmt::Debug>,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    if let Some(debug) = debug {
        return write!(f, "{debug:?}");
    }
    // This finds the class of the first pattern that matches. Those classes count from 1.
    let mut pattern = None;
    N::test(token, &mut |matches| pattern = (1..).zip(matches).find(|m| *m.1).map(|m| m.0));
    f.write_str(pattern.map_or("another token", |class| N::TABLES.class_texts.get(class)))
}
