//! Holds CYK's table, and takes the step from a column over an input symbol to the next column.
//!
//! The [parent module](super) explains the algorithm and its terms. [`Engine::step`] has five
//! phases. Here they are for `S -> A T` and `T -> B C`, in the step over an input symbol that `B`
//! derives, from a column 1 that awaits `T`:
//!
//! ```text
//! 1. scan the input symbol   B derives 1..2, and begins T -> B C, as column 1 predicts T
//! 2. finish rules            column 1 does not await B, so nothing longer ends here
//! 3. begin rules             the symbols from phase 2 would begin rules, as B did
//! 4. skip tail calls         C is not right-recursive, so the new entry stays as it is
//! 5. close the column        column 2 awaits C to finish T from {1}, and so predicts C
//! ```

use alloc::vec::Vec;

use super::agenda::{Agenda, Found};
use super::columns::{ColumnId, Columns, Entry, normalize};
use super::step::{ANY_LOOKAHEAD, Step};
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

/// The size of the table at which unused columns are first freed. It is small enough for the table
/// to stay in the processor's fastest cache.
const MIN_SWEEP_SIZE: usize = 1024;

// Each of these masks is applied to a symbol's entry in `Tables::prediction_bits`, and selects the
// bit of a column's prediction to test for that symbol.

/// Selects the bit which says that the normal form needs the symbol.
const IN_NORMAL_FORM: u32 = !0;
/// Selects the even bit, which says that the grammar as written can begin the symbol.
const AS_WRITTEN: u32 = !1;
/// Selects bit 0, which every column has, so that prediction filters nothing.
const ALWAYS_PREDICTED: u32 = 0;

/// What the caller wants to know, which decides how much of the table may be left out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The caller asks only whether the input is accepted, so only the symbols that the normal form
    /// needs are found.
    Verdict,
    /// The caller reads trees from the table. The normal form has no unit rules, so it bypasses
    /// `B` in `A -> B`. For this goal the engine finds such symbols too.
    Trees,
    /// The caller asks which rules are unfinished after a prefix. This is like `Trees`, but no tail
    /// call is skipped.
    Prefix,
    /// The caller wants the textbook table, with every symbol for every span, so nothing is
    /// predicted.
    Chart,
}

/// What the engine knows after reading a prefix of the input.
#[derive(Clone, Copy)]
pub(crate) struct State {
    /// The column after the prefix, or `None` if no more input can follow.
    pub(crate) column: Option<ColumnId>,
    /// Whether the prefix is a word of the language.
    pub(crate) is_accepting: bool,
}

impl State {
    /// Returns whether some word of the language begins with the input read so far.
    pub(crate) fn is_viable(self) -> bool {
        self.is_accepting || self.column.is_some()
    }
}

/// CYK's table and working memory. The engine has no current column: the caller says which column
/// each step begins at, and so can try several symbols from the same one.
#[derive(Clone)]
pub(crate) struct Engine<'t> {
    tables: &'t Tables<'t>,
    start: SymbolId,
    goal: Goal,
    /// The mask that turns a symbol's prediction bit into the one that `goal` asks about.
    prediction_mask: u32,
    pub(crate) columns: Columns,
    /// The size of `columns` at which the next sweep looks for unused ones.
    sweep_size: usize,
    unions: Unions,
    /// The symbols that end at the newest column and span two or more input symbols.
    pub(crate) agenda: Agenda,
    /// The entries of the column that is being built.
    new_entries: Vec<Entry>,
    /// For `Goal::Trees`, the entries of the newest column that tail calls replaced.
    pub(crate) skipped: Vec<Entry>,
    pub(crate) budget: Budget,
}

impl<'t> Engine<'t> {
    pub(crate) fn new(setup: &Setup<'t>, goal: Goal, mut budget: Budget) -> Result<Self, Limit> {
        let Setup { tables, start, .. } = *setup;
        let predicted = if goal == Goal::Chart { None } else { Some(start) };
        Ok(Self {
            tables,
            start,
            goal,
            prediction_mask: match goal {
                Goal::Verdict => IN_NORMAL_FORM,
                Goal::Trees | Goal::Prefix => AS_WRITTEN,
                Goal::Chart => ALWAYS_PREDICTED,
            },
            columns: Columns::new(tables, predicted, &mut budget)?,
            sweep_size: MIN_SWEEP_SIZE,
            unions: Unions::default(),
            agenda: Agenda::default(),
            new_entries: Vec::new(),
            skipped: Vec::new(),
            budget,
        })
    }

