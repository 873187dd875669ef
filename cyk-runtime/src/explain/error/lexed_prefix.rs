//! Lexes an input again up to its rejection, to learn what modes and `Nested` have left open there.

use crate::recognize::lexer::{Attempt, Lexer, Lexing};
use crate::support::budget::Budget;
use crate::support::codes::Codes;
use crate::support::limits::Limits;
use crate::tables::{OpenMode, Outcome, Tables};

/// What the lexer knows at some offset.
pub(crate) struct LexedPrefix<'a> {
    lexer: Lexer<'a>,
    codes: Codes<'a>,
    lexing: Lexing,
    /// The outcome and the start of the first token with a `Nested` that begins at or before the
    /// offset, and is still open where the input ends.
    pub(super) unclosed: Option<(Outcome, usize)>,
}

impl<'a> LexedPrefix<'a> {
    /// Lexes the text before `offset`, where a token must begin or the input end. `modes` is the
    /// stack at the beginning of `codes`. An engine must have read that text within its limits.
    pub(crate) fn new(
        tables: &'a Tables<'a>,
        codes: Codes<'a>,
        modes: &[OpenMode],
        offset: usize,
    ) -> Self {
        let lexer = Lexer(tables);
        let lexing = Lexing::in_modes(lexer, 0..codes.end(), modes);
        let mut prefix = Self { lexer, codes, lexing, unclosed: None };
        if tables.lexer_hooks.is_none() {
            return prefix;
        }
        while prefix.lexing.rest.start < offset {
            let start = prefix.lexing.rest.start;
            let read = prefix.lexing.read_piece(lexer, codes, &mut Budget::new(Limits::none()));
            let piece = read.expect("there is no limit");
            prefix.note_if_unclosed(start, &piece.attempt);
            if piece.outcome == Outcome::None {
                break;
            }
        }
        prefix.note_if_unclosed(offset, &prefix.attempt_at(offset));
        prefix
    }

    /// Returns a lexer for the text from `start` on, in the mode that is on top at the offset.
    pub(crate) fn lexing_from(&self, start: usize) -> Lexing {
        Lexing::in_modes(self.lexer, start..self.codes.end(), self.top_mode().as_slice())
    }

    /// Looks for one token at `start`, in the mode that is on top at the offset.
    pub(crate) fn attempt_at(&self, start: usize) -> Attempt {
        let budget = &mut Budget::new(Limits::none());
        self.lexing_from(start).attempt(self.lexer, self.codes, budget).expect("there is no limit")
    }

    /// Returns the top of the stack of modes at the offset.
    pub(super) fn top_mode(&self) -> Option<OpenMode> {
        self.lexing.modes().last().cloned()
    }

    fn note_if_unclosed(&mut self, start: usize, attempt: &Attempt) {
        let lexer = self.lexer;
        let mut outcome = attempt.unclosed;
        // At a depth that the DFA follows by itself, it has read to the end and fallen back.
        if attempt.reach == self.codes.end()
            && attempt.end < attempt.reach
            && !lexer.omits_outcomes_ahead(attempt.state)
        {
            let mut counts = (0..lexer.tables().traps.len()).flat_map(|trap| lexer.counts(trap));
            let is_ahead = |wanted| lexer.outcomes_ahead(attempt.state).any(|one| one == wanted);
            if let Some(count) = counts.find(|count| is_ahead(count.outcome)) {
                outcome = count.outcome;
            }
        }
        if self.unclosed.is_none() && outcome != Outcome::None {
            self.unclosed = Some((outcome, start));
        }
    }
}
