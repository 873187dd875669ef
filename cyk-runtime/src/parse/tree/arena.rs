//! A tree's nodes, stored flat so that depth never meets the call stack.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::support::budget::Budget;
use crate::support::limits::Limit;

use crate::support::int::{to_u32, to_usize};
use crate::tables::RuleId;

pub(crate) type NodeId = u32;

/// A node, as reached from the root.
///
/// An empty node is stored at the end of the token before it. If it leads its parent, that may be
/// before some skipped text, and the node may be shared, so it is moved only when it is read.
#[derive(Clone, Copy)]
pub(crate) struct Subtree {
    pub(crate) id: NodeId,
    pub(crate) start: u32,
}

#[derive(Clone, Copy)]
struct Node {
    rule: RuleId,
    start: u32,
    end: u32,
    /// The children begin where the previous node's end.
    children_end: u32,
}

/// The user's nonterminals only, children before parents. Terminals are the gaps between children.
///
/// A subtree of the empty word may have several parents: written out, it can be exponentially
/// larger than the grammar.
#[derive(Clone, Default)]
pub(crate) struct Arena {
    nodes: Vec<Node>,
    children: Vec<NodeId>,
}

impl Arena {
    pub(crate) fn root(&self) -> NodeId {
        to_u32(self.nodes.len() - 1)
    }

    pub(crate) fn rule(&self, node: NodeId) -> RuleId {
        self.nodes[to_usize(node)].rule
    }

    /// In offsets, as stored.
    pub(crate) fn span(&self, node: NodeId) -> Range<usize> {
        let node = self.nodes[to_usize(node)];
        to_usize(node.start)..to_usize(node.end)
    }

    pub(crate) fn whole(&self) -> Subtree {
        Subtree { id: self.root(), start: self.nodes[to_usize(self.root())].start }
    }

    #[inline]
    pub(crate) fn below(&self, parent: Subtree, child: NodeId) -> Subtree {
        Subtree { id: child, start: self.nodes[to_usize(child)].start.max(parent.start) }
    }

    #[inline]
    pub(crate) fn span_of(&self, node: Subtree) -> Range<usize> {
        to_usize(node.start)..to_usize(self.nodes[to_usize(node.id)].end.max(node.start))
    }

    pub(crate) fn children(&self, node: NodeId) -> &[NodeId] {
        let from =
            node.checked_sub(1).map_or(0, |before| self.nodes[to_usize(before)].children_end);
        &self.children[to_usize(from)..to_usize(self.nodes[to_usize(node)].children_end)]
    }

    /// The bytes that the tree would take if nothing were shared, when something is.
    pub(crate) fn unshared_bytes(&self) -> Option<u128> {
        if self.children.len() < self.nodes.len() {
            return None;
        }
        let mut sizes: Vec<u64> = Vec::with_capacity(self.nodes.len());
        for node in 0..=self.root() {
            let below = self.children(node).iter().map(|&child| sizes[to_usize(child)]);
            sizes.push(below.fold(1, u64::saturating_add));
        }
        sizes.pop().map(|size| u128::from(size) * size_of::<(Node, NodeId)>() as u128)
    }

    /// The rules of the topmost nodes at which two trees of one input part, if they do.
    pub(crate) fn first_difference(&self, other: &Self) -> Option<[RuleId; 2]> {
        let mut pairs = vec![(self.root(), other.root())];
        let mut compared_empties = BTreeSet::new();
        while let Some((mine, theirs)) = pairs.pop() {
            let rules = [self.rule(mine), other.rule(theirs)];
            if rules[0] != rules[1] || !self.outline(mine).eq(other.outline(theirs)) {
                return Some(rules);
            }
            let children =
                self.children(mine).iter().copied().zip(other.children(theirs).iter().copied());
            let may_multiply = children.len() > 1 && self.span(mine).is_empty();
            if !may_multiply || compared_empties.insert((mine, theirs)) {
                pairs.extend(children.rev());
            }
        }
        None
    }

    /// The spans of a node and of its children.
    fn outline(&self, node: NodeId) -> impl Iterator<Item = Range<usize>> {
        core::iter::once(node)
            .chain(self.children(node).iter().copied())
            .map(|node| self.span(node))
    }
}

impl PartialEq for Arena {
    fn eq(&self, other: &Self) -> bool {
        self.first_difference(other).is_none()
    }
}

/// Builds an arena from the bottom up.
#[derive(Default)]
pub(crate) struct ArenaBuilder {
    arena: Arena,
    /// Finished nodes whose parents are not.
    orphans: Vec<NodeId>,
}

impl ArenaBuilder {
    /// Begins a node. What is added from now until `close` gets this mark are its children.
    pub(crate) fn open(&self) -> u32 {
        to_u32(self.orphans.len())
    }

    #[inline]
    pub(crate) fn close(
        &mut self,
        mark: u32,
        rule: RuleId,
        Range { start, end }: Range<u32>,
        budget: &mut Budget,
    ) -> Result<NodeId, Limit> {
        budget.extend(&mut self.arena.children, &self.orphans[to_usize(mark)..])?;
        self.orphans.truncate(to_usize(mark));

        let children_end = to_u32(self.arena.children.len());
        budget.push(&mut self.arena.nodes, Node { rule, start, end, children_end })?;
        self.reuse(self.arena.root(), budget)?;
        Ok(self.arena.root())
    }

    /// Adds a finished node once more.
    #[inline]
    pub(crate) fn reuse(&mut self, node: NodeId, budget: &mut Budget) -> Result<(), Limit> {
        budget.push(&mut self.orphans, node)
    }

    pub(crate) fn finish(self, budget: &mut Budget) -> Arena {
        budget.release(self.orphans);
        self.arena
    }
}
