//! Offsets, with their lines and columns.

use crate::recognize::input::source::Source;

/// A place in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Location {
    pub(crate) offset: usize,
    /// For text.
    pub(crate) line_column: Option<(usize, usize)>,
}

impl Location {
    pub(crate) fn start(is_text: bool) -> Self {
        Self { offset: 0, line_column: is_text.then_some((1, 1)) }
    }

    /// The place after `character`, or after a symbol that is none.
    pub(crate) fn after(self, character: Option<char>) -> Self {
        let line_column = self.line_column.map(|(line, column)| match character {
            Some('\n') => (line + 1, 1),
            _ => (line, column + 1),
        });
        Self { offset: self.offset + character.map_or(1, char::len_utf8), line_column }
    }

    /// The place at an offset of `source`, which begins here.
    pub(crate) fn further(self, source: &dyn Source, offset: usize) -> Self {
        let line_column = self.line_column.zip(source.text()).map(|((line, column), text)| {
            match text[..offset].rfind('\n') {
                Some(last) => {
                    (line + line_ends(&text[..=last]), text[last..offset].chars().count())
                }
                None => (line, column + text[..offset].chars().count()),
            }
        });
        Self { offset: self.offset + offset, line_column }
    }
}

/// Sums that fit a byte are what vector instructions add fastest.
fn line_ends(text: &str) -> usize {
    let count = |chunk: &[u8]| chunk.iter().fold(0_u8, |sum, &byte| sum + u8::from(byte == b'\n'));
    text.as_bytes().chunks(128).map(|chunk| usize::from(count(chunk))).sum()
}
