//! Tells linear work on a finished table from the rest.

use alloc::vec::Vec;

use crate::parse::derive::spans::Span;
use crate::support::budget::Budget;
use crate::support::int::to_usize;
use crate::support::limits::Limit;

/// How often one position earns the allowance. In one tree, a position lies between two children
/// only once; this leaves room for the unit and empty rules around it.
const GRANTS_PER_POSITION: u8 = 16;

/// Grants the budget's allowance for work at a position, until that position has had its share.
pub(super) struct Allowance(Vec<u8>);

impl Allowance {
    pub(super) fn new(length: u32, budget: &mut Budget) -> Result<Self, Limit> {
        budget.filled(to_usize(length) + 1, GRANTS_PER_POSITION).map(Self)
    }

    #[inline]
    pub(super) fn grant(&mut self, position: u32, units: usize, budget: &mut Budget) {
        let left = &mut self.0[to_usize(position)];
        if *left > 0 {
            *left -= 1;
            budget.allow(units);
        }
    }

    /// For so many nodes over one span. Recursion to one side keeps one of its ends, not both.
    pub(super) fn grant_for_cycle(&mut self, span: Span, nodes: usize, budget: &mut Budget) {
        self.grant(span.start, nodes, budget);
        self.grant(span.end, nodes, budget);
    }

    pub(super) fn release(self, budget: &mut Budget) {
        budget.release(self.0);
    }
}
