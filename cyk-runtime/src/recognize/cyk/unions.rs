//! Remembers the union of many columns' entries, in the manner of the Four Russians.
//!
//! In a dense table a symbol has dozens of starts in a block, and each start's column is ORed in.
//! The same set of starts tends to come back column after column, so the second time it is seen
//! its union is kept, and from then on the whole block costs what one column does.

use alloc::vec::Vec;

use super::agenda::{Agenda, Found};
use super::columns::{Columns, Entry};
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::int::{halves, members, to_u32, to_usize};
use crate::support::limits::Limit;
use crate::support::map::{Map, hash};

/// `2^SIGHTING_BITS` sets are remembered as seen once.
const SIGHTING_BITS: u32 = 12;

#[derive(Clone, Default)]
pub(super) struct Unions {
    /// The hashes of recent sets. A collision only makes a union be kept early or late.
    sightings: Vec<u32>,
    kept: Map<4, (u32, u32)>,
    entries: Vec<Entry>,
    /// Scratch space, used only for its merging.
    merged: Agenda,
}

impl Unions {
    /// The merged entries that wait for `found.symbol` at `found.starts`, if they are worth
    /// keeping.
    pub(super) fn get(
        &mut self,
        found: Found,
        columns: &Columns,
        budget: &mut Budget,
    ) -> Result<Option<&[Entry]>, Limit> {
        budget.spend(cost::SEARCH)?;
        let [low, high] = halves(found.starts);
        let key = [found.symbol.0, found.block, low, high];
        let (from, to) = match self.kept.get(key) {
            Some(range) => range,
            None if self.is_first_sighting(key, budget)? => return Ok(None),
            None => {
                let range = self.merge(found, columns, budget)?;
                self.kept.insert(key, range, budget)?;
                range
            }
        };
        Ok(Some(&self.entries[to_usize(from)..to_usize(to)]))
    }

    fn is_first_sighting(&mut self, key: [u32; 4], budget: &mut Budget) -> Result<bool, Limit> {
        if self.sightings.is_empty() {
            self.sightings = budget.filled(1 << SIGHTING_BITS, 0)?;
        }
        let [_, tag] = halves(hash(key));
        let slot = &mut self.sightings[to_usize(tag >> (32 - SIGHTING_BITS))];
        Ok(core::mem::replace(slot, tag) != tag)
    }

    fn merge(
        &mut self,
        found: Found,
        columns: &Columns,
        budget: &mut Budget,
    ) -> Result<(u32, u32), Limit> {
        // The unions never take much more room than the columns themselves.
        if self.entries.len() + self.kept.len() > columns.size() {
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
        self.kept.clear();
    }

    pub(super) fn release(self, budget: &mut Budget) {
        budget.release(self.entries);
        self.kept.release(budget);
    }
}
