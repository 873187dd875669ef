//! The symbols found to end at the column being built, and the worklist over them.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;

use crate::budget::Budget;
use crate::limits::Limit;
use crate::support::int::{block_and_bit, halves, narrow, wide};
use crate::support::map::Map;
use crate::tables::{SymbolId, Tables};

/// Up to this many items, looking through them all beats hashing.
const FEW: usize = 8;

/// `symbol` derives the input from each of `starts`, in one block of 64 columns, to some column.
#[derive(Clone, Copy)]
pub(crate) struct Found {
    pub(crate) symbol: SymbolId,
    pub(crate) block: u32,
    pub(crate) starts: u64,
}

#[derive(Clone, Copy)]
struct Item {
    found: Found,
    /// The starts that `pop` has yet to hand out.
    pending: u64,
}

impl Item {
    /// Returns whether the item had nothing pending and now has.
    #[inline(always)]
    fn merge(&mut self, starts: u64) -> bool {
        let (new, was_idle) = (starts & !self.found.starts, self.pending == 0);
        self.found.starts |= new;
        self.pending |= new;
        new != 0 && was_idle
    }
}

/// Its size follows what one column holds, not the grammar's size or the input's length.
#[derive(Clone, Default)]
pub(crate) struct Agenda {
    items: Vec<Item>,
    /// While there are few items: a bit for each that has pending starts.
    few_pending: u32,
    /// Once there are many: each by symbol and block.
    index: Map<2, u32, 4>,
    /// Once there are many: `block << 32 | item` for each that has pending starts. Starts only
    /// lead to earlier starts, so taking the last block first lets each gather its bits and go
    /// out once.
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
        self.few_pending = 0;
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, found: Found, budget: &mut Budget) -> Result<(), Limit> {
        if self.items.len() > FEW {
            return self.add_to_many(found, budget);
        }
        let mut number = 0;
        while number < self.items.len() {
            let item = &mut self.items[number];
            if item.found.symbol.0 == found.symbol.0 && item.found.block == found.block {
                self.few_pending |= u32::from(item.merge(found.starts)) << number;
                return Ok(());
            }
            number += 1;
        }
        budget.push(&mut self.items, Item { found, pending: found.starts })?;
        self.few_pending |= 1 << number;
        if number == FEW { self.index_all(budget) } else { Ok(()) }
    }

    #[inline(always)]
    fn add_to_many(&mut self, found: Found, budget: &mut Budget) -> Result<(), Limit> {
        match self.index.get([found.symbol.0, found.block]) {
            Some(number) if self.items[wide(number)].merge(found.starts) => self.enqueue(number),
            Some(_) => {}
            None => {
                budget.push(&mut self.items, Item { found, pending: found.starts })?;
                self.index_item(narrow(self.items.len() - 1), budget)?;
            }
        }
        Ok(())
    }

    #[cold]
    fn index_all(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        self.few_pending = 0;
        (0..narrow(self.items.len())).try_for_each(|number| self.index_item(number, budget))
    }

    #[inline(never)]
    fn index_item(&mut self, number: u32, budget: &mut Budget) -> Result<(), Limit> {
        let Item { found, pending } = self.items[wide(number)];
        if pending != 0 {
            self.enqueue(number);
        }
        self.index.insert([found.symbol.0, found.block], number, budget)
    }

    #[inline(never)]
    fn enqueue(&mut self, number: u32) {
        self.queue.push(u64::from(self.items[wide(number)].found.block) << 32 | u64::from(number));
    }

    /// Starts that no earlier call has returned.
    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<Found> {
        let number = match self.few_pending.checked_ilog2() {
            Some(number) => {
                self.few_pending ^= 1 << number;
                number
            }
            None => halves(self.queue.pop()?)[0],
        };
        let item = &mut self.items[wide(number)];
        Some(Found { starts: core::mem::take(&mut item.pending), ..item.found })
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.items.len()
    }

    #[inline(always)]
    pub(crate) fn get(&self, number: usize) -> Found {
        self.items[number].found
    }

    pub(crate) fn release(self, budget: &mut Budget) {
        budget.release(self.items);
        self.index.release(budget);
    }

    /// Whether symbols have only a few starts each. Then the work was not for the input's length.
    #[cold]
    pub(crate) fn has_few_starts(&self, tables: &Tables<'_>) -> bool {
        const STARTS_PER_SYMBOL: usize = 4;
        let starts: usize = self.found().map(|found| wide(found.starts.count_ones())).sum();
        let symbols = || {
            let mut is_found = vec![0_u64; tables.symbol_count().div_ceil(64)];
            for (block, bit) in self.found().map(|found| block_and_bit(found.symbol.0)) {
                is_found[wide(block)] |= bit;
            }
            is_found.iter().map(|bits| wide(bits.count_ones())).sum::<usize>()
        };
        starts <= STARTS_PER_SYMBOL * self.len() && starts <= STARTS_PER_SYMBOL * symbols()
    }

    /// Everything found, in no order.
    pub(crate) fn found(&self) -> impl Iterator<Item = Found> {
        self.items.iter().map(|item| item.found)
    }
}