    /// Returns the state before any input.
    pub(crate) fn initial(&self) -> State {
        State { column: Some(0), is_accepting: self.tables.is(self.start, Fact::Nullable) }
    }

    /// Reads one input symbol with these classes after the column `from`, and adds the next column.
    ///
    /// `lookahead` has the bits of the input symbol after this one, or is [`ANY_LOOKAHEAD`]. The
    /// result's `is_accepting` can be true only with `ANY_LOOKAHEAD`.
    pub(crate) fn step(
        &mut self,
        from: ColumnId,
        classes: &[ClassId],
        lookahead: u64,
    ) -> Result<State, Limit> {
        let tables = self.tables;
        self.budget.allow(1);
        let steps_before = self.budget.steps_left();
        self.agenda.clear();
        self.new_entries.clear();
        self.skipped.clear();
        let mut step = Step {
            tables,
            lookahead,
            prediction_mask: self.prediction_mask,
            agenda: &mut self.agenda,
            new_entries: &mut self.new_entries,
            budget: &mut self.budget,
        };
        // The symbols that derive this one input symbol start at `from` and nowhere else. They have
        // no starts to gather, so they bypass the agenda.
        for class in classes {
            step.scan(tables.heads_by_class.get(class.0), from, &self.columns)?;
        }
        while let Some(found) = step.agenda.pop() {
            step.finish_rules(found, &self.columns, &mut self.unions)?;
        }
        step.begin_rules(&mut self.columns)?;
        let is_accepting = lookahead == ANY_LOOKAHEAD && self.has_found_start(from == 0, classes);
        self.skip_tail_calls()?;
        let column = self.close_column()?;
        self.budget.refund_if_linear(steps_before, || self.agenda.has_few_starts(tables));
        Ok(State { column, is_accepting })
    }

    /// If the table has grown enough, frees the columns that no step from the `roots` or after them
    /// can need, and renumbers the roots. From then on, a column's number is not its position in
    /// the input.
    #[inline(always)]
    pub(crate) fn free_unused_columns(&mut self, roots: &mut [ColumnId]) -> Result<(), Limit> {
        if self.columns.size() < self.sweep_size { Ok(()) } else { self.sweep(roots) }
    }

