//! Finds the construct that is still open at the end of a viable prefix.
//!
//! The entries of the last column are unfinished. So is, at the start of anything unfinished, each
//! entry that waits for a symbol which can begin with it.

use alloc::vec;
use alloc::vec::Vec;

use crate::parse::derive::spans::{Span, Spans};
use crate::recognize::cyk::columns::{Prediction, predict};
use crate::recognize::cyk::engine::{Engine, Goal};
use crate::recognize::input::source::Source;
use crate::recognize::setup::Setup;
use crate::support::int::{members, to_usize};
use crate::support::limits::Limit;
use crate::tables::{Fact, SymbolId};

/// The offset of the innermost alternative that begins with a literal and cannot end at `end`.
pub(crate) fn open_construct(
    setup: &Setup<'_>,
    source: &dyn Source,
    end: usize,
) -> Result<Option<usize>, Limit> {
    let (tables, mut budget) = (setup.tables, setup.budget());
    let mut spans = Spans::read(tables, source, &mut budget)?;
    let last = (0..spans.len()).take_while(|&at| to_usize(spans.offsets.get(at)) < end).count();
    spans.input.truncate(last);
    let mut engine = Engine::new(setup, Goal::Prefix, budget)?;
    spans.fill(&mut engine, Goal::Trees)?;
    let (columns, budget, last) = (&engine.columns, &mut engine.budget, spans.len());
    if columns.len() <= last {
        return Ok(None);
    }
    let bit = |symbol: SymbolId| tables.prediction_bits[symbol.index()] & !1;
    // Each with its start, and whether it began with a literal.
    let mut unfinished: Vec<(u32, SymbolId, bool)> = Vec::new();
    let (mut column, mut corners) = (last, vec![0; to_usize(tables.prediction_width)]);
    loop {
        for &entry in columns.entries(column) {
            budget.spend(unfinished.len() + corners.len() + tables.openings.len())?;
            corners.fill(0);
            predict(&mut corners, entry.awaited, tables);
            let holds = |inner: &(u32, SymbolId, bool)| {
                inner.0 == column && Prediction(&corners).has(bit(inner.1))
            };
            if column < last && !unfinished.iter().any(holds) {
                continue;
            }
            for start in members(entry.block, entry.starts) {
                let is_opened = tables.openings.iter().map(|&left| SymbolId(left)).any(|left| {
                    let rules = tables.rules_beginning_with(left);
                    rules.binary_search(&[entry.awaited.0, entry.head.0]).is_ok()
                        && spans.contains(Span::new(left, start, column))
                });
                budget.push(&mut unfinished, (start, entry.head, is_opened))?;
            }
        }
        unfinished.retain(|inner| inner.0 < column);
        let Some(start) = unfinished.iter().map(|inner| inner.0).max() else { return Ok(None) };
        let can_end = |symbol: SymbolId| {
            !tables.is(symbol, Fact::Prefix)
                && !tables.is(symbol, Fact::Wrapper)
                && columns.predicts(start, bit(symbol))
                && spans.contains(Span::new(symbol, start, last))
        };
        if unfinished.iter().any(|inner| inner.0 == start && inner.2) {
            budget.spend(tables.symbol_count())?;
            if !tables.symbols().any(can_end) {
                return Ok(Some(to_usize(spans.offsets.get(start))));
            }
        }
        column = start;
    }
}
