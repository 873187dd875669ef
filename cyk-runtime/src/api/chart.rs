//! The textbook table.

use core::fmt;
use core::marker::PhantomData;
use core::ops::{Bound, Range, RangeBounds};

use super::nonterminal::NonterminalEnum;
use super::reason::{Reason, Reasons};
use crate::explain::quotable::Quotable;
use crate::explain::render::triangle::Triangle;
use crate::parse::derive::spans::SpanTable;
use crate::recognize::setup::Setup;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;
use crate::tables::OwnedStrings;

/// The CYK table of an input: for each run of symbols, the nonterminals that derive it.
///
/// Ranges count input symbols or tokens, not bytes. `Display` draws the triangle, with the longest
/// runs on top and a row for each length.
///
/// ```
/// cyk::grammar! { S -> A B; A -> 'a'; B -> 'b' | A B; }
///
/// let chart = GRAMMAR.chart("aab")?;
/// assert!(chart.accepted());
/// assert!(chart.cell(1..3).eq([Nonterminal::S, Nonterminal::B]));
/// assert_eq!(chart.to_string(), "\
/// 3 │ S,B
/// 2 │ -    S,B
/// 1 │ A    A    B
///   └────────────
///     a    a    b");
/// # Ok::<(), cyk::Error>(())
/// ```
#[derive(Clone)]
pub struct Chart<N> {
    spans: SpanTable<'static>,
    /// By position: the input symbol, quoted.
    labels: OwnedStrings,
    accepted: bool,
    nonterminals: PhantomData<fn() -> N>,
}

impl<N: NonterminalEnum> Chart<N> {
    pub(super) fn new(setup: Setup<'static>, source: &dyn Quotable) -> Result<Self, Limit> {
        let spans = SpanTable::for_chart(&setup, source)?;
        let label = |position| {
            let Range { start, end } = spans.offsets.range(position, position + 1);
            source.quoted(to_usize(start)..to_usize(end))
        };
        Ok(Self {
            accepted: spans.contains(spans.whole(setup.start)),
            labels: (0..spans.len()).map(label).collect(),
            spans,
            nonterminals: PhantomData,
        })
    }

    /// Whether the input is a word of the language.
    pub fn accepted(&self) -> bool {
        self.accepted
    }

    /// The nonterminals that derive these input symbols, in the order of the enum. For an empty
    /// range they are those that derive the empty word.
    ///
    /// # Panics
    ///
    /// If the range is reversed or goes past the input, as slicing does.
    #[track_caller]
    pub fn cell<R: RangeBounds<usize>>(&self, range: R) -> impl Iterator<Item = N> + use<'_, N, R> {
        self.spans.cell(self.positions(&range)).map(N::from_symbol)
    }

    /// Each rule and split that puts a nonterminal in this cell, lazily.
    ///
    /// # Panics
    ///
    /// As [`cell`](Self::cell) does.
    #[track_caller]
    pub fn reasons<R: RangeBounds<usize>>(
        &self,
        range: R,
    ) -> impl Iterator<Item = Reason<N>> + use<'_, N, R> {
        Reasons::new(&self.spans, self.positions(&range))
    }

    /// The table as a self-contained SVG picture.
    #[cfg(feature = "svg")]
    pub fn svg(&self) -> alloc::string::String {
        crate::explain::render::svg::chart(&self.triangle(), None)
    }

    /// Like [`svg`](Self::svg), with the cells marked that a tree of the same input uses.
    ///
    /// ```
    /// cyk::grammar! { S -> S S | 'a'; }
    ///
    /// let picture = GRAMMAR.chart("aaa")?.svg_with(&GRAMMAR.parse("aaa")?);
    /// assert!(picture.starts_with("<svg"));
    /// # Ok::<(), cyk::Error>(())
    /// ```
    #[cfg(feature = "svg")]
    pub fn svg_with<S>(&self, tree: &super::tree::Tree<'_, N, S>) -> alloc::string::String
    where
        S: crate::api::input::Sequence<N::Alphabet> + ?Sized,
    {
        crate::explain::render::svg::chart(&self.triangle(), Some(tree.view()))
    }

    #[track_caller]
    fn positions(&self, range: &impl RangeBounds<usize>) -> Range<u32> {
        let length = self.spans.input.len();
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(&last) => last.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => length,
        };
        assert!(
            start <= end && end <= length,
            "a chart of {length} symbols has no cell {start}..{end}"
        );
        to_u32(start)..to_u32(end)
    }
}

impl<N> Chart<N> {
    fn triangle(&self) -> Triangle<'_> {
        Triangle { spans: &self.spans, labels: self.labels.view() }
    }
}

impl<N> fmt::Display for Chart<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.triangle().fmt(f)
    }
}

impl<N> fmt::Debug for Chart<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Chart")
            .field("symbols", &self.spans.len())
            .field("accepted", &self.accepted)
            .finish_non_exhaustive()
    }
}
