//! Picks the wanted nodes out of a derivation that is read from the top down.

use core::ops::Range;

use super::Wanted;
use crate::parse::listener::Listener;
use crate::support::budget::Budget;
use crate::support::limits::Limit;
use crate::tables::{Descent, RuleId, SymbolId, Tables};

/// The listener that finds parts. It looks only inside symbols that can hold a missing one.
pub(in crate::parse) struct Finder<'a> {
    tables: &'a Tables<'a>,
    descent: &'a Descent<'a>,
    wanted: &'a mut [Wanted],
    /// The set of the variants that have not been found yet.
    missing: u128,
    /// The offset at which the latest node starts.
    latest_start: u32,
}

impl<'a> Finder<'a> {
    #[inline]
    pub(in crate::parse) fn new(
        tables: &'a Tables<'a>,
        descent: &'a Descent<'a>,
        wanted: &'a mut [Wanted],
    ) -> Self {
        let mut missing = 0;
        for one in &*wanted {
            missing |= Descent::variant_bit(one.variant);
        }
        Self { tables, descent, wanted, missing, latest_start: 0 }
    }

    /// Records a part if it is the first node of a wanted variant.
    #[inline(always)]
    fn note(&mut self, symbol: SymbolId, offsets: Range<u32>) {
        if !self.tables.is_named(symbol) {
            return;
        }
        // An empty node lies at the end of the token before it. If that is before its parent's
        // start, because text is skipped in between, it moves into the parent.
        self.latest_start = self.latest_start.max(offsets.start);
        let variant = self.tables.nonterminal(symbol);
        if self.missing & Descent::variant_bit(variant) != 0 {
            self.record(variant, self.latest_start..offsets.end.max(self.latest_start));
        }
    }

    fn record(&mut self, variant: SymbolId, offsets: Range<u32>) {
        // Variants can share a bit, so the set is made anew.
        self.missing = 0;
        for one in &mut *self.wanted {
            if one.offsets.is_some() {
                continue;
            }
            if one.variant == variant {
                one.offsets = Some(offsets.clone());
            } else {
                self.missing |= Descent::variant_bit(one.variant);
            }
        }
    }
}

impl Listener for Finder<'_> {
    #[inline(always)]
    fn looks_inside(&self, symbol: SymbolId) -> bool {
        self.descent.variants_below(symbol) & self.missing != 0
    }

    #[inline(always)]
    fn pass_over(
        &mut self,
        symbol: SymbolId,
        offsets: Range<u32>,
        _: &mut Budget,
    ) -> Result<(), Limit> {
        self.note(symbol, offsets);
        Ok(())
    }

    #[inline(always)]
    fn enter(
        &mut self,
        symbol: SymbolId,
        offsets: Range<u32>,
        _rank: u32,
        _: &mut Budget,
    ) -> Result<bool, Limit> {
        self.note(symbol, offsets);
        Ok(true)
    }

    #[inline(always)]
    fn exit(&mut self, _: RuleId, _: Range<u32>, _: &mut Budget) -> Result<(), Limit> {
        Ok(())
    }
}
