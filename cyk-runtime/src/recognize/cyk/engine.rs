//! The recognizer's state, and the way from a column and an input symbol to the next column.

use alloc::vec::Vec;

use super::agenda::{Agenda, Found};
use super::columns::{ColumnId, Columns, Entry, normalize};
use super::step::{ANY, Step};
use super::sweep::sweep;
use super::tails::TailCalls;
use super::unions::Unions;
use crate::recognize::Continuations;
use crate::recognize::setup::Setup;
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::int::{is_sparse, to_usize};
use crate::support::limits::Limit;
use crate::tables::{ClassId, Fact, SymbolId, Tables};

/// The first size at which unused columns are freed: small enough to stay in the nearest cache.
const MIN_SWEEP_SIZE: usize = 1024;

/// What the caller wants to know, which decides how much of the table may be left out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Whether the input belongs: only what the normal form needs.
    Verdict,
    /// How it belongs: also the symbols that the normal form bypasses with its unit rules.
    Trees,
    /// What is still open: as for trees, but with no tail call skipped.
    Prefix,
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
    /// Turns a symbol's prediction bit into the one that `goal` asks about.
    bit_mask: u32,
    pub(crate) columns: Columns,
    /// The size of `columns` at which the unused ones are next looked for.
    sweep_size: usize,
    unions: Unions,
    /// The symbols of two or more input symbols that end at the newest column.
    pub(crate) agenda: Agenda,
    /// The entries of the newest column.
    fresh: Vec<Entry>,
    /// For `Goal::Trees`, the entries of the newest column that tail calls replaced.
    pub(crate) skipped: Vec<Entry>,
    pub(crate) budget: Budget,
}

impl<'t> Engine<'t> {
    pub(crate) fn new(setup: &Setup<'t>, goal: Goal, mut budget: Budget) -> Result<Self, Limit> {
        let Setup { tables, start, .. } = *setup;
        Ok(Self {
            tables,
            start,
            goal,
            bit_mask: match goal {
                Goal::Verdict => !0,
                Goal::Trees | Goal::Prefix => !1,
                Goal::Chart => 0,
            },
            columns: Columns::new(tables, (goal != Goal::Chart).then_some(start), &mut budget)?,
            sweep_size: MIN_SWEEP_SIZE,
            unions: Unions::default(),
            agenda: Agenda::default(),
            fresh: Vec::new(),
            skipped: Vec::new(),
            budget,
        })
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
        let steps_before = self.budget.steps_left();
        self.agenda.clear();
        self.fresh.clear();
        self.skipped.clear();
        let mut step = Step {
            tables,
            next,
            bit_mask: self.bit_mask,
            agenda: &mut self.agenda,
            fresh: &mut self.fresh,
            budget: &mut self.budget,
        };
        // Nothing else can start at `from`, so what the symbol itself is needs no place on the
        // agenda.
        for class in classes {
            step.scan(tables.heads_by_class.get(class.0), from, &self.columns)?;
        }
        while let Some(found) = step.agenda.pop() {
            step.finish_rules(found, &self.columns, &mut self.unions)?;
        }
        step.begin_rules(&mut self.columns)?;
        let is_accepting = next == ANY && self.has_found_start(from == 0, classes);
        self.skip_tail_calls()?;
        let column = self.close_column()?;
        self.budget.refund_if_linear(steps_before, || self.agenda.has_few_starts(tables));
        Ok(State { column, is_accepting })
    }

    /// Now and then frees what no step from the `roots` or later can need, and renumbers the roots.
    /// From then on, columns no longer tell positions.
    #[inline(always)]
    pub(crate) fn free_unused_columns(&mut self, roots: &mut [ColumnId]) -> Result<(), Limit> {
        if self.columns.size() < self.sweep_size { Ok(()) } else { self.sweep(roots) }
    }

    #[cold]
    fn sweep(&mut self, roots: &mut [ColumnId]) -> Result<(), Limit> {
        // A sweep that is refused gives back what it took, so that a stream can go on.
        let mut budget = self.budget.remainder();
        if let Some(kept) = sweep(&self.columns, roots, self.tables, &mut budget)? {
            core::mem::replace(&mut self.columns, kept).release(&mut budget);
            self.unions.clear();
        }
        self.budget = budget;
        // Waiting for the size to double makes all sweeps together linear.
        self.sweep_size = self.columns.size().saturating_mul(2).max(MIN_SWEEP_SIZE);
        Ok(())
    }

