//! Finds the construct, such as a bracket, that is still open where an input is rejected.
//!
//! The method is our own, and resembles following the items of an Earley chart back to their
//! origins. CYK reads the accepted prefix again. Each entry of its last column is a rule that has
//! begun and not ended. In the column where such a rule began, an entry is unfinished too if it
//! waits for a symbol that can begin with that rule. The search goes back from the latest start to
//! the earliest, and stops at a rule that began with a literal and cannot end at the rejection.
//! Commas and semicolons do not count as such literals, because they open nothing.
//!
//! ```text
//! List -> '[' Sum ']';   Sum -> Digit '+' Digit;   Digit -> ['0'..='9'];      the prefix [1+
//!
//! offset 1   Sum is unfinished, but did not begin with a literal
//! offset 0   List is unfinished and began with '[', so this is the answer
//! ```

use alloc::vec;
use alloc::vec::Vec;

use crate::parse::derive::spans::{Span, SpanTable};
use crate::recognize::cyk::columns::{Columns, Entry, Prediction, predict};
use crate::recognize::cyk::engine::{Engine, Goal};
use crate::recognize::input::source::Source;
use crate::recognize::setup::Setup;
use crate::support::budget::Budget;
use crate::support::int::{members, to_usize};
use crate::support::limits::Limit;
use crate::tables::{Fact, SymbolId, Tables};

/// A rule that has begun and not yet ended.
struct UnfinishedRule {
    /// The column where the rule began.
    start: u32,
    head: SymbolId,
    began_with_literal: bool,
}

/// Returns the offset of the innermost alternative that begins with a literal and cannot end at the
/// offset `end`. The input before `end` should be the beginning of some word.
pub(crate) fn open_construct(
    setup: &Setup<'_>,
    source: &dyn Source,
    end: usize,
) -> Result<Option<usize>, Limit> {
    let mut budget = setup.budget();
    let mut spans = SpanTable::read(setup.tables, source, &mut budget)?;
    let length = (0..spans.len()).take_while(|&at| to_usize(spans.offsets.get(at)) < end).count();
    spans.input.truncate(length);
    let mut engine = Engine::new(setup, Goal::Prefix, budget)?;
    spans.fill(&mut engine, Goal::Trees)?;
    if engine.columns.len() <= spans.len() {
        return Ok(None);
    }
    let chart = PrefixChart { tables: setup.tables, spans: &spans, columns: &engine.columns };
    let start = chart.find_open_construct(&mut engine.budget)?;
    Ok(start.map(|column| to_usize(spans.offsets.get(column))))
}

/// What CYK has found out about the accepted prefix.
struct PrefixChart<'a> {
    tables: &'a Tables<'a>,
    spans: &'a SpanTable<'a>,
    columns: &'a Columns,
}

impl PrefixChart<'_> {
    /// Returns the column where the innermost open construct begins.
    fn find_open_construct(&self, budget: &mut Budget) -> Result<Option<u32>, Limit> {
        let tables = self.tables;
        let last = self.spans.len();
        let mut unfinished: Vec<UnfinishedRule> = Vec::new();
        // This holds the prediction bits of the symbols that can begin one awaited symbol.
        let mut predicted = vec![0; to_usize(tables.prediction_width)];
        let mut column = last;
        loop {
            for &entry in self.columns.entries(column) {
                budget.spend(unfinished.len() + predicted.len() + tables.openings.len())?;
                predicted.fill(0);
                predict(&mut predicted, entry.awaited, tables);
                let is_awaited = |rule: &UnfinishedRule| {
                    rule.start == column && Prediction(&predicted).has(self.written_bit(rule.head))
                };
                if column < last && !unfinished.iter().any(is_awaited) {
                    continue;
                }
                for start in members(entry.block, entry.starts) {
                    let began_with_literal = self.began_with_literal(entry, start, column);
                    let rule = UnfinishedRule { start, head: entry.head, began_with_literal };
                    budget.push(&mut unfinished, rule)?;
                }
            }
            unfinished.retain(|rule| rule.start < column);
            let Some(start) = unfinished.iter().map(|rule| rule.start).max() else {
                return Ok(None);
            };
            if unfinished.iter().any(|rule| rule.start == start && rule.began_with_literal) {
                budget.spend(tables.symbol_count())?;
                if !tables.symbols().any(|symbol| self.is_complete_from(symbol, start)) {
                    return Ok(Some(start));
                }
            }
            column = start;
        }
    }

    /// Returns the bit of a prediction which says that the symbol can begin at a column in the
    /// grammar as written. That is the even bit of its pair in `Tables::prediction_bits`.
    fn written_bit(&self, symbol: SymbolId) -> u32 {
        self.tables.prediction_bits[symbol.index()] & !1
    }

    /// Returns whether the entry's left child, between the two columns, can be a literal or the
    /// first part of an alternative that begins with one.
    fn began_with_literal(&self, entry: Entry, start: u32, end: u32) -> bool {
        for &left in self.tables.openings {
            let rules = self.tables.rules_beginning_with(SymbolId(left));
            if rules.binary_search(&[entry.awaited.0, entry.head.0]).is_ok()
                && self.spans.contains(Span::new(SymbolId(left), start, end))
            {
                return true;
            }
        }
        false
    }

    /// Returns whether the symbol can begin at `start` and derives all the rest of the prefix. The
    /// helpers for a part of a rule do not count.
    fn is_complete_from(&self, symbol: SymbolId, start: u32) -> bool {
        !self.tables.is(symbol, Fact::Prefix)
            && !self.tables.is(symbol, Fact::Wrapper)
            && self.columns.predicts(start, self.written_bit(symbol))
            && self.spans.contains(Span::new(symbol, start, self.spans.len()))
    }
}
