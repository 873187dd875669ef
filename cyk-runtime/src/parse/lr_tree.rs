//! Builds a tree from the LR parser's shifts and reductions.
//!
//! Each entry on the parser's stack records where its symbol begins, both in the input and in the
//! builder's list of nodes that have no parent yet (its *mark*). A reduction makes a node whose
//! children are all such nodes from the mark of its first symbol on.
//!
//! ```text
//! S -> A 'b';  A -> 'a' 'a'   on "aab"
//!
//! shift 'a' (offset 0, mark 0), shift 'a'
//! reduce A     node 0 covers 0..2, with no children
//! shift 'b' (offset 2, mark 1)
//! reduce S     node 1 covers 0..3, with the child 0
//! ```

use alloc::vec::Vec;

use crate::parse::derive::score::Scoring;
use crate::parse::tree::arena::{Arena, ArenaBuilder};
use crate::recognize::NoResult;
use crate::recognize::input::scanned::Scanned;
use crate::recognize::input::source::Source;
use crate::recognize::lr::{Sink, StackEntry, run};
use crate::recognize::setup::Setup;
use crate::support::budget::{Budget, MAX_LENGTH};
use crate::support::float::BigFloat;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;
use crate::tables::{Lr, RuleId, Tables, Weighting};

/// Parses the whole input from `start_state`, and returns the tree and its score.
pub(super) fn parse(
    setup: &Setup<'_>,
    source: &dyn Source,
    start_state: u16,
) -> Result<(Arena, BigFloat), NoResult> {
    let tables = setup.tables;
    let mut budget = setup.budget();
    if source.end() > MAX_LENGTH {
        return Err(Limit::Length.into());
    }
    let mut sink = TreeSink { leaves: tables.lr.leaves, builder: ArenaBuilder::default(), end: 0 };
    run(setup, source, start_state, &mut sink, &mut budget, |stuck| stuck.dead_end())?
        .map_err(NoResult::Rejected)?;
    let arena = sink.builder.finish(&mut budget);
    let score = score(tables, &arena, &mut budget)?;
    Ok((arena, score))
}

/// Returns the score of a tree.
///
/// Floating-point rounding depends on the order of operations, and the result must equal CYK's. A
/// forest sees each rule as a prefix and a last symbol. So the children in the prefix are joined
/// first, and then come the rule's weight, the prefix and the last child, in that order.
fn score(tables: &Tables<'_>, arena: &Arena, budget: &mut Budget) -> Result<BigFloat, Limit> {
    if tables.weighting == Weighting::Unweighted {
        return Ok(BigFloat::ZERO);
    }
    let scoring = Scoring::new(tables);
    let mut scores = Vec::new();
    for node in 0..=arena.root() {
        let rule = arena.rule(node);
        let children = arena.children(node);
        let ends_in_node =
            tables.body(rule).children().next_back().is_some_and(|last| tables.is_named(last));
        let (others, last) = children.split_at(children.len() - usize::from(ends_in_node));
        let mut prefix = scoring.neutral();
        for &child in others {
            prefix = scoring.join(prefix, scores[to_usize(child)]);
        }
        let mut score = scoring.join(scoring.weight(rule), prefix);
        if let [child] = *last {
            score = scoring.join(score, scores[to_usize(child)]);
        }
        budget.push(&mut scores, score)?;
    }
    Ok(scores[to_usize(arena.root())])
}

/// Receives the parser's shifts and reductions, and builds the tree.
struct TreeSink<'t> {
    /// For each state, the rule of one terminal that a shift to that state also reduces, or
    /// `Lr::NONE`.
    leaves: &'t [u32],
    builder: ArenaBuilder,
    /// The offset at which the latest token ends.
    end: u32,
}

/// Where a symbol on the parser's stack begins.
#[derive(Clone, Copy, Default)]
struct SymbolStart {
    /// The offset of the symbol's first token, or of the next token if it has none.
    offset: u32,
    /// What [`ArenaBuilder::open`] returned before the symbol's first node was built.
    mark: u32,
}

impl Sink for TreeSink<'_> {
    type Data = SymbolStart;

    #[inline(always)]
    fn shift(
        &mut self,
        state: u16,
        token: &Scanned,
        budget: &mut Budget,
    ) -> Result<SymbolStart, Limit> {
        let start = SymbolStart { offset: to_u32(token.start), mark: self.builder.open() };
        self.end = to_u32(token.end);
        let rule = self.leaves[usize::from(state)];
        if rule != Lr::NONE {
            self.builder.close(start.mark, RuleId(rule), start.offset..self.end, budget)?;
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
        budget: &mut Budget,
    ) -> Result<SymbolStart, Limit> {
        let here = SymbolStart { offset: to_u32(next), mark: self.builder.open() };
        let start = stack.get(from).map_or(here, |first| first.data);
        // A node without tokens is stored at the end of the token before it.
        self.builder.close(start.mark, rule, start.offset.min(self.end)..self.end, budget)?;
        Ok(start)
    }
}
