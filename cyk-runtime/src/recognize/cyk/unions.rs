//! Caches the merged entries of sets of columns, in the manner of the Method of Four Russians.
//!
//! In a dense table a symbol has dozens of starts in one block, and finishing its rules means
//! reading the entries of each of those columns. The same set of starts tends to come back in step
//! after step. So when a set is seen for the second time, the *union* of its columns' entries is
//! stored. From then on, the whole set costs what one column does.
//!
//! Let the columns 1 to 5 await `X` to finish `A`, each from the column before it:
//!
//! ```text
//! X is found with starts   `get` returns
//! {1, 2, 3, 4, 5}          nothing, and notes the set; the caller reads five columns
//! {1, 2, 3, 4, 5}          one entry, which it now builds: A from {0, 1, 2, 3, 4}
//! {1, 2, 3, 4, 5}          the same entry, without reading any column
//! ```

use alloc::vec::Vec;

use super::agenda::{Agenda, Found};
use super::columns::{Columns, Entry};
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::int::{halves, members, to_u32, to_usize};
use crate::support::limits::Limit;
use crate::support::map::{Map, hash};

/// The table of sets that have been seen once has `2^SIGHTING_BITS` slots.
const SIGHTING_BITS: u32 = 12;

/// The cache of unions. It refers to columns by number, so it must be cleared after a sweep.
#[derive(Clone, Default)]
pub(super) struct Unions {
    /// The hashes of the sets seen recently. A collision only makes a union be stored sooner or
    /// later than it would have been.
    sightings: Vec<u32>,
    /// Where each union begins and ends in `entries`. A key is the symbol, the block, and the two
    /// halves of the starts.
    ranges: Map<4, (u32, u32)>,
    /// The entries of all the unions, end to end.
    entries: Vec<Entry>,
    /// Scratch space for `merge`. An agenda already knows how to merge starts by symbol and block.
    merged: Agenda,
}

impl Unions {
    /// Returns the union of the entries that await `found.symbol` in the columns `found.starts`, or
    /// `None` if that set has not been seen recently.
    pub(super) fn get(
        &mut self,
        found: Found,
        columns: &Columns,
        budget: &mut Budget,
    ) -> Result<Option<&[Entry]>, Limit> {
        budget.spend(cost::SEARCH)?;
        let [low, high] = halves(found.starts);
        let key = [found.symbol.0, found.block, low, high];
        let (from, to) = match self.ranges.get(key) {
            Some(range) => range,
            None if self.is_first_sighting(key, budget)? => return Ok(None),
            None => {
                let range = self.merge(found, columns, budget)?;
                self.ranges.insert(key, range, budget)?;
                range
            }
        };
        Ok(Some(&self.entries[to_usize(from)..to_usize(to)]))
    }

    /// Notes that the set with this key has been seen, and returns whether it was new.
    fn is_first_sighting(&mut self, key: [u32; 4], budget: &mut Budget) -> Result<bool, Limit> {
        if self.sightings.is_empty() {
            self.sightings = budget.filled(1 << SIGHTING_BITS, 0)?;
        }
        let [_, tag] = halves(hash(key));
        let slot = &mut self.sightings[to_usize(tag >> (u32::BITS - SIGHTING_BITS))];
        let is_first = *slot != tag;
        *slot = tag;
        Ok(is_first)
    }

    /// Builds the union for `found`, and returns where it begins and ends in `entries`.
    fn merge(
        &mut self,
        found: Found,
        columns: &Columns,
        budget: &mut Budget,
    ) -> Result<(u32, u32), Limit> {
        // Starting afresh keeps the cache from growing much larger than the table itself.
        if self.entries.len() + self.ranges.len() > columns.size() {
            self.clear();
        }
        self.merged.clear();
        for column in members(found.block, found.starts) {
            let entries = columns.awaiting(column, found.symbol);
            budget.spend(cost::SEARCH + cost::MERGE * entries.len())?;
            for &Entry { head, block, starts, .. } in entries {
                self.merged.add(Found { symbol: head, block, starts }, false, budget)?;
            }
        }
        let from = to_u32(self.entries.len());
        for &Found { symbol: head, block, starts } in self.merged.found() {
            budget.push(&mut self.entries, Entry { awaited: found.symbol, head, block, starts })?;
        }
        Ok((from, to_u32(self.entries.len())))
    }

    pub(super) fn clear(&mut self) {
        self.entries.clear();
        self.ranges.clear();
    }

    /// Frees the unions, and gives their memory back to the budget.
    pub(super) fn release(self, budget: &mut Budget) {
        budget.release(self.entries);
        self.ranges.release(budget);
    }
}
