//! The entry points of `derive`, which run its stages in order from an input to its tree or forest.
//!
//! ```text
//! a tree, without weights    table -> walk
//! a tree, with weights       table -> forest -> best scores -> walk of the best derivations
//! a forest, weights or not   as a tree with weights, and then the total probability and the count
//! ```
//!
//! The *best tree* is the one that the tie-break of [`super::divide`] picks among those with the
//! best score. Without weights, all trees have the same score. The *table* is CYK's, and a *walk*
//! visits one derivation from the top down and reports it to a *listener*, such as a tree builder.

use alloc::vec::Vec;
use core::ops::Range;

use super::count::{Count, count};
use super::divide::Divider;
use super::graph::{Graph, ROOT, Vertex};
use super::inside::total_probability;
use super::score::{Best, BestDerivations, Scoring, best_derivations};
use super::scored::Scored;
use super::splits::Derivations;
use super::table::AllDerivations;
use super::walk::walk;
use crate::parse::derive::offsets::Offsets;
use crate::parse::derive::spans::{Span, SpanTable};
use crate::parse::listener::Listener;
use crate::parse::tree::arena::Arena;
use crate::parse::tree::build::{Depth, TreeBuilder};
use crate::recognize::input::source::Source;
use crate::recognize::setup::Setup;
use crate::recognize::{Needs, NoResult};
use crate::support::budget::Budget;
use crate::support::float::BigFloat;
use crate::support::int::to_usize;
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::{Tables, Weighting};

/// Figures about all the trees of a forest together.
#[derive(Clone, Copy)]
pub(crate) struct Totals {
    pub(crate) count: Count,
    /// The sum of the trees' probabilities, if the grammar's weights are probabilities.
    pub(crate) probability: Option<BigFloat>,
}

/// What a walk of the best derivation finds out, besides what it tells its listener.
pub(crate) struct Walked {
    /// The derivation's score, which is zero without weights.
    pub(crate) score: BigFloat,
    /// The offsets of a run of rounds in a repetition that can, as a whole, be deleted or repeated
    /// with the word still in the language. It is the first such run that the walk came across, if
    /// any. `generate/pump.rs` uses it to make longer and shorter words.
    pub(crate) optional_rounds: Option<Range<u32>>,
}

/// Builds the best tree. `depth` says whether the walk also enters helpers that add no node to it.
pub(crate) fn best_tree(
    setup: &Setup<'_>,
    source: &dyn Source,
    depth: Depth,
) -> Result<(Arena, Walked), NoResult> {
    let mut builder = TreeBuilder::new(setup.tables, depth);
    let walked = walk_best_derivation(setup, source, &mut builder)?;
    // `finish` only gives memory back, and the walk's budget is gone, so any budget will do.
    Ok((builder.finish(&mut setup.budget()), walked))
}

/// Fills the table, and walks the derivation of the best tree for `listener`. The listener is told
/// nothing if the input is rejected.
pub(crate) fn walk_best_derivation(
    setup: &Setup<'_>,
    source: &dyn Source,
    listener: &mut dyn Listener,
) -> Result<Walked, NoResult> {
    let tables = setup.tables;
    let (spans, mut budget) = accepted_spans(setup, source)?;
    let budget = &mut budget;
    let root = spans.whole(setup.start);
    if tables.weighting != Weighting::Unweighted {
        return Ok(IndexedForest::new(spans, root, budget)?.walk_best(tables, listener, budget)?);
    }
    let all = &mut AllDerivations::new(&spans);
    let optional_rounds = walk_by_tie_break(tables, &spans.offsets, root, all, listener, budget)?;
    Ok(Walked { score: BigFloat::ZERO, optional_rounds })
}

/// Tells `listener` of the first derivation of an input that is known to be accepted, in a grammar
/// without weights. It spends from `budget`, and returns what is left of that.
pub(crate) fn walk_first_derivation(
    setup: &Setup<'_>,
    source: &dyn Source,
    listener: &mut dyn Listener,
    budget: Budget,
) -> Result<Budget, Limit> {
    let (spans, mut budget) = SpanTable::for_trees(setup, source, budget)?.expect("it is accepted");
    let root = spans.whole(setup.start);
    let all = &mut AllDerivations::new(&spans);
    walk_by_tie_break(setup.tables, &spans.offsets, root, all, listener, &mut budget)?;
    Ok(budget)
}

