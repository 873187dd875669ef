//! Frees the newest columns that nothing refers to any more.
//!
//! Without sharing, nearly every symbol makes a column, but only those where something began that is
//! still open are ever read again. Starts only lead backwards, so one pass from the end finds them.

use alloc::vec;
use alloc::vec::Vec;

use super::columns::{ColumnId, Columns, Entry, normalize};
use crate::budget::Budget;
use crate::limits::Limit;
use crate::support::int::{block_and_bit, members, narrow, wide};
use crate::tables::Tables;

/// Renumbering is not worth it if more than one column in this many is kept.
const COLUMNS_PER_SURVIVOR: usize = 4;

/// Keeps, of the columns from `floor` on, those that the roots lead to, and renumbers them and the
/// roots. Returns whether it did, in which case whatever names those columns is out of date.
pub(super) fn sweep(
    columns: &mut Columns,
    floor: ColumnId,
    roots: [&mut ColumnId; 2],
    tables: &Tables<'_>,
    budget: &mut Budget,
) -> Result<bool, Limit> {
    let Some(survivors) = survivors(columns, floor, [*roots[0], *roots[1]]) else {
        return Ok(false);
    };
    let renumbered =
        |column| survivors.binary_search(&column).map_or(column, |rank| floor + narrow(rank));
    let rewrite = |&survivor: &ColumnId| {
        let mut entries = Vec::new();
        for &entry in columns.entries(survivor) {
            let starts = members(entry.block, entry.starts).map(renumbered).map(block_and_bit);
            entries.extend(starts.map(|(block, starts)| Entry { block, starts, ..entry }));
        }
        normalize(&mut entries);
        entries
    };
    let kept: Vec<Vec<Entry>> = survivors.iter().map(rewrite).collect();
    columns.truncate(floor);
    for entries in &kept {
        columns.push(entries, Some(tables), budget)?;
    }
    for root in roots {
        *root = renumbered(*root);
    }
    Ok(true)
}

/// Ascending, or `None` if there are too many.
fn survivors(columns: &Columns, floor: ColumnId, roots: [ColumnId; 2]) -> Option<Vec<ColumnId>> {
    let first_block = floor / 64;
    let mut live = vec![0; wide(columns.len() / 64 - first_block) + 1];
    let mark = |live: &mut [u64], (block, bits): (u32, u64)| {
        if let Some(index) = block.checked_sub(first_block) {
            live[wide(index)] |= bits;
        }
    };
    roots.into_iter().for_each(|root| mark(&mut live, block_and_bit(root)));
    let mut survivors = Vec::new();
    for column in (floor..columns.len()).rev() {
        let (block, bit) = block_and_bit(column);
        if live[wide(block - first_block)] & bit != 0 {
            survivors.push(column);
            if survivors.len() * COLUMNS_PER_SURVIVOR > wide(columns.len() - floor) {
                return None;
            }
            columns
                .entries(column)
                .iter()
                .for_each(|entry| mark(&mut live, (entry.block, entry.starts)));
        }
    }
    survivors.reverse();
    Some(survivors)
}
