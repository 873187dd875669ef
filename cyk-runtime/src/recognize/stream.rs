//! Feeds input one symbol at a time to whichever engine suits the start symbol.

use alloc::boxed::Box;
use alloc::vec;

use super::automaton::Pushdown;
use super::cyk::CykStream;
use super::lr_stream::LrStream;
use super::setup::Setup;
use super::{Continuations, EngineChoice, Halt, Needs};
use crate::support::budget::Budget;
use crate::support::limits::{Limit, Limits};
use crate::tables::ClassId;

/// An engine that has read a prefix of the input and waits for more. It refuses any symbol after
/// which no word of the language could be completed.
#[derive(Clone)]
pub(crate) enum Stream<'t> {
    Automaton(Pushdown<'t>),
    Lr(LrStream<'t>),
    Cyk(Box<CykStream<'t>>),
}

impl<'t> Stream<'t> {
    pub(crate) fn new(setup: Setup<'t>) -> Self {
        let budget = setup.budget();
        match setup.engine_for_verdicts(Needs::ALL) {
            EngineChoice::Automaton(state) => Self::Automaton(Pushdown::new(&setup, state)),
            EngineChoice::Lr(state) => Self::Lr(LrStream::new(setup.tables, vec![state], budget)),
            EngineChoice::Cyk => Self::Cyk(Box::new(CykStream::new(setup))),
        }
    }

    /// Reads one symbol and returns whether it can follow. The symbol has several `classes` only if
    /// it is a token that matches several patterns. Unless the result is `Ok(true)`, the stream
    /// stays where it was.
    #[inline]
    pub(crate) fn push(&mut self, classes: &[ClassId]) -> Result<bool, Halt> {
        match self {
            Self::Automaton(pushdown) => pushdown.push(classes),
            _ => self.read_each(&mut [classes].into_iter(), true),
        }
    }

    /// Returns whether a sequence of symbols, with one class each, can follow. The stream moves
    /// past them only if they all can and `keep` is set.
    pub(crate) fn read(&mut self, symbols: &[ClassId], keep: bool) -> Result<bool, Limit> {
        self.read_each(&mut symbols.chunks(1), keep).map_err(|halt| match halt {
            Halt::Limit(limit) => limit,
            Halt::Overlap(_) => unreachable!("each symbol has one class"),
        })
    }

    /// Does the same as [`read`](Self::read) for symbols that may have several classes each.
    fn read_each(
        &mut self,
        symbols: &mut dyn Iterator<Item = &[ClassId]>,
        keep: bool,
    ) -> Result<bool, Halt> {
        match self {
            Self::Automaton(pushdown) => pushdown.read(symbols, keep),
            Self::Lr(stream) => stream.read(symbols, keep),
            Self::Cyk(stream) => Ok(stream.read(symbols, keep)?),
        }
    }

    /// Returns a copy that has no limits, for callers that have no way to report one.
    pub(crate) fn without_limits(&self) -> Self {
        let budget = Budget::new(Limits::none());
        match self {
            Self::Automaton(pushdown) => Self::Automaton(pushdown.with_budget(budget)),
            Self::Lr(stream) => Self::Lr(stream.with_budget(budget)),
            Self::Cyk(stream) => Self::Cyk(Box::new(stream.without_limits())),
        }
    }

    /// Returns whether the input read so far is a word of the language.
    #[inline]
    pub(crate) fn is_accepting(&self) -> bool {
        match self {
            Self::Automaton(pushdown) => pushdown.is_accepting(),
            Self::Lr(stream) => stream.is_accepting(),
            Self::Cyk(stream) => stream.is_accepting(),
        }
    }

    /// Returns what may come next.
    pub(crate) fn continuations(&self) -> Continuations {
        match self {
            Self::Automaton(pushdown) => pushdown.continuations(),
            Self::Lr(stream) => stream.continuations(),
            Self::Cyk(stream) => stream.continuations(),
        }
    }
}
