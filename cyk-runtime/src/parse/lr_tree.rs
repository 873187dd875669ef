//! Builds a tree from the LR parser's shifts and reductions.

use alloc::vec::Vec;

use crate::parse::derive::score::Scoring;
use crate::parse::tree::arena::{Arena, ArenaBuilder};
use crate::recognize::NoResult;
use crate::recognize::input::scanner::Lexeme;
use crate::recognize::input::source::Source;
use crate::recognize::lr::{Entry, Sink, run};
use crate::recognize::setup::Setup;
use crate::support::budget::{Budget, MAX_LENGTH};
use crate::support::float::BigFloat;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;
use crate::tables::{Lr, RuleId, Tables, Weighting};

/// The tree and its score. `start` is the parser's first state.
pub(super) fn parse(
    setup: &Setup<'_>,
    source: &dyn Source,
    start: u16,
) -> Result<(Arena, BigFloat), NoResult> {
    let (tables, mut budget) = (setup.tables, setup.budget());
    if source.end() > MAX_LENGTH {
        return Err(Limit::Length.into());
    }
    let mut sink = Trees { leaves: tables.lr.leaves, builder: ArenaBuilder::default(), end: 0 };
    if let Err(stuck) = run(setup, source, start, &mut sink, &mut budget)? {
        return Err(NoResult::Rejected(stuck.dead_end()));
    }
    let arena = sink.builder.finish(&mut budget);
    let score = score(tables, &arena, &mut budget)?;
    Ok((arena, score))
}

/// A forest takes a rule apart from the right. Combining in that order rounds as it does.
fn score(tables: &Tables<'_>, arena: &Arena, budget: &mut Budget) -> Result<BigFloat, Limit> {
    if tables.weighting == Weighting::Unweighted {
        return Ok(BigFloat::ZERO);
    }
    let (scoring, mut scores) = (Scoring::new(tables), Vec::new());
    for node in 0..=arena.root() {
        let (rule, children) = (arena.rule(node), arena.children(node));
        let ends_in_node =
            tables.body(rule).children().next_back().is_some_and(|last| tables.is_named(last));
        let (others, last) = children.split_at(children.len() - usize::from(ends_in_node));
        let score_of = |child: &u32| scores[to_usize(*child)];
        let prefix = scoring.combine(RuleId(u32::MAX), others.iter().map(score_of));
        let score = scoring.combine(rule, [prefix].into_iter().chain(last.iter().map(score_of)));
        budget.push(&mut scores, score)?;
    }
    Ok(scores[to_usize(arena.root())])
}

struct Trees<'t> {
    leaves: &'t [u32],
    builder: ArenaBuilder,
    /// Of the last token.
    end: u32,
}

/// Where a symbol begins.
#[derive(Clone, Copy, Default)]
struct Opening {
    /// Of its first token, or of the next if it has none.
    offset: u32,
    mark: u32,
}

impl Sink for Trees<'_> {
    type Data = Opening;

    #[inline(always)]
    fn shift(&mut self, state: u16, token: &Lexeme, budget: &mut Budget) -> Result<Opening, Limit> {
        let opening = Opening { offset: to_u32(token.start), mark: self.builder.open() };
        self.end = to_u32(token.end);
        let rule = self.leaves[usize::from(state)];
        if rule != Lr::NONE {
            self.builder.close(opening.mark, RuleId(rule), opening.offset..self.end, budget)?;
        }
        Ok(opening)
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        rule: RuleId,
        (stack, from): (&[Entry<Opening>], usize),
        next: usize,
        budget: &mut Budget,
    ) -> Result<Opening, Limit> {
        let here = Opening { offset: to_u32(next), mark: self.builder.open() };
        let opening = stack.get(from).map_or(here, |first| first.data);
        self.builder.close(opening.mark, rule, opening.offset.min(self.end)..self.end, budget)?;
        Ok(opening)
    }
}
