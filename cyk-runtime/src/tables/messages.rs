//! Defines what the tables record for the wording of rejections.

use super::{SymbolId, Tables};
use crate::support::int::to_u32;

/// Ranks a terminal that could come next by how likely it is to be the one that the input lacks.
/// The examples are from `Call -> Name '(' Args ')'` and `If -> "if" Test "then" Body "end"`.
#[derive(Clone, Copy)]
pub enum Importance {
    /// The terminal has neither of the ranks below.
    Ordinary,
    /// The terminal is a literal that either ends an alternative, like `')'`, or goes on with an
    /// alternative that began with a literal, like `"then"`.
    Continuation,
    /// The terminal is a literal that ends an alternative which began with a literal, like `"end"`.
    Closer,
}

impl Tables<'_> {
    /// Returns the index of `variant` in `labelled`, which must hold it.
    pub(crate) fn label_number(&self, variant: SymbolId) -> u32 {
        to_u32(self.labelled.partition_point(|&earlier| earlier < variant.0))
    }
}
