//! The finished table: which symbols derive which spans of the input.

use alloc::vec::Vec;
use core::ops::Range;

use super::offsets::Offsets;
use crate::recognize::cyk::agenda::Agenda;
pub(crate) use crate::recognize::cyk::agenda::Found;
use crate::recognize::cyk::columns::Entry;
use crate::recognize::cyk::engine::{Engine, Goal};
use crate::recognize::cyk::packed::{blocks, holds, pack};
use crate::recognize::cyk::step::ANY;
use crate::recognize::input::classes::Classes;
use crate::recognize::input::scanner::{CHUNK, Lexeme, Scanner};
use crate::recognize::input::source::Source;
use crate::recognize::setup::Setup;
use crate::support::budget::{Budget, MAX_LENGTH};
use crate::support::cost;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;
use crate::tables::{ClassId, Fact, SymbolId, Tables};

/// `symbol` over the input symbols `start..end`.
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

    pub(crate) fn covers_same(self, other: Self) -> bool {
        self.start == other.start && self.end == other.end
    }

    pub(crate) fn key(self) -> [u32; 3] {
        [self.symbol.0, self.start, self.end]
    }
}

/// Only spans of two or more symbols are stored. The tables know the shorter ones.
#[derive(Clone)]
pub(crate) struct Spans<'t> {
    pub(crate) classes: Classes<'t>,
    pub(crate) input: Vec<ClassId>,
    pub(crate) offsets: Offsets,
    /// What ends at position `j` is `found[bounds[j]..bounds[j + 1]]`, as [`pack`] leaves it.
    found: Vec<Found>,
    /// The blocks that `found` stands for.
    block_count: usize,
    bounds: Vec<u32>,
    /// The entries that tail calls replaced, with their columns, in order of column.
    skipped: Vec<(u32, Entry)>,
}

impl<'t> Spans<'t> {
    /// The spans that a tree may use, and what is left of the budget. `None` if the input is
    /// rejected.
    pub(crate) fn for_trees(
        setup: &Setup<'t>,
        source: &dyn Source,
    ) -> Result<Option<(Self, Budget)>, Limit> {
        let mut budget = setup.budget();
        let mut spans = Self::read(setup.tables, source, &mut budget)?;
        let mut engine = Engine::new(setup, Goal::Trees, budget)?;
        Ok(spans.fill(&mut engine, Goal::Trees)?.then(|| (spans, engine.into_budget())))
    }

    /// Every span, whether or not it leads anywhere.
    pub(crate) fn for_chart(setup: &Setup<'t>, source: &dyn Source) -> Result<Self, Limit> {
        let mut budget = setup.budget();
        let mut spans = Self::read(setup.tables, source, &mut budget)?;
        let length = u128::from(spans.len());
        setup.budget().require(length * (length + 1) / 2 / 8)?;
        spans.fill(&mut Engine::new(setup, Goal::Chart, budget)?, Goal::Chart)?;
        Ok(spans)
    }

    /// As for trees, but only as far as the input is viable and the limits allow. Also returns how
    /// many columns that is.
    pub(crate) fn within_limits(setup: &Setup<'t>, source: &dyn Source) -> Option<(Self, u32)> {
        let mut budget = setup.budget();
        let mut spans = Self::read(setup.tables, source, &mut budget).ok()?;
        spans.fill(&mut Engine::new(setup, Goal::Trees, budget).ok()?, Goal::Trees).ok();
        let columns = to_u32(spans.bounds.len() - 1);
        Some((spans, columns))
    }

    /// The input, with nothing found in it yet.
    pub(crate) fn read(
        tables: &'t Tables<'t>,
        source: &dyn Source,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        if source.end() > MAX_LENGTH {
            return Err(Limit::Length);
        }
        let (mut scanner, mut chunk) = (Scanner::new(tables, source), [Lexeme::default(); CHUNK]);
        let (mut input, mut offsets) = (Vec::new(), Offsets::default());
        while let count @ 1.. = scanner.fill(&mut chunk, budget)? {
            for lexeme in &chunk[..count] {
                offsets.push(to_u32(input.len()), lexeme, budget)?;
                budget.push(&mut input, lexeme.class)?;
            }
        }
        let (classes, bounds) = (scanner.classes, budget.filled(2, 0)?);
        Ok(Self {
            classes,
            input,
            offsets,
            found: Vec::new(),
            block_count: 0,
            bounds,
            skipped: Vec::new(),
        })
    }

