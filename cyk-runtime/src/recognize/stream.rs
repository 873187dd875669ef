//! An engine that is fed one symbol at a time.

use alloc::boxed::Box;
use alloc::vec;

use super::{Engine, Needs};
use crate::recognize::Continuations;
use crate::recognize::automaton::Run;
use crate::recognize::cyk;
use crate::recognize::setup::Setup;
use crate::recognize::{Halt, lr_stream};
use crate::support::budget::Budget;
use crate::support::limits::{Limit, Limits};
use crate::tables::ClassId;

#[derive(Clone)]
pub(crate) enum Stream<'t> {
    Automaton(Run<'t>),
    Lr(lr_stream::Stream<'t>),
    Cyk(Box<cyk::Stream<'t>>),
}

impl<'t> Stream<'t> {
    pub(crate) fn new(setup: Setup<'t>) -> Self {
        let (tables, budget) = (setup.tables, setup.budget());
        match setup.engine_for_verdicts(Needs::ALL) {
            Engine::Automaton(state) => Self::Automaton(Run::new(&setup, state)),
            Engine::Lr(state) => Self::Lr(lr_stream::Stream::new(tables, vec![state], budget)),
            Engine::Cyk => Self::Cyk(Box::new(cyk::Stream::new(setup))),
        }
    }

    /// Reads a symbol that has these classes. Unless the result is `Ok(true)`, nothing changes.
    #[inline]
    pub(crate) fn push(&mut self, classes: &[ClassId]) -> Result<bool, Halt> {
        match self {
            Self::Automaton(run) => run.push(classes),
            _ => self.read_each(&mut [classes].into_iter(), true),
        }
    }

    /// Whether symbols of these classes can follow, one after another. They are read only if all can
    /// and `keep` says so.
    pub(crate) fn read(&mut self, symbols: &[ClassId], keep: bool) -> Result<bool, Limit> {
        self.read_each(&mut symbols.chunks(1), keep).map_err(|halt| match halt {
            Halt::Limit(limit) => limit,
            Halt::Overlap(_) => unreachable!("each symbol has one class"),
        })
    }

    fn read_each(
        &mut self,
        symbols: &mut dyn Iterator<Item = &[ClassId]>,
        keep: bool,
    ) -> Result<bool, Halt> {
        match self {
            Self::Automaton(run) => run.read(symbols, keep),
            Self::Lr(stream) => stream.read(symbols, keep),
            Self::Cyk(stream) => Ok(stream.read(symbols, keep)?),
        }
    }

    /// A copy, for a question whose answer cannot be a limit.
    pub(crate) fn without_limits(&self) -> Self {
        let budget = Budget::new(Limits::none());
        match self {
            Self::Automaton(run) => Self::Automaton(run.with_budget(budget)),
            Self::Lr(stream) => Self::Lr(stream.with_budget(budget)),
            Self::Cyk(stream) => Self::Cyk(Box::new(stream.without_limits())),
        }
    }

    #[inline]
    pub(crate) fn is_accepting(&self) -> bool {
        match self {
            Self::Automaton(run) => run.is_accepting(),
            Self::Lr(stream) => stream.is_accepting(),
            Self::Cyk(stream) => stream.is_accepting(),
        }
    }

    pub(crate) fn continuations(&self) -> Continuations {
        match self {
            Self::Automaton(run) => run.continuations(),
            Self::Lr(stream) => stream.continuations(),
            Self::Cyk(stream) => stream.continuations(),
        }
    }
}
