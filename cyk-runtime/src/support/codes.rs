//! Gives one interface to all input that is made of characters or bytes.

/// A sequence of *codes*, each of which is a Unicode scalar value or a byte.
#[derive(Clone, Copy)]
pub enum Codes<'a> {
    /// Characters in UTF-8. Offsets count bytes.
    Text(&'a str),
    /// Bytes, each of which is one code.
    Bytes(&'a [u8]),
    /// Characters in a slice. Offsets count characters.
    Chars(&'a [char]),
}

impl<'a> Codes<'a> {
    /// Returns the input as bytes, or `None` for a slice of characters.
    #[inline]
    pub(crate) fn bytes(self) -> Option<&'a [u8]> {
        match self {
            Self::Text(text) => Some(text.as_bytes()),
            Self::Bytes(bytes) => Some(bytes),
            Self::Chars(_) => None,
        }
    }

    /// Returns the offset of the end of the input.
    #[inline]
    pub(crate) fn end(self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            Self::Bytes(bytes) => bytes.len(),
            Self::Chars(characters) => characters.len(),
        }
    }

    /// Returns the code at `offset` and the offset after it, or `None` at the end of the input.
    #[inline]
    pub(crate) fn at(self, offset: usize) -> Option<(u32, usize)> {
        match self {
            Self::Text(text) => {
                text[offset..].chars().next().map(|first| (first.into(), offset + first.len_utf8()))
            }
            Self::Bytes(bytes) => Some((u32::from(*bytes.get(offset)?), offset + 1)),
            Self::Chars(characters) => Some((u32::from(*characters.get(offset)?), offset + 1)),
        }
    }
}