    #[cold]
    fn sweep(&mut self, roots: &mut [ColumnId]) -> Result<(), Limit> {
        // The sweep spends from a copy. If it hits a limit, the budget is as it was, and a stream
        // can go on.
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

    /// Returns whether the start symbol derives all the input, up to the end of the step that has
    /// just read a symbol with these classes.
    fn has_found_start(&self, is_first_step: bool, classes: &[ClassId]) -> bool {
        let is_head = |class: &ClassId| {
            self.tables.heads_by_class.get(class.0).binary_search(&self.start.0).is_ok()
        };
        let is_whole =
            |found: &Found| found.symbol == self.start && found.block == 0 && found.starts & 1 != 0;
        (is_first_step && classes.iter().any(is_head)) || self.agenda.found().iter().any(is_whole)
    }

    /// Returns the bit that a column's prediction must have for `symbol` to begin there.
    fn prediction_bit(&self, symbol: SymbolId) -> u32 {
        self.tables.prediction_bits[symbol.index()] & self.prediction_mask
    }

    /// Replaces the new entries that are tail calls by their callers. See [`TailCalls`].
    #[inline(always)]
    fn skip_tail_calls(&mut self) -> Result<(), Limit> {
        let tables = self.tables;
        let is_tail_call = |entry: &Entry| tables.is(entry.awaited, Fact::RightRecursive);
        if matches!(self.goal, Goal::Chart | Goal::Prefix)
            || !self.new_entries.iter().any(is_tail_call)
        {
            return Ok(());
        }
        let tail_calls =
            TailCalls { tables, columns: &self.columns, prediction_mask: self.prediction_mask };
        for index in 0..self.new_entries.len() {
            let entry = self.new_entries[index];
            if is_tail_call(&entry) && is_sparse(entry.starts) {
                let starts = tail_calls.forward(entry, &mut self.new_entries, &mut self.budget)?;
                self.new_entries[index].starts &= !starts;
                if self.goal == Goal::Trees && starts != 0 {
                    self.budget.push(&mut self.skipped, Entry { starts, ..entry })?;
                }
            }
        }
        self.new_entries.retain(|entry| entry.starts != 0);
        Ok(())
    }

    /// Stores the new entries as a column and returns its number, or returns `None` if no more
    /// input can follow.
    #[inline(always)]
    fn close_column(&mut self) -> Result<Option<ColumnId>, Limit> {
        let tables = self.tables;
        if self.new_entries.is_empty() && self.goal != Goal::Chart {
            return Ok(None);
        }
        let steps = cost::ENTRY * self.new_entries.len() + cost::QUEUE * self.agenda.found().len();
        self.budget.spend(steps + to_usize(tables.prediction_width))?;
        normalize(&mut self.new_entries);
        if self.goal != Goal::Verdict {
            // These goals keep every column, so they drop the entries that can no longer be
            // finished. Only the step that has just ended could find a symbol of length one that
            // starts at the previous column.
            self.columns.retain_in_last(|entry| !tables.is(entry.awaited, Fact::Short));
        }
        let predict_with = if self.goal == Goal::Chart { None } else { Some(tables) };
        self.columns.push(&self.new_entries, predict_with, &mut self.budget).map(Some)
    }

    /// Returns what may come after `state`, which must be the initial state or the result of a step
    /// with the lookahead [`ANY_LOOKAHEAD`].
    pub(crate) fn continuations(&self, state: State) -> Continuations {
        let labels = state.column.map(|column| self.labels(column)).unwrap_or_default();
        Continuations { classes: self.expected(state), could_end: state.is_accepting, labels }
    }

    /// Returns the nonterminals with an `#[expected(..)]` label that can begin at `column`.
    fn labels(&self, column: ColumnId) -> Vec<SymbolId> {
        let tables = self.tables;
        let mut can_begin = alloc::vec![false; tables.labelled.len()];
        for symbol in tables.symbols() {
            if tables.is_named(symbol)
                && let Ok(label) = tables.labelled.binary_search(&tables.nonterminal(symbol).0)
            {
                can_begin[label] |= tables.first[symbol.index()] != 0
                    && self
                        .columns
                        .predicts(column, tables.prediction_bits[symbol.index()] & AS_WRITTEN);
            }
        }
        let mut labels = Vec::new();
        for (label, &variant) in tables.labelled.iter().enumerate() {
            if can_begin[label] {
                labels.push(SymbolId(variant));
            }
        }
        labels
    }

    /// Returns the classes that can come after `state`, in ascending order.
    fn expected(&self, state: State) -> Vec<ClassId> {
        let Some(column) = state.column else { return Vec::new() };
        let mut classes = Vec::new();
        for class in self.tables.classes() {
            let heads = self.tables.heads_by_class.get(class.0);
            if heads.iter().any(|&head| self.has_use_for(column, SymbolId(head))) {
                classes.push(class);
            }
        }
        classes
    }

    /// Returns whether `symbol`, if it were found to start at `column`, would be the whole input,
    /// finish a rule, or begin a rule that the column predicts.
    fn has_use_for(&self, column: ColumnId, symbol: SymbolId) -> bool {
        let is_predicted = |&[_, head]: &[u32; 2]| {
            self.columns.predicts(column, self.prediction_bit(SymbolId(head)))
        };
        (column == 0 && symbol == self.start)
            || !self.columns.awaiting(column, symbol).is_empty()
            || self.tables.rules_beginning_with(symbol).iter().any(is_predicted)
    }

    /// Frees the table and returns the budget, so that the next stage can use that memory.
    pub(crate) fn into_budget(mut self) -> Budget {
        self.columns.release(&mut self.budget);
        self.unions.release(&mut self.budget);
        self.budget
    }
}
