//! Visits a tree's nodes from left to right, with the stack on the heap.

use alloc::vec::Vec;

use super::arena::{Arena, NodeId, Subtree};

/// An event of a depth-first traversal. A node is entered before its children, and exited after
/// them.
pub(crate) enum Visit {
    Enter(Subtree),
    Exit(Subtree),
}

/// Iterates over the events of a depth-first traversal of a tree or a subtree.
#[derive(Clone)]
pub(crate) struct Visits<'a> {
    arena: &'a Arena,
    /// The root, until it has been entered.
    root: Option<Subtree>,
    /// The nodes that have been entered and not exited, each with its children that are still to
    /// come.
    path: Vec<(Subtree, &'a [NodeId])>,
}

impl<'a> Visits<'a> {
    pub(crate) fn new(arena: &'a Arena) -> Self {
        Self::of_subtree(arena, arena.root_subtree())
    }

    pub(crate) fn of_subtree(arena: &'a Arena, root: Subtree) -> Self {
        Self { arena, root: Some(root), path: Vec::new() }
    }
}

impl Iterator for Visits<'_> {
    type Item = Visit;

    #[inline]
    fn next(&mut self) -> Option<Visit> {
        let node = match self.path.last_mut() {
            None => self.root.take()?,
            Some((parent, children)) => match children.split_off_first() {
                Some(&child) => self.arena.child_subtree(*parent, child),
                None => return self.path.pop().map(|(node, _)| Visit::Exit(node)),
            },
        };
        self.path.push((node, self.arena.children(node.id)));
        Some(Visit::Enter(node))
    }
}
