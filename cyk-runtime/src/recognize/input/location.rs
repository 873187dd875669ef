//! Works out the line and column of an offset in the input.

use crate::recognize::input::source::Source;

/// A place in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Location {
    pub(crate) offset: usize,
    /// The line and the column, both from 1, if the input is text. Columns count characters.
    pub(crate) line_column: Option<(usize, usize)>,
}

impl Location {
    /// Returns the location at which an input begins.
    pub(crate) fn start(is_text: bool) -> Self {
        Self { offset: 0, line_column: is_text.then_some((1, 1)) }
    }

    /// Returns the location one symbol later. `character` is `None` if the symbol is no character.
    pub(crate) fn after(self, character: Option<char>) -> Self {
        let line_column = self.line_column.map(|(line, column)| match character {
            Some('\n') => (line + 1, 1),
            _ => (line, column + 1),
        });
        Self { offset: self.offset + character.map_or(1, char::len_utf8), line_column }
    }

    /// Returns the location of `offset` in `source`, given that `source` begins at `self`.
    pub(crate) fn further(self, source: &dyn Source, offset: usize) -> Self {
        let mut line_column = None;
        if let (Some((line, column)), Some(text)) = (self.line_column, source.text()) {
            line_column = Some(match text[..offset].rfind('\n') {
                // Counting the newline itself makes the column start from 1.
                Some(last) => {
                    (line + count_newlines(&text[..=last]), text[last..offset].chars().count())
                }
                None => (line, column + text[..offset].chars().count()),
            });
        }
        Self { offset: self.offset + offset, line_column }
    }
}

/// Counts in chunks whose sums fit a byte, because vector instructions add bytes fastest.
fn count_newlines(text: &str) -> usize {
    const CHUNK_BYTES: usize = 128;
    let count = |chunk: &[u8]| chunk.iter().fold(0_u8, |sum, &byte| sum + u8::from(byte == b'\n'));
    text.as_bytes().chunks(CHUNK_BYTES).map(|chunk| usize::from(count(chunk))).sum()
}
