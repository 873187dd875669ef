//! Finds the splits of a rule in CYK's finished table.
//!
//! The table tells which spans exist, but not how they were derived. For `A -> B C` over `i..j`,
//! the splits are the positions `k` where the table has both `B i..k` and `C k..j`. *Column* `j` of
//! the table holds the spans of two or more input symbols that end at `j`, and shorter ones are
//! checked against the input. Normally the starts of `C` are read from that column as *candidates*,
//! and each is confirmed by looking up `B`.
//!
//! ```text
//! S -> A B;  A -> 'a';  B -> 'b' | 'a' 'b'   on "aab", for S 0..3
//!
//! candidate 2, from B 2..3     A 0..2 is not in the table: a miss
//! candidate 1, from B 1..3     A 0..1 is in the table: a split
//! ```
//!
//! In a right recursion, such as a list `L -> Item L`, the right child has a start for every item
//! of the list, and nearly all are misses, which would take quadratic time. So once there have been
//! many misses, the table is also indexed by start. From then on the candidates come from the ends
//! of `B`, wherever those are fewer.
//!
//! A *block* is a bit set of 64 positions (see [`super::spans`]). A *tail call* is CYK's shortcut
//! from the innermost rule of a right recursion to the outermost, and the table lacks the spans in
//! between. [`super::skipped`] restores them by following *chains*, such as `L 2..3`, `L 1..3`,
//! `L 0..3`, in which each span is the last child of the next. A *search* is one attempt by
//! [`super::divide`] to find the children of a node.

use alloc::vec::Vec;
use core::ops::Range;

use super::skipped::{FollowedChains, SkippedSpans};
use super::splits::{Derivations, Splits};
use crate::parse::derive::spans::{Found, Span, SpanTable};
use crate::recognize::cyk::packed::{holds, not_before, starts_from};
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::int::{BLOCK_SIZE, block_and_bit, to_usize};
use crate::support::limits::Limit;
use crate::tables::{Body, Fact, RuleId, SymbolId};

/// Going through this many of the left child's ends costs about as much as one block of the right
/// child's starts.
const ENDS_PER_BLOCK: usize = 8;

/// Where to look for the last child of a rule. Its end is known, but its start is not.
#[derive(Clone, Copy)]
struct LastChild {
    symbol: SymbolId,
    /// The earliest start that the child can have, which is the start of the rule's span.
    floor: u32,
    end: u32,
}

impl LastChild {
    /// Returns the child's span if it starts at `start`.
    #[inline]
    fn starting_at(self, start: u32) -> Span {
        Span::new(self.symbol, start, self.end)
    }
}

/// The set of all derivations that the table holds.
pub(crate) struct AllDerivations<'s> {
    spans: &'s SpanTable<'s>,
    skipped: SkippedSpans<'s>,
    /// The end of the node whose children are being searched for (see `begin_search`).
    search_end: u32,
    /// The chains of skipped spans that this search has followed, tagged with the rule that asked.
    followed: FollowedChains,
    /// How many candidates have failed to be confirmed.
    misses: usize,
    /// Every block of starts in the table, paired with the position where its spans end, sorted by
    /// symbol, block and end. It is as large as the table, so it stays empty until there have been
    /// more misses than the table has blocks.
    by_start: Vec<(Found, u32)>,
}

impl<'s> AllDerivations<'s> {
    pub(crate) fn new(spans: &'s SpanTable<'s>) -> Self {
        Self {
            spans,
            skipped: SkippedSpans::new(spans),
            search_end: 0,
            followed: FollowedChains::default(),
            misses: 0,
            by_start: Vec::new(),
        }
    }

    pub(super) fn release(self, budget: &mut Budget) {
        self.skipped.release(budget);
        self.followed.release(budget);
        budget.release(self.by_start);
    }

    /// Whether the span's symbol derives it, even if tail calls skipped it. Only a child that ends
    /// where its parent does can have been skipped, so for others `SpanTable::contains` is enough.
    #[inline]
    fn derives_even_if_skipped(&mut self, span: Span, budget: &mut Budget) -> Result<bool, Limit> {
        let Span { symbol, start, end } = span;
        Ok(self.spans.contains(span)
            || (self.may_be_skipped(span)
                && holds(self.skipped.column(symbol, start, end, budget)?, symbol, start)))
    }

