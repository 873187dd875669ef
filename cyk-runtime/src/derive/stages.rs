//! Runs the stages in order, from an input to its tree or forest.

use alloc::vec::Vec;

use super::count::{Count, count};
use super::first::{self, Depth, FirstTree};
use super::graph::Graph;
use super::inside::total_probability;
use super::ranked::Ranking;
use super::score::{Best, BestDerivations, Scoring, best_derivations};
use super::splits::AllDerivations;
use crate::budget::Budget;
use crate::cyk::offsets::Offsets;
use crate::cyk::spans::Spans;
use crate::error::Error;
use crate::input::source::Source;
use crate::limits::Limit;
use crate::setup::Setup;
use crate::support::wide::Wide;
use crate::tables::Weighting;
use crate::tree::arena::Arena;

/// A forest, and its best tree: the first of those with the best score.
#[derive(Clone)]
pub(crate) struct Scored {
    pub(crate) graph: Graph,
    pub(crate) best: Vec<Best>,
    pub(crate) best_tree: FirstTree,
    pub(crate) offsets: Offsets,
}

/// What is known of all the trees together.
#[derive(Clone, Copy)]
pub(crate) struct Totals {
    pub(crate) count: Count,
    pub(crate) probability: Option<Wide>,
}

/// The best tree and its score. Without weights, no forest is built.
pub(crate) fn parse(setup: &Setup<'_>, source: &dyn Source) -> Result<(Arena, Wide), Error> {
    let (arena, score) = if setup.tables.weighting == Weighting::Unweighted {
        (first_tree(setup, source, Depth::Nodes)?.0.arena, Wide::ZERO)
    } else {
        let (scored, _) = scored(setup, source, Depth::Nodes)?;
        (scored.best_tree.arena, scored.best[0].score)
    };
    // Walking a tree takes as long as if nothing in it were shared.
    setup.budget().require(arena.unshared_bytes().unwrap_or(0))?;
    Ok((arena, score))
}

pub(crate) fn forest(setup: &Setup<'_>, source: &dyn Source) -> Result<(Scored, Totals), Error> {
    let (scored, mut budget) = scored(setup, source, Depth::Nodes)?;
    let probability = (setup.tables.weighting == Weighting::Probability)
        .then(|| total_probability(&scored.graph, Scoring::new(setup.tables), &mut budget))
        .transpose()?;
    let totals = Totals { count: count(&scored.graph, &mut budget)?, probability };
    Ok((scored, totals))
}

pub(crate) fn first_tree(
    setup: &Setup<'_>,
    source: &dyn Source,
    depth: Depth,
) -> Result<(FirstTree, Offsets), Error> {
    let (spans, mut budget) = accepted_spans(setup, source)?;
    let (mut all, goal) = (AllDerivations::new(&spans), (spans.whole(setup.start), depth));
    let tree = first::first_tree(setup.tables, &mut all, goal, &spans.offsets, &mut budget)?;
    Ok((tree, spans.offsets))
}

pub(crate) fn scored(
    setup: &Setup<'_>,
    source: &dyn Source,
    depth: Depth,
) -> Result<(Scored, Budget), Error> {
    let (spans, mut budget) = accepted_spans(setup, source)?;
    let root = spans.whole(setup.start);
    let mut all = AllDerivations::new(&spans);
    let (graph, numbers) = Graph::build(setup.tables, &mut all, root, &mut budget)?;
    all.release(&mut budget);
    let offsets = spans.into_offsets(&mut budget);

    let scoring = Scoring::new(setup.tables);
    let best = best_derivations(&graph, scoring, &mut budget)?;
    let mut only_best = BestDerivations { graph: &graph, numbers: &numbers, best: &best, scoring };
    let goal = (root, depth);
    let best_tree = first::first_tree(setup.tables, &mut only_best, goal, &offsets, &mut budget)?;
    numbers.release(&mut budget);
    Ok((Scored { graph, best, best_tree, offsets }, budget))
}

fn accepted_spans<'t>(
    setup: &Setup<'t>,
    source: &dyn Source,
) -> Result<(Spans<'t>, Budget), Error> {
    // Finding the place of an error is a job for the cheaper run that only wants a verdict.
    Spans::for_trees(setup, source)?.ok_or_else(|| {
        setup
            .check(source, crate::engine::Needs::ALL)
            .expect_err("both runs recognize the same language")
    })
}

/// A forest's trees with their scores: the best tree, then the others in the order of the ranking.
#[derive(Clone)]
pub(crate) struct Listing<'f> {
    scored: &'f Scored,
    ranking: Ranking<'f>,
    /// `None` until the best tree has been handed out.
    next_rank: Option<u32>,
    has_passed_best: bool,
}

impl<'f> Listing<'f> {
    pub(crate) fn new(setup: &Setup<'f>, scored: &'f Scored) -> Self {
        let ranking = Ranking::new(setup.tables, &scored.graph, &scored.best, setup.budget());
        Self { scored, ranking, next_rank: None, has_passed_best: false }
    }

    pub(crate) fn next_tree(&mut self) -> Result<Option<(Arena, Wide)>, Limit> {
        let Scored { graph, best, best_tree, offsets } = self.scored;
        let Some(rank) = &mut self.next_rank else {
            self.next_rank = Some(0);
            return Ok(Some((best_tree.arena.clone(), best[0].score)));
        };
        while graph.is_ambiguous()
            && let Some(tree) = self.ranking.tree(*rank, offsets)?
        {
            *rank += 1;
            // The ranking breaks ties in its own way, so the best tree comes up somewhere in it.
            if self.has_passed_best || tree.0 != best_tree.arena {
                return Ok(Some(tree));
            }
            self.has_passed_best = true;
        }
        Ok(None)
    }
}
