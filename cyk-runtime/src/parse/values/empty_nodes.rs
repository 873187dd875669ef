//! Finds where an empty node lies if there is skipped text around it.
//!
//! In `a; fn b`, an empty `Visibility` before `fn` could lie after the `;` or before the `fn`. A
//! tree puts it after the token before it, unless that would be outside its parent. The LR parser
//! reduces the node before it knows the parent, and the node's action runs at once. So when the
//! place is first needed, the input is read once more, without actions, to place all such nodes.

use alloc::vec::Vec;

use super::right_side::Extent;
use crate::recognize::Halt;
use crate::recognize::input::scanner::Lexeme;
use crate::recognize::input::source::Source;
use crate::recognize::lr::{self, Entry, Sink};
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
    /// By node: whether it is the first thing in a node that has tokens.
    leads_parent: Option<Vec<bool>>,
}

impl<'a> EmptyNodes<'a> {
    pub(super) fn new(setup: &'a Setup<'a>, source: &'a dyn Source, start_state: u16) -> Self {
        Self { setup, source, start_state, leads_parent: None }
    }

    /// The offset of the node with this number and this extent.
    #[inline(never)]
    pub(super) fn place(&mut self, number: usize, extent: Extent) -> Result<usize, Limit> {
        let leads_parent = match &self.leads_parent {
            Some(known) => known,
            None => self.leads_parent.insert(self.read_input()?),
        };
        Ok(if leads_parent.get(number) == Some(&true) { extent.start } else { extent.end })
    }

    fn read_input(&self) -> Result<Vec<bool>, Limit> {
        let mut finder = Finder { leads_parent: Vec::new() };
        let mut budget = self.setup.budget();
        match lr::run(self.setup, self.source, self.start_state, &mut finder, &mut budget) {
            Err(Halt::Limit(limit)) => Err(limit),
            // The run with the actions stops at the same place, and reports why.
            Ok(_) | Err(Halt::Overlap(_)) => Ok(finder.leads_parent),
        }
    }
}

struct Finder {
    leads_parent: Vec<bool>,
}

#[derive(Clone, Copy, Default)]
struct Symbol {
    extent: Extent,
    /// How many of the empty nodes came before it.
    nodes_before: usize,
}

impl Sink for Finder {
    type Data = Symbol;

    #[inline(always)]
    fn shift(&mut self, _: u16, token: &Lexeme, _: &mut Budget) -> Result<Symbol, Limit> {
        let extent = Extent { start: token.start, end: token.end };
        Ok(Symbol { extent, nodes_before: self.leads_parent.len() })
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        _: RuleId,
        (stack, from): (&[Entry<Symbol>], usize),
        next: usize,
        budget: &mut Budget,
    ) -> Result<Symbol, Limit> {
        let children = &stack[from..];
        let (start, nodes_before) = match children.first() {
            Some(first) => (first.data.extent.start, first.data.nodes_before),
            None => (next, self.leads_parent.len()),
        };
        let extent = Extent { start, end: stack[stack.len() - 1].data.extent.end };
        if extent.is_amid_skipped_text() {
            budget.push(&mut self.leads_parent, false)?;
        } else if let Some(child) = children.iter().find(|child| child.data.extent.has_tokens()) {
            // The nodes within that child have been placed when it was reduced.
            self.leads_parent[nodes_before..child.data.nodes_before].fill(true);
        }
        Ok(Symbol { extent, nodes_before })
    }
}
