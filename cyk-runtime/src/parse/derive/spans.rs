//! Runs CYK and keeps its whole table: which symbols derive which parts of the input.
//!
//! When it only checks an input, CYK's engine drops what it no longer needs, but a derivation may
//! use any part of the table. So after each input symbol, what the engine has found is copied here
//! as one *column*: all the spans that end at that position. A column lists the starts of each
//! symbol as bit sets ([`Found`]), one for each *block* of 64 positions.
//!
//! ```text
//! S -> A 'c';  A -> 'a' 'b'   on "abc"
//!
//! column 2     A starts at {0}
//! column 3     S starts at {0}
//! ```
//!
//! Spans of fewer than two input symbols are not stored, since the grammar's tables tell which
//! symbols derive them. Some spans of a right recursion are missing too. There the engine makes a
//! *tail call*. An *entry* is its note that a rule `A -> B C` has found its `B` and awaits a `C`. A
//! tail call replaces that entry with copies of those that await the `A`, changed to await the `C`,
//! and so skips the span of `A`. [`super::skipped`] restores those spans.

use alloc::vec::Vec;
use core::ops::Range;

use super::offsets::Offsets;
use crate::recognize::cyk::agenda::Agenda;
pub(crate) use crate::recognize::cyk::agenda::Found;
use crate::recognize::cyk::columns::Entry;
use crate::recognize::cyk::engine::{Engine, Goal};
use crate::recognize::cyk::packed::{blocks, holds, pack};
use crate::recognize::cyk::step::ANY_LOOKAHEAD;
use crate::recognize::input::classes::Classes;
use crate::recognize::input::scanned::Scanned;
use crate::recognize::input::scanner::{CHUNK, Scanner};
use crate::recognize::input::source::Source;
use crate::recognize::setup::Setup;
use crate::support::budget::{Budget, MAX_LENGTH};
use crate::support::cost;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;
use crate::tables::{ClassId, Fact, SymbolId, Tables};

/// A grammar symbol over the input symbols `start..end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span {
    pub(crate) symbol: SymbolId,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    #[inline(always)]
    pub(crate) fn new(symbol: SymbolId, start: u32, end: u32) -> Self {
        Self { symbol, start, end }
    }

    pub(crate) fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// Whether both spans have the same start and end, whatever their symbols.
    pub(crate) fn covers_same(self, other: Self) -> bool {
        self.start == other.start && self.end == other.end
    }

    /// Returns the span as a key for a `Map`.
    pub(crate) fn key(self) -> [u32; 3] {
        [self.symbol.0, self.start, self.end]
    }
}

/// CYK's finished table for one input.
#[derive(Clone)]
pub(crate) struct SpanTable<'t> {
    /// Tells which terminals and symbols match each class in `input`.
    pub(crate) classes: Classes<'t>,
    /// The class of each input symbol. Symbols that match the same terminals share a class. A token
    /// that matches several of the user's patterns has a class made of several *parts*, one for
    /// each.
    pub(crate) input: Vec<ClassId>,
    pub(crate) offsets: Offsets,
    /// All the columns, each compressed by [`pack`].
    found: Vec<Found>,
    /// The number of items that `found` would have without that compression.
    block_count: usize,
    /// The column for position `j` is `found[bounds[j]..bounds[j + 1]]`.
    bounds: Vec<u32>,
    /// The engine's entries that tail calls replaced, as `(column, entry)`, in order of column.
    /// [`super::skipped`] explains entries and tail calls.
    replaced_entries: Vec<(u32, Entry)>,
}

impl<'t> SpanTable<'t> {
    /// Finds the spans that a tree may use. Returns them with what is left of the budget, or `None`
    /// if the input is rejected.
    pub(crate) fn for_trees(
        setup: &Setup<'t>,
        source: &dyn Source,
        mut budget: Budget,
    ) -> Result<Option<(Self, Budget)>, Limit> {
        let mut spans = Self::read(setup.tables, source, &mut budget)?;
        let mut engine = Engine::new(setup, Goal::Trees, budget)?;
        if !spans.fill(&mut engine, Goal::Trees)? {
            return Ok(None);
        }
        Ok(Some((spans, engine.into_budget())))
    }

