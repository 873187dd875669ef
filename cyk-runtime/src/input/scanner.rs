//! Hands an engine its input as classes with their offsets, a chunk at a time.

use super::classes::Classes;
use super::source::Source;
use crate::budget::Budget;
use crate::limits::Limit;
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
    offset: usize,
}

impl<'s, 't> Scanner<'s, 't> {
    pub(crate) fn new(tables: &'t Tables<'t>, source: &'s dyn Source) -> Self {
        Self { source, classes: Classes::new(tables), offset: 0 }
    }

    /// Returns how many lexemes it wrote, which is 0 only at the end of the input.
    pub(crate) fn fill(
        &mut self,
        out: &mut [Lexeme; CHUNK],
        _budget: &mut Budget,
    ) -> Result<usize, Limit> {
        let (mut classes, mut start) = ([ClassId(0); CHUNK], self.offset);
        let count = self.source.classify(&mut self.offset, &mut classes, &mut self.classes);
        let is_one_each = self.offset - start == count;
        for (lexeme, &class) in out.iter_mut().zip(&classes[..count]) {
            let end = if is_one_each { start + 1 } else { self.source.after(start) };
            *lexeme = Lexeme { class, start, end };
            start = end;
        }
        Ok(count)
    }
}
