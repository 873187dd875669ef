//! Computes the probability of a word: the sum over all its trees, of which there may be infinitely
//! many.
//!
//! This is the inside algorithm. Children come first, and a node's value is the sum over its edges
//! of the rule's probability times the children's values.
//!
//! The nodes of a cycle depend on each other through a system of equations `x = f(x)`. Its least
//! solution is found by Newton's method from zero (Etessami and Yannakakis, 2009): each iteration
//! solves `step = f'(x) step + f(x) - x`, and adds `step` to `x`. Here `x` has a value for each
//! node of the cycle, and `f'` is the matrix of derivatives. Over a span that is not empty, at most
//! one child of an edge is in the cycle, so the system is linear and the first iteration solves it.
//!
//! ```text
//! S -> S @ 0.5 | 'a' @ 0.3 | 'b' @ 0.2   on "a"
//!
//! the node S 0..1 has         x = 0.5 x + 0.3
//! the iteration from x = 0    step = 0.5 step + 0.3, so x = 0.3 / (1 - 0.5) = 0.6
//! ```

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::allowance::Allowance;
use super::graph::{Graph, ROOT, Vertex};
use super::score::Scoring;
use crate::support::budget::Budget;
use crate::support::float::BigFloat;
use crate::support::int::to_usize;
use crate::support::limits::Limit;

/// The most iterations for one cycle. Near the solution, each iteration gains at least one bit of
/// accuracy, so this is ample for the precision of an `f64`.
const MAX_ITERATIONS: usize = 100;
/// An iteration that changes no value by more than this fraction of that value is the last.
const TOLERANCE: f64 = 1e-15;
/// At a double root, such as 1 for `x = 0.5 x x + 0.5`, the linear system becomes singular, so
/// rounding errors can make a step huge. If one iteration changed no value by more than this
/// fraction of it and the next would, that next one is discarded and the values are final.
const DOUBLE_ROOT_TOLERANCE: f64 = 1e-6;

/// Returns the sum of the probabilities of all the trees in the forest.
pub(crate) fn total_probability(
    graph: &Graph,
    scoring: Scoring<'_>,
    budget: &mut Budget,
) -> Result<BigFloat, Limit> {
    let mut inside = Inside { graph, scoring, values: budget.filled(graph.len(), BigFloat::ZERO)? };
    // The allowance gives steps back to the budget, so that small cycles at every position of a
    // long input do not use up the step limit.
    let mut allowance = Allowance::new(graph.span(ROOT).end, budget)?;
    // A *component* is either a cycle, whose nodes all depend on each other and cover the same
    // input, or a single node that is on no cycle. Children's components come first.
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
    let total = inside.values[to_usize(ROOT)];
    budget.release(inside.values);
    allowance.release(budget);
    Ok(total)
}

/// The state of the inside algorithm.
struct Inside<'a> {
    graph: &'a Graph,
    scoring: Scoring<'a>,
    /// The inside probability of each node, as far as it has been computed.
    values: Vec<BigFloat>,
}

impl Inside<'_> {
    /// Returns `f(x)` for one node: the sum over its edges, given the current values of its
    /// children.
    fn sum(&self, vertex: Vertex) -> BigFloat {
        let mut sum = BigFloat::ZERO;
        for edge in self.graph.edges_of(vertex) {
            let children = edge.children().map(|child| self.values[to_usize(child)]);
            sum = sum + self.scoring.combine(edge.rule, children);
        }
        sum
    }

    /// Finds the values of the nodes of one cyclic component by Newton's method.
    fn solve_cycle(&mut self, nodes: &[Vertex], budget: &mut Budget) -> Result<(), Limit> {
        // The matrix has a row and a column for each node, and a last column for the constants.
        let mut columns = BTreeMap::new();
        for (column, &vertex) in nodes.iter().enumerate() {
            columns.insert(vertex, column);
        }
        let width = nodes.len() + 1;
        let mut matrix = budget.filled(nodes.len().saturating_mul(width), BigFloat::ZERO)?;
        let is_linear = !self.graph.span(nodes[0]).is_empty();
        let mut was_close = false;
        for _ in 0..MAX_ITERATIONS {
            budget.spend(matrix.len())?;
            for (row, &vertex) in matrix.chunks_mut(width).zip(nodes) {
                self.linearize(vertex, &columns, row);
            }
            eliminate(&mut matrix, width, budget)?;
            let is_done = self.steps_are_within(TOLERANCE, nodes, &matrix);
            let is_close = self.steps_are_within(DOUBLE_ROOT_TOLERANCE, nodes, &matrix);
            if was_close && !is_close {
                break;
            }
            for (row, &vertex) in matrix.chunks(width).zip(nodes) {
                self.values[to_usize(vertex)] = self.values[to_usize(vertex)] + row[width - 1];
            }
            if is_done || is_linear {
                break;
            }
            was_close = is_close;
        }
        budget.release(matrix);
        Ok(())
    }

    /// Whether each node's step, in the last column of the solved matrix, is at most `tolerance`
    /// times the node's value.
    fn steps_are_within(&self, tolerance: f64, nodes: &[Vertex], matrix: &[BigFloat]) -> bool {
        let width = nodes.len() + 1;
        matrix.chunks(width).zip(nodes).all(|(row, &vertex)| {
            row[width - 1] <= self.values[to_usize(vertex)] * BigFloat::new(tolerance)
        })
    }

    /// Fills a node's row of `step = f'(x) step + f(x) - x`: the derivatives, then the constant.
    /// `columns` has the column of each node in the cycle.
    fn linearize(&self, vertex: Vertex, columns: &BTreeMap<Vertex, usize>, row: &mut [BigFloat]) {
        row.fill(BigFloat::ZERO);
        // The iteration approaches the solution from below, so `f(x) - x` is negative only by
        // rounding.
        row[columns.len()] = (self.sum(vertex) - self.values[to_usize(vertex)]).max(BigFloat::ZERO);
        for edge in self.graph.edges_of(vertex) {
            // Side 0 is the left child, and side 1 the right.
            for side in [0, 1] {
                if let Some(&column) = edge.child(side).and_then(|child| columns.get(&child)) {
                    // The derivative with respect to one child is the rule's probability times the
                    // other child.
                    let other = edge.child(1 - side).map(|child| self.values[to_usize(child)]);
                    row[column] = row[column] + self.scoring.combine(edge.rule, other.into_iter());
                }
            }
        }
    }
}

/// Solves `x = A x + b` by Gauss-Jordan elimination. Each row of `matrix` holds a row of `A` and
/// then its entry of `b`, and `x` is left in that last column. No entry is negative, so no rows
/// need swapping.
fn eliminate(matrix: &mut [BigFloat], width: usize, budget: &mut Budget) -> Result<(), Limit> {
    for pivot in 0..width - 1 {
        // `x = a x + rest` means `x = rest / (1 - a)`. That is the geometric series for going round
        // a loop of weight `a` any number of times, which diverges if `a` is 1 or more.
        let loop_weight = core::mem::take(&mut matrix[pivot * width + pivot]);
        let series = if loop_weight < BigFloat::ONE {
            BigFloat::ONE / (BigFloat::ONE - loop_weight)
        } else {
            BigFloat::INFINITY
        };
        for cell in &mut matrix[pivot * width..][..width] {
            *cell = *cell * series;
        }
        // Substitute the pivot's equation into the others.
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
