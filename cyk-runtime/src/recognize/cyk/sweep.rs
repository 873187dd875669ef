//! Frees the columns that no later step can read, as a mark-and-copy garbage collector would.
//!
//! Every input symbol makes a column, but a column is read again only if a rule that is still
//! unfinished began there. The *roots* are the columns that the caller may still step from. A
//! column is *live* if it is column 0, a root, or a start in an entry of a live column. Starts only
//! point backwards, so one pass from the last column marks all that are live. A verdict then takes
//! memory for how deeply the input nests, and not for how long it is.
//!
//! ```text
//! column                  0    1     2     3     4     5 (the root)
//! starts of its entries        {0}   {0}   {2}   {3}   {2}
//! live                    yes  no    yes   no    no    yes
//! number in the copy      0          1                 2, whose starts become {1}
//! ```

use alloc::vec::Vec;

use super::columns::{ColumnId, Columns, Entry, normalize};
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::int::{BLOCK_SIZE, block_and_bit, members, to_u32, to_usize};
use crate::support::limits::Limit;
use crate::tables::{Fact, Tables};

/// Copying pays only if it makes the table at least this many times smaller.
const MIN_SHRINK_FACTOR: usize = 4;

/// Returns a copy of the live columns, and changes the roots to their numbers in that copy. If too
/// much of the table is live, it returns `None` and leaves the roots alone.
pub(super) fn sweep(
    columns: &Columns,
    roots: &mut [ColumnId],
    tables: &Tables<'_>,
    budget: &mut Budget,
) -> Result<Option<Columns>, Limit> {
    budget.spend(columns.size())?;
    let mut live = budget.filled(to_usize(columns.len().div_ceil(BLOCK_SIZE)), 0_u64)?;
    let live_size = mark(columns, roots, tables, &mut live);
    let mut kept = None;
    if live_size * MIN_SHRINK_FACTOR <= columns.size() {
        kept = Some(copy(columns, roots, tables, &live, budget)?);
    }
    budget.release(live);
    Ok(kept)
}

/// Returns whether a later step can finish `entry`. A symbol that is at most one input symbol long
/// can be found only by the step from the column that awaits it, so that column must be a root.
#[inline(always)]
fn is_in_use(entry: &Entry, is_in_root: bool, tables: &Tables<'_>) -> bool {
    is_in_root || !tables.is(entry.awaited, Fact::Short)
}

/// Adds the live columns to the bit set `live`. Returns the number of those columns plus the number
/// of their entries that are in use.
fn mark(columns: &Columns, roots: &[ColumnId], tables: &Tables<'_>, live: &mut [u64]) -> usize {
    // Column 0 is always live.
    live[0] |= 1;
    for &root in roots {
        let (block, bit) = block_and_bit(root);
        live[to_usize(block)] |= bit;
    }
    let mut size = 0;
    for column in (0..columns.len()).rev() {
        let (block, bit) = block_and_bit(column);
        if live[to_usize(block)] & bit == 0 {
            continue;
        }
        size += 1;
        let is_root = roots.contains(&column);
        for entry in columns.entries(column) {
            if is_in_use(entry, is_root, tables) {
                live[to_usize(entry.block)] |= entry.starts;
                size += 1;
            }
        }
    }
    size
}

/// Copies the live columns, and renumbers their starts and the roots.
fn copy(
    columns: &Columns,
    roots: &mut [ColumnId],
    tables: &Tables<'_>,
    live: &[u64],
    budget: &mut Budget,
) -> Result<Columns, Limit> {
    // A column's new number is the number of live columns before it.
    let mut live_before_block = budget.filled(live.len(), 0)?;
    for block in 1..live.len() {
        live_before_block[block] = live_before_block[block - 1] + live[block - 1].count_ones();
    }
    let renumbered = |column| {
        let (block, bit) = block_and_bit(column);
        live_before_block[to_usize(block)] + (live[to_usize(block)] & (bit - 1)).count_ones()
    };

    let mut kept = columns.only_first(budget)?;
    let mut entries = Vec::new();
    for (live_block, &live_bits) in live.iter().enumerate() {
        for column in members(to_u32(live_block), live_bits) {
            if column == 0 {
                continue;
            }
            entries.clear();
            let is_root = roots.contains(&column);
            for entry in columns.entries(column) {
                if is_in_use(entry, is_root, tables) {
                    for start in members(entry.block, entry.starts) {
                        let (block, starts) = block_and_bit(renumbered(start));
                        budget.push(&mut entries, Entry { block, starts, ..*entry })?;
                    }
                }
            }
            budget.spend(cost::QUEUE * entries.len())?;
            normalize(&mut entries);
            kept.push(&entries, Some(tables), budget)?;
        }
    }
    for root in roots {
        *root = renumbered(*root);
    }
    budget.release(entries);
    budget.release(live_before_block);
    Ok(kept)
}
