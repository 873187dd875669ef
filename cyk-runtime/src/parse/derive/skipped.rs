//! Puts back the spans that tail calls left out of the table.
//!
//! To keep right recursion linear, the engine uses *tail calls* (`recognize/cyk/tails.rs`, after
//! Leo, 1991). When the last child of a rule is found, it completes the outermost rule of the
//! recursion at once, and skips those in between. A tree needs the skipped spans, so the table
//! records each entry that was replaced. An *entry* is the engine's note that a rule `A -> B C` has
//! found its `B` and awaits a `C`. A tail call replaces it by copies of the entries that awaited
//! `A` where `B` began, changed to await `C`. *Column* j of the table holds the spans that end at
//! j, and the entries that await a span from j. The spans are stored as [`Found`] items, each of
//! which has the starts of one symbol within one *block* of 64 positions, as a bit set.
//!
//! A span may complete a skipped one with the same end and an earlier start, which may complete
//! another. Such a sequence is a *chain*:
//!
//! ```text
//! S -> 'a' S | 'a'   on "aaaa"
//!
//! known already         S 3..4 from the input, and S 0..4 from column 4
//! column 3 recorded     an S from 3 completes an S from 2, which restores S 2..4
//! column 2 recorded     an S from 2 completes an S from 1, which restores S 1..4
//! ```
//!
//! Restoring every chain would take quadratic time again. So a chain is followed only when a
//! derivation asks for it, and only back to the earliest start of interest, called the *floor*.

use alloc::vec;
use alloc::vec::Vec;

use crate::parse::derive::spans::{Found, SpanTable};
use crate::recognize::cyk::packed::{not_before, pack};
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::int::{BLOCK_SIZE, members, to_u32, to_usize};
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::SymbolId;

/// How tail calls treated a symbol, anywhere in the table.
#[derive(Clone, Copy, Default)]
struct TailCallRole {
    /// It was the `A` of a replaced entry for `A -> B C`, so some of its spans may be missing.
    was_skipped: bool,
    /// It was the `C` of such an entry, so one of its spans may lead on to a missing one.
    was_called: bool,
}

/// A column with its skipped spans put back, which is stored in `SkippedSpans::restored[from..to]`.
#[derive(Clone, Copy, Default)]
struct RestoredColumn {
    /// The column has every span that starts at this position or after it.
    floor: u32,
    from: u32,
    to: u32,
}

/// The starts whose chains have been followed, as a bit set for each symbol, block and *tag*. A tag
/// keeps independent records apart in one map: [`super::table`] keeps one for each rule, and uses
/// the rule's number as the tag.
pub(super) type FollowedChains = Map<3, u64>;

/// Restores the skipped spans of a table on demand, and remembers the columns that it has restored.
pub(super) struct SkippedSpans<'s> {
    spans: &'s SpanTable<'s>,
    /// The role of each symbol. The vector is empty if nothing was skipped.
    roles: Vec<TailCallRole>,
    /// For each end, the column that was restored most recently, which has the lowest floor. The 1
    /// is the number of integers in a key.
    restored_by_end: Map<1, RestoredColumn>,
    /// The items of all restored columns, each column compressed by [`pack`].
    restored: Vec<Found>,
    /// The chains that have been followed for the column being restored.
    followed: FollowedChains,
    /// The result of the latest call to [`Self::follow`], and the worklist during that call.
    found: Vec<Found>,
}

impl<'s> SkippedSpans<'s> {
    pub(super) fn new(spans: &'s SpanTable<'s>) -> Self {
        let mut roles = Vec::new();
        for (head, called) in spans.tail_calls() {
            if roles.is_empty() {
                roles = vec![TailCallRole::default(); spans.tables().symbol_count()];
            }
            roles[head.index()].was_skipped = true;
            roles[called.index()].was_called = true;
        }
        Self {
            spans,
            roles,
            restored_by_end: Map::default(),
            restored: Vec::new(),
            followed: Map::default(),
            found: Vec::new(),
        }
    }

    /// Frees the memory, and gives it back to the budget.
    pub(super) fn release(self, budget: &mut Budget) {
        self.restored_by_end.release(budget);
        self.followed.release(budget);
        budget.release(self.restored);
        budget.release(self.found);
    }

    /// Whether the table may lack spans of this symbol.
    #[inline]
    pub(super) fn includes(&self, symbol: SymbolId) -> bool {
        self.roles.get(symbol.index()).is_some_and(|role| role.was_skipped)
    }

    /// Returns a column for `end`, compressed by [`pack`], that has every start of `symbol` from
    /// `floor` on. It holds the spans of other symbols too.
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
            // Going back at least twice as far each time keeps the total work linear.
            Some(too_short) => {
                let twice_as_far = too_short.floor.saturating_sub(end - too_short.floor);
                self.restore(floor.min(twice_as_far), end, budget)?
            }
            None => self.restore(floor, end, budget)?,
        };
        Ok(&self.restored[to_usize(column.from)..to_usize(column.to)])
    }

    /// Restores the column for `end` back to `floor`, and remembers it.
    fn restore(
        &mut self,
        floor: u32,
        end: u32,
        budget: &mut Budget,
    ) -> Result<RestoredColumn, Limit> {
        let mut followed = core::mem::take(&mut self.followed);
        followed.clear();
        // This map holds only one record, so any tag will do.
        self.follow(floor, end, &mut followed, 0, budget)?;
        self.followed = followed;
        let from = self.restored.len();
        budget.spend(cost::QUEUE * self.found.len())?;
        budget.extend(&mut self.restored, &self.found)?;
        pack(&mut self.restored, from);
        let column = RestoredColumn { floor, from: to_u32(from), to: to_u32(self.restored.len()) };
        self.restored_by_end.insert([end], column, budget)?;
        Ok(column)
    }

    /// Returns the spans of two or more input symbols that end at `end`, skipped or not, in no
    /// order. It may leave out spans that start before `floor`, and chains that `followed` has
    /// under this `tag`. The chains that it follows are added to `followed`. Call it only if
    /// the table has skipped spans, as `roles` is empty otherwise.
    pub(super) fn follow(
        &mut self,
        floor: u32,
        end: u32,
        followed: &mut FollowedChains,
        tag: u32,
        budget: &mut Budget,
    ) -> Result<&[Found], Limit> {
        let spans = self.spans;
        let floor_block = floor / BLOCK_SIZE;
        self.found.clear();
        for found in spans.blocks_ending_at(end) {
            budget.spend(1)?;
            if found.block >= floor_block {
                budget.push(&mut self.found, found)?;
            }
        }
        // A chain may also begin with a span of one input symbol, which no column stores.
        for (called, found) in spans.tail_calls_at(end - 1) {
            budget.spend(cost::SEARCH)?;
            if spans.classes.derives(called, spans.input[to_usize(end - 1)]) {
                budget.push(&mut self.found, found)?;
            }
        }
        // Each span in the list may complete skipped ones, which join the list in turn.
        let mut next = 0;
        while let Some(&found) = self.found.get(next) {
            let Found { symbol, block, mut starts } = not_before(found, floor);
            next += 1;
            // No chain goes on from a span before the floor, or of a symbol that no replaced
            // entry awaited.
            if block < floor_block || !self.roles[symbol.index()].was_called {
                continue;
            }
            budget.spend(cost::HASH)?;
            let already_followed = followed.entry([symbol.0, block, tag], 0, budget)?;
            // Only the starts that have not been followed yet are kept.
            starts &= !*already_followed;
            *already_followed |= starts;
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
