//! Finds the ends of a symbol that has no automaton, from the ends of the items in its rules.
//!
//! Two symbols may each have an automaton although a choice between them has none. In a mail's
//! header, a `(` opens a comment in one kind of field and is plain text in another. So this follows
//! all the ways through the symbol's right sides, as the simulation of an NFA does. A *thread* is a
//! state of a right side, an offset, and a *context*: the states to go on in once that right side
//! has ended. No thread is followed twice.
//!
//! ```text
//! S -> (A | B) 'c'   where A can end at 1 and 2, B can end at 2, and the group has no automaton
//!
//! state         offset   context
//! . (A | B) 'c' 0
//! . A           0        . 'c'       and likewise . B
//! . 'c'         1
//! . 'c'         2                    A and B both lead here, but it is followed once
//! ```
//!
//! The compiler leaves a symbol that nests within itself to CYK, so contexts are never deeper than
//! the grammar.

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use super::ends::Ends;
use super::share::{Stop, THREAD};
use crate::support::budget::Budget;
use crate::support::int::{to_u32, to_usize};
use crate::support::map::Map;
use crate::tables::{AlternativeFact, Edge, EdgeFact, SymbolId};

/// The context of the right sides of the symbol that is asked about.
const OUTERMOST: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Thread {
    state: u32,
    offset: u32,
    /// An index in `Composition::contexts`, or `OUTERMOST`.
    context: u32,
}

/// The working memory of one call of [`Ends::compose`], which the next reuses.
#[derive(Default)]
pub(super) struct Composition {
    /// The offset beyond which no match may go.
    limit: u32,
    /// The threads that are still to be followed.
    pending: Vec<Thread>,
    /// The threads that have been in `pending`.
    seen: Map<3, bool>,
    /// For each context, the state to go on in and the context of that state.
    contexts: Vec<[u32; 2]>,
    /// The index of each of `contexts`.
    context_numbers: Map<2, u32>,
    /// The offset and the automaton's state at each end that a scan has come to, each with the
    /// state and the context that the scan was to lead to.
    scanned: Map<4, bool>,
    /// A buffer for the ends that CYK finds for one item.
    item_ends: Vec<u32>,
}

impl Composition {
    pub(super) fn release(self, budget: &mut Budget) {
        budget.release(self.pending);
        self.seen.release(budget);
        budget.release(self.contexts);
        self.context_numbers.release(budget);
        self.scanned.release(budget);
        budget.release(self.item_ends);
    }
}

