//! Runs CYK on input that comes one symbol at a time. The next symbol is not known yet, so no step
//! uses lookahead.

use super::engine::{Engine, Goal, State};
use super::step::ANY_LOOKAHEAD;
use crate::recognize::Continuations;
use crate::recognize::setup::Setup;
use crate::support::budget::Budget;
use crate::support::limits::{Limit, Limits};
use crate::tables::ClassId;

/// A CYK engine that has read a prefix of the input.
#[derive(Clone)]
pub(crate) struct CykStream<'t> {
    engine: Engine<'t>,
    /// The state after the symbols that were kept.
    state: State,
}

impl<'t> CykStream<'t> {
    pub(crate) fn new(setup: Setup<'t>) -> Self {
        // The first column is made whatever the limits are, as this function cannot report an
        // error.
        let unlimited = Setup { limits: Limits::none(), ..setup }.budget();
        let mut engine =
            Engine::new(&setup, Goal::Verdict, unlimited).expect("one column fits in memory");
        engine.budget = setup.budget();
        Self { state: engine.initial(), engine }
    }

    /// Returns whether all the symbols, each given as its classes, can follow. The stream moves
    /// past them only if they can and `keep` is set. Otherwise the columns that they added stay
    /// unused until a sweep frees them.
    pub(crate) fn read(
        &mut self,
        symbols: &mut dyn Iterator<Item = &[ClassId]>,
        keep: bool,
    ) -> Result<bool, Limit> {
        self.engine.free_unused_columns(self.state.column.as_mut_slice())?;
        let mut state = self.state;
        for classes in symbols {
            let Some(column) = state.column else { return Ok(false) };
            state = self.engine.step(column, classes, ANY_LOOKAHEAD)?;
        }
        if keep && state.is_viable() {
            self.state = state;
        }
        Ok(state.is_viable())
    }

    /// Returns a copy that has no limits.
    pub(crate) fn without_limits(&self) -> Self {
        let mut copy = self.clone();
        copy.engine.budget = Budget::new(Limits::none());
        copy
    }

    pub(crate) fn is_accepting(&self) -> bool {
        self.state.is_accepting
    }

    pub(crate) fn continuations(&self) -> Continuations {
        self.engine.continuations(self.state)
    }
}
