//! The finished columns: what each waits for, and what can begin at it.

use alloc::vec::Vec;

use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::int::{block_and_bit, is_sparse, members, to_u32, to_usize};
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::{SymbolId, Tables};

/// Up to this many entries, going through them beats a binary search.
const FEW: usize = 8;
/// About a megabyte of entries, which is what stays in the processor's cache.
const CACHED_ENTRIES: usize = 1 << 16;

/// A column's number. It is also a position in the input, until columns are freed.
pub(crate) type ColumnId = u32;

/// For a rule `head -> B awaited`: the columns, of one block of 64, from which `B` reaches here.
///
/// A set of starts takes one entry for each block that it touches, so distant starts cost nothing
/// for the gap between them.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(C, packed(4))]
pub(crate) struct Entry {
    pub(crate) awaited: SymbolId,
    pub(crate) head: SymbolId,
    pub(crate) block: u32,
    pub(crate) starts: u64,
}

impl Entry {
    #[inline(always)]
    fn key(&self) -> (u64, u32) {
        ((self.awaited.0 as u64) << 32 | self.head.0 as u64, self.block)
    }
}

/// Sorts entries and merges those that differ only in their starts.
#[inline(always)]
pub(crate) fn normalize(entries: &mut Vec<Entry>) {
    match &mut entries[..] {
        [] | [_] => {}
        [first, second] if first.key() < second.key() => {}
        [first, second] if first.key() > second.key() => core::mem::swap(first, second),
        _ => sort_and_merge(entries),
    }
}

fn sort_and_merge(entries: &mut Vec<Entry>) {
    // In a dense table they come as a few long runs, which the stable sort only has to merge.
    entries.sort_by_key(Entry::key);
    entries.dedup_by(|entry, kept| {
        let same = entry.key() == kept.key();
        if same {
            kept.starts |= entry.starts;
        }
        same
    });
}

/// What can begin at one column, as a set of `Tables::prediction_bits`.
#[derive(Clone, Copy)]
pub(crate) struct Prediction<'c>(pub(crate) &'c [u64]);

impl Prediction<'_> {
    #[inline(always)]
    pub(crate) fn has(self, bit: u32) -> bool {
        self.0[to_usize(bit / 64)] >> (bit % 64) & 1 != 0
    }
}

#[derive(Clone)]
pub(crate) struct Columns {
    entries: Vec<Entry>,
    /// Column `c` is `entries[bounds[c]..bounds[c + 1]]`, sorted.
    bounds: Vec<u32>,
    /// For each column, `width` words of `Tables::prediction_bits`.
    predictions: Vec<u64>,
    width: usize,
    /// By prediction bit and block: the columns asked about so far, and those of them that have the bit.
    known_predictions: Map<2, (u64, u64)>,
}

impl Columns {
    /// Columns with only the first, which waits for `start`. Without `start` nothing is predicted
    /// but bit 0.
    pub(crate) fn new(
        tables: &Tables<'_>,
        start: Option<SymbolId>,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let width = if start.is_some() { to_usize(tables.prediction_width) } else { 1 };
        let mut predictions = budget.filled(width, 0)?;
        predictions[0] = 1;
        if let Some(start) = start {
            predict(&mut predictions, start, tables);
        }
        Self::beginning_with(predictions, budget)
    }

    /// A copy of the first column alone.
    pub(crate) fn only_first(&self, budget: &mut Budget) -> Result<Self, Limit> {
        let mut predictions = Vec::new();
        budget.extend(&mut predictions, self.prediction(0).0)?;
        Self::beginning_with(predictions, budget)
    }

    fn beginning_with(predictions: Vec<u64>, budget: &mut Budget) -> Result<Self, Limit> {
        Ok(Self {
            entries: Vec::new(),
            bounds: budget.filled(2, 0)?,
            width: predictions.len(),
            predictions,
            known_predictions: Map::default(),
        })
    }

    pub(crate) fn len(&self) -> u32 {
        to_u32(self.bounds.len() - 1)
    }

    /// The columns and their entries together, as a measure of memory.
    #[inline(always)]
    pub(crate) fn size(&self) -> usize {
        self.bounds.len() + self.entries.len()
    }

    #[inline(always)]
    pub(crate) fn entries(&self, column: ColumnId) -> &[Entry] {
        &self.entries
            [to_usize(self.bounds[to_usize(column)])..to_usize(self.bounds[to_usize(column) + 1])]
    }

    /// The column's entries from the first that waits for `symbol`, or from somewhat earlier.
    #[inline(always)]
    pub(crate) fn entries_near(
        &self,
        column: ColumnId,
        symbol: SymbolId,
        budget: &mut Budget,
    ) -> Result<&[Entry], Limit> {
        let entries = self.entries(column);
        if entries.len() <= FEW {
            return Ok(entries);
        }
        if self.entries.len() > CACHED_ENTRIES {
            budget.spend(cost::HALVING * to_usize((entries.len() / FEW).ilog2()))?;
        }
        Ok(&entries[entries.partition_point(|entry| entry.awaited.0 < symbol.0)..])
    }

