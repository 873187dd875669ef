//! Collects the symbols that end at the column being built, and serves as the worklist over them.
//!
//! A symbol that is found may finish rules, whose heads are then found too. The agenda makes sure
//! that each start of each symbol is worked on only once, however many ways lead to it:
//!
//! ```text
//! call           all starts of A   pending starts   result
//! add A {3}      {3}               {3}
//! pop            {3}               {}               A {3}
//! add A {1, 3}   {1, 3}            {1}
//! pop            {1, 3}            {}               A {1}
//! ```
//!
//! Most columns have only a few items, so the agenda begins with a linear search and a bit mask.
//! Past [`FEW`] items it changes to a hash map and a priority queue.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;

use crate::support::budget::Budget;
use crate::support::int::{
    BLOCK_SIZE, block_and_bit, from_halves, halves, members, to_u32, to_usize,
};
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::{SymbolId, Tables};

/// Up to this many items, a linear search is faster than hashing.
const FEW: usize = 8;

/// Says that `symbol` derives the input from each of `starts` up to the column that this belongs
/// to.
#[derive(Clone, Copy)]
pub(crate) struct Found {
    pub(crate) symbol: SymbolId,
    /// The block of 64 columns that holds the starts.
    pub(crate) block: u32,
    /// A bit set, in which bit `i` stands for the column `64 * block + i`.
    pub(crate) starts: u64,
}

/// The symbols that end at one column. Its size depends only on how many those are, and not on the
/// size of the grammar or the length of the input.
#[derive(Clone, Default)]
pub(crate) struct Agenda {
    /// One item for each symbol and block, with all the starts found so far.
    items: Vec<Found>,
    /// For each item, the starts that `pop` has yet to return.
    pending: Vec<u64>,
    /// A bit for each item that has pending starts. It is used only while there are few items.
    pending_items: u32,
    /// The number of each item, by its symbol and block. It is used only once there are many items.
    index: Map<2, u32, 4>,
    /// The items that have pending starts, once there are many items. The high half of each value
    /// is the item's block, and the low half is its number.
    ///
    /// Finishing a rule only leads to earlier starts. So taking the last block first lets an item
    /// gather its starts before it is popped, instead of being popped for each of them.
    queue: BinaryHeap<u64>,
}

impl Agenda {
    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        if self.items.len() > FEW {
            self.index.clear();
            self.queue.clear();
        }
        self.items.clear();
        self.pending.clear();
        self.pending_items = 0;
    }

    /// Records the starts of `found`. The new ones become pending only if `is_awaited` is set,
    /// since a symbol that no rule awaits can finish nothing.
    #[inline(always)]
    pub(crate) fn add(
        &mut self,
        found: Found,
        is_awaited: bool,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let count = self.items.len();
        // This becomes the number of the item for the symbol and block, or `count` if there is
        // none.
        let mut number = 0;
        if count > FEW {
            number = to_usize(*self.index.entry(
                [found.symbol.0, found.block],
                to_u32(count),
                budget,
            )?);
        } else {
            while number < count
                && (self.items[number].symbol.0 != found.symbol.0
                    || self.items[number].block != found.block)
            {
                number += 1;
            }
        }
        if number == count {
            budget.push(&mut self.pending, 0)?;
            budget.push(&mut self.items, Found { starts: 0, ..found })?;
            if count == FEW {
                self.index_all(budget)?;
            }
        }
        let new = found.starts & !self.items[number].starts;
        self.items[number].starts |= new;
        if new != 0 && is_awaited {
            if self.pending[number] == 0 {
                self.enqueue(number);
            }
            self.pending[number] |= new;
        }
        Ok(())
    }

    /// Changes over to the hash map and the priority queue, when the items stop being few.
    #[cold]
    fn index_all(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        for number in members(0, core::mem::take(&mut self.pending_items).into()) {
            self.enqueue(to_usize(number));
        }
        for (number, item) in self.items.iter().enumerate() {
            self.index.insert([item.symbol.0, item.block], to_u32(number), budget)?;
        }
        Ok(())
    }

    /// Notes that the item with this number has pending starts.
    #[inline(always)]
    fn enqueue(&mut self, number: usize) {
        if self.items.len() > FEW {
            self.enqueue_among_many(number)
        } else {
            self.pending_items |= 1 << number
        }
    }

    #[inline(never)]
    fn enqueue_among_many(&mut self, number: usize) {
        self.queue.push(from_halves([to_u32(number), self.items[number].block]));
    }

    /// Takes the pending starts of one item, or returns `None` if no item has any.
    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<Found> {
        let number = match self.pending_items.checked_ilog2() {
            Some(number) => {
                self.pending_items ^= 1 << number;
                number
            }
            None => {
                let [number, _block] = halves(self.queue.pop()?);
                number
            }
        };
        let starts = core::mem::take(&mut self.pending[to_usize(number)]);
        Some(Found { starts, ..self.items[to_usize(number)] })
    }

    /// Returns whether the symbols have only a few starts each on average. If so, the cost of the
    /// column came from the size of the grammar and not from the length of the input, so it counts
    /// as linear work.
    #[cold]
    pub(crate) fn has_few_starts(&self, tables: &Tables<'_>) -> bool {
        const STARTS_PER_SYMBOL: usize = 4;
        let most = STARTS_PER_SYMBOL * self.items.len();
        let mut starts = 0;
        for found in &self.items {
            starts += to_usize(found.starts.count_ones());
            // There are no more symbols than items, so a dense column fails here already.
            if starts > most {
                return false;
            }
        }
        let mut is_found = vec![0_u64; tables.symbol_count().div_ceil(to_usize(BLOCK_SIZE))];
        for found in &self.items {
            let (block, bit) = block_and_bit(found.symbol.0);
            is_found[to_usize(block)] |= bit;
        }
        let mut symbols = 0;
        for bits in is_found {
            symbols += to_usize(bits.count_ones());
        }
        starts <= STARTS_PER_SYMBOL * symbols
    }

    /// Returns all that has been found, in no particular order.
    #[inline(always)]
    pub(crate) fn found(&self) -> &[Found] {
        &self.items
    }
}
