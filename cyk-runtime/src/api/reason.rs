//! Why a nonterminal is in a cell of the chart.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use super::nonterminal::NonterminalEnum;
use crate::parse::derive::spans::{Span, Spans};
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
        let separators = core::iter::once(", split at ").chain(core::iter::repeat(", "));
        separators.zip(&self.splits).try_for_each(|(before, split)| write!(f, "{before}{split}"))
    }
}

impl<N> fmt::Debug for Reason<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Reason").field(&format_args!("{self}")).finish()
    }
}

/// A reason in the making: `rest` has yet to be divided, and `splits` come after it.
struct Partial {
    rule: RuleId,
    rest: Option<(RuleId, Span)>,
    /// The starts of the parts, from the right.
    splits: Vec<usize>,
}

pub(super) struct Reasons<'c, N> {
    tables: &'static Tables<'static>,
    derivations: AllDerivations<'c>,
    stack: Vec<Partial>,
    nonterminals: PhantomData<fn() -> N>,
}

impl<'c, N> Reasons<'c, N> {
    pub(super) fn new(spans: &'c Spans<'static>, range: Range<u32>) -> Self {
        let tables = spans.tables();
        let whole = |rule| Some((rule, Span::new(tables.head(rule), range.start, range.end)));
        let symbols = spans.cell(range.clone()).flat_map(|variant| tables.unrestricted(variant));
        let rules = symbols.flat_map(|symbol| tables.rules_of(symbol));
        let mut stack: Vec<Partial> =
            rules.map(|rule| Partial { rule, rest: whole(rule), splits: Vec::new() }).collect();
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
            let Partial { rule, rest, mut splits } = self.stack.pop()?;
            let Some((step, span)) = rest else {
                // The first part starts where the cell does.
                splits.pop();
                splits.reverse();
                return Some(Reason { tables, rule, splits, nonterminals: PhantomData });
            };
            // Every prefix in the table leads to a whole reason, so this work needs no limit.
            let budget = &mut Budget::new(Limits::none());
            let derivations: &mut dyn Derivations = &mut self.derivations;
            derivations.splits(tables, step, span, &mut found, budget).expect("there is no limit");
            let mut places: Vec<u32> = found.iter().collect();
            places.sort_unstable();
            for &place in places.iter().rev() {
                let [left, right] = children(tables.body(step), span, place);
                let prefix = left.filter(|left| tables.is(left.symbol, Fact::Prefix));
                let mut splits = splits.clone();
                splits.extend(right.map(|right| to_usize(right.start)));
                if prefix.is_none() && tables.body(step) != Body::Empty {
                    splits.push(to_usize(span.start));
                }
                match prefix {
                    Some(left) => self.stack.extend(tables.rules_of(left.symbol).map(|step| {
                        Partial { rule, rest: Some((step, left)), splits: splits.clone() }
                    })),
                    None => self.stack.push(Partial { rule, rest: None, splits }),
                }
            }
        }
    }
}
