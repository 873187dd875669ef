//! The textbook triple loop on the stack, for inputs so short that allocating columns would be
//! most of the work.

use crate::input::classes::Classes;
use crate::support::int::{members, wide};
use crate::tables::{ClassId, SymbolId, Tables};

const MAX_LENGTH: usize = 6;
const MAX_SPLITS: usize = (MAX_LENGTH * MAX_LENGTH * MAX_LENGTH - MAX_LENGTH) / 6;

/// The most steps that [`accepts`] takes, or `None` if it does not apply. A cell is one `u64`.
pub(super) fn cost(tables: &Tables<'_>, length: usize) -> Option<usize> {
    let applies = (1..=MAX_LENGTH).contains(&length) && tables.symbol_count() <= 64;
    applies.then(|| MAX_SPLITS * tables.size())
}

pub(super) fn accepts(classes: &Classes<'_>, start: SymbolId, input: &[ClassId]) -> bool {
    let tables = classes.tables;
    // `cells[first][last]` holds the symbols that derive `input[first..=last]`.
    let mut cells = [[0_u64; MAX_LENGTH]; MAX_LENGTH];
    for (last, class) in input.iter().enumerate() {
        for part in classes.parts(class) {
            for head in tables.heads_by_class.get(part.0) {
                cells[last][last] |= 1 << head;
            }
        }
        for first in (0..last).rev() {
            let mut cell = 0;
            for split in first..last {
                let rights = cells[split + 1][last];
                if rights == 0 {
                    continue;
                }
                for left in members(0, cells[first][split]) {
                    for &[right, head] in tables.rules_beginning_with(SymbolId(left)) {
                        cell |= (rights >> right & 1) << head;
                    }
                }
            }
            cells[first][last] = cell;
        }
    }
    cells[0][input.len() - 1] >> wide(start.0) & 1 != 0
}
