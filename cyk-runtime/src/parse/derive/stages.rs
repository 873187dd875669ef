//! Runs the stages in order, from an input to its tree or forest.

use alloc::vec::Vec;

use super::build::{Depth, TreeBuilder};
use super::count::{Count, count};
use super::divide::Divider;
use super::graph::{Graph, Vertex};
use super::inside::total_probability;
use super::ranked::Ranking;
use super::score::{Best, BestDerivations, Scoring, best_derivations};
use super::splits::Derivations;
use super::table::AllDerivations;
use super::walk::{Listener, walk};
use crate::parse::derive::offsets::Offsets;
use crate::parse::derive::spans::{Span, Spans};
use crate::parse::tree::arena::Arena;
use crate::recognize::input::source::Source;
use crate::recognize::setup::Setup;
use crate::recognize::{Needs, NoResult};
use crate::support::budget::Budget;
use crate::support::float::BigFloat;
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::{Tables, Weighting};
use core::ops::Range;

/// A forest, and its best tree: the first of those with the best score.
#[derive(Clone)]
pub(crate) struct Scored {
    pub(crate) graph: Graph,
    pub(crate) best: Vec<Best>,
    pub(crate) best_tree: Arena,
    pub(crate) offsets: Offsets,
}

/// What is known of all the trees together.
#[derive(Clone, Copy)]
pub(crate) struct Totals {
    pub(crate) count: Count,
    pub(crate) probability: Option<BigFloat>,
}

/// What a walk of the best derivation finds out besides.
pub(crate) struct Walked {
    pub(crate) score: BigFloat,
    /// The offsets of rounds of a repetition that could be left out or repeated.
    pub(crate) optional_rounds: Option<Range<u32>>,
}

/// The best tree and its score.
pub(crate) fn parse(setup: &Setup<'_>, source: &dyn Source) -> Result<(Arena, BigFloat), NoResult> {
    let (arena, walked) = best_tree(setup, source, Depth::Nodes)?;
    // Walking a tree takes as long as if nothing in it were shared.
    setup.budget().require(arena.unshared_bytes().unwrap_or(0))?;
    Ok((arena, walked.score))
}

pub(crate) fn best_tree(
    setup: &Setup<'_>,
    source: &dyn Source,
    depth: Depth,
) -> Result<(Arena, Walked), NoResult> {
    let mut builder = TreeBuilder::new(setup.tables, depth);
    let walked = replay(setup, source, &mut builder)?;
    Ok((builder.finish(&mut setup.budget()), walked))
}

/// Tells `listener` of the derivation that `parse` gives, once the input is known to be accepted.
/// Without weights, no forest is built.
pub(crate) fn replay(
    setup: &Setup<'_>,
    source: &dyn Source,
    listener: &mut dyn Listener,
) -> Result<Walked, NoResult> {
    let (tables, (spans, mut budget)) = (setup.tables, accepted_spans(setup, source)?);
    let (root, budget) = (spans.whole(setup.start), &mut budget);
    if tables.weighting != Weighting::Unweighted {
        return Ok(Weighed::new(spans, root, budget)?.walk_best(tables, listener, budget)?);
    }
    let all = &mut AllDerivations::new(&spans);
    let optional_rounds = walk_first(tables, &spans.offsets, root, all, listener, budget)?;
    Ok(Walked { score: BigFloat::ZERO, optional_rounds })
}

pub(crate) fn forest(setup: &Setup<'_>, source: &dyn Source) -> Result<(Scored, Totals), NoResult> {
    let (scored, mut budget) = scored(setup, source)?;
    let probability = (setup.tables.weighting == Weighting::Probability)
        .then(|| total_probability(&scored.graph, Scoring::new(setup.tables), &mut budget))
        .transpose()?;
    let totals = Totals { count: count(&scored.graph, &mut budget)?, probability };
    Ok((scored, totals))
}

pub(crate) fn scored(setup: &Setup<'_>, source: &dyn Source) -> Result<(Scored, Budget), NoResult> {
    let (spans, mut budget) = accepted_spans(setup, source)?;
    let root = spans.whole(setup.start);
    let forest = Weighed::new(spans, root, &mut budget)?;
    let mut builder = TreeBuilder::new(setup.tables, Depth::Nodes);
    forest.walk_best(setup.tables, &mut builder, &mut budget)?;
    let Weighed { graph, numbers, best, offsets } = forest;
    numbers.release(&mut budget);
    Ok((Scored { graph, best, best_tree: builder.finish(&mut budget), offsets }, budget))
}

/// A forest with the best score of each node, and the means to find a node by its span.
struct Weighed {
    graph: Graph,
    numbers: Map<3, Vertex>,
    best: Vec<Best>,
    offsets: Offsets,
}

impl Weighed {
    fn new(spans: Spans<'_>, root: Span, budget: &mut Budget) -> Result<Self, Limit> {
        let (tables, mut all) = (spans.tables(), AllDerivations::new(&spans));
        let (graph, numbers) = Graph::build(tables, &mut all, root, budget)?;
        all.release(budget);
        let offsets = spans.into_offsets(budget);
        let best = best_derivations(&graph, Scoring::new(tables), budget)?;
        Ok(Self { graph, numbers, best, offsets })
    }

    fn walk_best(
        &self,
        tables: &Tables<'_>,
        listener: &mut dyn Listener,
        budget: &mut Budget,
    ) -> Result<Walked, Limit> {
        let Self { graph, numbers, best, offsets } = self;
        let only_best =
            &mut BestDerivations { graph, numbers, best, scoring: Scoring::new(tables) };
        let optional_rounds =
            walk_first(tables, offsets, graph.span(0), only_best, listener, budget)?;
        Ok(Walked { score: best[0].score, optional_rounds })
    }
}

/// Walks the first of these derivations, and returns its spare rounds.
fn walk_first(
    tables: &Tables<'_>,
    offsets: &Offsets,
    root: Span,
    derivations: &mut dyn Derivations,
    listener: &mut dyn Listener,
    budget: &mut Budget,
) -> Result<Option<Range<u32>>, Limit> {
    let mut divider = Divider::new(tables, derivations, root, budget)?;
    walk(tables, offsets, root, 0, &mut divider, listener, budget)?;
    let optional_rounds =
        divider.optional_rounds.map(|rounds| offsets.range(rounds.start, rounds.end));
    divider.release(budget);
    Ok(optional_rounds)
}

fn accepted_spans<'t>(
    setup: &Setup<'t>,
    source: &dyn Source,
) -> Result<(Spans<'t>, Budget), NoResult> {
    if let Some(accepted) = Spans::for_trees(setup, source)? {
        return Ok(accepted);
    }
    // Finding the place of an error is a job for the cheaper run that only wants a verdict.
    let dead_end = setup.dead_end(source, Needs::ALL)?;
    Err(NoResult::Rejected(dead_end.expect("both runs recognize the same language")))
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

    pub(crate) fn next_tree(&mut self) -> Result<Option<(Arena, BigFloat)>, Limit> {
        let Scored { graph, best, best_tree, offsets } = self.scored;
        let Some(rank) = &mut self.next_rank else {
            self.next_rank = Some(0);
            return Ok(Some((best_tree.clone(), best[0].score)));
        };
        while graph.is_ambiguous()
            && let Some(tree) = self.ranking.tree(*rank, offsets)?
        {
            *rank += 1;
            // The ranking breaks ties in its own way, so the best tree comes up somewhere in it.
            if self.has_passed_best || tree.0 != *best_tree {
                return Ok(Some(tree));
            }
            self.has_passed_best = true;
        }
        Ok(None)
    }
}