    pub(crate) fn awaiting(&self, column: ColumnId, symbol: SymbolId) -> &[Entry] {
        let entries = self.entries(column);
        let entries = &entries[entries.partition_point(|entry| entry.awaited.0 < symbol.0)..];
        &entries[..entries.partition_point(|entry| entry.awaited.0 == symbol.0)]
    }

    #[inline(always)]
    pub(crate) fn prediction(&self, column: ColumnId) -> Prediction<'_> {
        let from = to_usize(column) * self.width;
        Prediction(&self.predictions[from..from + self.width])
    }

    #[inline(always)]
    pub(crate) fn predicts(&self, column: ColumnId, bit: u32) -> bool {
        self.predictions[to_usize(column) * self.width + to_usize(bit / 64)] >> (bit % 64) & 1 != 0
    }

    /// Those of the columns `starts` whose prediction has `bit`.
    #[inline(always)]
    pub(crate) fn predicting(
        &mut self,
        bit: u32,
        block: u32,
        starts: u64,
        budget: &mut Budget,
    ) -> Result<u64, Limit> {
        if is_sparse(starts) {
            return Ok(self.ask_each(bit, block, starts));
        }
        let (asked, mut predicting) = self.known_predictions.get([bit, block]).unwrap_or((0, 0));
        if starts & !asked != 0 {
            predicting |= self.ask_each(bit, block, starts & !asked);
            self.known_predictions.insert([bit, block], (asked | starts, predicting), budget)?;
        }
        Ok(starts & predicting)
    }

    #[inline(always)]
    fn ask_each(&self, bit: u32, block: u32, starts: u64) -> u64 {
        let mut predicting = 0;
        for column in members(block, starts) {
            predicting |= u64::from(self.predicts(column, bit)) << (column % 64);
        }
        predicting
    }

    /// Adds a column of normalized entries, and predicts from them if `tables` are given.
    #[inline(always)]
    pub(crate) fn push(
        &mut self,
        entries: &[Entry],
        tables: Option<&Tables<'_>>,
        budget: &mut Budget,
    ) -> Result<ColumnId, Limit> {
        // Reserve first: a refusal must not leave half a column behind.
        budget.reserve(&mut self.bounds, 1)?;
        budget.reserve(&mut self.predictions, self.width)?;
        budget.reserve(&mut self.entries, entries.len())?;
        let from = self.predictions.len();
        self.predictions.push(1);
        // Columns are small, and these loops beat calls to `memset` and `memcpy`.
        for _ in 1..self.width {
            self.predictions.push(0);
        }
        let mut last_awaited = None;
        for &entry in entries {
            self.entries.push(entry);
            if last_awaited.replace(entry.awaited.0) != Some(entry.awaited.0)
                && let Some(tables) = tables
            {
                predict(&mut self.predictions[from..], entry.awaited, tables);
            }
        }
        self.bounds.push(to_u32(self.entries.len()));
        Ok(to_u32(self.bounds.len() - 2))
    }

    /// Drops the entries of the last column that `keep` refuses.
    pub(crate) fn retain_in_last(&mut self, keep: impl Fn(&Entry) -> bool) {
        let last = self.bounds.len() - 1;
        let mut end = to_usize(self.bounds[last - 1]);
        for index in to_usize(self.bounds[last - 1])..self.entries.len() {
            if keep(&self.entries[index]) {
                self.entries[end] = self.entries[index];
                end += 1;
            }
        }
        self.entries.truncate(end);
        self.bounds[last] = to_u32(end);
    }

    pub(crate) fn release(self, budget: &mut Budget) {
        budget.release(self.entries);
        budget.release(self.bounds);
        budget.release(self.predictions);
        self.known_predictions.release(budget);
    }
}

/// Sets the bits of everything that can begin `symbol`.
#[inline(always)]
pub(crate) fn predict(prediction: &mut [u64], symbol: SymbolId, tables: &Tables<'_>) {
    let (word, bit) = block_and_bit(tables.prediction_bits[symbol.index()]);
    // The sets are closed, so a set bit means that the symbol's whole set is in already.
    if prediction[to_usize(word)] & bit != 0 {
        return;
    }
    for &[first, length, low, high] in
        tables.prediction_sets.get(tables.predictions[symbol.index()]).as_chunks().0
    {
        let bits = u64::from(high) << 32 | u64::from(low);
        prediction[to_usize(first)] |= bits;
        for word in 1..length {
            prediction[to_usize(first + word)] |= bits;
        }
    }
}
