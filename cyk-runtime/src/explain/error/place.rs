//! Writes a place in the input for a message.

use core::fmt;

use crate::explain::render::from_fn;
use crate::recognize::input::location::Location;
use crate::tables::AlphabetKind;

impl Location {
    /// Returns the place in the form that messages begin with, such as "line 1, column 5".
    pub(crate) fn written(self, alphabet: AlphabetKind) -> impl fmt::Display {
        from_fn(move |f| match (self.line_column, alphabet) {
            (Some((line, column)), _) => write!(f, "line {line}, column {column}"),
            (None, AlphabetKind::Bytes) => write!(f, "offset {}", self.offset),
            (None, AlphabetKind::Tokens) => write!(f, "token {}", self.offset + 1),
            (None, _) => write!(f, "index {}", self.offset),
        })
    }
}
