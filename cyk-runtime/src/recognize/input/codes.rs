//! Input that is made of characters or bytes, as a lexer reads it.

/// Characters or bytes.
#[derive(Clone, Copy)]
pub enum Codes<'a> {
    /// Its offsets count bytes.
    Text(&'a str),
    /// Bytes.
    Bytes(&'a [u8]),
    /// Its offsets count characters.
    Chars(&'a [char]),
}

impl<'a> Codes<'a> {
    /// The bytes that offsets count, if they do.
    #[inline]
    pub(crate) fn bytes(self) -> Option<&'a [u8]> {
        match self {
            Self::Text(text) => Some(text.as_bytes()),
            Self::Bytes(bytes) => Some(bytes),
            Self::Chars(_) => None,
        }
    }

    /// The code at an offset, and the offset after it.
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
