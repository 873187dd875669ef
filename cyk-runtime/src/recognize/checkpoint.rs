//! Lets the LR parser go back to where it stood before the token that it has to reject.
//!
//! With merged states, the parser may reduce on a token that cannot follow. Its stack then no longer
//! shows all that could have come instead. So it remembers the stack as it was at the start of the
//! current chunk of tokens, and after a rejection reads that chunk again up to the wrong token.

use alloc::vec::Vec;

use super::lr::Entry;
use crate::support::budget::Budget;
use crate::support::limits::Limit;

/// An earlier stack of states, of which only the part that has been popped since is stored.
pub(super) struct Checkpoint {
    /// So many entries at the bottom of the stack are still as they were.
    unchanged: usize,
    /// The states that were above those, from the top down.
    popped: Vec<u16>,
}

impl Checkpoint {
    /// For a stack that holds only the start state.
    pub(super) fn new() -> Self {
        Self { unchanged: 1, popped: Vec::new() }
    }

    /// Remembers the current stack, which has this height, instead.
    #[inline(always)]
    pub(super) fn reset(&mut self, height: usize) {
        self.unchanged = height;
        self.popped.clear();
    }

    /// Is to be called before the stack is cut down to `height`.
    #[inline(always)]
    pub(super) fn before_pop<T>(
        &mut self,
        stack: &[Entry<T>],
        height: usize,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        if height < self.unchanged { self.save(stack, height, budget) } else { Ok(()) }
    }

    #[cold]
    fn save<T>(
        &mut self,
        stack: &[Entry<T>],
        height: usize,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let doomed = &stack[height..self.unchanged];
        budget.reserve(&mut self.popped, doomed.len())?;
        self.popped.extend(doomed.iter().rev().map(|entry| entry.state));
        self.unchanged = height;
        Ok(())
    }

    /// The states of the remembered stack, from the bottom up.
    pub(super) fn states<T>(&self, stack: &[Entry<T>]) -> Vec<u16> {
        let kept = stack[..self.unchanged].iter().map(|entry| entry.state);
        kept.chain(self.popped.iter().rev().copied()).collect()
    }
}
