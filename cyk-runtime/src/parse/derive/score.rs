//! Weights: how they combine, and the best derivation of each node of a forest.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::allowance::Allowance;
use super::graph::{Edge, Graph, Vertex};
use super::splits::{Derivations, Splits};
use crate::parse::derive::spans::Span;
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::float::BigFloat;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::{RuleId, Tables, Weighting};

/// A grammar without weights is scored as if every cost were 0.
#[derive(Clone, Copy)]
pub(crate) struct Scoring<'t> {
    weights: &'t [f64],
    is_product: bool,
}

impl<'t> Scoring<'t> {
    pub(crate) fn new(tables: &Tables<'t>) -> Self {
        Self { weights: tables.weights, is_product: tables.weighting == Weighting::Probability }
    }

    #[inline]
    pub(crate) fn weight(self, rule: RuleId) -> BigFloat {
        match self.weights.get(rule.index()) {
            Some(&weight) => BigFloat::new(weight),
            None if self.is_product => BigFloat::ONE,
            None => BigFloat::ZERO,
        }
    }

    /// The score of a derivation that begins with `rule` and has children of these scores.
    #[inline]
    pub(crate) fn combine(
        self,
        rule: RuleId,
        children: impl Iterator<Item = BigFloat>,
    ) -> BigFloat {
        children
            .fold(self.weight(rule), |all, one| if self.is_product { all * one } else { all + one })
    }

    /// Maps scores so that greater is better.
    #[inline]
    pub(crate) fn merit(self, score: BigFloat) -> BigFloat {
        if self.is_product { score } else { BigFloat::ZERO - score }
    }
}

/// A node's best score, and an edge that has it. Following these edges never leads round a cycle.
#[derive(Clone, Copy)]
pub(crate) struct Best {
    pub(crate) score: BigFloat,
    pub(crate) edge: u32,
    /// Whether the node has any other derivation.
    pub(crate) has_rivals: bool,
}

impl Best {
    const UNKNOWN: Self = Self { score: BigFloat::ZERO, edge: u32::MAX, has_rivals: true };

    fn is_known(&self) -> bool {
        self.edge != Self::UNKNOWN.edge
    }
}

/// By node. Going round a cycle never improves a score, so relaxing each cycle's edges until
/// nothing changes comes to an end.
pub(crate) fn best_derivations(
    graph: &Graph,
    scoring: Scoring<'_>,
    budget: &mut Budget,
) -> Result<Vec<Best>, Limit> {
    let mut best = budget.filled(graph.len(), Best::UNKNOWN)?;
    let mut allowance = Allowance::new(graph.span(0).end, budget)?;
    for component in graph.order.iter() {
        loop {
            let mut changed = false;
            for &vertex in component.nodes.iter().rev() {
                changed |= relax(vertex, graph, scoring, &mut best);
            }
            if !(changed && component.is_cyclic) {
                break;
            }
            budget.spend(
                component.nodes.iter().map(|&v| cost::SEARCH * graph.edges_of(v).len()).sum(),
            )?;
        }
        if component.is_cyclic {
            allowance.grant_for_cycle(
                graph.span(component.nodes[0]),
                component.nodes.len(),
                budget,
            );
        }
        if let [only] = *component.nodes
            && let [edge] = graph.edges_of(only)
        {
            best[to_usize(only)].has_rivals =
                edge.children().any(|child| best[to_usize(child)].has_rivals);
        }
    }
    allowance.release(budget);
    Ok(best)
}

fn relax(vertex: Vertex, graph: &Graph, scoring: Scoring<'_>, best: &mut [Best]) -> bool {
    let mut changed = false;
    for number in graph.edge_numbers(vertex) {
        let edge = &graph.edges[number];
        if edge.children().all(|child| best[to_usize(child)].is_known()) {
            let score = score_of(edge, scoring, best);
            let own = &mut best[to_usize(vertex)];
            let order = scoring.merit(score).cmp(&scoring.merit(own.score));
            if !own.is_known() || order == Ordering::Greater {
                (own.score, own.edge) = (score, to_u32(number));
                changed = true;
            }
        }
    }
    changed
}

#[inline]
pub(crate) fn score_of(edge: &Edge, scoring: Scoring<'_>, best: &[Best]) -> BigFloat {
    scoring.combine(edge.rule, edge.children().map(|child| best[to_usize(child)].score))
}

/// Only the derivations of the best score, so that the first tree among them can be built.
pub(crate) struct BestDerivations<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) numbers: &'a Map<3, Vertex>,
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
        out.0.clear();
        budget.spend(2 * cost::SEARCH)?;
        let Some(vertex) = self.numbers.get(span.key()) else { return Ok(()) };
        let edges = self.graph.edges_of(vertex);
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
