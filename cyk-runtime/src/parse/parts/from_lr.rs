//! Picks the wanted nodes out of the LR parser's reductions.
//!
//! The nodes are numbered as they are finished. Of two nodes, the one that is finished later comes
//! first in preorder only if it holds the other. That is so if it began before the other was
//! finished.
//!
//! ```text
//! E -> '(' E ')' | 'x';  S -> E E     on "(x)x", looking for E
//!
//! node 0, E 1..2    the first so far
//! node 1, E 0..3    it began when no node was finished, so it holds node 0 and replaces it
//! node 2, E 3..4    it began after two nodes, so it does not hold node 1
//! ```

use core::ops::Range;

use super::Wanted;
use crate::recognize::NoResult;
use crate::recognize::input::scanned::Scanned;
use crate::recognize::input::source::Source;
use crate::recognize::lr::{Sink, StackEntry, run};
use crate::recognize::setup::Setup;
use crate::support::budget::{Budget, MAX_LENGTH};
use crate::support::int::to_u32;
use crate::support::limits::Limit;
use crate::tables::{Lr, RuleId, Tables};

/// Parses the whole input from `start_state`, and fills in `wanted`.
pub(in crate::parse) fn extract(
    setup: &Setup<'_>,
    source: &dyn Source,
    start_state: u16,
    wanted: &mut [Wanted],
) -> Result<(), NoResult> {
    if source.end() > MAX_LENGTH {
        return Err(Limit::Length.into());
    }
    let mut sink = PartSink { tables: setup.tables, wanted, finished: 0, end: 0 };
    run(setup, source, start_state, &mut sink, &mut setup.budget(), |stuck| stuck.dead_end())?
        .map_err(NoResult::Rejected)?;
    Ok(())
}

/// Receives the parser's shifts and reductions, and keeps the first node of each wanted variant.
struct PartSink<'a> {
    tables: &'a Tables<'a>,
    wanted: &'a mut [Wanted],
    /// The number of nodes that have been finished.
    finished: u64,
    /// The offset at which the latest token ends.
    end: u32,
}

/// Where a symbol on the parser's stack begins.
#[derive(Clone, Copy, Default)]
struct SymbolStart {
    /// The offset of the symbol's first token, or of the next token if it has none.
    offset: u32,
    /// The number of nodes that were finished before the symbol began.
    nodes_before: u64,
}

impl PartSink<'_> {
    /// Takes note of a node that began at `start` and has just ended.
    #[inline(always)]
    fn finish_node(&mut self, rule: RuleId, start: SymbolStart) {
        let variant = self.tables.nonterminal(self.tables.head(rule));
        // A node without tokens lies at the end of the token before it.
        let offsets = start.offset.min(self.end)..self.end;
        for one in &mut *self.wanted {
            let is_within = one.offsets.is_some() && one.number >= start.nodes_before;
            if one.variant == variant && (is_within || one.offsets.is_none()) {
                one.offsets = Some(offsets.clone());
                one.number = self.finished;
            } else if is_within && let Some(Range { start, end }) = &mut one.offsets {
                // An empty node is moved into its parent, past any skipped text.
                *start = offsets.start.max(*start);
                *end = offsets.start.max(*end);
            }
        }
        self.finished += 1;
    }
}

impl Sink for PartSink<'_> {
    type Data = SymbolStart;

    #[inline(always)]
    fn shift(&mut self, state: u16, token: &Scanned, _: &mut Budget) -> Result<SymbolStart, Limit> {
        let start = SymbolStart { offset: to_u32(token.start), nodes_before: self.finished };
        self.end = to_u32(token.end);
        let rule = self.tables.lr.leaves[usize::from(state)];
        if rule != Lr::NONE {
            self.finish_node(RuleId(rule), start);
        }
        Ok(start)
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        rule: RuleId,
        stack: &[StackEntry<SymbolStart>],
        from: usize,
        next: usize,
        _: &mut Budget,
    ) -> Result<SymbolStart, Limit> {
        let here = SymbolStart { offset: to_u32(next), nodes_before: self.finished };
        let start = stack.get(from).map_or(here, |first| first.data);
        self.finish_node(rule, start);
        Ok(start)
    }
}
