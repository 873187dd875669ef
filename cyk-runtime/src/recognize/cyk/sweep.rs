//! Frees the columns that nothing refers to any more, by marking and copying.
//!
//! Every symbol makes a column, but only those where something began that is still open are ever
//! read again. Starts only lead backwards, so one pass from the end finds them. A verdict then
//! takes memory for how deeply the input nests, not for how long it is.

use alloc::vec::Vec;

use super::columns::{ColumnId, Columns, Entry, normalize};
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::int::{block_and_bit, members, to_u32, to_usize};
use crate::support::limits::Limit;
use crate::tables::{Fact, Tables};

/// Copying pays only if it leaves at most one part in this many.
const SIZE_PER_SURVIVOR: usize = 4;

/// The columns that the roots lead to, if they are few. The roots are then renumbered.
pub(super) fn sweep(
    columns: &Columns,
    roots: &mut [ColumnId],
    tables: &Tables<'_>,
    budget: &mut Budget,
) -> Result<Option<Columns>, Limit> {
    let entries_in_use = |column| {
        // Only the step from a column can end a symbol that is one input symbol long.
        let is_root = roots.contains(&column);
        let entries = columns.entries(column).iter();
        entries.filter(move |entry| is_root || !tables.is(entry.awaited, Fact::Short))
    };
    budget.spend(columns.size())?;
    let mut live = budget.filled(to_usize(columns.len().div_ceil(64)), 0_u64)?;
    for (block, bit) in roots.iter().copied().chain([0]).map(block_and_bit) {
        live[to_usize(block)] |= bit;
    }
    let mut size = 0;
    for column in (0..columns.len()).rev() {
        let (block, bit) = block_and_bit(column);
        if live[to_usize(block)] & bit != 0 {
            size += 1;
            for entry in entries_in_use(column) {
                live[to_usize(entry.block)] |= entry.starts;
                size += 1;
            }
        }
    }
    if size * SIZE_PER_SURVIVOR > columns.size() {
        budget.release(live);
        return Ok(None);
    }

    // By block: how many columns survive before it.
    let mut ranks = budget.filled(live.len(), 0)?;
    for block in 1..live.len() {
        ranks[block] = ranks[block - 1] + live[block - 1].count_ones();
    }
    let renumbered = |column| {
        let (block, bit) = block_and_bit(column);
        ranks[to_usize(block)] + (live[to_usize(block)] & (bit - 1)).count_ones()
    };
    let (mut kept, mut entries) = (columns.only_first(budget)?, Vec::new());
    for column in (0..live.len()).flat_map(|block| members(to_u32(block), live[block])).skip(1) {
        entries.clear();
        for &entry in entries_in_use(column) {
            let starts = members(entry.block, entry.starts).map(renumbered).map(block_and_bit);
            for (block, starts) in starts {
                budget.push(&mut entries, Entry { block, starts, ..entry })?;
            }
        }
        budget.spend(cost::QUEUE * entries.len())?;
        normalize(&mut entries);
        kept.push(&entries, Some(tables), budget)?;
    }
    roots.iter_mut().for_each(|root| *root = renumbered(*root));
    budget.release(entries);
    budget.release(live);
    budget.release(ranks);
    Ok(Some(kept))
}
