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
const MAX_CACHED: usize = 1 << 14;

#[derive(Clone, Default)]
pub(super) struct Sharing {
    by_content: Map<1, ColumnId>,
    transitions: Map<3, ColumnId>,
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

    #[inline(always)]
    pub(super) fn transition(
        &self,
        from: ColumnId,
        class: ClassId,
        next: ClassId,
    ) -> Option<ColumnId> {
        self.transitions.get([from, class.0, next.0])
    }

    #[inline]
    pub(super) fn note_transition(
        &mut self,
        (from, class, next): (ColumnId, ClassId, ClassId),
        to: ColumnId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        if self.transitions.len() >= MAX_CACHED {
            self.transitions.clear();
        }
        self.transitions.insert([from, class.0, next.0], to, budget)
    }
}

/// 31 bits, as a key of a `Map` must not be all ones.
#[inline]
fn fingerprint(entries: &[Entry]) -> u32 {
    let mut mixed = 0_u64;
    for entry in entries {
        let [low, high] = halves(entry.starts);
        let symbols = entry.awaited.0.rotate_left(16) ^ entry.head.0;
        mixed = mixed.rotate_left(23) ^ hash([symbols, entry.block, low, high]);
    }
    halves(mixed)[1] >> 1
}
