//! The probability of a word: the sum over all its trees, of which there may be infinitely many.
//!
//! The nodes of a cycle depend on each other through a system of equations `x = f(x)`. Its least
//! solution is found by Newton's method from zero (Etessami and Yannakakis, 2009). Over a span
//! that is not empty the system is linear, and the first round solves it.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::allowance::Allowance;
use super::graph::{Graph, Vertex};
use super::score::Scoring;
use crate::support::budget::Budget;
use crate::support::float::BigFloat;
use crate::support::int::to_usize;
use crate::support::limits::Limit;

/// Newton's method gains at least one bit a round.
const MAX_ROUNDS: usize = 100;
/// A round that changes no value by more than this part of it is the last.
const TOLERANCE: f64 = 1e-15;
/// A diverging round after one that came this close is only rounding at a double root.
const DOUBLE_ROOT_TOLERANCE: f64 = 1e-6;

pub(crate) fn total_probability(
    graph: &Graph,
    scoring: Scoring<'_>,
    budget: &mut Budget,
) -> Result<BigFloat, Limit> {
    let mut inside = Inside { graph, scoring, values: budget.filled(graph.len(), BigFloat::ZERO)? };
    let mut allowance = Allowance::new(graph.span(0).end, budget)?;
    for component in graph.order.iter() {
        if component.is_cyclic {
            allowance.grant_for_cycle(
                graph.span(component.nodes[0]),
                component.nodes.len(),
                budget,
            );
            inside.solve_cycle(component.nodes, budget)?;
        } else {
            inside.values[to_usize(component.nodes[0])] = inside.sum(component.nodes[0]);
        }
    }
    let total = inside.values[0];
    budget.release(inside.values);
    allowance.release(budget);
    Ok(total)
}

struct Inside<'a> {
    graph: &'a Graph,
    scoring: Scoring<'a>,
    values: Vec<BigFloat>,
}

impl Inside<'_> {
    /// `f(x)` for one node.
    fn sum(&self, vertex: Vertex) -> BigFloat {
        self.graph.edges_of(vertex).iter().fold(BigFloat::ZERO, |sum, edge| {
            sum + self.scoring.combine(edge.rule, edge.children().map(|c| self.values[to_usize(c)]))
        })
    }

    fn solve_cycle(&mut self, nodes: &[Vertex], budget: &mut Budget) -> Result<(), Limit> {
        let places: BTreeMap<Vertex, usize> = nodes.iter().copied().zip(0..).collect();
        let width = nodes.len() + 1;
        let mut matrix = budget.filled(nodes.len().saturating_mul(width), BigFloat::ZERO)?;
        let mut was_close = false;
        for _ in 0..MAX_ROUNDS {
            budget.spend(matrix.len())?;
            for (row, &vertex) in matrix.chunks_mut(width).zip(nodes) {
                self.linearize(vertex, &places, row);
            }
            eliminate(&mut matrix, width, budget)?;
            let steps = || matrix.chunks(width).map(|row| row[width - 1]).zip(nodes);
            let is_within = |tolerance| {
                let bound =
                    |vertex: Vertex| self.values[to_usize(vertex)] * BigFloat::new(tolerance);
                steps().all(|(step, &vertex)| step <= bound(vertex))
            };
            let (is_done, is_close) = (is_within(TOLERANCE), is_within(DOUBLE_ROOT_TOLERANCE));
            if was_close && !is_close {
                break;
            }
            for (step, &vertex) in steps() {
                self.values[to_usize(vertex)] = self.values[to_usize(vertex)] + step;
            }
            if is_done || !self.graph.span(nodes[0]).is_empty() {
                break;
            }
            was_close = is_close;
        }
        budget.release(matrix);
        Ok(())
    }

    /// Fills one row of `step = f'(x) step + f(x) - x`: the derivatives, then the constant.
    fn linearize(&self, vertex: Vertex, places: &BTreeMap<Vertex, usize>, row: &mut [BigFloat]) {
        row.fill(BigFloat::ZERO);
        row[places.len()] = (self.sum(vertex) - self.values[to_usize(vertex)]).max(BigFloat::ZERO);
        for edge in self.graph.edges_of(vertex) {
            for side in [0, 1] {
                if let Some(&place) = edge.child(side).and_then(|child| places.get(&child)) {
                    let other = edge.child(1 - side).map(|child| self.values[to_usize(child)]);
                    row[place] = row[place] + self.scoring.combine(edge.rule, other.into_iter());
                }
            }
        }
    }
}

/// Solves `x = A x + b` for the rows `A | b`, leaving `x` in the last column. Nothing is negative,
/// so no pivoting is needed, and a loop of weight 1 or more is a sum that diverges.
fn eliminate(matrix: &mut [BigFloat], width: usize, budget: &mut Budget) -> Result<(), Limit> {
    for pivot in 0..width - 1 {
        let own = core::mem::take(&mut matrix[pivot * width + pivot]);
        let rounds = if own < BigFloat::ONE {
            BigFloat::ONE / (BigFloat::ONE - own)
        } else {
            BigFloat::INFINITY
        };
        for cell in &mut matrix[pivot * width..][..width] {
            *cell = *cell * rounds;
        }
        for row in 0..width - 1 {
            let factor = core::mem::take(&mut matrix[row * width + pivot]);
            if factor.is_zero() {
                continue;
            }
            budget.spend(width - pivot)?;
            for column in pivot + 1..width {
                let through_pivot = factor * matrix[pivot * width + column];
                matrix[row * width + column] = matrix[row * width + column] + through_pivot;
            }
        }
    }
    Ok(())
}
