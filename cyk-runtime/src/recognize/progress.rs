//! Follows the search for the longest match through text that comes one character at a time.
//!
//! It does what `Lexing::attempt` does, but can stop after any character. So for a stream a new
//! character usually takes one transition, and not a new reading of the unfinished token.

use alloc::vec::Vec;

use super::lexer::{Lexer, State};
use super::nesting::Count;
use crate::tables::{ClassId, Outcome};

/// The state of the search after the text of an unfinished token.
#[derive(Clone)]
pub(super) struct Progress {
    /// The state of the lexer's DFA, or `None` if only a deep `Nested` can go on.
    state: Option<State>,
    /// Each `Nested` that is open and too deep for the DFA.
    counts: Vec<Count>,
    /// The outcomes of the counts that the last character has closed.
    closed: Vec<Outcome>,
    /// The longest match that ends before the last character.
    fallback: Outcome,
    /// A match that the text could become and that the stream was found to take, or
    /// `Outcome::None`. While it stays possible, the stream need not be asked again.
    pub(super) witness: Outcome,
}

impl Progress {
    /// Returns the progress before a token's first character, in the mode with this start state.
    pub(super) fn at(start_state: State) -> Self {
        Self {
            state: Some(start_state),
            counts: Vec::new(),
            closed: Vec::new(),
            fallback: Outcome::None,
            witness: Outcome::None,
        }
    }

    /// Returns the progress after one more character of this class.
    pub(super) fn after(&self, lexer: Lexer<'_>, class: ClassId) -> Self {
        let mut next = Self {
            state: self.state.and_then(|state| lexer.next(state, class)),
            counts: Vec::new(),
            closed: Vec::new(),
            fallback: self.longest_match(lexer, Some(class)),
            witness: self.witness,
        };
        for &count in &self.counts {
            let mut count = count;
            if count.read(lexer, class) {
                next.closed.push(count.outcome);
            } else {
                next.counts.push(count);
            }
        }
        if let Some(Outcome::Trap(trap)) = next.state.map(|state| lexer.outcome(state, None)) {
            next.counts.extend(lexer.counts(trap));
            next.state = lexer.after_trap(trap);
        }
        next
    }

    /// Returns the longest match so far, if a character of the class `following` comes next, or
    /// else the end of the input.
    pub(super) fn longest_match(&self, lexer: Lexer<'_>, following: Option<ClassId>) -> Outcome {
        let shallow = self.state.map_or(Outcome::None, |state| lexer.outcome(state, following));
        match lexer.joined(shallow, &self.closed) {
            Outcome::None => self.fallback,
            whole => whole,
        }
    }

    /// Returns the number of counts that each character has to go through.
    pub(super) fn open_counts(&self) -> usize {
        self.counts.len()
    }

    /// Returns whether more input can still change which token this is.
    pub(super) fn is_open(&self, lexer: Lexer<'_>) -> bool {
        !self.counts.is_empty() || self.state.is_some_and(|state| !lexer.is_settled(state))
    }

    /// Returns every match that the token can still turn out to be.
    pub(super) fn candidates(&self, lexer: Lexer<'_>) -> impl Iterator<Item = Outcome> + Clone {
        let is_matched =
            !self.closed.is_empty() || self.state.is_some_and(|state| lexer.always_matches(state));
        let fallback =
            Some(self.fallback).filter(|&shorter| shorter != Outcome::None && !is_matched);
        let ahead = self.state.map(|state| lexer.outcomes_ahead(state)).into_iter().flatten();
        let deep = self.counts.iter().map(|count| count.outcome).chain(self.closed.iter().copied());
        ahead.chain(deep).chain(fallback)
    }
}
