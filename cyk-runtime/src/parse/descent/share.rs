//! Keeps the work of the descent in proportion to the input.
//!
//! The unit is an automaton's reading of one byte, and other work is weighed against that. Running
//! out is no error, as CYK then takes over. The user's limits are a different matter, which the
//! `Budget` keeps.
//!
//! CYK may also list ends only for a small part of the input. Where it is needed for more, it is
//! quicker to let it read the whole at once than piece by piece, and each piece several times.

use crate::support::budget::Budget;
use crate::support::limits::Limit;

/// The work of one push or pop of an automaton's stack.
pub(super) const STACK_MOVE: u64 = 8;
/// The work of reading one input symbol while all the ends of an item are listed.
pub(super) const LISTED_SYMBOL: u64 = 2;
/// The work of taking one step of a division and later taking it back.
pub(super) const UNDONE_STEP: u64 = 8;
/// The work of finding one end in a list, and of trying the rest of the right side from there.
pub(super) const LISTED_END: u64 = 24;
/// The work of noting one thread of a composition in a hash map, and of following it.
pub(super) const THREAD: u64 = 16;
/// The work that is worth one step of a `Budget`.
pub(super) const BUDGET_STEP: u64 = 2;

/// The first share is granted as if the input had this many more bytes, so that a short one has
/// some room.
const EXTRA_BYTES: u64 = 64;

/// CYK may list ends for one byte of the input in this many.
const BYTES_PER_CYK_BYTE: u32 = 4;
/// Starting CYK counts as much as its reading this many bytes.
pub(super) const CYK_START_BYTES: u32 = 16;

/// The reason why a division has ended without an answer.
pub(super) enum Stop {
    OutOfShare,
    Limit(Limit),
}

impl From<Limit> for Stop {
    /// CYK may need less memory than a search that has gone astray. If not, it reports the limit.
    fn from(limit: Limit) -> Self {
        match limit {
            Limit::Memory(_) | Limit::Allocation => Self::OutOfShare,
            _ => Self::Limit(limit),
        }
    }
}

/// The work that has been done, and how much may be.
pub(super) struct Share {
    per_byte: u64,
    spent: u64,
    granted: u64,
    /// The value of `spent` at the last call of `take_steps`.
    reported: u64,
    /// The bytes that CYK may still read to list ends.
    cyk_bytes_left: u32,
}

impl Share {
    pub(super) fn new(per_byte: u32, length: u32, budget: &Budget) -> Self {
        let mut share = Self {
            per_byte: per_byte.into(),
            spent: 0,
            granted: 0,
            reported: 0,
            cyk_bytes_left: 0,
        };
        share.granted = share.per_byte * EXTRA_BYTES;
        share.grant(length, budget);
        share
    }

    /// Adds the share for `length` bytes to what is left, as far as the user's step limit allows.
    pub(super) fn grant(&mut self, length: u32, budget: &Budget) {
        let affordable = (budget.linear_steps_left() as u64).saturating_mul(BUDGET_STEP);
        let left = self.left() + self.per_byte * u64::from(length);
        self.granted = self.spent + left.min(affordable);
        self.cyk_bytes_left = self.cyk_bytes_left.saturating_add(length / BYTES_PER_CYK_BYTE);
    }

    pub(super) fn left(&self) -> u64 {
        self.granted.saturating_sub(self.spent)
    }

    /// Counts work that has been done, and fails if there has been too much.
    #[inline(always)]
    pub(super) fn spend(&mut self, work: u64) -> Result<(), Stop> {
        self.spent += work;
        if self.spent > self.granted { Err(Stop::OutOfShare) } else { Ok(()) }
    }

    /// Counts bytes that CYK is about to read in order to list ends, or fails if they are too many.
    pub(super) fn spend_on_cyk(&mut self, bytes: u32) -> Result<(), Stop> {
        self.cyk_bytes_left = self.cyk_bytes_left.checked_sub(bytes).ok_or(Stop::OutOfShare)?;
        Ok(())
    }

    /// Returns the work since the last call, in the steps of a `Budget`.
    #[inline(always)]
    pub(super) fn take_steps(&mut self) -> usize {
        let work = self.spent - self.reported;
        self.reported = self.spent;
        usize::try_from(work / BUDGET_STEP).unwrap_or(usize::MAX)
    }
}
