//! What every call needs to know.

use crate::budget::Budget;
use crate::limits::Limits;
use crate::tables::{SymbolId, Tables};

/// A grammar without its types.
#[derive(Clone, Copy)]
pub(crate) struct Setup<'t> {
    pub(crate) tables: &'t Tables<'t>,
    pub(crate) start: SymbolId,
    pub(crate) limits: Limits,
}

impl<'t> Setup<'t> {
    pub(crate) const fn new(tables: &'t Tables<'t>) -> Self {
        Self { tables, start: SymbolId(tables.start), limits: Limits::DEFAULT }
    }

    pub(crate) fn budget(&self) -> Budget {
        Budget::for_rules(self.limits, self.tables.size())
    }
}
