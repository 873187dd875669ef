//! What every call needs to know.

use crate::support::budget::Budget;
use crate::support::limits::Limits;
use crate::tables::{Automaton, SymbolId, Tables};

/// A grammar without its types.
#[derive(Clone, Copy)]
pub(crate) struct Setup<'t> {
    pub(crate) tables: &'t Tables<'t>,
    /// The one that has `start`, if either has.
    pub(crate) automaton: &'t Automaton<'t>,
    pub(crate) start: SymbolId,
    pub(crate) limits: Limits,
    /// The same tables, unless the macro is still at work on them.
    pub(crate) static_tables: Option<&'static Tables<'static>>,
}

impl<'t> Setup<'t> {
    pub(crate) const fn new(tables: &'t Tables<'t>) -> Self {
        Self {
            tables,
            automaton: &tables.automaton,
            start: SymbolId(tables.start),
            limits: Limits::DEFAULT,
            static_tables: None,
        }
    }

    #[inline]
    pub(crate) fn budget(&self) -> Budget {
        Budget::for_rules(self.limits, self.tables.size())
    }
}
