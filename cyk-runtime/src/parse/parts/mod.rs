//! Finds what the first node of each of some nonterminals matched, without building a tree.
//!
//! "First" means in preorder: a node comes before its children, and those come from the left. A
//! derivation that is read from the top arrives in that order ([`finder`]), and most of it need not
//! be opened. The LR parser finishes nodes from the bottom up, so there a later node can replace an
//! earlier one ([`from_lr`]).

pub(super) mod finder;
pub(super) mod from_lr;

use core::ops::Range;

use crate::tables::SymbolId;

/// A nonterminal that is asked for, and what has been found of it.
pub(crate) struct Wanted {
    pub(crate) variant: SymbolId,
    /// The offsets of its first node, if it has one so far.
    pub(crate) offsets: Option<Range<u32>>,
    /// Only for [`from_lr`]: how many nodes were finished before the one at `offsets`.
    number: u64,
}

impl Wanted {
    #[inline(always)]
    pub(crate) fn new(variant: SymbolId) -> Self {
        Self { variant, offsets: None, number: 0 }
    }
}
