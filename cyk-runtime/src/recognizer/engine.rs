//! One step of the recognizer: from a column and an input symbol to the next column.

use alloc::vec::Vec;

use super::agenda::{Agenda, Found};
use super::columns::{ColumnId, Columns, Entry, normalize};
use super::sharing::Sharing;
use super::tails::TailCalls;
use super::unions::Unions;
use crate::budget::Budget;
use crate::limits::Limit;
use crate::support::int::{block_and_bit, is_sparse, members};
use crate::tables::{ClassId, Fact, SymbolId, Tables};

/// The lookahead that filters nothing.
pub(crate) const ANY: u64 = u64::MAX;

/// What the caller wants to know, which decides how much of the table may be left out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Whether the input belongs: only what the normal form needs.
    Verdict,
    /// How it belongs: also the symbols that the normal form bypasses with its unit rules.
    Trees,
    /// Every cell, whether or not it leads anywhere.
    Chart,
}

/// What is known after reading some input.
#[derive(Clone, Copy)]
pub(crate) struct State {
    /// `None` if no more input can follow.
    pub(crate) column: Option<ColumnId>,
    pub(crate) is_accepting: bool,
}

impl State {
    /// Whether the input read so far begins some word.
    pub(crate) fn is_viable(self) -> bool {
        self.is_accepting || self.column.is_some()
    }
}

#[derive(Clone)]
pub(crate) struct Engine<'t> {
    tables: &'t Tables<'t>,
    start: SymbolId,
    goal: Goal,
    /// Applied to a symbol's gate: turns it into the one that `goal` asks about.
    gate_mask: u32,
    columns: Columns,
    pub(super) sharing: Option<Sharing>,
    unions: Unions,
    /// The symbols of two or more input symbols that end at the newest column.
    pub(super) agenda: Agenda,
    /// The entries of the newest column.
    fresh: Vec<Entry>,
    /// For `Goal::Trees`, the entries of the newest column that tail calls replaced.
    pub(super) skipped: Vec<Entry>,
    pub(crate) budget: Budget,
}

impl<'t> Engine<'t> {
    pub(crate) fn new(
        tables: &'t Tables<'t>,
        start: SymbolId,
        goal: Goal,
        mut budget: Budget,
    ) -> Result<Self, Limit> {
        Ok(Self {
            tables,
            start,
            goal,
            gate_mask: match goal {
                Goal::Verdict => !0,
                Goal::Trees => !1,
                Goal::Chart => 0,
            },
            columns: Columns::new(tables, (goal != Goal::Chart).then_some(start), &mut budget)?,
            sharing: None,
            unions: Unions::default(),
            agenda: Agenda::default(),
            fresh: Vec::new(),
            skipped: Vec::new(),
            budget,
        })
    }

    /// From here on, columns no longer tell positions.
    pub(crate) fn share_columns(&mut self) {
        self.sharing = Some(Sharing::default());
    }

    /// The state before any input.
    pub(crate) fn initial(&self) -> State {
        State { column: Some(0), is_accepting: self.tables.is(self.start, Fact::Nullable) }
    }

    /// Reads one input symbol, which has the given classes, when `next` is the lookahead after it.
    /// The result's `is_accepting` holds only if that is [`ANY`].
    pub(crate) fn step(
        &mut self,
        from: ColumnId,
        classes: &[ClassId],
        next: u64,
    ) -> Result<State, Limit> {
        let tables = self.tables;
        self.budget.allow(1);
        self.agenda.clear();
        self.fresh.clear();
        self.skipped.clear();
        let mut is_accepting = false;

        // Nothing else can start at `from`, so these need no place on the agenda.
        let (block, starts) = block_and_bit(from);
        for class in classes {
            let heads = tables.heads_by_class.get(class.0);
            self.budget.spend(8 + heads.len())?;
            for &symbol in heads {
                let symbol = SymbolId(symbol);
                if can_follow(tables, symbol, next) && self.columns.predicts(from, self.gate(symbol)) {
                    is_accepting |= from == 0 && symbol.0 == self.start.0;
                    self.finish_rules(Found { symbol, block, starts }, next)?;
                    self.begin_rules(Found { symbol, block, starts }, next)?;
                }
            }
        }
        while let Some(found) = self.agenda.pop() {
            self.finish_rules(found, next)?;
        }
        for number in 0..self.agenda.len() {
            let found = self.agenda.get(number);
            is_accepting |= found.symbol.0 == self.start.0 && found.block == 0 && found.starts & 1 != 0;
            self.begin_rules(found, next)?;
        }
        Ok(State { column: self.close_column()?, is_accepting })
    }

    #[inline(always)]
    fn gate(&self, symbol: SymbolId) -> u32 {
        self.tables.gates[symbol.index()] & self.gate_mask
    }

