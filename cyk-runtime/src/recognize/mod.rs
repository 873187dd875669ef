//! The recognizer says whether an input is a word of the language and, if not, where it goes wrong.
//!
//! This folder needs only `support` and `tables`, and writes no messages. [`input`] turns each
//! input symbol into a *class*: a small integer shared by all the symbols that the grammar treats
//! alike. If the grammar has tokens, the [`lexer`] first cuts the text into tokens, and those are
//! the symbols. [`modes`] and [`nesting`] add to it what only some grammars need. The first of
//! these engines that has tables for the start symbol then reads the classes:
//!
//! 1. the deterministic pushdown [`automaton`], which takes one table look-up for each symbol;
//! 2. the [`lr`] parser;
//! 3. [`cyk`], which takes every grammar.
//!
//! The first two are the *compiled* engines, as the macro builds their states ahead of time. An
//! engine gives a *verdict*, which is yes or no, or on request the [`DeadEnd`] of a rejected input.
//! The choice of engine never shows in either.
//!
//! The functions that the automaton's verdict calls are `inline` in optimised builds. A program
//! that only recognizes then needs no object file of this crate, whose unwinding tables a linker
//! would keep whole. In debug builds they stay in this crate, so that a profile can optimise it
//! alone.
//!
//! [`stream`] makes the same choice for input that comes one symbol at a time, and [`pending`] puts
//! the lexer in front of a stream. The property tests that hold the compiled engines to CYK's
//! answers are in `cyk-macros/compiler/src/tests/engines.rs`.

pub(crate) mod automaton;
pub(crate) mod cyk;
mod dead_end;
pub(crate) mod input;
pub(crate) mod lexer;
pub(crate) mod lr;
mod lr_stack;
mod lr_stream;
mod lr_table;
mod modes;
mod needs;
pub(crate) mod nesting;
mod overlay;
pub(crate) mod pending;
mod progress;
pub(crate) mod runs;
pub(crate) mod setup;
pub(crate) mod stream;

use automaton::Pushdown;
pub(crate) use dead_end::{Continuations, DeadEnd, Halt, NoResult};
use input::source::Source;
pub use needs::Needs;
use setup::Setup;

use crate::support::limits::Limit;

/// The engine that is to read an input, with its start state if it is a compiled engine.
#[derive(Clone, Copy)]
enum EngineChoice {
    Automaton(u16),
    Lr(u16),
    Cyk,
}

impl Setup<'_> {
    /// Picks the fastest engine that has tables for the start symbol.
    #[inline(always)]
    fn engine_for_verdicts(&self, needs: Needs) -> EngineChoice {
        if let Some(state) = self.automaton.start(self.start) {
            return EngineChoice::Automaton(state);
        }
        match self.tables.lr.start(self.start) {
            Some(state) if needs.lr_verdicts => EngineChoice::Lr(state),
            _ => EngineChoice::Cyk,
        }
    }

    /// Returns whether the input is a word of the language.
    ///
    /// This is always inlined so that `needs` is a constant, which lets the optimiser drop the
    /// calls to engines that the grammar never uses.
    #[inline(always)]
    pub(crate) fn accepts(&self, source: &impl Source, needs: Needs) -> Result<bool, Limit> {
        let verdict = match self.engine_for_verdicts(needs) {
            EngineChoice::Automaton(state) => {
                let mut pushdown = Pushdown::new(self, state);
                let unread = pushdown.read_all(source, source.codes(), needs);
                Some(unread.map(|unread| unread.is_none() && pushdown.is_accepting()))
            }
            EngineChoice::Lr(state) => Some(lr::accepts(self, source, state)),
            EngineChoice::Cyk => None,
        };
        match verdict {
            Some(Ok(verdict)) => Ok(verdict),
            Some(Err(Halt::Limit(limit))) => Err(limit),
            // CYK can follow both patterns of a token that a compiled engine had to give up on.
            Some(Err(Halt::Overlap(_))) | None => {
                assert!(needs.cyk_verdicts, "every start symbol is compiled");
                cyk::accepts(self, source)
            }
        }
    }

    /// Returns where the input goes wrong, or `None` if it is accepted. The engine finds the
    /// verdict and the place in the same pass.
    #[inline(always)]
    pub(crate) fn dead_end(
        &self,
        source: &dyn Source,
        needs: Needs,
    ) -> Result<Option<DeadEnd>, Limit> {
        let outcome = match self.engine_for_verdicts(needs) {
            EngineChoice::Automaton(state) => Some(automaton::dead_end(self, source, state)),
            EngineChoice::Lr(state) => Some(lr::dead_end(self, source, state)),
            EngineChoice::Cyk => None,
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