    /// Finds every span, whether or not a tree of the whole input could use it. This is for a
    /// *chart*, the textbook's CYK table, which has a *cell* for each start and end.
    pub(crate) fn for_chart(setup: &Setup<'t>, source: &dyn Source) -> Result<Self, Limit> {
        let mut budget = setup.budget();
        let mut spans = Self::read(setup.tables, source, &mut budget)?;
        let length = u128::from(spans.len());
        // Fail early unless there is memory for the triangular chart, at one bit for each cell and
        // 8 bits to a byte.
        setup.budget().require(length * (length + 1) / 2 / 8)?;
        spans.fill(&mut Engine::new(setup, Goal::Chart, budget)?, Goal::Chart)?;
        Ok(spans)
    }

    /// Like [`Self::for_trees`], but keeps what it has found when the input is rejected or a limit
    /// is reached. Also returns the number of finished columns, column 0 included. Returns `None`
    /// if a limit is reached before the engine starts.
    pub(crate) fn within_limits(setup: &Setup<'t>, source: &dyn Source) -> Option<(Self, u32)> {
        let mut budget = setup.budget();
        let mut spans = Self::read(setup.tables, source, &mut budget).ok()?;
        let mut engine = Engine::new(setup, Goal::Trees, budget).ok()?;
        // The columns so far are wanted however this ends.
        let _ = spans.fill(&mut engine, Goal::Trees);
        let columns = to_u32(spans.bounds.len() - 1);
        Some((spans, columns))
    }

    /// Scans the input, and returns a table that has no spans yet.
    pub(crate) fn read(
        tables: &'t Tables<'t>,
        source: &dyn Source,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        if source.end() > MAX_LENGTH {
            return Err(Limit::Length);
        }
        let mut scanner = Scanner::new(tables, source);
        let mut chunk = [Scanned::default(); CHUNK];
        let mut input = Vec::new();
        let mut offsets = Offsets::default();
        while let count @ 1.. = scanner.fill(&mut chunk, budget)? {
            for scanned in &chunk[..count] {
                offsets.push(to_u32(input.len()), scanned, budget)?;
                budget.push(&mut input, scanned.class)?;
            }
        }
        // Column 0 is empty, so both of its bounds are 0.
        let bounds = budget.filled(2, 0)?;
        Ok(Self {
            classes: scanner.classes,
            input,
            offsets,
            found: Vec::new(),
            block_count: 0,
            bounds,
            replaced_entries: Vec::new(),
        })
    }

    /// Runs the engine over the input and stores each column. Returns whether the input is
    /// accepted.
    pub(crate) fn fill(&mut self, engine: &mut Engine<'t>, goal: Goal) -> Result<bool, Limit> {
        let mut state = engine.initial();
        for position in 0..self.input.len() {
            // Without a column, the engine has found that no more input can follow.
            let Some(column) = state.column else { return Ok(false) };
            // A chart wants every span, so only a table for trees leaves out those that the next
            // input symbol cannot follow. `ANY_LOOKAHEAD` leaves out none.
            let next = match self.input.get(position + 1) {
                Some(&next) if goal == Goal::Trees => self.classes.lookahead(next),
                _ => ANY_LOOKAHEAD,
            };
            state = engine.step(column, self.classes.parts(&self.input[position]), next)?;
            self.push_column(&engine.agenda, &engine.skipped, &mut engine.budget)?;
        }
        Ok(state.is_accepting)
    }

