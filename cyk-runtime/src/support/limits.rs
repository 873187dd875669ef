//! Defines how much one call may spend, and the error for spending more.

use core::fmt;

/// The default for [`Limits::max_memory`].
const DEFAULT_MAX_MEMORY: usize = 1 << 30;
/// By default, the steps that a call may take beyond what is linear in its input.
const DEFAULT_EXCESS_STEPS: u64 = 600_000_000;

/// Bounds on the memory and work of each call on a [`Grammar`](crate::Grammar).
///
/// The default allows 1 GiB, and 600,000,000 steps on top of an allowance for each input symbol.
/// The allowance means that a linear parse is never cut off, however long its input, while a
/// hopeless one ends within a few seconds in a release build.
///
/// ```
/// use cyk::{Error, Limit, Limits};
///
/// cyk::grammar! { S -> S S | 'a'; }
///
/// let frugal = GRAMMAR.with_limits(Limits::default().max_steps(1_000));
/// assert_eq!(frugal.check("a".repeat(500)), Err(Error::Limit(Limit::Steps(1_000))));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Limits {
    /// The most bytes that a call may use.
    pub(crate) memory: usize,
    /// The most steps that a call may take.
    pub(crate) steps: u64,
    /// Whether `steps` bounds only the work beyond what is linear in the input.
    pub(crate) linear_work_is_free: bool,
}

impl Limits {
    pub(crate) const DEFAULT: Self =
        Self { memory: DEFAULT_MAX_MEMORY, steps: DEFAULT_EXCESS_STEPS, linear_work_is_free: true };

    /// No bound on memory or work.
    pub const fn none() -> Self {
        Self { memory: usize::MAX, steps: u64::MAX, linear_work_is_free: true }
    }

    /// Bounds the working memory of a call, its result included.
    #[must_use]
    pub const fn max_memory(self, bytes: usize) -> Self {
        Self { memory: bytes, ..self }
    }

    /// Bounds all the work of a call, linear or not.
    ///
    /// A call may read its input twice, as for the forest of rejected input, and the bound is for
    /// each reading. A step takes a few nanoseconds. Steps are counted, not timed, so the same call
    /// with the same release of this crate is always refused or never.
    #[must_use]
    pub const fn max_steps(self, steps: u64) -> Self {
        Self { steps, linear_work_is_free: false, ..self }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// The limit that ended a call before it had an answer. `Display` says how to raise it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// The call needs more than this many bytes. See [`Limits::max_memory`].
    Memory(usize),
    /// The call needs more than this many steps. See [`Limits::max_steps`].
    Steps(u64),
    /// The allocator refused memory that the limits allow.
    Allocation,
    /// An input or a table has more items than 32 bits can number.
    Length,
    /// A search or a sampler had to leave out some words, because a rule leaves too many of the
    /// lexer's modes open, or because a skipped rule pushes or pops. It has no answer without those
    /// words. This limit is fixed.
    OpenModes,
}

impl fmt::Display for Limit {
    #[cfg_attr(not(debug_assertions), inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Memory(bytes) => write!(
                f,
                "the memory limit of {bytes} bytes is exceeded; raise it with \
                 `with_limits(Limits::default().max_memory(..))`"
            ),
            Self::Steps(steps) => write!(
                f,
                "the step limit of {steps} is exceeded (`hotspot(input)` names the rule that reads an \
                 input in too many ways, which `#[token]` or `!x` can mend); raise it with \
                 `with_limits(Limits::default().max_steps(..))`"
            ),
            Self::Allocation => f.write_str(
                "the system refused memory before the `max_memory` limit was reached; give the \
                 process more memory",
            ),
            Self::OpenModes => f.write_str(
                "the fixed limit on open modes is exceeded; pop each in the rule that pushes it, not in a skip",
            ),
            Self::Length => f.write_str(
                "the fixed length limit of 4294967294 items is exceeded; split the input",
            ),
        }
    }
}

impl core::error::Error for Limit {}
