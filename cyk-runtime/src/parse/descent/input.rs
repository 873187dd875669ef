//! The text or the bytes that the descent reads.

use core::ops::Range;

use crate::recognize::input::classes::{Classes, class_of_code};
use crate::recognize::input::source::Source;
use crate::support::codes::Codes;
use crate::support::int::{to_u32, to_usize};
use crate::tables::{ClassId, Tables};

/// Text or bytes, with the means to find the class at any offset.
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    tables: &'a Tables<'a>,
    low_classes: &'a [u32; 256],
    pub(super) bytes: &'a [u8],
    /// The same input as a `str`, if it is text.
    text: Option<&'a str>,
}

impl<'a> Input<'a> {
    /// Returns `None` unless the source is a `str` or a slice of bytes.
    #[inline]
    pub(super) fn of(tables: &'a Tables<'a>, source: &'a dyn Source) -> Option<Self> {
        let codes = source.codes()?;
        let text = if let Codes::Text(text) = codes { Some(text) } else { None };
        Some(Self {
            tables,
            low_classes: tables.low_classes.first_chunk()?,
            bytes: codes.bytes()?,
            text,
        })
    }

    /// Returns the class of the input symbol at `offset`, and the offset after that symbol.
    #[inline(always)]
    pub(super) fn class_at(&self, offset: u32) -> (u32, u32) {
        self.next_class(offset).expect("it is not the end")
    }

    /// Like [`Self::class_at`], but returns `None` at the end of the input.
    #[inline(always)]
    pub(super) fn next_class(&self, offset: u32) -> Option<(u32, u32)> {
        let byte = *self.bytes.get(to_usize(offset))?;
        if byte.is_ascii() {
            Some((self.low_classes[usize::from(byte)], offset + 1))
        } else {
            Some(self.class_beyond_ascii(offset))
        }
    }

    /// Returns a copy for which [`Self::next_class`] finds the end of the input at `end`.
    #[inline(always)]
    pub(super) fn up_to(&self, end: u32) -> Self {
        Self { bytes: &self.bytes[..to_usize(end)], ..*self }
    }

    #[cold]
    fn class_beyond_ascii(&self, offset: u32) -> (u32, u32) {
        let (code, after) = self.codes_of_input().at(to_usize(offset)).expect("it is not the end");
        (class_of_code(self.tables, code).0, to_u32(after))
    }

    #[inline(always)]
    fn codes_of_input(&self) -> Codes<'a> {
        self.text.map_or(Codes::Bytes(self.bytes), Codes::Text)
    }

    /// Returns the input at these offsets, as an input of its own.
    pub(super) fn slice(&self, offsets: Range<u32>) -> Self {
        let range = to_usize(offsets.start)..to_usize(offsets.end);
        Self {
            bytes: &self.bytes[range.clone()],
            text: self.text.map(|text| &text[range]),
            ..*self
        }
    }
}

impl Source for Input<'_> {
    fn end(&self) -> usize {
        self.bytes.len()
    }

    fn codes(&self) -> Option<Codes<'_>> {
        Some(self.codes_of_input())
    }

    fn classify(
        &self,
        offset: &mut usize,
        out: &mut [ClassId],
        classes: &mut Classes<'_>,
    ) -> usize {
        if let Some(text) = self.text {
            return classes.of_text(text, offset, out);
        }
        let rest = &self.bytes[*offset..];
        for (class, &byte) in out.iter_mut().zip(rest) {
            *class = classes.of_code(byte.into());
        }
        let count = rest.len().min(out.len());
        *offset += count;
        count
    }
}