    /// Stores the column that the engine has just finished, whose spans are in `agenda`, and the
    /// entries that tail calls `replaced` there.
    fn push_column(
        &mut self,
        agenda: &Agenda,
        replaced: &[Entry],
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let column = to_u32(self.bounds.len() - 1);
        let from = self.found.len();
        budget.spend(cost::MERGE * agenda.found().len())?;
        budget.extend(&mut self.found, agenda.found())?;
        pack(&mut self.found, from);
        self.block_count += agenda.found().len();
        budget.push(&mut self.bounds, to_u32(self.found.len()))?;
        for &entry in replaced {
            budget.push(&mut self.replaced_entries, (column, entry))?;
        }
        Ok(())
    }

    pub(crate) fn tables(&self) -> &'t Tables<'t> {
        self.classes.tables
    }

    /// Returns the number of input symbols.
    pub(crate) fn len(&self) -> u32 {
        to_u32(self.input.len())
    }

    /// Returns the span of `symbol` over the whole input.
    pub(crate) fn whole(&self, symbol: SymbolId) -> Span {
        Span::new(symbol, 0, self.len())
    }

    /// Returns the column for `end`, in the compressed form of [`pack`].
    #[inline]
    pub(crate) fn ending_at(&self, end: u32) -> &[Found] {
        &self.found[to_usize(self.bounds[to_usize(end)])..to_usize(self.bounds[to_usize(end) + 1])]
    }

    /// Returns the column for `end` uncompressed, in order of symbol and block.
    pub(crate) fn blocks_ending_at(&self, end: u32) -> impl Iterator<Item = Found> {
        blocks(self.ending_at(end))
    }

    /// Returns the number of [`Found`] items that the whole table would have without compression.
    pub(crate) fn block_count(&self) -> usize {
        self.block_count
    }

    /// Whether the table holds the span. The answer is false for a span that tail calls skipped.
    #[inline]
    pub(crate) fn contains(&self, span: Span) -> bool {
        match span.end - span.start {
            0 => self.tables().is(span.symbol, Fact::Nullable),
            1 => self.classes.derives(span.symbol, self.input[to_usize(span.start)]),
            _ => holds(self.ending_at(span.end), span.symbol, span.start),
        }
    }

    /// Returns the user's nonterminals that derive the input symbols in `range`, as variants of the
    /// generated enum. A nonterminal with parameters is included if it derives them with any of the
    /// arguments that the grammar gives it.
    pub(crate) fn cell(&self, range: Range<u32>) -> impl Iterator<Item = SymbolId> {
        let named = (0..self.tables().names.len()).map(SymbolId);
        let derives = move |symbol| self.contains(Span::new(symbol, range.start, range.end));
        named.filter(move |&variant| self.tables().unrestricted(variant).any(derives))
    }

    /// Returns `(A, C)` for each entry of a rule `A -> B C` that was replaced by a tail call. A
    /// pair may occur more than once.
    pub(crate) fn tail_calls(&self) -> impl Iterator<Item = (SymbolId, SymbolId)> {
        self.replaced_entries.iter().map(|(_, entry)| (entry.head, entry.awaited))
    }

    /// Returns the entries that tail calls replaced in `column`. An item `(C, found)` says that if
    /// `C` derives the input from `column` to some end, then `found.symbol` derives it from each of
    /// `found.starts` to that end.
    pub(crate) fn tail_calls_at(&self, column: u32) -> impl Iterator<Item = (SymbolId, Found)> {
        let from = self.replaced_entries.partition_point(|&(at, _)| at < column);
        let entries =
            self.replaced_entries[from..].iter().take_while(move |&&(at, _)| at == column);
        entries.map(|&(_, Entry { awaited, head, block, starts })| {
            (awaited, Found { symbol: head, block, starts })
        })
    }

    /// Frees the table, and returns the offsets of the input symbols.
    pub(crate) fn into_offsets(self, budget: &mut Budget) -> Offsets {
        budget.release(self.input);
        budget.release(self.found);
        budget.release(self.bounds);
        budget.release(self.replaced_entries);
        self.offsets
    }
}
