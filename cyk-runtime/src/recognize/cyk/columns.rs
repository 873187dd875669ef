//! Stores the finished columns of CYK's table: what each awaits, and what can begin at it.
//!
//! A column is a place between two input symbols. Its *entries* are the rules `A -> B C` whose `B`
//! ends there, and which now await `C`. Its *prediction* is the set of symbols that can begin
//! something that it awaits, as in Earley's algorithm. The macro has worked out that set for each
//! symbol, so predicting is only an OR of bit sets.
//!
//! For example, let `S -> A T` and `T -> B C`, and let `A` derive both `3..70` and `65..70`. The
//! starts lie in two blocks of 64 columns, so column 70 gets two entries:
//!
//! ```text
//! awaited   head   block   starts
//! T         S      0       bit 3
//! T         S      1       bit 1       the column predicts T and B
//! ```

use alloc::vec::Vec;

use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::int::{
    BLOCK_SIZE, block_and_bit, from_halves, is_sparse, members, to_u32, to_usize,
};
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::{SymbolId, Tables};

/// Up to this many entries, a linear search is faster than a binary one.
const FEW: usize = 8;
/// The number of entries that fit in the processor's cache, which is taken to hold about a
/// megabyte. Searches in a larger table are charged more steps.
const CACHED_ENTRIES: usize = 1 << 16;

/// The number of a column. It equals the column's position in the input until a sweep frees
/// columns.
pub(crate) type ColumnId = u32;

/// A half-finished rule `head -> B awaited`, with the columns from which `B` derives the input up
/// to the column that holds the entry.
///
/// A set of starts takes one entry for each block that it touches, so distant starts cost nothing
/// for the gap between them. The struct is packed to take 20 bytes and not 24.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(C, packed(4))]
pub(crate) struct Entry {
    pub(crate) awaited: SymbolId,
    pub(crate) head: SymbolId,
    /// The block of 64 columns that holds the starts.
    pub(crate) block: u32,
    /// A bit set, in which bit `i` stands for the column `64 * block + i`.
    pub(crate) starts: u64,
}

impl Entry {
    /// Returns the key that sorts entries by `awaited`, then by `head`, then by `block`.
    #[inline(always)]
    fn key(&self) -> (u64, u32) {
        (from_halves([self.head.0, self.awaited.0]), self.block)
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
    // In a dense table the entries come as a few long sorted stretches, which the stable sort only
    // has to merge.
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
    /// Returns whether the set holds `bit`.
    #[inline(always)]
    pub(crate) fn has(self, bit: u32) -> bool {
        self.0[to_usize(bit / BLOCK_SIZE)] >> (bit % BLOCK_SIZE) & 1 != 0
    }
}

/// All the finished columns, stored end to end in flat vectors.
#[derive(Clone)]
pub(crate) struct Columns {
    entries: Vec<Entry>,
    /// The entries of column `c` are `entries[bounds[c]..bounds[c + 1]]`, sorted by their keys.
    bounds: Vec<u32>,
    /// The prediction of each column, as `width` words of `Tables::prediction_bits`.
    predictions: Vec<u64>,
    width: usize,
    /// A cache for `predicting`, keyed by prediction bit and block. A value is the set of the
    /// block's columns that have been tested, and the set of those that have the bit.
    known_predictions: Map<2, (u64, u64)>,
}

impl Columns {
    /// Returns a table with only column 0, which has no entries and predicts `start`. Without
    /// `start`, predictions hold only bit 0, which is always set.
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

    /// Returns a table with only a copy of column 0.
    pub(crate) fn only_first(&self, budget: &mut Budget) -> Result<Self, Limit> {
        let mut predictions = Vec::new();
        budget.extend(&mut predictions, self.prediction(0).0)?;
        Self::beginning_with(predictions, budget)
    }

    /// Returns a table with only column 0, which gets this prediction.
    fn beginning_with(predictions: Vec<u64>, budget: &mut Budget) -> Result<Self, Limit> {
        Ok(Self {
            entries: Vec::new(),
            bounds: budget.filled(2, 0)?,
            width: predictions.len(),
            predictions,
            known_predictions: Map::default(),
        })
    }

