//! Puts back the spans that tail calls left out of the table.
//!
//! Those that end at one place form chains towards earlier starts. A chain is followed only when a
//! derivation asks for it, and only as far as the span asked about, which keeps the whole linear.

use alloc::vec;
use alloc::vec::Vec;

use crate::parse::derive::spans::{Found, Spans};
use crate::recognize::cyk::packed::{not_before, pack};
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::int::{members, to_u32, to_usize};
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::SymbolId;

/// How tail calls treated a symbol, anywhere in the table.
#[derive(Clone, Copy, Default)]
struct Use {
    was_skipped: bool,
    was_called: bool,
}

/// A whole column in `Skipped::restored`, as far as the starts from `floor` on go.
#[derive(Clone, Copy, Default)]
struct Restored {
    floor: u32,
    from: u32,
    to: u32,
}

/// By symbol, block and purpose: the starts whose chains have been followed.
pub(super) type Followed = Map<3, u64>;

pub(super) struct Skipped<'s> {
    spans: &'s Spans<'s>,
    /// By symbol, or empty if nothing was skipped.
    uses: Vec<Use>,
    restored_by_end: Map<1, Restored>,
    restored: Vec<Found>,
    /// The chains followed for the column being restored.
    followed: Followed,
    found: Vec<Found>,
}

impl<'s> Skipped<'s> {
    pub(super) fn new(spans: &'s Spans<'s>) -> Self {
        let mut uses = Vec::new();
        for (head, called) in spans.tail_calls() {
            if uses.is_empty() {
                uses = vec![Use::default(); spans.tables().symbol_count()];
            }
            uses[head.index()].was_skipped = true;
            uses[called.index()].was_called = true;
        }
        let (restored_by_end, followed) = (Map::default(), Map::default());
        let (restored, found) = (Vec::new(), Vec::new());
        Self { spans, uses, restored_by_end, restored, followed, found }
    }

    pub(super) fn release(self, budget: &mut Budget) {
        self.restored_by_end.release(budget);
        self.followed.release(budget);
        budget.release(self.restored);
        budget.release(self.found);
    }

    /// Whether the table may lack spans of this symbol.
    #[inline]
    pub(super) fn includes(&self, symbol: SymbolId) -> bool {
        self.uses.get(symbol.index()).is_some_and(|uses| uses.was_skipped)
    }

    /// A column for `end` that has every start of `symbol` from `floor` on.
    #[inline]
    pub(super) fn column(
        &mut self,
        symbol: SymbolId,
        floor: u32,
        end: u32,
        budget: &mut Budget,
    ) -> Result<&[Found], Limit> {
        if !self.includes(symbol) {
            return Ok(self.spans.ending_at(end));
        }
        let column = match self.restored_by_end.get([end]) {
            Some(column) if column.floor <= floor => column,
            // Going at least twice as far keeps all the attempts together linear.
            Some(short) => {
                self.restore(floor.min(short.floor.saturating_sub(end - short.floor)), end, budget)?
            }
            None => self.restore(floor, end, budget)?,
        };
        Ok(&self.restored[to_usize(column.from)..to_usize(column.to)])
    }

    fn restore(&mut self, floor: u32, end: u32, budget: &mut Budget) -> Result<Restored, Limit> {
        let mut followed = core::mem::take(&mut self.followed);
        followed.clear();
        self.follow(floor, end, (&mut followed, 0), budget)?;
        self.followed = followed;
        let from = self.restored.len();
        budget.spend(cost::QUEUE * self.found.len())?;
        budget.extend(&mut self.restored, &self.found)?;
        pack(&mut self.restored, from);
        let column = Restored { floor, from: to_u32(from), to: to_u32(self.restored.len()) };
        self.restored_by_end.insert([end], column, budget)?;
        Ok(column)
    }

    /// The spans of two or more symbols that end at `end`, in no order. It may leave out those that
    /// start before `floor`, and the chains that have been followed for this purpose before.
    pub(super) fn follow(
        &mut self,
        floor: u32,
        end: u32,
        (followed, purpose): (&mut Followed, u32),
        budget: &mut Budget,
    ) -> Result<&[Found], Limit> {
        let (spans, floor_block) = (self.spans, floor / 64);
        self.found.clear();
        for found in spans.blocks_ending_at(end) {
            budget.spend(1)?;
            if found.block >= floor_block {
                budget.push(&mut self.found, found)?;
            }
        }
        for (called, found) in spans.tail_calls_at(end - 1) {
            budget.spend(cost::SEARCH)?;
            if spans.classes.derives(called, spans.input[to_usize(end - 1)]) {
                budget.push(&mut self.found, found)?;
            }
        }
        let mut next = 0;
        while let Some(&found) = self.found.get(next) {
            let Found { symbol, block, mut starts } = not_before(found, floor);
            next += 1;
            if block < floor_block || !self.uses[symbol.index()].was_called {
                continue;
            }
            budget.spend(cost::HASH)?;
            let known = followed.entry([symbol.0, block, purpose], 0, budget)?;
            starts &= !*known;
            *known |= starts;
            for start in members(block, starts) {
                budget.spend(2 * cost::SEARCH)?;
                for (called, found) in spans.tail_calls_at(start) {
                    budget.spend(cost::MERGE)?;
                    if called == symbol {
                        budget.push(&mut self.found, found)?;
                    }
                }
            }
        }
        Ok(&self.found)
    }
}
