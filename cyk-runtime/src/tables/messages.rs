//! What the tables know for the wording of rejections.

use super::{SymbolId, Tables};
use crate::support::int::to_u32;

/// How likely it is that a terminal which could follow is the one that is missing.
#[derive(Clone, Copy)]
pub enum Importance {
    /// Any other.
    Ordinary,
    /// It is a literal that ends an alternative, or stands in one that began with a literal.
    Continuation,
    /// It is a literal that does both.
    Closer,
}

impl Tables<'_> {
    /// The index of one of the `labelled`.
    pub(crate) fn label_number(&self, variant: SymbolId) -> u32 {
        to_u32(self.labelled.partition_point(|&earlier| earlier < variant.0))
    }
}
