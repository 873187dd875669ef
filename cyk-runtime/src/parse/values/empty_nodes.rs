//! Finds where an empty node lies if there is skipped text around it.
//!
//! In `a; fn b`, an empty `Visibility` before `fn` could lie after the `;` or before the `fn`. A
//! tree puts it at the end of the previous token, unless that would be outside its parent. The LR
//! parser reduces the node before it knows the parent, and the node's action runs at once. So when
//! such a place is first needed, the input is parsed once more, without actions, to place all such
//! nodes.
//!
//! ```text
//! Item -> Visibility 'fn' Name   on "a; fn b"
//!
//! reduce Visibility    it lies between the offsets 2 and 3, and is noted as node 0, at 2
//! reduce Item          node 0 comes before the first token of Item, so it moves to 3
//! ```

use alloc::vec::Vec;

use super::right_side::Extent;
use crate::recognize::Halt;
use crate::recognize::input::scanned::Scanned;
use crate::recognize::input::source::Source;
use crate::recognize::lr::{self, Sink, StackEntry};
use crate::recognize::setup::Setup;
use crate::support::budget::Budget;
use crate::support::limits::Limit;
use crate::tables::RuleId;

/// The empty nodes of one input that have skipped text around them. They are numbered in the order
/// in which the parser reduces them.
pub(super) struct EmptyNodes<'a> {
    setup: &'a Setup<'a>,
    source: &'a dyn Source,
    start_state: u16,
    /// For each node, whether it comes before the first token of the nearest node around it that
    /// has tokens. It is `None` until the input has been parsed for this.
    leads_parent: Option<Vec<bool>>,
}

impl<'a> EmptyNodes<'a> {
    pub(super) fn new(setup: &'a Setup<'a>, source: &'a dyn Source, start_state: u16) -> Self {
        Self { setup, source, start_state, leads_parent: None }
    }

    /// Returns the offset of the empty node with this number and this extent.
    #[inline(never)]
    pub(super) fn place(&mut self, number: usize, extent: Extent) -> Result<usize, Limit> {
        let leads_parent = match &self.leads_parent {
            Some(known) => known,
            None => self.leads_parent.insert(self.read_input()?),
        };
        Ok(if leads_parent.get(number) == Some(&true) { extent.start } else { extent.end })
    }

    /// Parses the input without actions, and returns the value for `leads_parent`.
    fn read_input(&self) -> Result<Vec<bool>, Limit> {
        let mut sink = PlacingSink { leads_parent: Vec::new() };
        let mut budget = self.setup.budget();
        match lr::run(self.setup, self.source, self.start_state, &mut sink, &mut budget, |_| Ok(()))
        {
            Err(Halt::Limit(limit)) => Err(limit),
            // The run with the actions stops at the same place, and reports why.
            Ok(_) | Err(Halt::Overlap(_)) => Ok(sink.leads_parent),
        }
    }
}

/// Receives the parser's shifts and reductions, and fills in [`EmptyNodes::leads_parent`].
struct PlacingSink {
    leads_parent: Vec<bool>,
}

/// What [`PlacingSink`] keeps for each symbol on the parser's stack.
#[derive(Clone, Copy, Default)]
struct StackSymbol {
    extent: Extent,
    /// How many empty nodes amid skipped text were reduced before this symbol began.
    nodes_before: usize,
}

impl Sink for PlacingSink {
    type Data = StackSymbol;

    #[inline(always)]
    fn shift(&mut self, _: u16, token: &Scanned, _: &mut Budget) -> Result<StackSymbol, Limit> {
        let extent = Extent { start: token.start, end: token.end };
        Ok(StackSymbol { extent, nodes_before: self.leads_parent.len() })
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        _: RuleId,
        stack: &[StackEntry<StackSymbol>],
        from: usize,
        next: usize,
        budget: &mut Budget,
    ) -> Result<StackSymbol, Limit> {
        let children = &stack[from..];
        let (start, nodes_before) = match children.first() {
            Some(first) => (first.data.extent.start, first.data.nodes_before),
            None => (next, self.leads_parent.len()),
        };
        let extent = Extent { start, end: stack[stack.len() - 1].data.extent.end };
        if extent.is_amid_skipped_text() {
            budget.push(&mut self.leads_parent, false)?;
        } else if let Some(child) = children.iter().find(|child| child.data.extent.has_tokens()) {
            // The empty nodes before the first child with tokens lead this node. Those within that
            // child were placed when it was reduced.
            self.leads_parent[nodes_before..child.data.nodes_before].fill(true);
        }
        Ok(StackSymbol { extent, nodes_before })
    }
}
