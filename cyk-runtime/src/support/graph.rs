//! Strongly connected components, by Tarjan's algorithm with its stack on the heap.

use alloc::vec::Vec;

use super::int::{to_u32, to_usize};
use crate::support::budget::Budget;
use crate::support::limits::{Limit, Limits};

/// The strongly connected components of a graph. Each comes after all that it can reach.
#[derive(Clone, Default)]
pub struct Components {
    nodes: Vec<u32>,
    /// Where each component ends in `nodes`, and whether it holds a cycle.
    ends: Vec<(u32, bool)>,
}

/// A largest set of nodes that all reach each other.
pub struct Component<'a> {
    /// Its members.
    pub nodes: &'a [u32],
    /// False only for a single node without an edge to itself.
    pub is_cyclic: bool,
}

const UNVISITED: u32 = 0;
const FINISHED: u32 = u32::MAX;

struct Visit<I> {
    node: u32,
    /// The node's height on the stack of open nodes, from 1.
    height: u32,
    has_loop: bool,
    successors: I,
}

impl Components {
    /// The components of a graph no larger than a grammar, given each node's successors.
    pub fn of(successors: &[Vec<u32>]) -> Self {
        let mut budget = Budget::new(Limits::none());
        Self::find(successors.len(), |node| successors[to_usize(node)].iter().copied(), &mut budget)
            .expect("the graph itself fits in memory")
    }

    pub(crate) fn find<I: Iterator<Item = u32>>(
        node_count: usize,
        successors: impl Fn(u32) -> I,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let mut found = Self::default();
        let mut lowest = budget.filled(node_count, UNVISITED)?;
        let mut open = Vec::new();
        let mut path: Vec<Visit<I>> = Vec::new();
        for root in 0..to_u32(node_count) {
            let mut entering = (lowest[to_usize(root)] == UNVISITED).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    budget.push(&mut open, node)?;
                    let height = to_u32(open.len());
                    lowest[to_usize(node)] = height;
                    let visit =
                        Visit { node, height, has_loop: false, successors: successors(node) };
                    budget.push(&mut path, visit)?;
                }
                let Some(visit) = path.last_mut() else { break };
                let node = to_usize(visit.node);
                match visit.successors.next() {
                    Some(next) if lowest[to_usize(next)] == UNVISITED => entering = Some(next),
                    Some(next) => {
                        visit.has_loop |= next == visit.node;
                        lowest[node] = lowest[node].min(lowest[to_usize(next)]);
                    }
                    None => {
                        if lowest[node] == visit.height {
                            let members = &open[to_usize(visit.height) - 1..];
                            members.iter().for_each(|&member| lowest[to_usize(member)] = FINISHED);
                            found.push(members, visit.has_loop, budget)?;
                            open.truncate(to_usize(visit.height) - 1);
                        }
                        path.pop();
                        if let Some(parent) = path.last() {
                            lowest[to_usize(parent.node)] =
                                lowest[to_usize(parent.node)].min(lowest[node]);
                        }
                    }
                }
            }
        }
        budget.release(lowest);
        budget.release(open);
        budget.release(path);
        Ok(found)
    }

    fn push(&mut self, members: &[u32], has_loop: bool, budget: &mut Budget) -> Result<(), Limit> {
        budget.extend(&mut self.nodes, members)?;
        budget.push(&mut self.ends, (to_u32(self.nodes.len()), has_loop || members.len() > 1))
    }

    /// The components, each after all that it can reach.
    pub fn iter(&self) -> impl Iterator<Item = Component<'_>> {
        let mut start = 0;
        self.ends.iter().map(move |&(end, is_cyclic)| {
            let nodes = &self.nodes[start..to_usize(end)];
            start = to_usize(end);
            Component { nodes, is_cyclic }
        })
    }

    /// Whether any component holds a cycle.
    pub fn has_cycle(&self) -> bool {
        self.ends.iter().any(|&(_, is_cyclic)| is_cyclic)
    }
}