/// Builds the forest, and computes its totals.
pub(crate) fn forest(setup: &Setup<'_>, source: &dyn Source) -> Result<(Scored, Totals), NoResult> {
    let (scored, mut budget) = scored(setup, source)?;
    let probability = if setup.tables.weighting == Weighting::Probability {
        Some(total_probability(&scored.graph, Scoring::new(setup.tables), &mut budget)?)
    } else {
        None
    };
    let totals = Totals { count: count(&scored.graph, &mut budget)?, probability };
    Ok((scored, totals))
}

/// Builds the forest and its best tree, and returns them with what is left of the budget.
pub(crate) fn scored(setup: &Setup<'_>, source: &dyn Source) -> Result<(Scored, Budget), NoResult> {
    let (spans, mut budget) = accepted_spans(setup, source)?;
    let root = spans.whole(setup.start);
    let forest = IndexedForest::new(spans, root, &mut budget)?;
    let mut builder = TreeBuilder::new(setup.tables, Depth::Nodes);
    forest.walk_best(setup.tables, &mut builder, &mut budget)?;
    let IndexedForest { graph, vertices, best, offsets } = forest;
    vertices.release(&mut budget);
    Ok((Scored { graph, best, best_tree: builder.finish(&mut budget), offsets }, budget))
}

/// A forest with the best score of each node, and the map from spans to vertices that a walk of the
/// best tree needs.
struct IndexedForest {
    graph: Graph,
    /// The vertex of each span, by [`Span::key`].
    vertices: Map<3, Vertex>,
    best: Vec<Best>,
    offsets: Offsets,
}

impl IndexedForest {
    /// Builds and scores the forest below `root`, and frees the table.
    fn new(spans: SpanTable<'_>, root: Span, budget: &mut Budget) -> Result<Self, Limit> {
        let tables = spans.tables();
        let mut all = AllDerivations::new(&spans);
        let (graph, vertices) = Graph::build(tables, &mut all, root, budget)?;
        all.release(budget);
        let offsets = spans.into_offsets(budget);
        let best = best_derivations(&graph, Scoring::new(tables), budget)?;
        Ok(Self { graph, vertices, best, offsets })
    }

    /// Tells `listener` of the best derivation.
    fn walk_best(
        &self,
        tables: &Tables<'_>,
        listener: &mut dyn Listener,
        budget: &mut Budget,
    ) -> Result<Walked, Limit> {
        let Self { graph, vertices, best, offsets } = self;
        let only_best =
            &mut BestDerivations { graph, vertices, best, scoring: Scoring::new(tables) };
        let optional_rounds =
            walk_by_tie_break(tables, offsets, graph.span(ROOT), only_best, listener, budget)?;
        Ok(Walked { score: best[to_usize(ROOT)].score, optional_rounds })
    }
}

/// Tells `listener` of the derivation that the tie-break picks among `derivations`. Returns the
/// value for [`Walked::optional_rounds`].
fn walk_by_tie_break(
    tables: &Tables<'_>,
    offsets: &Offsets,
    root: Span,
    derivations: &mut dyn Derivations,
    listener: &mut dyn Listener,
    budget: &mut Budget,
) -> Result<Option<Range<u32>>, Limit> {
    let mut divider = Divider::new(tables, derivations, root, budget)?;
    // A *rank* numbers the derivations of a span from the best, which is 0.
    let best_rank = 0;
    walk(tables, offsets, root, best_rank, &mut divider, listener, budget)?;
    let optional_rounds =
        divider.optional_rounds.map(|rounds| offsets.range(rounds.start, rounds.end));
    divider.release(budget);
    Ok(optional_rounds)
}

/// Fills CYK's table, and returns it with what is left of the budget. Fails if the input is
/// rejected.
fn accepted_spans<'t>(
    setup: &Setup<'t>,
    source: &dyn Source,
) -> Result<(SpanTable<'t>, Budget), NoResult> {
    if let Some(accepted) = SpanTable::for_trees(setup, source, setup.budget())? {
        return Ok(accepted);
    }
    // The table does not tell where the input went wrong. A second, cheaper run, which keeps no
    // table, finds that place.
    // `Needs::ALL` lets that run use any engine.
    let dead_end = setup.dead_end(source, Needs::ALL)?;
    Err(NoResult::Rejected(dead_end.expect("both runs recognize the same language")))
}
