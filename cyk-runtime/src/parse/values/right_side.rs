//! What generated code sees of an alternative that has just been read.

use core::ops::Range;

use crate::recognize::lr::Entry;

/// The offsets of a symbol. One without tokens starts at the next token and ends at the last.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extent {
    pub(super) start: usize,
    pub(super) end: usize,
}

/// A cursor that moves over a right side from its end to its start.
pub struct RightSide<'a> {
    /// The parser's stack up to the cursor. Its first entry stands for no symbol.
    pub(super) symbols: &'a [Entry<Extent>],
    pub(super) cursor: usize,
    pub(super) choices: core::slice::Iter<'a, u32>,
    pub(super) span: Range<usize>,
}

impl Extent {
    #[inline(always)]
    pub(super) fn span(self) -> Range<usize> {
        self.start.min(self.end)..self.end
    }

    #[inline(always)]
    pub(super) fn has_tokens(self) -> bool {
        self.start < self.end
    }

    /// Whether it has no tokens, and there is skipped text between the tokens around it.
    #[inline(always)]
    pub(super) fn is_amid_skipped_text(self) -> bool {
        self.start > self.end
    }
}

impl RightSide<'_> {
    /// Of the whole alternative.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The alternative of the group before the cursor; or for a repetition, 1 if a round is there.
    #[inline(always)]
    pub fn choice(&mut self) -> u32 {
        self.choices.next().copied().unwrap_or(0)
    }

    /// Moves back over so many symbols.
    #[inline(always)]
    pub fn skip(&mut self, symbols: usize) {
        self.cursor -= symbols;
    }

    /// Moves back over a repetition whose rounds have so many symbols each, and counts them.
    #[inline(always)]
    pub fn rounds(&mut self, symbols: usize) -> usize {
        let mut count = 0;
        while self.choice() == 1 {
            count += 1;
        }
        self.skip(count * symbols);
        count
    }

    /// Where the symbol after the cursor starts.
    #[inline(always)]
    pub fn offset(&self) -> usize {
        self.symbols[self.cursor].data.start
    }

    /// Where the cursor is, for [`since`](Self::since).
    #[inline(always)]
    pub fn mark(&self) -> usize {
        self.cursor
    }

    /// The span of what the cursor has moved over since `mark`.
    #[inline(always)]
    pub fn since(&self, mark: usize) -> Range<usize> {
        // What has no tokens lies after the token before it, but never outside the alternative.
        let end = self.symbols[mark - 1].data.end.max(self.span.start);
        let start = if self.cursor < mark { self.offset() } else { end };
        Extent { start, end }.span()
    }
}
