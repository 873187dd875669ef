//! The recognizer's state, and the way from a column and an input symbol to the next column.

use alloc::vec::Vec;

use super::agenda::{Agenda, Found};
use super::columns::{ColumnId, Columns, Entry, normalize};
use super::shapes::{Repeated, Shapes};
use super::sharing::{Place, Sharing};
use super::step::Step;
use super::sweep::sweep;
use super::tails::TailCalls;
use super::unions::Unions;
use crate::budget::Budget;
use crate::error::Continuations;
use crate::input::classes::Classes;
use crate::limits::Limit;
use crate::support::int::{is_sparse, wide};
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
    /// As for trees, but on shared columns and with nothing skipped.
    Trace,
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
    pub(super) columns: Columns,
    pub(super) sharing: Sharing,
    shapes: Shapes,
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
                Goal::Trees | Goal::Trace => !1,
                Goal::Chart => 0,
            },
            columns: Columns::new(tables, (goal != Goal::Chart).then_some(start), &mut budget)?,
            sharing: Sharing::default(),
            shapes: Shapes::default(),
            unions: Unions::default(),
            agenda: Agenda::default(),
            fresh: Vec::new(),
            skipped: Vec::new(),
            budget,
        })
    }

    /// From here on, columns no longer tell positions.
    pub(crate) fn share_columns(&mut self) {
        self.sharing.is_on = true;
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
            gate_mask: self.gate_mask,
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
        for number in 0..step.agenda.len() {
            step.begin_rules(step.agenda.get(number), &mut self.columns)?;
        }
        let is_accepting = next == ANY && self.has_found_start(from == 0, classes);
        self.skip_tail_calls()?;
        let column = self.close_column()?;
        self.budget.excuse(steps_before, || self.agenda.is_bounded_by_grammar());
        Ok(State { column, is_accepting })
    }

    /// The column after `from`, when the symbol after it has the class `next`.
    #[inline]
    pub(super) fn advance(
        &mut self,
        from: Place,
        next: ClassId,
        classes: &Classes<'_>,
    ) -> Result<Option<ColumnId>, Limit> {
        let uses_shapes = self.sharing.is_paused() && self.shapes.pay_off();
        if uses_shapes {
            self.budget.allow(1);
            match self.shapes.repeat(
                from,
                next,
                &self.columns,
                &mut self.fresh,
                &mut self.budget,
            )? {
                Some(Repeated::SameColumn) => return Ok(Some(from.column)),
                Some(Repeated::NewColumn) => {
                    return self
                        .columns
                        .push(&self.fresh, Some(self.tables), &mut self.budget)
                        .map(Some);
                }
                None => {}
            }
        }
        let column =
            self.step(from.column, classes.parts(&from.class), classes.lookahead(next))?.column;
        match column.map(|column| Place { column, class: next }) {
            Some(to) if uses_shapes => {
                self.shapes.learn((from, to), &self.agenda, &self.columns, &mut self.budget)?
            }
            Some(to) if self.sharing.is_on => {
                self.sharing.note_transition(from, to, &mut self.budget)?
            }
            _ => {}
        }
        Ok(column)
    }

    /// Tidies up after a stretch of so many symbols, which made the columns from `floor` on.
    pub(super) fn end_stretch(
        &mut self,
        symbols: usize,
        floor: ColumnId,
        places: &mut [Place; 2],
    ) -> Result<(), Limit> {
        let (new_columns, was_paused) =
            (wide(self.columns.len() - floor), self.sharing.is_paused());
        self.sharing.review(symbols, new_columns);
        self.shapes.forgive();
        // The caches of sharing have not seen the columns of a pause, so those can be renumbered.
        let roots = places.each_mut().map(|place| &mut place.column);
        if was_paused && sweep(&mut self.columns, floor, roots, self.tables, &mut self.budget)? {
            self.shapes.forget_columns_from(floor);
            self.unions.clear();
        }
        self.budget.spend_linear(symbols)
    }

    fn has_found_start(&self, is_first: bool, classes: &[ClassId]) -> bool {
        let is_head = |class: &ClassId| {
            self.tables.heads_by_class.get(class.0).binary_search(&self.start.0).is_ok()
        };
        let is_whole =
            |found: Found| found.symbol == self.start && found.block == 0 && found.starts & 1 != 0;
        (is_first && classes.iter().any(is_head)) || self.agenda.found().any(is_whole)
    }

    fn gate(&self, symbol: SymbolId) -> u32 {
        self.tables.gates[symbol.index()] & self.gate_mask
    }

    #[inline(always)]
    fn skip_tail_calls(&mut self) -> Result<(), Limit> {
        let tables = self.tables;
        let is_tail_call = |entry: &Entry| tables.is(entry.awaited, Fact::RightRecursive);
        if self.goal == Goal::Chart
            || self.goal == Goal::Trace
            || !self.fresh.iter().any(is_tail_call)
        {
            return Ok(());
        }
        let tail_calls = TailCalls { tables, columns: &self.columns, gate_mask: self.gate_mask };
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
        self.budget
            .spend(24 * self.fresh.len() + 8 * self.agenda.len() + wide(tables.prediction_width))?;
        normalize(&mut self.fresh);
        if matches!(self.goal, Goal::Trees | Goal::Chart) {
            // The step from the last column is over, and only that step could end a short symbol.
            self.columns.retain_in_last(|entry| !tables.is(entry.awaited, Fact::Short));
        }
        if self.sharing.is_on
            && let earlier @ Some(_) = self.sharing.find_or_note(
                &self.fresh,
                self.columns.len(),
                &self.columns,
                &mut self.budget,
            )?
        {
            return Ok(earlier);
        }
        let predict_with = (self.goal != Goal::Chart).then_some(tables);
        self.columns.push(&self.fresh, predict_with, &mut self.budget).map(Some)
    }

    /// The classes that can come next, ascending, at a column built with the lookahead [`ANY`].
    pub(crate) fn continuations(&self, state: State) -> Continuations {
        Continuations { classes: self.expected(state), could_end: state.is_accepting }
    }

    fn expected(&self, state: State) -> Vec<ClassId> {
        let Some(column) = state.column else { return Vec::new() };
        let is_wanted = |symbol: SymbolId| {
            let begins =
                |&[_, head]: &[u32; 2]| self.columns.predicts(column, self.gate(SymbolId(head)));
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
