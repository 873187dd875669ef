//! Records pushes and pops without touching the stack that they apply to.
//!
//! A stream must stay as it was if it refuses a symbol. So it tries the symbol on an overlay, and
//! commits the overlay only on success. The stack itself is never copied.

use alloc::vec::Vec;

use crate::support::budget::Budget;
use crate::support::limits::Limit;

/// A changed view of a stack: the first `kept` items of that stack, followed by `added`. It does
/// not borrow the stack, so the methods must all be given the same one.
#[derive(Clone, Default)]
pub(super) struct Overlay {
    kept: usize,
    added: Vec<u16>,
}

impl Overlay {
    /// Drops all changes, so that the overlay shows `stack` as it is.
    pub(super) fn reset(&mut self, stack: &[u16]) {
        self.kept = stack.len();
        self.added.clear();
    }

    pub(super) fn len(&self) -> usize {
        self.kept + self.added.len()
    }

    /// Returns the item at `index`, counted from the bottom.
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

    /// Applies the changes to `stack`. After an error, the stack is as it was.
    pub(super) fn commit(&self, stack: &mut Vec<u16>, budget: &mut Budget) -> Result<(), Limit> {
        budget.reserve(stack, self.len().saturating_sub(stack.len()))?;
        stack.truncate(self.kept);
        stack.extend_from_slice(&self.added);
        Ok(())
    }
}
