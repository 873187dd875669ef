//! Finds the splits of a rule in the table, from whichever child has fewer.

use alloc::vec::Vec;
use core::ops::Range;

use super::skipped::{Followed, Skipped};
use super::splits::{Derivations, Splits};
use crate::parse::derive::spans::{Found, Span, Spans};
use crate::recognize::cyk::packed::{holds, not_before, starts_from};
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::int::{block_and_bit, to_usize};
use crate::support::limits::Limit;
use crate::tables::{Body, Fact, RuleId, SymbolId};

/// Going through this many of the left child's ends costs about as much as one block of the right
/// child's starts.
const ENDS_PER_BLOCK: usize = 8;

/// Every derivation that the table holds.
pub(crate) struct AllDerivations<'s> {
    spans: &'s Spans<'s>,
    skipped: Skipped<'s>,
    /// The end of the node being searched, and the chains followed within it, by rule.
    search_end: u32,
    followed: Followed,
    /// The candidates that were not confirmed.
    misses: usize,
    /// Every stored span with its end, sorted by symbol and start. It is as large as the table, so
    /// it is built only once the misses have cost as much.
    by_start: Vec<(Found, u32)>,
}

impl<'s> AllDerivations<'s> {
    pub(crate) fn new(spans: &'s Spans<'s>) -> Self {
        let (skipped, followed) = (Skipped::new(spans), Followed::default());
        Self { spans, skipped, search_end: 0, followed, misses: 0, by_start: Vec::new() }
    }

    pub(super) fn release(self, budget: &mut Budget) {
        self.skipped.release(budget);
        self.followed.release(budget);
        budget.release(self.by_start);
    }

    /// For a child that ends where its parent does. Tail calls skip no other kind.
    #[inline]
    fn derives_to_end(&mut self, span: Span, budget: &mut Budget) -> Result<bool, Limit> {
        let Span { symbol, start, end } = span;
        Ok(self.spans.contains(span)
            || (self.may_lack(span)
                && holds(self.skipped.column(symbol, start, end, budget)?, symbol, start)))
    }

    #[inline]
    fn may_lack(&self, span: Span) -> bool {
        span.end - span.start >= 2 && self.skipped.includes(span.symbol)
    }

    /// Whether the starts of this last child are best found by [`Self::new_starts`]. A search may
    /// try every end within a node, and restoring each would follow the same chains again.
    #[inline]
    fn is_searched(&self, last: Span) -> bool {
        last.end < self.search_end && self.may_lack(last)
    }

