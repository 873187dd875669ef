//! The one question that is asked of a set of derivations: where can a rule's span be divided
//! between its children?
//!
//! With `S -> S S | 'a'` and the input "aaa", the rule `S -> S S` over 0..3 has the splits 1 and 2.
//! [`super::table`] answers the question for all derivations, and [`super::score`] for only those
//! with the best score. The same code builds a tree from either.

use alloc::vec::Vec;

use crate::parse::derive::spans::Span;
use crate::support::budget::Budget;
use crate::support::int::{block_and_bit, members};
use crate::support::limits::Limit;
use crate::tables::{Body, Fact, RuleId, SymbolId, Tables};

/// A set of positions at which a rule can be split.
#[derive(Default)]
pub(crate) struct Splits {
    /// Each item is the number of a block of 64 positions, and a bit for each member in that block:
    /// `(1, 0b101)` holds 64 and 66. The items are in no order, and several may have the same
    /// block.
    pub(super) blocks: Vec<(u32, u64)>,
}

impl Splits {
    #[inline]
    pub(super) fn push(&mut self, split: u32, budget: &mut Budget) -> Result<(), Limit> {
        budget.push(&mut self.blocks, block_and_bit(split))
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = u32> {
        self.blocks.iter().flat_map(|&(block, bits)| members(block, bits))
    }
}

/// A set of derivations of one input, which is explored one rule at a time.
pub(crate) trait Derivations {
    /// Sets `out` to the positions where `rule` might be split so that its children derive `span`,
    /// whose symbol is the rule's head. A rule of fewer than two symbols has one split, at the
    /// span's end, if it applies at all.
    ///
    /// These positions are the *candidates*. A candidate at the span's end has had both children
    /// checked. For any other, it may be that only the right child has been checked, and
    /// [`confirms`](Self::confirms) must still check the left. A search can thus discard candidates
    /// 64 at a time, and check only those that it needs.
    fn candidates(
        &mut self,
        rule: RuleId,
        span: Span,
        out: &mut Splits,
        budget: &mut Budget,
    ) -> Result<(), Limit>;

    /// Whether `left`, the left child at a candidate split, derives its part of the input. The
    /// default suits an implementation whose `candidates` checks both children.
    fn confirms(&mut self, _left: Span, _budget: &mut Budget) -> Result<bool, Limit> {
        Ok(true)
    }

    /// Announces a search by [`super::divide`] for the children of a node that ends at `end`. The
    /// search works from right to left, and uses each split only the first time that `candidates`
    /// returns it. So until the next search begins, `candidates` may spare itself repeats: once it
    /// has returned a position for a rule over `a..c`, it may leave that position out for the same
    /// rule over a shorter span `a..b`.
    fn begin_search(&mut self, _end: u32) {}
}

impl dyn Derivations + '_ {
    /// Sets `out` to the confirmed candidates: exactly the splits of `rule` over `span`.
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
            for (block, bits) in &mut out.blocks {
                for split in members(*block, *bits) {
                    if split < span.end
                        && !self.confirms(Span::new(left, span.start, split), budget)?
                    {
                        *bits &= !block_and_bit(split).1;
                    }
                }
            }
        }
        Ok(())
    }
}

/// Returns the left and right children of a rule with this body, when `span` is split at `split`.
/// The child of a unit rule counts as the left.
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

/// Whether `symbol`, which stands first in a rule, is a *state* of `owner` rather than its first
/// child. `owner` is the symbol whose children are being listed. Like the state of an automaton
/// that reads those children, it stands for all of them so far, and has to be taken apart in turn.
/// It is either a prefix, or a repetition within its own rule `R -> R X`. With `S -> P C` and
/// `P -> A B`, the prefix `P` is a state of `S`, and the children of `S` are `A`, `B` and `C`.
#[inline]
pub(super) fn is_state(tables: &Tables<'_>, owner: SymbolId, symbol: SymbolId) -> bool {
    tables.is(symbol, Fact::Prefix) || (symbol == owner && tables.is(owner, Fact::Repetition))
}
