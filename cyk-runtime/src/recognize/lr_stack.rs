//! Defines the entries of the LR parser's stack, and a checkpoint that recovers an earlier stack.
//!
//! The compiler merges LR(1) states, so the parser may reduce on a token that it then has to
//! reject. By that time the stack no longer shows all that could have come instead. So the parser
//! remembers the stack as it was at the start of each chunk of tokens, and after a rejection reads
//! that chunk again up to the wrong token.
//!
//! Copying the stack for every chunk would take quadratic time on deeply nested input. Instead, as
//! in an undo log, states are saved only when one of them is about to be popped. They are saved in
//! batches, which are of one state in this example:
//!
//! ```text
//!                      stack      unchanged   popped
//! reset                0 3 5 7    4           []
//! pop two, push 4      0 3 4      2           [7, 5]
//! push 6               0 3 4 6    2           [7, 5]      `states` returns 0 3 5 7
//! ```
//!
//! The log has a fixed size, so accepted input pays no memory for it. If one chunk saves more than
//! it holds, as the end of a very long list can, the checkpoint is lost until the next chunk. After
//! a rejection in such a chunk, the parser has to read the input again from its start.

use alloc::vec::Vec;

/// The most states that a checkpoint saves.
const LOG_LENGTH: usize = 256;
/// A checkpoint saves at least this many states at a time, if there are so many. That is cheaper
/// than a call for each reduction. The price is that the log may overflow up to `BATCH - 1` states
/// earlier.
const BATCH: usize = 16;

/// One grammar symbol on the parser's stack.
#[derive(Clone, Copy, Default)]
pub(crate) struct StackEntry<T> {
    /// The state that the parser entered after the symbol.
    pub(crate) state: u16,
    /// What the parser's `Sink` keeps for the symbol.
    pub(crate) data: T,
}

/// An earlier stack of states, of which only the top is stored, as far as the parser has popped
/// since or a little further.
pub(super) struct Checkpoint {
    /// The height of the earlier stack.
    height: usize,
    /// The number of entries at the bottom of the stack that have been neither popped nor saved.
    unchanged: usize,
    /// The states that were above the unchanged entries, from the top down, as far as they fit.
    popped: [u16; LOG_LENGTH],
}

impl Checkpoint {
    /// Returns the checkpoint of a stack that holds only the start state.
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { height: 1, unchanged: 1, popped: [0; LOG_LENGTH] }
    }

    /// Moves the checkpoint to the current stack, which has `height` entries.
    #[inline(always)]
    pub(super) fn reset(&mut self, height: usize) {
        self.height = height;
        self.unchanged = height;
    }

    /// Saves the remembered states that cutting the stack down to `height` would lose. The parser
    /// must call this before every such cut.
    #[inline(always)]
    pub(super) fn before_pop<T>(&mut self, stack: &[StackEntry<T>], height: usize) {
        if height < self.unchanged {
            self.save(stack, height);
        }
    }

    #[cold]
    fn save<T>(&mut self, stack: &[StackEntry<T>], height: usize) {
        let height = height.min(self.unchanged.saturating_sub(BATCH));
        let saved = self.height - self.unchanged;
        if let Some(slots) = self.popped.get_mut(saved..self.height - height) {
            for (slot, entry) in slots.iter_mut().zip(stack[..self.unchanged].iter().rev()) {
                *slot = entry.state;
            }
        }
        self.unchanged = height;
    }

    /// Returns the states of the remembered stack, from the bottom up, given the current stack.
    /// Returns `None` if more had to be saved than the log holds.
    pub(super) fn states<T>(&self, stack: &[StackEntry<T>]) -> Option<Vec<u16>> {
        let popped = self.popped.get(..self.height - self.unchanged)?;
        let mut states = Vec::with_capacity(self.height);
        for entry in &stack[..self.unchanged] {
            states.push(entry.state);
        }
        states.extend(popped.iter().rev());
        Some(states)
    }
}
