//! Finds the ends of an item: the offsets at which a match of it can stop, given where it starts.
//!
//! Usually only the last end is wanted. When the others are, they are all listed at once and the
//! list is kept, so that trying one shorter match after another does not read the text each time.
//! Such a list also serves a left recursion such as `Sum -> Sum '+' Term`, each of whose levels
//! asks for the ends of `Sum` from one start. So a list that begins where the part being divided
//! does is kept apart, where one for `Term` does not replace it. (If `Sum` has other operators too,
//! an alternative for the wrong one still tries every end, so a long sum is left to CYK.)

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use super::compose::Composition;
use super::input::Input;
use super::scan::Scanner;
use super::share::{LISTED_END, Share, Stop};
use crate::recognize::setup::Setup;
use crate::support::budget::Budget;
use crate::support::int::to_u32;
use crate::tables::{Beginning, Descent, Edge, EdgeFact, Records, SymbolId};

/// Answers questions about the ends of items in one input, and so holds that input, the tables and
/// what may be spent. Each question is about a match that
/// begins at the start of a range `within`, and that stops at the range's end or before.
pub(super) struct Ends<'a> {
    pub(super) setup: &'a Setup<'a>,
    pub(super) records: Records<'a>,
    pub(super) scanner: Scanner<'a>,
    pub(super) input: Input<'a>,
    pub(super) budget: &'a mut Budget,
    pub(super) share: Share,
    pub(super) has_used_cyk: bool,
    /// The working memory of `compose`, once that has been needed.
    pub(super) composition: Option<Composition>,
    /// The offset at which the part being divided starts.
    pub(super) part_start: u32,
    /// The latest list that does not begin at `part_start`, and the latest that does.
    lists: [EndList; 2],
}

/// All the ends of one symbol from one start.
#[derive(Default)]
struct EndList {
    /// The symbol and the range that were asked about, unless the list is not finished.
    question: Option<(SymbolId, Range<u32>)>,
    /// The ends, in ascending order.
    ends: Vec<u32>,
    /// The number of ends that `up_to` returned last.
    latest_count: usize,
}

impl EndList {
    /// Returns the ends that are at most `limit`.
    fn up_to(&mut self, limit: u32) -> &[u32] {
        // A search that backs up asks for one end fewer each time.
        self.latest_count = match self.ends[..self.latest_count] {
            [.., kept, dropped] if kept <= limit && limit < dropped => self.latest_count - 1,
            _ => self.ends.partition_point(|&end| end <= limit),
        };
        &self.ends[..self.latest_count]
    }

    #[inline(always)]
    fn answers(&self, symbol: SymbolId, within: &Range<u32>) -> bool {
        self.question.as_ref().is_some_and(|(listed, range)| {
            *listed == symbol && range.start == within.start && range.end >= within.end
        })
    }
}

impl<'a> Ends<'a> {
    #[inline]
    pub(super) fn new(
        setup: &'a Setup<'a>,
        descent: &'a Descent<'a>,
        input: Input<'a>,
        budget: &'a mut Budget,
    ) -> Self {
        Self {
            setup,
            records: Records::of(descent),
            scanner: Scanner::new(&descent.automaton),
            input,
            share: Share::new(descent.share, to_u32(input.bytes.len()), budget),
            budget,
            has_used_cyk: false,
            composition: None,
            part_start: 0,
            lists: Default::default(),
        }
    }

    /// Returns the last end of an edge's item.
    pub(super) fn longest(
        &mut self,
        edge: Edge<'_>,
        within: Range<u32>,
    ) -> Result<Option<u32>, Stop> {
        match self.by_first_symbol(edge, &within) {
            Some(ends) => Ok(ends.one_symbol.or(ends.empty)),
            None => self.longest_of_symbol(edge.symbol(), within),
        }
    }

    /// Returns the last end of a symbol.
    #[inline(always)]
    pub(super) fn longest_of_symbol(
        &mut self,
        symbol: SymbolId,
        within: Range<u32>,
    ) -> Result<Option<u32>, Stop> {
        let is_listed = self.lists[self.list_index(&within)].answers(symbol, &within);
        match self.scanner.automaton.start(symbol) {
            Some(start) if !is_listed => self.scan_longest(start, within),
            _ => Ok(self.list(symbol, within)?.last().copied()),
        }
    }

