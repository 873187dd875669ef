//! Builds a tree from the derivation that [`super::walk`] reports.
//!
//! Only the user's nonterminals become nodes. The nodes within a group or a repetition become
//! children of the node around it.
//!
//! An empty subtree can be exponentially larger than the grammar: `A -> B B; B -> C C; C -> ()`
//! already has seven nodes. So once there are many empty nodes at one position, each further one is
//! built only once for its symbol and rank, and is then shared. The rank tells a span's derivations
//! apart (see [`Part::rank`]).

use alloc::vec::Vec;
use core::ops::Range;

use super::walk::{Listener, Part};
use crate::parse::derive::offsets::Offsets;
use crate::parse::tree::arena::{Arena, ArenaBuilder, NodeId};
use crate::support::budget::Budget;
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::{Fact, RuleId, Tables};

/// Past this many empty nodes at one position, those with the same symbol and rank share a subtree.
const MAX_UNSHARED_EMPTY_NODES: u32 = 1024;

/// Says whether the walk goes into helpers that have no node below them, such as that of `'a'*`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Depth {
    /// It goes only where there may be nodes.
    Nodes,
    /// It also goes into every helper that is not empty, so that it sees the rounds of all
    /// repetitions, even of `'a'*`. Pumping, the search for a part of a word that can be repeated,
    /// needs that.
    Repetitions,
}

/// The listener that builds a tree.
pub(super) struct TreeBuilder<'t> {
    tables: &'t Tables<'t>,
    depth: Depth,
    arena: ArenaBuilder,
    /// The nodes that have been entered and not yet exited, outermost first.
    open: Vec<OpenNode>,
    empties: Empties,
}

/// A node whose children are being built.
struct OpenNode {
    /// What `ArenaBuilder::open` returned when the node began.
    mark: u32,
    /// The node's rank, if it is to be shared.
    shared_rank: Option<u32>,
}

/// The empty nodes at the position being worked on.
#[derive(Default)]
struct Empties {
    position: u32,
    /// How many empty nodes have been entered at `position`.
    count: u32,
    /// The nodes that can be shared, by symbol and rank.
    built: Map<2, NodeId>,
}

impl Empties {
    /// Counts an empty node, and says whether it is to be shared.
    fn visit(&mut self, position: u32) -> bool {
        if self.position != position {
            self.position = position;
            self.count = 0;
            self.built.clear();
        }
        self.count = self.count.saturating_add(1);
        self.count > MAX_UNSHARED_EMPTY_NODES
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
            // Sharing keeps the number of empty nodes in proportion to the input. So `allow` gives
            // back the steps for trying this symbol's rules (see `allowance.rs`).
            budget.allow(self.tables.effort(span.symbol));
            is_shared = self.empties.visit(span.start);
        }
        if is_shared && let Some(node) = self.empties.built.get([span.symbol.0, rank]) {
            // The subtree exists already, so `false` tells the walk not to go inside.
            self.arena.reuse(node, budget)?;
            return Ok(false);
        }
        let shared_rank = if is_shared { Some(rank) } else { None };
        budget.push(&mut self.open, OpenNode { mark: self.arena.open(), shared_rank })?;
        Ok(true)
    }

    fn exit(
        &mut self,
        rule: RuleId,
        offsets: Range<u32>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let symbol = self.tables.head(rule);
        if self.tables.is_named(symbol)
            && let Some(OpenNode { mark, shared_rank }) = self.open.pop()
        {
            let node = self.arena.close(mark, rule, offsets, budget)?;
            if let Some(rank) = shared_rank {
                self.empties.built.insert([symbol.0, rank], node, budget)?;
            }
        }
        Ok(())
    }
}
