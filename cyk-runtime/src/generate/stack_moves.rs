//! Describes what tokens do to the lexer's stack of modes, in the terms that the generators use.
//!
//! The generators keep the mode on top as a part of their finite state. Their *stack* has only the
//! modes beneath it, and lies on endlessly many of the default mode. So a push saves the mode that
//! was on top, a pop takes that back, and a token that does both leaves the stack alone.

use alloc::vec;
use alloc::vec::Vec;

use crate::recognize::lexer::Lexer;
use crate::support::int::to_usize;
use crate::tables::{DEFAULT_MODE, Outcome, Switch, Tables};

/// The most skipped tokens that push or pop which a generator puts between two tokens.
pub(super) const MAX_SKIPPED_MOVES: u32 = 3;

/// What the end of a token does to the stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum StackMove {
    Keep,
    /// It puts this mode on the stack.
    Save(u32),
    /// It takes this mode off the stack, and is possible only if the mode is there.
    Restore(u32),
}

/// The ways in which a lexer can change its mode.
pub(super) struct ModeChanges<'t> {
    tables: &'t Tables<'t>,
    /// For each two modes, whether the second can lie directly beneath the first.
    can_lie_beneath: Vec<Vec<bool>>,
}

impl<'t> ModeChanges<'t> {
    pub(super) fn of(tables: &'t Tables<'t>) -> Self {
        let count = to_usize(tables.mode_count());
        let mut can_lie_beneath = vec![vec![false; count]; count];
        can_lie_beneath[to_usize(DEFAULT_MODE)][to_usize(DEFAULT_MODE)] = true;
        // Each mode beneath the first of a pair can also be beneath the second.
        let mut replacements = Vec::new();
        for mode in 0..tables.mode_count() {
            for outcome in Lexer::new(tables).outcomes_ahead(Lexer::new(tables).start_of(mode)) {
                match tables.switch(outcome) {
                    Switch { pops: false, pushes: Some(next) } => {
                        can_lie_beneath[to_usize(next)][to_usize(mode)] = true;
                    }
                    Switch { pops: true, pushes: Some(next) } => {
                        replacements.push((to_usize(mode), to_usize(next)));
                    }
                    Switch { pushes: None, .. } => {}
                }
            }
        }
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for &(mode, next) in &replacements {
                let inherited = can_lie_beneath[mode].clone();
                for (own, is_inherited) in can_lie_beneath[next].iter_mut().zip(inherited) {
                    has_changed |= is_inherited && !*own;
                    *own |= is_inherited;
                }
            }
        }
        Self { tables, can_lie_beneath }
    }

    /// Returns each move that a token with this outcome can make in `mode`, with the mode after it.
    pub(super) fn after(&self, outcome: Outcome, mode: u32) -> Vec<(StackMove, u32)> {
        match self.tables.switch(outcome) {
            Switch { pops: false, pushes: None } => vec![(StackMove::Keep, mode)],
            Switch { pops: true, pushes: Some(next) } => vec![(StackMove::Keep, next)],
            Switch { pops: false, pushes: Some(next) } => vec![(StackMove::Save(mode), next)],
            Switch { pops: true, pushes: None } => {
                let mut moves = Vec::new();
                for beneath in 0..self.tables.mode_count() {
                    if self.can_lie_beneath[to_usize(mode)][to_usize(beneath)] {
                        moves.push((StackMove::Restore(beneath), beneath));
                    }
                }
                moves
            }
        }
    }
}

/// What a sequence of tokens does to the stack in all: it takes off some modes that were there
/// before, and then leaves some of its own.
///
/// Each list has a byte for each mode, which is the mode's number plus 1.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Effect {
    /// The modes that it takes off, with the first in the lowest byte.
    pub(super) taken: u64,
    /// The modes that it leaves, with the topmost in the lowest byte.
    pub(super) left: u64,
}

/// The result of putting one [`Effect`] after another.
pub(super) enum Joined {
    Effect(Effect),
    /// The second takes off a mode other than the one that the first has left.
    Impossible,
    TooLong,
}

impl Effect {
    /// The most modes that the two lists can hold together.
    pub(super) const MAX_LENGTH: u32 = u64::BITS / u8::BITS;

    pub(super) fn of(stack_move: StackMove) -> Self {
        match stack_move {
            StackMove::Keep => Self::default(),
            StackMove::Save(mode) => Self { taken: 0, left: u64::from(mode) + 1 },
            StackMove::Restore(mode) => Self { taken: u64::from(mode) + 1, left: 0 },
        }
    }

    /// Returns the effect of this one and then `later`, unless it has more than `most` modes.
    pub(super) fn then(self, later: Self, most: u32) -> Joined {
        let (mut left, mut taken) = (self.left, later.taken);
        while left != 0 && taken != 0 {
            if left as u8 != taken as u8 {
                return Joined::Impossible;
            }
            left >>= u8::BITS;
            taken >>= u8::BITS;
        }
        if length(self.taken) + length(taken) + length(left) + length(later.left) > most {
            return Joined::TooLong;
        }
        Joined::Effect(Self {
            taken: self.taken | taken.unbounded_shl(u8::BITS * length(self.taken)),
            left: later.left | left.unbounded_shl(u8::BITS * length(later.left)),
        })
    }

    /// Whether a whole input can have this effect, as it takes off only the default mode.
    pub(super) fn suits_empty_stack(self) -> bool {
        self.taken.to_le_bytes().iter().all(|&byte| u32::from(byte) <= DEFAULT_MODE + 1)
    }
}

/// Returns the number of modes in one of the lists of an [`Effect`].
fn length(modes: u64) -> u32 {
    (u64::BITS - modes.leading_zeros()).div_ceil(u8::BITS)
}
