//! Makes right recursion linear, after Leo (1991): tail calls for parsers.
//!
//! Take an entry for `A -> B C` with the start `i`. If at column `i` the only use of `A` is to
//! finish a few entries there, then finding `C` just finishes those. So the new column waits for
//! `C` on their behalf, and `A` is skipped. They were treated alike when column `i` was built, so a
//! chain of any length is one step.

use alloc::vec::Vec;

use super::columns::{ColumnId, Columns, Entry};
use crate::support::budget::Budget;
use crate::support::int::{block_and_bit, members};
use crate::support::limits::Limit;
use crate::tables::{SymbolId, Tables};

/// More callers than this are not copied: the grammar is dense there, and nothing would be saved.
const MAX_CALLERS: usize = 8;

pub(super) struct TailCalls<'a> {
    pub(super) tables: &'a Tables<'a>,
    pub(super) columns: &'a Columns,
    pub(super) bit_mask: u32,
}

impl TailCalls<'_> {
    /// Adds to `fresh` the callers of every start of `entry` that can be skipped, and returns those
    /// starts.
    pub(super) fn forward(
        &self,
        entry: Entry,
        fresh: &mut Vec<Entry>,
        budget: &mut Budget,
    ) -> Result<u64, Limit> {
        let mut skipped = 0;
        for start in members(entry.block, entry.starts) {
            // Column 0 waits for the start symbol, though no entry says so.
            if start == 0 || self.begins_a_rule(entry.head, start, budget)? {
                continue;
            }
            let callers = self.columns.awaiting(start, entry.head);
            if callers.len() <= MAX_CALLERS {
                for &caller in callers {
                    budget.push(fresh, Entry { awaited: entry.awaited, ..caller })?;
                }
                skipped |= block_and_bit(start).1;
            }
        }
        Ok(skipped)
    }

    fn begins_a_rule(
        &self,
        symbol: SymbolId,
        column: ColumnId,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let rules = self.tables.rules_beginning_with(symbol);
        let bit = |head| self.tables.prediction_bits[SymbolId(head).index()] & self.bit_mask;
        let first = rules.iter().position(|&[_, head]| self.columns.predicts(column, bit(head)));
        budget.spend(1 + first.unwrap_or(rules.len()))?;
        Ok(first.is_some())
    }
}
