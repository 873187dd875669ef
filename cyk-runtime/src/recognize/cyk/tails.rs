//! Makes right recursion take linear time. This follows Leo (1991), and resembles the elimination
//! of tail calls in a compiler.
//!
//! Take a new entry for `A -> B C` with the start `i`. Its *callers* are the entries of column `i`
//! that await `A`. If `A` begins no rule at column `i`, then all that finding `C` can do is to
//! finish `A`, and with it the callers. So the new column awaits `C` on behalf of the callers, and
//! `A` is skipped. The callers were treated in the same way when column `i` was built, so a chain
//! of any length is finished in one step.
//!
//! Here are the entries for `L -> A L | 'a'` and `A -> 'a'`, on the input `aaa`:
//!
//! ```text
//! column   without tail calls              with tail calls
//! 1        awaits L to finish L from {0}   awaits L to finish L from {0}
//! 2        awaits L to finish L from {1}   awaits L to finish L from {0}
//! 3        awaits L to finish L from {2}   awaits L to finish L from {0}
//! ```
//!
//! On the left, an `L` after column 3 finishes three rules, one after another. On the right it
//! finishes one.

use alloc::vec::Vec;

use super::columns::{ColumnId, Columns, Entry};
use crate::support::budget::Budget;
use crate::support::int::{block_and_bit, members};
use crate::support::limits::Limit;
use crate::tables::{SymbolId, Tables};

/// A start with more callers than this is not skipped. The table is dense there, and copying the
/// callers would save nothing.
const MAX_CALLERS: usize = 8;

/// The parts of the engine that are needed to find the callers of an entry.
pub(super) struct TailCalls<'a> {
    pub(super) tables: &'a Tables<'a>,
    pub(super) columns: &'a Columns,
    /// The mask that turns a symbol's prediction bit into the one that the engine's goal asks
    /// about.
    pub(super) prediction_mask: u32,
}

impl TailCalls<'_> {
    /// For each start of `entry` that can be skipped, adds its callers to `new_entries`, changed to
    /// await what `entry` awaits. Returns those starts, which are then to be removed from `entry`.
    pub(super) fn forward(
        &self,
        entry: Entry,
        new_entries: &mut Vec<Entry>,
        budget: &mut Budget,
    ) -> Result<u64, Limit> {
        let mut skipped = 0;
        for start in members(entry.block, entry.starts) {
            // Column 0 awaits the start symbol, though no entry says so.
            if start == 0 || self.begins_a_rule(entry.head, start, budget)? {
                continue;
            }
            let callers = self.columns.awaiting(start, entry.head);
            if callers.len() <= MAX_CALLERS {
                for &caller in callers {
                    budget.push(new_entries, Entry { awaited: entry.awaited, ..caller })?;
                }
                let (_, bit) = block_and_bit(start);
                skipped |= bit;
            }
        }
        Ok(skipped)
    }

    /// Returns whether `symbol` is the first symbol of a rule whose head `column` predicts.
    fn begins_a_rule(
        &self,
        symbol: SymbolId,
        column: ColumnId,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let rules = self.tables.rules_beginning_with(symbol);
        let bit = |head| self.tables.prediction_bits[SymbolId(head).index()] & self.prediction_mask;
        let first = rules.iter().position(|&[_, head]| self.columns.predicts(column, bit(head)));
        budget.spend(1 + first.unwrap_or(rules.len()))?;
        Ok(first.is_some())
    }
}
