//! Finds the best derivation of each node of a forest, by the weights of the grammar's rules.
//!
//! A derivation's *score* is the sum of its rules' costs, or the product of their probabilities.
//! This is the Viterbi algorithm: children are scored first, and each node keeps its best edge. The
//! nodes of a cycle depend on each other, so their edges are tried again (*relaxed*) until no score
//! changes, as in the Bellman-Ford algorithm. That ends, because going round a cycle never improves
//! a score: the macro refuses negative costs, and probabilities above 1.
//!
//! ```text
//! S -> A @ 1 | 'a' @ 5;  A -> S @ 1 | 'a' @ 2   with costs, on "a"
//!
//! A 0..1     min(1 + S, 2) = 2, by A -> 'a'
//! S 0..1     min(1 + A, 5) = 3, by S -> A
//! ```

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::allowance::Allowance;
use super::graph::{Edge, Graph, ROOT, Vertex};
use super::splits::{Derivations, Splits};
use crate::parse::derive::spans::Span;
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::float::BigFloat;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::{RuleId, Tables, Weighting};

/// Says how weights combine into scores. A grammar without weights is scored as if every cost were
/// 0.
#[derive(Clone, Copy)]
pub(crate) struct Scoring<'t> {
    /// The weight of each rule of a named symbol, by the rule's number. The rules of helpers have
    /// no item here, and do not change a score. The list is empty in a grammar without weights.
    weights: &'t [f64],
    /// True for probabilities, which multiply, and false for costs, which add up.
    is_product: bool,
}

impl<'t> Scoring<'t> {
    pub(crate) fn new(tables: &Tables<'t>) -> Self {
        Self { weights: tables.weights, is_product: tables.weighting == Weighting::Probability }
    }

    /// Returns the weight of `rule`, or [`Self::neutral`] if it has none.
    #[inline]
    pub(crate) fn weight(self, rule: RuleId) -> BigFloat {
        match self.weights.get(rule.index()) {
            Some(&weight) => BigFloat::new(weight),
            None => self.neutral(),
        }
    }

    /// Returns the score that changes nothing when it is joined to another.
    #[inline]
    pub(crate) fn neutral(self) -> BigFloat {
        if self.is_product { BigFloat::ONE } else { BigFloat::ZERO }
    }

    /// Returns the score of two parts of a derivation together.
    #[inline]
    pub(crate) fn join(self, first: BigFloat, second: BigFloat) -> BigFloat {
        if self.is_product { first * second } else { first + second }
    }

    /// Returns the score of a derivation that begins with `rule` and has children of these scores.
    #[inline]
    pub(crate) fn combine(
        self,
        rule: RuleId,
        children: impl Iterator<Item = BigFloat>,
    ) -> BigFloat {
        children.fold(self.weight(rule), |score, child| self.join(score, child))
    }

    /// Returns a key for comparing scores, by which greater is better: a probability as it is, and
    /// a cost negated.
    #[inline]
    pub(crate) fn merit(self, score: BigFloat) -> BigFloat {
        if self.is_product { score } else { BigFloat::ZERO - score }
    }
}

/// A node's best score, and an edge that has it. Following these edges never leads round a cycle.
#[derive(Clone, Copy)]
pub(crate) struct Best {
    pub(crate) score: BigFloat,
    /// An index into `Graph::edges`.
    pub(crate) edge: u32,
    /// Whether the node has more than one derivation, of whatever score.
    pub(crate) has_rivals: bool,
}

impl Best {
    /// Stands for a node that has not been scored yet. It is recognized by its `edge`, and its
    /// `score` means nothing.
    const UNKNOWN: Self = Self { score: BigFloat::ZERO, edge: u32::MAX, has_rivals: true };

    fn is_known(&self) -> bool {
        self.edge != Self::UNKNOWN.edge
    }
}

