//! Holds CYK's inner loops, which finish and begin rules for the column that is being built.
//!
//! The [parent module](super) explains the algorithm and its terms. When a symbol `X` is found to
//! derive `j..k`, where `k` is the new column, it can serve in two ways:
//!
//! - It *finishes* each rule `A -> B X` that column `j` awaits it for. `A` is then found too, and
//!   goes on the agenda. This is the completer of Earley's algorithm.
//! - It *begins* each rule `A -> X C` whose head column `j` predicts. Column `k` then awaits `C`.
//!
//! ```text
//! found      column 4 has                           result for column 6
//! X 4..6     an entry for A -> B X, starts {0, 2}   A is found, with the starts {0, 2}
//! X 4..6     D in its prediction, for D -> X C      an entry for D -> X C, starts {4}
//! ```
//!
//! The macro runs this code unoptimised to check examples, which is why some loops use `while` and
//! an index in place of an iterator.

use alloc::vec::Vec;

use super::agenda::{Agenda, Found};
use super::columns::{ColumnId, Columns, Entry};
use super::unions::Unions;
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::int::{BLOCK_SIZE, block_and_bit, is_sparse, members};
use crate::support::limits::Limit;
use crate::tables::{Fact, SymbolId, Tables};

/// The lookahead that filters nothing. It is used when the next symbol is unknown or the input
/// ends.
pub(crate) const ANY_LOOKAHEAD: u64 = u64::MAX;

/// The masks of the four quarters of a block. If a block's starts have no cached union, the starts
/// in one of its quarters may still have one.
const QUARTERS: [u64; 4] = [0xFFFF << 48, 0xFFFF << 32, 0xFFFF << 16, 0xFFFF];

/// The parts of the engine that the inner loops use while they build one column.
pub(super) struct Step<'a> {
    pub(super) tables: &'a Tables<'a>,
    /// The lookahead bits of the input symbol after the new column, or [`ANY_LOOKAHEAD`].
    pub(super) lookahead: u64,
    /// The mask that turns a symbol's prediction bit into the one that the engine's goal asks
    /// about.
    pub(super) prediction_mask: u32,
    pub(super) agenda: &'a mut Agenda,
    /// The entries of the new column, in no particular order.
    pub(super) new_entries: &'a mut Vec<Entry>,
    pub(super) budget: &'a mut Budget,
}

impl Step<'_> {
    /// Finishes and begins rules with each of `heads`, which are the symbols that derive the one
    /// input symbol after the column `from`.
    #[inline(always)]
    pub(super) fn scan(
        &mut self,
        heads: &[u32],
        from: ColumnId,
        columns: &Columns,
    ) -> Result<(), Limit> {
        let Tables { follow, prediction_bits, .. } = *self.tables;
        let prediction = columns.prediction(from);
        let Self { lookahead, prediction_mask, .. } = *self;
        self.budget.spend(cost::SEARCH + heads.len())?;
        for &head in heads {
            let head = SymbolId(head);
            if can_follow(follow[head.index()], lookahead)
                && prediction.has(prediction_bits[head.index()] & prediction_mask)
            {
                let entries = columns.entries_near(from, head, self.budget)?;
                self.finish_entries(head, entries)?;
                self.begin_rules_at(head, from, columns)?;
            }
        }
        Ok(())
    }

    /// Finishes every rule that awaits `found.symbol` at one of `found.starts`.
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

    /// Finishes rules for as many of `found.starts` as cached unions cover, and returns the other
    /// starts.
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
        let mut uncovered = found.starts;
        for quarter in QUARTERS {
            let starts = found.starts & quarter;
            if !is_sparse(starts)
                && starts != found.starts
                && let Some(entries) =
                    unions.get(Found { starts, ..found }, columns, self.budget)?
            {
                self.finish_entries(found.symbol, entries)?;
                uncovered ^= starts;
            }
        }
        Ok(uncovered)
    }

    /// Puts on the agenda the head of each entry that awaits `symbol`, if the lookahead can follow
    /// that head. `entries` must be sorted by the symbol that they await.
    #[inline(always)]
    fn finish_entries(&mut self, symbol: SymbolId, entries: &[Entry]) -> Result<(), Limit> {
        let mut index = 0;
        while index < entries.len() && entries[index].awaited.0 <= symbol.0 {
            let Entry { awaited, head, block, starts } = entries[index];
            if awaited.0 == symbol.0 && can_follow(self.tables.follow[head.index()], self.lookahead)
            {
                let is_awaited = self.tables.is(head, Fact::Awaited);
                self.agenda.add(Found { symbol: head, block, starts }, is_awaited, self.budget)?;
            }
            index += 1;
        }
        self.budget.spend(cost::SEARCH + cost::MERGE * index)
    }

    /// Makes the new column await `C` for every rule `A -> B C` where `B` is on the agenda, `A` is
    /// predicted at the start of `B`, and `C` can begin with the lookahead.
    #[inline(always)]
    pub(super) fn begin_rules(&mut self, columns: &mut Columns) -> Result<(), Limit> {
        let mut number = 0;
        while let Some(&Found { symbol, block, starts }) = self.agenda.found().get(number) {
            if starts.is_power_of_two() {
                self.begin_rules_at(symbol, block * BLOCK_SIZE + starts.trailing_zeros(), columns)?;
                number += 1;
            } else {
                number += self.begin_rules_in_blocks(number, columns)?;
            }
        }
        Ok(())
    }

    /// Begins rules for the agenda's item `first` and the items right after it that have the same
    /// symbol, and returns how many items that was. Going rule by rule leaves the new entries
    /// nearly sorted.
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
            if self.tables.first[awaited.index()] & self.lookahead != 0 {
                let bit = self.tables.prediction_bits[head.index()] & self.prediction_mask;
                self.budget.spend(cost::HASH * count)?;
                for &Found { block, starts, .. } in &found[..count] {
                    let starts = columns.predicting(bit, block, starts, self.budget)?;
                    if starts != 0 {
                        self.budget
                            .push(self.new_entries, Entry { awaited, head, block, starts })?;
                    }
                }
            }
        }
        Ok(count)
    }

    /// Begins rules for a symbol with a single start. This is the usual case, and needs the
    /// prediction of only one column.
    #[inline(always)]
    fn begin_rules_at(
        &mut self,
        symbol: SymbolId,
        start: ColumnId,
        columns: &Columns,
    ) -> Result<(), Limit> {
        let Tables { first, prediction_bits, .. } = *self.tables;
        let rules = self.tables.rules_beginning_with(symbol);
        let prediction = columns.prediction(start);
        let Self { lookahead, prediction_mask, .. } = *self;
        let (block, starts) = block_and_bit(start);
        self.budget.spend(1 + rules.len())?;
        for &[awaited, head] in rules {
            let (awaited, head) = (SymbolId(awaited), SymbolId(head));
            if first[awaited.index()] & lookahead != 0
                && prediction.has(prediction_bits[head.index()] & prediction_mask)
            {
                self.budget.push(self.new_entries, Entry { awaited, head, block, starts })?;
            }
        }
        Ok(())
    }
}

/// Returns whether the lookahead can come after a symbol with this follow set. [`ANY_LOOKAHEAD`]
/// passes even if the set is empty, as any symbol can be made the start symbol and so can end the
/// input.
#[inline(always)]
fn can_follow(follow: u64, lookahead: u64) -> bool {
    (follow & lookahead != 0) | (lookahead == ANY_LOOKAHEAD)
}
