//! The symbols found to end at the column being built, and the worklist over them.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;

use crate::support::budget::Budget;
use crate::support::int::{block_and_bit, halves, members, to_u32, to_usize};
use crate::support::limits::Limit;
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

/// Its size follows what one column holds, not the grammar's size or the input's length.
#[derive(Clone, Default)]
pub(crate) struct Agenda {
    items: Vec<Found>,
    /// By item: the starts that `pop` has yet to hand out.
    pending: Vec<u64>,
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
        self.pending.clear();
        self.few_pending = 0;
    }

    /// New starts will be handed out by `pop` only if `is_awaited`.
    #[inline(always)]
    pub(crate) fn add(
        &mut self,
        found: Found,
        is_awaited: bool,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let count = self.items.len();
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

    #[cold]
    fn index_all(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        for number in members(0, core::mem::take(&mut self.few_pending).into()) {
            self.enqueue(to_usize(number));
        }
        let mut items = self.items.iter().zip(0..);
        items.try_for_each(|(item, number)| {
            self.index.insert([item.symbol.0, item.block], number, budget)
        })
    }

    #[inline(always)]
    fn enqueue(&mut self, number: usize) {
        if self.items.len() > FEW {
            self.enqueue_among_many(number)
        } else {
            self.few_pending |= 1 << number
        }
    }

    #[inline(never)]
    fn enqueue_among_many(&mut self, number: usize) {
        self.queue.push(u64::from(self.items[number].block) << 32 | u64::from(to_u32(number)));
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
        let starts = core::mem::take(&mut self.pending[to_usize(number)]);
        Some(Found { starts, ..self.items[to_usize(number)] })
    }

    /// Whether symbols have only a few starts each. Then the work was not for the input's length.
    #[cold]
    pub(crate) fn has_few_starts(&self, tables: &Tables<'_>) -> bool {
        const STARTS_PER_SYMBOL: usize = 4;
        let most = STARTS_PER_SYMBOL * self.items.len();
        let add = |sum, found: &Found| {
            Some(sum + to_usize(found.starts.count_ones())).filter(|&sum| sum <= most)
        };
        let Some(starts) = self.items.iter().try_fold(0, add) else { return false };
        let symbols = || {
            let mut is_found = vec![0_u64; tables.symbol_count().div_ceil(64)];
            for (block, bit) in self.items.iter().map(|found| block_and_bit(found.symbol.0)) {
                is_found[to_usize(block)] |= bit;
            }
            is_found.iter().map(|bits| to_usize(bits.count_ones())).sum::<usize>()
        };
        starts <= STARTS_PER_SYMBOL * symbols()
    }

    /// Everything found, in no order.
    #[inline(always)]
    pub(crate) fn found(&self) -> &[Found] {
        &self.items
    }
}
