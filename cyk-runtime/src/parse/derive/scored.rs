//! A finished forest with its scores, and the listing of its trees from best to worst.

use alloc::vec::Vec;

use super::graph::{Graph, ROOT};
use super::offsets::Offsets;
use super::ranked::Ranking;
use super::score::Best;
use crate::parse::tree::arena::Arena;
use crate::recognize::setup::Setup;
use crate::support::float::BigFloat;
use crate::support::int::to_usize;
use crate::support::limits::Limit;

/// A forest, with the best score of each node and the best tree.
#[derive(Clone)]
pub(crate) struct Scored {
    pub(crate) graph: Graph,
    /// The best derivation of each node of `graph`.
    pub(crate) best: Vec<Best>,
    /// The tree that the tie-break picks among those with the best score.
    pub(crate) best_tree: Arena,
    /// Where each input symbol lies in the input, for building the other trees.
    pub(crate) offsets: Offsets,
}

/// Hands out a forest's trees: first `best_tree`, then the others in the order of the *ranking*,
/// which sorts all the trees from the best score to the worst. A tree's *rank* is its index in that
/// order.
#[derive(Clone)]
pub(crate) struct Listing<'f> {
    scored: &'f Scored,
    ranking: Ranking<'f>,
    /// The rank to ask the ranking for next. It is `None` until the best tree has been handed out.
    next_rank: Option<u32>,
    /// Whether the ranking has come to the best tree, which must not be handed out twice.
    has_passed_best: bool,
}

impl<'f> Listing<'f> {
    pub(crate) fn new(setup: &Setup<'f>, scored: &'f Scored) -> Self {
        let ranking = Ranking::new(setup.tables, &scored.graph, &scored.best, setup.budget());
        Self { scored, ranking, next_rank: None, has_passed_best: false }
    }

    /// Returns the next tree and its score, or `None` if there are no more.
    pub(crate) fn next_tree(&mut self) -> Result<Option<(Arena, BigFloat)>, Limit> {
        let Scored { graph, best, best_tree, offsets } = self.scored;
        let Some(rank) = &mut self.next_rank else {
            self.next_rank = Some(0);
            return Ok(Some((best_tree.clone(), best[to_usize(ROOT)].score)));
        };
        // A forest that is not ambiguous has no tree but `best_tree`.
        while graph.is_ambiguous()
            && let Some((tree, score)) = self.ranking.tree(*rank, offsets)?
        {
            *rank += 1;
            // The ranking orders trees of equal score as it happens to find them, and not by the
            // tie-break, so `best_tree` need not come first in it.
            if self.has_passed_best || tree != *best_tree {
                return Ok(Some((tree, score)));
            }
            self.has_passed_best = true;
        }
        Ok(None)
    }
}