    /// Returns the last end of an edge's item that lies before the end of `within`.
    pub(super) fn shorter(
        &mut self,
        edge: Edge<'_>,
        within: Range<u32>,
    ) -> Result<Option<u32>, Stop> {
        let is_shorter = |end: &u32| *end < within.end;
        match self.by_first_symbol(edge, &within) {
            Some(ends) => Ok(ends.one_symbol.filter(is_shorter).or(ends.empty.filter(is_shorter))),
            None => Ok(self.list(edge.symbol(), within.clone())?.iter().copied().rfind(is_shorter)),
        }
    }

    /// Returns all the ends of an edge's item if the first input symbol settles them, as it does
    /// for any terminal.
    #[inline(always)]
    pub(super) fn by_first_symbol(&self, edge: Edge<'_>, within: &Range<u32>) -> Option<FewEnds> {
        let empty = if edge.is(EdgeFact::Nullable) { Some(within.start) } else { None };
        if within.is_empty() {
            return Some(FewEnds { empty, one_symbol: None });
        }
        let (class, after) = self.input.class_at(within.start);
        match self.records.beginning(edge, class) {
            Beginning::IMPOSSIBLE => Some(FewEnds { empty, one_symbol: None }),
            beginning if beginning.is_whole() => Some(FewEnds { empty, one_symbol: Some(after) }),
            _ => None,
        }
    }

    /// Returns the end of the input symbols in a row that are each a whole match of an edge's item.
    #[inline(never)]
    pub(super) fn end_of_rounds(&self, edge: Edge<'_>, within: Range<u32>) -> u32 {
        let (input, row) = (self.input.up_to(within.end), self.records.beginnings(edge));
        let mut end = within.start;
        while let Some((class, after)) = input.next_class(end)
            && row.at(class).is_whole()
        {
            end = after;
        }
        end
    }

    /// Frees the lists and the working memory of `compose`.
    pub(super) fn release_memory(&mut self) {
        for list in mem::take(&mut self.lists) {
            self.budget.release(list.ends);
        }
        if let Some(composition) = self.composition.take() {
            composition.release(self.budget);
        }
    }

    /// Returns the index in `lists` of the list for a question about this range.
    #[inline(always)]
    fn list_index(&self, within: &Range<u32>) -> usize {
        usize::from(within.start == self.part_start)
    }

    /// Returns all the ends of a symbol, in ascending order.
    fn list(&mut self, symbol: SymbolId, within: Range<u32>) -> Result<&[u32], Stop> {
        let index = self.list_index(&within);
        if !self.lists[index].answers(symbol, &within) {
            let mut ends = mem::take(&mut self.lists[index]).ends;
            ends.clear();
            let outcome = self.find_all(symbol, within.clone(), &mut ends);
            let question = if outcome.is_ok() { Some((symbol, within.clone())) } else { None };
            self.lists[index] = EndList { question, ends, latest_count: 0 };
            outcome?;
        }
        self.share.spend(LISTED_END)?;
        Ok(self.lists[index].up_to(within.end))
    }

    /// Writes all the ends of a symbol to `out`, in ascending order.
    fn find_all(
        &mut self,
        symbol: SymbolId,
        within: Range<u32>,
        out: &mut Vec<u32>,
    ) -> Result<(), Stop> {
        if let Some(start) = self.scanner.automaton.start(symbol) {
            self.scan_each(start, within, |this, end, _| {
                this.budget.push(out, end)?;
                Ok(true)
            })
        } else if self.records.edge(symbol.0).is(EdgeFact::Divisible) {
            self.compose(symbol, within, out)
        } else {
            self.list_by_cyk(symbol, within, out)
        }
    }
}

/// The ends of an item that can match at most one input symbol where it stands.
pub(super) struct FewEnds {
    /// The end of the empty match, if there is one.
    pub(super) empty: Option<u32>,
    /// The end of the match of one input symbol, if there is one.
    pub(super) one_symbol: Option<u32>,
}
