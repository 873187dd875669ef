//! Lists a forest's derivations lazily, best first, after Jiménez and Marzal (2000).
//!
//! A node's next derivation is one that it has passed over so far, or its last one with a child
//! moved on to that child's next. This needs only proper parts of the last derivation, so it ends
//! on cyclic forests too. Equal scores go in order of discovery, so none waits for ever.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::build::{Depth, TreeBuilder};
use super::graph::{Graph, Vertex};
use super::score::{Best, Scoring, score_of};
use super::splits::is_state;
use super::walk::{Choices, Part, walk};
use crate::parse::derive::offsets::Offsets;
use crate::parse::tree::arena::Arena;
use crate::support::budget::Budget;
use crate::support::float::BigFloat;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::{RuleId, Tables};

/// An edge, and which derivation of each child.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Derivation {
    score: BigFloat,
    edge: u32,
    ranks: [u32; 2],
}

/// The derivations of a node after its best.
#[derive(Clone, Default)]
struct Queue {
    listed: Vec<Derivation>,
    /// With its merit and its time of discovery.
    candidates: BinaryHeap<(BigFloat, Reverse<u64>, Derivation)>,
    is_exhausted: bool,
}

#[derive(Clone)]
pub(crate) struct Ranking<'f> {
    tables: &'f Tables<'f>,
    graph: &'f Graph,
    best: &'f [Best],
    queue_numbers: Map<1, u32>,
    queues: Vec<Queue>,
    clock: u64,
    budget: Budget,
}

impl<'f> Ranking<'f> {
    pub(crate) fn new(
        tables: &'f Tables<'f>,
        graph: &'f Graph,
        best: &'f [Best],
        budget: Budget,
    ) -> Self {
        let (queue_numbers, queues) = (Map::default(), Vec::new());
        Self { tables, graph, best, queue_numbers, queues, clock: 0, budget }
    }

    /// The root's derivation of this rank and its score. Ranks must be asked for in order.
    pub(crate) fn tree(
        &mut self,
        rank: u32,
        offsets: &Offsets,
    ) -> Result<Option<(Arena, BigFloat)>, Limit> {
        if self.is_undecided(0, rank) {
            self.list_next(0)?;
        }
        let Some(derivation) = self.get(0, rank) else { return Ok(None) };
        Ok(Some((self.build(rank, offsets)?, derivation.score)))
    }

    fn queue(&self, vertex: Vertex) -> Option<&Queue> {
        self.queue_numbers.get([vertex]).map(|number| &self.queues[to_usize(number)])
    }

    fn get(&self, vertex: Vertex, rank: u32) -> Option<Derivation> {
        let Best { score, edge, .. } = self.best[to_usize(vertex)];
        match rank.checked_sub(1) {
            None => Some(Derivation { score, edge, ranks: [0, 0] }),
            Some(index) => self.queue(vertex)?.listed.get(to_usize(index)).copied(),
        }
    }

    /// Whether it is not yet known if the node has a derivation of this rank.
    fn is_undecided(&self, vertex: Vertex, rank: u32) -> bool {
        self.best[to_usize(vertex)].has_rivals
            && self.get(vertex, rank).is_none()
            && !self.queue(vertex).is_some_and(|queue| queue.is_exhausted)
    }

    /// The children that may move on, each with its side. The left moves only while the right is at
    /// its best, so that no pair of ranks is reached twice.
    fn movable(&self, last: Derivation) -> impl Iterator<Item = (usize, Vertex)> + use<> {
        let edge = self.graph.edges[to_usize(last.edge)];
        let sides = [0, 1].into_iter().filter(move |&side| side == 1 || last.ranks[1] == 0);
        sides.filter_map(move |side| Some((side, edge.child(side)?)))
    }

    fn list_next(&mut self, vertex: Vertex) -> Result<(), Limit> {
        let mut path = Vec::new();
        self.budget.push(&mut path, vertex)?;
        while let Some(&vertex) = path.last() {
            let rank = self.queue(vertex).map_or(0, |queue| to_u32(queue.listed.len()));
            let last = self.get(vertex, rank).expect("this rank was listed");
            let mut movable = self.movable(last);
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

    /// Lists one more derivation of a node, once its children's next ones are decided.
    fn advance(&mut self, vertex: Vertex, last: Derivation) -> Result<(), Limit> {
        let (graph, scoring) = (self.graph, Scoring::new(self.tables));
        let fresh = to_u32(self.queues.len());
        let number = to_usize(*self.queue_numbers.entry([vertex], fresh, &mut self.budget)?);
        if number == self.queues.len() {
            self.budget.push(&mut self.queues, Queue::default())?;
            for edge in graph.edge_numbers(vertex).filter(|&edge| edge != to_usize(last.edge)) {
                let score = score_of(&graph.edges[edge], scoring, self.best);
                self.propose(number, Derivation { score, edge: to_u32(edge), ranks: [0, 0] })?;
            }
        }
        let edge = graph.edges[to_usize(last.edge)];
        for (moved, child) in self.movable(last) {
            let mut ranks = last.ranks;
            ranks[moved] += 1;
            if self.get(child, ranks[moved]).is_some() {
                let part = |side: usize| Some(self.get(edge.child(side)?, ranks[side])?.score);
                let score = scoring.combine(edge.rule, [0, 1].into_iter().filter_map(part));
                self.propose(number, Derivation { score, ranks, ..last })?;
            }
        }
        let queue = &mut self.queues[number];
        match queue.candidates.pop() {
            Some((_, _, next)) => queue.listed.push(next),
            None => queue.is_exhausted = true,
        }
        Ok(())
    }

    fn propose(&mut self, queue: usize, derivation: Derivation) -> Result<(), Limit> {
        // Twice its size, for the spare capacity of the heap and then of the list.
        self.budget.charge(2 * size_of::<(BigFloat, u64, Derivation)>())?;
        self.clock += 1;
        let merit = Scoring::new(self.tables).merit(derivation.score);
        self.queues[queue].candidates.push((merit, Reverse(self.clock), derivation));
        Ok(())
    }

    fn build(&self, rank: u32, offsets: &Offsets) -> Result<Arena, Limit> {
        // The tree is the caller's to keep or drop, so it is charged to a copy.
        let budget = &mut self.budget.remainder();
        let mut builder = TreeBuilder::new(self.tables, Depth::Nodes);
        walk(self.tables, offsets, self.graph.span(0), rank, &mut &*self, &mut builder, budget)?;
        Ok(builder.finish(budget))
    }
}

/// A part's context is its vertex.
impl Choices for &Ranking<'_> {
    fn choose(
        &mut self,
        mut part: Part,
        children: &mut Vec<Part>,
        budget: &mut Budget,
    ) -> Result<RuleId, Limit> {
        let (tables, owner, mut first_rule) = (self.tables, part.span.symbol, None);
        loop {
            let derivation = self.get(part.context, part.rank).expect("its parts were listed");
            let edge = self.graph.edges[to_usize(derivation.edge)];
            let rule = *first_rule.get_or_insert(edge.rule);
            let [left, right] = [0, 1].map(|side| {
                let (context, rank) = (edge.child(side)?, derivation.ranks[side]);
                Some(Part { span: self.graph.span(context), rank, context })
            });
            let state = left.filter(|left| is_state(tables, owner, left.span.symbol));
            for child in [right, left.filter(|_| state.is_none())].into_iter().flatten() {
                budget.push(children, child)?;
            }
            let Some(earlier) = state else { return Ok(rule) };
            part = earlier;
        }
    }
}