impl Ends<'_> {
    /// Writes the ends of `symbol` to `out`, in ascending order.
    pub(super) fn compose(
        &mut self,
        symbol: SymbolId,
        within: Range<u32>,
        out: &mut Vec<u32>,
    ) -> Result<(), Stop> {
        let mut work = self.composition.take().unwrap_or_default();
        work.limit = within.end;
        work.pending.clear();
        work.seen.clear();
        work.scanned.clear();
        work.contexts.clear();
        work.context_numbers.clear();
        let first = Thread { state: symbol.0, offset: within.start, context: OUTERMOST };
        let outcome = self.follow_threads(first, &mut work, out);
        self.composition = Some(work);
        out.sort_unstable();
        out.dedup();
        outcome
    }

    /// Follows `first` and all the threads that it leads to.
    fn follow_threads(
        &mut self,
        first: Thread,
        work: &mut Composition,
        out: &mut Vec<u32>,
    ) -> Result<(), Stop> {
        self.add(first, work)?;
        while let Some(thread) = work.pending.pop() {
            if self.records.edge(thread.state).is(EdgeFact::LeavesFinalState) {
                if thread.context == OUTERMOST {
                    self.budget.push(out, thread.offset)?;
                } else {
                    let [state, context] = work.contexts[to_usize(thread.context)];
                    self.add(Thread { state, context, ..thread }, work)?;
                }
            }
            for index in thread.state.. {
                let edge = self.records.edge(index);
                self.follow_edge(edge, thread, work)?;
                if !edge.is(EdgeFact::HasNext) {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Adds the threads that `thread` leads to by one of the edges of its state.
    fn follow_edge(
        &mut self,
        edge: Edge<'_>,
        thread: Thread,
        work: &mut Composition,
    ) -> Result<(), Stop> {
        let within = thread.offset..work.limit;
        let after_item = |offset| Thread { state: edge.target(), offset, ..thread };
        if let Some(ends) = self.by_first_symbol(edge, &within) {
            for end in [ends.empty, ends.one_symbol].into_iter().flatten() {
                self.add(after_item(end), work)?;
            }
            return Ok(());
        }
        if let Some(start) = self.scanner.automaton.start(edge.symbol()) {
            return self.scan_each(start, within, |this, end, automaton_state| {
                this.add_scanned(after_item(end), automaton_state, work)
            });
        }
        if edge.is(EdgeFact::Divisible) {
            if edge.is(EdgeFact::Nullable) {
                self.add(after_item(thread.offset), work)?;
            }
            return self.add_alternatives(edge, thread, work);
        }
        let mut ends = mem::take(&mut work.item_ends);
        ends.clear();
        let outcome = self
            .list_by_cyk(edge.symbol(), within, &mut ends)
            .and_then(|()| ends.iter().try_for_each(|&end| self.add(after_item(end), work)));
        work.item_ends = ends;
        outcome
    }

    /// Adds a thread for each alternative of an edge's symbol that can begin where `thread` is.
    fn add_alternatives(
        &mut self,
        edge: Edge<'_>,
        thread: Thread,
        work: &mut Composition,
    ) -> Result<(), Stop> {
        // Nothing is left to do after a last item, so a right recursion needs no new context.
        let mut context = thread.context;
        if !edge.is(EdgeFact::Last) {
            let (key, new_number) = ([edge.target(), context], to_u32(work.contexts.len()));
            context = *work.context_numbers.entry(key, new_number, self.budget)?;
            if context == new_number {
                self.budget.push(&mut work.contexts, key)?;
            }
        }
        let (class, _) = self.input.class_at(thread.offset);
        let mut next = self.records.first_alternative(edge, class);
        while let Some(index) = next {
            let alternative = self.records.alternative(index);
            self.add(Thread { state: alternative.state(), context, ..thread }, work)?;
            next = if alternative.is(AlternativeFact::HasNext) { Some(index + 1) } else { None };
        }
        Ok(())
    }

    /// Adds the thread for an end that a scan has come to, and returns whether the scan should go
    /// on.
    ///
    /// It need not if an earlier scan was here in the same state, and has thus found the later
    /// ends. Without this, an item that can reach far would be read again from each of its starts.
    #[inline]
    fn add_scanned(
        &mut self,
        thread: Thread,
        automaton_state: Option<u16>,
        work: &mut Composition,
    ) -> Result<bool, Stop> {
        if self.leads_nowhere(thread, work) {
            return Ok(true);
        }
        self.add(thread, work)?;
        let Some(automaton_state) = automaton_state else { return Ok(true) };
        let key = [thread.offset, automaton_state.into(), thread.state, thread.context];
        Ok(!mem::replace(work.scanned.entry(key, false, self.budget)?, true))
    }

    /// Queues a thread, unless it has been queued before or plainly leads nowhere.
    fn add(&mut self, thread: Thread, work: &mut Composition) -> Result<(), Stop> {
        if self.leads_nowhere(thread, work) {
            return self.share.spend(1);
        }
        let key = [thread.state, thread.offset, thread.context];
        if !mem::replace(work.seen.entry(key, false, self.budget)?, true) {
            self.budget.push(&mut work.pending, thread)?;
        }
        self.share.spend(THREAD)
    }

    /// Whether a thread's state needs one certain item, which cannot begin where the thread is.
    #[inline(always)]
    fn leads_nowhere(&self, thread: Thread, work: &Composition) -> bool {
        let edge = self.records.edge(thread.state);
        !edge.is(EdgeFact::LeavesFinalState)
            && !edge.is(EdgeFact::HasRivals)
            && self
                .by_first_symbol(edge, &(thread.offset..work.limit))
                .is_some_and(|ends| ends.empty.or(ends.one_symbol).is_none())
    }
}
