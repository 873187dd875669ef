//! The shared forest: one node for each symbol and span that some tree uses, and one edge for each
//! way to derive it.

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

/// A node's number. The root is 0.
pub(crate) type Vertex = u32;
/// Stands for a child that is absent or a terminal.
const LEAF: Vertex = u32::MAX;

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub(crate) rule: RuleId,
    pub(crate) split: u32,
    children: [Vertex; 2],
}

impl Edge {
    /// The left or right child, unless it is absent or a terminal.
    #[inline]
    pub(crate) fn child(&self, side: usize) -> Option<Vertex> {
        Some(self.children[side]).filter(|&child| child != LEAF)
    }

    #[inline]
    pub(crate) fn children(&self) -> impl DoubleEndedIterator<Item = Vertex> + use<> {
        self.children.into_iter().filter(|&child| child != LEAF)
    }
}

#[derive(Clone)]
pub(crate) struct Graph {
    pub(crate) spans: Vec<Span>,
    /// The edges of node `v` are `edges[bounds[v]..bounds[v + 1]]`, in the order of their rules.
    bounds: Vec<u32>,
    pub(crate) edges: Vec<Edge>,
    /// The nodes, children first.
    pub(crate) order: Components,
}

impl Graph {
    /// The forest below `root`, and the number of each of its spans.
    pub(crate) fn build(
        tables: &Tables<'_>,
        derivations: &mut dyn Derivations,
        root: Span,
        budget: &mut Budget,
    ) -> Result<(Self, Map<3, Vertex>), Limit> {
        let (mut spans, mut edges, mut splits) = (Vec::new(), Vec::new(), Splits::default());
        let mut allowance = Allowance::new(root.end, budget)?;
        let mut bounds = budget.filled(1, 0)?;
        let mut numbers = Map::default();
        budget.push(&mut spans, root)?;
        numbers.insert(root.key(), 0, budget)?;
        while let Some(&span) = spans.get(bounds.len() - 1) {
            for rule in tables.rules_of(span.symbol) {
                derivations.splits(tables, rule, span, &mut splits, budget)?;
                for split in splits.iter() {
                    allowance.grant(split, tables.effort(span.symbol), budget);
                    budget.spend(cost::EDGE)?;
                    let mut edge = Edge { rule, split, children: [LEAF; 2] };
                    let parts = children(tables.body(rule), span, split);
                    for (vertex, part) in edge.children.iter_mut().zip(parts) {
                        let Some(part) = part.filter(|p| !tables.is(p.symbol, Fact::Wrapper))
                        else {
                            continue;
                        };
                        *vertex = *numbers.entry(part.key(), to_u32(spans.len()), budget)?;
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
        Ok((graph, numbers))
    }

    pub(crate) fn len(&self) -> usize {
        self.spans.len()
    }

    pub(crate) fn span(&self, vertex: Vertex) -> Span {
        self.spans[to_usize(vertex)]
    }

    #[inline]
    pub(crate) fn edge_numbers(&self, vertex: Vertex) -> Range<usize> {
        to_usize(self.bounds[to_usize(vertex)])..to_usize(self.bounds[to_usize(vertex) + 1])
    }

    #[inline]
    pub(crate) fn edges_of(&self, vertex: Vertex) -> &[Edge] {
        &self.edges[self.edge_numbers(vertex)]
    }

    /// Every node is in some tree, so any second edge makes a second tree.
    pub(crate) fn is_ambiguous(&self) -> bool {
        self.edges.len() > self.len()
    }

    /// Computes a value for each node of an acyclic forest from those of its children, and returns
    /// the root's.
    pub(crate) fn evaluate<T: Clone + Default>(
        &self,
        budget: &mut Budget,
        mut value_of: impl FnMut(&[Edge], &[T], &mut Budget) -> Result<T, Limit>,
    ) -> Result<T, Limit> {
        let mut values = budget.filled(self.len(), T::default())?;
        for &vertex in self.order.iter().flat_map(|component| component.nodes) {
            values[to_usize(vertex)] = value_of(self.edges_of(vertex), &values, budget)?;
        }
        let root = core::mem::take(&mut values[0]);
        budget.release(values);
        Ok(root)
    }
}
