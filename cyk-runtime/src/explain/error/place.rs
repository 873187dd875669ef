//! A place in the input, as a message gives it.

use core::fmt;

use crate::explain::render::from_fn;
use crate::recognize::input::location::Location;
use crate::tables::AlphabetKind;

impl Location {
    /// As messages begin.
    pub(crate) fn written(self, alphabet: AlphabetKind) -> impl fmt::Display {
        from_fn(move |f| match (self.line_column, alphabet) {
            (Some((line, column)), _) => write!(f, "line {line}, column {column}"),
            (None, AlphabetKind::Bytes) => write!(f, "offset {}", self.offset),
            (None, AlphabetKind::Tokens) => write!(f, "token {}", self.offset + 1),
            (None, _) => write!(f, "index {}", self.offset),
        })
    }
}
