//! Keeps the lexer's stack of modes.
//!
//! Each mode has its own start state in the lexer's DFA, from which only that mode's tokens can be
//! reached. A token may *switch*: pop the mode on top, push another, or both in that order. With
//! nothing on the stack, the mode is the default one.
//!
//! ```text
//! token   "        a        {                 x                 }        "
//! does    push              push                                pop      pop
//! stack   string   string   string, default   string, default   string
//! ```
//!
//! The lexer's fast loop reads such a token to its end, finds a cell which says that nothing
//! matches, and gives up. `Lexing::read_piece` then reads the token again, and comes here.

use alloc::vec::Vec;
use core::ops::Range;

use super::lexer::{Lexer, State};
use crate::support::budget::Budget;
use crate::support::int::to_usize;
use crate::support::limits::Limit;
use crate::tables::{DEFAULT_MODE, HookMemory, OpenMode, Outcome, Switch, Tables};

/// Pops and pushes as a token with this outcome asks, and returns the start state of the mode that
/// is then on top. `token` has the token's offsets.
pub(super) fn switch_mode(
    tables: &Tables<'_>,
    modes: &mut Vec<OpenMode>,
    outcome: Outcome,
    token: Range<usize>,
    budget: &mut Budget,
) -> Result<State, Limit> {
    let Switch { pops, pushes } = tables.switch(outcome);
    if pops {
        modes.pop();
    }
    if let Some(mode) = pushes {
        // A token that switches back to where the lexer began leaves nothing open.
        let is_back = pops && mode == DEFAULT_MODE && modes.is_empty();
        if !is_back {
            budget.push(modes, OpenMode { mode, token })?;
        }
    }
    Ok(Lexer::new(tables).start_in(modes))
}

/// Does the same with the stack that is kept in `memory`.
pub(super) fn switch_kept_mode(
    tables: &Tables<'_>,
    memory: &mut HookMemory,
    outcome: Outcome,
    token: Range<usize>,
    budget: &mut Budget,
) -> Result<State, Limit> {
    if !tables.has_modes() {
        return Ok(Lexer::START);
    }
    switch_mode(tables, &mut memory.get_or_insert_default().modes, outcome, token, budget)
}

impl Lexer<'_> {
    /// Returns the start state of the mode on top of this stack.
    pub(crate) fn start_in(self, modes: &[OpenMode]) -> State {
        self.start_of(modes.last().map_or(DEFAULT_MODE, |top| top.mode))
    }

    /// Returns the start state of a mode.
    pub(crate) fn start_of(self, mode: u32) -> State {
        self.tables().mode_starts.get(to_usize(mode)).copied().unwrap_or(Self::START)
    }
}