    /// Completes every `A -> B found.symbol` whose `B` ends where `found` starts.
    #[inline(always)]
    fn finish_rules(&mut self, found: Found, next: u64) -> Result<(), Limit> {
        let Self { tables, columns, unions, agenda, budget, .. } = self;
        let mut finish = |entries: &[Entry], budget: &mut Budget| {
            budget.spend(4 + entries.len())?;
            for &Entry { head, block, starts, .. } in entries {
                if can_follow(tables, head, next) {
                    agenda.add(Found { symbol: head, block, starts }, budget)?;
                }
            }
            Ok(())
        };
        if !is_sparse(found.starts)
            && let Some(entries) = unions.get(found, columns, budget)?
        {
            return finish(entries, budget);
        }
        for start in members(found.block, found.starts) {
            finish(columns.awaiting(start, found.symbol), budget)?;
        }
        Ok(())
    }

    /// Makes the new column wait for `C`, for every `A -> found.symbol C` that can begin.
    #[inline(always)]
    fn begin_rules(&mut self, found: Found, next: u64) -> Result<(), Limit> {
        let tables = self.tables;
        let rules = tables.rules_beginning_with(found.symbol);
        self.budget.spend(1 + rules.len())?;
        for &[awaited, head] in rules {
            let (awaited, head) = (SymbolId(awaited), SymbolId(head));
            if tables.first[awaited.index()] & next == 0 {
                continue;
            }
            let gate = self.gate(head);
            let starts = self.columns.predicting(gate, found.block, found.starts, &mut self.budget)?;
            if starts == 0 {
                continue;
            }
            let mut entry = Entry { awaited, head, block: found.block, starts };
            if tables.is(awaited, Fact::RightRecursive) {
                entry.starts &= !self.skip_tail_calls(entry)?;
            }
            if entry.starts != 0 {
                self.budget.push(&mut self.fresh, entry)?;
            }
        }
        Ok(())
    }

    fn skip_tail_calls(&mut self, entry: Entry) -> Result<u64, Limit> {
        if self.goal == Goal::Chart || !is_sparse(entry.starts) {
            return Ok(0);
        }
        let tail_calls =
            TailCalls { tables: self.tables, columns: &self.columns, gate_mask: self.gate_mask };
        let starts = tail_calls.forward(entry, &mut self.fresh, &mut self.budget)?;
        if self.goal == Goal::Trees && starts != 0 {
            self.budget.push(&mut self.skipped, Entry { starts, ..entry })?;
        }
        Ok(starts)
    }

    #[inline(always)]
    fn close_column(&mut self) -> Result<Option<ColumnId>, Limit> {
        let tables = self.tables;
        if self.fresh.is_empty() && self.goal != Goal::Chart {
            return Ok(None);
        }
        self.budget.spend(8 * self.fresh.len())?;
        normalize(&mut self.fresh);
        if self.goal != Goal::Verdict {
            // The step from the last column is over, and only that step could end a short symbol.
            self.columns.retain_in_last(|entry| !tables.is(entry.awaited, Fact::Short));
        }
        if let Some(sharing) = &mut self.sharing
            && let earlier @ Some(_) =
                sharing.find_or_note(&self.fresh, self.columns.len(), &self.columns, &mut self.budget)?
        {
            return Ok(earlier);
        }
        let predict_with = (self.goal != Goal::Chart).then_some(tables);
        self.columns.push(&self.fresh, predict_with, &mut self.budget).map(Some)
    }

    /// The classes that can come next, ascending, at a column built with the lookahead [`ANY`].
    pub(crate) fn expected(&self, state: State) -> Vec<ClassId> {
        let Some(column) = state.column else { return Vec::new() };
        let is_wanted = |symbol: SymbolId| {
            let begins = |&[_, head]: &[u32; 2]| self.columns.predicts(column, self.gate(SymbolId(head)));
            (column == 0 && symbol == self.start)
                || !self.columns.awaiting(column, symbol).is_empty()
                || self.tables.rules_beginning_with(symbol).iter().any(begins)
        };
        let heads = |class: &ClassId| self.tables.heads_by_class.get(class.0).iter().copied();
        self.tables.classes().filter(|class| heads(class).map(SymbolId).any(is_wanted)).collect()
    }

    /// Frees the columns, for the next stage to use their share of the budget.
    pub(super) fn into_budget(mut self) -> Budget {
        self.columns.release(&mut self.budget);
        self.unions.release(&mut self.budget);
        self.budget
    }
}

/// The end of the input can follow anything, since any symbol can be made the start.
#[inline(always)]
fn can_follow(tables: &Tables<'_>, symbol: SymbolId, next: u64) -> bool {
    tables.follow[symbol.index()] & next != 0 || next == ANY
}
