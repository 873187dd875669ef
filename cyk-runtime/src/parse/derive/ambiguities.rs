//! Finds the outermost nodes of a forest at which its trees differ.
//!
//! A *reading* of a node is one way to derive it, through its helpers and down to the user's
//! nonterminals just below it. Its *best* reading takes the edges that [`super::score`] chose. In
//! this file, *node* means a node of a named symbol, and a *vertex* may also be a helper's. The
//! search is depth first from the root. If neither a node nor one of the helpers in its best
//! reading has a second edge, all trees agree there, and the search goes on to the children.
//! Otherwise the node is reported with two readings, and nothing below it is searched.
//!
//! ```text
//! S -> 'x' E;  E -> E E | 'a'   on "xaaa"
//!
//! S 0..4     has the one reading 'x' (E 1..4), so the search goes on
//! E 1..4     is reported, with (E 1..3) (E 3..4) and (E 1..2) (E 2..4)
//! ```

use alloc::vec;
use alloc::vec::Vec;

use super::graph::{Graph, ROOT, Vertex};
use super::score::Best;
use crate::parse::derive::spans::Span;
use crate::support::int::to_usize;
use crate::tables::{Fact, RuleId, Tables};

/// One item of a reading. Terminals are not listed, as they fill the gaps between the items.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Piece {
    /// A child that is one of the user's nonterminals. On the stack in `read`, it may also be a
    /// helper that is still to be taken apart.
    Node(Vertex),
    /// A group or a repetition begins at this position.
    Open(u32),
    /// The innermost open group or repetition ends at this position.
    Close(u32),
}

/// One way to derive a node.
#[derive(Clone)]
pub(crate) struct Reading {
    /// The rule of the node's own symbol, which tells the user's alternative.
    pub(crate) rule: RuleId,
    pub(crate) pieces: Vec<Piece>,
}

/// Iterates from left to right over the nodes that have several readings while no node above them
/// has. Each comes with its best reading and one other.
#[derive(Clone)]
pub(crate) struct Ambiguities<'f> {
    tables: &'f Tables<'f>,
    graph: &'f Graph,
    /// By vertex: its best edge, and whether it has more than one derivation.
    best: &'f [Best],
    /// The nodes that are still to be searched, with the leftmost on top.
    waiting: Vec<Vertex>,
    /// Whether each node has been searched. An empty node may occur exponentially often in one
    /// tree, and is searched only once.
    is_visited: Vec<bool>,
}

impl<'f> Ambiguities<'f> {
    pub(crate) fn new(tables: &'f Tables<'f>, graph: &'f Graph, best: &'f [Best]) -> Self {
        Self { tables, graph, best, waiting: vec![ROOT], is_visited: vec![false; graph.len()] }
    }

    /// Returns a reading of `node`, and its *fork*: the first vertex that has several edges, if
    /// any, among `node` and the helpers that the reading passes through. The reading takes the
    /// best edge everywhere, except that it takes another on its first visit to the vertex
    /// `deviation`.
    fn read(&self, node: Vertex, mut deviation: Option<Vertex>) -> (Reading, Option<Vertex>) {
        let Self { tables, graph, .. } = *self;
        let mut pieces = Vec::new();
        let mut rule = None;
        let mut fork = None;
        // The flag, `is_earlier_rounds`, is set for a child with the symbol of its parent, as the
        // inner `R` of `R -> R B`. Such a helper holds the earlier rounds of the same repetition,
        // so it gets no `Open` and `Close` of its own.
        let mut waiting = vec![(Piece::Node(node), false)];
        while let Some((piece, is_earlier_rounds)) = waiting.pop() {
            let Piece::Node(vertex) = piece else {
                pieces.push(piece);
                continue;
            };
            let span = graph.span(vertex);
            // `node` itself is popped first, and sets `rule`.
            let is_below_node = rule.is_some();
            if is_below_node && tables.is_named(span.symbol) {
                pieces.push(piece);
                continue;
            }
            // A forest has no vertices for wrappers, so a helper that is no prefix stands for
            // something that the user wrote: a group, a repetition, `!x`, or a literal over tokens.
            if is_below_node && !is_earlier_rounds && !tables.is(span.symbol, Fact::Prefix) {
                pieces.push(Piece::Open(span.start));
                waiting.push((Piece::Close(span.end), false));
            }

            let best = to_usize(self.best[to_usize(vertex)].edge);
            let other = graph.edge_numbers(vertex).find(|&edge| edge != best);
            if fork.is_none() && other.is_some() {
                fork = Some(vertex);
            }
            let mut edge = &graph.edges[best];
            if deviation == Some(vertex) {
                deviation = None;
                // Only a fork is passed as `deviation`, so there is always another edge.
                edge = &graph.edges[other.unwrap_or(best)];
            }
            if !is_below_node {
                rule = Some(edge.rule);
            }
            for child in edge.children().rev() {
                waiting.push((Piece::Node(child), graph.span(child).symbol == span.symbol));
            }
        }
        (Reading { rule: rule.expect("a node has an edge"), pieces }, fork)
    }
}

impl Iterator for Ambiguities<'_> {
    type Item = (Span, [Reading; 2]);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let node = self.waiting.pop()?;
            let index = to_usize(node);
            // `has_rivals` is false if the node has only one derivation. Then nothing below it is
            // ambiguous.
            if self.is_visited[index] || !self.best[index].has_rivals {
                continue;
            }
            self.is_visited[index] = true;
            let (first, fork) = self.read(node, None);
            if fork.is_some() {
                let (second, _) = self.read(node, fork);
                return Some((self.graph.span(node), [first, second]));
            }
            for &piece in first.pieces.iter().rev() {
                if let Piece::Node(child) = piece {
                    self.waiting.push(child);
                }
            }
        }
    }
}
