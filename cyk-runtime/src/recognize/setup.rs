//! Bundles the tables, the start symbol and the limits, which every call into an engine needs.

use crate::support::budget::Budget;
use crate::support::limits::Limits;
use crate::tables::{Automaton, SymbolId, Tables};

/// The contents of a `Grammar` without its type parameter, so that the code which takes a `Setup`
/// is compiled only once.
#[derive(Clone, Copy)]
pub(crate) struct Setup<'t> {
    pub(crate) tables: &'t Tables<'t>,
    /// The automaton to look for `start` in. Usually it equals `tables.automaton`. It is the
    /// secondary automaton if `starting_at` has chosen a rule that the main one lacks, and it is
    /// empty if `Tables::for_recognize` has left the main one out.
    pub(crate) automaton: &'t Automaton<'t>,
    pub(crate) start: SymbolId,
    pub(crate) limits: Limits,
    /// `tables` again, with a lifetime that lets an error keep them. It is `None` when the macro
    /// runs an engine at compile time, on tables that it only borrows.
    pub(crate) static_tables: Option<&'static Tables<'static>>,
}

impl<'t> Setup<'t> {
    /// Returns the setup for the grammar's own start symbol and the default limits.
    pub(crate) const fn new(tables: &'t Tables<'t>) -> Self {
        Self {
            tables,
            automaton: &tables.automaton,
            start: SymbolId(tables.start),
            limits: Limits::DEFAULT,
            static_tables: None,
        }
    }

    /// Returns a full budget for one reading of an input.
    #[inline]
    pub(crate) fn budget(&self) -> Budget {
        Budget::for_rules(self.limits, self.tables.size())
    }
}
