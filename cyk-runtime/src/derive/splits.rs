//! Answers one question: where can this rule's span be divided between its children?

use alloc::vec;
use alloc::vec::Vec;

use crate::budget::Budget;
use crate::cyk::spans::{Agenda, Found, Span, Spans, append_sorted, holds, starts_within};
use crate::limits::Limit;
use crate::support::int::{block_and_bit, members, narrow, wide};
use crate::support::map::Map;
use crate::tables::{Body, Fact, RuleId, SymbolId};

/// With starts in more blocks than this, the left child's ends may be the shorter list.
const FEW_BLOCKS: usize = 2;

/// A set of derivations, asked one step at a time.
pub(crate) trait Derivations {
    /// Sets `out` to the places where `rule`, whose head is the span's symbol, can be split so that
    /// its children derive the span. A rule of fewer than two symbols is split at the end.
    fn splits(
        &mut self,
        rule: RuleId,
        span: Span,
        out: &mut Vec<u32>,
        budget: &mut Budget,
    ) -> Result<(), Limit>;
}

/// The children of a rule with this body, when `span` is split at `split`.
#[inline]
pub(crate) fn children(body: Body, span: Span, split: u32) -> [Option<Span>; 2] {
    match body {
        Body::Empty | Body::Terminal(_) => [None, None],
        Body::Unit(symbol) => [Some(Span { symbol, ..span }), None],
        Body::Binary(left, right) => {
            [Some(Span::new(left, span.start, split)), Some(Span::new(right, split, span.end))]
        }
    }
}

/// Every derivation that the table holds.
pub(crate) struct AllDerivations<'s> {
    spans: &'s Spans<'s>,
    /// By symbol: whether tail calls left any of its spans out of the table.
    was_skipped: Vec<bool>,
    /// By end: where in `restored` the column is, with what tail calls left out put back.
    restored_columns: Map<1, (u32, u32)>,
    restored: Vec<Found>,
    /// Every stored span with its end, sorted by symbol and start. Built when first needed.
    by_start: Vec<(Found, u32)>,
}

impl<'s> AllDerivations<'s> {
    pub(crate) fn new(spans: &'s Spans<'s>) -> Self {
        let mut was_skipped = Vec::new();
        for symbol in spans.skipped_symbols() {
            if was_skipped.is_empty() {
                was_skipped = vec![false; spans.tables().symbol_count()];
            }
            was_skipped[symbol.index()] = true;
        }
        let (restored, by_start) = (Vec::new(), Vec::new());
        Self { spans, was_skipped, restored_columns: Map::default(), restored, by_start }
    }

    pub(crate) fn release(self, budget: &mut Budget) {
        self.restored_columns.release(budget);
        budget.release(self.restored);
        budget.release(self.by_start);
    }

    /// A column for `end` that has every start of `symbol`.
    #[inline]
    fn column(
        &mut self,
        symbol: SymbolId,
        end: u32,
        budget: &mut Budget,
    ) -> Result<&[Found], Limit> {
        if self.was_skipped.get(symbol.index()) != Some(&true) {
            return Ok(self.spans.ending_at(end));
        }
        let (from, to) = match self.restored_columns.get([end]) {
            Some(range) => range,
            None => self.restore(end, budget)?,
        };
        Ok(&self.restored[wide(from)..wide(to)])
    }

    /// Follows the chains that tail calls cut short. Only the columns where a tree really ends such
    /// a chain are asked for, which keeps the whole linear.
    fn restore(&mut self, end: u32, budget: &mut Budget) -> Result<(u32, u32), Limit> {
        let spans = self.spans;
        let mut agenda = Agenda::default();
        for &found in spans.ending_at(end) {
            agenda.add(found, budget)?;
        }
        for class in spans.classes.parts(&spans.input[wide(end - 1)]) {
            for &symbol in spans.tables().heads_by_class.get(class.0) {
                let mut skipped = spans.skipped_by(SymbolId(symbol), end - 1);
                skipped.try_for_each(|found| agenda.add(found, budget))?;
            }
        }
        while let Some(found) = agenda.pop() {
            for start in members(found.block, found.starts) {
                budget.spend(16)?;
                let mut skipped = spans.skipped_by(found.symbol, start);
                skipped.try_for_each(|found| agenda.add(found, budget))?;
            }
        }
        let from = narrow(self.restored.len());
        append_sorted(&agenda, &mut self.restored, budget)?;
        agenda.release(budget);
        let range = (from, narrow(self.restored.len()));
        self.restored_columns.insert([end], range, budget)?;
        Ok(range)
    }

