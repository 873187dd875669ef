//! Changes to a stack that can be dropped or made real, so that trying a symbol costs no copy.

use alloc::vec::Vec;

use crate::support::budget::Budget;
use crate::support::limits::Limit;

/// The first `kept` items of a stack, and then `added`.
#[derive(Clone, Default)]
pub(super) struct Overlay {
    kept: usize,
    added: Vec<u16>,
}

impl Overlay {
    pub(super) fn reset(&mut self, stack: &[u16]) {
        self.kept = stack.len();
        self.added.clear();
    }

    pub(super) fn len(&self) -> usize {
        self.kept + self.added.len()
    }

    pub(super) fn get(&self, stack: &[u16], index: usize) -> u16 {
        if index < self.kept { stack[index] } else { self.added[index - self.kept] }
    }

    pub(super) fn push(&mut self, item: u16) {
        self.added.push(item);
    }

    pub(super) fn pop(&mut self, stack: &[u16]) -> u16 {
        let top = self.get(stack, self.len() - 1);
        self.truncate(self.len() - 1);
        top
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.added.truncate(length.saturating_sub(self.kept));
        self.kept = self.kept.min(length);
    }

    /// If it fails, the stack is as it was.
    pub(super) fn commit(&self, stack: &mut Vec<u16>, budget: &mut Budget) -> Result<(), Limit> {
        budget.reserve(stack, self.len().saturating_sub(stack.len()))?;
        stack.truncate(self.kept);
        stack.extend_from_slice(&self.added);
        Ok(())
    }
}
