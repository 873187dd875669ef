//! What an engine knows of a rejection. Every engine gives the same, so messages cannot differ.

use alloc::vec::Vec;
use core::ops::Range;

use crate::tables::{ClassId, SymbolId};

/// What may come after some input.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Continuations {
    /// Ascending.
    pub(crate) classes: Vec<ClassId>,
    pub(crate) could_end: bool,
    /// Those of `Tables::labelled` that can begin here with one of the classes, ascending.
    pub(crate) labels: Vec<SymbolId>,
}

/// Where a rejected input stops being the beginning of a word.
pub(crate) struct DeadEnd {
    /// The offsets of the symbol that cannot follow. It is empty at the end of the input.
    pub(crate) found: Range<usize>,
    pub(crate) expected: Continuations,
}