    /// For a child that ends where its parent does. Tail calls skip no other kind.
    #[inline]
    fn derives_to_end(&mut self, span: Span, budget: &mut Budget) -> Result<bool, Limit> {
        if span.end - span.start < 2 {
            return Ok(self.spans.contains(span));
        }
        Ok(holds(self.column(span.symbol, span.end, budget)?, span))
    }

    fn binary_splits(
        &mut self,
        (left, right): (SymbolId, SymbolId),
        span: Span,
        out: &mut Vec<u32>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let (spans, Span { start, end, .. }) = (self.spans, span);
        let tables = spans.tables();
        if tables.is(right, Fact::Nullable)
            && self.derives_to_end(Span::new(left, start, end), budget)?
        {
            budget.push(out, end)?;
        }
        if end - start >= 1
            && spans.contains(Span::new(right, end - 1, end))
            && spans.contains(Span::new(left, start, end - 1))
        {
            budget.push(out, end - 1)?;
        }
        if end - start < 2 || tables.is(right, Fact::Short) {
            return Ok(());
        }
        for split in start..(start + 2).min(end - 1) {
            if spans.contains(Span::new(left, start, split))
                && self.derives_to_end(Span::new(right, split, end), budget)?
            {
                budget.push(out, split)?;
            }
        }
        if end - start >= 4 && !tables.is(left, Fact::Short) {
            self.inner_splits((left, right), span, out, budget)?;
        }
        Ok(())
    }

    /// The splits that leave both children two or more symbols, found from whichever side has
    /// fewer. Asking only for the right child's starts would make right recursion quadratic.
    fn inner_splits(
        &mut self,
        (left, right): (SymbolId, SymbolId),
        Span { start, end, .. }: Span,
        out: &mut Vec<u32>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let spans = self.spans;
        let inner = start + 2..end - 1;
        let blocks = starts_within(self.column(right, end, budget)?, right, inner.clone()).len();
        if blocks > FEW_BLOCKS {
            self.index_by_start(budget)?;
            let (block, bit) = block_and_bit(start);
            let find = |split| {
                let key = (left, block, split);
                self.by_start.partition_point(|&(f, end)| (f.symbol, f.block, end) < key)
            };
            let candidates = find(inner.start)..find(inner.end);
            if candidates.len() < blocks * 64 {
                budget.spend(candidates.len())?;
                for index in candidates {
                    let (found, split) = self.by_start[index];
                    if found.starts & bit != 0
                        && self.derives_to_end(Span::new(right, split, end), budget)?
                    {
                        budget.push(out, split)?;
                    }
                }
                return Ok(());
            }
        }
        for found in starts_within(self.column(right, end, budget)?, right, inner) {
            for split in members(found.block, found.starts) {
                budget.spend(4)?;
                if spans.contains(Span::new(left, start, split)) {
                    budget.push(out, split)?;
                }
            }
        }
        Ok(())
    }

    fn index_by_start(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        if self.by_start.is_empty() {
            for end in 0..=self.spans.len() {
                for &found in self.spans.ending_at(end) {
                    budget.push(&mut self.by_start, (found, end))?;
                }
            }
            self.by_start.sort_unstable_by_key(|&(found, end)| (found.symbol, found.block, end));
        }
        Ok(())
    }
}

impl Derivations for AllDerivations<'_> {
    #[inline]
    fn splits(
        &mut self,
        rule: RuleId,
        span: Span,
        out: &mut Vec<u32>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        out.clear();
        budget.spend(8)?;
        let applies = match self.spans.tables().body(rule) {
            Body::Empty => span.is_empty(),
            Body::Terminal(terminal) => {
                span.end - span.start == 1
                    && self.spans.classes.matches(terminal, self.spans.input[wide(span.start)])
            }
            Body::Unit(symbol) => self.derives_to_end(Span { symbol, ..span }, budget)?,
            Body::Binary(left, right) => {
                return self.binary_splits((left, right), span, out, budget);
            }
        };
        if applies { budget.push(out, span.end) } else { Ok(()) }
    }
}
