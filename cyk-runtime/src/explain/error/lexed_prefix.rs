//! Lexes an input again up to its rejection, to learn what modes and `Nested` have left open there.

use crate::recognize::lexer::{Attempt, Lexer, Lexing};
use crate::support::budget::Budget;
use crate::support::codes::Codes;
use crate::support::limits::Limits;
use crate::tables::{DEFAULT_MODE, OpenMode, Outcome, Tables};

/// What the lexer knows at some offset.
pub(crate) struct LexedPrefix<'a> {
    lexer: Lexer<'a>,
    codes: Codes<'a>,
    lexing: Lexing,
    /// The outcome and the start of the first token with a `Nested` that begins at or before the
    /// offset, and is still open where the input ends.
    pub(super) unclosed: Option<(Outcome, usize)>,
    /// The offset from which on the lexer has been in the mode that is on top.
    pub(super) mode_start: usize,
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
        let lexer = Lexer::new(tables);
        let lexing = Lexing::in_modes(lexer, 0..codes.end(), modes);
        let mut prefix = Self { lexer, codes, lexing, unclosed: None, mode_start: 0 };
        if tables.lexer_hooks.is_none() {
            return prefix;
        }
        while prefix.lexing.rest.start < offset {
            let start = prefix.lexing.rest.start;
            let mode = prefix.mode();
            let read = prefix.lexing.read_piece(lexer, codes, &mut Budget::new(Limits::none()));
            let piece = read.expect("there is no limit");
            prefix.note_if_unclosed(start, &piece.attempt, prefix.lexing.unclosed());
            if prefix.mode() != mode {
                prefix.mode_start = prefix.lexing.rest.start;
            }
            if piece.outcome == Outcome::None {
                break;
            }
        }
        let mut last = prefix.lexing_from(offset);
        let attempt = last.attempt(lexer, codes, &mut Budget::new(Limits::none()));
        prefix.note_if_unclosed(offset, &attempt.expect("there is no limit"), last.unclosed());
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

    fn mode(&self) -> u32 {
        self.top_mode().map_or(DEFAULT_MODE, |top| top.mode)
    }

    /// Looks at an attempt from `start`, after which `Lexing::unclosed` was `deep`.
    fn note_if_unclosed(&mut self, start: usize, attempt: &Attempt, deep: Outcome) {
        let lexer = self.lexer;
        let mut outcome = deep;
        // At a depth that the DFA follows by itself, it has read to the end and fallen back.
        if attempt.reach == self.codes.end()
            && attempt.end < attempt.reach
            && !lexer.omits_outcomes_ahead(attempt.state)
        {
            let counts = || (0..lexer.tables().traps.len()).flat_map(|trap| lexer.counts(trap));
            let is_nested = |outcome| counts().any(|count| count.outcome == outcome);
            // If another sort of token is still possible, the text may be meant as that.
            let mut ahead = lexer.outcomes_ahead(attempt.state);
            if ahead.clone().all(is_nested) {
                outcome = ahead.next().unwrap_or(deep);
            }
        }
        if self.unclosed.is_none() && outcome != Outcome::None {
            self.unclosed = Some((outcome, start));
        }
    }
}
