//! Describes the ways in which reading an input can fail.
//!
//! Every engine reports the same [`DeadEnd`] for the same input, so messages never depend on the
//! engine.

use alloc::vec::Vec;
use core::ops::Range;

use crate::support::limits::Limit;
use crate::tables::{ClassId, SymbolId};

/// What may come after some input.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Continuations {
    /// The classes of the symbols that can come next, in ascending order.
    pub(crate) classes: Vec<ClassId>,
    /// Whether the input so far is a word of the language.
    pub(crate) could_end: bool,
    /// The nonterminals with an `#[expected(..)]` label that can begin here with one of `classes`,
    /// in ascending order.
    pub(crate) labels: Vec<SymbolId>,
}

/// The place where a rejected input stops being a prefix of any word of the language.
pub(crate) struct DeadEnd {
    /// The offsets of the symbol that cannot follow. The range is empty if the input ended too
    /// soon.
    pub(crate) found: Range<usize>,
    /// What could have come instead.
    pub(crate) expected: Continuations,
}

/// The reason why the automaton or the LR parser gave up without a verdict.
pub(crate) enum Halt {
    Limit(Limit),
    /// One token matches the patterns of both these classes, which the macro assumed to exclude
    /// each other. That happens when two constants have equal values but are spelled like enum
    /// variants.
    Overlap([ClassId; 2]),
}

/// The reason why an input has no tree, forest or value.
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
