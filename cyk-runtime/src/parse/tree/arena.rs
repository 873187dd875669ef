//! Stores a tree's nodes in flat vectors, so that building, comparing and dropping a deep tree need
//! no recursion.
//!
//! Children come before their parents, and the root is last. The lists of children lie one after
//! another in a second vector:
//!
//! ```text
//! (S (A 'a') '+' (B 'b'))
//!
//! nodes       0: A 0..1     1: B 2..3     2: S 0..3
//! children    [0, 1], where nodes 0 and 1 have children_end 0, and node 2 has 2
//! ```

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::support::budget::Budget;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;
use crate::tables::RuleId;

/// The index of a node in its [`Arena`].
pub(crate) type NodeId = u32;

/// A node, together with the offset at which it starts when it is reached from the root.
///
/// An empty node is stored at the end of the token before it. If it is the first thing in its
/// parent and skipped text follows, that offset lies before the parent's start. The stored node may
/// be shared between parents, so it is moved into its parent only when it is read.
#[derive(Clone, Copy)]
pub(crate) struct Subtree {
    pub(crate) id: NodeId,
    pub(crate) start: u32,
}

/// One of the user's nonterminals over the offsets `start..end`.
#[derive(Clone, Copy)]
struct Node {
    rule: RuleId,
    start: u32,
    end: u32,
    /// Where this node's children end in `Arena::children`. They begin where those of the previous
    /// node end.
    children_end: u32,
}

/// A tree. Only the user's nonterminals have nodes, and the terminals are the gaps between
/// children.
///
/// A subtree of the empty word may be shared by several parents, because without sharing it can be
/// exponentially larger than the grammar.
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

    /// Returns a node's offsets as they are stored. For an empty node, [`Self::span_of`] may
    /// differ.
    pub(crate) fn span(&self, node: NodeId) -> Range<usize> {
        let node = self.nodes[to_usize(node)];
        to_usize(node.start)..to_usize(node.end)
    }

    /// Returns the root as a [`Subtree`].
    pub(crate) fn root_subtree(&self) -> Subtree {
        Subtree { id: self.root(), start: self.nodes[to_usize(self.root())].start }
    }

    /// Returns a child of `parent` as a [`Subtree`], which never starts before its parent.
    #[inline]
    pub(crate) fn child_subtree(&self, parent: Subtree, child: NodeId) -> Subtree {
        Subtree { id: child, start: self.nodes[to_usize(child)].start.max(parent.start) }
    }

    /// Returns the offsets of a node as the user sees them.
    #[inline]
    pub(crate) fn span_of(&self, node: Subtree) -> Range<usize> {
        to_usize(node.start)..to_usize(self.nodes[to_usize(node.id)].end.max(node.start))
    }

    pub(crate) fn children(&self, node: NodeId) -> &[NodeId] {
        let from =
            node.checked_sub(1).map_or(0, |before| self.nodes[to_usize(before)].children_end);
        &self.children[to_usize(from)..to_usize(self.nodes[to_usize(node)].children_end)]
    }

    /// Returns the bytes that the tree would take if no subtree were shared, or `None` if none is.
    pub(crate) fn unshared_bytes(&self) -> Option<u128> {
        // Without sharing, every node but the root is a child exactly once.
        if self.children.len() < self.nodes.len() {
            return None;
        }
        let mut sizes: Vec<u64> = Vec::with_capacity(self.nodes.len());
        for node in 0..=self.root() {
            let mut size = 1_u64;
            for &child in self.children(node) {
                size = size.saturating_add(sizes[to_usize(child)]);
            }
            sizes.push(size);
        }
        sizes.pop().map(|size| u128::from(size) * size_of::<(Node, NodeId)>() as u128)
    }

    /// Compares two trees of one input from the top and from the left. Returns the rules of the
    /// first two nodes that differ in their rules or in the spans of their children, or `None` if
    /// the trees are equal.
    pub(crate) fn first_difference(&self, other: &Self) -> Option<[RuleId; 2]> {
        let mut to_compare = vec![(self.root(), other.root())];
        let mut compared_empties = BTreeSet::new();
        while let Some((mine, theirs)) = to_compare.pop() {
            let rules = [self.rule(mine), other.rule(theirs)];
            if rules[0] != rules[1] || !self.has_same_spans(mine, other, theirs) {
                return Some(rules);
            }
            // Shared empty subtrees can occur exponentially often, so each is compared only once.
            let (my_children, their_children) = (self.children(mine), other.children(theirs));
            let may_multiply = my_children.len() > 1 && self.span(mine).is_empty();
            if may_multiply && !compared_empties.insert((mine, theirs)) {
                continue;
            }
            for index in (0..my_children.len()).rev() {
                to_compare.push((my_children[index], their_children[index]));
            }
        }
        None
    }

    /// Whether the node `mine` and the node `theirs` of `other` have the same span, and children
    /// with the same spans.
    fn has_same_spans(&self, mine: NodeId, other: &Self, theirs: NodeId) -> bool {
        let (my_children, their_children) = (self.children(mine), other.children(theirs));
        self.span(mine) == other.span(theirs)
            && my_children.len() == their_children.len()
            && my_children.iter().zip(their_children).all(|(&a, &b)| self.span(a) == other.span(b))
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
    /// The finished nodes that have no parent yet, from the left.
    orphans: Vec<NodeId>,
}

impl ArenaBuilder {
    /// Begins a node, and returns a *mark* to pass to [`Self::close`]. The nodes that are finished
    /// in between, and have no other parent, become its children.
    pub(crate) fn open(&self) -> u32 {
        to_u32(self.orphans.len())
    }

    /// Finishes the node that began at `mark`, and returns it.
    #[inline(always)]
    pub(crate) fn close(
        &mut self,
        mark: u32,
        rule: RuleId,
        Range { start, end }: Range<u32>,
        budget: &mut Budget,
    ) -> Result<NodeId, Limit> {
        match self.orphans[to_usize(mark)..] {
            // Most nodes have few children, for which a call to copy memory costs more than it
            // saves.
            [] => {}
            [only] => budget.push(&mut self.arena.children, only)?,
            ref all => budget.extend(&mut self.arena.children, all)?,
        }
        self.orphans.truncate(to_usize(mark));

        let children_end = to_u32(self.arena.children.len());
        budget.push(&mut self.arena.nodes, Node { rule, start, end, children_end })?;
        self.reuse(self.arena.root(), budget)?;
        Ok(self.arena.root())
    }

    /// Adds a node for each of `rules`, all at the same offsets. Each is the only child of the
    /// next.
    #[inline(always)]
    pub(crate) fn chain(
        &mut self,
        rules: &[u32],
        Range { start, end }: Range<u32>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let Some((&innermost, others)) = rules.split_first() else { return Ok(()) };
        let Arena { nodes, children } = &mut self.arena;
        let children_end = to_u32(children.len());
        budget.push(nodes, Node { rule: RuleId(innermost), start, end, children_end })?;
        for &rule in others {
            budget.push(children, to_u32(nodes.len() - 1))?;
            let children_end = to_u32(children.len());
            budget.push(nodes, Node { rule: RuleId(rule), start, end, children_end })?;
        }
        self.reuse(self.arena.root(), budget)
    }

    /// Makes a finished node the next child of the node being built. It may already have a parent.
    #[inline]
    pub(crate) fn reuse(&mut self, node: NodeId, budget: &mut Budget) -> Result<(), Limit> {
        budget.push(&mut self.orphans, node)
    }

    pub(crate) fn finish(self, budget: &mut Budget) -> Arena {
        budget.release(self.orphans);
        self.arena
    }
}
