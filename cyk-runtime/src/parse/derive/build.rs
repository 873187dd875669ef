//! Makes a tree of a derivation.

use alloc::vec::Vec;
use core::ops::Range;

use super::walk::{Listener, Part};
use crate::parse::derive::offsets::Offsets;
use crate::parse::tree::arena::{Arena, ArenaBuilder, NodeId};
use crate::support::budget::Budget;
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::{Fact, RuleId, Tables};

/// Past this many empty nodes at one position, equal ones share a subtree.
const UNSHARED_EMPTIES: u32 = 1024;

/// Whether to go into helpers that add no node to the tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Depth {
    Nodes,
    Repetitions,
}

pub(super) struct TreeBuilder<'t> {
    tables: &'t Tables<'t>,
    depth: Depth,
    arena: ArenaBuilder,
    /// For each open node: its mark, and its rank if it is to be shared.
    open: Vec<(u32, Option<u32>)>,
    empties: Empties,
}

/// The empty nodes at the position being worked on.
#[derive(Default)]
struct Empties {
    position: u32,
    count: u32,
    /// By symbol and rank.
    built: Map<2, NodeId>,
}

impl Empties {
    /// Counts an empty node, and says whether it is to be shared.
    fn visit(&mut self, position: u32) -> bool {
        if self.position != position {
            (self.position, self.count) = (position, 0);
            self.built.clear();
        }
        self.count = self.count.saturating_add(1);
        self.count > UNSHARED_EMPTIES
    }
}

impl<'t> TreeBuilder<'t> {
    pub(super) fn new(tables: &'t Tables<'t>, depth: Depth) -> Self {
        let arena = ArenaBuilder::default();
        Self { tables, depth, arena, open: Vec::new(), empties: Empties::default() }
    }

    pub(super) fn finish(self, budget: &mut Budget) -> Arena {
        budget.release(self.open);
        self.empties.built.release(budget);
        self.arena.finish(budget)
    }
}

impl Listener for TreeBuilder<'_> {
    fn enter(&mut self, part: Part, _: &Offsets, budget: &mut Budget) -> Result<bool, Limit> {
        let Part { span, rank, .. } = part;
        if !self.tables.is_named(span.symbol) {
            let has_nodes = !self.tables.is(span.symbol, Fact::OnlyTerminals);
            return Ok(has_nodes || (self.depth == Depth::Repetitions && !span.is_empty()));
        }
        let mut is_shared = false;
        if span.is_empty() {
            // Sharing keeps these few enough to count as linear work.
            budget.allow(self.tables.effort(span.symbol));
            is_shared = self.empties.visit(span.start);
        }
        if is_shared && let Some(node) = self.empties.built.get([span.symbol.0, rank]) {
            self.arena.reuse(node, budget)?;
            return Ok(false);
        }
        budget.push(&mut self.open, (self.arena.open(), is_shared.then_some(rank)))?;
        Ok(true)
    }

    fn exit(
        &mut self,
        rule: RuleId,
        offsets: Range<u32>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let symbol = self.tables.head(rule);
        if let Some((mark, shared_rank)) = self.open.pop_if(|_| self.tables.is_named(symbol)) {
            let node = self.arena.close(mark, rule, offsets, budget)?;
            if let Some(rank) = shared_rank {
                self.empties.built.insert([symbol.0, rank], node, budget)?;
            }
        }
        Ok(())
    }
}
