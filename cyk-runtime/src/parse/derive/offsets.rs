//! Turns positions, which count input symbols, into offsets in the input.
//!
//! In this file, a *symbol* is always an input symbol, such as a character or a token. Positions
//! and offsets differ where a symbol is longer than one byte, or where the lexer skips text:
//!
//! ```text
//! input "é b", with spaces skipped     position 0 is "é", at offsets 0..2
//!                                      position 1 is "b", at offsets 3..4
//! ```

use alloc::vec::Vec;
use core::ops::Range;

use crate::recognize::input::scanned::Scanned;
use crate::support::budget::Budget;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;

/// The offsets at which each input symbol starts and ends. Nothing is stored as long as offsets
/// equal positions, as they do for a slice or for ASCII text if the grammar has no lexer.
#[derive(Clone, Default)]
pub(crate) struct Offsets {
    /// The start of each symbol. It stays empty until some symbol starts after skipped text.
    /// While it is empty, each symbol starts where the one before it ends.
    starts: Vec<u32>,
    /// The end of each symbol. It stays empty until some symbol's end is not its position plus one.
    ends: Vec<u32>,
}

impl Offsets {
    /// Records the offsets of the symbol at `position`. Positions must come in order.
    #[inline]
    pub(super) fn push(
        &mut self,
        position: u32,
        scanned: &Scanned,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let (start, end) = (to_u32(scanned.start), to_u32(scanned.end));
        // When a list is first needed, it is filled in for all the earlier symbols.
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

    /// Returns the offsets of the symbols `start..end`. An empty range is placed at the end of the
    /// symbol before it.
    #[inline]
    pub(crate) fn range(&self, start: u32, end: u32) -> Range<u32> {
        let from = if start < end { self.get(start) } else { self.end_before(end) };
        from..self.end_before(end)
    }

    /// Returns the offset at which the symbol at `position` starts. For the position after the last
    /// symbol, it returns the offset at which that symbol ends.
    #[inline]
    pub(crate) fn get(&self, position: u32) -> u32 {
        self.starts.get(to_usize(position)).copied().unwrap_or_else(|| self.end_before(position))
    }

    /// Returns the offset at which the symbol before `position` ends, or 0 for position 0.
    #[inline]
    fn end_before(&self, position: u32) -> u32 {
        // An index out of range gives `position` itself. That is right while `ends` is empty, and
        // also for position 0, which wraps round to such an index.
        self.ends.get(to_usize(position).wrapping_sub(1)).copied().unwrap_or(position)
    }
}
