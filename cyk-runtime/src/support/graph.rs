//! Finds the strongly connected components of a graph, by Tarjan's algorithm (1972).
//!
//! Callers use the components to find cycles, and to visit each node after all that it depends on.
//! The depth-first search keeps its path on the heap, so a deep graph cannot overflow the stack.
//!
//! A node is *open* from when it is first visited until its component is known. The open nodes are
//! on a stack, and each records the lowest height on that stack that it is known to reach. If the
//! search leaves a node that reaches nothing below itself, that node and all above it form a
//! component. For the edges `0 -> 1`, `1 -> 0` and `1 -> 2`:
//!
//! ```text
//! event          open    lowest heights   component
//! enter 0        0       1
//! enter 1        0 1     1 2
//! edge 1 -> 0    0 1     1 1
//! enter 2        0 1 2   1 1 3
//! leave 2        0 1     1 1              {2}
//! leave 1        0 1     1 1
//! leave 0                                 {0, 1}
//! ```

use alloc::vec::Vec;

use super::int::{to_u32, to_usize};
use crate::support::budget::Budget;
use crate::support::limits::{Limit, Limits};

/// The strongly connected components of a graph. Each comes after all the others that it can reach.
#[derive(Clone, Default)]
pub struct Components {
    /// The nodes of all the components, end to end.
    nodes: Vec<u32>,
    /// Where each component ends in `nodes`, and whether it holds a cycle.
    ends: Vec<(u32, bool)>,
}

/// A maximal set of nodes that all reach each other.
pub struct Component<'a> {
    /// The nodes in the component.
    pub nodes: &'a [u32],
    /// Whether the component holds a cycle. This is false only for a single node without an edge to
    /// itself.
    pub is_cyclic: bool,
}

/// The lowest height of a node that the search has not reached. Real heights begin at 1.
const UNVISITED: u32 = 0;
/// The lowest height of a node whose component is known. It is above every real height, so an edge
/// to such a node changes nothing.
const FINISHED: u32 = u32::MAX;

/// A node on the path of the depth-first search.
struct Visit<I> {
    node: u32,
    /// The node's height on the stack of open nodes, from 1.
    height: u32,
    has_self_edge: bool,
    /// The successors that the search has yet to follow.
    successors: I,
}

impl Components {
    /// Returns the components of a graph, given each node's successors. No limit applies, so this
    /// is for graphs no larger than a grammar.
    pub fn of(successors: &[Vec<u32>]) -> Self {
        let mut budget = Budget::new(Limits::none());
        Self::find(successors.len(), |node| successors[to_usize(node)].iter().copied(), &mut budget)
            .expect("the graph itself fits in memory")
    }

    /// Returns the components of the graph with the nodes `0..node_count`, and charges the memory
    /// to `budget`.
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
            if lowest[to_usize(root)] != UNVISITED {
                continue;
            }
            let mut entering = Some(root);
            loop {
                if let Some(node) = entering.take() {
                    budget.push(&mut open, node)?;
                    let height = to_u32(open.len());
                    lowest[to_usize(node)] = height;
                    let visit =
                        Visit { node, height, has_self_edge: false, successors: successors(node) };
                    budget.push(&mut path, visit)?;
                }
                let Some(visit) = path.last_mut() else { break };
                let node = to_usize(visit.node);
                match visit.successors.next() {
                    Some(next) if lowest[to_usize(next)] == UNVISITED => entering = Some(next),
                    Some(next) => {
                        visit.has_self_edge |= next == visit.node;
                        lowest[node] = lowest[node].min(lowest[to_usize(next)]);
                    }
                    None => {
                        if lowest[node] == visit.height {
                            let members = &open[to_usize(visit.height) - 1..];
                            for &member in members {
                                lowest[to_usize(member)] = FINISHED;
                            }
                            found.push(members, visit.has_self_edge, budget)?;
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

    /// Appends a component.
    fn push(
        &mut self,
        members: &[u32],
        has_self_edge: bool,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        budget.extend(&mut self.nodes, members)?;
        budget.push(&mut self.ends, (to_u32(self.nodes.len()), has_self_edge || members.len() > 1))
    }

    /// Returns the components, each after all the others that it can reach.
    pub fn iter(&self) -> impl Iterator<Item = Component<'_>> {
        let mut start = 0;
        self.ends.iter().map(move |&(end, is_cyclic)| {
            let nodes = &self.nodes[start..to_usize(end)];
            start = to_usize(end);
            Component { nodes, is_cyclic }
        })
    }

    /// Returns whether any component holds a cycle.
    pub fn has_cycle(&self) -> bool {
        self.ends.iter().any(|&(_, is_cyclic)| is_cyclic)
    }
}
