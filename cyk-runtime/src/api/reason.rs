//! Why a nonterminal is in a cell of the chart.
//!
//! The tables hold `S -> S '+' S` as `S -> P S`, with a prefix `P -> S '+'`. So a reason is found
//! from the right: each way to split the cell between `P` and `S` leaves a shorter span to split
//! for `P`.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use super::nonterminal::NonterminalEnum;
use crate::parse::derive::spans::{Span, SpanTable};
use crate::parse::derive::splits::{Derivations, Splits, children};
use crate::parse::derive::table::AllDerivations;
use crate::support::budget::Budget;
use crate::support::int::to_usize;
use crate::support::limits::Limits;
use crate::tables::{Body, Fact, RuleId, Tables};

/// A rule of the grammar as written, and one way to divide a cell's symbols among its parts.
///
/// ```
/// cyk::grammar! { S -> S '+' S | 'x'; }
///
/// let chart = GRAMMAR.chart("x+x+x")?;
/// let reasons: Vec<String> = chart.reasons(0..5).map(|reason| reason.to_string()).collect();
/// assert_eq!(reasons, ["S -> S '+' S, split at 1, 2", "S -> S '+' S, split at 3, 4"]);
/// # Ok::<(), cyk::Error>(())
/// ```
#[derive(Clone)]
pub struct Reason<N> {
    tables: &'static Tables<'static>,
    rule: RuleId,
    splits: Vec<usize>,
    nonterminals: PhantomData<fn() -> N>,
}

impl<N: NonterminalEnum> Reason<N> {
    /// The rule's left side.
    pub fn nonterminal(&self) -> N {
        N::from_symbol(self.tables.nonterminal(self.tables.head(self.rule)))
    }

    /// Which of its alternatives, from 0.
    pub fn alternative(&self) -> usize {
        self.tables.alternative(self.rule)
    }

    /// The positions in the input where one part ends and the next begins. A part is a nonterminal,
    /// one terminal, a group or a repetition.
    pub fn splits(&self) -> &[usize] {
        &self.splits
    }
}

impl<N> fmt::Display for Reason<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.tables.name(self.tables.head(self.rule));
        write!(f, "{name} -> {}", self.tables.alternative_text(self.rule))?;
        for (index, split) in self.splits.iter().enumerate() {
            f.write_str(if index == 0 { ", split at " } else { ", " })?;
            write!(f, "{split}")?;
        }
        Ok(())
    }
}

impl<N> fmt::Debug for Reason<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Reason").field(&format_args!("{self}")).finish()
    }
}

/// A reason of which only the last parts are known so far.
struct PartialReason {
    rule: RuleId,
    /// The span that has yet to be divided, and the rule to divide it by: `rule` itself, or a rule
    /// of a prefix. It is `None` once the reason is complete.
    rest: Option<(RuleId, Span)>,
    /// The starts of the known parts, from the right.
    starts: Vec<usize>,
}

/// A depth-first search for the reasons of one cell.
pub(super) struct Reasons<'c, N> {
    tables: &'static Tables<'static>,
    derivations: AllDerivations<'c>,
    stack: Vec<PartialReason>,
    nonterminals: PhantomData<fn() -> N>,
}

impl<'c, N> Reasons<'c, N> {
    pub(super) fn new(spans: &'c SpanTable<'static>, range: Range<u32>) -> Self {
        let tables = spans.tables();
        let mut stack = Vec::new();
        for variant in spans.cell(range.clone()) {
            for symbol in tables.unrestricted(variant) {
                let whole = Span::new(symbol, range.start, range.end);
                for rule in tables.rules_of(symbol) {
                    stack.push(PartialReason {
                        rule,
                        rest: Some((rule, whole)),
                        starts: Vec::new(),
                    });
                }
            }
        }
        stack.reverse();
        Self { tables, derivations: AllDerivations::new(spans), stack, nonterminals: PhantomData }
    }
}

impl<N> Iterator for Reasons<'_, N> {
    type Item = Reason<N>;

    fn next(&mut self) -> Option<Reason<N>> {
        let tables = self.tables;
        let mut found = Splits::default();
        loop {
            let PartialReason { rule, rest, mut starts } = self.stack.pop()?;
            let Some((next_rule, span)) = rest else {
                // The first part starts where the cell does, which is no split.
                starts.pop();
                starts.reverse();
                return Some(Reason { tables, rule, splits: starts, nonterminals: PhantomData });
            };
            // Every prefix in the table leads to a whole reason, so this work needs no limit.
            let budget = &mut Budget::new(Limits::none());
            let derivations: &mut dyn Derivations = &mut self.derivations;
            derivations
                .splits(tables, next_rule, span, &mut found, budget)
                .expect("there is no limit");
            let mut places: Vec<u32> = found.iter().collect();
            places.sort_unstable();
            let body = tables.body(next_rule);
            for &place in places.iter().rev() {
                let [left, right] = children(body, span, place);
                let mut starts = starts.clone();
                if let Some(right) = right {
                    starts.push(to_usize(right.start));
                }
                if let Some(prefix) = left.filter(|left| tables.is(left.symbol, Fact::Prefix)) {
                    for prefix_rule in tables.rules_of(prefix.symbol) {
                        let rest = Some((prefix_rule, prefix));
                        self.stack.push(PartialReason { rule, rest, starts: starts.clone() });
                    }
                    continue;
                }
                if body != Body::Empty {
                    starts.push(to_usize(span.start));
                }
                self.stack.push(PartialReason { rule, rest: None, starts });
            }
        }
    }
}
