//! Connects the lexer to its code for modes and `Nested`.
//!
//! The lexer reaches that code only through function pointers in the tables, so a program whose
//! grammars use neither does not link it. `recognize/modes.rs` and `recognize/nesting.rs` have the
//! functions.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use super::{Outcome, Tables};
use crate::support::budget::Budget;
use crate::support::codes::Codes;
use crate::support::limits::Limit;
use crate::support::map::Map;

/// The functions, or `None` if the grammar has neither modes nor `Nested`.
pub type Hooks = Option<&'static LexerHooks>;

/// The lexer's functions for modes and `Nested`.
pub struct LexerHooks {
    pub(crate) switch_mode: SwitchMode,
    pub(crate) enter_trap: EnterTrap,
    pub(crate) prefer_deep_match: PreferDeepMatch,
}

/// Pops and pushes as a token with this outcome and these offsets asks. Returns the start state of
/// the mode that is then on top.
type SwitchMode =
    fn(&Tables<'_>, &mut HookMemory, Outcome, Range<usize>, &mut Budget) -> Result<u32, Limit>;

/// Counts the nesting from the trap with this index on, through the text at these offsets. Returns
/// the state in which the DFA goes on, if any.
type EnterTrap = fn(
    &Tables<'_>,
    &mut HookMemory,
    u32,
    Codes<'_>,
    Range<usize>,
    &mut Budget,
) -> Result<Option<u32>, Limit>;

/// Takes the outcome and the end of the DFA's longest match, and returns those of the longest match
/// of all.
type PreferDeepMatch = fn(&Tables<'_>, &mut HookMemory, Outcome, usize) -> (Outcome, usize);

/// What the hooks keep from one call to the next. They allocate it when they first need it.
pub(crate) type HookMemory = Option<Box<OpenText>>;

/// What is open at the lexer's place in the text.
#[derive(Clone, Default)]
pub(crate) struct OpenText {
    /// The stack of modes, with the current one last.
    pub(crate) modes: Vec<OpenMode>,
    pub(crate) nesting: Nesting,
}

/// An entry of the lexer's stack of modes.
#[derive(Clone)]
pub(crate) struct OpenMode {
    pub(crate) mode: u32,
    /// The offsets of the token that pushed it.
    pub(crate) token: Range<usize>,
}

/// What the lexer has found out about deep nesting.
#[derive(Clone, Default)]
pub(crate) struct Nesting {
    /// The outcomes of the longest deep matches from the start of the current token.
    pub(crate) matches: Vec<Outcome>,
    /// The offset at which those end.
    pub(crate) end: usize,
    /// The outcome of a `Nested` from the same start that is still open where the text ends.
    pub(crate) unclosed: Outcome,
    /// What `unclosed` was at the end of the last attempt.
    pub(crate) last_unclosed: Outcome,
    /// For the places that a count has passed without ever closing, by how much the depth falls at
    /// most after that place. `recognize/nesting.rs` makes the keys.
    pub(crate) falls: Map<3, usize>,
}