    fn has_found_start(&self, is_first: bool, classes: &[ClassId]) -> bool {
        let is_head = |class: &ClassId| {
            self.tables.heads_by_class.get(class.0).binary_search(&self.start.0).is_ok()
        };
        let is_whole =
            |found: &Found| found.symbol == self.start && found.block == 0 && found.starts & 1 != 0;
        (is_first && classes.iter().any(is_head)) || self.agenda.found().iter().any(is_whole)
    }

    fn prediction_bit(&self, symbol: SymbolId) -> u32 {
        self.tables.prediction_bits[symbol.index()] & self.bit_mask
    }

    #[inline(always)]
    fn skip_tail_calls(&mut self) -> Result<(), Limit> {
        let tables = self.tables;
        let is_tail_call = |entry: &Entry| tables.is(entry.awaited, Fact::RightRecursive);
        if matches!(self.goal, Goal::Chart | Goal::Prefix) || !self.fresh.iter().any(is_tail_call) {
            return Ok(());
        }
        let tail_calls = TailCalls { tables, columns: &self.columns, bit_mask: self.bit_mask };
        for index in 0..self.fresh.len() {
            let entry = self.fresh[index];
            if is_tail_call(&entry) && is_sparse(entry.starts) {
                let starts = tail_calls.forward(entry, &mut self.fresh, &mut self.budget)?;
                self.fresh[index].starts &= !starts;
                if self.goal == Goal::Trees && starts != 0 {
                    self.budget.push(&mut self.skipped, Entry { starts, ..entry })?;
                }
            }
        }
        self.fresh.retain(|entry| entry.starts != 0);
        Ok(())
    }

    #[inline(always)]
    fn close_column(&mut self) -> Result<Option<ColumnId>, Limit> {
        let tables = self.tables;
        if self.fresh.is_empty() && self.goal != Goal::Chart {
            return Ok(None);
        }
        let steps = cost::ENTRY * self.fresh.len() + cost::QUEUE * self.agenda.found().len();
        self.budget.spend(steps + to_usize(tables.prediction_width))?;
        normalize(&mut self.fresh);
        if self.goal != Goal::Verdict {
            // The step from the last column is over, and only that step could end a short symbol.
            self.columns.retain_in_last(|entry| !tables.is(entry.awaited, Fact::Short));
        }
        let predict_with = (self.goal != Goal::Chart).then_some(tables);
        self.columns.push(&self.fresh, predict_with, &mut self.budget).map(Some)
    }

    /// The classes that can come next, ascending, at a column built with the lookahead [`ANY`].
    pub(crate) fn continuations(&self, state: State) -> Continuations {
        let labels = state.column.map(|column| self.labels(column)).unwrap_or_default();
        Continuations { classes: self.expected(state), could_end: state.is_accepting, labels }
    }

    fn labels(&self, column: ColumnId) -> Vec<SymbolId> {
        let tables = self.tables;
        let mut can_begin = alloc::vec![false; tables.labelled.len()];
        for symbol in tables.symbols().filter(|&symbol| tables.is_named(symbol)) {
            if let Ok(label) = tables.labelled.binary_search(&tables.nonterminal(symbol).0) {
                can_begin[label] |= tables.first[symbol.index()] != 0
                    && self.columns.predicts(column, tables.prediction_bits[symbol.index()] & !1);
            }
        }
        let labelled = tables.labelled.iter().zip(can_begin);
        labelled.filter_map(|(&symbol, can_begin)| can_begin.then_some(SymbolId(symbol))).collect()
    }

    fn expected(&self, state: State) -> Vec<ClassId> {
        let Some(column) = state.column else { return Vec::new() };
        let is_wanted = |symbol: SymbolId| {
            let begins = |&[_, head]: &[u32; 2]| {
                self.columns.predicts(column, self.prediction_bit(SymbolId(head)))
            };
            (column == 0 && symbol == self.start)
                || !self.columns.awaiting(column, symbol).is_empty()
                || self.tables.rules_beginning_with(symbol).iter().any(begins)
        };
        let heads = |class: &ClassId| self.tables.heads_by_class.get(class.0).iter().copied();
        self.tables.classes().filter(|class| heads(class).map(SymbolId).any(is_wanted)).collect()
    }

    /// Frees the columns, for the next stage to use their share of the budget.
    pub(crate) fn into_budget(mut self) -> Budget {
        self.columns.release(&mut self.budget);
        self.unions.release(&mut self.budget);
        self.budget
    }
}
