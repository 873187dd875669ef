//! Builds a tree from the LR parser's shifts and reductions.

use alloc::vec::Vec;

use super::Halt;
use super::lr::{Entry, Sink, run};
use crate::budget::{Budget, MAX_LENGTH};
use crate::derive::score::Scoring;
use crate::input::scanner::Lexeme;
use crate::input::source::Source;
use crate::limits::Limit;
use crate::support::int::{narrow, wide};
use crate::support::wide::Wide;
use crate::tables::{Lr, RuleId, Tables, Weighting};
use crate::tree::arena::{Arena, ArenaBuilder};

/// `None` if the input is rejected.
pub(crate) fn parse(
    tables: &Tables<'_>,
    source: &dyn Source,
    start: u16,
    mut budget: Budget,
) -> Result<Option<(Arena, Wide)>, Halt> {
    if source.end() > MAX_LENGTH {
        return Err(Limit::Length.into());
    }
    let mut sink = Trees { leaves: tables.lr.leaves, builder: ArenaBuilder::default(), end: 0 };
    let stop = run(tables, (source, usize::MAX), start, &mut sink, &mut budget)?;
    if stop.unread.is_some() {
        return Ok(None);
    }
    let arena = sink.builder.finish(&mut budget);
    let score = score(tables, &arena, &mut budget)?;
    Ok(Some((arena, score)))
}

/// A forest takes a rule apart from the right. Combining in that order rounds as it does.
fn score(tables: &Tables<'_>, arena: &Arena, budget: &mut Budget) -> Result<Wide, Limit> {
    if tables.weighting == Weighting::Unweighted {
        return Ok(Wide::ZERO);
    }
    let (scoring, mut scores) = (Scoring::new(tables), Vec::new());
    for node in 0..=arena.root() {
        let (rule, children) = (arena.rule(node), arena.children(node));
        let ends_in_node =
            tables.body(rule).children().next_back().is_some_and(|last| tables.is_named(last));
        let (others, last) = children.split_at(children.len() - usize::from(ends_in_node));
        let score_of = |child: &u32| scores[wide(*child)];
        let prefix = scoring.combine(RuleId(u32::MAX), others.iter().map(score_of));
        let score = scoring.combine(rule, [prefix].into_iter().chain(last.iter().map(score_of)));
        budget.push(&mut scores, score)?;
    }
    Ok(scores[wide(arena.root())])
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
        let opening = Opening { offset: narrow(token.start), mark: self.builder.open() };
        self.end = narrow(token.end);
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
        let here = Opening { offset: narrow(next), mark: self.builder.open() };
        let opening = stack.get(from).map_or(here, |first| first.data);
        self.builder.close(opening.mark, rule, opening.offset.min(self.end)..self.end, budget)?;
        Ok(opening)
    }
}
