//! Finds the outermost nodes of a forest at which its trees part.

use alloc::vec;
use alloc::vec::Vec;

use super::graph::{Graph, Vertex};
use super::score::Best;
use crate::parse::derive::spans::Span;
use crate::support::int::to_usize;
use crate::tables::{Fact, RuleId, Tables};

/// What a node holds, down to the nodes below it. Terminals are the gaps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Piece {
    Node(Vertex),
    /// A group or a repetition begins at this position.
    Open(u32),
    Close(u32),
}

/// One way to derive a node.
#[derive(Clone)]
pub(crate) struct Reading {
    pub(crate) rule: RuleId,
    pub(crate) pieces: Vec<Piece>,
}

/// The nodes that have several readings while nothing above them has, from the left.
#[derive(Clone)]
pub(crate) struct Ambiguities<'f> {
    tables: &'f Tables<'f>,
    graph: &'f Graph,
    best: &'f [Best],
    waiting: Vec<Vertex>,
    /// An empty node may have exponentially many places in a tree.
    is_visited: Vec<bool>,
}

impl<'f> Ambiguities<'f> {
    pub(crate) fn new(tables: &'f Tables<'f>, graph: &'f Graph, best: &'f [Best]) -> Self {
        Self { tables, graph, best, waiting: vec![0], is_visited: vec![false; graph.len()] }
    }

    /// The best reading of a node, but for another edge at the first visit to `deviation`. Also
    /// returns the first vertex on the way that has several edges.
    fn read(&self, node: Vertex, mut deviation: Option<Vertex>) -> (Reading, Option<Vertex>) {
        let (tables, graph) = (self.tables, self.graph);
        let (mut pieces, mut rule, mut fork) = (Vec::new(), None, None);
        // Each with whether it is only the earlier rounds of the repetition around it.
        let mut waiting = vec![(Piece::Node(node), false)];
        while let Some((piece, is_inner)) = waiting.pop() {
            let (vertex, span) = match piece {
                Piece::Node(vertex) => (vertex, graph.span(vertex)),
                _ => {
                    pieces.push(piece);
                    continue;
                }
            };
            if rule.is_some() && tables.is_named(span.symbol) {
                pieces.push(piece);
                continue;
            }
            if rule.is_some() && !is_inner && !tables.is(span.symbol, Fact::Prefix) {
                pieces.push(Piece::Open(span.start));
                waiting.push((Piece::Close(span.end), false));
            }
            let best = to_usize(self.best[to_usize(vertex)].edge);
            let other = graph.edge_numbers(vertex).find(|&edge| edge != best);
            fork = fork.or(other.map(|_| vertex));
            let edge =
                &graph.edges[deviation.take_if(|at| *at == vertex).and(other).unwrap_or(best)];
            rule.get_or_insert(edge.rule);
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
            let was_visited = core::mem::replace(&mut self.is_visited[to_usize(node)], true);
            if was_visited || !self.best[to_usize(node)].has_rivals {
                continue;
            }
            let (first, fork) = self.read(node, None);
            if fork.is_some() {
                return Some((self.graph.span(node), [first, self.read(node, fork).0]));
            }
            self.waiting.extend(first.pieces.iter().rev().filter_map(|piece| match *piece {
                Piece::Node(child) => Some(child),
                _ => None,
            }));
        }
    }
}
