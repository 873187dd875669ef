//! Writes parts of the input for a person to read. The engines never need to, so this is kept out
//! of [`Source`].

use alloc::string::{String, ToString};
use core::fmt;
use core::ops::{Deref, Range};

use super::render::{from_fn, quote};
use crate::recognize::input::classes::Classes;
use crate::recognize::input::source::Source;
use crate::support::codes::Codes;
use crate::tables::ClassId;

/// An input whose symbols can be quoted in messages and pictures.
pub(crate) trait Quotable: Source {
    /// Writes the symbol at this offset as a Rust literal. A token of the user's type is written as
    /// its `Debug` shows it, if it has that.
    fn write_symbol(&self, offset: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

/// This lets a `dyn Quotable` use the methods that are defined on `dyn Source`.
impl<'a> Deref for dyn Quotable + 'a {
    type Target = dyn Source + 'a;

    fn deref(&self) -> &Self::Target {
        self
    }
}

impl dyn Quotable + '_ {
    /// Writes one symbol, or the characters or bytes of one token as a string literal.
    pub(crate) fn write_span(&self, span: Range<usize>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.codes() {
            Some(codes) if self.after(span.start) < span.end => codes.write(span, f),
            _ => self.write_symbol(span.start, f),
        }
    }

    /// Returns what `write_span` writes.
    pub(crate) fn quoted(&self, span: Range<usize>) -> String {
        from_fn(|f| self.write_span(span.clone(), f)).to_string()
    }
}

impl Codes<'_> {
    /// Writes the characters or bytes at these offsets as a string literal.
    pub(crate) fn write(self, span: Range<usize>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => write!(f, "{:?}", &text[span]),
            Self::Bytes(bytes) => write!(f, "b\"{}\"", bytes[span].escape_ascii()),
            Self::Chars(characters) => write!(f, "{:?}", String::from_iter(&characters[span])),
        }
    }
}

/// Some messages are about the runtime's own copy of the input, which they read as a source.
impl Source for Codes<'_> {
    fn end(&self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            Self::Bytes(bytes) => bytes.len(),
            Self::Chars(characters) => characters.len(),
        }
    }

    fn codes(&self) -> Option<Codes<'_>> {
        Some(*self)
    }

    fn classify(
        &self,
        offset: &mut usize,
        out: &mut [ClassId],
        classes: &mut Classes<'_>,
    ) -> usize {
        for (count, class) in out.iter_mut().enumerate() {
            let Some((code, after)) = self.at(*offset) else { return count };
            *class = classes.of_code(code);
            *offset = after;
        }
        out.len()
    }
}

impl Quotable for Codes<'_> {
    fn write_symbol(&self, offset: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Self::Bytes(bytes) = self {
            return write!(f, "{}", quote::byte(bytes[offset]));
        }
        match self.at(offset).and_then(|(code, _)| char::from_u32(code)) {
            Some(character) => write!(f, "{character:?}"),
            None => Ok(()),
        }
    }
}
