//! Stores the symbols that end at one column compactly, for trees to be read from later.
//!
//! A *packed column* is a slice of [`Found`] items, sorted by symbol and block, with run-length
//! encoding. An item without starts is a *repeat marker*: it says that the starts of the item
//! before it repeat in every block up to the marker's own. So a symbol that may start anywhere in a
//! long stretch takes only a few items, and a table of such symbols takes linear memory.
//!
//! Here are the items of one symbol, as `(block, starts)`, where `x` and `y` are sets of starts:
//!
//! ```text
//! before packing   (0, x)  (1, x)  (2, x)  (3, x)  (4, y)
//! after packing    (0, x)  (3, none)  (4, y)
//! ```

use alloc::vec::Vec;

use super::agenda::Found;
use crate::support::int::{BLOCK_SIZE, block_and_bit, from_halves};
use crate::tables::SymbolId;

/// Turns `items[from..]` into a packed column, in place. Items for the same symbol and block are
/// merged.
#[inline]
pub(crate) fn pack(items: &mut Vec<Found>, from: usize) {
    items[from..].sort_by_key(|found| from_halves([found.block, found.symbol.0]));
    let mut read = from;
    let mut written = from;
    // This is the item that would repeat the previous one in the next block.
    let mut repeat: Option<Found> = None;
    while let Some(&(mut found)) = items.get(read) {
        let key = (found.symbol, found.block);
        while let Some(same) = items.get(read).filter(|next| (next.symbol, next.block) == key) {
            found.starts |= same.starts;
            read += 1;
        }
        let is_repeat = repeat.is_some_and(|repeat| {
            (repeat.symbol, repeat.block) == key && repeat.starts == found.starts
        });
        repeat = Some(Found { block: found.block + 1, ..found });
        if is_repeat {
            // A run needs only one marker, so this one overwrites the marker before it.
            if items[written - 1].starts == 0 {
                written -= 1;
            }
            found.starts = 0;
        }
        items[written] = found;
        written += 1;
    }
    items.truncate(written);
}

/// Returns the index of the item that covers this block of `symbol`, or else of the next item.
#[inline]
fn find(column: &[Found], symbol: SymbolId, block: u32) -> usize {
    column.partition_point(|found| (found.symbol, found.block) < (symbol, block))
}

/// Returns whether a packed column says that `symbol` starts at `start`.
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

/// Unpacks a column, to one item for each symbol and block.
pub(crate) fn blocks(column: &[Found]) -> impl Iterator<Item = Found> {
    blocks_from(column, 0, 0)
}

/// Unpacks a column from the item at `index` on. If that item is a repeat marker, the result begins
/// at `block`, which must lie in its run.
#[inline]
fn blocks_from(column: &[Found], mut index: usize, mut block: u32) -> impl Iterator<Item = Found> {
    core::iter::from_fn(move || {
        let item = *column.get(index)?;
        let found = if item.starts == 0 { Found { block, ..column[index - 1] } } else { item };
        if found.block == item.block {
            index += 1;
        }
        block = found.block + 1;
        Some(found)
    })
}

/// Returns the starts of `symbol` in a packed column that are `floor` or later, block by block. The
/// first item may have no starts left.
#[inline]
pub(crate) fn starts_from(
    column: &[Found],
    symbol: SymbolId,
    floor: u32,
) -> impl Iterator<Item = Found> {
    blocks_from(column, find(column, symbol, floor / BLOCK_SIZE), floor / BLOCK_SIZE)
        .take_while(move |found| found.symbol == symbol)
        .map(move |found| not_before(found, floor))
}

/// Removes the starts before `floor` from an item in the block of `floor`. An item in any other
/// block is returned unchanged.
#[inline]
pub(crate) fn not_before(found: Found, floor: u32) -> Found {
    let (block, bit) = block_and_bit(floor);
    Found {
        starts: if found.block == block { found.starts & !(bit - 1) } else { found.starts },
        ..found
    }
}
