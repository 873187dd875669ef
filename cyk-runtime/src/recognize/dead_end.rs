//! Why a reading has no result. Every engine gives the same dead end, so messages cannot differ.

use alloc::vec::Vec;
use core::ops::Range;

use crate::support::limits::Limit;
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

/// Why a compiled engine cannot go on, whether or not the input belongs.
pub(crate) enum Halt {
    Limit(Limit),
    /// One token matches both of these patterns, which the macro took to exclude each other. It takes
    /// two equal constants that are spelled like variants.
    Overlap([ClassId; 2]),
}

/// Why there is no tree, forest or value.
pub(crate) enum NoResult {
    Rejected(DeadEnd),
    Limit(Limit),
    /// See [`Halt::Overlap`].
    Overlap([ClassId; 2]),
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl From<Limit> for NoResult {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl From<Halt> for NoResult {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Limit(limit) => Self::Limit(limit),
            Halt::Overlap(classes) => Self::Overlap(classes),
        }
    }
}