/// Returns the best derivation of each node, by vertex.
pub(crate) fn best_derivations(
    graph: &Graph,
    scoring: Scoring<'_>,
    budget: &mut Budget,
) -> Result<Vec<Best>, Limit> {
    let mut best = budget.filled(graph.len(), Best::UNKNOWN)?;
    // Each repeated pass over a cycle costs steps of the budget. Under the default limits, the
    // allowance gives some back after each cycle, a fixed number of times for each position of the
    // input. So a long input with small cycles does not run out of steps.
    let mut allowance = Allowance::new(graph.span(ROOT).end, budget)?;
    // A component is one node, or all the nodes of a cycle. Children come before their parents.
    for component in graph.order.iter() {
        loop {
            let mut changed = false;
            // The nodes are in depth-first order, so in reverse most children come first.
            for &vertex in component.nodes.iter().rev() {
                changed |= relax(vertex, graph, scoring, &mut best);
            }
            if !(changed && component.is_cyclic) {
                break;
            }
            let mut edge_count = 0;
            for &vertex in component.nodes {
                edge_count += graph.edges_of(vertex).len();
            }
            budget.spend(cost::SEARCH * edge_count)?;
        }
        if component.is_cyclic {
            allowance.grant_for_cycle(
                graph.span(component.nodes[0]),
                component.nodes.len(),
                budget,
            );
        }
        // A node with one edge has rivals only if a child has. A node with several edges, or in a
        // cycle, always has them, and keeps the `true` of `Best::UNKNOWN`.
        if let [only] = *component.nodes
            && let [edge] = graph.edges_of(only)
        {
            best[to_usize(only)].has_rivals =
                edge.children().any(|child| best[to_usize(child)].has_rivals);
        }
    }
    // This frees the memory of the allowance's counters.
    allowance.release(budget);
    Ok(best)
}

/// Scores those of a node's edges whose children have scores, and keeps the best. Returns whether
/// the node's score was set or improved.
fn relax(vertex: Vertex, graph: &Graph, scoring: Scoring<'_>, best: &mut [Best]) -> bool {
    let mut changed = false;
    for number in graph.edge_numbers(vertex) {
        let edge = &graph.edges[number];
        if edge.children().all(|child| best[to_usize(child)].is_known()) {
            let score = score_of(edge, scoring, best);
            let own = &mut best[to_usize(vertex)];
            let order = scoring.merit(score).cmp(&scoring.merit(own.score));
            if !own.is_known() || order == Ordering::Greater {
                own.score = score;
                own.edge = to_u32(number);
                changed = true;
            }
        }
    }
    changed
}

/// Returns the score of the derivation that takes `edge`, and the best derivation of each child.
#[inline]
pub(crate) fn score_of(edge: &Edge, scoring: Scoring<'_>, best: &[Best]) -> BigFloat {
    scoring.combine(edge.rule, edge.children().map(|child| best[to_usize(child)].score))
}

/// The set of a forest's derivations that have the best score, among which the tie-break then
/// picks.
pub(crate) struct BestDerivations<'a> {
    pub(crate) graph: &'a Graph,
    /// The vertex of each span, by [`Span::key`], which is its symbol, start and end.
    pub(crate) vertices: &'a Map<3, Vertex>,
    pub(crate) best: &'a [Best],
    pub(crate) scoring: Scoring<'a>,
}

impl Derivations for BestDerivations<'_> {
    fn candidates(
        &mut self,
        rule: RuleId,
        span: Span,
        out: &mut Splits,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        out.blocks.clear();
        // This pays for two searches: one for the span's vertex, and one for the rule's first edge.
        budget.spend(2 * cost::SEARCH)?;
        // A span that is not in the forest is in no derivation, and so has no splits.
        let Some(vertex) = self.vertices.get(span.key()) else { return Ok(()) };
        let edges = self.graph.edges_of(vertex);
        // A node's edges are sorted by rule.
        let edges = &edges[edges.partition_point(|edge| edge.rule < rule)..];
        for edge in edges.iter().take_while(|edge| edge.rule == rule) {
            budget.spend(cost::SEARCH)?;
            if score_of(edge, self.scoring, self.best) == self.best[to_usize(vertex)].score {
                out.push(edge.split, budget)?;
            }
        }
        Ok(())
    }
}
