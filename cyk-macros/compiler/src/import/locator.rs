//! Turns byte ranges of an imported file into locations for messages.

use std::ops::Range;

use proc_macro2::Span;

use crate::support::diagnostic::{FileRange, Location};

/// Makes locations in one file.
#[derive(Clone, Copy)]
pub(super) struct Locator {
    /// The file's index in `Grammar::files`.
    pub(super) file: usize,
    /// The file's name in the macro, which is all that rustc can point at.
    pub(super) span: Span,
}

impl Locator {
    /// Returns the location of a range of bytes in the file's decoded text.
    pub(super) fn at(self, range: Range<usize>) -> Location {
        let in_file = Some(FileRange { file: self.file, start: range.start, end: range.end });
        Location { in_file, ..self.span.into() }
    }
}
