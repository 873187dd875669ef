//! Lists a forest's derivations lazily, best first, by the recursive enumeration algorithm of
//! Jiménez and Marzal (2000).
//!
//! A derivation's *rank* is its place in its node's list, where 0 is the best. A derivation is
//! stored as an edge and a rank for each child. A node's next derivation is the best of its
//! *candidates*. Those are at first the edges other than the best one, with each child at rank 0.
//! Each derivation that is listed adds its *successors*: the same edge with one child moved on to
//! its next rank.
//!
//! ```text
//! S -> A B, where A has derivations that cost 1 and 2, and B has ones that cost 10 and 20
//!
//! rank of S   ranks of A, B   cost   new candidates
//! 0           0, 0            11     (1, 0) at 12 and (0, 1) at 21
//! 1           1, 0            12     (1, 1) at 22
//! 2           0, 1            21     none
//! 3           1, 1            22     none
//! ```
//!
//! Finding a derivation's successors recurses only into its subtrees, so it terminates on cyclic
//! forests too. Candidates with equal scores are listed in order of discovery, so each is reached
//! even if a cycle gives infinitely many of that score.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::graph::{Edge, Graph, ROOT, Vertex};
use super::score::{Best, Scoring, score_of};
use super::splits::is_state;
use super::walk::{Chooser, Part, walk};
use crate::parse::derive::offsets::Offsets;
use crate::parse::tree::arena::Arena;
use crate::parse::tree::build::{Depth, TreeBuilder};
use crate::support::budget::Budget;
use crate::support::float::BigFloat;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::{RuleId, Tables};

/// One derivation of a node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct RankedDerivation {
    score: BigFloat,
    /// An index into `Graph::edges`.
    edge: u32,
    /// The ranks of the derivations of the edge's left and right children. A missing child has 0.
    ranks: [u32; 2],
}

/// A derivation that may be listed next. The fields are compared in order, and the greatest wins.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// The score, as a key by which greater is better.
    merit: BigFloat,
    /// Its number in the order of discovery, reversed so that the earlier candidate wins a tie.
    discovery: Reverse<u64>,
    derivation: RankedDerivation,
}

/// The derivations of one node other than its best: those listed, and the candidates for the next.
#[derive(Clone, Default)]
struct Queue {
    /// The derivations of rank 1, 2 and so on.
    listed: Vec<RankedDerivation>,
    candidates: BinaryHeap<Candidate>,
    /// Whether the node is known to have no more derivations than are listed.
    is_exhausted: bool,
}

/// The derivations that have been listed so far, for all the nodes of a forest.
#[derive(Clone)]
pub(crate) struct Ranking<'f> {
    tables: &'f Tables<'f>,
    graph: &'f Graph,
    /// The derivation of rank 0 for each node.
    best: &'f [Best],
    /// The index in `queues` for each vertex that has been asked for more than its best.
    queue_numbers: Map<1, u32>,
    queues: Vec<Queue>,
    /// How many candidates have been found in all.
    candidate_count: u64,
    budget: Budget,
}

impl<'f> Ranking<'f> {
    pub(crate) fn new(
        tables: &'f Tables<'f>,
        graph: &'f Graph,
        best: &'f [Best],
        budget: Budget,
    ) -> Self {
        Self {
            tables,
            graph,
            best,
            queue_numbers: Map::default(),
            queues: Vec::new(),
            candidate_count: 0,
            budget,
        }
    }

    /// Returns the tree of this rank and its score, or `None` if the forest has too few trees.
    /// Ranks must be asked for in order.
    pub(crate) fn tree(
        &mut self,
        rank: u32,
        offsets: &Offsets,
    ) -> Result<Option<(Arena, BigFloat)>, Limit> {
        if self.is_undecided(ROOT, rank) {
            self.list_next(ROOT)?;
        }
        let Some(derivation) = self.get(ROOT, rank) else { return Ok(None) };
        Ok(Some((self.build(rank, offsets)?, derivation.score)))
    }

    fn queue(&self, vertex: Vertex) -> Option<&Queue> {
        self.queue_numbers.get([vertex]).map(|number| &self.queues[to_usize(number)])
    }

    /// Returns the node's derivation of this rank, if that has been listed.
    fn get(&self, vertex: Vertex, rank: u32) -> Option<RankedDerivation> {
        let Best { score, edge, .. } = self.best[to_usize(vertex)];
        match rank.checked_sub(1) {
            None => Some(RankedDerivation { score, edge, ranks: [0, 0] }),
            Some(index) => self.queue(vertex)?.listed.get(to_usize(index)).copied(),
        }
    }

    /// Whether it is not yet known if the node has a derivation of this rank.
    fn is_undecided(&self, vertex: Vertex, rank: u32) -> bool {
        // A node without *rivals* has only one derivation, so there is nothing to find out.
        self.best[to_usize(vertex)].has_rivals
            && self.get(vertex, rank).is_none()
            && !self.queue(vertex).is_some_and(|queue| queue.is_exhausted)
    }

    /// Returns the children that a successor of `last` may move on to their next rank, each as its
    /// side (0 for left, 1 for right) and its vertex. The left child moves only while the right is
    /// at rank 0, so that no combination of ranks is reached twice.
    fn movable_children(
        &self,
        last: RankedDerivation,
    ) -> impl Iterator<Item = (usize, Vertex)> + use<> {
        let edge = self.graph.edges[to_usize(last.edge)];
        let first_side = if last.ranks[1] == 0 { 0 } else { 1 };
        (first_side..2).filter_map(move |side| Some((side, edge.child(side)?)))
    }

