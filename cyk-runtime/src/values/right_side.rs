//! What generated code sees of an alternative that has just been read.

use core::ops::Range;

use crate::compiled::lr::Entry;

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
    pub(super) whole: Extent,
}

impl Extent {
    #[inline(always)]
    pub(super) fn span(self) -> Range<usize> {
        self.start.min(self.end)..self.end
    }
}

impl RightSide<'_> {
    /// Of the whole alternative.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.whole.span()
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

    /// Where the cursor is, for [`since`](Self::since).
    #[inline(always)]
    pub fn mark(&self) -> usize {
        self.cursor
    }

    /// The span of what the cursor has moved over since `mark`.
    #[inline(always)]
    pub fn since(&self, mark: usize) -> Range<usize> {
        let end = self.symbols[mark - 1].data.end;
        let start = if self.cursor < mark { self.symbols[self.cursor].data.start } else { end };
        Extent { start, end }.span()
    }
}