    /// Returns whether the input is accepted.
    pub(crate) fn fill(&mut self, engine: &mut Engine<'t>, goal: Goal) -> Result<bool, Limit> {
        let mut state = engine.initial();
        for position in 0..self.input.len() {
            let Some(column) = state.column else { return Ok(false) };
            let next = match self.input.get(position + 1) {
                Some(&next) if goal == Goal::Trees => self.classes.lookahead(next),
                _ => ANY,
            };
            state = engine.step(column, self.classes.parts(&self.input[position]), next)?;
            self.push_column(&engine.agenda, &engine.skipped, &mut engine.budget)?;
        }
        Ok(state.is_accepting)
    }

    fn push_column(
        &mut self,
        agenda: &Agenda,
        skipped: &[Entry],
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let column = to_u32(self.bounds.len() - 1);
        let from = self.found.len();
        budget.spend(cost::MERGE * agenda.found().len())?;
        budget.extend(&mut self.found, agenda.found())?;
        pack(&mut self.found, from);
        self.block_count += agenda.found().len();
        budget.push(&mut self.bounds, to_u32(self.found.len()))?;
        skipped.iter().try_for_each(|&entry| budget.push(&mut self.skipped, (column, entry)))
    }

    pub(crate) fn tables(&self) -> &'t Tables<'t> {
        self.classes.tables
    }

    /// The number of input symbols.
    pub(crate) fn len(&self) -> u32 {
        to_u32(self.input.len())
    }

    /// `symbol` over the whole input.
    pub(crate) fn whole(&self, symbol: SymbolId) -> Span {
        Span::new(symbol, 0, self.len())
    }

    #[inline]
    pub(crate) fn ending_at(&self, end: u32) -> &[Found] {
        &self.found[to_usize(self.bounds[to_usize(end)])..to_usize(self.bounds[to_usize(end) + 1])]
    }

    /// By symbol and block.
    pub(crate) fn blocks_ending_at(&self, end: u32) -> impl Iterator<Item = Found> {
        blocks(self.ending_at(end))
    }

    pub(crate) fn block_count(&self) -> usize {
        self.block_count
    }

    /// Whether the table holds the span. It lacks those that tail calls skipped.
    #[inline]
    pub(crate) fn contains(&self, span: Span) -> bool {
        match span.end - span.start {
            0 => self.tables().is(span.symbol, Fact::Nullable),
            1 => self.classes.derives(span.symbol, self.input[to_usize(span.start)]),
            _ => holds(self.ending_at(span.end), span.symbol, span.start),
        }
    }

    /// The user's nonterminals that derive these input symbols.
    pub(crate) fn cell(&self, range: Range<u32>) -> impl Iterator<Item = SymbolId> {
        let named = (0..self.tables().names.len()).map(SymbolId);
        let derives = move |symbol| self.contains(Span::new(symbol, range.start, range.end));
        named.filter(move |&variant| self.tables().unrestricted(variant).any(derives))
    }

    /// For each entry that tail calls replaced: its head, and the symbol that it waited for.
    pub(crate) fn tail_calls(&self) -> impl Iterator<Item = (SymbolId, SymbolId)> {
        self.skipped.iter().map(|(_, entry)| (entry.head, entry.awaited))
    }

    /// Each symbol that, starting at `column`, would have completed something but for tail calls.
    pub(crate) fn tail_calls_at(&self, column: u32) -> impl Iterator<Item = (SymbolId, Found)> {
        let from = self.skipped.partition_point(|&(at, _)| at < column);
        let entries = self.skipped[from..].iter().take_while(move |&&(at, _)| at == column);
        entries.map(|&(_, Entry { awaited, head, block, starts })| {
            (awaited, Found { symbol: head, block, starts })
        })
    }

    /// Frees all but the offsets.
    pub(crate) fn into_offsets(self, budget: &mut Budget) -> Offsets {
        budget.release(self.input);
        budget.release(self.found);
        budget.release(self.bounds);
        budget.release(self.skipped);
        self.offsets
    }
}
