//! Keeps *linear work*, which grows only in proportion to the input, from using up the step limit
//! while CYK's finished table is read.
//!
//! The budget gives back a number of steps, its *allowance*, for each unit of linear work (see
//! [`Budget::allow`]). Reading one tree works at each position only a few times, whereas an
//! ambiguous forest comes back to the same positions again and again. So the allowance is granted
//! only for the first few visits to each position, and later visits count against the limit.

use alloc::vec::Vec;

use crate::parse::derive::spans::Span;
use crate::support::budget::Budget;
use crate::support::int::to_usize;
use crate::support::limits::Limit;

/// How often one position earns the allowance. In one tree, at most one rule is split at a given
/// position with input on both sides of the split. The other grants are a margin for the unit rules
/// and empty children at that position.
const GRANTS_PER_POSITION: u8 = 16;

/// Grants the budget's allowance for work at a position, at most [`GRANTS_PER_POSITION`] times.
pub(super) struct Allowance {
    /// How many more times each position can earn the allowance.
    grants_left: Vec<u8>,
}

impl Allowance {
    /// Makes room for an input of `length` symbols.
    pub(super) fn new(length: u32, budget: &mut Budget) -> Result<Self, Limit> {
        Ok(Self { grants_left: budget.filled(to_usize(length) + 1, GRANTS_PER_POSITION)? })
    }

    /// Grants the allowance for `units` of work at `position`, if that position has a grant left.
    #[inline]
    pub(super) fn grant(&mut self, position: u32, units: usize, budget: &mut Budget) {
        let left = &mut self.grants_left[to_usize(position)];
        if *left > 0 {
            *left -= 1;
            budget.allow(units);
        }
    }

    /// Grants the allowance for a *cycle*: a set of forest nodes that derive one another, and so
    /// all start and end where `span` does. `nodes` is their number. In a left recursion many
    /// cycles start at the same position, whose grants soon run out, and in a right recursion many
    /// end at one. So the allowance is granted at both ends.
    pub(super) fn grant_for_cycle(&mut self, span: Span, nodes: usize, budget: &mut Budget) {
        self.grant(span.start, nodes, budget);
        self.grant(span.end, nodes, budget);
    }

    /// Frees the counters, and gives their memory back to the budget.
    pub(super) fn release(self, budget: &mut Budget) {
        budget.release(self.grants_left);
    }
}
