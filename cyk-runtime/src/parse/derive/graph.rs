//! Builds the shared packed parse forest, which holds all the trees of an input at once.
//!
//! The forest has one *node* for each span that some derivation uses, whether of a named symbol or
//! of any helper but a wrapper. It has one *edge* for each rule and split that derives a node. An
//! edge leads to at most two children, so the forest is at most cubic in the input's length, even
//! if there are infinitely many trees. It is built breadth first from the root, which leaves out
//! the spans that are in no derivation.
//!
//! ```text
//! S -> S S | 'a'   on "aaa"
//!
//! node                       edges
//! S 0..3                     (S 0..2, S 2..3) and (S 0..1, S 1..3)
//! S 0..2                     (S 0..1, S 1..2)
//! S 1..3                     (S 1..2, S 2..3)
//! S 0..1, S 1..2, S 2..3     one each, for S -> 'a', without children
//! ```

use alloc::vec::Vec;
use core::ops::Range;

use super::allowance::Allowance;
use super::splits::{Derivations, Splits, children};
use crate::parse::derive::spans::Span;
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::graph::Components;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::{Fact, RuleId, Tables};

/// The index of a node in a forest's `spans`.
pub(crate) type Vertex = u32;
/// The node for the start symbol over the whole input.
pub(crate) const ROOT: Vertex = 0;
/// Stands for a child that is absent, or is a terminal or the wrapper of one.
const NO_CHILD: Vertex = u32::MAX;

/// One way to derive a node: a rule, and the position where it is split between its children.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub(crate) rule: RuleId,
    /// For a rule of fewer than two symbols, this is the end of the node's span.
    pub(crate) split: u32,
    children: [Vertex; 2],
}

impl Edge {
    /// Returns the left child if `side` is 0, and the right if it is 1. It is `None` if the rule
    /// has no such child, or if that is a terminal.
    #[inline]
    pub(crate) fn child(&self, side: usize) -> Option<Vertex> {
        Some(self.children[side]).filter(|&child| child != NO_CHILD)
    }

    /// Returns the children that are nodes, from the left.
    #[inline]
    pub(crate) fn children(&self) -> impl DoubleEndedIterator<Item = Vertex> + use<> {
        self.children.into_iter().filter(|&child| child != NO_CHILD)
    }
}

/// A shared packed parse forest.
#[derive(Clone)]
pub(crate) struct Graph {
    /// The span of each node.
    pub(crate) spans: Vec<Span>,
    /// The edges of node `v` are `edges[bounds[v]..bounds[v + 1]]`, in the order of their rules.
    bounds: Vec<u32>,
    pub(crate) edges: Vec<Edge>,
    /// All nodes, grouped into strongly connected components, with children before their parents.
    /// The nodes of a cycle form one component.
    pub(crate) order: Components,
}

impl Graph {
    /// Builds the forest below `root`. Also returns the vertex of each span, by [`Span::key`].
    pub(crate) fn build(
        tables: &Tables<'_>,
        derivations: &mut dyn Derivations,
        root: Span,
        budget: &mut Budget,
    ) -> Result<(Self, Map<3, Vertex>), Limit> {
        let mut spans = Vec::new();
        let mut edges = Vec::new();
        let mut splits = Splits::default();
        // The allowance gives steps back to the budget for the first few edges that are split at
        // each position, so that a long input with few trees does not run out of steps.
        let mut allowance = Allowance::new(root.end, budget)?;
        // `bounds` begins as `[0]`, as the root's edges start at index 0.
        let mut bounds = budget.filled(1, 0)?;
        let mut vertices = Map::default();
        budget.push(&mut spans, root)?;
        vertices.insert(root.key(), ROOT, budget)?;
        // `spans` is also the queue: the next node to expand is the first whose edges have no end
        // in `bounds` yet.
        while let Some(&span) = spans.get(bounds.len() - 1) {
            for rule in tables.rules_of(span.symbol) {
                derivations.splits(tables, rule, span, &mut splits, budget)?;
                for split in splits.iter() {
                    allowance.grant(split, tables.effort(span.symbol), budget);
                    budget.spend(cost::EDGE)?;
                    let mut edge = Edge { rule, split, children: [NO_CHILD; 2] };
                    let parts = children(tables.body(rule), span, split);
                    for (vertex, part) in edge.children.iter_mut().zip(parts) {
                        let Some(part) = part else { continue };
                        if tables.is(part.symbol, Fact::Wrapper) {
                            continue;
                        }
                        *vertex = *vertices.entry(part.key(), to_u32(spans.len()), budget)?;
                        // The entry has the next free number only if it has just been made.
                        if to_usize(*vertex) == spans.len() {
                            budget.spend(cost::NODE)?;
                            budget.push(&mut spans, part)?;
                        }
                    }
                    budget.push(&mut edges, edge)?;
                }
            }
            budget.push(&mut bounds, to_u32(edges.len()))?;
        }
        allowance.release(budget);
        let mut graph = Self { spans, bounds, edges, order: Components::default() };
        let successors = |vertex| graph.edges_of(vertex).iter().flat_map(Edge::children);
        graph.order = Components::find(graph.len(), successors, budget)?;
        Ok((graph, vertices))
    }

    /// Returns the number of nodes.
    pub(crate) fn len(&self) -> usize {
        self.spans.len()
    }

    pub(crate) fn span(&self, vertex: Vertex) -> Span {
        self.spans[to_usize(vertex)]
    }

    /// Returns the indices in `edges` of a node's edges.
    #[inline]
    pub(crate) fn edge_numbers(&self, vertex: Vertex) -> Range<usize> {
        to_usize(self.bounds[to_usize(vertex)])..to_usize(self.bounds[to_usize(vertex) + 1])
    }

    #[inline]
    pub(crate) fn edges_of(&self, vertex: Vertex) -> &[Edge] {
        &self.edges[self.edge_numbers(vertex)]
    }

    /// Whether the forest has more than one tree. Every node has an edge and is in some tree, so a
    /// second edge at any node makes a second tree.
    pub(crate) fn is_ambiguous(&self) -> bool {
        self.edges.len() > self.len()
    }

    /// Computes a value for each node of a forest without cycles, children first, and returns the
    /// root's. `value_of` is given a node's edges, and the values so far by vertex.
    pub(crate) fn evaluate<T: Clone + Default>(
        &self,
        budget: &mut Budget,
        mut value_of: impl FnMut(&[Edge], &[T], &mut Budget) -> Result<T, Limit>,
    ) -> Result<T, Limit> {
        let mut values = budget.filled(self.len(), T::default())?;
        for component in self.order.iter() {
            for &vertex in component.nodes {
                values[to_usize(vertex)] = value_of(self.edges_of(vertex), &values, budget)?;
            }
        }
        let root = core::mem::take(&mut values[to_usize(ROOT)]);
        budget.release(values);
        Ok(root)
    }
}
