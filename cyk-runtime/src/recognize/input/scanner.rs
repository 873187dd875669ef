//! Hands an engine its input as classes with their offsets, a chunk at a time.

use core::ops::Range;

use super::classes::Classes;
use super::codes::Codes;
use super::source::Source;
use crate::recognize::lexer::{Lexer, Lexing};
use crate::support::budget::Budget;
use crate::support::limits::{Limit, Limits};
use crate::tables::{ClassId, Tables};

/// The lexemes in one chunk: enough to spread the cost of a call, few enough for short inputs.
pub(crate) const CHUNK: usize = 64;

/// One symbol as the engines see it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Lexeme {
    pub(crate) class: ClassId,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

pub(crate) struct Scanner<'s, 't> {
    source: &'s dyn Source,
    pub(crate) classes: Classes<'t>,
    /// The input, if it goes through the lexer.
    codes: Option<Codes<'s>>,
    lexing: Lexing,
}

impl<'s, 't> Scanner<'s, 't> {
    #[inline]
    pub(crate) fn new(tables: &'t Tables<'t>, source: &'s dyn Source) -> Self {
        let (classes, lexing) = (Classes::new(tables), Lexing::new(0..source.end()));
        Self { source, classes, codes: source.lexed(tables), lexing }
    }

    /// Returns how many lexemes it wrote, which is 0 only at the end of the input.
    #[inline]
    pub(crate) fn fill(
        &mut self,
        out: &mut [Lexeme; CHUNK],
        budget: &mut Budget,
    ) -> Result<usize, Limit> {
        match self.codes {
            Some(codes) => self.lexing.fill(Lexer(self.classes.tables), codes, out, budget),
            None => Ok(self.fill_with_symbols(out)),
        }
    }

    fn fill_with_symbols(&mut self, out: &mut [Lexeme; CHUNK]) -> usize {
        let offset = &mut self.lexing.rest.start;
        let (mut classes, mut start) = ([ClassId(0); CHUNK], *offset);
        let count = self.source.classify(offset, &mut classes, &mut self.classes);
        let is_one_each = *offset - start == count;
        for (lexeme, &class) in out.iter_mut().zip(&classes[..count]) {
            let end = if is_one_each { start + 1 } else { self.source.after(start) };
            *lexeme = Lexeme { class, start, end };
            start = end;
        }
        count
    }
}

/// The offsets of each symbol in a stretch of input that the engines have read already, so that
/// this needs no limits.
#[derive(Clone)]
pub(crate) struct Symbols<'a> {
    source: &'a dyn Source,
    tables: &'a Tables<'a>,
    lexing: Lexing,
}

impl<'a> Symbols<'a> {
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
            let read =
                self.lexing.read_one(Lexer(self.tables), codes, &mut Budget::new(Limits::none()));
            if let Some(lexeme) = read.expect("there is no limit") {
                return Some(lexeme.start..lexeme.end);
            }
        }
        None
    }
}
