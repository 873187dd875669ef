//! Builds a tree from a derivation that is read from the top down.
//!
//! Only the user's nonterminals become nodes. The nodes within a group or a repetition become
//! children of the node around it.
//!
//! An empty subtree can be exponentially larger than the grammar: `A -> B B; B -> C C; C -> ()`
//! already has seven nodes. So once there are many empty nodes at one offset, each further one is
//! built only once for its symbol and rank, and is then shared. The rank tells a span's derivations
//! apart (see [`Listener::enter`]).

use alloc::vec::Vec;
use core::ops::Range;

use super::arena::{Arena, ArenaBuilder, NodeId};
use crate::parse::listener::Listener;
use crate::support::budget::Budget;
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::{Fact, RuleId, SymbolId, Tables};

/// Past this many empty nodes at one offset, those with the same symbol and rank share a subtree.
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
pub(in crate::parse) struct TreeBuilder<'t> {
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

/// The empty nodes at the offset being worked on.
#[derive(Default)]
struct Empties {
    offset: u32,
    /// How many empty nodes have been entered at `offset`.
    count: u32,
    /// The nodes that can be shared, by symbol and rank.
    built: Map<2, NodeId>,
}

impl Empties {
    /// Counts an empty node, and says whether it is to be shared.
    fn visit(&mut self, offset: u32) -> bool {
        if self.offset != offset {
            self.offset = offset;
            self.count = 0;
            self.built.clear();
        }
        self.count = self.count.saturating_add(1);
        self.count > MAX_UNSHARED_EMPTY_NODES
    }
}

impl<'t> TreeBuilder<'t> {
    pub(in crate::parse) fn new(tables: &'t Tables<'t>, depth: Depth) -> Self {
        let arena = ArenaBuilder::default();
        Self { tables, depth, arena, open: Vec::new(), empties: Empties::default() }
    }

    pub(in crate::parse) fn finish(self, budget: &mut Budget) -> Arena {
        budget.release(self.open);
        self.empties.built.release(budget);
        self.arena.finish(budget)
    }
}

impl Listener for TreeBuilder<'_> {
    #[inline(always)]
    fn looks_inside(&self, symbol: SymbolId) -> bool {
        !self.tables.is(symbol, Fact::OnlyTerminals) || self.depth == Depth::Repetitions
    }

    #[inline(always)]
    fn enter(
        &mut self,
        symbol: SymbolId,
        offsets: Range<u32>,
        rank: u32,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        if !self.tables.is_named(symbol) {
            return Ok(!offsets.is_empty() || !self.tables.is(symbol, Fact::OnlyTerminals));
        }
        let mut is_shared = false;
        if offsets.is_empty() {
            // Sharing keeps the number of empty nodes in proportion to the input. So `allow` gives
            // back the steps for trying this symbol's rules (see `derive/allowance.rs`).
            budget.allow(self.tables.effort(symbol));
            is_shared = self.empties.visit(offsets.start);
        }
        if is_shared && let Some(node) = self.empties.built.get([symbol.0, rank]) {
            // The subtree exists already, so `false` tells the walk not to go inside.
            self.arena.reuse(node, budget)?;
            return Ok(false);
        }
        let shared_rank = if is_shared { Some(rank) } else { None };
        budget.push(&mut self.open, OpenNode { mark: self.arena.open(), shared_rank })?;
        Ok(true)
    }

    #[inline(always)]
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

    #[inline(always)]
    fn takes_chains(&self) -> bool {
        true
    }

    #[inline(always)]
    fn chain(
        &mut self,
        rules: &[u32],
        offsets: Range<u32>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        self.arena.chain(rules, offsets, budget)
    }
}