    /// Lists the node's next derivation, or finds that there is none. That may first need the next
    /// derivation of a child, and so on down; `path` takes the place of the call stack.
    fn list_next(&mut self, vertex: Vertex) -> Result<(), Limit> {
        let mut path = Vec::new();
        self.budget.push(&mut path, vertex)?;
        while let Some(&vertex) = path.last() {
            // The highest rank listed so far. `listed` begins at rank 1, so that is its length.
            let rank = self.queue(vertex).map_or(0, |queue| to_u32(queue.listed.len()));
            let last = self.get(vertex, rank).expect("this rank was listed");
            let mut movable = self.movable_children(last);
            match movable.find(|&(side, child)| self.is_undecided(child, last.ranks[side] + 1)) {
                Some((_, child)) => self.budget.push(&mut path, child)?,
                None => {
                    self.advance(vertex, last)?;
                    path.pop();
                }
            }
        }
        self.budget.release(path);
        Ok(())
    }

    /// Lists the derivation that follows `last`, the node's most recently listed one, or finds that
    /// there is none. It must already be known whether each movable child has a next rank.
    fn advance(&mut self, vertex: Vertex, last: RankedDerivation) -> Result<(), Limit> {
        let graph = self.graph;
        let scoring = Scoring::new(self.tables);
        let unused_number = to_u32(self.queues.len());
        let number =
            to_usize(*self.queue_numbers.entry([vertex], unused_number, &mut self.budget)?);
        if number == self.queues.len() {
            self.budget.push(&mut self.queues, Queue::default())?;
            // This is the node's first advance, so each of its other edges becomes a candidate.
            for edge in graph.edge_numbers(vertex) {
                if edge == to_usize(last.edge) {
                    continue;
                }
                let score = score_of(&graph.edges[edge], scoring, self.best);
                self.propose(
                    number,
                    RankedDerivation { score, edge: to_u32(edge), ranks: [0, 0] },
                )?;
            }
        }
        let edge = graph.edges[to_usize(last.edge)];
        for (moved, child) in self.movable_children(last) {
            let mut ranks = last.ranks;
            ranks[moved] += 1;
            if self.get(child, ranks[moved]).is_some() {
                let score = self.score_with_ranks(&edge, ranks, scoring);
                self.propose(number, RankedDerivation { score, ranks, ..last })?;
            }
        }
        let queue = &mut self.queues[number];
        match queue.candidates.pop() {
            Some(next) => queue.listed.push(next.derivation),
            None => queue.is_exhausted = true,
        }
        Ok(())
    }

    /// Returns the score of `edge` with the children's derivations of these ranks.
    fn score_with_ranks(&self, edge: &Edge, ranks: [u32; 2], scoring: Scoring<'_>) -> BigFloat {
        let mut score = scoring.weight(edge.rule);
        for side in [0, 1] {
            if let Some(child) = edge.child(side)
                && let Some(derivation) = self.get(child, ranks[side])
            {
                score = scoring.join(score, derivation.score);
            }
        }
        score
    }

    /// Adds a candidate to the queue with this index.
    fn propose(&mut self, queue: usize, derivation: RankedDerivation) -> Result<(), Limit> {
        // Twice its size is charged, to cover the unused capacity of `candidates` and, once it
        // moves there, of `listed`.
        self.budget.charge(2 * size_of::<Candidate>())?;
        self.candidate_count += 1;
        let merit = Scoring::new(self.tables).merit(derivation.score);
        let discovery = Reverse(self.candidate_count);
        self.queues[queue].candidates.push(Candidate { merit, discovery, derivation });
        Ok(())
    }

    /// Builds the tree for the root's derivation of this rank, which must have been listed.
    fn build(&self, rank: u32, offsets: &Offsets) -> Result<Arena, Limit> {
        // The tree is the caller's to keep or drop, so it is charged to a copy of the budget.
        let budget = &mut self.budget.remainder();
        let mut builder = TreeBuilder::new(self.tables, Depth::Nodes);
        walk(self.tables, offsets, self.graph.span(ROOT), rank, &mut &*self, &mut builder, budget)?;
        Ok(builder.finish(budget))
    }
}

/// Chooses for each [`Part`], a span that the walk visits, the derivation that its `rank` names. A
/// part's `context` is its vertex.
impl Chooser for &Ranking<'_> {
    fn choose(
        &mut self,
        mut part: Part,
        children: &mut Vec<Part>,
        budget: &mut Budget,
    ) -> Result<RuleId, Limit> {
        let owner = part.span.symbol;
        // The loop's first turn finds the rule of `part` itself, which is the one to return.
        let mut first_rule = None;
        // Each turn pushes a right child, and goes on into the left child if that is a prefix or
        // the earlier rounds of this repetition (see `is_state`).
        loop {
            let derivation = self.get(part.context, part.rank).expect("its parts were listed");
            let edge = self.graph.edges[to_usize(derivation.edge)];
            let rule = *first_rule.get_or_insert(edge.rule);
            let child = |side: usize| {
                let vertex = edge.child(side)?;
                let rank = derivation.ranks[side];
                Some(Part { span: self.graph.span(vertex), rank, context: vertex })
            };
            if let Some(right) = child(1) {
                budget.push(children, right)?;
            }
            let Some(left) = child(0) else { return Ok(rule) };
            if !is_state(self.tables, owner, left.span.symbol) {
                budget.push(children, left)?;
                return Ok(rule);
            }
            part = left;
        }
    }
}