    /// Returns the number of columns.
    pub(crate) fn len(&self) -> u32 {
        to_u32(self.bounds.len() - 1)
    }

    /// Returns about the number of columns plus the number of entries, as a measure of memory.
    #[inline(always)]
    pub(crate) fn size(&self) -> usize {
        self.bounds.len() + self.entries.len()
    }

    #[inline(always)]
    pub(crate) fn entries(&self, column: ColumnId) -> &[Entry] {
        &self.entries
            [to_usize(self.bounds[to_usize(column)])..to_usize(self.bounds[to_usize(column) + 1])]
    }

    /// Returns a tail of the column's entries that holds all those which await `symbol`. A short
    /// column is returned whole, so the caller must pass over entries for other symbols.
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

    /// Returns exactly those entries of the column that await `symbol`.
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

    /// Returns whether the column's prediction has `bit`.
    #[inline(always)]
    pub(crate) fn predicts(&self, column: ColumnId, bit: u32) -> bool {
        self.predictions[to_usize(column) * self.width + to_usize(bit / BLOCK_SIZE)]
            >> (bit % BLOCK_SIZE)
            & 1
            != 0
    }

    /// Returns those of the columns `starts`, in `block`, whose prediction has `bit`.
    #[inline(always)]
    pub(crate) fn predicting(
        &mut self,
        bit: u32,
        block: u32,
        starts: u64,
        budget: &mut Budget,
    ) -> Result<u64, Limit> {
        if is_sparse(starts) {
            return Ok(self.test_each(bit, block, starts));
        }
        let (tested, mut predicting) = self.known_predictions.get([bit, block]).unwrap_or((0, 0));
        if starts & !tested != 0 {
            predicting |= self.test_each(bit, block, starts & !tested);
            self.known_predictions.insert([bit, block], (tested | starts, predicting), budget)?;
        }
        Ok(starts & predicting)
    }

    /// Does the same as `predicting` without the cache, one column at a time.
    #[inline(always)]
    fn test_each(&self, bit: u32, block: u32, starts: u64) -> u64 {
        let mut predicting = 0;
        for column in members(block, starts) {
            predicting |= u64::from(self.predicts(column, bit)) << (column % BLOCK_SIZE);
        }
        predicting
    }

    /// Adds a column and returns its number. The entries must have been through [`normalize`]. The
    /// column predicts what they await if `tables` is given, and otherwise only bit 0.
    #[inline(always)]
    pub(crate) fn push(
        &mut self,
        entries: &[Entry],
        tables: Option<&Tables<'_>>,
        budget: &mut Budget,
    ) -> Result<ColumnId, Limit> {
        // All the memory is reserved first, so that hitting a limit cannot leave half a column
        // behind.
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
            if last_awaited != Some(entry.awaited.0)
                && let Some(tables) = tables
            {
                predict(&mut self.predictions[from..], entry.awaited, tables);
            }
            last_awaited = Some(entry.awaited.0);
        }
        self.bounds.push(to_u32(self.entries.len()));
        Ok(to_u32(self.bounds.len() - 2))
    }

    /// Drops the entries of the last column for which `keep` returns `false`.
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

    /// Frees the table, and gives its memory back to the budget.
    pub(crate) fn release(self, budget: &mut Budget) {
        budget.release(self.entries);
        budget.release(self.bounds);
        budget.release(self.predictions);
        self.known_predictions.release(budget);
    }
}

/// Adds to `prediction` the bits of everything that can begin `symbol`.
#[inline(always)]
pub(crate) fn predict(prediction: &mut [u64], symbol: SymbolId, tables: &Tables<'_>) {
    let (word, bit) = block_and_bit(tables.prediction_bits[symbol.index()]);
    // The sets are transitively closed. If the symbol's own bit is set, so are all that it would
    // add.
    if prediction[to_usize(word)] & bit != 0 {
        return;
    }
    for &[first, length, low, high] in
        tables.prediction_sets.get(tables.predictions[symbol.index()]).as_chunks().0
    {
        let bits = from_halves([low, high]);
        prediction[to_usize(first)] |= bits;
        for word in 1..length {
            prediction[to_usize(first + word)] |= bits;
        }
    }
}