    /// Whether tail calls may have left this span out of the table. They never lose a span of fewer
    /// than two input symbols.
    #[inline]
    fn may_be_skipped(&self, span: Span) -> bool {
        span.end - span.start >= 2 && self.skipped.includes(span.symbol)
    }

    /// Whether the starts of `last` should come from [`Self::starts_without_followed_chains`]. They
    /// should if it may have been skipped and ends before the node being searched does. A search
    /// may try every end within the node, and restoring the column for each would follow the same
    /// chains again.
    #[inline]
    fn should_omit_followed_chains(&self, last: LastChild) -> bool {
        last.end < self.search_end && self.may_be_skipped(last.starting_at(last.floor))
    }

    /// Returns the starts that give `last` two or more input symbols. It leaves out the skipped
    /// spans on chains that this search has already followed for `rule`.
    fn starts_without_followed_chains(
        &mut self,
        rule: RuleId,
        last: LastChild,
        budget: &mut Budget,
    ) -> Result<impl Iterator<Item = Found> + use<'_>, Limit> {
        let LastChild { symbol, floor, end } = last;
        let found = self.skipped.follow(floor, end, &mut self.followed, rule.0, budget)?;
        let is_wanted =
            move |found: &&Found| found.symbol == symbol && found.block >= floor / BLOCK_SIZE;
        Ok(found.iter().filter(is_wanted).map(move |&found| not_before(found, floor)))
    }

    /// Whether `child`, the only child of `rule`, derives its span.
    fn unit_rule_applies(
        &mut self,
        rule: RuleId,
        child: Span,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        // Usually the search ends as soon as a unit rule applies, so a chain that it followed
        // earlier cannot have led to `child.start`. But after a prefix the search goes on, and may
        // need the same chain again at an end further left. So a prefix is looked up in full.
        let is_prefix = self.spans.tables().is(child.symbol, Fact::Prefix);
        let last = LastChild { symbol: child.symbol, floor: child.start, end: child.end };
        if is_prefix || !self.should_omit_followed_chains(last) {
            return self.derives_even_if_skipped(child, budget);
        }
        let (block, bit) = block_and_bit(child.start);
        let mut starts = self.starts_without_followed_chains(rule, last, budget)?;
        Ok(starts.any(|found| found.block == block && found.starts & bit != 0))
    }

    /// Adds to `out` the candidate splits over `span` of a rule with these two children.
    fn binary_splits(
        &mut self,
        rule: RuleId,
        left: SymbolId,
        right: SymbolId,
        span: Span,
        out: &mut Splits,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let Span { start, end, .. } = span;
        let spans = self.spans;
        let tables = spans.tables();

        // The right child may be empty.
        if tables.is(right, Fact::Nullable) {
            // Then `left` covers the whole span. Tail calls do not skip a symbol where it begins a
            // predicted rule of the normal form, as `left` does unless `right` is always empty.
            let whole = Span::new(left, start, end);
            // `first` has bits for the input symbols that can begin a word of each symbol, so 0
            // means that `right` has no word but the empty one.
            let is_only_empty = tables.first[right.index()] == 0;
            if spans.contains(whole)
                || (is_only_empty && self.derives_even_if_skipped(whole, budget)?)
            {
                out.push(end, budget)?;
            }
        }

        // The right child may be one input symbol.
        if start < end && spans.contains(Span::new(right, end - 1, end)) {
            out.push(end - 1, budget)?;
        }

        // The right child may be *long*: two or more input symbols. The columns store only long
        // spans, and a `Short` symbol has none.
        let last = LastChild { symbol: right, floor: start, end };
        if end - start < 2 || tables.is(right, Fact::Short) {
            return Ok(());
        }
        if self.should_omit_followed_chains(last) {
            for found in self.starts_without_followed_chains(rule, last, budget)? {
                budget.push(&mut out.blocks, (found.block, found.starts))?;
            }
            return Ok(());
        }
        // `Some` means that the splits are found from the ends of `left`. A `Short` symbol has no
        // long spans, so its part of `by_start` is empty.
        let long_ends = if tables.is(left, Fact::Short) {
            Some(0..0)
        } else {
            self.left_ends_if_fewer(left, last, budget)?
        };
        if let Some(long_ends) = long_ends {
            return self.splits_from_left(left, long_ends, last, out, budget);
        }
        let column = self.skipped.column(right, start, end, budget)?;
        for found in starts_from(column, right, start) {
            budget.push(&mut out.blocks, (found.block, found.starts))?;
        }
        budget.spend(cost::SEARCH + cost::MERGE * out.blocks.len())
    }

    /// Adds to `out` the ends of `left` from which `last`, the right child, derives two or more
    /// input symbols. `long_ends` is the part of `by_start` to look in for the spans of `left` that
    /// have two or more input symbols.
    #[inline]
    fn splits_from_left(
        &mut self,
        left: SymbolId,
        long_ends: Range<usize>,
        last: LastChild,
        out: &mut Splits,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let LastChild { floor: start, end, .. } = last;
        budget.spend(long_ends.len())?;
        // A left child of zero or one input symbols is not in `by_start`, so those two splits are
        // tried first, if they leave two symbols for the right child.
        for split in start..(start + 2).min(end - 1) {
            if self.spans.contains(Span::new(left, start, split)) {
                self.try_split(last.starting_at(split), out, budget)?;
            }
        }
        let (_, start_bit) = block_and_bit(start);
        for index in long_ends {
            let (found, split) = self.by_start[index];
            if found.starts & start_bit != 0 {
                self.try_split(last.starting_at(split), out, budget)?;
            }
        }
        Ok(())
    }

    /// Adds the start of `right`, a right child, to `out` if that child derives its span.
    fn try_split(
        &mut self,
        right: Span,
        out: &mut Splits,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        budget.spend(cost::SEARCH)?;
        if self.derives_even_if_skipped(right, budget)? {
            out.push(right.start, budget)
        } else {
            Ok(())
        }
    }

    /// Returns the part of `by_start` with the ends of `left` that leave both children at least two
    /// input symbols. Returns `None` if it is cheaper to go through the starts of `last`, the
    /// right child.
    fn left_ends_if_fewer(
        &mut self,
        left: SymbolId,
        last: LastChild,
        budget: &mut Budget,
    ) -> Result<Option<Range<usize>>, Limit> {
        let LastChild { symbol, floor: start, end } = last;
        // The index is not worth using for a span that is shorter than one block of positions, or
        // while the misses have cost less than building it would.
        if end - start < BLOCK_SIZE || self.misses <= self.spans.block_count() {
            return Ok(None);
        }
        self.index_by_start(budget)?;
        budget.spend(4 * cost::SEARCH)?;
        let find = |split| {
            let key = (left, start / BLOCK_SIZE, split);
            self.by_start.partition_point(|&(found, end)| (found.symbol, found.block, end) < key)
        };
        // These are the splits from `start + 2` to `end - 2`, inclusive.
        let ends = find(start + 2)..find(end - 1);
        let mut starts =
            starts_from(self.skipped.column(symbol, start, end, budget)?, symbol, start);
        let has_more_starts = starts.nth(ends.len() / ENDS_PER_BLOCK).is_some();
        Ok(if has_more_starts { Some(ends) } else { None })
    }

    /// Builds `by_start`, unless that has been done.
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
        out.blocks.clear();
        budget.spend(cost::SEARCH)?;
        let applies = match self.spans.tables().body(rule) {
            Body::Empty => span.is_empty(),
            Body::Terminal(terminal) => {
                span.end - span.start == 1
                    && self.spans.classes.matches(terminal, self.spans.input[to_usize(span.start)])
            }
            Body::Unit(symbol) => self.unit_rule_applies(rule, Span { symbol, ..span }, budget)?,
            Body::Binary(left, right) => {
                return self.binary_splits(rule, left, right, span, out, budget);
            }
        };
        if applies { out.push(span.end, budget) } else { Ok(()) }
    }

    fn confirms(&mut self, left: Span, budget: &mut Budget) -> Result<bool, Limit> {
        budget.spend(cost::SEARCH)?;
        let is_derived = self.spans.contains(left);
        self.misses += usize::from(!is_derived);
        Ok(is_derived)
    }

    fn begin_search(&mut self, end: u32) {
        self.search_end = end;
        self.followed.clear();
    }
}
