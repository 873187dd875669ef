//! The one question asked of a set of derivations: where can this rule's span be divided between
//! its children?

use alloc::vec::Vec;

use crate::parse::derive::spans::Span;
use crate::support::budget::Budget;
use crate::support::int::{block_and_bit, members};
use crate::support::limits::Limit;
use crate::tables::{Body, Fact, RuleId, SymbolId, Tables};

/// A set of positions, as blocks of 64 with their bits.
#[derive(Default)]
pub(crate) struct Splits(pub(super) Vec<(u32, u64)>);

impl Splits {
    #[inline]
    pub(super) fn push(&mut self, split: u32, budget: &mut Budget) -> Result<(), Limit> {
        budget.push(&mut self.0, block_and_bit(split))
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = u32> {
        self.0.iter().flat_map(|&(block, bits)| members(block, bits))
    }
}

/// A set of derivations, asked one step at a time.
pub(crate) trait Derivations {
    /// Sets `out` to the places where `rule`, whose head is the span's symbol, may be split so that
    /// its children derive the span. A rule of fewer than two symbols is split at the end.
    ///
    /// A split before the end holds only if [`confirms`](Self::confirms) says so. That leaves a
    /// search free to deal with 64 at a time.
    fn candidates(
        &mut self,
        rule: RuleId,
        span: Span,
        out: &mut Splits,
        budget: &mut Budget,
    ) -> Result<(), Limit>;

    /// Whether the left child of a candidate derives its span.
    fn confirms(&mut self, _left: Span, _budget: &mut Budget) -> Result<bool, Limit> {
        Ok(true)
    }

    /// Begins a search within a node that has this end. For a span that ends earlier, `candidates`
    /// may then leave out the places that it has given for the same rule and a later end.
    fn begin_search(&mut self, _end: u32) {}
}

impl dyn Derivations + '_ {
    /// The candidates that hold.
    pub(crate) fn splits(
        &mut self,
        tables: &Tables<'_>,
        rule: RuleId,
        span: Span,
        out: &mut Splits,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        self.candidates(rule, span, out, budget)?;
        if let Body::Binary(left, _) = tables.body(rule) {
            for (block, bits) in &mut out.0 {
                for split in members(*block, *bits).filter(|&split| split < span.end) {
                    if !self.confirms(Span::new(left, span.start, split), budget)? {
                        *bits &= !block_and_bit(split).1;
                    }
                }
            }
        }
        Ok(())
    }
}

/// The children of a rule with this body, when `span` is split at `split`.
#[inline]
pub(crate) fn children(body: Body, span: Span, split: u32) -> [Option<Span>; 2] {
    match body {
        Body::Empty | Body::Terminal(_) => [None, None],
        Body::Unit(symbol) => [Some(Span { symbol, ..span }), None],
        Body::Binary(left, right) => {
            [Some(Span::new(left, span.start, split)), Some(Span::new(right, split, span.end))]
        }
    }
}

/// Whether `symbol`, standing first in a rule, is a state of the right side of `owner`. Otherwise it
/// is the first child.
#[inline]
pub(super) fn is_state(tables: &Tables<'_>, owner: SymbolId, symbol: SymbolId) -> bool {
    tables.is(symbol, Fact::Prefix) || (symbol == owner && tables.is(owner, Fact::Repetition))
}
