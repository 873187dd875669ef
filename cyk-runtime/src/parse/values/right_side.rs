//! Gives generated code the shape and the offsets of an alternative that has just been read.
//!
//! An action takes its values off stacks, so it goes through its alternative from right to left.
//! The groups and repetitions have no symbols of their own on the stack. Their shape is told by a
//! list of *choices*, in the same order: a group with several alternatives gives the number of the
//! one taken, and a repetition gives [`ROUND`] before each round and [`NO_MORE_ROUNDS`] after the
//! leftmost.
//!
//! ```text
//! S -> 'a' (B | C)*   where the input was 'a' C B
//!
//! symbols     'a' C B
//! choices     ROUND, 0 (for B), ROUND, 1 (for C), NO_MORE_ROUNDS
//! ```

use core::ops::Range;

use crate::recognize::lr::StackEntry;

/// The choice which says that a repetition has one more round. Generated code and the LR tables use
/// the same number.
pub(super) const ROUND: u32 = 1;
/// The choice which says that a repetition has no more rounds.
pub(super) const NO_MORE_ROUNDS: u32 = 0;

/// The offsets at which a symbol's first token starts and its last token ends.
///
/// A symbol without tokens starts where the next token starts, and ends where the previous token
/// ends. So `start` is greater than `end` if there is skipped text between those two.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extent {
    pub(super) start: usize,
    pub(super) end: usize,
}

/// A cursor that moves over a right side from its end to its start.
pub struct RightSide<'a> {
    /// The parser's stack, with the right side at its top. The bottom entry stands for no symbol.
    pub(super) symbols: &'a [StackEntry<Extent>],
    /// The index in `symbols` of the symbol after the cursor.
    pub(super) cursor: usize,
    /// The choices that have not been read yet, from right to left.
    pub(super) choices: core::slice::Iter<'a, u32>,
    /// The offsets of the whole alternative.
    pub(super) span: Range<usize>,
}

impl Extent {
    /// Returns the extent as a range. A symbol without tokens lies at the end of the previous
    /// token.
    #[inline(always)]
    pub(super) fn span(self) -> Range<usize> {
        self.start.min(self.end)..self.end
    }

    #[inline(always)]
    pub(super) fn has_tokens(self) -> bool {
        self.start < self.end
    }

    /// Whether the symbol has no tokens, and there is skipped text between the tokens around it.
    #[inline(always)]
    pub(super) fn is_amid_skipped_text(self) -> bool {
        self.start > self.end
    }
}

impl RightSide<'_> {
    /// Returns the offsets of the whole alternative.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Reads the next choice. If a group comes before the cursor, this is the number of its
    /// alternative. If a repetition does, it is 1 for one more round and 0 for none.
    #[inline(always)]
    pub fn choice(&mut self) -> u32 {
        self.choices.next().copied().unwrap_or(0)
    }

    /// Moves the cursor back over this number of symbols.
    #[inline(always)]
    pub fn skip(&mut self, symbols: usize) {
        self.cursor -= symbols;
    }

    /// Moves the cursor back over a repetition whose rounds each have this number of symbols, and
    /// returns the number of rounds.
    #[inline(always)]
    pub fn rounds(&mut self, symbols: usize) -> usize {
        let mut count = 0;
        while self.choice() == ROUND {
            count += 1;
        }
        self.skip(count * symbols);
        count
    }

    /// Returns the offset at which the symbol after the cursor starts.
    #[inline(always)]
    pub fn offset(&self) -> usize {
        self.symbols[self.cursor].data.start
    }

    /// Returns the cursor's place, to pass to [`since`](Self::since) later.
    #[inline(always)]
    pub fn mark(&self) -> usize {
        self.cursor
    }

    /// Returns the offsets of the symbols that the cursor has moved over since `mark`.
    #[inline(always)]
    pub fn since(&self, mark: usize) -> Range<usize> {
        // A stretch without tokens lies at the end of the previous token, but never before the
        // start of the alternative.
        let end = self.symbols[mark - 1].data.end.max(self.span.start);
        let start = if self.cursor < mark { self.offset() } else { end };
        Extent { start, end }.span()
    }
}
