//! Defines the entries of the LR parser's stack, and a checkpoint that recovers an earlier stack.
//!
//! The compiler merges LR(1) states, so the parser may reduce on a token that it then has to
//! reject. By that time the stack no longer shows all that could have come instead. So the parser
//! remembers the stack as it was at the start of each chunk of tokens, and after a rejection reads
//! that chunk again up to the wrong token.
//!
//! Copying the stack for every chunk would take quadratic time on deeply nested input. Instead, as
//! in an undo log, a state is saved only when it is about to be popped:
//!
//! ```text
//!                      stack      unchanged   popped
//! reset                0 3 5 7    4           []
//! pop two, push 4      0 3 4      2           [7, 5]
//! push 6               0 3 4 6    2           [7, 5]      `states` returns 0 3 5 7
//! ```
//!
//! The saved states count against the memory limit, whether or not the input is accepted. If one
//! chunk unwinds the whole stack, they take two more bytes for each of its entries.

use alloc::vec::Vec;

use crate::support::budget::Budget;
use crate::support::limits::Limit;

/// One grammar symbol on the parser's stack.
#[derive(Clone, Copy, Default)]
pub(crate) struct StackEntry<T> {
    /// The state that the parser entered after the symbol.
    pub(crate) state: u16,
    /// What the parser's `Sink` keeps for the symbol.
    pub(crate) data: T,
}

/// An earlier stack of states, of which only the part that has been popped since is stored.
pub(super) struct Checkpoint {
    /// The number of entries at the bottom of the stack that are still as they were.
    unchanged: usize,
    /// The states that were above the unchanged entries, from the top down.
    popped: Vec<u16>,
}

impl Checkpoint {
    /// Returns the checkpoint of a stack that holds only the start state.
    pub(super) fn new() -> Self {
        Self { unchanged: 1, popped: Vec::new() }
    }

    /// Moves the checkpoint to the current stack, which has `height` entries.
    #[inline(always)]
    pub(super) fn reset(&mut self, height: usize) {
        self.unchanged = height;
        self.popped.clear();
    }

    /// Saves the remembered states that cutting the stack down to `height` would lose. The parser
    /// must call this before every such cut.
    #[inline(always)]
    pub(super) fn before_pop<T>(
        &mut self,
        stack: &[StackEntry<T>],
        height: usize,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        if height < self.unchanged { self.save(stack, height, budget) } else { Ok(()) }
    }

    #[cold]
    fn save<T>(
        &mut self,
        stack: &[StackEntry<T>],
        height: usize,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let lost = &stack[height..self.unchanged];
        budget.reserve(&mut self.popped, lost.len())?;
        self.popped.extend(lost.iter().rev().map(|entry| entry.state));
        self.unchanged = height;
        Ok(())
    }

    /// Returns the states of the remembered stack, from the bottom up, given the current stack.
    pub(super) fn states<T>(&self, stack: &[StackEntry<T>]) -> Vec<u16> {
        let kept = stack[..self.unchanged].iter().map(|entry| entry.state);
        kept.chain(self.popped.iter().rev().copied()).collect()
    }
}
