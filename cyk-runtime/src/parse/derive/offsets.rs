//! Turns positions, which count symbols, into offsets in the input.

use alloc::vec::Vec;
use core::ops::Range;

use crate::recognize::input::scanner::Lexeme;
use crate::support::budget::Budget;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;

/// Where each symbol starts and ends. It stores nothing for ASCII text or a slice.
#[derive(Clone, Default)]
pub(crate) struct Offsets {
    /// Empty while each symbol starts where the one before it ends.
    starts: Vec<u32>,
    /// Empty while each symbol ends at its position plus one.
    ends: Vec<u32>,
}

impl Offsets {
    /// Positions must come in order.
    #[inline]
    pub(super) fn push(
        &mut self,
        position: u32,
        lexeme: &Lexeme,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let (start, end) = (to_u32(lexeme.start), to_u32(lexeme.end));
        if !self.starts.is_empty() || start != self.end_before(position) {
            for earlier in to_u32(self.starts.len())..position {
                let start = self.end_before(earlier);
                budget.push(&mut self.starts, start)?;
            }
            budget.push(&mut self.starts, start)?;
        }
        if !self.ends.is_empty() || end != position + 1 {
            for earlier in to_u32(self.ends.len())..position {
                budget.push(&mut self.ends, earlier + 1)?;
            }
            budget.push(&mut self.ends, end)?;
        }
        Ok(())
    }

    /// From the first of these symbols to the last. No symbols lie at the end of the one before.
    #[inline]
    pub(crate) fn range(&self, start: u32, end: u32) -> Range<u32> {
        let from = if start < end { self.get(start) } else { self.end_before(end) };
        from..self.end_before(end)
    }

    /// Where the symbol at this position starts.
    #[inline]
    pub(crate) fn get(&self, position: u32) -> u32 {
        self.starts.get(to_usize(position)).copied().unwrap_or_else(|| self.end_before(position))
    }

    #[inline]
    fn end_before(&self, position: u32) -> u32 {
        self.ends.get(to_usize(position).wrapping_sub(1)).copied().unwrap_or(position)
    }
}
