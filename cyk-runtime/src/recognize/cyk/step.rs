//! The inner loops: finishing and beginning rules for the column being built.

use alloc::vec::Vec;

use super::agenda::{Agenda, Found};
use super::columns::{ColumnId, Columns, Entry};
use super::unions::Unions;
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::int::{block_and_bit, is_sparse, members};
use crate::support::limits::Limit;
use crate::tables::{Fact, SymbolId, Tables};

/// The lookahead that filters nothing.
pub(crate) const ANY: u64 = u64::MAX;

/// A set of starts whose union is not kept is tried again in these parts.
const QUARTERS: [u64; 4] = [0xFFFF << 48, 0xFFFF << 32, 0xFFFF << 16, 0xFFFF];

pub(super) struct Step<'a> {
    pub(super) tables: &'a Tables<'a>,
    /// The lookahead.
    pub(super) next: u64,
    pub(super) bit_mask: u32,
    pub(super) agenda: &'a mut Agenda,
    pub(super) fresh: &'a mut Vec<Entry>,
    pub(super) budget: &'a mut Budget,
}

impl Step<'_> {
    /// Finishes and begins rules with each of `heads`, which derive the one symbol after `from`.
    #[inline(always)]
    pub(super) fn scan(
        &mut self,
        heads: &[u32],
        from: ColumnId,
        columns: &Columns,
    ) -> Result<(), Limit> {
        let Tables { follow, prediction_bits, .. } = *self.tables;
        let (prediction, next, bit_mask) = (columns.prediction(from), self.next, self.bit_mask);
        self.budget.spend(cost::SEARCH + heads.len())?;
        for &head in heads {
            let head = SymbolId(head);
            if can_follow(follow[head.index()], next)
                && prediction.has(prediction_bits[head.index()] & bit_mask)
            {
                let entries = columns.entries_near(from, head, self.budget)?;
                self.finish_entries(head, entries)?;
                self.begin_rules_at(head, from, columns)?;
            }
        }
        Ok(())
    }

    /// Completes every `A -> B found.symbol` whose `B` ends where `found` starts.
    #[inline(always)]
    pub(super) fn finish_rules(
        &mut self,
        found: Found,
        columns: &Columns,
        unions: &mut Unions,
    ) -> Result<(), Limit> {
        let starts = if is_sparse(found.starts) {
            found.starts
        } else {
            self.finish_unions(found, columns, unions)?
        };
        for start in members(found.block, starts) {
            let entries = columns.entries_near(start, found.symbol, self.budget)?;
            self.finish_entries(found.symbol, entries)?;
        }
        Ok(())
    }

    /// Returns the starts that no kept union covers.
    #[inline(never)]
    fn finish_unions(
        &mut self,
        found: Found,
        columns: &Columns,
        unions: &mut Unions,
    ) -> Result<u64, Limit> {
        if let Some(entries) = unions.get(found, columns, self.budget)? {
            self.finish_entries(found.symbol, entries)?;
            return Ok(0);
        }
        let mut left = found.starts;
        for quarter in QUARTERS {
            let starts = found.starts & quarter;
            if !is_sparse(starts)
                && starts != found.starts
                && let Some(entries) =
                    unions.get(Found { starts, ..found }, columns, self.budget)?
            {
                self.finish_entries(found.symbol, entries)?;
                left ^= starts;
            }
        }
        Ok(left)
    }

    /// Completes those of `entries`, which are in order of what they wait for, that wait for
    /// `symbol`.
    #[inline(always)]
    fn finish_entries(&mut self, symbol: SymbolId, entries: &[Entry]) -> Result<(), Limit> {
        let mut index = 0;
        while index < entries.len() && entries[index].awaited.0 <= symbol.0 {
            let Entry { awaited, head, block, starts } = entries[index];
            if awaited.0 == symbol.0 && can_follow(self.tables.follow[head.index()], self.next) {
                let is_awaited = self.tables.is(head, Fact::Awaited);
                self.agenda.add(Found { symbol: head, block, starts }, is_awaited, self.budget)?;
            }
            index += 1;
        }
        self.budget.spend(cost::SEARCH + cost::MERGE * index)
    }

    /// Makes the new column wait for `C`, for every `A -> B C` that can begin with a `B` found.
    #[inline(always)]
    pub(super) fn begin_rules(&mut self, columns: &mut Columns) -> Result<(), Limit> {
        let mut number = 0;
        while let Some(&Found { symbol, block, starts }) = self.agenda.found().get(number) {
            if starts.is_power_of_two() {
                self.begin_rules_at(symbol, block * 64 + starts.trailing_zeros(), columns)?;
                number += 1;
            } else {
                number += self.begin_rules_in_blocks(number, columns)?;
            }
        }
        Ok(())
    }

    /// For the agenda's items from `first` on that have one symbol, and returns their number. Going
    /// rule by rule leaves the entries nearly sorted.
    fn begin_rules_in_blocks(
        &mut self,
        first: usize,
        columns: &mut Columns,
    ) -> Result<usize, Limit> {
        let found = &self.agenda.found()[first..];
        let count = found.iter().take_while(|item| item.symbol == found[0].symbol).count();
        let rules = self.tables.rules_beginning_with(found[0].symbol);
        self.budget.spend(count + rules.len())?;
        for &[awaited, head] in rules {
            let (awaited, head) = (SymbolId(awaited), SymbolId(head));
            if self.tables.first[awaited.index()] & self.next != 0 {
                let bit = self.tables.prediction_bits[head.index()] & self.bit_mask;
                self.budget.spend(cost::HASH * count)?;
                for &Found { block, starts, .. } in &found[..count] {
                    let starts = columns.predicting(bit, block, starts, self.budget)?;
                    if starts != 0 {
                        self.budget.push(self.fresh, Entry { awaited, head, block, starts })?;
                    }
                }
            }
        }
        Ok(count)
    }

    /// The same for one start, which is the usual case and needs one column's prediction only.
    #[inline(always)]
    fn begin_rules_at(
        &mut self,
        symbol: SymbolId,
        start: ColumnId,
        columns: &Columns,
    ) -> Result<(), Limit> {
        let Tables { first, prediction_bits, .. } = *self.tables;
        let rules = self.tables.rules_beginning_with(symbol);
        let (prediction, next, bit_mask) = (columns.prediction(start), self.next, self.bit_mask);
        let (block, starts) = block_and_bit(start);
        self.budget.spend(1 + rules.len())?;
        for &[awaited, head] in rules {
            let (awaited, head) = (SymbolId(awaited), SymbolId(head));
            if first[awaited.index()] & next != 0
                && prediction.has(prediction_bits[head.index()] & bit_mask)
            {
                self.budget.push(self.fresh, Entry { awaited, head, block, starts })?;
            }
        }
        Ok(())
    }
}

/// The end of the input can follow anything, since any symbol can be made the start.
#[inline(always)]
fn can_follow(follow: u64, next: u64) -> bool {
    (follow & next != 0) | (next == ANY)
}
