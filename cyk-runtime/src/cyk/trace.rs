//! A run on shared columns that remembers its steps, from which an only tree can be read backwards.
//!
//! Equal steps are stored once, so on repetitive input this costs one look-up and one integer a
//! symbol.

use alloc::vec::Vec;

use super::columns::ColumnId;
use super::engine::{ANY, Engine, Goal};
use super::run::MIN_SHARED_LENGTH;
use super::spans::{Found, append_sorted, starts_within};
use crate::budget::{Budget, MAX_LENGTH};
use crate::input::classes::Classes;
use crate::input::source::Source;
use crate::limits::Limit;
use crate::setup::Setup;
use crate::support::int::{block_and_bit, members, narrow, wide};
use crate::support::map::Map;
use crate::tables::{ClassId, SymbolId};

/// A trace is given up once a column has more entries or completions than this. It skips no tail
/// calls, and such columns are a sign of ambiguity.
const MAX_COLUMN: usize = 256;
/// It is also given up if the input does not repeat enough: past `FREE_MOVES`, if more than one
/// symbol in `SYMBOLS_PER_MOVE` needs a new move.
const FREE_MOVES: usize = 2048;
const SYMBOLS_PER_MOVE: usize = 3;
/// The cache of steps starts afresh at this size.
const MAX_CACHED: usize = 1 << 13;

/// One distinct step, over one input symbol.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub(crate) from: ColumnId,
    pub(crate) class: ClassId,
    /// Its part of `Trace::found`.
    found: (u32, u32),
}

pub(crate) struct Trace<'t> {
    pub(crate) classes: Classes<'t>,
    engine: Engine<'t>,
    /// By position: the number of the move over that symbol.
    pub(crate) path: Vec<u32>,
    pub(crate) moves: Vec<Move>,
    found: Vec<Found>,
}

impl<'t> Setup<'t> {
    /// The trace and what is left of the budget. It is `None` if the input is rejected, or too
    /// short or too dense for a trace to pay.
    pub(crate) fn trace(&self, source: &dyn Source) -> Result<Option<(Trace<'t>, Budget)>, Limit> {
        if !(MIN_SHARED_LENGTH..=MAX_LENGTH).contains(&source.end()) {
            return Ok(None);
        }
        let mut engine = Engine::new(self.tables, self.start, Goal::Trace, self.budget())?;
        engine.share_columns();
        let mut classes = Classes::new(self.tables);
        let input = source.classify_all(&mut classes, &mut engine.budget)?;
        let path = engine.budget.filled(input.len(), 0)?;
        let mut trace = Trace { classes, engine, path, moves: Vec::new(), found: Vec::new() };
        if !trace.read(&input)? {
            return Ok(None);
        }
        let mut budget = trace.engine.budget.remainder();
        budget.release(input);
        Ok(Some((trace, budget)))
    }
}

impl Trace<'_> {
    fn read(&mut self, input: &[ClassId]) -> Result<bool, Limit> {
        let mut known: Map<3, (ColumnId, u32), 8> = Map::default();
        let mut column = 0;
        for (position, pair) in input.windows(2).enumerate() {
            let key = [column, pair[0].0, pair[1].0];
            (column, self.path[position]) = match known.get(key) {
                Some(step) => step,
                None if self.moves.len() > FREE_MOVES + position / SYMBOLS_PER_MOVE => {
                    return Ok(false);
                }
                None => {
                    let state = self.engine.step(
                        column,
                        self.classes.parts(&pair[0]),
                        self.classes.lookahead(pair[1]),
                    )?;
                    let size =
                        |to| self.engine.columns.entries(to).len().max(self.engine.agenda.len());
                    let Some(to) = state.column.filter(|&to| size(to) <= MAX_COLUMN) else {
                        return Ok(false);
                    };
                    let step = (to, self.record(column, pair[0])?);
                    if known.len() >= MAX_CACHED {
                        known.clear();
                    }
                    known.insert(key, step, &mut self.engine.budget)?;
                    step
                }
            };
        }
        known.release(&mut self.engine.budget);
        let last = input.len() - 1;
        let state = self.engine.step(column, self.classes.parts(&input[last]), ANY)?;
        self.path[last] = self.record(column, input[last])?;
        Ok(state.is_accepting)
    }

    fn record(&mut self, from: ColumnId, class: ClassId) -> Result<u32, Limit> {
        let before = narrow(self.found.len());
        append_sorted(&self.engine.agenda, &mut self.found, &mut self.engine.budget)?;
        let found = (before, narrow(self.found.len()));
        self.engine.budget.push(&mut self.moves, Move { from, class, found })?;
        Ok(narrow(self.moves.len() - 1))
    }

    /// The columns from which `symbol` derives something that ends with this move.
    pub(crate) fn starts(&self, symbol: SymbolId, last: Move) -> impl Iterator<Item = ColumnId> {
        let found = &self.found[wide(last.found.0)..wide(last.found.1)];
        let longer = starts_within(found, symbol, 0..u32::MAX)
            .flat_map(|found| members(found.block, found.starts));
        self.classes.derives(symbol, last.class).then_some(last.from).into_iter().chain(longer)
    }

    /// Whether `column` waits for `awaited` to complete a `head` that began at `start`.
    pub(crate) fn awaits(
        &self,
        column: ColumnId,
        awaited: SymbolId,
        head: SymbolId,
        start: ColumnId,
    ) -> bool {
        let (block, bit) = block_and_bit(start);
        let entries = self.engine.columns.awaiting(column, awaited);
        entries
            .iter()
            .any(|entry| entry.head == head && entry.block == block && entry.starts & bit != 0)
    }
}
