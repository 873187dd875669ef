//! The recognizer: it says whether an input belongs, and if not, where it goes wrong.
//!
//! This folder needs only `support` and `tables`, and writes no text. Input comes in through
//! [`input`] and, if the grammar has tokens, the [`lexer`]. The first of these engines that has tables
//! for the start symbol then reads it:
//!
//! 1. the [`automaton`], with one look-up a symbol;
//! 2. the [`lr`] parser;
//! 3. [`cyk`], which takes every grammar.
//!
//! The choice never shows in a result. [`stream`] makes the same choice for input that comes one
//! symbol at a time. The property tests that hold the first two engines to CYK's answers are in
//! `cyk-macros/compiler/src/tests/engines.rs`.

pub(crate) mod automaton;
mod checkpoint;
pub(crate) mod cyk;
mod dead_end;
pub(crate) mod input;
pub(crate) mod lexer;
pub(crate) mod lr;
mod lr_stream;
mod needs;
mod overlay;
pub(crate) mod pending;
pub(crate) mod setup;
pub(crate) mod stream;

use automaton::Run;
pub(crate) use dead_end::{Continuations, DeadEnd, Halt, NoResult};
use input::source::Source;
pub use needs::Needs;
use setup::Setup;

use crate::support::limits::Limit;

/// An engine, with its first state if it is a compiled one.
#[derive(Clone, Copy)]
enum Engine {
    Automaton(u16),
    Lr(u16),
    Cyk,
}

impl Setup<'_> {
    #[inline(always)]
    fn engine_for_verdicts(&self, needs: Needs) -> Engine {
        if let Some(state) = self.automaton.start(self.start) {
            return Engine::Automaton(state);
        }
        match self.tables.lr.start(self.start) {
            Some(state) if needs.lr_verdicts => Engine::Lr(state),
            _ => Engine::Cyk,
        }
    }

    /// Whether the input is a word of the language.
    #[inline(always)]
    pub(crate) fn accepts(&self, source: &impl Source, needs: Needs) -> Result<bool, Limit> {
        let verdict = match self.engine_for_verdicts(needs) {
            Engine::Automaton(state) => {
                let mut run = Run::new(self, state);
                let unread = run.read_all(source, source.codes(), needs.scanner);
                Some(unread.map(|unread| unread.is_none() && run.is_accepting()))
            }
            Engine::Lr(state) => Some(lr::read(self, source, state).map(|ending| ending.is_ok())),
            Engine::Cyk => None,
        };
        match verdict {
            Some(Ok(verdict)) => Ok(verdict),
            Some(Err(Halt::Limit(limit))) => Err(limit),
            Some(Err(Halt::Overlap(_))) | None => {
                assert!(needs.cyk_verdicts, "every start symbol is compiled");
                cyk::accepts(self, source)
            }
        }
    }

    /// Where the input goes wrong, or `None` if it is accepted. It is read only once.
    #[inline(always)]
    pub(crate) fn dead_end(
        &self,
        source: &dyn Source,
        needs: Needs,
    ) -> Result<Option<DeadEnd>, Limit> {
        let outcome = match self.engine_for_verdicts(needs) {
            Engine::Automaton(state) => Some(automaton::dead_end(self, source, state)),
            Engine::Lr(state) => Some(lr::dead_end(self, source, state)),
            Engine::Cyk => None,
        };
        match outcome {
            Some(Ok(dead_end)) => Ok(dead_end),
            Some(Err(Halt::Limit(limit))) => Err(limit),
            Some(Err(Halt::Overlap(_))) | None => {
                assert!(needs.cyk_verdicts, "every start symbol is compiled");
                cyk::dead_end(self, source)
            }
        }
    }
}