    /// The starts of `last.symbol` within `last`, less those given for `rule` in this search.
    fn new_starts(
        &mut self,
        rule: RuleId,
        last: Span,
        budget: &mut Budget,
    ) -> Result<impl Iterator<Item = Found> + use<'_>, Limit> {
        let found =
            self.skipped.follow(last.start, last.end, (&mut self.followed, rule.0), budget)?;
        let own =
            move |found: &&Found| found.symbol == last.symbol && found.block >= last.start / 64;
        Ok(found.iter().filter(own).map(move |&found| not_before(found, last.start)))
    }

    fn derives_alone(
        &mut self,
        rule: RuleId,
        child: Span,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        // A search goes on from a prefix, so an earlier answer does not stand in for this one.
        if !self.is_searched(child) || self.spans.tables().is(child.symbol, Fact::Prefix) {
            return self.derives_to_end(child, budget);
        }
        let (block, bit) = block_and_bit(child.start);
        let mut starts = self.new_starts(rule, child, budget)?;
        Ok(starts.any(|found| found.block == block && found.starts & bit != 0))
    }

    fn binary_splits(
        &mut self,
        rule: RuleId,
        (left, right): (SymbolId, SymbolId),
        Span { start, end, .. }: Span,
        out: &mut Splits,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let (spans, tables) = (self.spans, self.spans.tables());
        if tables.is(right, Fact::Nullable) {
            // The left child begins a rule, and so is never skipped, unless the right is only empty.
            let (whole, is_only_empty) =
                (Span::new(left, start, end), tables.first[right.index()] == 0);
            if spans.contains(whole) || (is_only_empty && self.derives_to_end(whole, budget)?) {
                out.push(end, budget)?;
            }
        }
        if start < end && spans.contains(Span::new(right, end - 1, end)) {
            out.push(end - 1, budget)?;
        }
        let last = Span::new(right, start, end);
        if end - start < 2 || tables.is(right, Fact::Short) {
            return Ok(());
        }
        if self.is_searched(last) {
            let mut starts = self.new_starts(rule, last, budget)?;
            return starts
                .try_for_each(|found| budget.push(&mut out.0, (found.block, found.starts)));
        }
        let is_left_short = tables.is(left, Fact::Short);
        let long_ends =
            if is_left_short { Some(0..0) } else { self.fewer_ends(left, last, budget)? };
        let Some(long_ends) = long_ends else {
            let column = self.skipped.column(right, start, end, budget)?;
            for found in starts_from(column, right, start) {
                budget.push(&mut out.0, (found.block, found.starts))?;
            }
            return budget.spend(cost::SEARCH + cost::MERGE * out.0.len());
        };
        budget.spend(long_ends.len())?;
        for split in start..(start + 2).min(end - 1) {
            if spans.contains(Span::new(left, start, split)) {
                self.try_split(Span { start: split, ..last }, out, budget)?;
            }
        }
        for index in long_ends {
            let (found, split) = self.by_start[index];
            if found.starts & block_and_bit(start).1 != 0 {
                self.try_split(Span { start: split, ..last }, out, budget)?;
            }
        }
        Ok(())
    }

    fn try_split(
        &mut self,
        last: Span,
        out: &mut Splits,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        budget.spend(cost::SEARCH)?;
        if self.derives_to_end(last, budget)? { out.push(last.start, budget) } else { Ok(()) }
    }

    /// The part of `by_start` where `left` may end after two or more symbols of `last`, if that is
    /// shorter than the list of starts of `last.symbol`. Using only those would make right
    /// recursion quadratic.
    fn fewer_ends(
        &mut self,
        left: SymbolId,
        last: Span,
        budget: &mut Budget,
    ) -> Result<Option<Range<usize>>, Limit> {
        let Span { symbol, start, end } = last;
        if end - start < 64 || self.misses <= self.spans.block_count() {
            return Ok(None);
        }
        self.index_by_start(budget)?;
        budget.spend(4 * cost::SEARCH)?;
        let find = |split| {
            let key = (left, start / 64, split);
            self.by_start.partition_point(|&(f, end)| (f.symbol, f.block, end) < key)
        };
        let ends = find(start + 2)..find(end - 1);
        let mut starts =
            starts_from(self.skipped.column(symbol, start, end, budget)?, symbol, start);
        Ok(starts.nth(ends.len() / ENDS_PER_BLOCK).map(|_| ends))
    }

    fn index_by_start(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        if self.by_start.is_empty() {
            budget.spend_linear(2 * cost::QUEUE * self.spans.block_count())?;
            budget.reserve(&mut self.by_start, self.spans.block_count())?;
            for end in 0..=self.spans.len() {
                self.by_start.extend(self.spans.blocks_ending_at(end).map(|found| (found, end)));
            }
            self.by_start.sort_unstable_by_key(|&(found, end)| (found.symbol, found.block, end));
        }
        Ok(())
    }
}

impl Derivations for AllDerivations<'_> {
    fn candidates(
        &mut self,
        rule: RuleId,
        span: Span,
        out: &mut Splits,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        out.0.clear();
        budget.spend(cost::SEARCH)?;
        let applies = match self.spans.tables().body(rule) {
            Body::Empty => span.is_empty(),
            Body::Terminal(terminal) => {
                span.end - span.start == 1
                    && self.spans.classes.matches(terminal, self.spans.input[to_usize(span.start)])
            }
            Body::Unit(symbol) => self.derives_alone(rule, Span { symbol, ..span }, budget)?,
            Body::Binary(left, right) => {
                return self.binary_splits(rule, (left, right), span, out, budget);
            }
        };
        if applies { out.push(span.end, budget) } else { Ok(()) }
    }

    fn confirms(&mut self, left: Span, budget: &mut Budget) -> Result<bool, Limit> {
        budget.spend(cost::SEARCH)?;
        let holds = self.spans.contains(left);
        self.misses += usize::from(!holds);
        Ok(holds)
    }

    fn begin_search(&mut self, end: u32) {
        self.search_end = end;
        self.followed.clear();
    }
}
