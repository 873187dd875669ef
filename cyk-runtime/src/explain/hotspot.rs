//! Finds the rule that makes a table dense.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::parse::derive::spans::Spans;
use crate::recognize::input::source::Source;
use crate::recognize::setup::Setup;
use crate::support::int::to_usize;
use crate::support::limits::Limits;
use crate::tables::{SymbolId, Tables};

/// What makes a table dense shows long before the default limit is reached.
const MAX_STEPS: u64 = 60_000_000;
/// Up to this many spans of one symbol for each column are what linear work finds.
const LINEAR_SPANS_PER_COLUMN: u64 = 4;

/// What the table holds of one symbol.
#[derive(Clone, Default)]
struct Tally {
    spans: u64,
    /// The most that end at one place, and the positions that they cover.
    peak: u64,
    stretch: Range<u32>,
}

/// The nonterminal with the most spans, the offsets where they crowd most, and their number.
pub(crate) fn busiest(
    setup: &Setup<'_>,
    source: &dyn Source,
) -> Option<(SymbolId, Range<usize>, u64)> {
    let limits = Limits { steps: setup.limits.steps.min(MAX_STEPS), ..setup.limits };
    let (spans, columns) = Spans::within_limits(&Setup { limits, ..*setup }, source)?;
    let mut tallies = vec![Tally::default(); setup.tables.symbol_count()];
    for end in 0..columns {
        let (mut symbol, mut count, mut start) = (None, 0, 0);
        for found in spans.blocks_ending_at(end) {
            if symbol.replace(found.symbol) != Some(found.symbol) {
                (count, start) = (0, found.block * 64 + found.starts.trailing_zeros());
            }
            let (tally, more) = (&mut tallies[found.symbol.index()], found.starts.count_ones());
            tally.spans += u64::from(more);
            count += u64::from(more);
            if count > tally.peak {
                (tally.peak, tally.stretch) = (count, start..end);
            }
        }
    }
    // Of equals the first is taken, which is the user's if any is.
    let (symbol, tally) = (0..).zip(&tallies).min_by_key(|(_, tally)| !tally.spans)?;
    let Range { start, end } = spans.offsets.range(tally.stretch.start, tally.stretch.end);
    let is_dense = tally.spans > LINEAR_SPANS_PER_COLUMN * u64::from(columns);
    let owner = owner(setup.tables, SymbolId(symbol)).filter(|_| is_dense)?;
    Some((setup.tables.nonterminal(owner), to_usize(start)..to_usize(end), tally.spans))
}

/// The nonterminal in whose right side a symbol stands, or itself if it is one.
fn owner(tables: &Tables<'_>, symbol: SymbolId) -> Option<SymbolId> {
    let mut waiting: Vec<_> =
        tables.symbols().filter(|&s| tables.is_named(s)).map(|named| (named, named)).collect();
    let mut is_reached = vec![false; tables.symbol_count()];
    while let Some((owner, part)) = waiting.pop() {
        if part == symbol {
            return Some(owner);
        }
        for child in tables.rules_of(part).flat_map(|rule| tables.body(rule).children()) {
            if !tables.is_named(child) && !core::mem::replace(&mut is_reached[child.index()], true)
            {
                waiting.push((owner, child));
            }
        }
    }
    None
}
