//! Finds the nonterminal that makes CYK slow on an input.
//!
//! CYK's work grows with the number of spans in its table, where a span is a symbol with a stretch
//! of input that it derives. So this fills the table, counts each symbol's spans, and blames the
//! symbol with the most. With `S -> S S | 'a'` and 100 letters, `S` derives every stretch of the
//! input. That makes about 5,000 spans, or 50 for each column.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::parse::derive::spans::SpanTable;
use crate::recognize::input::source::Source;
use crate::recognize::setup::Setup;
use crate::support::int::to_usize;
use crate::support::limits::Limits;
use crate::tables::{SymbolId, Tables};

/// The table is filled for at most this many steps. A dense symbol shows long before the default
/// limit is reached.
const MAX_STEPS: u64 = 60_000_000;
/// A symbol with no more spans than this for each column is not to blame, since linear work finds
/// as many.
const LINEAR_SPANS_PER_COLUMN: u64 = 4;

/// The counts for one symbol.
#[derive(Clone, Default)]
struct Tally {
    /// How many spans the symbol has in all.
    spans: u64,
    /// The greatest number of its spans that end at one column.
    peak: u64,
    /// The positions that the longest span at that column covers.
    peak_positions: Range<u32>,
}

/// The part of a grammar that an input keeps busiest.
pub(crate) struct Busiest {
    /// The user's nonterminal that the symbol with the most spans is part of.
    pub(crate) nonterminal: SymbolId,
    /// The offsets where those spans crowd most.
    pub(crate) offsets: Range<usize>,
    pub(crate) span_count: u64,
}

/// Finds the symbol with the most spans. Returns `None` if even that one has few.
pub(crate) fn busiest(setup: &Setup<'_>, source: &dyn Source) -> Option<Busiest> {
    let limits = Limits { steps: setup.limits.steps.min(MAX_STEPS), ..setup.limits };
    let (spans, columns) = SpanTable::within_limits(&Setup { limits, ..*setup }, source)?;
    let tallies = count_spans(&spans, columns);
    // A tie goes to the first symbol, because the user's nonterminals come before the helpers.
    let mut symbol = SymbolId(0);
    for other in setup.tables.symbols() {
        if tallies[other.index()].spans > tallies[symbol.index()].spans {
            symbol = other;
        }
    }
    let Tally { spans: span_count, peak_positions, .. } = tallies.get(symbol.index())?;
    if *span_count <= LINEAR_SPANS_PER_COLUMN * u64::from(columns) {
        return None;
    }
    let nonterminal = setup.tables.nonterminal(owner(setup.tables, symbol)?);
    let Range { start, end } = spans.offsets.range(peak_positions.start, peak_positions.end);
    Some(Busiest { nonterminal, offsets: to_usize(start)..to_usize(end), span_count: *span_count })
}

/// Returns each symbol's tally over the first `columns` columns.
fn count_spans(spans: &SpanTable<'_>, columns: u32) -> Vec<Tally> {
    let mut tallies = vec![Tally::default(); spans.tables().symbol_count()];
    for end in 0..columns {
        // The blocks of one symbol come together, and its earliest starts come first.
        let mut symbol = None;
        let mut ending_here = 0;
        let mut earliest_start = 0;
        for found in spans.blocks_ending_at(end) {
            if symbol != Some(found.symbol) {
                symbol = Some(found.symbol);
                ending_here = 0;
                earliest_start = found.block * u64::BITS + found.starts.trailing_zeros();
            }
            let count = u64::from(found.starts.count_ones());
            let tally = &mut tallies[found.symbol.index()];
            tally.spans += count;
            ending_here += count;
            if ending_here > tally.peak {
                tally.peak = ending_here;
                tally.peak_positions = earliest_start..end;
            }
        }
    }
    tallies
}

/// Returns the nonterminal whose right side has this helper in it. A nonterminal is its own owner.
fn owner(tables: &Tables<'_>, symbol: SymbolId) -> Option<SymbolId> {
    let mut pending = Vec::new();
    for named in tables.symbols() {
        if tables.is_named(named) {
            pending.push((named, named));
        }
    }
    let mut is_reached = vec![false; tables.symbol_count()];
    while let Some((owner, part)) = pending.pop() {
        if part == symbol {
            return Some(owner);
        }
        for rule in tables.rules_of(part) {
            for child in tables.body(rule).children() {
                if !tables.is_named(child) && !is_reached[child.index()] {
                    is_reached[child.index()] = true;
                    pending.push((owner, child));
                }
            }
        }
    }
    None
}
