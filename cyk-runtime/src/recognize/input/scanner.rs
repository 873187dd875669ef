//! Hands an engine its input as classes with their offsets, a chunk at a time.

use core::ops::Range;

use super::classes::Classes;
use super::scanned::Scanned;
use super::source::Source;
use crate::recognize::lexer::{Lexer, Lexing};
use crate::support::budget::Budget;
use crate::support::codes::Codes;
use crate::support::limits::{Limit, Limits};
use crate::tables::{ClassId, Tables};

/// The number of symbols or tokens in a chunk. It is large enough to spread the cost of a call, and
/// small enough that a short input does not pay much to set up the buffer.
pub(crate) const CHUNK: usize = 64;

/// Reads an input from start to end, through the lexer if the grammar has one.
pub(crate) struct Scanner<'s, 't> {
    source: &'s dyn Source,
    pub(crate) classes: Classes<'t>,
    /// The input's characters or bytes if they go through the lexer, and otherwise `None`.
    codes: Option<Codes<'s>>,
    /// The lexer's progress. Without a lexer, only its `rest` is used, to keep the current offset.
    lexing: Lexing,
}

impl<'s, 't> Scanner<'s, 't> {
    #[inline]
    pub(crate) fn new(tables: &'t Tables<'t>, source: &'s dyn Source) -> Self {
        let classes = Classes::new(tables);
        let lexing = Lexing::new(0..source.end());
        Self { source, classes, codes: source.lexed(tables), lexing }
    }

    /// Writes the next symbols or tokens to `out` and returns their number, which is 0 only at the
    /// end of the input.
    #[inline]
    pub(crate) fn fill(
        &mut self,
        out: &mut [Scanned; CHUNK],
        budget: &mut Budget,
    ) -> Result<usize, Limit> {
        match self.codes {
            Some(codes) => self.fill_with_tokens(codes, out, budget),
            None => Ok(self.fill_with_symbols(out)),
        }
    }

    /// Does the work of `fill` for a grammar with a lexer. Inlined into an engine's loop, the
    /// lexer's own loop would take the registers that the engine needs.
    #[inline(never)]
    fn fill_with_tokens(
        &mut self,
        codes: Codes<'_>,
        out: &mut [Scanned; CHUNK],
        budget: &mut Budget,
    ) -> Result<usize, Limit> {
        self.lexing.fill(Lexer::new(self.classes.tables), codes, out, budget)
    }

    /// Does the work of `fill` for a grammar without a lexer, which reads the input symbol by
    /// symbol.
    fn fill_with_symbols(&mut self, out: &mut [Scanned; CHUNK]) -> usize {
        let offset = &mut self.lexing.rest.start;
        let mut classes = [ClassId(0); CHUNK];
        let mut start = *offset;
        let count = self.source.classify(offset, &mut classes, &mut self.classes);
        let all_have_length_one = *offset - start == count;
        for (scanned, &class) in out.iter_mut().zip(&classes[..count]) {
            let end = if all_have_length_one { start + 1 } else { self.source.after(start) };
            *scanned = Scanned { class, start, end };
            start = end;
        }
        count
    }
}

/// An iterator over the offsets of each symbol or token in a stretch of input. An engine must have
/// read that stretch within the limits already, as the iterator has none of its own.
#[derive(Clone)]
pub(crate) struct Symbols<'a> {
    source: &'a dyn Source,
    tables: &'a Tables<'a>,
    lexing: Lexing,
}

impl<'a> Symbols<'a> {
    /// Returns the iterator for `span`, which must begin and end between symbols or tokens. A lexer
    /// must have no mode on its stack at the beginning.
    pub(crate) fn within(
        tables: &'a Tables<'a>,
        source: &'a dyn Source,
        span: Range<usize>,
    ) -> Self {
        Self { source, tables, lexing: Lexing::new(span) }
    }
}

impl Iterator for Symbols<'_> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        while !self.lexing.rest.is_empty() {
            let start = self.lexing.rest.start;
            let Some(codes) = self.source.lexed(self.tables) else {
                self.lexing.rest.start = self.source.after(start);
                return Some(start..self.lexing.rest.start);
            };
            let read = self.lexing.read_one(
                Lexer::new(self.tables),
                codes,
                &mut Budget::new(Limits::none()),
            );
            if let Some(scanned) = read.expect("there is no limit") {
                return Some(scanned.start..scanned.end);
            }
        }
        None
    }
}
