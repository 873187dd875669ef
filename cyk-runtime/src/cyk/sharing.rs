//! Shared columns, for when only a verdict is needed.
//!
//! Starts name columns, not positions, so a column equal to an earlier one can be that one. Then a
//! step depends only on a column and two classes, and can be looked up. On repetitive input the
//! recognizer becomes a finite automaton built on demand, and its memory stops growing.

use super::columns::{ColumnId, Columns, Entry};
use crate::budget::Budget;
use crate::limits::Limit;
use crate::support::int::halves;
use crate::support::map::{Map, hash};
use crate::tables::ClassId;

/// Each cache starts afresh at this size, so that together they stay in the processor's cache.
/// Forgetting costs time but never changes an answer.
const MAX_CACHED: usize = 1 << 13;
/// Sharing pauses after a stretch of input in which more than one symbol in this many made a new
/// column: there it costs more than it saves.
const SYMBOLS_PER_NEW_COLUMN: usize = 3;
/// The longest pause, in stretches.
const MAX_PAUSE: u32 = 64;

/// An input symbol's class, and the column before it.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) column: ColumnId,
    pub(super) class: ClassId,
}

#[derive(Clone, Default)]
pub(super) struct Sharing {
    pub(super) is_on: bool,
    by_content: Map<1, ColumnId>,
    transitions: Map<3, ColumnId, 8>,
    /// In stretches: the length of the latest pause, and what is left of it.
    pause: u32,
    pause_left: u32,
}

impl Sharing {
    /// An earlier column with these entries. If there is none, `next` is noted as having them.
    #[inline]
    pub(super) fn find_or_note(
        &mut self,
        entries: &[Entry],
        next: ColumnId,
        columns: &Columns,
        budget: &mut Budget,
    ) -> Result<Option<ColumnId>, Limit> {
        if self.by_content.len() >= MAX_CACHED {
            self.by_content.clear();
        }
        let noted = self.by_content.entry([fingerprint(entries)], next, budget)?;
        if *noted < next && columns.entries(*noted) == entries {
            return Ok(Some(*noted));
        }
        *noted = next;
        Ok(None)
    }

    /// Takes known steps for as long as there are any, and returns how many. `places` are the
    /// previous place and the current one.
    #[inline(never)]
    pub(super) fn follow(&self, places: &mut [Place; 2], input: &[ClassId]) -> usize {
        let (mut before, Place { mut column, mut class }) = (places[0].column, places[1]);
        let mut count = 0;
        while count < input.len() {
            let Some(to) = self.transitions.get([column, class.0, input[count].0]) else { break };
            (before, column, class) = (column, to, input[count]);
            count += 1;
        }
        if count > 0 {
            let class_before = if count > 1 { input[count - 2] } else { places[1].class };
            *places = [Place { column: before, class: class_before }, Place { column, class }];
        }
        count
    }

    pub(super) fn is_paused(&self) -> bool {
        self.pause_left > 0
    }

    /// Decides whether to share during the next stretch of input, from how the last one went.
    pub(super) fn review(&mut self, symbols: usize, new_columns: usize) {
        if self.pause_left > 0 {
            self.pause_left -= 1;
            self.is_on = self.pause_left == 0;
        } else if self.is_on && new_columns * SYMBOLS_PER_NEW_COLUMN > symbols {
            self.pause = (self.pause * 4).clamp(1, MAX_PAUSE);
            (self.pause_left, self.is_on) = (self.pause, false);
        } else {
            self.pause = 0;
        }
    }

    #[inline]
    pub(super) fn note_transition(
        &mut self,
        from: Place,
        to: Place,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        if self.transitions.len() >= MAX_CACHED {
            self.transitions.clear();
        }
        self.transitions.insert([from.column, from.class.0, to.class.0], to.column, budget)
    }
}

/// 31 bits, as a key of a `Map` must not be all ones.
#[inline]
pub(super) fn fingerprint(entries: &[Entry]) -> u32 {
    let mut mixed = 0_u64;
    for entry in entries {
        let [low, high] = halves(entry.starts);
        let symbols = entry.awaited.0.rotate_left(16) ^ entry.head.0;
        mixed = mixed.rotate_left(23) ^ hash([symbols, entry.block, low, high]);
    }
    halves(mixed)[1] >> 1
}
