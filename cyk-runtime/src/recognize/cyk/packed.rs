//! The form in which a finished column is kept: sorted by symbol and block, with runs shortened.
//!
//! An item without starts says that the starts of the item before it repeat in every block up to
//! its own. So a symbol that may start anywhere in a stretch takes a few items however long that
//! is, and a table of such symbols takes linear memory.

use alloc::vec::Vec;

use super::agenda::Found;
use crate::support::int::block_and_bit;
use crate::tables::SymbolId;

/// Makes a column of the items from `from` on.
#[inline]
pub(crate) fn pack(items: &mut Vec<Found>, from: usize) {
    items[from..].sort_by_key(|found| u64::from(found.symbol.0) << 32 | u64::from(found.block));
    let (mut read, mut written, mut previous) = (from, from, None);
    while let Some(&(mut found)) = items.get(read) {
        let key = (found.symbol, found.block);
        while let Some(same) = items.get(read).filter(|next| (next.symbol, next.block) == key) {
            found.starts |= same.starts;
            read += 1;
        }
        let following = Some((found.symbol, found.block + 1, found.starts));
        if core::mem::replace(&mut previous, following) == Some((key.0, key.1, found.starts)) {
            written -= usize::from(items[written - 1].starts == 0);
            found.starts = 0;
        }
        items[written] = found;
        written += 1;
    }
    items.truncate(written);
}

/// Where the item is that covers this block of `symbol`, or else the next one.
#[inline]
fn find(column: &[Found], symbol: SymbolId, block: u32) -> usize {
    column.partition_point(|found| (found.symbol, found.block) < (symbol, block))
}

#[inline]
pub(crate) fn holds(column: &[Found], symbol: SymbolId, start: u32) -> bool {
    let (block, bit) = block_and_bit(start);
    let index = find(column, symbol, block);
    match column.get(index).filter(|found| found.symbol == symbol) {
        Some(Found { starts: 0, .. }) => column[index - 1].starts & bit != 0,
        Some(found) => found.block == block && found.starts & bit != 0,
        None => false,
    }
}

/// Every block of every symbol.
pub(crate) fn blocks(column: &[Found]) -> impl Iterator<Item = Found> {
    blocks_from(column, 0, 0)
}

/// The blocks from the item `index` on. If that is a run, they begin at `block`.
#[inline]
fn blocks_from(column: &[Found], mut index: usize, mut block: u32) -> impl Iterator<Item = Found> {
    core::iter::from_fn(move || {
        let item = *column.get(index)?;
        let found = if item.starts == 0 { Found { block, ..column[index - 1] } } else { item };
        index += usize::from(found.block == item.block);
        block = found.block + 1;
        Some(found)
    })
}

/// The blocks in which `symbol` has starts, from `floor` on.
#[inline]
pub(crate) fn starts_from(
    column: &[Found],
    symbol: SymbolId,
    floor: u32,
) -> impl Iterator<Item = Found> {
    blocks_from(column, find(column, symbol, floor / 64), floor / 64)
        .take_while(move |found| found.symbol == symbol)
        .map(move |found| not_before(found, floor))
}

/// For an item of the block of `floor` or a later one.
#[inline]
pub(crate) fn not_before(found: Found, floor: u32) -> Found {
    let (block, bit) = block_and_bit(floor);
    Found {
        starts: if found.block == block { found.starts & !(bit - 1) } else { found.starts },
        ..found
    }
}
