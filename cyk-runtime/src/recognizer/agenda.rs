//! The symbols found to end at the column being built, and the worklist over them.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

use crate::budget::Budget;
use crate::limits::Limit;
use crate::support::int::{halves, narrow, wide};
use crate::support::map::Map;
use crate::tables::SymbolId;

/// Up to this many items, looking through them all beats hashing.
const LINEAR_SEARCH: usize = 8;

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

/// Its size follows what one column holds, not the grammar's size or the input's length.
#[derive(Clone, Default)]
pub(crate) struct Agenda {
    items: Vec<Item>,
    /// By symbol and block, once there are too many items to look through.
    index: Map<2, u32>,
    /// `block << 32 | item`. Starts only lead to earlier starts, so taking the last block first
    /// lets a block gather its bits before they are handed out together.
    queue: BinaryHeap<u64>,
}

impl Agenda {
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.items.clear();
        self.index.clear();
        self.queue.clear();
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, found: Found, budget: &mut Budget) -> Result<(), Limit> {
        let known = if self.items.len() <= LINEAR_SEARCH {
            self.search(found)
        } else {
            self.index.get([found.symbol.0, found.block])
        };
        let Some(number) = known else { return self.insert(found, budget) };
        let item = &mut self.items[wide(number)];
        let new = found.starts & !item.found.starts;
        if new != 0 {
            if item.pending == 0 {
                self.queue.push(u64::from(found.block) << 32 | u64::from(number));
            }
            item.found.starts |= new;
            item.pending |= new;
        }
        Ok(())
    }

    #[inline(always)]
    fn search(&self, wanted: Found) -> Option<u32> {
        let mut number = 0;
        while number < self.items.len() {
            let found = &self.items[number].found;
            if found.symbol.0 == wanted.symbol.0 && found.block == wanted.block {
                return Some(narrow(number));
            }
            number += 1;
        }
        None
    }

    #[inline]
    fn insert(&mut self, found: Found, budget: &mut Budget) -> Result<(), Limit> {
        let number = narrow(self.items.len());
        budget.push(&mut self.items, Item { found, pending: found.starts })?;
        self.queue.push(u64::from(found.block) << 32 | u64::from(number));
        if self.items.len() > LINEAR_SEARCH {
            for number in self.index.len()..self.items.len() {
                let found = self.items[number].found;
                self.index.insert([found.symbol.0, found.block], narrow(number), budget)?;
            }
        }
        Ok(())
    }

    /// Starts that no earlier call has returned.
    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<Found> {
        let [number, _] = halves(self.queue.pop()?);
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

    /// Everything found, in no order.
    pub(crate) fn found(&self) -> impl Iterator<Item = Found> {
        self.items.iter().map(|item| item.found)
    }
}
